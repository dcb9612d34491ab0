import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { applicationOf } from "../../../src/languages/rescript/application.ts";
import { call, identifier, lambda } from "../../../src/languages/rescript/compose.ts";
import type { Expression, Type } from "../../../src/languages/rescript/syntax.ts";
import { attributeOf, is } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Deferred, Model } from "../../../src/model/model.ts";
import { camelCase } from "../../../src/model/naming.ts";
import { memberOf } from "../../../src/model/record.ts";
import { functionNamed } from "./operands.ts";
import type { Rewriter } from "./rewriter.ts";

const { group, softline } = builders;

/** The conversions that state the type of their result. */
export const annotated = new WeakSet<object>();

/** The function for a `map`: the user's expression, with a parameter where it read the JSON. */
export function conversion(
  w: Rewriter,
  node: Expression,
  hole: Expression,
  item: Model,
  type: Type | undefined,
): Deferred {
  const convert: Deferred = () => {
    const { callee, args } = applicationOf(node, w.recogniser.peel);
    const [only, ...others] = args;
    const isDirect = only?.value === hole && only.label === undefined && others.length === 0;
    if (isDirect && !type && takesOneArgument(w, callee)) return w.copy(callee);

    const { key } = memberOf("", item);
    const word = typeof key === "string" ? camelCase(key) : "";
    const wish = item.kind === "primitive" && item.name === "json" ? "json" : word;
    const name = w.localName(
      node,
      [...(wish && identifier(wish) === wish ? [wish] : []), "value"],
      [],
      hole,
    );
    const code = w.replacing(new Map([[hole, name]]), () => along(w, node, hole));
    // The parentheses around `value: type` are not part of its node, and a function's body needs them.
    const body = is(node, "constraint", "coercion") ? ["(", code, ")"] : code;
    return lambda(type ? ["(", name, "): ", w.copy(type)] : name, body);
  };
  if (type) annotated.add(convert);
  return convert;
}

/** Only then is the function's name as good as a call of it, on every compiler. */
function takesOneArgument(w: Rewriter, callee: Expression): boolean {
  const path = w.survey.names.foreignPath(w.file, callee) ?? "";
  if (/^(Js\.Null(able)?\.(to|from)Option|Belt\.Option\.getExn|Array\.(to|of)_list)$/.test(path))
    return true;
  const meaning = w.survey.names.resolve(w.file, callee);
  const binding = meaning.kind === "definition" ? meaning.node.parent : undefined;
  if (binding && attributeOf(binding, "react.component")) return true;
  const lambda = functionNamed(w, callee);
  const [only, ...others] = lambda?.parameters ?? [];
  return only !== undefined && !only.label && others.length === 0 && lambda?.dotted === false;
}

/** Lays out anew the pipes that lead away from the hole, with calls in place of `|>`. */
function along(w: Rewriter, node: Expression, hole: Expression): Doc {
  const isPlain = node.kind === "pipe" && contains(node.left, hole) && node !== hole;
  if (!isPlain || w.source.commentsIn(node).length > 0) return w.copy(node);
  const { left, right } = node;
  if (node.operator === "->") return group([along(w, left, hole), softline, "->", w.copy(right)]);
  const input = along(w, left === hole ? left : w.recogniser.peel(left), hole);
  if (is(right, "identifier")) return call(w.copy(right), [input]);
  if (
    right.kind !== "call" ||
    right.args.length === 0 ||
    right.dotted ||
    right.args.some((it) => it.value.kind === "placeholder")
  ) {
    return w.copy(node);
  }
  const args = right.args.map((it) =>
    it.value.kind === "function" && !it.label ? w.callback(it.value) : w.copy(it),
  );
  return call(w.copy(right.callee), [...args, input]);
}
