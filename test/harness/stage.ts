import path from "node:path";
import { checkout } from "../toolchains/checkout.ts";
import { compilerOf } from "../toolchains/compiler.ts";
import { link } from "../toolchains/libraries.ts";
import {
  defaultLibraries,
  javascriptProject,
  rescriptProject,
  type Sandbox,
} from "../toolchains/sandbox.ts";
import type { Fixture } from "./discover.ts";

const compiledSource = /\.(res|re|ml)$/;

export function mainOf(fixture: Fixture): string | undefined {
  const mains = Object.keys(fixture.input).filter((file) =>
    /^(src\/)?main\.((bs\.|res\.)?[cm]?[jt]sx?|res|re|ml)$/i.test(file),
  );
  return fixture.settings().main ?? mains.find((file) => compiledSource.test(file)) ?? mains[0];
}

function mentions(fixture: Fixture, pattern: RegExp, names = /./): boolean {
  return Object.entries(fixture.input).some(
    ([file, bytes]) => names.test(file) && pattern.test(bytes.toString()),
  );
}

function isCompiled(fixture: Fixture): boolean {
  const main = mainOf(fixture);
  return (main ? [main] : Object.keys(fixture.input)).some((file) => compiledSource.test(file));
}

export function toolchainOf(fixture: Fixture): string | undefined {
  const { toolchain } = fixture.settings();
  if (toolchain !== undefined) return toolchain;
  if (mentions(fixture, /bs-platform\//)) return "bucklescript-7";
  const compiled = isCompiled(fixture) || mentions(fixture, /bs-json|rescript\/lib/);
  return compiled ? "rescript-10" : undefined;
}

export function librariesOf(fixture: Fixture): string[] {
  const libraries = fixture.settings().libraries ?? defaultLibraries(toolchainOf(fixture));
  return libraries.filter((name) => name !== "recodec");
}

/** The input as its owner would have it: `recodec` is installed, and nothing uses it yet. */
export function stage(fixture: Fixture): Sandbox {
  const { module, uncurried, config } = fixture.settings();
  const toolchain = toolchainOf(fixture);
  const libraries = [...librariesOf(fixture), "recodec"];
  let sandbox: Sandbox;
  if (isCompiled(fixture)) {
    sandbox = rescriptProject({ toolchain: toolchain!, libraries, module, uncurried, config });
    if (!mentions(fixture, /\bRecodec/)) {
      editJson(sandbox, compilerOf(toolchain!)!.configFile, (json) => {
        const key = "dependencies" in json ? "dependencies" : "bs-dependencies";
        return { ...json, [key]: json[key].filter((name: string) => name !== "recodec") };
      });
    }
  } else {
    sandbox = javascriptProject({ toolchain, libraries });
    const esm = mentions(fixture, /^(import|export)\b(?!\s*[=(])/m, /\.[jt]sx?$/);
    if (module ? module === "esm" : esm) {
      editJson(sandbox, "package.json", (json) => ({ ...json, type: "module" }));
    }
  }
  if (fixture.settings().to?.includes("zod")) installZod(sandbox);
  sandbox.write(fixture.input);
  return sandbox;
}

export function installZod(sandbox: Sandbox): void {
  link(path.join(checkout, "node_modules/zod"), path.join(sandbox.dir, "node_modules/zod"));
}

function editJson(sandbox: Sandbox, file: string, edit: (json: any) => unknown): void {
  sandbox.write({ [file]: `${JSON.stringify(edit(JSON.parse(sandbox.read(file))), null, 2)}\n` });
}
