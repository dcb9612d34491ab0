import { Unsupported } from "../../findings/unsupported.ts";
import {
  applicationAround,
  applicationOf,
  core,
  isPlaceholder,
} from "../../languages/rescript/application.ts";
import { isEffectless, isInvariant, isShareable } from "../../languages/rescript/evaluation.ts";
import type { Expression, FunctionExpression } from "../../languages/rescript/syntax.ts";
import { findAll, unwrap } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import { stays } from "../findings.ts";
import type { LegacyFunction, Slot } from "./front-end.ts";
import { codecOperands, slotOf, type Invocation } from "./invocation.ts";
import type { Rewriter } from "./rewriter.ts";

/** An expression of the user's that is evaluated in order to build a codec. */
interface EvaluatedOperand {
  readonly value: Expression;
  readonly slot: Slot | undefined;
  /** Whether it is given to a decoder that is itself an operand. */
  readonly nested: boolean;
}

/**
 * In the order of evaluation. The compiler evaluates the arguments of a partial application from last
 * to first, and lifts them out in front of the other arguments of the call around it.
 */
function evaluatedOperands(
  w: Rewriter,
  invocation: Invocation,
  nested = false,
): EvaluatedOperand[] {
  if (w.round.frontEnd.evaluate?.(w, invocation)) return [];
  const codecs = codecOperands(invocation);
  const own: Slot = { role: "codec", name: invocation.callee.direction };
  const inCodec = (value: Expression): EvaluatedOperand[] => {
    const inner = w.recogniser.invocationOf(value);
    if (inner && !inner.subject && hasKnownOrder(w, inner))
      return evaluatedOperands(w, inner, true);
    if (!isPartialCall(w, value)) return [{ value, slot: own, nested }];
    const { args } = applicationOf(value);
    return args.toReversed().map((it) => ({ value: it.value, slot: own, nested: true }));
  };
  const liftedFirst = (all: readonly EvaluatedOperand[]): EvaluatedOperand[] =>
    all.toSorted((a, b) => Number(b.nested) - Number(a.nested));
  const each = invocation.operands.map((operand): EvaluatedOperand[] => {
    const { value } = operand;
    const slot = slotOf(invocation, operand);
    if (slot?.role === "codecs" && codecs.length > 0) return liftedFirst(codecs.flatMap(inCodec));
    return codecs.includes(value) ? inCodec(value) : [{ value, slot, nested }];
  });
  return isPartial(invocation) ? each.toReversed().flat() : liftedFirst(each.flat());
}

function isPartial({ head, callee, subject }: Invocation): boolean {
  const takesInput = callee.definition ? callee.definition.input : callee.isCurried;
  return (
    !subject && !!takesInput && !applicationOf(applicationAround(head)).args.some(isPlaceholder)
  );
}

/**
 * Whether it can be told in which order the effects of its operands happen. That changes if the
 * compiler inlines the callee, as it may within a file, so such a function of the user's is left.
 */
export function hasKnownOrder(w: Rewriter, invocation: Invocation): boolean {
  const { isCurried, definition } = invocation.callee;
  if (isCurried || isPartial(invocation) || (definition && definition.file !== w.file)) return true;
  if (effectfulOperands(w, invocation).length < 2) return true;
  if (definition) {
    const reason = "this call has several arguments with effects, whose order depends on its body";
    const why = new Unsupported(reason, { rule: "computed-operand" });
    const cause = stays(w.site(invocation.head), definition.old.name.text, why, "unknown-use");
    w.round.decisions.leave(definition.group, cause);
  }
  return false;
}

/** The function of the project that an expression names, as it is written. */
export function functionNamed(w: Rewriter, callee: Expression): FunctionExpression | undefined {
  const binding = w.names.bindingOf(w.file, callee)?.binding;
  // An attribute such as `@react.component` makes it another function than the one written.
  if (!binding?.value || binding.attributes.length > 0) return undefined;
  const value = unwrap(binding.value);
  return value.kind === "function" ? value : undefined;
}

/** Whether it calls a function of the project with all but its last argument, and so runs nothing. */
export function isPartialCall(w: Rewriter, value: Expression): boolean {
  if (value.kind !== "call" || value.args.some((it) => it.value.kind === "placeholder"))
    return false;
  const parameters = functionNamed(w, value.callee)?.parameters ?? [];
  const isPlain = !parameters.some((it) => it.optional) && !parameters.at(-1)?.label;
  return isPlain && value.args.length > 0 && value.args.length === parameters.length - 1;
}

