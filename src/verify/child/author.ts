import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { isEngineText } from "./describe.ts";

/** The program that this process runs: the project, its packages and this code in one file. */
const [, BUNDLE = ""] = process.argv;

/** For each line of the bundle, whether it comes from the project. */
let ownLines: readonly boolean[] | undefined;

/** The message of an error that the project's own code made, and not a library or the engine. */
export function ownMessageOf(thrown: unknown): string | undefined {
  if (!(thrown instanceof Error) || isEngineText(thrown.message)) return undefined;
  const frame = /^ +at .*/m.exec(thrown.stack ?? "")?.[0] ?? "";
  const line = /:(\d+):\d+\)?$/.exec(frame)?.[1];
  if (line === undefined || !frame.includes(pathToFileURL(BUNDLE).href)) return undefined;
  ownLines ??= linesOf(readFileSync(BUNDLE, "utf8"));
  return ownLines[Number(line) - 1] ? thrown.message : undefined;
}

/** The bundler puts the path of each module, from the project's root, in a comment above it. */
function linesOf(bundle: string): boolean[] {
  let isOwn = false;
  return bundle.split("\n").map((line) => {
    if (/^\/\/ .+\.[cm]?[jt]sx?$/.test(line)) isOwn = !/^\/\/ \.\.\/|node_modules\//.test(line);
    return isOwn;
  });
}
