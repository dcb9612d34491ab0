import type * as t from "@babel/types";
import type { EditBuffer } from "../../../src/languages/javascript/edit-buffer.ts";
import { mentions } from "../../../src/languages/javascript/mentions.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import { aliasAround, Pruning } from "../../../src/languages/javascript/modules/pruning.ts";
import { isPlainFunction, withoutTypes } from "../../../src/languages/javascript/syntax.ts";
import { topLevelsOf } from "../../../src/languages/javascript/top-level.ts";
import type { Round } from "./round.ts";
import { survivors } from "./survivors.ts";

/** Removes the imports, exports, type guards and types that the migration has left with no use. */
export function tidy(round: Round): void {
  const { catalogue, buffers, decisions } = round;
  const { symbols } = catalogue;
  const scripts = [...symbols.scripts];
  const editable = scripts.filter((it) => it.file.editable).map((it) => buffers.of(it));
  for (const buffer of editable) {
    while (removeUnused(buffer));
    // An import of the library that was never used would still keep it installed.
    const { script } = buffer;
    for (const node of script.nodes) {
      const binding = script.binding(node);
      const alias = binding?.identifier === node && aliasAround(script, node);
      const isIdle =
        alias &&
        script.references(binding).length === 0 &&
        !buffer.imports.reuses(binding.identifier.name) &&
        !script.comments.some(
          ({ value }) => mentions(value, binding.identifier.name) && value.includes("@"),
        );
      if (isIdle && symbols.member(script, node) && buffer.isInPlace(alias)) buffer.remove(alias);
    }
  }
  const gone = new Set(
    catalogue.definitions
      .filter((it) => !decisions.wrapped.has(it))
      .map((it) => withoutTypes(it.value)),
  );
  const pruning = new Pruning(buffers, symbols.index);
  const prune = (): void =>
    pruning.prune((origin) =>
      origin.kind === "external"
        ? origin.file === undefined && symbols.libraries.some((it) => it.name === origin.specifier)
        : origin.kind === "value" && gone.has(origin.node),
    );
  prune();
  // A module of the project's own may have passed the library on.
  for (const buffer of editable) {
    for (const it of exportsOf(buffer.script).named.values()) {
      const isAlias = it.form === "declaration" && symbols.member(buffer.script, it.value);
      const binding = buffer.script.binding(it.value);
      const isUsed =
        !binding || buffer.script.references(binding).some((use) => buffer.survives(use));
      const isAlone = topLevelsOf(buffer.script).some(
        ({ statement }) => statement === it.statement,
      );
      if (isAlias && isAlone && !isUsed && pruning.lostItsUses(it))
        buffer.removeWithComments(it.statement);
    }
  }
  prune();
  if (scripts.some((it) => survivors(round, it).length > 0)) return;
  for (const buffer of editable) {
    const { script } = buffer;
    for (const statement of script.program.body) {
      const library =
        statement.type === "ExportAllDeclaration" &&
        symbols.libraryFor(script, statement.source.value);
      const names = library ? Object.keys({ ...library.decoders, ...library.combinators }) : [];
      const isImported = symbols.graph.importersOf(script.file.path).length > 0;
      if (library && isImported && !names.some((name) => symbols.index.holderOf({ script, name })))
        buffer.remove(statement);
    }
  }
}

function removeUnused(buffer: EditBuffer): boolean {
  const { script } = buffer;
  const exported = new Set([...exportsOf(script).named.values()].map((it) => it.statement));
  const functions = topLevelsOf(script)
    .filter((it) => isPlainFunction(it.value) && buffer.lostItsUses(it.binding))
    .map((it) => it.statement);
  const types = script.program.body.filter((statement) => {
    if (statement.type !== "TSTypeAliasDeclaration") return false;
    const uses = script.nodes.filter(
      (it) => it.type === "Identifier" && it.name === statement.id.name && it !== statement.id,
    );
    return uses.length > 0 && !uses.some((it) => buffer.survives(it));
  });
  const imports = script.program.body.flatMap((it): t.Node[] =>
    it.type !== "ImportDeclaration"
      ? []
      : it.specifiers.filter(({ local }) => {
          const binding = script.binding(local);
          return binding !== undefined && buffer.lostItsUses(binding);
        }),
  );
  const statements = [...functions, ...types].filter(
    (it) => !exported.has(it) && buffer.isInPlace(it),
  );
  const specifiers = imports.filter((it) => buffer.isInPlace(it));
  for (const it of statements) buffer.removeWithComments(it);
  for (const it of specifiers) buffer.remove(it);
  return statements.length + specifiers.length > 0;
}
