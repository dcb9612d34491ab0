import { describe, expect, test } from "vitest";
import { type Files, migrateFiles } from "../support/project.ts";
import { LEGACY, tiny, transformOf } from "./tiny-transform.ts";

const json = (value: object) => `${JSON.stringify(value, null, 2)}\n`;
const code = `${LEGACY}old("1");\n`;
const SPEC = "git+https://example.com/recodec.git#v1";
const app = { name: "app", dependencies: { "old-json": "^1" }, devDependencies: { recodec: SPEC } };

async function migrate(files: Files, paths?: string[]) {
  const outcome = await migrateFiles(files, [tiny], paths && { paths });
  const notices = outcome.findings.filter(({ status }) => status === "notice");
  return { ...outcome, notices, read: (path: string) => JSON.parse(outcome.after[path]!) };
}

describe("package.json gains the runtime", () => {
  test("as a dependency, by the spec that installed it, with its encoding kept", async () => {
    const windows = (value: object) => `\uFEFF${json(value).replaceAll("\n", "\r\n")}`;
    const { after, notices } = await migrate({ "package.json": windows(app), "a.js": code });
    expect(after["package.json"]).toBe(
      windows({ name: "app", dependencies: { recodec: SPEC }, devDependencies: {} }),
    );
    expect(notices).toEqual([]);
  });

  test("for development, where the legacy library was", async () => {
    const { read } = await migrate({
      "package.json": json({ devDependencies: { "old-json": "1", recodec: SPEC } }),
      "a.js": code,
    });
    expect(read("package.json")).toEqual({ devDependencies: { recodec: SPEC } });
  });

  test("never by a made-up version", async () => {
    const { read, notices } = await migrate({
      "package.json": json({ name: "app" }),
      "a.js": code,
      "b.js": code,
    });
    expect(read("package.json")).toEqual({ name: "app" });
    expect(notices).toMatchObject([{ file: "package.json", rule: "install-runtime" }]);
  });

  test("in each workspace that changed, with a path spec rebased", async () => {
    const root = { name: "root", devDependencies: { recodec: "file:tools/recodec.tgz" } };
    const { read } = await migrate({
      "package.json": json(root),
      "apps/a/package.json": json({ name: "a" }),
      "apps/a/esm/package.json": json({ type: "module" }),
      "apps/a/esm/a.js": code,
      "apps/a/src/package.json": json({ name: "src", version: "0.0.0", type: "module" }),
      "apps/a/src/a.js": code,
      "apps/b/package.json": json({ name: "b" }),
      "test/broken/package.json": "{",
    });
    expect(read("apps/a/package.json").dependencies).toEqual({
      recodec: "file:../../tools/recodec.tgz",
    });
    expect([
      read("package.json"),
      read("apps/b/package.json"),
      read("apps/a/esm/package.json"),
    ]).toEqual([root, { name: "b" }, { type: "module" }]);
    expect(read("apps/a/src/package.json").dependencies).toBeUndefined();
  });

  test("or, if it does not parse, stops the run", async () => {
    await expect(migrate({ "package.json": '{\n  "a": }', "a.js": code })).rejects.toThrow(
      /^package.json:2:8: value expected/,
    );
  });
});

