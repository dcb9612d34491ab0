// jscodeshift's queries, on the tree that recodec has parsed already.
import { createRequire } from "node:module";
import type * as t from "@babel/types";
import type { JSCodeshift } from "jscodeshift";
import type { Script } from "./script.ts";
import { descendants } from "./syntax.ts";

const require = createRequire(import.meta.url);

/** One of jscodeshift's node types, such as `j.CallExpression`. */
interface NodeType {
  check(value: unknown): value is { readonly type: string };
}

type NodeOf<Type> = Type extends {
  check(value: unknown): value is infer Node extends { readonly type: string };
}
  ? Extract<t.Node, { type: Node["type"] }>
  : never;

/** The fields that a node must have, at any depth. A function tests the value in its place. */
type Pattern<T> = ((value: T) => unknown) | Fields<T>;
type Fields<T> = T extends object ? { readonly [Key in keyof T]?: Pattern<T[Key]> } : T;

interface Query {
  /** The root and the nodes below it that match, parents first. */
  find<Type extends NodeType>(
    types: Type | Type[],
    pattern?: Pattern<NodeOf<Type>>,
  ): NodeOf<Type>[];
  /** The nearest node around the root that matches. */
  closest<Type extends NodeType>(
    types: Type | Type[],
    pattern?: Pattern<NodeOf<Type>>,
  ): NodeOf<Type> | undefined;
}

let loaded: JSCodeshift | undefined;

/** It is slow to load, so ask for it only once a text search has led to a file. */
export function jscodeshift(): JSCodeshift {
  return (loaded ??= require("jscodeshift"));
}

/** Takes the copy that jscodeshift's runner has loaded. */
export function useJscodeshift(given: JSCodeshift | undefined): void {
  loaded ??= given;
}

/**
 * Stands for `j(root)`, with jscodeshift's types and patterns but recodec's walk. That of jscodeshift
 * adds fields to the nodes, which later passes share, and skips the decorators of fields and parameters.
 * A type takes no subtypes here: `j.CallExpression` is not `a?.()`.
 */
export function query(script: Script, root: t.Node = script.program): Query {
  return {
    find: (types, pattern) =>
      (root === script.program ? script.nodes : descendants(root)).filter(matcher(types, pattern)),
    closest: (types, pattern) => script.ancestors(root).find(matcher(types, pattern)),
  };
}

/** Whether a node is of the type, and has what the pattern asks for. */
export function matches<Type extends NodeType>(
  node: t.Node | undefined,
  type: Type,
  pattern: Pattern<NodeOf<Type>>,
): boolean {
  return node !== undefined && matcher(type, pattern)(node);
}

function matcher<Type extends NodeType>(types: Type | Type[], pattern?: Pattern<NodeOf<Type>>) {
  const j: { match(node: object, pattern: unknown): boolean } = jscodeshift();
  const names = [types].flat().map(String);
  return (node: t.Node): node is NodeOf<Type> =>
    names.includes(node.type) && j.match(node, pattern ?? {});
}
