import { jsonFormat } from "../../../src/derive/format.ts";
import { castAt, castOn } from "../../../src/derive/layouts/casts.ts";
import { ReScriptSites } from "../../../src/derive/layouts/sites.ts";
import { applicationOf, core, isPlaceholder } from "../../../src/languages/rescript/application.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import { StandardCalls, standardNames } from "../../../src/languages/rescript/standard-calls.ts";
import type { Expression, NodeOf } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is } from "../../../src/languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { isVendored } from "../../../src/project/vendor/banner.ts";
import { emptyPlan, type PassContext, type Plan } from "../../../src/transform/transform.ts";
import { promisedBy, rewriteExternal } from "./externals.ts";

export function rescriptPass(project: Project, context: PassContext): Plan {
  const files = project
    .search("rescript", /json|\bparse(Exn|OrThrow)?\b|\bmagic\b/i)
    .filter((it) => it.editable && it.path.endsWith(".res") && !isVendored(it.text));
  if (files.length === 0) return emptyPlan;
  const sites = new ReScriptSites(project, jsonFormat);
  for (const file of files) {
    for (const node of findAll(parseReScript(file), "call", "pipe", "external")) {
      if (context.ignored(file, node.start)) continue;
      if (node.kind === "external") rewriteExternal(project, sites, file, node);
      else rewriteCast(sites, context, file, node);
    }
  }
  return { ...emptyPlan, ...sites.finish({ read: "Js.Json.parseExn" }) };
}

/** Checks the JSON that goes into a cast, if `node` is the first of a chain of them. */
function rewriteCast(
  sites: ReScriptSites,
  context: PassContext,
  file: SourceFile,
  node: Expression,
): void {
  const cast = castAt(sites.names, file, node);
  if (!cast || castOn(sites.names, file, cast.operand)?.whole !== node) return;
  const standard = new StandardCalls(sites.names, file);
  const value = core(cast.operand);
  if (castAt(sites.names, file, value)) return;
  const external = externalAt(standard, cast.callee);
  const takesJson = external?.home.isJsonType(external.type.parameters[0]?.type);
  if (!takesJson && !givesJson(standard, value)) return;
  const chain = sites.castChainOf(file, value);
  const { callee, args } = applicationOf(value);
  const parses = is(value, "call", "pipe") && standardNames.parse.test(standard.nameOf(callee));
  const at = parses ? callee : value;
  if (chain.casts.length === 0 || context.ignored(file, at.start)) return;
  const derived = sites.codecs.derive({ file, node: at }, chain.known);
  const subject = at.kind === "identifier" ? `\`${at.path.name.text}\`` : "JSON";
  sites.report(file, at, { subject: `The cast of ${subject}`, direction: "read" }, derived);
  if ("rule" in derived) return;
  // With a reviver, the call stays and what it gives is checked.
  const text = parses && args.length === 1 ? args[0]?.value : undefined;
  if (text) sites.retire(file, callee);
  sites.rewriteRead(file, value, text ?? value, chain, derived, !text);
}

/** Whether a value is parsed JSON, as its declaration or that of the function that gives it says. */
function givesJson(standard: StandardCalls, expression: Expression, depth = 0): boolean {
  const { names, file } = standard;
  const node = core(expression);
  if (node.kind === "identifier") {
    const bound = depth < 10 ? names.bindingOf(file, node) : undefined;
    const value = bound?.file === file ? bound.binding.value : undefined;
    return standard.isJsonVariable(node) || (!!value && givesJson(standard, value, depth + 1));
  }
  const isAwaited = node.kind === "unary" && node.operator === "await";
  const call = isAwaited ? core(node.operand) : node;
  const { callee, args } = applicationOf(call);
  if (!is(call, "call", "pipe") || args.some(isPlaceholder)) return false;
  if (standardNames.parse.test(standard.nameOf(callee))) return true;
  const external = externalAt(standard, callee);
  const result = external?.type.result;
  return (
    !!result && external.home.isJsonType(isAwaited ? promisedBy(external.home, result) : result)
  );
}

/** The type of the project's external that a name means, and the file in which to read it. */
function externalAt(
  { names, file }: StandardCalls,
  callee: Expression,
): { type: NodeOf<"functionType">; home: StandardCalls } | undefined {
  const meaning = names.resolve(file, callee);
  if (meaning.kind !== "definition" || meaning.node.kind !== "external") return undefined;
  const { type } = meaning.node;
  return type.kind === "functionType"
    ? { type, home: new StandardCalls(names, meaning.file) }
    : undefined;
}
