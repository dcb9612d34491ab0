import { presumed } from "../../../src/languages/rescript/names.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, unwrap } from "../../../src/languages/rescript/tree.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import type { PpxProject } from "./ppx-project.ts";

const differences: Readonly<Record<string, string>> = {
  path: "The error's `path` now has a dot before each key: `.pin` where spice may have said `pin`.",
  value:
    "For a missing key, the error's `value` is now null, where spice may have given the object.",
};

/** Gives a notice wherever code reads a part of spice's error that a codec fills in differently. */
export function noteErrorFields(ppx: PpxProject): void {
  for (const file of ppx.project.search(
    "rescript",
    /_decode\b|\bdecodeError\b|\bSpice\b|\bError\(|mapError/,
  )) {
    if (!file.editable || !/\b(path|value)\b/.test(file.text)) continue;
    for (const node of findAll(sourceOf(file).tree, "fieldAccess", "fieldPattern")) {
      const label = node.path.name.text;
      const message = Object.hasOwn(differences, label) ? differences[label] : undefined;
      if (!message) continue;
      const isOwn = ppx.names.resolve(file, node).kind === "definition";
      const meaning =
        is(node, "fieldAccess") && presumed(ppx.names.resolve(file, unwrap(node.record)));
      const variable =
        meaning && meaning.kind === "definition" && meaning.file === file
          ? meaning.node
          : undefined;
      const pattern = is(node, "fieldPattern") ? node.parent : variable;
      const isNamed = node.path.modules.at(-1)?.text === "Spice";
      // A label of the project's may still be spice's, as the compiler also chooses by type.
      if (isNamed || (pattern && bindsError(file, pattern) && (!isOwn || ppx.files.includes(file))))
        ppx.observe({ file, node }, "error-fields", message);
    }
  }
}

function bindsError(file: SourceFile, { parent }: Node): boolean {
  if (is(parent, "aliasPattern")) return bindsError(file, parent);
  if (is(parent, "constructPattern")) return parent.path.name.text === "Error";
  if (!is(parent, "constraintPattern", "parameter", "letBinding")) return false;
  if (parent.type) return /\bdecodeError$/.test(sourceOf(file).slice(parent.type));
  const call = parent.parent?.parent?.parent;
  return is(call, "call") && /\bmapError$/.test(sourceOf(file).slice(call.callee));
}
