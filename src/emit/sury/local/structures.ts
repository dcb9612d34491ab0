import { bothWays } from "./text.ts";

export const structures = {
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
      ->Array.flatMap(((key, json)) =>
        keys->Array.includes(key) ? $entriesOf(json) : [(key, json)]
      )
      ->$joined,
  )`,
  readingWhole: `(schema, keys, ~check=json => json) => {
  let isReal = step => !(S.Path.fromArray(keys)->Array.includes(step))
  let read = json =>
    $withPath(() => $withKeys(json, keys, check)->$parse(schema), Array.filter(_, isReal))
  S.any->S.to(S.any, ~custom={decode: Sync(read), encode: Never})
}`,
  atKeys: `(keys, schema) =>
  $convert(
    json => $readAt(json, keys, schema),
    value =>
      keys->Array.reduceRight($write(value, schema), (json, key) => Object(
        Dict.fromArray([(key, json)]),
      )),
  )`,
  keyOrder: `(schema, keys) =>
  schema->$through(
    json => json,
    ~encode=json => {
      let first =
        keys->Array.flatMap(key => $entriesOf(json)->Array.filter(((it, _)) => it == key))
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
    | Array(items) =>
      Array(Array.fromInitializer(~length=count, at => items->Array.getUnsafe(at)))
    | _ => json
    }
  )`,
  alone: `tuple =>
  $convert(
    json => $withPath(() => $parse(Array([json]), tuple), path => path->Array.slice(~start=1)),
    value => {
      let json = $write(value, tuple)->Obj.magic->Array.getUnsafe(0)
      $isAbsent(json) ? JSON.Null : json
    },
  )`,
  aloneInUnion: `tuple =>
  tuple->$through(json => Array([json]), ~encode=items => Obj.magic(items)->Array.getUnsafe(0))`,
  // An absent key is undefined, so a missing item, which a codec may take differently, is something else.
  missingItem: `(Symbol.getFor("missing item")->Obj.magic: JSON.t)`,
  asGiven: `json => json === $missingItem ? $absent : json`,
  maybeMissing: `schema => schema->$after(json => $isAbsent(json) ? $missingItem : json)`,
  orMissing: `(schema, message) =>
  schema->$after(json => $isAbsent(json) ? $fail(message) : json)`,
};

export const choices = {
  pair: `(decoder, encoder) =>
  $convert(json => $parse(json, decoder), value => $write(value, encoder))`,
  asOne: `schema => $pair(schema, schema)`,
  some: `schema =>
  schema->$asOne->S.to(S.any, ~custom={decode: Sync(value => Some(value)), encode: Never})`,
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
    switch schemas->Array.get(Array.length(errors))->Option.map(to => $attempt(json, ~to)) {
    | Some(Ok(value)) => value
    | Some(Error(error)) => from(json, errors->Array.concat([error]))
    | None =>
      let reason = errors->Array.map(it => it.S.message)->Array.join("\\n")
      let (expected, received) = (S.unknown, S.unknown)
      S.Error.make(
        InvalidInput({reason, path: [], expected, received, unionErrors: errors}),
      )->S.Error.throw
    }
  $convert(json => from($present(json), []), value => $write(value, Lazy.get(union)))
}`,
  deferred: `(WeakMap.make(): WeakMap.t<unit => unit, S.t<unknown>>)`,
  defer: `(define: unit => S.t<'a>): S.t<'a> => {
  if !($deferred->WeakMap.has(Obj.magic(define))) {
    let schema = Lazy.make(define)
    let later = $convert(
      json => $parse(json, Lazy.get(schema)),
      it => $write(it, Lazy.get(schema)),
    )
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
  | (Array(items), Some(known), _, _) => known->unless(items->Array.get(0)->Option.getOr(JSON.Null))
  | (String(_), _, Some(known), _) => known->unless(json)
  | (Object(fields), _, _, Some((key, known))) =>
    fields->Dict.get(key)->Option.flatMap(unless(known, _))
  | _ => None
  }
}`,
  writtenAs: `(value, tag) =>
  S.any->S.to(
    S.literal(value),
    ~custom={
      decode: Sync(json => $parse(json, S.never->S.castToAny)),
      encode: Sync(_ => Obj.magic(tag)),
    },
  )`,
  onlyIf: `(schema, test) =>
  schema->$through(json => test(json) ? json : $parse(json, S.never->S.castToAny))`,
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
