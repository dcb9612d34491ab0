import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { recodec } from "../support/cli.ts";
import { commitAll, git, makeProject } from "../support/project.ts";
import { javascriptProject, rescriptProject } from "../toolchains/sandbox.ts";
import { verifyRewrite } from "./project.ts";

const legacy = 'import * as D from "@glennsl/bs-json/src/Json_decode.mjs";\n';
const runtime = 'import * as C from "recodec/codec";\n';
const oldName = `${legacy}const name = (j) => D.string(j);\n`;
const newName = `${runtime}const nameCodec = C.string;\n`;
const withBsJson = (files: Record<string, string>) =>
  javascriptProject({ toolchain: "rescript-10", files });

/** Every file with its content and time, through no link. */
function fingerprint(dir: string): string[] {
  return fs.readdirSync(dir, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(dir, entry.name);
    if (entry.isDirectory()) return fingerprint(file);
    if (!entry.isFile()) return [file];
    const hash = createHash("sha1").update(fs.readFileSync(file)).digest("hex");
    return [`${file} ${hash} ${fs.statSync(file).mtimeMs}`];
  });
}

test("TypeScript loads with aliases, assets, browser globals and packages that it does not need", async () => {
  const head = `import "./app.css";
import { Chart } from "charts-not-installed";
import { roles } from "@/roles";
import { readFileSync } from "node:fs";
export const root: unknown = document.getElementById("root");
export const view = () => <Chart />;
const key = readFileSync(__dirname + "/key.txt", "utf8");
const known = (role: string) => { if (!roles.has(role)) throw new Error("no role"); return role; };
`;
  const { lines } = await verifyRewrite(
    withBsJson({
      "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      "src/app.css": "a {}",
      "src/key.txt": "role",
      "src/roles.ts": 'export const roles = new Set(["admin"]);',
      "src/a b.tsx": `${legacy}${head}export default (j: unknown) => known(D.field(key, D.string, j));`,
    }),
    { "src/a b.tsx": `${runtime}${head}const role = C.map(C.at(key, C.string), known);` },
    [{ file: "src/a b.tsx", before: "default", after: "role" }],
  );
  expect(lines).toEqual([expect.stringMatching(/^verified/)]);
});

test("a file that does not load is reported, and the rest are verified", async () => {
  const faults = { exits: "process.exit(0);", hangs: "for (;;);", throws: "throw 'no';", fine: "" };
  const files = (code: string) =>
    Object.fromEntries(Object.entries(faults).map(([name, it]) => [`${name}.mjs`, code + it]));
  const before = { ...files(oldName), "newly.mjs": oldName, "syntax.mjs": oldName };
  const { findings } = await verifyRewrite(
    withBsJson(before),
    { ...files(newName), "newly.mjs": "const nameCodec = C.string;", "syntax.mjs": "const = ;" },
    Object.keys(before).map((file) => ({ file, before: "name" })),
    { limits: { call: 10_000, load: 3000 } },
  );
  expect(
    findings.map(({ file, rule, message }) => [file, rule, message.split(": ").at(-1)]),
  ).toEqual([
    ["exits.mjs", "not-verified", "it calls process.exit."],
    ["fine.mjs", "verified", expect.any(String)],
    ["hangs.mjs", "not-verified", "it does not finish in 3 s."],
    ["newly.mjs", "difference", "C is not defined."],
    ["newly.mjs", "not-verified", "C is not defined."],
    ["syntax.mjs", "not-verified", "it has a syntax error."],
    ["syntax.mjs", "syntax-error", "Unexpected token"],
    ["throws.mjs", "not-verified", '"no".'],
  ]);
});

test("it says what to install when the legacy library is gone", async () => {
  const sandbox = withBsJson({ "a.mjs": oldName });
  sandbox.uninstall("@glennsl/bs-json");
  const { lines } = await verifyRewrite(sandbox, { "a.mjs": newName, "package.json": "{}" }, [
    { file: "a.mjs", before: "name" },
  ]);
  expect(lines).toEqual([
    expect.stringMatching(/^not-verified.*`npm install --no-save "@glennsl\/bs-json@5.0.4"`/),
  ]);
});

