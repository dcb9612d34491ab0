import { isAscii } from "node:buffer";
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { BUNDLE, compileBundle } from "../../bin/code-cache.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { listFiles } from "../../src/project/list-files.ts";
import { transforms } from "../../transforms/registry.ts";
import { examplesIn } from "../codec/examples.ts";
import { legacyProgram } from "../support/legacy.ts";
import { commitAll, makeProject, readFiles, writeFiles } from "../support/project.ts";
import { compilerOf } from "../toolchains/compiler.ts";
import { linkCompiler } from "../toolchains/libraries.ts";
import { succeed } from "../toolchains/process.ts";

const node = (cwd: string, ...args: string[]) => succeed(cwd, process.execPath, args);
const npm = (cwd: string, ...args: string[]) =>
  succeed(cwd, "npm", [...args, "--no-audit", "--no-fund", "--prefer-offline"]);

const ARCHIVE = /^file:recodec-runtime-[^/]+$/;

function installed(spec: string): string {
  const root = makeProject({
    "package.json": '{ "name": "app" }\n',
    ".gitignore": "node_modules\n",
  });
  npm(root, "install", "--save-dev", spec);
  return root;
}

function expectMainJob(root: string): void {
  writeFiles(root, { "main.mjs": legacyProgram });
  commitAll(root);
  expect(succeed(root, "npx", ["--no", "recodec", "migrate"])).toContain("Migrated");
  expect(node(root, "main.mjs")).toBe('{"id":7}\n');
  expect(JSON.parse(readFiles(root)["package.json"]!).dependencies.recodec).toMatch(ARCHIVE);
}

function expectReScript(root: string, inSource: boolean, main: string): void {
  writeFiles(root, {
    "src/Main.res": 'Js.log(Recodec.parseOrThrow("[1]"))\n',
    "bsconfig.json": JSON.stringify({
      name: "app",
      sources: "src",
      suffix: ".bs.js",
      "package-specs": { module: "commonjs", "in-source": inSource },
      "bs-dependencies": ["recodec"],
    }),
  });
  compilerOf("rescript-10")!.build(root, "build");
  expect(node(root, main)).toBe("[ 1 ]\n");
}

test("it installs from a git URL, and migrates", () => {
  const sources = listFiles({ root: packageRoot, inGit: false, named: [] }).filter(
    (path) => !/^(fixtures\/|test\/|node_modules$)/.test(path),
  );
  const repository = makeProject(
    Object.fromEntries(sources.map((path) => [path, readFileSync(join(packageRoot, path))])),
  );
  expectMainJob(installed(`git+${pathToFileURL(commitAll(repository))}`));
});

