// In each fixture that migrates and runs, one value is passed through an identity function that no
// reader sees into. The mutant must print the same before and after, still type-check, and have at
// most one more manual finding than the fixture.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { transforms } from "../transforms/registry.ts";
import { observe } from "./harness/behaviour.ts";
import { droppedLibraries, expectStillTypeChecks } from "./harness/check.ts";
import { discover, type Fixture } from "./harness/discover.ts";
import { migrate } from "./harness/migrate.ts";
import { stage } from "./harness/stage.ts";
import { mutantsOf } from "./harness/unknowable.ts";

/** How many of the best mutants to pass over, to try others than the suite does. */
const SKIPPED = Number(process.env.RECODEC_MUTANT ?? 0);

const fixtures = discover(path.join(import.meta.dirname, "../fixtures")).fixtures.filter(
  (it) => Object.keys(it.output).length > 0 && it.settings().cannotRun === undefined,
);

for (const plain of fixtures) {
  test(`one unknowable construct in ${plain.name}`, async ({ skip }) => {
    const mutant = firstThatRuns(plain);
    skip(mutant === undefined && SKIPPED > 0);
    if (mutant === undefined) expect.fail("no mutant builds and runs");
    const { fixture, line, original, before } = mutant;
    const migrated = stage(fixture);
    const outcome = await migrate(fixture, transforms, migrated);

    if (outcome.rewrites.length > 0) {
      const { printsDifferently, vendor } = fixture.settings();
      expectStillTypeChecks(fixture, original, migrated);
      for (const name of droppedLibraries(fixture, outcome)) migrated.uninstall(name);
      if (vendor !== undefined) migrated.uninstall("recodec");
      const { printed } = observe(fixture, migrated);
      if (printsDifferently === undefined) expect(printed, line).toBe(before);
    }

    const manual = outcome.findings.filter(({ status }) => status === "manual");
    const rise = manual.length - manualFindingsOf(plain);
    const report = [line, ...manual.map((it) => `${it.file}:${it.line} ${it.message}`)].join("\n");
    expect(rise, report).toBeLessThanOrEqual(1);
  });
}

/** A mutant may not build: the identity function also hides a narrowed type from the checker. */
function firstThatRuns(plain: Fixture) {
  for (const mutant of mutantsOf(plain).slice(SKIPPED, SKIPPED + 5)) {
    const original = stage(mutant.fixture);
    try {
      return { ...mutant, original, before: observe(mutant.fixture, original).printed };
    } catch {
      continue;
    }
  }
  return undefined;
}

function manualFindingsOf({ stem }: Fixture): number {
  return (
    fs.readFileSync(`${stem}.findings.txt`, "utf8").match(/^.+?:\d+:\d+ manual /gm)?.length ?? 0
  );
}
