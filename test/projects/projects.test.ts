import { expect, test } from "vitest";
import { trial, type Trial } from "./trial.ts";

const PROJECTS = 40;

test("generated projects behave as before, and a fair share of them migrate", async () => {
  const trials: Trial[] = [];
  for (let seed = 1; seed <= PROJECTS; seed++) trials.push(await trial(seed));
  const share = (holds: (it: Trial) => unknown): number => trials.filter(holds).length / PROJECTS;

  const failures = trials.flatMap((it, index) => it.failures.map((text) => `${index + 1} ${text}`));
  expect(failures, "`npx tsx test/projects/run.ts <seed> 1` keeps the files").toEqual([]);
  expect(
    share((it) => it.discarded),
    "discarded",
  ).toBeLessThanOrEqual(0.05);
  // Leaving all code alone would break no promise.
  expect(
    share((it) => it.migrated),
    "migrated at all",
  ).toBeGreaterThanOrEqual(0.6);
  expect(
    share((it) => it.finished),
    "finished",
  ).toBeGreaterThanOrEqual(0.4);
});
