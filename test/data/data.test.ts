import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { packageRoot } from "../../src/project/installation.ts";
import { cli, recodec } from "../support/cli.ts";
import { makeProject, type Files } from "../support/project.ts";

const runtime = join(packageRoot, "dist/runtime/codec.mjs");
const cases = `{ File: { type: "File", size: C.int }, Link: { type: "Link", to: C.string } }`;
const codecs = `
import * as C from ${JSON.stringify(pathToFileURL(runtime).href)};
import { existsSync, writeFileSync } from "node:fs";
export const entry = C.variant(${cases}, { forms: ["tagged", "array"] });
export const size = C.map(C.int, (n) => n);
export const stalling = C.refine(entry, (it) => {
  if (it.size !== -1) return true;
  writeFileSync("halfway", "");
  while (!existsSync("go"));
  return true;
}, "");
`;
const old = '["File",1]\n["Link","é☃"]\n';
const converted = '{"type":"File","size":1}\n{"type":"Link","to":"é☃"}\n';

function run(files: Files, ...args: string[]) {
  const root = makeProject({ "codecs.mjs": codecs, ...files });
  const codec = args.includes("--codec") ? [] : ["--codec", "codecs.mjs#entry"];
  const result = recodec(root, ["data", ...args, ...codec]);
  expect(fs.readdirSync(root).filter((name) => name.startsWith(".recodec"))).toEqual([]);
  return { ...result, root, read: (name: string) => fs.readFileSync(join(root, name), "utf8") };
}

describe("recodec data", () => {
  it("changes nothing without --write", () => {
    const { status, stdout, read } = run({ "a.jsonl": old }, "a.jsonl");
    expect([status, stdout]).toEqual([
      0,
      "a.jsonl: 2 records, 0 rejected, 2 to rewrite with --write.\n",
    ]);
    expect(read("a.jsonl")).toBe(old);
  });

  it("names each rejected record, and writes only the files in which all passed", () => {
    const bad = '["File",1]\n\n["File","x"]\n{"type":"File","si';
    const { status, stdout, read } = run(
      { "a.jsonl": bad, "b.jsonl": old },
      "a.jsonl",
      "b.jsonl",
      "--write",
    );
    expect(stdout.split("\n")).toEqual([
      'a.jsonl:3: $[1]: expected integer, got "x"',
      "a.jsonl:4: invalid JSON: it ends too soon",
      "a.jsonl: 3 records, 2 rejected. Nothing was written.",
      "b.jsonl: 2 records, 0 rejected, 2 rewritten.",
      "",
    ]);
    expect([status, read("a.jsonl"), read("b.jsonl")]).toEqual([1, bad, converted]);
  });

  it("keeps each file's encoding, line endings and blank lines", () => {
    const forms: Record<string, (text: string) => Buffer> = {
      "bom.jsonl": (text) => Buffer.from(`\uFEFF${text}`),
      "crlf.jsonl": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
      "cr.jsonl": (text) => Buffer.from(text.replaceAll("\n", "\r")),
      "blank.jsonl": (text) => Buffer.from(`\n${text.replaceAll("\n", "\n \t\n")}`),
      "unended.jsonl": (text) => Buffer.from(text.trimEnd()),
      "le.jsonl": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
      "be.jsonl": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
      "unmarked.jsonl": (text) => Buffer.from(text, "utf16le"),
      "lines.json": (text) => Buffer.from(text),
    };
    // Long enough for characters and line endings to straddle the chunks that are read.
    const files = Object.entries(forms).map(([name, form]) => [name, form(old.repeat(5000))]);
    const { stdout, root } = run(Object.fromEntries(files), ...Object.keys(forms), "--write");
    for (const [name, form] of Object.entries(forms)) {
      expect(stdout).toContain(`${name}: 10,000 records, 0 rejected, 10,000 rewritten.`);
      expect(fs.readFileSync(join(root, name)).equals(form(converted.repeat(5000))), name).toBe(
        true,
      );
    }
  });

  it("reads a JSON file as one record or a list of them, and keeps its layout", () => {
    const files = {
      "one.json": '[\r\n\t"File",\r\n\t1\r\n]\r\n',
      "list.json":
        '[\n  ["File", 1],\n  { "type": "File", "size": 2.0 },\n  [\n    "File",\n    3\n  ]\n]',
    };
    const { status, read } = run(files, "one.json", "list.json", "--write");
    expect(status).toBe(0);
    expect(read("one.json")).toBe('{\r\n\t"type": "File",\r\n\t"size": 1\r\n}\r\n');
    expect(read("list.json")).toBe(
      '[\n  {"type":"File","size":1},\n  { "type": "File", "size": 2.0 },\n  {\n    "type": "File",\n    "size": 3\n  }\n]',
    );
  });

  it("gives the line of a bad value, and of the end of a truncated file", () => {
    const list = '[\n  ["File", 1],\n  {\n    "type": "File",\n    "size": true\n  }\n]';
    const { status, stdout } = run(
      { "a.json": list, "b.json": list.slice(0, 35) },
      "a.json",
      "b.json",
    );
    expect(stdout).toContain("a.json:5: $[1].size: expected integer, got true\n");
    expect(stdout).toContain("b.json:4: invalid JSON: it ends too soon\n");
    expect(status).toBe(2);
  });

  it("names each item of a list in which all are bad, whatever the file is called", () => {
    const { stdout } = run(
      { "a.jsonl": '[\n"x",\ntrue\n]' },
      "a.jsonl",
      "--codec",
      "codecs.mjs#size",
    );
    expect(stdout).toContain('a.jsonl:2: $[0]: expected integer, got "x"\na.jsonl:3: $[1]: ');
  });

  it("refuses to write what would lose data, and only warns of it otherwise", () => {
    const text = `${old}["File",12345678901234567891]\n{"type":"File","size":1,"note":"x"}\n`;
    const { status, stdout, read } = run({ "a.jsonl": text }, "a.jsonl", "--write");
    expect(stdout).toContain("a.jsonl:3: $[1]: the digits of 12345678901234567891 would be lost");
    expect(stdout).toContain("a.jsonl:4: $.note: the key would be lost");
    expect([status, read("a.jsonl")]).toEqual([1, text]);
    expect(run({ "a.jsonl": text }, "a.jsonl").status).toBe(0);
  });

  it("writes through a symbolic link, and keeps the mode", () => {
    const { root, read } = run({ "a.jsonl": old }, "a.jsonl");
    fs.chmodSync(join(root, "a.jsonl"), 0o640);
    fs.symlinkSync("a.jsonl", join(root, "link.jsonl"));
    recodec(root, ["data", "link.jsonl", "--codec", "codecs.mjs#entry", "--write"]);
    expect(read("a.jsonl")).toBe(converted);
    expect(fs.lstatSync(join(root, "link.jsonl")).isSymbolicLink()).toBe(true);
    expect(fs.statSync(join(root, "a.jsonl")).mode & 0o777).toBe(0o640);
  });

  it("loads a codec from TypeScript, and from a submodule in CommonJS", () => {
    const files = {
      "a.jsonl": "1\n",
      "c.ts": `import * as C from ${JSON.stringify(runtime)};\nexport default C.int satisfies unknown;`,
      "c.cjs": `const all = { Sub: { n: require(${JSON.stringify(runtime.replace(/mjs$/, "cjs"))}).int } };\nmodule.exports = all;`,
    };
    for (const codec of ["c.ts", "c.cjs#Sub.n", "codecs.mjs#size"]) {
      expect(run(files, "a.jsonl", "--codec", codec).stdout).toBe(
        "a.jsonl: 1 record, 0 rejected.\n",
      );
    }
  });

  it.each([
    [["gone.json"], "Cannot read gone.json: no such file or folder."],
    [["."], "Cannot read .: it is a folder."],
    [["latin.jsonl"], "Cannot read latin.jsonl: line 2 is not UTF-8."],
    [
      ["n.jsonl", "--codec", "codecs.mjs#size", "--write"],
      "Cannot write n.jsonl: the codec only decodes.",
    ],
    [
      ["n.jsonl", "--codec", "codecs.mjs#nope"],
      "is not exported. Its codecs: entry, size, stalling.",
    ],
    [["n.jsonl", "--codec", "gone.mjs#a"], "Cannot load gone.mjs: "],
  ])("refuses %j", (args, message) => {
    const files = {
      "latin.jsonl": Buffer.from('["File",1]\n["Link","é"]', "latin1"),
      "n.jsonl": "1",
    };
    const { status, stderr } = run(files, ...args);
    expect(stderr).toContain(message);
    expect(status).toBe(2);
  });
});

