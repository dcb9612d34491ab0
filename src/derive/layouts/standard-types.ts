/** The built-in types whose layout is known. */
export type StandardType =
  | "string"
  | "int"
  | "float"
  | "bool"
  | "unit"
  | "json"
  | "array"
  | "list"
  | "dict"
  | "option"
  | "null"
  | "nullable"
  | "result"
  | "ref";

const spellings: readonly (readonly [StandardType, RegExp])[] = [
  ["string", /^(string|(Js\.)?String2?\.t)$/],
  ["int", /^(int|Int\.t)$/],
  ["float", /^(float|Float\.t)$/],
  ["bool", /^(bool|Bool\.t)$/],
  ["unit", /^unit$/],
  ["json", /^(Js\.Json|Js_json|JSON)\.t$/],
  ["array", /^(array|(Js\.|Belt\.)?Array2?\.t)$/],
  ["list", /^(list|(Belt\.)?List\.t)$/],
  ["dict", /^(dict|Js\.dict|(Js\.)?Dict\.t)$/],
  ["option", /^(option|Option\.t)$/],
  ["null", /^((Js\.)?null|(Js\.)?Null\.t)$/],
  ["nullable", /^((Js\.)?(nullable|null_undefined)|(Js\.)?(Nullable|Null_undefined)\.t)$/],
  ["result", /^(result|(Belt\.)?Result\.t)$/],
  ["ref", /^ref$/],
];

const impossible: readonly (readonly [string, RegExp])[] = [
  ["a `Date` that nothing revives", /^(Js\.)?Date\.t$/],
  ["a promise", /^((Js\.)?promise|(Js\.)?Promise2?\.t)$/],
  ["an exception", /^(exn|Js\.Exn\.t|(Js)?Error\.t|JsExn\.t)$/],
  ["a bigint", /^(bigint|(Js\.)?Big[Ii]nt\.t)$/],
  ["a function", /^(lazy_t|Lazy\.t|Belt\.(Mutable|Hash)?(Map|Set)\.t)$/],
  ["an instance of a class", /^(Js\.)?(Re|RegExp|(Weak)?(Map|Set))\.t$/],
];

export function standardTypeOf(path: string): StandardType | undefined {
  return spellings.find(([, spelling]) => spelling.test(withoutPrelude(path)))?.[0];
}

/** What a built-in type is, if JSON cannot hold it. */
export function impossibleTypeOf(path: string): string | undefined {
  return impossible.find(([, spelling]) => spelling.test(withoutPrelude(path)))?.[0];
}

/** A path without the module that is open in every file. */
export function withoutPrelude(path: string): string {
  return path.replace(/^((RescriptCore|Stdlib|Pervasives)\.|Core__|Stdlib_)/, "");
}
