import type * as t from "@babel/types";
import { commentsAround } from "../../../../src/languages/javascript/comments.ts";
import type { FunctionIn } from "../../../../src/languages/javascript/modules/origins.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import {
  isUndefined,
  literalOf,
  rangeOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { constantValue, isEnumMember } from "../../../../src/read/javascript/constants.ts";
import { plainEntries } from "../../../../src/read/javascript/statements.ts";
import { inexact } from "../../findings.ts";

/** The layout of a case's value. Its holes are the items after the tag, in order. */
export type Template =
  | { readonly kind: "hole" | "tag" }
  | { readonly kind: "constant"; readonly node: t.Node }
  | { readonly kind: "object" | "array"; readonly entries: readonly Entry[] };

interface Entry {
  readonly key: string;
  readonly value: Template;
  /** Holds the comments. */
  readonly node?: t.Node;
}

/** Names a constant, alike for two spellings of one. Undefined for any other expression. */
export function constantOf(subject: FunctionIn, code: t.Node): string | undefined {
  const { script, fn } = subject;
  const node = withoutTypes(code);
  if (isUndefined(node)) return "undefined";
  if (literalOf(node) !== undefined) return JSON.stringify(literalOf(node));
  // The codec reads it where the function was declared, and not at each call.
  const declared = script.binding(node)?.identifier;
  const isReady = declared
    ? rangeOf(declared).start < rangeOf(fn).start
    : isEnumMember(subject, node, fn);
  const value = isReady ? constantValue(subject, node) : undefined;
  if (value !== undefined) return JSON.stringify(value);
  return isReady && !declared ? script.slice(node) : undefined;
}

/** `leaf` gets every expression that is neither a constant nor an object or array literal. */
export function templateOf(
  subject: FunctionIn,
  code: t.Node,
  leaf: (code: t.Node) => Template,
): Template {
  const node = withoutTypes(code);
  if (constantOf(subject, node) !== undefined) return { kind: "constant", node };
  const entry = (key: string | undefined, value: t.Node | undefined, holder: t.Node): Entry =>
    key === undefined || value === undefined
      ? inexact(`${quoted(subject.script.slice(holder))} is no plain part of the value`)
      : { key, value: templateOf(subject, value, leaf), node: holder };
  if (node.type === "ArrayExpression") {
    const entries = node.elements.map((it, index) =>
      entry(String(index), it && it.type !== "SpreadElement" ? it : undefined, it ?? node),
    );
    return { kind: "array", entries };
  }
  if (node.type !== "ObjectExpression") return leaf(code);
  const entries = plainEntries(node)?.map((it) => entry(it.name, it.value, it.item)) ?? [
    entry(undefined, undefined, node),
  ];
  return { kind: "object", entries };
}

/** Everything but the containers, each with the keys that lead to it as JSON. */
export function leavesOf(
  template: Template,
  path: readonly string[] = [],
): { path: string; leaf: Template }[] {
  if (!("entries" in template)) return [{ path: JSON.stringify(path), leaf: template }];
  return template.entries.flatMap(({ key, value }) => leavesOf(value, [...path, key]));
}

/** The value of a case as code, with a part for each hole. */
export function buildOf(script: Script, root: Template, tag: string): Code {
  let next = 0;
  const build = (template: Template): Code => {
    if (template.kind === "constant") return Code.source(rangeOf(template.node));
    if (!("entries" in template))
      return template.kind === "tag" ? Code.literal(tag) : Code.part(next++);
    const isObject = template.kind === "object";
    const items = template.entries.map(({ key, value, node }) => ({
      code: [isObject ? [Code.key(key), ": "] : "", build(value)],
      comments: node && commentsAround(script, node),
    }));
    return Code.list(isObject ? "{}" : "[]", items);
  };
  return build(root);
}
