import { join } from "node:path";
import { expect, test } from "vitest";
import { syntaxFaults } from "../../src/pipeline/syntax-check.ts";
import type { SourceFile } from "../../src/project/project.ts";
import { recodec } from "../support/cli.ts";
import { legacyProgram } from "../support/legacy.ts";
import { makeProject, readFiles } from "../support/project.ts";

test("the faults and their order do not depend on the number of threads", async () => {
  const files = Array.from({ length: 70 }, (_, index): SourceFile => ({
    path: index % 2 ? `M${index}.res` : `m${index}.ts`,
    language: index % 2 ? "rescript" : "javascript",
    text: `let a = ${index % 7 ? index : ")"}\n`,
    editable: true,
  }));
  const alone = await syntaxFaults(files, 0);
  expect(alone).toHaveLength(10);
  for (const threads of [1, 3]) expect(await syntaxFaults(files, threads)).toEqual(alone);
});

test.each([
  ["exits", "process.exit(0)"],
  ["throws", 'throw new Error("broken")'],
])(
  "a worker that %s gives exit 2 and the unfinished files, and nothing is written",
  (_name, death) => {
    const files = { "a.js": legacyProgram, "large.js": `// ${"x".repeat(2_000_000)}\n` };
    const root = makeProject(files);
    const hook = `if (!require("worker_threads").isMainThread) ${death};`;
    const env = {
      NODE_OPTIONS: `-r ${JSON.stringify(join(makeProject({ "hook.cjs": hook }), "hook.cjs"))}`,
    };
    expect(
      recodec(root, ["migrate", "--allow-dirty", ...Object.keys(files)], { env }),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: A worker thread died .*\n {2}a\.js\n {2}large\.js\n$/),
    });
    expect(readFiles(root)).toEqual(files);
  },
);
