import { describe, expect, it } from "vitest";
import * as C from "../../codec/index.ts";
import { Converter } from "../../src/data/converter.ts";

function judge(codec: any, ...texts: string[]) {
  const converter = new Converter(codec, true);
  const verdict = texts.map((text) => converter.judge(text, JSON.parse(text))).at(-1)!;
  if (verdict.status === "current") return "current";
  return verdict.status === "outdated" ? verdict.text : verdict.objections.map((it) => it.message);
}

const lost = (path: string) => [
  `${path}: the key would be lost: what the codec writes does not hold all of it`,
];
const moving = (from: any, to: any) => C.codec(C.oneOf(from, to), to);
const adding = (members: object) =>
  C.object({ ...members, added: C.withDefault(C.boolean, false) });
let serial = 0;

describe("what a write would lose", () => {
  it.each([
    ["an unknown key", adding({}), '{"note":null}', "$.note"],
    ["an unknown object, once", adding({}), '{"a":{"b":1,"c":[2]}}', "$.a"],
    ["an empty one", adding({}), '{"a":[]}', "$.a"],
    ["a key whose value a default happens to have", adding({}), '{"admin":false}', "$.admin"],
    ["a key named __proto__", adding({}), '{"__proto__":1}', "$.__proto__"],
    ["a swallowed value", adding({ n: C.lenient(C.int) }), '{"n":"top"}', "$.n"],
    ["a value under a fallback", adding({ n: C.withFallback(C.int, 0) }), '{"n":"x"}', "$.n"],
    [
      "a key that is read and never written",
      C.codec(C.object({ n: C.optional(C.int) }), C.object({})),
      '{"n":1}',
      "$.n",
    ],
    [
      "a key, where the codec never writes the same twice",
      C.object({ id: C.withDefault(C.int, () => 100 + serial++) }),
      '{"note":"x"}',
      "$.note",
    ],
  ])("%s", (_, codec, text, path) => expect(judge(codec, text)).toEqual(lost(path)));

  it("a swallowed value, after good ones in the same place", () => {
    const codec = moving(
      C.rejectUnknown(C.object({ n: C.field("old", C.lenient(C.int)) })),
      C.object({ n: C.lenient(C.int) }),
    );
    expect(judge(codec, '{"old":1}')).toBe('{"n":1}');
    expect(judge(codec, '{"old":1}', '{"old":1.5}')).toEqual(lost("$.old"));
  });

  it("digits that the codec rounds away", () => {
    const round = (n: number) => Math.round(n * 10) / 10;
    const codec = C.object({ n: C.transform(C.number, { decode: round, encode: round }) });
    expect(judge(codec, '{"n":1.234}')).toEqual(lost("$.n"));
  });

  it.each(["9007199254740993", "0.1000000000000000055", "1e400", "1e-400"])(
    "the digits of %s",
    (n) => {
      expect(judge(adding({ n: C.number }), `{"n":${n}}`)).toContainEqual(
        expect.stringContaining(`$.n: the digits of ${n} would be lost`),
      );
    },
  );

  it("the microseconds of a time", () => {
    const text = '{"at":"2020-01-02T03:04:05.123456Z"}';
    const asNumber = C.transform(C.number, {
      decode: (time: number) => new Date(time),
      encode: (date: Date) => date.getTime(),
    });
    const codec = C.object({ at: moving(C.date, asNumber) });
    expect(judge(codec, text)).toEqual(lost("$.at"));
  });

  it("a repeated key", () => {
    expect(judge(adding({ n: C.int }), '{"n":1,"n":2}')).toEqual([
      "$.n: the key is repeated, and one would be lost",
    ]);
  });

  it("text that the codec cannot read again", () => {
    const codec = C.codec(C.object({ n: C.int }), C.object({ n: C.field("m", C.int) }));
    expect(judge(codec, '{"n":1}')).toEqual([
      expect.stringContaining("cannot read what it writes"),
    ]);
  });
});

describe("what is no loss", () => {
  it.each([
    [
      "another spelling of a number",
      adding({ n: C.number }),
      '{"n":1.50e2}',
      '{"n":1.50e2,"added":false}',
    ],
    [
      "digits in a string",
      adding({ s: C.string }),
      '{"s":"12345678901234567891"}',
      '{"s":"12345678901234567891","added":false}',
    ],
    [
      "a record that keeps its bytes",
      C.object({ n: C.int }),
      '{"n": 12345678901234567891}',
      "current",
    ],
    [
      "a renamed key",
      moving(C.object({ n: C.field("old", C.int) }), C.object({ n: C.int })),
      '{"old":1}',
      '{"n":1}',
    ],
    [
      "a tag that moves into an array",
      C.variant({ A: { type: "A", n: C.int } }, { forms: ["array", "tagged"] }),
      '{"type":"A","n":1}',
      '["A",1]',
    ],
  ])("%s", (_, codec, text, result) => expect(judge(codec, text)).toBe(result));
});
