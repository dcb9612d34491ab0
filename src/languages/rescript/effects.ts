/**
 * What a call of a function from outside the project may do. A `total` one always gives a value. A
 * `pure` one changes nothing, but may call the functions that it is given.
 */
export type StandardEffects = "total" | "pure" | "logs" | "unknown";

const list = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const total = list(`Js.Null.toOption Js.Null.fromOption Js.Nullable.toOption Js.Nullable.fromOption
  Belt.Option.getWithDefault Belt.Option.isSome Belt.Option.isNone Array.to_list Array.of_list
  Belt.List.toArray Belt.List.fromArray`);

const pure = list(`ignore fst snd string_of_int string_of_float string_of_bool float_of_int
  int_of_float Obj.magic`);

const logging = list(`Js.log Js.log2 Js.log3 Js.log4 Js.logMany print_endline print_string print_int
  print_float print_char print_newline prerr_endline prerr_string prerr_newline`);

const raising = "getExn getOrThrow";
const changingArrays = `${raising} set setExn setUnsafe unsafe_set push pushMany pop shift unshift
  unshiftMany splice spliceInPlace removeFromInPlace removeCountInPlace sort sortInPlace
  sortInPlaceWith reverseInPlace shuffle shuffleInPlace fill fillInPlace blit copyWithin`;
const json = "parseExn parseOrThrow parseExnWithReviver serializeExn deserializeUnsafe";

/** The modules that are pure but for these members, under any of `Js`, `Belt` and the newer library. */
const impureMembers: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    Json: json,
    JSON: json,
    Array: changingArrays,
    Array2: changingArrays,
    List: `${raising} headExn headOrThrow tailExn tailOrThrow hd tl nth`,
    Dict: "set delete unsafeDeleteKey assign",
    Date: `now make setTime setFullYear setMonth setDate setHours setMinutes setSeconds
      setMilliseconds`,
    Option: raising,
    Result: raising,
    Null: raising,
    Nullable: raising,
    String: "",
    String2: "",
    Int: "",
    Float: "",
  }).map(([module, members]) => [module, list(members)]),
);

/** `path` is a resolved name, as `StandardCalls.nameOf` gives it. */
export function effectsOfStandard(path: string): StandardEffects {
  if (total.has(path)) return "total";
  if (pure.has(path)) return "pure";
  const [module = "", ...rest] = path.replace(/^(Js|Belt)\./, "").split(".");
  if (logging.has(path) || module === "Console") return "logs";
  return impureMembers.get(module)?.has(rest.join(".")) === false ? "pure" : "unknown";
}
