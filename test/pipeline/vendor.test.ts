import { execFileSync } from "node:child_process";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { migrateProject } from "../../src/migrate/migrate.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { ownArchive } from "../../src/project/vendor/archive.ts";
import { recodec } from "../support/cli.ts";
import { commitAll, makeProject, migrateFiles, readFiles, writeFiles } from "../support/project.ts";
import { rescriptProject } from "../toolchains/sandbox.ts";
import { LEGACY, reporting, tiny } from "./tiny-transform.ts";

const code = `${LEGACY}console.log(old("[1]"));\n`;
const manifest = JSON.stringify({ name: "app", dependencies: { "old-json": "1" } });

const migrate = (cwd: string, vendor?: string, registry = [tiny]) =>
  migrateProject({ cwd, vendor, registry, write: true, allowDirty: true });
const node = (cwd: string, ...args: string[]) =>
  execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
const tsc = (cwd: string) => node(cwd, join(packageRoot, "node_modules/typescript/bin/tsc"));

describe("JavaScript", () => {
  test("runs on the copy with nothing installed, in either module system", async () => {
    const root = makeProject({
      "package.json": manifest,
      "src/a.mjs": code,
      "b.cjs": 'const { old } = require("old-json");\nconsole.log(old("[2]"));\n',
    });
    await migrate(root, "src/vendor");
    expect(node(root, "src/a.mjs") + node(root, "b.cjs")).toBe("[ 1 ]\n[ 2 ]\n");
    expect(JSON.parse(readFiles(root)["package.json"]!).dependencies).toEqual({});
    expect(Object.keys(readFiles(join(root, "src/vendor")))).toEqual(["codec.cjs", "codec.mjs"]);
  });

  test("a later run finds the copy, imports from it, and never migrates it", async () => {
    const root = makeProject({ "a.mjs": code });
    await migrate(root, "vendor");
    writeFiles(root, { "deep/b.mjs": code });
    const { rewrites, findings } = await migrate(root, undefined, [tiny, reporting("parse")]);
    expect(rewrites.map(({ file }) => file)).toEqual(["deep/b.mjs"]);
    expect(findings.map(({ file }) => file)).toEqual(["deep/b.mjs"]);
    expect(node(root, "deep/b.mjs")).toBe("[ 1 ]\n");
  });

  test("nothing is copied when nothing is migrated", async () => {
    expect((await migrateFiles({ "a.js": "" }, [tiny], { vendor: "vendor" })).rewrites).toEqual([]);
  });

  test.each([
    ["../outside", "is outside the project"],
    ["ignored/runtime", "is ignored by git"],
    ["taken", "would overwrite taken/codec.mjs"],
  ])("--vendor %s is refused", async (folder, message) => {
    const files = { ".gitignore": "ignored", "a.mjs": code, "taken/codec.mjs": "// Mine." };
    const root = commitAll(makeProject(files));
    await expect(migrate(root, folder)).rejects.toThrow(message);
    expect(readFiles(root)).toEqual(files);
  });
});

describe("TypeScript", () => {
  const typed = `// @ts-expect-error\nexport const wrong: string = C.decodeOrThrow(C.int, 1);\n`;
  const project = (type: string, options: object) =>
    makeProject({
      "package.json": JSON.stringify({ name: "app", type }),
      "tsconfig.json": JSON.stringify({
        compilerOptions: { strict: true, rootDir: "src", ...options },
      }),
      "src/a.ts": code,
    });

  test.each([
    ["module", "nodenext"],
    ["commonjs", "commonjs"],
  ])("a %s package that tsc builds runs from its outDir", async (type, module) => {
    const root = project(type, { module, outDir: "out" });
    await migrate(root, "src/vendor");
    appendFileSync(join(root, "src/a.ts"), typed);
    tsc(root);
    expect(node(root, "out/a.js")).toBe("[ 1 ]\n");
  });

  test("one that a bundler builds gets types for the bundle", async () => {
    const root = project("module", { module: "preserve", noEmit: true });
    await migrate(root, "vendor");
    appendFileSync(join(root, "src/a.ts"), typed);
    expect(readFiles(root)["src/a.ts"]).toContain('from "../vendor/codec.mjs"');
    expect(tsc(root)).toBe("");
  });
});

