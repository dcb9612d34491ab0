import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { undoUnfinishedWrite } from "../../src/project/journal.ts";
import { writeTogether } from "../../src/project/write.ts";
import { makeProject, readFiles, writeFiles } from "../support/project.ts";

const old: Record<string, string> = {
  "a.js": "old a",
  "src/b.js": "old b",
  "package.json": "old p",
};
const fresh = {
  "a.js": "new a",
  "vendor/codec.mjs": "new v",
  "src/b.js": "new b",
  "package.json": "new p",
};
const replacements = Object.entries(fresh).map(([file, text]) => ({
  file,
  before: file in old ? Buffer.from(old[file]!) : undefined,
  after: Buffer.from(text),
}));

const changing = [
  "openSync",
  "writeFileSync",
  "fchownSync",
  "fchmodSync",
  "fsyncSync",
  "renameSync",
  "rmSync",
  "mkdirSync",
];

/** Runs `work` with a hook before each call that changes the disk. Gives what `work` threw. */
function intercepting(
  hook: (name: string, args: any[], real: any) => void,
  work: () => unknown,
): unknown {
  const functions: any = fs;
  const real = Object.fromEntries(changing.map((name) => [name, functions[name]]));
  let depth = 0;
  for (const name of changing) {
    functions[name] = (...args: any[]) => {
      try {
        const reading = name === "openSync" && args[1] === "r";
        if (depth++ === 0 && !reading) hook(name, args, real[name]);
        return real[name](...args);
      } finally {
        depth -= 1;
      }
    };
  }
  syncBuiltinESMExports();
  try {
    work();
    return undefined;
  } catch (error) {
    return error;
  } finally {
    Object.assign(fs, real);
    syncBuiltinESMExports();
  }
}

/** Fails call number `at`, a write half way. If `lasting`, no later call happens, as after a kill. */
function failing(at: number, code: string, lasting: boolean, work: () => unknown): unknown {
  let calls = 0;
  return intercepting((name, [target, content], real) => {
    const call = calls++;
    if (call === at && name === "writeFileSync") real(target, content.slice(0, content.length / 2));
    if (call === at || (lasting && call > at)) throw Object.assign(new Error(code), { code });
  }, work);
}

function countCalls(work: () => unknown): number {
  let calls = 0;
  intercepting(() => calls++, work);
  return calls;
}

function expectEachWhole(root: string): void {
  const files = readFiles(root);
  for (const [file, text] of Object.entries(fresh))
    expect([old[file], text]).toContain(files[file]);
}

function expectRerunFinishes(root: string): void {
  undoUnfinishedWrite(root);
  expect(readFiles(root)).toEqual(old);
  writeTogether(root, replacements);
  expect(readFiles(root)).toEqual(fresh);
}

/** A project whose write was stopped just before it replaced `file`. */
function stoppedBefore(file: string): string {
  const root = makeProject(old);
  let stopped = false;
  intercepting(
    (name, [, to]) => {
      if ((stopped ||= name === "renameSync" && to === join(root, file))) throw new Error("killed");
    },
    () => writeTogether(root, replacements),
  );
  return root;
}

const counted = makeProject(old);
const steps = [...Array(countCalls(() => writeTogether(counted, replacements))).keys()];

describe("a fault at each call that changes the disk", () => {
  test("there are calls to fail", () => expect(steps.length).toBeGreaterThan(30));

  test.each(steps)("a full disk at call %i changes nothing", (at) => {
    const root = makeProject(old);
    const error = failing(at, "ENOSPC", false, () => writeTogether(root, replacements));
    expect(String(error)).toMatch(/Cannot write \S+: the disk is full. No file was changed./);
    expect(readFiles(root)).toEqual(old);
  });

  test.each(steps)("a stop at call %i leaves whole files, and the next run finishes", (at) => {
    const root = makeProject(old);
    expect(failing(at, "EIO", true, () => writeTogether(root, replacements))).toBeDefined();
    expectEachWhole(root);
    expectRerunFinishes(root);
  });

  const stopped = stoppedBefore("package.json");
  const undoSteps = [...Array(countCalls(() => undoUnfinishedWrite(stopped))).keys()];
  test.each(undoSteps)("a second stop, at call %i of the recovery, loses nothing", (at) => {
    const root = stoppedBefore("package.json");
    expect(failing(at, "EIO", true, () => undoUnfinishedWrite(root))).toBeDefined();
    expectEachWhole(root);
    expectRerunFinishes(root);
  });

  const lastRename = steps.length - 2;
  test.each(steps.slice(0, lastRename))("an edit at call %i is not overwritten", (at) => {
    const root = makeProject(old);
    let calls = 0;
    const error = intercepting(
      () => calls++ === at && writeFiles(root, { "package.json": "mine" }),
      () => writeTogether(root, replacements),
    );
    expect(String(error)).toContain("Cannot write package.json: it changed during the run.");
    expect(readFiles(root)).toEqual({ ...old, "package.json": "mine" });
  });
});

test("a read-only file stops the whole write", () => {
  const root = makeProject(old);
  fs.chmodSync(join(root, "src/b.js"), 0o444);
  expect(() => writeTogether(root, replacements)).toThrow(
    "Cannot write src/b.js: it is read-only. No file was changed.",
  );
  expect(readFiles(root)).toEqual(old);
});

test("a file keeps its mode, whatever the length of its name", () => {
  const file = `${"n".repeat(250)}.js`;
  const root = makeProject({ [file]: "old" });
  fs.chmodSync(join(root, file), 0o775);
  writeTogether(root, [{ file, before: Buffer.from("old"), after: Buffer.from("new") }]);
  expect(fs.statSync(join(root, file)).mode & 0o777).toBe(0o775);
});

describe("after a stop between two files", () => {
  test("an edit to a file that was not yet replaced is kept", () => {
    const root = stoppedBefore("src/b.js");
    writeFiles(root, { "src/b.js": "mine" });
    undoUnfinishedWrite(root);
    expect(readFiles(root)).toEqual({ ...old, "src/b.js": "mine" });
  });

  test("an edit on top of new code stops the recovery, which touches nothing", () => {
    const root = stoppedBefore("src/b.js");
    writeFiles(root, { "a.js": "new a, and mine" });
    const before = readFiles(root);
    expect(() => undoUnfinishedWrite(root)).toThrow("stopped after it rewrote a.js");
    expect(readFiles(root)).toEqual(before);
  });

  test("a run that is still alive is left to finish", async () => {
    const root = stoppedBefore("src/b.js");
    const other = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
    const journal = JSON.parse(readFiles(root)[".recodec-journal"]!);
    writeFiles(root, { ".recodec-journal": JSON.stringify({ ...journal, pid: other.pid }) });
    try {
      expect(() => undoUnfinishedWrite(root)).toThrow(
        `Another run (process ${other.pid}) is writing`,
      );
    } finally {
      other.stdin.end();
    }
    await once(other, "exit");
    expectRerunFinishes(root);
  });
});
