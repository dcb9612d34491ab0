import type * as t from "@babel/types";
import { areEvaluatedFirst } from "../../../../src/languages/javascript/evaluation.ts";
import {
  descendants,
  isPlainFunction,
  rangeOf,
  soleExpression,
  usesReceiver,
} from "../../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../../src/layout/edit.ts";
import { Code } from "../../../../src/model/code.ts";
import { pipe, wrap, type Member, type Model } from "../../../../src/model/model.ts";
import { asMember, objectOf } from "../../../../src/model/values.ts";
import { arrowFor, cast, constantOf, parameterName, returnsSomething } from "../callbacks.ts";
import { effectsOfCode } from "../effects.ts";
import { decoderOrOpaque } from "./opaque.ts";
import type { Operands } from "./operands.ts";

interface Read {
  readonly node: t.CallExpression;
  readonly key: t.Node;
  readonly decoder: t.Node;
}

/** tiny-decoders' `fields((field) => ...)`: an object where it only lists fields, or else a reader. */
export function readFields(o: Operands, exact: boolean): Model {
  const { script } = o.from;
  const fn = o.node(0);
  if (!isPlainFunction(fn) || fn.async || fn.generator || usesReceiver(fn)) o.refuse();
  const [field, whole] = fn.params.map((it) => script.binding(it) ?? o.refuse());
  if (whole && script.references(whole).length > 0) o.refuse("reads its object directly");
  const reads = (field ? script.references(field) : []).map((reference): Read => {
    const node = script.parent(reference);
    if (node?.type !== "CallExpression" || node.callee !== reference) o.refuse("passes `field` on");
    const [key, decoder, options] = node.arguments;
    return key && decoder && !options ? { node, key, decoder } : o.refuse();
  });
  for (const { key } of reads) o.key(o.string(key) ?? "");

  const result = soleExpression(fn);
  const declared = result && declare(o, fn, result, reads);
  if (declared && (!exact || declared.kind === "object")) {
    const model =
      declared.kind === "at"
        ? { ...declared, item: o.reportingAbsence(declared.item) }
        : o.detailed(exact ? wrap("rejectUnknown", declared) : declared);
    return fn.returnType ? cast(o.from, model, fn.returnType) : model;
  }
  if (exact) o.refuse("counts the fields that its own code reads");

  // A handler inside the callback would get the reader's failure, and not the library's error.
  const mayBeCaught = ({ node }: Read): boolean =>
    script.enclosingFunction(node) !== fn ||
    script
      .ancestors(node)
      .some((it) => it.type === "TryStatement" && contains(rangeOf(fn), rangeOf(it)));
  if (o.fidelity !== "none" && reads.some(mayBeCaught)) o.refuse("may catch the error of a field");
  const from = o.from.deferred();
  const name = parameterName("r", [fn.body]);
  const body = from.code(fn.body, function replace(node) {
    const read = reads.find((it) => it.node === node);
    if (!read) return undefined;
    const key = from.code(read.key, replace);
    if (reads.some((it) => it !== read && descendants(read.decoder).includes(it.node))) o.refuse();
    const model = asMember(o.catching(decoderOrOpaque(from, o.library, read.decoder)));
    return Code.call(`${name}.field`, [key, Code.codec(o.reportingAbsence(model))]);
  });
  const reader: Model = {
    kind: "reader",
    code: arrowFor(from, name, fn, body),
    neverNone: returnsSomething(from, fn),
    effects: effectsOfCode(from, fn.body),
  };
  // The library checks for an object before any of the callback runs, as the first read also does.
  const [opening] = fn.body.type === "BlockStatement" ? fn.body.body : [fn.body];
  const first = reads[0]?.node;
  const straight = /^(VariableDeclaration|ReturnStatement|\w+Expression)$/.test(
    opening?.type ?? "",
  );
  const checks = opening && first && straight && areEvaluatedFirst(script, opening, [first]);
  return checks ? reader : pipe(wrap("unchanged", objectOf([])), reader);
}

function declare(
  o: Operands,
  fn: t.Node,
  result: t.Node,
  reads: readonly Read[],
): Model | undefined {
  const keyed = (node: t.Node): { key: string; model: Model } | undefined => {
    const read = reads.find((it) => it.node === node);
    const key = read && o.string(read.key);
    if (!read || key === undefined || !o.from.canHoist(read.decoder, fn)) return undefined;
    return { key, model: o.member(o.caught(read.decoder)) };
  };
  const only = keyed(result);
  if (only) return { kind: "at", path: [only.key], item: only.model };
  if (result.type !== "ObjectExpression") return undefined;
  if (result.properties.some((it) => it.type !== "ObjectProperty" || it.computed)) return undefined;
  const members: Member[] = [];
  for (const { key: name, value, comments } of o.entries(result)) {
    const widens = !("returnType" in fn && fn.returnType);
    const constant = constantOf(o.from, value, widens);
    // A constant reads no key, which matters where unknown keys are rejected.
    const member = constant ? { key: undefined, model: constant } : keyed(value);
    if (!member) return undefined;
    members.push({
      name,
      comments,
      ...member,
      ...(constant && o.nodes.length < 2 && { key: name }),
    });
  }
  return objectOf(members);
}