describe("ReScript", () => {
  const files = {
    "src/Main.res": `@val external log: 'a => unit = "console.log"\nlog(Old.parse("[1]"))\n`,
  };

  test.each([
    ["rescript-9", { module: "commonjs" }, "lib/js/src/Main.bs.js"],
    ["rescript-10", { module: "commonjs" }, "lib/js/src/Main.bs.js"],
    ["rescript-11", { module: "esmodule", "in-source": true, suffix: ".mjs" }, "src/Main.mjs"],
    ["rescript-12", { module: "commonjs" }, "src/Main.bs.js"],
  ])("%s builds and runs the copy with %j", async (toolchain, spec, main) => {
    const project = rescriptProject({
      toolchain,
      libraries: [],
      files,
      config: { "package-specs": spec },
    });
    await migrate(project.dir, "vendor/recodec");
    expect(project.build()).not.toMatch(/warning/i);
    expect(project.run(main)).toBe("[ 1 ]\n");
  });

  test("the copy survives another output layout, and the compiler's own migration", async () => {
    const project = rescriptProject({ toolchain: "rescript-12", libraries: [], files });
    await migrate(project.dir, "src/vendor");
    const config = JSON.parse(project.read("rescript.json"));
    const layout = { module: "esmodule", "in-source": false };
    project.write({
      "rescript.json": JSON.stringify({ ...config, suffix: ".mjs", "package-specs": layout }),
    });
    project.build();
    const before = project.read("src/vendor/Recodec.resi");
    node(project.dir, "node_modules/rescript/cli/rescript-tools.js", "migrate-all", ".");
    expect(project.read("src/vendor/Recodec.resi")).not.toBe(before);
    expect(project.build()).not.toMatch(/warning/i);
    expect(project.run("lib/es6/src/Main.mjs")).toBe("[ 1 ]\n");
  });

  test("a folder that the package cannot compile is refused", async () => {
    const root = makeProject({
      "package.json": manifest,
      "app/rescript.json": "{}",
      "app/Main.res": files["src/Main.res"],
    });
    await expect(migrate(root, "vendor")).rejects.toThrow(
      "The package of app/rescript.json cannot compile",
    );
  });
});

describe("recodec vendor", () => {
  const stale = "// Copied by `recodec migrate --vendor` from recodec 0.0.1 (MIT licence).\n";

  test("makes each kind of stale copy what a migration would write", async () => {
    const root = makeProject({
      "a.mjs": code,
      "bundled/a.ts": code,
      "built/tsconfig.json": JSON.stringify({ compilerOptions: { outDir: "out" } }),
      "built/a.ts": code,
      "Main.res": 'Old.parse("[1]")\n',
    });
    await migrate(root, "vendor");
    const fresh = readFiles(root);
    const copies = Object.keys(fresh).filter((path) => path.startsWith("vendor/"));
    expect(copies).toEqual(
      expect.arrayContaining(
        ["codec.mjs", "codec.d.mts", "recodec/index.ts", "Recodec.res"].map((it) => `vendor/${it}`),
      ),
    );
    writeFiles(
      root,
      Object.fromEntries(copies.map((it) => [it, `${stale}export * from "./a.js";`])),
    );
    expect(recodec(root, ["vendor"]).stdout).toContain("wrote vendor/Recodec.res\n");
    expect(readFiles(root)).toEqual(fresh);
    expect(recodec(root, ["vendor"]).stdout).toBe("The runtime is up to date.\n");
  });

  test("replaces an archive in each package that installs it", () => {
    const old = "recodec-runtime-0.0.1-00000000.tar.gz";
    const using = (path: string) => JSON.stringify({ dependencies: { recodec: `file:${path}` } });
    const root = makeProject({
      [old]: "",
      "package.json": using(old),
      "app/package.json": using(`../${old}`),
    });
    expect(recodec(root, ["vendor"]).status).toBe(0);
    const { name } = ownArchive();
    expect(readFiles(root)).toEqual({
      [name]: expect.any(String),
      "package.json": using(name),
      "app/package.json": using(`../${name}`),
    });
  });

  test("says so if there is no copy", () => {
    const { status, stderr } = recodec(makeProject({ "package.json": "{}" }), ["vendor"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("holds no copy of the runtime")]);
  });
});
