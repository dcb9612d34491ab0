import { posix } from "node:path";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { packageVersion } from "../../../src/languages/rescript/config.ts";
import { releaseOf, type Release } from "../releases.ts";
import { familiesIn, type PpxUsers } from "./library.ts";

const namedTag = /\bTAG\s*(?::|[!=]==)\s*["'](?:Ok|Error|JSON[A-Z]\w+)["']|@rescript\/runtime\//;
const numberedTag = /\bTAG\s*(?::|[!=]==)\s*(?:\/\*[^*]*\*\/\s*)?\d/;

/** Which compiler, and which release of a library, each file was built with. */
export class Eras {
  readonly #users: PpxUsers;
  readonly #numericTags = new Map<Script, boolean | undefined>();
  readonly #releases = new Map<Script, Release | undefined>();
  readonly #consensus: boolean | undefined;

  constructor(users: PpxUsers) {
    this.#users = users;
    const shown = new Set(users.users.flatMap((script) => shownBy(script) ?? []));
    this.#consensus = shown.size === 1 ? shown.has(true) : undefined;
  }

  /** Whether `Ok` is `TAG: 0`, as it is before ReScript 11. */
  hasNumericTags(script: Script): boolean {
    if (!this.#numericTags.has(script)) {
      const major = this.#compilerOf(script);
      const stated = major === undefined ? undefined : major < 11;
      this.#numericTags.set(script, this.#consensus ?? shownBy(script) ?? stated);
    }
    const known = this.#numericTags.get(script);
    if (known !== undefined) return known;
    throw new Unsupported("nothing shows which compiler built it; name `rescript` in package.json");
  }

  release(script: Script): Release {
    if (!this.#releases.has(script)) {
      const { project } = this.#users;
      const [family, other] = familiesIn(this.#users, script.file);
      const major = this.hasNumericTags(script) ? 10 : this.#compilerOf(script);
      const isOne = family !== undefined && other === undefined;
      this.#releases.set(
        script,
        isOne ? releaseOf(project, script.file.path, family, major) : undefined,
      );
    }
    const known = this.#releases.get(script);
    if (known?.splitsOptions) {
      throw new Unsupported("from 0.4 on, spice's code can be migrated only from its source");
    }
    if (known) return known;
    throw new Unsupported(
      "the releases of decco and spice differ, and nothing shows that this file uses a known one",
    );
  }

  #compilerOf({ file, text }: Script): number | undefined {
    if (text.includes("@rescript/runtime/")) return 12;
    return ["rescript", "@rescript/std", "bs-platform"]
      .map((name) => packageVersion(this.#users.project, posix.dirname(file.path), name)?.[0])
      .find((major) => major !== undefined);
  }
}

function shownBy({ text }: Script): boolean | undefined {
  if (namedTag.test(text)) return false;
  return numberedTag.test(text) ? true : undefined;
}

export function okTag(numericTags: boolean): 0 | "Ok" {
  return numericTags ? 0 : "Ok";
}

export function errorTag(numericTags: boolean): 1 | "Error" {
  return numericTags ? 1 : "Error";
}
