// The text that `Js.Json.serializeExn` stored, in which undefined is a marker.
export const stored = {
  noneMarker: `() => JSON.Object(dict{"RE_PRIVATE_NONE": JSON.Boolean(true)})`,
  hasKey: `(json, key) => $entriesOf(json)->Array.some(((it, _)) => it == key)`,
  serialize: `value =>
  switch JSON.stringifyAny(
    value,
    ~replacer=Replacer((_, it) => $isAbsent(it) ? $noneMarker() : it),
  ) {
  | Some(text) => text
  | None => JsError.TypeError.throwWithMessage("output is undefined")
  }`,
  withMarkers: `value => value->$serialize->JSON.parseOrThrow`,
  withoutMarkers: `(json: JSON.t): JSON.t =>
  switch json {
  | Object(_) if json->$hasKey("RE_PRIVATE_NONE") => $absent
  | Object(_) =>
    Object($entriesOf(json)->Array.map(((key, it)) => (key, $withoutMarkers(it)))->Dict.fromArray)
  | Array(items) => Array(items->Array.map($withoutMarkers))
  | _ => json
  }`,
  storedAny: `() =>
  $convert(json => $withoutMarkers(json)->Obj.magic, value => $withMarkers(value))`,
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
      : read(
          $readAt(cell, ["tl"], $anyJson),
          list{$readAt($parse(cell, $anyObject)->Object, ["hd"], schema), ...items},
        )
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
        let known = JSON.Object(
          fields->Dict.mapValues(json => $isAbsent(json) ? $noneMarker() : json),
        )
        $overlay(Obj.magic(value), known, (key, json) =>
          key == "TAG" ? $absent : $withMarkers(json)
        )
      | json => json
      },
  )`,
};
