// The errors of the legacy libraries, made from ours, for handlers that read them.
import type { DecodeError, Path } from "./error.ts";
import { explain } from "./explain.ts";
import { isKeyed, isObject } from "./keys.ts";

/** For `decodeOrThrow`: what `verify` and `guard` of the `decoders` package throw. */
export function decodingError(error: DecodeError): Error {
  return Object.assign(new Error(`\n${explain(error)}`), { name: "Decoding error" });
}

/** Like `decodingError`, with a message that shows no value, as that of `formatShort` does. */
export function shortDecodingError(error: DecodeError): Error {
  const message = `\n${explain(error, { hideValues: true })}`;
  return Object.assign(new Error(message), { name: "Decoding error" });
}

/** The error of runtypes, without `code` and `details`. */
export class ValidationError extends Error {
  constructor(message: string) {
    super(message);
    this.name = "ValidationError";
  }
}

/** For `decodeOrThrow`: a ValidationError, whose message shows no value. */
export function validationError(error: DecodeError): ValidationError {
  return new ValidationError(explain(error, { hideValues: true }));
}

/** The error of superstruct, as far as it tells where the first failure lay. */
export class StructError extends TypeError {
  declare path: (string | number)[];
  declare key: string | number | undefined;
  declare value: unknown;
  /** The input, and each value on the way from it to `value`. */
  declare branch: unknown[];

  constructor(message: string, path: Path, json: unknown) {
    super(message);
    const branch = valuesAlong(path, json);
    const [key, value] = [path[path.length - 1], branch[path.length]];
    Object.assign(this, { value, key, path: [...path], branch, name: "StructError" });
  }
}

/** For `decodeOrThrow`: a StructError. */
export function structError(error: DecodeError, json: unknown): StructError {
  const path = error.kind === "missingField" ? [...error.path, error.key] : error.path;
  return new StructError(explain(error), path, json);
}

/** The `DecoderError` of @mojotech/json-type-validation, which is plain data. */
export interface ErrorRecord {
  kind: "DecoderError";
  input: unknown;
  at: string;
  message: string;
}

/** For `decodeOrThrow`: an ErrorRecord, whose message shows no value. */
export function errorRecord(error: DecodeError, input: unknown): ErrorRecord {
  const values = valuesAlong(error.path, input);
  // The library blames the object for whatever fails at a key that it lacks.
  const below = (error.kind === "custom" && error.caught?.depth) || 0;
  const lacking = error.path
    .slice(0, error.path.length - below)
    .findIndex((_, index) => isObject(values[index]) && values[index + 1] === undefined);
  const path = lacking === -1 ? error.path : error.path.slice(0, lacking);
  const steps = path.map((step) => (typeof step === "string" ? `.${step}` : `[${step}]`));
  const rest = { ...error, path: error.path.slice(path.length) };
  const message = explain(rest, { hideValues: true }).replace(/^[$]: /, "");
  return { kind: "DecoderError", input, at: `input${steps.join("")}`, message };
}

/** Takes the place of `isDecoderError` of @mojotech/json-type-validation. */
export function isErrorRecord(value: unknown): value is ErrorRecord {
  return (
    isObject(value) &&
    value.kind === "DecoderError" &&
    typeof value.at === "string" &&
    typeof value.message === "string"
  );
}

function valuesAlong(path: Path, json: unknown): unknown[] {
  const values = [json];
  for (const step of path) {
    const holder = values[values.length - 1];
    values.push(isKeyed(holder) ? holder[step] : undefined);
  }
  return values;
}
