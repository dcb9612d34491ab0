import { describe, expect, test } from "vitest";
import { ownArchive } from "../../src/project/vendor/archive.ts";
import { type Files, migrateFiles } from "../support/project.ts";
import { LEGACY, tiny, transformOf } from "./tiny-transform.ts";

const json = (value: object) => `${JSON.stringify(value, null, 2)}\n`;
const code = `${LEGACY}old("1");\n`;
const SPEC = "git+https://example.com/recodec.git#v1";
const ARCHIVE = ownArchive().name;
const app = { name: "app", dependencies: { "old-json": "^1" }, devDependencies: { recodec: SPEC } };

async function migrate(files: Files, paths?: string[]) {
  const outcome = await migrateFiles(files, [tiny], paths && { paths });
  const notices = outcome.findings.filter(({ status }) => status === "notice");
  return { ...outcome, notices, read: (path: string) => JSON.parse(outcome.after[path]!) };
}

describe("package.json gains the runtime", () => {
  test("as an archive, and keeps its encoding and the tool", async () => {
    const windows = (value: object) => `\uFEFF${json(value).replaceAll("\n", "\r\n")}`;
    const { after, notices } = await migrate({ "package.json": windows(app), "a.js": code });
    expect(after["package.json"]).toBe(
      windows({
        name: "app",
        dependencies: { recodec: `file:${ARCHIVE}` },
        devDependencies: { "recodec-tool": SPEC },
      }),
    );
    expect(notices).toMatchObject([
      { rule: "install-runtime", message: expect.stringContaining(ARCHIVE) },
    ]);
  });

  test.each([
    ["^0.1.0", "npm:recodec@^0.1.0"],
    ["file:tools/recodec.tgz", "file:tools/recodec.tgz"],
    ["file:../../somewhere/recodec-0.1.0.tgz", undefined],
    ["/opt/recodec", undefined],
    ["git+file:///opt/recodec", undefined],
  ])("and the tool of %s stays only if a clone can install it", async (recodec, tool) => {
    const { read, notices } = await migrate({
      "package.json": json({ dependencies: { recodec } }),
      "a.js": code,
    });
    expect(read("package.json").dependencies).toEqual({ recodec: `file:${ARCHIVE}` });
    expect(read("package.json").devDependencies?.["recodec-tool"]).toBe(tool);
    expect(notices[0]!.message.includes("on this machine only")).toBe(tool === undefined);
  });

  test.each([
    [SPEC, SPEC],
    ["file:../recodec.tgz", `file:${ARCHIVE}`],
  ])("for development, where the legacy library was (%s)", async (before, recodec) => {
    const { read } = await migrate({
      "package.json": json({ devDependencies: { "old-json": "1", recodec: before } }),
      "a.js": code,
    });
    expect(read("package.json")).toEqual({ devDependencies: { recodec } });
  });

  test("whole, where the project uses its API", async () => {
    const { read, rewrites } = await migrate({
      "package.json": json(app),
      "a.js": code,
      "scripts/lint.mjs": 'import { check } from "recodec";\n',
    });
    expect(read("package.json").dependencies).toEqual({ recodec: SPEC });
    expect(rewrites.map(({ file }) => file)).toEqual(["a.js", "package.json"]);
  });

  test("bundled, if the package is published", async () => {
    const library = { name: "lib", version: "1.0.0", main: "a.js" };
    const bundled = async (manifest: object) =>
      (await migrate({ "package.json": json(manifest), "a.js": code })).read("package.json")
        .bundleDependencies;
    expect(await bundled(library)).toEqual(["recodec"]);
    expect(await bundled({ ...library, private: true })).toBeUndefined();
  });

  test("of this release, in place of an older archive", async () => {
    const old = "vendor/recodec-runtime-0.0.1-00000000.tar.gz";
    const { read, notices } = await migrate({
      "package.json": json({ dependencies: { recodec: `file:${old}` } }),
      [old]: "",
      "a.js": code,
    });
    expect(read("package.json").dependencies).toEqual({ recodec: `file:vendor/${ARCHIVE}` });
    expect(notices).toMatchObject([{ message: `${old} is replaced: delete it.` }]);
  });

  test("and with no package.json, says what to do", async () => {
    const { notices } = await migrate({ "a.js": code, "b.js": code });
    expect(notices).toMatchObject([{ file: "a.js", rule: "install-runtime" }]);
  });

  test("in each workspace that changed, from one archive", async () => {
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
      recodec: `file:../../${ARCHIVE}`,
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
    expect(read("package.json").dependencies).toMatchObject({
      "old-json": "^1",
      recodec: expect.stringContaining(ARCHIVE),
    });
    expect(notices.filter(({ rule }) => rule === "kept-library")).toMatchObject([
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
    expect(read("package.json").dependencies).toEqual({
      recodec: expect.stringContaining(ARCHIVE),
    });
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
    expect(read("a/package.json").dependencies).toEqual({
      recodec: expect.stringContaining(ARCHIVE),
    });
    expect(read("b/package.json")).toEqual(app);
    expect(rewrites.map(({ file }) => file)).toEqual([
      "a/i.js",
      "a/package.json",
      "package.json",
      ARCHIVE,
    ]);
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
    expect(read("package.json").dependencies).toEqual({
      recodec: expect.stringContaining(ARCHIVE),
    });
  });

  test("gets the runtime installed beside it, whatever package lies below", async () => {
    const inner = { name: "inner", main: "A.bs.js" };
    const { read } = await migrate({
      ...source,
      "src/package.json": json(inner),
      "rescript.json": json({ "bs-dependencies": ["old-json"] }),
    });
    expect(read("package.json").dependencies).toEqual({
      recodec: expect.stringContaining(ARCHIVE),
    });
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
    expect(read("package.json").dependencies).toEqual({
      "old-json": "^1",
      recodec: expect.stringContaining(ARCHIVE),
    });
  });
});
