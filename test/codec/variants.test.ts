import { describe, expect, test } from "vitest";
import { modes, outcome } from "./modes.ts";

describe.each(modes)("%s", (_, C) => {
  const read = (codec, json) => outcome(C, codec, json);
  const both = (codec, json, value) => {
    expect(read(codec, json)).toStrictEqual(value);
    expect(C.encodeString(codec, value as never)).toBe(JSON.stringify(json));
  };
  const size = C.object({ size: C.int });
  const block = (tag, items) => Object.assign(items, { tag });

  test.each([
    [0, 0, ["T"], { type: "T" }, { type: "T" }],
    [
      { is: "t", r: C.int },
      { is: "t", r: 2 },
      ["T", 2],
      { type: "T", r: 2 },
      { type: "T", value: { r: 2 } },
    ],
    [
      { TAG: 1, r: C.field("R", C.int) },
      { TAG: 1, r: 2 },
      ["T", { R: 2 }],
      { type: "T", R: 2 },
      { type: "T", value: { R: 2 } },
    ],
    [
      { TAG: "T", _0: size },
      { TAG: "T", _0: { size: 2 } },
      ["T", { size: 2 }],
      { type: "T", size: 2 },
      { type: "T", value: { size: 2 } },
    ],
    [{ TAG: "T", _0: C.int }, { TAG: "T", _0: 2 }, ["T", 2], undefined, { type: "T", value: 2 }],
    [
      { NAME: "t", VAL: [C.int, C.int] },
      { NAME: "t", VAL: [1, 2] },
      ["T", 1, 2],
      undefined,
      { type: "T", value: [1, 2] },
    ],
    [block(1, [C.int]), block(1, [2]), ["T", 2], undefined, { type: "T", value: 2 }],
    [{ type: C.int }, { type: 2 }, ["T", 2], undefined, { type: "T", value: { type: 2 } }],
  ])("layout %# in each form", (template: any, value, ...texts) => {
    (["array", "tagged", "adjacent"] as const).forEach((form, index) => {
      const define = () => C.variant({ Other: { TAG: 9, tag: 9 }, T: template }, { forms: [form] });
      if (texts[index] === undefined) expect(define).toThrow(`"T" cannot take the form "${form}"`);
      else both(define(), texts[index], value);
    });
  });

  const cases = { Draft: "draft", Sent: { TAG: "Sent", at: C.int } };

  test("all forms are read, and the first that holds the case is written", () => {
    const sent = { TAG: "Sent", at: 1 };
    const codec = C.variant(cases, { forms: ["string", "array", "adjacent", "tagged"] });
    both(codec, "Draft", "draft");
    both(codec, ["Sent", 1], sent);
    expect(read(codec, { type: "Sent", at: 1 })).toEqual(sent);
    expect(read(codec, { type: "Sent", value: { at: 1 } })).toEqual(sent);
  });

  test("errors name the tag's place", () => {
    const codec = C.variant(cases, { forms: ["array", "tagged"] });
    expect(
      [["Lost"], [], ["Sent"], ["Sent", "x"], { type: 1 }, {}, "Draft"].map((json) =>
        read(codec, json),
      ),
    ).toEqual([
      '$[0]: expected "Draft" or "Sent", got "Lost"',
      '$[0]: expected "Draft" or "Sent", got undefined',
      "$: expected array of 2, got array of 1",
      '$[1]: expected integer, got "x"',
      '$.type: expected "Draft" or "Sent", got 1',
      '$: missing field "type"',
      '$: expected array or object, got "Draft"',
    ]);
    expect(read(codec, ["toString"])).toMatch(/got "toString"/);
    expect(() => C.encode(codec, "lost" as never)).toThrow('"lost": the variant has no case');
  });

  test("tags can be renamed, aliased and caught", () => {
    const otherwise = C.object({ raw: C.inline(C.json) });
    const codec = C.variant(cases, { tag: "t", tags: { Draft: [1, "d"] }, otherwise });
    both(codec, { t: 1 }, "draft");
    expect(read(codec, { t: "d" })).toBe("draft");
    both(codec, { t: "Draft", x: 1 }, { raw: { t: "Draft", x: 1 } });
    expect(read(codec, { t: "Sent" })).toBe('$: missing field "at"');
  });

  test("anyLength ignores extra items", () => {
    const codec = C.variant(cases, { forms: ["array"], anyLength: true });
    expect(read(codec, ["Draft", 1])).toBe("draft");
  });

  test("ReScript 10's stored layout has a constant and a block with one tag", () => {
    const codec = C.variant(
      { Draft: "Draft", Sent: { TAG: "Sent", _0: C.field("_0", C.int) } },
      { forms: ["string", "tagged"], tag: "TAG", tags: { Draft: 0, Sent: 0 } },
    );
    both(codec, 0, "Draft");
    both(codec, { TAG: 0, _0: 1 }, { TAG: "Sent", _0: 1 });
  });

  test("a case may be an object codec that holds its own tag", () => {
    const member = (type) => C.keepUnknown(C.object({ type: C.literal(type) }));
    both(C.variant({ a: member("a"), b: member("b") }), { x: 1, type: "b" }, { x: 1, type: "b" });
  });

  test("an optional part stays absent", () => {
    const codec = C.variant({ T: { NAME: "t", VAL: { n: C.optional(C.int) } } });
    both(codec, { type: "T" }, { NAME: "t", VAL: {} });
  });

  test("a payload that would not read back is not written", () => {
    const codec = C.variant({ T: { TAG: 0, _0: C.json } });
    expect(() => C.encode(codec, { TAG: 0, _0: { type: "U" } })).toThrow("named as the tag");
    expect(() => C.encode(codec, { TAG: 0, _0: [1] })).toThrow("must write an object");
    expect(() => C.encode(codec, { TAG: 0, _0: null })).toThrow("must write an object");
  });

  test("anyLength can name cases, and arrayLike reads what has a tag at index 0", () => {
    const cases = { A: { k: "a", n: C.number }, B: { k: "b" } } as const;
    const some = C.variant(cases, { forms: ["array"], anyLength: ["B"] });
    expect([["A", 1, 2], ["B", 1], "B"].map((it) => C.decode(some, it).ok)).toEqual([
      false,
      true,
      false,
    ]);
    const loose = C.variant(cases, { forms: ["array"], anyLength: true, arrayLike: true });
    expect(C.decodeOrThrow(C.array(loose), ["Bee", { 0: "A", 1: 2 }])).toEqual([
      { k: "b" },
      { k: "a", n: 2 },
    ]);
    for (const json of [null, 1, "", "A", { 0: "C" }]) expect(C.decode(loose, json).ok).toBe(false);
  });

  test("an adjacent payload that writes nothing is null, so that it is read back", () => {
    const note = C.variant({ Note: { TAG: 0, _0: C.lenient(C.string) } }, { forms: ["adjacent"] });
    const text = C.encodeString(note, { TAG: 0, _0: undefined });
    expect(text).toBe('{"type":"Note","value":null}');
    expect(C.decodeString(note, text)).toStrictEqual({
      ok: true,
      value: { TAG: 0, _0: undefined },
    });
  });

  test("`error` words every refusal but those of the user's own code", () => {
    const inner = new RangeError("inner");
    const codec = C.variant(
      {
        Plain: { k: 0, n: C.int },
        Own: { k: 1, n: C.withError(C.int, () => inner) },
        Nested: { k: 2, n: C.fromGuard((json) => C.decodeOrThrow(C.int, json)) },
      },
      { forms: ["array"], error: (json) => `bad ${JSON.stringify(json)}` },
    );
    const thrownBy = (json) => {
      const result = C.decode(codec, json);
      return result.ok ? undefined : C.exceptionOf(result.error);
    };
    for (const json of [null, [], ["Other"], ["Plain"], ["Plain", "1"]])
      expect(thrownBy(json)).toBe(`bad ${JSON.stringify(json)}`);
    expect(thrownBy(["Own", "1"])).toBe(inner);
    expect(C.isFailure(thrownBy(["Nested", "1"]))).toBe(true);
    expect(thrownBy(["Plain", 1])).toBeUndefined();
  });

  test("`unknownCase` leaves the failures of a payload to the library, in every form", () => {
    const codec = C.variant(
      { A: { k: "a", n: C.int } },
      { forms: ["array", "tagged"], unknownCase: () => "no case" },
    );
    const kindOf = (json) => {
      const result = C.decode(codec, json);
      return result.ok || result.error.kind;
    };
    const unknown = [7, [], ["B", 1], ["A"], {}, { type: "B" }];
    expect(new Set(unknown.map(kindOf))).toEqual(new Set(["custom"]));
    expect([["A", ""], { type: "A" }].map(kindOf)).toEqual(["unexpectedType", "missingField"]);
  });

  test("`writeOther` gets the values of no case", () => {
    const codec = C.variant({ A: { k: "a" } }, { forms: ["array"], writeOther: (it) => ["?", it] });
    expect(C.encodeString(C.array(codec), [{ k: "a" }, 7 as never])).toBe('[["A"],["?",7]]');
  });
});
