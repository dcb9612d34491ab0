/* The function that lays a value out may test a field, and what it does then counts. */
@@warning("-3")

module C = Recodec
open Check

let getOr = (option, default) =>
  switch option {
  | Some(value) => value
  | None => default
  }

type limit = {m: int}
let limit = C.object(o => {m: o->C.field("m", C.optional(C.int))->getOr(5)})
reads(limit, "{}", {m: 5})
both(limit, `{"m":2}`, {m: 2})

type named = {name: string}
let named = C.object(o => {
  name: switch o->C.field("name", C.string) {
  | "" => "nobody"
  | other => other
  },
})
reads(named, `{"name":""}`, {name: "nobody"})
both(named, `{"name":"Ada"}`, {name: "Ada"})
refuses("would change it", () => ignore(C.encode(named, {name: ""})))

type size = Size(int) | Auto
let size = C.variant(
  ~forms=[#array],
  [C.case("size", o => Size(o->C.arg(C.option(C.int))->getOr(1))), C.case("auto", _ => Auto)],
)
reads(size, `["size",null]`, Size(1))

type pair = {flag: bool, n: int}
refuses("must not depend", () =>
  ignore(
    C.object(o => {
      let flag = o->C.field("flag", C.bool)
      {flag: flag, n: flag ? o->C.field("a", C.int) : o->C.field("b", C.int)}
    }),
  )
)

type outer = {inner: limit}
let outer = C.object(o => {
  inner: o->C.field("inner", C.keepUnknown(C.object(p => {m: p->C.field("m", C.int)}))),
})
both(outer, `{"inner":{"m":1}}`, {inner: {m: 1}})

type shape = Circle(float) | Empty | Unknown
let partial = C.variant([C.case("empty", _ => Empty), C.otherwise(C.constant(Unknown))])
refuses("a case of its own", () => ignore(C.encode(partial, Unknown)))
refuses("has no case", () => ignore(C.encode(partial, Circle(1.0))))

let twice = C.enum([("a", Empty), ("a", Unknown)])
refuses("two cases have the tag", () => ignore(C.encode(twice, Unknown)))

type settings = Env(Js.Dict.t<string>) | Nothing
let settings = C.variant([C.case("env", o => Env(o->C.arg(C.dict(C.string)))), C.case("no", _ => Nothing)])
both(settings, `{"type":"env","a":"1"}`, Env(Js.Dict.fromArray([("a", "1")])))

/* A field's codec may be made from an earlier field. */
type plan = {kind: string, seats: int}
let plan = C.object(o => {
  let kind = o->C.field("kind", C.string)
  {kind: kind, seats: o->C.field("seats", C.withDefault(C.int, kind == "pro" ? 100 : 1))}
})
reads(plan, `{"kind":"pro"}`, {kind: "pro", seats: 100})
reads(plan, `{"kind":"free"}`, {kind: "free", seats: 1})

let inText = C.transform(C.string, ~decode=text => Js.String2.length(text), ~encode=n => Js.String2.repeat("x", n))
let counted = C.object(o => {
  let kind = o->C.field("kind", C.string)
  {kind: kind, seats: o->C.field("seats", kind == "text" ? inText : C.int)}
})
both(counted, `{"kind":"text","seats":"xx"}`, {kind: "text", seats: 2})
both(counted, `{"kind":"number","seats":2}`, {kind: "number", seats: 2})

type person = {first: string, shown: named}
let person = C.object(o => {
  let first = o->C.field("first", C.string)
  let shown = C.object(p => {name: p->C.field("name", C.withDefault(C.string, first))})
  {first: first, shown: o->C.field("shown", shown)}
})
reads(person, `{"first":"Ada","shown":{}}`, {first: "Ada", shown: {name: "Ada"}})
reads(person, `{"first":"Bo","shown":{}}`, {first: "Bo", shown: {name: "Bo"}})

type span = Span(int, int)
let span = C.variant(
  ~forms=[#adjacent],
  [
    C.case("span", o => {
      let start = o->C.arg(C.int)
      Span(start, o->C.arg(C.refine(C.int, end => end >= start, "ends before it starts")))
    }),
  ],
)
both(span, `{"type":"span","value":[1,2]}`, Span(1, 2))
explains(span, `{"type":"span","value":[3,2]}`, "$.value[1]: ends before it starts")

let keyed = C.object(o => {
  let kind = o->C.field("kind", C.string)
  {kind: kind, seats: o->C.field(kind == "old" ? "legacy" : "seats", C.int)}
})
refuses("must not depend", () => ignore(C.decodeString(keyed, `{"kind":"old","legacy":1}`)))

type rec chain = {next: option<chain>}
let chain = C.recursive(self => C.object(o => {next: o->C.field("next", C.optional(self))}))
let links = Js.String2.repeat(`{"next":`, 1500) ++ "{}" ++ Js.String2.repeat("}", 1500)
same(
  "a long chain",
  switch C.decodeString(chain, links) {
  | Ok(_) => true
  | Error(_) => false
  },
  true,
)
