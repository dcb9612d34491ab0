// Exceptions as bs-json threw them, for handlers written by hand that can tell them from an Error.
import type { DecodeError } from "./error.ts";
import { DecodeFailure, ParseFailure } from "./exceptions.ts";
import { isKeyed } from "./keys.ts";
import { Node, nodeOf } from "./node.ts";
import { state } from "./state.ts";
import type { Decoder } from "./types.ts";

type Cause = DecodeError | DecodeFailure | ParseFailure;

function failureOf(cause: Cause): DecodeFailure | ParseFailure {
  if (!("kind" in cause)) return cause;
  return cause.kind === "syntax" ? new ParseFailure(cause) : new DecodeFailure(cause);
}

/** For `decodeOrThrow` and `parseOrThrow`: a failure as the plain object that bs-json throws. */
export function bsJsonError(cause: Cause): { RE_EXN_ID: string; _1: string; Error: Error } {
  const { RE_EXN_ID, _1 } = failureOf(cause);
  return { RE_EXN_ID, _1, Error: new Error() };
}

const ownIdentities: Record<string, unknown> = {};

/** The same as an array, which is what bs-json threw before BuckleScript 8. */
export function bsJsonErrorArray(cause: Cause): [unknown, string] {
  const failure = failureOf(cause);
  // Without a bridge, a failure makes a new identity each time that it is asked.
  const isBridged = typeof state.ids[failure.name] !== "string";
  const id = isBridged ? failure[0] : (ownIdentities[failure.name] ??= failure[0]);
  state.known.set(id, failure.name);
  return [id, failure.message];
}

/**
 * Reads as `item` does. A JavaScript error that is thrown in it comes out wrapped, as from bs-json's
 * `field` or `array`. Before ReScript 10 only the compiler's library knows how, so give its function.
 */
export function wrappingErrors<T>(
  item: Decoder<T>,
  wrap?: (thrown: unknown) => unknown,
): Decoder<T>;
export function wrappingErrors(item: Decoder<unknown>, wrap = asJsError): Node {
  const node = nodeOf(item);
  return new Node({
    read(json) {
      try {
        return node.read(json);
      } catch (thrown) {
        throw wrap(thrown);
      }
    },
  });
}

function asJsError(thrown: unknown): unknown {
  const isReScripts = isKeyed(thrown) && typeof thrown.RE_EXN_ID === "string";
  return isReScripts ? thrown : { RE_EXN_ID: "JsError", _1: thrown };
}
