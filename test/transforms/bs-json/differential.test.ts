import { expect, test } from "vitest";
import { runPipeline } from "../../../src/pipeline/run.ts";
import { verifyProject } from "../../../src/verify/verify.ts";
import { bsJson } from "../../../transforms/bs-json/transform.ts";
import { commitAll } from "../../support/project.ts";
import {
  javascriptProject,
  rescriptProject,
  ReScriptSandbox,
  type Sandbox,
} from "../../toolchains/sandbox.ts";
import { combinatorProgram } from "./combinator-programs.ts";
import { modules } from "./random-decoders.ts";
import { handWrittenSource } from "./javascript-programs.ts";
import { compiledSource, type Syntax } from "./rescript-programs.ts";

const seed = Number(process.env.GENERATED_SEED ?? 1);
const count = Number(process.env.GENERATED_MODULES ?? 5);

function sources(offset: number, extension: string, write: (module: any) => string) {
  const entries = modules(seed * 10 + offset, count).map((module, index) => [
    `src/Module${index}.${extension}`,
    write(module),
  ]);
  return Object.fromEntries(entries) as Record<string, string>;
}

const compilable = (offset: number, syntax: Syntax) =>
  sources(offset, syntax, (module) => compiledSource(module, syntax));

/** Migrates the modules. Each must then print the same, and `verify` must find no difference. */
async function expectSameBehaviour(project: Sandbox, files: readonly string[]): Promise<void> {
  const printed = () => {
    if (project instanceof ReScriptSandbox) project.build();
    return Object.fromEntries(files.map((file) => [file, project.run(file).split("\n")]));
  };
  const ignored = project instanceof ReScriptSandbox ? `lib\n*${project.suffix}\n` : "";
  project.write({ ".gitignore": `node_modules\n${ignored}` });
  commitAll(project.dir);
  const before = printed();

  const { findings, rewrites } = await runPipeline({ cwd: project.dir, transforms: [bsJson] });
  project.write(Object.fromEntries(rewrites.map(({ file, after }) => [file, after])));
  const withStatus = (status: string) => findings.filter((it) => it.status === status);
  expect(withStatus("error")).toEqual([]);
  expect(withStatus("manual")).toEqual([]);

  const verified = await verifyProject({ cwd: project.dir, registry: [bsJson], runs: 200, seed });
  expect
    .soft(
      verified.findings.filter(({ rule }) => rule === "difference"),
      project.dir,
    )
    .toEqual([]);
  expect.soft(verified.counts!.verified).toBeGreaterThan(2 * files.length);

  if (!project.read("package.json").includes("bs-json")) project.uninstall("@glennsl/bs-json");
  expect(printed(), project.dir).toEqual(before);
  const again = await runPipeline({ cwd: project.dir, transforms: [bsJson] });
  expect(again.rewrites.map(({ file }) => file)).toEqual([]);
}

test("generated programs in hand-written JavaScript behave as they did", async () => {
  const files = sources(0, "mjs", handWrittenSource);
  const project = javascriptProject({ toolchain: "rescript-10", files });
  await expectSameBehaviour(project, Object.keys(files));
});

test("so do those whose handlers tell bs-json's exception from an Error", async () => {
  const files = sources(0, "mjs", (module) => handWrittenSource(module, true));
  const project = javascriptProject({ toolchain: "rescript-10", files });
  await expectSameBehaviour(project, Object.keys(files));
  const migrated = Object.keys(files).map((file) => project.read(file));
  expect(migrated.join()).toContain("C.bsJsonError");
  expect(migrated.join()).toContain("C.wrappingErrors");
});

test.each([
  ["bucklescript-5", "re", "commonjs", 1],
  ["bucklescript-7", "re", "commonjs", 2],
  ["rescript-10", "res", "esm", 3],
] as const)(
  "generated programs compiled by %s behave as they did",
  async (toolchain, syntax, module, offset) => {
    const source = compilable(offset, syntax);
    const compiler = rescriptProject({
      toolchain,
      module,
      libraries: ["@glennsl/bs-json"],
      files: source,
    });
    compiler.build();
    const outputs = Object.keys(source).map((file) => compiler.compiled(file));
    const files = Object.fromEntries(outputs.map((file) => [file, compiler.read(file)]));
    await expectSameBehaviour(javascriptProject({ toolchain, files }), outputs);
  },
);

test("generated programs in ReScript behave as they did", async () => {
  const files = compilable(4, "res");
  const project = rescriptProject({ toolchain: "rescript-10", files });
  await expectSameBehaviour(project, Object.keys(files));
});

test.each(["rescript-9", "rescript-10"])(
  "generated programs with combinators of their own behave as they did on %s",
  async (toolchain) => {
    const names = Array.from({ length: count }, (_, index) => `Own${index}`);
    const first = (seed * 2 + toolchain.length) * 1000;
    const files = Object.assign(
      {},
      ...names.map((it, index) => combinatorProgram(first + index, it)),
    );
    const project = rescriptProject({
      toolchain,
      libraries: ["@glennsl/bs-json", "recodec"],
      files,
    });
    const programs = names.map((it) => `src/${it}.res`);
    await expectSameBehaviour(project, programs);
    const migrated = programs.map((it) => project.read(it)).join("");
    // Without these, the comparison would only be of code that was kept.
    for (const word of ["#array", "#tagged", "keyOrder", "odec = "])
      expect(migrated).toContain(word);
  },
);
