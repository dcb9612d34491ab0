import { applied } from "../../../src/derive/rescript/group.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import { identifier } from "../../../src/languages/rescript/spelling.ts";
import { Code } from "../../../src/model/code.ts";
import { reference, type Direction, type Model } from "../../../src/model/model.ts";
import { arrow } from "../../../src/model/rescript-code.ts";
import { inputNames } from "../../../src/plan/rescript/codecs.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import { functionName } from "../functions.ts";
import { moduleNames, type Release } from "../releases.ts";
import { fromFunction } from "./link.ts";
import type { PpxProject } from "./ppx-project.ts";
import type { Coder, Subject } from "./subject.ts";

interface WrapperOptions {
  /** Whose way of taking the functions for a type's parameters it has. By default all come at once. */
  readonly release?: Release | undefined;
  /** The library whose error type it gives. */
  readonly library?: string | undefined;
}

/** An old function, and the codec that does its work given those of its type's arguments. */
interface Wrapped {
  readonly direction: Direction;
  readonly arity: number;
  model(args: readonly Model[]): Model;
}

/** A function with the type and the behaviour of an old one, over the codec. */
export function throughCodec(
  { direction, arity, model }: Wrapped,
  { release, library }: WrapperOptions = {},
): Code {
  const functions = [..."ABCDEFGHIJKLMNOP".slice(0, arity)].map((it) => direction + it);
  const codec = Code.codec(model(functions.map((name) => fromFunction(direction, name))));
  const input = inputNames[direction];
  const run = Code.runtime(direction === "decode" ? "decodeFlat" : "encode", [codec, input]);
  const isBridged = library !== undefined && direction === "decode";
  const list = (names: readonly string[]): string =>
    names.length === 1 ? names.join("") : `(${names.join(", ")})`;

  const stages = stagesOf(release, functions);
  const last = stages.length > 0 ? [input] : [...functions, input];
  const head = isBridged ? `(${last.join(", ")}): ${library}.result<_>` : list(last);
  const body = isBridged ? Code.runtime("bridgeFlat", [run]) : run;
  return arrow([...stages.map(list), head].join(" => "), body);
}

/** The lists of arguments that a generic function takes before the one that holds the value. */
function stagesOf(release: Release | undefined, functions: readonly string[]): string[][] {
  if (!release?.stagedGenerics || functions.length === 0) return [];
  return release.curriedGenerics ? functions.map((it) => [it]) : [[...functions]];
}

/** `let t_decode = ...`, for the code that goes on calling it. */
export function wrapperOf(ppx: PpxProject, { subject, direction }: Coder): Code {
  const { file, node, family, name } = subject;
  const model = (args: readonly Model[]): Model => reference(applied(name, args));
  const options = {
    release: ppx.release(file, family),
    library: ppx.pins.isPinned(file, family) ? moduleNames[family] : undefined,
  };
  const value = throughCodec({ direction, arity: node.parameters.length, model }, options);
  return [`let ${identifier(functionName(node.name.text, direction))} = `, value];
}

/** The line for an old function in a signature. */
export function wrapperSignature(
  w: Rewriter,
  ppx: PpxProject,
  { node, family }: Pick<Subject, "node" | "family">,
  direction: Direction,
  name: string,
): Code {
  const { file } = w;
  const types = ppx.pins.isPinned(file, family) ? moduleNames[family] : Code.runtime("Flat");
  const variables = node.parameters.map((_, index) => `'${"abcdefghijklmnop"[index]}`);
  const subject =
    identifier(node.name.text) + (variables.length > 0 ? `<${variables.join(", ")}>` : "");
  const functionOf = (type: string): Code => [types, `.${direction}r<${type}>`];
  const list = (items: readonly Code[]): Code => ["(", Code.join(", ", items), ")"];
  const head = `let ${identifier(name)}: `;
  const { version: [major = 0] = [], uncurried } = configOf(ppx.project, file.path);
  // ReScript 11 adapts a function for the curried standard library only if its type shows the arrow.
  if (variables.length === 0 && !(major === 11 && uncurried)) return [head, functionOf(subject)];
  const stages = stagesOf(ppx.release(file, family), variables).map((it) => it.map(functionOf));
  if (stages.length > 0)
    return [head, Code.join(" => ", [...stages.map(list), functionOf(subject)])];
  const json = w.standard("Js.Json.t");
  const [from, to] =
    direction === "decode" ? [json, [types, `.result<${subject}>`]] : [subject, json];
  return [
    head,
    variables.length > 0 ? list([...variables.map(functionOf), from]) : from,
    " => ",
    to,
  ];
}
