import { state } from "./state.ts";

/** The keys and indexes that lead from the input to a value in it. */
export type Path = readonly (string | number)[];

export type DecodeError = { readonly path: Path } & (
  | { readonly kind: "syntax"; readonly message: string }
  /** `path` leads to the object that lacks `key`. */
  | { readonly kind: "missingField"; readonly key: string }
  | { readonly kind: "unexpectedType"; readonly expected: string; readonly got: unknown }
  | { readonly kind: "unexpectedValue"; readonly expected: string; readonly got: unknown }
  /** One error for each alternative, with paths that start at this one's. */
  | { readonly kind: "noMatch"; readonly errors: readonly DecodeError[]; readonly got: unknown }
  | { readonly kind: "tooDeep" }
  /** `thrown` is an error of the user's own, which `decodeOrThrow` throws as it is. */
  | {
      readonly kind: "custom";
      readonly message: string;
      readonly thrown?: unknown;
      readonly caught?: Caught;
    }
);

/** The exception that `catching` turned into an error, and how many keys below it that was thrown. */
interface Caught {
  readonly thrown: unknown;
  readonly depth: number;
}

export type DecodeResult<T> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: DecodeError };

/** What a read gives in place of a value, so that success allocates nothing and failure throws nothing. */
export const FAILED: unique symbol = /* @__PURE__ */ Symbol.for("recodec.failed");

/** Takes `error` over: its path grows in place. */
export function failWith(error: DecodeError): typeof FAILED {
  state.error = error;
  return FAILED;
}

/** The error behind the last FAILED. It may hold the input, so the state lets go of it. */
export function takeError(): DecodeError;
export function takeError(): DecodeError | undefined {
  const { error } = state;
  state.error = undefined;
  return error;
}

/** Passes the last failure on to the container in which it lay at `path`. */
export function failUnder(...path: Path): typeof FAILED {
  const error: { path: Path } | undefined = state.error;
  if (error) error.path = error.path.length > 0 ? path.concat(error.path) : path;
  return FAILED;
}

export function wrongType(expected: string, got: unknown): typeof FAILED {
  return failWith({ kind: "unexpectedType", path: [], expected, got });
}

export function wrongValue(expected: string, got: unknown): typeof FAILED {
  return failWith({ kind: "unexpectedValue", path: [], expected, got });
}

export function missingField(key: string): typeof FAILED {
  return failWith({ kind: "missingField", path: [], key });
}

/** Whether the last failure is one that no fallback may swallow. */
export function isFatal(): boolean {
  return state.error !== undefined && state.error.kind === "tooDeep";
}
