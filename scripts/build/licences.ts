import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../src/project/installation.ts";

/** The licence of each package that one of these files, named from the root, belongs to. */
export function licencesOf(inputs: readonly string[]): string {
  const folders = inputs.flatMap((it) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(it)?.[0] ?? []);
  return [...new Set(folders)].sort().map(licenceIn).join("\n\n");
}

function licenceIn(folder: string): string {
  const read = (file: string): string => readFileSync(join(packageRoot, folder, file), "utf8");
  const { name, version }: { name: string; version: string } = JSON.parse(read("package.json"));
  const file = readdirSync(join(packageRoot, folder)).find((it) => /^licen[cs]e/i.test(it));
  if (file === undefined) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
  return `# ${name} ${version}\n\n${read(file).trim()}\n`;
}
