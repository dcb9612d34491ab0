import type * as t from "@babel/types";
import { inexact } from "../../findings.ts";
import type { Conversion } from "./conversion.ts";
import { engineError, runsCode, sharedRefusal, type Refusal } from "./refusals.ts";
import { runsOf, type Check, type Read, type Reader, type Run } from "./runs.ts";
import type { Template } from "./template.ts";
import type { TypeName } from "./type-tests.ts";

export interface Demand {
  readonly index: number;
  readonly type: TypeName;
  readonly refusal: Refusal;
}

export interface ReadCase {
  readonly tag: string;
  /** The expression that gives its value. */
  readonly node: t.Node;
  readonly template: Template;
  /** One for each item after the tag. */
  readonly conversions: readonly Conversion[];
  /** In the order in which the reader checks them. */
  readonly demands: readonly Demand[];
  /** Whether the codec meets the first failing demand where the reader did, and no short array. */
  readonly isInOrder: boolean;
  readonly anyLength: boolean;
  /** By length: how an array is refused whatever it holds. */
  readonly byLength: readonly (Refusal | undefined)[];
}

/** What a reader does with one tag. Lengths from `longest` on are all alike to it. */
export function readCase(reader: Reader, tag: string, longest: number): ReadCase {
  const all = Array.from({ length: longest + 1 }, (_, length) =>
    length === 0 ? [] : runsOf(reader, { tag, length }),
  );
  const byLength = all.map((runs) => sharedRefusal(reader, runs));
  const open = [...all.keys()].filter((length) => length > 0 && !byLength[length]);
  const runs = all[open.at(-1) ?? 0] ?? [];
  const [first, ...others] = runs;
  if (first?.ending.kind !== "value" || others.some((it) => it.ending.kind === "value"))
    inexact(`\`${tag}\` has ${first ? "not just one" : "no"} form that it accepts`);
  const { template, holes, node } = first.ending;
  const { steps } = first;
  const isComplete = steps.every((it) =>
    it.kind === "read" ? holes.includes(it) : it.index <= holes.length,
  );
  if (!isComplete || holes.some((it, position) => it.index !== position + 1))
    inexact(`the value of \`${tag}\` does not hold each item once, in the order of the array`);

  const demands = demandsOf(reader, tag, runs);
  const loud = steps.filter((it) => runsCode(reader, it, steps));
  const [shortest = 1] = open;
  const isExact = open.length === 1 && shortest === holes.length + 1;
  const hasNoLimit = open.length === longest + 1 - shortest;
  // The codec reads what a short array lacks as undefined, which a later check has to refuse.
  const refusesShort = loud.length === 0 && demands.some((it) => it.index >= shortest - 1);
  const isAlike = open.every((it) => outline(all[it] ?? []) === outline(runs));
  if (!isAlike || !(isExact || (hasNoLimit && (shortest === 1 || refusesShort))))
    inexact(
      `\`${tag}\` needs neither exactly its ${holes.length + 1} items nor any number of them`,
    );

  if (loud.some((it) => steps.some((other) => isOvertaken(steps, loud, it, other))))
    inexact(`\`${tag}\` checks and converts its items in another order than the array has them`);
  return {
    tag,
    node,
    template,
    conversions: holes.map((it) => it.conversion),
    demands,
    isInOrder:
      (isExact || shortest === 1) &&
      demands.every((it, position) => it.index >= (demands[position - 1]?.index ?? 0)),
    anyLength: !isExact,
    byLength,
  };
}

function demandsOf(reader: Reader, tag: string, [first, ...others]: readonly Run[]): Demand[] {
  const steps = first?.steps ?? [];
  return steps.flatMap((step, position): Demand[] => {
    const { index } = step;
    const isArray = steps
      .slice(0, position)
      .some((it) => it.kind === "check" && it.index === index && it.type === "array");
    if (step.kind === "read") {
      const isUnguarded = step.conversion.kind === "each" && !isArray;
      return isUnguarded ? [{ index, type: "array", refusal: engineError }] : [];
    }
    const failing = others.filter(
      (run) => run.steps.findIndex((it) => it.kind === "check" && !it.passes) === position,
    );
    const refusal = sharedRefusal(reader, failing, position);
    if (!refusal || (step.type.endsWith("[]") && !isArray))
      inexact(`\`${tag}\` does not simply refuse an item ${index} of another type`);
    return [{ index, type: step.type, refusal }];
  });
}

/** Whether the codec, which checks and converts item by item, would swap two steps. */
function isOvertaken(
  steps: Run["steps"],
  loud: Run["steps"],
  step: Check | Read,
  other: Check | Read,
): boolean {
  if (other === step || (other.kind === "read" && !loud.includes(other))) return false;
  return steps.indexOf(other) < steps.indexOf(step) !== other.index <= step.index;
}

function outline(runs: readonly Run[]): string {
  return JSON.stringify(
    runs.map(({ steps, ending }) => [
      steps.map((it) => (it.kind === "check" ? it : it.conversion.code.start)),
      "node" in ending ? ending.node.start : ending.kind,
    ]),
  );
}
