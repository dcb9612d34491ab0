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
  leaveOutAbsent: `(json: JSON.t): JSON.t =>
  switch json {
  | Array(items) => Array(items->Array.map(it => $isAbsent(it) ? JSON.Null : $leaveOutAbsent(it)))
  | Object(fields) if typeof(Obj.magic(fields)["toJSON"]) != #function =>
    let entries = fields->Dict.toArray->Array.filter(((_, it)) => !$isAbsent(it))
    Object(entries->Array.map(((key, it)) => (key, $leaveOutAbsent(it)))->Dict.fromArray)
  | _ => json
  }`,
  toJson: ({ throws, omits }: Traits): string => {
    const json = throws
      ? "S.convertAsResult(value, ~from=schema, ~to=S.any)->$orRethrow"
      : "S.convertOrThrow(value, ~from=schema, ~to=S.any)";
    return `(schema: S.t<'a>, value: 'a): JSON.t =>\n  ${json}${omits ? "->$leaveOutAbsent" : ""}`;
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
