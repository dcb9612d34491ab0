import type * as t from "@babel/types";
import { areEvaluatedFirst, freeBindings } from "../../../src/languages/javascript/evaluation.ts";
import { feedsJson } from "../../../src/languages/javascript/mentions.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  evaluatedWith,
  isPlainFunction,
  keyOf,
  soleExpression,
  usesReceiver,
  withoutTypes,
  type PlainFunction,
} from "../../../src/languages/javascript/syntax.ts";
import type { TopLevel } from "../../../src/languages/javascript/top-level.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Definition, Input, Parameter } from "./definition.ts";
import { isAssertion } from "./guards/reading.ts";
import { isDecoderOfData, profileOf, type Profile } from "./guards/profile.ts";
import type { Library } from "./libraries/library.ts";
import { decodedType } from "./types.ts";

/** Decides which declarations are definitions. It is asked again as those that they use become known. */
export class Recogniser {
  readonly #catalogue: Catalogue;
  /** The helpers that test nothing themselves, and only run a decoder that they are given. */
  readonly #conduits = new Set<Definition>();

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
  }

  define(candidate: TopLevel): void {
    const { value, script } = candidate;
    const plain = isPlainFunction(value) && isPlain(script, value);
    const definition = plain
      ? (this.#factory(candidate, value) ?? this.#function(candidate, value))
      : this.#value(candidate);
    if (definition) this.#catalogue.add(definition);
  }

  #value(candidate: TopLevel): Definition | undefined {
    const { script, value } = candidate;
    const library = this.#catalogue.libraryOf(script, value) ?? this.#formOf(script, value);
    const isBuilt = value.type === "CallExpression" && script.isTopLevel(candidate.binding);
    const isDecoder = this.#catalogue.isDecoder(script, value);
    if (value.type === "ObjectExpression" ? !library : !isDecoder || !(library || isBuilt))
      return undefined;
    const role = library || this.#isFed(candidate) ? "decoder" : "helper";
    return {
      ...candidate,
      kind: "value",
      role,
      library,
      fn: undefined,
      input: undefined,
      parameters: [],
    };
  }

  /** The library for which an object of decoders is itself one. */
  #formOf(script: Script, node: t.Node): Library | undefined {
    if (node.type !== "ObjectExpression") return undefined;
    const values = node.properties.map((it) => (it.type === "ObjectProperty" ? it.value : it));
    const libraries = values.map((it) =>
      this.#catalogue.isDecoder(script, it)
        ? this.#catalogue.libraryOf(script, it)
        : this.#formOf(script, it),
    );
    const library = libraries.find(Boolean);
    const isForm = values.every((it, index) => libraries[index] || it.type === "StringLiteral");
    // An object that only lists decoders by name is more likely a module's table of them.
    const isTable = values.every((it) => this.#catalogue.use(script, it));
    return isForm && !isTable && library?.literalForms ? library : undefined;
  }

  #factory(candidate: TopLevel, fn: PlainFunction): Definition | undefined {
    const { script } = candidate;
    const body = soleExpression(fn);
    const parameters = this.#parameters(script, fn);
    if (!body || !parameters) return undefined;
    const base = { ...candidate, kind: "factory", fn, input: undefined, parameters } as const;
    const library = this.#libraryIn(script, fn);
    if (this.#catalogue.isDecoder(script, body) && body.type === "CallExpression") {
      const role = this.#catalogue.libraryOf(script, body) ? "decoder" : "helper";
      return { ...base, role, library };
    }
    const [id, other] = isPlainFunction(body) && isPlain(script, body) ? body.params : [];
    if (!isPlainFunction(body) || id?.type !== "Identifier" || other || !isUntrusted(script, id))
      return undefined;
    const profile = this.#profile(script, body, id, parameters);
    return profile && this.#noted({ ...base, role: "helper", library }, profile);
  }

  #function(candidate: TopLevel, fn: PlainFunction): Definition | undefined {
    const { script } = candidate;
    const all = this.#parameters(script, fn);
    for (const { node, id, index, decodes } of all ?? []) {
      if (node !== id || decodes || !isUntrusted(script, id)) continue;
      const others = all?.filter((it) => it.id !== id) ?? [];
      if (
        others.some((it) =>
          [...freeBindings(script, it.node)].some((free) => free.identifier === id),
        )
      )
        continue;
      const profile = this.#profile(script, fn, id, others);
      if (!profile) continue;
      const key = isAssertion(fn) ? undefined : keyParameter(script, id, others);
      const input: Input = { id, index, key };
      const parameters = others.filter(
        (it) => it !== key || countOf(script, it.id) > countOf(script, id),
      );
      if (fn.typeParameters && parameters.length === 0) return undefined;
      const library = this.#libraryIn(script, fn);
      const decodesData = isDecoderOfData(script, fn, id, profile) || this.#isFed(candidate);
      const role =
        (decodesData && profile.checks) || this.#onlyDecodes(script, fn, id) ? "decoder" : "helper";
      return this.#noted(
        { ...candidate, kind: "function", role, library, fn, input, parameters },
        profile,
      );
    }
    return undefined;
  }

  #profile(
    script: Script,
    fn: PlainFunction,
    input: t.Identifier,
    parameters: readonly Parameter[],
  ): Profile | undefined {
    const isConduit = (callee: t.Node): boolean => {
      const head = callee.type === "CallExpression" ? callee.callee : callee;
      const definition = this.#catalogue.use(script, head)?.definition;
      return !!definition && this.#conduits.has(definition);
    };
    const given = parameters.filter((it) => it.decodes).map((it) => it.id);
    return profileOf(this.#catalogue, script, fn, input, { given, isConduit });
  }

  #noted(definition: Definition, { checks }: Profile): Definition {
    if (!checks) this.#conduits.add(definition);
    return definition;
  }

  /** Whether all that a function does with its input is to run a library's decoder on it first. */
  #onlyDecodes(script: Script, fn: PlainFunction, input: t.Identifier): boolean {
    const body = soleExpression(fn);
    const first =
      body &&
      evaluatedWith(body)
        .map((it) => this.#catalogue.applicationOf(script, it))
        .find(Boolean);
    if (!first || countOf(script, input) !== 1 || script.binding(first.input)?.identifier !== input)
      return false;
    // A function that runs a named decoder and does no more is a caller, or a wrapper.
    const adds = body !== first.node || first.callee.type === "CallExpression";
    const library = this.#catalogue.libraryOf(script, first.callee);
    return adds && !!library && !library.thrower && areEvaluatedFirst(script, body, [first.node]);
  }

  #libraryIn(script: Script, fn: t.Node): Library | undefined {
    return descendants(fn)
      .map((it) => this.#catalogue.libraryOf(script, it))
      .find(Boolean);
  }

  #isFed({ script, id, binding }: TopLevel): boolean {
    if (feedsJson(script.text, id.name)) return true;
    const isExported = [...exportsOf(script).named.values()].some(
      (it) => script.binding(it.value) === binding,
    );
    const importers = isExported ? this.#catalogue.survey.graph.importersOf(script.file.path) : [];
    return importers.some((it) => feedsJson(it.text, id.name));
  }

  /** Undefined where one is a pattern or a rest, or is assigned to. */
  #parameters(script: Script, fn: PlainFunction): Parameter[] | undefined {
    const parameters = fn.params.flatMap((node, index): Parameter[] => {
      const id = node.type === "AssignmentPattern" ? node.left : node;
      const binding = script.binding(id);
      if (id.type !== "Identifier" || !binding) return [];
      const uses = script.references(binding);
      const typed = !script.typescript || decodedType(id.typeAnnotation) !== undefined;
      const required = node === id && !id.optional && binding.constant;
      const decodes =
        typed && required && uses.length > 0 && uses.every((it) => this.#isRun(script, it));
      return [{ node, id, index, decodes }];
    });
    return parameters.length === fn.params.length ? parameters : undefined;
  }

  /** Whether a name stands where only a decoder can. */
  #isRun(script: Script, node: t.Node): boolean {
    const [parent, literal, owner] = script.ancestors(node);
    const isListed = parent?.type === "ObjectProperty" && literal?.type === "ObjectExpression";
    const [call, arg] = isListed ? [owner, literal] : [parent, node];
    if (call?.type !== "CallExpression") return false;
    if (call.callee === node) return call.arguments.length === 1;
    const index = call.arguments.findIndex((it) => it === arg);
    const member = this.#catalogue.member(script, call.callee);
    if (member)
      return (
        /^(union|either|tuple)/.test(member.name) ||
        isListed ||
        (index === 0 && !/^(field|literal|constant|regex|oneOf)/.test(member.name))
      );
    if (isListed) return false;
    const definition = this.#catalogue.use(script, call.callee)?.definition;
    if (definition) return definition.parameters.some((it) => it.index === index && it.decodes);
    return (
      call.callee.type === "MemberExpression" &&
      keyOf(call.callee) === "map" &&
      call.arguments.length === 1
    );
  }
}

function isPlain(script: Script, fn: PlainFunction): boolean {
  const named =
    fn.type === "FunctionExpression" && !!fn.id && script.slice(fn.body).includes(fn.id.name);
  return !fn.async && !fn.generator && !named && !usesReceiver(fn);
}

/** Whether nothing is known of a parameter's value, or only that it is JSON. */
function isUntrusted(script: Script, id: t.Identifier): boolean {
  if (!id.typeAnnotation) return true;
  const type = script.slice(id.typeAnnotation).replace(/^:\s*/, "");
  return /^(unknown|any|object|Record<string,\s*(unknown|any)>|\w*(Json|JSON)\w*)$/.test(type);
}

function countOf(script: Script, id: t.Identifier): number {
  const binding = script.binding(id);
  return binding ? script.references(binding).length : 0;
}

/** The parameter `key`, if the input is only ever read as `input[key]`. */
function keyParameter(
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
