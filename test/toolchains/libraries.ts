import fs from "node:fs";
import path from "node:path";
import { cached } from "./cache.ts";
import { compilerConfig, compilerOf, type Flavour } from "./compiler.ts";
import { install } from "./install.ts";

export function isCompiled(packageDir: string): boolean {
  return ["bsconfig.json", "rescript.json"].some((f) => fs.existsSync(path.join(packageDir, f)));
}

export function link(source: string, target: string): void {
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.rmSync(target, { recursive: true, force: true });
  fs.symlinkSync(source, target);
}

/** A copy that a compiler may write to. PPX binaries, which are large, are linked. */
export function copyPackage(source: string, target: string): void {
  fs.mkdirSync(target, { recursive: true });
  for (const entry of fs.readdirSync(source, { withFileTypes: true })) {
    const [from, to] = [path.join(source, entry.name), path.join(target, entry.name)];
    if (entry.isDirectory()) copyPackage(from, to);
    else if (fs.statSync(from).size > 2 ** 20) link(fs.realpathSync(from), to);
    else fs.copyFileSync(from, to);
  }
}

/** Makes the compiler of a toolchain, and its standard library, resolvable from `dir`. */
export function linkCompiler(toolchain: string, dir: string): void {
  const modules = install(toolchain);
  for (const name of ["rescript", "bs-platform", "@rescript", ".bin"]) {
    const source = path.join(modules, name);
    if (fs.existsSync(source)) link(source, path.join(dir, "node_modules", name));
  }
}

/** The package at `source`, built once by a toolchain in a flavour. */
export function built(toolchain: string, name: string, source: string, flavour: Flavour): string {
  const compiler = compilerOf(toolchain)!;
  const config = JSON.stringify(compilerConfig(compiler, flavour, [name]));
  const dir = cached(`built-${name}`, [install(toolchain), source, config], (target) => {
    linkCompiler(toolchain, target);
    copyPackage(source, path.join(target, "node_modules", name));
    fs.mkdirSync(path.join(target, "src"));
    fs.writeFileSync(path.join(target, "package.json"), '{"name":"project"}');
    fs.writeFileSync(path.join(target, compiler.configFile), config);
    compiler.build(target, "build");
    // Ninja's own state holds absolute paths, so it is of no use to a copy.
    fs.rmSync(path.join(target, "node_modules", name, "lib/bs"), { recursive: true, force: true });
  });
  return path.join(dir, "node_modules", name);
}

/** The package with its JavaScript in every place from which compiled code imports it. */
export function builtEveryWay(toolchain: string, name: string, source: string): string {
  const modern = compilerOf(toolchain)!.name === "rescript";
  const flavours: Flavour[] = [
    { module: "commonjs", suffix: ".bs.js", inSource: true },
    { module: "commonjs", suffix: ".js", inSource: true },
    { module: "commonjs", suffix: ".bs.js", inSource: false },
    { module: "commonjs", suffix: ".js", inSource: false },
    { module: "esm", suffix: ".bs.js", inSource: false },
    { module: "esm", suffix: ".js", inSource: false },
    ...(modern
      ? ([
          { module: "esm", suffix: ".mjs", inSource: true },
          { module: "esm", suffix: ".mjs", inSource: false },
        ] as const)
      : []),
  ];
  const key = [install(toolchain), source, JSON.stringify(flavours)];
  return cached(`every-way-${name}`, key, (target) => {
    for (const flavour of flavours) copyPackage(built(toolchain, name, source, flavour), target);
    fs.rmSync(path.join(target, "lib/ocaml"), { recursive: true, force: true });
    fs.mkdirSync(path.join(target, "lib/es6"), { recursive: true });
    fs.writeFileSync(path.join(target, "lib/es6/package.json"), '{"type":"module"}');
  });
}
