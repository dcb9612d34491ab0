import { transformSync } from "esbuild";
import fs from "node:fs";
import path from "node:path";
import { spawn } from "../toolchains/process.ts";
import { javascriptProject, type Sandbox } from "../toolchains/sandbox.ts";
import type { GeneratedProject } from "./generate.ts";

export interface Execution {
  readonly printed: string;
  /** The error that stopped it, if one did. */
  readonly crash?: string;
}

/** Writes the project to a temporary folder, with its real library and the runtime installed. */
export function stage({ files, library, manifest }: GeneratedProject): Sandbox {
  const libraries = [...(library ? [library.name] : []), "recodec"];
  const sandbox = javascriptProject({ toolchain: library?.toolchain, libraries, files });
  const merged = { ...JSON.parse(sandbox.read("package.json")), ...manifest };
  sandbox.write({ "package.json": `${JSON.stringify(merged, null, 2)}\n` });
  return sandbox;
}

/** Runs each of the project's commands, and leaves no compiled file behind. */
export function execute(project: GeneratedProject, sandbox: Sandbox): Execution {
  const sources = Object.keys(project.files).filter((file) => file.endsWith(".ts"));
  const outputOf = (file: string): string => file.replace(/\.ts$/, ".js");
  let printed = "";
  try {
    for (const file of sources) {
      const { code } = transformSync(sandbox.read(file), {
        loader: "ts",
        logLevel: "silent",
        format: project.compilesToCommonJs ? "cjs" : undefined,
        tsconfigRaw: project.files["tsconfig.json"],
      });
      sandbox.write({ [outputOf(file)]: code });
    }
    for (const command of project.commands) {
      // Without the flag, Node would forgive an import declaration in a package that has no "type".
      const flags = ["--no-experimental-detect-module", ...command];
      const { status, stdout, stderr } = spawn(sandbox.dir, process.execPath, flags);
      printed += stdout;
      if (status !== 0) return { printed, crash: /^\w*Error\b.*/m.exec(stderr)?.[0] ?? stderr };
    }
    return { printed };
  } catch (error) {
    return { printed, crash: String(error) };
  } finally {
    for (const file of sources) fs.rmSync(path.join(sandbox.dir, outputOf(file)), { force: true });
  }
}
