import type * as t from "@babel/types";
import type { Unsupported } from "../../../src/findings/unsupported.ts";
import { namesSomething } from "../../../src/languages/javascript/modules/origins.ts";
import { aliasAround } from "../../../src/languages/javascript/modules/pruning.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { stringOf } from "../../../src/languages/javascript/syntax.ts";
import type { Migrator } from "./migrator.ts";

/** An import of a library that was never used would still keep it installed. */
export function dropUnusedImports(migrator: Migrator, script: Script): void {
  const buffer = migrator.buffers.of(script);
  for (const node of script.nodes) {
    const binding = script.binding(node);
    const alias =
      binding?.identifier === node &&
      script.references(binding).length === 0 &&
      aliasAround(script, node);
    if (!alias || migrator.survey.member(script, node) === undefined) continue;
    if (!buffer.isInPlace(alias) || migrator.isIgnored(script, node)) continue;
    buffer.remove(alias);
    migrator.observe(script, alias, "use", "This import of the library is not used.");
  }
}

/** The specifiers of the library that a file still has. */
export function importsLeftIn({ survey, buffers }: Migrator, script: Script): t.Node[] {
  return script.nodes.filter((node) => {
    const specifier = stringOf(node);
    if (!specifier?.includes("/") || !/decco|spice/i.test(specifier)) return false;
    return (
      survey.library.imported(script.file.path, specifier) && buffers.of(script).survives(node)
    );
  });
}

/** Every use of a library that is left gets a finding, apart from those in `covered` statements. */
export function noteRemains(
  migrator: Migrator,
  script: Script,
  covered: ReadonlySet<t.Node>,
  obstacles: ReadonlyMap<t.Node, Unsupported>,
): void {
  const { survey, buffers, routes } = migrator;
  const isLibrary = (node: t.Node | undefined): boolean =>
    !!node && namesSomething(script, node) && survey.member(script, node) !== undefined;
  const uses = script.nodes.filter((node) => {
    const parent = script.parent(node);
    const isInner = parent?.type === "MemberExpression" && isLibrary(parent);
    const isImport =
      node.type.startsWith("Import") ||
      (parent?.type === "VariableDeclarator" && node.type === "CallExpression") ||
      parent?.type === "ObjectPattern";
    return (
      !isImport &&
      isLibrary(node) &&
      !isInner &&
      !routes.coderAt(script, node) &&
      buffers.of(script).survives(node)
    );
  });
  for (const node of uses.length > 0 ? uses : importsLeftIn(migrator, script)) {
    if (migrator.isIgnored(script, node) || script.ancestors(node).some((it) => covered.has(it)))
      continue;
    const reason =
      obstacles.get(node)?.message ??
      (script.typescript
        ? "TypeScript is not rewritten"
        : "no codec stands in for it as it is used here");
    migrator.observe(script, node, "unknown-use", `\`${script.slice(node)}\` stays: ${reason}.`);
  }
}
