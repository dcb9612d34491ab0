import type * as t from "@babel/types";
import { returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import type { Step } from "../../../src/languages/javascript/modules/origins.ts";
import type { Successor } from "../../../src/languages/javascript/modules/relocation.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import {
  evaluatedWith,
  isPlainFunction,
  literalOf,
  soleExpression,
  usesReceiver,
  type PlainFunction,
} from "../../../src/languages/javascript/syntax.ts";
import { topLevelsOf, type TopLevel } from "../../../src/languages/javascript/top-level.ts";
import type { Model } from "../../../src/model/model.ts";
import { libraryCall, saturate, spineOf, type Saturation } from "./calls.ts";
import type { BsJsonUsers } from "./survey.ts";

/** A top-level decoder that becomes a codec, or an encoder that may merge into one. */
export interface Definition extends TopLevel {
  readonly direction: "decode" | "encode";
  /** Undefined for one that is built from combinators, as in `either(a, b)`. */
  readonly fn: PlainFunction | undefined;
  /** The parameters before the last. The codec becomes a function of them. */
  readonly parameters: readonly Binding[];
  /** The parameters that hold decoders, and will hold codecs. */
  readonly codecParameters: Set<Binding>;
  /** The parameters that are also used as plain values, and so cannot. */
  readonly plainParameters: Set<Binding>;
  /** The codec becomes a function with no parameters, because it is needed before its line. */
  hoisted: boolean;
  /** The decoder of a merged encoder, and the encoder of a merged decoder. */
  partner?: Definition;
  successor: Successor;
  model(): Model | undefined;
}

export interface DefinitionCall extends Saturation {
  readonly definition: Definition;
  readonly head: t.Node;
  readonly route: readonly Step[];
}

/** The definition whose codec stands for this one: for a merged encoder, its decoder. */
export function codecOf(definition: Definition): Definition {
  return (definition.direction === "encode" && definition.partner) || definition;
}

/** The last parameter of a function that takes plain parameters, and can become an arrow. */
export function inputOf(script: Script, fn: PlainFunction): Binding | undefined {
  const own = fn.type === "FunctionExpression" ? script.binding(fn.id) : undefined;
  if (fn.async || fn.generator || usesReceiver(fn)) return undefined;
  if (own && script.references(own).length > 0) return undefined;
  const bindings = fn.params.map((it) => script.binding(it));
  return bindings.every((it) => it?.constant) ? bindings.at(-1) : undefined;
}

export class Definitions {
  /** Set when a reading learns something that earlier readings did not know. */
  stale = false;
  readonly #survey: BsJsonUsers;
  readonly #byBinding = new Map<Binding, Definition>();
  readonly #byScript = new Map<Script, Definition[]>();

  constructor(survey: BsJsonUsers) {
    this.#survey = survey;
  }

  get all(): Definition[] {
    return [...this.#byBinding.values()];
  }

  /** Those of one file. Scanning `all` for each file would take time as the square of the project. */
  in(script: Script): Definition[] {
    return (this.#byScript.get(script) ?? []).filter((it) => this.#byBinding.has(it.binding));
  }

  /** `admits` may turn down a candidate, which then stays a function. */
  find(scripts: readonly Script[], admits: (candidate: TopLevel) => boolean): void {
    let pending = scripts.flatMap(topLevelsOf);
    for (let count = -1; count !== this.#byBinding.size;) {
      count = this.#byBinding.size;
      pending = pending.filter((candidate) => {
        const direction = this.#directionOf(candidate);
        if (direction && admits(candidate)) this.#add(candidate, direction);
        return direction === undefined;
      });
    }
  }

  drop(definition: Definition): void {
    this.#byBinding.delete(definition.binding);
    this.stale = true;
  }

  /** A definition with all its operands, applied to a value or not. */
  callAt(script: Script, node: t.Node): DefinitionCall | undefined {
    const spine = spineOf(this.#survey, script, node);
    const named = this.namedBy(script, spine.head);
    const saturation = named && saturate(spine, named.definition.parameters.length);
    return saturation && { ...saturation, ...named, head: spine.head };
  }

  namedBy(script: Script, node: t.Node): Pick<DefinitionCall, "definition" | "route"> | undefined {
    const origin = this.#survey.origins.of(script, node);
    const binding = origin?.kind === "value" ? origin.binding : undefined;
    const definition = binding && this.#byBinding.get(binding);
    return definition && origin && { definition, route: origin.route };
  }

  #add(top: TopLevel, direction: Definition["direction"]): void {
    const fn = isPlainFunction(top.value) ? top.value : undefined;
    const parameters = fn?.params.slice(0, -1).flatMap((it) => top.script.binding(it) ?? []) ?? [];
    const definition: Definition = {
      ...top,
      direction,
      fn,
      parameters,
      codecParameters: new Set(),
      plainParameters: new Set(),
      hoisted: false,
      successor: { script: top.script, statement: top.statement, name: top.id.name },
      model: () => undefined,
    };
    this.#byBinding.set(top.binding, definition);
    this.#byScript.set(top.script, [...(this.#byScript.get(top.script) ?? []), definition]);
  }

  #directionOf({ script, value, id }: TopLevel): Definition["direction"] | undefined {
    const survey = this.#survey;
    if (!isPlainFunction(value)) {
      const call = value.type === "CallExpression" ? libraryCall(survey, script, value) : undefined;
      return call?.member.module === "Decode" && !call.argument ? "decode" : undefined;
    }
    const input = inputOf(script, value);
    // A type on the name, or a type parameter, says something that the codec would have to repeat.
    if (input === undefined || value.typeParameters || id.typeAnnotation) return undefined;
    const result = soleExpression(value);
    const builder = result && survey.member(script, spineOf(survey, script, result).head);
    if (builder?.module === "Encode" && builder.name === "object_") {
      return value.params.length === 1 ? "encode" : undefined;
    }
    const onInput = (call: Saturation | undefined): boolean =>
      script.binding(call?.argument) === input;
    const reads = evaluatedWith(value.body).filter((node) => {
      if (node.type !== "CallExpression" || isGuarded(script, node)) return false;
      const call = libraryCall(survey, script, node);
      if (call) return call.member.module === "Decode" && onInput(call);
      // A function that calls a decoder and goes on to other work is a caller.
      const forwards = node === result || result?.type === "ObjectExpression";
      const other = forwards ? this.callAt(script, node) : undefined;
      return other?.definition.direction === "decode" && onInput(other);
    });
    const givesValue = returnedBy(value).some((it) => it && literalOf(it) !== 0);
    return reads.length > 0 && givesValue ? "decode" : undefined;
  }
}

/** Whether a `try` with a `catch`, in the same function, covers the node. */
export function isGuarded(script: Script, node: t.Node): boolean {
  const chain = [node, ...script.ancestors(node)];
  const fn = script.enclosingFunction(node);
  return chain
    .slice(0, fn ? chain.indexOf(fn) : undefined)
    .some((it, index) => it.type === "TryStatement" && it.handler && it.block === chain[index - 1]);
}
