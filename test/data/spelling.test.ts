import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as C from "../../codec/index.ts";
import { Converter } from "../../src/data/converter.ts";
import { Tally, convertDocument } from "../../src/data/records.ts";

function judge(codec: any, text: string) {
  const verdict = new Converter(codec, true).judge(text, JSON.parse(text));
  if (verdict.status === "current") return "current";
  return verdict.status === "outdated" ? verdict.text : verdict.objections.map((it) => it.message);
}

const moving = (from: any, to: any) => C.codec(C.oneOf(from, to), to);
const adding = (members: object) => C.object({ ...members, v: C.withDefault(C.int, 0) });
/** Reads `[a, b]`, and writes `{"b": b, "a": a}`. */
const naming = (item: any) =>
  moving(
    C.map(C.tuple(item, item), ([a, b]: any) => ({ a, b })),
    C.object({ b: item, a: item }),
  );

const numbers = ["10.0", "-0.0", "-0", "1e3", "1E+3", "0.10", "0.00000001", "10", "0", "1000"];
const strings = ['"caf\\u00e9"', '"café"', '"a\\/b"', '"a/b"'];
const dates = [
  '"2024-03-10T12:00:00"',
  '"2024-02-30"',
  '"2024-03-01"',
  '"2024-03-10T12:00:00+05:30"',
  '"2024-03-10T06:30:00.000Z"',
  '"2024-03-10T06:30:00.000123Z"',
  '"Sun, 10 Mar 2024 06:30:00 GMT"',
];
const kinds: [any, string[]][] = [
  [C.number, numbers],
  [C.string, strings],
  [C.date, dates],
];

describe("a value that is only carried along keeps its text", () => {
  it("in its place", () => {
    for (const [item, texts] of kinds) {
      for (const text of texts)
        expect(judge(adding({ a: item }), `{"a":${text}}`)).toBe(`{"a":${text},"v":0}`);
    }
  });

  it("as a whole array or object, with its layout and the order of its keys", () => {
    const convert = (text: string) =>
      convertDocument(text, new Converter(adding({ a: C.json }), true), new Tally());
    expect(convert('{"a":{"b":1,"10":2,"2":3}}')).toBe('{"a":{"b":1,"10":2,"2":3},"v":0}');
    expect(convert('{\n  "a": ["x", "y"]\n}')).toBe('{\n  "a": ["x", "y"],\n  "v": 0\n}');
  });

  it("where it moves, also past an equal value that is spelled otherwise", () => {
    for (const [item, texts] of kinds) {
      for (const a of texts) {
        for (const b of texts)
          expect(judge(naming(item), `[${a},${b}]`)).toBe(`{"b":${b},"a":${a}}`);
      }
    }
  });

  it("and does not lend it to a default", () => {
    const codec = moving(C.object({ a: C.field("old", C.number) }), adding({ a: C.number }));
    const withDefault = C.codec(
      C.map(codec, (it: any) => ({ v: 0, ...it })),
      codec,
    );
    expect(judge(withDefault, '{"old":-0.0}')).toBe('{"a":-0.0,"v":0}');
  });

  it("as does a key", () => {
    expect(judge(adding({ é: C.int }), '{"\\u00e9":1}')).toBe('{"\\u00e9":1,"v":0}');
  });

  it("in a record that is spread over lines", () => {
    const codec = adding({ a: C.array(C.number), s: C.string });
    const converted = convertDocument(
      '{\n  "a": [1.0],\n  "s": "\\"{,:}\\/"\n}\n',
      new Converter(codec, true),
      new Tally(),
    );
    expect(converted).toBe('{\n  "a": [1.0],\n  "s": "\\"{,:}\\/",\n  "v": 0\n}\n');
  });

  it("whose layout is that of JSON.stringify", () => {
    const converter = new Converter(adding({ a: C.json }), true);
    fc.assert(
      fc.property(fc.jsonValue(), (a) => {
        const converted = convertDocument(JSON.stringify({ a }, null, 2), converter, new Tally());
        expect(converted).toBe(JSON.stringify({ a, v: 0 }, null, 2));
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

it("a record that differs only in the spelling of a date is current", () => {
  for (const text of dates) expect(judge(C.object({ a: C.date }), `{"a":${text}}`)).toBe("current");
});

describe("a date that the codec means to change", () => {
  const asNumber = C.transform(C.number, {
    decode: (time: number) => new Date(time),
    encode: (date: Date) => date.getTime(),
  });
  const inUtc = C.transform(
    C.refine(C.string, (text) => text.endsWith("Z")),
    { decode: (text: string) => new Date(text), encode: (date: Date) => date.toJSON() },
  );

  it("is converted", () => {
    const text = '"2024-03-10T12:00:00+05:30"';
    expect(judge(moving(C.date, asNumber), text)).toBe("1710052200000");
  });

  it.each([
    [asNumber, "1709251200000"],
    [inUtc, '"2024-03-01T00:00:00.000Z"'],
  ])("is refused if its time is in doubt", (next, written) => {
    const codec = moving(C.object({ a: C.field("old", C.date) }), C.object({ a: next }));
    expect(judge(codec, '{"old":"2024-03-01"}')).toBe(`{"a":${written}}`);
    expect(judge(codec, '{"old":"2024-02-30"}')).toEqual([
      '$.old: the date "2024-02-30" is not in the calendar',
    ]);
    expect(judge(codec, '{"old":"2024-03-10T12:00:00"}')).toEqual([
      `$.old: the date "2024-03-10T12:00:00" has no time zone, so it would take this machine's`,
    ]);
  });
});

describe("a record is refused", () => {
  it("if a spelling cannot be followed", () => {
    expect(judge(naming(C.literal(1)), "[1.0,1]")).toEqual(["$[0]: 1.0 would be written as 1"]);
  });

  it.each([Infinity, NaN])("if it holds %d, which JSON cannot", (number) => {
    const old = C.map(C.string, () => number);
    for (const next of [C.number, C.nullable(C.number), C.withFallback(C.number, 0), C.json])
      expect(judge(C.object({ n: C.codec(C.oneOf(old, next), next) }), '{"n":"x"}')).toEqual([
        expect.any(String),
      ]);
  });
});
