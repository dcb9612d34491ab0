import type * as t from "@babel/types";
import type { JavaScriptSites } from "../../../src/derive/typescript/sites.ts";
import type { EditBuffer } from "../../../src/languages/javascript/edit-buffer.ts";
import { isInert } from "../../../src/languages/javascript/evaluation.ts";
import type { Origins } from "../../../src/languages/javascript/modules/origins.ts";
import { aliasAround } from "../../../src/languages/javascript/modules/pruning.ts";
import { jscodeshift, query } from "../../../src/languages/javascript/query.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { unusedAliasMessage } from "../legacy.ts";
import { library, wrapped, type Reference } from "./references.ts";

/** Removes the alias or wrapper around a reference, if all its calls have moved to codecs. */
export function removeIfUnused(
  { script, node, direction }: Reference,
  moved: ReadonlySet<t.Node>,
  origins: Origins,
  sites: JavaScriptSites,
): boolean {
  const j = jscodeshift();
  const holder = query(script, node).closest([j.VariableDeclarator, j.FunctionDeclaration]);
  const binding = holder && script.binding(holder.id);
  if (!holder || !binding || script.enclosingStatement(holder).type.startsWith("Export"))
    return false;
  const uses = script.references(binding);
  const origin = origins.of(script, binding.identifier);
  const isName =
    (holder.type === "VariableDeclarator" && holder.init === node) ||
    (origin && wrapped(origin, origins));
  if (!isName || uses.length === 0 || !uses.every((it) => moved.has(it))) return false;
  sites.buffers.of(script).remove(holder);
  const message = unusedAliasMessage(binding.identifier.name, direction);
  sites.observations.push({
    file: script.file.path,
    offset: rangeOf(node).start,
    rule: "use",
    message,
  });
  return true;
}

/** The import of a module that runs code when it loads stays, whether it is used or not. */
export function removeUnusedImports(buffer: EditBuffer, origins: Origins): void {
  const { script } = buffer;
  for (const binding of script.bindings.toReversed()) {
    const element = aliasAround(script, binding.identifier);
    if (!element || !buffer.lostItsUses(binding) || !buffer.isInPlace(element)) continue;
    const origin = origins.of(script, binding.identifier);
    const modules =
      origin?.kind === "module" ? [origin.script] : (origin?.route.map((it) => it.module) ?? []);
    const isOurs =
      origin?.kind === "external" ? library.test(origin.specifier) : modules.length > 0;
    const isWhole =
      element.type !== "VariableDeclarator" || (element.init && buffer.survives(element.init));
    const statement = script.enclosingStatement(element);
    const staysLoaded =
      statement.type === "ImportDeclaration" &&
      statement.specifiers.some(({ local }) => {
        const other = script.binding(local);
        return other && !buffer.lostItsUses(other);
      });
    if (!isOurs || !isWhole) continue;
    if (staysLoaded || modules.every((it) => isInert(it.program))) buffer.remove(element);
    else if (statement.type === "ImportDeclaration" && statement.specifiers.length === 1) {
      buffer.replace(
        rangeOf(statement),
        `import ${script.slice(statement.source)}${buffer.style.semicolon}`,
      );
    }
  }
}
