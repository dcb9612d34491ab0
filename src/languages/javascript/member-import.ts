import type * as t from "@babel/types";
import type { Link } from "../../model/code.ts";
import type { EditBuffer } from "./edit-buffer.ts";
import { nameOf, requiredSpecifier } from "./modules/exports.ts";
import { isShadowed, leadingImports } from "./runtime-import.ts";
import type { Script } from "./script.ts";
import { keyOf } from "./syntax.ts";

/** How a file spells a module, or one member of it. The file gains an import where it has none. */
export function importedName(
  buffer: EditBuffer,
  { specifier, name, member }: Link & { kind: "import" },
): string {
  const { script, imports } = buffer;
  if (member === undefined) return imports.namespace(specifier, name);
  const picks = imports.existing(specifier)
    ? []
    : leadingImports(script).flatMap((it) => picksOf(script, it, specifier));
  const same = picks.find((it) => it.member === member && !isShadowed(script, it.local));
  if (same) return imports.reuse(same.local.name);
  const [first] = picks;
  if (!first) return `${imports.namespace(specifier, name)}.${member}`;
  return imports.once(`${specifier} ${member}`, () => {
    const local = buffer.freeName(member);
    const separator = first.element.type === "ImportSpecifier" ? " as " : ": ";
    buffer.addBefore(first.element, local === member ? member : member + separator + local);
    return local;
  });
}

interface Pick {
  readonly element: t.Node;
  readonly member: string | undefined;
  readonly local: t.Identifier;
}

/** The values that a statement takes from a module by name. */
function picksOf(script: Script, statement: t.Statement, specifier: string): Pick[] {
  if (statement.type === "ImportDeclaration") {
    if (statement.source.value !== specifier || statement.importKind === "type") return [];
    return statement.specifiers.flatMap((element) => {
      if (element.type !== "ImportSpecifier") return [];
      const member = element.importKind === "type" ? undefined : nameOf(element.imported);
      return [{ element, member, local: element.local }];
    });
  }
  return (statement.type === "VariableDeclaration" ? statement.declarations : []).flatMap(
    ({ id, init }) => {
      if (id.type !== "ObjectPattern" || !init || requiredSpecifier(script, init) !== specifier)
        return [];
      return id.properties.flatMap((element) =>
        element.type === "ObjectProperty" && element.value.type === "Identifier"
          ? [{ element, member: keyOf(element), local: element.value }]
          : [],
      );
    },
  );
}
