import type { Path } from "../../codec/error.ts";
import { isKeyed } from "../../codec/keys.ts";

/** A value inside a record. The record itself has no parent. */
export interface Place {
  readonly parent: Place | undefined;
  readonly key: string | number;
  readonly value: unknown;
}

export function pathTo(place: Place): Path {
  const path: (string | number)[] = [];
  for (let it = place; it.parent; it = it.parent) path.push(it.key);
  return path.reverse();
}

/**
 * The scalars and empty containers of one value that another does not have at the same path, in
 * order. It does not recurse, as a stored list nests once for each item.
 */
export function changedLeaves(value: unknown, other: unknown): Place[] {
  const leaves: Place[] = [];
  // A decoded value may lead in a circle.
  const seen = new Set<object>();
  const pending: [Place, unknown][] = [[{ parent: undefined, key: 0, value }, other]];
  for (let next; (next = pending.pop());) {
    const [place, twin] = next;
    const own = place.value;
    if (Object.is(own, twin) || own === twin) continue;
    if (own instanceof Date && twin instanceof Date && Object.is(+own, +twin)) continue;
    if (!isKeyed(own) || own instanceof Date) {
      leaves.push(place);
      continue;
    }
    if (seen.has(own)) continue;
    seen.add(own);
    const isArray = Array.isArray(own);
    const alike = isKeyed(twin) && Array.isArray(twin) === isArray;
    const keys = Object.keys(own);
    if (keys.length === 0 && !alike) leaves.push(place);
    for (const key of keys.reverse()) {
      const inner = {
        parent: place,
        key: isArray ? Number(key) : key,
        value: Reflect.get(own, key),
      };
      pending.push([inner, alike && Object.hasOwn(twin, key) ? Reflect.get(twin, key) : undefined]);
    }
  }
  return leaves;
}
