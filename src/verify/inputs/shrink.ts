import { ABSENT, type Path, entriesOf, placesIn, replaced, valueAt } from "./paths.ts";

const ROUNDS = 400;
const MAX_PLACES = 500;
const LONG = 40;

/** The first of these inputs that still shows the difference, if any does. */
type FirstDiffering = (inputs: readonly unknown[]) => Promise<number | undefined>;

/** A least input that still shows a difference. For an encoder it stays a value of its type. */
export async function shrink(
  start: unknown,
  isJson: boolean,
  find: FirstDiffering,
): Promise<unknown> {
  let input = start;
  for (let round = 0; round < ROUNDS; round++) {
    const candidates = placesIn(input, MAX_PLACES).flatMap(({ path }) =>
      smaller(input, path, isJson),
    );
    const index = await find(candidates);
    if (index === undefined) break;
    input = candidates[index];
  }
  return input;
}

function smaller(root: unknown, path: Path, isJson: boolean): unknown[] {
  const value = valueAt(root, path);
  const simpler: unknown[] = [];
  if (isJson) {
    if (path.length > 0) simpler.push(ABSENT);
    if (Array.isArray(value) && value.length > 2) {
      simpler.push(value.slice(0, value.length >> 1), value.slice(value.length >> 1));
    }
    // A part that differs by itself is the least case of a recursive decoder.
    if (path.length === 0) simpler.push(...entriesOf(value).map(([, item]) => item));
    else if (typeof value === "object" && value !== null) simpler.push(null);
  }
  // In an encoder's value, anything but what was generated may be the tag of a case.
  if (!isJson && !/^(Text)?\d{3}/.test(String(typeof value !== "object" && value))) return [];
  if (typeof value === "string" && value !== "") simpler.push("");
  if (isJson && typeof value === "string" && value.length > LONG)
    simpler.push(
      ...[0.5, 0.9, 0.99].map((part) => value.slice(0, Math.floor(value.length * part))),
    );
  if (typeof value === "number" && value !== 0) simpler.push(0);
  return simpler.map((other) => replaced(root, path, other));
}
