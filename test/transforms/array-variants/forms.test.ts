import { describe, expect, test } from "vitest";
import * as C from "../../../codec/index.ts";
import { variantForms } from "../../../src/project/project.ts";
import { commitAll, makeProject, readFiles } from "../../support/project.ts";
import { recodec } from "../../support/cli.ts";
import { load, migrated } from "./run.ts";

const arrays = '{ forms: ["array"] }';
const variant = (cases: string, options = arrays) => `C.variant({ ${cases} }, ${options})`;
const status = variant('Draft: { k: "draft" }, Sent: { k: "sent" }');
const moduleOf = (codec: string) =>
  `const C = require("recodec/codec");\nexports.codec = ${codec};\n`;
const draft = { k: "draft" };

/** A codec, values that it holds, and the forms that it must take. It must refuse the others. */
const table = [
  ["constants", status, [draft], "tagged adjacent string"],
  [
    "named parts",
    variant("A: { k: 1, x: C.int, y: C.string }"),
    [{ k: 1, x: 1, y: "" }],
    "tagged adjacent",
  ],
  [
    "a scalar payload",
    variant("A: 0, B: { TAG: 0, _0: C.int }"),
    [0, { TAG: 0, _0: 1 }],
    "adjacent",
  ],
  ["two payloads", variant("B: [C.int, C.int]"), [[1, 2]], "adjacent"],
  [
    "an object payload",
    variant("B: { _0: C.object({ a: C.int }) }"),
    [{ _0: { a: 1 } }],
    "tagged adjacent",
  ],
  [
    "a field named as the tag",
    variant("B: { _0: C.object({ type: C.string }) }"),
    [{ _0: { type: "x" } }],
    "adjacent",
  ],
  [
    "a renamed field",
    variant('B: { _0: C.object({ a: C.field("type", C.int) }) }'),
    [{ _0: { a: 1 } }],
    "adjacent",
  ],
  [
    "another tag key",
    variant("B: { k: 1, type: C.int }", '{ forms: ["array"], tag: "is" }'),
    [{ k: 1, type: 1 }],
    "tagged adjacent",
  ],
  ["a dictionary", variant("B: { _0: C.dict(C.int) }"), [{ _0: { type: 1 } }], "adjacent"],
  [
    "a rest",
    variant("B: { _0: C.object({ r: C.rest(C.json) }) }"),
    [{ _0: { r: { type: 1 } } }],
    "adjacent",
  ],
  [
    "a strict object",
    variant("B: { _0: C.rejectUnknown(C.object({})) }"),
    [{ _0: {} }],
    "adjacent",
  ],
  [
    "an optional object",
    variant("B: { _0: C.option(C.object({})) }"),
    [{ _0: undefined }],
    "adjacent",
  ],
  ["a lenient payload", variant("B: { _0: C.lenient(C.int) }"), [{ _0: undefined }], "adjacent"],
  [
    "one name twice",
    variant("B: { a: { x: C.int }, b: { x: C.int } }"),
    [{ a: { x: 1 }, b: { x: 2 } }],
    "",
  ],
  [
    "a part that is lost",
    variant("B: { k: 1, x: C.lazy(() => C.lenient(C.int)) }"),
    [{ k: 1, x: undefined }],
    "",
  ],
  [
    "a generic payload",
    `((item) => ${variant("B: { _0: item }")})(C.int)`,
    [{ _0: 1 }],
    "adjacent",
  ],
  ["an optional part", variant("B: { k: 1, x: C.optional(C.int) }", "{}"), [{ k: 1 }], "adjacent"],
  [
    "a field named as the content",
    variant("B: { k: 1, value: C.json }", "{}"),
    [{ k: 1, value: { value: 1 } }],
    "array",
  ],
  [
    "a null tag",
    `C.option(${variant("A: 0", '{ forms: ["array"], tags: { A: null } }')})`,
    [0, undefined],
    "tagged adjacent",
  ],
  [
    "wrappers",
    `C.array(C.lenient(C.option(${status})))`,
    [[draft, undefined]],
    "tagged adjacent string",
  ],
  ["a union with strings", `C.oneOf(C.string, ${status})`, ["Draft", draft], "tagged adjacent"],
  [
    "a union with other strings",
    `C.oneOf(C.literal("x"), ${status})`,
    ["x", draft],
    "tagged adjacent string",
  ],
  [
    "a union with objects",
    `C.oneOf(${status}, C.dict(C.string))`,
    [draft, { type: "Draft" }],
    "string",
  ],
  [
    "a union further out",
    `C.oneOf(C.array(C.string), C.array(${status}))`,
    [[draft], ["Draft"]],
    "",
  ],
  [
    "a union in a function",
    `((a, b) => C.oneOf(a, b))(C.string, ${status})`,
    [draft],
    "tagged adjacent",
  ],
  [
    "a union with a fallback",
    `C.oneOf(${status}, C.constant(0))`,
    [draft],
    "tagged adjacent string",
  ],
  ["a first step", `C.pipe(C.array(C.json), ${status})`, [draft], ""],
  [
    "another reader",
    `C.codec(C.map(C.tuple(C.string), () => ({ k: "draft" })), ${status})`,
    [draft],
    "",
  ],
  ["an object around it", `C.object({ v: C.inline(${variant("A: 0", "{}")}) })`, [{ v: 0 }], ""],
  ["computed options", variant("A: 0", `{ ...${arrays} }`), [0], ""],
  ["computed cases", variant("...{ A: 0 }"), [0], ""],
];

