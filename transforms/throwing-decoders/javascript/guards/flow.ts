import type * as t from "@babel/types";
import type { Binding } from "../../../../src/languages/javascript/script.ts";
import { alwaysExits, keyOf, statementsOf } from "../../../../src/languages/javascript/syntax.ts";
import { hasTypeKeyword } from "../../../../src/languages/javascript/type-annotations.ts";
import { pipe, wrap, type Model } from "../../../../src/model/model.ts";
import { acceptsOnly, givesInput } from "../shapes.ts";
import { absenceOf, orElse } from "./absence.ts";
import { Assembly } from "./assembly.ts";
import type { Claim } from "./claims.ts";
import { stepsOfGuard } from "./conditions.ts";
import {
  giveUp,
  NotDeclarative,
  samePath,
  startsWith,
  type InputNames,
  type Path,
} from "./input.ts";
import type { Refusal } from "./own-errors.ts";
import { assertedBy, refusalOf } from "./refusal.ts";
import { reshaped } from "./reshape.ts";
import type { Step, Value } from "./steps.ts";
import { decodingOf, valueOf } from "./values.ts";

/** Follows a function's statements, or those of one branch, and notes each thing done to the input. */
export class Flow {
  readonly names: InputNames;
  readonly root: Path;
  /** Shared with the branches. */
  readonly typing: { imprecise: boolean };
  readonly steps: Step[] = [];
  readonly #results = new Map<Binding, Value>();

  constructor(names: InputNames, root: Path, typing: { imprecise: boolean }) {
    this.names = names;
    this.root = root;
    this.typing = typing;
  }

  /** A flow for code that reads nothing but one part of the input. */
  branch(root: Path): Flow {
    return new Flow(this.names, root, this.typing);
  }

  push(step: Step): Step {
    this.reach(step.path, step.usesIn);
    this.steps.push(step);
    return step;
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
    const model = checks.reduce<Model | undefined>((before, it) => it.apply(before), undefined);
    return model !== undefined && acceptsOnly(model, true, ...types);
  }

  /** The value of a variable that holds a result, which may be used once. */
  takeResult(binding: Binding | undefined): Value | undefined {
    const value = binding && this.#results.get(binding);
    if (binding) this.#results.delete(binding);
    return value;
  }

  modelOf(value: Value): Model {
    const assembly = new Assembly(this.names, this.steps);
    const model = assembly.whole(this.root, value);
    this.typing.imprecise ||= assembly.imprecise;
    return model;
  }

  /** The model of a flow that ends by giving this expression. */
  giving(expression: t.Node): Model {
    const count = this.steps.length;
    try {
      return this.modelOf(valueOf(this, expression));
    } catch (error) {
      if (!(error instanceof NotDeclarative)) throw error;
      this.steps.length = count;
      return reshaped(this, expression);
    }
  }

  /** With `checksOnly`, the statements give nothing, and the model gives the input. */
  run(statements: readonly t.Statement[], checksOnly: boolean): Model {
    const { script, round } = this.names.from;
    const { symbols } = round.catalogue;
    const [first, ...rest] = statements;
    switch (first?.type) {
      case undefined:
        return checksOnly ? this.modelOf({ kind: "input", path: this.root }) : giveUp();
      case "ReturnStatement":
        if (rest.length > 0 || !first.argument !== checksOnly) giveUp();
        return first.argument ? this.giving(first.argument) : this.run([], true);
      case "VariableDeclaration":
        for (const it of first.declarations) this.#declare(it);
        break;
      case "ExpressionStatement": {
        const condition = assertedBy(symbols, script, first.expression);
        if (condition)
          this.#guard({ node: condition, holds: true }, { node: first.expression, condition });
        else this.#check(first.expression);
        break;
      }
      case "ForOfStatement":
        this.#eachItem(first);
        break;
      case "IfStatement":
        return this.#branch(first, rest, checksOnly);
      default:
        giveUp();
    }
    return this.run(rest, checksOnly);
  }

