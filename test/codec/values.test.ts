import { describe, expect, test } from "vitest";
import { modes, outcome } from "./modes.ts";

describe.each(modes)("%s", (_, C) => {
  // Inside a tuple, so that the compiled mode runs generated code for each codec.
  const read = (codec, json) => {
    const result = outcome(C, C.tuple(codec), [json]);
    return Array.isArray(result) ? result[0] : String(result).replace("$[0]", "$");
  };

  test.each([
    [C.string, "", ""],
    [C.string, null, "$: expected string, got null"],
    [C.boolean, 0, "$: expected boolean, got 0"],
    [C.number, NaN, NaN],
    [C.int, 4e9, 4e9],
    [C.int, -0, -0],
    [C.int, 1.5, "$: expected integer, got 1.5"],
    [C.int, Infinity, "$: expected integer, got Infinity"],
    [C.int, 1n, "$: expected integer, got bigint"],
    [C.notNaN, Infinity, Infinity],
    [C.notNaN, NaN, "$: expected number other than NaN, got NaN"],
    [C.finite, Infinity, "$: expected finite number, got Infinity"],
    [C.isoDate, "2020-01-02", '$: expected ISO 8601 date and time, got "2020-01-02"'],
    [C.isoDate, "2020-13-02T03:04:05Z", '$: expected date, got "2020-13-02T03:04:05Z"'],
    [C.isoDate, "2020-01-02T03:04:05+01:00", new Date("2020-01-02T02:04:05Z")],
    [C.int32, 2 ** 31, "$: expected 32-bit integer, got 2147483648"],
    [C.date, "2020-01-02", new Date("2020-01-02")],
    [C.date, "soon", '$: expected date, got "soon"'],
    [C.anyDate, "soon", new Date(NaN)],
    [C.char, "a", 97],
    [C.char, "ab", '$: expected one character, got "ab"'],
    [C.literal("a", 1, null), 2, '$: expected "a" or 1 or null, got 2'],
    [C.nullAs(0), null, 0],
    [C.nullable(C.int), null, null],
    [C.option(C.int), null, undefined],
    [C.option(C.int), undefined, "$: expected integer, got undefined"],
    [C.tuple(C.int, C.int), ["x"], "$: expected array of 2, got array of 1"],
    [C.dict(C.int), { "a b": "x" }, '$["a b"]: expected integer, got "x"'],
    [C.dict(C.int), [], "$: expected object, got array of 0"],
    [C.list(C.int), [1, 2], { hd: 1, tl: { hd: 2, tl: 0 } }],
    [C.pairList(C.int), [1, 2], [1, [2, 0]]],
    [C.oneOf(), 1, "$: no alternative accepts 1"],
    [C.some(C.some(C.option(C.int))), null, { BS_PRIVATE_NESTED_SOME_NONE: 1 }],
  ])("case %#", (codec, json, expected) => {
    expect(read(codec, json)).toStrictEqual(expected);
  });

  test("json and constant give the very reference, and an array never does", () => {
    const value = [() => 1];
    expect(read(C.json, value)).toBe(value);
    expect(read(C.constant(value), 1)).toBe(value);
    expect(read(C.constant(value[0]), 1)).toBe(value[0]);
    expect(read(C.array(C.json), value)).not.toBe(value);
  });

  test.each([
    [C.date, '"2020-01-02T00:00:00.000Z"'],
    [C.char, '"a"'],
    [C.pairList(C.tuple(C.int, C.nullAs("none"))), "[[1,null]]"],
    [C.dict(C.option(C.some(C.option(C.int)))), '{"a":null,"b":1}'],
    [C.array(C.oneOf(C.int, C.date, C.list(C.int))), '[1,"2020-01-02T00:00:00.000Z",[2]]'],
    [C.list(C.int), JSON.stringify(Array.from({ length: 50_000 }, (_, index) => index))],
  ])("round trip %#", (codec: any, text) => {
    expect(C.encodeString(codec, C.decodeOrThrow(codec, JSON.parse(text)))).toBe(text);
  });

  test("constants that are equal but not the same stay apart", () => {
    expect(outcome(C, C.tuple(C.constant(0), C.constant(-0)), [1, 1])).toStrictEqual([0, -0]);
  });

  test("encoding checks nothing", () => {
    expect(C.encode(C.array(C.int), ["x"] as any)).toEqual(["x"]);
  });

  test("a union writes with the alternative whose type the value has", () => {
    const either = C.oneOf(
      C.object({ kind: C.literal("a"), n: C.field("N", C.int) }),
      C.object({ kind: C.literal("b"), s: C.field("S", C.string) }),
    );
    expect(C.encode(either, { kind: "b", s: "x" })).toEqual({ kind: "b", S: "x" });
  });

  test("the wrong direction, and what is no codec, are named", () => {
    expect(() => C.encode(C.map(C.int, String) as any, 1 as never)).toThrow("with a Decoder");
    expect(() => C.decode(C.writer(String) as any, 1)).toThrow("with an Encoder");
    expect(() => C.array(undefined as any)).toThrow("Expected a codec, got undefined");
    expect(() => C.object({ id: String as any })).toThrow('Expected a codec for "id"');
  });

  test("explain hides values, those in a syntax error too", () => {
    const hidden = (text) => {
      const result: any = C.decodeString(C.oneOf(C.int, C.literal("a")), text);
      return C.explain(result.error, { hideValues: true });
    };
    expect(hidden('"secret"')).toBe(
      '$: no alternative accepts string\n  $: expected integer, got string\n  $: expected "a", got string',
    );
    expect(hidden("secret")).toBe("$: invalid JSON");
  });

  test("is a Standard Schema", () => {
    const { validate, version } = C.object({ a: C.array(C.object({ b: C.int })) })["~standard"];
    expect(version).toBe(1);
    expect(validate({ a: [] })).toEqual({ value: { a: [] } });
    expect(validate({ a: [{}] })).toEqual({
      issues: [{ message: 'missing field "b"', path: ["a", 0, "b"] }],
    });
  });
});

test("curried applies a function as OCaml does", () => {
  const C = modes[0][1];
  const partial: any = C.curried((a, b, c) => [a, b, c])(1);
  expect(partial.length).toBe(2);
  expect(partial(2).length).toBe(1);
  expect(partial(2)(3)).toEqual([1, 2, 3]);
  expect(C.curried(() => 7)(1)).toBe(7);
});
