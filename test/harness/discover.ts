import fs from "node:fs";
import path from "node:path";
import { readSettings, type Settings } from "./settings.ts";

export interface Fixture {
  /** From the fixtures folder, as in `bs-json/javascript/optional`. */
  readonly name: string;
  /** Absolute, without `.input` and what follows it. */
  readonly stem: string;
  /** By path in the project. */
  readonly input: Record<string, Buffer>;
  readonly output: Record<string, Buffer>;
  /** The file that holds the expected text of a path in the project. */
  outputFile(file: string): string;
  settings(): Settings;
}

const part = /^(.+?)\.(input|output|findings|settings|printed)(\..+)?$/;

/** The cases under `root`, and the expectations and settings whose input is gone. */
export function discover(root: string): { fixtures: Fixture[]; orphans: string[] } {
  const fixtures: Fixture[] = [];
  const orphans: string[] = [];

  function visit(dir: string, inherited: readonly string[]): void {
    const settingsFiles = [...inherited, path.join(dir, "settings.json")];
    const entries = fs.readdirSync(dir).sort();
    const parts = entries.flatMap((entry) => {
      const [, name, role, extension = ""] = part.exec(entry) ?? [];
      return name === undefined ? [] : [{ entry, name, role, extension }];
    });
    for (const name of new Set(parts.map((each) => each.name))) {
      const own = parts.filter((each) => each.name === name);
      const extensions = (role: string) =>
        own.filter((each) => each.role === role).map((each) => each.extension);
      const stem = path.join(dir, name);
      if (extensions("input").length === 0) {
        orphans.push(...own.map(({ entry }) => path.relative(root, path.join(dir, entry))));
        continue;
      }
      const files = [...settingsFiles, `${stem}.settings.json`];
      fixtures.push({
        name: path.relative(root, stem).replaceAll(path.sep, "/"),
        stem,
        input: readSide(`${stem}.input`, extensions("input")),
        output: readSide(`${stem}.output`, extensions("output")),
        outputFile: (file) =>
          extensions("input").includes("")
            ? path.join(`${stem}.output`, file)
            : `${stem}.output${file.slice(file.indexOf("."))}`,
        settings: () => Object.assign({}, ...files.map(readSettings)),
      });
    }
    for (const entry of entries) {
      const child = path.join(dir, entry);
      if (!part.test(entry) && fs.statSync(child).isDirectory()) visit(child, settingsFiles);
    }
  }

  if (fs.existsSync(root)) visit(root, []);
  return { fixtures, orphans };
}

/** An empty extension stands for a folder. Lone files become the project's main module. */
function readSide(prefix: string, extensions: readonly string[]): Record<string, Buffer> {
  const files: Record<string, Buffer> = {};
  for (const extension of extensions) {
    if (extension !== "") {
      const main = /^\.(res|re|ml)i?$/.test(extension) ? "src/Main" : "main";
      files[main + extension] = fs.readFileSync(prefix + extension);
      continue;
    }
    for (const file of fs.readdirSync(prefix, { recursive: true, encoding: "utf8" }).sort()) {
      const absolute = path.join(prefix, file);
      if (!fs.statSync(absolute).isFile()) continue;
      files[file.replaceAll(path.sep, "/")] = fs.readFileSync(absolute);
    }
  }
  return files;
}
