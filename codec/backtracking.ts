// Alternatives that each read the same recursive part take time that doubles with every level. So
// once a read has gone back and grown long, a part that was read many times is not read again.
import { FAILED, failWith, takeError, type DecodeError } from "./error.ts";
import type { Node } from "./node.ts";

/** Below these, every callback runs as often as it would with no memory. */
const LONG_READ = 1000;
const MANY_TIMES = 16;

interface Visit {
  count: number;
  value: unknown;
  error?: DecodeError;
}

let steps = 0;
let wentBack = false;
let visits: Map<Node, Map<unknown, Visit>> | undefined;

/** Takes the error of an alternative, before the next is tried on the same input. */
export function backtrack(): DecodeError {
  wentBack = true;
  return takeError();
}

/** Call it as the outermost recursive read starts and ends. */
export function forget(): void {
  steps = 0;
  wentBack = false;
  visits = undefined;
}

/** Counts one step of a recursive read, and says whether to take it with `readRemembered`. */
export function isThrashing(): boolean {
  return ++steps > LONG_READ && wentBack;
}

export function readRemembered(node: Node, json: unknown): unknown {
  if (typeof json !== "object" || json === null) return node.read(json);
  const known = (visits ??= new Map()).get(node) ?? new Map<unknown, Visit>();
  const visit: Visit = known.get(json) ?? { count: 0, value: undefined };
  visits.set(node, known.set(json, visit));
  if (visit.count >= MANY_TIMES) return visit.error ? failWith({ ...visit.error }) : visit.value;
  visit.value = node.read(json);
  visit.count++;
  if (visit.value !== FAILED) return visit.value;
  const error = takeError();
  // A repeated failure leaves out its alternatives, or the error itself would double at every level.
  visit.error = error.kind === "noMatch" ? { ...error, errors: [] } : { ...error };
  return failWith(error);
}
