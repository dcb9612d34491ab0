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

/** Flattens a program, and checks that its comments all stay and that a second run is idle. */
async function flatten(project: Sandbox, file: string) {
  const run = () => runPipeline({ cwd: project.dir, transforms: [resultChains] });
  const commentsOf = (text: string) => text.match(/\/\/ comment \d+/g)?.sort();
  const before = project.read(file);
  const { rewrites, findings } = await run();
  expect(findings.filter(({ status }) => status === "error")).toEqual([]);
  project.write(Object.fromEntries(rewrites.map((it) => [it.file, it.after])));
  expect(commentsOf(project.read(file))).toEqual(commentsOf(before));
  expect((await run()).rewrites).toEqual([]);
  return findings.filter(({ rule }) => rule === "ladder").length;
}

test("generated TypeScript ladders do the same, and keep their types", async () => {
  const count = 200;
  const ladders = new javascript.JavaScriptLadders(new Random(seed));
  const functions = Array.from({ length: count }, (_, index) => ladders.function(`f${index}`));
  const source = [javascript.prelude, ...functions, javascript.driver(count)].join("\n");
  const project = javascriptProject({ files: { "main.mts": source } });
  const observe = (): string[] => {
    const { code } = transformSync(project.read("main.mts"), { loader: "ts" });
    project.write({ "node_modules/main.mjs": code });
    return project.run("node_modules/main.mjs").split("\n");
  };

  const before = observe();
  expect(await flatten(project, "main.mts")).toBeGreaterThan(count / 2);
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
  expect(await flatten(project, "src/Main.res")).toBeGreaterThan(count / 2);
  expect(project.read("src/Main.res")).toContain(form);
  expect(observe()).toEqual(before);
});
