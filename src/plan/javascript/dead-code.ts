import type * as t from "@babel/types";
import { EditBuffer } from "../../languages/javascript/edit-buffer.ts";
import { isLiteralData } from "../../languages/javascript/evaluation.ts";
import { exportsOf } from "../../languages/javascript/modules/exports.ts";
import { Pruning } from "../../languages/javascript/modules/pruning.ts";
import {
  descendants,
  isPlainFunction,
  rangeOf,
  withoutTypes,
} from "../../languages/javascript/syntax.ts";
import { topLevelsOf, type TopLevel } from "../../languages/javascript/top-level.ts";
import { contains } from "../../layout/edit.ts";
import { Planner } from "./planner.ts";

/** Removes the functions, constants, classes, types and imports of a file that only rewritten code used. */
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
  if (statements.length + specifiers.length > 0) removeUnused(buffer);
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
