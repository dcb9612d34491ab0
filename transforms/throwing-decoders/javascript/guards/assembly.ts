import { commentsAround } from "../../../../src/languages/javascript/comments.ts";
import { descendants } from "../../../../src/languages/javascript/syntax.ts";
import { acceptsOnly, isWrapper, rejects } from "../../../../src/model/acceptance.ts";
import {
  pipe,
  primitive,
  wrap,
  type Comments,
  type Member,
  type Model,
} from "../../../../src/model/model.ts";
import { reaches, resolved } from "../../../../src/model/properties.ts";
import { asMember, copiesArray } from "../../../../src/model/values.ts";
import { keepsType } from "../../../../src/read/javascript/facts.ts";
import { changesObject } from "../../../../src/read/javascript/functions.ts";
import { samePath, startsWith, type Path } from "../../../../src/read/javascript/paths.ts";
import { cast } from "../callbacks.ts";
import { withDefault } from "./absence.ts";
import type { Flow } from "./flow.ts";
import { giveUp, keyFor, memberName, type InputNames } from "./input.ts";
import { hasDeclaredResult } from "./literals.ts";
import { objectAfter, type Checks } from "./objects.ts";
import { stepsOf, type Entry, type Step, type Value } from "./steps.ts";

/**
 * Builds the model of a value. It takes the steps in the order in which that model runs them, and
 * gives up unless that is the order in which the function did.
 */
export class Assembly {
  /** Some part has a looser type than the user's code gave it. */
  imprecise = false;
  readonly #names: InputNames;
  readonly #steps: Step[];
  readonly #computations: readonly Step[];
  readonly #assumed: ReadonlyMap<string, Model>;
  readonly #remarked = new Set<Step>();
  /** The steps whose errors no object has taken over yet. */
  readonly #open: Set<Step>;
  readonly #given = new Map<string, Model>();
  readonly #passed = new Map<string, Model>();

  constructor({ names, steps, assumed }: Flow) {
    this.#assumed = assumed;
    this.#names = names;
    this.#steps = [...steps];
    this.#computations = steps.filter((it) => it.computes);
    this.#open = new Set(steps.filter((it) => it.ownerError));
  }

  whole(root: Path, value: Value): Model {
    const model = this.#build(root, value);
    return this.#steps.length + this.#open.size === 0 ? model : giveUp();
  }

  /** The model of a part that is given as it is. */
  modelAt(path: Path): Model | undefined {
    return this.#given.get(JSON.stringify(path));
  }

