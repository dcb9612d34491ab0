import { applicationOf } from "../../../src/languages/rescript/application.ts";
import { recordNamed, recordWithLabel } from "../../../src/languages/rescript/disambiguation.ts";
import type { Expression, Node, Parameter } from "../../../src/languages/rescript/syntax.ts";
import { enclosing, is } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import { wrap, type Member, type Model } from "../../../src/model/model.ts";
import { codecOf, modelOf } from "../../../src/plan/rescript/codecs.ts";
import type { LegacyFunction } from "../../../src/plan/rescript/front-end.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import type { Round } from "../../../src/plan/rescript/round.ts";
import { isPlain } from "./definitions.ts";
import { convention, migration } from "./library.ts";
import { entriesOf } from "./plain-functions.ts";
import { placeOfType } from "./shapes.ts";

const encoding = { direction: "encode", convention } as const;

/** A function of one value that is a single `object_` of known keys. */
export interface Encoder extends LegacyFunction {
  readonly input: Parameter;
  readonly entries: readonly (readonly [string, Expression])[];
}

export function findEncoders(round: Round): Encoder[] {
  const { names, recogniser, decisions } = round;
  return [...recogniser.mentions.values()].flatMap(({ file, node, path }): Encoder[] => {
    const binding = path === "Json.Encode.object_" ? enclosing(node, "letBinding") : undefined;
    const group = binding?.parent;
    if (!binding?.value || group?.kind !== "let" || group.bindings.length > 1 || group.recursive)
      return [];
    if (!is(group.parent, "file", "structure") || decisions.stays(file, node)) return [];
    const lambda = recogniser.peel(binding.value);
    const [input, ...others] =
      lambda.kind === "function" && isPlain(lambda) && !lambda.dotted ? lambda.parameters : [];
    if (lambda.kind !== "function" || !input || input.label || others.length > 0) return [];
    const {
      callee,
      args: [list],
    } = applicationOf(lambda.body, recogniser.peel);
    const entries = callee === node && list && entriesOf(round.rewriterOf(file), list.value);
    const old = names.definitionAt(file, binding, "value");
    if (!entries || !old) return [];
    const read = (w: Rewriter): Model =>
      encoderModel(w, encoder) ?? { kind: "writer", code: Code.source(old.name) };
    const shape = { lambda, parameters: [], input, entries, migration, read };
    const encoder: Encoder = { file, old, group, binding, ...encoding, ...shape };
    return [encoder];
  });
}

/** The model of an encoder that writes each field of one record, and does nothing else. */
function encoderModel(w: Rewriter, { input, entries, binding }: Encoder): Model | undefined {
  const { names } = w;
  if (w.round.decisions.containsLeft(binding)) return undefined;
  const labels: Node[] = [];
  const members: Member[] = [];
  for (const [key, code] of entries) {
    const written = writtenBy(w, code);
    const label = written && labelOf(w, input, w.recogniser.peel(written.value));
    if (!written || !label) return undefined;
    labels.push(label);
    members.push({ name: label.path.name.text, key, model: written.model });
  }
  const declared =
    input.type ??
    (binding.type?.kind === "functionType"
      ? binding.type.parameters[0]?.type
      : binding.type?.kind === "typeReference"
        ? binding.type.args[0]
        : undefined);
  const types = new Set(
    declared
      ? [recordNamed(names, w.file, declared)]
      : labels.map((it) => recordWithLabel(names, w.file, it)),
  );
  const [type] = types;
  return type && types.size === 1
    ? { kind: "object", layout: "named", members, anyInput: false, recordType: placeOfType(type) }
    : undefined;
}

/** The field of the input that an expression gives: by `input.field`, or by the input's pattern. */
function labelOf(w: Rewriter, input: Parameter, value: Expression) {
  const variable = value.kind === "fieldAccess" ? value.record : value;
  const meaning = variable.kind === "identifier" && w.names.resolve(w.file, variable);
  if (!meaning || meaning.kind !== "definition") return undefined;
  if (value.kind === "fieldAccess") return meaning.node === input.pattern ? value : undefined;
  const { parent } = meaning.node;
  return parent?.kind === "fieldPattern" && !parent.optional && parent.parent === input.pattern
    ? parent
    : undefined;
}

function writtenBy(w: Rewriter, code: Expression): { model: Model; value: Expression } | undefined {
  const node = w.recogniser.peel(code);
  const invocation = w.recogniser.invocationOf(node);
  if (invocation?.callee.direction === "encode" && invocation.subject) {
    return { model: modelOf(w, invocation), value: invocation.subject };
  }
  if (node.kind !== "switch") {
    const {
      callee,
      args: [only, ...others],
    } = applicationOf(node, w.recogniser.peel);
    return only && others.length === 0
      ? { model: codecOf(w, callee, encoding), value: only.value }
      : undefined;
  }

  // `switch value { | Some(x) => encode(x) | None => null }`
  const caseOf = (name: string) =>
    node.cases.find(
      ({ pattern, guard }) =>
        !guard && pattern.kind === "constructPattern" && pattern.path.name.text === name,
    );
  const [some, none] = [caseOf("Some"), caseOf("None")];
  if (node.cases.length !== 2 || some?.pattern.kind !== "constructPattern" || !none)
    return undefined;
  const inner = writtenBy(w, some.body);
  const meaning = inner?.value.kind === "identifier" && w.names.resolve(w.file, inner.value);
  const writesItem =
    meaning && meaning.kind === "definition" && meaning.node === some.pattern.args[0];
  const writesNull = w.recogniser.pathOf(w.recogniser.peel(none.body)) === "Json.Encode.null";
  return inner && writesItem && writesNull
    ? { model: wrap("option", inner.model), value: node.subject }
    : undefined;
}
