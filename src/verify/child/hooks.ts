// What instrumented code calls, to tell of the branches that it takes and of what it compares.
import { types } from "node:util";
import { HOOKS, type Probe } from "../protocol.ts";

const MAX_PROBES = 120;
const MAX_MEMBERS = 50;
const MAX_TEXT = 2000;

let branches = new Set<number>();
/** Undefined while nobody listens. */
let probes: Map<string, Probe> | undefined;
const subjects = new Map<string, unknown>();

/** The branches that were taken since this was last called. */
export function takeBranches(): number[] {
  const taken = [...branches];
  branches = new Set();
  return taken;
}

/** What the code compared while `run` ran, the latest last. */
export function probesOf(run: () => void): Probe[] {
  const found = (probes = new Map());
  run();
  probes = undefined;
  subjects.clear();
  return [...found.values()].slice(-MAX_PROBES);
}

export function installHooks(): void {
  const fork = <T>(id: number, isFirst: boolean, value: T): T => {
    branches.add(isFirst ? id : id + 1);
    return value;
  };
  Reflect.set(globalThis, HOOKS, {
    reach: (id: number) => void branches.add(id),
    give: (_: unknown, value: unknown) => value,
    test: (id: number, value: unknown) => fork(id, Boolean(value), value),
    defined: (id: number, value: unknown) => fork(id, value != null, value),
    left(site: string, value: unknown) {
      if (probes) subjects.set(site, value);
      return value;
    },
    right(site: string, kind: "compare" | "call", value: unknown) {
      const probe =
        probes && probes.size < 10 * MAX_PROBES && probeOf(site, kind, subjects.get(site), value);
      if (probe) probes?.set(JSON.stringify(probe), probe);
      return value;
    },
  });
}

function probeOf(
  site: string,
  kind: "compare" | "call",
  left: unknown,
  right: unknown,
): Probe | undefined {
  const [subject, other] = isScalar(left) ? [left, right] : [right, left];
  if (!isScalar(subject)) return undefined;
  if (types.isRegExp(other))
    return { kind: "pattern", site, subject, source: other.source, flags: other.flags };
  if (isScalar(other)) {
    if (typeof subject !== typeof other) return undefined;
    return { kind: kind === "compare" ? "comparison" : "substring", site, subject, other };
  }
  // To list a watched input would count as reading all of it.
  if (typeof other !== "object" || other === null || types.isProxy(other)) return undefined;
  const all = Array.isArray(other)
    ? other
    : types.isSet(other) || types.isMap(other)
      ? [...other.keys()]
      : Object.keys(other);
  const members = all
    .slice(0, MAX_MEMBERS)
    .filter(isScalar)
    .filter((it) => typeof it === typeof subject);
  return members.length > 0 ? { kind: "membership", site, subject, members } : undefined;
}

function isScalar(value: unknown): value is string | number {
  return typeof value === "string" ? value.length <= MAX_TEXT : Number.isFinite(value);
}
