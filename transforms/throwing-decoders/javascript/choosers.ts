// A function whose own statements choose or build a library's decoder. They stay, and give a codec.
import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { acts, returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  alwaysExits,
  branchesOf,
  encloses,
  evaluatedWith,
} from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import { reference, type ComputedModel, type Model } from "../../../src/model/model.ts";
import { neverGives } from "../../../src/model/values.ts";
import { libraryOfType } from "./carriers.ts";
import type { Catalogue } from "./catalogue.ts";
import { describe, type Chooser } from "./definition.ts";
import { effectsOfCode } from "./effects.ts";
import { noteArgument } from "./expressions.ts";
import { targetFor } from "./instances.ts";
import type { Library } from "./libraries/library.ts";
import { decoderOrOpaque, headOf } from "./libraries/opaque.ts";
import type { Translator } from "./translator.ts";
import { decodedType } from "./types.ts";

/** The expressions of which a function gives one. Undefined if it may also give nothing. */
export function resultsOf(fn: t.Function): t.Node[] | undefined {
  const results = returnedBy(fn);
  const exits = fn.body.type !== "BlockStatement" || alwaysExits(fn.body.body) || !!fn.returnType;
  return exits && !fn.async && !fn.generator && results.every(Boolean)
    ? results.flatMap((it) => (it ? branchesOf(it) : []))
    : undefined;
}

/** Undefined unless all that a function gives is a decoder of a library whose decoders are no plain functions. */
export function chooserOf(
  catalogue: Catalogue,
  script: Script,
  fn: t.Function,
): (Chooser & { library: Library }) | undefined {
  const results = catalogue.symbols.mayReachLibrary(script) ? resultsOf(fn) : undefined;
  if (!results) return undefined;
  const variables = [
    ...new Set(results.flatMap((it) => variableAt(catalogue, script, fn, it) ?? [])),
  ];
  const assigned = variables.flatMap((it) => valuesOf(script, it));
  const given = [...results.filter((it) => !variableAt(catalogue, script, fn, it)), ...assigned];
  const libraries = given.map((it) =>
    catalogue.isDecoder(script, it) && !catalogue.isCallable(script, it)
      ? catalogue.libraryOf(script, it)
      : undefined,
  );
  const library = libraries.find(Boolean);
  const isDeclared = libraryOfType(catalogue, script, fn.returnType) === library;
  const isSure = libraries.every(
    (it, index) => it === library || assigned.some((value) => value === given[index]),
  );
  if (!library || !(isDeclared || isSure)) return undefined;
  if (script.typescript && !isDeclared && variables.length > 0) return undefined;

  // A function of constants and one result is evaluated where it is called, unless it declares a type.
  const statements = fn.body.type === "BlockStatement" ? fn.body.body.slice(0, -1) : [];
  const isStraight =
    results.length === 1 && statements.every((it) => it.type === "VariableDeclaration");
  const nodes = evaluatedWith(fn.body);
  if (
    (isStraight && !isDeclared) ||
    nodes.some((it) => catalogue.runOf(script, it) ?? catalogue.applicationOf(script, it))
  )
    return undefined;
  const isRepeatable = nodes.every((node) => {
    if (node.type === "AssignmentExpression") return assigned.includes(node.right);
    if (node.type === "ThrowStatement" || acts(node)) return catalogue.buildsDecoder(script, node);
    const binding = script.binding(node);
    return !binding || binding.constant || encloses(fn, binding.identifier);
  });
  return { library, variables, isRepeatable };
}

/** The declaration of a variable of `fn` that starts as a decoder, and is then only given the results of calls. */
function variableAt(
  catalogue: Catalogue,
  script: Script,
  fn: t.Function,
  node: t.Node,
): t.Identifier | undefined {
  const binding = script.binding(node);
  if (!binding || binding.constant || binding.node.type !== "VariableDeclarator") return undefined;
  const { id, init } = binding.node;
  const isOwn = [id, ...binding.writes].every((it) => script.enclosingFunction(it) === fn);
  const isBuilt = binding.writes.every(
    (it) =>
      it.type === "AssignmentExpression" &&
      it.operator === "=" &&
      it.left.type === "Identifier" &&
      it.right.type === "CallExpression",
  );
  return id.type === "Identifier" && init && isOwn && isBuilt && catalogue.isDecoder(script, init)
    ? id
    : undefined;
}

function valuesOf(script: Script, variable: t.Identifier): t.Node[] {
  const binding = script.binding(variable);
  return (binding ? [binding.node, ...binding.writes] : []).flatMap((it) =>
    it.type === "AssignmentExpression"
      ? it.right
      : it.type === "VariableDeclarator"
        ? (it.init ?? [])
        : [],
  );
}

/** The model of each decoder that a function gives, and what is known of the function as one that picks among them. */
export function choiceIn(
  from: Translator,
  library: Library,
  fn: t.Function,
  nodes: readonly t.Node[],
): {
  branches: Map<t.Node, Model>;
  summary: ComputedModel;
} {
  const branches = new Map(nodes.map((it) => [it, decoderOrOpaque(from, library, it)]));
  const items = [...branches.values()];
  const summary: ComputedModel = {
    kind: "andThen",
    item: { kind: "oneOf", items },
    code: "",
    effects: effectsOfCode(from, fn.body, branches),
    neverNone: items.every((it) => neverGives(it, "undefined") && neverGives(it, "null")),
  };
  return { branches, summary };
}

/** The body of such a function with codecs in place of its decoders, as the code of a reference. */
export function readChooser(
  from: Translator,
  library: Library,
  fn: t.Function,
  { variables }: Chooser,
): Model {
  const { script, catalogue } = from;

  const nodes = [...(resultsOf(fn) ?? []), ...variables.flatMap((it) => valuesOf(script, it))];
  for (const node of nodes) {
    const head = headOf(catalogue, script, node);
    if (head !== "" && library.unadaptable?.includes(head))
      throw new Unsupported(
        `it may give ${describe(node, script.text)}, which an object treats unlike other decoders`,
      );
  }
  const { branches, summary } = choiceIn(from, library, fn, nodes);
  for (const id of variables)
    for (const value of valuesOf(script, id))
      noteArgument(from, library, id, branches.get(value) ?? summary);
  const body = from.code(fn.body, (node) => {
    const model = branches.get(node);
    if (model) return Code.codec(model);
    if (
      variables.some((it) =>
        script.binding(it)?.writes.some((write) => "left" in write && write.left === node),
      )
    )
      return script.slice(node);
    // The type of its first codec may not fit the later ones.
    const id = variables.find((it) => it === node);
    const type = id && (decodedType(id.typeAnnotation) ?? decodedType(fn.returnType));
    return type && [id.name, ": ", Code.runtime("Decoder"), "<", from.code(type), ">"];
  });
  return reference(body, targetFor(summary));
}
