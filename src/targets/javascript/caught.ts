// What handlers read on the exceptions that they catch.
import type * as t from "@babel/types";
import type { Origins } from "../../languages/javascript/modules/origins.ts";
import { placeOf, scriptOf, type Script } from "../../languages/javascript/script.ts";
import { isFunction, keyOf, withoutTypes } from "../../languages/javascript/syntax.ts";
import type { Project } from "../../project/project.ts";
import type { Place } from "./reader.ts";
import { RuntimeNames } from "./runtime-names.ts";

/** Each key with the first place that reads it. With `tested`, only of what `isFailure` is asked about. */
export function keysReadOnCaught(
  project: Project,
  origins: Origins,
  tested: boolean,
): Map<string, string> {
  const keys = new Map<string, string>();
  const seen = new Set<t.Node>();
  const note = (
    script: Script,
    node: t.MemberExpression | t.OptionalMemberExpression | t.ObjectProperty,
  ): void => {
    const key = keyOf(node) ?? "";
    // `explain(caught.error)` is rewritten.
    const isRewritten = RuntimeNames.of(script).called(script.parent(node)) === "explain";
    if (!keys.has(key) && !isRewritten) keys.set(key, placeOf(script, node));
  };
  const declared = ({ script, node }: Place): void => {
    if (seen.has(node)) return;
    seen.add(node);
    if (node.type === "ObjectPattern")
      for (const it of node.properties) if (it.type === "ObjectProperty") note(script, it);
    const binding = script.binding(node);
    for (const use of binding ? script.references(binding) : []) {
      const [taken = use] = script
        .ancestors(use)
        .filter((it) => withoutTypes(it) === use)
        .slice(-1);
      const parent = script.parent(taken);
      if (parent?.type === "MemberExpression" || parent?.type === "OptionalMemberExpression")
        note(script, parent);
      if (parent?.type === "VariableDeclarator") declared({ script, node: parent.id });
      if (parent?.type !== "CallExpression") continue;
      const callee = origins.of(script, parent.callee);
      const parameter =
        callee?.kind === "value" &&
        isFunction(callee.node) &&
        callee.node.params[parent.arguments.findIndex((it) => it === taken)];
      if (parameter) declared({ script: callee.script, node: parameter });
    }
  };
  for (const script of project
    .search("javascript", tested ? /\bisFailure\b/ : /\b(catch|isFailure)\b/)
    .map(scriptOf)) {
    for (const node of script.nodes) {
      const [first] = node.type === "CallExpression" ? node.arguments : [];
      const asked =
        RuntimeNames.of(script).called(node) === "isFailure"
          ? script.binding(first)?.identifier
          : undefined;
      const isCatch =
        node.type === "CallExpression" &&
        node.callee.type === "MemberExpression" &&
        keyOf(node.callee) === "catch";
      const caught =
        node.type === "CatchClause"
          ? node.param
          : isCatch && first && isFunction(first)
            ? first.params[0]
            : undefined;
      const found = asked ?? (tested ? undefined : caught);
      if (found) declared({ script, node: found });
    }
  }
  return keys;
}
