import { describe, expect, test } from "vitest";
import * as C from "../../codec/index.ts";

const reads = (codec, text, value) =>
  expect(C.decodeString(codec, text)).toStrictEqual({ ok: true, value });
const writes = (codec, value, text) => expect(C.encodeString(codec, value as never)).toBe(text);
const rejects = (codec, text, error) =>
  expect(C.decodeString(codec, text)).toMatchObject({ ok: false, error });
const both = (codec, text, value) => {
  reads(codec, text, value);
  writes(codec, value, text);
};

describe("the examples of Jzon's how-to guides", () => {
  const donut = { kind: "unexpectedValue", path: ["kind"], got: "donut" };

  test("a record", () => {
    const point = C.object({ x: C.number, y: C.number, z: C.number, color: C.string });
    both(point, '{"x":1,"y":2,"z":3,"color":"#fda"}', { x: 1, y: 2, z: 3, color: "#fda" });
    rejects(point, '{"x":1,"y":2}', { kind: "missingField", path: [], key: "z" });
  });

  test("optional fields", () => {
    const point = C.object({
      x: C.number,
      y: C.number,
      z: C.withDefault(C.number, 0),
      color: C.optional(C.string),
    });
    both(point, '{"x":1,"y":2,"z":3,"color":"#fda"}', { x: 1, y: 2, z: 3, color: "#fda" });
    writes(point, { x: 1, y: 2, z: 0, color: undefined }, '{"x":1,"y":2,"z":0}');
    reads(point, '{"x":1,"y":2}', { x: 1, y: 2, z: 0 });
  });

  test("an opaque type", () => {
    const date = C.transform(C.object({ year: C.number, month: C.number, day: C.number }), {
      decode: ({ year, month, day }) => new Date(Date.UTC(year, month - 1, day)),
      encode: (value) => ({
        year: value.getUTCFullYear(),
        month: value.getUTCMonth() + 1,
        day: value.getUTCDate(),
      }),
    });
    const text = '{"year":1973,"month":11,"day":29}';
    writes(date, new Date("Thu, 29 Nov 1973 21:30:54.321 GMT"), text);
    reads(date, text, new Date("Thu, 29 Nov 1973 00:00:00.000 GMT"));
  });

  test("an array of records", () => {
    const plot = C.object({
      title: C.string,
      points: C.array(C.object({ x: C.number, y: C.number })),
    });
    const points = [1, 3, 5].map((x) => ({ x, y: x + 1 }));
    const text = '{"title":"My Plot","points":[{"x":1,"y":2},{"x":3,"y":4},{"x":5,"y":6}]}';
    both(plot, text, { title: "My Plot", points });
    rejects(plot, '{"title": "My Plot"}', { kind: "missingField", path: [], key: "points" });
  });

  test("a nested shape that depends on a tag", () => {
    const shape = C.variant(
      {
        circle: { is: "circle", radius: C.number },
        rectangle: { is: "rectangle", width: C.number, height: C.number },
        ellipse: { is: "ellipse", rx: C.number, ry: C.number },
      },
      { forms: ["adjacent"], tag: "kind", content: "geometry" },
    );
    const rectangle = { is: "rectangle", width: 3, height: 4 };
    both(shape, '{"kind":"rectangle","geometry":{"width":3,"height":4}}', rectangle);
    both(shape, '{"kind":"circle","geometry":{"radius":15}}', { is: "circle", radius: 15 });
    rejects(shape, '{"kind":"donut","geometry":{"radius":15}}', donut);
  });

  test("a flat shape that depends on a tag", () => {
    const [width, height] = [C.field("width", C.number), C.field("height", C.number)];
    const shape = C.variant(
      {
        circle: ["Circle", C.field("r", C.number)],
        rectangle: ["Rectangle", width, height],
        ellipse: ["Ellipse", width, height],
      },
      { tag: "kind" },
    );
    both(shape, '{"kind":"rectangle","width":3,"height":4}', ["Rectangle", 3, 4]);
    both(shape, '{"kind":"circle","r":15}', ["Circle", 15]);
    rejects(shape, '{"kind":"donut","r":15}', donut);
  });
});

describe("what users of the legacy libraries asked for", () => {
  test("a wrong type in an optional field is an error", () => {
    rejects(C.object({ floor: C.optional(C.int) }), '{"floor":"top"}', { path: ["floor"] });
  });

  test("an optional field", () => reads(C.object({ nick: C.optional(C.string) }), "{}", {}));

  test("two kinds of error from one call", () => {
    rejects(C.object({ qty: C.int }), '{"qty":', { kind: "syntax" });
    rejects(C.object({ qty: C.int }), '{"qty":true}', { kind: "unexpectedType" });
  });

  test("a safe integer and a 32-bit one", () => {
    const text = "12345678901234567891";
    reads(C.int, text, Number(text));
    rejects(C.safeInt, text, { kind: "unexpectedValue" });
    rejects(C.int32, text, { kind: "unexpectedValue" });
  });

  test("an error that says a Date was met", () => {
    expect(() => C.decodeOrThrow(C.string, new Date())).toThrow("expected string, got Date");
  });

  test("string tags, with a mapping", () => {
    const cases = { Draft: "Draft", Sent: { TAG: "Sent", _0: C.int } };
    const status = C.variant(cases, {
      forms: ["string", "array"],
      tags: { Draft: ["draft", "Draft"] },
    });
    both(status, '"draft"', "Draft");
    reads(status, '"Draft"', "Draft");
    both(status, '["Sent",1]', { TAG: "Sent", _0: 1 });
  });

  test("defaults for missing and for null", () => {
    const settings = C.object({ retries: C.withDefault(C.int, 3, { onNull: true }) });
    reads(settings, "{}", { retries: 3 });
    reads(settings, '{"retries":null}', { retries: 3 });
  });

  test("mutually recursive types", () => {
    const author = C.object({ posts: C.array(C.lazy(() => post)) });
    const post = C.object({ by: C.nullable(author) });
    both(author, '{"posts":[{"by":{"posts":[]}}]}', { posts: [{ by: { posts: [] } }] });
  });

  test("absent, null and a value all round-trip", () => {
    const profile = C.object({ nick: C.optional(C.nullable(C.string)) });
    for (const value of [{}, { nick: null }, { nick: "a" }])
      both(profile, JSON.stringify(value), value);
  });
});