describe("halfway through a write", () => {
  const text = `${old.repeat(5000)}["File",-1]\n${old.repeat(5000)}`;
  const args = ["data", "a.jsonl", "--write", "--codec"];
  const staged = (root: string) => fs.readdirSync(root).filter((it) => it.startsWith(".recodec"));

  async function halfway() {
    const root = makeProject({ "codecs.mjs": codecs, "a.jsonl": text });
    const child = spawn(process.execPath, [cli, ...args, "codecs.mjs#stalling"], { cwd: root });
    const exited = once(child, "exit");
    while (!fs.existsSync(join(root, "halfway")) && child.exitCode === null) await setTimeout(10);
    const finish = () => (fs.writeFileSync(join(root, "go"), ""), exited);
    return { root, child, finish, file: join(root, "a.jsonl") };
  }

  it("a kill leaves the original whole, and the next run clears up", async () => {
    const { root, child, finish, file } = await halfway();
    expect(fs.statSync(join(root, staged(root)[0]!)).size).toBeGreaterThan(0);
    child.kill("SIGKILL");
    await finish();
    expect(fs.readFileSync(file, "utf8")).toBe(text);
    expect(recodec(root, [...args, "codecs.mjs#entry"]).status).toBe(0);
    expect(staged(root)).toEqual([]);
  });

  it("an interrupt leaves nothing behind", async () => {
    const { root, child, finish, file } = await halfway();
    child.kill("SIGINT");
    expect(await finish()).toEqual([null, "SIGINT"]);
    expect([fs.readFileSync(file, "utf8"), staged(root)]).toEqual([text, []]);
  });

  it("a record that another program appends is not overwritten", async () => {
    const { finish, file } = await halfway();
    fs.appendFileSync(file, old);
    expect(await finish()).toEqual([2, null]);
    expect(fs.readFileSync(file, "utf8")).toBe(text + old);
  });
});
