import path from "node:path";
import { expect, test } from "vitest";
import { emptyPlan, type Transform } from "../../src/transform/transform.ts";
import { Sandbox } from "../toolchains/sandbox.ts";
import { check } from "./check.ts";
import { discover } from "./discover.ts";

/** A transform that replaces the first `from` in each file. */
function replacing(from: string, to: string): Transform {
  const passes = (["javascript", "rescript"] as const).map((language) => (project: any) => ({
    ...emptyPlan,
    changes: project.search(language, new RegExp(from)).map(({ path: file, text }: any) => {
      const start = text.indexOf(from);
      return { file, edits: [{ start, end: start + from.length, text: to }] };
    }),
  }));
  return { name: "toy", summary: "", optIn: false, passes };
}

async function run(files: Record<string, string>, transform: Transform, update = true) {
  const folder = new Sandbox();
  folder.write(files);
  await check(discover(folder.dir).fixtures[0]!, [transform], update);
  return folder;
}

const sum = { "toy/a.input.js": "console.log(1 + 1);\n" };

test("cases are found at any depth, with inherited settings", () => {
  const folder = new Sandbox();
  folder.write({
    "toy/settings.json": '{ "variants": "tagged", "main": "a.js" }',
    "toy/deep/b.input/lib/c.input.js": "",
    "toy/deep/b.settings.json": '{ "main": "b.js" }',
    "toy/r.input.res": "",
    "toy/r.input.resi": "",
    "toy/gone.output.js": "",
  });
  const { fixtures, orphans } = discover(folder.dir);
  expect(fixtures.map((each) => [each.name, Object.keys(each.input), each.settings()])).toEqual([
    ["toy/r", ["src/Main.res", "src/Main.resi"], { variants: "tagged", main: "a.js" }],
    ["toy/deep/b", ["lib/c.input.js"], { variants: "tagged", main: "b.js" }],
  ]);
  expect(orphans).toEqual([path.join("toy", "gone.output.js")]);
});

test("an update writes the output that then passes", async () => {
  const folder = await run(sum, replacing("1 ", "1.0 "));
  expect(folder.read("toy/a.output.js")).toBe("console.log(1.0 + 1);\n");
  await check(discover(folder.dir).fixtures[0]!, [replacing("1 ", "1.0 ")], false);
});

test("a case with no output file must not change", async () => {
  await expect(run(sum, replacing("1 ", "1.0 "), false)).rejects.toThrow("a.output.js");
});

test.each([
  ["prints something else", sum, "1 ", "2 ", "must print what the input does"],
  ["changes twice", sum, "1", "1 * 1", "a second run"],
  ["prints nothing", { "toy/a.input.js": "let a = 1;" }, "1", "2", "must print something"],
  ["has an unknown setting", { ...sum, "toy/settings.json": '{"mian":""}' }, "1", "2", "mian"],
  [
    "stops type-checking",
    { "toy/a.input.ts": "const a: number = 1;\nconsole.log(a);" },
    "number",
    "string",
    "tsc --strict",
  ],
  [
    "treats a sample differently",
    { "toy/a.input.cjs": "exports.f = (x) => x > 1;", "toy/a.settings.json": '{"samples":[2]}' },
    "> 1",
    "> 3",
    "must print what the input does",
  ],
  [
    "prints something else in TypeScript",
    { "toy/a.input/main.ts": 'import "./b.ts";', "toy/a.input/b.ts": "console.log(1 as number);" },
    "1",
    "2",
    "must print what the input does",
  ],
])("a case that %s fails", async (_, files, from, to, message) => {
  await expect(run(files, replacing(from, to))).rejects.toThrow(message);
});

test.each([
  ["prints something else", "let b = 3", "must print what the input does"],
  ["gains a warning", "let b = {\n  let c = 1\n  2\n}", "new compiler warnings"],
])("a ReScript case that %s fails", async (_, to, message) => {
  const files = { "toy/a.input.res": "let b = 2\nJs.log(b)\n" };
  await expect(run(files, replacing("let b = 2", to))).rejects.toThrow(message);
});
