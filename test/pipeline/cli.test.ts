import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { rules } from "../../src/findings/rules.ts";
import { transforms } from "../../transforms/registry.ts";
import { cli, recodec } from "../support/cli.ts";
import { legacyProgram } from "../support/legacy.ts";
import { commitAll, git, makeProject, readFiles, writeFiles } from "../support/project.ts";

const files = { "a.mjs": legacyProgram, "b.mjs": legacyProgram, "c.mjs": legacyProgram };
const repository = () => commitAll(makeProject(files));
const isMigrated = (text: string) => text.includes("recodec/codec");
const states = (root: string) =>
  Object.values(readFiles(root)).map((text) =>
    text === legacyProgram ? "old" : isMigrated(text) ? "new" : "other",
  );

test("a dry run shows the diff and writes nothing, migrate writes, and a second run is idle", () => {
  const root = repository();
  const dry = recodec(root, ["migrate", "--dry-run"]);
  expect(dry).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("+import * as C"),
  });
  expect(dry.stdout).not.toContain("\x1b[");
  expect(readFiles(root)).toEqual(files);

  expect(recodec(root, ["migrate"]).status).toBe(0);
  expect(states(root)).toEqual(["new", "new", "new"]);
  const again = recodec(commitAll(root), [
    "migrate",
    "--format",
    "json",
    "--output",
    "out/report.json",
  ]);
  expect(again).toMatchObject({ status: 0, stdout: "" });
  expect(JSON.parse(readFiles(root)["out/report.json"]!).summary).toMatchObject({
    files: 3,
    changed: 0,
  });
});

test.each([
  [["migrate", "--nope"], "unknown option '--nope'"],
  [["migrat"], "Did you mean migrate?"],
  [["migrate", "a.mjs", "missing"], "Cannot read missing: no such file or folder."],
  [["migrate", "--only", "bs-json,nope"], 'There is no transform "nope"'],
  [["migrate", "--format", "xml"], "Allowed choices are text, json"],
  [["migrate", "--variants", "xml"], "Allowed choices are array, tagged"],
  [["migrate", "--output", "a.mjs/report"], "Cannot write the report to a.mjs/report"],
])("%j is refused with exit 2, and nothing is lost", (args, message) => {
  const root = repository();
  expect(recodec(root, args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
  expect(readFiles(root)).toEqual(files);
});

test("list names every transform and rule", () => {
  const { stdout } = recodec(makeProject({}), ["list"]);
  for (const name of [...transforms.map((it) => it.name), ...Object.keys(rules)])
    expect(stdout).toContain(`  ${name} `);
});

describe("a tree that git could not restore", () => {
  test.each<[string, () => string, string]>([
    ["outside git", () => makeProject(files), "is not in a git repository"],
    [
      "with an edit",
      () => ((root) => (writeFiles(root, { "c.mjs": "" }), root))(repository()),
      "uncommitted changes (c.mjs)",
    ],
    [
      "with a new file",
      () => ((root) => (git(root, "rm", "--cached", "c.mjs"), root))(repository()),
      "uncommitted changes (c.mjs",
    ],
    [
      "with the named file ignored",
      () => commitAll(makeProject({ ...files, ".gitignore": "a.mjs" })),
      "Git does not track a.mjs",
    ],
  ])("%s is refused, unless that is allowed", (_name, make, message) => {
    const root = make();
    expect(recodec(root, ["migrate", "a.mjs"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readFiles(root)["a.mjs"]).toBe(legacyProgram);
    expect(recodec(root, ["migrate", "a.mjs", "--allow-dirty"]).status).toBe(0);
    expect(readFiles(root)["a.mjs"]).toSatisfy(isMigrated);
  });
});

describe.skipIf(process.platform === "win32")("a real fault while writing", () => {
  /** The process signals itself just before it renames a file onto `target`. */
  function signalled(root: string, signal: string, target: string) {
    const hook = `const fs = require("fs"), rename = fs.renameSync;
      fs.renameSync = (from, to) => {
        if (to.endsWith("/${target}")) process.kill(process.pid, "${signal}");
        rename(from, to);
      };`;
    const preload = join(makeProject({ "hook.cjs": hook }), "hook.cjs");
    return spawnSync(process.execPath, ["-r", preload, cli, "migrate"], { cwd: root });
  }

  test.each([
    ["SIGKILL", ".recodec-journal"],
    ["SIGKILL", "b.mjs"],
    ["SIGTERM", "a.mjs"],
  ])("%s before %s: the same command then finishes the job", (signal, target) => {
    const root = repository();
    expect(signalled(root, signal, target).signal).toBe(signal);
    for (const path of Object.keys(files)) {
      expect(readFiles(root)[path]).toSatisfy((text) => text === legacyProgram || isMigrated(text));
    }
    expect(recodec(root, ["migrate"]).status).toBe(0);
    expect(states(root)).toEqual(["new", "new", "new"]);
  });

  test("Ctrl-C lets a write finish, and says what state the tree is in", () => {
    const root = repository();
    expect(String(signalled(root, "SIGINT", "b.mjs").stderr)).toContain("written in full");
    expect(states(root)).toEqual(["new", "new", "new"]);

    const early = repository();
    const hook = `const fs = require("fs"), read = fs.readFileSync;
      fs.readFileSync = (file, ...rest) => {
        if (String(file).endsWith("/b.mjs")) process.kill(process.pid, "SIGINT");
        return read(file, ...rest);
      };`;
    const preload = join(makeProject({ "hook.cjs": hook }), "hook.cjs");
    const run = spawnSync(process.execPath, ["-r", preload, cli, "migrate"], { cwd: early });
    expect([run.signal, String(run.stderr)]).toEqual([
      "SIGINT",
      expect.stringContaining("No file was changed"),
    ]);
    expect(states(early)).toEqual(["old", "old", "old"]);
  });

  test("until then, a run that does not write says so", () => {
    const root = repository();
    signalled(root, "SIGKILL", "b.mjs");
    expect(recodec(root, ["check"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("stopped while it was writing"),
    });
  });

  test("a write that the system cuts short changes nothing", () => {
    const root = repository();
    const limited = ["-c", 'ulimit -f 1; exec "$@"', "sh", process.execPath, cli, "migrate"];
    const { status, stderr } = spawnSync("sh", limited, { cwd: root, encoding: "utf8" });
    expect({ status, stderr }).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("No file was changed."),
    });
    expect(readFiles(root)).toEqual(files);
  });

  test("a read-only file is named, and nothing is changed", () => {
    const root = repository();
    chmodSync(join(root, "b.mjs"), 0o444);
    expect(recodec(root, ["migrate"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("b.mjs: it is read-only"),
    });
    expect(readFiles(root)).toEqual(files);
  });
});
