import { posix } from "node:path";
import type { Manifest, Manifests } from "../../project/manifests.ts";
import { Refusal } from "../../project/refusal.ts";
import { isUnder } from "../../project/root.ts";
import { type Copies, reScriptCopies } from "../../project/vendor/copies.ts";
import { type ModuleSystem, relativeSpecifier } from "../../project/vendor/runtime-home.ts";

interface OutputSpec {
  readonly system: ModuleSystem;
  readonly inSource: boolean;
}

/** The copies that a ReScript package needs in `folder`, which joins its sources. */
export function vendorForReScript(
  manifests: Manifests,
  configs: readonly Manifest[],
  folder: string,
): Copies {
  const [config] = configs;
  if (config === undefined) return reScriptCopies("commonjs", (bundle) => `./${bundle}`);
  if (!isUnder(config.folder, `${folder}/`)) {
    throw new Refusal(
      `The package of ${config.path} cannot compile a runtime in ${folder}, which is outside it. ` +
        `Migrate each ReScript package in turn, with --vendor naming a folder inside it.`,
    );
  }
  const inPackage = posix.relative(`/${config.folder}`, `/${folder}`) || ".";
  for (const { json } of configs) {
    if (!compiles(json.get("sources"), inPackage)) json.append("sources", inPackage);
  }

  const specs = outputSpecs(config, manifests.compilerMajor(config.path) ?? 0);
  if (new Set(specs.map(({ inSource }) => inSource)).size > 1) {
    throw new Refusal(
      `${config.path} compiles both beside the sources and into lib, and no one path leads from ` +
        `both to a vendored runtime. Migrate without --vendor.`,
    );
  }
  // ES modules can import CommonJS, so that is the choice when the package builds both.
  const system = specs.every((spec) => spec.system === "esm") ? "esm" : "commonjs";
  const output = specs[0]?.inSource ? inPackage : posix.join("lib/js", inPackage);
  return reScriptCopies(system, (bundle) =>
    relativeSpecifier(output, posix.join(inPackage, bundle)),
  );
}

function outputSpecs({ json }: Manifest, compilerMajor: number): OutputSpec[] {
  const specs = json.items("package-specs");
  return (specs.length > 0 ? specs : ["commonjs"]).map((spec) => {
    const module = typeof spec === "string" ? spec : property(spec, "module");
    // ReScript 12 compiles beside the sources unless told not to. Before, it was the other way.
    const inSource = property(spec, "in-source") ?? compilerMajor >= 12;
    return { system: module === "commonjs" ? "commonjs" : "esm", inSource: inSource === true };
  });
}

function compiles(sources: unknown, folder: string): boolean {
  if (Array.isArray(sources)) return sources.some((source) => compiles(source, folder));
  const dir = typeof sources === "string" ? sources : property(sources, "dir");
  if (typeof dir !== "string") return false;
  const rest = posix.relative(`/${dir}`, `/${folder}`);
  if (rest === ".." || rest.startsWith("../")) return false;
  const subdirs = property(sources, "subdirs");
  return rest === "" || subdirs === true || compiles(subdirs, rest);
}

function property(value: unknown, key: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined;
}