  #branch(
    { test, consequent, alternate }: t.IfStatement,
    rest: readonly t.Statement[],
    checksOnly: boolean,
  ): Model {
    const { script, round } = this.names.from;
    const { symbols } = round.catalogue;
    const then = statementsOf(consequent);
    const otherwise = alternate ? statementsOf(alternate) : [];
    const thrown = refusalOf(symbols, script, then);
    if (thrown) {
      this.#guard({ node: test, holds: false }, { node: thrown });
      return this.run([...otherwise, ...rest], checksOnly);
    }
    const exits = alwaysExits(then);
    const thrownElse = refusalOf(symbols, script, alternate || !exits ? otherwise : rest);
    if (thrownElse) {
      this.#guard({ node: test, holds: true }, { node: thrownElse });
      return this.run(exits ? then : [...then, ...rest], checksOnly);
    }
    const absence = absenceOf(this.names, test);
    const [only, second] = then;
    if (absence?.when && only?.type === "ReturnStatement" && !second) {
      const branch = this.branch(absence.path);
      const item = branch.run([...otherwise, ...rest], checksOnly);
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
    if (!absence || absence.when || alternate || hasExit(then)) giveUp();
    const model = absence.keeping(this.branch(absence.path).run(then, true));
    this.push({ kind: "check", path: absence.path, apply: (before) => pipe(before, model) });
    return this.run(rest, checksOnly);
  }

  #guard(claim: Claim, refusal: Refusal): void {
    const statement = this.names.from.script.enclosingStatement(claim.node);
    for (const [index, step] of stepsOfGuard(this.names, claim, refusal).entries())
      this.push(index === 0 ? { ...step, statement } : step);
  }

  #check(expression: t.Node): void {
    const { path, model } = decodingOf(this, expression) ?? giveUp();
    const kept = givesInput(model) ? model : wrap("unchanged", model);
    this.push({ kind: "check", path, apply: (before) => pipe(before, kept) });
  }

  #eachItem({ left, right, body, await: waits }: t.ForOfStatement): void {
    const path = this.names.pathOf(right) ?? giveUp();
    const id = left.type === "VariableDeclaration" ? left.declarations[0]?.id : undefined;
    const item = [...path, "\0"];
    if (
      waits ||
      !id ||
      !this.isChecked(path, "array") ||
      !this.names.bind(id, item) ||
      hasExit(statementsOf(body))
    )
      giveUp();
    const items = wrap("array", this.branch(item).run(statementsOf(body), true));
    this.push({ kind: "check", path, apply: (before) => pipe(before, items) });
  }

  #declare({ id, init }: t.VariableDeclarator): void {
    const { names } = this;
    if (!init) giveUp();
    const annotation = "typeAnnotation" in id ? id.typeAnnotation : undefined;
    names.loose ||= !!annotation && !hasTypeKeyword(names.from.script, annotation, "unknown");
    const value = valueOf(this, init);
    const inner = withoutCasts(value);
    const binding = names.from.script.binding(id);
    if (inner.kind === "input") return this.#alias(id, inner.path);
    const last = this.steps.at(-1);
    if (inner.kind === "result" && inner.step === last && givesInput(last.apply(undefined))) {
      this.steps[this.steps.length - 1] = { ...last, kind: "check" };
      return this.#alias(id, last.path);
    }
    if (!binding?.constant || names.from.script.references(binding).length !== 1 || annotation)
      giveUp();
    this.#results.set(binding, value);
  }

  #alias(id: t.Node, path: Path): void {
    if (id.type !== "ObjectPattern") return this.names.bind(id, path) ? undefined : giveUp();
    for (const property of id.properties) {
      const key = property.type === "ObjectProperty" ? keyOf(property) : undefined;
      if (property.type !== "ObjectProperty" || key === undefined || key in Object.prototype)
        giveUp();
      this.reach([...path, key]);
      this.#alias(property.value, [...path, key]);
    }
  }
}

function withoutCasts(value: Value): Value {
  return value.kind === "cast" ? withoutCasts(value.value) : value;
}

function hasExit(statements: readonly t.Statement[]): boolean {
  return statements.some(
    (it) =>
      it.type === "ReturnStatement" ||
      (it.type === "IfStatement" &&
        [it.consequent, it.alternate].some((part) => part && hasExit(statementsOf(part)))),
  );
}
