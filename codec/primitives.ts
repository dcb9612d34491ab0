import { wrongType, wrongValue } from "./error.ts";
import { showValue } from "./explain.ts";
import { asIs, Node } from "./node.ts";
import type { Codec, Literal } from "./types.ts";

function scalar<T>(
  type: string,
  expected: string,
  fits: (json: unknown) => boolean,
  test: (variable: string) => string,
): Codec<T>;
function scalar(
  type: string,
  expected: string,
  fits: (json: unknown) => boolean,
  test: (variable: string) => string,
): Node {
  const reject = (got: unknown) => (typeof got === type ? wrongValue : wrongType)(expected, got);
  return new Node({
    read: (input) => (fits(input) ? input : reject(input)),
    write: asIs,
    fits,
    emit: (source, v, site) =>
      `if(!(${test(v)}))${source.fail(`${source.value(reject)}(${v})`, site)}`,
    traits: { scalar: true },
    passes: type === expected ? type : undefined,
  });
}

/** Any string. */
export const string: Codec<string> = /* @__PURE__ */ scalar(
  "string",
  "string",
  (input) => typeof input === "string",
  (v) => `typeof ${v}==="string"`,
);

/** True or false. */
export const boolean: Codec<boolean> = /* @__PURE__ */ scalar(
  "boolean",
  "boolean",
  (input) => typeof input === "boolean",
  (v) => `typeof ${v}==="boolean"`,
);

/** Any number, NaN and the infinities included. */
export const number: Codec<number> = /* @__PURE__ */ scalar(
  "number",
  "number",
  (input) => typeof input === "number",
  (v) => `typeof ${v}==="number"`,
);

/** Any number but NaN. */
export const notNaN: Codec<number> = /* @__PURE__ */ scalar(
  "number",
  "number other than NaN",
  (input) => typeof input === "number" && !Number.isNaN(input),
  (v) => `typeof ${v}==="number"&&${v}===${v}`,
);

/** Any number but NaN and the infinities. */
export const finite: Codec<number> = /* @__PURE__ */ scalar(
  "number",
  "finite number",
  (input) => Number.isFinite(input),
  (v) => `Number.isFinite(${v})`,
);

/** Any finite whole number, however large. */
export const int: Codec<number> = /* @__PURE__ */ scalar(
  "number",
  "integer",
  (input) => Number.isInteger(input),
  (v) => `typeof ${v}==="number"&&((${v}|0)===${v}||Number.isInteger(${v}))`,
);

/** A whole number that parsing cannot have rounded. */
export const safeInt: Codec<number> = /* @__PURE__ */ scalar(
  "number",
  "safe integer",
  (input) => Number.isSafeInteger(input),
  (v) => `Number.isSafeInteger(${v})`,
);

/** A whole number that fits in 32 signed bits. */
export const int32: Codec<number> = /* @__PURE__ */ scalar(
  "number",
  "32-bit integer",
  (input) => typeof input === "number" && (input | 0) === input,
  (v) => `typeof ${v}==="number"&&(${v}|0)===${v}`,
);

/** Anything, as the same reference. */
export const json: Codec<unknown> = /* @__PURE__ */ new Node({
  read: asIs,
  write: asIs,
  emit: () => "",
  traits: { trusted: true, everyKey: "other" },
});

function fromString<T>(
  read: (text: string) => unknown,
  write: (value: T) => unknown,
  fits: (value: unknown) => boolean,
): Codec<T>;
function fromString(
  read: (text: string) => unknown,
  write: (value: unknown) => unknown,
  fits: (value: unknown) => boolean,
): Node {
  return new Node({
    read: (input) => (typeof input === "string" ? read(input) : wrongType("string", input)),
    write,
    fits,
  });
}

const isDate = (value: unknown) => value instanceof Date;
const writeDate = (value: Date) => value.toJSON();

function readDate(text: string): unknown {
  const value = new Date(text);
  return Number.isNaN(value.getTime()) ? wrongValue("date", text) : value;
}

/** A string that `new Date` understands. */
export const date: Codec<Date> = /* @__PURE__ */ fromString(readDate, writeDate, isDate);

/** A date with its time and its zone, as ISO 8601 writes them. */
export const isoDate: Codec<Date> = /* @__PURE__ */ fromString(
  (text) =>
    /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)$/.test(text)
      ? readDate(text)
      : wrongValue("ISO 8601 date and time", text),
  writeDate,
  isDate,
);

/** Any string, as in bs-json: the value may be an Invalid Date. */
export const anyDate: Codec<Date> = /* @__PURE__ */ fromString(
  (text) => new Date(text),
  writeDate,
  isDate,
);

/** A string of one UTF-16 unit, as its code, which is what a ReScript `char` is. */
export const char: Codec<number> = /* @__PURE__ */ fromString(
  (text) => (text.length === 1 ? text.charCodeAt(0) : wrongValue("one character", text)),
  (code: number) => String.fromCharCode(code),
  (value) => typeof value === "number",
);

/** Exactly one of these values. */
export function literal<T extends readonly Literal[]>(...values: T): Codec<T[number]>;
export function literal(...values: readonly unknown[]): Node {
  const fits = (input: unknown) => values.includes(input);
  return new Node({
    read: (input) => (fits(input) ? input : wrongValue(anyOf(values), input)),
    write: asIs,
    fits,
  });
}

export function anyOf(values: readonly unknown[]): string {
  return values.map((value) => showValue(value)).join(" or ") || "nothing";
}

/** Reads nothing and gives `value` itself, even for an absent key. Writes nothing. */
export function constant<T extends Literal>(value: T): Codec<T>;
export function constant<T>(value: T): Codec<T>;
export function constant(value: unknown): Node {
  const give = () => value;
  return new Node({
    read: give,
    absent: give,
    write: () => undefined,
    fits: (other) => typeof value === "object" || Object.is(other, value),
    emit: (source, v) => `${v}=${source.value(value)};`,
  });
}

/** Only null, which stands for `value`. */
export function nullAs<T extends Literal>(value: T): Codec<T>;
export function nullAs<T>(value: T): Codec<T>;
export function nullAs(value: unknown): Node {
  return new Node({
    read: (input) => (input === null ? value : wrongType("null", input)),
    write: () => null,
    fits: (other) => Object.is(other, value),
  });
}
