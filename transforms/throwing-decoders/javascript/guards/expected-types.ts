// Whether code that took a part of the input still type-checks when it is given a codec's value.
import type * as t from "@babel/types";
import { globalFunctions, methodOf } from "../../../../src/languages/javascript/built-ins.ts";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import type { SourceContext } from "../../../../src/languages/javascript/modules/origins.ts";
import type { Located, Script } from "../../../../src/languages/javascript/script.ts";
import {
  isFunction,
  isUndefined,
  keyOf,
  literalOf,
} from "../../../../src/languages/javascript/syntax.ts";
import type { Model } from "../../../../src/model/model.ts";
import { valueTypeOf } from "../../../../src/model/values.ts";
import { DeclaredTypes, takesUnknown } from "../../../../src/read/javascript/declared-types.ts";
import { resultTypeOf } from "../../../../src/read/javascript/functions.ts";
import type { Translator } from "../translator.ts";

/** Whether the value of a model plainly may stand where an expression does. */
export function mayStandAt(from: Translator, node: t.Node, model: Model): boolean {
  const { script, catalogue, place } = from;
  if (takesUnknown(from, node)) return true;
  const parent = script.parent(node);
  const type = valueTypeOf(model);
  const isScalar = type === "string" || type === "number" || type === "boolean";
  switch (parent?.type) {
    case "IfStatement":
      return true;
    case "UnaryExpression":
      return isScalar;
    case "BinaryExpression": {
      const other = parent.left === node ? parent.right : parent.left;
      if (/^[!=]==?$/.test(parent.operator))
        return (
          !isScalar ||
          isUndefined(other) ||
          literalOf(other) === null ||
          typeof (literalOf(other) ?? 0) === type ||
          literalOf(other) === undefined
        );
      return type === "number" || (type === "string" && parent.operator === "+");
    }
    case "ConditionalExpression":
      if (parent.test === node) return true;
      break;
    case "MemberExpression": {
      const key = parent.object === node ? keyOf(parent) : undefined;
      if (key === "length") return type === "string" || type === "array";
      return isScalar && key !== undefined && !!methodOf(type, key);
    }
    case "CallExpression":
    case "NewExpression": {
      // In a function that stays, so does a call of a helper or a method.
      const callee = catalogue.use(script, parent.callee)?.definition;
      const stays = place.definition?.host?.stays && (callee?.role === "helper" || callee?.host);
      if (!stays && catalogue.applicationOf(script, parent)?.input === node) return true;
      const name = globalName(script, parent.callee) ?? "";

      if (/^(Math\.|isNaN|isFinite)/.test(name)) return type === "number";
      if (globalFunctions.has(name))
        return type === "string" || (name === "Date" && type === "number");
      if (parent.callee.type === "MemberExpression" && keyOf(parent.callee) === "test")
        return type === "string";
    }
  }
  const expected = expectedAt(from, node);
  return !!expected && from.types.fits(model, expected);
}

/** The declared type that an expression has to have, where one can be found. */
function expectedAt(from: SourceContext, node: t.Node): Located | undefined {
  const { script } = from;
  const parent = script.parent(node);
  const at = (type: t.Node | null | undefined): Located | undefined =>
    type ? { script, node: type } : undefined;
  const types = DeclaredTypes.of(from.origins.project);
  switch (parent?.type) {
    case "ReturnStatement":
    case "ArrowFunctionExpression": {
      const fn = script.enclosingFunction(node);
      return at(fn && resultTypeOf(fn));
    }
    case "VariableDeclarator":
      return parent.id.type === "Identifier" ? at(parent.id.typeAnnotation) : undefined;
    case "ConditionalExpression":
      return expectedAt(from, parent);
    case "ObjectProperty": {
      const [key, literal] = [keyOf(parent), script.parent(parent)];
      const owner = literal && expectedAt(from, literal);
      return owner && key !== undefined ? types.propertyOf(owner, key) : undefined;
    }
    case "AssignmentExpression": {
      const { left } = parent;
      const isOwn = left.type === "MemberExpression" && left.object.type === "ThisExpression";
      const owner =
        isOwn && at(script.ancestors(node).find((it) => it.type === "ClassDeclaration"));
      return owner ? types.propertyOf(owner, keyOf(left) ?? "") : undefined;
    }
    case "CallExpression":
    case "NewExpression": {
      const index = parent.arguments.findIndex((it) => it === node);
      const callee = calleeOf(from, parent.callee);
      const given = callee?.fn.params[index];
      const declared = given?.type === "TSParameterProperty" ? given.parameter : given;
      const id = declared?.type === "AssignmentPattern" ? declared.left : declared;
      if (
        !callee ||
        !id ||
        id.type === "RestElement" ||
        !("typeAnnotation" in id) ||
        !id.typeAnnotation
      )
        return undefined;
      const optional = id !== declared || ("optional" in id && id.optional === true);
      const property = { script: callee.script, node: id.typeAnnotation, optional };
      return property;
    }
    default:
      return undefined;
  }
}

/** The function, or the constructor of the class, that an expression names. */
function calleeOf(
  from: SourceContext,
  callee: t.Node,
  depth = 0,
): { script: Script; fn: t.Function } | undefined {
  const origin = from.origins.of(from.script, callee);
  if (origin?.kind !== "value" || depth > 8) return undefined;
  const { script, node } = origin;
  if (node.type !== "ClassDeclaration") return isFunction(node) ? { script, fn: node } : undefined;
  const fn = node.body.body.find((it) => it.type === "ClassMethod" && it.kind === "constructor");
  if (fn?.type === "ClassMethod") return { script, fn };
  return node.superClass
    ? calleeOf({ script, origins: from.origins }, node.superClass, depth + 1)
    : undefined;
}
