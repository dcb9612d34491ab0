import type { LegacyError } from "../../../../src/languages/javascript/errors/dependence.ts";
import type { Model } from "../../../../src/model/model.ts";
import type { Operands } from "./operands.ts";

/** What one npm package's names mean. The installed package is the judge of every row. */
export interface Library {
  readonly name: string;
  readonly major: number;
  /** The releases that do what the rows say, as a semver range. */
  readonly versions: string;
  /** How a decoder that does not throw by itself is made to. */
  readonly thrower?: "guard" | "verify";
  /**
   * The runtime's function that makes the exception for a failure, where a plain DecodeFailure will
   * not do: `explain` if the library throws strings, and `redacted` if its messages hide the input.
   */
  readonly exception?: "explain" | "redacted";
  /** Undefined where the exception is what it was. */
  readonly error?: LegacyError;
  /** How one of its decoders runs inside a codec. Without this, what holds one that stays, stays too. */
  readonly adapter?: {
    /** The runtime's function that takes it. Without this, it is a function that throws. */
    readonly runner?: string;
    /** The combinators whose decoders work only inside the library's own. */
    readonly excludes?: RegExp;
    /** The combinators whose value is never undefined. */
    readonly givesValue?: RegExp;
  };
  /** Strings, pairs and objects stand for decoders of themselves. */
  readonly literalForms?: boolean;
  /** The types that describe a decoder, and those that give the type of its value. */
  readonly decoderTypes: readonly string[];
  readonly inferTypes: readonly string[];
  readonly decoders: Rows;
  readonly combinators: Rows;
  /** Methods that make a decoder from one. The receiver is the first operand. */
  readonly methods?: Rows;
  /** Combinators as they are called with one spread. Its list is the operand. */
  readonly spreading?: Rows;
  /** A `utility` has nothing to do with decoding, so it can stay while all else moves. */
  kindOf(name: string): "decoder" | "combinator" | "utility" | undefined;
}

export type Rows = ReadonlyMap<string, (operands: Operands) => Model>;

export function rows(table: Record<string, (operands: Operands) => Model>): Rows {
  return new Map(Object.entries(table));
}

export function library(
  table: Omit<Library, "kindOf">,
  utilities: readonly string[] = [],
): Library {
  return {
    ...table,
    kindOf(name) {
      if (table.decoders.has(name)) return "decoder";
      if (table.combinators.has(name)) return "combinator";
      return utilities.includes(name) ? "utility" : undefined;
    },
  };
}
