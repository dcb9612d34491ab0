import type { Code } from "./code.ts";
import type { Key, Model } from "./model.ts";

/** The runtime's functions that run a decoder. */
export type Runner =
  | "decode"
  | "decodeOrThrow"
  | "decodeOrReject"
  | "decodeOrUndefined"
  | "decodeAsValidation"
  | "decodeAsPair"
  | "decodeAsOutcome"
  | "is"
  | "assert";

/** The runtime's functions that make an exception of a failure. `getOrThrow` makes a SyntaxError. */
export const exceptionMakers = [
  "explain",
  "redacted",
  "exceptionOf",
  "getOrThrow",
  "decodingError",
  "shortDecodingError",
  "validationError",
  "structError",
  "errorRecord",
] as const;

export type ExceptionMaker = (typeof exceptionMakers)[number];

export interface Run {
  readonly kind: "run";
  readonly runner: Runner;
  readonly model: Model;
  readonly input: Code;
  /** The input is JSON text. */
  readonly isText?: boolean;
  readonly exception?: ExceptionMaker | undefined;
}

/** One place where JavaScript uses recodec's runtime, as plain data. */
export type Use =
  | { readonly kind: "codec"; readonly model: Model }
  | Run
  /** A read inside a reader. An empty path is the whole input. */
  | {
      readonly kind: "read";
      readonly model: Model;
      readonly input: Code;
      readonly path: readonly Key[];
    }
  | {
      readonly kind: "write";
      readonly model: Model;
      readonly value: Code;
      /** The value is a variable or a property of one, and so may be repeated. */
      readonly isPlace: boolean;
      readonly isText: boolean;
    }
  /** A codec as a part of a decoder that stays on its library. */
  | { readonly kind: "toAcceptance"; readonly model: Model }
  | { readonly kind: "curried"; readonly fn: Code }
  | { readonly kind: "fail"; readonly reason: Code }
  /** A function of an error of a Result, or of what a handler caught. */
  | {
      readonly kind: "error";
      readonly name: "explain" | "isFailure" | "isParseFailure";
      readonly error: Code;
    }
  | {
      readonly kind: "text";
      readonly name: "parseOrUndefined" | "parseOrThrow";
      readonly text: Code;
    }
  | { readonly kind: "errorClass"; readonly name: "ValidationError" | "StructError" }
  | {
      readonly kind: "resultKey";
      readonly name: "ok" | "value";
      /** In a pattern, the variable that it is bound to. */
      readonly local?: string | undefined;
    }
  | { readonly kind: "type"; readonly name: "Infer" | "Codec" | "Validation" }
  /** Code that is the same for every target. */
  | { readonly kind: "code"; readonly code: Code };
