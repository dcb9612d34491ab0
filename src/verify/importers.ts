import { specifiersOf } from "../languages/javascript/modules/specifiers.ts";
import { isDeclaration } from "../languages/javascript/parse.ts";
import { ImportFinder } from "../pipeline/import-finder.ts";
import { Disk } from "../project/disk.ts";
import { kindOf } from "../project/file-kinds.ts";
import { listFiles } from "../project/list-files.ts";
import { locate } from "../project/root.ts";

/** These files and the JavaScript that imports them, also through barrels: all that can be loaded as a module. */
export function withImporters(copy: string, files: readonly string[]): string[] {
  if (files.length === 0) return [];
  const location = locate(copy, []);
  const disk = new Disk(copy, () => listFiles(location));
  const finder = new ImportFinder(disk, location);
  const isModule = (path: string): boolean =>
    /\.([cm]?[jt]sx?|res)$/.test(path) && !isDeclaration(path);
  const scripts = disk.paths.filter(
    (path) => isModule(path) && kindOf(path)?.language === "javascript",
  );
  const imports = new Map(scripts.map((path) => [path, finder.importsOf(path)]));
  const found = new Set(files);
  const sources = new Set(files);
  for (const source of sources) {
    for (const path of scripts.filter((it) => imports.get(it)?.includes(source))) {
      found.add(path);
      const { imports: own } = specifiersOf(disk.text(path) ?? { text: undefined });
      if (own.some(({ passesOn }) => passesOn)) sources.add(path);
    }
  }
  return [...found].filter(isModule);
}
