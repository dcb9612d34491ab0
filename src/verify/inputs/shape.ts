import type { Literal } from "../../model/model.ts";
import type { Behaviour } from "../protocol.ts";
import type { Random } from "./random.ts";
import { ABSENT, type Path, isRecord, parsePath, placesIn, replaced, valueAt } from "./paths.ts";

const ROUNDS = 60;
const MAX_PLACES = 400;
const MAX_DEPTH = 8;
const MAX_SHAPES = 16;

type Run = (value: unknown) => Promise<Behaviour | undefined>;

/**
 * Values for an encoder whose type no model shows, grown from what the old encoder reads. Every
 * place starts as an empty object; one that nothing is read from becomes a scalar.
 */
export async function learnShapes(
  run: Run,
  random: Random,
  tags: readonly Literal[],
): Promise<unknown[]> {
  const shapes = new Map<string, unknown>();
  const starts: unknown[] = [{}];
  const branched = new Set<string>();
  for (const start of starts) {
    const grown = await grow(start, run, random);
    const value = withScalars(grown, random);
    const { kind, text = "", reads = [] } = (await run(value)) ?? {};
    const signature = `${reads.toSorted()} ${text.replace(/\d+/g, "")}`;
    if (kind === "returns" && !shapes.has(signature)) shapes.set(signature, value);
    if (shapes.size >= MAX_SHAPES) break;
    // Each case of a variant has a payload of its own.
    for (const { path, value: probe } of placesIn(grown, MAX_PLACES)) {
      // A field of such a name that has parts is a variant itself, and no tag.
      const isTag = /^(TAG|tag|NAME|kind|type)$/.test(String(path.at(-1))) && !isBlock(probe);
      if (!isTag || branched.has(String(path))) continue;
      branched.add(String(path));
      const cases = [0, 1, 2, 3, ...tags.slice(0, MAX_SHAPES)];
      starts.push(
        ...cases.map((tag) => replaced(replaced(grown, path.slice(0, -1), {}), path, tag)),
      );
    }
  }
  return [...shapes.values()];
}

async function grow(start: unknown, run: Run, random: Random): Promise<unknown> {
  let value = start;
  for (let round = 0; round < ROUNDS; round++) {
    const { kind, reads = [] } = (await run(value)) ?? {};
    const absent = reads.map(parsePath).filter((path) => valueAt(value, path) === ABSENT);
    if (absent.length === 0 || placesIn(value, MAX_PLACES).length >= MAX_PLACES) break;
    const before = value;
    for (const path of absent) {
      const owner = path.slice(0, -1);
      const isUnknown = isEmpty(valueAt(before, owner));
      const isAlone = absent.filter((it) => String(it.slice(0, -1)) === String(owner)).length === 1;
      const key = String(path.at(-1));
      const builtIn = isUnknown ? builtInWith(key, isAlone, kind !== "returns", random) : undefined;
      if (builtIn !== undefined) value = replaced(value, owner, builtIn);
      else if (typeof valueAt(value, owner) === "object") {
        const step = Array.isArray(valueAt(value, owner)) ? Number(key) : key;
        if (!Number.isNaN(step)) value = replaced(value, [...owner, step], probeFor(path));
      }
    }
  }
  return value;
}

/** The end of a list, and of a recursive type, is where the probing stops. */
function probeFor(path: Path): unknown {
  const isTail = path.at(-1) === "tl" && path.at(-2) === "tl";
  const repeats = path.filter((step) => step === path.at(-1) && step !== "hd" && step !== "tl");
  const isRecursive = typeof path.at(-1) === "string" && repeats.length > 2;
  if (isTail || (path.at(-1) === 1 && path.at(-2) === 1)) return 0;
  return path.length > MAX_DEPTH || isRecursive ? 0 : {};
}

/** A built-in value with the method `key`. If the encoder did not fail, `key` is a record's field. */
function builtInWith(key: string, isAlone: boolean, failed: boolean, random: Random): unknown {
  if (/^\d+$/.test(key)) return [];
  if (!isAlone || !(failed || key === "length")) return undefined;
  if (key in Array.prototype) return [{}];
  if (key in Date.prototype) return random.date();
  if (key in String.prototype) return random.text();
  return key in Number.prototype ? random.integer() : undefined;
}

function isEmpty(value: unknown): boolean {
  return isRecord(value) && Object.keys(value).length === 0;
}

/** A case of a ReScript variant with a payload. Its other cases may be scalars. */
function isBlock(value: unknown): boolean {
  return isRecord(value) && ["TAG", "_0", "NAME"].some((key) => key in value);
}

function withScalars(shape: unknown, random: Random): unknown {
  return placesIn(shape, Infinity)
    .filter(({ value }) => isEmpty(value))
    .reduce((root, { path }) => replaced(root, path, random.text()), shape);
}

/** The value with each place in turn as None, and each scalar as others that it may stand for. */
export function variationsOf(root: unknown, tags: readonly Literal[]): unknown[] {
  const scalars = [null, true, false, 0, 1, 2, 3, 4, 7.5, "", ...tags];
  return placesIn(root, MAX_PLACES).flatMap(({ path, value }) => {
    const others = [undefined, ...(typeof value === "object" && !isBlock(value) ? [] : scalars)];
    const inList = path.at(-1) === "tl" || (path.at(-1) === 1 && value === 0);
    return inList ? [] : others.map((other) => replaced(root, path, other));
  });
}
