import type * as t from "@babel/types";
import { areEvaluatedFirst, freeBindings } from "../../../src/languages/javascript/evaluation.ts";
import { isRequiredName } from "../../../src/languages/javascript/modules/exports.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  evaluatedWith,
  isPlainFunction,
  soleExpression,
  withoutTypes,
  type PlainFunction,
} from "../../../src/languages/javascript/syntax.ts";
import type { TopLevel } from "../../../src/languages/javascript/top-level.ts";
import { givesNothing, isAssertion, isPlain } from "../../../src/read/javascript/functions.ts";
import { assertsItsArgument } from "../../../src/read/javascript/throws.ts";
import type { Catalogue } from "./catalogue.ts";
import { chooserOf } from "./choosers.ts";
import type { Definition, Input, Parameter } from "./definition.ts";
import { isFedJson } from "./feeding.ts";
import { profileOf, type Profile, type Surroundings } from "./guards/profile.ts";
import { isDecoderOfData, isTypedForeign, isUntrusted } from "./guards/rule.ts";
import { hostsOf, type Host } from "./hosts.ts";
import type { Library } from "./libraries/library.ts";
import type { Method } from "./methods.ts";
import { libraryOfSharedShape } from "./shared-shapes.ts";
import { countOf, keyParameter, parametersOf, patternInput } from "./parameters.ts";

/** Decides which declarations are definitions. It is asked again as those that they use become known. */
export class Recogniser {
  readonly #catalogue: Catalogue;
  /** The helpers that test nothing themselves, and only run a decoder that they are given. */
  readonly #conduits = new Set<Definition>();
  readonly #untyped = new Set<Definition>();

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

  /** A method that is no decoder by itself is not taken for a helper, as its other callers could not be told apart. */
  defineMethod(candidate: Method): void {
    const definition = this.#function(candidate, candidate.value);
    if (
      definition?.role === "decoder" &&
      !definition.library &&
      !definition.input?.key &&
      !isAssertion(candidate.value)
    )
      this.#catalogue.add({ ...definition, host: { stays: false } });
  }

  /** All that the reading of one definition can learn from another's. */
  summaryOf(definition: Definition): string {
    const { kind, role, library, input, parameters } = definition;
    const flags = [
      this.#conduits.has(definition),
      this.#untyped.has(definition),
      definition.chooser?.isRepeatable,
    ];
    const operands = parameters.map((it) => [it.index, it.decodes]);
    return [
      kind,
      role,
      library?.name,
      library?.versions,
      input?.index,
      input?.key?.index,
      flags,
      operands,
    ].join();
  }

