import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import { areEvaluatedFirst } from "../../../../src/languages/javascript/evaluation.ts";
import type { Binding } from "../../../../src/languages/javascript/script.ts";
import {
  alwaysExits,
  encloses,
  rangeOf,
  statementsOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { acceptsOnly } from "../../../../src/model/acceptance.ts";
import { pipe, primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { givesInput, objectOf } from "../../../../src/model/values.ts";
import type { Claim } from "../../../../src/read/javascript/claims.ts";
import { keepsType } from "../../../../src/read/javascript/facts.ts";
import { samePath, startsWith, type Path } from "../../../../src/read/javascript/paths.ts";
import {
  asReturns,
  isExpression,
  loopOf,
  returnOf,
  soleResult,
  withDeclarationAtUse,
  withTestInPlace,
} from "../../../../src/read/javascript/statements.ts";
import { assertionIn, refusalOf, type Thrown } from "../../../../src/read/javascript/throws.ts";
import { absenceOf, orElse } from "./absence.ts";
import { alternativesOf } from "./alternatives.ts";
import { Assembly } from "./assembly.ts";
import { addsOptionalKey, assignedIf } from "./choices.ts";
import { filledInLoop } from "./collections.ts";
import { presenceOf, stepsOfGuard } from "./conditions.ts";
import { giveUp, NotDeclarative, type InputNames } from "./input.ts";
import { checkEach } from "./loops.ts";
import type { Step, Value } from "./steps.ts";
import { checkAmong, variantOf } from "./tags.ts";
import { decodingOf, valueOf } from "./values.ts";
import { absorbs, checkResult, declareVariable } from "./variables.ts";

/** What the branches of one function have in common. */
export interface Shared {
  /** Some part has a looser type than the user's code gave it. */
  imprecise: boolean;
  /** The model of a flow whose remaining statements no combinator says. */
  finish(flow: Flow, tail: readonly t.Statement[]): Model;
  /** Whether the codec may take the place of the statements that it was read from. */
  allows?(model: Model): boolean;
}

/** For each function, the last statement that any attempt to read it has got to. */
export const furthestRead = new WeakMap<t.Node, t.Node>();

/** Follows a function's statements, or those of one branch, and notes each thing done to the input. */
export class Flow {
  readonly names: InputNames;
  readonly root: Path;
  readonly shared: Shared;
  readonly assumed = new Map<string, Model>();
  steps: Step[] = [];
  /** The variables that hold a result which nothing has taken yet. */
  results = new Map<Binding, Value>();
  /** The `...others` of a pattern over the whole input, and the keys that the pattern names. */
  others: { readonly id: t.Identifier; readonly keys: readonly string[] } | undefined;

  /** Takes this flow's value in place of the assembly, for a helper that is read at its call. */
  readonly #takeValue: ((value: Value) => Model) | undefined;

  constructor(names: InputNames, root: Path, shared: Shared, takeValue?: (value: Value) => Model) {
    this.#takeValue = takeValue;
    this.names = names;
    this.root = root;
    this.shared = shared;
  }

  /** A flow for code that reads nothing but one part of the input. */
  branch(root: Path): Flow {
    return new Flow(this.names, root, this.shared);
  }

  /** Takes in statements that only check, as other names see them. */
  include(names: InputNames, statements: readonly t.Statement[]): void {
    const [shared, mark] = [{ imprecise: false, finish: giveUp }, primitive("json")];
    const inner = new Flow(names, this.root, shared, () => mark);
    inner.steps = this.steps;
    for (const [place, model] of this.assumed) inner.assumed.set(place, model);
    const steps = attempt(() => {
      if (inner.run(statements, true) !== mark) giveUp();
      // What a step cannot say shows only once it is applied.
      for (const it of inner.steps) if (it.kind !== "read") it.apply(undefined);
      return inner.steps;
    });
    this.steps = steps instanceof Unsupported ? giveUp() : steps;
  }

  /** The first way that does not give up. Each starts from the state that the flow has now. */
  firstOf<T>(...ways: readonly (() => T)[]): T {
    const { names, shared, steps, results, others } = this;
    const [{ aliases, loose }, { imprecise }] = [names, shared];
    const objects = names.objects.length;
    for (const way of ways) {
      [this.steps, this.results, this.others] = [[...steps], new Map(results), others];
      [names.aliases, names.loose, shared.imprecise] = [new Map(aliases), loose, imprecise];
      names.objects.length = objects;
      try {
        return way();
      } catch (error) {
        if (!(error instanceof NotDeclarative)) throw error;
      }
    }
    return giveUp();
  }

  /** Notes what the code around a branch has shown of a part. The model says it only where it gives that part. */
  assume(path: Path, model: Model): void {
    this.assumed.set(JSON.stringify(path), model);
  }

  push(step: Step): Step {
    // The failure of such a step has no error yet, and a later check would give it its own.
    const isOpen = this.steps.some((it) => it.ownerError && startsWith(step.path, it.path));
    const isOutside = step.ownerError && step.path.length <= this.root.length;
    if (isOutside || (isOpen && step.kind === "check")) giveUp();
    if (step.code && !this.#mayReadAtOnce(step.code, step.path)) giveUp();
    this.reach(step.path, step.usesIn);
    this.steps.push(step);
    return step;
  }

  /** A codec always reads its part, and does so first. The code has to do the same, unless the read cannot throw. */
  #mayReadAtOnce(code: t.Node, path: Path): boolean {
    const first = this.names.mentionsIn(code).slice(0, 1);
    const isReadable = (owner: Path): boolean =>
      this.steps.some((it) => it.kind === "read" && samePath(it.path, owner)) ||
      this.isChecked(owner, "object", "array");
    return (
      path.every((_, length) => length < this.root.length || isReadable(path.slice(0, length))) ||
      areEvaluatedFirst(
        this.names.script,
        code,
        first.map((it) => it.node),
      )
    );
  }

  /** Notes the reads of keys that lead to a part. */
  reach(path: Path, usesIn = false): void {
    if (!startsWith(path, this.root)) giveUp();
    for (let length = this.root.length; length < path.length; length++) {
      const owner = path.slice(0, length);
      const isKnown = this.steps.some((it) => it.kind === "read" && samePath(it.path, owner));
      if (!isKnown) this.steps.push({ kind: "read", path: owner, usesIn, apply: giveUp });
      else if (usesIn && !this.isChecked(owner, "object", "array")) giveUp();
    }
  }

  isChecked(path: Path, ...types: ("object" | "array")[]): boolean {
    const checks = this.steps.filter((it) => it.kind === "check" && samePath(it.path, path));
    const model =
      checks.reduce<Model | undefined>((before, it) => it.apply(before), undefined) ??
      this.assumed.get(JSON.stringify(path));
    return model !== undefined && acceptsOnly(model, true, ...types);
  }

  /** The value of a variable that holds a result, which may be used once. */
  takeResult(binding: Binding | undefined): Value | undefined {
    const value = binding && this.results.get(binding);
    if (binding) this.results.delete(binding);
    return value;
  }

  modelOf(value: Value): Model {
    if (this.#takeValue) return this.#takeValue(value);
    const assembly = new Assembly(this);
    const model = assembly.whole(this.root, value);
    this.shared.imprecise ||= assembly.imprecise;
    return this.#allowed(model);
  }

  #allowed(model: Model): Model {
    return this.shared.allows?.(model) === false ? giveUp() : model;
  }

  /** The model of a flow that ends by giving this expression. */
  giving(expression: t.Expression | t.PatternLike): Model {
    return isExpression(expression) ? this.run([returnOf(expression)], false) : giveUp();
  }

  /**
   * As many statements as combinators can say, and what `finish` makes of the others. With
   * `checksOnly`, the statements give nothing, and the model gives the input.
   */
  run(statements: readonly t.Statement[], checksOnly: boolean): Model {
    return this.firstOf(
      () => this.#next(statements, checksOnly),
      () => (checksOnly ? giveUp() : this.#allowed(variantOf(this, statements))),
      () => (checksOnly ? giveUp() : alternativesOf(this, statements)),
      () => {
        if (!checksOnly) return this.shared.finish(this, statements);
        const isWhole = this.root.length === 0 && !this.names.subject.definition?.host?.stays;
        return isWhole ? wrap("unchanged", this.shared.finish(this, statements)) : giveUp();
      },
    );
  }

  #next(statements: readonly t.Statement[], checksOnly: boolean): Model {
    const { from } = this.names;
    const [first, ...rest] = statements;
    const { fn } = this.names.subject;
    if (
      first &&
      encloses(fn, first) &&
      rangeOf(first).start > rangeOf(furthestRead.get(fn) ?? fn).start
    )
      furthestRead.set(fn, first);
    switch (first?.type) {
      case undefined:
        return checksOnly ? this.modelOf({ kind: "input", path: this.root }) : giveUp();
      case "ReturnStatement":
        if (rest.length > 0 || !first.argument !== checksOnly) giveUp();
        return first.argument ? this.#returning(valueOf(this, first.argument)) : this.run([], true);
      case "VariableDeclaration": {
        const direct =
          withTestInPlace(from.script, statements) ?? withDeclarationAtUse(from.script, statements);
        if (direct) return this.#next(direct, checksOnly);
        const assigned = asReturns(from.script, statements);
        const [reference, other] = assigned ? from.script.references(assigned.binding) : [];
        if (assigned && reference && !other && soleResult(rest.slice(1)) === reference)
          return this.#next(assigned.statements, checksOnly);
        const filled = assigned
          ? assignedIf(this, statements, assigned)
          : filledInLoop(this, statements);
        if (filled) {
          this.results.set(filled.binding, filled.value);
          return this.run(rest.slice(1), checksOnly);
        }
        for (const it of first.declarations) declareVariable(this, it);
        break;
      }
      case "FunctionDeclaration":
        if (!absorbs(this.names, first.id, first)) giveUp();
        break;
      case "ExpressionStatement":
      case "ForOfStatement": {
        const [assertion, loop] = [assertionIn(from, first), loopOf(from, first)];
        if (assertion) this.guard({ node: assertion.condition, holds: true }, assertion);
        else if (loop) checkEach(this, first, loop);
        else this.#check(first.type === "ExpressionStatement" ? first.expression : giveUp());
        break;
      }
      case "SwitchStatement":
        checkAmong(this, first);
        break;
      case "IfStatement":
        if (addsOptionalKey(this, first)) break;
        return this.#branch(first, rest, checksOnly);
      default:
        giveUp();
    }
    return this.run(rest, checksOnly);
  }

  #returning(value: Value): Model {
    return this.firstOf(
      () => this.modelOf(value),
      () => this.#inTwoPasses(value),
    );
  }

  /** For a function that checks several keys, as that they are there, and then comes back to the first. */
  #inTwoPasses(value: Value): Model {
    const { root, shared, names } = this;
    const keys = this.steps.map((it) => (it.kind === "read" ? undefined : it.path[root.length]));
    const comesBack = (index: number): boolean =>
      keys[index] !== undefined &&
      keys
        .slice(keys.indexOf(keys[index]), index)
        .some((it) => it !== undefined && it !== keys[index]);
    const start = this.steps.findIndex((it, index) => it.kind === "result" || comesBack(index));
    const second = this.branch(root);
    second.steps = start < 1 ? giveUp() : this.steps.splice(start);
    // The second pass starts from values of no type.
    const losesType = ({ kind, computes, path }: Step): boolean =>
      (kind === "check" || computes === true) &&
      this.steps.some(
        (it) => it.kind === "check" && samePath(it.path, path) && keepsType(it.apply(undefined)),
      );
    if (
      !this.isChecked(root, "object", "array") ||
      (names.script.typescript && second.steps.some(losesType))
    )
      giveUp();
    second.assume(root, objectOf([], this.isChecked(root, "object") ? undefined : "arrays"));
    const { imprecise } = shared;
    const checks = this.modelOf({ kind: "input", path: root });
    shared.imprecise = imprecise;
    return pipe(checks, second.#returning(value));
  }

  #branch(
    { test, consequent, alternate }: t.IfStatement,
    rest: readonly t.Statement[],
    checksOnly: boolean,
  ): Model {
    const { from } = this.names;
    const then = statementsOf(consequent);
    const otherwise = alternate ? statementsOf(alternate) : [];
    const thrown = refusalOf(from, then);
    if (thrown) {
      this.guard({ node: test, holds: false }, { node: thrown });
      return this.run([...otherwise, ...rest], checksOnly);
    }
    const exits = alwaysExits(then);
    const thrownElse = refusalOf(from, alternate ? otherwise : rest);
    if (thrownElse) {
      this.guard({ node: test, holds: true }, { node: thrownElse });
      return this.run(exits ? then : [...then, ...rest], checksOnly);
    }
    const absence = absenceOf(this.names, test);
    const [taken, skipped] = [
      exits ? then : [...then, ...rest],
      alternate && alwaysExits(otherwise) ? otherwise : [...otherwise, ...rest],
    ];
    const [[only, second], present] = absence?.when ? [taken, skipped] : [skipped, taken];
    if (absence && only?.type === "ReturnStatement" && !second && (absence.when || exits)) {
      const item = this.branch(absence.path).run(present, checksOnly);
      const model = checksOnly
        ? absence.keeping(item)
        : orElse(this.names, absence, only.argument ?? giveUp(), item);
      const step = this.push({
        kind: "result",
        path: absence.path,
        apply: (before) => pipe(before, model),
      });
      return checksOnly && !samePath(absence.path, this.root)
        ? giveUp()
        : this.modelOf({ kind: "result", step });
    }
    if (alternate || hasExit(then)) giveUp();
    if (!this.#ifPresent(test, (branch) => branch.run(then, true))) {
      if (!absence || absence.when) giveUp();
      const model = absence.keeping(this.branch(absence.path).run(then, true));
      this.push({ kind: "check", path: absence.path, apply: (before) => pipe(before, model) });
    }
    return this.run(rest, checksOnly);
  }

  guard(claim: Claim, refusal: Thrown): void {
    const { node, holds } = claim;
    const checksRight = (branch: Flow): Model => {
      branch.guard({ node: node.type === "LogicalExpression" ? node.right : node, holds }, refusal);
      return branch.run([], true);
    };
    const isBoth = !holds && node.type === "LogicalExpression" && node.operator === "&&";
    if ((isBoth && this.#ifPresent(node.left, checksRight)) || checkResult(this, claim, refusal))
      return;
    const statement = this.names.script.enclosingStatement(node);
    for (const [index, step] of stepsOfGuard(this.names, claim, refusal).entries())
      this.push(index === 0 ? { ...step, statement } : step);
  }

  /** Adds the checks that are made only if `"key" in owner`. False for any other test. */
  #ifPresent(test: t.Node, checks: (branch: Flow) => Model): boolean {
    const path = presenceOf(this.names, test);
    if (!path) return false;
    const model: Model = {
      kind: "withDefault",
      item: checks(this.branch(path)),
      value: "undefined",
    };
    this.push({
      kind: "check",
      path,
      usesIn: true,
      apply: (before) => (before ? giveUp() : model),
    });
    return true;
  }

  #check(expression: t.Node): void {
    const { path, model } = decodingOf(this, expression) ?? giveUp();
    const kept = givesInput(model) ? model : wrap("unchanged", model);
    this.push({ kind: "check", path, apply: (before) => pipe(before, kept) });
  }
}

function hasExit(statements: readonly t.Statement[]): boolean {
  return statements.some(
    (it) =>
      it.type === "ReturnStatement" ||
      (it.type === "IfStatement" &&
        [it.consequent, it.alternate].some((part) => part && hasExit(statementsOf(part)))),
  );
}
