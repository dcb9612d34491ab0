import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { migrateProject } from "../../src/migrate/migrate.ts";
import { transforms } from "../../transforms/registry.ts";
import { recodec } from "../support/cli.ts";
import { BS_JSON, legacyProgram, legacyReScript, legacyReScriptConfig } from "../support/legacy.ts";
import { type Files, commitAll, makeProject, migrateFiles, readFiles } from "../support/project.ts";
import { javascriptProject } from "../toolchains/sandbox.ts";

const defaults = transforms.filter(({ optIn }) => !optIn);
const write = (cwd: string) => migrateProject({ cwd, write: true, allowDirty: true });
const reScriptProject = {
  "bsconfig.json": legacyReScriptConfig,
  "package.json":
    '{ "dependencies": { "@glennsl/bs-json": "5", "recodec": "*", "rescript": "10.1.4" } }',
};

/** The file after a run that must have migrated all of it. */
async function migrated(path: string, text: string, others: Files = {}): Promise<string> {
  const project = path.endsWith(".res") ? reScriptProject : {};
  const { after, findings } = await migrateFiles({ ...project, ...others, [path]: text }, defaults);
  expect(findings.filter(({ status }) => status === "manual" || status === "error")).toEqual([]);
  expect(after[path]).toMatch(/recodec/i);
  return after[path]!;
}

