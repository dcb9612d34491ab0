import {
  type Stats,
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { type Encoding, encodeText } from "../project/encoding.ts";
import { isAlive } from "../project/journal.ts";
import { keepOwner, stagedPath } from "../project/staging.ts";

/** The new content of a file. It grows beside the file, and takes its place in one step or never. */
export class Replacement {
  readonly #target: string;
  readonly #original: Stats;
  readonly #staged: string;
  #descriptor: number | undefined;
  #encoding: Encoding;

  /** `original` is the file as it was before the first byte was read. */
  constructor(path: string, original: Stats, encoding: Encoding) {
    this.#target = realpathSync(path);
    this.#original = original;
    this.#encoding = encoding;
    accessSync(this.#target, constants.W_OK);
    // Named by process, so that one run never renames what another is still writing.
    const stem = `${stagedPath(this.#target)}.`;
    removeAbandoned(stem);
    this.#staged = stem + process.pid;
    this.#descriptor = openSync(this.#staged, "wx", 0o600);
  }

  append(text: string): void {
    if (this.#descriptor === undefined) return;
    writeFileSync(this.#descriptor, encodeText(text, this.#encoding));
    this.#encoding = { ...this.#encoding, bom: false };
  }

  commit(): void {
    if (this.#descriptor === undefined) return;
    keepOwner(this.#descriptor, this.#original);
    fchmodSync(this.#descriptor, this.#original.mode);
    fsyncSync(this.#descriptor);
    this.#close();
    const [then, now] = [this.#original, statSync(this.#target)];
    if (now.ino !== then.ino || now.size !== then.size || now.mtimeMs !== then.mtimeMs) {
      throw new Error("it changed while it was read. Stop what writes to it, and run again");
    }
    renameSync(this.#staged, this.#target);
  }

  /** Does nothing after `commit`. */
  discard(): void {
    this.#close();
    rmSync(this.#staged, { force: true });
  }

  #close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

/** What a run that was killed has left. */
function removeAbandoned(stem: string): void {
  const [folder, prefix] = [dirname(stem), basename(stem)];
  for (const name of readdirSync(folder)) {
    const pid = Number(name.slice(prefix.length));
    if (name.startsWith(prefix) && pid > 0 && (pid === process.pid || !isAlive(pid))) {
      rmSync(join(folder, name), { force: true });
    }
  }
}
