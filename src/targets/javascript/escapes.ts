import type * as t from "@babel/types";
import type { Origins } from "../../languages/javascript/modules/origins.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { isFunction, withoutTypes } from "../../languages/javascript/syntax.ts";
import { readerMember, RuntimeNames } from "./runtime-names.ts";

/** Where the value of an expression goes, unless that is a constant, an export or a call of the runtime. */
export function wayOut(
  origins: Origins,
  script: Script,
  node: t.Node,
): "project" | "foreign" | undefined {
  const around = script.ancestors(node).filter((it) => withoutTypes(it) !== node);
  // The members of an object and the cases of a variant are part of the call that they are written in.
  const taker = around.find(
    (it) => !/^(Object(Property|Expression)|ArrayExpression)$/.test(it.type),
  );
  const [parent] = around;
  if (!parent || script.binding(node)?.identifier === node) return undefined;
  if (
    taker?.type === "CallExpression" &&
    (RuntimeNames.of(script).called(taker) ?? readerMember(script, taker.callee))
  )
    return undefined;
  switch (parent.type) {
    case "MemberExpression":
      return parent.object === node && parent.computed ? "foreign" : undefined;
    case "VariableDeclarator":
      return script.binding(parent.id)?.constant ? undefined : "project";
    case "ReturnStatement":
    case "ArrowFunctionExpression": {
      const fn = isFunction(parent) ? parent : script.enclosingFunction(parent);
      const isNamed =
        fn?.type === "FunctionDeclaration" ||
        (fn && script.parent(fn)?.type === "VariableDeclarator");
      return isNamed || (fn && RuntimeNames.of(script).called(script.parent(fn)))
        ? undefined
        : "project";
    }
  }
  if (
    /^(Import|Export|TSTypeQuery|TSQualifiedName)/.test(parent.type) ||
    ("callee" in parent && parent.callee === node)
  )
    return undefined;
  const callee = taker && "callee" in taker ? taker.callee : undefined;
  return callee && origins.of(script, callee)?.kind === "external" ? "foreign" : "project";
}