/** The items of a list that is written out. */
export function itemsOf(w: Rewriter, list: Expression): readonly Expression[] | undefined {
  const node = w.recogniser.peel(list);
  const isWritten = node.kind === "list" && !node.items.some((it) => it.kind === "spread");
  return isWritten ? node.items : undefined;
}

/** Whether it takes a list of keys that is not written out, or is empty, and so may be refused. */
export function hasComputedPath(w: Rewriter, { callee, operands: [path] }: Invocation): boolean {
  return callee.slots[0]?.role === "keys" && !(path && itemsOf(w, path.value)?.length);
}

/** Whether to build its codec may raise or have an effect, apart from what its operands do. */
export function hasEffectWhenBuilt(
  w: Rewriter,
  invocation: Invocation,
  seen = new Set<LegacyFunction>(),
): boolean {
  if (w.round.frontEnd.evaluate?.(w, invocation)) return false;
  const { definition } = invocation.callee;
  const inner = codecOperands(invocation).flatMap((it) => w.recogniser.decoderIn(it) ?? []);
  if (hasComputedPath(w, invocation) || inner.some((it) => hasEffectWhenBuilt(w, it, seen)))
    return true;
  if (!definition || seen.has(definition)) return false;
  // The body of `key => field(key, int)` runs when it is given its key.
  const { file, input, parameters, lambda } = definition;
  if (input || parameters.length === 0 || !lambda) return false;
  const { body } = lambda;
  const home = w.round.rewriterOf(file);
  const result = w.recogniser.decoderIn(core(body));
  if (!result) return core(body).kind !== "function";
  return (
    !hasConstantOperands(home, result) ||
    hasEffectWhenBuilt(home, result, new Set([...seen, definition]))
  );
}

/** Whether its codec can be built once, in place of once for each input. */
export function canBuildAhead(w: Rewriter, invocation: Invocation): boolean {
  return hasConstantOperands(w, invocation) && !hasEffectWhenBuilt(w, invocation);
}

function hasConstantOperands(w: Rewriter, invocation: Invocation): boolean {
  // A default is made anew for each use. Anything else would be shared by all results.
  return evaluatedOperands(w, invocation).every(({ value, slot }) =>
    slot?.role === "default"
      ? isInvariant(w.names, w.file, value)
      : isConstant(w, w.recogniser.peel(value)),
  );
}

/** Whether one evaluation can serve all inputs. An `external` value is read anew each time. */
export function isConstant(w: Rewriter, value: Expression): boolean {
  const isLive = (name: Expression): boolean => {
    const meaning = w.names.resolve(w.file, name);
    return (
      meaning.kind === "definition" &&
      meaning.node.kind === "external" &&
      meaning.node.type.kind !== "functionType"
    );
  };
  return (
    isShareable(value) && (value.kind === "function" || !findAll(value, "identifier").some(isLive))
  );
}

export function effectfulOperands(w: Rewriter, invocation: Invocation): EvaluatedOperand[] {
  return evaluatedOperands(w, invocation).filter(
    ({ value }) => !w.isReplaced(value) && !isEffectless(w.recogniser.peel(value)),
  );
}

/** Whether operands that have effects need names, for those to happen once each and in their order. */
export function needNames(effectful: readonly EvaluatedOperand[]): boolean {
  return effectful.length > 1 || effectful.some((it) => it.slot?.role === "callback");
}

/**
 * Evaluates operands first, in their order, and then the code that uses them.
 *
 * The compiler lifts the argument of a partial application out in front of the whole record or call
 * around it. It does the same with a `let`, so this keeps the order of effects.
 */
export function bindingFirst(
  w: Rewriter,
  around: Expression,
  operands: readonly EvaluatedOperand[],
  body: () => Code,
): Code {
  if (operands.length === 0) return body();
  const taken: string[] = [];
  const bound = operands.map(({ value, slot }) => {
    const name = w.localName(around, [slot?.name ?? "argument", "argument"], taken);
    taken.push(name);
    return { value, name, statement: ["let ", name, " = ", w.code(value)] };
  });
  const result = w.replacing(new Map(bound.map(({ value, name }) => [value, name])), body);
  return Code.block([...bound.map((it) => it.statement), result]);
}