test("old code calls the old code of a workspace package", async () => {
  const user = 'import { limit } from "shared";\nconst size = (j) => Math.min(D.$$int(j), limit);';
  const sandbox = withBsJson({
    "packages/shared/package.json": '{ "name": "shared", "type": "module" }',
    "packages/shared/index.js": "export const limit = 5;",
    "a.mjs": legacy + user,
  });
  fs.symlinkSync("../packages/shared", path.join(sandbox.dir, "node_modules/shared"));
  const { lines } = await verifyRewrite(
    sandbox,
    { "packages/shared/index.js": "export const limit = 6;", "a.mjs": `${legacy + user}\n` },
    [{ file: "a.mjs", before: "size" }],
  );
  expect(lines).toEqual([expect.stringContaining("returns `5`, and the new code returns `6`")]);
});

test("samples reach what no generated input does, whole or as parts", async () => {
  const check = "(s) => { if (s.length !== 7 + 4) throw new Error('bad'); return s; }";
  const { lines } = await verifyRewrite(
    withBsJson({
      "a.mjs": `${legacy}const code = (j) => (${check})(D.field("code", D.string, j));`,
    }),
    {
      "a.mjs": `${runtime}const codeCodec = C.map(C.at("code", C.string), (s) => (${check})(s).trim());`,
      "samples/deep/a.jsonl": '\uFEFF{"items":[{"code":"0123456789 ","other":1}]}\r\n\r\n',
    },
    [{ file: "a.mjs", before: "code" }],
    { samples: "samples" },
  );
  expect(lines).toEqual([expect.stringContaining('on `{"code":"0123456789 "}`')]);
});

test("ReScript is built by its own compiler, and nothing in the project is touched", async () => {
  const type = "type t = {id: int, tags: list<string>}\n";
  const sandbox = rescriptProject({
    toolchain: "rescript-10",
    files: {
      "src/User.resi": "type t\n",
      "src/User.res": `${type}module Decode: {} = {
  open Json.Decode
  let user = j => {id: field("id", int, j), tags: field("tags", list(string), j)}
  let role = j => switch string(j) { | "admin" => 1 | _ => 0 }
}`,
    },
  });
  sandbox.write({ ".gitignore": "node_modules\n" });
  commitAll(sandbox.dir);
  let before: string[] = [];
  const { lines } = await verifyRewrite(
    sandbox,
    {
      "src/User.res": `${type}module C = Recodec
module Decode: {} = {
  let userCodec: C.codec<t> = C.object(o => {id: o->C.field("id", C.int), tags: o->C.field("tags", C.list(C.string))})
  let roleCodec: C.decoder<int> = C.map(C.string, s => switch s { | "admin" | "root" => 1 | _ => 0 })
}`,
    },
    ["Decode.user", "Decode.role"].map((name) => ({ file: "src/User.res", before: name })),
    { onProgress: () => void (before.length || (before = fingerprint(sandbox.dir))) },
  );
  expect(lines).toEqual([
    expect.stringMatching(/^verified/),
    expect.stringContaining('on `"root"` the old code returns `0`, and the new code returns `1`'),
  ]);
  expect(fingerprint(sandbox.dir)).toEqual(before);
  expect(git(sandbox.dir, "status", "--short")).toBe(" M src/User.res\n");
});

test("a file that a PPX is given reaches the build, although it is a style sheet that git ignores", async () => {
  const sandbox = rescriptProject({
    toolchain: "rescript-10",
    config: { "ppx-flags": [["./ppx.sh", "--path styles/.classes.css"]] },
    files: {
      // The compiler runs it in lib/bs, and adds the paths of the tree to read and to write.
      "ppx.sh": '#!/bin/sh\ntest -f "../../$2" && cp "$3" "$4"\n',
      "styles/.gitignore": "*.css\n",
      "styles/.classes.css": ".card {}\n",
      "src/User.res": "let name = j => Json.Decode.string(j)\n",
    },
  });
  fs.chmodSync(path.join(sandbox.dir, "ppx.sh"), 0o755);
  const { lines } = await verifyRewrite(
    sandbox,
    { "src/User.res": "let nameCodec = Recodec.string\n" },
    [{ file: "src/User.res", before: "name" }],
  );
  expect(lines).toEqual([expect.stringMatching(/^verified/)]);
});

