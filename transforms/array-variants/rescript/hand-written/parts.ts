import { applicationOf, core } from "../../../../src/languages/rescript/application.ts";
import { capturedName } from "../../../../src/languages/rescript/capture.ts";
import {
  presumed,
  type Definition,
  type Meaning,
  type Names,
} from "../../../../src/languages/rescript/names.ts";
import type { ReScriptSource } from "../../../../src/languages/rescript/source.ts";
import {
  standardNames,
  type StandardCalls,
} from "../../../../src/languages/rescript/standard-calls.ts";
import type { Expression, Node, NodeOf } from "../../../../src/languages/rescript/syntax.ts";
import { findAll } from "../../../../src/languages/rescript/tree.ts";
import { contains } from "../../../../src/layout/edit.ts";
import { Code } from "../../../../src/model/code.ts";
import { primitive, wrap, type Model, type ReferenceModel } from "../../../../src/model/model.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { inexact } from "../../findings.ts";
import { isDeclarative } from "../../traits.ts";
import type { Sketches } from "../sketches.ts";

/** Where some code is read, and where the codec that is made of it will stand. */
export interface ReadContext {
  readonly names: Names;
  readonly sketches: Sketches;
  readonly source: ReScriptSource;
  readonly standard: StandardCalls;
  readonly statement: NodeOf<"let">;
  /** The names under which the definition knows itself. */
  readonly selves: Set<Definition>;
  /** The codec, as its own parts name it. */
  readonly self: ReferenceModel;
}

/** The codec of one item. A reader's and a writer's mirror each other if their keys are the same. */
export interface Part {
  readonly key: string;
  readonly model: Model;
  /** It runs the user's code, so it matters whether and when it is read. */
  readonly runsUserCode: boolean;
}

const scalars = { string: "string", number: "float", boolean: "bool", json: "json" } as const;

export function plainPart(name: keyof typeof scalars): Part {
  return { key: scalars[name], model: primitive(name), runsUserCode: false };
}

export function arrayPart(item: Part): Part {
  return { ...item, key: `array(${item.key})`, model: wrap("array", item.model) };
}

export function selfPart({ self }: ReadContext): Part {
  return { key: "self", model: self, runsUserCode: false };
}

export function isSelf({ names, source, selves }: ReadContext, node: Expression): boolean {
  const meaning = presumed(names.resolve(source.file, core(node)));
  return core(node).kind === "identifier" && meaning?.kind === "definition" && selves.has(meaning);
}

/** The conversions between a float and an int, each with its inverse as it is spelled beside it. */
const inverses: readonly (readonly [string, string])[] = [
  ["Float.toInt", "Int.toFloat"],
  ["Int.fromFloat", "Float.fromInt"],
  ["int_of_float", "float_of_int"],
];

/** A number that `convert` makes an int of, or with `side` 1 the other way round. */
export function intPart(context: ReadContext, convert: Expression, side: 0 | 1): Part | undefined {
  const name = context.standard.nameOf(convert).replace(/^Belt\./, "");
  const pair = inverses.find((it) => it[side] === name);
  const text = context.source.slice(convert);
  if (!pair || !text.endsWith(name)) return undefined;
  assertInScope(context, convert);
  // The standard library of ReScript 11 is curried, so its functions cannot be passed as they are.
  const [decode = "", encode = ""] = pair.map(
    (it) => `n => ${text.slice(0, -name.length)}${it}(n)`,
  );
  const item = primitive("number");
  const model: Model = { kind: "transform", item, decode, encode };
  return { key: "float as int", model, runsUserCode: false };
}

/** A codec that is written with the runtime. */
export function codecPart(context: ReadContext, code: Expression): Part {
  const { sketches, source } = context;
  const node = core(code);
  const call = sketches.readCall(source.file, node);
  const [inner, second] = call?.args ?? [];
  const name = call?.name ?? "";
  if (isSelf(context, node)) return selfPart(context);
  if (inner && /^(writer|fromThrowing)$/.test(name) && isSelf(context, inner))
    return selfPart(context);
  if (
    inner &&
    !second &&
    (name === "array" || name === "list" || name === "dict" || name === "option")
  ) {
    const item = codecPart(context, inner);
    return { ...item, key: `${name}(${item.key})`, model: wrap(name, item.model) };
  }
  if (name === "int") return { key: name, model: primitive(name), runsUserCode: false };
  const scalar = (["string", "number", "boolean", "json"] as const).find(
    (it) => scalars[it] === name,
  );
  if (scalar) return plainPart(scalar);
  const text = source.slice(node).replace(/\s+/g, "");
  const runsUserCode = !isDeclarative(sketches.of(source.file, node));
  const model: Model = { kind: "reference", code: copier(context, node), target: {} };
  return { key: text, model, runsUserCode };
}

/** The array and the function of `items->Array.map(f)`. */
export function mapping({ standard }: ReadContext, node: Expression): Expression[] | undefined {
  const last = standard.call(node, /^Js\.Array\.map$/, 2)?.toReversed();
  const { callee } = applicationOf(node);
  const both = standard.call(node, standardNames.mapArray, 2);
  // `Array.map` takes its array last in the old standard library, and first in the new.
  const isOld =
    standard.nameOf(callee) === "Array.map" && both?.[0] && isFunction(standard, both[0]);
  return last ?? (isOld ? both?.toReversed() : both);
}

function isFunction({ names, file }: StandardCalls, node: Expression): boolean {
  return names.bindingOf(file, core(node))?.binding.value?.kind === "function";
}

/** Code for use in the codec, where it has to mean what it did. */
export function copier(context: ReadContext, node: Expression): Code {
  assertInScope(context, node);
  return Code.source(node);
}

/** `bound` says which of the names that the definition declares go along with the code. */
export function assertInScope(
  context: ReadContext,
  code: Node,
  bound: (definition: Definition) => boolean = () => false,
): void {
  const { names, source, statement, selves } = context;
  const { file } = source;
  if (findAll(code, "template").some((it) => it.tag && source.slice(it).includes("$")))
    inexact(`${quoted(source.slice(code))} names values inside a string`);
  const isBound = (_: Node, it: Meaning | undefined): boolean =>
    it?.kind === "definition" && bound(it);
  const captured =
    [...selves]
      .flatMap((it) => names.usesOf(it))
      .find((it) => it.file === file && contains(code, it.node))?.node ??
    capturedName(names, { file, node: code }, { file, node: statement }, isBound);
  if (captured) inexact(`${quoted(source.slice(captured))} would mean something else in the codec`);
}
