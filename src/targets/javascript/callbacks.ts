// What a function of the user's does when a codec calls it.
import type * as t from "@babel/types";
import { Unsupported } from "../../findings/unsupported.ts";
import { EffectsAnalysis, worstOf } from "../../languages/javascript/effects.ts";
import { acts } from "../../languages/javascript/evaluation.ts";
import type { Origins } from "../../languages/javascript/modules/origins.ts";
import { isValueName, type Script } from "../../languages/javascript/script.ts";
import {
  descendants,
  evaluatedWith,
  isFunction,
  stringOf,
} from "../../languages/javascript/syntax.ts";
import type { Model, Seen } from "../../model/model.ts";
import { reaches, resolved } from "../../model/properties.ts";
import type { ValueType } from "../../model/values.ts";
import { readerMember, RuntimeNames } from "./runtime-names.ts";

/** Gives a reference to the codec that an expression stands for. */
type Refer = (script: Script, node: t.Node) => Model;

/** The place of the codec among the arguments of a call that reads with one. */
function codecIndex(script: Script, call: t.CallExpression): number | undefined {
  const method = readerMember(script, call.callee);
  if (method !== undefined) return method === "fail" ? undefined : method === "read" ? 0 : 1;
  return /^(decode(?!rError)|is$|assert$)/.test(RuntimeNames.of(script).called(call) ?? "")
    ? 0
    : undefined;
}

/** Whether a chain of calls starts at zod. */
function isZod(origins: Origins, script: Script, node: t.Node): boolean {
  if (node.type === "CallExpression") return isZod(origins, script, node.callee);
  if (node.type === "MemberExpression") return isZod(origins, script, node.object);
  const origin = node.type === "Identifier" ? origins.of(script, node) : undefined;
  return origin?.kind === "external" && /^zod\b/.test(origin.specifier);
}

export function isText(node: t.Node): boolean {
  if (node.type === "BinaryExpression") return node.operator === "+";
  return stringOf(node) !== undefined || node.type === "TemplateLiteral";
}

export function typeOfValue(model: Model): ValueType | undefined {
  const node = resolved(model);
  if (node?.kind === "withError" || node?.kind === "refine") return typeOfValue(node.item);
  if (node?.kind === "wrapper" && node.name === "array") return "array";
  if (node?.kind !== "primitive")
    return reaches(model, (it) => "code" in it && it.kind !== "reference", true)
      ? undefined
      : "data";
  if (node.name === "string" || node.name === "boolean") return node.name;
  return /date/i.test(node.name) ? "date" : /json|unchecked/.test(node.name) ? "data" : "number";
}

export function seenOf(
  origins: Origins,
  refer: Refer,
  script: Script,
  fn: t.Node,
  argument?: ValueType,
): Seen {
  const reads: Model[] = [];
  let [mayFail, mayFailOwn, hasMessages, throws] = [false, false, false, false];
  const visited = new Set<t.Node>();
  const visit = (file: Script, root: t.Node): void => {
    if (visited.has(root)) return;
    visited.add(root);
    const names = RuntimeNames.of(file);
    // The callbacks of a codec that is written in here are seen with that codec.
    const isCodec = (it: t.Node): boolean =>
      it !== root && isFunction(it) && names.called(file.parent(it)) !== undefined;
    for (const node of descendants(root, (it) => !isCodec(it))) {
      if (isValueName(file, node)) {
        const origin = origins.of(file, node);
        const holdsCode =
          origin?.kind === "value" &&
          (isFunction(origin.node) || /^(Class|ObjectExpression)/.test(origin.node.type));
        const isCalled =
          file.parent(node)?.type === "CallExpression" &&
          Reflect.get(file.parent(node) ?? {}, "callee") === node;
        if (
          origin?.kind === "value"
            ? isZod(origins, origin.script, origin.node)
            : isZod(origins, file, node)
        )
          throw new Unsupported(
            "a callback in it runs a zod schema, whose error would pass for a failure of its own",
          );
        if (holdsCode) visit(origin.script, origin.node);
        // A function that is passed in, or that another one made, may decode.
        else if (
          (isCalled || node === root) &&
          node.type === "Identifier" &&
          origin?.kind !== "external"
        )
          mayFail = true;
      }
      if (node.type !== "CallExpression") continue;
      const name = names.called(node) ?? readerMember(file, node.callee);
      const codec = node.arguments[codecIndex(file, node) ?? -1];
      if (codec) reads.push(refer(file, codec));
      const maker = name === "decodeOrThrow" || name === "assert" ? node.arguments[2] : undefined;
      if (
        name === "getOrThrow" ||
        name === "parseOrThrow" ||
        (maker && names.mentions.get(maker) !== "redacted")
      )
        throws = true;
      else if (
        /^(decodeOrThrow|assert|field|at|read|exceptionOf)$/.test(name ?? "") &&
        (codec || name === "exceptionOf")
      )
        mayFail = true;
      const [reason] = name === "fail" ? node.arguments : [];
      if (reason && reason.type !== "NewExpression") mayFail = hasMessages = true;
      if (reason && !isText(reason)) mayFailOwn = true;
    }
  };
  visit(script, fn);
  mayFail ||= fn.type === "CallExpression";
  const effects = worstOf([
    analysisOf(origins).ofCall(script, fn, [argument]),
    throws ? "throws" : "pure",
  ]);
  return { effects, mayFail, mayFailOwn, hasMessages, ...(reads.length > 0 && { reads }) };
}

/** It leaves out the effects of the codecs that some code runs. */
function analysisOf(origins: Origins): EffectsAnalysis {
  const analysis: EffectsAnalysis = new EffectsAnalysis(origins, {
    effectsAt(script, node) {
      const names = RuntimeNames.of(script);
      if (names.mentions.has(node) || readerMember(script, node)) return "pure";
      if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
      const isRuntime =
        names.mentions.has(node.callee) || readerMember(script, node.callee) !== undefined;
      if (!isRuntime && !makesError(origins, script, node)) return undefined;
      return worstOf(
        node.arguments.filter((it) => !isFunction(it)).map((it) => analysis.ofCode(script, it)),
      );
    },
  });
  return analysis;
}

/** Whether to evaluate an expression again, and later, gives the like and does nothing else. */
export function isRepeatable(origins: Origins, script: Script, root: t.Node, depth = 0): boolean {
  const names = RuntimeNames.of(script);
  return evaluatedWith(root).every((node) => {
    if (node.type === "Identifier") return script.binding(node)?.constant !== false;
    if (node.type === "VariableDeclarator")
      return !/^(Array|Object)Expression$/.test(node.init?.type ?? "");
    if (node.type !== "CallExpression") return !acts(node);
    if (names.mentions.has(node.callee)) return true;
    const origin = depth < 5 ? origins.of(script, node.callee) : undefined;
    return (
      origin?.kind === "value" &&
      isFunction(origin.node) &&
      isRepeatable(origins, origin.script, origin.node.body, depth + 1)
    );
  });
}

/** `new` of one of the engine's errors, or of a class that extends one. */
function makesError(
  origins: Origins,
  script: Script,
  node: t.CallExpression | t.NewExpression,
): boolean {
  const isError = (file: Script, name: t.Node): boolean => {
    if (name.type === "Identifier" && file.isGlobal(name, name.name))
      return name.name.endsWith("Error");
    const origin = origins.of(file, name);
    const base =
      origin?.kind === "value" && "superClass" in origin.node ? origin.node.superClass : undefined;
    return origin?.kind === "value" && !!base && isError(origin.script, base);
  };
  return node.type === "NewExpression" && isError(script, node.callee);
}
