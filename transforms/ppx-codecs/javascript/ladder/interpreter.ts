import type * as t from "@babel/types";
import { freeBindings, isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import {
  isPlainFunction,
  keyOf,
  literalOf,
  rangeOf,
  statementsOf,
  stringOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../../src/layout/edit.ts";
import type { Literal } from "../../../../src/model/model.ts";
import { interpret } from "../../../../src/read/javascript/interpreter.ts";
import { assignmentIn, soleResult } from "../../../../src/read/javascript/statements.ts";
import { okTag } from "../era.ts";
import type { Sketch } from "../sketch.ts";
import { apply } from "./calls.ts";
import { isGetOr, readOr } from "./intrinsics.ts";
import { areEqual, binary, isTruthy, member, typeOf } from "./operators.ts";
import { unfamiliar, type Ladder, type Run } from "./run.ts";
import { constant, type FunctionTerm, type Term, type Variables } from "./terms.ts";
import type { Trace } from "./trace.ts";

/** A closure can be handed itself, and call it. */
const MOST_NESTED_CALLS = 50;

/** Runs the little JavaScript that ladders are made of. Anything else is an obstacle. */
export class Interpreter implements Run {
  readonly ladder: Ladder;
  readonly trace: Trace;
  readonly sketchOf: (fn: FunctionTerm) => Sketch;
  readonly #running: t.Node[] = [];

  constructor(ladder: Ladder, trace: Trace, sketchOf: (fn: FunctionTerm) => Sketch) {
    this.ladder = ladder;
    this.trace = trace;
    this.sketchOf = sketchOf;
  }

  enter({ node, variables }: FunctionTerm & { kind: "closure" }, args: readonly Term[]): Term {
    const isPlain = !node.async && !node.generator && node.params.length === args.length;
    if (!isPlain || this.#running.length > MOST_NESTED_CALLS) throw unfamiliar(this.ladder, node);
    const own = new Map(variables);
    this.#running.push(node);
    node.params.forEach((it, index) => this.#assign(it, args[index], own));
    const value = (it: t.Node): Term => this.#value(it, own);
    const result = interpret<Term>(
      { script: this.ladder.script, fn: node },
      {
        holds: (test) => isTruthy(this, value(test), test),
        switchOn: (it) => {
          const subject = value(it);
          return (label) => areEqual(this, subject, value(label), it);
        },
        execute: (it) => this.#execute(it, own),
        merge: (it) =>
          this.#choice(
            it.test,
            [it.consequent, it.alternate].map((branch) =>
              branch ? soleResult(statementsOf(branch)) : undefined,
            ),
            value,
          ),
      },
    );
    this.#running.pop();
    return result ?? constant(undefined);
  }

  #assign(target: t.Node, value: Term | undefined, variables: Variables): void {
    const binding = this.ladder.script.binding(target);
    const isOwn = binding?.scope.owner === this.#running.at(-1);
    if (!binding || !isOwn) throw unfamiliar(this.ladder, target);
    if (value) variables.set(binding, value);
  }

  #execute(node: t.Statement, variables: Variables): Term | undefined {
    const value = (it: t.Node): Term => this.#value(it, variables);
    if (node.type === "ReturnStatement")
      return node.argument ? value(node.argument) : constant(undefined);
    const assignment = assignmentIn(node);
    if (assignment) this.#assign(assignment.left, value(assignment.right), variables);
    else if (node.type !== "VariableDeclaration") throw unfamiliar(this.ladder, node);
    else
      for (const { id, init } of node.declarations)
        this.#assign(id, init ? value(init) : undefined, variables);
    return undefined;
  }

  #value(node: t.Node, variables: Variables): Term {
    const value = (it: t.Node | null): Term => this.#value(it ?? node, variables);
    const literal = literalOf(node);
    if (literal !== undefined) return { kind: "constant", value: literal, node };
    if (isPlainFunction(node)) return { kind: "closure", node, variables };
    switch (node.type) {
      case "Identifier": {
        if (this.ladder.script.isGlobal(node, "undefined")) return constant(undefined);
        if (node.name === "arguments") break;
        if (this.#isClosed(node)) return this.#outer(node);
        const binding = this.ladder.script.binding(node);
        const known = binding && variables.get(binding);
        if (known) return known;
        break;
      }
      case "MemberExpression": {
        const owner = value(node.object);
        const key = keyOf(node);
        if (key === undefined) break;
        const isName =
          owner.kind === "outer" && owner.node === node.object && owner.stages.length === 0;
        return isName ? this.#outer(node) : member(this, owner, key, node);
      }
      case "ArrayExpression":
        if (node.elements.includes(null)) break;
        return { kind: "array", items: node.elements.map(value) };
      case "ObjectExpression": {
        const entries = node.properties.map((it): [string, Term] => {
          const key = it.type === "ObjectProperty" ? keyOf(it) : undefined;
          if (it.type !== "ObjectProperty" || key === undefined) throw unfamiliar(this.ladder, it);
          return [key, value(it.value)];
        });
        return { kind: "object", spreads: [], entries: new Map(entries) };
      }
      case "UnaryExpression":
        if (node.operator === "typeof") return constant(typeOf(this, value(node.argument), node));
        if (node.operator === "!") return constant(!isTruthy(this, value(node.argument), node));
        break;
      case "BinaryExpression":
        return binary(this, value(node.left), value(node.right), node);
      case "LogicalExpression": {
        if (node.operator === "??") break;
        const left = value(node.left);
        return isTruthy(this, left, node) === (node.operator === "&&") ? value(node.right) : left;
      }
      case "ConditionalExpression":
        return (
          this.#choice(node.test, [node.consequent, node.alternate], value) ??
          value(isTruthy(this, value(node.test), node) ? node.consequent : node.alternate)
        );
      case "CallExpression":
        return this.#call(node, value);
    }
    throw unfamiliar(this.ladder, node);
  }

  #call(node: t.CallExpression, value: (node: t.Node) => Term): Term {
    const { callee } = node;
    if (callee.type === "MemberExpression" && keyOf(callee) === "map" && !this.#isClosed(callee)) {
      const args = [...node.arguments, callee.object].map(value);
      return apply(this, "js_array.map", args, node);
    }
    const fn = value(callee);
    const [option, fallback] = node.arguments;
    const expression = node.arguments.length === 2 && isGetOr(this, fn) && this.#inOk(fallback);
    if (option && expression) return readOr(this, value(option), expression, node);
    return apply(this, fn, node.arguments.map(value), node);
  }

  /**
   * `v.kind ? "a" : "b"` or `v.kind === "A" ? "a" : "b"`, in an encoder that is not told the kind. Where
   * that is all of a function's value, the compiler writes it as an `if` that returns either.
   */
  #choice(
    test: t.Expression,
    [consequent, alternate]: readonly (t.Node | undefined)[],
    value: (node: t.Node) => Term,
  ): Term | undefined {
    if (!consequent || !alternate) return undefined;
    const isComparison = test.type === "BinaryExpression" && test.operator === "===";
    const [operand, expected] = isComparison ? [test.left, literalOf(test.right)] : [test];
    const isPlain = operand.type === "Identifier" || operand.type === "MemberExpression";
    if (this.ladder.direction === "decode" || !isPlain || (isComparison && expected === undefined))
      return undefined;
    const subject = value(operand);
    if (subject.kind !== "place" || ![consequent, alternate].every(isLiteralData)) return undefined;
    const [yes, no] = [value(consequent), value(alternate)];
    const pick = (it: Literal): Term => ((isComparison ? it === expected : it) ? yes : no);
    return { kind: "choice", place: subject.place, pick };
  }

  /** The expression in `Ok(...)`, if it needs nothing of the ladder's: a default is not looked into. */
  #inOk(node: t.Node | undefined): t.Node | undefined {
    const [tag, content, more] = node?.type === "ObjectExpression" ? node.properties : [];
    if (tag?.type !== "ObjectProperty" || content?.type !== "ObjectProperty" || more)
      return undefined;
    const isOk = keyOf(tag) === "TAG" && literalOf(tag.value) === okTag(this.ladder.numericTags);
    return isOk && keyOf(content) === "_0" && this.#isClosed(content.value)
      ? content.value
      : undefined;
  }

  /** A function's own name is declared outside it. */
  #isClosed(node: t.Node): boolean {
    const { script, node: ladder } = this.ladder;
    return [...freeBindings(script, node)].every(
      ({ identifier }) =>
        !contains(rangeOf(ladder), rangeOf(identifier)) ||
        (ladder.type === "FunctionDeclaration" && ladder.id === identifier),
    );
  }

  /** A key may be given by a constant. */
  #outer(node: t.Node): Term {
    const origin = this.ladder.users.origins.of(this.ladder.script, node);
    const text = origin?.kind === "value" ? stringOf(origin.node) : undefined;
    return text === undefined ? { kind: "outer", node, stages: [] } : constant(text);
  }
}
