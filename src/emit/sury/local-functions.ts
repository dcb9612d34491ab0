// What Sury has no means for, as ReScript that goes into the file that needs it. `$name` is another of
// these. Sury hands an absent key to a schema as undefined, so each treats undefined as an absent key.

/** What is true of some code in the project, and so of any schema that a local function may be given. */
export interface Traits {
  /** A function of the user's may raise an exception, which Sury would turn into a failure. */
  readonly throws: boolean;
  /** A key may be left out, where Sury writes undefined. */
  readonly omits: boolean;
  /** An array may be read with items missing. */
  readonly lacksItems: boolean;
}

const bothWays = (decode: string, encode: string): string =>
  `$convert(\n    ${decode},\n    ${encode},\n  )`;

const option = (isNone: string, none: string, some = "$parse(json, schema)"): string => `schema =>
  ${bothWays(
    `json => ${isNone} ? None : Some(${some})`,
    `value => value->Option.mapOr(${none}, value => $writeSome(value, schema))`,
  )}`;

const lenient = (isNone: string, none: string): string => `schema =>
  ${bothWays(
    `json => ${isNone} ? None : $attempt(json, ~to=schema)->Result.mapOr(None, value => Some(value))`,
    `value => value->Option.mapOr(${none}, value => $writeSome(value, schema))`,
  )}`;

const scalars = {
  anyFloat: `S.union([S.float, S.nan])`,
  wholeNumber: `(S.integer->S.castToAny: S.t<int>)`,
  safeInteger: `S.float->S.refine(it => Math.floor(it) == it && Math.abs(it) <= 9007199254740991.)`,
  wrappingInt: `S.float
  ->S.refine(it => Math.floor(it) == it, ~error="Expected an integer")
  ->S.to($wholeNumber, ~custom={decode: Sync(Float.toInt), encode: Sync(Int.toFloat)})`,
  present: `json => $isAbsent(json) ? $parse(json, S.json) : json`,
  anyJson: ({ lacksItems }: Traits): string =>
    `$convert(${lacksItems ? "json => $present(json)->$asGiven" : "$present"}, json => json)`,
  anyObject: `(S.dict(S.any): S.t<dict<JSON.t>>)`,
  anyDate: `$convert(
  json => $parse(json, S.string)->Date.fromString,
  date => date->Date.toJSON->Option.mapOr(JSON.Null, text => JSON.String(text)),
)`,
  validDate: `$convert(json => json->$parse($anyDate)->S.parseOrThrow(~to=S.date), it => $write(it, $anyDate))`,
  oneChar: `S.string
  ->S.refine(text => String.length(text) == 1, ~error="Expected one character")
  ->S.to(
    S.any,
    ~custom={
      decode: Sync((text): char => text->String.charCodeAtUnsafe(0)->Obj.magic),
      encode: Sync(char => char->Obj.magic->String.fromCharCode),
    },
  )`,
  anyUnit: `$anyJson->S.to(S.any, ~custom={decode: Sync(_ => ()), encode: Sync(() => JSON.Number(0.))})`,
};

