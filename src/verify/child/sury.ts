// The project's own Sury, which a staged ReScript file hands over. A schema runs only on the copy that made it.
import { SURY } from "../protocol.ts";
import type { CallResult } from "./invoke.ts";

interface Sury {
  readonly any: unknown;
  refine(schema: unknown, test: (value: unknown) => boolean): unknown;
  parseOrThrow(schema: unknown): (json: unknown) => unknown;
  encodeOrThrow(schema: unknown, to: unknown): (value: unknown) => unknown;
}

interface SuryError extends Error {
  readonly code: string;
  readonly cause?: unknown;
  readonly unionErrors?: readonly SuryError[];
}

function sury(): Sury {
  return Reflect.get(globalThis, SURY);
}

export function isSuryError(thrown: unknown): thrown is SuryError {
  return thrown instanceof Error && thrown.name === "SuryError";
}

/** For a generic definition, which takes a schema. It throws in a project without Sury. */
export function anySurySchema(isEncoder: boolean): unknown {
  const { any, refine } = sury();
  // Sury hands an absent key to the schema, where the old code did not call its argument.
  return isEncoder ? any : refine(any, (value) => value !== undefined);
}

/** Runs a schema as the migrated callers do: they rethrow the user's exceptions, and drop undefined keys. */
export function runOnSury(schema: unknown, isEncoder: boolean, input: unknown): CallResult {
  const { any, parseOrThrow, encodeOrThrow } = sury();
  try {
    const value = isEncoder
      ? withoutAbsent(encodeOrThrow(schema, any)(input))
      : parseOrThrow(schema)(input);
    return { kind: "returns", value };
  } catch (thrown) {
    const conversion = isSuryError(thrown) ? conversionIn(thrown) : undefined;
    throw conversion ? conversion.cause : thrown;
  }
}

function conversionIn(error: SuryError): SuryError | undefined {
  if (error.code === "invalid_conversion") return error;
  return error.unionErrors?.map(conversionIn).find((it) => it !== undefined);
}

function withoutAbsent(json: unknown): unknown {
  if (Array.isArray(json)) return json.map((it) => withoutAbsent(it) ?? null);
  if (typeof json !== "object" || json === null) return json;
  const entries = Object.entries(json).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, withoutAbsent(value)]));
}
