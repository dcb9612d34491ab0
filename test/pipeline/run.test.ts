import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { offsetBefore, splice } from "../../src/layout/edit.ts";
import { choose } from "../../src/pipeline/choose.ts";
import type { Outcome } from "../../src/pipeline/outcome.ts";
import { runPipeline } from "../../src/pipeline/run.ts";
import { emptyPlan } from "../../src/transform/transform.ts";
import { MAX_PARSED_BYTES } from "../../src/project/limits.ts";
import type { Project } from "../../src/project/project.ts";
import { commitAll, git, makeProject, migrateFiles } from "../support/project.ts";
import { reporting, tiny, transformOf } from "./tiny-transform.ts";

const said = ({ findings }: Outcome) =>
  findings.map((f) => `${f.file}:${f.line}:${f.column} ${f.rule}`);

function spy() {
  const seen: { project?: Project } = {};
  const transform = transformOf("spy", (project) => {
    seen.project = project;
    return emptyPlan;
  });
  return { seen, transform };
}

describe("passes", () => {
  test("a later pass sees the earlier output, and its findings point into the original", async () => {
    const outcome = await migrateFiles({ "a.js": "old(1); old(2); later();\r\n  later();" }, [
      tiny,
      reporting("later"),
    ]);
    expect(outcome.after["a.js"]).toBe("JSON.parse(1); JSON.parse(2); later();\r\n  later();");
    expect(said(outcome)).toEqual([
      "a.js:1:1 use",
      "a.js:1:9 use",
      "a.js:1:17 still-throws",
      "a.js:2:3 still-throws",
    ]);
  });

  test("every character that survives an edit leads back to itself", () => {
    const steps = fc.array(fc.tuple(fc.nat(3), fc.nat(3), fc.nat(3)), { maxLength: 6 });
    const text = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOP";
    const property = fc.property(steps, (sizes) => {
      let cursor = 0;
      const edits = sizes.map(([gap, cut, added]) => ({
        start: (cursor += gap),
        end: (cursor += cut),
        text: "_".repeat(added),
      }));
      return [...splice(text, edits)].every(
        (character, offset) => character === "_" || text[offsetBefore(offset, edits)] === character,
      );
    });
    fc.assert(property, { seed: 1 });
  });

  const insert = (file: string, start: number, text: string) => ({
    file,
    edits: [{ start, end: start, text }],
  });
  test.each([
    ["writes code that does not parse", () => [insert("b.js", 3, "(")], /would not parse/],
    ["writes ReScript that does not parse", () => [insert("C.res", 3, "(")], /would not parse/],
    ["edits a file outside the named paths", () => [insert("other/d.js", 0, ";")], /may only read/],
    [
      "overlaps its edits",
      () => [{ file: "b.js", edits: [0, 1].map((start) => ({ start, end: 2, text: "" })) }],
      /overlap/,
    ],
    ["throws", () => JSON.parse("{"), /JSON/],
  ])("a pass that %s is dropped whole, and the others run", async (_name, changes, message) => {
    const broken = transformOf("broken", () => ({
      ...emptyPlan,
      changes: [insert("a.js", 0, "fine();"), ...changes()],
      observations: [{ file: "a.js", offset: 0, rule: "use", message: "Never." }],
    }));
    const files = { "a.js": "old(1)", "b.js": "a;\nb;", "C.res": "let a = 1", "other/d.js": "" };
    const outcome = await migrateFiles(files, [broken, tiny], { paths: ["a.js", "b.js", "C.res"] });
    expect(outcome.after).toEqual({ ...files, "a.js": "JSON.parse(1)" });
    expect(outcome.findings.filter(({ transform }) => transform === "broken")).toMatchObject([
      { status: "error", rule: "transform-failed", message: expect.stringMatching(message) },
    ]);
  });

  test("transforms run in the registry's order, and opt-in ones only when named", () => {
    const all = [
      { name: "a", optIn: false },
      { name: "b", optIn: true },
      { name: "c", optIn: false },
    ];
    const names = (choice: object) => choose(all, choice).map(({ name }) => name);
    expect(names({})).toEqual(["a", "c"]);
    expect(names({ only: ["c", "b"] })).toEqual(["b", "c"]);
    expect(names({ skip: ["a"] })).toEqual(["c"]);
    expect(() => names({ skip: ["d"] })).toThrow(
      'There is no transform "d". Choose from: a, b, c.',
    );
    expect(() => names({ only: ["a"], skip: ["a"] })).toThrow("No transform is left");
  });
});

