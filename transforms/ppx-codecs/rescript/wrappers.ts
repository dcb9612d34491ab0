import type { Doc } from "prettier";
import { configOf } from "../../../src/languages/rescript/config.ts";
import { arrow, call, identifier } from "../../../src/languages/rescript/compose.ts";
import type { Pen } from "../../../src/languages/rescript/pen.ts";
import { printModel, runtimeName } from "../../../src/languages/rescript/print.ts";
import type { Model } from "../../../src/model/model.ts";
import { functionName, type Direction } from "../functions.ts";
import { moduleNames } from "../releases.ts";
import type { Callee } from "./calls.ts";
import { adapters } from "./link.ts";
import type { Half } from "./subject.ts";
import type { Survey } from "./survey.ts";

interface Manner {
  /** It takes the functions for its type's parameters first, and gives a function of the value. */
  readonly staged: boolean;
  /** The library whose error type it gives. */
  readonly library?: string | undefined;
}

/** A function with the type and the behaviour of an old one, over the codec. */
export function throughCodec(
  pen: Pen,
  { direction, arity, model }: Omit<Callee, "isHeld">,
  { staged, library }: Manner,
): Doc {
  const functions = Array.from(
    { length: arity },
    (_, index) => `${direction}${"ABCDEFGHIJKLMNOP"[index]}`,
  );
  const args = functions.map((name): Model => {
    const code = (): Doc => call(runtimeName(pen, adapters[direction]), [name]);
    return { kind: "reference", code, target: () => undefined };
  });
  const input = direction === "decode" ? "json" : "value";
  const runner = runtimeName(pen, direction === "decode" ? "decodeFlat" : "encode");
  const run = call(runner, [printModel(model(args), pen), input]);
  const isBridged = library !== undefined && direction === "decode";
  const list = (names: readonly string[]): string =>
    names.length === 1 ? names.join("") : `(${names.join(", ")})`;
  const last = staged ? [input] : [...functions, input];
  const head = isBridged ? `(${last.join(", ")}): ${library}.result<_>` : list(last);
  const body = isBridged ? call(runtimeName(pen, "bridgeFlat"), [run]) : run;
  return arrow(staged && arity > 0 ? `${list(functions)} => ${head}` : head, body);
}

/** `let t_decode = ...`, for the code that goes on calling it. */
export function printWrapper(survey: Survey, { subject, direction }: Half): Doc {
  const { file, node, family, name } = subject;
  const { pen } = survey.sheet(file);
  const model = (args: readonly Model[]): Model => ({
    kind: "reference",
    code: () =>
      args.length > 0
        ? call(
            name,
            args.map((arg) => printModel(arg, pen)),
          )
        : name,
    target: () => undefined,
  });
  const manner = {
    staged: survey.release(file, family)?.stagedGenerics === true,
    library: survey.holds.isHeld(file, family) ? moduleNames[family] : undefined,
  };
  const value = throughCodec(pen, { direction, arity: node.parameters.length, model }, manner);
  return [`let ${identifier(functionName(node.name.text, direction))} = `, value];
}

/** The line for an old function in a signature. */
export function printWrapperSignature(
  survey: Survey,
  { file, node, family }: Pick<Half["subject"], "file" | "node" | "family">,
  direction: Direction,
): string {
  const { pen } = survey.sheet(file);
  const types = survey.holds.isHeld(file, family) ? moduleNames[family] : runtimeName(pen, "Flat");
  const variables = node.parameters.map((_, index) => `'${"abcdefghijklmnop"[index]}`);
  const subject =
    identifier(node.name.text) + (variables.length > 0 ? `<${variables.join(", ")}>` : "");
  const functionOf = (type: string): string => `${types}.${direction}r<${type}>`;
  const head = `let ${identifier(functionName(node.name.text, direction))}: `;
  const functions = variables.map(functionOf);
  if (functions.length === 0) return head + functionOf(subject);
  if (survey.release(file, family)?.stagedGenerics) {
    return `${head}(${functions.join(", ")}) => ${functionOf(subject)}`;
  }
  const json =
    (configOf(survey.project, file.path).version?.[0] ?? 0) >= 12 ? "JSON.t" : "Js.Json.t";
  const [from, to] =
    direction === "decode" ? [json, `${types}.result<${subject}>`] : [subject, json];
  return `${head}(${[...functions, from].join(", ")}) => ${to}`;
}
