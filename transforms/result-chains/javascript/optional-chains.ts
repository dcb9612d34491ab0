import type * as t from "@babel/types";
import { jscodeshift, query } from "../../../src/languages/javascript/query.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { literalOf, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Substitution } from "../../../src/layout/verbatim.ts";
import { depthBelow, type Condition } from "./checks.ts";
import type { Provenance } from "./provenance.ts";

/** The edits that turn a path's `.` into `?.`. */
type Marks = readonly Substitution[];

/**
 * Finds where `?.` does just what some checks do. It stops at `null` and `undefined` alike, and at
 * nothing else, so it stands only for checks of both. It reads each property once, where the
 * checks read it again and again, so it stands only on data that has no getters.
 */
export class OptionalChains {
  readonly #script: Script;
  readonly #provenance: Provenance;

  constructor(script: Script, provenance: Provenance) {
    this.#script = script;
    this.#provenance = provenance;
  }

  /** `a != null` and `a.b != null` as `a?.b != null`. */
  shortened(conditions: readonly Condition[]): { condition: Condition; marks: Marks }[] {
    const kept: { condition: Condition; marks: Marks }[] = [];
    let tested: t.Node[] = [];
    for (const [index, condition] of conditions.entries()) {
      const next = conditions[index + 1];
      const { subject, rulesOut } = condition;
      const isImplied =
        next &&
        rulesOut === "nullish" &&
        next.rulesOut !== "null" &&
        next.rulesOut !== "error" &&
        depthBelow(subject, next.subject) &&
        this.#canMark(subject, next.subject);
      if (isImplied) tested.push(subject);
      else {
        kept.push({ condition, marks: this.#marks(subject, tested) });
        tested = [];
      }
    }
    return kept;
  }

  /** How to read a value in one expression, so that a failed condition gives the fallback. */
  reading(
    conditions: readonly Condition[],
    value: t.Node,
    fallback: t.Node | undefined,
  ): { marks: Marks; coalesces: boolean } | undefined {
    const tested = conditions.map((it) => it.subject);
    const isExact = conditions.every(({ subject }, index) => {
      const same = conditions.filter((it) => depthBelow(subject, it.subject) === 0);
      const covered = [...new Set(same.map((it) => it.rulesOut))].sort().join();
      const isBoth = covered === "nullish" || covered === "null,undefined";
      const leadsOn = depthBelow(subject, tested[index + 1] ?? value) !== undefined;
      return isBoth && leadsOn && this.#canMark(subject, value);
    });
    if (!isExact) return undefined;
    const coalesces = tested.some((it) => depthBelow(it, value) === 0);
    const fits = coalesces
      ? !fallback || bindsTightly(fallback)
      : !fallback || this.#script.isGlobal(fallback, "undefined");
    return fits ? { marks: this.#marks(value, tested), coalesces } : undefined;
  }

  #canMark(tested: t.Node, path: t.Node): boolean {
    const isBare = (node: t.Node): boolean => /^[\w$.?[\]"'-]+$/.test(this.#script.slice(node));
    return isBare(tested) && isBare(path) && this.#provenance.isPlain(tested) && this.#isModern();
  }

  /** Old bundlers cannot parse `?.`. TypeScript compiles it away. */
  #isModern(): boolean {
    const j = jscodeshift();
    const chains = [j.OptionalMemberExpression, j.OptionalCallExpression];
    return this.#script.typescript || query(this.#script).find(chains).length > 0;
  }

  #marks(path: t.Node, tested: readonly t.Node[]): Marks {
    const j = jscodeshift();
    const isTested = (object: t.Node): boolean => tested.some((it) => depthBelow(it, object) === 0);
    return query(this.#script, path)
      .find([j.MemberExpression, j.OptionalMemberExpression], { object: isTested })
      .filter((it) => !it.optional)
      .map(({ object, computed }) => {
        const { end } = rangeOf(object);
        return { start: end, end, doc: computed ? "?." : "?" };
      });
  }
}

function bindsTightly(node: t.Node): boolean {
  const tight = /^(Identifier|TemplateLiteral|(Member|Call|Object|Array|New)Expression)$/;
  return literalOf(node) !== undefined || tight.test(node.type);
}
