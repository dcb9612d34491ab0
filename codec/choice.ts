import { FAILED, takeError } from "./error.ts";
import { isKeyed, isPlain } from "./keys.ts";
import type { Node } from "./node.ts";
import { unwritable } from "./omission.ts";

type Read = (json: unknown) => unknown;
type Outcome = { readonly json: unknown } | { readonly thrown: unknown };

/** While a choice is being made: what became of each value inside. Every candidate writes them again. */
let outcomes: Map<Read, Map<unknown, Outcome>> | undefined;

/** What the first candidate writes that `read` takes back to the value. `advice` is for when none does. */
export function writeReadable(
  candidates: readonly Node[],
  value: unknown,
  read: Read,
  advice: string,
): unknown {
  const outer = outcomes;
  const all = (outcomes ??= new Map());
  const known: Map<unknown, Outcome> = all.get(read) ?? new Map();
  try {
    const outcome = (isKeyed(value) && known.get(value)) || choose(candidates, value, read, advice);
    all.set(read, known.set(value, outcome));
    if ("thrown" in outcome) throw outcome.thrown;
    return outcome.json;
  } finally {
    outcomes = outer;
  }
}

function choose(candidates: readonly Node[], value: unknown, read: Read, advice: string): Outcome {
  const trials: { node: Node; written: Outcome; back: unknown }[] = [];
  for (const node of candidates) {
    const written = tryToWrite(node, value);
    const back = "json" in written ? tryToRead(read, written.json) : FAILED;
    if (back === UNKNOWN || (back !== FAILED && isSame(back, value))) return written;
    trials.push({ node, written, back });
  }
  // The value may have more than any candidate writes, such as a key that is not in its type.
  const held = trials
    .flatMap(({ node, written }) => ("json" in written ? [tryToRead(node.read, written.json)] : []))
    .filter((it) => isSame(it, value, true));
  const isWhole = (back: unknown): boolean =>
    isSame(back, value, true) && held.every((it) => isSame(it, back, true));
  // A candidate that refused the value may be the one that it belongs to.
  const refusal = trials.find(({ written }) => "thrown" in written && isUnwritable(written.thrown));
  if (refusal) return refusal.written;
  const close = trials.find(({ back }) => isWhole(back));
  if (close) return close.written;
  const [failure, other] = new Map(
    trials.map(({ written }) => ["thrown" in written && String(written.thrown), written]),
  ).values();
  if (failure && !other && "thrown" in failure) return failure;
  return { thrown: unwritable(`the value would not read back as it is. ${advice}`) };
}

function isUnwritable(thrown: unknown): boolean {
  return thrown instanceof TypeError && thrown.message.startsWith("Cannot encode:");
}

function tryToWrite(node: Node, value: unknown): Outcome {
  try {
    return { json: node.write(value) };
  } catch (thrown) {
    return { thrown };
  }
}

/** What a part that only encodes reads back as. */
const UNKNOWN = /* @__PURE__ */ Symbol();

/** Gives the value, FAILED or UNKNOWN. To write nothing is to write null. */
export function tryToRead(read: Read, json: unknown): unknown {
  try {
    const value = read(JSON.parse(JSON.stringify(json) ?? "null"));
    if (value === FAILED) takeError();
    return value;
  } catch (thrown) {
    return thrown instanceof TypeError && thrown.message.endsWith("with an Encoder")
      ? UNKNOWN
      : FAILED;
  }
}

/** Deep equality, in which an absent key is an undefined one. With `isPart`, `b` may have more keys. */
function isSame(a: unknown, b: unknown, isPart = false): boolean {
  if (typeof a === "function") return typeof b === "function";
  if (a === b || !isKeyed(a) || !isKeyed(b)) return a === b || Object.is(a, b);
  const isOfSameClass = Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
  if (!isOfSameClass && !(isPart && isPlain(a) && Array.isArray(a) === Array.isArray(b)))
    return false;
  if (a instanceof Date) return Object.is(Number(a), Number(b));
  if (a instanceof Map || a instanceof Set) return isSame(Array.from(a), Array.from(Object(b)));
  if (Array.isArray(a) && a.length !== b.length) return false;
  return Object.keys(isPart ? a : { ...a, ...b }).every((key) => isSame(a[key], b[key], isPart));
}
