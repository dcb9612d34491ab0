import { applicationOf } from "../../languages/rescript/application.ts";
import { effectsOfStandard } from "../../languages/rescript/effects.ts";
import { isStable } from "../../languages/rescript/evaluation.ts";
import type { Case, Expression, Node } from "../../languages/rescript/syntax.ts";
import { childrenOf, findAll, is, unwrap } from "../../languages/rescript/tree.ts";
import { runsUserCode } from "../../model/properties.ts";
import { readAt } from "../../plan/rescript/codecs.ts";
import { functionNamed } from "../../plan/rescript/operands.ts";
import { countInputs, type Body } from "./declarative.ts";
import { hintsIn } from "./functions.ts";
import type { Leaf } from "./shapes.ts";

/**
 * The compiler evaluates the parts of a record or a tuple in order only while each compiles to one
 * JavaScript expression. It lifts a part that needs statements, as a `switch` does, out in front of
 * all the others. `C.object` cannot, so it will do only where no part moves or no one could tell.
 */
export function keepsOrder(body: Body, leaves: readonly Leaf[]): boolean {
  const read = leaves.filter((leaf) => countInputs(body, leaf.code) > 0);
  if (read.length < 2 || read.every((leaf) => staysInPlace(body, leaf.code))) return true;
  return read.every((leaf) => isPureRead(body, leaf.code));
}

/** The parts that are sure to be lifted, where all the others are sure to stay. They run first. */
export function liftedAmong(body: Body, leaves: readonly Leaf[]): Leaf[] | undefined {
  const read = leaves.filter((leaf) => countInputs(body, leaf.code) > 0);
  const moving = read.filter((leaf) => !staysInPlace(body, leaf.code));
  const isLifted = ({ code }: Leaf): boolean => {
    const node = body.w.recogniser.peel(code);
    // A switch with one string may compile to a conditional expression.
    const hasString = (it: Case): boolean => !it.guard && hintsIn(it.pattern).length > 0;
    return (
      node.kind === "switch" && node.cases.filter(hasString).length > 1 && node.cases.length > 2
    );
  };
  return moving.every(isLifted) ? moving : undefined;
}

/** Calls that stay calls. The compiler inlines the standard library's smallest functions. */
const calledInPlace = [
  /^Js\.Null(able)?\.toOption$/,
  /^Js\.Array2?\.(map|filter|sortInPlaceWith|joinWith)$/,
  /^Js\.String2?\.(trim|to(Lower|Upper)Case|split)$/,
  /^Js\.Date\.from(String|Float)$/,
  /^Belt\.Option\.(map|flatMap|getWithDefault|mapWithDefault|getExn)$/,
  /^Belt\.(Array|List)\.(map|keep|keepMap)$/,
  /^Belt\.(Map|Set)\.(String|Int)\.fromArray$/,
  /^Array\.(to|of)_list$/,
  /^(truncate|int_of_float)$/,
];

function staysInPlace(body: Body, code: Expression): boolean {
  const { w, inputs } = body;
  const node = w.recogniser.peel(code);
  if (inputs.has(node) || readAt(w, node)) return true;
  const { callee, args } = applicationOf(node, w.recogniser.peel);
  if (callee.kind !== "identifier" || args.length === 0) return false;
  const meaning = w.names.resolve(w.file, callee);
  if (
    meaning.kind === "unknown" ||
    (meaning.kind === "foreign" && !calledInPlace.some((it) => it.test(meaning.path)))
  )
    return false;
  if (meaning.kind === "definition") {
    const lambda = functionNamed(w, callee);
    // It inlines no function of another file, and none that switches on a string.
    const switches =
      lambda && findAll(lambda, "literalPattern").some((it) => it.value.kind === "string");
    if (!lambda || (meaning.file === w.file && !switches)) return false;
  }
  // A `->` gives its left side a name first unless that goes straight into a call.
  return args.every(({ value }) =>
    countInputs(body, value) > 0
      ? staysInPlace(body, value) && !hasPlaceholder(node)
      : isStable(value),
  );
}

function hasPlaceholder(node: Expression): boolean {
  const right = node.kind === "pipe" ? unwrap(node.right) : undefined;
  return right?.kind === "call" && right.args.some((it) => it.value.kind === "placeholder");
}

/** Whether all that some code can do is to give a value, or to fail with the library's own error. */
function isPureRead(body: Body, node: Node): boolean {
  const { w } = body;
  if (is(node, "call", "pipe")) {
    const read = readAt(w, node);
    if (read) return !runsUserCode(read.model);
    const { callee, args } = applicationOf(node);
    const isTotal = effectsOfStandard(w.names.foreignPath(w.file, callee) ?? "") === "total";
    return isTotal && args.every(({ value }) => isPureRead(body, value));
  }
  const isPartial =
    node.kind === "switch" && !is(node.cases.at(-1)?.pattern, "anyPattern", "variablePattern");
  const hasEffect = is(
    node,
    "assignment",
    "extension",
    "jsx",
    "indexAccess",
    "while",
    "for",
    "fieldAccess",
  );
  const mayFail =
    is(node, "binary", "unary") && !/^(\+\+|[-+*]\.?|[!&|]+|[=!]==)$/.test(node.operator);
  return (
    !isPartial &&
    !hasEffect &&
    !mayFail &&
    childrenOf(node).every((child) => isPureRead(body, child))
  );
}