describe.each(variantForms)("the %s form", async (form) => {
  const files = Object.fromEntries(
    table.map(([, codec], index) => [`${index}.cjs`, moduleOf(codec)]),
  );
  const readers = await migrated(files, { readVariants: form });
  const writers = await migrated(readers.after, { variants: form });

  test.each(table.map((row, index) => [...row, `${index}.cjs`]))(
    "%s",
    (_, codec, values, forms, file) => {
      const rules = writers.findings.filter((it) => it.file === file).map((it) => it.rule);
      const has =
        form === (codec.includes("forms") ? "array" : "tagged") && !codec.includes("...{ forms");
      const takes = forms.includes(form);
      expect(rules).toEqual(has ? [] : [takes ? "wire-format" : "kept-form"]);
      if (!takes) return expect(writers.after[file]).toBe(files[file]);

      const [old, reading, writing] = [files, readers.after, writers.after].map(
        (it) => load(it[file]).codec,
      );
      const texts = (codec) => values.map((value) => C.encodeString(codec, value));
      expect(texts(reading)).toEqual(texts(old));
      expect(texts(writing)).not.toEqual(texts(old));
      for (const reader of [reading, writing]) {
        for (const written of [texts(old), texts(writing)]) {
          expect(written.map((text) => C.decodeOrThrow(reader, JSON.parse(text)))).toStrictEqual(
            values,
          );
        }
      }
    },
  );

  test("a second run changes nothing", async () => {
    const again = await migrated(writers.after, { variants: form, readVariants: form });
    expect(again.after).toEqual(writers.after);
  });
});

test("enums, unions of objects, stored layouts and other libraries' variants stay", async () => {
  const files = {
    "enum.cjs": moduleOf(variant("A: 0", '{ forms: ["string"] }')),
    "union.cjs": moduleOf("C.variant({ a: C.object({ n: C.int }) })"),
    "stored.cjs": moduleOf("C.storedVariant({ A: 0 })"),
    "other.js": 'import * as C from "valibot";\nC.variant("type", []);\n',
  };
  expect(await migrated(files, { variants: "adjacent" })).toEqual({ after: files, findings: [] });
});

test("a union in another file is seen, and an ignore comment keeps a form", async () => {
  const runtime = 'import { variant as v, oneOf, string } from "recodec/codec";\n';
  const files = {
    "a.js": `${runtime}export const a = v({ A: 0 }, ${arrays});\n// recodec-ignore: v1\nexport const b = v({ A: 0 }, ${arrays});\n`,
    "b.js": `${runtime}import * as A from "./a.js";\nexport const c = oneOf(string, A.a);\n`,
  };
  const { after, findings } = await migrated(files, { variants: "string" });
  expect(after).toEqual(files);
  expect(findings.map(({ rule, line }) => [rule, line])).toEqual([["kept-form", 2]]);
});

test("--read-variants keeps the writers, even if the config would move them", () => {
  const config = '{ "variants": "string" }';
  const root = commitAll(makeProject({ "a.cjs": moduleOf(status), "recodec.config.json": config }));
  expect(recodec(root, ["migrate", "--read-variants", "string"]).status).toBe(0);
  expect(readFiles(root)["a.cjs"]).toContain('forms: ["array", "string"]');
  expect(recodec(root, ["check"]).status).toBe(1);
});

test("a reader is found under an indented comment, and behind a function's type", async () => {
  const body = `{
  if (data[0] === "Up") return { step: 1 };
  if (data[0] === "Down") return { step: -1 };
  throw new Error("no step");
}`;
  const { findings } = await migrated({
    "a.ts": `/*\n  Steps.\n*/\nconst n = 1;\nexport function decodeStep(data: any) ${body}\n`,
    "b.ts": `export const decodeStep: (data: any) => object = (data) => ${body};\n`,
  });
  expect(findings.map(({ file, rule }) => `${file} ${rule}`)).toEqual(
    expect.arrayContaining(["a.ts definition", "b.ts array-variant"]),
  );
});
