import { transformSync } from "esbuild";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { gzippedSize, minified, OBJECT_PROGRAM } from "../../bench/runtime/size.ts";
import * as C from "../../codec/index.ts";
import { spawn } from "../toolchains/process.ts";
import { examplesIn } from "./examples.ts";
import { installed, typeCheck } from "./installed.ts";

const BUILT = "./dist/runtime/codec.mjs";

test("the exports are pinned, as each stays supported", async () => {
  await expect(`${Object.keys(C).sort().join("\n")}\n`).toMatchFileSnapshot("exports.txt");
});

test("the types are exact, and the manual's examples compile and run", () => {
  const manual = examplesIn("docs/codec.md", "ts");
  const project = installed({
    "manual.mts": manual,
    "manual.mjs": transformSync(manual, { loader: "ts" }).code,
    "types.cts": fs.readFileSync(path.join(import.meta.dirname, "types.check.ts"), "utf8"),
  });
  expect(typeCheck(project, ["manual.mts", "types.cts"])).toEqual({ stdout: "", status: 0 });
  expect(project.run("manual.mjs")).toBe("");
});

test("both builds work together where code generation is forbidden", () => {
  const project = installed({
    "main.cjs": `const A = require("recodec/codec");
      import("recodec/codec").then((B) => {
        const rows = Array.from({ length: 500 }, (_, n) => ({ n }));
        try {
          A.decodeOrThrow(A.array(B.object({ n: A.int })), [...rows, {}]);
        } catch (error) {
          console.log(A.int !== B.int, B.isFailure(error), error.message);
        }
      });`,
  });
  const flag = "--disallow-code-generation-from-strings";
  const { stdout } = spawn(project.dir, process.execPath, [flag, "main.cjs"]);
  expect(stdout).toBe('true true $[500]: missing field "n"\n');
});

test("an object codec with decode bundles to under 4 kB", () => {
  expect(gzippedSize(OBJECT_PROGRAM, BUILT)).toBeLessThan(4000);
});

test("what is not used is not bundled", () => {
  expect(minified("export const { curried } = { curried: C.curried };", BUILT).length).toBeLessThan(
    400,
  );
});
