import path from "node:path";
import { expect } from "vitest";
import { runPipeline } from "../../../src/pipeline/run.ts";
import { transforms } from "../../../transforms/registry.ts";
import { compilerOf } from "../../toolchains/compiler.ts";
import { link } from "../../toolchains/libraries.ts";
import { rescriptProject } from "../../toolchains/sandbox.ts";

export interface Program {
  readonly toolchain: string;
  /** It is entered at `main.cjs`, or else at `src/Main.res`. */
  readonly files: Readonly<Record<string, string>>;
  readonly config?: Readonly<Record<string, unknown>>;
  /** Merged over the generated `package.json`. */
  readonly manifest?: Readonly<Record<string, unknown>>;
  /** Makes `packages/models` a package that the project depends on, with these keys in its config. */
  readonly library?: Readonly<Record<string, unknown>>;
}

/**
 * Migrates a program with every default transform. It must print the same, have no more warnings,
 * break no link, and stay as it is on a second run.
 */
export async function migrateProgram({ toolchain, files, config, manifest, library }: Program) {
  const project = rescriptProject({ toolchain, files, config });
  const compiler = compilerOf(toolchain)!;
  const json = (file: string) => JSON.parse(project.read(file));
  const write = (file: string, value: unknown) => project.write({ [file]: JSON.stringify(value) });
  if (library) {
    const own = json(compiler.configFile);
    const key = compiler.major >= 12 ? "dependencies" : "bs-dependencies";
    write(`packages/models/${compiler.configFile}`, { ...own, name: "models", ...library });
    write("packages/models/package.json", { ...json("package.json"), name: "models" });
    write(compiler.configFile, { ...own, [key]: [...own[key], "models"] });
    link(path.join(project.dir, "packages/models"), path.join(project.dir, "node_modules/models"));
  }
  write("package.json", { ...json("package.json"), ...manifest });
  project.write({ ".gitignore": "node_modules\nlib\n*.bs.js\n" });
  const observe = () => {
    const log = compiler.build(project.dir, library ? "build" : "reuse");
    const printed = project.run("main.cjs" in files ? "main.cjs" : "src/Main.res");
    return { printed, warnings: log.match(/Warning number \d+[^]*?(?=Warning number|$)/g) ?? [] };
  };
  const migrate = () =>
    runPipeline({ cwd: project.dir, transforms: transforms.filter((it) => !it.optIn) });

  const before = observe();
  const { findings, rewrites } = await migrate();
  expect(findings.filter((it) => it.rule === "broken-link" || it.status === "error")).toEqual([]);
  project.write(Object.fromEntries(rewrites.map(({ file, after }) => [file, after])));
  expect((await migrate()).rewrites.map(({ file }) => file)).toEqual([]);
  const after = observe();
  expect(before.printed).not.toBe("");
  expect(after.printed).toBe(before.printed);
  if (after.warnings.length > before.warnings.length)
    expect(after.warnings).toEqual(before.warnings);
  const wrappers = findings.filter(({ rule }) => rule === "kept-wrapper");
  return { project, findings, kept: wrappers.map(({ file }) => path.parse(file).name) };
}
