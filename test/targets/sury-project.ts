import fs from "node:fs";
import path from "node:path";
import type { Outcome } from "../../src/pipeline/outcome.ts";
import { runPipeline } from "../../src/pipeline/run.ts";
import { install } from "../toolchains/install.ts";
import { spawn } from "../toolchains/process.ts";
import { type Files, rescriptProject } from "../toolchains/sandbox.ts";

/** One ReScript 12 project with both libraries, whose sources are replaced. Its libraries build once. */
export class SuryProject {
  readonly sandbox = rescriptProject({ toolchain: "sury", libraries: ["recodec", "sury"] });
  readonly #manifests = {
    // ReScript 12 copies the sources there.
    ".gitignore": "lib\n",
    "package.json": this.sandbox.read("package.json"),
    "rescript.json": this.sandbox.read("rescript.json"),
  };

  load(files: Files): void {
    fs.rmSync(path.join(this.sandbox.dir, "src"), { recursive: true });
    this.sandbox.write({ ...this.#manifests, ...files });
  }

  /** The compiler's output, and whether it succeeded. The native binary starts faster than its wrapper. */
  build(): { ok: boolean; output: string } {
    const home = path.join(install("sury"), "@rescript");
    const binary = path.join(home, `${process.platform}-${process.arch}`, "bin/rescript.exe");
    const command = [`RESCRIPT_RUNTIME=${path.join(home, "runtime")}`, binary, "build"];
    const { status, stdout, stderr } = spawn(this.sandbox.dir, "env", command);
    return { ok: status === 0, output: stdout + stderr };
  }

  /** Runs `--to sury` with no transform, and writes the sources that it changes. */
  async moveToSury(plain = false): Promise<Outcome> {
    const cwd = this.sandbox.dir;
    const outcome = await runPipeline({ cwd, transforms: [], to: ["sury"], plain });
    const sources = outcome.rewrites.filter(({ file }) => /\.resi?$/.test(file));
    this.sandbox.write(Object.fromEntries(sources.map(({ file, after }) => [file, after])));
    return outcome;
  }
}
