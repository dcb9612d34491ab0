import type { Path } from "../../codec/error.ts";
import { isKeyed } from "../../codec/keys.ts";
import { changedLeaves, pathTo, type Place } from "./places.ts";

/** Something that is stored now, and would not be after a write. */
export interface Loss {
  readonly path: Path;
  readonly reason: string;
}

/** The text that the codec writes for some JSON, or undefined if it does not take it. */
export type Rewrite = (json: unknown) => string | undefined;

const FOREIGN = "~recodec";
const REMEMBERED = 10_000;
/** Each trial converts the whole record again. This many characters take some seconds. */
const TRIAL_BUDGET = 500_000_000;

/**
 * Finds the stored values that a codec drops. Comparing keys cannot: a conversion renames them and
 * moves them about. So each value that is not in its old place is changed in turn. If the codec then
 * writes the same text, that value never reaches the output.
 */
export class DroppedValues {
  readonly #rewrite: Rewrite;
  /** The kinds of place that are known to reach the output. */
  readonly #carried = new Set<string>();

  constructor(rewrite: Rewrite) {
    this.#rewrite = rewrite;
  }

  in(stored: unknown, written: unknown, text: string): Loss[] {
    const arrivals = new Map<unknown, number>();
    for (const { value } of changedLeaves(written, stored)) {
      arrivals.set(identity(value), (arrivals.get(identity(value)) ?? 0) + 1);
    }
    const root = [stored];
    const dropped = new Set<Place>();
    let budget = TRIAL_BUDGET;
    let steady: boolean | undefined;
    const ignores = (place: Place): boolean => {
      budget -= text.length;
      return neighbours(place.value).some(
        (other) => this.#rewriteWith(root, place, other) === text,
      );
    };
    for (const place of changedLeaves(stored, written)) {
      if (isNoneMarker(place) || within(place, dropped)) continue;
      const left = arrivals.get(identity(place.value)) ?? 0;
      arrivals.set(identity(place.value), left - 1);
      const kind = kindOf(place, left > 0);
      if (this.#carried.has(kind)) continue;
      if (budget < 0) {
        return [{ path: [], reason: "it is too large to check for lost keys: use JSON Lines" }];
      }
      // A codec that writes a new id or the time hides every trial's answer.
      steady ??= this.#rewrite(stored) === text;
      if (steady ? ignores(place) : left <= 0) {
        let outer = place;
        while (outer.parent?.parent && ignores(outer.parent)) outer = outer.parent;
        dropped.add(outer);
      } else if (steady) {
        if (this.#carried.size === REMEMBERED) this.#carried.clear();
        this.#carried.add(kind);
      }
    }
    return [...dropped].map((place) => ({
      path: pathTo(place),
      reason: `the ${typeof place.key === "string" ? "key" : "value"} would be lost: what the codec writes does not hold all of it`,
    }));
  }

  #rewriteWith(root: unknown[], { parent, key, value }: Place, other: unknown): string | undefined {
    const holder = parent && isKeyed(parent.value) ? parent.value : root;
    Reflect.set(holder, key, other);
    try {
      return this.#rewrite(root[0]);
    } finally {
      Reflect.set(holder, key, value);
    }
  }
}

/** Values of the same type that are as near as can be, so that rounding shows as a loss too. */
function neighbours(value: unknown): unknown[] {
  if (typeof value === "boolean") return [!value];
  if (typeof value === "string") {
    // The last digit, as of a time that is stored more finely than a Date holds it.
    const nudged = value.replace(/[1-9](?=\D*$)/, (digit) => String((Number(digit) % 9) + 1));
    return nudged === value ? [value + FOREIGN] : [value + FOREIGN, nudged];
  }
  if (typeof value !== "number") return [FOREIGN];
  const [digits = "", exponent = "0"] = String(value).split("e");
  const step = 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
  const least = Math.max(step, Math.abs(value) * Number.EPSILON);
  return [value + least, value - least];
}

function identity(leaf: unknown): unknown {
  return isKeyed(leaf) ? (Array.isArray(leaf) ? Array : Object) : leaf;
}

/** `{"RE_PRIVATE_NONE": true}` stands for no value, so nothing goes with it. */
function isNoneMarker({ key }: Place): boolean {
  return key === "RE_PRIVATE_NONE";
}

function within(place: Place, places: ReadonlySet<Place>): boolean {
  if (places.size === 0) return false;
  for (let it = place.parent; it; it = it.parent) if (places.has(it)) return true;
  return false;
}

/** What decides how a codec treats a place. Of a value that turns up elsewhere, only its type does. */
function kindOf(place: Place, moved: boolean): string {
  let kind = moved ? typeof place.value : JSON.stringify(place.value);
  let it = place;
  for (let level = 0; level < 3 && it.parent; level++, it = it.parent) {
    const holder = it.parent.value;
    const isTagged = Array.isArray(holder) && typeof holder[0] === "string" && holder.length <= 8;
    if (typeof it.key === "string") kind += `\0${it.key}`;
    else kind += isTagged ? `\0${it.key}\0${holder[0]}` : "\0";
  }
  return kind;
}
