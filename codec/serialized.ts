import type { DecodeError } from "./error.ts";
import { explain } from "./explain.ts";
import { emptyKeyed, hasKey, isKeyed, isObject, setKey, type Keyed } from "./keys.ts";
import { ABSENT, asIs, Node } from "./node.ts";

import type { Codec } from "./types.ts";

/** What `JSON.parse` gives: a type that the compiler does not check. */
type Unchecked = ReturnType<typeof JSON.parse>;

export interface Unwritable {
  readonly kind: "unwritable";
  /** What `JSON.stringify` threw. */
  readonly cause: unknown;
}

type Result<T, E> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: E };

/** How `serializeExn` writes undefined. */
export function noneMarker(): Keyed {
  return { RE_PRIVATE_NONE: true };
}

/** `deserializeUnsafe` looks only for the key. */
export function isNoneMarker(json: unknown): boolean {
  return isObject(json) && hasKey(json, "RE_PRIVATE_NONE");
}

/** A copy with undefined for each marker. It does not recurse: a list nests once for each item. */
export function withoutMarkers(json: unknown): unknown {
  if (!isKeyed(json)) return json;
  const root: Keyed = {};
  const pending: [Keyed, Keyed][] = [[{ json }, root]];
  for (let next; (next = pending.pop());) {
    const [from, to] = next;
    for (const key of Object.keys(from)) {
      const part = isNoneMarker(from[key]) ? undefined : from[key];
      const copy = isKeyed(part) ? emptyKeyed(Array.isArray(part)) : undefined;
      setKey(to, key, copy ?? part);
      if (copy && isKeyed(part)) pending.push([part, copy]);
    }
  }
  return root.json;
}

function markedText(value: unknown): string | undefined {
  return JSON.stringify(value, (_, part: unknown) => (part === undefined ? noneMarker() : part));
}

export function withMarkers(value: unknown): unknown {
  const text = markedText(value);
  return text === undefined ? undefined : JSON.parse(text);
}

function trusting(
  read: (json: unknown) => unknown,
  write: (value: unknown) => unknown,
): Codec<Unchecked> {
  return new Node({ read, write, absent: () => ABSENT, traits: { optional: true, trusted: true } });
}

/** Anything, or an absent key, as whatever type is wanted. It marks a cast that is still to check. */
export const unchecked: Codec<Unchecked> = /* @__PURE__ */ trusting(asIs, asIs);

/** Like `unchecked`, in the text of ReScript's `serializeExn`. */
export const storedUnchecked: Codec<Unchecked> = /* @__PURE__ */ trusting(
  withoutMarkers,
  withMarkers,
);

/** The text that ReScript's `serializeExn` gives for any value, or what it would throw. */
export function serialize(value: unknown): Result<string, Unwritable> {
  try {
    const text = markedText(value);
    if (text === undefined) throw new TypeError("output is undefined");
    return { ok: true, value: text };
  } catch (cause) {
    return { ok: false, error: { kind: "unwritable", cause } };
  }
}

/**
 * For code whose handlers were written for `JSON.parse` and `JSON.stringify`. Data that is refused
 * for any reason throws a SyntaxError, and a value that cannot be written throws what it did.
 */
export function getOrThrow<T>(result: Result<T, DecodeError | Unwritable>): T {
  if (result.ok) return result.value;
  const { error } = result;
  if (error.kind === "unwritable") throw error.cause;
  throw new SyntaxError(error.kind === "syntax" ? error.message : explain(error));
}