const basics = {
  absent: `(Obj.magic(None): JSON.t)`,
  isAbsent: `(json: JSON.t) => json === $absent`,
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

const absence = {
  required: `schema => schema->$after($present)`,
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
  lenient: lenient("$isAbsent(json)", "$absent"),
  lenientOrNull: lenient("$isAbsent(json) || json === JSON.Null", "JSON.Null"),
  withDefault: `(schema, default) =>
  $convert(json => $isAbsent(json) ? default() : $parse(json, schema), value => $write(value, schema))`,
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
  S.literal(Null.null)->S.to(S.any, ~custom={decode: Sync(_ => value), encode: Sync(_ => Null.null)})`,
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

const structures = {
  copied: `(schema: S.t<array<'a>>): S.t<array<'a>> =>
  schema->S.to(S.array(S.any), ~custom={decode: Sync(Array.copy), encode: Sync(Array.copy)})`,
  dictOf: `schema => {
  let each = (fields, convert) =>
    fields->Dict.toArray->Array.map(((key, value)) => (key, convert(key, value)))->Dict.fromArray
  $anyObject->S.to(
    S.dict(S.any),
    ~custom={
      decode: Sync(fields => fields->each((key, _) => $readAt(Object(fields), [key], schema))),
      encode: Sync(values => values->each((_, value) => $write(value, schema))),
    },
  )
}`,
  objectOrEmpty: `(json: JSON.t): JSON.t =>
  switch json {
  | Object(_) => json
  | _ => $isAbsent(json) ? json : Object(Dict.make())
  }`,
  anyInput: `schema => schema->$through($objectOrEmpty)`,
  joined: `(entries: array<(string, JSON.t)>): JSON.t => {
  let fields = Dict.make()
  entries->Array.forEach(((key, json)) =>
    switch (fields->Dict.get(key), json) {
    | (Some(JSON.Object(old)), Object(more)) =>
      fields->Dict.set(key, $joined(Dict.toArray(old)->Array.concat(Dict.toArray(more))))
    | _ if $isAbsent(json) => ()
    | _ => fields->Dict.set(key, json)
    }
  )
  Object(fields)
}`,
  entriesOf: `(json: JSON.t) =>
  switch json {
  | Object(fields) => Dict.toArray(fields)
  | _ => []
  }`,
  withKeys: `(json, keys, check): JSON.t => {
  let fields = check(json)->$parse($anyObject)->Dict.toArray
  Object(fields->Array.concat(keys->Array.map(key => (key, json)))->Dict.fromArray)
}`,
  inlining: `(schema, keys, ~check=json => json) =>
  schema->$through(
    json => $withKeys(json, keys, check),
    ~encode=json =>
      $entriesOf(json)
      ->Array.flatMap(((key, json)) => keys->Array.includes(key) ? $entriesOf(json) : [(key, json)])
      ->$joined,
  )`,
  readingWhole: `(schema, keys, ~check=json => json) => {
  let isReal = step => !(S.Path.fromArray(keys)->Array.includes(step))
  let read = json => $withPath(() => $withKeys(json, keys, check)->$parse(schema), Array.filter(_, isReal))
  S.any->S.to(S.any, ~custom={decode: Sync(read), encode: Never})
}`,
  atKeys: `(keys, schema) =>
  $convert(
    json => $readAt(json, keys, schema),
    value =>
      keys->Array.reduceRight($write(value, schema), (json, key) => Object(Dict.fromArray([(key, json)]))),
  )`,
  keyOrder: `(schema, keys) =>
  schema->$through(
    json => json,
    ~encode=json => {
      let first = keys->Array.flatMap(key => $entriesOf(json)->Array.filter(((it, _)) => it == key))
      Object(first->Array.concat($entriesOf(json))->Dict.fromArray)
    },
  )`,
  withoutAbsent: `(schema: S.t<'a>, keys): S.t<'a> =>
  ${bothWays(
    `json => {
      let value = $parse(json, schema)
      keys->Array.forEach(((name, key)) =>
        if !($parse(json, $anyObject)->$has(key)) {
          Obj.magic(value)->Dict.delete(name)
        }
      )
      value
    }`,
    "value => $write(value, schema)",
  )}`,
  overlay: `(original: JSON.t, known: JSON.t, other): JSON.t => {
  let fields = $parse(known, $anyObject)
  let pick = (key, json) => fields->$has(key) ? fields->Dict.getUnsafe(key) : other(key, json)
  Object($entriesOf(original)->Array.map(((key, json)) => (key, pick(key, json)))->Dict.fromArray)
}`,
  keepUnknown: `(schema: S.t<'a>): S.t<'a> =>
  ${bothWays(
    "json => $overlay(json, $parse(json, schema)->Obj.magic, (_, json) => json)->Obj.magic",
    "value => $overlay(Obj.magic(value), $write(value, schema), (_, json) => json)",
  )}`,
  firstItems: `(schema, count) =>
  schema->$through(json =>
    switch json {
    | Array(items) => Array(Array.fromInitializer(~length=count, at => items->Array.getUnsafe(at)))
    | _ => json
    }
  )`,
  alone: `tuple =>
  tuple->$through(json => Array([json]), ~encode=items => Obj.magic(items)->Array.getUnsafe(0))`,
  // An absent key is undefined, so a missing item, which a codec may take differently, is something else.
  missingItem: `(Symbol.getFor("missing item")->Obj.magic: JSON.t)`,
  asGiven: `json => json === $missingItem ? $absent : json`,
  maybeMissing: `schema => schema->$after(json => $isAbsent(json) ? $missingItem : json)`,
  orMissing: `(schema, message) => schema->$after(json => $isAbsent(json) ? $fail(message) : json)`,
};

const choices = {
  pair: `(decoder, encoder) => $convert(json => $parse(json, decoder), value => $write(value, encoder))`,
  asOne: `schema => $pair(schema, schema)`,
  some: `schema => schema->$asOne->S.to(S.any, ~custom={decode: Sync(value => Some(value)), encode: Never})`,
  checked: `(schema, test, word) =>
  ${bothWays(
    `json => {
      let value = $parse(json, schema)
      test(value) ? value : $fail(word(value))
    }`,
    "value => $write(value, schema)",
  )}`,
  chain: `(first: S.t<JSON.t>, second) =>
  ${bothWays(
    "json => json->$parse(first)->$parse(second)",
    "value => value->$write(second)->$write(first)",
  )}`,
  andThen: `(schema, choose) => {
  let read = json => $parse(json, choose($parse($present(json), schema)))
  S.any->S.to(S.any, ~custom={decode: Sync(read), encode: Never})
}`,
  firstOf: `schemas => {
  let union = Lazy.make(() => S.union(schemas))
  let rec from = (json, errors) =>
    switch schemas[Array.length(errors)]->Option.map(to => $attempt(json, ~to)) {
    | Some(Ok(value)) => value
    | Some(Error(error)) => from(json, errors->Array.concat([error]))
    | None =>
      let reason = errors->Array.map(it => it.S.message)->Array.join("\\n")
      let (expected, received) = (S.unknown, S.unknown)
      S.Error.make(InvalidInput({reason, path: [], expected, received, unionErrors: errors}))->S.Error.throw
    }
  $convert(json => from($present(json), []), value => $write(value, Lazy.get(union)))
}`,
  deferred: `(WeakMap.make(): WeakMap.t<unit => unit, S.t<unknown>>)`,
  defer: `(define: unit => S.t<'a>): S.t<'a> => {
  if !($deferred->WeakMap.has(Obj.magic(define))) {
    let schema = Lazy.make(define)
    let later = $convert(json => $parse(json, Lazy.get(schema)), it => $write(it, Lazy.get(schema)))
    $deferred->WeakMap.set(Obj.magic(define), S.castToUnknown(later))->ignore
  }
  $deferred->WeakMap.get(Obj.magic(define))->Obj.magic
}`,
  recursive: `define => {
  let rec unfold = () => define($defer(unfold))
  unfold()
}`,
  unknownTag: `(json: JSON.t, ~inArray=?, ~bare=?, ~atKey=?) => {
  let unless = (known, tag) => known->Array.some(it => JSON.String(it) === tag) ? None : Some(tag)
  switch (json, inArray, bare, atKey) {
  | (Array(items), Some(known), _, _) => known->unless(items[0]->Option.getOr(JSON.Null))
  | (String(_), _, Some(known), _) => known->unless(json)
  | (Object(fields), _, _, Some((key, known))) => fields->Dict.get(key)->Option.flatMap(unless(known, _))
  | _ => None
  }
}`,
  writtenAs: `(value, tag) =>
  S.any->S.to(
    S.literal(value),
    ~custom={decode: Sync(json => $parse(json, S.never->S.castToAny)), encode: Sync(_ => Obj.magic(tag))},
  )`,
  onlyIf: `(schema, test) => schema->$through(json => test(json) ? json : $parse(json, S.never->S.castToAny))`,
  withUnknownTag: `(schema, word, ~inArray=?, ~bare=?, ~atKey=?) =>
  schema->$after(json =>
    switch $unknownTag(json, ~inArray?, ~bare?, ~atKey?) {
    | Some(String(tag)) => $fail(word(tag))
    | _ => json
    }
  )`,
  withMissingTag: `(schema, message) =>
  schema->$after(json =>
    switch json {
    | Array([]) => $fail(message)
    | _ => json
    }
  )`,
};

// `S.never` marks a failure as the user's: as `received` for a message, and as `to` for an exception.
const errors = {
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
      S.Error.make(InvalidConversion({...it, reason, to: S.never->S.castToUnknown}))->S.Error.throw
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
  withMessage: `(schema, word) =>
  schema->$failingWith(_ => false, json => $errorOf(word(json), json)->S.Error.throw)`,
  withCaseMessage: `(schema, word) =>
  schema->$failingWith($hasOwnError, json => $isAbsent(json) ? $parse(json, schema) : $fail(word(json)))`,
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
    let details = $causesOf(error)->Array.find($hasOwnError)->Option.getOr(S.Error.classify(error))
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
    | InvalidInput({?input}) => (reason->String.replaceRegExp(/, received [^]*/, ""), input)
    | _ => (reason, None)
    }
    {"path": steps->Array.join(""), "message": message, "value": value->Option.mapOr(JSON.Null, Obj.magic)}
  } else {
    Obj.magic(error)
  }`,
  fromResult: `(decode: JSON.t => result<'a, 'e>): S.t<'a> => {
  let read = json =>
    switch decode(json) {
    | Ok(value) => value
    | Error(error) if typeof(error) == #object && typeof(Obj.magic(error)["message"]) == #string && Obj.magic(error)["path"] !== None =>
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

const running = {
  parseJson: `text =>
  switch JSON.parseOrThrow(text) {
  | json => Ok(json)
  | exception JsExn(error) =>
    let reason = "invalid JSON: " ++ error->JsExn.message->Option.getOr("")
    Error(S.Error.make(InvalidInput({reason, path: [], expected: S.unknown, received: S.unknown})))
  }`,
  parseText: `(text, ~to) => $parseJson(text)->Result.flatMap(json => $attempt(json, ~to))`,
  parseOrNone: `text => $parseJson(text)->Result.mapOr(None, json => Some(json))`,
  parseOrFail: `text =>
  try JSON.parseOrThrow(text) catch {
  | JsExn(error) => throw(ParseFailure("invalid JSON: " ++ error->JsExn.message->Option.getOr("")))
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
    fields->Dict.forEachWithKey((it, key) => $isAbsent(it) ? fields->Dict.delete(key) : $leaveOutAbsent(it))
  | Array(items) =>
    items->Array.forEachWithIndex((it, at) => $isAbsent(it) ? items[at] = JSON.Null : $leaveOutAbsent(it))
  | _ => ()
  }`,
  toJson: ({ throws, omits }: Traits): string => {
    const json = throws
      ? "S.convertAsResult(value, ~from=schema, ~to=S.any)->$orRethrow"
      : "S.convertOrThrow(value, ~from=schema, ~to=S.any)";
    const body = omits ? `{\n  let json = ${json}\n  $leaveOutAbsent(json)\n  json\n}` : json;
    return `(schema: S.t<'a>, value: 'a): JSON.t => ${body}`;
  },
  toJsonString: `(schema, value) => $toJson(schema, value)->JSON.stringifyAny->Option.getOr("null")`,
  okOr: `(option, error) => option->Option.mapOr(Error(error), value => Ok(value))`,
};

// The text that `Js.Json.serializeExn` stored, in which undefined is a marker.
const stored = {
  noneMarker: `() => JSON.Object(dict{"RE_PRIVATE_NONE": JSON.Boolean(true)})`,
  hasKey: `(json, key) => $entriesOf(json)->Array.some(((it, _)) => it == key)`,
  serialize: `value =>
  switch JSON.stringifyAny(value, ~replacer=Replacer((_, it) => $isAbsent(it) ? $noneMarker() : it)) {
  | Some(text) => text
  | None => JsError.TypeError.throwWithMessage("output is undefined")
  }`,
  withMarkers: `value => value->$serialize->JSON.parseOrThrow`,
  withoutMarkers: `(json: JSON.t): JSON.t =>
  switch json {
  | Object(_) if json->$hasKey("RE_PRIVATE_NONE") => $absent
  | Object(_) => Object($entriesOf(json)->Array.map(((key, it)) => (key, $withoutMarkers(it)))->Dict.fromArray)
  | Array(items) => Array(items->Array.map($withoutMarkers))
  | _ => json
  }`,
  storedAny: `() => $convert(json => $withoutMarkers(json)->Obj.magic, value => $withMarkers(value))`,
  storedFloat: `(S.union([S.float, S.nan, S.literal(Null.null)->S.castToAny]): S.t<float>)`,
  storedOption: `(schema: S.t<'a>): S.t<'b> => {
  let isBox = json => json->$hasKey("BS_PRIVATE_NESTED_SOME_NONE")
  $convert(
    json =>
      if $isAbsent(json) || json->$hasKey("RE_PRIVATE_NONE") {
        Obj.magic(None)
      } else if isBox(json) {
        let inner = Obj.magic(json)->Option.getOrThrow
        $parse($isAbsent(inner) ? $noneMarker() : inner, schema)->ignore
        Obj.magic(json)
      } else {
        Obj.magic($parse(json, schema))
      },
    value => {
      let json = Obj.magic(value)
      $isAbsent(json) ? $noneMarker() : isBox(json) ? json : $write(Obj.magic(value), schema)
    },
  )
}`,
  storedOptionOf: `(schema: S.t<'a>): S.t<option<'a>> => $storedOption(schema)`,
  storedNullable: `(schema: S.t<'a>): S.t<Nullable.t<'a>> => $storedOption($nullable(schema))`,
  storedList: `(schema: S.t<'a>): S.t<list<'a>> => {
  let rec read = (cell: JSON.t, items) =>
    cell === Number(0.)
      ? List.reverse(items)
      : read($readAt(cell, ["tl"], $anyJson), list{$readAt($parse(cell, $anyObject)->Object, ["hd"], schema), ...items})
  $convert(
    json => read(json, list{}),
    items => items->List.toArray->Array.map(it => $write(it, schema))->List.fromArray->Obj.magic,
  )
}`,
  storedRecord: `(schema: S.t<'a>): S.t<'a> =>
  $convert(
    json => {
      let value = $parse(json->$hasKey("RE_PRIVATE_NONE") ? $absent : json, schema)
      switch json {
      | Object(fields) =>
        // Before ReScript 11, the only constructor of a type was stored with no tag.
        let tag = $entriesOf(Obj.magic(value))->Array.filter(((key, _)) => key == "TAG")
        let stored = JSON.Object(tag->Array.concat(Dict.toArray(fields))->Dict.fromArray)
        $overlay(stored, Obj.magic(value), (_, json) => $withoutMarkers(json))->Obj.magic
      | _ => value
      }
    },
    value =>
      switch $write(value, schema) {
      | Object(fields) =>
        let known = JSON.Object(fields->Dict.mapValues(json => $isAbsent(json) ? $noneMarker() : json))
        $overlay(Obj.magic(value), known, (key, json) => key == "TAG" ? $absent : $withMarkers(json))
      | json => json
      },
  )`,
};

const all = { ...basics, ...scalars, ...absence, ...structures, ...choices, ...errors };
const table = { ...all, ...running, ...stored };

export type LocalName = keyof typeof table;

export function isLocalName(name: string): name is LocalName {
  return Object.hasOwn(table, name);
}

/** The value of a local function. With nothing that throws, Sury's own operation needs no wrapper. */
export function localText(name: LocalName, traits: Traits): string {
  const entry = table[name];
  const text = typeof entry === "string" ? entry : entry(traits);
  const needed = traits.lacksItems ? text : text.replace("json => guard($asGiven(json))", "guard");
  return traits.throws ? needed : needed.replaceAll("$attempt", "S.parseAsResult");
}
