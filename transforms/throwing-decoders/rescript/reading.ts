// From the paths through a decoder that raises its own exceptions to the combinators that do the same.
import { isDeepStrictEqual } from "node:util";
import { objectOf } from "./objects.ts";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import type { Definition } from "../../../src/languages/rescript/names.ts";
import { identifier } from "../../../src/languages/rescript/spelling.ts";
import {
  jsonTypes,
  standardNames,
  type JsonType,
} from "../../../src/languages/rescript/standard-calls.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { enclosing, findAll } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import { isWrapper } from "../../../src/model/acceptance.ts";
import type { Code } from "../../../src/model/code.ts";
import { pipe, primitive, wrap, type Model } from "../../../src/model/model.ts";
import { piecesOf } from "../../../src/model/properties.ts";
import { referenceTo } from "../../../src/plan/rescript/codecs.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import { modelOfType, type Fact } from "../../../src/read/rescript/evaluation/facts.ts";
import { GIVEN_KEY } from "../../../src/read/rescript/evaluation/path-run.ts";
import { explore, Raised, type Path } from "../../../src/read/rescript/evaluation/paths.ts";
import {
  assertMovable,
  quoteApplied,
  quoteArguments,
  quoteConstant,
  quotePlace,
  type Spellings,
} from "../../../src/read/rescript/evaluation/quoting.ts";
import { eachItem } from "../../../src/read/rescript/evaluation/tables.ts";
import {
  giveUp,
  input,
  isConstruct,
  layersOf,
  type Callable,
  type Json,
  type Part,
  type Value,
  type Written,
} from "../../../src/read/rescript/evaluation/values.ts";
import { isSamePath, within, type Step } from "../../../src/simplify/construction.ts";
import { errorOf, narrowed, raising, type OwnError } from "./checks.ts";
import type { Decoder } from "./definitions.ts";
import { ThrowingRun } from "./run.ts";

/** A test on the way to the decoded value, and what the decoder raises or gives where it fails. */
interface Guard {
  readonly fact: Fact;
  readonly error?: OwnError;
  readonly otherwise?: Value;
}

/** The path on which all tests pass. */
export interface Success {
  readonly run: ThrowingRun;
  readonly value: Value;
  readonly guards: readonly Guard[];
}

/** Stands in a path for any item of an array. */
const ANY_ITEM = -1;

/** Reads one decoder. It gives up on code that combinators cannot say. */
export class Reading {
  readonly w: Rewriter;
  readonly decoder: Decoder;
  readonly #replaced: ReadonlyMap<Definition, Decoder>;
  /** The key that a keyed helper is given, which its successor takes too. */
  readonly #key: Part = { kind: "part" };
  readonly #spellings: Spellings;
  readonly #runs: ThrowingRun[] = [];

  constructor(w: Rewriter, decoder: Decoder, replaced: ReadonlyMap<Definition, Decoder>) {
    this.w = w;
    this.decoder = decoder;
    this.#replaced = replaced;
    this.#spellings = new Map([[this.#key, identifier(decoder.key?.definition.name.text ?? "")]]);
  }

