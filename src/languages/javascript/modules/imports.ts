import type * as t from "@babel/types";
import type { Script } from "../script.ts";
import { keyOf } from "../syntax.ts";
import { nameOf, requiredSpecifier } from "./exports.ts";

/** A name that a file gives to a module, or to one of its members. */
export interface Imported {
  readonly local: t.Identifier;
  /** Undefined for the whole module. */
  readonly member: string | undefined;
  /** The specifier, property or declarator that makes the name. */
  readonly element: t.Node;
  readonly isType: boolean;
}

/** The names that one statement takes from some modules, by `import` or by `require`. */
export function importsIn(
  script: Script,
  statement: t.Node,
  wanted: (specifier: string) => boolean,
): Imported[] {
  const named = (element: t.Node, local: t.Node, member?: string): Imported[] => {
    const isType = [statement, element].some(importsType);
    return local.type === "Identifier" ? [{ local, member, element, isType }] : [];
  };
  if (statement.type === "ImportDeclaration" && wanted(statement.source.value)) {
    return statement.specifiers.flatMap((it) => {
      if (it.type === "ImportSpecifier") return named(it, it.local, nameOf(it.imported));
      return named(it, it.local, it.type === "ImportDefaultSpecifier" ? "default" : undefined);
    });
  }
  if (statement.type === "TSImportEqualsDeclaration") {
    const from = statement.moduleReference;
    const isWanted = from.type === "TSExternalModuleReference" && wanted(from.expression.value);
    return isWanted ? named(statement, statement.id) : [];
  }
  return (statement.type === "VariableDeclaration" ? statement.declarations : []).flatMap((it) => {
    const specifier = it.init ? requiredSpecifier(script, it.init) : undefined;
    if (specifier === undefined || !wanted(specifier)) return [];
    if (it.id.type !== "ObjectPattern") return named(it, it.id);
    return it.id.properties.flatMap((pick) =>
      pick.type === "ObjectProperty" ? named(pick, pick.value, keyOf(pick) ?? "") : [],
    );
  });
}

/** Whether a statement or a specifier is marked `type`. */
export function importsType(node: t.Node): boolean {
  return "importKind" in node && node.importKind === "type";
}
