import fc from "fast-check";
import { expect, test } from "vitest";
import { JsonDocument } from "../../src/project/json-document.ts";

function edited(text: string, edit: (json: JsonDocument) => void): string {
  const json = new JsonDocument(text);
  edit(json);
  return json.text;
}

test.each([
  ['{"d": ["a", "b"]}', '{"d": ["a", "b", "x"]}'],
  ['{"d": []}', '{"d": ["x"]}'],
  ['{"d": "a"}', '{"d": ["a", "x"]}'],
  [
    '{\r\n\t"d": [\r\n\t\t"a" // why\r\n\t]\r\n}',
    '{\r\n\t"d": [\r\n\t\t"a", // why\r\n\t\t"x"\r\n\t]\r\n}',
  ],
  ['{"d": [\n  "a",\n]}', '{"d": [\n  "a",\n  "x",\n]}'],
  ['{\n  "n": 1\n}\n', '{\n  "n": 1,\n  "d": ["x"]\n}\n'],
])("appends to %j", (before, after) => {
  expect(edited(before, (json) => json.append("d", "x"))).toBe(after);
});

test.each([
  ['{"d": ["x", "a"]}', 0, '{"d": ["a"]}'],
  ['{"d": ["a", "x"]}', 1, '{"d": ["a"]}'],
  ['{"d": [ "a", "x", "b" ]}', 1, '{"d": [ "a", "b" ]}'],
  ['{"d": [\n  "x"\n]}', 0, '{"d": []}'],
  ['{"d": [\n  "a", // why\n  "x"\n]}', 1, '{"d": [\n  "a" // why\n]}'],
  ['{"d": [\r\n  // first\r\n  "x",\r\n  "a"\r\n]}', 0, '{"d": [\r\n  // first\r\n  "a"\r\n]}'],
  ['{"d": [\n  "a", // why\n  "x"]}', 1, '{"d": [\n  "a" // why\n  ]}'],
  ['{"d": [\n  "a",\n  "x", // gone\n  "b"\n]}', 1, '{"d": [\n  "a",\n  // gone\n  "b"\n]}'],
])("removes from %j", (before, index, after) => {
  expect(edited(before, (json) => json.remove("d", index))).toBe(after);
});

test("a file that npm laid out is afterwards as npm would lay it out", () => {
  const names = fc.subarray(["@a/b", "ajv", "react", "rescript", "zod"]);
  const property = fc.property(
    fc.option(names),
    fc.constantFrom(0, 2, 4, "\t"),
    fc.nat(),
    (keys, indent, pick) => {
      const layout = (list: string[] | null) =>
        JSON.stringify(
          {
            name: "app",
            dependencies: list ? Object.fromEntries(list.map((key) => [key, "1"])) : undefined,
          },
          null,
          indent,
        );
      const all = [...(keys ?? []), "recodec"].sort();
      const added = edited(layout(keys), (json) =>
        json.setProperty("dependencies", "recodec", "1"),
      );
      expect(added).toBe(layout(all));
      const gone = all[pick % all.length]!;
      expect(edited(added, (json) => json.remove("dependencies", gone))).toBe(
        layout(all.filter((key) => key !== gone)),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("edits keep the data and the comments, however the text is spaced", () => {
  const gap = fc.constantFrom("", " ", "\n  ", " // c\n", "/* c, */", "\r\n");
  const property = fc.property(
    fc.array(fc.tuple(gap, gap), { minLength: 1, maxLength: 4 }),
    fc.nat(),
    (gaps, pick) => {
      const text = `{"d": [${gaps.map(([a, b], index) => `${a}${index}${b}`).join(",")}]}`;
      const json = new JsonDocument(text);
      json.append("d", "x");
      json.remove("d", pick % gaps.length);
      expect(json.fault).toBeUndefined();
      expect(json.get("d")).toEqual([
        ...[...gaps.keys()].filter((index) => index !== pick % gaps.length),
        "x",
      ]);
      expect(json.text.split("c").length).toBe(text.split("c").length);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
