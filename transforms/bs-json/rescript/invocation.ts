import {
  applicationOf,
  opensModule,
  outermost,
  type Application,
  type Operand,
} from "../../../src/languages/rescript/application.ts";
import type { Expression, Identifier, Node } from "../../../src/languages/rescript/syntax.ts";
import { isExpression } from "../../../src/languages/rescript/tree.ts";
import { decoders, encoders, type Combinator } from "../combinators.ts";
import type { Decoder } from "./definitions.ts";
import type { Survey } from "./survey.ts";

export type Direction = "decode" | "encode";

export type Target =
  | { readonly kind: "combinator"; readonly name: string; readonly combinator: Combinator }
  | { readonly kind: "definition"; readonly decoder: Decoder }
  /** A parameter that held a decoding function, and will hold a decoder. */
  | { readonly kind: "parameter" };

/** A decoder or an encoder whose meaning is known, with what it is given. */
export interface Invocation {
  readonly direction: Direction;
  readonly head: Identifier;
  readonly target: Target;
  readonly operands: readonly Operand[];
  /** How many operands a combinator still lacks. */
  readonly missing: number;
  /** The JSON, or the value to encode. Without it, the expression is a function. */
  readonly subject: Expression | undefined;
}

/** Tells what the calls of a project are calls of. */
export class Recogniser {
  readonly survey: Survey;
  /** By each identifier that can name their successors. */
  readonly decoders = new Map<Node, Decoder>();
  /** The identifiers that name a parameter which will hold a decoder. */
  readonly parameterUses = new Set<Node>();
  /** The declarations that go. */
  readonly removed: ReadonlySet<Node>;

  constructor(survey: Survey, removed: ReadonlySet<Node>) {
    this.survey = survey;
    this.removed = removed;
  }

  /** An expression without its parentheses, its braces and the `open`s that go. */
  readonly peel = (node: Expression): Expression => {
    if (node.kind === "parenthesized") return this.peel(node.value);
    if (node.kind !== "block") return node;
    const [only, ...others] = node.items.filter((item) => !this.removed.has(item));
    return only && others.length === 0 && isExpression(only) ? this.peel(only) : node;
  };

  invocationOf(expression: Expression): Invocation | undefined {
    const { callee: head, args } = withUnit(applicationOf(expression, this.peel));
    if (head.kind !== "identifier" || isShiftedByPipe(this.peel(expression))) return undefined;
    const found = this.#targetOf(head);
    if (!found) return undefined;
    const { target } = found;
    const parameters = target.kind === "definition" ? target.decoder.parameters : [];
    const labels = parameters.flatMap((it) => it.label?.text ?? []).sort();
    const labelled = args.flatMap((it) => it.label ?? []).sort();
    const positional = args.filter((it) => it.label === undefined);
    const arity =
      target.kind === "combinator"
        ? target.combinator.operands.length
        : parameters.length - labels.length;
    const missing = Math.max(0, arity - positional.length);
    if (labels.join() !== labelled.join() || positional.length > arity + 1) return undefined;
    if (missing > 0 && target.kind !== "combinator") return undefined;

    const last = positional[arity];
    const operands = args.filter((it) => it !== last);
    if (operands.some((it) => it.value.kind === "placeholder")) return undefined;
    const subject = last?.value.kind === "placeholder" ? undefined : last?.value;
    return { ...found, head, operands, missing, subject };
  }

  /** The invocation, if the expression is a whole decoder that has not been given its JSON. */
  decoderIn(expression: Expression): Invocation | undefined {
    const invocation = this.invocationOf(expression);
    const isDecoder = invocation?.direction === "decode" && !invocation.subject;
    return isDecoder && invocation.missing === 0 ? invocation : undefined;
  }

  #targetOf(head: Identifier): Pick<Invocation, "direction" | "target"> | undefined {
    const decoder = this.decoders.get(head);
    if (decoder) return { direction: "decode", target: { kind: "definition", decoder } };
    if (this.parameterUses.has(head)) return { direction: "decode", target: { kind: "parameter" } };
    const mention = this.survey.mentions.get(head);
    const [, module, written = ""] = (mention?.certain && mention.path.split(".")) || [];
    if (!mention || (module !== "Decode" && module !== "Encode")) return undefined;
    const direction = module === "Decode" ? "decode" : "encode";
    const name =
      direction === "encode"
        ? this.survey.library.encoderNamed(mention.file.path, written)
        : written;
    const combinator = (direction === "decode" ? decoders : encoders).get(name);
    return combinator && { direction, target: { kind: "combinator", name, combinator } };
  }
}

const units = new WeakMap<Node, Expression>();

/** `nullAs()` gives its combinator an operand that has no node, so one is made of the brackets. */
function withUnit(application: Application): Application {
  const { callee: call, args } = application;
  if (call.kind !== "call" || call.callee.kind !== "identifier") return application;
  if (call.callee.path.name.text !== "nullAs" || call.end - call.callee.end !== 2)
    return application;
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

/** The operands of an invocation that are themselves decoders or encoders. */
export function codecOperands({ target, operands }: Invocation): Expression[] {
  if (target.kind === "parameter") return [];
  if (target.kind === "definition") {
    const { decoder } = target;
    return operands
      .filter((it) =>
        decoder.codecParameters.has(parameterFor(decoder, operands, it) ?? decoder.binding),
      )
      .map((it) => it.value);
  }
  return operands.flatMap(({ value }, index) => {
    if (target.name === "oneOf" && value.kind === "list") return value.items;
    return target.combinator.operands[index] === "c" ? [value] : [];
  });
}

export function parameterFor(
  { parameters }: Decoder,
  operands: readonly Operand[],
  operand: Operand,
): Decoder["parameters"][number] | undefined {
  const alike = operands.filter((it) => it.label === operand.label);
  return parameters.filter((it) => it.label?.text === operand.label)[alike.indexOf(operand)];
}
