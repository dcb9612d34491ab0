import { keysIn, readAt, readField } from "./at.ts";
import { attempt } from "./callback.ts";
import { fail } from "./exceptions.ts";
import { Node, nodeOf } from "./node.ts";
import { orThrow } from "./run.ts";
import type { Decoder, Encoder } from "./types.ts";

/** The input of a `reader`. A method that fails throws a DecodeFailure, which ends the decode. */
export interface Reader {
  readonly json: unknown;
  field<T>(key: string, decoder: Decoder<T>): T;
  at<T>(path: string | readonly string[], decoder: Decoder<T>): T;
  read<T>(decoder: Decoder<T>): T;
  fail(reason: string | object): never;
}

class Input implements Reader {
  readonly json: unknown;

  constructor(json: unknown) {
    this.json = json;
  }

  field<T>(key: string, decoder: Decoder<T>): T;
  field(key: string, decoder: Decoder<unknown>): unknown {
    return orThrow(readField(this.json, key, nodeOf(decoder)));
  }

  at<T>(path: string | readonly string[], decoder: Decoder<T>): T;
  at(path: string | readonly string[], decoder: Decoder<unknown>): unknown {
    return orThrow(readAt(this.json, keysIn(path), nodeOf(decoder)));
  }

  read<T>(decoder: Decoder<T>): T;
  read(decoder: Decoder<unknown>): unknown {
    return orThrow(nodeOf(decoder).read(this.json));
  }

  fail(reason: string | object): never {
    return fail(reason);
  }
}

/** A decoder written as ordinary statements, for logging, loops and tag switches. */
export function reader<T>(body: (input: Reader) => T): Decoder<T>;
export function reader(body: (input: Reader) => unknown): Node {
  return new Node({ read: (json) => attempt(body, new Input(json)) });
}

/** A function that throws a DecodeFailure, or bs-json's DecodeError, as a decoder. */
export function fromThrowing<T>(decode: (json: unknown) => T): Decoder<T>;
export function fromThrowing(decode: (json: unknown) => unknown): Node {
  return new Node({ read: (json) => attempt(decode, json) });
}

/** A function that builds JSON, as an encoder. */
export function writer<T>(write: (value: T) => unknown): Encoder<T>;
export function writer(write: (value: unknown) => unknown): Node {
  return new Node({ write: (value) => write(value) });
}
