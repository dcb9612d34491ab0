import { applicationOf, core } from "../../../../src/languages/rescript/application.ts";
import type { Expression, Node } from "../../../../src/languages/rescript/syntax.ts";
import { stringValue } from "../../../../src/languages/rescript/tree.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { inexact } from "../../findings.ts";
import { isApart, type Leaf } from "./branches.ts";
import { layoutOf, type Layout } from "./layouts.ts";
import {
  arrayPart,
  codecPart,
  copier,
  intPart,
  isSelf,
  mapping,
  plainPart,
  selfPart,
  type Part,
  type ReadContext,
} from "./parts.ts";
import { evaluate, type PathCondition } from "./path-conditions.ts";

export interface TaggedCase {
  readonly tag: string;
  readonly spelling: Node;
  readonly layout: Layout;
  readonly parts: readonly Part[];
}

export interface ReadOptions {
  /** How a function of the user's stands in the codec. Undefined where a failure is no exception. */
  readonly delegates: "fromThrowing" | "fromGuard" | undefined;
  /** Whether a failure of the library's is one that the reader has. */
  readonly readsWithCodecs: boolean;
}

/** The case that a reader gives at one of its ends. */
export function caseAt(
  context: ReadContext,
  leaf: Leaf,
  value: Expression,
  readOptions: ReadOptions,
): TaggedCase {
  const { known } = leaf;
  const { source } = context;
  if (known.unknownAt) inexact(`no codec does what ${quoted(source.slice(known.unknownAt))} does`);
  const tag = stringValue(known.tag);
  if (!known.tag || tag === undefined || known.length === undefined || known.unless)
    inexact(
      `it gives ${quoted(source.slice(value))} without a test of both the tag and the length`,
    );
  if (!leaf.earlier.every((it) => isApart(leaf, it)))
    inexact(`an earlier branch may take some inputs of \`${tag}\``);
  const layout = layoutOf(context, value);
  const read = layout.holes.map((it) => partAt(context, known, it, readOptions));
  if (read.length !== known.length - 1 || read.some((it, position) => it.index !== position + 1))
    inexact(`the value of \`${tag}\` does not hold each item once, in the order of the array`);
  const parts = read.map((it) => it.part);
  // What was read on the way there ran first, and for other tags too.
  const firstUserCode = read.findIndex((it) => it.part.runsUserCode);
  const isEarly = (index: number): boolean => known.parts.has(index + 1);
  if (
    firstUserCode !== -1 &&
    read.some((it, n) => isEarly(n) && (n > firstUserCode || known.parts.get(n + 1)?.runsUserCode))
  )
    inexact(`\`${tag}\` runs your code on its items in another order than the array has them`);
  return { tag, spelling: known.tag, layout, parts };
}

function partAt(
  context: ReadContext,
  known: PathCondition,
  hole: Node,
  readOptions: ReadOptions,
): { index: number; part: Part } {
  const { source, sketches } = context;
  const refuse = (): never => inexact(`no codec does what ${quoted(source.slice(hole))} does`);
  const itemAt = (code: Expression | undefined) => {
    const [value] =
      code && core(code).kind === "identifier" ? evaluate(context, known, code, refuse) : [];
    return value?.kind === "item" ? value : refuse();
  };
  const delegate = (fn: Expression): Part => {
    if (!readOptions.delegates) return refuse();
    if (isSelf(context, fn)) return selfPart(context);
    if (core(fn).kind !== "identifier") return refuse();
    return {
      key: source.slice(fn),
      model: { kind: readOptions.delegates, code: copier(context, fn) },
      runsUserCode: true,
    };
  };
  if (!isCode(hole)) return refuse();
  if (hole.kind === "identifier") {
    const { index, isJson } = itemAt(hole);
    const part = known.parts.get(index);
    return { index, part: isJson ? (part ? refuse() : plainPart("json")) : (part ?? refuse()) };
  }
  const call = sketches.readCall(source.file, hole);
  const [codec, json] =
    call?.name === "decodeOrThrow" && readOptions.readsWithCodecs ? call.args : [];
  const [items, each] = mapping(context, hole) ?? [];
  const { callee, args } = applicationOf(hole);
  const [only, second] = args;
  const { index, isJson } = itemAt(
    json ?? items ?? (second || only?.label ? undefined : only?.value),
  );
  const type = known.parts.get(index)?.key;
  if (codec) return isJson && !type ? { index, part: codecPart(context, codec) } : refuse();
  if (each)
    return !isJson && type === "array(json)"
      ? { index, part: arrayPart(delegate(each)) }
      : refuse();
  const int = !isJson && type === "float" ? intPart(context, callee, 0) : undefined;
  return { index, part: int ?? (isJson && !type ? delegate(callee) : refuse()) };
}

function isCode(node: Node): node is Expression & { kind: "identifier" | "call" | "pipe" } {
  return node.kind === "identifier" || node.kind === "call" || node.kind === "pipe";
}
