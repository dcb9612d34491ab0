import type * as t from "@babel/types";
import { globalName } from "../../languages/javascript/effects.ts";
import type { SourceContext } from "../../languages/javascript/modules/origins.ts";
import {
  descendants,
  isUndefined,
  keyOf,
  literalOf,
  soleExpression,
  stringOf,
  withoutTypes,
} from "../../languages/javascript/syntax.ts";
import { referenceName, typeParametersOf } from "../../languages/javascript/type-annotations.ts";
import type { ComputedModel, Literal } from "../../model/model.ts";
import { DeclaredTypes } from "./declared-types.ts";

/** For the input to pass, `node` has to be truthy, or if not `holds`, falsy. */
export interface Claim {
  readonly node: t.Node;
  readonly holds: boolean;
}

/** What a claim says of its subject, where that is something that a codec can say too. */
export type Fact =
  | { readonly kind: "type"; readonly type: "string" | "number" | "boolean" | "object" }
  | { readonly kind: "int" | "safeInt" | "finite" | "array" | "notArray" | "present" | "truthy" }
  | { readonly kind: "notNull" | "notUndefined" | "undefined" }
  | { readonly kind: "among"; readonly values: readonly Literal[] }
  | { readonly kind: "every"; readonly item: readonly Fact[] }
  /** A type guard of the project's, as the model that runs it. `known` is what its first tests say. */
  | { readonly kind: "passes"; readonly model: ComputedModel; readonly known: readonly Fact[] }
  | { readonly kind: "either"; readonly alternatives: readonly (readonly Fact[])[] };

export interface Scope extends SourceContext {
  isSubject(node: t.Node): boolean;
  /** Whether it is `"key" in parent` for the subject. */
  isPresence(node: t.BinaryExpression): boolean;
  /** The list that a name stands for, where its items may take its place. */
  listAt?(name: t.Node): t.ArrayExpression | undefined;
  /** The model that runs a type guard, where one may. */
  guardOf?(callee: t.Node): ComputedModel | undefined;
  /** A type guard is run even where a codec could say what it tests. */
  readonly keepsGuards?: boolean;
}

/** The claims that must all be met, with `all`, or of which one must, in the order of evaluation. */
export function split({ node, holds }: Claim, all: boolean): Claim[] {
  if (node.type === "UnaryExpression" && node.operator === "!") {
    return split({ node: node.argument, holds: !holds }, all);
  }
  if (node.type === "LogicalExpression" && node.operator === (holds === all ? "&&" : "||")) {
    return [node.left, node.right].flatMap((it) => split({ node: it, holds }, all));
  }
  return [{ node, holds }];
}

/** All that a claim says, or undefined if it says anything else. */
export function factsOf(claim: Claim, scope: Scope, depth = 0): Fact[] | undefined {
  const parts = split(claim, true);
  const [only = claim] = parts;
  if (parts.length > 1) return allOf(parts.map((it) => factsOf(it, scope, depth)))?.flat();
  const options = split(only, false);
  if (options.length > 1) {
    const alternatives = allOf(options.map((it) => factsOf(it, scope, depth)));
    return alternatives && [{ kind: "either", alternatives }];
  }
  const { node, holds } = only;
  if (scope.isSubject(node)) return holds ? [{ kind: "truthy" }] : undefined;
  if (node.type === "BinaryExpression") return compared(node, holds, scope);
  return node.type === "CallExpression" ? called(node, holds, scope, depth) : undefined;
}

function allOf<T>(items: readonly (T | undefined)[]): T[] | undefined {
  const known = items.flatMap((it) => (it === undefined ? [] : [it]));
  return known.length === items.length ? known : undefined;
}

function compared(node: t.BinaryExpression, holds: boolean, scope: Scope): Fact[] | undefined {
  if (node.operator === "in")
    return holds && scope.isPresence(node) ? [{ kind: "present" }] : undefined;
  if (node.operator === "instanceof") {
    const isArray = scope.isSubject(node.left) && scope.script.isGlobal(node.right, "Array");
    return isArray ? [{ kind: holds ? "array" : "notArray" }] : undefined;
  }
  if (!/^[!=]==?$/.test(node.operator)) return undefined;
  const equal = node.operator.startsWith("=") === holds;
  const isConstant = (it: t.Node): boolean => literalOf(it) !== undefined || isUndefined(it);
  const [subject, other] = isConstant(node.left)
    ? [node.right, node.left]
    : [node.left, node.right];
  if (subject.type === "UnaryExpression" && subject.operator === "typeof") {
    const type = stringOf(other);
    if (!scope.isSubject(subject.argument)) return undefined;
    if (type === "undefined") return [{ kind: equal ? "undefined" : "notUndefined" }];
    const known = type === "string" || type === "number" || type === "boolean" || type === "object";
    return equal && known ? [{ kind: "type", type }] : undefined;
  }
  if (!scope.isSubject(subject) || !isConstant(other)) return undefined;
  const value = literalOf(other);
  const nullish = value === null || value === undefined;
  if (node.operator.length === 2) {
    if (!nullish) return undefined;
    const alternatives: Fact[][] = [[{ kind: "undefined" }], [{ kind: "among", values: [null] }]];
    return equal
      ? [{ kind: "either", alternatives }]
      : [{ kind: "notNull" }, { kind: "notUndefined" }];
  }
  if (equal)
    return [value === undefined ? { kind: "undefined" } : { kind: "among", values: [value] }];
  return nullish ? [{ kind: value === null ? "notNull" : "notUndefined" }] : undefined;
}

