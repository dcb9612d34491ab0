import { expect, test } from "vitest";
import { throwingDecoders } from "../../../transforms/throwing-decoders/transform.ts";
import { migrateFiles } from "../../support/project.ts";
import { mutated, Random } from "../../support/random.ts";
import { rescriptProject } from "../../toolchains/sandbox.ts";
import { helpers, rescriptProgram } from "./rescript-programs.ts";

const seed = Number(process.env.RECODEC_TEST_SEED ?? 1);
const DECODERS = 60;
const INPUTS = 60;

/** Prints on one line what a decoder logs and gives, or what it raises. */
const driver = `
const log = console.log;
for (const [name, json] of require("./inputs.json")) {
  const events = [];
  console.log = (...values) => events.push(values);
  try {
    require("./src/" + name + ".bs.js").run(json);
  } catch (error) {
    events.push(["raises", error.RE_EXN_ID.replace(/\\/\\d+$/, ""), error._1]);
  }
  log(JSON.stringify(events));
}
`;

test("random ReScript decoders give, log and raise the same after migration", async () => {
  const random = new Random(seed);
  const programs = Array.from({ length: DECODERS }, () => rescriptProgram(random));
  const inputs = programs.flatMap(({ sample }, index) =>
    Array.from({ length: INPUTS }, (_, run) => {
      let input = sample();
      for (let n = run % 4; n > 0; n--) input = mutated(random, input);
      return [`Record${index}`, input ?? null];
    }),
  );
  const sources = {
    ...Object.fromEntries(programs.map((it, index) => [`src/Record${index}.res`, it.source])),
    "src/Helpers.res": helpers,
  };
  const project = rescriptProject({
    toolchain: "rescript-10",
    files: { ...sources, "inputs.json": JSON.stringify(inputs), "run.js": driver },
  });
  const outcomes = (): string[] => {
    project.build();
    return project.run("run.js").trim().split("\n");
  };
  const before = outcomes();

  const paths = [...Object.keys(sources), "package.json", "bsconfig.json"];
  const files = Object.fromEntries(paths.map((it) => [it, project.read(it)]));
  const { after, findings } = await migrateFiles(files, [throwingDecoders]);
  expect(findings.filter((it) => it.status === "error" || it.status === "manual")).toEqual([]);
  project.write(Object.fromEntries(Object.keys(sources).map((it) => [it, after[it]])));

  outcomes().forEach((outcome, index) => {
    expect(outcome, `${JSON.stringify(inputs[index])} in ${project.dir}`).toBe(before[index]);
  });
  const raised = before.filter((it) => it.includes("raises")).length / before.length;
  expect(raised).toBeGreaterThan(0.2);
  expect(raised).toBeLessThan(0.8);
  // The others have parts that the compiler may reorder, and that fail in different ways.
  const declarative = programs.filter((_, it) =>
    /\bC\.(object|at)\(/.test(after[`src/Record${it}.res`]),
  );
  expect(declarative.length).toBeGreaterThan(DECODERS * 0.8);
}, 180_000);
