import type * as t from "@babel/types";
import { freeBindings, isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import {
  keyOf,
  rangeOf,
  soleExpression,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../../src/layout/edit.ts";
import type { Model } from "../../../../src/model/model.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { inexact } from "../../findings.ts";
import { functionOf, type Subject } from "./flow.ts";
import { guardedType } from "./type-tests.ts";

/** What an expression makes of one value: of an item in a reader, and of a property in a writer. */
export type Conversion = {
  readonly code: t.Node;
  /** Where the code names the value. */
  readonly holes: readonly t.Node[];
} & (
  | { readonly kind: "same" | "other" }
  | { readonly kind: "each"; readonly inner: Conversion }
  /** With no holes, `code` is the function itself, as in `items.map(read)`. */
  | { readonly kind: "call"; readonly callee: t.Node; readonly target: t.Node }
  /** A call of a helper that gives back a value of this type, and throws for any other. */
  | { readonly kind: "guard"; readonly model: Model }
);

export function conversionOf(subject: Subject, code: t.Node, holes: readonly t.Node[]): Conversion {
  assertMovable(subject, code, holes);
  const node = withoutTypes(code);
  const base = { code, holes };
  const isHole = (it: t.Node | undefined): boolean => !!it && holes.includes(withoutTypes(it));
  if (isHole(node)) return { ...base, kind: "same" };
  if (node !== code || node.type !== "CallExpression" || holes.length > 1)
    return { ...base, kind: "other" };
  const { callee } = node;
  const [first, ...others] = node.arguments;
  if (callee.type === "MemberExpression" && keyOf(callee) === "map" && isHole(callee.object)) {
    const inner = first && others.length === 0 && callbackOf(subject, first);
    return inner ? { ...base, kind: "each", inner } : { ...base, kind: "other" };
  }
  const helper = isHole(first) ? functionOf(subject, callee) : undefined;
  const model = helper && others.every(isLiteralData) && guardedType(helper);
  if (model) return { ...base, kind: "guard", model };
  return helper && others.length === 0 && callee.type === "Identifier"
    ? { ...base, kind: "call", callee, target: helper.fn }
    : { ...base, kind: "other" };
}

/** `map` also passes an index, which only a function of one plain parameter cannot see. */
function callbackOf(subject: Subject, callback: t.Node): Conversion | undefined {
  const { script } = subject;
  const fn = functionOf(subject, callback)?.fn;
  if (fn?.params.length !== 1 || /^(Rest|Assignment)/.test(fn.params[0]?.type ?? ""))
    return undefined;
  if (callback.type === "Identifier")
    return { kind: "call", code: callback, holes: [], callee: callback, target: fn };
  const [body, binding] = [soleExpression(fn), script.binding(fn.params[0])];
  if (callback.type !== "ArrowFunctionExpression" || !body || !binding?.constant) return undefined;
  const inner = conversionOf(subject, body, script.references(binding));
  // No rule of the variant looks into an array, to throw what `map` did for a row that is none.
  return inner.kind === "each" ? { code: inner.code, holes: inner.holes, kind: "other" } : inner;
}

/** Code can leave its function if it needs none of that function's names but the holes. */
export function assertMovable(
  { script, fn }: Subject,
  code: t.Node,
  holes: readonly t.Node[],
): void {
  for (const binding of freeBindings(script, code)) {
    const isOwn = !script.isTopLevel(binding) && contains(rangeOf(fn), rangeOf(binding.identifier));
    const outside = script
      .references(binding)
      .filter((it) => contains(rangeOf(code), rangeOf(it)))
      .some((it) => !holes.some((hole) => contains(rangeOf(hole), rangeOf(it))));
    if (isOwn && (outside || !binding.constant))
      inexact(`${quoted(script.slice(code))} needs its local \`${binding.identifier.name}\``);
  }
}

/** Whether it can neither throw nor have an effect, given a string, a number or a boolean. */
export function isHarmless({ script }: Subject, { code, holes }: Conversion): boolean {
  const node = withoutTypes(code);
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return false;
  const [only, second] = node.arguments;
  const names = node.type === "NewExpression" ? ["Date"] : ["Number", "String", "Boolean"];
  const isOfHole = !!only && !second && holes.includes(withoutTypes(only));
  return isOfHole && names.some((it) => script.isGlobal(node.callee, it));
}

/** Whether TypeScript takes an `unknown` where this node stands. */
export function takesUnknown(subject: Subject, node: t.Node): boolean {
  const { script } = subject;
  const parent = script.parent(node);
  if (/^(TemplateLiteral|TSAsExpression|UnaryExpression)$/.test(parent?.type ?? "")) return true;
  if (parent?.type !== "CallExpression") return false;
  if (/^(String|Number|Boolean|JSON\.stringify)$/.test(script.slice(parent.callee))) return true;
  const callee = functionOf(subject, parent.callee);
  const parameter = callee?.fn.params[parent.arguments.findIndex((it) => it === node)];
  return !!parameter && /:\s*(unknown|any)$/.test(callee.script.slice(parameter));
}
