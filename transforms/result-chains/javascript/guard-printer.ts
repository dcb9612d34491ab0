import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { block } from "../../../src/languages/javascript/compose.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { contains, type Range } from "../../../src/layout/edit.ts";
import { verbatim, type Substitution } from "../../../src/layout/verbatim.ts";
import type { Condition } from "./checks.ts";
import { OptionalChains } from "./optional-chains.ts";
import type { Provenance } from "./provenance.ts";

const { group, hardline, indent, join, line, softline } = builders;

/** Writes tests and guards out of the user's own text. */
export class GuardPrinter {
  readonly script: Script;
  readonly chains: OptionalChains;
  readonly #renamings: readonly Substitution[];

  constructor(script: Script, provenance: Provenance, renamings: readonly Substitution[] = []) {
    this.script = script;
    this.chains = new OptionalChains(script, provenance);
    this.#renamings = renamings;
  }

  copy(range: Range, changes: readonly Substitution[] = [], anchor = range.start): Doc {
    const renamings = this.#renamings.filter((it) => contains(range, it));
    return verbatim(this.script, range, [...renamings, ...changes], anchor);
  }

  /** The comments in a range that none of its copied parts holds, each on a line. */
  strayComments(range: Range, parts: readonly Range[]): Doc[] {
    return this.script.comments
      .map(rangeOf)
      .filter((it) => contains(range, it) && !parts.some((part) => contains(part, it)))
      .map((it) => [this.copy(it), hardline]);
  }

  /** `if (...)`, true when all the conditions succeed, or else when one of them fails. */
  test(conditions: readonly Condition[], succeeds: boolean): Doc {
    const operands = this.chains
      .shortened(conditions)
      .map(({ condition, marks }) => this.#condition(condition, succeeds, marks));
    const all = join([succeeds ? " &&" : " ||", line], operands);
    return ["if (", operands.length > 1 ? group([indent([softline, all]), softline]) : all, ")"];
  }

  guard(conditions: readonly Condition[], body: readonly Doc[], braces: boolean): Doc {
    const test = this.test(conditions, false);
    return braces ? [test, " ", block(body)] : group([test, indent([line, ...body])]);
  }

  /** One expression for a value that is read if the conditions succeed, where there is one. */
  chained(
    conditions: readonly Condition[],
    value: t.Node,
    fallback: t.Node | undefined,
  ): Doc | undefined {
    const chain = this.chains.reading(conditions, value, fallback);
    if (!chain) return undefined;
    const read = this.copy(rangeOf(value), chain.marks);
    if (!chain.coalesces) return read;
    return [read, " ?? ", fallback ? this.copy(rangeOf(fallback)) : "undefined"];
  }

  #condition({ node, passes }: Condition, succeeds: boolean, marks: readonly Substitution[]): Doc {
    if (passes === succeeds) return this.copy(rangeOf(node), marks);
    if (node.type !== "BinaryExpression") return ["!", this.copy(rangeOf(node), marks)];
    const { end } = rangeOf(node.left);
    const gap = /^(\s|\)|\/\*[^]*?\*\/|\/\/.*)*/.exec(this.script.text.slice(end, node.end ?? end));
    const start = end + (gap?.[0].length ?? 0);
    const sign = { start, end: start + 1, doc: node.operator.startsWith("=") ? "!" : "=" };
    return this.copy(rangeOf(node), [...marks, sign]);
  }
}
