import { memoize } from "../../languages/memoize.ts";
import type { Definition } from "../../languages/rescript/names.ts";
import type { Expression, Node, Parameter, Type } from "../../languages/rescript/syntax.ts";
import { findAll, stringValue } from "../../languages/rescript/tree.ts";
import { contains, type Range } from "../../layout/edit.ts";
import { primitive, type Model } from "../../model/model.ts";
import { lambda } from "../../model/rescript-code.ts";
import { adapted, modelOf } from "../../plan/rescript/codecs.ts";
import type { Rewriter } from "../../plan/rescript/rewriter.ts";
import { parameterList } from "../../plan/rescript/successors.ts";
import { declarative, type Body } from "./declarative.ts";
import { readsIn } from "./definitions.ts";
import { evaluateDecoder } from "./evaluation/decoders.ts";
import { decoding } from "./library.ts";

/** A nested function is asked for its model several times over, which would take exponential time. */
const models = memoize<Rewriter, Map<Node, Model | undefined>>(() => new Map());

/** The codec for a function from JSON: declarative where that is exact, and otherwise a reader. */
export function lambdaModel(
  w: Rewriter,
  input: Parameter,
  code: Expression,
  type: Type | undefined,
  isUnexpected = false,
): Model {
  const variable =
    input.pattern.kind === "variablePattern" &&
    w.names.definitionAt(w.file, input.pattern, "value");
  const result = w.recogniser.peel(code);
  const isIdentity = result.kind === "identifier" && w.names.resolve(w.file, result) === variable;
  if (isIdentity && !type) return primitive("json");
  const known = models(w);
  if (!known.has(input))
    known.set(input, variable ? bodyModel(w, variable, code, type, isUnexpected) : undefined);
  const head = parameterList(w, [input], type && w.code(type));
  return known.get(input) ?? adapted(decoding, lambda(head, w.code(code)));
}

/** The codec for code that reads a variable. Undefined if it decodes nothing of it. */
export function bodyModel(
  w: Rewriter,
  variable: Definition,
  code: Expression,
  type?: Node,
  isUnexpected = false,
): Model | undefined {
  const uses = w.names
    .usesOf(variable)
    .filter((use) => use.file === w.file && contains(code, use.node));
  const inputs = new Set(uses.map((use) => use.node));
  const reads = readsIn(w.recogniser, code, inputs);
  if (w.round.decisions.containsIgnored(code)) return undefined;
  if (!uses.every((use) => use.certain)) return undefined;
  if (w.source.interpolates(code, variable.name.text)) return undefined;
  const body: Body = {
    w,
    inputs,
    type,
    variable: variable.node,
    unexpected: isUnexpected ? w.recogniser.peel(code) : undefined,
  };
  if (reads.length === 0) return evaluateDecoder(w, { code, variable: variable.node }, type);
  return declarative(body, code) ?? reader(body, variable, code, reads);
}

function reader(
  { w, inputs, type }: Body,
  variable: Definition,
  code: Expression,
  reads: readonly Expression[],
): Model {
  const invocations = reads.flatMap((read) => w.recogniser.invocationOf(read) ?? []);
  const models = invocations.map((it) => modelOf(w, it));
  // What is done with the JSON itself cannot be seen.
  if (inputs.size > reads.length) models.push(primitive("json"));
  const range = ({ start, end }: Range): Range => ({ start, end });
  const body = {
    ...w.code(code),
    reader: { variable: range(variable.node), type: type && range(type) },
  };
  return { kind: "reader", code: body, reads: models, hints: hintsIn(code), isTyped: true };
}

/** The strings that some code matches on. */
export function hintsIn(node: Node): string[] {
  return findAll(node, "literalPattern").flatMap((pattern) => stringValue(pattern.value) ?? []);
}
