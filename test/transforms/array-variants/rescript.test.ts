import { expect, test } from "vitest";
import { arrayVariants } from "../../../transforms/array-variants/transform.ts";
import { bsJson } from "../../../transforms/bs-json/transform.ts";
import { migrateFiles } from "../../support/project.ts";
import { rescriptProject } from "../../toolchains/sandbox.ts";
import { mutated, Random } from "../../support/random.ts";
import { rescriptProgram } from "./rescript-programs.ts";

const seed = Number(process.env.RECODEC_TEST_SEED ?? 1);
const READERS = 40;
const INPUTS = 80;

/** Prints each outcome on a line. A failure says which library it is of only by its text. */
const driver = `
const readers = require("./src/Main.bs.js");
const log = console.log;
console.log = () => {};
for (const [name, json] of require("./inputs.json")) {
  let outcome;
  try {
    outcome = "gives " + readers[name].run(json);
  } catch (error) {
    outcome = (/Decode/.test(error.RE_EXN_ID) ? "fails " : "raises ") + error._1;
  }
  log(JSON.stringify(outcome));
}
`;

test("random ReScript readers and writers do the same after migration", async () => {
  const random = new Random(seed);
  const programs = Array.from({ length: READERS }, (_, n) => rescriptProgram(random, `Shape${n}`));
  const inputs = programs.flatMap(({ sample }, index) =>
    Array.from({ length: INPUTS }, (_, run) => {
      let input = sample();
      for (let n = run % 3; n > 0; n--) input = mutated(random, input);
      return [`Shape${index}`, input ?? null];
    }),
  );
  const source = programs.map((it) => it.source).join("\n");
  const project = rescriptProject({
    toolchain: "rescript-10",
    files: { "src/Main.res": source, "inputs.json": JSON.stringify(inputs), "run.js": driver },
  });
  const outcomes = (): string[] => {
    project.build();
    return project
      .run("run.js")
      .trim()
      .split("\n")
      .map((it) => JSON.parse(it));
  };
  const before = outcomes();

  const files = Object.fromEntries(
    ["src/Main.res", "package.json", "bsconfig.json"].map((it) => [it, project.read(it)]),
  );
  const { after, findings } = await migrateFiles(files, [bsJson, arrayVariants]);
  expect(findings.filter((it) => it.status === "error")).toEqual([]);
  const again = await migrateFiles(after, [bsJson, arrayVariants]);
  expect(again.after["src/Main.res"], "a second run").toBe(after["src/Main.res"]);
  project.write({ "src/Main.res": after["src/Main.res"] });

  outcomes().forEach((outcome, index) => {
    const old = before[index];
    const where = `${JSON.stringify(inputs[index])} in ${project.dir}`;
    // The library's text may change. The user's own has to be there still.
    if (old.startsWith("fails")) expect(outcome, where).toMatch(/^fails/);
    if (old.startsWith("fails own")) expect(outcome, where).toContain(old.slice("fails ".length));
    if (!old.startsWith("fails")) expect(outcome, where).toBe(old);
  });
  const accepted = before.filter((it) => it.startsWith("gives [")).length / before.length;
  expect(accepted).toBeGreaterThan(0.2);
  expect(accepted).toBeLessThan(0.8);
  expect(findings.filter((it) => it.status === "manual")).toEqual([]);
  const variants = findings.filter(
    (it) => it.transform === "array-variants" && it.rule === "definition",
  );
  expect(variants.length).toBeGreaterThan(READERS * 1.4);
}, 180_000);
