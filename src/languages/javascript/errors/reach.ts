import type * as t from "@babel/types";
import { requiredSpecifier } from "../modules/exports.ts";
import type { ImportGraph } from "../modules/graph.ts";
import { objectUse } from "../modules/module-objects.ts";
import { namesSomething, type Origins } from "../modules/origins.ts";
import type { Script } from "../script.ts";
import { descendants, isMember, keyOf, stringOf, withoutTypes } from "../syntax.ts";

const CALLS_BACK = /^(then|catch|finally|map|flatMap|forEach|filter|reduce|find|some|every)$/;

/** The methods that code calls on JSON and on promises. They run only the callbacks that they are given. */
function isStandardMethod(name: string): boolean {
  if (/^(search|find|filter|match)$/.test(name)) return false;
  return (
    CALLS_BACK.test(name) ||
    Object.hasOwn(String.prototype, name) ||
    /^(push|join|toFixed)$/.test(name)
  );
}

/**
 * The declarations whose code may run while `root` does, `root` included. Undefined if it calls
 * something that is not known, such as a parameter, so that any code may run.
 */
export function codeReachedFrom(
  from: Script,
  root: t.Node,
  { origins, graph }: { origins: Origins; graph: ImportGraph },
): ReadonlySet<t.Node> | undefined {
  const reached = new Map([[root, from]]);
  /** Whether a value comes from outside the project, so that its methods are none of the project's. */
  const isForeign = (script: Script, expression: t.Node, depth = 0): boolean => {
    const node = withoutTypes(expression);
    const inner = (part: t.Node | null | undefined): boolean =>
      !!part && depth < 20 && isForeign(script, part, depth + 1);
    const origin = namesSomething(script, node) ? origins.of(script, node) : undefined;
    if (origin?.kind === "external")
      return (
        origin.file === undefined && graph.resolver.isThirdParty(script.file.path, origin.specifier)
      );
    if (node.type === "Identifier") {
      if (origin?.kind !== "value") return !script.binding(node) && node.name !== "arguments";
      return depth < 20 && origin.node !== node && isForeign(origin.script, origin.node, depth + 1);
    }
    if (node.type === "AwaitExpression") return inner(node.argument);
    // An emitter calls listeners that were given to it elsewhere.
    if (isMember(node))
      return !/^(emit|dispatch\w*|get)$/.test(keyOf(node) ?? "get") && inner(node.object);
    return "callee" in node ? inner(node.callee) : node.type.endsWith("Literal");
  };

  for (const [code, script] of reached) {
    for (const node of descendants(code)) {
      const origin = namesSomething(script, node) ? origins.of(script, node) : undefined;
      // Each name on the way is a declaration too: an alias of a decoder is what a caller runs.
      for (const [home, name] of [
        [script, node] as const,
        ...(origin?.route ?? []).map((it) => [it.export.script, it.export.value] as const),
      ]) {
        const binding = home.binding(name);
        const isDeclared = binding && binding.kind !== "param" && binding.kind !== "module";
        if (isDeclared) reached.set(home.enclosingStatement(binding.identifier), home);
      }
      if (origin?.kind === "value")
        reached.set(origin.script.enclosingStatement(origin.node), origin.script);

      const runs =
        "callee" in node
          ? node.callee
          : node.type === "AwaitExpression"
            ? node.argument
            : undefined;
      const owner = node.type === "MemberExpression" ? node.object : script.parent(node);
      const isTaken = node.type === "MemberExpression" || owner?.type === "ObjectPattern";
      if (!origin && isTaken && owner && origins.of(script, owner)?.kind === "module")
        return undefined;
      if (origin?.kind === "module" && objectUse(script, node) !== "picks") return undefined;
      if (!runs || (node.type === "AwaitExpression" && "callee" in runs)) continue;
      const [first] = node.type === "CallExpression" ? node.arguments : [];
      const path = requiredSpecifier(script, node) === undefined ? stringOf(first) : undefined;
      const loads =
        path?.includes("/") && graph.resolver.resolveAll(script.file.path, path).length > 0;
      const callsBack = runs.type === "MemberExpression" && CALLS_BACK.test(keyOf(runs) ?? "");
      if (loads || !isKnown(script, runs) || (callsBack && first && !isKnown(script, first)))
        return undefined;
    }
  }
  return new Set(reached.keys());

  /** What a constant holds was made by code that has been reached through its name. */
  function isKnown(script: Script, callee: t.Node): boolean {
    if (isForeign(script, callee) || origins.of(script, callee)?.kind === "value") return true;
    if (callee.type === "MemberExpression" && isStandardMethod(keyOf(callee) ?? "")) return true;
    const receiver = callee.type === "MemberExpression" ? callee.object : undefined;
    const owner = receiver && origins.of(script, receiver);
    return (
      owner?.kind === "value" &&
      owner.binding !== undefined &&
      owner.script.isTopLevel(owner.binding)
    );
  }
}
