import { afterAll, describe, expect, test } from "vitest";
import * as C from "../../codec/index.ts";

class Invalid extends Error {}

function thrownBy(run: () => unknown): unknown {
  try {
    run();
  } catch (thrown) {
    return thrown;
  }
  throw new Error("nothing was thrown");
}

afterAll(() => C.configure({ compile: "hot" }));

describe.each(["never", "always"] as const)("compiled %s", (compile) => {
  const name = () => {
    C.configure({ compile });
    return C.withError(C.string, (json) => new Invalid(`name is ${typeof json}`));
  };

  test("a failure carries the user's error, for a wrong value and an absent key alike", () => {
    const user = C.object({ name: name() });
    expect(thrownBy(() => C.decodeOrThrow(user, {}))).toStrictEqual(
      new Invalid("name is undefined"),
    );
    expect(C.decode(user, { name: 1 })).toMatchObject({
      error: { kind: "custom", path: ["name"], message: "name is number" },
    });
  });

  test("the innermost error wins", () => {
    const user = C.withError(C.object({ name: name() }), () => "no user");
    expect(thrownBy(() => C.decodeOrThrow(user, null))).toBe("no user");
    expect(thrownBy(() => C.decodeOrThrow(user, {}))).toBeInstanceOf(Invalid);
  });

  test("a reader's own catch sees the user's error, and an uncaught one is a Result", () => {
    const seen = C.reader((r) => thrownBy(() => r.field("name", name())));
    expect(C.decodeOrThrow(seen, {})).toBeInstanceOf(Invalid);
    const error = new Invalid("no");
    const result = C.decode(C.array(C.reader((r) => r.fail(error))), [1]);
    expect(result).toMatchObject({ ok: false, error: { path: [0] } });
    expect(!result.ok && C.exceptionOf(result.error)).toBe(error);
  });

  test("a user's error from decodeOrThrow is no failure of a codec around it", () => {
    const around = C.lenient(C.fromThrowing((json) => C.decodeOrThrow(name(), json)));
    expect(thrownBy(() => C.decode(around, 1))).toBeInstanceOf(Invalid);
    expect(
      C.decode(
        C.reader((r) => r.read(name(), undefined)),
        "a",
      ).ok,
    ).toBe(false);
  });

  test("fromGuard keeps what was thrown, and catching keeps only its message", () => {
    const guard = (json: unknown) => {
      throw new Invalid(`got ${json}`);
    };
    const kept = C.object({ a: C.fromGuard(guard) });
    expect(thrownBy(() => C.decodeOrThrow(kept, {}))).toStrictEqual(new Invalid("got undefined"));
    for (const item of [guard, C.fromGuard(guard), C.map(C.json, guard)]) {
      const thrown = thrownBy(() => C.decodeOrThrow(C.object({ a: C.catching(item) }), { a: 1 }));
      expect(C.isFailure(thrown) && thrown.message).toBe("$.a: got 1");
    }
  });

  test("decodeOrThrow can throw something else for the library's failures only", () => {
    expect(thrownBy(() => C.decodeOrThrow(C.string, 1, C.explain))).toBe(
      "$: expected string, got 1",
    );
    expect(thrownBy(() => C.decodeOrThrow(name(), 1, C.explain))).toBeInstanceOf(Invalid);
  });

  test("an absent key and undefined are alike to maybe, ifDefined and evenIfAbsent", () => {
    const all = C.object({
      a: C.maybe(name()),
      b: C.ifDefined(name()),
      c: C.orUndefined(C.number, 7),
      d: C.evenIfAbsent(C.json),
    });
    for (const input of [{}, { a: undefined, b: undefined, c: undefined, d: undefined }]) {
      expect(C.decodeOrThrow(all, input)).toStrictEqual({ a: undefined, c: 7, d: undefined });
    }
    expect(C.decode(all, { b: null }).ok).toBe(false);
  });

  test("loose objects read keys as JavaScript does", () => {
    const members = { length: C.maybe(C.number), name: C.maybe(name()) };
    const arrays = C.object(members, { arrays: true });
    const unchecked = C.object(members, { unchecked: true });
    expect(C.decodeOrThrow(arrays, [1]).length).toBe(1);
    expect(C.decode(arrays, "ab").ok).toBe(false);
    expect(C.decodeOrThrow(C.at(["0", "length"], C.int, { unchecked: true }), ["ab"])).toBe(2);
    expect(C.decode(C.at("length", C.int, { arrays: true }), "ab").ok).toBe(false);
    expect(C.decodeOrThrow(unchecked, "ab").length).toBe(2);
    expect(thrownBy(() => C.decodeOrThrow(unchecked, null))).toBeInstanceOf(TypeError);
  });

  test("pipe feeds one decoder from another, and unchanged gives the input itself", () => {
    const short = C.object({
      a: C.pipe(
        name(),
        C.refine(C.string, (it) => it.length < 2),
      ),
    });
    expect(thrownBy(() => C.decodeOrThrow(short, {}))).toBeInstanceOf(Invalid);
    expect(C.decode(short, { a: "ab" })).toMatchObject({ error: { kind: "unexpectedValue" } });
    const input = { a: "a", b: 2 };
    expect(C.decodeOrThrow(C.unchanged(short), input)).toBe(input);
  });
});

