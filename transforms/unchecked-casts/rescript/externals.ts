// Externals that claim a type for JSON: bindings of `JSON.parse`, and of a response's `json`.
import { decoding } from "../../../src/derive/calls.ts";
import type { Access } from "../../../src/derive/findings.ts";
import { written } from "../../../src/derive/layouts/known.ts";
import { orThrow } from "../../../src/derive/layouts/reads.ts";
import type { ReScriptSites } from "../../../src/derive/layouts/sites.ts";
import { standardTypeOf } from "../../../src/derive/layouts/standard-types.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import { StandardCalls } from "../../../src/languages/rescript/standard-calls.ts";
import type { External, Type } from "../../../src/languages/rescript/syntax.ts";
import { attributeOf, findAll, stringValue } from "../../../src/languages/rescript/tree.ts";
import type { Range } from "../../../src/layout/edit.ts";
import { Code } from "../../../src/model/code.ts";
import { arrow } from "../../../src/model/rescript-code.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";

function bindingOf(node: External): "parse" | "body" | undefined {
  if (attributeOf(node, "send", "bs.send"))
    return node.primitive.value === "json" ? "body" : undefined;
  const scope = stringValue(attributeOf(node, "scope", "bs.scope")?.payload[0]);
  const isGlobal = !attributeOf(node, "module", "bs.module", "get", "bs.get");
  const path = [scope, node.primitive.value].filter(Boolean).join(".");
  return isGlobal && path === "JSON.parse" ? "parse" : undefined;
}

/** The `t` of `promise<t>`. */
export function promisedBy(standard: StandardCalls, type: Type): Type | undefined {
  const isPromise = /^((Js\.)?promise|(Js\.)?Promise2?\.t)$/.test(standard.nameOf(type));
  return isPromise && type.kind === "typeReference" ? type.args[0] : undefined;
}

/** A function of the same name and type takes the external's place, so its callers stay as they are. */
export function rewriteExternal(
  project: Project,
  sites: ReScriptSites,
  file: SourceFile,
  node: External,
): void {
  const { type, name } = node;
  const binding = bindingOf(node);
  if (!binding || type.kind !== "functionType") return;
  const standard = new StandardCalls(sites.names, file);
  const claimed = binding === "parse" ? type.result : promisedBy(standard, type.result);
  const known = !standard.isJsonType(claimed) && written(sites.names, file, claimed);
  if (!known || !claimed) return;
  const access: Access = { subject: `\`${name.text}\``, direction: "read" };
  const [parameter] = type.parameters;
  const takesSource =
    parameter &&
    !parameter.label &&
    (binding === "body" ||
      standardTypeOf(sites.names.foreignPath(file, parameter.type) ?? "") === "string");
  const isPlain = node.attributes.every((it) => /^(bs\.)?(val|scope|send)$/.test(it.name.text));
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
    !takesSource ||
    type.parameters.length > 1 ||
    !isPlain ||
    redeclarations.some((it) => !it.file.editable)
  ) {
    const message = `${access.subject} takes more than its input, has other attributes, or is declared in a file outside the run.`;
    sites.report(file, node, access, { rule: "unknown-use", message });
    return;
  }
  const derived = sites.codecs.derive({ file, node }, known);
  sites.report(file, node, access, derived);
  if ("rule" in derived) return;
  const buffer = sites.buffers.of(file);
  const dot = type.dotted ? ". " : "";
  const text = (it: Range): string => file.text.slice(it.start, it.end);
  if (binding === "parse") {
    const fn = arrow([`(${dot}text): `, Code.source(claimed)], orThrow(decoding(derived, "text")));
    buffer.rewriteAround(node, [claimed], ["let ", Code.source(name), " = ", fn]);
  } else {
    // The external stays, with its true type, under another name.
    const raw = buffer.source.freeName(`${name.text}Unchecked`);
    const [major = 0, minor = 0] = configOf(project, file.path).version ?? [];
    const body = `${raw}(${dot}response)`;
    const resolved = Code.call(buffer.standard("Js.Promise.resolve"), [
      orThrow(decoding(derived, "json", true)),
    ]);
    const fn =
      major > 10 || (major === 10 && minor > 0)
        ? arrow(
            `async (${dot}response): ${text(claimed)}`,
            orThrow(decoding(derived, `await ${body}`, true)),
          )
        : arrow(
            `(${dot}response): ${text(type.result)}`,
            Code.call(buffer.standard("Js.Promise.then_"), [arrow("json", resolved), body]),
          );
    const external = [
      text({ start: node.start, end: name.start }),
      raw,
      text({ start: name.end, end: claimed.start }),
      buffer.standard("Js.Json.t"),
      text({ start: claimed.end, end: node.end }),
    ];
    buffer.rewriteAround(node, [], [external, Code.newline, "let ", Code.source(name), " = ", fn]);
  }
  for (const { file: other, external } of redeclarations) {
    const declaration = ["let ", Code.source(external.name), ": ", Code.source(external.type)];
    sites.buffers.of(other).rewriteAround(external, [external.type], declaration);
  }
}
