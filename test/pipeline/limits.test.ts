import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MAX_PARSED_BYTES, MAX_READ_BYTES } from "../../src/project/limits.ts";
import { recodec } from "../support/cli.ts";
import { legacyProgram } from "../support/legacy.ts";
import { makeProject } from "../support/project.ts";

/** A dry run under a cap on memory. The cap on time only tells a refusal from a hang. */
function capped(root: string, ...paths: string[]) {
  const options = { env: { NODE_OPTIONS: "--max-old-space-size=200" }, timeout: 120_000 };
  const { status, stdout } = recodec(
    root,
    ["migrate", "--dry-run", "--format", "json", ...paths],
    options,
  );
  const { findings } = JSON.parse(stdout);
  const errors = findings
    .filter((it: any) => it.status === "error")
    .map((it: any) => `${it.file}: ${it.message}`);
  return {
    status,
    errors,
    migrated: findings.filter((it: any) => it.rule === "definition").map((it: any) => it.file),
  };
}

const nested = (open: string, core: string, close: string, depth: number) =>
  open.repeat(depth) + core + close.repeat(depth);

describe("past a limit, a file is refused by name and the rest proceed", () => {
  test("size", () => {
    const root = makeProject({
      "good.js": legacyProgram,
      "large.js": legacyProgram + "f(1);\n".repeat(MAX_PARSED_BYTES / 6),
      "bundle.js": "f(1);\n".repeat(MAX_PARSED_BYTES / 5),
      "video.ts": Buffer.alloc(2 ** 24, Buffer.from([0x47, 0x41, 0, 0xff])),
      "huge.js": "",
    });
    truncateSync(join(root, "huge.js"), MAX_READ_BYTES + 1);
    expect(capped(root)).toEqual({
      status: 2,
      migrated: ["good.js"],
      errors: [
        "huge.js: Cannot read this file: it is larger than 128 MB.",
        "large.js: This file is larger than 5 MB, the most that is parsed.",
      ],
    });
  });

  test("nesting", () => {
    const files = {
      "Deep.res": `let x = ${nested("[", "", "]", 100_000)}`,
      "brackets.js": legacyProgram + nested("[", "", "]", 100_000),
      "chain.js": `${legacyProgram}a${" + a".repeat(20_000)}`,
      "good.js": legacyProgram,
    };
    expect(capped(makeProject(files), ...Object.keys(files))).toEqual({
      status: 2,
      migrated: ["good.js"],
      errors: ["Deep.res", "brackets.js", "chain.js"].map((file) =>
        expect.stringMatching(`^${file}: .*deep`),
      ),
    });
  });
});

test("code at the stated nesting limits is migrated", () => {
  const read = 'Json_decode.field("a", Json_decode.string, j)';
  const files = {
    "brackets.js": `${legacyProgram}x = ${nested("{ hd: 1, tl: ", read, " }", 250)};\n`,
    "chain.js": `${legacyProgram}x = ${read}${" + a".repeat(1000)};\n`,
    "functions.js": `${legacyProgram}${nested("f(function () { return ", read, "; })", 100)};\n`,
  };
  expect(capped(makeProject(files))).toEqual({
    status: 0,
    errors: [],
    migrated: Object.keys(files),
  });
});
