import { describe, expect, it } from "vitest";
import * as C from "../../codec/index.ts";

const valueOf = (codec, json) => C.decodeOrThrow(C.object({ k: codec }), json).k;
const accepts = (codec, json) => C.decode(C.object({ k: codec }), json).ok;
const textOf = (codec, k) => C.encodeString(C.object({ k: codec }), { k });

describe("the codecs that stand in for decco's and spice's", () => {
  it("tell null, undefined and an absent key apart as each library does", () => {
    const inputs = [{}, { k: null }, { k: undefined }, { k: 1 }];
    const table = (codec) => inputs.map((json) => accepts(codec, json));
    expect(table(C.nullish(C.string))).toEqual([true, true, true, false]);
    expect(table(C.optionalOrNull(C.string))).toEqual([true, true, false, false]);
    expect(table(C.absentAsNull(C.option(C.string)))).toEqual([true, true, false, false]);
    expect(table(C.optionOrAbsent(C.string))).toEqual([true, true, false, false]);
    expect(table(C.optionalOrNullish(C.string))).toEqual([true, true, true, false]);
    expect(valueOf(C.undefinedAsAbsent(C.withDefault(C.int, 3)), { k: undefined })).toBe(3);
    expect(table(C.unit)).toEqual([false, true, true, true]);
    expect(valueOf(C.absentAsNull(C.json), {})).toBe(null);
  });

  it("write None as null, as false or not at all", () => {
    expect(textOf(C.nullish(C.string), undefined)).toBe('{"k":null}');
    expect(textOf(C.optionOrAbsent(C.string), undefined)).toBe('{"k":null}');
    expect(textOf(C.falseable(C.string), undefined)).toBe('{"k":false}');
    expect(textOf(C.optionalOrNull(C.string), undefined)).toBe("{}");
    expect(textOf(C.unit, undefined)).toBe('{"k":0}');
  });

  it("wrap a whole number, and reject a fraction", () => {
    expect(valueOf(C.wrappingInt, { k: 2 ** 31 })).toBe(-(2 ** 31));
    expect(accepts(C.wrappingInt, { k: 1.5 })).toBe(false);
  });

  it("make an eager default at every read, and keep the item's error", () => {
    let count = 0;
    const next = () => (C.decode(C.int, "other").ok ? 0 : ++count);
    const codec = C.object({ k: C.withEagerDefault(C.int, next) });
    expect(C.decodeOrThrow(codec, { k: 9 })).toEqual({ k: 9 });
    expect(C.decode(codec, { k: "x" }).error.got).toBe("x");
    expect(C.decodeOrThrow(codec, {})).toEqual({ k: 3 });
  });
});

describe("flat errors", () => {
  const errorOf = (item, json) => C.decodeFlat(C.object({ a: C.array(item) }), json)._0;

  it("come in either of ReScript's layouts", () => {
    expect(C.decodeFlat(C.int, 1)).toEqual({ TAG: "Ok", _0: 1 });
    expect(C.decodeFlat(C.int, "", { numericTags: true }).TAG).toBe(1);
  });

  it("hold the data in value, and never in message", () => {
    expect(errorOf(C.int, { a: [1, "secret"] })).toEqual({
      path: ".a[1]",
      message: "expected integer, got string",
      value: "secret",
    });
    expect(errorOf(C.int, {})).toEqual({ path: ".a", message: 'missing field "a"', value: null });
    const positive = C.refine(C.int, (n) => n > 0, "not positive");
    expect(errorOf(positive, { a: [0] }).value).toBe(0);
  });

  it("point at an empty array, and not at the tag that it lacks", () => {
    const status = C.variant({ Draft: {} }, { forms: ["array"] });
    expect(errorOf(status, { a: [[]] })).toMatchObject({ path: ".a[0]", value: [] });
  });

  it("keep what a hand-written decoder says", () => {
    const own = C.fromResult(() => ({ TAG: 1, _0: { path: ".x", message: "no", value: 7 } }));
    expect(errorOf(own, { a: [{}] })).toEqual({ path: ".a[0].x", message: "no", value: 7 });
    const text = C.fromResult(() => ({ TAG: "Error", _0: "bad" }));
    expect(errorOf(text, { a: [2] })).toEqual({ path: ".a[0]", message: "bad", value: 2 });
    const worded = C.withMessage(C.int, (json) => `not ${json}`);
    expect(errorOf(worded, { a: ["z"] })).toEqual({ path: ".a[0]", message: "not z", value: "z" });
  });
});
