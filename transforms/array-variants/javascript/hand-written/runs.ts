import type * as t from "@babel/types";
import type { FunctionIn } from "../../../../src/languages/javascript/modules/origins.ts";
import type { Binding } from "../../../../src/languages/javascript/script.ts";
import { isUndefined, keyOf, withoutTypes } from "../../../../src/languages/javascript/syntax.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import type { Fact } from "../../../../src/read/javascript/claims.ts";
import { tagOf } from "../../../../src/read/javascript/constants.ts";
import { explore, type Choose } from "../../../../src/read/javascript/interpreter.ts";
import { isSettled } from "../../../../src/read/javascript/paths.ts";
import type { Thrown } from "../../../../src/read/javascript/throws.ts";
import { inexact } from "../../findings.ts";
import { conversionOf, type Conversion } from "./conversion.ts";
import { follow, untestable, type Exit, type Oracle } from "./flow.ts";
import { placeAt, type Place, type Places } from "./places.ts";
import { templateOf, type Template } from "./template.ts";
import { factsAbout, typesOf, type TypeName } from "./type-tests.ts";

export interface Reader extends FunctionIn {
  readonly places: Places;
}

export const UNKNOWN_TAG = Symbol("a string that is no tag");
export const NO_STRING = Symbol("a first item that is no string");

/** All that a reader can tell about an input without a look at its payload. */
export type Situation =
  | { readonly tag: string | typeof UNKNOWN_TAG | typeof NO_STRING; readonly length: number }
  | "no array";

export interface Check {
  readonly kind: "check";
  readonly index: number;
  readonly type: TypeName;
  readonly passes: boolean;
}

export interface Read {
  readonly kind: "read";
  readonly index: number;
  readonly conversion: Conversion;
}

export type Ending =
  | {
      readonly kind: "value";
      readonly node: t.Node;
      readonly template: Template;
      readonly holes: readonly Read[];
    }
  | ({ readonly kind: "throws" } & Thrown)
  | { readonly kind: "null" | "undefined" }
  /** It takes apart what it does not know to be an array. */
  | { readonly kind: "indexes" | "iterates" };

export interface Run {
  /** In the order in which they run. */
  readonly steps: readonly (Check | Read)[];
  readonly ending: Ending;
}

const MOST_RUNS = 200;
const ofEveryArray: readonly Fact["kind"][] = ["truthy", "notNull", "notUndefined"];

const comparisons: Readonly<Record<string, (left: number, right: number) => boolean>> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** Every way through a reader in one situation. The first is that on which every check passes. */
export function runsOf(reader: Reader, situation: Situation): Run[] {
  return explore(MOST_RUNS, (choose) => new Walk(reader, situation, choose).run());
}

class Unguarded extends Error {
  readonly how: "indexes" | "iterates";

  constructor(how: "indexes" | "iterates") {
    super(how);
    this.how = how;
  }
}

class Walk implements Oracle {
  readonly #reader: Reader;
  readonly #situation: Situation;
  /** Answers the questions that the situation leaves open. */
  readonly #choose: Choose;
  readonly #steps: (Check | Read)[] = [];
  readonly #locals = new Map<Binding, Read>();

  constructor(reader: Reader, situation: Situation, choose: Choose) {
    this.#reader = reader;
    this.#situation = situation;
    this.#choose = choose;
  }

