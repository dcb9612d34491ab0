@@warning("-3")
module C = Recodec
open Check

/* Each compiler's own layouts */
both(C.list(C.int), "[1,2]", list{1, 2})
both(C.tuple3(C.int, C.char, C.bool), `[1,"a",true]`, (1, 'a', true))
both(C.tuple(o => (o->C.arg(C.int), Some(o->C.arg(C.string)))), `[1,"a"]`, (1, Some("a")))
both(C.dict(C.int), `{"a":1}`, Js.Dict.fromArray([("a", 1)]))
both(C.nullable(C.int), "null", Js.Null.empty)
both(C.literal([#a, #b]), `"b"`, #b)
reads(C.lenient(C.lenient(C.int)), `"x"`, Some(None))
reads(C.lenient(C.lenient(C.constant())), "1", Some(Some()))
both(C.object(o => {"a": o->C.field("x", C.int)}), `{"x":1}`, {"a": 1})
both(C.object(o => Ok(o->C.field("x", C.int))), `{"x":1}`, Ok(1))

/* Absent, null and a value */
type nick = {nick: option<option<string>>}
let nick = C.object(o => {nick: o->C.field("nick", C.optional(C.option(C.string)))})
both(nick, "{}", {nick: None})
both(nick, `{"nick":null}`, {nick: Some(None)})
both(nick, `{"nick":"a"}`, {nick: Some(Some("a"))})

let one = item => C.at(["k"], item)
both(one(C.optionalOrNull(C.int)), "{}", None)
reads(one(C.optionalOrNull(C.int)), `{"k":null}`, None)
both(one(C.lenientOrNull(C.int)), `{"k":null}`, None)
reads(one(C.lenientOrNull(C.int)), `{"k":"x"}`, None)
reads(one(C.int->C.withDefaultOrNull(3)), `{"k":null}`, 3)
reads(one(C.int->C.withFallbackBy(() => 3)), `{"k":"x"}`, 3)
rejects(one(C.required(C.lenient(C.int))), "{}", #MissingField([], "k"))
reads(C.anyObject(o => [o->C.field("k", C.lenient(C.int))]), "7", [None])
reads(one(C.int->C.map(a => b => a + b)->C.withDefault(b => b))->C.map(f => f(2)), "{}", 2)
reads(C.int->C.map(a => b => a + b)->C.map(f => f(2)), "1", 3)

/* Members are read and written in the order of the calls. */
type user = {id: int, name: string, loading: bool, extra: Js.Dict.t<int>}
let user = C.object(o => {
  let name = o->C.field("full_name", C.string)
  let id = o->C.field("id", C.int)
  {id: id, name: name, loading: o->C.fixed(false), extra: o->C.rest(C.int)}
})
both(
  user,
  `{"full_name":"a","id":1,"n":2}`,
  {id: 1, name: "a", loading: false, extra: Js.Dict.fromArray([("n", 2)])},
)

/* Computing on a field is refused. */
let define = layOut => C.object(layOut)->ignore
refuses(`compute with field "a"`, () => define(o => [o->C.field("a", C.int) + 1]))
refuses(`compute with field "a"`, () => define(o => [o->C.field("a", C.string) ++ "!"]))
refuses(`compute with field "a"`, () => define(o => [(o->C.field("a", user)).id]))
refuses("wrap it in fixed", () => define(o => [o->C.field("a", C.bool) ? 1 : 2]))
refuses("wrap it in fixed", () =>
  define(o => {
    let a = o->C.field("a", C.string)
    (a, a == "admin")
  })
)
refuses(`does not hold field "a"`, () => define(o => o->C.field("a", C.bool) ? #yes : #no))
refuses("no JSON here", () => C.objectDecoder(o => [C.raw(o)])->ignore)

/* Codecs and decoders mix, and none of these leaves a weak type variable. */
let length = C.string->C.map(text => Js.String2.length(text))
let mixed = C.object(o => (o->C.field("a", C.int), o->C.field("b", C.oneOf([C.int, length]))))
reads(mixed, `{"a":1,"b":"xy"}`, (1, 2))
let annotated: C.codec<int> = C.int
let twin = C.objectDecoder(o => (o->C.readField("a", annotated), o->C.readAt(["b", "c"], length)))
reads(twin, `{"a":1,"b":{"c":"xy"}}`, (1, 2))
reads(C.oneOf([C.asDecoder(annotated), length]), `"x"`, 1)
let open_ = C.reader(_ => #A)
let empty = C.reader(_ => list{})
let chosen = C.at(["t"], C.bool)->C.andThen(t => t ? C.at(["v"], C.int) : C.at(["v"], length))
reads(chosen, `{"t":false,"v":"abc"}`, 3)

/* Readers, writers and exceptions */
exception Mine(int)
let reader = C.reader(r =>
  switch r->C.readField("n", C.int) {
  | 0 => C.fail("zero")
  | 1 => raise(Mine(1))
  | 2 => raise(C.Exn.DecodeFailure("two"))
  | n => n
  | exception C.Exn.DecodeFailure(_) => -1
  }
)
rejects(C.array(reader), `[{"n":0}]`, #Custom([C.Index(0)], "zero"))
rejects(reader, `{"n":2}`, #Custom([], "two"))
reads(reader, "{}", -1)
let caught = run =>
  try run() catch {
  | Js.Exn.Error(_) => "js"
  | Mine(_) => "mine"
  | C.Exn.ParseFailure(_) => "parse"
  | C.Exn.DecodeFailure(message) => message
  }
let orThrow = (codec, text) => C.decodeOrThrow(codec->C.map(_ => "ok"), C.parseOrThrow(text))
same("mine", caught(() => orThrow(C.lenient(reader), `{"n":1}`)), "mine")
same("parseOrNone", (C.parseOrNone("null"), C.parseOrNone("{")), (Some(C.jsonNull), None))
same("parse", caught(() => orThrow(reader, "{")), "parse")
same("decode", caught(() => orThrow(C.int, "true")), "$: expected integer, got true")

let writer = C.writer(n =>
  C.jsonObject([("n", C.encode(C.int, n)), ("all", C.jsonArray([C.jsonNull]))])
)
writes(C.list(writer), list{1}, `[{"n":1,"all":[null]}]`)
explains(C.int->C.refine(n => n > 0, "must be positive"), "0", "must be positive")
explains(C.array(C.int), `[1,"x"]`, `$[1]: expected integer, got "x"`)
explains(
  C.array(C.oneOf([C.int, C.at(["n"], C.int)])),
  "[{}]",
  `$[0]: no alternative accepts object
  $[0]: expected integer, got object
  $[0]: missing field "n"`,
)

/* Errors compose with an application's own. */
let load = text => text == "" ? Error(#Offline) : C.decodeString(C.int, text)
let describe = text =>
  switch load(text) {
  | Ok(_) => "ok"
  | Error(#Offline) => "offline"
  | Error(#...C.error as error) => C.explainWithoutValues(error)
  }
same("composed", (describe(""), describe("{")), ("offline", "$: invalid JSON"))

/* After a bridge, both handlers catch both. */
exception Legacy(string)
C.bridge(Legacy(""))
same("ours", caught(() => C.fail("a")), "a")
same("theirs", caught(() => raise(Legacy("b"))), "b")
same(
  "their handler",
  try C.fail("c") catch {
  | Legacy(message) => message
  },
  "c",
)
reads(C.lenient(C.fromThrowing(_ => raise(Legacy("d")))), "1", None)
