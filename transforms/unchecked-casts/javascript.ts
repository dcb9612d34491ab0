import type * as t from "@babel/types";
import { outOfReach } from "../../src/derive/findings.ts";
import { jsonFormat } from "../../src/derive/format.ts";
import {
  awaited,
  expectationOf,
  type StatedType,
} from "../../src/derive/typescript/annotations.ts";
import { textOf } from "../../src/derive/typescript/jsdoc.ts";
import { rewriteRead, type Read } from "../../src/derive/typescript/reads.ts";
import { JavaScriptSites, type Reading } from "../../src/derive/typescript/sites.ts";
import { sourceOf } from "../../src/languages/javascript/compiled.ts";
import { scriptOf, type Script } from "../../src/languages/javascript/script.ts";
import { descendants, keyOf, rangeOf } from "../../src/languages/javascript/syntax.ts";
import { emptyPlan, type PassContext, type Plan } from "../../src/transform/transform.ts";
import type { Project } from "../../src/project/project.ts";

const onPromise = outOfReach(
  "The type is on a promise. Write `(await response.json()) as T`, and run again.",
);

interface Cast extends Omit<Read, "script">, Reading {
  readonly subject: string;
  readonly stated: StatedType;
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
  const sites = new JavaScriptSites(project, jsonFormat);
  for (const { script, cast } of found) {
    const { subject, whole, stated } = cast;
    const derived =
      cast.form === "promise" && !isAwaitedAtOnce(script, whole)
        ? onPromise
        : sites.derive(script, whole, stated, cast);
    sites.report(script, whole, { subject, direction: "read" }, derived);
    if (!("rule" in derived)) rewriteRead(sites, { ...cast, script }, derived);
  }
  sites.flush(() => ({ read: "JSON.parse" }));
  const { observations, migrations } = sites;
  return { ...emptyPlan, changes: sites.buffers.changes(), observations, migrations };
}

function castAt(script: Script, node: t.Node): Cast | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const method = keyOf(node.callee);
  if (method === "json" && node.arguments.length === 0) return castOfBody(script, node);
  const isParse = method === "parse" && script.isGlobal(node.callee.object, "JSON");
  return isParse ? castOfParse(script, node) : undefined;
}

function castOfParse(script: Script, call: t.CallExpression): Cast | undefined {
  const [text, reviver] = call.arguments;
  const { whole, stated } = expectationOf(script, call);
  if (!text || !stated) return undefined;
  // With a reviver, the call stays and what it gives is checked.
  const goes = !reviver && text.type !== "SpreadElement";
  return {
    subject: "The cast of `JSON.parse`",
    whole,
    stated,
    text,
    input: goes ? text : call,
    form: goes ? "text" : "value",
    losesItsType: whole !== call,
    revived: reviver !== undefined && makesDates(script, reviver),
  };
}

function castOfBody(script: Script, call: t.CallExpression): Cast | undefined {
  const above = script.parent(call);
  const input = above?.type === "AwaitExpression" ? above : call;
  const { whole, stated } = expectationOf(script, input);
  const losesItsType = whole !== input;
  const cast = { subject: "The cast of `json()`", text: undefined, revived: false, losesItsType };
  if (input !== call) return stated && { ...cast, whole, stated, input, form: "value" };
  // What an async function is stated to give is already the type behind its promise.
  const promised = !losesItsType && asyncReturning(script, call) ? stated : awaited(stated);
  // On a server, `return res.json()` sends an answer, and gives the response itself.
  if (promised && /^(\w+\.)?(Response|\w*Reply)\b/.test(textOf(script, promised.type)))
    return undefined;
  const outer = script.parent(whole);
  const awaiting = outer?.type === "AwaitExpression" ? outer : whole;
  return promised && { ...cast, whole: awaiting, stated: promised, input, form: "promise" };
}

/** Whether an `await` may be put on a promise. Inside a `try`, it would hand the handler more. */
function isAwaitedAtOnce(script: Script, node: t.Node): boolean {
  if (node.type === "AwaitExpression") return true;
  const fn = asyncReturning(script, node);
  const ancestors = script.ancestors(node);
  if (!fn || ancestors.slice(0, ancestors.indexOf(fn)).some(endsWithTheReturn)) return false;
  return !descendants(fn).some((it) => it.type === "VariableDeclaration" && /using/.test(it.kind));
}

function endsWithTheReturn({ type }: t.Node): boolean {
  return type === "TryStatement" || type === "ForOfStatement";
}

function asyncReturning(script: Script, value: t.Node): t.Function | undefined {
  const fn = script.enclosingFunction(value);
  const isResult = fn?.body === value || script.parent(value)?.type === "ReturnStatement";
  return fn?.async && isResult ? fn : undefined;
}

function makesDates(script: Script, reviver: t.Node): boolean {
  const code = script.binding(reviver)?.node ?? reviver;
  return descendants(code).some(
    (it) => it.type === "NewExpression" && script.isGlobal(it.callee, "Date"),
  );
}
