/* One source for ReScript 9 to 12, curried or not: keep to the syntax that all of them read. */
@@warning("-3")

type yes
type no

/* The runtime's codec. The type parameters exist only in the interface. */
type node
type t<+'a, +'reads, +'writes> = node

type codec<'a> = t<'a, yes, yes>
type decoder<'a> = t<'a, yes, no>
type encoder<'a> = t<'a, no, yes>

type step = Key(string) | Index(int)
type path = array<step>

type rec error = [
  | #Syntax(string)
  | #MissingField(path, string)
  | #UnexpectedType(path, string, Js.Json.t)
  | #UnexpectedValue(path, string, Js.Json.t)
  | #NoMatch(path, array<error>, Js.Json.t)
  | #TooDeep(path)
  | #Custom(path, string)
]

/* A JavaScript value whose type the interface vouches for. */
type untyped
external untyped: 'a => untyped = "%identity"
external typed: untyped => 'a = "%identity"
external retyped: 'a => 'b = "%identity"

@send external mapArray: (array<'a>, (. 'a) => 'b) => array<'b> = "map"
@send external append: (array<'a>, array<'a>) => array<'a> = "concat"
@send external each: (array<'a>, (. 'a, int) => unit) => unit = "forEach"
@val external fromEntries: array<(string, 'a)> => untyped = "Object.fromEntries"

/* No value of the standard library is used: its names and types differ between the compilers. */
let typeOf: (. untyped) => string = %raw(`value => typeof value`)
@val external null: untyped = "null"
@new external makeTable: unit => untyped = "Object"
@set_index external setEntry: (untyped, int, 'a) => unit = ""

module type Exceptions = {
  exception DecodeFailure(string)
  exception ParseFailure(string)
}

module Runtime = {
  type rec error = {
    kind: string,
    path: array<untyped>,
    key: string,
    expected: string,
    got: Js.Json.t,
    message: string,
    errors: array<error>,
  }
  type outcome = {ok: bool, value: untyped, error: error}

  @module("recodec/codec") external exceptions: module(Exceptions) = "Exn"
  @module("recodec/codec") external explain: (untyped, {"hideValues": bool}) => string = "explain"
  @module("recodec/codec") external fail: string => 'a = "fail"
  @module("recodec/codec") external bridge: untyped => unit = "bridge"
  @module("recodec/codec") external configure: untyped => unit = "configure"
  @module("recodec/codec") external decode: (node, Js.Json.t) => outcome = "decode"
  @module("recodec/codec") external decodeString: (node, string) => outcome = "decodeString"
  @module("recodec/codec") external decodeOrThrow: (node, Js.Json.t) => 'a = "decodeOrThrow"
  @module("recodec/codec") external encode: (node, 'a) => Js.Json.t = "encode"
  @module("recodec/codec") external encodeString: (node, 'a) => string = "encodeString"
  @module("recodec/codec") external parse: string => outcome = "parse"
  @module("recodec/codec") external parseOrThrow: string => Js.Json.t = "parseOrThrow"
  @module("recodec/codec") external parseOrNone: string => option<Js.Json.t> = "parseOrUndefined"
  @module("recodec/codec") external string: node = "string"
  @module("recodec/codec") external float: node = "number"
  @module("recodec/codec") external int: node = "int"
  @module("recodec/codec") external int32: node = "int32"
  @module("recodec/codec") external safeInt: node = "safeInt"
  @module("recodec/codec") external bool: node = "boolean"
  @module("recodec/codec") external char: node = "char"
  @module("recodec/codec") external json: node = "json"
  @module("recodec/codec") external date: node = "date"
  @module("recodec/codec") external anyDate: node = "anyDate"
  @module("recodec/codec") @variadic external literal: array<'a> => node = "literal"
  @module("recodec/codec") external constant: 'a => node = "constant"
  @module("recodec/codec") external nullAs: 'a => node = "nullAs"
  @module("recodec/codec") external array: node => node = "array"
  @module("recodec/codec") external list: node => node = "list"
  @module("recodec/codec") external dict: node => node = "dict"
  @module("recodec/codec") external some: node => node = "some"
  @module("recodec/codec") external nullable: node => node = "nullable"
  @module("recodec/codec") external option: node => node = "option"
  @module("recodec/codec") external optional: node => node = "optional"
  @module("recodec/codec") external lenient: node => node = "lenient"
  @module("recodec/codec") external required: node => node = "required"
  @module("recodec/codec") external rest: node => node = "rest"
  @module("recodec/codec") external keepUnknown: node => node = "keepUnknown"
  @module("recodec/codec") external rejectUnknown: node => node = "rejectUnknown"
  @module("recodec/codec") external keyOrder: (node, array<string>) => node = "keyOrder"
  @module("recodec/codec") @variadic external tuple: array<node> => node = "tuple"
  @module("recodec/codec") @variadic external oneOf: array<node> => node = "oneOf"
  @module("recodec/codec")
  external withDefault: (node, untyped, {"onNull": bool}) => node = "withDefault"
  @module("recodec/codec") external withFallback: (node, untyped) => node = "withFallback"
  @module("recodec/codec") external build: ((. untyped) => 'a, {"from": string}) => node = "build"
  @module("recodec/codec") external at: (array<string>, node) => node = "at"
  @module("recodec/codec") external reader: ((. untyped) => 'a) => node = "reader"
  @module("recodec/codec") external fromThrowing: ((. Js.Json.t) => 'a) => node = "fromThrowing"
  @module("recodec/codec") external fromGuard: ((. Js.Json.t) => 'a) => node = "fromGuard"
  @module("recodec/codec") external withError: (node, (. Js.Json.t) => exn) => node = "withError"
  @module("recodec/codec") external pipe: (node, node) => node = "pipe"
  @module("recodec/codec") external writer: ((. 'a) => Js.Json.t) => node = "writer"
  @module("recodec/codec") external map: (node, (. 'a) => 'b) => node = "map"
  @module("recodec/codec") external andThen: (node, (. 'a) => node) => node = "andThen"
  @module("recodec/codec") external transform: (node, untyped) => node = "transform"
  @module("recodec/codec")
  external refine: (node, (. 'a) => bool, (. 'a) => string) => node = "refine"
  @module("recodec/codec") external codec: (node, node) => node = "codec"
  @module("recodec/codec") external defer: ((. unit) => node) => node = "lazy"
  @module("recodec/codec") external variant: (untyped, untyped) => node = "variant"
  @module("recodec/codec") external unit: node = "unit"
  @module("recodec/codec") external wrappingInt: node = "wrappingInt"
  @module("recodec/codec") external nullish: node => node = "nullish"
  @module("recodec/codec") external falseable: node => node = "falseable"
  @module("recodec/codec") external absentAsNull: node => node = "absentAsNull"
  @module("recodec/codec") external undefinedAsAbsent: node => node = "undefinedAsAbsent"
  @module("recodec/codec")
  external withEagerDefault: (node, (. unit) => 'a) => node = "withEagerDefault"
  @module("recodec/codec") external fromResult: ((. Js.Json.t) => 'a) => node = "fromResult"
  @module("recodec/codec")
  external withMessage: (node, (. Js.Json.t) => string) => node = "withMessage"
  @module("recodec/codec") external decodeFlat: (node, Js.Json.t) => untyped = "decodeFlat"

  @get external tagOf: untyped => string = "TAG"
  @get external contentOf: untyped => 'a = "_0"
  @send external field: (untyped, string, node) => 'a = "field"
  @send external readAt: (untyped, array<string>, node) => 'a = "at"
  @send external read: (untyped, node) => 'a = "read"
  @send external part: (untyped, node) => 'a = "part"
  @send external fixed: (untyped, 'a) => 'a = "fixed"
  @get external raw: untyped => Js.Json.t = "json"
}

/* Errors */

let stepOf = step => typeOf(. step) == "string" ? Key(typed(step)) : Index(typed(step))

let rec errorOf = (error: Runtime.error): error => {
  let path = error.path->mapArray((. step) => stepOf(step))
  switch error.kind {
  | "syntax" => #Syntax(error.message)
  | "missingField" => #MissingField(path, error.key)
  | "unexpectedType" => #UnexpectedType(path, error.expected, error.got)
  | "unexpectedValue" => #UnexpectedValue(path, error.expected, error.got)
  | "noMatch" => #NoMatch(path, error.errors->mapArray((. inner) => errorOf(inner)), error.got)
  | "tooDeep" => #TooDeep(path)
  | _ => #Custom(path, error.message)
  }
}

let pathOf = error =>
  switch error {
  | #Syntax(_) => []
  | #MissingField(path, _)
  | #UnexpectedType(path, _, _)
  | #UnexpectedValue(path, _, _)
  | #NoMatch(path, _, _)
  | #TooDeep(path)
  | #Custom(path, _) => path
  }

let rec dataOf = (error: error) => {
  let path = pathOf(error)->mapArray((. step) =>
    switch step {
    | Key(key) => untyped(key)
    | Index(index) => untyped(index)
    }
  )
  switch error {
  | #Syntax(message) => untyped({"kind": "syntax", "path": path, "message": message})
  | #MissingField(_, key) => untyped({"kind": "missingField", "path": path, "key": key})
  | #UnexpectedType(_, expected, got) | #UnexpectedValue(_, expected, got) =>
    untyped({"kind": "unexpectedValue", "path": path, "expected": expected, "got": got})
  | #NoMatch(_, alternatives, got) =>
    let errors = alternatives->mapArray((. inner) => dataOf(inner))
    untyped({"kind": "noMatch", "path": path, "errors": errors, "got": got})
  | #TooDeep(_) => untyped({"kind": "tooDeep", "path": path})
  | #Custom(_, message) => untyped({"kind": "custom", "path": path, "message": message})
  }
}

let explain = error => Runtime.explain(dataOf(retyped(error)), {"hideValues": false})
let explainWithoutValues = error =>
  Runtime.explain(dataOf(retyped(error)), {"hideValues": true})

/* The runtime's own object, so that a handler reads the identity that a bridge has put there. */
module Exn = unpack(Runtime.exceptions)

let fail = message => Runtime.fail(message)

@get external identityOf: exn => string = "RE_EXN_ID"
let bridge = sample => Runtime.bridge(untyped({"DecodeError": identityOf(sample)}))
let bridgeParse = sample => Runtime.bridge(untyped({"ParseError": identityOf(sample)}))

/* Running */

let resultOf = (outcome: Runtime.outcome) =>
  outcome.ok ? Ok(typed(outcome.value)) : Error(retyped(errorOf(outcome.error)))

let decode = (codec, json) => resultOf(Runtime.decode(codec, json))
let decodeString = (codec, text) => resultOf(Runtime.decodeString(codec, text))
let decodeOrThrow = (codec, json) => Runtime.decodeOrThrow(codec, json)
let encode = (codec, value) => Runtime.encode(codec, value)
let encodeString = (codec, value) => Runtime.encodeString(codec, value)
let parse = text => resultOf(Runtime.parse(text))
let parseOrThrow = text => Runtime.parseOrThrow(text)
let parseOrNone = text => Runtime.parseOrNone(text)
let configure = compile => Runtime.configure(untyped({"compile": compile}))

/* Primitives */

let string = Runtime.string
let float = Runtime.float
let int = Runtime.int
let int32 = Runtime.int32
let safeInt = Runtime.safeInt
let bool = Runtime.bool
let char = Runtime.char
let json = Runtime.json
let date = Runtime.date
let anyDate = Runtime.anyDate
let literal = values => Runtime.literal(values)
let constant = value => Runtime.constant(value)
let nullAs = value => Runtime.nullAs(value)

/* Collections */

let array = item => Runtime.array(item)
let list = item => Runtime.list(item)
let dict = item => Runtime.dict(item)
let tuple2 = (a, b) => Runtime.tuple([a, b])
let tuple3 = (a, b, c) => Runtime.tuple([a, b, c])
let tuple4 = (a, b, c, d) => Runtime.tuple([a, b, c, d])
let tuple = layOut => Runtime.build((. members) => layOut(members), {"from": "array"})
let looseTuple = layOut => Runtime.build((. members) => layOut(members), {"from": "items"})

/* Null and absence */

let some = item => Runtime.some(item)
let nullable = item => Runtime.nullable(item)
let option = item => Runtime.option(some(item))
let lenient = item => Runtime.lenient(some(item))
let lenientOrNull = item => Runtime.lenient(option(item))
let required = item => Runtime.required(item)

/* The runtime calls a default that is a function, and here a function is a value like any other. */
let asDefault = value => typeOf(. untyped(value)) == "function" ? untyped((. ()) => value) : untyped(value)

let withDefault = (item, value) => Runtime.withDefault(item, asDefault(value), {"onNull": false})
let withDefaultOrNull = (item, value) =>
  Runtime.withDefault(item, asDefault(value), {"onNull": true})
let withDefaultBy = (item, make) =>
  Runtime.withDefault(item, untyped((. ()) => make()), {"onNull": false})
let withFallback = (item, value) => Runtime.withFallback(item, asDefault(value))
let withFallbackBy = (item, make) => Runtime.withFallback(item, untyped((. ()) => make()))

/* A record with a None in it has the key, and `==` tells that from a record without. */
let optional = item => withDefault(Runtime.optional(some(item)), None)
let optionalOrNull = item => withDefault(Runtime.optional(option(item)), None)
let optionOrAbsent = item => withDefault(option(item), None)

/* Objects */

type members<'reads, 'writes> = untyped

let object = layOut => Runtime.build((. members) => layOut(members), {"from": "object"})
let anyObject = layOut => Runtime.build((. members) => layOut(members), {"from": "anything"})
let field = (members, key, item) => Runtime.field(members, key, item)
let optionalField = (members, key, item) => field(members, key, Runtime.optional(some(item)))
let inline = (members, item) => Runtime.read(members, item)
let rest = (members, item) => Runtime.part(members, Runtime.rest(item))
let fixed = (members, value) => Runtime.fixed(members, value)
let at = (path, item) => Runtime.at(path, item)
let keepUnknown = item => Runtime.keepUnknown(item)
let rejectUnknown = item => Runtime.rejectUnknown(item)
let keyOrder = (item, keys) => Runtime.keyOrder(item, keys)

/* One-way objects and readers */

type input = untyped

let objectDecoder = object
let anyObjectDecoder = anyObject
let reader = body => Runtime.reader((. input) => body(input))
let readField = field
let readAt = (input, path, item) => Runtime.readAt(input, path, item)
let read = inline
let raw = input => Runtime.raw(input)
let fromThrowing = decode => Runtime.fromThrowing((. json) => decode(json))

/* Decoders that raised exceptions of their own */

let withError = (item, make) => Runtime.withError(item, (. json) => make(json))
let fromGuard = decode => Runtime.fromGuard((. json) => decode(json))
let pipe = (first, second) => Runtime.pipe(first, second)

/* Writers */

let writer = write => Runtime.writer((. value) => write(value))
let jsonObject = entries => typed(fromEntries(entries))
let jsonArray = items => retyped(items)
let jsonNull: Js.Json.t = typed(null)

/* Combining */

let map = (item, convert) => Runtime.map(item, (. value) => convert(value))
let andThen = (item, choose) => Runtime.andThen(item, (. value) => choose(value))
let transform = (item, ~decode, ~encode) =>
  Runtime.transform(
    item,
    untyped({"decode": (. value) => decode(value), "encode": (. value) => encode(value)}),
  )
let wrap = (item, layOut) =>
  Runtime.build((. members) => layOut(Runtime.part(members, item)), {"from": "value"})
let refineBy = (item, test, message) =>
  Runtime.refine(item, (. value) => test(value), (. value) => message(value))
let refine = (item, test, message) => refineBy(item, test, _ => message)
let oneOf = alternatives => Runtime.oneOf(alternatives)
let codec = (decoder, encoder) => Runtime.codec(decoder, encoder)
let asDecoder = item => item
let asEncoder = item => item

/* Recursion */

type cache
@new external makeCache: unit => cache = "WeakMap"
@send external cached: (cache, untyped) => option<node> = "get"
@send external remember: (cache, untyped, node) => unit = "set"

let deferred = makeCache()

let defer = define =>
  switch deferred->cached(untyped(define)) {
  | Some(codec) => codec
  | None =>
    let codec = Runtime.defer((. ()) => define())
    deferred->remember(untyped(define), codec)
    codec
  }

let recursive = define => {
  let rec unfold = () => define(defer(unfold))
  unfold()
}

/* Variants */

type entry = Case(array<Js.Json.t>, untyped, option<(. untyped) => untyped>) | Otherwise(node)
type case<+'a, +'reads, +'writes> = entry
type form = [#array | #tagged | #adjacent | #string]

let caseOf = (tag, layOut) => Case([tag], untyped((. members) => layOut(members)), None)
let case = (tag, layOut) => caseOf(retyped(tag), layOut)
let arg = (members, item) => Runtime.part(members, item)
let otherwise = item => Otherwise(item)
let alias = (entry, tag) =>
  switch entry {
  | Case(tags, layOut, convert) => Case(tags->append([retyped(tag)]), layOut, convert)
  | Otherwise(_) => entry
  }
let mapCase = (entry, convert) =>
  switch entry {
  | Case(tags, layOut, None) => Case(tags, layOut, Some((. value) => untyped(convert(typed(value)))))
  | Case(tags, layOut, Some(first)) =>
    Case(tags, layOut, Some((. value) => untyped(convert(typed(first(. value))))))
  | Otherwise(item) => Otherwise(map(item, convert))
  }

let failing = (message: option<Js.Json.t => string>) =>
  switch message {
  | Some(word) => Some((. json) => fail(word(json)))
  | None => None
  }

let variant = (
  ~forms=[#tagged],
  ~tag="type",
  ~content="value",
  ~anyLength=false,
  ~sharedTags=false,
  ~message=?,
  ~unknownCase=?,
  ~unknownTag: option<string => string>=?,
  ~missingItem: option<string>=?,
  entries,
) => {
  let cases = makeTable()
  let tags = makeTable()
  let conversions = makeTable()
  let other = ref(None)
  entries->each((. entry, index) =>
    switch entry {
    | Case(caseTags, layOut, convert) =>
      conversions->setEntry(index, convert)
      cases->setEntry(index, layOut)
      tags->setEntry(index, caseTags)
    | Otherwise(item) => other := Some(item)
    }
  )
  let options = {
    "forms": forms,
    "tag": tag,
    "content": content,
    "anyLength": anyLength,
    "sharedTags": sharedTags,
    "tags": tags,
    "otherwise": other.contents,
    "error": failing(message),
    "unknownCase": failing(unknownCase),
    "unknownTag": switch unknownTag {
    | Some(word) => Some((. tag) => word(tag))
    | None => None
    },
    "missingItem": missingItem,
    "convert": conversions,
  }
  Runtime.variant(untyped(cases), untyped(options))
}

type cases<'a, 'reads, 'writes> = ref<array<entry>>
type listed = unit
type matcher<'a> = 'a => listed

let addCase = (cases, entry) => cases := cases.contents->append([entry])

/* The function that it is given is there for the compiler, which checks that its switch is whole. */
let checkedVariant = (~forms=[#tagged], ~tag="type", ~content="value", define) => {
  let cases = ref([])
  let _ = define(cases)
  variant(~forms, ~tag, ~content, cases.contents)
}

let enum = (~unknownTag=?, pairs) =>
  variant(~forms=[#string], ~unknownTag?, pairs->mapArray((. (tag, value)) => case(tag, _ => value)))

/* What decco and spice do */

let unit = Runtime.unit
let wrappingInt = Runtime.wrappingInt
let nullish = item => Runtime.nullish(some(item))
let falseable = item => Runtime.falseable(some(item))
let absentAsNull = item => Runtime.absentAsNull(item)
let undefinedAsAbsent = item => Runtime.undefinedAsAbsent(item)
let optionalOrNullish = item => undefinedAsAbsent(optionalOrNull(item))
let withEagerDefault = (item, make) => Runtime.withEagerDefault(item, (. ()) => make())
let withMessage = (item, word) => Runtime.withMessage(item, (. json) => word(json))
let fromResult = decode => Runtime.fromResult((. json) => decode(json))
let bothWays = codec => codec
let fromPair = ((encode, decode)) => codec(fromResult(decode), writer(encode))

module Flat = {
  type decodeError = {path: string, message: string, value: Js.Json.t}
  type result<'a> = result<'a, decodeError>
  type decoder<'a> = Js.Json.t => result<'a>
  type encoder<'a> = 'a => Js.Json.t
  type codec<'a> = (encoder<'a>, decoder<'a>)

  let error = (~path="", message, value) => Error({path: path, message: message, value: value})
}

let decodeFlat = (codec, json) => {
  let outcome = Runtime.decodeFlat(codec, json)
  let content = Runtime.contentOf(outcome)
  Runtime.tagOf(outcome) == "Ok" ? Ok(typed(content)) : Error(typed(content))
}

let bridgeFlat = outcome => typed(untyped(outcome))

/* What Js.Json.serializeExn stored, and what casts read */

module Stored = {
  type outcome = {ok: bool, value: string, error: {"cause": Js.Exn.t}}

  @module("recodec/codec") external unchecked: node = "unchecked"
  @module("recodec/codec") external anything: node = "storedUnchecked"
  @module("recodec/codec") external serialize: 'a => outcome = "serialize"
  @module("recodec/codec") external getOrThrow: {"ok": bool, "error": untyped} => 'a = "getOrThrow"
  @module("recodec/codec") external float: node = "storedNumber"
  @module("recodec/codec") external option: node => node = "storedOption"
  @module("recodec/codec") external plainOption: node => node = "plainOption"
  @module("recodec/codec") external list: node => node = "storedList"
  @module("recodec/codec") external record: node => node = "storedRecord"
  @module("recodec/codec")
  external variant: (array<(Js.Json.t, untyped)>, array<node>, string) => node = "storedVariant"

  @send external push: (array<'a>, 'a) => unit = "push"
}

let unchecked = Stored.unchecked
let storedUnchecked = Stored.anything

let serialize = value => {
  let outcome = Stored.serialize(value)
  outcome.ok ? Ok(outcome.value) : Error(#Unwritable(outcome.error["cause"]))
}

let getOrThrow = result =>
  switch result {
  | Ok(value) => value
  | Error(error) =>
    let data = switch error {
    | #Unwritable(cause: Js.Exn.t) => untyped({"kind": "unwritable", "cause": cause})
    | #...error as error => dataOf(error)
    }
    Stored.getOrThrow({"ok": false, "error": data})
  }

let orAbsent = item => Runtime.optional(some(item))
let storedFloat = Stored.float
let storedUnit = Stored.option(literal([()]))
let storedOption = item => Stored.option(item)
let plainOption = item => Stored.plainOption(item)
let storedNullable = item => Stored.option(nullable(item))
let storedList = item => Stored.list(item)
let storedRecord = layOut => Stored.record(object(layOut))
let storedCase = (tag, layOut) => caseOf(retyped(tag), layOut)

let storedVariant = (~tag="TAG", entries) => {
  let (cases, untagged) = ([], [])
  entries->each((. entry, _) =>
    switch entry {
    | Case(tags, layOut, _) => tags->each((. tag, _) => cases->Stored.push((tag, layOut)))
    | Otherwise(item) => untagged->Stored.push(item)
    }
  )
  Stored.variant(cases, untagged, tag)
}
