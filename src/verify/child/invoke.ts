import * as C from "../../../codec/index.ts";
import type { Argument, Call } from "../protocol.ts";
import { anySurySchema, isSuryError, runOnSury } from "./sury.ts";
import { anySchema, isZodError, messagesOf, runOnZod } from "./zod.ts";

export type CallResult =
  | { readonly kind: "returns"; readonly value: unknown }
  | {
      readonly kind: "rejects";
      readonly message: string;
      readonly reason?: unknown;
      /** The exception that a handler gets, where one reads its fields. */
      readonly thrown?: unknown;
    }
  | { readonly kind: "throws"; readonly thrown: unknown };

/** Runs a definition in the style that it turns out to have: a codec, or a legacy function. */
export function invoke(definition: unknown, call: Call, input: unknown): CallResult {
  try {
    if (call.isText) return onText(definition, call, input);
    const isEncoder = call.direction === "encode";
    const args = call.args.map((kind, index) => argumentOf(kind, index, isEncoder));
    const takesAll = call.inputAt !== undefined || !isFactory(definition, args);
    const made = takesAll ? definition : applyCurried(definition, args);
    const rest = takesAll ? args.toSpliced(call.inputAt ?? args.length, 0, input) : [input];
    // A codec that is needed before its line is a function with no parameters.
    const answer =
      isCodec(made) || runnerOf(made)
        ? made
        : applyCurried(functionIn(made, isEncoder ? 0 : 1), rest);
    const onTarget = runnerOf(answer);
    if (onTarget) return onTarget(answer, isEncoder, input);
    if (isEncoder)
      return { kind: "returns", value: isCodec(answer) ? C.encode(answer, input) : answer };
    if (!isCodec(answer)) return fromLegacy(answer, call.failure);
    const result = C.decode(answer, input);
    if (result.ok) return { kind: "returns", value: result.value };
    // A failure that carries an error of the user's stands for the throw of that error.
    const exception = C.exceptionOf(result.error);
    const make = call.errorFields && property(C, call.errorFields.madeBy);
    if (typeof make !== "function" || !C.isFailure(exception)) throw exception;
    return { kind: "rejects", message: C.messageOf(exception), thrown: make(result.error, input) };
  } catch (thrown) {
    if (call.direction === "decode" && isSuryError(thrown))
      return { kind: "rejects", message: thrown.message };
    if (call.direction === "decode" && isZodError(thrown))
      return { kind: "rejects", message: messagesOf(thrown) };
    return call.direction === "decode" && C.isFailure(thrown)
      ? { kind: "rejects", message: C.messageOf(thrown) }
      : { kind: "throws", thrown };
  }
}

/** A site's old function or its codec. A codec reads the value first, so that its reads can be watched. */
function onText(definition: unknown, { direction }: Call, input: unknown): CallResult {
  const run = (argument: unknown): unknown => applyCurried(definition, [argument]);
  const onTarget = runnerOf(definition);
  if (onTarget) {
    if (direction === "decode")
      return onTarget(definition, false, JSON.parse(JSON.stringify(input)));
    const written = onTarget(definition, true, input);
    return written.kind === "returns"
      ? { ...written, value: JSON.stringify(written.value) }
      : written;
  }
  if (direction === "encode") {
    const text = isCodec(definition) ? C.encodeString(definition, input) : run(input);
    return { kind: "returns", value: text };
  }
  const text = JSON.stringify(input);
  if (!isCodec(definition)) return { kind: "returns", value: run(text) };
  C.decode(definition, input);
  const result = C.decodeString(definition, text);
  return result.ok
    ? { kind: "returns", value: result.value }
    : { kind: "rejects", message: C.explain(result.error) };
}

/** Whether it takes the arguments alone, and gives a codec or a function of the value. */
function isFactory(definition: unknown, args: readonly unknown[]): boolean {
  return typeof definition === "function" && args.length > 0 && definition.length <= args.length;
}

/** Codecs work across copies of the runtime, so this one runs the user's, installed or vendored. */
function isCodec(value: unknown): value is C.Codec<unknown> {
  return vendorOf(value) === "recodec";
}

/** How to run a schema of a library that `--to` writes. */
function runnerOf(value: unknown): typeof runOnZod | undefined {
  const vendor = vendorOf(value);
  return vendor === "zod" ? runOnZod : vendor === "sury" ? runOnSury : undefined;
}

function vendorOf(value: unknown): unknown {
  return property(property(value, "~standard"), "vendor");
}

function property(value: unknown, key: string | number): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined;
}

/** The function in a PPX's `(encoder, decoder)` pair, or the method by which a decoder object throws. */
function functionIn(definition: unknown, index: 0 | 1): unknown {
  if (Array.isArray(definition)) return definition[index];
  const method = ["verify", "runWithException", "create", "parse", "check"]
    .map((name) => property(definition, name))
    .find((it) => typeof it === "function");
  return typeof method === "function" ? method.bind(definition) : definition;
}

/** As ReScript applies a function, whatever arity it was compiled with. */
function applyCurried(callee: unknown, args: readonly unknown[]): unknown {
  if (typeof callee !== "function") throw new TypeError("The definition is not a function");
  const arity = callee.length;
  if (arity > 0 && arity < args.length) {
    return applyCurried(callee(...args.slice(0, arity)), args.slice(arity));
  }
  return callee(...args);
}

function argumentOf(kind: Argument, index: number, isEncoder: boolean): unknown {
  switch (kind) {
    case "text":
      return `argument${index + 1}`;
    case "number":
      return index + 3;
    case "function":
      return (value: unknown) => value;
    case "codec":
      return C.json;
    case "schema":
      return anySchema();
    case "sury":
      return anySurySchema(isEncoder);
    case "okByIndex":
      return (value: unknown) => ({ TAG: 0, _0: value });
    case "okByName":
      return (value: unknown) => ({ TAG: "Ok", _0: value });
  }
}

function fromLegacy(value: unknown, failure: Call["failure"]): CallResult {
  switch (failure) {
    case "throws":
      return { kind: "returns", value };
    case "null":
      return value === null ? { kind: "rejects", message: "" } : { kind: "returns", value };
    case "option":
      return value === undefined
        ? { kind: "rejects", message: "" }
        : { kind: "returns", value: unboxed(value) };
    case "result": {
      const [tag, payload] = Array.isArray(value) ? ["tag", 0] : ["TAG", "_0"];
      const isOk = property(value, tag) === 0 || property(value, tag) === "Ok";
      const held = property(value, payload);
      return isOk
        ? { kind: "returns", value: held }
        : { kind: "rejects", message: "", reason: property(held, "message") ?? held };
    }
  }
}

function unboxed(some: unknown): unknown {
  const depth = property(some, "BS_PRIVATE_NESTED_SOME_NONE");
  if (typeof depth !== "number") return some;
  return depth === 0 ? undefined : { BS_PRIVATE_NESTED_SOME_NONE: depth - 1 };
}
