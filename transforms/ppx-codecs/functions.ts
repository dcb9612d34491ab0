import type { Direction } from "../../src/model/model.ts";

export const directions: readonly Direction[] = ["encode", "decode"];

/** The types that the libraries have codecs for, with the number of codecs that each takes. */
export const arities = {
  string: 0,
  int: 0,
  float: 0,
  bool: 0,
  unit: 0,
  json: 0,
  magic: 0,
  int64: 0,
  int64Unsafe: 0,
  bigint: 0,
  array: 1,
  list: 1,
  dict: 1,
  option: 1,
  null: 1,
  falseable: 1,
  result: 2,
} as const;

export type Builtin = keyof typeof arities;

export function isBuiltin(name: string): name is Builtin {
  return Object.hasOwn(arities, name);
}

export interface LibraryFunction {
  readonly builtin: Builtin;
  readonly direction: Direction;
}

/** What a function of module `Decco` or `Spice`, or of their `Codecs`, is a coder of. */
export function libraryFunction(name: string): LibraryFunction | undefined {
  const [, type = "", verb, unsafe = ""] =
    /^(\w+?)(ToJson|FromJson|Encode|Decode)(Unsafe)?$/.exec(name) ?? [];
  const builtin = type + unsafe;
  if (!isBuiltin(builtin)) return undefined;
  return { builtin, direction: verb === "ToJson" || verb === "Encode" ? "encode" : "decode" };
}

/** The name that a PPX gives to one coder of a type's codec, and looks for where the type is used. */
export function functionName(type: string, direction: Direction): string {
  return `${type}_${direction}`;
}

/** Takes such a name apart. */
export function splitName(name: string): { type: string; direction: Direction } | undefined {
  const [, type, verb] = /^(.+)_(decode|encode)(?:\$\d+)?$/.exec(name) ?? [];
  if (type === undefined) return undefined;
  return { type, direction: verb === "decode" ? "decode" : "encode" };
}