describe("package.json keeps the legacy library", () => {
  const { dependencies } = app;
  test.each<[string, Files, string]>([
    ["a Vue file imports it", { "c.vue": `<script>${code}</script>` }, "c.vue may still use it"],
    ["a file with a syntax error imports it", { "c.js": `${code}(` }, "c.js may still use it"],
    ["a test mocks it", { "c.js": 'jest.mock("old-json/lib")' }, "c.js may still use it"],
    ["CI builds it", { "ci.yml": "run: make -C node_modules/old-json" }, "ci.yml may still use it"],
    ["Reason code uses it", { "C.re": "Old.parse(a);" }, "C.re may still use it"],
    [
      "a script runs it",
      { "package.json": json({ ...app, scripts: { gen: "node ./node_modules/old-json/cli" } }) },
      "the script `gen` mentions it",
    ],
    [
      "it is a peer",
      { "package.json": json({ ...app, peerDependencies: dependencies }) },
      "it is in `peerDependencies`",
    ],
    [
      "a dependency expects it",
      {
        "package.json": json({ ...app, dependencies: { ...dependencies, plugin: "1" } }),
        "node_modules/plugin/package.json": json({ peerDependencies: dependencies }),
      },
      "`plugin` expects it to be installed",
    ],
  ])("when %s", async (_name, files, reason) => {
    const { read, notices } = await migrate({ "package.json": json(app), "a.js": code, ...files });
    expect(read("package.json").dependencies).toMatchObject({ "old-json": "^1", recodec: SPEC });
    expect(notices).toMatchObject([
      { file: "package.json", line: 4, message: `\`old-json\` stays, because ${reason}.` },
    ]);
  });

  test("but not for prose, lock files, compiler output or a longer name", async () => {
    const { read } = await migrate({
      "package.json": json(app),
      "a.js": code,
      "README.md": LEGACY,
      "package-lock.json": json({ packages: { "node_modules/old-json": {} } }),
      "A.bs.js": '// Generated by ReScript, PLEASE EDIT WITH CARE\nrequire("old-json/a.js");',
      "b.js": 'import "old-json-two";',
      "C.re": "let a = 1;",
    });
    expect(read("package.json").dependencies).toEqual({ recodec: SPEC });
  });

  test("when a pass failed, and so did not say what it needs", async () => {
    const failing = transformOf("failing", () => JSON.parse(""));
    const { after } = await migrateFiles({ "package.json": json(app), "a.js": code }, [
      tiny,
      failing,
    ]);
    expect(after["package.json"]).toContain("old-json");
  });

  test("only in the workspace whose files need it", async () => {
    const files = {
      "package.json": json(app),
      "a/package.json": json(app),
      "a/i.js": code,
      "b/package.json": json(app),
      "b/i.js": code,
    };
    const { rewrites, read } = await migrate(files, ["a"]);
    expect(read("a/package.json").dependencies).toEqual({ recodec: SPEC });
    expect(read("b/package.json")).toEqual(app);
    expect(rewrites.map(({ file }) => file)).toEqual(["a/i.js", "a/package.json", "package.json"]);
  });

  test("when another workspace gets it by hoisting", async () => {
    const files = {
      "package.json": "{}",
      "a/package.json": json(app),
      "a/i.js": code,
      "b/package.json": json({ name: "b" }),
      "b/i.js": code,
    };
    expect((await migrate(files, ["a"])).after["a/package.json"]).toContain("old-json");
  });
});

describe("a ReScript config", () => {
  const source = { "package.json": json(app), "src/A.res": 'let a = Old.parse("1")\n' };

  test("trades the library and its ppx for the runtime, and keeps its comments", async () => {
    const config = (dependencies: string, flags: string) =>
      `{\n  // The app.\n  "bs-dependencies": [${dependencies}],\n  "ppx-flags": [${flags}]\n}`;
    const { after, read } = await migrate({
      ...source,
      "bsconfig.json": config(
        '"old-json", "react"',
        '["old-json/ppx", "-uncurried"], "other/ppx", "./node_modules/old-json/ppx6"',
      ),
    });
    expect(after["bsconfig.json"]).toBe(config('"react", "recodec"', '"other/ppx"'));
    expect(read("package.json").dependencies).toEqual({ recodec: SPEC });
  });

  test("gets the runtime installed beside it, whatever package lies below", async () => {
    const inner = { name: "inner", main: "A.bs.js" };
    const { read } = await migrate({
      ...source,
      "src/package.json": json(inner),
      "rescript.json": json({ "bs-dependencies": ["old-json"] }),
    });
    expect(read("package.json").dependencies).toEqual({ recodec: SPEC });
    expect(read("src/package.json")).toEqual(inner);
  });

  test("loses ppx-flags with its last entry", async () => {
    const config = { "bs-dependencies": ["old-json"], "ppx-flags": ["old-json/ppx"] };
    const { read } = await migrate({ ...source, "bsconfig.json": json(config) });
    expect(read("bsconfig.json")).toEqual({ "bs-dependencies": ["recodec"] });
  });

  test.each([
    ["^11.1.4", "bs-dependencies"],
    ["12.2.0", "dependencies"],
  ])("on ReScript %s gains %s", async (rescript, key) => {
    const { read } = await migrate({
      ...source,
      "package.json": json({ dependencies: { rescript } }),
      "rescript.json": json({ name: "app" }),
    });
    expect(read("rescript.json")).toEqual({ name: "app", [key]: ["recodec"] });
  });

  test.each([
    ["src/B.ml", "let b = Old.parse a"],
    ["other/B.res", "let b = Old.parse(a)"],
  ])("keeps the library for %s", async (path, text) => {
    const { read } = await migrate(
      { ...source, [path]: text, "rescript.json": json({ "bs-dependencies": ["old-json"] }) },
      ["src"],
    );
    expect(read("rescript.json")["bs-dependencies"]).toEqual(["old-json", "recodec"]);
    expect(read("package.json").dependencies).toEqual({ "old-json": "^1", recodec: SPEC });
  });
});
