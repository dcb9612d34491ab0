import type * as t from "@babel/types";
import {
  awaited,
  expectationOf,
  type Expectation,
} from "../../src/derive/typescript/annotations.ts";
import type { Dialect } from "../../src/derive/typescript/codecs.ts";
import { rewriteRead } from "../../src/derive/typescript/reads.ts";
import { Sites } from "../../src/derive/typescript/sites.ts";
import { sourceOf } from "../../src/languages/javascript/compiled.ts";
import { scriptOf, type Script } from "../../src/languages/javascript/script.ts";
import { descendants, keyOf, rangeOf } from "../../src/languages/javascript/syntax.ts";
import { emptyPlan, type PassContext, type Plan } from "../../src/transform/transform.ts";
import type { Project } from "../../src/project/project.ts";

const dialect: Dialect = {
  suffix: "Codec",
  number: "number",
  unknown: "json",
  unchecked: "unchecked",
  record: "keepUnknown",
  orUndefined: "orAbsent",
};

interface Cast extends Expectation {
  readonly subject: string;
  /** `JSON.parse(text)` or `await response.json()`. */
  readonly value: t.Node;
  /** The argument of a `JSON.parse` that has no other. */
  readonly text: t.Node | undefined;
  readonly revived: boolean;
}

export function javascriptPass(project: Project, context: PassContext): Plan {
  const found = project
    .search("javascript", /\bJSON\s*\.\s*parse\b|\.\s*json\(\)/)
    .filter(
      (it) => it.editable && (/\.[cm]?tsx?$/.test(it.path) || /@(type|returns?)\b/.test(it.text)),
    )
    .filter((it) => sourceOf(project, it.path) === undefined)
    .map(scriptOf)
    .flatMap((script) =>
      script.nodes.flatMap((node) => castAt(script, node) ?? []).map((cast) => ({ script, cast })),
    )
    .filter(({ script, cast }) => !context.ignored(script.file, rangeOf(cast.whole).start));
  if (found.length === 0) return emptyPlan;
  const sites = new Sites(project, dialect);
  for (const { script, cast } of found) {
    const { subject, whole, value, text, stated, revived } = cast;
    if (value.type === "CallExpression" && value.arguments.length === 0) {
      const message =
        "The cast is on a promise. Write `(await response.json()) as T`, and run again.";
      sites.note(script, whole, { rule: "codec-out-of-reach", message });
      continue;
    }
    const derived = sites.derive(script, whole, stated, revived);
    sites.note(
      script,
      whole,
      "rule" in derived ? derived : { ...derived, subject, direction: "read" },
    );
    if ("rule" in derived) continue;
    const read = {
      script,
      whole,
      input: text ?? value,
      isText: text !== undefined,
      losesItsType: whole !== value,
    };
    rewriteRead(sites, read, derived, dialect.unchecked);
  }
  sites.flush();
  return { ...emptyPlan, changes: sites.drafts.changes(), observations: sites.observations };
}

function castAt(script: Script, node: t.Node): Cast | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const method = keyOf(node.callee);
  const [first, reviver] = node.arguments;
  const isParse =
    method === "parse" && script.isGlobal(node.callee.object, "JSON") && first !== undefined;
  if (!isParse && (method !== "json" || first)) return undefined;
  const above = script.parent(node);
  const value = !isParse && above?.type === "AwaitExpression" ? above : node;
  const expectation = expectationOf(script, value);
  // Without `await`, only a cast shows that `json()` gives a promise of unchecked data.
  const isPromise = expectation.whole !== value && awaited(expectation.stated) !== undefined;
  if (!expectation.stated || (!isParse && value === node && !isPromise)) return undefined;
  return {
    ...expectation,
    subject: isParse ? "The cast of `JSON.parse`" : "The cast of `json()`",
    value,
    text: isParse && !reviver && first.type !== "SpreadElement" ? first : undefined,
    revived: reviver !== undefined && makesDates(script, reviver),
  };
}

function makesDates(script: Script, reviver: t.Node): boolean {
  const code = script.binding(reviver)?.path.node ?? reviver;
  return descendants(code).some(
    (it) => it.type === "NewExpression" && script.isGlobal(it.callee, "Date"),
  );
}
