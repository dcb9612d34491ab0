import type { Library } from "../../languages/rescript/names.ts";
import { words } from "../../languages/rescript/names/standard-library.ts";

/** What an `open` of each module of the runtime brings into scope. */
export const libraries: Readonly<Record<string, Library>> = {
  Recodec: {
    module: words(`Exn Flat`),
    type: words(`case cases codec decoder encoder error form input listed matcher members no path
    step t yes`),
    variant: words("Key Index"),
    value: words(`absentAsNull addCase alias andThen anyDate anyObject anyObjectDecoder arg array
    asDecoder asEncoder at bool bothWays bridge bridgeFlat bridgeParse case caseOf char
    checkedVariant codec configure constant date decode decodeFlat decodeOrThrow
    decodeString defer dict encode encodeString enum explain explainWithoutValues fail
    falseable field fixed float fromGuard fromPair fromResult fromThrowing getOrThrow
    inline int int32 json jsonArray jsonNull jsonObject keepUnknown keyOrder lenient
    lenientOrNull list literal looseTuple map mapCase nullAs nullable nullish object
    objectDecoder oneOf option optionOrAbsent optional optionalField optionalOrNull
    optionalOrNullish orAbsent otherwise parse parseOrNone parseOrThrow pathOf pipe
    plainOption raw read readAt readField reader recursive refine refineBy rejectUnknown
    required rest safeInt serialize some storedCase storedFloat storedList
    storedNullable storedOption storedRecord storedUnchecked storedUnit storedVariant
    string transform tuple tuple2 tuple3 tuple4 unchecked undefinedAsAbsent unit variant
    withDefault withDefaultBy withDefaultOrNull withEagerDefault withError withFallback
    withFallbackBy withMessage wrap wrappingInt writer`),
  },
  RecodecResult: {
    type: [],
    value: words(`all all2 all3 attempt fromOption fromPromise getOrElse mapError orElse toOption
    traverse`),
  },
  "Recodec.Flat": {
    type: words("decodeError result decoder encoder codec"),
    value: ["error"],
    field: words("path message value"),
  },
  "Recodec.Exn": { variant: words("DecodeFailure ParseFailure") },
};
