import { type Traits } from "./text.ts";

export const basics = {
  absent: `(Obj.magic(None): JSON.t)`,
  isAbsent: `(json: JSON.t) => typeof(json) == #undefined`,
  parse: `(json: JSON.t, schema) => S.parseOrThrow(json, ~to=schema)`,
  write: `(value, schema): JSON.t => S.convertOrThrow(value, ~from=schema, ~to=S.any)`,
  writeSome: `(value, schema) => {
  let json = $write(value, schema)
  $isAbsent(json) ? JSON.Null : json
}`,
  convert: `(decode: JSON.t => 'a, encode: 'a => JSON.t) =>
  S.any->S.to(S.any, ~custom={decode: Sync(decode), encode: Sync(encode)})`,
  after: `(schema, prepare) =>
  $convert(json => $parse(prepare(json), schema), value => $write(value, schema))`,
  // Unlike `after`, it lets a union see the type of the value.
  through: `(schema, decode, ~encode=json => json) => $convert(decode, encode)->S.to(schema)`,
  has: `(%raw("Object.hasOwn"): (dict<JSON.t>, string) => bool)`,
  withPath: `(read, change) =>
  try read() catch {
  | S.Exn(error) =>
    Obj.magic(error)->Dict.set("path", change(error.path))
    S.Error.throw(error)
  }`,
  readAt: `(json: JSON.t, keys, schema) => {
  let found = keys->Array.reduce(json, (json, key) => {
    let fields = $parse(json, $anyObject)
    fields->$has(key) ? fields->Dict.getUnsafe(key) : $absent
  })
  $withPath(() => $parse(found, schema), path => S.Path.fromArray(keys)->Array.concat(path))
}`,
};

export const scalars = {
  anyFloat: `S.union([S.float, S.nan])`,
  wholeNumber: `(S.integer->S.castToAny: S.t<int>)`,
  safeInteger: `
  S.float->S.refine(it => Math.floor(it) == it && Math.abs(it) <= 9007199254740991.)`,
  wrappingInt: `
  S.float
  ->S.refine(it => Math.floor(it) == it, ~error="Expected an integer")
  ->S.to($wholeNumber, ~custom={decode: Sync(Float.toInt), encode: Sync(Int.toFloat)})`,
  present: `json => $isAbsent(json) ? $parse(json, S.json) : json`,
  anyJson: ({ lacksItems }: Traits): string =>
    `$convert(${lacksItems ? "json => $present(json)->$asGiven" : "$present"}, json => json)`,
  // Only for decoding, as Sury would also test the value that is to be encoded.
  anyValue: `S.any->S.refine((json: JSON.t) => typeof(json) != #undefined, ~error="Expected a value")`,
  anyObject: `(S.dict(S.any): S.t<dict<JSON.t>>)`,
  anyDate: `$convert(
  json => $parse(json, S.string)->Date.fromString,
  date => date->Date.toJSON->Option.mapOr(JSON.Null, text => JSON.String(text)),
)`,
  validDate: `$convert(
  json => json->$parse($anyDate)->S.parseOrThrow(~to=S.date),
  it => $write(it, $anyDate),
)`,
  oneChar: `
  S.string
  ->S.refine(text => String.length(text) == 1, ~error="Expected one character")
  ->S.to(
    S.any,
    ~custom={
      decode: Sync((text): char => text->String.charCodeAtUnsafe(0)->Obj.magic),
      encode: Sync(char => char->Obj.magic->String.fromCharCode),
    },
  )`,
  anyUnit: `
  $anyJson->S.to(S.any, ~custom={decode: Sync(_ => ()), encode: Sync(() => JSON.Number(0.))})`,
};
