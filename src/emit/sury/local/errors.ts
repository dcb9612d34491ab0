import { bothWays } from "./text.ts";

// `S.never` marks a failure as the user's: as `received` for a message, and as `to` for an exception.
export const errors = {
  isOwn: `schema => schema === S.never->S.castToUnknown`,
  errorOf: `(~path="", reason, json: JSON.t) => {
  let (expected, received) = (S.unknown, S.never->S.castToUnknown)
  let path = S.Path.fromArray(path == "" ? [] : [path])
  S.Error.make(InvalidInput({reason, path, expected, received, input: Obj.magic(json)}))
}`,
  failure: `(reason): exn => $errorOf(reason, $absent)->Obj.magic`,
  fail: `reason => {
  let (expected, received) = (S.unknown, S.never->S.castToUnknown)
  S.Error.make(InvalidInput({reason, path: [], expected, received}))->S.Error.throw
}`,
  causesOf: `error =>
  switch S.Error.classify(error) {
  | InvalidInput({unionErrors}) => unionErrors->Array.flatMap($causesOf)
  | details => [details]
  }`,
  orRethrow: `result =>
  switch result {
  | Ok(value) => value
  | Error(error) =>
    $causesOf(error)->Array.forEach(details =>
      switch details {
      | InvalidConversion({cause}) => throw(cause)
      | _ => ()
      }
    )
    S.Error.throw(error)
  }`,
  parseOrRethrow: `(json: JSON.t, ~to) => S.parseAsResult(json, ~to)->$orRethrow`,
  attempt: `(json: JSON.t, ~to) =>
  S.parseAsResult(json, ~to)->Result.mapError(error => {
    $causesOf(error)->Array.forEach(details =>
      switch details {
      | InvalidConversion({cause, to}) if !$isOwn(to) => throw(cause)
      | _ => ()
      }
    )
    error
  })`,
  guarded: `(guard: JSON.t => 'a): S.t<'a> => {
  let decoder = decode => S.any->S.to(S.any, ~custom={decode: Sync(decode), encode: Never})
  let schema = decoder(json => guard($asGiven(json)))
  decoder((json: JSON.t) =>
    switch S.parseAsResult(json, ~to=schema)->Result.mapError(S.Error.classify) {
    | Ok(value) => value
    | Error(InvalidConversion({cause} as it)) =>
      let payload = Obj.magic(cause)["_1"]
      let reason = typeof(payload) == #string ? payload : it.reason
      S.Error.make(
        InvalidConversion({...it, reason, to: S.never->S.castToUnknown}),
      )->S.Error.throw
    | Error(details) => S.Error.make(details)->S.Error.throw
    }
  )
}`,
  failingWith: `(schema, isKept, reject) =>
  ${bothWays(
    `json =>
      switch $attempt(json, ~to=schema) {
      | Ok(value) => value
      | Error(error) => $causesOf(error)->Array.some(isKept) ? S.Error.throw(error) : reject(json)
      }`,
    "value => $write(value, schema)",
  )}`,
  hasException: `(details: S.errorDetails) =>
  switch details {
  | InvalidConversion(_) => true
  | _ => false
  }`,
  hasOwnError: `(details: S.errorDetails) =>
  switch details {
  | InvalidInput({received}) => $isOwn(received)
  | _ => $hasException(details)
  }`,
  withError: `(schema, make: JSON.t => exn) => {
  let raising = $guarded(json => throw(make(json)))
  schema->$failingWith($hasException, json => $parse(json, raising))
}`,
  ownFailureFirst: `schema =>
  $convert(
    json =>
      try $parse(json, schema) catch {
      | S.Exn(error) =>
        $causesOf(error)->Array.find($hasOwnError)->Option.mapOr(error, S.Error.make)->S.Error.throw
      },
    value => $write(value, schema),
  )`,
  withMessage: `(schema, word) =>
  schema->$failingWith(_ => false, json => $errorOf(word(json), json)->S.Error.throw)`,
  withCaseMessage: `(schema, word) =>
  schema->$failingWith($hasOwnError, json =>
    $isAbsent(json) ? $parse(json, schema) : $fail(word(json))
  )`,
  withUnknownCase: `(schema, tagKey, word) =>
  schema->$failingWith(
    details =>
      switch S.Error.make(details).path {
      | [] => $hasOwnError(details)
      | [String(key)] if key == "0" || key == tagKey => $hasOwnError(details)
      | _ => true
      },
    json => $isAbsent(json) ? $parse(json, schema) : $fail(word(json)),
  )`,
  isSuryError: `error => typeof(error) == #object && Obj.magic(error)["name"] === "SuryError"`,
  flatError: `(error): {"path": string, "message": string, "value": JSON.t} =>
  if $isSuryError(error) {
    let error: S.error = Obj.magic(error)
    let details =
      $causesOf(error)->Array.find($hasOwnError)->Option.getOr(S.Error.classify(error))
    let {path, reason} = S.Error.make(details)
    let steps = path->Array.map(step =>
      switch step {
      | String(key) if /^[.[]/->RegExp.test(key) => key
      | String(key) => /^\\d+$/->RegExp.test(key) ? \`[\${key}]\` : "." ++ key
      | Number(index) => \`[\${Float.toString(index)}]\`
      }
    )
    let (message, value) = switch details {
    | InvalidInput({received, ?input}) if $isOwn(received) => (reason, input)
    | InvalidInput({?input}) if reason->String.startsWith("invalid JSON: ") => ("invalid JSON", input)
    | InvalidInput({?input}) => (reason->String.replaceRegExp(/, received [^]*/, ""), input)
    | _ => (reason, None)
    }
    {
      "path": steps->Array.join(""),
      "message": message,
      "value": value->Option.mapOr(JSON.Null, Obj.magic),
    }
  } else {
    Obj.magic(error)
  }`,
  // Sury prints what is inside a refused object or array.
  explain: `(error: S.error) =>
  switch S.Error.classify(error) {
  | InvalidInput({received}) if $isOwn(received) => error.message
  | _ =>
    error.message
    ->String.replaceRegExp(/, received (invalid )?[{][^]*/, ", received object")
    ->String.replaceRegExp(/, received (invalid )?\\[[^]*/, ", received array")
  }`,
  explainWithoutValues: `(error: S.error) => {
  let flat = $flatError(error)
  flat["path"] == "" ? flat["message"] : "$" ++ flat["path"] ++ ": " ++ flat["message"]
}`,
  fromResult: `(decode: JSON.t => result<'a, 'e>): S.t<'a> => {
  let read = json =>
    switch decode(json) {
    | Ok(value) => value
    | Error(error)
      if typeof(error) == #object &&
      typeof(Obj.magic(error)["message"]) == #string &&
      Obj.magic(error)["path"] !== None =>
      let flat = $flatError(error)
      $errorOf(~path=flat["path"], flat["message"], flat["value"])->S.Error.throw
    | Error(error) =>
      let text = typeof(error) == #string ? Some(Obj.magic(error)) : JSON.stringifyAny(error)
      $errorOf(text->Option.getOr("failed"), json)->S.Error.throw
    }
  $anyJson->S.to(S.any, ~custom={decode: Sync(read), encode: Never})
}`,
  fromPair: `((encode, decode)) => {
  let decoder = $fromResult(decode)
  $convert(json => $parse(json, decoder), encode)
}`,
  bridgeFlat: `(result: result<'a, S.error>): result<'a, 'e> =>
  result->Result.mapError(error => $flatError(error)->Obj.magic)`,
};
