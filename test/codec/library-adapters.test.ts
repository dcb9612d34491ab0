import { expect, test } from "vitest";
import * as C from "../../codec/index.ts";

function thrownBy(run: () => unknown): any {
  try {
    run();
  } catch (thrown) {
    return thrown;
  }
  throw new Error("nothing was thrown");
}

test("decoderError is a TypeError whose path leads to an absent key, and whose message hides the value", () => {
  const user = C.object({ cards: C.array(C.object({ number: C.number })) });
  const failure = (json: unknown) => thrownBy(() => C.decodeOrThrow(user, json, C.decoderError));
  expect(failure({ cards: [{}] })).toBeInstanceOf(TypeError);
  expect(failure({ cards: [{}] }).path).toEqual(["cards", 0, "number"]);
  const wrong = failure({ cards: [{ number: "4000" }] });
  expect(wrong.variant).toEqual({ tag: "number", got: "4000" });
  expect(wrong.message + wrong.format({ sensitive: true })).not.toContain("4000");
  expect(wrong.format()).toContain("4000");
});

test("decoderError's path ends where `catching` met the user's own error", () => {
  const inner = C.object({ b: C.withError(C.string, () => new Error("no b")) });
  const error = thrownBy(() =>
    C.decodeOrThrow(C.object({ a: C.catching(inner) }), { a: {} }, C.decoderError),
  );
  expect([error.path, error.message]).toEqual([["a"], "no b"]);
});

test("only the short Decoding error hides the value", () => {
  const [full, short] = [C.decodingError, C.shortDecodingError].map((it) =>
    thrownBy(() => C.decodeOrThrow(C.number, "secret", it)),
  );
  expect([full.name, short.name]).toEqual(["Decoding error", "Decoding error"]);
  expect(full.message).toContain("secret");
  expect(short.message).not.toContain("secret");
});

test("exhaustive reads the later parts, and reports the first failure", () => {
  const seen: unknown[] = [];
  const item = C.map(C.string, (text) => seen.push(text));
  const cases = [
    [C.object({ a: item, b: item, c: item }), { b: 1, c: "c" }, []],
    [C.tuple(item, item, item), [0, 1, "c"], [0]],
    [C.array(item), [0, 1, "c"], [0]],
    [C.dict(item), { a: 0, b: 1, c: "c" }, ["a"]],
  ] as const;
  for (const [container, json, path] of cases) {
    seen.length = 0;
    expect(C.decode(C.exhaustive(container), json)).toMatchObject({ ok: false, error: { path } });
    expect(seen).toEqual(["c"]);
  }
});

test("rejectUnknown can look for other keys before any member runs", () => {
  const strict = C.rejectUnknown(C.object({ a: C.map(C.json, () => expect.fail("it ran")) }), {
    first: true,
  });
  expect(C.decode(strict, { a: 1, b: 2 })).toMatchObject({ ok: false, error: { path: ["b"] } });
});

test("rejectUnknown can give the keys in the input's order, and then those that it lacked", () => {
  const members = { a: C.orUndefined(C.number, 0), b: C.field("old", C.number), c: C.number };
  const ordered = C.rejectUnknown(C.object(members), { inputOrder: true });
  expect(JSON.stringify(C.decodeOrThrow(ordered, { c: 1, old: 2 }))).toBe('{"c":1,"b":2,"a":0}');
  expect(C.decode(ordered, { c: 1, old: "2" })).toMatchObject({
    ok: false,
    error: { path: ["old"] },
  });
  expect(C.decode(ordered, { c: 1, old: 2, d: 3 })).toMatchObject({ error: { path: ["d"] } });
});

test("withoutUndefined leaves out a key whose value is undefined", () => {
  const sparse = C.withoutUndefined(C.object({ a: C.map(C.json, () => undefined), b: C.json }));
  expect(C.decodeOrThrow(sparse, { a: 1, b: null })).toStrictEqual({ b: null });
});

test("exhaustive runs every part of an allOf, and reports the first failure", () => {
  const seen: unknown[] = [];
  const last = C.object({ c: C.map(C.json, (it) => seen.push(it)) });
  const all = C.exhaustive(C.allOf(C.object({ a: C.string }), C.object({ b: C.string }), last));
  expect(C.decode(all, { a: 1, b: 2, c: 3 })).toMatchObject({ ok: false, error: { path: ["a"] } });
  expect(seen).toEqual([3]);
});

test("membersOf keeps each member's key, and whether it may be absent", () => {
  const base = C.rejectUnknown(C.object({ id: C.field("_id", C.int), note: C.optional(C.string) }));
  const card = C.object({ ...C.membersOf(base), title: C.string });
  expect(C.decodeOrThrow(card, { _id: 1, title: "a" })).toStrictEqual({ id: 1, title: "a" });
  expect(C.encode(card, { id: 1, title: "a" })).toEqual({ _id: 1, title: "a" });
  expect(() => C.membersOf(C.string)).toThrow("Expected a codec made by object()");
});
