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
import { jscodeshift, query } from "../../src/languages/javascript/query.ts";
import { scriptOf, type Script } from "../../src/languages/javascript/script.ts";
import { encloses, keyOf, rangeOf } from "../../src/languages/javascript/syntax.ts";
import { emptyPlan, type PassContext, type Plan } from "../../src/transform/transform.ts";
import type { Project } from "../../src/project/project.ts";

const onPromise = outOfReach(
  "The type is on a promise. Write `(await response.json()) as T`, and run again.",
);

interface Cast extends Read, Reading {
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
    .flatMap(castsIn)
    .filter(({ script, whole }) => !context.ignored(script.file, rangeOf(whole).start));
  if (found.length === 0) return emptyPlan;
  const sites = new JavaScriptSites(project, jsonFormat);
  for (const cast of found) {
    const { script, subject, whole, stated } = cast;
    const derived =
      cast.form === "promise" && !isAwaitedAtOnce(script, whole)
        ? onPromise
        : sites.derive(script, whole, stated, cast);
    sites.report(script, whole, { subject, direction: "read" }, derived);
    if (!("rule" in derived)) rewriteRead(sites, cast, derived);
  }
  sites.flush(() => ({ read: "JSON.parse" }));
  const { observations, migrations } = sites;
  return { ...emptyPlan, changes: sites.buffers.changes(), observations, migrations };
}

function castsIn(script: Script): Cast[] {
  const j = jscodeshift();
  const root = query(script);
  const parses = root
    .find(j.CallExpression, { callee: method("parse", (it) => script.isGlobal(it, "JSON")) })
    .flatMap((call) => castOfParse(script, call) ?? []);
  const bodies = root
    .find(j.CallExpression, { callee: method("json"), arguments: (it) => it.length === 0 })
    .flatMap((call) => castOfBody(script, call) ?? []);
  return [...parses, ...bodies].sort((a, b) => rangeOf(a.whole).start - rangeOf(b.whole).start);
}

/** A pattern for `owner.name` and `owner["name"]`. */
function method(
  name: string,
  isOwner: (node: t.Node) => boolean = () => true,
): (callee: t.Node) => boolean {
  return (it) => it.type === "MemberExpression" && keyOf(it) === name && isOwner(it.object);
}

function castOfParse(script: Script, call: t.CallExpression): Cast | undefined {
  const [text, reviver] = call.arguments;
  const { whole, stated } = expectationOf(script, call);
  if (!text || !stated) return undefined;
  // With a reviver, the call stays and what it gives is checked.
  const goes = !reviver && text.type !== "SpreadElement";
  return {
    script,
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
  const cast = {
    script,
    subject: "The cast of `json()`",
    text: undefined,
    revived: false,
    losesItsType,
  };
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
  const j = jscodeshift();
  const fn = asyncReturning(script, node);
  if (!fn) return false;
  // These do more once the `return` has its value.
  const around = query(script, node).closest([j.TryStatement, j.ForOfStatement], (it) =>
    encloses(fn, it),
  );
  const resources = query(script, fn).find(j.VariableDeclaration, {
    kind: (it) => it.endsWith("using"),
  });
  return !around && resources.length === 0;
}

function asyncReturning(script: Script, value: t.Node): t.Function | undefined {
  const fn = script.enclosingFunction(value);
  const isResult = fn?.body === value || script.parent(value)?.type === "ReturnStatement";
  return fn?.async && isResult ? fn : undefined;
}

function makesDates(script: Script, reviver: t.Node): boolean {
  const j = jscodeshift();
  const code = query(script, script.binding(reviver)?.node ?? reviver);
  return code.find(j.NewExpression, { callee: (it) => script.isGlobal(it, "Date") }).length > 0;
}
