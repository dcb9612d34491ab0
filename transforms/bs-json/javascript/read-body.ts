import type * as t from "@babel/types";
import { commentsOf, linesOf } from "../../../src/languages/javascript/comments.ts";
import { arrow, block } from "../../../src/languages/javascript/compose.ts";
import type { Binding } from "../../../src/languages/javascript/script.ts";
import { keyOf, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Deferred, Member, Model } from "../../../src/model/model.ts";
import { memberOf, recordOf } from "../../../src/model/record.ts";
import { asBody, factsIn, localName, readingOfCallback } from "./functions.ts";
import { computed, readValue, usesInput } from "./read-value.ts";
import { attempt, codeIn, codeOf, type Reading } from "./reading.ts";

/** A block or an expression that reads `input`, in the first form that is exact. */
export function readBody(body: t.Node, input: Binding, reading: Reading): Model {
  const declarative = { ...reading, moved: true, gone: new Set([...reading.gone, input]) };
  return (
    attempt(() =>
      body.type === "BlockStatement"
        ? readStatements(body, input, declarative)
        : readValue(body, input, declarative),
    ) ?? readAsReader(body, input, reading)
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
  const { script, buffer, temporaries } = reading;
  if (body.directives.length > 0) return undefined;
  const statements = body.body.filter((it) => !temporaries.vanishes(it));
  const [only] = statements;
  if (statements.length === 1 && only?.type === "ReturnStatement" && only.argument) {
    return readValue(only.argument, input, reading);
  }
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
        it.scope.getFunctionParent()?.block === script.enclosingFunction(first) &&
        rangeOf(it.identifier).start > rangeOf(body).start &&
        !reading.survey.member(script, it.identifier),
    );
  const independent = { ...reading, gone: new Set([...reading.gone, ...declared]) };
  const reads = statements.slice(0, count).map((it) => readVariable(it, input, independent));
  if (!reads.every((it) => it !== undefined)) return undefined;
  const members = reads.map(({ statement, id, model }) => ({
    ...memberOf(id.name, model),
    comments: commentsOf(buffer, statement),
  }));
  const direct = rest.length === 1 ? returnedRecord(first, reads, members, reading) : undefined;
  if (direct) return direct;
  const inside = readingOfCallback(reading);
  const result = rest.length === 1 && first.type === "ReturnStatement" && first.argument;
  const [read, another] = reads;
  if (read && !another && result && script.binding(result) === script.binding(read.id))
    return read.model;
  const tail = body.body.slice(body.body.indexOf(first));
  const statementsCode = result
    ? undefined
    : codeIn(linesOf(script, first, tail.at(-1) ?? last), tail, inside);
  const code: Deferred = result
    ? asBody(result, codeOf(result, inside), reading)
    : () => block([statementsCode?.() ?? ""]);
  const parts = reads.map((it, index) => ({
    model: it.model,
    member: members[index] ?? memberOf(it.id.name, it.model),
  }));
  return computed(parts, code, factsIn(rest), reading);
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
  statement: t.Statement,
  reads: readonly Read[],
  members: readonly Member[],
  { script }: Reading,
): Model | undefined {
  const result = statement.type === "ReturnStatement" ? statement.argument : undefined;
  if (result?.type !== "ObjectExpression" || result.properties.length !== reads.length)
    return undefined;
  const renamed = result.properties.flatMap((property, index) => {
    const [read, member] = [reads[index], members[index]];
    if (property.type !== "ObjectProperty" || !read || !member) return [];
    const name = keyOf(property);
    const holdsRead = script.binding(property.value) === script.binding(read.id);
    if (name === undefined || !holdsRead || !/^[A-Za-z$]/.test(name)) return [];
    return [{ ...member, name }];
  });
  const distinct = new Set(renamed.map((it) => it.name)).size === reads.length;
  return distinct ? recordOf("named", renamed) : undefined;
}

/** The body as it is, statement for statement. */
function readAsReader(body: t.Node, input: Binding, reading: Reading): Model {
  const { buffer } = reading;
  const name = localName("r", body, reading);
  const reads: Model[] = [];
  const readers = new Map([...reading.readers, [input, { name, reads }]]);
  const gone = new Set([...reading.gone].filter((it) => it !== input));
  const code = asBody(
    body,
    codeOf(body, { ...readingOfCallback(reading), readers, gone }),
    reading,
  );
  const facts = factsIn(body.type === "BlockStatement" ? body.body : body);
  if (reads.length > 0) {
    return {
      kind: "reader",
      code: () => arrow(buffer.style, [name], code()),
      reads,
      ...facts,
    };
  }
  // It asks the library nothing about its input, so it keeps its own parameter.
  readers.delete(input);
  const plain = asBody(
    body,
    codeOf(body, { ...readingOfCallback(reading), readers, gone }),
    reading,
  );
  const parameter = reading.script.slice(input.identifier);
  return { kind: "fromThrowing", code: () => arrow(buffer.style, [parameter], plain()), ...facts };
}