  #build(path: Path, value: Value, isCast = false): Model {
    if (value.kind === "cast")
      return cast(this.#names.from, this.#build(path, value.value, true), value.type);
    const before = this.#checks(path);
    const pending = [...this.#steps];
    const anchor = anchorOf(value, path);
    const [key] = anchor?.slice(path.length) ?? [];
    if (key !== undefined) {
      const item = asMember(this.#buildKey(path, key, value, isCast));
      return objectAfter(
        this.#names,
        this.#withError(path, before, pending),
        [{ name: "value", key: keyFor(key), model: item }],
        true,
      );
    }
    if (value.kind === "record") {
      const { members, first } = this.#members(path, value.entries);
      return objectAfter(
        this.#names,
        this.#withError(path, before, pending),
        members,
        false,
        first,
      );
    }
    if (value.kind === "input") {
      const members = this.#checkedMembers(path);
      const plain = members.length === 0 && !before.read;
      const checks =
        before.model ??
        (path.length > 0 ? this.#assumed.get(JSON.stringify(path)) : undefined) ??
        primitive("json");
      // A function that gave back its very input must not give a copy of it.
      const isCopy = path.length === 0 && copiesArray(checks);
      const model = plain
        ? isCopy
          ? wrap("unchanged", checks)
          : checks
        : wrap(
            "unchanged",
            objectAfter(this.#names, this.#withError(path, before, pending), members),
          );
      // A literal that a comparison has narrowed to is widened again, unless a declared type keeps it.
      const widens =
        !hasDeclaredResult(this.#names.from, this.#names.subject.fn) &&
        reaches(model, (it) => it.kind === "literal" && it.values.some((v) => v !== null), false);
      this.imprecise ||= !isCast && (this.#names.loose || widens || !keepsType(model));
      this.#given.set(JSON.stringify(path), model);
      return model;
    }
    if (before.read) giveUp();
    if (value.kind === "constant") return pipe(before.model, value.model);
    // An earlier member has taken the checks that gave the part a type, which a new function's parameter would lack.
    const losesType = !before.model && this.#passed.has(JSON.stringify(path));
    if (value.step.computes && losesType && this.#names.script.typescript) giveUp();
    const index = this.#steps.indexOf(value.step);
    const model = index === -1 ? giveUp() : value.step.apply(before.model);
    // What can neither fail nor be noticed may run straight after the checks of its part.
    const isHarmless = value.step.computes && model.kind === "map" && model.effects === "pure";
    const passed = this.#steps.splice(0, index + 1).slice(0, -1);
    if (index > 0 && (!isHarmless || passed.some((it) => startsWith(it.path, path)))) giveUp();
    this.#steps.unshift(...passed);
    return model;
  }

  #buildKey(owner: Path, key: string, value: Value, isCast = false): Model {
    const model = this.#build([...owner, key], value, isCast);
    const fallback = this.#names.defaults.get(key);
    return fallback ? withDefault(this.#names, fallback, model) : model;
  }

  /** The checks of an object, with the one error that shows it when a member that has just been built fails. */
  #withError(path: Path, checks: Checks, pending: readonly Step[]): Checks {
    const taken = pending.filter(
      (it) =>
        this.#open.has(it) && samePath(it.path.slice(0, -1), path) && !this.#steps.includes(it),
    );
    const error = taken[0]?.ownerError;
    if (taken.some((it) => it.ownerError?.errorAt !== error?.errorAt)) giveUp();
    for (const it of taken) this.#open.delete(it);
    return { ...checks, error };
  }

  #checks(path: Path): Checks {
    let model: Model | undefined;
    let read = false;
    const place = JSON.stringify(path);
    const assumed = this.#assumed.get(place);
    for (
      let step;
      (step = this.#steps[0]) && step.kind !== "result" && samePath(step.path, path);
    ) {
      this.#steps.shift();
      const isSafe = !!assumed || refusesNullish(model);
      if (step.kind === "read") read ||= !isSafe;
      else model = read ? giveUp() : step.apply(model);
      if (
        step.usesIn &&
        step.kind === "read" &&
        !assumed &&
        !(model && acceptsOnly(model, true, "object", "array"))
      )
        giveUp();
    }
    if (model && copiesArray(model) && this.#mayChange(path, model)) model = wrap("asIs", model);
    if (model) this.#passed.set(place, model);
    return { model, read, passed: this.#passed.get(place) ?? assumed };
  }

  /** Whether the user's code may change an array in place, which a copy of it would hide. */
  #mayChange(path: Path, checks: Model): boolean {
    const acts = (model: Model): boolean => "effects" in model && model.effects === "impure";
    return (
      descendants(this.#names.subject.fn).some((it) => changesObject(this.#names.script, it)) ||
      this.#computations.some((it) => samePath(it.path, path) && acts(it.apply(checks)))
    );
  }

  #skipReads(path: Path): void {
    while (this.#steps[0]?.kind === "read" && samePath(this.#steps[0].path, path))
      this.#steps.shift();
  }

  #checkedMembers(path: Path): Member[] {
    const members: Member[] = [];
    for (
      let step;
      (this.#skipReads(path), (step = this.#steps[0])) && startsWith(step.path, path);
    ) {
      const key = step.path[path.length];
      if (key === undefined || step.kind === "result") break;
      const { imprecise } = this;
      const pending = [...this.#steps];
      const model = this.#buildKey(path, key, { kind: "input", path: [...path, key] });
      this.imprecise = imprecise;
      const name = memberName(key);
      if (members.some((it) => it.name === name)) giveUp();
      members.push({
        name,
        key: keyFor(key),
        model: asMember(model),
        comments: this.#remarks(pending),
      });
    }
    return members;
  }

  /** The members in the order of the entries, and the names of those that are read ahead of their turn. */
  #members(path: Path, entries: readonly Entry[]): { members: Member[]; first: string[] } {
    const { from } = this.#names;
    let [inlined, hasRead] = [false, refusesNullish(this.#passed.get(JSON.stringify(path)))];
    const memberOf = ({ name, value: given, node }: Entry): Member => {
      // Where the input may be null, the first read of a key is what throws.
      if (inlined && this.#steps[0]?.kind === "read" && samePath(this.#steps[0].path, path))
        giveUp();
      this.#skipReads(path);
      const comments = node && commentsAround(from.script, node);
      const value = this.#checkedConstant(path, given) ?? given;
      if (value.kind === "constant") return { name, key: name, model: value.model, comments };
      const key = anchorOf(value, path)?.[path.length];
      if (value.kind === "result" && value.step.omits && value.step.path.length !== path.length + 1)
        giveUp();
      if (key === undefined) {
        inlined ||= !hasRead;
        if (this.#steps[0]?.kind === "check" && samePath(this.#steps[0].path, path)) giveUp();
        return { name, key, model: this.#build(path, value), comments };
      }
      hasRead = true;
      const pending = [...this.#steps];
      const model = this.#buildKey(path, key, value);
      // A library's optional decoder would make the key optional in the type.
      const member = isWrapper(resolved(model), "maybe", "catching")
        ? wrap("evenIfAbsent", model)
        : asMember(model);
      return { name, key: keyFor(key), model: member, comments: this.#remarks(pending, comments) };
    };
    const built = new Map<Entry, Member>();
    let ahead = 0;
    for (
      let waiting = entries;
      waiting.length > 0;
      waiting = entries.filter((it) => !built.has(it))
    ) {
      const next = this.#nextOf(path, waiting);
      built.set(next, memberOf(next));
      if (next !== waiting[0]) ahead = built.size;
    }
    return {
      members: entries.flatMap((it) => built.get(it) ?? []),
      first: [...built.keys()].slice(0, ahead).map((it) => it.name),
    };
  }

  /** The entry that the next step belongs to. */
  #nextOf(path: Path, waiting: readonly Entry[]): Entry {
    const [first = giveUp()] = waiting;
    const step = this.#steps.find((it) => it.kind !== "read" || !samePath(it.path, path));
    const key = step && startsWith(step.path, path) ? step.path[path.length] : undefined;
    const keyOf = ({ value }: Entry): string | undefined =>
      anchorOf(this.#checkedConstant(path, value, step) ?? value, path)?.[path.length];
    const isInline = first.value.kind !== "constant" && keyOf(first) === undefined;
    if (key === undefined || isInline) return first;
    const owners = waiting.filter((it) => keyOf(it) === key);
    const [owner = first] =
      step?.kind === "result" ? owners.filter((it) => stepsOf(it.value).includes(step)) : owners;
    // What has no step of its own may as well keep its turn.
    const isIdle = !this.#steps.some((it) => startsWith(it.path, [...path, keyOf(first) ?? "\0"]));
    return isIdle &&
      waiting.slice(0, waiting.indexOf(owner)).every((it) => stepsOf(it.value).length === 0)
      ? first
      : owner;
  }

  /** A member's own comments, below those of the statements that it has taken out of `pending`. */
  #remarks(pending: readonly Step[], own?: Comments): Comments {
    const { script } = this.#names.from;
    const statements = pending.flatMap((it) =>
      it.statement && !this.#steps.includes(it) && !this.#remarked.has(it) ? it.statement : [],
    );
    for (const it of pending) if (!this.#steps.includes(it)) this.#remarked.add(it);
    const guards = statements.map((it) => commentsAround(script, it));
    return {
      above: [
        ...guards.flatMap((it) => [...it.above, ...it.before, ...it.after]),
        ...(own?.above ?? []),
      ],
      before: own?.before ?? [],
      after: own?.after ?? [],
      offsets: [...guards, own].flatMap((it) => it?.offsets ?? []),
    };
  }

  /** `status: "open"` after a test that `json.status` is "open" is that part of the input. */
  #checkedConstant(path: Path, value: Value, step = this.#steps[0]): Value | undefined {
    if (value.kind !== "constant" || step?.kind !== "check" || typeof value.literal === "number")
      return undefined;
    const model =
      step.path.length === path.length + 1 && startsWith(step.path, path) && step.apply(undefined);
    const item = model && model.kind === "withError" ? model.item : undefined;
    const same =
      item?.kind === "literal" && item.values.length === 1 && item.values[0] === value.literal;
    return same ? { kind: "input", path: step.path } : undefined;
  }
}

function refusesNullish(checks: Model | undefined): boolean {
  return !!checks && rejects(checks, "null", true) && rejects(checks, "undefined", true);
}

/** The deepest part of the input from which a value can be decoded. Undefined for constants. */
function anchorOf(value: Value, floor: Path): Path | undefined {
  if (value.kind === "cast") return anchorOf(value.value, floor);
  if (value.kind === "constant") return undefined;
  if (value.kind !== "record") return value.kind === "input" ? value.path : value.step.path;
  const owners = value.entries.flatMap((it) => {
    const anchor = anchorOf(it.value, floor);
    return anchor ? [anchor.slice(0, Math.max(floor.length, anchor.length - 1))] : [];
  });
  const [first] = owners;
  const shared = first?.findIndex((key, index) => owners.some((it) => it[index] !== key)) ?? -1;
  return shared === -1 ? first : first?.slice(0, shared);
}
