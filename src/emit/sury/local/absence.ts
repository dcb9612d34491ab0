import { bothWays } from "./text.ts";

const option = (isNone: string, none: string, some = "$parse(json, schema)"): string => `schema =>
  ${bothWays(
    `json => ${isNone} ? None : Some(${some})`,
    `value => value->Option.mapOr(${none}, value => $writeSome(value, schema))`,
  )}`;

const lenient = (isNone: string, none: string): string => `schema =>
  ${bothWays(
    `json => ${isNone} ? None : $attempt(json, ~to=schema)->$toOption`,
    `value => value->Option.mapOr(${none}, value => $writeSome(value, schema))`,
  )}`;

export const absence = {
  required: `schema =>
  $convert(json => $parse($present(json), schema), value => $writeSome(value, schema))`,
  absentAsNull: `schema => schema->$after(json => $isAbsent(json) ? JSON.Null : json)`,
  optional: option("$isAbsent(json)", "$absent"),
  orNull: option("json === JSON.Null", "JSON.Null", "$parse($present(json), schema)"),
  nullish: option("$isAbsent(json) || json === JSON.Null", "JSON.Null"),
  nullOrAbsent: `schema => S.union([S.nullAsOption(schema), S.literal(None)])`,
  optionalOrNull: option("$isAbsent(json) || json === JSON.Null", "$absent"),
  orFalse: option(
    "json === JSON.Boolean(false)",
    "JSON.Boolean(false)",
    "$parse($present(json), schema)",
  ),
  nullable: `schema =>
  ${bothWays(
    "json => json === JSON.Null ? Null.null : $parse($present(json), schema)->Null.make",
    "value => value === Null.null ? JSON.Null : $write(Null.getUnsafe(value), schema)",
  )}`,
  orNone: `schema => {
  let none = S.any->S.to(S.literal(None), ~custom={decode: Sync(_ => None), encode: Sync(_ => ())})
  S.union([S.option(schema), none])
}`,
  lenientDecoder: `schema => {
  let read = json => $attempt(json, ~to=schema)->Result.mapOr(None, value => Some(value))
  S.any->S.to(S.any, ~custom={decode: Sync(read), encode: Never})
}`,
  lenient: lenient("$isAbsent(json)", "$absent"),
  lenientOrNull: lenient("$isAbsent(json) || json === JSON.Null", "JSON.Null"),
  withDefault: `(schema, default) =>
  $convert(
    json => $isAbsent(json) ? default() : $parse(json, schema),
    value => $write(value, schema),
  )`,
  withEagerDefault: `(schema, default) =>
  ${bothWays(
    `json => {
      let read = $isAbsent(json) ? None : Some($attempt(json, ~to=schema))
      let value = default()
      switch read {
      | None => value
      | Some(Ok(value)) => value
      | Some(Error(error)) => S.Error.throw(error)
      }
    }`,
    "value => $write(value, schema)",
  )}`,
  withFallback: `(schema, fallback) =>
  ${bothWays(
    `json =>
      switch $isAbsent(json) ? None : Some($attempt(json, ~to=schema)) {
      | Some(Ok(value)) => value
      | _ => fallback()
      }`,
    "value => $write(value, schema)",
  )}`,
  constant: `make => $convert(_ => make(), _ => $absent)`,
  nullAs: `value =>
  S.literal(Null.null)->S.to(
    S.any,
    ~custom={decode: Sync(_ => value), encode: Sync(_ => Null.null)},
  )`,
  always: `value => () => value`,
  copyOf: `(json: JSON.t): JSON.t =>
  switch json {
  | Array(items) => Array(items->Array.map($copyOf))
  | Object(fields) if Obj.magic(fields)["constructor"] === %raw("Object") =>
    Object(fields->Dict.mapValues($copyOf))
  | _ => json
  }`,
  copies: `(value: 'a) => (): 'a => value->Obj.magic->$copyOf->Obj.magic`,
};
