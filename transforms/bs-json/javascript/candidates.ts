import type * as t from "@babel/types";
import { returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import type { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import {
  evaluatedWith,
  isPlainFunction,
  literalOf,
  soleExpression,
  type PlainFunction,
} from "../../../src/languages/javascript/syntax.ts";
import {
  subjectOfName,
  topLevelsOf,
  type TopLevel,
} from "../../../src/languages/javascript/top-level.ts";
import type { Target } from "../../../src/model/model.ts";
import { handlerAround } from "../../../src/plan/javascript/callers.ts";
import type {
  Adapter,
  Definition,
  Original,
  Use,
} from "../../../src/plan/javascript/definition.ts";
import { useAt } from "../../../src/plan/javascript/uses.ts";
import { isPlain } from "../../../src/read/javascript/functions.ts";
import { libraryCall, saturate, spineOf, type Saturation } from "./calls.ts";
import type { LegacyErrors } from "./errors.ts";
import type { BsJsonUsers } from "./library.ts";

/** A top-level decoder that becomes a codec, or an encoder that may merge into one. */
export interface Candidate extends TopLevel {
  readonly direction: "decode" | "encode";
  /** Undefined for one that is built from combinators, as in `either(a, b)`. */
  readonly fn: PlainFunction | undefined;
  /** It takes its parameters first, and `fn` is the function that it then gives. */
  readonly isStaged: boolean;
  /** The parameters before the input. The codec becomes a function of them. */
  readonly parameters: readonly Binding[];
  /** The parameters that hold decoders, and will hold codecs. */
  readonly codecParameters: Set<Binding>;
  /** The parameters that are also used as plain values, and so cannot. */
  readonly plainParameters: Set<Binding>;
  /** The codec becomes a function with no parameters, because it is needed before its line. */
  hoisted: boolean;
  /** The decoder of a merged encoder, and the encoder of a merged decoder. */
  partner?: Candidate;
  readonly subject: string;
  readonly adapter: Adapter;
  readonly target: Target;
  /** What the planner is told of it. */
  definition: Definition;
}

export type CandidateCall = Saturation & Use<Candidate>;

/** The definition whose codec stands for this one: for a merged encoder, its decoder. */
export function codecOf(definition: Candidate): Candidate {
  return (definition.direction === "encode" && definition.partner) || definition;
}

/** A candidate as it is now known, with its merged encoder. */
export function definitionOf(candidate: Omit<Candidate, "definition">, name: string): Definition {
  const { script, statement, parameters, hoisted, target, partner } = candidate;
  const originalOf = (it: Omit<Candidate, "definition">): Original => ({
    ...it,
    operands: it.parameters.map((binding) => ({
      name: binding.identifier.name,
      isCodec: it.codecParameters.has(binding),
    })),
  });
  return {
    script,
    statement,
    name,
    target,
    originals: [originalOf(candidate), ...(partner ? [originalOf(partner)] : [])],
    role: partner ? "Codec" : "Decoder",
    parameters:
      parameters.length > 0 || hoisted
        ? parameters.map((it) => script.slice(it.identifier))
        : undefined,
  };
}

/** The last parameter of a function that takes plain parameters, and can become an arrow. */
export function inputOf(script: Script, fn: PlainFunction): Binding | undefined {
  if (!isPlain(script, fn)) return undefined;
  const bindings = fn.params.map((it) => script.binding(it));
  return bindings.every((it) => it?.constant) ? bindings.at(-1) : undefined;
}

/** The `(json) => ...` of a function that does nothing but give it, in JavaScript. */
function givenBy(script: Script, fn: PlainFunction): PlainFunction | undefined {
  const inner = !script.typescript && inputOf(script, fn) && soleExpression(fn);
  return inner && isPlainFunction(inner) && inner.params.length === 1 ? inner : undefined;
}

export class Candidates {
  /** Set when a reading learns something that earlier readings did not know. */
  stale = false;
  /** Reads a candidate that another one names, so that its model is there to be looked at. */
  onDemand: ((candidate: Candidate) => void) | undefined;
  readonly #users: BsJsonUsers;
  readonly #errors: LegacyErrors;
  readonly #byBinding = new Map<Binding, Candidate>();
  readonly #byScript = new Map<Script, Candidate[]>();

  constructor(users: BsJsonUsers, errors: LegacyErrors) {
    this.#users = users;
    this.#errors = errors;
  }

  get all(): Candidate[] {
    return [...this.#byBinding.values()];
  }

  /** Those of one file. Scanning `all` for each file would take time as the square of the project. */
  in(script: Script): Candidate[] {
    return (this.#byScript.get(script) ?? []).filter((it) => this.#byBinding.has(it.binding));
  }

  /** `admits` may turn down a candidate, which then stays a function. */
  find(
    scripts: readonly Script[],
    loadOrder: LoadOrder,
    admits: (candidate: TopLevel) => boolean,
  ): void {
    let pending = scripts.flatMap(topLevelsOf);
    for (let count = -1; count !== this.#byBinding.size;) {
      count = this.#byBinding.size;
      pending = pending.filter((candidate) => {
        const direction = this.#directionOf(candidate);
        if (direction && admits(candidate)) this.#add(candidate, direction);
        return direction === undefined;
      });
    }
    for (const it of this.all) {
      it.hoisted =
        it.value.type === "FunctionDeclaration" && loadOrder.isNeededEarly(it.script, it.statement);
    }
  }

  /** Whether a call only builds a part of a candidate, and runs nothing that it is given. */
  onlyBuilds(script: Script, node: t.Node): boolean {
    const call = libraryCall(this.#users, script, node);
    const owner = script.topStatement(node);
    return !!call && !call.argument && this.in(script).some((it) => it.statement === owner);
  }

  drop(definition: Candidate): void {
    this.#byBinding.delete(definition.binding);
    this.stale = true;
    const { partner, direction } = definition;
    if (partner === undefined) return;
    delete partner.partner;
    if (direction === "decode") this.drop(partner);
  }

  /** A definition with all its operands, applied to a value or not. */
  callAt(script: Script, node: t.Node): CandidateCall | undefined {
    const spine = spineOf(this.#users, script, node);
    const named = this.namedBy(script, spine.head);
    const saturation =
      named && saturate(spine, named.definition.parameters.length, named.definition.isStaged);
    return saturation && { ...saturation, ...named };
  }

  namedBy(script: Script, node: t.Node): Use<Candidate> | undefined {
    return useAt(this.#users.origins, script, node, (it) => this.#byBinding.get(it));
  }

  #add(top: TopLevel, direction: Candidate["direction"]): void {
    const outer = isPlainFunction(top.value) ? top.value : undefined;
    const fn = outer && (givenBy(top.script, outer) ?? outer);
    const isStaged = fn !== outer;
    const given = (isStaged ? outer?.params : fn?.params.slice(0, -1)) ?? [];
    const parameters = given.flatMap((it) => top.script.binding(it) ?? []);
    const known = {
      ...top,
      direction,
      fn,
      isStaged,
      parameters,
      codecParameters: new Set<Binding>(),
      plainParameters: new Set<Binding>(),
      hoisted: false,
      subject: subjectOfName(top.script, top.id.name, top.binding),
      adapter: this.#errors.adapterAt(top.script, top.statement),
      target: { parameters: parameters.map((it) => it.identifier.name) },
    };
    const definition = { ...known, definition: definitionOf(known, "") };
    this.#byBinding.set(top.binding, definition);
    this.#byScript.set(top.script, [...(this.#byScript.get(top.script) ?? []), definition]);
  }

  #directionOf({ script, value: declared, id }: TopLevel): Candidate["direction"] | undefined {
    const users = this.#users;
    const value = (isPlainFunction(declared) && givenBy(script, declared)) || declared;
    if (!isPlainFunction(value)) {
      const call = value.type === "CallExpression" ? libraryCall(users, script, value) : undefined;
      return call?.member.module === "Decode" && !call.argument ? "decode" : undefined;
    }
    const input = inputOf(script, value);
    // A type on the name, or a type parameter, says something that the codec would have to repeat.
    if (input === undefined || value.typeParameters || id.typeAnnotation) return undefined;
    const result = soleExpression(value);
    const builder = result && users.member(script, spineOf(users, script, result).head);
    if (builder?.module === "Encode" && builder.name === "object_") {
      return value.params.length === 1 && value === declared ? "encode" : undefined;
    }
    const onInput = (call: Saturation | undefined): boolean =>
      script.binding(call?.argument) === input;
    const reads = evaluatedWith(value.body).filter((node) => {
      if (node.type !== "CallExpression" || handlerAround(script, node)) return false;
      const call = libraryCall(users, script, node);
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
