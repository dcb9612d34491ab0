import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Site } from "../../../src/derive/rescript/site.ts";
import { printModel, runtimeName } from "../../../src/emit/rescript/model.ts";
import { block, call, identifier, tuple } from "../../../src/languages/rescript/compose.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import { presumed, type Meaning } from "../../../src/languages/rescript/names.ts";
import type { Expression } from "../../../src/languages/rescript/syntax.ts";
import {
  deferredTarget,
  type Deferred,
  type Direction,
  type Model,
  type ReferenceModel,
} from "../../../src/model/model.ts";
import type { Codecs } from "./codecs.ts";
import { keep, type Subject } from "./subject.ts";
import type { Survey } from "./survey.ts";

const { join } = builders;

/** A function that the PPX would have called for a type, and how the subject can name it. */
export interface Target {
  readonly direction: Direction;
  readonly meaning: Meaning;
  readonly qualifier: string;
  readonly name: string;
}

/** One type's use of another: of its codec where that can be named, and else of its functions. */
export class Link {
  readonly model: ReferenceModel;
  readonly #survey: Survey;
  readonly #from: Subject;
  readonly #targets: readonly Target[];
  readonly #args: readonly Model[];
  readonly #codecs = new Map<Target, { readonly path: string; readonly subject: Subject }>();

  constructor(survey: Survey, from: Subject, targets: readonly Target[], args: readonly Model[]) {
    this.#survey = survey;
    this.#from = from;
    this.#targets = targets;
    this.#args = args;
    this.model = {
      kind: "reference",
      code: () => this.#print(),
      target: deferredTarget(() => (args.length === 0 ? this.#only()?.subject.model : undefined)),
    };
  }

  settle(codecs: Codecs): void {
    for (const target of this.#targets) {
      const coder = this.#survey.coderOf(target.meaning);
      if (!coder) continue;
      coder.subject.isUsed = true;
      const isCertain = target.meaning.kind === "definition";
      const path = isCertain && codecs.pathFrom(this.#from, target.qualifier, coder.subject);
      if (path) this.#codecs.set(target, { path, subject: coder.subject });
      else keep(coder, `\`${this.#from.node.name.text}\` cannot name the codec`);
    }
  }

  #only(): { readonly path: string; readonly subject: Subject } | undefined {
    const [first, ...others] = this.#targets.map((target) => this.#codecs.get(target));
    return others.every((other) => other?.path === first?.path) ? first : undefined;
  }

  #print(): Doc {
    const { emitter } = this.#survey.buffer(this.#from.file);
    const args = this.#args.map((arg) => printModel(arg, emitter));
    const applied = (path: string): Doc => (args.length > 0 ? call(path, args) : path);
    const only = this.#only();
    if (only) return applied(only.path);
    const functions = this.#targets.map(({ direction, qualifier, name }) =>
      withArguments(this.#survey, this.#from, direction, qualifier + identifier(name), args),
    );
    if (this.#codecs.size === 0) return fromFunctions(this.#survey, this.#from, functions);
    const coders = this.#targets.map((target, index) => {
      const codec = this.#codecs.get(target);
      const adapter = runtimeName(emitter, adapters[target.direction]);
      return codec ? applied(codec.path) : call(adapter, [functions[index] ?? ""]);
    });
    return call(runtimeName(emitter, "codec"), coders.toReversed());
  }
}

/** The runtime's function that makes a codec of one of the libraries' functions. */
export const adapters: Readonly<Record<Direction, string>> = {
  decode: "fromResult",
  encode: "writer",
};

/** The `(encoder, decoder)` in a `.codec` attribute, which for a generic type take its arguments'. */
export function pairModel(
  survey: Survey,
  from: Subject,
  { file, node }: Site<Expression>,
  code: Deferred,
  args: readonly Model[],
): Model {
  const { emitter } = survey.buffer(from.file);
  const print = (): Doc => {
    const definition = presumed(survey.names.resolve(file, node));
    if (definition?.kind === "definition" && survey.convertedPairs.has(definition)) return code();
    if (args.length === 0) return call(runtimeName(emitter, "fromPair"), [code()]);
    const nameOf = (direction: Direction): string =>
      from.directions.includes(direction)
        ? emitter.source.freeName(direction, `${direction}With`)
        : "_";
    const printed = args.map((arg) => printModel(arg, emitter));
    const functions = from.directions.map((it) =>
      withArguments(survey, from, it, nameOf(it), printed),
    );
    return block([
      [`let (${nameOf("encode")}, ${nameOf("decode")}) = `, code()],
      fromFunctions(survey, from, functions),
    ]);
  };
  return { kind: "reference", code: print, target: {} };
}

/** Takes one function for each of the subject's directions. */
function fromFunctions(survey: Survey, from: Subject, functions: readonly Doc[]): Doc {
  const { emitter } = survey.buffer(from.file);
  const [only, other] = from.directions;
  if (only && !other) return call(runtimeName(emitter, adapters[only]), functions);
  return call(runtimeName(emitter, "fromPair"), [tuple(functions.map((doc) => ({ doc })))]);
}

/** Applies a generic function to those of its arguments' types, as the PPX does. */
function withArguments(
  survey: Survey,
  from: Subject,
  direction: Direction,
  callee: string,
  codecs: readonly Doc[],
): Doc {
  if (codecs.length === 0) return callee;
  const { emitter } = survey.buffer(from.file);
  const input = emitter.source.freeName("input");
  const args = codecs.map((given): Doc => {
    // A wrapper of one direction gives the generic codec an argument that has only that one.
    const isOneWay = from.node.parameters.length > 0 && from.directions.length > 1;
    const codec = isOneWay ? call(runtimeName(emitter, "bothWays"), [given]) : given;
    if (direction === "encode") return call(runtimeName(emitter, "encode"), [codec, "_"]);
    const decode = runtimeName(emitter, "decodeFlat");
    if (!survey.holds.isHeld(from.file, from.family)) return call(decode, [codec, "_"]);
    return [
      `${input} => `,
      call(runtimeName(emitter, "bridgeFlat"), [call(decode, [codec, input])]),
    ];
  });
  const isUncurried = configOf(survey.project, from.file.path).uncurried;
  return isUncurried ? [callee, "(", join(", ", args), ", ...)"] : call(callee, args);
}
