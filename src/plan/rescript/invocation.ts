import {
  applicationAround,
  applicationOf,
  isPlaceholder,
  opensModule,
  outermost,
  type Application,
  type Operand,
} from "../../languages/rescript/application.ts";
import type { Names, Use } from "../../languages/rescript/names.ts";
import type { Expression, Identifier, Node } from "../../languages/rescript/syntax.ts";
import { isExpression } from "../../languages/rescript/tree.ts";
import type { SourceFile } from "../../project/project.ts";
import { qualifierFor, successorAt } from "./codecs.ts";
import type { Callee, LegacyFunction, Mention, Slot } from "./front-end.ts";
import type { Round } from "./round.ts";
import { canDeclare } from "./signatures.ts";

/** A decoder or an encoder whose meaning is known, with what it is given. */
export interface Invocation {
  readonly head: Identifier;
  readonly callee: Callee;
  readonly operands: readonly Operand[];
  /** How many operands a combinator still lacks. */
  readonly missing: number;
  /** The JSON, or the value to encode. Without it, the expression is a function. */
  readonly subject: Expression | undefined;
}

/** Tells what the calls of a project are calls of. */
export class Recogniser {
  readonly names: Names;
  readonly mentions: ReadonlyMap<Node, Mention>;
  /** The functions that are replaced, by each identifier that can name their successors. */
  readonly functions = new Map<Node, LegacyFunction>();
  /** What other identifiers call: parameters that will hold codecs, and generated functions. */
  readonly callees = new Map<Node, Callee>();
  /** The identifiers that name a parameter which a successor takes too. */
  readonly parameters = new Set<Node>();
  readonly #round: Round;

  constructor(round: Round) {
    this.#round = round;
    this.names = round.names;
    this.mentions = round.frontEnd.mentions ?? new Map();
  }

  /** What of the library's a node surely names. */
  pathOf(node: Node): string | undefined {
    const mention = this.mentions.get(node);
    return mention?.certain ? mention.path : undefined;
  }

  /** Whether a node names the exception with which the library rejects an input. */
  isException(node: Node): boolean {
    const path = this.pathOf(node);
    return path !== undefined && path === this.#round.frontEnd.exception;
  }

  /** Recognises the uses of a function at which its successor can be named, and returns them. */
  follow(legacy: LegacyFunction): Use[] {
    const round = this.#round;
    const home = round.homeOf(legacy);
    const isHidden = (): boolean =>
      this.names.isBehindModuleType(home.old) || !canDeclare(this, home);
    const uses = this.names.usesOf(legacy.old).filter(({ file, node, certain, sealed }) => {
      if (!certain || node.kind !== "identifier" || (sealed && isHidden())) return false;
      if (this.isIgnored(file, node)) return false;
      return home === legacy || qualifierFor(round.rewriterOf(file), node, legacy) !== undefined;
    });
    for (const { node } of uses) this.functions.set(node, legacy);
    return uses;
  }

  /** Whether a comment protects a use of a legacy function. */
  isIgnored(file: SourceFile, use: Identifier): boolean {
    const { context } = this.#round;
    const starts = [applicationAround(use).start, use.start];
    return file.editable && starts.some((start) => context.ignored(file, start));
  }

