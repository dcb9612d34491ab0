import { expect, test } from "vitest";
import { Random } from "../../support/random.ts";
import { migrateProgram } from "./migration.ts";
import { licence, randomProject } from "./random-projects.ts";

/** `RECODEC_PROJECTS=100-300` runs other seeds. */
const [first = 1, last = 4] = process.env.RECODEC_PROJECTS?.split("-").map(Number) ?? [];
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);

test.each(seeds)("the ReScript project of seed %i behaves as it did", async (seed) => {
  // Neighbouring seeds would start with nearly the same numbers.
  const program = randomProject(new Random(Math.imul(seed, 0x9e3779b1)));
  const { project, findings } = await migrateProgram(program);
  expect(findings.some(({ status }) => status === "migrated")).toBe(true);
  for (const [file, text] of Object.entries(program.files))
    if (text.startsWith(licence)) expect(project.read(file).slice(0, licence.length)).toBe(licence);
});