  whole(): Model | undefined {
    const { file, key, parse, lambda } = this.decoder;
    const scope = new Map<Node, Value>();
    if (!parse) scope.set(this.decoder.input.node, key ? { ...input, as: "object" } : input);
    if (key) scope.set(key.definition.node, this.#key);
    const start = (run: ThrowingRun): Value => run.evaluate({ file, node: lambda.body, scope });
    const model = attempt(() => this.model(key ? [GIVEN_KEY] : [], this.explore(start)));
    if (model instanceof Unsupported) return undefined;
    for (const run of this.#runs) run.commit();
    this.#consumeStandardNames(model);
    return model;
  }

  /** An `open` of the standard library goes if the codec does without its last users. */
  #consumeStandardNames(model: Model): void {
    const { names, round } = this.w;
    const { file, parse, lambda, old } = this.decoder;
    const copied = [
      ...piecesOf([model]).filter((it) => it.kind === "source"),
      ...(parse ? [parse] : []),
    ];
    const inBody = findAll(lambda.body, "identifier", "constructPattern");
    const inSignature = lambda.parameters.flatMap((it) => findAll(it, "typeReference"));
    for (const node of [...inBody, ...inSignature]) {
      const isStandard = names.foreignPath(file, node) !== undefined && names.openedBy(file, node);
      if (isStandard && !copied.some((it) => contains(it, node)))
        round.decisions.consumed.set(node, {
          file,
          ...(node.kind === "typeReference" && { unlessKept: old }),
        });
    }
  }

  explore(start: (run: ThrowingRun) => Value, known: readonly Fact[] = []): Success {
    const all = explore(
      () => new ThrowingRun(this.w, this.decoder, this.#replaced, known),
      (run) => {
        const value = start(run);
        return value.kind === "attempt" ? run.force(value) : value;
      },
    );
    for (const { run, outcome } of all) {
      const calls =
        outcome instanceof Raised
          ? []
          : layersOf(outcome).filter((it) => run.effects.some((effect) => effect === it));
      if (calls.length !== run.effects.length) giveUp();
      this.#runs.push(run);
    }
    // The way that null takes is set apart, as it may branch off before a test of the type or after it.
    const [ofNull, second] = all.filter(({ run }) =>
      run.facts.some((it) => isOfNull(it) && it.holds),
    );
    const paths = all
      .filter((it) => it !== ofNull)
      .map((it) => ({ ...it, facts: it.run.facts.filter((fact) => !isOfNull(fact)) }));
    const { run, outcome, facts } =
      paths.find((it) => it.facts.every(({ holds }) => holds)) ?? giveUp();
    if (second) giveUp();
    const guards = facts.map((fact, index): Guard => {
      const failing = paths.filter((it) => it.facts.findIndex(({ holds }) => !holds) === index);
      const errors = failing.flatMap((it) =>
        it.outcome instanceof Raised ? errorOf(it.run, it.outcome, this.#spellings) : [],
      );
      const [error] = errors;
      const [only, other] = failing;
      if (fact.asks !== "present" && fact.asks !== "type") return giveUp();
      if (error && errors.filter((it) => it.text === error.text).length === failing.length)
        return { fact, error };
      return only && !other && !(only.outcome instanceof Raised)
        ? { fact, otherwise: only.outcome }
        : giveUp();
    });
    if (outcome instanceof Raised) return giveUp();
    return { run, value: outcome, guards: ofNull ? withNull(guards, ofNull) : guards };
  }

  /** The codec for one place in the input. */
  model(path: readonly Step[], success: Success): Model {
    const { run, value, guards } = success;
    const [key] = (within(path, { path: sourcePathOf(success) }) ?? giveUp()).path;
    const own = guards.filter((it) => isSamePath(it.fact.path, path));
    const recovery = own.find((it) => it.otherwise);
    const checks = own.slice(0, recovery && own.indexOf(recovery));
    const before = checks.reduce<Model | undefined>(
      (model, { fact, error = giveUp() }) => raising(model, typeTestedBy(fact), error),
      undefined,
    );
    const later = { ...success, guards: guards.filter((it) => !checks.includes(it)) };
    if (key !== undefined && !recovery) {
      if (typeof key !== "string" || key === GIVEN_KEY) return giveUp();
      return narrowed(before, {
        kind: "at",
        path: [key],
        item: this.model([...path, key], later),
      });
    }
    const isOwnCall =
      value.kind === "written" && value.by.row !== eachItem && !run.decoderAt(value.by.head);
    if (isOwnCall && (!recovery || recovery.otherwise?.kind === "written"))
      return this.#converted(path, success, value);
    if (recovery) return pipe(before, this.#recovered(path, later));
    if (value.kind === "computed") {
      const { model, error } = objectOf(this, path, later, value.place);
      const isTested = typeTestedBy(checks.at(-1)?.fact) === "object";
      return narrowed(isTested ? before : raising(before, "object", error ?? giveUp()), model);
    }

    // A value that was tested for a type has to be used as one of that type.
    const json = value.kind === "written" ? value.value : value;
    const type = typeTestedBy(checks.at(-1)?.fact);
    if (
      json.kind !== "json" ||
      (json.as ?? "json") !== type ||
      type === "object" ||
      later.guards.length > 0
    )
      return giveUp();
    if (value.kind !== "written") return before ?? primitive("json");
    if (value.by.row !== eachItem) return pipe(before, this.#reference(run, value.by));
    const item: Json = { kind: "json", path: [...path, ANY_ITEM] };
    const each = this.explore((it) => it.call(value.by.args[0]?.value ?? giveUp(), item));
    return narrowed(before, wrap("array", this.model(item.path, each)));
  }

  /** A function of the user's that is given the decoded value, and any default too. */
  #converted(path: readonly Step[], { run, guards }: Success, { by, value }: Written): Model {
    const inner = guards.map((it): Guard => {
      if (!it.otherwise) return it;
      const isSame = it.otherwise.kind === "written" && it.otherwise.by.head.node === by.head.node;
      return isSame ? { ...it, otherwise: it.otherwise.value } : giveUp();
    });
    const item = by.isCodec ? giveUp() : this.model(path, { run, value, guards: inner });
    const neverNone = standardNames.harmless.test(run.standardName(by.head));
    return { kind: "map", item, code: quoteApplied(run, by), neverNone };
  }

  /** The first guard gives None or a default where it fails. */
  #recovered(path: readonly Step[], { run, value, guards }: Success): Model {
    const [{ fact, otherwise = giveUp() } = giveUp(), ...rest] = guards;
    const isOption = isConstruct(otherwise, "None");
    const contentOfSome = (it: Value): Value =>
      (isConstruct(it, "Some") && it.items[0]) || giveUp();
    const held = isOption ? contentOfSome(value) : value;
    const quoted = (it: Value): Code => (isNewEmptyArray(it) ? "[]" : quoteConstant(run, it));
    const fallback = quoted(otherwise);
    const recoversAlike = (it: Guard): boolean =>
      isSamePath(it.fact.path, path) &&
      !!it.otherwise &&
      (isOption
        ? isConstruct(it.otherwise, "None")
        : isDeepStrictEqual(quoted(it.otherwise), fallback));
    const type = typeTestedBy(guards.at(-1)?.fact);
    if (
      held.kind === "json" &&
      held.as === type &&
      type !== "object" &&
      guards.every(recoversAlike)
    )
      return isOption
        ? wrap("lenient", modelOfType(type))
        : { kind: "withFallback", item: modelOfType(type), value: fallback };
    if (!isOption)
      return fact.asks === "present"
        ? {
            kind: "withDefault",
            item: this.model(path, { run, value, guards: rest }),
            value: fallback,
          }
        : giveUp();
    if (fact.asks !== "present" && !isOfNull(fact)) return giveUp();
    const [next] = rest;
    const takesNull = next && isOfNull(next.fact) && recoversAlike(next);
    const inner = rest
      .slice(takesNull ? 1 : 0)
      .map((it) => (it.otherwise ? { ...it, otherwise: contentOfSome(it.otherwise) } : it));
    const name = isOfNull(fact) ? "option" : takesNull ? "optionalOrNull" : "optional";
    const item = this.model(path, { run, value: held, guards: inner });
    // Without `some`, an absent key and null would give the same None.
    return wrap(name, isWrapper(item, "option") ? wrap("some", item) : item);
  }

  /** Where an interface hides a decoder's successor, the old name serves. */
  #reference(run: ThrowingRun, { head, args }: Callable): Model {
    const legacy = this.w.recogniser.functions.get(head.node);
    if (legacy?.old !== this.decoder.old) assertMovable(run, head);
    if (!legacy || head.node.kind !== "identifier")
      return { kind: "fromGuard", code: quotePlace(run, head) };
    const keys = legacy.parameters.length > 0 ? quoteArguments(run, args, this.#spellings) : [];
    return referenceTo(this.w, head.node, legacy, keys);
  }
}

function isOfNull({ asks, operand }: Fact): boolean {
  return asks === "type" && operand === "null";
}

/** The guards with one for null, before the first that null would not pass. That has to be all that its path depends on. */
function withNull(guards: readonly Guard[], { run, outcome }: Path): Guard[] {
  const fact = run.facts.find(isOfNull) ?? giveUp();
  const passed = run.facts.filter((it) => it.holds && it !== fact);
  const isPassed = (it: Fact, index: number): boolean => {
    const { asks, path, operand } = guards[index]?.fact ?? giveUp();
    return asks === it.asks && operand === it.operand && isSamePath(path, it.path);
  };
  const isOfOtherType = (it: Fact): boolean => it.asks === "type" && isSamePath(it.path, fact.path);
  if (
    outcome instanceof Raised ||
    !passed.every(isPassed) ||
    !run.facts.every((it) => it.holds || isOfOtherType(it))
  )
    return giveUp();
  return guards.toSpliced(passed.length, 0, { fact, otherwise: outcome });
}

/** Whether it is `[]` in a function, which is new at each call, as the runtime's copy of a default is. */
function isNewEmptyArray(value: Value): boolean {
  if (value.kind !== "data" || value.form !== "array" || value.items.length > 0) return false;
  return !!value.origin && enclosing(value.origin.node, "function") !== undefined;
}

/** The place in the input that a value is made from. */
export function sourcePathOf({ run, value }: Success): readonly Step[] {
  const source = layersOf(value).at(-1);
  const isShape = source?.kind === "computed" && run.effects.includes(source);
  return (source?.kind === "json" ? source.path : isShape && run.dictionaryOf(source)) || giveUp();
}

function typeTestedBy(fact: Fact | undefined): JsonType | "json" {
  return jsonTypes.find((it) => it === fact?.operand) ?? "json";
}
