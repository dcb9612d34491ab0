import { decoding } from "../../src/derive/calls.ts";
import type { Access } from "../../src/derive/findings.ts";
import { jsonFormat } from "../../src/derive/format.ts";
import { orThrow } from "../../src/derive/layouts/reads.ts";
import { written } from "../../src/derive/layouts/known.ts";
import { ReScriptSites } from "../../src/derive/layouts/sites.ts";
import { standardTypeOf, withoutPrelude } from "../../src/derive/layouts/standard-types.ts";
import {
  applicationAround,
  applicationOf,
  isPlaceholder,
  outermost,
} from "../../src/languages/rescript/application.ts";
import { parseReScript } from "../../src/languages/rescript/parse.ts";
import type { Expression, External, Identifier } from "../../src/languages/rescript/syntax.ts";
import { attributeOf, findAll, stringValue } from "../../src/languages/rescript/tree.ts";
import { Code } from "../../src/model/code.ts";
import { arrow } from "../../src/model/rescript-code.ts";
import { emptyPlan, type PassContext, type Plan } from "../../src/transform/transform.ts";
import type { Project, SourceFile } from "../../src/project/project.ts";

const parser = /^(Js\.Json|JSON)\.parse(Exn|OrThrow)$/;

export function rescriptPass(project: Project, context: PassContext): Plan {
  const files = project
    .search("rescript", /\bparse(Exn|OrThrow)\b|"(JSON\.)?parse"/)
    .filter((it) => it.editable && it.path.endsWith(".res"));
  if (files.length === 0) return emptyPlan;
  const sites = new ReScriptSites(project, jsonFormat);
  for (const file of files) {
    for (const node of findAll(parseReScript(file), "identifier", "external")) {
      if (node.kind === "identifier") rewriteParse(sites, context, file, node);
      else if (bindsParse(node)) rewriteExternal(project, sites, context, file, node);
    }
  }
  return { ...emptyPlan, ...sites.finish() };
}

function rewriteParse(
  sites: ReScriptSites,
  context: PassContext,
  file: SourceFile,
  node: Identifier,
): void {
  if (!node.path.name.text.startsWith("parse")) return;
  if (!parser.test(withoutPrelude(sites.names.foreignPath(file, node) ?? ""))) return;
  const whole = applicationAround(node);
  const { args } = applicationOf(whole);
  if (args.length === 0 || args.some(isPlaceholder)) return;
  const rewrite = (at: Expression, value: Expression, input: Expression, parsed: boolean): void => {
    const chain = sites.castChainOf(file, value);
    if (chain.casts.length === 0 || context.ignored(file, at.start)) return;
    const derived = sites.codecs.derive({ file, node: at }, chain.known);
    const subject = `The cast of \`${node.path.name.text}\``;
    sites.report(file, at, { subject, direction: "read" }, derived);
    if ("rule" in derived) return;
    if (!parsed) sites.retire(file, node);
    sites.rewriteRead(file, value, input, chain, derived, parsed);
  };
  const [text] = args;
  // With a reviver, the call stays and what it gives is checked.
  if (text && args.length === 1) rewrite(node, whole, text.value, false);
  else rewrite(node, whole, whole, true);
  const { parent } = outermost(whole);
  const json =
    parent?.kind === "letBinding" ? sites.names.definitionAt(file, parent, "value") : undefined;
  for (const use of json ? sites.names.usesOf(json) : []) {
    if (use.file === file && use.certain && use.node.kind === "identifier")
      rewrite(use.node, use.node, use.node, true);
  }
}

function bindsParse(node: External): boolean {
  const scope = stringValue(attributeOf(node, "scope", "bs.scope")?.payload[0]);
  const isGlobal = !attributeOf(node, "module", "bs.module", "send", "bs.send", "get", "bs.get");
  return isGlobal && [scope, node.primitive.value].filter(Boolean).join(".") === "JSON.parse";
}

/** The external becomes a function of the same name and type, so its callers stay as they are. */
function rewriteExternal(
  project: Project,
  sites: ReScriptSites,
  context: PassContext,
  file: SourceFile,
  node: External,
): void {
  const { type, name } = node;
  if (type.kind !== "functionType") return;
  const known = written(sites.names, file, type.result);
  if (!known || context.ignored(file, node.start)) return;
  const access: Access = { subject: `\`${name.text}\``, direction: "read" };
  const [parameter] = type.parameters;
  const takesText =
    parameter &&
    !parameter.label &&
    standardTypeOf(sites.names.foreignPath(file, parameter.type) ?? "") === "string";
  const isPlain = node.attributes.every((it) => /^(bs\.)?(val|scope)$/.test(it.name.text));
  const signature = project.file(`${file.path}i`);
  const redeclarations = [file, ...(signature ? [signature] : [])].flatMap((it) =>
    findAll(parseReScript(it), "external")
      .filter((external) => external !== node && external.name.text === name.text)
      .filter(
        (external) =>
          sites.names.implementationOf(it, external, "value") ===
          sites.names.definitionAt(file, node, "value"),
      )
      .map((external) => ({ file: it, external })),
  );
  if (
    !takesText ||
    type.parameters.length > 1 ||
    !isPlain ||
    redeclarations.some((it) => !it.file.editable)
  ) {
    const message = `${access.subject} takes more than the text, has other attributes, or is declared in a file outside the run.`;
    sites.report(file, node, access, { rule: "unknown-use", message });
    return;
  }
  const derived = sites.codecs.derive({ file, node }, known);
  sites.report(file, node, access, derived);
  if ("rule" in derived) return;
  const head = [type.dotted ? "(. text): " : "(text): ", Code.source(type.result)];
  const fn = arrow(head, orThrow(decoding(derived, "text")));
  sites.buffers.of(file).rewriteAround(node, [type.result], ["let ", Code.source(name), " = ", fn]);
  for (const { file: other, external } of redeclarations) {
    const declaration = ["let ", Code.source(external.name), ": ", Code.source(external.type)];
    sites.buffers.of(other).rewriteAround(external, [external.type], declaration);
  }
}
