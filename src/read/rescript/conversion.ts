import { applicationOf } from "../../languages/rescript/application.ts";
import { identifier } from "../../languages/rescript/spelling.ts";
import type { Expression, Node } from "../../languages/rescript/syntax.ts";
import { attributeOf, is } from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import { Code } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { camelCase } from "../../model/naming.ts";
import { memberOf } from "../../simplify/record.ts";
import { lambda, pipe } from "../../model/rescript-code.ts";
import { functionNamed } from "../../plan/rescript/operands.ts";
import type { Rewriter } from "../../plan/rescript/rewriter.ts";

/** The function for a `map`: the user's expression, with a parameter where it read the JSON. */
export function conversion(
  w: Rewriter,
  node: Expression,
  part: Expression,
  item: Model,
  type: Node | undefined,
): Code {
  const { callee, args } = applicationOf(node, w.recogniser.peel);
  const [only, ...others] = args;
  const isDirect = only?.value === part && only.label === undefined && others.length === 0;
  if (isDirect && !type && takesOneArgument(w, callee)) return w.code(callee);

  const { key } = memberOf("", item);
  const word = typeof key === "string" ? camelCase(key) : "";
  const wish = item.kind === "primitive" && item.name === "json" ? "json" : word;
  const wishes = [...(wish && identifier(wish) === wish ? [wish] : []), "value"];
  const name = w.localName(node, wishes, [], part);
  const code = w.replacing(new Map([[part, name]]), () => along(w, node, part));
  // The parentheses around `value: type` are not part of its node, and a function's body needs them.
  const body = is(node, "constraint", "coercion") ? ["(", code, ")"] : code;
  return lambda(type ? ["(", name, "): ", w.code(type)] : name, body);
}

/** Only then is the function's name as good as a call of it, on every compiler. */
function takesOneArgument(w: Rewriter, callee: Expression): boolean {
  const path = w.names.foreignPath(w.file, callee) ?? "";
  if (/^(Js\.Null(able)?\.(to|from)Option|Belt\.Option\.getExn|Array\.(to|of)_list)$/.test(path))
    return true;
  const binding = w.names.bindingOf(w.file, callee)?.binding;
  if (binding && attributeOf(binding, "react.component")) return true;
  const lambda = functionNamed(w, callee);
  const [only, ...others] = lambda?.parameters ?? [];
  return only !== undefined && !only.label && others.length === 0 && lambda?.dotted === false;
}

/** Lays out anew the pipes that lead away from the hole. */
function along(w: Rewriter, node: Expression, hole: Expression): Code {
  const isLink =
    node.kind === "pipe" && node.operator === "->" && contains(node.left, hole) && node !== hole;
  if (!isLink || w.source.commentsIn(node).length > 0) return w.code(node);
  return pipe(along(w, node.left, hole), w.code(node.right));
}
