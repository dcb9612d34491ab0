import fc from "fast-check";
import { expect, test } from "vitest";
import { cyclesOf } from "../../src/languages/javascript/modules/cycles.ts";

test("two files are in a cycle if each leads to the other", () => {
  const file = fc.constantFrom(..."abcdefgh");
  fc.assert(
    fc.property(fc.dictionary(file, fc.array(file, { maxLength: 3 })), (edges) => {
      const reached = (start: string): Set<string> => {
        const found = new Set(edges[start]);
        for (const path of found) for (const next of edges[path] ?? []) found.add(next);
        return found;
      };
      const cycles = cyclesOf(new Map(Object.entries(edges).map(([it, to]) => [it, new Set(to)])));
      for (const path of "abcdefgh") {
        const fellows = [...reached(path)].filter((it) => reached(it).has(path));
        expect([...(cycles.get(path) ?? [])].sort()).toEqual(fellows.sort());
      }
    }),
  );
});

test("a chain of imports may be longer than the stack is deep", () => {
  const length = 50_000;
  const ring = Array.from(
    { length },
    (_, it) => [`${it}`, new Set([`${(it + 1) % length}`])] as const,
  );
  expect(cyclesOf(new Map(ring)).get("0")?.size).toBe(length);
});