  hostsIn(script: Script): Map<t.Node, Host[]> {
    return hostsOf(this.#catalogue, script, this.#surroundings(script, []));
  }

  #value(candidate: TopLevel): Definition | undefined {
    const { script, value } = candidate;
    if (isRequiredName(script, value)) return undefined;
    const library =
      this.#catalogue.libraryOf(script, value) ??
      this.#formOf(script, value) ??
      libraryOfSharedShape(this.#catalogue, candidate);
    const isBuilt = value.type === "CallExpression" && script.isTopLevel(candidate.binding);
    const isDecoder = this.#catalogue.isDecoder(script, value);
    if (value.type === "ObjectExpression" ? !library : !isDecoder || !(library || isBuilt))
      return undefined;
    const role = library || isFedJson(this.#catalogue.symbols, candidate) ? "decoder" : "helper";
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
    const parameters = parametersOf(this.#catalogue, script, fn);
    if (!parameters) return undefined;
    const base = { ...candidate, kind: "factory", fn, input: undefined, parameters } as const;
    const library = this.#libraryIn(script, fn);
    if (
      body &&
      this.#catalogue.isDecoder(script, body) &&
      withoutTypes(body).type === "CallExpression"
    ) {
      const role = this.#catalogue.libraryOf(script, body) ? "decoder" : "helper";
      return { ...base, role, library };
    }
    const chooser = chooserOf(this.#catalogue, script, fn);
    if (chooser) return { ...base, role: "decoder", library: chooser.library, chooser };
    if (!body) return undefined;
    const [id, other] = isPlainFunction(body) && isPlain(script, body) ? body.params : [];
    if (
      !isPlainFunction(body) ||
      id?.type !== "Identifier" ||
      other ||
      !isUntrusted(this.#catalogue.symbols.at(script), id)
    )
      return undefined;
    const profile = this.#profile(script, body, id, parameters);
    return profile && this.#noted({ ...base, role: "helper", library }, profile);
  }

  #function(candidate: TopLevel, fn: t.Function): Definition | undefined {
    const { script } = candidate;
    const apart = patternInput(fn);
    if (apart) return this.#withPattern(candidate, fn, apart);
    const all = assertsItsArgument(script, fn) ? [] : parametersOf(this.#catalogue, script, fn);
    for (const { node, id, index, decodes } of all ?? []) {
      if (node !== id || decodes || !isUntrusted(this.#catalogue.symbols.at(script), id)) continue;
      const others = all?.filter((it) => it.id !== id) ?? [];
      if (
        others.some(
          (it) =>
            it.node.type === "AssignmentPattern" &&
            [...freeBindings(script, it.node.right)].some((free) => free.identifier === id),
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
      const decodesData =
        isDecoderOfData(this.#catalogue, script, fn, id, profile) ||
        (profile.testsType &&
          (profile.givesData || !profile.acts) &&
          isFedJson(this.#catalogue.symbols, candidate));
      const role =
        (decodesData && profile.checks) || this.#onlyDecodes(script, fn, id) ? "decoder" : "helper";
      return this.#noted(
        { ...candidate, kind: "function", role, library, fn, input, parameters },
        profile,
      );
    }
    return undefined;
  }

  /** Such a function is a decoder only if its type says that the input is foreign, as settings are taken apart too. */
  #withPattern(candidate: TopLevel, fn: t.Function, input: Input): Definition | undefined {
    const { script } = candidate;
    const { id, pattern = id } = input;
    const isForeign = !fn.typeParameters && isTypedForeign(this.#catalogue.symbols.at(script), id);
    const profile = isForeign && this.#profile(script, fn, pattern, []);
    if (!profile || !profile.checks || this.#libraryIn(script, fn)) return undefined;
    // Settings have defaults, and their type checks the callers' arguments, which a codec would not.
    if (!profile.guards && descendants(pattern).some((it) => it.type === "AssignmentPattern"))
      return undefined;
    if (givesNothing(fn) || !isDecoderOfData(this.#catalogue, script, fn, id, profile))
      return undefined;
    const kind = { kind: "function", role: "decoder", library: undefined } as const;
    return { ...candidate, ...kind, fn, input, parameters: [] };
  }

  #profile(
    script: Script,
    fn: t.Function,
    input: t.Node,
    parameters: readonly Parameter[],
  ): Profile | undefined {
    return profileOf(this.#catalogue, script, fn, input, this.#surroundings(script, parameters));
  }

  #surroundings(script: Script, parameters: readonly Parameter[]): Surroundings {
    const isIn =
      (set: ReadonlySet<Definition>) =>
      (callee: t.Node): boolean => {
        const head = callee.type === "CallExpression" ? callee.callee : callee;
        const definition = this.#catalogue.use(script, head)?.definition;
        return !!definition && set.has(definition);
      };
    const given = parameters.filter((it) => it.decodes).map((it) => it.id);
    return { given, isConduit: isIn(this.#conduits), isUntyped: isIn(this.#untyped) };
  }

  #noted(definition: Definition, { checks, testsType }: Profile): Definition {
    if (!checks) this.#conduits.add(definition);
    if (!testsType) this.#untyped.add(definition);
    return definition;
  }

  /** Whether all that a function does with its input is to run a library's decoder on it first. */
  #onlyDecodes(script: Script, fn: t.Function, input: t.Identifier): boolean {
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
    return adds && !!library && !library.runners && areEvaluatedFirst(script, body, [first.node]);
  }

  #libraryIn(script: Script, fn: t.Node): Library | undefined {
    if (!this.#catalogue.symbols.mayReachLibrary(script)) return undefined;
    return descendants(fn)
      .map((it) => this.#catalogue.libraryOf(script, it))
      .find(Boolean);
  }
}
