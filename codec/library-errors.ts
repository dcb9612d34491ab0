// The errors of the legacy libraries, made from ours, for handlers that read them.
import type { DecodeError, Path } from "./error.ts";
import { describe, explain, showPath, showValue } from "./explain.ts";
import { isObject } from "./keys.ts";
import { NO_SUCH_FIELD } from "./unknown-keys.ts";

/** For `decodeOrThrow`: what `verify` and `guard` of the `decoders` package throw. */
export function decodingError(error: DecodeError): Error {
  return Object.assign(new Error(`\n${explain(error)}`), { name: "Decoding error" });
}

/** Like `decodingError`, with a message that shows no value, as that of `formatShort` does. */
export function shortDecodingError(error: DecodeError): Error {
  const message = `\n${explain(error, { hideValues: true })}`;
  return Object.assign(new Error(message), { name: "Decoding error" });
}

type Variant =
  | { tag: "array" | "boolean" | "number" | "object" | "string"; got: unknown }
  | { tag: "tuple size"; expected: number; got: number }
  | { tag: "custom"; message: string; got: unknown };

export interface Located {
  path: (string | number)[];
}

/** The part of tiny-decoders' `DecoderError` class that it takes to make one. */
export interface DecoderErrorClass<E extends Located> {
  new (variant: Variant): E;
  readonly MISSING_VALUE: unknown;
}

/** For `decodeOrThrow`: a TypeError with the `path` and `format` of tiny-decoders' DecoderError. */
export function decoderError(error: DecodeError): TypeError & Located {
  return decoderErrorOf(PathError)(error);
}

/** For `decodeOrThrow`: an instance of tiny-decoders' own `DecoderError`. */
export function decoderErrorOf<E extends Located>(
  DecoderError: DecoderErrorClass<E>,
): (error: DecodeError) => E {
  return (error) => {
    const { path, cause } = locate(error);
    const thrown = cause.kind === "custom" ? cause.caught?.thrown : undefined;
    const result =
      thrown instanceof DecoderError
        ? thrown
        : new DecoderError(variantOf(cause, DecoderError.MISSING_VALUE));
    result.path.unshift(...path);
    return result;
  };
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

function variantOf(error: DecodeError, missing: unknown): Variant {
  if (error.kind === "unexpectedType" || error.kind === "unexpectedValue") {
    const { expected, got } = error;
    const size = /^array of (\d+)$/.exec(expected)?.[1];
    if (size && Array.isArray(got))
      return { tag: "tuple size", expected: Number(size), got: got.length };
    const tag = size ? "array" : TYPES.find((it) => it === expected);
    return tag ? { tag, got } : { tag: "custom", message: `Expected ${expected}`, got };
  }
  const thrown = error.kind === "custom" ? error.caught?.thrown : undefined;
  const message =
    isObject(thrown) && !(thrown instanceof Error) ? String(thrown) : describe(error, true);
  return { tag: "custom", message, got: missing };
}

const MISSING_VALUE = /* @__PURE__ */ Symbol("DecoderError.MISSING_VALUE");

function describeVariant(variant: Variant, hideValues: boolean): string {
  if (variant.tag === "tuple size")
    return `Expected ${variant.expected} items\nGot: ${variant.got}`;
  const problem = variant.tag === "custom" ? variant.message : `Expected ${variant.tag}`;
  const { got } = variant;
  return got === MISSING_VALUE ? problem : `${problem}\nGot: ${showValue(got, hideValues)}`;
}

class PathError extends TypeError {
  declare path: (string | number)[];
  declare readonly variant: Variant;

  static get MISSING_VALUE(): symbol {
    return MISSING_VALUE;
  }

  constructor(variant: Variant) {
    super(describeVariant(variant, true));
    Object.assign(this, { path: [], variant, nullable: false, optional: false });
  }

  format(options?: { sensitive?: boolean }): string {
    const problem = describeVariant(this.variant, options?.sensitive === true);
    return `At ${showPath(this.path)}:\n${problem}`;
  }
}
