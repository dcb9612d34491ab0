import { existsSync, statSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import type { Observation } from "../findings/finding.ts";
import { readText } from "../project/encoding.ts";
import { fieldAt } from "../project/packages.ts";
import { foldersOf, inFolder } from "../project/root.ts";
import { addedTo } from "./output.ts";
import type { Scratch } from "./scratch.ts";
import { findPackage, readJson } from "./staging/packages.ts";

const MINUTES = 20;
const ERROR = /^(.+?)\((\d+),(\d+)\): error (TS\d+): (.*)$/gm;

interface TypeError {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly code: string;
  readonly text: string;
}

export interface TypeCheck {
  /** The configurations that were checked. */
  readonly configs: readonly string[];
  readonly observations: readonly Observation[];
}

/** Runs the project's own TypeScript on the configurations of these files, and gives the errors that are new. */
export async function newTypeErrors(
  scratch: Scratch,
  copies: { old: string; new: string },
  files: readonly string[],
): Promise<TypeCheck> {
  const configs = [...new Set(files.flatMap((file) => configsOf(copies.new, file)))].filter((it) =>
    compilerOf(copies.new, it),
  );
  const observations = new Map<string, Observation>();
  for (const config of configs) {
    const current = await errorsIn(scratch, copies.new, config);
    const old = current?.length ? await errorsIn(scratch, copies.old, config) : [];
    if (!current || !old) {
      const message = `The type check does not finish in ${MINUTES} minutes.`;
      observations.set(config, { file: config, offset: 0, rule: "not-verified", message });
      continue;
    }
    // A message quotes types, and the same type may have another name now.
    const exactly = ({ file, code, text }: TypeError): string => `${file} ${code} ${text}`;
    const [gone, come] = [addedTo(current, old, exactly), addedTo(old, current, exactly)];
    for (const error of addedTo(gone, come, ({ file, code }) => `${file} ${code}`)) {
      const message = `The type check has a new error, ${error.code}: ${error.text.replace(/\.?$/, ".")}`;
      const offset = offsetOf(copies.new, error);
      observations.set(`${offset} ${exactly(error)}`, {
        file: error.file,
        offset,
        rule: "difference",
        message,
      });
    }
  }
  return { configs, observations: [...observations.values()] };
}

/** The nearest one above a file. One that only lists others checks nothing itself. */
function configsOf(copy: string, file: string): string[] {
  const nearest = foldersOf(file)
    .map((folder) => inFolder(folder, "tsconfig.json"))
    .find((path) => existsSync(join(copy, path)));
  if (nearest === undefined || !/\.[cm]?[jt]sx?$/.test(file)) return [];
  const { references, files, include } = readJson(join(copy, nearest));
  if (
    !Array.isArray(references) ||
    !Array.isArray(files ?? include) ||
    [files ?? include].flat().length > 0
  )
    return [nearest];
  return references
    .map((it) => posix.join(posix.dirname(nearest), String(fieldAt(it, "path"))))
    .filter((path) => existsSync(join(copy, path)))
    .map((path) =>
      statSync(join(copy, path)).isDirectory() ? posix.join(path, "tsconfig.json") : path,
    );
}

function compilerOf(copy: string, config: string): string | undefined {
  const typescript = findPackage(dirname(join(copy, config)), "typescript");
  return typescript && join(typescript, "bin/tsc");
}

async function errorsIn(
  scratch: Scratch,
  copy: string,
  config: string,
): Promise<TypeError[] | undefined> {
  const args = [compilerOf(copy, config) ?? "", "-p", config, "--noEmit", "--pretty", "false"];
  const { status, output } = await scratch.run(copy, process.execPath, args, { minutes: MINUTES });
  if (status === undefined) return undefined;
  return Array.from(
    output.matchAll(ERROR),
    ([, file = "", line, column, code = "", text = ""]) => ({
      file,
      line: Number(line),
      column: Number(column),
      code,
      text,
    }),
  );
}

function offsetOf(copy: string, { file, line, column }: TypeError): number {
  const above = readText(copy, file)
    .split("\n")
    .slice(0, line - 1);
  return above.reduce((sum, it) => sum + it.length + 1, column - 1);
}
