import type { Doc } from "prettier";
import { printModel, runtimeName } from "../../../src/emit/rescript/model.ts";
import { arrow, call, identifier } from "../../../src/languages/rescript/compose.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import type { Emitter } from "../../../src/languages/rescript/emitter.ts";
import type { Direction, Model } from "../../../src/model/model.ts";
import { functionName } from "../functions.ts";
import { moduleNames, type Release } from "../releases.ts";
import type { Callee } from "./calls.ts";
import { adapters } from "./link.ts";
import type { Coder } from "./subject.ts";
import type { Survey } from "./survey.ts";

interface WrapperOptions {
  /** Whose way of taking the functions for a type's parameters it has. By default all come at once. */
  readonly release?: Release | undefined;
  /** The library whose error type it gives. */
  readonly library?: string | undefined;
}

/** A function with the type and the behaviour of an old one, over the codec. */
export function throughCodec(
  emitter: Emitter,
  { direction, arity, model }: Omit<Callee, "isHeld">,
  { release, library }: WrapperOptions = {},
): Doc {
  const functions = Array.from(
    { length: arity },
    (_, index) => `${direction}${"ABCDEFGHIJKLMNOP"[index]}`,
  );
  const args = functions.map((name): Model => {
    const code = (): Doc => call(runtimeName(emitter, adapters[direction]), [name]);
    return { kind: "reference", code, target: {} };
  });
  const input = direction === "decode" ? "json" : "value";
  const runner = runtimeName(emitter, direction === "decode" ? "decodeFlat" : "encode");
  const run = call(runner, [printModel(model(args), emitter), input]);
  const isBridged = library !== undefined && direction === "decode";
  const list = (names: readonly string[]): string =>
    names.length === 1 ? names.join("") : `(${names.join(", ")})`;
  const stages = stagesOf(release, functions);
  const last = stages.length > 0 ? [input] : [...functions, input];
  const head = isBridged ? `(${last.join(", ")}): ${library}.result<_>` : list(last);
  const body = isBridged ? call(runtimeName(emitter, "bridgeFlat"), [run]) : run;
  return arrow([...stages.map(list), head].join(" => "), body);
}

/** The lists of arguments that a generic function takes before the one that holds the value. */
function stagesOf(release: Release | undefined, functions: readonly string[]): string[][] {
  if (!release?.stagedGenerics || functions.length === 0) return [];
  return release.curriedGenerics ? functions.map((it) => [it]) : [[...functions]];
}

/** `let t_decode = ...`, for the code that goes on calling it. */
export function printWrapper(survey: Survey, { subject, direction }: Coder): Doc {
  const { file, node, family, name } = subject;
  const { emitter } = survey.buffer(file);
  const model = (args: readonly Model[]): Model => ({
    kind: "reference",
    code: () =>
      args.length > 0
        ? call(
            name,
            args.map((arg) => printModel(arg, emitter)),
          )
        : name,
    target: {},
  });
  const options = {
    release: survey.release(file, family),
    library: survey.holds.isHeld(file, family) ? moduleNames[family] : undefined,
  };
  const value = throughCodec(emitter, { direction, arity: node.parameters.length, model }, options);
  return [`let ${identifier(functionName(node.name.text, direction))} = `, value];
}

/** The line for an old function in a signature. */
export function printWrapperSignature(
  survey: Survey,
  { file, node, family }: Pick<Coder["subject"], "file" | "node" | "family">,
  direction: Direction,
  name: string,
): string {
  const { emitter } = survey.buffer(file);
  const types = survey.holds.isHeld(file, family)
    ? moduleNames[family]
    : runtimeName(emitter, "Flat");
  const variables = node.parameters.map((_, index) => `'${"abcdefghijklmnop"[index]}`);
  const subject =
    identifier(node.name.text) + (variables.length > 0 ? `<${variables.join(", ")}>` : "");
  const functionOf = (type: string): string => `${types}.${direction}r<${type}>`;
  const head = `let ${identifier(name)}: `;
  const functions = variables.map(functionOf);
  const { version: [major = 0] = [], uncurried } = configOf(survey.project, file.path);
  // ReScript 11 adapts a function for the curried standard library only if its type shows the arrow.
  if (functions.length === 0 && !(major === 11 && uncurried)) return head + functionOf(subject);
  const stages = stagesOf(survey.release(file, family), functions);
  if (stages.length > 0) {
    return head + [...stages.map((it) => `(${it.join(", ")})`), functionOf(subject)].join(" => ");
  }
  const json = major >= 12 ? "JSON.t" : survey.buffer(file).emitter.standard("Js.Json.t");
  const [from, to] =
    direction === "decode" ? [json, `${types}.result<${subject}>`] : [subject, json];
  return `${head}${functions.length > 0 ? `(${[...functions, from].join(", ")})` : from} => ${to}`;
}
