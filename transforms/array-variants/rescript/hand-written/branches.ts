import { core } from "../../../../src/languages/rescript/application.ts";
import type { Expression, Node } from "../../../../src/languages/rescript/syntax.ts";
import { isExpression, stringValue } from "../../../../src/languages/rescript/tree.ts";
import type { ReadContext } from "./parts.ts";
import {
  accept,
  evaluate,
  match,
  withTag,
  withUnknown,
  type PathCondition,
  type Value,
} from "./path-conditions.ts";

/** An expression in which a reader ends. */
export interface Leaf {
  readonly node: Expression;
  readonly known: PathCondition;
  /** The branches before it, which take their inputs first. */
  readonly earlier: readonly PathCondition[];
}

export interface Branches {
  readonly leaves: Leaf[];
  /** The calls on the way that fail with the library's error. */
  readonly reads: Expression[];
}

/** Follows the switches, conditions and definitions of a reader to its ends. */
export function branchesOf(context: ReadContext, body: Expression, start: PathCondition): Branches {
  const branches: Branches = { leaves: [], reads: [] };
  const valueOf = (code: Expression, known: PathCondition) =>
    evaluate(context, known, code, (it) => branches.reads.push(it));

  /** What is known where a comparison holds. */
  function assuming(code: Expression, known: PathCondition): PathCondition {
    const test = core(code);
    if (test.kind !== "binary" || !/^[=!]==?$/.test(test.operator)) return withUnknown(known, test);
    const [value, after] = valueOf(test.left, known);
    // A guard that fails on a payload would also end the branches after it.
    const isEager = [...after.parts.keys()].some((it) => it > 0 && !known.parts.has(it));
    return isEager ? withUnknown(after, test) : equal(after, value, core(test.right), test);
  }

  function equal(
    known: PathCondition,
    value: Value,
    other: Expression,
    test: Node & { operator: string },
  ): PathCondition {
    const { standard } = context;
    const isDeep = test.operator.length === 2;
    const inside = standard.successIn(other);
    if (value.kind === "attempt" && inside) {
      const [result, after] = accept(context, known, value.json, value.codec, test);
      return withTag(after, result, inside);
    }
    const [text] = standard.call(other, /^(Js\.Json|JSON\.Encode)\.string$/, 1) ?? [];
    if (text) {
      const [result, after] = accept(context, known, value, "string", test);
      return withTag(after, result, text);
    }
    const [list] = standard.call(other, /^(Js\.Json|JSON\.Encode)\.stringArray$/, 1) ?? [];
    const [only, second] = list?.kind === "array" ? list.items : [];
    if (value.kind !== "input" || !only || second || !isDeep) return withTag(known, value, other);
    const first: Value = { kind: "item", index: 0, isJson: false };
    return withTag({ ...known, isArray: true, length: 1 }, first, only);
  }

  function visit(code: Expression, known: PathCondition, earlier: readonly PathCondition[]): void {
    const node = core(code);
    const last = node.kind === "block" ? node.items.at(-1) : undefined;
    if (node.kind === "block" && last && isExpression(last)) {
      const after = node.items.slice(0, -1).reduce((from: PathCondition, item) => {
        const [binding, second] = item.kind === "let" && !item.unwrap ? item.bindings : [];
        if (!binding?.value || second) return item.kind === "open" ? from : withUnknown(from, item);
        const [value, next] = valueOf(binding.value, from);
        const [only = next] = match(context, next, binding.pattern, value);
        // A pattern that can fail has no other branch here.
        return only.length === next.length &&
          only.tag === next.tag &&
          only.parts.size === next.parts.size &&
          only.isArray === next.isArray
          ? only
          : withUnknown(only, item);
      }, known);
      return visit(last, after, earlier);
    }
    if (node.kind === "if" && node.alternate) {
      const test = core(node.test);
      const isNegated = test.kind === "binary" && test.operator.startsWith("!");
      const [yes, no] = isNegated
        ? [node.alternate, node.consequent]
        : [node.consequent, node.alternate];
      const holds = assuming(test, known);
      visit(yes, holds, earlier);
      return visit(no, known, [...earlier, holds]);
    }
    if (node.kind !== "switch") return void branches.leaves.push({ node, known, earlier });
    const [subject, after] = valueOf(node.subject, known);
    const before = [...earlier];
    for (const { pattern, guard, body: arm } of node.cases) {
      const isNegated = guard?.kind === "binary" && guard.operator.startsWith("!");
      const matches = match(context, after, pattern, subject).map((it) => {
        if (!guard) return it;
        return isNegated ? withUnknown(it, guard) : assuming(guard, it);
      });
      for (const it of matches) visit(arm, it, [...before]);
      if (pattern.kind !== "exceptionPattern") before.push(...matches);
    }
  }

  visit(body, start, []);
  return branches;
}

/** Whether an earlier branch can take none of the inputs that reach a leaf. */
export function isApart({ known }: Leaf, earlier: PathCondition): boolean {
  const differs = (a: unknown, b: unknown): boolean => a !== undefined && a !== b;
  if (differs(stringValue(earlier.tag), stringValue(known.tag))) return true;
  if (differs(earlier.length, known.length)) return true;
  const { unless } = earlier;
  return (
    !!unless &&
    !unless.unknownAt &&
    !differs(unless.length, known.length) &&
    [...unless.parts].every(([index, part]) => known.parts.get(index)?.key === part.key)
  );
}
