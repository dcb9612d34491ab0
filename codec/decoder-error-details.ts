// From a codec's failure to the DecoderError that tiny-decoders would have thrown.
import { DecoderError, type DecoderErrorVariant, type JsonType } from "./decoder-error.ts";
import { FAILED, failUnder, failWith, isFatal, takeError } from "./error.ts";
import type { DecodeError, Path } from "./error.ts";
import { describe } from "./explain.ts";
import { isObject } from "./keys.ts";
import { keysOf } from "./members.ts";
import { Node, nodeOf } from "./node.ts";
import type { Decoder } from "./types.ts";
import { NO_SUCH_FIELD } from "./unknown-keys.ts";

export interface Located {
  path: (string | number)[];
}

/** The part of tiny-decoders' own `DecoderError` class that it takes to make one. */
export interface DecoderErrorClass<E extends Located> {
  new (variant: DecoderErrorVariant): E;
  readonly MISSING_VALUE: unknown;
}

/** For `decodeOrThrow`: a DecoderError. */
export function decoderError(error: DecodeError): DecoderError {
  const { path, cause } = locate(error);
  const thrown = cause.kind === "custom" ? cause.caught?.thrown : undefined;
  const result = isDecoderError(thrown) ? thrown : new DecoderError(variantOf(cause));
  result.path.unshift(...path);
  return result;
}

/** For `decodeOrThrow`: an instance of tiny-decoders' own `DecoderError`. */
export function decoderErrorOf<E extends Located>(
  Class: DecoderErrorClass<E>,
): (error: DecodeError) => E {
  return (error) => {
    const made = decoderError(error);
    const { path, variant, nullable, optional } = made;
    if (made instanceof Class) return made;
    const hasNoValue = variant.tag === "custom" && variant.got === DecoderError.MISSING_VALUE;
    const own = new Class(hasNoValue ? { ...variant, got: Class.MISSING_VALUE } : variant);
    return Object.assign(own, { path, nullable, optional });
  };
}

/** Of either class. */
function isDecoderError(thrown: unknown): thrown is DecoderError {
  return thrown instanceof TypeError && "variant" in thrown && "path" in thrown;
}

type Note = "optional" | "nullable" | "tagged" | readonly JsonType[];

/**
 * `item`, whose failures keep all that a DecoderError tells. It is an object, unless `note` says that
 * it is what `optional` or `nullable` held, a variant, or a `oneOf` with one member for each of some types.
 */
export function detailed<C extends Decoder<unknown>>(item: C, note?: Note): C;
export function detailed(codec: Decoder<unknown>, note?: Note): unknown {
  const item = nodeOf(codec);
  const { absent } = item;
  const explained = (value: unknown, json: unknown) => {
    if (value !== FAILED || isFatal()) return value;
    const error = takeError();
    if ("thrown" in error) return failWith(error);
    const thrown = withDetails(error, json, item, note);
    return failWith({
      kind: "custom",
      path: [],
      message: thrown.message,
      caught: { thrown, depth: 0 },
    });
  };
  return new Node({
    read: (json) => explained(item.read(json), json),
    absent: absent && (() => explained(absent(), undefined)),
    write: (value) => item.write(value),
    fits: item.fits,
    traits: { ...item.traits, scalar: false },
  });
}

function withDetails(error: DecodeError, json: unknown, item: Node, note?: Note): DecoderError {
  if (note === undefined) return ofObject(error, json, item);
  if (typeof note !== "string") {
    const type = json === null ? "null" : Array.isArray(json) ? "array" : typeof json;
    const chosen = error.kind === "noMatch" && error.errors[note.findIndex((it) => it === type)];
    return chosen
      ? decoderError(chosen)
      : new DecoderError({ tag: "unknown multi type", knownTypes: [...note], got: json });
  }
  const made = decoderError(error);
  if (note !== "tagged") return Object.assign(made, made.path.length === 0 && { [note]: true });
  const [key = ""] = made.path;
  if (error.kind === "missingField")
    return new DecoderError({ tag: "string", got: undefined, key });
  // What a case itself refuses has its details already.
  if (error.kind === "custom" || made.variant.tag !== "unknown stringUnion variant") return made;
  const { knownVariants: knownTags, got } = made.variant;
  return new DecoderError({ tag: "unknown fieldsUnion tag", knownTags, got, key });
}

function ofObject(
  error: DecodeError,
  json: unknown,
  { traits: { slots = [] } }: Node,
): DecoderError {
  if (error.kind === "unexpectedValue" && error.expected === NO_SUCH_FIELD) {
    const knownFields = keysOf(slots);
    const got = Object.keys(Object(json)).filter((key) => !knownFields.includes(key));
    return new DecoderError({ tag: "exact fields", knownFields, got });
  }
  if (error.kind !== "missingField" || error.path.length > 0) return decoderError(error);
  // The library hands the member undefined, which it rejects before any of the user's code runs.
  if (slots.find(({ key }) => key === error.key)?.node.read(undefined) !== FAILED)
    return decoderError(error);
  failUnder(error.key);
  return decoderError(takeError());
}

/** The failure that tiny-decoders would have met, and the path that it would have given it. */
function locate(cause: DecodeError): { path: Path; cause: DecodeError } {
  const { path } = cause;
  switch (cause.kind) {
    case "missingField":
      return { path: [...path, cause.key], cause };
    case "unexpectedValue":
      return { path: cause.expected === NO_SUCH_FIELD ? path.slice(0, -1) : path, cause };
    case "custom":
      return { path: path.slice(0, path.length - (cause.caught?.depth ?? 0)), cause };
    case "noMatch": {
      // The library chose an alternative by the type of the input. The others fail at once.
      const chosen = cause.errors
        .map(locate)
        .find((it) => it.path.length > 0 || it.cause.kind === "custom");
      return chosen ? { path: [...path, ...chosen.path], cause: chosen.cause } : { path, cause };
    }
    default:
      return { path, cause };
  }
}

const TYPES = ["array", "boolean", "number", "object", "string"] as const;

function variantOf(error: DecodeError): DecoderErrorVariant {
  if (error.kind === "unexpectedType" || error.kind === "unexpectedValue") {
    const { expected, got } = error;
    const size = /^array of (\d+)$/.exec(expected)?.[1];
    if (size && Array.isArray(got))
      return { tag: "tuple size", expected: Number(size), got: got.length };
    const knownVariants = expected
      .match(/"(?:[^"\x5c]|\x5c.)*"/g)
      ?.map((it) => String(JSON.parse(it)));
    if (knownVariants && typeof got === "string")
      return { tag: "unknown stringUnion variant", knownVariants, got };
    const tag = size ? "array" : knownVariants ? "string" : TYPES.find((it) => it === expected);
    return tag ? { tag, got } : { tag: "custom", message: `Expected ${expected}`, got };
  }
  const thrown = error.kind === "custom" ? error.caught?.thrown : undefined;
  const message =
    isObject(thrown) && !(thrown instanceof Error) ? String(thrown) : describe(error, true);
  return { tag: "custom", message, got: DecoderError.MISSING_VALUE };
}