describe("files that cannot be parsed", () => {
  test("each is reported once, left alone, and shown to passes as text", async () => {
    const { seen, transform } = spy();
    const files = {
      "a.js": "old(1)",
      "b.js": "\nold(;",
      "c.ts": "old(}",
      "d.vue": "<script>x</script>",
    };
    const transforms = [tiny, reporting("old"), transform];
    const outcome = await runPipeline({ cwd: makeProject(files), transforms });
    expect(said(outcome)).toEqual([
      "a.js:1:1 use",
      "b.js:2:5 syntax-error",
      "c.ts:1:5 syntax-error",
    ]);
    expect(outcome.rewrites.map(({ file }) => file)).toEqual(["a.js"]);
    expect(seen.project!.file("b.js")).toBeUndefined();
    expect(seen.project!.unparsed("javascript")).toEqual(
      (["b.js", "c.ts", "d.vue"] as const).map((path) => ({ path, text: files[path] })),
    );
  });

  test("one outside the named paths is no error of this run", async () => {
    const outcome = await migrateFiles({ "src/a.js": "old(1)", "lib/b.js": "old(;" }, [tiny], {
      paths: ["src"],
    });
    expect(said(outcome)).toEqual(["src/a.js:1:1 use"]);
    expect(outcome.files).toBe(1);
  });

  test("a named file is parsed even with no legacy code, and reported if it is not handled", async () => {
    const files = {
      "a.js": "f(1);(",
      "B.res": "let a =\n  )",
      "c.vue": "",
      "node_modules/d/i.js": "old(1)",
      "e.js": "(",
    };
    const outcome = await migrateFiles(files, [tiny], { paths: Object.keys(files).slice(0, 4) });
    expect(said(outcome)).toEqual([
      "B.res:2:3 syntax-error",
      "a.js:1:7 syntax-error",
      "c.vue:1:1 unhandled-file",
      "node_modules/d/i.js:1:1 unhandled-file",
    ]);
    expect(outcome.rewrites).toEqual([]);
  });

  test("one past the size limit is an error only when it may hold legacy code", async () => {
    const padding = " ".repeat(MAX_PARSED_BYTES);
    const outcome = await migrateFiles({ "a.js": `old(1)${padding}`, "b.js": `f(1)${padding}` }, [
      tiny,
    ]);
    expect(outcome.findings).toMatchObject([
      { file: "a.js", status: "error", message: expect.stringContaining("larger than") },
    ]);
    expect(outcome.rewrites).toEqual([]);
  });
});

