import type * as t from "@babel/types";
import { expectationOf, statedTypeOf } from "../../../src/derive/typescript/annotations.ts";
import type { ImportGraph } from "../../../src/languages/javascript/modules/graph.ts";
import {
  namesSomething,
  type Origin,
  type Origins,
} from "../../../src/languages/javascript/modules/origins.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { isPlainFunction, soleExpression } from "../../../src/languages/javascript/syntax.ts";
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

export function referenceAt(
  script: Script,
  node: t.Node,
  origins: Origins,
  graph: ImportGraph,
): Reference | undefined {
  const passesOn =
    node.type === "ExportSpecifier" &&
    script.parent(node.local) === node &&
    !script.binding(node.local);
  const isValue =
    (node.type === "Identifier" || node.type === "MemberExpression") &&
    namesSomething(script, node);
  const origin = isValue || passesOn ? origins.of(script, node) : undefined;
  const direction = origin && (directionOf(origin) ?? wrapped(origin, origins));
  if (!direction || script.parent(node)?.type === "TSTypeQuery") return undefined;
  if (origin.route.some((step) => graph.isReplaceable(step.module.file.path))) return undefined;
  const declarator = script.binding(node)?.node;
  const isAlias = declarator?.type === "VariableDeclarator" && declarator.id.type === "Identifier";
  return {
    script,
    node,
    direction,
    direct: origin.kind === "external" && origin.route.length === 0 && !isAlias,
  };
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
  const parameters =
    fn.typeParameters?.type === "TSTypeParameterDeclaration" ? fn.typeParameters.params : [];
  const isOpen = !stated || parameters.some(({ name }) => name === script.slice(stated.type));
  return isOpen ? direction : undefined;
}
