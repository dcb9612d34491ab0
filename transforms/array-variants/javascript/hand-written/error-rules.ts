import { literal } from "../../../../src/languages/javascript/compose.ts";
import { nameApart } from "../../../../src/languages/javascript/holes.ts";
import { inexact } from "../../findings.ts";
import type { Conversion } from "./conversion.ts";
import type { Demand, ReadCase } from "./read-case.ts";
import type { Reading } from "./read-reader.ts";
import { engineError, type Refusal } from "./refusals.ts";
import { failsTest } from "./type-tests.ts";

/** A line of the variant's `error` function. The last has no conditions. */
export interface Rule {
  readonly conditions: readonly string[];
  readonly refusal: Refusal;
}

export interface Errors {
  /** The name of the function's parameter. */
  readonly input: string;
  readonly rules: readonly Rule[];
  /** The demands whose error stands at their item, where it holds in every wire format. */
  readonly attached: ReadonlySet<Demand>;
}

type ByLength = readonly (Refusal | undefined)[];

/** Shares out the reader's errors between the items and the fewest rules that tell the rest apart. */
export function errorsOf(reading: Reading): Errors {
  const { reader, cases, noArray, unknownTag, noString } = reading;
  const [parameter] = reader.fn.params;
  const input =
    parameter?.type === "Identifier"
      ? parameter.name
      : nameApart("json", reader.script.slice(reader.fn));
  const quote = (text: string): string => literal(reader.script.style, text);
  const attached = new Set(cases.flatMap((it) => attachable(reading, it)));

  const ofCase = (entry: ReadCase): Rule[] => {
    const demands = entry.demands.filter((it) => !attached.has(it));
    const isUsual = entry.byLength.every(
      (refusal, length) =>
        length === 0 ||
        (refusal ? [refusal] : demands.map((it) => it.refusal)).every(
          (it) => it.key === unknownTag[length]?.key,
        ),
    );
    const items = demands.map(({ index, type, refusal }) => ({
      conditions: [failsTest(type, `${input}[${index}]`, quote)],
      refusal,
    }));
    const rules = [...byLength(entry.byLength, 1, input, demands.length > 0), ...items];
    return isUsual ? [] : under(`${input}[0] === ${quote(entry.tag)}`, rules);
  };
  // An empty array has no string in front, so only `noString` says what becomes of it.
  const differs = noString.some((it, length) => length > 0 && it.key !== unknownTag[length]?.key);
  const others = differs
    ? [
        ...under(failsTest("string", `${input}[0]`, quote), byLength(noString, 0, input, false)),
        ...byLength(unknownTag, 1, input, false),
      ]
    : byLength(noString, 0, input, false);
  const ofArrays = [...cases.flatMap(ofCase), ...closed(others)];

  const notArray = failsTest("array", input, quote);
  if (noArray === "iterates") {
    const conditions = [notArray, failsTest("string", input, quote)];
    return { input, attached, rules: [{ conditions, refusal: engineError }, ...ofArrays] };
  }
  if (noArray === "indexes") {
    const conditions = [`${input} == null`];
    return { input, attached, rules: [{ conditions, refusal: engineError }, ...ofArrays] };
  }
  const rules = closed([{ conditions: [notArray], refusal: noArray }, ...ofArrays]);
  return { input, attached, rules };
}

/** The demands of a case whose error is about their item alone. */
function attachable({ reader, unknownTag }: Reading, entry: ReadCase): Demand[] {
  const holdsUserCode = (it: Conversion | undefined): boolean =>
    it?.kind === "each" && !/^(same|guard)$/.test(it.inner.kind);
  return entry.demands.filter(({ index, refusal }) => {
    const { error, key, mentions } = refusal;
    const isOwn = entry.demands.every((it) => (it.index === index) === (it.refusal.key === key));
    const isAboutItem = error && mentions.every((it) => reader.places.indexOf(it.node) === index);
    const isShared = [...unknownTag, ...entry.byLength].some((it) => it?.key === key);
    // `withError` would also take a DecodeFailure that the user's code throws inside the array.
    const isSafe = entry.isInOrder && !holdsUserCode(entry.conversions[index - 1]);
    return isOwn && isAboutItem && !isShared && isSafe;
  });
}

/** The last rule needs no condition, nor do those before it that end alike. */
function closed(rules: readonly Rule[]): Rule[] {
  const last = rules.at(-1);
  if (!last) return [];
  const kept = rules.findLastIndex((it) => it.refusal.key !== last.refusal.key);
  return [...rules.slice(0, kept + 1), { conditions: [], refusal: last.refusal }];
}

function under(condition: string, rules: readonly Rule[]): Rule[] {
  return closed(rules).map((it) => ({ ...it, conditions: [condition, ...it.conditions] }));
}

/** With `spares`, the lengths that have no refusal must meet no rule. */
function byLength(refusals: ByLength, from: number, input: string, spares: boolean): Rule[] {
  let left = [...refusals.keys()].filter((it) => it >= from && (spares || refusals[it]));
  const tests = [...refusals.keys()].flatMap((n): [string, (length: number) => boolean][] => [
    [`=== ${n}`, (it) => it === n && n < refusals.length - 1],
    [`!== ${n}`, (it) => it !== n || n === refusals.length - 1],
    [`< ${n}`, (it) => it < n],
    [`> ${n}`, (it) => it > n],
  ]);
  const rules: Rule[] = [];
  for (let refusal; (refusal = left.map((it) => refusals[it]).find(Boolean));) {
    const { key } = refusal;
    const own = left.filter((it) => refusals[it]?.key === key);
    const fits = ([, holds]: (typeof tests)[number]): boolean =>
      left.some(holds) && left.filter(holds).every((it) => own.includes(it));
    const [best] = tests
      .filter(fits)
      .toSorted((a, b) => left.filter(b[1]).length - left.filter(a[1]).length);
    if (!best) return inexact("its errors depend on the length in a way that has no short test");
    rules.push({ conditions: [`${input}.length ${best[0]}`], refusal });
    left = left.filter((it) => !best[1](it));
  }
  return rules;
}
