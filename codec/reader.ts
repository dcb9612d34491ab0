import { keysIn, readAt } from "./at.ts";
import { guarded } from "./callback.ts";
import { FAILED, failUnder, failWith } from "./error.ts";
import { fail, ownError } from "./exceptions.ts";
import { isObject } from "./keys.ts";
import { ABSENT, asIs, Node, nodeOf } from "./node.ts";
import { lookUp } from "./object.ts";
import { orThrow } from "./run.ts";
import type { Decoder, Encoder } from "./types.ts";

/** The input of a `reader`. A method that fails throws a DecodeFailure, which ends the decode. */
export interface Reader {
  readonly json: unknown;
  field<T>(key: string, decoder: Decoder<T>): T;
  at<T>(path: string | readonly string[], decoder: Decoder<T>): T;
  /** Reads the input, or else `json`. */
  read<T>(decoder: Decoder<T>, json?: unknown): T;
  fail(reason: string | object): never;
}

class Input implements Reader {
  declare readonly json: unknown;

  constructor(json: unknown) {
    this.json = json;
  }

  field<T>(key: string, decoder: Decoder<T>): T;
  field(key: string, decoder: Decoder<unknown>): unknown {
    const { json } = this;
    const item = nodeOf(decoder);
    const found = isObject(json) ? lookUp(json, key, item) : ABSENT;
    if (found === ABSENT) return orThrow(readAt(json, [String(key)], item));
    // The usual case is read from this frame, so that recursion goes as deep as it did in bs-json.
    const value = typeof found === item.passes ? found : item.read(found);
    return value === FAILED ? orThrow(failUnder(key)) : value;
  }

  at<T>(path: string | readonly string[], decoder: Decoder<T>): T;
  at(path: string | readonly string[], decoder: Decoder<unknown>): unknown {
    return orThrow(readAt(this.json, keysIn(path), nodeOf(decoder)));
  }

  read<T>(decoder: Decoder<T>, json?: unknown): T;
  read(decoder: Decoder<unknown>, json?: unknown): unknown {
    return orThrow(nodeOf(decoder).read(arguments.length > 1 ? json : this.json));
  }

  fail(reason: string | object): never {
    return fail(reason);
  }
}

const inputOf = (json: unknown) => new Input(json);

export interface ReaderOptions {
  /** Whatever the statements throw is the failure, as in `fromGuard`, and `decodeOrThrow` throws it again. */
  readonly catches?: boolean;
}

/** A decoder written as ordinary statements, for logging and loops. */
export function reader<T>(body: (input: Reader) => T, options?: ReaderOptions): Decoder<T>;
export function reader(body: (input: Reader) => unknown, options?: ReaderOptions): Node {
  const read = guarded(body, inputOf);
  if (!options?.catches) return new Node({ read });
  return new Node({
    read(json) {
      try {
        return read(json);
      } catch (thrown) {
        return failWith(ownError(thrown));
      }
    },
  });
}

/** A function that throws a DecodeFailure, or bs-json's DecodeError, as a decoder. */
export function fromThrowing<T>(decode: (json: unknown) => T): Decoder<T>;
export function fromThrowing(decode: (json: unknown) => unknown): Node {
  return new Node({ read: guarded(decode, asIs) });
}

/** A function that builds JSON, as an encoder. */
export function writer<T>(write: (value: T) => unknown): Encoder<T>;
export function writer(write: (value: unknown) => unknown): Node {
  return new Node({ write: (value) => write(value) });
}
