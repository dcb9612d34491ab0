import type { DecodeError } from "./error.ts";
import { describe, explain } from "./explain.ts";
import { isObject } from "./keys.ts";
import { state } from "./state.ts";

type Kind = "DecodeFailure" | "ParseFailure";

const BRAND = /* @__PURE__ */ Symbol.for("recodec.exception");

/** What marks the identity of an exception in BuckleScript 7 and older. */
const SLOT_TAG = 248;

/**
 * An Error that compiled ReScript takes for one of its own exceptions, so that handlers for other
 * exceptions rethrow it unwrapped.
 */
abstract class Failure extends Error {
  declare readonly name: Kind;
  declare readonly error: DecodeError;

  constructor(name: Kind, error: DecodeError, message = explain(error)) {
    super(message);
    Object.defineProperties(this, {
      [BRAND]: { value: name },
      name: { value: name, writable: true, configurable: true },
      // Not enumerable: it holds the input, which a logger would print whole.
      error: { value: error },
    });
  }

  get RE_EXN_ID(): string {
    const id = state.ids[this.name];
    return typeof id === "string" ? id : `Recodec.${this.name}`;
  }

  get _1(): string {
    return this.message;
  }

  get 0(): unknown {
    const id = state.ids[this.name];
    return typeof id === "string" ? Object.assign([id, 0], { tag: SLOT_TAG }) : id;
  }

  get 1(): string {
    return this.message;
  }
}

/** Thrown by `decodeOrThrow`, `fail` and a reader. A codec's callback turns it into an error Result. */
export class DecodeFailure extends Failure {
  constructor(error: DecodeError | string, message?: string) {
    super("DecodeFailure", typeof error === "string" ? customError(error) : error, message);
  }
}

/**
 * For `decodeOrThrow`: a DecodeFailure whose message shows nothing of the input. It leaves out the
 * path too, since the keys of a dictionary are data.
 */
export function redacted(error: DecodeError): DecodeFailure {
  const failure = new DecodeFailure(error, describe(error, true));
  hidingValues.add(failure);
  return failure;
}

const hidingValues = /* @__PURE__ */ new WeakSet<DecodeFailure>();

/** Thrown by `parseOrThrow`. No codec catches it. */
export class ParseFailure extends Failure {
  constructor(error: DecodeError | string) {
    super(
      "ParseFailure",
      typeof error === "string" ? { kind: "syntax", path: [], message: error } : error,
    );
  }
}

export function customError(message: string): DecodeError {
  return { kind: "custom", path: [], message };
}

function kindOf(thrown: unknown): unknown {
  if (typeof thrown !== "object" || thrown === null) return undefined;
  if (BRAND in thrown) return thrown[BRAND];
  const id: unknown = isObject(thrown) ? thrown.RE_EXN_ID : Reflect.get(thrown, 0);
  const name: unknown = Array.isArray(id) ? id[0] : id;
  // A dependency may still use bs-json, and nobody bridges that copy.
  const isLegacy = typeof name === "string" && /^Json_decode(-\w+)?\.DecodeError/.test(name);
  return isLegacy ? "DecodeFailure" : state.known.get(id);
}

/**
 * Whether this is a DecodeFailure of any copy of the runtime, or bs-json's DecodeError. The latter
 * has no `message` or `error`: where one can occur, use `messageOf`.
 */
export function isFailure(thrown: unknown): thrown is DecodeFailure {
  return kindOf(thrown) === "DecodeFailure";
}

/** Whether this is a ParseFailure of any copy of the runtime, or a bridged ParseError. */
export function isParseFailure(thrown: unknown): thrown is ParseFailure {
  return kindOf(thrown) === "ParseFailure";
}

/** The message of a failure, ours or bs-json's. */
export function messageOf(thrown: unknown): string {
  if (Array.isArray(thrown)) return String(thrown[1]);
  return String(isObject(thrown) ? (thrown._1 ?? thrown.message) : thrown);
}

/**
 * A copy of the error that a failure stands for. bs-json's exception, and a failure that hides its
 * values, are carried in it, so that `decodeOrThrow` throws them as they were.
 */
export function errorOf(failure: DecodeFailure): DecodeError {
  return BRAND in failure && !hidingValues.has(failure) ? { ...failure.error } : ownError(failure);
}

export function ownError(thrown: unknown): DecodeError {
  return { kind: "custom", path: [], message: messageOf(thrown), thrown };
}

/** What `decodeOrThrow` throws for an error: the user's own if it carries one, or a DecodeFailure. */
export function exceptionOf(error: DecodeError): unknown {
  return "thrown" in error ? error.thrown : new DecodeFailure(error);
}

/** Throws so that the callback that is running, if any, fails with this very error. */
export function raise(error: DecodeError): never {
  if ("thrown" in error && state.callbacks > 0) state.raised = error;
  throw exceptionOf(error);
}

/**
 * Ends the decode that is running with a `custom` error, from a message or from an error of your
 * own. Outside a decode, it is an ordinary throw.
 */
export function fail(reason: string | object): never {
  return raise(typeof reason === "string" ? customError(reason) : ownError(reason));
}

/**
 * For a program that is partly migrated. Takes the identities of bs-json's exceptions; from then on
 * its handlers catch our failures, and ours catch its exceptions.
 */
export function bridge(legacy: { DecodeError?: unknown; ParseError?: unknown }): void {
  adopt("DecodeFailure", legacy.DecodeError);
  adopt("ParseFailure", legacy.ParseError);
}

function adopt(kind: Kind, id: unknown): void {
  if (id === undefined) return;
  state.ids[kind] = id;
  state.known.set(id, kind);
}

/** The identities that compiled ReScript handlers compare with. `bridge` changes them in place. */
export const Exn: { readonly DecodeFailure: unknown; readonly ParseFailure: unknown } =
  /* @__PURE__ */ (() => state.ids)();
