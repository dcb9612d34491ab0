import type { Library } from "./meaning.ts";

const words = (text: string): string[] => text.split(/\s+/);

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
};
