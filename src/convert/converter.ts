import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, posix } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { compilerFault } from "../languages/rescript/config.ts";
import { fieldAt, foldersAround, readPackage } from "../project/packages.ts";
import { Refusal } from "../project/refusal.ts";
import { withPlainStrings } from "./quoted-strings.ts";

const UNCHANGED = "No file was changed.";

/**
 * A file in ReScript syntax, as the project's own compiler prints it. Another release may print
 * what this one cannot read.
 */
export function convertedText(root: string, file: string): Buffer {
  const { name, version, script } = compilerOf(root, file);
  const [major = 0, minor = 0] = version.split(".").map(Number);
  const fault = compilerFault({ version: [major, minor] });
  if (fault) throw new Refusal(`Cannot convert ${file}: ${fault}. ${UNCHANGED}`);
  // ReScript 10 dropped the converter's reader of Reason, and 12 that of OCaml.
  if (major >= (/\.rei?$/.test(file) ? 10 : 12)) {
    throw new Refusal(
      `Cannot convert ${file}: ${name} ${version} does not read it. ` +
        `Run \`npx rescript@9.1.4 convert\` on it. ${UNCHANGED}`,
    );
  }
  const { status, stdout, stderr } = format(script, join(root, file));
  if (status === 0) return stdout;
  // It names the temporary copy that it reads.
  const cause = stripVTControlCharacters(String(stderr))
    .replace(/^File "[^"]*", /, "")
    .replace(/Fatal error.*|\s+/gs, " ")
    .trim();
  throw new Refusal(`${name} ${version} cannot convert ${file}: ${cause}. ${UNCHANGED}`);
}

function format(script: string, path: string): SpawnSyncReturns<Buffer> {
  const folder = mkdtempSync(join(tmpdir(), "recodec-"));
  try {
    const copy = join(folder, basename(path));
    const syntax = /\.rei?$/.test(path) ? "reason" : "ocaml";
    writeFileSync(copy, withPlainStrings(readFileSync(path, "latin1"), syntax), "latin1");
    return spawnSync(process.execPath, [script, "-format", copy], { maxBuffer: Infinity });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

interface Compiler {
  readonly name: string;
  readonly version: string;
  /** The absolute path of its `bsc`. */
  readonly script: string;
}

function compilerOf(root: string, file: string): Compiler {
  const read = (path: string): string | undefined => {
    try {
      return readFileSync(join(root, path), "utf8");
    } catch {
      return undefined;
    }
  };
  for (const folder of foldersAround(file)) {
    for (const name of ["rescript", "bs-platform"]) {
      const installed = readPackage({ read }, posix.join(folder, "node_modules", name));
      if (!installed) continue;
      const script = join(root, installed.folder, String(fieldAt(installed.fields, "bin", "bsc")));
      return { name, version: String(installed.fields["version"]), script };
    }
  }
  throw new Refusal(
    `Cannot convert ${file}: no compiler is installed. Install the project's dependencies, ` +
      `with rescript 9.1.4 if it has bs-platform 8.3 or older. ${UNCHANGED}`,
  );
}
