import { EditBuffer } from "../../languages/javascript/edit-buffer.ts";
import { isLiteralData } from "../../languages/javascript/evaluation.ts";
import { exportsOf } from "../../languages/javascript/modules/exports.ts";
import { descendants, isPlainFunction, withoutTypes } from "../../languages/javascript/syntax.ts";
import { topLevelsOf } from "../../languages/javascript/top-level.ts";

/** Removes the functions, constants, classes and types of a file that only rewritten code used. */
export function removeUnused(buffer: EditBuffer): void {
  const { script } = buffer;
  const exported = new Set([...exportsOf(script).named.values()].map((it) => it.statement));
  const functions = topLevelsOf(script)
    .filter(
      (it) =>
        (isPlainFunction(it.value) || isLiteralData(withoutTypes(it.value))) &&
        buffer.lostItsUses(it.binding),
    )
    .map((it) => it.statement);
  // The class of an error that has given way to the codec's own.
  const classes = script.program.body.filter((it) => {
    const binding =
      it.type === "ClassDeclaration" &&
      !descendants(it).some(
        (part) =>
          part.type === "Decorator" ||
          part.type === "StaticBlock" ||
          ("static" in part && part.static),
      ) &&
      script.binding(it.id);
    return binding && buffer.lostItsUses(binding);
  });
  const types = script.program.body.filter((statement) => {
    if (statement.type !== "TSTypeAliasDeclaration" && statement.type !== "TSInterfaceDeclaration")
      return false;
    const uses = script.nodes.filter(
      (it) => it.type === "Identifier" && it.name === statement.id.name && it !== statement.id,
    );
    return uses.length > 0 && !uses.some((it) => buffer.survives(it));
  });
  const statements = [...functions, ...classes, ...types].filter(
    (it) => !exported.has(it) && buffer.isInPlace(it),
  );
  for (const it of statements) buffer.removeWithComments(it);
  if (statements.length > 0) removeUnused(buffer);
}

/** Comes last, because code that is added to a file may take up a name which had lost its uses. */
export function removeUnusedImports(buffer: EditBuffer): void {
  const { script } = buffer;
  for (const statement of script.program.body) {
    for (const specifier of statement.type === "ImportDeclaration" ? statement.specifiers : []) {
      const binding = script.binding(specifier.local);
      if (binding && buffer.lostItsUses(binding) && buffer.isInPlace(specifier))
        buffer.remove(specifier);
    }
  }
}
