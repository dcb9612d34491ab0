import { type Traits } from "./text.ts";

export const running = {
  parseJson: `text =>
  switch JSON.parseOrThrow(text) {
  | json => Ok(json)
  | exception JsExn(error) =>
    let reason = "invalid JSON: " ++ error->JsExn.message->Option.getOr("")
    Error(
      S.Error.make(InvalidInput({reason, path: [], expected: S.unknown, received: S.unknown})),
    )
  }`,
  parseText: `(text, ~to) => $parseJson(text)->Result.flatMap(json => $attempt(json, ~to))`,
  parseOrNone: `text => $parseJson(text)->Result.mapOr(None, json => Some(json))`,
  parseOrFail: `text =>
  try JSON.parseOrThrow(text) catch {
  | JsExn(error) =>
    throw(ParseFailure("invalid JSON: " ++ error->JsExn.message->Option.getOr("")))
  }`,
  getOrThrow: `result =>
  switch result {
  | Ok(value) => value
  | Error(error: S.error) =>
    JsError.SyntaxError.throwWithMessage(error.message->String.replace("invalid JSON: ", ""))
  }`,
  leaveOutAbsent: `(json: JSON.t) =>
  switch json {
  | Object(fields) =>
    fields->Dict.forEachWithKey((it, key) =>
      $isAbsent(it) ? fields->Dict.delete(key) : $leaveOutAbsent(it)
    )
  | Array(items) =>
    items->Array.forEachWithIndex((it, at) =>
      $isAbsent(it) ? items->Array.set(at, JSON.Null) : $leaveOutAbsent(it)
    )
  | _ => ()
  }`,
  toJson: ({ throws, omits }: Traits): string => {
    const json = throws
      ? "S.convertAsResult(value, ~from=schema, ~to=S.any)->$orRethrow"
      : "S.convertOrThrow(value, ~from=schema, ~to=S.any)";
    const body = omits
      ? ` {\n  let json = ${json}\n  $leaveOutAbsent(json)\n  json\n}`
      : `\n  ${json}`;
    return `(schema: S.t<'a>, value: 'a): JSON.t =>${body}`;
  },
  toJsonString: `(schema, value) =>
  $toJson(schema, value)->JSON.stringifyAny->Option.getOr("null")`,
  toOption: `result => result->Result.mapOr(None, value => Some(value))`,
  orElse: `(result, recover) =>
  switch result {
  | Ok(value) => Ok(value)
  | Error(error) => recover(error)
  }`,
  getOrElse: `(result, recover) =>
  switch result {
  | Ok(value) => value
  | Error(error) => recover(error)
  }`,
  traverse: `(items, f) => {
  let values = []
  let rec from = index =>
    if index >= Array.length(items) {
      Ok(values)
    } else {
      switch f(items->Array.getUnsafe(index)) {
      | Ok(value) =>
        values->Array.push(value)
        from(index + 1)
      | Error(error) => Error(error)
      }
    }
  from(0)
}`,
  okOr: `(option, error) => option->Option.mapOr(Error(error), value => Ok(value))`,
};
