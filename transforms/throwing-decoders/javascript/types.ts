import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { placeOf, type Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  encloses,
  isFunction,
  literalOf,
} from "../../../src/languages/javascript/syntax.ts";
import {
  isTypeKeyword,
  itemTypeOf,
  referenceName,
} from "../../../src/languages/javascript/type-annotations.ts";
import { isWrapper } from "../../../src/model/acceptance.ts";
import { Code } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { neverGives } from "../../../src/model/values.ts";
import { counterpartAt } from "./counterparts.ts";
import { describe, type Definition } from "./definition.ts";
import { isCalled } from "./hoisting.ts";
import { kindOf } from "./libraries/library.ts";
import { conversionIn } from "./runner-calls.ts";
import { staysAlone } from "./sites.ts";
import type { Translator } from "./translator.ts";

/** `T` of `Decoder<T>` and of `(json: unknown) => T`. */
export function decodedType(annotation: t.Node | null | undefined): t.Node | undefined {
  const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : annotation;
  if (type?.type === "TSFunctionType") {
    const result = type.typeAnnotation?.typeAnnotation;
    return type.parameters.length === 1 && result?.type !== "TSTypePredicate" ? result : undefined;
  }
  const [only, second] =
    type?.type === "TSTypeReference" ? (type.typeParameters?.params ?? []) : [];
  return second ? undefined : only;
}

/** A type that is a library's, or that is inferred from a decoder. */
export function typeSiteAt(
  from: Translator,
  node: t.TSTypeReference | t.TSExpressionWithTypeArguments,
): Code | undefined {
  const { script, round } = from;
  const typeName = node.type === "TSTypeReference" ? node.typeName : node.expression;
  const [first, second] = node.typeParameters?.params ?? [];
  const member = round.catalogue.member(script, typeName);
  const isReturnType = !member && script.isGlobal(typeName, "ReturnType");
  const queried = first?.type === "TSTypeQuery" ? first.exprName : undefined;
  const use = queried && round.catalogue.use(script, queried);
  if (use && (isReturnType || member?.library.inferTypes?.includes(member.name))) {
    const { definition } = use;
    const isOfInput = !!member && member.name === member.library.inputType;
    const conversion = isOfInput && conversionIn(from, use.node);
    if (conversion)
      throw new Unsupported(
        `it is the type before the conversion at ${placeOf(conversion.script, conversion.node)}, and a codec has only the type after`,
      );
    if (!isCalled(definition) && (!isReturnType || round.catalogue.isCallable(script, use.node))) {
      return [Code.runtime("Infer"), "<typeof ", from.link(use), ">"];
    }
  }
  if (!member) return undefined;
  const { library, name } = member;
  const counterpart = counterpartAt(from, typeName);
  if (counterpart) return [counterpart, node.typeParameters ? from.code(node.typeParameters) : ""];
  const annotated = script.ancestors(node)[1];
  if (first && annotated && round.catalogue.carrierOf(script, annotated))
    return [Code.runtime("Decoder"), "<", from.code(first), ">"];
  if (staysAlone(round.errors, member)) return undefined;
  if (kindOf(member) === "errorClass") return Code.runtime("DecodeFailure");
  if (first && library.inferTypes?.includes(name)) {
    const found =
      queried && !library.runners ? from.origins.functionOf(script, queried) : undefined;
    const [input] = found?.fn.params ?? [];
    const type = input?.type === "Identifier" ? input.typeAnnotation : undefined;
    if (found && type && !isTypeKeyword(found.script, type, "unknown", "any"))
      throw new Unsupported(
        `${describe(first, script.text)} is no decoder, as it does not take \`unknown\`. Name the type that you mean`,
      );
    if (found) return ["ReturnType<", from.verbatim(first), ">"];
    // The type of a decoder that stays is still the library's to work out.
    if (queried) return from.verbatim(node);
    if (library.literalForms && isTypeParameter(script, first)) return from.verbatim(first);
  }
  if (
    first &&
    node.type === "TSTypeReference" &&
    library.decoderTypes?.includes(name) &&
    (!library.runners || name === "Guard")
  ) {
    const [output, input] = [from.code(first), second ? from.code(second) : "unknown"];
    const bare = /^TSType(Annotation|AliasDeclaration|ParameterInstantiation)$/.test(
      script.parent(node)?.type ?? "",
    );
    const isResult = script.ancestors(node)[1]?.type === "ArrowFunctionExpression";
    const code = ["(json: ", input, ") => ", output];
    return bare && !isResult ? code : ["(", code, ")"];
  }
  throw new Unsupported(`the type ${describe(node, script.text)} has no counterpart`);
}

/**
 * Whether the type of the constant that holds `object<T>({ ... })` can say what `T` did, so that no cast
 * is needed. That takes members whose types owe nothing to `T`, and keys that are all required.
 */
export function isTypedByDeclaration({ place }: Translator, site: t.Node, model: Model): boolean {
  const { definition } = place;
  if (definition?.kind !== "value" || place.call) return false;
  const { value, id } = definition;
  if (!encloses(value, site) || (site !== value && !id.typeAnnotation)) return false;
  const isTypedAlone = (argument: t.Node, index: number): boolean =>
    /^(Identifier|MemberExpression|CallExpression)$/.test(argument.type) ||
    (index === 0 && argument.type === "ObjectExpression");
  const takesContext = (node: t.Node): boolean =>
    isFunction(node) || (node.type === "CallExpression" && !node.arguments.every(isTypedAlone));
  let object = model;
  while (isWrapper(object, "detailed", "rejectUnknown")) object = object.item;
  return (
    object.kind === "object" &&
    object.members.every((it) => neverGives(it.model, "undefined")) &&
    !descendants(value).some(takesContext)
  );
}

/** The `T` of a constant's `object<T>({ ... })`, where its model has no cast to it. */
export function typeArgumentOf(from: Translator, value: t.Node, model: Model): t.Node | undefined {
  if (value.type !== "CallExpression" || !from.catalogue.member(from.script, value.callee))
    return undefined;
  return isTypedByDeclaration(from, value, model) ? value.typeParameters?.params[0] : undefined;
}

function isTypeParameter(script: Script, type: t.Node): boolean {
  const name = referenceName(type);
  return script.ancestors(type).some((it) => {
    const declared = "typeParameters" in it ? it.typeParameters : undefined;
    return (
      declared?.type === "TSTypeParameterDeclaration" &&
      declared.params.some((p: t.TSTypeParameter) => p.name === name && !p.constraint)
    );
  });
}

/**
 * The type arguments for a call of a successor. Inside a combinator, TypeScript would take the
 * literals in `oneOf(["a", "b"])` for any strings, so their type is spelled out.
 */
export function typeArgumentsAt(
  from: Translator,
  site: t.CallExpression,
  { script, fn, parameters }: Definition,
): Code | undefined {
  if (site.typeParameters) return from.code(site.typeParameters);
  const declared =
    fn?.typeParameters?.type === "TSTypeParameterDeclaration" ? fn.typeParameters : undefined;
  const [only, second] = declared?.params ?? [];
  if (!only?.constraint || second || !from.script.typescript) return undefined;
  const list = parameters.find(
    ({ id }) => referenceName(itemTypeOf(script, id.typeAnnotation)) === only.name,
  );
  const given = list && site.arguments[list.index];
  const items = given?.type === "ArrayExpression" ? given.elements : [];
  const literals = items.flatMap((it) =>
    it && literalOf(it) !== undefined ? from.script.slice(it) : [],
  );
  return items.length > 0 && literals.length === items.length
    ? `<${literals.join(" | ")}>`
    : undefined;
}
