import type * as t from "@babel/types";
import type { Script } from "../../languages/javascript/script.ts";
import { isFunction, rangeOf } from "../../languages/javascript/syntax.ts";
import { tagsBefore, typeOfTag } from "./jsdoc.ts";
import type { Place } from "./scope.ts";

/** The type that the code states for a value. */
export interface StatedType {
  readonly type: t.TSType;
  /** Where its names are looked up. */
  readonly place: Place;
  /** The code shows that it expects null or undefined too, whatever the type says. */
  readonly also?: "null" | "undefined";
}

/** A value with the casts around it, and the type that it is then taken to have. */
export interface Expectation {
  /** The value, or the outermost cast that a check makes needless. */
  readonly whole: t.Node;
  readonly stated: StatedType | undefined;
}

export function expectationOf(script: Script, value: t.Node): Expectation {
  let whole = value;
  for (const above of script.ancestors(value)) {
    if (!isCast(above) && above.type !== "TSNonNullExpression") break;
    whole = above;
    if (!isCast(above)) continue;
    const stated = statedAt(script, above, above.typeAnnotation);
    if (stated) return { whole, stated: withFallback(script, whole, stated) };
  }
  const cast = documentedCast(script, value);
  const stated = cast ? withFallback(script, value, cast) : destinationOf(script, whole);
  return { whole: stated ? whole : value, stated };
}

/** The type of a value that is handed over, where a cast or its declaration states it. */
export function statedTypeOf(script: Script, value: t.Node): StatedType | undefined {
  if (isCast(value)) return statedAt(script, value, value.typeAnnotation);
  const id = script.binding(value)?.identifier;
  return (
    documentedCast(script, value) ?? (id ? declaredTypeOf(script, id) : fieldTypeOf(script, value))
  );
}

/** `any`, `unknown` and `void` state nothing. */
export function statedAt(
  script: Script,
  node: t.Node,
  written: t.Node | null | undefined,
): StatedType | undefined {
  const type = written?.type === "TSTypeAnnotation" ? written.typeAnnotation : written;
  return isType(type) && !/^TS(Any|Unknown|Void)Keyword$/.test(type.type)
    ? { type, place: { script, node } }
    : undefined;
}

/** The `T` of `Promise<T>`. */
export function awaited(stated: StatedType | undefined): StatedType | undefined {
  if (stated?.type.type !== "TSTypeReference") return undefined;
  const { typeName, typeParameters } = stated.type;
  if (typeName.type !== "Identifier" || typeName.name !== "Promise") return undefined;
  return statedAt(stated.place.script, stated.place.node, typeParameters?.params[0]);
}

/** The `T` of `T[]`, `readonly T[]`, `Array<T>` or `ReadonlyArray<T>`. */
export function itemOf(stated: StatedType | undefined): StatedType | undefined {
  if (!stated) return undefined;
  const { script, node } = stated.place;
  const isReadonly = stated.type.type === "TSTypeOperator" && stated.type.operator === "readonly";
  const type = isReadonly ? stated.type.typeAnnotation : stated.type;
  if (type.type === "TSArrayType") return statedAt(script, node, type.elementType);
  const isArray =
    type.type === "TSTypeReference" &&
    type.typeName.type === "Identifier" &&
    /^(Readonly)?Array$/.test(type.typeName.name);
  return isArray ? statedAt(script, node, type.typeParameters?.params[0]) : undefined;
}

function isType(node: t.Node | null | undefined): node is t.TSType {
  return node?.type.startsWith("TS") === true && node.type !== "TSTypePredicate";
}

function isCast(node: t.Node | undefined): node is t.TSAsExpression | t.TSTypeAssertion {
  return node?.type === "TSAsExpression" || node?.type === "TSTypeAssertion";
}

/** `(JSON.parse(text) as T) ?? fallback` is written for the null that the type leaves out. */
function withFallback(script: Script, value: t.Node, stated: StatedType): StatedType {
  const above = script.parent(value);
  const tolerates =
    (above?.type === "LogicalExpression" && above.left === value) ||
    (above?.type === "OptionalMemberExpression" && above.object === value);
  return tolerates ? { ...stated, also: "null" } : stated;
}

