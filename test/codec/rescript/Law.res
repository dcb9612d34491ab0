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
