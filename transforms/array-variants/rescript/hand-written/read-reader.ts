import { core } from "../../../../src/languages/rescript/application.ts";
import type { Definition } from "../../../../src/languages/rescript/names.ts";
import { runtimeNameOf } from "../../../../src/languages/rescript/standard-calls.ts";
import type { Expression, Node, NodeOf } from "../../../../src/languages/rescript/syntax.ts";
import { stringValue } from "../../../../src/languages/rescript/tree.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { inexact } from "../../findings.ts";
import { branchesOf, type Branches } from "./branches.ts";
import type { ReadContext } from "./parts.ts";
import { accept, match, type PathCondition, type Value } from "./path-conditions.ts";
import { caseAt, type TaggedCase } from "./read-cases.ts";
import { refusalOf, type Refusal } from "./refusals.ts";

/** How a reader says no: with `C.fail`, an exception of its own, `None` or `Error`. */
export type Style = "fails" | "raises" | "option" | "result";

/** One function of a reader. A `oneOf` has several. */
export interface Alternative extends Branches {
  readonly fn: NodeOf<"function">;
  /** The codec whose value the function takes. Undefined where it takes the JSON. */
  readonly item: Expression | undefined;
  /** Set where the function takes the JSON under a name. */
  readonly input: Definition | undefined;
}

export interface Reading {
  readonly style: Style;
  readonly cases: readonly TaggedCase[];
  readonly refusal: Refusal;
  /** Whether the refusal is also that of a wrong payload, which else fails with the library's error. */
  readonly coversPayloads: boolean;
}

const delegation = {
  fails: "fromThrowing",
  raises: "fromGuard",
  option: undefined,
  result: undefined,
} as const;
const nothing: PathCondition = { names: new Map(), parts: new Map() };
const input: Value = { kind: "input" };

export function alternativeOf(
  context: ReadContext,
  fn: NodeOf<"function">,
  takes: Expression | "json" | "reader",
): Alternative | undefined {
  const [parameter, second] = fn.parameters;
  if (!parameter || second || parameter.label || fn.async || fn.dotted) return undefined;
  const item = typeof takes === "string" ? undefined : takes;
  const [value, known] = item ? accept(context, nothing, input, item, item) : [input, nothing];
  const [start = known] = match(context, known, parameter.pattern, value);
  const [name] = takes === "json" ? start.names.keys() : [];
  return { ...branchesOf(context, fn.body, start), fn, item, input: name };
}

/** The tags that a reader tells apart, whether or not a codec can do all that it does. */
export function tagsOf(alternatives: readonly Alternative[]): Set<string> {
  const known = alternatives.flatMap(({ leaves }) => leaves.map((it) => it.known));
  return new Set(known.flatMap((it) => (it.isArray && stringValue(it.tag)) || []));
}

/** `isCodec` says that the reader is a decoder of the runtime's, and no plain function. */
export function readReader(
  context: ReadContext,
  alternatives: readonly Alternative[],
  isCodec: boolean,
): Reading {
  const leaves = alternatives.flatMap((it) => it.leaves);
  const refusing = leaves.filter((it) => styleOf(context, it.node));
  const [style, other] = new Set(refusing.map((it) => styleOf(context, it.node)));
  if (!style || other) inexact("it does not refuse every other input in one way");
  const readsWithCodecs = style === "fails";
  // In a decoder, any other exception passes through the alternatives and fallbacks around it.
  if (!readsWithCodecs && (isCodec || alternatives.some((it) => it.reads.length > 0)))
    inexact("it fails with the library's error for some inputs, and in its own way for others");
  const odd = refusing.find(
    ({ known }) => known.unknownAt && !isHarmless(context, known.unknownAt),
  );
  if (odd?.known.unknownAt)
    inexact(`no codec does what ${quoted(context.source.slice(odd.known.unknownAt))} does`);

  const throws = style === "fails" || style === "raises";
  const readOptions = { readsWithCodecs, delegates: delegation[style] };
  const cases = leaves
    .filter((it) => !refusing.includes(it))
    .map((it) => caseAt(context, it, throws ? it.node : unwrapped(context, it.node), readOptions));
  if (new Set(cases.map((it) => it.tag)).size < cases.length)
    inexact("it reads one tag in several ways");
  if (alternatives.length > 1 && cases.some((it) => it.parts.some((part) => part.runsUserCode)))
    inexact("its alternatives run your code, and each may try the same input");
  if (refusing.some(({ known }) => [...known.parts.values()].some((it) => it.runsUserCode)))
    inexact("it runs your code on an input that it then refuses");
  const refusal = refusalOf(context, alternatives, refusing, style === "fails");
  const coversPayloads =
    !readsWithCodecs ||
    alternatives.length > 1 ||
    leaves.some(({ known }) => known.testsPayload || known.unknownAt?.kind === "exceptionPattern");
  return { style, cases, refusal, coversPayloads };
}

/** A pattern that is not understood only chooses between refusals, which are all looked at. */
function isHarmless({ names, source }: ReadContext, node: Node): boolean {
  if (node.kind !== "exceptionPattern") return node.kind.endsWith("Pattern");
  // But a handler for another exception would catch what the codec has to let through.
  return runtimeNameOf(names, source.file, node.pattern) === "Exn.DecodeFailure";
}

function styleOf({ sketches, source, standard }: ReadContext, node: Expression): Style | undefined {
  if (sketches.readCall(source.file, node)?.name === "fail") return "fails";
  if (standard.raises(node)) return "raises";
  const name = node.kind === "construct" ? standard.nameOf(node) : "";
  if (name === "None") return "option";
  return /^((Belt\.)?Result\.)?Error$/.test(name) ? "result" : undefined;
}

function unwrapped({ source, standard }: ReadContext, node: Expression): Expression {
  return core(
    standard.successIn(node) ?? inexact(`${quoted(source.slice(node))} may be a refusal too`),
  );
}
