import { describe, expect, it } from "vitest";
import * as C from "../../codec/index.ts";
import { Converter } from "../../src/data/converter.ts";

// Agreement with the real serializeExn is in test/transforms/serialize-unsafe.

const none = '{"RE_PRIVATE_NONE":true}';
const read = (codec: any, text: string): any => C.getOrThrow(C.decodeString(codec, text));

describe("stored layouts", () => {
  const note = C.storedRecord(C.object({ id: C.int, text: C.storedOption(C.string) }));

  it("keep unknown keys, absent keys and their order", () => {
    const text = `{"extra":[${none}],"__proto__":{"a":1},"id":1}`;
    const value = read(note, text);
    expect(Object.entries(value)).toStrictEqual([
      ["extra", [undefined]],
      ["__proto__", { a: 1 }],
      ["id", 1],
    ]);
    expect(C.encodeString(note, value)).toBe(text);
  });

  it("mark a hole in an array", () => {
    const sparse = Object.assign([], { 1: 7 });
    expect(C.encodeString(C.array(C.storedOption(C.int)), sparse)).toBe(`[${none},7]`);
  });

  it.each([
    [note, none, "$: expected object, got undefined"],
    [note, '{"id":1,"text":null}', "$.text: expected string, got null"],
    [C.storedOption(C.int), '{"BS_PRIVATE_NESTED_SOME_NONE":0}', "$: expected integer, got object"],
    [C.storedList(C.int), '{"hd":1,"tl":{"hd":"x","tl":0}}', '$.tl.hd: expected integer, got "x"'],
    [C.storedList(C.int), '{"hd":1,"tl":[]}', "$.tl: expected list, got array of 0"],
  ])("refuse what the type cannot hold (%#)", (codec, text, message) => {
    expect(() => read(codec, text)).toThrow(new SyntaxError(message));
  });

  it("read a list and an unchecked value of any length", () => {
    const text = `${`{"hd":${none},"tl":`.repeat(50_000)}0${"}".repeat(50_000)}`;
    for (const codec of [C.storedList(C.storedOption(C.int)), C.storedUnchecked]) {
      let length = 0;
      for (let cell = read(codec, text); cell !== 0; cell = cell.tl)
        if (cell.hd === undefined) length++;
      expect(length).toBe(50_000);
    }
  });

  it("go to plain JSON with plainOption", () => {
    const plain = C.storedRecord(C.object({ id: C.int, text: C.plainOption(C.string) }));
    const text = `{"id":1,"text":${none}}`;
    expect(new Converter(plain as any, true).judge(text, JSON.parse(text))).toEqual({
      status: "outdated",
      text: '{"id":1,"text":null}',
    });
  });
});

describe("getOrThrow", () => {
  it("throws what JSON.parse and JSON.stringify do", () => {
    expect(() => read(C.unchecked, "{")).toThrow(SyntaxError);
    const cause = new RangeError("mine");
    const refusing = {
      toJSON: () => {
        throw cause;
      },
    };
    expect(C.serialize(refusing)).toEqual({ ok: false, error: { kind: "unwritable", cause } });
    expect(() => C.getOrThrow(C.serialize(refusing))).toThrow(cause);
    expect(() => C.getOrThrow(C.serialize(() => 1))).toThrow(TypeError);
  });
});
