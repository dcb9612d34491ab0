import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { commentsAround } from "../../../src/languages/javascript/comments.ts";
import { areEvaluatedFirst } from "../../../src/languages/javascript/evaluation.ts";
import { asBody } from "../../../src/languages/javascript/holes.ts";
import type { Binding } from "../../../src/languages/javascript/script.ts";
import {
  childrenOf,
  isFunction,
  isVariableName,
  literalOf,
} from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Member, Model, OpaqueModel, Seen } from "../../../src/model/model.ts";
import { camelCase } from "../../../src/model/naming.ts";
import { plainEntries } from "../../../src/read/javascript/statements.ts";
import { memberOf, recordOf } from "../../../src/simplify/record.ts";
import { saturate, spineOf } from "./calls.ts";
import { factsIn, factsOf, localName } from "./functions.ts";
import { functionAt } from "./operands.ts";
import { applicationAt } from "./read-decoder.ts";
import { codeOf, givenInput, ifDeclarative, withHoles, type Reading } from "./reading.ts";
import { isSteady, valueOf } from "./references.ts";

export function usesInput(node: t.Node, input: Binding, reading: Reading): boolean {
  return reading.temporaries.expanded(node).some((it) => reading.script.binding(it) === input);
}

/** An expression over `input` as a declarative decoder, if it is exactly one. */
export function readValue(node: t.Node, input: Binding, reading: Reading): Model | undefined {
  if (literalOf(node) !== undefined) return { kind: "constant", value: valueOf(node, reading) };
  return readWhole(node, input, reading) ?? readComputation(node, input, reading);
}

/** An expression that is nothing but reads: one decoder applied to the input, or a record of such. */
function readWhole(node: t.Node, input: Binding, reading: Reading): Model | undefined {
  const { script, users } = reading;
  const application = applicationAt(node, reading);
  if (application) {
    if (script.binding(application.argument) !== input) return undefined;
    const model = attempt(() => application.read(reading));
    return model instanceof Unsupported ? asFunction(node, input, reading) : model;
  }
  // The compiler calls a function that it does not know through Curry, just as the library does.
  const spine = spineOf(users, script, node);
  if (spine.plainCalls.length === 0 && script.binding(saturate(spine, 0)?.argument) === input) {
    return reading.read.decoder(spine.head, reading);
  }
  return ifDeclarative(() => readRecord(node, input, reading));
}

/** Code over `input` as it is, in a function that the codec calls. */
export function asFunction(body: t.Node, input: Binding, reading: Reading): OpaqueModel {
  const { script } = reading;
  const readers = new Map([...reading.readers].filter(([it]) => it !== input));
  const code = asBody(script, body, codeOf(body, { ...givenInput(reading, input), readers }));
  return { kind: "fromThrowing", code: Code.fn([script.slice(input.identifier)], code) };
}

export function readRecord(node: t.Node, input: Binding, reading: Reading): Model | undefined {
  const entries = plainEntries(node);
  const members = entries?.map(({ name, item, value }): Member | undefined => {
    const comments = commentsAround(reading.script, item);
    if (!usesInput(value, input, reading)) {
      const model: Model = { kind: "constant", value: valueOf(value, reading) };
      return { name, key: node.type === "ObjectExpression" ? name : undefined, model, comments };
    }
    const model = readValue(value, input, reading);
    return model && { ...memberOf(name, model), comments };
  });
  if (!members?.every((it) => it !== undefined)) return undefined;
  const reads = members.filter((it) => it.model.kind !== "constant");
  // `{ TAG: 0, _0: read }` and `[read]` wrap one value. They are not records of fields.
  const wraps = reads.length === 1 && (members.length > 1 || reads[0]?.key === undefined);
  if (reads.length === 0 || wraps) return undefined;
  return recordOf(node.type === "ObjectExpression" ? "named" : "positional", members);
}

/** Reads that all come first, and then a computation on their values. */
function readComputation(node: t.Node, input: Binding, reading: Reading): Model | undefined {
  const { script } = reading;
  const found: { node: t.Node; model: Model }[] = [];
  const collect = (part: t.Node): boolean => {
    if (!usesInput(part, input, reading)) return true;
    if (isFunction(part) || part.type === "Identifier") return false;
    const model = part === node ? undefined : readWhole(part, input, reading);
    if (model) found.push({ node: part, model });
    return model !== undefined || childrenOf(part).every(collect);
  };
  const nodes = (): t.Node[] => found.map((it) => it.node);
  if (!collect(node) || found.length === 0 || !areEvaluatedFirst(script, node, nodes()))
    return undefined;
  const [only] = found;
  const callee = only && found.length === 1 ? calleeAround(node, only.node, reading) : undefined;
  if (only && callee) {
    const facts = factsOf(functionAt(callee, reading));
    return { kind: "map", item: only.model, code: codeOf(callee, reading), ...facts };
  }
  const names: string[] = [];
  const parts = found.map(({ model }) => {
    const { key } = memberOf("", model);
    const wish = typeof key === "string" ? camelCase(key) : "";
    const name = localName(isVariableName(wish) ? wish : "value", node, reading, names);
    names.push(name);
    return { model, member: memberOf(name, model) };
  });
  const holes = found.map((it, index) => [it.node, names[index] ?? ""] as const);
  const inside = withHoles({ ...reading, inDecoder: true }, holes);
  return computed(parts, asBody(script, node, codeOf(node, inside)), factsIn(node));
}

/** The `f` of `f(part)`, where `f` alone can stand for `(value) => f(value)`. */
function calleeAround(node: t.Node, part: t.Node, reading: Reading): t.Node | undefined {
  if (
    node.type !== "CallExpression" ||
    node.arguments.length !== 1 ||
    node.typeArguments ||
    node.typeParameters
  )
    return undefined;
  const { callee } = node;
  if (node.arguments[0] !== part || isFunction(callee) || !isSteady(callee, reading))
    return undefined;
  if (applicationAt(callee, reading) || reading.users.member(reading.script, callee))
    return undefined;
  // A method needs its object. Compiled code never does.
  return callee.type === "Identifier" || reading.users.standard(reading.script, callee)
    ? callee
    : undefined;
}

/** The reads, with a function of their values. Each value is named as its member is. */
export function computed(
  parts: readonly { readonly model: Model; readonly member: Member }[],
  body: Code,
  facts: Seen,
): Model {
  const [only] = parts;
  const single = parts.length === 1 ? only : undefined;
  const item =
    single?.model ??
    recordOf(
      "named",
      parts.map((it) => it.member),
    );
  const parameter = single?.member.name ?? `{ ${parts.map((it) => it.member.name).join(", ")} }`;
  return { kind: "map", item, code: Code.fn([parameter], body), ...facts };
}
