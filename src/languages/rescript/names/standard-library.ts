import type { Library } from "./meaning.ts";

export const words = (text: string): string[] => text.split(/\s+/);

/** The standard modules that projects open most, so that opening them hides nothing else. */
export const standardLibrary: Readonly<Record<string, Library>> = {
  Belt: {
    module: words(`Id Array SortArray MutableQueue MutableStack List Range Set Map MutableSet
      MutableMap HashSet HashMap Option Result Int Float`),
  },
  Js: {
    module: words(`Null Undefined Nullable Null_undefined Exn Array Array2 String String2 Re Promise
      Promise2 Date Dict Global Json Math Obj Typed_array TypedArray2 Types Float Int Bigint BigInt
      Option Result List Vector Console Set WeakSet Map WeakMap Blob File`),
    type: words("t null undefined nullable null_undefined promise"),
    value: words(`toOption undefinedToOption nullToOption isNullable testAny null undefined typeof
      log log2 log3 log4 logMany eqNull eqUndefined eqNullable unsafe_lt unsafe_le unsafe_gt
      unsafe_ge import`),
  },
  "Js.Json": {
    module: ["Kind"],
    type: words("t kind tagged_t"),
    variant: words(`String Number Object Array Boolean Null JSONFalse JSONTrue JSONNull JSONString
      JSONNumber JSONObject JSONArray`),
    value: words(`classify test decodeString decodeNumber decodeObject decodeArray decodeBoolean
      decodeNull null string number boolean object_ array stringArray numberArray booleanArray
      objectArray parseExn stringify stringifyWithSpace stringifyAny deserializeUnsafe serializeExn`),
  },
  JSON: {
    module: words("Classify Decode Encode"),
    type: words("t replacer"),
    variant: words("String Number Object Array Boolean Null Keys Replacer"),
    value: [
      ...words("parseOrThrow parseExn parseExnWithReviver ignore"),
      ...["stringify", "stringifyAny"].flatMap((name) =>
        [
          "",
          "WithIndent",
          "WithReplacer",
          "WithReplacerAndIndent",
          "WithFilter",
          "WithFilterAndIndent",
        ].map((it) => name + it),
      ),
    ],
  },
  "JSON.Decode": { value: words("bool null string float object array") },
};

/** The values that are in scope everywhere, in any of ReScript 9 to 12. */
export const pervasives: ReadonlySet<string> = new Set(
  words(`__FILE__ __LINE_OF__ __LINE__ __LOC_OF__ __LOC__ __MODULE__ __POS_OF__ __POS__ abs abs_float
    acos asin asr assertEqual at_exit atan atan2 bool_of_string bool_of_string_opt ceil char_of_int
    classify_float clearInterval clearTimeout compare copysign cos cosh decodeURI decodeURIComponent
    decr encodeURI encodeURIComponent epsilon_float exit exp expm1 failwith float float_of_int
    float_of_string float_of_string_opt floor flush flush_all frexp fst globalThis hypot ignore import
    incr infinity int_of_char int_of_float int_of_string int_of_string_opt invalid_arg land ldexp lnot
    log log10 log1p lor lsl lsr lxor max max_float max_int min min_float min_int mod mod_float modf nan
    neg_infinity not null output_string panic pred prerr_endline prerr_newline prerr_string print_char
    print_endline print_float print_int print_newline print_string raise raise_notrace ref setInterval
    setIntervalFloat setTimeout setTimeoutFloat sin sinh snd sqrt stderr stdin stdout string_of_bool
    string_of_float string_of_int succ tan tanh throw truncate typeof undefined
    = == === <> != !== < > <= >= + - * / +. -. *. /. ** ^ ++ && || := ! @ @@ |>`),
);
