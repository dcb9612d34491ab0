import type * as t from "@babel/types";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { isPlainFunction, keyOf, withoutTypes } from "../../../src/languages/javascript/syntax.ts";
import { libraryOfType } from "./carriers.ts";
import type { Catalogue } from "./catalogue.ts";
import { resultsOf } from "./choosers.ts";
import type { Input, Parameter } from "./definition.ts";
import { isUntrusted } from "./guards/rule.ts";
import { kindOf, rowOf } from "./libraries/library.ts";
import { decodedType } from "./types.ts";

/** Undefined where one is a pattern or a rest. */
export function parametersOf(
  catalogue: Catalogue,
  script: Script,
  fn: t.Function,
): Parameter[] | undefined {
  const parameters = fn.params.flatMap((node, index): Parameter[] => {
    const id = node.type === "AssignmentPattern" ? node.left : node;
    const binding = script.binding(id);
    if (id.type !== "Identifier" || !binding) return [];
    const uses = script.references(binding);
    const typed = !script.typescript || decodedType(id.typeAnnotation) !== undefined;
    const required = node === id && !id.optional && binding.constant;
    const decodes =
      typed && required && uses.length > 0 && uses.every((it) => isRun(catalogue, script, it));
    return [{ node, id, index, decodes }];
  });
  return parameters.length === fn.params.length ? parameters : undefined;
}

/** A sole parameter that takes its input apart and has a type, as one with a name that is in no file. */
export function patternInput({ params: [pattern, second] }: t.Function): Input | undefined {
  if (pattern?.type !== "ObjectPattern" || !pattern.typeAnnotation || second) return undefined;
  const { typeAnnotation } = pattern;
  return { id: { type: "Identifier", name: "value", typeAnnotation }, index: 0, pattern };
}

/** Whether a callee is a library's combinator, or has the name of a method that is one. */
function isBuilding(catalogue: Catalogue, script: Script, callee: t.Node): boolean {
  const member = catalogue.member(script, callee);
  if (member) return kindOf(member) === "combinator";
  const name = callee.type === "MemberExpression" ? keyOf(callee) : undefined;
  return catalogue.symbols.libraries.some((it) => rowOf(it.methods, name));
}

/** Whether a parameter is called with what a decoder gave, as `f` in `f(decode(json))`, and has no decoder's type. */
function isCallback(
  catalogue: Catalogue,
  script: Script,
  node: t.Node,
  call: t.CallExpression,
): boolean {
  const parameter = script.binding(node)?.identifier;
  const annotation = parameter?.typeAnnotation;
  if (annotation?.type === "TSTypeAnnotation") {
    const type = annotation.typeAnnotation;
    const [input] = type.type === "TSFunctionType" ? type.parameters : [];
    if (input?.type !== "Identifier" || isUntrusted(catalogue.symbols.at(script), input))
      return false;
  }
  const [argument] = call.arguments;
  const declared = script.binding(argument)?.node;
  const value = declared?.type === "VariableDeclarator" ? declared.init : argument;
  if (value?.type !== "CallExpression") return false;
  const other = script.binding(value.callee)?.identifier;
  const isSibling = !!other && !!parameter && script.parent(other) === script.parent(parameter);
  return isSibling || catalogue.isDecoder(script, value.callee);
}

/** Whether a name stands where only a decoder can. */
function isRun(catalogue: Catalogue, script: Script, node: t.Node): boolean {
  const [parent, literal, owner] = script.ancestors(node);
  // Its type says so, wherever in a library's combinator it stands.
  const made = script.ancestors(node).find((it) => it.type === "CallExpression");
  const type = script.binding(node)?.identifier.typeAnnotation;
  const fn = script.enclosingFunction(node);
  const isResult =
    !!fn && !!libraryOfType(catalogue, script, fn.returnType) && !!resultsOf(fn)?.includes(node);
  if (
    libraryOfType(catalogue, script, type)?.runners &&
    (isResult || (made && isBuilding(catalogue, script, made.callee)))
  )
    return true;
  const isListed = parent?.type === "ObjectProperty" && literal?.type === "ObjectExpression";
  const [call, arg] = isListed ? [owner, literal] : [parent, node];
  if (call?.type !== "CallExpression") return false;
  if (call.callee === node)
    return call.arguments.length === 1 && !isCallback(catalogue, script, node, call);
  const index = call.arguments.findIndex((it) => it === arg);
  const member = catalogue.member(script, call.callee);
  if (member)
    return (
      /^(union|either|tuple)/.test(member.name) ||
      isListed ||
      (index === 0 &&
        !/^(field|literal|constant|regex|oneOf|enum|succeed|fail|never|hardcoded|always)/i.test(
          member.name,
        ))
    );
  if (isListed) return false;
  // The `field` that tiny-decoders' `fields` hands to its callback.
  const declared = script.binding(call.callee)?.identifier;
  const [callback, maker] = declared ? script.ancestors(declared) : [];
  const isField =
    callback &&
    isPlainFunction(callback) &&
    callback.params[0] === declared &&
    maker?.type === "CallExpression";
  if (isField && catalogue.member(script, maker.callee)?.name === "fields") return index === 1;
  const definition = catalogue.use(script, call.callee)?.definition;
  if (definition) return definition.parameters.some((it) => it.index === index && it.decodes);
  return (
    call.callee.type === "MemberExpression" &&
    keyOf(call.callee) === "map" &&
    call.arguments.length === 1
  );
}

export function countOf(script: Script, id: t.Identifier): number {
  const binding = script.binding(id);
  return binding ? script.references(binding).length : 0;
}

/** The parameter `key`, if the input is only ever read as `input[key]`. */
export function keyParameter(
  script: Script,
  input: t.Identifier,
  others: readonly Parameter[],
): Parameter | undefined {
  const binding = script.binding(input);
  const keys = (binding ? script.references(binding) : []).map((reference) => {
    const read = script.ancestors(reference).find((it) => withoutTypes(it) === it);
    const isRead =
      read?.type === "MemberExpression" && read.computed && withoutTypes(read.object) === reference;
    return isRead ? script.binding(read.property)?.identifier : undefined;
  });
  return others.find(
    (it) => it.node === it.id && keys.length > 0 && keys.every((key) => key === it.id),
  );
}

/** Whether a parameter goes to `Array.prototype.map`, which calls it with an index as well. */
export function isGivenIndex(
  script: Script,
  { id, decodes }: Pick<Parameter, "id" | "decodes">,
): boolean {
  const binding = script.binding(id);
  return (binding && decodes ? script.references(binding) : []).some((it) => {
    const call = script.parent(it);
    const method = call?.type === "CallExpression" && call.callee !== it && call.callee;
    return (
      method && method.type === "MemberExpression" && /^(map|forEach)$/.test(keyOf(method) ?? "")
    );
  });
}