describe("installed from npm pack", () => {
  let root: string;
  let tarball: string;
  beforeAll(() => {
    const folder = makeProject({});
    npm(packageRoot, "pack", "--ignore-scripts", "--pack-destination", folder);
    tarball = join(folder, readdirSync(folder)[0]!);
    root = installed(tarball);
  });

  test("it migrates", () => expectMainJob(root));

  test("a fresh clone of what it migrated installs under 1 MB, runs no script, and runs", () => {
    const project = installed(tarball);
    expectMainJob(project);
    npm(project, "install");
    const clone = join(makeProject({}), "deep/clone");
    succeed(packageRoot, "git", ["clone", "-q", commitAll(project), clone]);
    npm(clone, "ci", "--omit=dev");
    expect(node(clone, "main.mjs")).toBe('{"id":7}\n');
    expect(readFiles(clone)["package-lock.json"]).not.toMatch(/hasInstallScript|\.\.\//);
    const files = Object.values(readFiles(join(clone, "node_modules")));
    expect(files.reduce((size, text) => size + text.length, 0)).toBeLessThan(1_000_000);
  });

  test("a patch carries the archive, which serves ReScript too", () => {
    const project = commitAll(
      makeProject({
        "package.json": '{ "name": "app" }\n',
        "main.mjs": legacyProgram,
      }),
    );
    const cli = join(root, "node_modules/recodec/dist/bin/recodec.js");
    const patch = join(makeProject({}), "all.patch");
    node(project, cli, "migrate", "--dry-run", "--format", "patch", "--output", patch);
    succeed(project, "git", ["apply", patch]);
    npm(project, "install");
    expect(node(project, "main.mjs")).toBe('{"id":7}\n');
    linkCompiler("rescript-10", project);
    expectReScript(project, false, "lib/js/src/Main.bs.js");
  });

  test("publint and arethetypeswrong pass, on the tool and on the runtime", () => {
    const folder = join(root, "node_modules/recodec/dist/archive");
    const runtime = join(makeProject({}), "runtime.tgz");
    copyFileSync(join(folder, readdirSync(folder)[0]!), runtime);
    const tool = (name: string, ...args: string[]) =>
      succeed(packageRoot, "npx", ["--no", "--", name, ...args]);
    for (const file of [tarball, runtime]) {
      expect(tool("publint", "--strict", file)).not.toMatch(/Errors|Warnings/);
      expect(tool("attw", file)).toContain("No problems found");
    }
  });

  test("the command line loads jscodeshift only for a file that a transform queries", () => {
    const project = makeProject({
      "loads.cjs": `process.on("exit", () => console.log("loaded:", Object.keys(require.cache).some((it) => it.includes("jscodeshift"))));`,
      "main.mjs": legacyProgram,
      "cast.ts": "export const read = (text: string) => JSON.parse(text) as { id: number };\n",
    });
    const cli = join(root, "node_modules/recodec/dist/bin/recodec.js");
    const run = (...flags: string[]) =>
      node(project, "--require", "./loads.cjs", cli, "migrate", "--dry-run", ...flags);
    expect(run()).toContain("loaded: false");
    expect(run("--only", "unchecked-casts")).toMatch(/C\.decodeString[^]*loaded: true/);
  });

  test("the command line starts from bytecode, and does without when V8 refuses it", () => {
    const folder = join(root, "node_modules/recodec/dist/bin");
    const { script, cacheFile } = compileBundle(folder);
    expect(script.cachedDataRejected).toBe(false);
    // One wide character would make the whole text five times slower to read.
    expect(isAscii(readFileSync(join(folder, BUNDLE)))).toBe(true);
    writeFileSync(cacheFile, "not bytecode");
    writeFiles(root, { "plain.ts": "export const one: number = 1;\n" });
    expect(node(root, join(folder, "recodec.js"), "check", "plain.ts")).toContain("Nothing to fix");
  });

  test("the runtime and the API load, and have types, in both module systems", () => {
    const uses = `const n: number = C.decodeOrThrow(C.int, 1);
      // @ts-expect-error
      const s: string = C.decodeOrThrow(C.int, 1);`;
    writeFiles(root, {
      "typed/a.mts": `import * as C from "recodec/codec"; import { migrate } from "recodec"; ${uses}
        const report = await migrate({ dryRun: true, paths: ["typed"] });
        const errors: number = report.summary.errors;
        console.log(n, errors);`,
      "typed/b.cts": `import C = require("recodec/codec"); ${uses} console.log(n);
        import { migrate, type Report } from "recodec";
        export const run: () => Promise<Report> = migrate;`,
      "typed/tsconfig.json": JSON.stringify({
        compilerOptions: { strict: true, module: "nodenext", target: "es2022" },
      }),
    });
    node(root, join(packageRoot, "node_modules/typescript/bin/tsc"), "-p", "typed");
    expect(node(root, "typed/a.mjs") + node(root, "typed/b.cjs")).toBe("1 0\n1\n");
  });

  test.each(["codec", "result"])("a resolver that ignores `exports` finds recodec/%s", (entry) => {
    const same = `require("./node_modules/recodec/${entry}") === require("recodec/${entry}")`;
    expect(node(root, "-p", same)).toBe("true\n");
  });

  test.each(transforms.map(({ name }) => name))("jscodeshift -t runs %s", (name) => {
    writeFiles(root, { "shift/main.mjs": legacyProgram });
    const args = [
      "--no",
      "--",
      "jscodeshift",
      "-t",
      `node_modules/recodec/transforms/${name}`,
      "--fail-on-error",
      "shift/main.mjs",
    ];
    expect(succeed(root, "npx", args)).toMatch(
      name === "bs-json" ? /0 errors[^]*1 ok/ : /0 errors[^]*1 skipped/,
    );
    expect(readFiles(root)["shift/main.mjs"]!.includes("C.object(")).toBe(name === "bs-json");
  });

  test("the README's jscodeshift command migrates", () => {
    writeFiles(root, { "src/user.js": legacyProgram });
    const [command] = /^npx jscodeshift .*/m.exec(examplesIn("README.md", "sh"))!;
    expect(succeed(root, "sh", ["-c", command])).toMatch(/0 errors[^]*1 ok/);
    expect(readFiles(root)["src/user.js"]).toContain("C.object(");
  });

  test("recodec/transforms/* gives the transform in both module systems", () => {
    const call = `transform({ path: "a.mjs", source: ${JSON.stringify(legacyProgram)} }, {}, {}).then(console.log);`;
    writeFiles(root, {
      "entry/a.cjs": `const transform = require("recodec/transforms/bs-json"); ${call}`,
      "entry/a.mjs": `import transform from "recodec/transforms/bs-json"; ${call}`,
    });
    expect(node(root, "entry/a.cjs")).toContain("C.object(");
    expect(node(root, "entry/a.mjs")).toContain("C.object(");
  });

  test.each([
    [true, "src/Main.bs.js"],
    [false, "lib/js/src/Main.bs.js"],
  ])("ReScript builds it as CommonJS (in source: %s)", (inSource, main) => {
    if (inSource) linkCompiler("rescript-10", root);
    expectReScript(root, inSource, main);
  });
});

test("jscodeshift -t runs a transform of the built checkout", () => {
  const root = makeProject({ "main.mjs": legacyProgram });
  const jscodeshift = join(packageRoot, "node_modules/jscodeshift/bin/jscodeshift.js");
  node(
    root,
    jscodeshift,
    "-t",
    join(packageRoot, "transforms/bs-json"),
    "--fail-on-error",
    "main.mjs",
  );
  expect(readFiles(root)["main.mjs"]).toContain('from "recodec/codec"');
});
