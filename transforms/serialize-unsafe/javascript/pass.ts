import type { Doc } from "prettier";
import {
  expectationOf,
  itemOf,
  statedAt,
  statedTypeOf,
  type Stated,
} from "../../../src/derive/typescript/annotations.ts";
import type { Dialect } from "../../../src/derive/typescript/codecs.ts";
import { rewriteRead, type Read } from "../../../src/derive/typescript/reads.ts";
import { Sites } from "../../../src/derive/typescript/sites.ts";
import { skippedOutput, splitCompiled } from "../../../src/languages/javascript/compiled.ts";
import { arrow, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import type { EditBuffer } from "../../../src/languages/javascript/edit-buffer.ts";
import { Origins } from "../../../src/languages/javascript/modules/origins.ts";
import { scriptOf } from "../../../src/languages/javascript/script.ts";
import { keyOf, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { emptyPlan, type PassContext, type Plan } from "../../../src/transform/transform.ts";
import type { Project } from "../../../src/project/project.ts";
import { mentions, subjectOf } from "../legacy.ts";
import { removeIfUnused, removeUnusedImports } from "./leftovers.ts";
import { library, referenceAt, type Reference } from "./references.ts";

const dialect: Dialect = {
  suffix: "StoredCodec",
  number: "storedNumber",
  unknown: "storedUnchecked",
  unchecked: "storedUnchecked",
  record: "storedRecord",
  orUndefined: "storedOption",
  holdsUndefined: true,
};

export function javascriptPass(project: Project, context: PassContext): Plan {
  const files = project.search("javascript", mentions).filter((it) => !library.test(it.path));
  if (!files.some((it) => it.editable)) return emptyPlan;
  const { compiled, sourceless } = splitCompiled(project, files);
  const skipped = skippedOutput(project, compiled);
  const scripts = sourceless.map(scriptOf);
  const sites = new Sites(project, dialect);
  const origins = new Origins(project, (path) => !library.test(path));
  const references = scripts
    .filter((script) => script.file.editable)
    .flatMap((script) =>
      script.nodes.flatMap((node) => referenceAt(script, node, origins, sites.graph) ?? []),
    )
    .filter(({ script, node }) => !context.ignored(script.file, rangeOf(node).start));
  const moved = new Set(
    references.filter((it) => !it.direct && rewrite(it, sites)).map((it) => it.node),
  );
  for (const reference of references.filter((it) => it.direct)) {
    if (!removeIfUnused(reference, moved, origins, sites)) rewrite(reference, sites);
  }
  sites.flush();
  for (const script of new Set(references.map((it) => it.script))) {
    removeUnusedImports(sites.buffers.of(script), origins);
  }
  return {
    ...emptyPlan,
    changes: sites.buffers.changes(),
    observations: [...sites.observations, ...skipped],
  };
}

/** Says whether it did. */
function rewrite(reference: Reference, sites: Sites): boolean {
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
  if (!direct && !("rule" in derived) && !derived.codec && !given) return false;
  sites.note(
    script,
    node,
    "rule" in derived ? derived : { ...derived, subject: subjectOf(direction), direction },
  );
  if ("rule" in derived) return false;
  const buffer = sites.buffers.of(script);
  if (direction === "read") {
    const read: Read = {
      script,
      whole,
      input: argument,
      form: "text",
      losesItsType: whole !== call || given !== undefined,
    };
    rewriteRead(sites, read, derived, dialect.unchecked);
    return true;
  }
  const { codec } = derived;
  const value = (): Doc => sites.copy(script, argument);
  const code = (): Doc =>
    codec ? runtimeCall(buffer, "encodeString", [codec, value()]) : serializing(buffer, value());
  sites.replace(script, { ...rangeOf(call), code });
  return true;
}

function rewriteValue(reference: Reference, sites: Sites): void {
  const { script, node, direction } = reference;
  const subject = subjectOf(direction);
  const above = script.parent(node);
  const isTarget = above?.type === "AssignmentExpression" && above.left === node;
  if (node.type === "ExportSpecifier" || above?.type === "ExportSpecifier" || isTarget) {
    const message = `${subject} is ${isTarget ? "replaced" : "exported again"} here. Wrap it in a function, and run again.`;
    sites.note(script, node, { rule: "unknown-use", message });
    return;
  }
  const whole = above?.type === "TSInstantiationExpression" ? above : node;
  const holder = script.parent(whole);
  const stated =
    whole.type === "TSInstantiationExpression"
      ? statedAt(script, whole, whole.typeParameters?.params[0])
      : mappedType(reference);
  const derived = sites.derive(script, whole, stated);
  sites.note(script, node, "rule" in derived ? derived : { ...derived, subject, direction });
  if ("rule" in derived) return;
  const buffer = sites.buffers.of(script);
  const { codec, typeArgument } = derived;
  const written = (codec && derived.type) ?? "unknown";
  const [name, type] = direction === "read" ? ["text", "string"] : ["value", written];
  const body = (): Doc => {
    if (direction === "write")
      return codec ? runtimeCall(buffer, "encodeString", [codec, name]) : serializing(buffer, name);
    const reader = codec ?? `${buffer.runtime()}.${dialect.unchecked}`;
    const decoding = runtimeCall(buffer, `decodeString${typeArgument}`, [reader, name]);
    return runtimeCall(buffer, "getOrThrow", [decoding]);
  };
  const code = (): Doc => {
    const fn = arrow(buffer.style, [script.typescript ? `${name}: ${type}` : name], body());
    if (holder?.type === "ObjectProperty" && holder.shorthand)
      return [script.slice(node), ": ", fn];
    const standsFree =
      /^(VariableDeclarator|AssignmentExpression|ObjectProperty|ArrayExpression|ReturnStatement)$/;
    const isArgument = holder?.type === "CallExpression" && holder.callee !== whole;
    return isArgument || standsFree.test(holder?.type ?? "") ? fn : ["(", fn, ")"];
  };
  sites.replace(script, { ...rangeOf(whole), code });
}

/** In `values.map(serializeExn)` and `texts.map(deserializeUnsafe)`, the type of the values. */
function mappedType({ script, node, direction }: Reference): Stated | undefined {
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

function serializing(buffer: EditBuffer, value: Doc): Doc {
  return runtimeCall(buffer, "getOrThrow", [runtimeCall(buffer, "serialize", [value])]);
}
