import type * as t from "@babel/types";
import { EffectsAnalysis } from "../../../../src/languages/javascript/effects.ts";
import { freeBindings, isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import type {
  FunctionIn,
  SourceContext,
} from "../../../../src/languages/javascript/modules/origins.ts";
import {
  rangeOf,
  soleExpression,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../../src/layout/edit.ts";
import type { Model } from "../../../../src/model/model.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { methodCall } from "../../../../src/read/javascript/statements.ts";
import { inexact } from "../../findings.ts";
import { guardedType, type TypeName } from "./type-tests.ts";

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

export function conversionOf(
  subject: FunctionIn,
  code: t.Node,
  holes: readonly t.Node[],
): Conversion {
  assertMovable(subject, code, holes);
  const node = withoutTypes(code);
  const base = { code, holes };
  const isHole = (it: t.Node | undefined): boolean => !!it && holes.includes(withoutTypes(it));
  if (isHole(node)) return { ...base, kind: "same" };
  if (node !== code || node.type !== "CallExpression" || holes.length > 1)
    return { ...base, kind: "other" };
  const { callee } = node;
  const [first, ...others] = node.arguments;
  const mapping = methodCall(node, "map", 1);
  if (mapping && isHole(mapping.receiver)) {
    const inner = callbackOf(subject, mapping.argument);
    return inner ? { ...base, kind: "each", inner } : { ...base, kind: "other" };
  }
  const helper = isHole(first) ? subject.origins.functionOf(subject.script, callee) : undefined;
  const model = helper && others.every(isLiteralData) && guardedType(helper);
  if (model) return { ...base, kind: "guard", model };
  return helper && others.length === 0 && callee.type === "Identifier"
    ? { ...base, kind: "call", callee, target: helper.fn }
    : { ...base, kind: "other" };
}

/** `map` also passes an index, which only a function of one plain parameter cannot see. */
function callbackOf(subject: FunctionIn, callback: t.Node): Conversion | undefined {
  const { script } = subject;
  const fn = subject.origins.functionOf(script, callback)?.fn;
  if (fn?.params.length !== 1 || fn.async || /^(Rest|Assignment)/.test(fn.params[0]?.type ?? ""))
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
  { script, fn }: FunctionIn,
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

/** Whether it only computes from its item, and can neither throw nor have an effect once that has this type. */
export function isHarmless(
  { script, origins }: SourceContext,
  { code, holes }: Conversion,
  type: TypeName | undefined,
): boolean {
  const scalar = type === "int" || type === "safeInt" ? "number" : type;
  if (scalar !== "string" && scalar !== "number" && scalar !== "boolean") return false;
  const analysis = new EffectsAnalysis(origins, {
    types: new Map(holes.map((it) => [it, scalar])),
    effectsAt: (_, it) => (holes.includes(it) ? "pure" : script.binding(it) && "impure"),
  });
  return analysis.ofCode(script, code) === "pure";
}
