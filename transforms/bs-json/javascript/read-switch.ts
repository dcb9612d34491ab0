// What the compiler makes of a `switch` on a tag is a variant.
import type * as t from "@babel/types";
import { asBody } from "../../../src/languages/javascript/holes.ts";
import type { Binding } from "../../../src/languages/javascript/script.ts";
import { literalOf, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { resolved } from "../../../src/model/properties.ts";
import { plainEntries, soleResult } from "../../../src/read/javascript/statements.ts";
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
  const [first, choice, more] = body.body.filter((it) => !temporaries.vanishes(it));
  if (first?.type !== "VariableDeclaration" || choice?.type !== "SwitchStatement") return undefined;
  const [declarator, another] = first.declarations;
  const tag = script.binding(choice.discriminant);
  if (more || another || !declarator?.init || !tag?.constant || tag.identifier !== declarator.id)
    return undefined;
  if (body.directives.length > 0 || hasRemarks(body, reading)) return undefined;
  const inside = { ...reading, gone: new Set([...reading.gone, tag]) };
  const place = readValue(declarator.init, input, inside);
  if (place?.kind !== "at" || place.item.kind !== "primitive" || place.item.name !== "string")
    return undefined;
  const [key, deeper] = place.path;
  const unknownTag = wordingOf(choice.cases.at(-1), tag, input, reading);
  const arms = unknownTag && armsOf(choice.cases.slice(0, -1), input, inside);
  if (!arms || typeof key !== "string" || deeper !== undefined) return undefined;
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

/** The message of a `default` that only raises, as a function of the tag. */
function wordingOf(
  arm: t.SwitchCase | undefined,
  tag: Binding,
  input: Binding,
  reading: Reading,
): Code | undefined {
  const [only, more] = arm && !arm.test ? arm.consequent : [];
  const raised = only?.type === "ThrowStatement" && !more && raisedAt(only.argument, reading);
  if (!raised || raised.kind !== "DecodeFailure" || usesInput(raised.message, input, reading))
    return undefined;
  const message = codeOf(raised.message, { ...reading, inDecoder: true });
  const parameters = usesInput(raised.message, tag, reading) ? [tag.identifier.name] : [];
  return Code.fn(parameters, asBody(reading.script, raised.message, message));
}

function armsOf(
  cases: readonly t.SwitchCase[],
  input: Binding,
  reading: Reading,
): Arm[] | undefined {
  const arms: Arm[] = [];
  const seen = new Set(["__proto__"]);
  let tags: string[] = [];
  for (const { test, consequent } of cases) {
    if (test?.type !== "StringLiteral" || seen.has(test.value)) return undefined;
    seen.add(test.value);
    tags.push(test.value);
    if (consequent.length === 0) continue;
    const result = soleResult(consequent);
    const value = result && constructionAt(result, input, reading);
    if (!value) return undefined;
    const [tag = test.value, ...aliases] = tags;
    arms.push({ tag, aliases, value });
    tags = [];
  }
  return tags.length === 0 ? arms : undefined;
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
