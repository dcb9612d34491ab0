import { decoding, encoding, getOrThrow } from "../../../src/derive/calls.ts";
import { storedFormat } from "../../../src/derive/format.ts";
import {
  expectationOf,
  itemOf,
  statedAt,
  statedTypeOf,
  type StatedType,
} from "../../../src/derive/typescript/annotations.ts";
import { argumentOf, rewriteRead } from "../../../src/derive/typescript/reads.ts";
import { JavaScriptSites } from "../../../src/derive/typescript/sites.ts";
import { skippedOutput, splitCompiled } from "../../../src/languages/javascript/compiled.ts";
import { asArrow, holeAt } from "../../../src/languages/javascript/holes.ts";
import { Origins } from "../../../src/languages/javascript/modules/origins.ts";
import { scriptOf } from "../../../src/languages/javascript/script.ts";
import { keyOf, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import { emptyPlan, type PassContext, type Plan } from "../../../src/transform/transform.ts";
import type { Project } from "../../../src/project/project.ts";
import { accesses, mentions } from "../legacy.ts";
import { removeIfUnused, removeUnusedImports } from "./leftovers.ts";
import { library, referencesIn, type Reference } from "./references.ts";

export function javascriptPass(project: Project, context: PassContext): Plan {
  const files = project.search("javascript", mentions).filter((it) => !library.test(it.path));
  if (!files.some((it) => it.editable)) return emptyPlan;
  const { compiled, sourceless } = splitCompiled(project, files);
  const skipped = skippedOutput(project, compiled);
  const scripts = sourceless.map(scriptOf);
  const sites = new JavaScriptSites(project, storedFormat);
  const origins = new Origins(project, (path) => !library.test(path));
  const references = scripts
    .filter((script) => script.file.editable)
    .flatMap((script) => referencesIn(script, origins, sites.graph))
    .filter(({ script, node }) => !context.ignored(script.file, rangeOf(node).start));
  const moved = new Set(
    references.filter((it) => !it.direct && rewrite(it, sites)).map((it) => it.node),
  );
  for (const reference of references.filter((it) => it.direct)) {
    if (!removeIfUnused(reference, moved, origins, sites)) rewrite(reference, sites);
  }
  sites.flush((script) =>
    Object.fromEntries(
      references
        .filter((it) => it.script === script)
        .map((it) => [it.direction, script.slice(it.node)]),
    ),
  );
  for (const script of new Set(references.map((it) => it.script))) {
    removeUnusedImports(sites.buffers.of(script), origins);
  }
  return {
    ...emptyPlan,
    changes: sites.buffers.changes(),
    observations: [...sites.observations, ...skipped],
    migrations: sites.migrations,
  };
}

/** Returns true if the reference was rewritten. */
function rewrite(reference: Reference, sites: JavaScriptSites): boolean {
  const { script, node, direction, direct } = reference;
  const call = script.parent(node);
  const [argument, extra] =
    call?.type === "CallExpression" && call.callee === node ? call.arguments : [];
  if (call?.type !== "CallExpression" || !argument || extra || argument.type === "SpreadElement") {
    if (direct) rewriteValue(reference, sites);
    return direct;
  }
  const given = statedAt(script, call, call.typeParameters?.params[0]);
  const expected = direction === "read" && !given ? expectationOf(script, call) : undefined;
  const stated = given ?? (expected ? expected.stated : statedTypeOf(script, argument));
  if (!direct && !stated) return false;
  const whole = expected?.whole ?? call;
  const reading = direction === "read" ? { text: argument, revived: false } : undefined;
  const derived = sites.derive(script, whole, stated, reading);
  if (!direct && !("rule" in derived) && derived.type === undefined && !given) return false;
  sites.report(script, node, accesses[direction], derived);
  if ("rule" in derived) return false;
  if (direction === "write") {
    sites.replace(script, rangeOf(call), encoding(derived, argumentOf(argument)));
    return true;
  }
  const losesItsType = whole !== call || given !== undefined;
  rewriteRead(sites, { script, whole, input: argument, form: "text", losesItsType }, derived);
  return true;
}

function rewriteValue(reference: Reference, sites: JavaScriptSites): void {
  const { script, node, direction } = reference;
  const access = accesses[direction];
  const above = script.parent(node);
  const isTarget = script.isAssigned(node);
  if (node.type === "ExportSpecifier" || above?.type === "ExportSpecifier" || isTarget) {
    const message = `${access.subject} is ${isTarget ? "replaced" : "exported again"} here. Wrap it in a function, and run again.`;
    sites.report(script, node, access, { rule: "unknown-use", message });
    return;
  }
  const whole = above?.type === "TSInstantiationExpression" ? above : node;

  const stated =
    whole.type === "TSInstantiationExpression"
      ? statedAt(script, whole, whole.typeParameters?.params[0])
      : mappedType(reference);
  const derived = sites.derive(script, whole, stated);
  sites.report(script, node, access, derived);
  if ("rule" in derived) return;
  const parameter = (name: string, type: string): string[] => [
    script.typescript ? `${name}: ${type}` : name,
  ];
  const fn =
    direction === "read"
      ? Code.fn(parameter("text", "string"), getOrThrow(decoding(derived, "text")))
      : Code.fn(parameter("value", derived.type ?? "unknown"), encoding(derived, "value"));
  const hole = holeAt(script, whole, asArrow(script, whole, fn));
  sites.replace(script, hole, hole.code);
}

/** In `values.map(serializeExn)` and `texts.map(deserializeUnsafe)`, the type of the values. */
function mappedType({ script, node, direction }: Reference): StatedType | undefined {
  const call = script.parent(node);
  if (call?.type !== "CallExpression" || call.arguments[0] !== node) return undefined;
  const { callee } = call;
  if (callee.type !== "MemberExpression" || keyOf(callee) !== "map") return undefined;
  return itemOf(
    direction === "write"
      ? statedTypeOf(script, callee.object)
      : expectationOf(script, call).stated,
  );
}
