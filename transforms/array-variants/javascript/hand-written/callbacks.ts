import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { arrow, block, literal } from "../../../../src/languages/javascript/compose.ts";
import type { EditBuffer } from "../../../../src/languages/javascript/edit-buffer.ts";
import { isIdentifierName, rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import { takesUnknown } from "./conversion.ts";
import type { Errors, Rule } from "./error-rules.ts";
import type { Subject } from "./flow.ts";
import type { Reading } from "./read-reader.ts";
import type { Writing } from "./read-writer.ts";
import type { Refusal } from "./refusals.ts";

const { group, ifBreak, indent, join, line, softline } = builders;

/** The user's code, with other text for some of its expressions. */
function respelled(buffer: EditBuffer, code: t.Node, spellings: readonly [t.Node, string][]): Doc {
  const { script } = buffer;
  const replacements = spellings.map(([node, text]) => {
    const parent = script.parent(node);
    const isShort = parent?.type === "ObjectProperty" && parent.shorthand;
    const spelled =
      isShort && text !== script.slice(node) ? `${script.slice(node)}: ${text}` : text;
    return { ...rangeOf(node), code: () => spelled };
  });
  return buffer.copy(rangeOf(code), replacements);
}

function expression(
  buffer: EditBuffer,
  parameters: readonly string[],
  code: t.Node,
  body: Doc,
): Doc {
  const isBare = code.type !== "SequenceExpression" && !buffer.script.slice(code).startsWith("{");
  return arrow(buffer.style, parameters, isBare ? body : ["(", body, ")"]);
}

/** An item of an array that nothing has typed was `any`, and code may rely on that. */
function parameter(subject: Subject, name: string, needsAny: boolean): string {
  return subject.script.typescript && needsAny ? `${name}: any` : name;
}

/** `(value) => code`, where `value` stands for the holes. `isTyped` if the codec gives it a type. */
export function callback(
  buffer: EditBuffer,
  subject: Subject,
  { code, holes }: { readonly code: t.Node; readonly holes: readonly t.Node[] },
  isTyped = false,
): Doc {
  const [own, other] = new Set(holes.map((it) => buffer.script.slice(it)));
  const name = own && !other && isIdentifierName(own) ? own : unusedIn(buffer, code, holes);
  const needsAny = !isTyped && !holes.every((it) => takesUnknown(subject, it));
  const body = respelled(
    buffer,
    code,
    holes.map((it) => [it, name]),
  );
  return expression(buffer, own ? [parameter(subject, name, needsAny)] : [], code, body);
}

function unusedIn({ script }: EditBuffer, code: t.Node, holes: readonly t.Node[]): string {
  const rest = holes.reduce((text, it) => text.replace(script.slice(it), ""), script.slice(code));
  let name = "value";
  for (let n = 2; new RegExp(`\\b${name}\\b`).test(rest); n++) name = `value${n}`;
  return name;
}

/** The variant's `error` function. */
export function errorFunction(buffer: EditBuffer, reading: Reading, { input, rules }: Errors): Doc {
  const { reader, noArray } = reading;
  const { style } = buffer;
  const mentionsOf = ({ error }: Refusal) => (error ? reader.places.mentionsIn(error) : []);
  const print = ({ refusal, conditions }: Rule): Doc => {
    if (!refusal.error) return `new TypeError(${literal(style, "Expected an array")})`;
    // Destructuring takes a string apart by code point, and only an unknown tag gets here with one.
    const mayBeText = noArray === "iterates" && !conditions[0]?.includes("===");
    const list = mayBeText ? `[...${input}]` : input;
    const spellings = mentionsOf(refusal).map(({ node, place }): [t.Node, string] => {
      if (place.kind === "item") return [node, `${list}[${place.index}]`];
      return [node, place.from === 0 ? input : `${list}.slice(${place.from})`];
    });
    return respelled(buffer, refusal.error, spellings);
  };

  const mentions = rules.flatMap((it) => mentionsOf(it.refusal));
  const isNarrowed = typeof noArray === "object" && rules.length > 1;
  const beforeNarrowing = mentionsOf(rules[0]?.refusal ?? { key: "", error: undefined });
  const needsAny =
    typeof noArray === "string" ||
    (isNarrowed ? beforeNarrowing : mentions).some(
      ({ node }) => !reader.places.isInput(node) || !takesUnknown(reader, node),
    );
  const parameters = [parameter(reader, input, needsAny)];
  const [only] = rules;
  if (only?.refusal.error && rules.length === 1)
    return expression(
      buffer,
      mentions.length > 0 ? parameters : [],
      only.refusal.error,
      print(only),
    );
  const runs: Rule[][] = [];
  for (const rule of rules) {
    const run = runs.at(-1);
    const isAlike = run?.[0]?.refusal.key === rule.refusal.key && rule.conditions.length > 0;
    if (run && isAlike && noArray !== "iterates") run.push(rule);
    else runs.push([rule]);
  }
  const lines = runs.map(([rule, ...more]): Doc => {
    const result = rule ? ["return ", print(rule), style.semicolon] : "";
    if (!rule?.conditions.length) return result;
    const alternatives = [rule, ...more].map(({ conditions }) =>
      more.length > 0 && conditions.length > 1
        ? `(${conditions.join(" && ")})`
        : conditions.join(" && "),
    );
    const test = group([
      "if (",
      indent([softline, join([" ||", line], alternatives)]),
      softline,
      ")",
    ]);
    return group([test, ifBreak(" {"), indent([line, result]), softline, ifBreak("}")]);
  });
  return arrow(style, parameters, block(lines));
}

/** The variant's `writeOther` function. TypeScript's own word that there is no other value is enough. */
export function otherFunction(
  buffer: EditBuffer,
  { writer, other }: Writing,
): (() => Doc) | undefined {
  if (!other) return undefined;
  const { style, script } = buffer;
  const code = other.kind === "throws" ? other.error : other.value;
  if (!code) return script.typescript ? undefined : () => arrow(style, [], "undefined");
  const [first] = writer.fn.params;
  const holes = other.properties.map((it) => it.node);
  const name = first?.type === "Identifier" ? first.name : unusedIn(buffer, code, holes);
  const step = (key: string): string =>
    isIdentifierName(key) ? `.${key}` : `[${literal(style, key)}]`;
  return () => {
    const body = respelled(
      buffer,
      code,
      other.properties.map(({ node, path }) => [node, name + path.map(step).join("")]),
    );
    const needsAny = other.properties.some((it) => it.path.length > 0);
    const parameters = holes.length > 0 ? [parameter(writer, name, needsAny)] : [];
    const isThrown = script.parent(code)?.type === "ThrowStatement";
    if (isThrown) return arrow(style, parameters, block([["throw ", body, style.semicolon]]));
    return expression(buffer, parameters, code, body);
  };
}
