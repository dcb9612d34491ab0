import type { Contender } from "./contender.ts";

const KEYS = ["id", "name", "email", "active", "score", "tags", "born"];

function copy(json: Record<string, unknown>): Record<string, unknown> {
  const user: Record<string, unknown> = {};
  for (const key of KEYS) {
    const value = json[key];
    user[key] = Array.isArray(value) ? value.slice() : value;
  }
  return user;
}

function refuse(): never {
  throw new Error("refused");
}

/** Checks nothing. It does only what a decoder without `eval` must, and what a reader that fails must. */
export function floor(): Contender {
  return {
    users: (json) => (Array.isArray(json) ? json.map(copy) : refuse()),
    rejects() {
      try {
        return refuse();
      } catch {
        return true;
      }
    },
  };
}
