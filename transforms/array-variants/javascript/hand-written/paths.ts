import type * as t from "@babel/types";
import type { Binding } from "../../../../src/languages/javascript/script.ts";
import {
  isUndefined,
  keyOf,
  literalOf,
  stringOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { inexact } from "../../findings.ts";
import { conversionOf, type Conversion } from "./conversion.ts";
import { follow, type Exit, type Oracle, type Subject } from "./flow.ts";
import { isSettled, type Places } from "./places.ts";
import { templateOf, type Template } from "./template.ts";
import { calledTest, scalarTest, typeofTest, type TypeName, type TypeTest } from "./type-tests.ts";

export interface Reader extends Subject {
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
  | { readonly kind: "throws"; readonly error: t.Node }
  | { readonly kind: "null" | "undefined" }
  /** It takes apart what it does not know to be an array. */
  | { readonly kind: "indexes" | "iterates" };

export interface Path {
  /** In the order in which they run. */
  readonly steps: readonly (Check | Read)[];
  readonly ending: Ending;
}

const MOST_PATHS = 200;
const comparisons: Readonly<Record<string, (left: number, right: number) => boolean>> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** Every way through a reader in one situation. The first is that on which every check passes. */
export function pathsOf(reader: Reader, situation: Situation): Path[] {
  const paths: Path[] = [];
  const pending: boolean[][] = [[]];
  for (const answers of pending) {
    if (pending.length > MOST_PATHS) inexact("it has too many branches to follow");
    const walk = new Walk(reader, situation, answers);
    paths.push(walk.path());
    for (let n = answers.length; n < walk.answers.length; n++)
      pending.push([...walk.answers.slice(0, n), false]);
  }
  return paths;
}

class Unguarded extends Error {
  readonly how: "indexes" | "iterates";

  constructor(how: "indexes" | "iterates") {
    super(how);
    this.how = how;
  }
}

class Walk implements Oracle {
  /** To the questions that the situation leaves open: those given, and then always yes. */
  readonly answers: boolean[] = [];
  readonly #reader: Reader;
  readonly #situation: Situation;
  readonly #given: readonly boolean[];
  readonly #steps: (Check | Read)[] = [];
  readonly #locals = new Map<Binding, Read>();

  constructor(reader: Reader, situation: Situation, given: readonly boolean[]) {
    this.#reader = reader;
    this.#situation = situation;
    this.#given = given;
  }

  path(): Path {
    try {
      if (this.#reader.fn.params[0]?.type === "ArrayPattern") this.#array("iterates");
      return { ending: this.#ending(follow(this.#reader, this)), steps: this.#steps };
    } catch (thrown) {
      if (!(thrown instanceof Unguarded)) throw thrown;
      return { ending: { kind: thrown.how }, steps: [] };
    }
  }

  holds(test: t.Node): boolean {
    const typeTest = calledTest(this.#reader.script, test);
    if (typeTest) return this.#hasType(typeTest, test);
    if (this.#reader.places.isInput(test)) return this.#ofInput(true);
    if (test.type !== "BinaryExpression") return (this.#number(test) ?? this.#unknown(test)) !== 0;
    const [left, right] = [this.#number(test.left), this.#number(test.right)];
    const compare = comparisons[test.operator];
    return compare && left !== undefined && right !== undefined
      ? compare(left, right)
      : this.#unknown(test);
  }

  equals(left: t.Node, right: t.Node, strict: boolean): boolean {
    const { places, script } = this.#reader;
    const whole = script.parent(left)?.type === "BinaryExpression" ? script.parent(left) : left;
    const kind = typeofTest(left, right);
    if (kind && places.isInput(kind.value)) return this.#ofInput(kind.name === "object");
    const typeTest = scalarTest(left, right);
    if (typeTest) return this.#hasType(typeTest, whole ?? left);
    const [value, other] = places.of(right) ? [right, left] : [left, right];
    if (places.isInput(value) && (literalOf(other) === null || isUndefined(other)))
      return this.#ofInput(false);
    const tag = places.indexOf(value) === 0 ? tagOf(this.#reader, other) : undefined;
    if (tag !== undefined && !strict)
      inexact(`${quoted(script.slice(whole ?? left))} also holds for a tag inside an array`);
    if (tag !== undefined) return this.#array("indexes").tag === tag;
    const numbers = [this.#number(left), this.#number(right)];
    return numbers.includes(undefined) ? this.#unknown(whole ?? left) : numbers[0] === numbers[1];
  }

  declare(declarator: t.VariableDeclarator): void {
    const { places, script, fn } = this.#reader;
    const { id, init } = declarator;
    if (init && places.isAlias(declarator)) {
      if (id.type === "ArrayPattern") this.#array("iterates");
      else if (!places.isInput(init)) this.#array("indexes");
      return;
    }
    const binding = script.binding(id);
    if (!init || !binding || !isSettled(script, binding, script.ancestors(declarator)[1] ?? fn))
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

  #hasType({ value, type }: TypeTest, test: t.Node): boolean {
    const { places } = this.#reader;
    if (places.isInput(value) && type === "array") return this.#situation !== "no array";
    const index = places.indexOf(value) ?? this.#unknown(test);
    const { tag } = this.#array("indexes");
    if (index === 0) return type === "string" ? tag !== NO_STRING : this.#unknown(test);
    const known = this.#steps.findLast(
      (it): it is Check => it.kind === "check" && it.index === index && it.type === type,
    );
    if (known) return known.passes;
    const passes = this.#answer();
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

  /** A test whose answer is known for an array, and open for anything else. */
  #ofInput(ofArray: boolean): boolean {
    return this.#situation === "no array" ? this.#answer() : ofArray;
  }

  #array(use: Unguarded["how"]): Exclude<Situation, string> {
    if (this.#situation === "no array") throw new Unguarded(use);
    return this.#situation;
  }

  #answer(): boolean {
    const answer = this.#given[this.answers.length] ?? true;
    this.answers.push(answer);
    return answer;
  }

  #unknown(test: t.Node): never {
    return inexact(`no codec tests ${quoted(this.#reader.script.slice(test))}`);
  }
}

/** The string that an expression is, or names. */
export function tagOf({ script, origins }: Subject, node: t.Node): string | undefined {
  const origin = node.type === "Identifier" ? origins.of(script, node) : undefined;
  return stringOf(origin?.kind === "value" ? origin.node : withoutTypes(node));
}