  /** An expression without its parentheses, its braces and the `open`s that go. */
  readonly peel = (node: Expression): Expression => {
    if (node.kind === "parenthesized") return this.peel(node.value);
    if (node.kind !== "block") return node;
    const [only, ...others] = node.items.filter((item) => !this.#round.imports.removed.has(item));
    return only && others.length === 0 && isExpression(only) ? this.peel(only) : node;
  };

  invocationOf(expression: Expression): Invocation | undefined {
    const { callee: head, args } = withUnit(applicationOf(expression, this.peel));
    if (head.kind !== "identifier" || isShiftedByPipe(this.peel(expression))) return undefined;
    const callee = this.calleeAt(head);
    if (!callee) return undefined;
    const labels = callee.slots.flatMap((it) => it.label ?? []).sort();
    const labelled = args.flatMap((it) => it.label ?? []).sort();
    const positional = args.filter((it) => it.label === undefined);
    const arity = callee.slots.length - labels.length;
    const missing = Math.max(0, arity - positional.length);
    if (labels.join() !== labelled.join() || positional.length > arity + 1) return undefined;
    if (missing > 0 && callee.combinator === undefined) return undefined;
    const last = positional[arity];
    const operands = args.filter((it) => it !== last);
    if (operands.some(isPlaceholder)) return undefined;
    const subject = last && !isPlaceholder(last) ? last.value : undefined;
    return { head, callee, operands, missing, subject };
  }

  /** The invocation, if the expression is a whole decoder that has not been given its JSON. */
  decoderIn(expression: Expression): Invocation | undefined {
    const invocation = this.invocationOf(expression);
    const isDecoder = invocation?.callee.direction === "decode" && !invocation.subject;
    return isDecoder && invocation.missing === 0 ? invocation : undefined;
  }

  /** The JSON, if the expression applies a decoder to some. */
  decodedBy(expression: Expression): Expression | undefined {
    const invocation = this.invocationOf(expression);
    return invocation?.callee.direction === "decode" ? invocation.subject : undefined;
  }

  calleeAt(head: Identifier): Callee | undefined {
    const { frontEnd, decisions } = this.#round;
    if (decisions.isInsideLeft(head)) return undefined;
    const definition = this.functions.get(head);
    if (definition) return calleeOf(definition);
    const mention = this.mentions.get(head);
    return mention?.certain ? frontEnd.combinatorAt?.(mention) : this.callees.get(head);
  }
}

function calleeOf(definition: LegacyFunction): Callee {
  const { direction, convention, parameters, codecParameters } = definition;
  const slots = parameters.map((it): Slot => ({
    role: codecParameters?.has(it) ? "codec" : "value",
    name: it.pattern.kind === "variablePattern" ? it.pattern.name.text : "argument",
    label: it.label?.text,
  }));
  const read: Callee["read"] = (w, invocation) => successorAt(w, invocation, definition);
  return { direction, convention, slots, definition, read };
}

const units = new WeakMap<Node, Expression>();

/** `f()` gives an operand that has no node, so one is made of the brackets. */
function withUnit(application: Application): Application {
  const { callee: call, args } = application;
  if (call.kind !== "call" || call.end - call.callee.end !== 2) return application;
  const unit = units.get(call) ?? {
    kind: "constant",
    type: "unit",
    text: "()",
    start: call.callee.end,
    end: call.end,
    attributes: [],
    parent: call,
  };
  units.set(call, unit);
  return { callee: call.callee, args: [{ label: undefined, value: unit }, ...args] };
}

/** In `x->f(a)`, the part `f(a)` is no call: `a` is not the first argument. */
export function isShiftedByPipe(node: Expression): boolean {
  const whole = outermost(node);
  const { parent } = whole;
  if (node.kind !== "call" || node.args.some((it) => it.value.kind === "placeholder")) return false;
  const isPiped = parent?.kind === "pipe" && parent.operator === "->" && parent.right === whole;
  return isPiped && !opensModule(whole);
}

/** Which of the callee's slots an operand fills. */
export function slotOf({ callee, operands }: Invocation, operand: Operand): Slot | undefined {
  const alike = operands.filter((it) => it.label === operand.label);
  return callee.slots.filter((it) => it.label === operand.label)[alike.indexOf(operand)];
}

/** The operands of an invocation that are themselves decoders or encoders. */
export function codecOperands(invocation: Invocation): Expression[] {
  return invocation.operands.flatMap((operand) => {
    const { value } = operand;
    const role = slotOf(invocation, operand)?.role;
    if (role === "codecs" && value.kind === "list") return value.items;
    return role === "codec" ? [value] : [];
  });
}
