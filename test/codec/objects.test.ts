import { describe, expect, test } from "vitest";
import { modes, outcome } from "./modes.ts";

describe.each(modes)("%s", (_, C) => {
  const read = (codec, json) => outcome(C, codec, json);
  const missing = '$: missing field "k"';
  const wrong = (got) => `$.k: expected integer, got ${got}`;

  test.each([
    [C.int, missing, wrong("undefined"), wrong("null")],
    [C.option(C.int), missing, wrong("undefined"), { k: undefined }],
    [C.optional(C.int), {}, wrong("undefined"), wrong("null")],
    [C.withDefault(C.int, 3), { k: 3 }, wrong("undefined"), wrong("null")],
    [C.lenient(C.int), { k: undefined }, { k: undefined }, { k: undefined }],
    [C.withFallback(C.int, 3), { k: 3 }, { k: 3 }, { k: 3 }],
    [C.constant(3), { k: 3 }, { k: 3 }, { k: 3 }],
    [C.required(C.withFallback(C.int, 3)), missing, { k: 3 }, { k: 3 }],
    [C.map(C.optional(C.int), String), { k: "undefined" }, wrong("undefined"), wrong("null")],
    [C.refine(C.optional(C.int), () => true, ""), {}, wrong("undefined"), wrong("null")],
    [C.lazy(() => C.constant(3)), missing, { k: 3 }, { k: 3 }],
    [C.oneOf(C.constant(3)), missing, { k: 3 }, { k: 3 }],
    [C.nullable(C.constant(3)), missing, { k: 3 }, { k: null }],
    [C.json, missing, { k: undefined }, { k: null }],
  ])("absent, undefined and null %#", (k: any, ...expected) => {
    const inputs = [{}, { k: undefined }, { k: null }];
    expect(inputs.map((json) => read(C.object({ k }), json))).toStrictEqual(expected);
  });

  test("an absent key does not reach the inner codec", () => {
    const k = C.lenient(C.reader(() => expect.unreachable()));
    expect(read(C.object({ k }), {})).toStrictEqual({ k: undefined });
  });

  test("undefined is left out, unless an option writes it", () => {
    const codec = C.object({
      a: C.lenient(C.date),
      b: C.optional(C.option(C.int)),
      c: C.lenient(C.option(C.int)),
      d: C.constant(1),
    });
    expect(C.encode(codec, { a: undefined, c: undefined, d: 1 })).toStrictEqual({ c: null });
  });

  test("defaults are called or copied for each use", () => {
    let calls = 0;
    const [plain, instance] = [{ list: Object.assign([[]], { tag: 1 }) }, new Map()];
    const codec = C.object({
      a: C.withDefault(C.int, () => ++calls),
      b: C.withDefault(C.json, plain),
      c: C.withFallback(C.json, instance),
    });
    const [first, second]: any[] = [read(codec, {}), read(codec, {})];
    expect([first.a, second.a]).toEqual([1, 2]);
    expect(first.b).toStrictEqual(plain);
    expect(first.b.list[0]).not.toBe(second.b.list[0]);
    expect(first.c).toBe(instance);
  });

  test.each([2, 6])("keys keep their order among %i optional members", (count) => {
    const names = [..."zyxwvu".slice(0, count)];
    const members = Object.fromEntries(names.map((name) => [name, C.optional(C.int)]));
    const codec = C.object({ first: C.int, ...members, last: C.int });
    const value: any = read(codec, { last: 1, y: 1, first: 1 });
    expect(Object.keys(value)).toEqual(["first", "y", "last"]);
    expect(C.encodeString(codec, value)).toBe('{"first":1,"y":1,"last":1}');
  });

  test("inherited keys count, except those that every object has", () => {
    class Row {
      get id() {
        return 1;
      }
    }
    const codec = C.object({
      id: C.int,
      constructor: C.optional(C.json),
      toString: C.optional(C.int),
    });
    const value: any = read(codec, new Row());
    expect(Object.entries(value)).toEqual([["id", 1]]);
    expect(C.encodeString(codec, value)).toBe('{"id":1}');
    expect(read(C.at("valueOf", C.json), {})).toBe('$: missing field "valueOf"');
  });

  test.each([
    C.dict(C.json),
    C.object({ ["__proto__"]: C.json }),
    C.object({ a: C.field("__proto__", C.json) }),
    C.object({ a: C.rest(C.json) }),
    C.object({ a: C.inline(C.at("__proto__", C.json)) }),
    C.keepUnknown(C.object({})),
  ])("__proto__ is a key like any other %#", (codec: any) => {
    const text = '{"__proto__":{"admin":true}}';
    const value: any = read(codec, JSON.parse(text));
    expect([value.admin, value.a?.admin === true && Object.hasOwn(value.a, "__proto__")]).toEqual([
      undefined,
      false,
    ]);
    expect(C.encodeString(codec, value)).toBe(text);
    expect(({} as any).admin).toBeUndefined();
  });

  test("keys and tags are data, whatever they hold", () => {
    const key = '"];throw 1;//\\\n\u2028${`\ud800';
    const codec: any = C.variant({ [key]: { [key]: C.int } }, { tag: `${key}!` });
    const json = { [`${key}!`]: key, [key]: 1 };
    expect(C.encode(codec, read(codec, json) as never)).toStrictEqual(json);
  });

  test("anyInput reads no keys, and inline still gets the input", () => {
    const members = { length: C.lenient(C.int), whole: C.inline(C.json) };
    expect(read(C.object(members, { anyInput: true }), [1])).toStrictEqual({
      length: undefined,
      whole: [1],
    });
    expect(read(C.object(members), [1])).toBe("$: expected object, got array of 1");
  });

  test("fields gives an array, in which two members may read one key", () => {
    const codec = C.fields([
      C.field("a", C.int),
      C.field("b", C.optional(C.int)),
      C.field("a", C.json),
    ]);
    expect(read(codec, { a: 1 })).toStrictEqual([1, undefined, 1]);
    expect(C.encode(codec, [1, 2, 1])).toEqual({ a: 1, b: 2 });
  });

  test("at allows only its last key to be absent, and paths merge when written", () => {
    const deep = C.at(["a", "b"], C.lenient(C.int));
    expect([{ a: {} }, {}, { a: 1 }].map((json) => read(deep, json))).toEqual([
      undefined,
      '$: missing field "a"',
      "$.a: expected object, got 1",
    ]);
    const codec = C.object({ b: C.inline(deep), c: C.inline(C.at(["a", "c"], C.int)) });
    expect(C.encode(codec, { b: 1, c: 2 })).toEqual({ a: { b: 1, c: 2 } });
  });

  test("unknown keys can be kept in order, gathered or rejected", () => {
    const base = C.object({ id: C.int, at: C.field("when", C.date) });
    const text = '{"z":1,"when":"2020-01-02T00:00:00.000Z","y":2,"id":3}';
    const kept: any = read(C.keepUnknown(base), JSON.parse(text));
    expect(Object.keys(kept)).toEqual(["z", "at", "y", "id"]);
    expect(C.encodeString(C.keepUnknown(base), kept)).toBe(text);
    expect(read(C.keepUnknown(base, C.string), JSON.parse(text))).toBe(
      "$.z: expected string, got 1",
    );
    expect(read(C.rejectUnknown(base), JSON.parse(text))).toBe(
      "$.z: expected no such field, got 1",
    );
    const gathering = C.object({ base: C.inline(base), more: C.rest(C.int) });
    expect(read(gathering, JSON.parse(text))).toHaveProperty("more", { z: 1, y: 2 });
  });

  test("an object has no limit on its number of fields", () => {
    const keys = Array.from({ length: 2000 }, (_, index) => `k${index}`);
    const json = Object.fromEntries(keys.map((key) => [key, [1]]));
    const codec = C.object(Object.fromEntries(keys.map((key) => [key, C.array(C.int)])));
    expect(C.encode(codec, read(codec, json) as any)).toEqual(json);
  });
});
