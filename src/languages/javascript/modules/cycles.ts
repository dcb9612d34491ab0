interface Visit {
  readonly path: string;
  readonly order: number;
  /** The earliest open visit that it leads back to. */
  lowest: number;
  readonly next: Iterator<string>;
}

/**
 * For each file in a cycle, all the files that it leads to and that lead back to it. This is Tarjan's
 * algorithm, with a stack of its own, as a chain of imports may be thousands long.
 */
export function cyclesOf(
  imports: ReadonlyMap<string, ReadonlySet<string>>,
): Map<string, ReadonlySet<string>> {
  const cycles = new Map<string, ReadonlySet<string>>();
  /** Infinity once a file's cycle is known. */
  const orders = new Map<string, number>();
  const open: string[] = [];
  const visits: Visit[] = [];
  const enter = (path: string): void => {
    const order = orders.size;
    orders.set(path, order);
    open.push(path);
    visits.push({ path, order, lowest: order, next: (imports.get(path) ?? []).values() });
  };
  for (const start of imports.keys()) {
    if (!orders.has(start)) enter(start);
    for (let visit; (visit = visits.at(-1));) {
      const { done, value } = visit.next.next();
      if (!done) {
        const order = orders.get(value);
        if (order === undefined) enter(value);
        else visit.lowest = Math.min(visit.lowest, order);
        continue;
      }
      visits.pop();
      const caller = visits.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, visit.lowest);
      if (visit.lowest < visit.order) continue;
      const members = new Set(open.splice(open.lastIndexOf(visit.path)));
      const isCycle = members.size > 1 || imports.get(visit.path)?.has(visit.path);
      for (const path of members) {
        orders.set(path, Infinity);
        if (isCycle) cycles.set(path, members);
      }
    }
  }
  return cycles;
}