test.each([
  [["--against", "nowhere"], 'Cannot verify against "nowhere"'],
  [["--against=--all"], 'Cannot verify against "--all"'],
  [["--runs", "0"], "whole number, 1 or more"],
  [["--seed", "x"], "whole number, 0 or more"],
  [["--samples", "none"], "Cannot read the samples in none"],
  [["--samples", "empty"], "There are no samples in empty"],
  [["--samples", "cut"], `${path.join("cut", "a.jsonl")}:2`],
  [["--format", "patch"], "patch"],
  [["gone.js"], "Cannot read gone.js"],
])("verify %j is refused", (args, message) => {
  const root = commitAll(makeProject({ "empty/a.txt": "", "cut/a.jsonl": '1\n{"a":' }));
  const { status, stderr } = recodec(root, ["verify", ...args]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("it owns up to rewritten code that it does not run", () => {
  const save = "let save = (id: int) => Js.Json.serializeExn(id)\n";
  const root = commitAll(makeProject({ "package.json": "{}", "src/A.res": save }));
  recodec(root, ["migrate"]);
  const { stdout } = recodec(root, ["verify"]);
  expect(stdout).toMatch(/nothing-verified[^]*\nNot called: 1 rewritten use outside/);
});

test("outside git there is no old code", () => {
  const { status, stderr } = recodec(makeProject({ "a.js": "" }), ["verify"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("not in a git repository")]);
});

test("with nothing migrated, it says that nothing was verified", () => {
  const { status, stdout } = recodec(commitAll(makeProject({ "a.js": "" })), ["verify"]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/--against[^]*Nothing was verified/)]);
});

test("a project's own helpers are run, alone or in the decoders that they went into", () => {
  const sandbox = javascriptProject({
    libraries: ["recodec"],
    files: {
      ".gitignore": "node_modules\n",
      "a.ts": `function text(value: unknown, label: string): string {
  if (typeof value !== "string") throw new Error(label + " must be a string");
  return value;
}
function field<T>(json: any, key: string, decode: (value: unknown) => T): T {
  if (typeof json !== "object" || json === null) throw new Error("not an object");
  return decode(json[key]);
}
export function parseUser(json: unknown) {
  return { name: field(json, "name", (it) => text(it, "name")) };
}
`,
    },
  });
  commitAll(sandbox.dir);
  expect(recodec(sandbox.dir, ["migrate"]).status).toBe(0);
  const { findings } = JSON.parse(recodec(sandbox.dir, ["verify", "--format", "json"]).stdout);
  expect(findings.map(({ rule, message }) => [/`(\w+)`/.exec(message)[1], rule])).toEqual([
    ["text", "verified"],
    ["parseUser", "verified"],
  ]);
});

test("an alias that only a bundler knows is not taken for a package", async () => {
  const head = 'import { check } from "~/check";\n';
  const { lines } = await verifyRewrite(
    withBsJson({ "a.mjs": `${legacy}${head}const name = (j) => check(D.string(j));` }),
    { "a.mjs": `${runtime}${head}const nameCodec = C.map(C.string, (it) => check(it));` },
    [{ file: "a.mjs", before: "name" }],
  );
  expect(lines).toEqual([expect.stringMatching(/^not-verified.*~\/check is not there\.$/)]);
});

test("an argument that must be a number gets one", async () => {
  const { lines } = await verifyRewrite(
    withBsJson({
      "a.mjs": `${legacy}const deep = (n, j) => n === 0 ? D.string(j) : D.field("in", (it) => deep(n - 1, it), j);`,
    }),
    {
      "a.mjs": `${runtime}const deepCodec = (n) => n === 0 ? C.json : C.at("in", C.lazy(() => deepCodec(n - 1)));`,
    },
    [{ file: "a.mjs", before: "deep", parameters: 1 }],
  );
  expect(lines).toEqual([expect.stringMatching(/^difference.*\{"in":\{"in":\{"in":/)]);
});

test("an input is not blamed for a process that wore out", async () => {
  const tiring =
    "let calls = 0;\nconst name = (j) => { while (++calls > 50); return D.string(j); };";
  const { lines } = await verifyRewrite(
    withBsJson({ "a.mjs": legacy + tiring }),
    { "a.mjs": newName },
    [{ file: "a.mjs", before: "name" }],
    { limits: { call: 1000, load: 60_000 } },
  );
  expect(lines).toEqual([expect.stringMatching(/^not-verified.*but not in a fresh process\.$/)]);
});
