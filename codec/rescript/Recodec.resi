/* Codecs between JSON and ReScript values. The manual is docs/codec-rescript.md. */

/* ReScript 12 deprecates the Js modules, which are the only names that 9 to 12 all have. */
@@warning("-3")

type yes
type no

/* Reads an 'a unless 'reads is `no`, and writes one unless 'writes is `no`. A direction that works
   is left as a variable, so codecs and decoders mix freely. */
type t<+'a, +'reads, +'writes>

type codec<'a> = t<'a, yes, yes>
type decoder<'a> = t<'a, yes, no>
type encoder<'a> = t<'a, no, yes>

/* What the function of an `object`, a `tuple` or a `case` is given. */
type members<'reads, 'writes>

/* Errors */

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

let explain: [< error] => string
let explainWithoutValues: [< error] => string
let pathOf: [< error] => path

module Exn: {
  exception DecodeFailure(string)
  exception ParseFailure(string)
}

/* Ends the decode that is running with #Custom. Outside one, it raises Exn.DecodeFailure. */
let fail: string => 'a

/* For a partly migrated program. Each takes a sample of bs-json's exception. */
let bridge: exn => unit
let bridgeParse: exn => unit

/* Running */

let decode: (t<'a, yes, 'w>, Js.Json.t) => result<'a, [> error]>
let decodeString: (t<'a, yes, 'w>, string) => result<'a, [> error]>
let decodeOrThrow: (t<'a, yes, 'w>, Js.Json.t) => 'a
let encode: (t<'a, 'r, yes>, 'a) => Js.Json.t
let encodeString: (t<'a, 'r, yes>, 'a) => string
let parse: string => result<Js.Json.t, [> error]>
let parseOrThrow: string => Js.Json.t
let parseOrNone: string => option<Js.Json.t>
let configure: [#hot | #always | #never] => unit

/* Primitives */

let string: t<string, 'r, 'w>
let float: t<float, 'r, 'w>
/* Any finite whole number, as in bs-json, even one that overflows an int. */
let int: t<int, 'r, 'w>
let int32: t<int, 'r, 'w>
let safeInt: t<float, 'r, 'w>
let bool: t<bool, 'r, 'w>
let char: t<char, 'r, 'w>
let json: t<Js.Json.t, 'r, 'w>
let date: t<Js.Date.t, 'r, 'w>
let anyDate: t<Js.Date.t, 'r, 'w>
/* Exactly one of these strings, numbers, booleans or polymorphic variants without a payload. */
let literal: array<'a> => t<'a, 'r, 'w>
let constant: 'a => t<'a, 'r, 'w>
let nullAs: 'a => t<'a, 'r, 'w>

/* Collections */

let array: t<'a, 'r, 'w> => t<array<'a>, 'r, 'w>
let list: t<'a, 'r, 'w> => t<list<'a>, 'r, 'w>
let dict: t<'a, 'r, 'w> => t<Js.Dict.t<'a>, 'r, 'w>
let tuple2: (t<'a, 'r, 'w>, t<'b, 'r, 'w>) => t<('a, 'b), 'r, 'w>
let tuple3: (t<'a, 'r, 'w>, t<'b, 'r, 'w>, t<'c, 'r, 'w>) => t<('a, 'b, 'c), 'r, 'w>
let tuple4: (t<'a, 'r, 'w>, t<'b, 'r, 'w>, t<'c, 'r, 'w>, t<'d, 'r, 'w>) => t<('a, 'b, 'c, 'd), 'r, 'w>
/* A tuple, record or constructor of any size, from an array of exactly its `arg`s. */
let tuple: (members<'r, 'w> => 'a) => t<'a, 'r, 'w>
/* Like `tuple`, but extra items are ignored, and missing ones are read as undefined. */
let looseTuple: (members<'r, 'w> => 'a) => t<'a, 'r, 'w>

/* Null and absence */

let nullable: t<'a, 'r, 'w> => t<Js.Null.t<'a>, 'r, 'w>
/* None is null. The key must be there. */
let option: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* None is an absent key. */
let optional: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* An absent key or null is None, and None is written as null. */
let optionOrAbsent: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* An absent key or null is None, and None is left out. */
let optionalOrNull: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* An absent key or any failure is None, and None is left out. */
let lenient: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* An absent key, null or any failure is None, and None is written as null. */
let lenientOrNull: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* Always Some. */
let some: t<'a, 'r, 'w> => t<option<'a>, 'r, no>
let required: t<'a, 'r, 'w> => t<'a, 'r, 'w>
/* For an absent key. Arrays and records are copied for each use. */
let withDefault: (t<'a, 'r, 'w>, 'a) => t<'a, 'r, 'w>
let withDefaultBy: (t<'a, 'r, 'w>, unit => 'a) => t<'a, 'r, 'w>
/* For an absent key and for null. */
let withDefaultOrNull: (t<'a, 'r, 'w>, 'a) => t<'a, 'r, 'w>
/* For an absent key and for any failure. */
let withFallback: (t<'a, 'r, 'w>, 'a) => t<'a, 'r, 'w>
let withFallbackBy: (t<'a, 'r, 'w>, unit => 'a) => t<'a, 'r, 'w>

/* Objects. The function lays the value out. It may test a field; to compute on one throws, and so
   does writing a value that a test would change. A field's codec may be made from an earlier field,
   but which keys are read may not depend on one. A variant that is written inside a field is defined
   once, so its cases cannot use the outer fields. */

let object: (members<'r, 'w> => 'a) => t<'a, 'r, 'w>
/* Reads a value that is not an object as one with no keys. */
let anyObject: (members<'r, 'w> => 'a) => t<'a, 'r, 'w>
let field: (members<'r, 'w>, string, t<'a, 'r, 'w>) => 'a
/* For a record field declared with `?`, which then stays absent. */
let optionalField: (members<'r, 'w>, string, t<'a, 'r, 'w>) => option<'a>
let inline: (members<'r, 'w>, t<'a, 'r, 'w>) => 'a
let rest: (members<'r, 'w>, t<'a, 'r, 'w>) => Js.Dict.t<'a>
/* A part of the value that is not in the JSON. */
let fixed: (members<'r, 'w>, 'a) => 'a
let at: (array<string>, t<'a, 'r, 'w>) => t<'a, 'r, 'w>
let keepUnknown: t<'a, 'r, 'w> => t<'a, 'r, 'w>
let rejectUnknown: t<'a, 'r, 'w> => t<'a, 'r, 'w>
/* An `object` that writes these keys first, in this order. It reads as before. */
let keyOrder: (t<'a, 'r, 'w>, array<string>) => t<'a, 'r, 'w>

/* One-way objects and readers */

type input

/* Like `object`, over readField, readAt and read, which take any codec or decoder. */
let objectDecoder: (input => 'a) => t<'a, 'r, no>
let anyObjectDecoder: (input => 'a) => t<'a, 'r, no>
/* Runs its function for each input, so that may do anything. A failed read ends it. */
let reader: (input => 'a) => t<'a, 'r, no>
let readField: (input, string, t<'a, yes, 'w>) => 'a
let readAt: (input, array<string>, t<'a, yes, 'w>) => 'a
let read: (input, t<'a, yes, 'w>) => 'a
let raw: input => Js.Json.t
let fromThrowing: (Js.Json.t => 'a) => t<'a, 'r, no>

/* Decoders that raised exceptions of their own. decodeOrThrow raises those again. */

/* A failure carries the exception that the function gives or raises, unless it already has one. */
let withError: (t<'a, 'r, 'w>, Js.Json.t => exn) => t<'a, 'r, 'w>
/* Whatever the function raises is the failure. */
let fromGuard: (Js.Json.t => 'a) => t<'a, 'r, no>
/* The second reads the JSON that the first has checked. */
let pipe: (t<Js.Json.t, 'r, 'w>, t<'a, 'r, 'w>) => t<'a, 'r, 'w>

/* Writers */

let writer: ('a => Js.Json.t) => t<'a, no, 'w>
let jsonObject: array<(string, Js.Json.t)> => Js.Json.t
let jsonArray: array<Js.Json.t> => Js.Json.t
let jsonNull: Js.Json.t

/* Combining */

let map: (t<'a, yes, 'w>, 'a => 'b) => t<'b, 'r, no>
let andThen: (t<'a, yes, 'w>, 'a => t<'b, yes, 'v>) => t<'b, 'r, no>
let transform: (t<'a, 'r, 'w>, ~decode: 'a => 'b, ~encode: 'b => 'a) => t<'b, 'r, 'w>
/* Both ways, from a function that only puts its argument in a constructor or record. */
let wrap: (t<'a, 'r, 'w>, 'a => 'b) => t<'b, 'r, 'w>
let refine: (t<'a, 'r, 'w>, 'a => bool, string) => t<'a, 'r, 'w>
let refineBy: (t<'a, 'r, 'w>, 'a => bool, 'a => string) => t<'a, 'r, 'w>
let oneOf: array<t<'a, 'r, 'w>> => t<'a, 'r, 'w>
let codec: (t<'a, yes, 'x>, t<'a, 'y, yes>) => t<'a, 'r, 'w>
/* Let a value that is annotated as `codec` stand among decoders or encoders. */
let asDecoder: t<'a, yes, 'w> => t<'a, 'r, no>
let asEncoder: t<'a, 'r, yes> => t<'a, no, 'w>

/* Recursion */

let recursive: (t<'a, 'r, 'w> => t<'a, 'r, 'w>) => t<'a, 'r, 'w>
/* `lazy` in JavaScript. The same function always gives the same codec, which ties a `let rec`. */
let defer: (unit => t<'a, 'r, 'w>) => t<'a, 'r, 'w>

/* Variants */

type case<+'a, +'reads, +'writes>
type form = [#array | #tagged | #adjacent | #string]

/* All `forms` are read. A case is written in the first that can hold it. `message` words the
   failure for an input that is refused, unless your code in a payload refused it. `unknownCase`
   does so only for an input with the tag and length of no case, and `unknownTag` for a string that
   is no tag. An exception from the first two is the failure, and one from the third is none.
   With `anyLength`, `missingItem` is the message with which a missing item fails. */
let variant: (
  ~forms: array<form>=?,
  ~tag: string=?,
  ~content: string=?,
  ~anyLength: bool=?,
  ~sharedTags: bool=?,
  ~message: Js.Json.t => string=?,
  ~unknownCase: Js.Json.t => string=?,
  ~unknownTag: string => string=?,
  ~missingItem: string=?,
  array<case<'a, 'r, 'w>>,
) => t<'a, 'r, 'w>
let case: (string, members<'r, 'w> => 'a) => case<'a, 'r, 'w>
/* A case whose tag is a number or a boolean. */
let caseOf: (Js.Json.t, members<'r, 'w> => 'a) => case<'a, 'r, 'w>
let arg: (members<'r, 'w>, t<'a, 'r, 'w>) => 'a
/* Another tag that is read as this case. */
let alias: (case<'a, 'r, 'w>, string) => case<'a, 'r, 'w>
/* A case that computes its value from what it has read. */
let mapCase: (case<'a, yes, 'w>, 'a => 'b) => case<'b, 'r, no>
/* Reads the whole input when the tag is unknown, and writes the values that are of no case. */
let otherwise: t<'a, 'r, 'w> => case<'a, 'r, 'w>
/* A variant in which the compiler finds a forgotten case. The function adds each case, and gives a
   switch from every value to what `addCase` gave for it. */
type cases<'a, 'reads, 'writes>
type listed
type matcher<'a> = 'a => listed
let addCase: (cases<'a, 'r, 'w>, case<'a, 'r, 'w>) => listed
let checkedVariant: (
  ~forms: array<form>=?,
  ~tag: string=?,
  ~content: string=?,
  cases<'a, 'r, 'w> => matcher<'a>,
) => t<'a, 'r, 'w>
/* Strings that stand for values. Of two strings for one value, the first is written. Two values
   with one string need a `variant(~forms=[#string], ~sharedTags=true, ...)`. */
let enum: (~unknownTag: string => string=?, array<(string, 'a)>) => t<'a, 'r, 'w>

/* What decco and spice do. */

/* Reads anything, and writes 0. */
let unit: t<unit, 'r, 'w>
/* Any whole number, cut to 32 bits. */
let wrappingInt: t<int, 'r, 'w>
/* An absent key, null or undefined is None, and None is written as null. */
let nullish: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* None is false. */
let falseable: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* An absent key is read as if it were null. */
let absentAsNull: t<'a, 'r, 'w> => t<'a, 'r, 'w>
/* A key whose value is undefined is read as if it were absent. */
let undefinedAsAbsent: t<'a, 'r, 'w> => t<'a, 'r, 'w>
/* An absent key, null or undefined is None, and None is left out. */
let optionalOrNullish: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* Like withDefaultBy, but the function runs even when the key is there. */
let withEagerDefault: (t<'a, 'r, 'w>, unit => 'a) => t<'a, 'r, 'w>
/* Any failure becomes #Custom, with a message made from the input. */
let withMessage: (t<'a, 'r, 'w>, Js.Json.t => string) => t<'a, 'r, 'w>
/* A Flat.decodeError comes back whole from decodeFlat. Any other error becomes the message. */
let fromResult: (Js.Json.t => result<'a, 'e>) => t<'a, 'r, no>
/* For the argument of a generic pair, each of whose functions uses it in one direction only. */
let bothWays: t<'a, 'r, 'w> => t<'a, yes, yes>
let fromPair: (('a => Js.Json.t, Js.Json.t => result<'a, 'e>)) => t<'a, 'r, 'w>

/* Errors as one record, under the names that those libraries gave their types. */
module Flat: {
  type decodeError = {path: string, message: string, value: Js.Json.t}
  type result<'a> = result<'a, decodeError>
  type decoder<'a> = Js.Json.t => result<'a>
  type encoder<'a> = 'a => Js.Json.t
  type codec<'a> = (encoder<'a>, decoder<'a>)

  let error: (~path: string=?, string, Js.Json.t) => result<'a>
}

let decodeFlat: (t<'a, yes, 'w>, Js.Json.t) => Flat.result<'a>
/* For a partly migrated program: 'e must be the library's own decodeError, which has this layout. */
let bridgeFlat: Flat.result<'a> => result<'a, 'e>

/* What Js.Json.serializeExn stored, and what casts read. */

/* Anything, as whatever type is wanted. Each marks a read that is still to check. */
let unchecked: t<'a, 'r, 'w>
let storedUnchecked: t<'a, 'r, 'w>
let serialize: 'a => result<string, [> #Unwritable(Js.Exn.t)]>
/* Throws a JavaScript SyntaxError for data that is refused, and what #Unwritable holds. */
let getOrThrow: result<'a, [< error | #Unwritable(Js.Exn.t)]> => 'a
/* Like `optional`, but the key stays absent from the record. */
let orAbsent: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* A float, or the null that JSON has for NaN and the infinities. */
let storedFloat: t<float, 'r, 'w>
let storedUnit: t<unit, 'r, 'w>
let storedOption: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
/* Reads all that storedOption does, and null as None. Writes None as null. */
let plainOption: t<'a, 'r, 'w> => t<option<'a>, 'r, 'w>
let storedNullable: t<'a, 'r, 'w> => t<Js.Nullable.t<'a>, 'r, 'w>
let storedList: t<'a, 'r, 'w> => t<list<'a>, 'r, 'w>
let storedRecord: (members<'r, 'w> => 'a) => t<'a, 'r, 'w>
/* Takes `storedCase`s, and an `otherwise` for each case that is stored with no tag. */
let storedVariant: (~tag: string=?, array<case<'a, 'r, 'w>>) => t<'a, 'r, 'w>
let storedCase: ('tag, members<'r, 'w> => 'a) => case<'a, 'r, 'w>
