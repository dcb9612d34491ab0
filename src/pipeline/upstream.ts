import { posix } from "node:path";
import { capitalize } from "../model/naming.ts";
import type { Disk } from "../project/disk.ts";
import { kindOf } from "../project/file-kinds.ts";
import { type Location, foldersOf, inFolder, manifestNames } from "../project/root.ts";
import { ImportFinder } from "./import-finder.ts";

const SETTINGS = [...manifestNames, "tsconfig.json", "jsconfig.json"];
const MODULE_NAME = /\b[A-Z][\w']*/g;

/**
 * These files, all that they may depend on however indirectly, and the settings above them. Whether
 * a file holds legacy code shows from that much. It is read from the text, and errs toward more.
 */
export function upstreamOf(sources: readonly string[], disk: Disk, location: Location): string[] {
  const found = new Set(sources);
  const folders = new Set<string>();
  const scripted = sources.some((path) => kindOf(path)?.language === "javascript");
  const compiled = sources.some((path) => kindOf(path)?.language !== "javascript");
  const imports = scripted ? new ImportFinder(disk, location) : undefined;
  const modules = compiled ? modulesByName(disk.paths) : undefined;

  for (const path of found) {
    for (const folder of foldersOf(path)) {
      if (folders.has(folder)) break;
      folders.add(folder);
      const settings = SETTINGS.map((name) => inFolder(folder, name));
      for (const file of settings) if (disk.has(file)) found.add(file);
    }
    const language = kindOf(path)?.language;
    // A ReScript config can open a module around every file.
    const namesModules =
      language === undefined ? /(rescript|bsconfig)\.json$/.test(path) : language !== "javascript";
    if (language === "javascript") {
      for (const next of imports?.importsOf(path) ?? []) found.add(next);
    } else if (namesModules) {
      const names = [moduleOf(path), ...(disk.text(path)?.text.match(MODULE_NAME) ?? [])];
      for (const next of names.flatMap((name) => modules?.get(name) ?? [])) found.add(next);
    }
  }
  return [...found].sort();
}

function modulesByName(paths: readonly string[]): Map<string, string[]> {
  const modules = new Map<string, string[]>();
  for (const path of paths) {
    const language = kindOf(path)?.language;
    if (language === undefined || language === "javascript") continue;
    modules.set(moduleOf(path), [...(modules.get(moduleOf(path)) ?? []), path]);
  }
  return modules;
}

function moduleOf(path: string): string {
  return capitalize(posix.basename(path, posix.extname(path)));
}