  run(): Run {
    try {
      if (this.#reader.fn.params[0]?.type === "ArrayPattern") this.#array("iterates");
      return { ending: this.#ending(follow(this.#reader, this)), steps: this.#steps };
    } catch (thrown) {
      if (!(thrown instanceof Unguarded)) throw thrown;
      return { ending: { kind: thrown.how }, steps: [] };
    }
  }

  holds(test: t.Node): boolean {
    const said = factsIn(this.#reader, test);
    if (said) return said.facts.every((it) => this.#has(it, said.place, test)) === said.when;
    if (test.type !== "BinaryExpression")
      return (this.#number(test) ?? untestable(this.#reader, test)) !== 0;
    const [left, right] = [this.#number(test.left), this.#number(test.right)];
    const compare = comparisons[test.operator];
    return compare && left !== undefined && right !== undefined
      ? compare(left, right)
      : untestable(this.#reader, test);
  }

  equals(left: t.Node, right: t.Node, strict: boolean): boolean | undefined {
    const { places, script } = this.#reader;
    const [value, other] = places.of(right) ? [right, left] : [left, right];
    const tag = places.indexOf(value) === 0 ? tagOf(this.#reader, other) : undefined;
    if (tag !== undefined && !strict)
      inexact(
        `${quoted(script.slice(script.parent(left) ?? left))} also holds for a tag inside an array`,
      );
    if (tag !== undefined) return this.#array("indexes").tag === tag;
    const numbers = [this.#number(left), this.#number(right)];
    return numbers.includes(undefined) ? undefined : numbers[0] === numbers[1];
  }

  declare(declarator: t.VariableDeclarator): void {
    const { places, script } = this.#reader;
    const { id, init } = declarator;
    if (init && places.isAlias(declarator)) {
      if (id.type === "ArrayPattern") this.#array("iterates");
      else if (!places.isInput(init)) this.#array("indexes");
      return;
    }
    const binding = script.binding(id);
    if (!init || !binding || !isSettled(script, binding))
      inexact(`it declares ${quoted(script.slice(declarator))}`);
    this.#locals.set(binding, this.#read(init));
  }

  #ending(exit: Exit): Ending {
    if (exit.kind === "throws") return exit;
    const { script, places } = this.#reader;
    const node = exit.value && withoutTypes(exit.value);
    if (!exit.value || !node || isUndefined(node)) return { kind: "undefined" };
    if (node.type === "NullLiteral") return { kind: "null" };
    const holes: Read[] = [];
    const template = templateOf(this.#reader, exit.value, (leaf) => {
      if (places.indexOf(leaf) === 0) return { kind: "tag" };
      const binding = script.binding(leaf);
      holes.push((binding && this.#locals.get(binding)) ?? this.#read(leaf));
      return { kind: "hole" };
    });
    return { kind: "value", node, template, holes };
  }

  #read(code: t.Node): Read {
    const { places, script } = this.#reader;
    const holes = places.mentionsIn(code).map((it) => it.node);
    const [index, other] = new Set(holes.map((it) => places.indexOf(it)));
    if (!index || other !== undefined || holes.some((it) => places.indexOf(it) !== index))
      inexact(`${quoted(script.slice(code))} is not made of just one item`);
    this.#array("indexes");
    const read: Read = { kind: "read", index, conversion: conversionOf(this.#reader, code, holes) };
    this.#steps.push(read);
    return read;
  }

  #has(fact: Fact, place: Place, test: t.Node): boolean {
    const unknown = (): never => untestable(this.#reader, test);
    if (fact.kind === "either")
      return fact.alternatives.some((all) => all.every((it) => this.#has(it, place, test)));
    if (place.kind === "list") {
      if (place.from > 0 || fact.kind === "every") return unknown();
      if (fact.kind === "array" || fact.kind === "notArray")
        return (this.#situation === "no array") === (fact.kind === "notArray");
      // The answer is known for an array, and open for anything else.
      if (this.#situation === "no array") return this.#choose(2) === 0;
      return fact.kind === "type" ? fact.type === "object" : ofEveryArray.includes(fact.kind);
    }
    const { tag } = this.#array("indexes");
    if (place.index > 0)
      return (typesOf(fact) ?? unknown()).every((it) => this.#check(place.index, it));
    if (fact.kind === "type" && fact.type === "string") return tag !== NO_STRING;
    const isOfTags = fact.kind === "among" && fact.values.every((it) => typeof it === "string");
    return isOfTags ? fact.values.some((it) => it === tag) : unknown();
  }

  #check(index: number, type: TypeName): boolean {
    const known = this.#steps.findLast(
      (it): it is Check => it.kind === "check" && it.index === index && it.type === type,
    );
    if (known) return known.passes;
    const passes = this.#choose(2) === 0;
    this.#steps.push({ kind: "check", index, type, passes });
    return passes;
  }

  #number(expression: t.Node): number | undefined {
    const node = withoutTypes(expression);
    if (node.type === "NumericLiteral") return node.value;
    const isLength = node.type === "MemberExpression" && keyOf(node) === "length";
    const list = isLength ? this.#reader.places.of(node.object) : undefined;
    if (list?.kind !== "list") return undefined;
    return Math.max(0, this.#array("indexes").length - list.from);
  }

  #array(use: Unguarded["how"]): Exclude<Situation, string> {
    if (this.#situation === "no array") throw new Unguarded(use);
    return this.#situation;
  }
}

/** What a test says of the one place that it looks at. */
export function factsIn(
  reader: Reader,
  test: t.Node,
): { place: Place; facts: Fact[]; when: boolean } | undefined {
  const path = reader.places.mentionsIn(test)[0]?.path;
  const isSubject = (it: t.Node): boolean => String(reader.places.pathOf(it)) === String(path);
  const said = path && factsAbout(reader, test, isSubject);
  return said && { ...said, place: placeAt(path) };
}
