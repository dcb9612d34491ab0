import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { configure } from "../../src/config/configure.ts";
import { configKeys, parseConfig } from "../../src/config/parse.ts";
import { TextFile } from "../../src/config/text-file.ts";
import { variantForms } from "../../src/project/project.ts";
import { transforms } from "../../transforms/registry.ts";
import { recodec } from "../support/cli.ts";
import { commitAll, makeProject } from "../support/project.ts";

const schema = JSON.parse(
  readFileSync(new URL("../../config.schema.json", import.meta.url), "utf8"),
);
const validate = new Ajv({ strict: false }).compile(schema);
const parse = (text) =>
  parseConfig(new TextFile("c.json", text), schema.definitions.transform.enum);

describe("the schema and the reader agree", () => {
  test("on the keys, the transforms and the variant forms", () => {
    expect(Object.keys(schema.properties)).toEqual(configKeys);
    expect(schema.properties.variants.enum).toEqual(variantForms);
    expect(schema.definitions.transform.enum).toEqual(
      expect.arrayContaining(transforms.map(({ name }) => name)),
    );
  });

  test("on a good config", () => {
    const config = {
      only: ["bs-json"],
      skip: [],
      ignore: ["a"],
      vendor: "v",
      plain: true,
      variants: "array",
      baseline: "b",
    };
    expect(validate({ $schema: "s", ...config })).toBe(true);
    expect(parse(JSON.stringify({ $schema: "s", ...config }))).toEqual(config);
  });

  test.each([
    ['{\n  "ignores": []}', 'c.json:2:3: Unknown key "ignores". The keys are'],
    ['{"__proto__": {}}', 'Unknown key "__proto__"'],
    ['{"only": "bs-json"}', 'c.json:1:10: "only" must be an array.'],
    ['{"only": []}', '"only" must name a transform.'],
    ['{"skip": ["bsjson"]}', /Each item of "skip" must be one of bs-json, .*, not "bsjson"\./],
    ['{"ignore": [1]}', 'Each item of "ignore" must be a string'],
    ['{"vendor": ""}', '"vendor" must be a string that is not empty.'],
    ['{"variants": null}', "not null."],
    ['{"plain": "yes"}', "must be true or false."],
    ["[]", "The file must be an object."],
  ])("on %j", (text, message) => {
    expect(validate(JSON.parse(text))).toBe(false);
    expect(() => parse(text)).toThrow(message);
  });
});

test.each([
  ['{"vendor": "a" "baseline": "b"}', "c.json:1:16: This is not valid JSON: comma expected."],
  ['{"vendor": "a", "vendor": "b"}', 'The key "vendor" is given twice.'],
])("refuses %j", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

describe("a config file", () => {
  const text = '// why\r\n{\r\n  /* ours */ "vendor": "é", "variants": "tagged",\r\n}\r\n';

  test.each([
    ["CRLF, comments and a trailing comma", text],
    ["a byte-order mark", `\ufeff${text}`],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
  ])("may have %s", async (_, content) => {
    const cwd = makeProject({ "recodec.config.json": content });
    expect(await configure({ cwd })).toMatchObject({ vendor: join(cwd, "é"), variants: "tagged" });
  });

  test("gives way to the flags", async () => {
    const cwd = makeProject({ "recodec.config.json": text });
    const flags = { vendor: "mine", variants: "array" };
    expect(await configure({ cwd, ...flags })).toMatchObject(flags);
  });

  test("is the nearest one above, and its paths start at its folder", async () => {
    const root = commitAll(
      makeProject({
        "recodec.config.json": '{"variants": "string"}',
        "web/recodec.config.json":
          '{"ignore": ["./old", "*.gen.js", "!a.gen.js"], "baseline": "b"}',
        "web/src/a.js": "",
      }),
    );
    for (const request of [
      { cwd: join(root, "web/src") },
      { cwd: makeProject({}), paths: [join(root, "web")] },
    ]) {
      const { exclude, baseline, variants } = await configure(request);
      expect([baseline, variants]).toEqual([join(root, "web/b"), undefined]);
      const paths = [
        "web/old/a.js",
        "web/src/old/a.js",
        "web/x/b.gen.js",
        "web/a.gen.js",
        "b.gen.js",
      ];
      expect(paths.filter(exclude)).toEqual(["web/old/a.js", "web/x/b.gen.js"]);
    }
  });

  test.each(["check", "migrate"])("with an unknown key stops %s with exit 2", (command) => {
    const cwd = commitAll(makeProject({ "recodec.config.json": '{"exclude": []}' }));
    const { status, stderr } = recodec(cwd, [command]);
    expect(status).toBe(2);
    expect(stderr).toContain('recodec.config.json:1:2: Unknown key "exclude"');
  });
});
