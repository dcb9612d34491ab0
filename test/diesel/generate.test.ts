import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { TextFile } from "../../src/config/text-file.ts";
import { generate } from "../../src/diesel/generate.ts";
import { recodec } from "../support/cli.ts";
import { makeProject, readFiles, writeFiles } from "../support/project.ts";
import { config, schema } from "./inputs.ts";

const run = (rust, yaml = "", output?) =>
  generate(new TextFile("s.rs", rust), new TextFile("c.yaml", yaml), output);
const table = (columns, name = "t") => `table! { ${name} (id) { ${columns} } }`;

test.each(["Schema.res", "schema.ts", "Schema.re"])("generates %s", async (output) => {
  const { code, warnings } = generate(schema, config, output);
  expect(warnings).toEqual([]);
  await expect(code).toMatchFileSnapshot(`../../fixtures/diesel/${output}`);
});

test("without an output, the config's language decides", () => {
  expect(generate(schema, config).code).toBe(generate(schema, config, "a.re").code);
  expect(run(table("id -> Text")).code).toContain("module C = Recodec");
});

test("the manual's examples are what is generated", () => {
  const page = readFileSync(new URL("../../docs/diesel.md", import.meta.url), "utf8");
  const example = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(page)[1];
  expect(run(example("rust"), "", "a.ts").code).toContain(example("ts"));
  expect(run(table("id -> Uuid"), example("yaml")).code).toContain(
    "@genType\n  type t = {\n    id: id,",
  );
});

test("containers have their own annotations when the config gives some", () => {
  const yaml =
    "types: {containerized: [all->array]}\nannotations: {alias-ppx: [a], containerized-ppx: [b]}";
  expect(run(table("id -> Text"), yaml).code).toContain("@b\n  type all = array<t>");
});

test.each(["Int4", "Int8", "Num", "Date", "Ts", "Tstz"])("%smultirange is any JSON", (kind) => {
  expect(run(table(`id -> ${kind}multirange`), "", "a.ts").code).toContain("id: C.json");
});

test("names that meet stay apart", () => {
  const { code } = run(table("a_1 -> Text, a1 -> Text", "c") + table("id -> Text", "c_"));
  expect(code).toMatch(
    /module C_ = [^]*a1: o->C.field\("a_1"[^]*a1_: o->C.field\("a1"[^]*module C__ /,
  );
});

test("a line that hides nothing gets a warning", () => {
  expect(run(table("password -> Text"), "hiding: {qualified: [t.pasword]}").warnings).toEqual([
    "c.yaml: hiding.qualified names t.pasword, which is not in the schema.",
  ]);
});

describe("refuses", () => {
  test.each([
    [
      table("id -> Nullable<Mood>"),
      /s.rs:1:19: The column t.id .* Mood\..*Mood->string` to types.base/,
    ],
    [table("id -> Bag<Text>"), /t.id .*Bag->array` to types.nested/],
    [table("id Text"), 's.rs:1:22: Expected "->".'],
    [table("id -> Array<Text"), 'Expected ">".'],
    [table("id -> Text, id -> Text"), "The column id is declared twice."],
    ["table! { t (id) { id -> Text }", 's.rs:1:8: This "{" is never closed.'],
    ["table! { t (id} }", 'Unexpected "}".'],
    ["/* /* */", "This comment is never closed."],
    ['infer_schema!("dotenv:DATABASE_URL");', "There is no `table!` here."],
  ])("the schema %j", (rust, message) => {
    expect(() => run(rust)).toThrow(message);
  });

  test.each([
    ["hiding:\n  table: [t]", 'c.yaml:2:3: Unknown key "hiding.table"'],
    ["hiding: {tables: t}", "hiding.tables must be a list."],
    ["hiding: [", "This is not valid YAML"],
    ["language: elm", 'not "elm"'],
    ["types: {base: [Text]}", "Each line of types.base has the form from->to."],
    ["types: {base: [Text->a b]}", '"a b" is not the name of a type'],
    ["types: {base: [Text->array]}", "array needs an item type"],
    ["types: {base: [Mood->mood]}", "Add `mood->string` or the like to types.aliases"],
    ["types: {base: [Mood->string], qualified: [t.id->x, t.n->x]}", "There is no codec for x."],
    ["types: {aliases: [a->b, b->a]}", "The alias a is defined by itself."],
    ["types: {aliases: [int->float]}", '"int" cannot be the name of a new type.'],
    ["types: {base: [Mood->string], containerized: [s->set]}", "no codec for the container set"],
  ])("the config %j", (yaml, message) => {
    expect(() => run(table("id -> Text, n -> Int4, m -> Mood"), yaml)).toThrow(message);
  });
});

describe("the command", () => {
  const args = ["generate", "diesel", "s.rs", "--output", "web/s.ts"];

  test("--check fails until the output is written, and again when the schema moves on", () => {
    const cwd = makeProject({ "s.rs": table("id -> Text") });
    const check = () => recodec(cwd, [...args, "--check"]).status;
    expect(check()).toBe(1);
    expect(recodec(cwd, args).status).toBe(0);
    const crlf = readFiles(cwd)["web/s.ts"].replaceAll("\n", "\r\n");
    writeFiles(cwd, { "web/s.ts": crlf });
    expect(check()).toBe(0);
    writeFiles(cwd, { "s.rs": table("id -> Int4") });
    expect(check()).toBe(1);
    expect(readFiles(cwd)["web/s.ts"]).toBe(crlf);
  });

  test("reads files with a byte-order mark and CRLF", () => {
    const windows = ({ text }) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
    const cwd = makeProject({ "s.rs": windows(schema), "c.yaml": windows(config) });
    recodec(cwd, [...args, "--config", "c.yaml"]);
    expect(readFileSync(join(cwd, "web/s.ts"), "utf8")).toBe(generate(schema, config, "s.ts").code);
  });

  test.each([
    [args, "unknown SQL type Mood"],
    [[...args, "--config", "c.yaml"], "Cannot read c.yaml: no such file"],
    [["generate", "diesel", "s.rs", "--output", "s.rs"], "Cannot tell the language of s.rs"],
    [["generate", "diesel", "s.rs", "--check"], "--check needs --output"],
  ])("%j exits with 2 and loses nothing", (command, message) => {
    const files = { "s.rs": table("id -> Mood"), "web/s.ts": "old" };
    const cwd = makeProject(files);
    expect(recodec(cwd, command)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readFiles(cwd)).toEqual(files);
  });
});
