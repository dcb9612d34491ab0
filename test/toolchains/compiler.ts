import fs from "node:fs";
import path from "node:path";
import { install, packagesOf } from "./install.ts";
import { succeed } from "./process.ts";

export interface Compiler {
  readonly name: "rescript" | "bs-platform";
  readonly major: number;
  readonly configFile: "bsconfig.json" | "rescript.json";
  /** Returns the compiler's output, warnings included. Throws when the build fails. */
  build(dir: string, dependencies: "build" | "reuse"): string;
}

/** How a project is compiled. Dependencies are built to match. */
export interface Flavour {
  readonly module: "commonjs" | "esm";
  readonly suffix: string;
  readonly inSource: boolean;
  /** ReScript 11 only. */
  readonly uncurried?: boolean;
}

export function compilerOf(toolchain: string): Compiler | undefined {
  const packages = packagesOf(toolchain);
  const name = (["rescript", "bs-platform"] as const).find((key) => key in packages);
  if (name === undefined) return undefined;
  const major = parseInt(packages[name]!);
  return {
    name,
    major,
    configFile: major >= 11 ? "rescript.json" : "bsconfig.json",
    build(dir, dependencies) {
      const home = path.join(install(toolchain), name);
      if (major >= 12) return succeed(dir, "node", [path.join(home, "cli/rescript.js"), "build"]);
      const world = dependencies === "build";
      // The native binary starts faster than its wrapper, and can leave dependencies alone.
      return name === "rescript"
        ? succeed(dir, binary(home, "rescript.exe"), ["build", ...(world ? ["-with-deps"] : [])])
        : succeed(dir, binary(home, "bsb.exe"), world ? ["-make-world"] : []);
    },
  };
}

function binary(home: string, name: string): string {
  const folders = [process.platform + process.arch, process.platform, "lib"];
  return folders.map((folder) => path.join(home, folder, name)).find(fs.existsSync)!;
}

export function compilerConfig(compiler: Compiler, flavour: Flavour, dependencies: string[]) {
  const esm = compiler.major >= 11 ? "esmodule" : "es6";
  return {
    name: "project",
    sources: { dir: "src", subdirs: true },
    "package-specs": {
      module: flavour.module === "esm" ? esm : "commonjs",
      "in-source": flavour.inSource,
    },
    suffix: flavour.suffix,
    ...(compiler.name === "bs-platform" && { refmt: 3 }),
    ...(compiler.major === 11 && { uncurried: flavour.uncurried ?? true }),
    [compiler.major >= 12 ? "dependencies" : "bs-dependencies"]: dependencies,
  };
}
