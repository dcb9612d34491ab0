import type * as t from "@babel/types";
import {
  childrenOf,
  evaluatedWith,
  needsItsFunction,
} from "../../../src/languages/javascript/syntax.ts";
import { Code, readThrough } from "../../../src/model/code.ts";
import type { Direction, Model } from "../../../src/model/model.ts";
import { resolved } from "../../../src/model/properties.ts";
import { movedCall, movedFunction, type Caller } from "../../../src/plan/javascript/callers.ts";
import { inputNames } from "../../../src/plan/javascript/declarations.ts";
import { throwingAdapter } from "../../../src/plan/javascript/definition.ts";
import { localName, swallowed } from "./functions.ts";
import { readHoisted } from "./hoisting.ts";
import { applicationAt, type Application } from "./read-decoder.ts";
import { readRecord } from "./read-value.ts";
import { codeOf, declaratively, ifDeclarative, makerAt, refuse, type Reading } from "./reading.ts";

/** Rewrites a decoder that is applied, or used as a function, in the user's own code. */
export function rewriteDecoding(node: t.Node, reading: Reading): Code | undefined {
  const application = applicationAt(node, reading);
  if (application === undefined) return rewriteRecord(node, reading);
  const { head, argument, fromLibrary } = application;
  if (argument) return applied(node, head, application.read(reading), argument, reading);
  return fromLibrary ? asFunctionValue(node, application, "decode", reading) : undefined;
}

function applied(
  node: t.Node,
  subject: t.Node,
  model: Model,
  argument: t.Node,
  reading: Reading,
): Code {
  const { script, readers, owner, inDecoder } = reading;
  const input = script.binding(argument);
  const reader = input && readers.get(input);
  const maker = makerAt(node, reading);
  reader?.reads.push(model);
  if (reader && !maker)
    return model.kind === "at"
      ? readThrough(reader.name, model.path, model.item)
      : readThrough(reader.name, [], model);
  const adapter = throwingAdapter("fromThrowing", maker);
  const caller: Caller = { script, node, subject, model, direction: "decode", adapter };
  const code = movedCall(caller, codeOf(argument, reading), inDecoder);
  return owner ? code : Code.noted(code, ...swallowed(reading, node, model));
}

/** A record of field reads in the middle of a function that is not itself a decoder. */
function rewriteRecord(node: t.Node, reading: Reading): Code | undefined {
  if (node.type !== "ObjectExpression" && node.type !== "ArrayExpression") return undefined;
  const [first, second] = evaluatedWith(node)
    .map((it) => (it.type === "CallExpression" ? applicationAt(it, reading) : undefined))
    .filter((it) => it?.fromLibrary && it.argument);
  const input = reading.script.binding(first?.argument);
  if (!first?.argument || !input?.constant || !second || reading.readers.has(input))
    return undefined;
  if (needsItsFunction(node) || childrenOf(node).length < 2) return undefined;
  const model = readHoisted(node, input, reading, (it) =>
    ifDeclarative(() => readRecord(node, input, declaratively(it, input))),
  );
  const record = model && resolved(model);
  const keyed = record?.kind === "object" && record.members.some((it) => it.key !== undefined);
  return model && keyed ? applied(node, first.head, model, first.argument, reading) : undefined;
}

/** A combinator that is passed around as a function stays one. */
export function asFunctionValue(
  node: t.Node,
  application: Application,
  direction: Direction,
  reading: Reading,
): Code {
  const { script } = reading;
  if (isCompared(node, reading))
    refuse(node, "unknown-use", "it is compared by identity, which a new function would not keep");
  const model =
    ifDeclarative(() => application.read({ ...reading, moved: true })) ??
    refuse(
      node,
      "computed-operand",
      "it is kept as a function, and one of its operands is computed",
    );
  const adapter = reading.errors.adapterAt(script, node);
  const caller = { script, node, subject: application.head, model, direction, adapter };
  return movedFunction(caller, localName(inputNames[direction], node, reading));
}

/** Whether an expression names a function of bs-json that some code tells from others by identity. */
function isCompared(node: t.Node, { users, script }: Reading): boolean {
  const member = users.member(script, node);
  if (member?.name === undefined) return false;
  return users.compared().some((it) => it.module === member.module && it.name === member.name);
}
