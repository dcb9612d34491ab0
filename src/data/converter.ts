import type { DecodeError, Path } from "../../codec/error.ts";
import { describe, explain, showPath } from "../../codec/explain.ts";
import { decode, encodeString, type Codec } from "../../codec/index.ts";
import { causeOf } from "../project/refusal.ts";
import { lostInParsing } from "./json-text.ts";
import { DroppedValues, type Loss } from "./loss.ts";
import { changedLeaves, pathTo } from "./places.ts";
import { type Respelled, keepSpelling } from "./spelling.ts";

export interface Objection {
  readonly path: Path;
  /** It starts with the path. */
  readonly message: string;
}

export type Verdict =
  | { readonly status: "current" }
  | { readonly status: "outdated"; readonly text: string }
  /** `lossy` is a record that the codec reads, but cannot store again whole. */
  | { readonly status: "rejected" | "lossy"; readonly objections: readonly Objection[] };

/** The runtime's message. A decoder may lie anywhere inside a codec, so only writing shows it. */
const ONLY_DECODES = "Cannot encode with a Decoder";

export class OneWayCodec extends Error {
  override readonly message = "the codec only decodes";
}

/** Takes stored records through one codec. */
export class Converter {
  readonly #codec: Codec<unknown>;
  readonly #mustWrite: boolean;
  readonly #dropped = new DroppedValues((json) => this.#rewrite(json));

  constructor(codec: Codec<unknown>, mustWrite: boolean) {
    this.#codec = codec;
    this.#mustWrite = mustWrite;
  }

  /** Whether it takes no array at all, whatever is in it. */
  refusesArrays(array: readonly unknown[]): boolean {
    try {
      const read = decode(this.#codec, array);
      return !read.ok && read.error.kind === "unexpectedType" && read.error.path.length === 0;
    } catch {
      return false;
    }
  }

  accepts(json: unknown): boolean {
    try {
      return decode(this.#codec, json).ok;
    } catch {
      return false;
    }
  }

  /** `json` is what `text` parses to, and `base` is where it lies in its file. */
  judge(text: string, json: unknown, base: Path = []): Verdict {
    const objection = ({ path, reason }: Loss): Objection => ({
      path,
      message: `${showPath([...base, ...path])}: ${reason}`,
    });
    try {
      // Before the codec runs: a user's callback may change its input.
      const stored = JSON.stringify(json);
      const read = decode(this.#codec, json);
      if (!read.ok) return { status: "rejected", objections: [rejection(read.error, base)] };
      const written = encodeString(this.#codec, read.value);
      if (written === stored) return { status: "current" };
      const kept = this.#keepSpelling(text, text === stored, read.value, written);
      const plain = kept.text === written ? written : JSON.stringify(JSON.parse(kept.text));
      if (plain === stored) return { status: "current" };
      const spelled = [...(text === stored ? [] : lostInParsing(text)), ...kept.losses];
      const losses = spelled.length > 0 ? spelled : this.#lostInWriting(stored, read.value, plain);
      if (losses.length === 0) return { status: "outdated", text: kept.text };
      return { status: "lossy", objections: losses.map(objection) };
    } catch (error) {
      if (causeOf(error) === ONLY_DECODES) {
        if (this.#mustWrite) throw new OneWayCodec();
        return { status: "current" };
      }
      const tooDeep = error instanceof RangeError && error.message.includes("stack");
      const reason = tooDeep ? "nested too deep" : `the codec threw: ${thrownText(error)}`;
      return { status: "rejected", objections: [objection({ path: [], reason })] };
    }
  }

  #lostInWriting(stored: string, value: unknown, written: string): Loss[] {
    const json: unknown = JSON.parse(written);
    const dropped = this.#dropped.in(JSON.parse(stored), json, written);
    if (dropped.length > 0) return dropped;
    const again = decode(this.#codec, json);
    if (!again.ok) {
      return [
        { path: [], reason: `the codec cannot read what it writes (${explain(again.error)})` },
      ];
    }
    const [changed] = changedLeaves(value, again.value).filter((it) => !isOpaque(it.value));
    if (!changed) return [];
    const where = showPath(pathTo(changed));
    return [
      { path: [], reason: `what the codec writes reads back with another value at ${where}` },
    ];
  }

  #keepSpelling(stored: string, isPlain: boolean, value: unknown, written: string): Respelled {
    const rewrite = (text: string): string | undefined => this.#convert(text)?.written;
    return keepSpelling({ stored, isPlain, value, written, rewrite });
  }

  #rewrite(json: unknown): string | undefined {
    const stored = JSON.stringify(json);
    const converted = this.#convert(stored);
    return converted && this.#keepSpelling(stored, true, converted.value, converted.written).text;
  }

  #convert(text: string): { value: unknown; written: string } | undefined {
    try {
      const read = decode(this.#codec, JSON.parse(text));
      if (!read.ok) return undefined;
      return { value: read.value, written: encodeString(this.#codec, read.value) };
    } catch {
      return undefined;
    }
  }
}

function isOpaque(value: unknown): boolean {
  return typeof value === "function" || typeof value === "symbol";
}

function rejection(error: DecodeError, base: Path): Objection {
  const path = [...base, ...error.path];
  const bare = error.kind === "custom" && path.length === 0;
  const message = bare ? `$: ${describe(error, false)}` : explain({ ...error, path });
  return { path: error.path, message };
}

/** A ReScript exception is a plain object that is named by its `RE_EXN_ID`. */
function thrownText(thrown: unknown): string {
  const isReScript = typeof thrown === "object" && thrown !== null && "RE_EXN_ID" in thrown;
  return isReScript ? String(thrown.RE_EXN_ID) : causeOf(thrown);
}
