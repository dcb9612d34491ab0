import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Prettier from "prettier";
import type { Disk } from "../project/disk.ts";
import type { Draft } from "../project/draft.ts";
import { packagesAround, rangeIn } from "../project/packages.ts";
import type { SourceFile } from "../project/project.ts";
import { foldersOf, inFolder } from "../project/root.ts";

const CONFIG = /(^|\/)(\.prettierrc(\.\w+)?|prettier\.config\.\w+)$/;

/**
 * Where a project's Prettier accepted a file as it was, formats the edited file with it, so that the
 * project's check still passes. Code that no edit touched is formatted already, and stays as it is.
 */
export async function formatEdited(draft: Draft, disk: Disk): Promise<void> {
  const hasConfig = draft.edited.length > 0 && disk.paths.some((path) => CONFIG.test(path));
  for (const file of draft.edited) {
    if (file.language !== "javascript") continue;
    const isAsked =
      hasConfig ||
      packagesAround(draft, file.path).some(
        (it) => it.fields.prettier !== undefined || rangeIn(it, "prettier") !== undefined,
      );
    if (!isAsked) continue;
    const text = await formatted(file, disk);
    if (text !== undefined) draft.replace({ ...file, text });
  }
}

async function formatted({ path, text }: SourceFile, disk: Disk): Promise<string | undefined> {
  const filepath = join(disk.root, path);
  const before = disk.text(path)?.text ?? "";
  try {
    const prettier = await prettierFor(path, disk);
    const config = await prettier.resolveConfig(filepath, { editorconfig: true });
    const options = { ...config, filepath };
    return (await prettier.check(before, options))
      ? await prettier.format(text, options)
      : undefined;
  } catch {
    // Its config or a plugin is not installed, so the project's own check cannot run here either.
    return undefined;
  }
}

/** Releases lay code out differently, so the project's own comes first. */
async function prettierFor(path: string, disk: Disk): Promise<typeof Prettier> {
  const installed = foldersOf(path)
    .map((folder) => inFolder(folder, "node_modules/prettier/package.json"))
    .find((it) => disk.has(it));
  if (installed === undefined) return import("prettier");
  return createRequire(pathToFileURL(join(disk.root, installed)))("./");
}
