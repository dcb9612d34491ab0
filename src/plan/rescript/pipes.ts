import { applicationOf } from "../../languages/rescript/application.ts";
import type { Expression, Pipe } from "../../languages/rescript/syntax.ts";
import { is, walk } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import { callback } from "./codecs.ts";
import type { Rewriter } from "./rewriter.ts";

/**
 * `value |> f(a)`, which ReScript 12 does not have, as `f(a, value)`. The compiler makes the same of
 * both, where `value->f(a, _)` could run at another time. A bare name after a `->`, or on a line of its
 * own, stays a link.
 */
export function withoutOldPipe(w: Rewriter, node: Pipe): Code | undefined {
  const { left, operator } = node;
  if (operator !== "|>" || w.isReplaced(node.right)) return undefined;
  if (!w.isInNewCode(node) && !holdsRewritten(w, node)) return undefined;
  if (left.kind === "pipe" && node.right.kind === "identifier") {
    const isTall = w.source.text.slice(left.end, node.right.start).includes("\n");
    const losesPipe = isTall && !w.round.decisions.isLeft(left) && !w.isReplaced(left.right);
    if (left.operator === "->" || losesPipe)
      return [w.code(left), isTall ? Code.newline : "", "->", w.code(node.right)];
  }
  const right = w.recogniser.peel(node.right);
  const isLambda = right.kind === "function";
  const isGrouped = left.kind === "parenthesized" && !isLambda;
  const value = w.code(isGrouped && !w.isReplaced(left) ? left.value : left);
  if (right.kind === "function") {
    // A `let` tells the compiler the type of the variable before its uses, as the pipe did.
    const [only, other] = right.parameters;
    if (only && !other && !only.label && !right.returnType && !right.async)
      return Code.block([["let ", w.code(only), " = ", value], w.code(right.body)]);
  }
  if (right.kind !== "call" || right.dotted || right.args.length === 0) {
    const callee = is(right, "identifier", "fieldAccess", "call")
      ? w.code(right)
      : ["(", w.code(right), ")"];
    return Code.call(callee, [value]);
  }
  const gaps = right.args.filter((it) => it.value.kind === "placeholder");
  const [gap, other] = gaps;
  if (other) return Code.call(["(", w.code(right), ")"], [value]);
  const args = right.args.map((it): Code => {
    if (it === gap)
      return it.label ? [`~${w.source.slice(it.label).replace(/^~/, "")}=`, value] : value;
    return it.value.kind === "function" && !it.label ? callback(w, it.value) : w.code(it);
  });
  return Code.call(w.code(right.callee), gap ? args : [...args, value]);
}

/** Whether a link of a chain changes. One in which only a callback changes keeps its pipes. */
function holdsRewritten(w: Rewriter, chain: Expression): boolean {
  const { recogniser, round } = w;
  const node = recogniser.peel(chain);
  if (round.decisions.containsLeft(node)) return false;
  if (recogniser.invocationOf(node)?.subject) return true;
  const link = node.kind === "pipe" ? node.right : applicationOf(node).callee;
  let changes = false;
  walk(link, (it) => {
    changes ||= recogniser.pathOf(it) !== undefined;
    return it.kind === "function" ? "skip" : undefined;
  });
  return changes || (node.kind === "pipe" && holdsRewritten(w, node.left));
}
