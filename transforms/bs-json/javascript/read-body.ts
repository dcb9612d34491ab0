import type * as t from "@babel/types";
import { commentsAround, linesOf } from "../../../src/languages/javascript/comments.ts";
import { asBody } from "../../../src/languages/javascript/holes.ts";
import type { Binding } from "../../../src/languages/javascript/script.ts";
import { entriesOf, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Member, Model } from "../../../src/model/model.ts";
import { soleResult } from "../../../src/read/javascript/statements.ts";
import { memberOf, recordOf } from "../../../src/simplify/record.ts";
import { factsIn, localName } from "./functions.ts";
import { readSwitch } from "./read-switch.ts";
import { asFunction, computed, readValue, usesInput } from "./read-value.ts";
import {
  codeIn,
  codeOf,
  declaratively,
  givenInput,
  ifDeclarative,
  type Reading,
} from "./reading.ts";

/** A block or an expression that reads `input`, in the first form that is exact. */
export function readBody(body: t.Node, input: Binding, reading: Reading): Model {
  const declarative = declaratively(reading, input);
  return (
    ifDeclarative(() =>
      body.type === "BlockStatement"
        ? readStatements(body, input, declarative)
        : readValue(body, input, declarative),
    ) ??
    ifDeclarative(() =>
      body.type === "BlockStatement" ? readSwitch(body, input, declarative) : undefined,
    ) ??
    readAsReader(body, input, reading)
  );
}

interface Read {
  readonly statement: t.Statement;
  readonly id: t.Identifier;
  readonly model: Model;
}

/** Some reads into variables, then statements that no longer look at the input. */
function readStatements(
  body: t.BlockStatement,
  input: Binding,
  reading: Reading,
): Model | undefined {
  const { script, temporaries } = reading;
  if (body.directives.length > 0) return undefined;
  const statements = body.body.filter((it) => !temporaries.vanishes(it));
  const only = soleResult(statements);
  if (only) return readValue(only, input, reading);
  const count = statements.findLastIndex((it) => usesInput(it, input, reading)) + 1;
  const rest = statements.slice(count);
  const [first, last] = [rest[0], rest.at(-1)];
  if (count === 0 || !first || !last) return undefined;
  // No read may depend on an earlier one, nor on anything else that the body declares.
  const declared = temporaries
    .expanded(body)
    .flatMap((it) => script.binding(it) ?? [])
    .filter(
      (it) =>
        !temporaries.all.has(it) &&
        it.scope.owner === script.enclosingFunction(first) &&
        rangeOf(it.identifier).start > rangeOf(body).start &&
        !reading.users.member(script, it.identifier),
    );
  const independent = { ...reading, gone: new Set([...reading.gone, ...declared]) };
  const reads = statements.slice(0, count).map((it) => readVariable(it, input, independent));
  if (!reads.every((it) => it !== undefined)) return undefined;
  const members = reads.map(({ statement, id, model }) => ({
    ...memberOf(id.name, model),
    comments: commentsAround(script, statement),
  }));
  const result = soleResult(rest);
  const direct = result && returnedRecord(result, reads, members, reading);
  if (direct) return direct;
  const inside = { ...reading, inDecoder: true };
  const [read, another] = reads;
  if (read && !another && result && script.binding(result) === script.binding(read.id))
    return read.model;
  const tail = body.body.slice(body.body.indexOf(first));
  const code = result
    ? asBody(script, result, codeOf(result, inside))
    : Code.block([codeIn(linesOf(script, first, tail.at(-1) ?? last), tail, inside)]);
  const parts = reads.map((it, index) => ({
    model: it.model,
    member: members[index] ?? memberOf(it.id.name, it.model),
  }));
  return computed(parts, code, factsIn(rest));
}

function readVariable(statement: t.Statement, input: Binding, reading: Reading): Read | undefined {
  const [only, second] = statement.type === "VariableDeclaration" ? statement.declarations : [];
  if (!only?.init || second || only.id.type !== "Identifier") return undefined;
  if (only.id.typeAnnotation || !reading.script.binding(only.id)?.constant) return undefined;
  const model = readValue(only.init, input, reading);
  return model && { statement, id: only.id, model };
}

/** `return { a, b }`, where those are just the variables that were read, in the same order. */
function returnedRecord(
  result: t.Node,
  reads: readonly Read[],
  members: readonly Member[],
  { script }: Reading,
): Model | undefined {
  const entries = result.type === "ObjectExpression" ? entriesOf(result) : undefined;
  if (entries?.length !== reads.length) return undefined;
  const renamed = entries.flatMap(({ name, value }, index) => {
    const member = members[index];
    const holdsRead = script.binding(value) === script.binding(reads[index]?.id);
    return member && holdsRead && /^[A-Za-z$]/.test(name) ? [{ ...member, name }] : [];
  });
  const distinct = new Set(renamed.map((it) => it.name)).size === reads.length;
  return distinct ? recordOf("named", renamed) : undefined;
}

/** The body as it is, statement for statement. */
function readAsReader(body: t.Node, input: Binding, reading: Reading): Model {
  const { script } = reading;
  const name = localName("r", body, reading);
  const reads: Model[] = [];
  const readers = new Map([...reading.readers, [input, { name, reads }]]);
  const code = asBody(script, body, codeOf(body, { ...givenInput(reading, input), readers }));
  const facts = factsIn(body.type === "BlockStatement" ? body.body : body);
  if (reads.length > 0) return { kind: "reader", code: Code.fn([name], code), reads, ...facts };
  // It asks the library nothing about its input, so it keeps its own parameter.
  return { ...asFunction(body, input, reading), ...facts };
}