describe("the project", () => {
  test("reaches beyond the named paths, which alone are editable", async () => {
    const { seen, transform } = spy();
    const root = makeProject({
      "package.json": "{}",
      "app/package.json": "{}",
      "app/a.js": "",
      "app/gen.js": "",
      "lib/b.js": "",
    });
    const exclude = (path: string) => path.endsWith("gen.js");
    const outcome = await runPipeline({ cwd: join(root, "app"), transforms: [transform], exclude });
    expect(outcome).toMatchObject({ root, files: 1 });
    expect(
      seen.project!.search("javascript", /^/).map(({ path, editable }) => [path, editable]),
    ).toEqual([
      ["app/a.js", true],
      ["app/gen.js", false],
      ["lib/b.js", false],
    ]);
  });

  test("gives a file once, under its real path, however links lead to it", async () => {
    const { seen, transform } = spy();
    const root = makeProject({ "src/a.js": "old(1)" });
    symlinkSync("src/a.js", join(root, "link.js"));
    symlinkSync("src", join(root, "alias"));
    symlinkSync("..", join(root, "src/up"));
    symlinkSync("loop.js", join(root, "loop.js"));
    const outcome = await runPipeline({ cwd: root, transforms: [tiny, transform] });
    expect(outcome.rewrites.map(({ file }) => file)).toEqual(["src/a.js"]);
    const paths = ["link.js", "alias/a.js", "src/up/src/a.js", "loop.js"];
    expect(paths.map((path) => seen.project!.file(path)?.path)).toEqual([
      "src/a.js",
      "src/a.js",
      "src/a.js",
      undefined,
    ]);
  });

  test("counts what a sparse checkout hides as unreadable, with no error", async () => {
    const { seen, transform } = spy();
    const root = commitAll(makeProject({ "a/i.js": "", "b/i.js": "" }));
    git(root, "sparse-checkout", "set", "a");
    expect((await runPipeline({ cwd: root, transforms: [tiny, transform] })).findings).toEqual([]);
    expect(seen.project!.unparsed("javascript")).toEqual([{ path: "b/i.js", text: undefined }]);
  });

  test("a missing path is refused by name", async () => {
    await expect(migrateFiles({}, [tiny], { paths: ["nope"] })).rejects.toThrow(
      "Cannot read nope: no such file or folder.",
    );
  });
});

describe("a few named files", () => {
  /** Records the files that each run of its pass can see. */
  function watching(language: "javascript" | "rescript", report: boolean) {
    const views: string[][] = [];
    const transform = transformOf("watch", (project) => {
      const files = project.search(language, /^/);
      views.push(files.map(({ path }) => path));
      const named = report ? files.filter(({ editable }) => editable) : [];
      return {
        ...emptyPlan,
        observations: named.map(({ path }) => ({
          file: path,
          offset: 0,
          rule: "use",
          message: "Found.",
        })),
      };
    });
    return { views, transform };
  }

  const scripts = {
    "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
    "src/a.ts": 'import "node:fs"; import "react"; export * from "./barrel";',
    "src/barrel/index.ts": 'export { b } from "@/b.js"; const c = require("shared");',
    "src/b.ts": 'import "./a";',
    "src/caller.ts": 'import "./a";',
    "shared/package.json": JSON.stringify({ name: "shared", main: "c.js" }),
    "shared/c.js": "",
  };
  const upstream = ["shared/c.js", "src/a.ts", "src/b.ts", "src/barrel/index.ts"];

  test("with no legacy code are cleared by what they import", async () => {
    const { views, transform } = watching("javascript", false);
    await runPipeline({
      cwd: commitAll(makeProject(scripts)),
      paths: ["src/a.ts"],
      transforms: [transform],
    });
    expect(views).toEqual([upstream]);
  });

  test("with any finding are run again with their callers in sight", async () => {
    const { views, transform } = watching("javascript", true);
    const outcome = await migrateFiles(scripts, [transform], { paths: ["src/a.ts"] });
    expect(views).toEqual([upstream, [...upstream, "src/caller.ts"]]);
    expect(said(outcome)).toEqual(["src/a.ts:1:1 use"]);
  });

  test("in ReScript bring the modules that they name, and those that the config opens", async () => {
    const { views, transform } = watching("rescript", false);
    const files = {
      "rescript.json": JSON.stringify({ "bsc-flags": ["-open Prelude"] }),
      "A.res": "open B",
      "A.resi": "",
      "Caller.res": "open A",
      "lib/C.res": "",
      "Prelude.res": "",
      "b.res": "include C",
    };
    await migrateFiles(files, [transform], { paths: ["A.res"] });
    expect(views).toEqual([["A.res", "A.resi", "Prelude.res", "b.res", "lib/C.res"]]);
  });
});
