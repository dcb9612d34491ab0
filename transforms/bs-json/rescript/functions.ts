import type { Doc } from "prettier";
import { lambda } from "../../../src/languages/rescript/compose.ts";
import type { Definition } from "../../../src/languages/rescript/names.ts";
import type { Expression, Node, Parameter, Type } from "../../../src/languages/rescript/syntax.ts";
import { findAll, stringValue } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import { primitive, type Model } from "../../../src/model/model.ts";
import { modelOf } from "./codecs.ts";
import { declarative, type Body } from "./declarative.ts";
import { readsIn } from "./definitions.ts";
import type { Rewriter } from "./rewriter.ts";

/** The codec for a function from JSON: declarative where that is exact, and otherwise a reader. */
export function lambdaModel(
  w: Rewriter,
  input: Parameter,
  code: Expression,
  type: Type | undefined,
): Model {
  const variable =
    input.pattern.kind === "variablePattern" &&
    w.survey.names.definitionAt(w.file, input.pattern, "value");
  const result = w.recogniser.peel(code);
  const isIdentity =
    result.kind === "identifier" && w.survey.names.resolve(w.file, result) === variable;
  if (isIdentity && !type) return primitive("json");
  const model = w.once(input, () => (variable ? bodyModel(w, variable, code, type) : undefined));
  return (
    model ?? {
      kind: "fromThrowing",
      code: () => lambda(w.parameterList([input], type), w.copy(code)),
    }
  );
}

/** The codec for code that reads a variable. Undefined if it decodes nothing of it. */
export function bodyModel(
  w: Rewriter,
  variable: Definition,
  code: Expression,
  type: Type | undefined,
): Model | undefined {
  const uses = w.survey.names
    .usesOf(variable)
    .filter((use) => use.file === w.file && contains(code, use.node));
  const inputs = new Set(uses.map((use) => use.node));
  const reads = readsIn(w.recogniser, code, inputs);
  if (w.round.decisions.holdsLeft(code)) return undefined;
  if (reads.length === 0 || !uses.every((use) => use.certain)) return undefined;
  if (w.source.interpolates(code, variable.name.text)) return undefined;
  const body: Body = { w, inputs, type };
  return declarative(body, code) ?? reader(body, code, reads);
}

function reader({ w, inputs, type }: Body, code: Expression, reads: readonly Expression[]): Model {
  const print = (): Doc => {
    const name = w.localName(code, ["r", "input"], w.readerNames());
    const head = type ? ["(", name, "): ", w.copy(type)] : name;
    return w.reading({ name, inputs, code, type }, () => lambda(head, w.copy(code)));
  };
  const invocations = reads.flatMap((read) => w.recogniser.invocationOf(read) ?? []);
  const models = invocations.map((it) => modelOf(w, it));
  // What is done with the JSON itself cannot be seen.
  if (inputs.size > reads.length) models.push(primitive("json"));
  return { kind: "reader", code: print, reads: models, hints: hintsIn(code) };
}

/** The strings that some code matches on. */
export function hintsIn(node: Node): string[] {
  return findAll(node, "literalPattern").flatMap((pattern) => stringValue(pattern.value) ?? []);
}
