import { transformSync } from "esbuild";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runPipeline } from "../../../src/pipeline/run.ts";
import { resultChains } from "../../../transforms/result-chains/transform.ts";
import { checkout } from "../../toolchains/checkout.ts";
import { javascriptProject, rescriptProject, type Sandbox } from "../../toolchains/sandbox.ts";
import { Random } from "../../support/random.ts";
import * as javascript from "./javascript-ladders.ts";
import * as rescript from "./rescript-ladders.ts";

const seed = Number(process.env.GENERATED_SEED ?? 1);

/**
 * Flattens a program, and checks that its comments all stay and that a second run is idle. Gives the
 * numbers of the functions that have no ladder flattened, or one left.
 */
async function flatten(project: Sandbox, file: string) {
  const run = () => runPipeline({ cwd: project.dir, transforms: [resultChains] });
  const commentsOf = (text: string) => text.match(/\/\/ comment \d+/g)?.sort();
  const before = project.read(file);
  const { rewrites, findings } = await run();
  expect(findings.filter(({ status }) => status === "error")).toEqual([]);
  project.write(Object.fromEntries(rewrites.map((it) => [it.file, it.after])));
  expect(commentsOf(project.read(file))).toEqual(commentsOf(before));
  expect((await run()).rewrites).toEqual([]);
  const starts = before
    .split("\n")
    .flatMap((text, index) => (/^(let|async function) f\d/.test(text) ? [index + 1] : []));
  return [...starts.keys()].filter((number) => {
    const own = findings.filter(
      (it) => it.file === file && starts.findLastIndex((start) => start <= it.line) === number,
    );
    return own.length === 0 || own.some((it) => it.status === "manual");
  });
}

test("generated TypeScript ladders do the same, and keep their types", async () => {
  const count = 200;
  const ladders = new javascript.JavaScriptLadders(new Random(seed));
  const goesOn = (index: number) => index % 2 === 1;
  const functions = Array.from({ length: count }, (_, index) =>
    ladders.function(`f${index}`, goesOn(index)),
  );
  const source = [javascript.prelude, ...functions, javascript.driver(count)].join("\n");
  const project = javascriptProject({ files: { "main.mts": source } });
  const observe = (): string[] => {
    const { code } = transformSync(project.read("main.mts"), { loader: "ts" });
    project.write({ "node_modules/main.mjs": code });
    return project.run("node_modules/main.mjs").split("\n");
  };

  const before = observe();
  const left = await flatten(project, "main.mts");
  expect(left.filter((it) => !goesOn(it)).map((it) => functions[it])).toEqual([]);
  expect(observe()).toEqual(before);

  project.write({ "before.mts": source });
  const options =
    "--strict --noEmit --allowImportingTsExtensions --target es2023 --module preserve".split(" ");
  project.run(join(checkout, "node_modules/typescript/bin/tsc"), [
    ...options,
    "before.mts",
    "main.mts",
  ]);
});

test.each([
  ["rescript-9", "Belt.Result.flatMap", {}],
  ["rescript-10", "Belt.Result.flatMap", {}],
  ["rescript-11", "Belt.Result.flatMap", {}],
  ["rescript-12", "->Result.flatMap", {}],
  ["rescript-12", "let? Ok", { "experimental-features": { LetUnwrap: true } }],
])("generated ladders do the same on %s, with %s", async (toolchain, form, config) => {
  const count = 60;
  const ladders = new rescript.ReScriptLadders(new Random(seed));
  const functions = Array.from({ length: count }, (_, index) => ladders.function(`f${index}`));
  const source = [rescript.prelude, ...functions, rescript.driver(count)].join("\n");
  const files = { "src/Main.res": source };
  const project = rescriptProject({ toolchain, config, libraries: [], files });
  const observe = (): string[] => {
    project.build();
    return project.run("src/Main.res").split("\n");
  };

  const before = observe();
  const left = await flatten(project, "src/Main.res");
  // A `switch` in a tuple runs before the operands beside it, and a call would not.
  expect(left.map((it) => functions[it]).filter((it) => !it.includes("passes(0, x),"))).toEqual([]);
  expect(project.read("src/Main.res")).toContain(form);
  expect(observe()).toEqual(before);
});