describe.each([
  {
    language: "JavaScript",
    path: "src/Main.mjs",
    source: legacyProgram,
    others: {},
    broken: "\n  Json_decode.field(;",
  },
  {
    language: "ReScript",
    path: "src/Main.res",
    source: legacyReScript,
    others: reScriptProject,
    broken: "\n  Json.Decode.field(;",
  },
])("$language", ({ path, source, others, broken }) => {
  const sibling = (name: string) => path.replace("src/Main", name);
  const plain = () => migrated(path, source);

  test("CRLF stays CRLF", async () => {
    expect(await migrated(path, source.replaceAll("\n", "\r\n"))).toBe(
      (await plain()).replaceAll("\n", "\r\n"),
    );
  });

  test("with both line endings, each line keeps its own", async () => {
    const [head, tail] = ["// one\r\n// two\n\n", "// three\r\n// four\n"];
    const output = await migrated(path, head + source + tail);
    expect(
      output.startsWith(head) &&
        output.endsWith(`))\n${tail}`.replace("))", path.endsWith("res") ? "))" : ");")),
    ).toBe(true);
  });

  test("a file with nothing to migrate is not written", async () => {
    const root = makeProject({
      ...others,
      [path]: source,
      [sibling("src/Clean")]: "let a = 1\r\nlet b = 2\n",
    });
    const identity = () => statSync(join(root, sibling("src/Clean")), { bigint: true });
    const { ino, mtimeNs } = identity();
    await write(root);
    expect(identity()).toMatchObject({ ino, mtimeNs });
  });

  test("no final newline is added", async () => {
    expect(await migrated(path, source.trimEnd())).toBe((await plain()).trimEnd());
  });

  test("a licence comment stays first, once", async () => {
    const licence = "/*! Licensed under the MIT licence. */\n";
    const output = await migrated(path, licence + source);
    expect(output.lastIndexOf(licence)).toBe(0);
  });

  test("tabs stay tabs", async () => {
    expect(await migrated(path, source.replaceAll("  ", "\t"))).not.toMatch(/^ /m);
  });

  test("emoji and CJK before the edit on its line move neither the edit nor its finding", async () => {
    const remark = "/* 😀 漢字 */ ";
    const marked = source.replace(/^(function|let) user/m, `${remark}$&`);
    expect((await migrated(path, marked)).replace(remark, "")).toBe(await plain());
    const [withRemark, without] = await Promise.all(
      [marked, source].map(async (text) => {
        const { findings } = await migrateFiles({ ...others, [path]: text }, defaults);
        return findings.find(({ rule }) => rule === "definition")!;
      }),
    );
    expect(withRemark).toMatchObject({
      line: without!.line,
      column: without!.column + remark.length,
    });
  });

  test.each<[string, (text: string) => Buffer]>([
    ["a byte-order mark", (text) => Buffer.from(`\uFEFF${text}`)],
    ["UTF-16LE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16BE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
    ["Latin-1 in a comment", (text) => Buffer.from(`${text}// café\n`, "latin1")],
  ])("%s is kept byte for byte", async (_name, encode) => {
    const root = makeProject({ ...others, [path]: encode(source) });
    await write(root);
    expect(readFileSync(join(root, path))).toEqual(encode(await plain()));
  });

  test("a new name that is taken is not used", async () => {
    const taken = path.endsWith("res")
      ? `module C = {\n  let x = 1\n}\nlet userDecoder = 2\n${source}Js.log(C.x + userDecoder)\n`
      : `${source}const C = 1, userDecoder = 2;\n`;
    const output = await migrated(path, taken);
    expect(output.match(/\buserDecoder =/g)).toHaveLength(1);
    expect(output.match(/\b(module|const|as) C\b/g)).toHaveLength(1);
  });

  test("a syntax error is named with its place, exits with 2, and holds up no other file", () => {
    const bad = sibling("src/Bad");
    const text = source + broken;
    const root = commitAll(makeProject({ ...others, [path]: source, [bad]: text }));
    const { status, stdout } = recodec(root, ["migrate"]);
    expect(status).toBe(2);
    expect(stdout).toContain(`${bad}:${text.split("\n").length}:21`);
    expect(readFiles(root)).toMatchObject({
      [bad]: text,
      [path]: expect.stringMatching(/recodec/i),
    });
  });

  test("ignore files, node_modules, spaces in paths and symbolic links", async () => {
    const changed = ["src/gen/Keep", "src/with space/Spaced"].map(sibling);
    const left = ["src/gen/Out", "src/nested/Local", "src/shop/node_modules/x/Installed"].map(
      sibling,
    );
    const root = makeProject({
      ...others,
      ...Object.fromEntries([...changed, ...left].map((file) => [file, source])),
      ".gitignore": "src/gen/*\n!src/gen/Keep.*\n",
      "src/nested/.gitignore": "Local.*\n",
    });
    symlinkSync(join(root, changed[0]!), join(root, sibling("src/Link")));
    symlinkSync("..", join(root, "src/loop"));
    const { rewrites } = await write(commitAll(root));
    expect(rewrites.map(({ file }) => file).filter((file) => !file.endsWith(".json"))).toEqual(
      changed,
    );
    expect(lstatSync(join(root, sibling("src/Link"))).isSymbolicLink()).toBe(true);
  });

  test("a read-only file is named, and nothing is written", async () => {
    const root = makeProject({ ...others, [path]: source });
    chmodSync(join(root, path), 0o444);
    await expect(write(root)).rejects.toThrow(`${path}: it is read-only`);
    expect(readFiles(root)).toEqual({ ...others, [path]: source });
  });

  test("in a monorepo, only the manifests of the named package change", async () => {
    const files = Object.entries({ ...reScriptProject, ...others, [path]: source });
    const packages = ["a", "b"].flatMap((name) =>
      files.map(([file, text]) => [`${name}/${file}`, text]),
    );
    const { rewrites } = await migrateFiles(
      { "package.json": "{}", ...Object.fromEntries(packages) },
      defaults,
      { paths: ["a"] },
    );
    const changed = rewrites.map(({ file }) => file);
    expect(changed).toEqual(expect.arrayContaining(["a/bsconfig.json", `a/${path}`]));
    expect(changed.filter((file) => !file.startsWith("a/"))).toEqual([]);
  });
});

describe("JavaScript syntax", () => {
  const header = `import * as D from "${BS_JSON}";\n`;
  const call = 'D.field("a", D.string, j)';

  /** Migrates a program, and gives what it prints, which must be what it printed before. */
  async function printed(text: string): Promise<string> {
    const project = javascriptProject({ toolchain: "rescript-10", files: { "a.mjs": text } });
    const before = project.run("a.mjs");
    project.write({ "a.mjs": await migrated("a.mjs", text) });
    expect(project.run("a.mjs")).toBe(before);
    return before;
  }
  const esm = header.replace(".bs.js", ".mjs");

  test("JSX keeps one pair of parentheses, and its spaces", async () => {
    const output = await migrated(
      "a.jsx",
      `${header}export function B({ j }) {\n  return (\n    <b title={${call}}> hi  there </b>\n  );\n}\n`,
    );
    expect(output).toMatch(/return \(\n +<b title=\{[^]*\}> hi {2}there <\/b>\n +\);/);
  });

  test("an arrow that returns an object still does", async () => {
    const text = `${esm}const all = D.array((j) => ({ sku: ${call}, n: [j].length }), [{ a: "x" }]);\nconsole.log(all);\n`;
    expect(await printed(text)).toBe("[ { sku: 'x', n: 1 } ]\n");
  });

  test("a template literal in a block that moves keeps its value", async () => {
    const text = `${esm}function f(j) {\n  console.log(\`one\n  two\n\nthree\`);\n  return ${call};\n}\nf({ a: "x" });\n`;
    expect(await printed(text)).toBe("one\n  two\n\nthree\n");
  });

  test("a shebang, a directive and the mode stay, above the new import", async () => {
    const top = '#!/usr/bin/env node\n"use client";\n';
    const root = makeProject({ "a.mjs": top + legacyProgram });
    chmodSync(join(root, "a.mjs"), 0o755);
    await write(root);
    expect(readFiles(root)["a.mjs"]).toMatch(new RegExp(`^${top}import \\* as C from`));
    expect(statSync(join(root, "a.mjs")).mode & 0o777).toBe(0o755);
  });

  test("single quotes and no semicolons are followed", async () => {
    const source = legacyProgram.replace('"id"', '"the id"');
    expect(await migrated("a.js", source.replaceAll('"', "'").replaceAll(";", ""))).not.toMatch(
      /[";]/,
    );
  });

  test.each([
    ["a.ts", "export const n = { a: 1 } satisfies object;"],
    ["a.ts", "@sealed export class A {}"],
    ["a.ts", "export @sealed class B {}"],
    ["a.ts", "class P { constructor(@Inject() private readonly a: string) {} }"],
    ["a.ts", "const x = <number>y;"],
    ["a.tsx", "const x = <T,>(a: T) => <b>{a}</b>;"],
    ["a.mjs", 'import data from "./data.json" with { type: "json" };'],
    ["a.js", "opaque type Id = string; const a = (b: ?{| c: Id |});"],
    ["a.js", "const b = <b>JSX in a .js file</b>;"],
  ])("%s keeps %s", async (path, line) => {
    expect(await migrated(path, `${legacyProgram}${line}\n`)).toContain(`\n${line}\n`);
  });

  test.each([
    'function f(Json_decode, j) { return Json_decode.field("a", Json_decode.string, j); }',
    '{ const Json_decode = other; Json_decode.field("a", Json_decode.string, j); }',
  ])("a name that shadows the import is untouched: %s", async (line) => {
    expect(await migrated("a.js", `${legacyProgram}${line}\n`)).toContain(`\n${line}\n`);
  });

  const commonJs = legacyProgram.replace(
    /import \* as (\w+) from (".*")/,
    "const $1 = require($2)",
  );
  test.each(["js", "mjs", "jsx", "ts", "tsx", "mts", "cjs", "cts"])(
    ".%s is handled, in its module system",
    async (ending) => {
      const isCommonJs = ending.startsWith("c");
      const output = await migrated(`a.${ending}`, isCommonJs ? commonJs : legacyProgram);
      expect(output).toContain(isCommonJs ? 'require("recodec/codec")' : 'from "recodec/codec"');
    },
  );

  test("a caller behind a tsconfig path alias moves with its decoder", async () => {
    const output = await migrated(
      "src/main.ts",
      'import { user } from "@/user";\nconsole.log(user({ a: "x" }));\n',
      {
        "tsconfig.json":
          '\uFEFF{\r\n  // Aliases.\r\n  "compilerOptions": { "paths": { "@/*": ["./src/*"] } },\r\n}',
        "src/user.ts": `${header}export function user(j: unknown) {\n  return { a: ${call} };\n}\n`,
      },
    );
    expect(output).toContain('import { userDecoder } from "@/user";');
  });
});

describe("ReScript syntax", () => {
  test.each([
    [
      "JSX keeps its text",
      'let view = j => <b title={Json.Decode.field("a", Json.Decode.string, j)}> {React.string(" hi  there ")} </b>',
      '> {React.string(" hi  there ")} </b>',
    ],
    [
      "a template literal keeps its value",
      'let f = j => {\n  Js.log(`one\n  two\n\nthree`)\n  Json.Decode.field("a", Json.Decode.string, j)\n}',
      "`one\n  two\n\nthree`",
    ],
    [
      "a module that shadows the library is untouched",
      'module Json = Other\nlet g = j => Json.Decode.field("a", Json.Decode.string, j)',
      'let g = j => Json.Decode.field("a", Json.Decode.string, j)',
    ],
    [
      "a parameter that shadows a combinator is untouched",
      "open Json.Decode\nlet h = (field, j) => field(1, j)",
      "let h = (field, j) => field(1, j)",
    ],
  ])("%s", async (_name, code, kept) => {
    expect(await migrated("src/Main.res", `${legacyReScript}\n${code}\n`)).toContain(kept);
  });
});
