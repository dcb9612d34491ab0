import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { transforms } from "../../transforms/registry.ts";
import { choose, type Choice } from "../pipeline/choose.ts";
import { type RunRequest, runPipeline } from "../pipeline/run.ts";
import { requireCleanTree, requireTracked } from "../project/clean-tree.ts";
import { undoUnfinishedWrite } from "../project/journal.ts";
import { Refusal } from "../project/refusal.ts";
import { locate } from "../project/root.ts";
import { writeTogether } from "../project/write.ts";
import { convertedText } from "./converter.ts";

export interface ConvertRequest extends Omit<RunRequest, "transforms">, Choice {
  readonly dryRun?: boolean | undefined;
  readonly allowDirty?: boolean | undefined;
}

export interface Conversion {
  /** Both from the root. */
  readonly from: string;
  readonly to: string;
}

/** Converts the Reason and OCaml files that keep a migration from finishing, all of them or none. */
export async function convertProject(request: ConvertRequest): Promise<Conversion[]> {
  const location = locate(request.cwd, request.paths ?? []);
  const { root } = location;
  const restored = request.dryRun ? [] : undoUnfinishedWrite(root);
  const { findings } = await runPipeline({ ...request, transforms: choose(transforms, request) });
  const named = findings.filter(({ rule }) => rule === "convert-first").map(({ file }) => file);
  // The compiler wants a module and its interface in one syntax.
  const files = [...new Set(named.map((file) => file.replace(/i$/, "")))]
    .flatMap((file) => [file, `${file}i`])
    .filter((file) => existsSync(join(root, file)));
  const conversions = files.map((from) => ({ from, to: from.replace(/\.(re|ml)(i?)$/, ".res$2") }));
  const replacements = conversions.map(({ from, to }) => {
    const after = convertedText(root, from);
    const standing = existsSync(join(root, to)) ? readFileSync(join(root, to)) : undefined;
    // An equal file is left from a run that stopped before it deleted the original.
    if (standing && !standing.equals(after))
      throw new Refusal(`Cannot convert ${from}: ${to} exists. No file was changed.`);
    return { file: to, before: standing, after };
  });
  if (request.dryRun || files.length === 0) return conversions;

  if (!request.allowDirty) {
    requireCleanTree(location, [...restored, ...conversions.map(({ to }) => to)]);
    requireTracked(root, files);
  }
  writeTogether(root, replacements);
  for (const file of files) rmSync(join(root, file));
  return conversions;
}