test("dict skips the keys that it is told to", () => {
  const names = C.dict(C.string, { except: ["__proto__"] });
  expect(C.decodeOrThrow(names, JSON.parse('{"__proto__":1,"a":"b"}'))).toStrictEqual({ a: "b" });
});

test("readingFirst meets the failures of its members first, and keeps the order of the keys", () => {
  const guest = C.readingFirst(["name"], {
    id: C.withError(C.number, "no id"),
    nick: C.ifDefined(C.string),
    name: C.withError(C.string, "no name"),
  });
  expect(() => C.decodeOrThrow(guest, {})).toThrow("no name");
  expect(() => C.decodeOrThrow(guest, { name: "a" })).toThrow("no id");
  const value = C.decodeOrThrow(guest, { name: "a", id: 1 });
  expect(Object.keys(value)).toEqual(["id", "name"]);
  expect(C.encodeString(guest, value)).toBe('{"id":1,"name":"a"}');
});

test("entries reads all that Object.entries lists, with a decoder for each key", () => {
  const sizes = C.entries((key) => C.map(C.number, (size) => `${key}=${size}`));
  expect(C.decodeOrThrow(sizes, { a: 1 })).toEqual({ a: "a=1" });
  expect(C.decodeOrThrow(sizes, [5])).toEqual({ 0: "0=5" });
  expect(Object.keys(C.decodeOrThrow(sizes, JSON.parse('{"__proto__":1}')))).toEqual(["__proto__"]);
  expect(C.decode(C.entries(C.number), { a: "1" })).toMatchObject({ error: { path: ["a"] } });
  expect(() => C.decodeOrThrow(sizes, null)).toThrow(TypeError);
});

test("when decodes only what passes its test, and tests an absent key as undefined", () => {
  const guest = C.object({ nick: C.when(Boolean, C.string), age: C.when(Boolean, C.number, null) });
  expect(C.decodeOrThrow(guest, { nick: "a", age: 0 })).toEqual({ nick: "a", age: null });
  expect(C.decodeOrThrow(guest, {})).toStrictEqual({ nick: undefined, age: null });
  expect(C.decode(guest, { nick: 1 })).toMatchObject({ error: { path: ["nick"] } });
});

test("indexed reads an array with a decoder for each index", () => {
  const rows = C.indexed((index) => C.withError(C.string, `row ${index + 1}`));
  expect(C.decodeOrThrow(rows, ["a", "b"])).toEqual(["a", "b"]);
  expect(() => C.decodeOrThrow(rows, ["a", 2])).toThrow("row 2");
  expect(C.decode(rows, ["a", 2])).toMatchObject({ error: { path: [1] } });
  expect(C.decode(rows, { 0: "a" })).toMatchObject({ error: { expected: "array" } });
});

test.each([[undefined], [null], [{}], ["a"]])(
  "missingMethod fails for %o as the call did",
  (items: any) => {
    const json = { items };
    const thrown = (run: () => unknown) => {
      try {
        return run();
      } catch (error) {
        return error;
      }
    };
    const list = C.withError(C.array(C.json), C.missingMethod("json.items.map"));
    expect(thrown(() => C.decodeOrThrow(list, items))).toEqual(
      thrown(() => json.items.map(String)),
    );
  },
);
