import type { Code } from "../model/code.ts";
import type { Key, Model, UserFunction } from "../model/model.ts";

/** The arguments of one call, each read on demand in the role that its combinator gives it. */
export interface Operands {
  /** A decoder, or under `encoders` an encoder. */
  codec(index: number): Model;
  codecs(index: number): readonly Model[];
  key(index: number): Key;
  path(index: number): readonly Key[];
  value(index: number): Code;
  /** The decoder, with the argument as its value on any failure. */
  fallback(index: number, decoder: Model): Model;
  /** The encoder of an option, which writes the argument for None. */
  whenNone(index: number, encoder: Model): Model;
  mapper(index: number): UserFunction;
  /** A function from a decoded value to the next decoder. */
  continuation(index: number): UserFunction;
}
