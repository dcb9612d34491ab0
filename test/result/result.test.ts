import { describe, expect, test, vi } from "vitest";
import * as toolkit from "../../codec/result/index.ts";

const R = { ...toolkit };

const one = R.ok(1);
const bad = R.err("bad");

test("the exports are pinned, as each stays supported", () => {
  expect(Object.keys(R).sort().join(" ")).toBe(
    "all attempt err flatMap fromNullable fromPromise getOr getOrElse getOrThrow map mapError ok " +
      "orElse pipe run runAsync toNullable toPromise toUndefined traverse unwrap",
  );
});

test.each([
  ["map", (n) => n + 1, R.ok(2), bad],
  ["mapError", (e) => `${e}!`, one, R.err("bad!")],
  ["flatMap", (n) => R.err(n), R.err(1), bad],
  ["orElse", (e) => R.ok(e), one, R.ok("bad")],
  ["getOrElse", (e) => e.length, 1, 3],
])("%s acts on its side only, at once or in a pipe", (name, f, onOk, onError) => {
  expect([R[name](one, f), R[name](bad, f)]).toEqual([onOk, onError]);
  expect([R.pipe(one, R[name](f)), R.pipe(bad, R[name](f))]).toEqual([onOk, onError]);
});

test("all keeps the shape, and gives the first error", () => {
  expect(R.all([one, R.ok("a")])).toEqual(R.ok([1, "a"]));
  expect(R.all({ a: one, b: R.ok(undefined) })).toStrictEqual(R.ok({ a: 1, b: undefined }));
  expect(R.all([one, bad, R.err("later")])).toBe(bad);
  expect(Object.keys(R.getOrThrow(R.all({ ["__proto__"]: one })))).toEqual(["__proto__"]);
});

test("traverse stops at the first error", () => {
  const step = vi.fn((n, index) => (n < 0 ? bad : R.ok(n + index)));
  expect(R.traverse(new Set([5, 6]), step)).toEqual(R.ok([5, 7]));
  expect(R.traverse([-1, 2], step)).toBe(bad);
  expect(step).toHaveBeenCalledTimes(3);
});

test("conversions", async () => {
  const failure = new Error("no");
  const thrower = () => {
    throw failure;
  };
  expect([0, "", null, undefined].map((it) => R.fromNullable(it, "bad"))).toEqual([
    R.ok(0),
    R.ok(""),
    bad,
    bad,
  ]);
  expect([R.toNullable(bad), R.toUndefined(bad), R.getOr(bad, 2), R.getOr(one, 2)]).toEqual([
    null,
    undefined,
    2,
    1,
  ]);
  expect([R.attempt(() => 1), R.attempt(thrower), R.attempt(thrower, () => "bad")]).toEqual([
    one,
    R.err(failure),
    bad,
  ]);
  expect(() => R.getOrThrow(bad, (error) => new RangeError(error))).toThrow(RangeError);
  expect(await R.fromPromise(Promise.resolve(1))).toEqual(one);
  expect(await R.fromPromise(Promise.reject(failure))).toEqual(R.err(failure));
  expect(await R.toPromise(Promise.resolve(one))).toBe(1);
  await expect(R.toPromise(bad)).rejects.toBe("bad");
});

describe("early return", () => {
  test("a failed unwrap runs finally blocks, and no catch sees it", async () => {
    const seen = [];
    function* body() {
      try {
        seen.push(yield* R.unwrap(one));
        seen.push(yield* R.unwrap(bad));
      } catch {
        seen.push("caught");
      } finally {
        seen.push("finally");
      }
      return one;
    }
    expect(R.run(body)).toBe(bad);
    const later = R.runAsync(async function* () {
      await Promise.resolve();
      return yield* body();
    });
    expect(await later).toBe(bad);
    expect(seen).toEqual([1, "finally", 1, "finally"]);
  });

  test("the body's own Result and exceptions come through", () => {
    expect(
      R.run(function* () {
        return R.ok((yield* R.unwrap(one)) + 1);
      }),
    ).toEqual(R.ok(2));
    expect(() =>
      R.run(function* () {
        throw new RangeError(String(yield* R.unwrap(one)));
      }),
    ).toThrow(RangeError);
  });
});
