export type Path = readonly (string | number)[];

/** In place of a value: its key or item is taken out. */
export const ABSENT = Symbol("absent");

export function isRecord(value: unknown): value is Record<string, unknown> {
  const isObject = typeof value === "object" && value !== null;
  return isObject && !Array.isArray(value) && !(value instanceof Date);
}

/** A path as `Behaviour.reads` has it. */
export function parsePath(read: string): Path {
  return JSON.parse(`[${read}]`);
}

export function entriesOf(value: unknown): [string | number, unknown][] {
  if (Array.isArray(value)) return [...value.entries()];
  return isRecord(value) ? Object.entries(value) : [];
}

export function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const step of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, step)) return ABSENT;
    value = Reflect.get(value, step);
  }
  return value;
}

/** A copy with one place changed. */
export function replaced(root: unknown, path: Path, value: unknown): unknown {
  const [step, ...rest] = path;
  if (step === undefined) return value;
  const inner = replaced(valueAt(root, [step]), rest, value);
  if (typeof step === "number") {
    const items: unknown[] = Array.isArray(root) ? [...root] : [];
    if (inner === ABSENT) return items.toSpliced(step, 1);
    while (items.length < step) items.push(null);
    return items.toSpliced(step, 1, inner);
  }
  const entries = Object.entries({ ...(isRecord(root) && root), [step]: inner });
  return Object.fromEntries(entries.filter(([, item]) => item !== ABSENT));
}

/** Every place in a value, outermost first, up to a limit. */
export function placesIn(root: unknown, limit: number): { path: Path; value: unknown }[] {
  const places: { path: Path; value: unknown }[] = [{ path: [], value: root }];
  for (const { path, value } of places) {
    for (const [step, item] of entriesOf(value)) {
      if (places.length >= limit) return places;
      places.push({ path: [...path, step], value: item });
    }
  }
  return places;
}

export function typeOf(value: unknown): string {
  return value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
}
