import { inspect } from "node:util";
import { expect, test } from "vitest";
import { mutated, Random } from "../../support/random.ts";
import { prelude, program } from "./reader-programs.ts";
import { load, migrated } from "./run.ts";

const seed = Number(process.env.RECODEC_TEST_SEED ?? 1);
const READERS = 120;
const INPUTS = 200;

const show = (value: unknown) => inspect(value, { depth: null, breakLength: Infinity });

/** Only the text of the engine's own TypeErrors may change. */
function outcome(module: any, run: () => unknown): { text: string; value?: unknown } {
  module.log.length = 0;
  try {
    const value = run();
    return { text: `gives ${show(value)} after ${show(module.log)}`, value };
  } catch (error) {
    const thrown = error instanceof TypeError ? "TypeError" : `${typeof error} ${error}`;
    return { text: `throws ${thrown} after ${show(module.log)}` };
  }
}

async function compareAll(areIrregular: boolean) {
  const random = new Random(seed);
  const programs = Array.from({ length: READERS }, (_, index) =>
    program(random, `Shape${index}`, areIrregular),
  );
  const files = Object.fromEntries(programs.map((it, n) => [`${n}.cjs`, prelude + it.source]));
  const { after, findings } = await migrated(files);
  expect((await migrated(after)).after, "a second run").toEqual(after);

  let [accepted, compared] = [0, 0];
  programs.forEach(({ sample }, index) => {
    const [before, now] = [files[`${index}.cjs`], after[`${index}.cjs`]];
    if (before === now) return;
    const modules: any[] = [load(before), load(now)];
    const compare = (direction: string, input: unknown) => {
      const [old, current] = modules.map((it) =>
        outcome(it, () => it.runners[0][direction](input)),
      );
      if (old.text !== current.text)
        expect(current.text, `${before}\n${now}\non ${show(input)}`).toBe(old.text);
      return old.value;
    };
    compare("write", { kind: "other" });
    for (let run = 0; run < INPUTS; run++) {
      let input: any = sample(0);
      if (run % 20 === 19) input = random.pick([{ ...input }, "One", "😀", input.slice(0, -1)]);
      else for (let n = run % 3; n > 0; n--) input = mutated(random, input);
      const value = compare("read", input);
      if (value) compare("write", value);
      accepted += Number(!!value);
      compared++;
    }
  });
  // Both outcomes must be common, or the comparison shows little.
  expect(accepted / compared).toBeGreaterThan(0.2);
  expect(accepted / compared).toBeLessThan(0.8);
  return findings;
}

test("random readers and writers all become variants, and do the same", async () => {
  const findings = await compareAll(false);
  expect(findings.filter((it) => it.status === "manual").map((it) => it.message)).toEqual([]);
  expect(findings.filter((it) => it.rule === "definition")).toHaveLength(READERS * 2);
}, 120_000);

test("an irregular reader does the same, or stays with one finding", async () => {
  const findings = await compareAll(true);
  const count = (rule: string) => findings.filter((it) => it.rule === rule).length;
  // A writer that stays with its reader shares that finding.
  expect(count("definition") + count("array-variant") * 2).toBe(READERS * 2);
}, 120_000);
