import { posix } from "node:path";
import type { Manifest } from "../../project/manifests.ts";
import { fieldsOf } from "../../project/packages.ts";
import { Refusal } from "../../project/refusal.ts";
import { isUnder } from "../../project/root.ts";
import { type Copies, reScriptCopies } from "../../project/vendor/copies.ts";

/** The copies that a ReScript package needs in `folder`, which joins its sources. */
export function vendorForReScript(configs: readonly Manifest[], folder: string): Copies {
  const [config] = configs;
  if (config === undefined) return reScriptCopies();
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
  return reScriptCopies();
}

function compiles(sources: unknown, folder: string): boolean {
  if (Array.isArray(sources)) return sources.some((source) => compiles(source, folder));
  const dir = typeof sources === "string" ? sources : fieldsOf(sources)["dir"];
  if (typeof dir !== "string") return false;
  const rest = posix.relative(`/${dir}`, `/${folder}`);
  if (rest === ".." || rest.startsWith("../")) return false;
  const subdirs = fieldsOf(sources)["subdirs"];
  return rest === "" || subdirs === true || compiles(subdirs, rest);
}
