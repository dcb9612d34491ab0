// What is known of the engine's own functions. Whatever is not listed here may do anything.
import type { Effects } from "../../model/model.ts";
import type { ValueType } from "../../model/values.ts";

export interface BuiltIn {
  /** `picky` throws for an argument of the wrong type, and for no other. */
  readonly effects: Effects | "picky";
  readonly gives: ValueType | undefined;
  /** The argument that it calls, if that is a function. */
  readonly callback?: number;
  /** It turns its arguments into text or numbers, which throws for some objects. */
  readonly converts: boolean;
}

type Row = readonly [
  names: string,
  effects: BuiltIn["effects"] | "converts",
  gives?: ValueType,
  callback?: number,
];

function table(...rows: readonly Row[]): ReadonlyMap<string, BuiltIn> {
  return new Map(
    rows.flatMap(([names, kind, gives, callback]) => {
      const converts = kind === "converts";
      const builtIn: BuiltIn = { effects: converts ? "pure" : kind, gives, callback, converts };
      return names.split(" ").map((name) => [name, builtIn] as const);
    }),
  );
}

/** Global functions and constructors. */
export const globalFunctions = table(
  ["String", "converts", "string"],
  ["Number parseInt parseFloat Number.parseInt Number.parseFloat Date.parse", "converts", "number"],
  ["Math.abs Math.ceil Math.floor Math.round Math.trunc Math.sign", "converts", "number"],
  ["Math.min Math.max Math.pow Math.sqrt Math.log Math.log10 Math.exp", "converts", "number"],
  ["isNaN isFinite", "converts", "boolean"],
  ["Boolean Array.isArray Object.is", "pure", "boolean"],
  ["Number.isNaN Number.isFinite Number.isInteger Number.isSafeInteger", "pure", "boolean"],
  ["Date", "converts", "date"],
  ["Object.keys Object.values Object.entries", "picky", "array"],
  ["Object.fromEntries", "picky"],
  ["Map Set", "picky", "collection"],
  ["JSON.parse", "throws", "data", 1],
  ["JSON.stringify", "throws", undefined, 1],
  ["decodeURI decodeURIComponent encodeURI encodeURIComponent atob btoa", "throws", "string"],
  ["RegExp", "throws", "regexp"],
  ["BigInt URL Error TypeError RangeError SyntaxError", "throws"],
);

const methods: Readonly<Record<Exclude<ValueType, "data">, ReadonlyMap<string, BuiltIn>>> = {
  string: table(
    ["startsWith endsWith includes", "converts", "boolean"],
    ["indexOf lastIndexOf charCodeAt", "pure", "number"],
    ["trim trimStart trimEnd toLowerCase toUpperCase charAt", "pure", "string"],
    ["toLocaleLowerCase toLocaleUpperCase", "pure", "string"],
    ["slice substring concat padStart padEnd", "converts", "string"],
    ["replace", "pure", "string", 1],
    ["replaceAll", "throws", "string", 1],
    ["split", "pure", "array"],
  ),
  number: table(["toFixed toString", "throws", "string"]),
  boolean: table(),
  array: table(
    ["includes", "pure", "boolean"],
    ["indexOf lastIndexOf", "pure", "number"],
    ["join", "converts", "string"],
    ["slice concat flat", "pure", "array"],
    ["map filter flatMap", "pure", "array", 0],
    ["every some", "pure", "boolean", 0],
    ["find", "pure", undefined, 0],
  ),
  regexp: table(["test", "converts", "boolean"], ["exec", "converts"]),
  date: table(["getTime valueOf", "pure", "number"], ["toISOString", "throws", "string"]),
  collection: table(["has", "pure", "boolean"], ["get", "pure"]),
};

export function methodOf(type: ValueType, name: string): BuiltIn | undefined {
  if (type !== "data") return methods[type].get(name);
  const [method, other] = [methods.string, methods.array, methods.number].flatMap(
    (it) => it.get(name) ?? [],
  );
  return other && other.gives !== method?.gives ? { ...other, gives: "data" } : method;
}