const builtIn = new Map<string, Fact>([
  ["Array.isArray", { kind: "array" }],
  ["Number.isInteger", { kind: "int" }],
  ["Number.isSafeInteger", { kind: "safeInt" }],
  ["Number.isFinite", { kind: "finite" }],
]);

function called(
  node: t.CallExpression,
  holds: boolean,
  scope: Scope,
  depth: number,
): Fact[] | undefined {
  const { callee } = node;
  const [argument, extra] = node.arguments;
  if (!argument || extra) return undefined;
  const method = callee.type === "MemberExpression" ? keyOf(callee) : undefined;
  const receiver = callee.type === "MemberExpression" ? withoutTypes(callee.object) : callee;
  if (method === "every" || method === "some") {
    const wanted = method === "every";
    const item =
      holds === wanted && scope.isSubject(receiver) && predicate(argument, wanted, scope, depth);
    return item ? [{ kind: "every", item }] : undefined;
  }
  if (!scope.isSubject(argument)) return undefined;
  const fact = builtIn.get(globalName(scope.script, callee) ?? "");
  if (fact) return holds ? [fact] : fact.kind === "array" ? [{ kind: "notArray" }] : undefined;
  const list = receiver.type === "ArrayExpression" ? receiver : scope.listAt?.(receiver);
  if (method === "includes" && list) {
    const values = allOf(list.elements.map(literalOf));
    return holds && values ? [{ kind: "among", values }] : undefined;
  }
  const facts = predicate(callee, holds, scope, depth);
  const model = holds && (!facts || scope.keepsGuards) ? scope.guardOf?.(callee) : undefined;
  if (!model) return facts;
  const known = leadingFacts(callee, scope, depth);
  const isSafe = model.effects === "pure" || (model.effects === "throws" && known.length > 0);
  return isSafe ? [{ kind: "passes", model, known }] : facts;
}

/** What the first tests of a predicate say of a value that passes it, up to one that is not understood. */
export function leadingFacts(callee: t.Node, at: SourceContext, depth = 0): Fact[] {
  const body = bodyOf(callee, at, depth);
  const claims = body ? split({ node: body.node, holds: true }, true) : [];
  const said = claims.map((it) => body && factsOf(it, body.scope, depth + 1));
  const count = said.includes(undefined) ? said.indexOf(undefined) : said.length;
  return said.slice(0, count).flatMap((it) => it ?? []);
}

/** What a function of one argument says of it, learnt from its body. */
function predicate(node: t.Node, holds: boolean, scope: Scope, depth: number): Fact[] | undefined {
  const body = bodyOf(node, scope, depth);
  return body?.isPlain ? factsOf({ node: body.node, holds }, body.scope, depth + 1) : undefined;
}

/** A predicate that vouches for a type of the project's own is not plain: it has to stay, or that type is lost. */
function bodyOf(
  callee: t.Node,
  scope: SourceContext,
  depth: number,
): { node: t.Node; scope: Scope; isPlain: boolean } | undefined {
  const { origins } = scope;
  const found = origins.functionOf(scope.script, callee);
  const node = found && soleExpression(found.fn);
  if (!node || found.fn.params.length !== 1 || found.fn.async || found.fn.generator || depth > 4)
    return undefined;
  const { script, fn } = found;
  const isSubject = (it: t.Node): boolean =>
    script.binding(withoutTypes(it))?.identifier === fn.params[0];

  const general = ["Array", "PropertyKey", "Record", "NonNullable", ...typeParametersOf(fn)];
  const isPlain = (fn.returnType ? descendants(fn.returnType) : []).every(
    (it) =>
      it.type !== "TSTypeReference" ||
      general.includes(referenceName(it) ?? "") ||
      DeclaredTypes.of(origins.project).opennessOf({ script, node: it }),
  );
  return { node, scope: { origins, script, isSubject, isPresence: () => false }, isPlain };
}

/** `typeof x`, `Array.isArray(x)`, `Number.isInteger(x)`, or a predicate of the project's that tests a JSON type. */
export function isTypeTest({ script, origins }: SourceContext, node: t.Node, depth = 0): boolean {
  if (node.type === "UnaryExpression") return node.operator === "typeof";
  if (node.type !== "CallExpression") return false;
  if (/^(Array\.isArray|Number\.is\w+)$/.test(globalName(script, node.callee) ?? "")) return true;
  const found = depth < 3 ? origins.functionOf(script, node.callee) : undefined;
  const body = found && soleExpression(found.fn);
  if (!body) return false;
  return descendants(body).some((it) =>
    it.type === "BinaryExpression"
      ? it.left.type === "UnaryExpression" &&
        it.left.operator === "typeof" &&
        it.operator.startsWith("=") &&
        jsonType.test(stringOf(it.right) ?? "")
      : it.type === "CallExpression" && isTypeTest(found, it, depth + 1),
  );
}

export const jsonType = /^(string|number|boolean|object)$/;
