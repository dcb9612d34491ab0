/** Adds an item to the list that a map keeps under a key. */
export function append<K, T>(lists: Map<K, T[]>, key: K, item: T): void {
  if (lists.get(key)?.push(item) === undefined) lists.set(key, [item]);
}
