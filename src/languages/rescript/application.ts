import type { Expression, Node, FunctionExpression, Parameter } from "./syntax.ts";
import { is, isExpression } from "./tree.ts";

export interface Operand {
  readonly label: string | undefined;
  readonly value: Expression;
}

/** A function and all that it is given, however the call is written. */
export interface Application {
  readonly callee: Expression;
  readonly args: readonly Operand[];
}

/** An expression without the parentheses, braces and `open`s that only surround it. */
export function core(expression: Expression): Expression {
  if (expression.kind === "parenthesized") return core(expression.value);
  if (expression.kind !== "block") return expression;
  const [only, ...others] = expression.items.filter((item) => item.kind !== "open");
  return only && others.length === 0 && isExpression(only) ? core(only) : expression;
}

/** The largest expression whose `core` this is. */
export function outermost(expression: Expression): Expression {
  const { parent } = expression;
  const surrounds = is(parent, "parenthesized", "block") && core(parent) === core(expression);
  return surrounds ? outermost(parent) : expression;
}

/**
 * Reads `f(a, x)`, `f(a)(x)`, `x |> f(a)`, `a->f(x)` and `x->f(a, _)` all as `f` with `a` and `x`.
 * Anything else is a callee with no arguments. The order is that of the parameters, and says
 * nothing about the order of evaluation.
 */
export function applicationOf(expression: Expression, peel = core): Application {
  const node = peel(expression);
  if (node.kind === "call") {
    const args = node.args.map(({ label, value }) => ({ label: label?.text, value }));
    // `f()` passes unit, for which there is no node.
    if (args.length === 0) return { callee: node, args };
    return withArguments(applicationOf(node.callee, peel), args);
  }
  if (node.kind !== "pipe") return { callee: node, args: [] };

  const piped = { label: undefined, value: node.left };
  const right = peel(node.right);
  const whole = applicationOf(right, peel);
  const goesLast = node.operator === "|>" || opensModule(node.right);
  if (goesLast || right.kind !== "call" || whole.args.some(isPlaceholder)) {
    return withArguments(whole, [piped]);
  }
  const args = right.args.map(({ label, value }) => ({ label: label?.text, value }));
  return withArguments(applicationOf(right.callee, peel), [piped, ...args]);
}

/**
 * Whether an `open` surrounds an expression's core. Since ReScript 10 a `->` does not reach through
 * one, so `x->{open M; f(a)}` is `f(a)(x)`. Before, it was `f(x, a)`.
 */
export function opensModule(expression: Expression): boolean {
  if (expression.kind === "parenthesized") return opensModule(expression.value);
  if (expression.kind !== "block" || core(expression) === expression) return false;
  return expression.items.some((it) => it.kind === "open" || (isExpression(it) && opensModule(it)));
}

/** The largest application in which an expression is the function. Itself, if it is not called. */
export function applicationAround(callee: Expression): Expression {
  const whole = outermost(callee);
  const parent: Node | undefined = whole.parent;
  if (parent?.kind === "call" && parent.callee === whole && parent.args.length > 0) {
    return applicationAround(parent);
  }
  return parent?.kind === "pipe" && parent.right === whole ? applicationAround(parent) : callee;
}

export function isPlaceholder(operand: Operand): boolean {
  return operand.value.kind === "placeholder";
}

function withArguments({ callee, args }: Application, more: readonly Operand[]): Application {
  const [first, ...rest] = more;
  if (!first || !args.some(isPlaceholder)) return { callee, args: [...args, ...more] };
  const filled = args.map((it) => (isPlaceholder(it) ? { ...it, value: first.value } : it));
  return { callee, args: [...filled, ...rest] };
}

const unitParameters = new WeakMap<Node, Parameter>();

/** `() => ...` takes unit, for which the tree has no node. Here one is made of the brackets. */
export function parametersOf(fn: FunctionExpression): readonly Parameter[] {
  if (fn.parameters.length > 0) return fn.parameters;
  const place = { start: fn.start, end: fn.start + "()".length, attributes: [], parent: fn };
  const unit = unitParameters.get(fn) ?? {
    kind: "parameter",
    ...place,
    pattern: { kind: "anyPattern", ...place },
    label: undefined,
    type: undefined,
    optional: false,
    default: undefined,
  };
  unitParameters.set(fn, unit);
  return [unit];
}

/** Whether a function is synchronous, and has no attribute and no optional parameter. */
export function isPlainFunction(lambda: FunctionExpression): boolean {
  const { async, attributes, typeParameters, parameters } = lambda;
  const isUnusual = (it: Parameter): boolean => it.optional || it.attributes.length > 0;
  return !async && attributes.length + typeParameters.length === 0 && !parameters.some(isUnusual);
}
