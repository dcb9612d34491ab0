import type * as t from "@babel/types";
import { literal, memberAccess } from "../../../../src/languages/javascript/compose.ts";
import { asBody, holeAt, nameApart } from "../../../../src/languages/javascript/holes.ts";
import type { FunctionIn } from "../../../../src/languages/javascript/modules/origins.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { isIdentifierName, rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import { takesUnknown } from "../../../../src/read/javascript/declared-types.ts";
import type { Thrown } from "../../../../src/read/javascript/throws.ts";
import type { Conversion } from "./conversion.ts";
import type { Errors, Rule } from "./error-rules.ts";
import { placeAt } from "./places.ts";
import type { Reading } from "./read-reader.ts";
import type { Writing } from "./read-writer.ts";

/** The user's code, with other text for some of its expressions. An assertion in it has failed. */
function respelled(
  script: Script,
  { node, condition }: Thrown,
  spellings: readonly [t.Node, string][],
): Code {
  const failed = condition ? [holeAt(script, condition, "false")] : [];
  return Code.source(rangeOf(node), [
    ...failed,
    ...spellings.map(([it, text]) => holeAt(script, it, text)),
  ]);
}

/** An item of an array that nothing has typed was `any`, and code may rely on that. */
function parameter(subject: FunctionIn, name: string, needsAny: boolean): string {
  return subject.script.typescript && needsAny ? `${name}: any` : name;
}

/** `(value) => code`, where `value` stands for the holes. `isTyped` if the codec gives it a type. */
export function callback(
  subject: FunctionIn,
  { code, holes, condition }: Pick<Conversion, "code" | "holes"> & Pick<Thrown, "condition">,
  isTyped = false,
): Code {
  const { script } = subject;
  const [own, other] = new Set(holes.map((it) => script.slice(it)));
  const name = own && !other && isIdentifierName(own) ? own : unusedIn(script, code, holes);
  const needsAny = !isTyped && !holes.every((it) => takesUnknown(subject, it));
  const body = respelled(
    script,
    { node: code, condition },
    holes.map((it) => [it, name]),
  );
  return Code.fn(own ? [parameter(subject, name, needsAny)] : [], asBody(script, code, body));
}

function unusedIn(script: Script, code: t.Node, holes: readonly t.Node[]): string {
  return nameApart(
    "value",
    holes.reduce((text, it) => text.replace(script.slice(it), ""), script.slice(code)),
  );
}

/** The variant's `error` function. */
export function errorFunction(reading: Reading, { input, rules }: Errors): Code {
  const { reader, noArray } = reading;
  const { script } = reader;
  const { style } = script;

  const print = ({ refusal, conditions }: Rule): Code => {
    if (!refusal.error) return `new TypeError(${literal(style, "Expected an array")})`;
    // Destructuring takes a string apart by code point, and only an unknown tag gets here with one.
    const mayBeText = noArray === "iterates" && !conditions[0]?.includes("===");
    const list = mayBeText ? `[...${input}]` : input;
    const spellings = refusal.mentions.map(({ node, path }): [t.Node, string] => {
      const place = placeAt(path);
      if (place.kind === "item") return [node, `${list}[${place.index}]`];
      return [node, place.from === 0 ? input : `${list}.slice(${place.from})`];
    });
    return respelled(script, refusal.error, spellings);
  };

  const mentions = rules.flatMap((it) => it.refusal.mentions);
  const isNarrowed = typeof noArray === "object" && rules.length > 1;
  const beforeNarrowing = rules[0]?.refusal.mentions ?? [];
  const needsAny =
    typeof noArray === "string" ||
    (isNarrowed ? beforeNarrowing : mentions).some(
      ({ node }) => !reader.places.isInput(node) || !takesUnknown(reader, node),
    );
  const parameters = [parameter(reader, input, needsAny)];
  const [only] = rules;
  if (only?.refusal.error && rules.length === 1)
    return Code.fn(
      mentions.length > 0 ? parameters : [],
      asBody(script, only.refusal.error.node, print(only)),
    );
  const runs: Rule[][] = [];
  for (const rule of rules) {
    const run = runs.at(-1);
    const isAlike = run?.[0]?.refusal.key === rule.refusal.key && rule.conditions.length > 0;
    if (run && isAlike && noArray !== "iterates") run.push(rule);
    else runs.push([rule]);
  }
  const lines = runs.map(([rule, ...more]): Code => {
    const result = rule ? ["return ", print(rule), style.semicolon] : "";
    if (!rule?.conditions.length) return result;
    const alternatives = [rule, ...more].map(({ conditions }) =>
      more.length > 0 && conditions.length > 1
        ? `(${conditions.join(" && ")})`
        : conditions.join(" && "),
    );
    return { kind: "if", anyOf: alternatives, statement: result };
  });
  return Code.fn(parameters, Code.block(lines));
}

/** The variant's `writeOther` function. TypeScript's own word that there is no other value is enough. */
export function otherFunction({ writer, other }: Writing): Code | undefined {
  if (!other) return undefined;
  const { script } = writer;
  const { style } = script;
  const code = other.kind === "throws" ? other.node : other.value;
  if (!code) return script.typescript ? undefined : Code.fn([], "undefined");
  const [first] = writer.fn.params;
  const holes = other.properties.map((it) => it.node);
  const name = first?.type === "Identifier" ? first.name : unusedIn(script, code, holes);
  const step = (key: string): string => memberAccess(style, key);
  const body = respelled(
    script,
    { node: code },
    other.properties.map(({ node, path }) => [node, name + path.map(step).join("")]),
  );
  const needsAny = other.properties.some((it) => it.path.length > 0);
  const parameters = holes.length > 0 ? [parameter(writer, name, needsAny)] : [];
  const isThrown = script.parent(code)?.type === "ThrowStatement";
  return Code.fn(
    parameters,
    isThrown ? Code.block([["throw ", body, style.semicolon]]) : asBody(script, code, body),
  );
}
