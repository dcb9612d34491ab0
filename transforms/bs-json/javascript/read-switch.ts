// A choice by a tag that has just been read is a variant.
import type * as t from "@babel/types";
import { asBody } from "../../../src/languages/javascript/holes.ts";
import type { Binding } from "../../../src/languages/javascript/script.ts";
import { literalOf, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { resolved } from "../../../src/model/properties.ts";
import { choiceOf } from "../../../src/read/javascript/choices.ts";
import { plainEntries, soleResult, soleVariable } from "../../../src/read/javascript/statements.ts";
import type { Construction, Read } from "../../../src/simplify/construction.ts";
import { memberOf } from "../../../src/simplify/record.ts";
import { variantOf, type Arm } from "../../../src/simplify/variant.ts";
import { raisedAt } from "./exceptions.ts";
import { readValue, usesInput } from "./read-value.ts";
import { codeOf, type Reading } from "./reading.ts";
import { valueOf } from "./references.ts";

/** `var tag = field("type", string, json); switch (tag) { ... }`, whose last arm raises DecodeError. */
export function readSwitch(
  body: t.BlockStatement,
  input: Binding,
  reading: Reading,
): Model | undefined {
  const { script, temporaries } = reading;
  const [first, ...rest] = body.body.filter((it) => !temporaries.vanishes(it));
  const { binding: tag, init } = soleVariable(script, first) ?? {};
  const isTag = (node: t.Node): boolean => script.binding(node) === tag;
  const choice = choiceOf(
    { script, origins: reading.users.anywhere },
    rest,
    (a, b) => isTag(a) && isTag(b),
  );
  if (!init || !tag?.constant || !choice || !isTag(choice.subject)) return undefined;
  if (body.directives.length > 0 || hasRemarks(body, reading)) return undefined;
  const inside = { ...reading, gone: new Set([...reading.gone, tag]) };
  const place = readValue(init, input, inside);
  if (place?.kind !== "at" || place.item.kind !== "primitive" || place.item.name !== "string")
    return undefined;
  const [key, deeper] = place.path;
  const unknownTag = wordingOf(choice.otherwise, tag, input, reading);
  if (!unknownTag || typeof key !== "string" || deeper !== undefined) return undefined;
  const arms = choice.arms.flatMap(({ tags: [own = "", ...aliases], body: statements }): Arm[] => {
    const result = soleResult(statements);
    const value = result && constructionAt(result, input, inside);
    return value ? [{ tag: own, aliases, value }] : [];
  });
  if (arms.length < choice.arms.length) return undefined;
  return variantOf({ path: [key], arms, unknownTag, hasOwnMessage: true });
}

/** Whether there is a comment other than the compiler's name for a constructor, as in `Dot` before a 0. */
function hasRemarks(body: t.Node, { script, temporaries }: Reading): boolean {
  const { start, end } = rangeOf(body);
  const literals = temporaries.expanded(body).filter((it) => it.type === "NumericLiteral");
  return script.comments
    .map(rangeOf)
    .filter((it) => it.start > start && it.end < end)
    .some((comment) => !literals.some((it) => it.start === comment.end));
}

/** The message of statements that only raise, as a function of the tag. */
function wordingOf(
  [only, more]: readonly t.Statement[],
  tag: Binding,
  input: Binding,
  reading: Reading,
): Code | undefined {
  const raised = only?.type === "ThrowStatement" && !more && raisedAt(only.argument, reading);
  if (!raised || raised.kind !== "DecodeFailure" || usesInput(raised.message, input, reading))
    return undefined;
  const message = codeOf(raised.message, { ...reading, inDecoder: true });
  const parameters = usesInput(raised.message, tag, reading) ? [tag.identifier.name] : [];
  return Code.fn(parameters, asBody(reading.script, raised.message, message));
}

/** A literal, an object of literals and reads, or one decoder of a record. */
function constructionAt(node: t.Node, input: Binding, reading: Reading): Construction | undefined {
  const reads: Read[] = [];
  const partOf = (value: t.Node): Code | undefined => {
    if (literalOf(value) !== undefined) return valueOf(value, reading);
    const model = readValue(value, input, reading);
    if (!model) return undefined;
    const part = Code.part(reads.push({ path: [], model }) - 1);
    if (value === node) return resolved(model)?.kind === "object" ? part : undefined;
    return memberOf("", model).key === undefined ? Code.runtime("inline", [part]) : part;
  };
  if (node.type !== "ObjectExpression") {
    const build = partOf(node);
    return build === undefined ? undefined : { reads, build, hasLabels: false };
  }
  const entries: [string, Code][] = [];
  for (const { name, value } of plainEntries(node) ?? []) {
    const part = partOf(value);
    if (part === undefined) return undefined;
    entries.push([name, part]);
  }
  if (entries.length < node.properties.length) return undefined;
  return { reads, build: Code.object(entries), hasLabels: true };
}