function destinationOf(script: Script, value: t.Node): StatedType | undefined {
  const above = script.parent(value);
  switch (above?.type) {
    case "VariableDeclarator":
      return declaredTypeOf(script, above.id);
    case "ClassProperty":
    case "ClassPrivateProperty":
      return above.value === value
        ? (statedAt(script, above, above.typeAnnotation) ?? documented(script, above, "type"))
        : undefined;
    case "AssignmentExpression": {
      if (above.operator !== "=") return undefined;
      const id = script.binding(above.left)?.identifier;
      return id ? declaredTypeOf(script, id) : fieldTypeOf(script, above.left);
    }
    case "ConditionalExpression":
      return above.test === value ? undefined : destinationOf(script, above);
    case "LogicalExpression": {
      const stated = above.operator === "&&" ? undefined : destinationOf(script, above);
      return stated && withFallback(script, value, stated);
    }
    case "ReturnStatement":
      return resultOf(script, script.enclosingFunction(above));
    case "ArrowFunctionExpression":
      return above.body === value ? resultOf(script, above) : undefined;
    default:
      return undefined;
  }
}

/** The type that a class declares for `this.name`, in one of its methods or fields. */
function fieldTypeOf(script: Script, node: t.Node): StatedType | undefined {
  if (node.type !== "MemberExpression" || node.object.type !== "ThisExpression") return undefined;
  const nameOf = (key: t.Node, computed: boolean | undefined): string | undefined =>
    computed ? undefined : script.slice(key);
  const name = nameOf(node.property, node.computed);
  const owner = script
    .ancestors(node)
    .find(
      (it) =>
        (isFunction(it) && it.type !== "ArrowFunctionExpression") ||
        script.parent(it)?.type === "ClassBody",
    );
  const body = owner && script.parent(owner);
  if (name === undefined || body?.type !== "ClassBody") return undefined;
  const isStatic = (it: t.Node | undefined): boolean =>
    it?.type === "StaticBlock" || (it !== undefined && "static" in it && it.static === true);
  const field = body.body
    .filter((it) => it.type === "ClassProperty" || it.type === "ClassPrivateProperty")
    .find(
      (it) =>
        nameOf(it.key, "computed" in it && it.computed) === name &&
        isStatic(it) === isStatic(owner),
    );
  const stated =
    field && (statedAt(script, field, field.typeAnnotation) ?? documented(script, field, "type"));
  return stated && field.optional ? { ...stated, also: "undefined" } : stated;
}

function resultOf(script: Script, fn: t.Function | undefined): StatedType | undefined {
  if (!fn || fn.generator) return undefined;
  const stated = statedAt(script, fn, fn.returnType) ?? documented(script, fn, "returns?");
  return fn.async ? awaited(stated) : stated;
}

function declaredTypeOf(script: Script, id: t.Node): StatedType | undefined {
  const above = script.parent(id);
  const annotated = "typeAnnotation" in id ? statedAt(script, id, id.typeAnnotation) : undefined;
  if (annotated)
    return "optional" in id && id.optional ? { ...annotated, also: "undefined" } : annotated;
  if (above?.type === "VariableDeclarator") return documented(script, above, "type");
  const isParameter = above && isFunction(above) && above.params.some((it) => it === id);
  return isParameter && id.type === "Identifier"
    ? documented(script, above, "param", id.name)
    : undefined;
}

/** From the doc comment on a declarator, a function or a class member, or on its statement. */
function documented(
  script: Script,
  node: t.Node,
  tag: string,
  name?: string,
): StatedType | undefined {
  if (script.typescript) return undefined;
  const owners = [node];
  for (const above of script.ancestors(node)) {
    const isWrapper = /^(VariableDeclarator|ObjectProperty|Export(Named|Default)Declaration)$/.test(
      above.type,
    );
    if (
      !isWrapper &&
      !(above.type === "VariableDeclaration" && above.declarations[0] === owners.at(-1))
    )
      break;
    owners.push(above);
  }
  const tags = owners.flatMap((it) => tagsBefore(script, rangeOf(it).start));
  const found = tags.find(
    (it) => new RegExp(`^${tag}$`).test(it.tag) && (name === undefined || it.name === name),
  );
  const stated = statedAt(script, node, typeOfTag(found));
  return stated && found?.optional ? { ...stated, also: "undefined" } : stated;
}

function documentedCast(script: Script, value: t.Node): StatedType | undefined {
  const start = value.extra?.["parenStart"];
  if (typeof start !== "number") return undefined;
  return statedAt(
    script,
    value,
    typeOfTag(tagsBefore(script, start).find(({ tag }) => tag === "type")),
  );
}
