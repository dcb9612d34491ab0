// Builds the contenders in `programs`, which need a toolchain of their own. Each gives a module's path.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { migrateProject } from "../../src/migrate/migrate.ts";
import { javascriptProject, rescriptProject, type Files } from "../../test/toolchains/sandbox.ts";

function sources(folder: string, ...names: string[]): Files {
  const read = (name: string) => readFileSync(join(import.meta.dirname, "programs", name), "utf8");
  return Object.fromEntries(names.map((name) => [join(folder, name), read(name)]));
}

async function migrate(cwd: string, file: string): Promise<void> {
  await migrateProject({ cwd, paths: [file], write: true, allowDirty: true });
  if (!/recodec/i.test(readFileSync(join(cwd, file), "utf8")))
    throw new Error(`${file} was not migrated`);
}

/** `migrated` says what the codemod is run on: the source, or the compiler's output alone. */
export async function rescript(
  toolchain: string,
  name: string,
  migrated?: "source" | "output",
): Promise<string> {
  const project = rescriptProject({ toolchain, files: sources("src", name) });
  const source = `src/${name}`;
  const output = project.compiled(source);
  if (migrated === "source") await migrate(project.dir, source);
  project.build();
  if (migrated === "output") {
    rmSync(join(project.dir, source));
    await migrate(project.dir, output);
  }
  if (migrated) project.uninstall("@glennsl/bs-json");
  return join(project.dir, output);
}

export async function handWritten(migrated: boolean): Promise<string> {
  const file = "hand-written.mjs";
  const project = javascriptProject({ files: sources(".", file) });
  if (migrated) await migrate(project.dir, file);
  return join(project.dir, file);
}

/** typia's transformer needs the compiler API of TypeScript 5. */
export function pinnedPeers(): { readonly arktype: string; readonly typia: string } {
  const files = sources(".", "arktype.mjs", "typia.mts", "compile-typia.cjs");
  const project = javascriptProject({ toolchain: "benchmark-peers", files });
  project.run("compile-typia.cjs");
  return { arktype: join(project.dir, "arktype.mjs"), typia: join(project.dir, "typia.mjs") };
}
