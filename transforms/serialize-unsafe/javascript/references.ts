import type * as t from "@babel/types";
import { expectationOf, statedTypeOf } from "../../../src/derive/typescript/annotations.ts";
import type { ImportGraph } from "../../../src/languages/javascript/modules/graph.ts";
import {
  namesSomething,
  type Origin,
  type Origins,
} from "../../../src/languages/javascript/modules/origins.ts";
import { jscodeshift, matches, query } from "../../../src/languages/javascript/query.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { isPlainFunction, soleExpression } from "../../../src/languages/javascript/syntax.ts";
import { typeParametersOf } from "../../../src/languages/javascript/type-annotations.ts";
import { legacyFunctions, type Direction } from "../legacy.ts";

/** The standard library's module, from any package or a vendored copy. */
export const library = /(^|\/)js_json(\.bs)?(\.[cm]?js)?$/i;

export interface Reference {
  readonly script: Script;
  readonly node: t.Node;
  readonly direction: Direction;
  /** False for a use of the project's own alias or wrapper, which works on once that is rewritten. */
  readonly direct: boolean;
}

/** The places that name one of the two functions, or an alias or a wrapper of one. */
export function referencesIn(script: Script, origins: Origins, graph: ImportGraph): Reference[] {
  const j = jscodeshift();
  const isUse = (node: t.Node): boolean =>
    node.type === "ExportSpecifier"
      ? script.parent(node.local) === node && !script.binding(node.local)
      : namesSomething(script, node) && script.parent(node)?.type !== "TSTypeQuery";
  return query(script)
    .find([j.Identifier, j.MemberExpression, j.ExportSpecifier], isUse)
    .flatMap((node) => {
      const origin = origins.of(script, node);
      const direction = origin && (directionOf(origin) ?? wrapped(origin, origins));
      if (!direction || origin.route.some((it) => graph.isReplaceable(it.module.file.path)))
        return [];
      const isAlias = matches(script.binding(node)?.node, j.VariableDeclarator, {
        id: { type: "Identifier" },
      });
      const direct = origin.kind === "external" && origin.route.length === 0 && !isAlias;
      return { script, node, direction, direct };
    });
}

function directionOf(origin: Origin | undefined): Direction | undefined {
  if (origin?.kind !== "external" || !library.test(origin.specifier)) return undefined;
  return legacyFunctions.get(origin.members.filter((it) => it !== "default").join("."));
}

/** A function that only hands its argument on, and says nothing of the value's type. */
export function wrapped(origin: Origin, origins: Origins): Direction | undefined {
  if (origin.kind !== "value" || !isPlainFunction(origin.node)) return undefined;
  const { script, node: fn } = origin;
  const call = soleExpression(fn);
  const [parameter] = fn.params;
  if (call?.type !== "CallExpression" || fn.async || fn.generator || fn.params.length !== 1)
    return undefined;
  const [argument] = call.arguments;
  if (!argument || script.binding(argument)?.identifier !== parameter) return undefined;
  const direction = directionOf(origins.of(script, call.callee));
  const stated =
    direction === "read" ? expectationOf(script, call).stated : statedTypeOf(script, argument);
  const isOpen = !stated || typeParametersOf(fn).includes(script.slice(stated.type));
  return isOpen ? direction : undefined;
}
