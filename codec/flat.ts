import { attempt } from "./callback.ts";
import { FAILED, failWith, isFatal, takeError, type DecodeError } from "./error.ts";
import { describe } from "./explain.ts";
import { isObject } from "./keys.ts";
import { Node, nodeOf } from "./node.ts";
import type { Decoder, Infer, Like } from "./types.ts";

/** An error in the shape that decco and spice give theirs. */
export interface FlatError {
  /** As in `.users[2].name`, and empty for the input itself. */
  readonly path: string;
  readonly message: string;
  /** The JSON at `path`, or null where the key is absent. */
  readonly value: unknown;
}

/** ReScript's `result` as it is compiled: up to version 10 the tags are numbers. */
export type CompiledResult<T, E> =
  { readonly TAG: "Ok" | 0; readonly _0: T } | { readonly TAG: "Error" | 1; readonly _0: E };

export interface FlatOptions {
  /** Give the tags of ReScript 10 and older. */
  readonly numericTags?: boolean;
}

/** Like `decode`, for code that expects ReScript's `result` with `path`, `message` and `value`. */
export function decodeFlat<T>(
  decoder: Decoder<T>,
  json: unknown,
  options?: FlatOptions,
): CompiledResult<T, FlatError>;
export function decodeFlat(
  decoder: Decoder<unknown>,
  json: unknown,
  options?: FlatOptions,
): unknown {
  const value = nodeOf(decoder).read(json);
  const numeric = options?.numericTags === true;
  if (value !== FAILED) return { TAG: numeric ? 0 : "Ok", _0: value };
  return { TAG: numeric ? 1 : "Error", _0: flatten(takeError(), json) };
}

function flatten(error: DecodeError, input: unknown): FlatError {
  const valueAt = (path: readonly (string | number)[]): unknown =>
    path.reduce<unknown>((json, step) => Object(json)[step], input);
  // A variant looks for its tag even in an empty array. What is wrong then is the array.
  const holder = error.path.at(-1) === 0 && valueAt(error.path.slice(0, -1));
  const isEmpty = Array.isArray(holder) && holder.length === 0;
  const found = isEmpty ? error.path.slice(0, -1) : error.path;
  const steps = error.kind === "missingField" ? [...found, error.key] : found;
  const path = steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");
  // Those libraries kept the data out of `message`, and people log it.
  const message = describe(error, true);
  if ("flat" in error && isFlat(error.flat)) {
    return { path: path + error.flat.path, message, value: error.flat.value };
  }
  if ("got" in error && !isEmpty) return { path, message, value: error.got };
  return { path, message, value: valueAt(steps) ?? null };
}

function isFlat(error: unknown): error is FlatError {
  return isObject(error) && typeof error.path === "string" && typeof error.message === "string";
}

function failFlat(flat: FlatError): typeof FAILED {
  const error = { kind: "custom", path: [], message: flat.message, flat } as const;
  return failWith(error);
}

/**
 * A function that gives ReScript's `result`, as a decoder. An error with `path`, `message` and
 * `value` comes back whole from `decodeFlat`. Any other becomes the message.
 */
export function fromResult<T>(decode: (json: unknown) => CompiledResult<T, unknown>): Decoder<T>;
export function fromResult(decode: (json: unknown) => CompiledResult<unknown, unknown>): unknown {
  const read = (json: unknown) => {
    const { TAG: tag, _0: content } = decode(json);
    if (tag === "Ok" || tag === 0) return content;
    if (isFlat(content)) return failFlat(content);
    const message = typeof content === "string" ? content : (JSON.stringify(content) ?? "failed");
    return failFlat({ path: "", message, value: json });
  };
  return new Node({ read: (json) => attempt(read, json) });
}

/** What `item` accepts. Whatever it rejects is a `custom` error with the message that `word` gives. */
export function withMessage<C extends Decoder<unknown>>(
  item: C,
  word: (json: unknown) => string,
): Like<C, Infer<C>>;
export function withMessage(codec: Decoder<unknown>, word: (json: unknown) => string): unknown {
  const item = nodeOf(codec);
  const reject = (json: unknown) => failFlat({ path: "", message: word(json), value: json });
  return new Node({
    read(json) {
      const value = item.read(json);
      return value !== FAILED || isFatal() ? value : attempt(reject, json);
    },
    absent: item.absent,
    write: (value) => item.write(value),
    fits: item.fits,
    traits: { ...item.traits, scalar: false },
  });
}
