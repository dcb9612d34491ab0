import type * as t from "@babel/types";
import { camelCase, subjectOf } from "../../model/naming.ts";
import { memoize } from "../memoize.ts";
import { moduleName } from "./modules/graph.ts";
import type { Binding, Script } from "./script.ts";
import { keyOf } from "./syntax.ts";

/** A statement that declares one name at the top of a file, and never assigns to it again. */
export interface TopLevel {
  readonly script: Script;
  /** With its `export`, if it has one. */
  readonly statement: t.Statement;
  readonly id: t.Identifier;
  readonly binding: Binding;
  /** The function declaration, or the value that is assigned. */
  readonly value: t.Node;
}

export const topLevelsOf = memoize((script: Script): readonly TopLevel[] => {
  const declared = script.program.body.map((statement) => {
    const exported = /^Export(Named|Default)Declaration$/.test(statement.type);
    const inner = exported && "declaration" in statement ? statement.declaration : statement;
    return { statement, inner };
  });
  const overloaded = declared.map(
    ({ inner }) => inner?.type === "TSDeclareFunction" && inner.id?.name,
  );
  return declared.flatMap(({ statement, inner }) => {
    const [only, second] = inner?.type === "VariableDeclaration" ? inner.declarations : [];
    const id = inner?.type === "FunctionDeclaration" ? inner.id : only?.id;
    const value = inner?.type === "FunctionDeclaration" ? inner : only?.init;
    const binding = script.binding(id);
    if (id?.type !== "Identifier" || second || !value || !binding?.constant) return [];
    return overloaded.includes(id.name) ? [] : [{ script, statement, id, binding, value }];
  });
});

/**
 * What a decoder or encoder is of. One that is only called `decode` takes the name of the submodule
 * that holds it, as in `var User = { decode: decode$1 }`, or else of its file.
 */
export function subjectOfName(script: Script, name: string, binding?: Binding): string {
  const own = subjectOf(name);
  if (own !== "") return own;
  for (const reference of binding ? script.references(binding) : []) {
    const [holder, ...around] = script.ancestors(reference);
    const owner = holder?.type === "ObjectProperty" ? around[1] : around[0];
    const isMember = holder?.type === "ObjectProperty" || holder?.type === "ArrayExpression";
    if (isMember && owner?.type === "VariableDeclarator" && owner.id.type === "Identifier") {
      return camelCase(owner.id.name);
    }
  }
  return camelCase(moduleName(script.file.path));
}

/** The name that a function goes by: its own, its variable's, or its key's. */
export function nameOfFunction(script: Script, fn: t.Function): t.Identifier | string | undefined {
  if ("id" in fn && fn.id) return fn.id;
  if (fn.type === "ObjectMethod" || fn.type === "ClassMethod") {
    return fn.key.type === "Identifier" ? fn.key.name : undefined;
  }
  const parent = script.parent(fn);
  if (parent?.type === "VariableDeclarator" && parent.id.type === "Identifier") return parent.id;
  if (parent?.type === "ObjectProperty") return keyOf(parent);
  const target = parent?.type === "AssignmentExpression" ? parent.left : undefined;
  return target?.type === "MemberExpression" ? keyOf(target) : undefined;
}
