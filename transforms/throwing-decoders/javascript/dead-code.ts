import type * as t from "@babel/types";
import type { EditBuffer } from "../../../src/languages/javascript/edit-buffer.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import { Pruning } from "../../../src/languages/javascript/modules/pruning.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  isPlainFunction,
  rangeOf,
  stringOf,
} from "../../../src/languages/javascript/syntax.ts";
import { topLevelsOf, type TopLevel } from "../../../src/languages/javascript/top-level.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Planner } from "../../../src/plan/javascript/planner.ts";
import type { Remains } from "../../../src/plan/javascript/remains.ts";
import type { Round } from "./round.ts";

/** Removes the type guards, types and imports that only the old decoders used. */
export function removeDeadCode({ catalogue: { symbols }, planner }: Round, remains: Remains): void {
  const scripts = [...symbols.scripts].filter((it) => it.file.editable);
  const buffers = scripts.map((it) => planner.buffers.of(it));
  for (const buffer of buffers) while (removeUnused(buffer));
  remains.dropImports(scripts);

  // A module of the project's own may have passed a library on.
  const pruning = new Pruning(planner.buffers, symbols.index);
  for (const buffer of buffers) {
    const { script } = buffer;
    for (const { statement, binding, id } of topLevelsOf(script)) {
      const exported = exportsOf(script).named.get(id.name);
      if (exported?.statement !== statement || !symbols.member(script, id)) continue;
      if (
        pruning.lostItsUses(exported) &&
        !script.references(binding).some((it) => buffer.survives(it))
      )
        buffer.removeWithComments(statement);
    }
  }
  remains.dropImports(scripts);
  if (!scripts.some((it) => symbols.mayReachLibrary(it))) return;
  const isStar = (script: Script, node: t.Node): boolean =>
    script.parent(node)?.type === "ExportAllDeclaration";
  if (
    [...symbols.scripts].some((script) => remains.usesIn(script).some((it) => !isStar(script, it)))
  )
    return;
  for (const buffer of buffers) {
    const { script } = buffer;
    for (const statement of script.program.body) {
      const library =
        statement.type === "ExportAllDeclaration" &&
        symbols.libraryFor(script, statement.source.value);
      if (!library || symbols.graph.importersOf(script.file.path).length === 0) continue;
      const names = Object.keys({ ...library.decoders, ...library.combinators });
      if (!names.some((name) => symbols.index.holderOf({ script, name }))) buffer.remove(statement);
    }
  }
}

function removeUnused(buffer: EditBuffer): boolean {
  const { script } = buffer;
  const exported = new Set([...exportsOf(script).named.values()].map((it) => it.statement));
  const functions = topLevelsOf(script)
    .filter(
      (it) =>
        (isPlainFunction(it.value) || stringOf(it.value) !== undefined) &&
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
  const statements = [...functions, ...classes, ...types].filter(
    (it) => !exported.has(it) && buffer.isInPlace(it),
  );
  const specifiers = imports.filter((it) => buffer.isInPlace(it));
  for (const it of statements) buffer.removeWithComments(it);
  for (const it of specifiers) buffer.remove(it);
  return statements.length + specifiers.length > 0;
}

/** Removes the declarations whose every use has been written out. Gives the others. */
export function removeSpent(planner: Planner, declarations: readonly TopLevel[]): TopLevel[] {
  if (declarations.length === 0) return [];
  const values = new Set(declarations.map((it) => it.value));
  planner.prune((origin) => origin.kind === "value" && values.has(origin.node));
  const pruning = new Pruning(planner.buffers, planner.users.index);
  const left = declarations.filter(({ script, statement, binding, value }) => {
    const buffer = planner.buffers.of(script);
    const exported = [...exportsOf(script).named.values()].find((it) => it.statement === statement);
    const isUsed =
      script.references(binding).some((it) => buffer.survives(it)) ||
      (exported && !pruning.lostItsUses(exported));
    if (isUsed) return true;
    // A comment inside it is kept, and so is one that tells of the members of a shape.
    const hasComments = script.comments.some((it) => contains(rangeOf(value), rangeOf(it)));
    if (isPlainFunction(value) && !hasComments) buffer.removeWithComments(statement);
    else buffer.remove(statement);
    return false;
  });
  return left.length < declarations.length ? removeSpent(planner, left) : left;
}
