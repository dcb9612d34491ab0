import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Observation } from "../findings/finding.ts";
import { scriptOf } from "../languages/javascript/script.ts";
import { rangeOf } from "../languages/javascript/syntax.ts";
import { SyntaxFault } from "../languages/syntax-fault.ts";
import { readText } from "../project/encoding.ts";
import { kindOf } from "../project/file-kinds.ts";
import type { Stage } from "./staging/stage.ts";

const OF_COMMONJS = new Set(["require", "module", "exports"]);

/** The names that only the new code uses without declaring them. In a function, loading does not show those. */
export function newUndeclaredNames(
  copies: { old: string; new: string },
  files: readonly string[],
): Observation[] {
  return files.flatMap((file) => {
    const before = undeclaredIn(copies.old, file);
    return [...undeclaredIn(copies.new, file)]
      .filter(([name]) => !before.has(name) && !(name in globalThis) && !OF_COMMONJS.has(name))
      .map(([name, offset]): Observation => {
        const message = `The new code uses \`${name}\`, which it neither declares nor imports.`;
        return { file, offset, rule: "difference", message };
      });
  });
}

/** The imports of the project's own files that only the new code cannot resolve. Each got a stand-in. */
export function newUnresolvedImports(old: Stage, current: Stage): Observation[] {
  const before = new Set(old.bundle.unresolved.map(({ specifier }) => specifier));
  return current.bundle.unresolved
    .filter(({ file }) => current.entries.has(file))
    .filter(({ specifier }) => specifier.startsWith(".") && !before.has(specifier))
    .map(({ file, specifier }) => {
      const message = `The new code imports \`${specifier}\`, which is not there.`;
      return { file, offset: 0, rule: "difference", message };
    });
}

function undeclaredIn(copy: string, path: string): Map<string, number> {
  const names = new Map<string, number>();
  if (kindOf(path)?.language !== "javascript" || !existsSync(join(copy, path))) return names;
  const text = readText(copy, path);
  try {
    const script = scriptOf({ path, language: "javascript", text, editable: false });
    const used = script.nodes.flatMap((it) =>
      it.type === "MemberExpression"
        ? [it.object]
        : it.type === "CallExpression"
          ? [it.callee, ...it.arguments]
          : [],
    );
    for (const node of used) {
      if (node.type === "Identifier" && script.isGlobal(node, node.name) && !names.has(node.name))
        names.set(node.name, rangeOf(node).start);
    }
  } catch (error) {
    // Staging reports it.
    if (!(error instanceof SyntaxFault)) throw error;
  }
  return names;
}
