import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll } from "vitest";
import { runtimePackage } from "./checkout.ts";
import { compilerConfig, compilerOf, type Flavour } from "./compiler.ts";
import { install, packagesOf } from "./install.ts";
import { built, builtEveryWay, copyPackage, isCompiled, link, linkCompiler } from "./libraries.ts";
import { spawn } from "./process.ts";

export type Files = Readonly<Record<string, string | Uint8Array>>;

export interface SandboxOptions {
  /** A folder of test/toolchains. */
  readonly toolchain?: string;
  /** The packages to install, `recodec` among them. By default: it, and all of the toolchain's. */
  readonly libraries?: readonly string[];
  /** These win over the generated `package.json` and compiler configuration. */
  readonly files?: Files;
}

export interface ReScriptOptions extends SandboxOptions {
  readonly toolchain: string;
  readonly module?: "commonjs" | "esm";
  /** ReScript 11 only, where it defaults to true. */
  readonly uncurried?: boolean;
  /** Merged over the generated `bsconfig.json` or `rescript.json`. */
  readonly config?: Readonly<Record<string, unknown>>;
}

const folders: string[] = [];

function removeFolders(): void {
  if (process.env.RECODEC_TEST_KEEP) return;
  for (const dir of folders.splice(0)) fs.rmSync(dir, { recursive: true, force: true });
}

if (process.env.VITEST_WORKER_ID === undefined) process.on("exit", removeFolders);
else afterAll(removeFolders);

/** A project in a temporary folder, which goes when the test file ends. */
export class Sandbox {
  readonly dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "recodec-test-")));

  constructor() {
    folders.push(this.dir);
  }

  write(files: Files): void {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(this.dir, file)), { recursive: true });
      fs.writeFileSync(path.join(this.dir, file), content);
    }
  }

  read(file: string): string {
    return fs.readFileSync(path.join(this.dir, file), "utf8");
  }

  uninstall(name: string): void {
    fs.rmSync(path.join(this.dir, "node_modules", name), { recursive: true, force: true });
  }

  /** Runs a JavaScript file with Node and returns what it printed. A failure throws. */
  run(file: string, args: readonly string[] = []): string {
    const { status, stdout, stderr } = spawn(this.dir, process.execPath, [file, ...args]);
    if (status !== 0) throw new Error(`${file} failed in ${this.dir}:\n${stdout}${stderr}`);
    return stdout;
  }
}

export class ReScriptSandbox extends Sandbox {
  readonly toolchain: string;
  readonly suffix: string;

  constructor(toolchain: string, suffix: string) {
    super();
    this.toolchain = toolchain;
    this.suffix = suffix;
  }

  /** Returns the compiler's output, warnings included. A failure throws. */
  build(): string {
    return compilerOf(this.toolchain)!.build(this.dir, "reuse");
  }

  /** Where the JavaScript of a source file goes. */
  compiled(file: string): string {
    return file.replace(/\.(res|re|ml)$/, this.suffix);
  }

  /** Takes a source file, as in `src/Main.res`, or a JavaScript one. Build first. */
  override run(file: string, args: readonly string[] = []): string {
    return super.run(this.compiled(file), args);
  }
}

/** A JavaScript or TypeScript project. ReScript libraries come built, as CommonJS and ES modules. */
export function javascriptProject(options: SandboxOptions = {}): Sandbox {
  const sandbox = new Sandbox();
  const { toolchain, libraries = defaultLibraries(toolchain) } = options;
  if (toolchain !== undefined) linkCompiler(toolchain, sandbox.dir);
  for (const name of libraries) {
    const source = sourceOf(toolchain, name);
    const compiles = name !== "recodec" && compilerOf(toolchain!) && isCompiled(source);
    const target = path.join(sandbox.dir, "node_modules", name);
    if (compiles) copyPackage(builtEveryWay(toolchain!, name, source), target);
    else link(source, target);
  }
  sandbox.write({ "package.json": manifest(toolchain, libraries), ...options.files });
  return sandbox;
}

/** A ReScript project with its sources in `src`. Its libraries come built, so `build` is quick. */
export function rescriptProject(options: ReScriptOptions): ReScriptSandbox {
  const { toolchain, module = "commonjs", uncurried } = options;
  const compiler = compilerOf(toolchain)!;
  const suffix = module === "esm" ? ".mjs" : ".bs.js";
  const flavour: Flavour = { module, suffix, inSource: true, uncurried };
  const libraries = options.libraries ?? defaultLibraries(toolchain);
  const sandbox = new ReScriptSandbox(toolchain, suffix);
  linkCompiler(toolchain, sandbox.dir);

  const dependencies: string[] = [];
  for (const name of libraries) {
    const source = sourceOf(toolchain, name);
    const target = path.join(sandbox.dir, "node_modules", name);
    // BuckleScript cannot read the .res files of the runtime.
    if (isCompiled(source) && (name !== "recodec" || compiler.name === "rescript")) {
      // ReScript 12 builds dependencies again, whatever it finds.
      copyPackage(compiler.major >= 12 ? source : built(toolchain, name, source, flavour), target);
      dependencies.push(name);
    } else link(source, target);
  }
  const ppx = dependencies
    .map((name) => `${name}/ppx`)
    .filter((file) => fs.existsSync(path.join(sandbox.dir, "node_modules", file)));
  const config = {
    ...compilerConfig(compiler, flavour, dependencies),
    ...(ppx.length > 0 && { "ppx-flags": ppx }),
    ...options.config,
  };
  fs.mkdirSync(path.join(sandbox.dir, "src"));
  sandbox.write({
    "package.json": manifest(toolchain, libraries),
    [compiler.configFile]: `${JSON.stringify(config, null, 2)}\n`,
    ...options.files,
  });
  return sandbox;
}

export function defaultLibraries(toolchain: string | undefined): string[] {
  if (toolchain === undefined) return ["recodec"];
  const compiler = compilerOf(toolchain)?.name;
  return [...Object.keys(packagesOf(toolchain)).filter((name) => name !== compiler), "recodec"];
}

function sourceOf(toolchain: string | undefined, name: string): string {
  return name === "recodec" ? runtimePackage() : path.join(install(toolchain!), name);
}

function manifest(toolchain: string | undefined, libraries: readonly string[]): string {
  const versions: Record<string, string> = {
    ...(toolchain !== undefined && packagesOf(toolchain)),
    recodec: "*",
  };
  const compiler = toolchain === undefined ? undefined : compilerOf(toolchain)?.name;
  const names = [...libraries, ...(compiler ? [compiler] : [])].sort();
  const dependencies = Object.fromEntries(names.map((name) => [name, versions[name]]));
  return `${JSON.stringify({ name: "project", private: true, dependencies }, null, 2)}\n`;
}
