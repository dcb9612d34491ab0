import { transformSync } from "esbuild";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { gzippedSize, minified, OBJECT_PROGRAM } from "../../bench/runtime/size.ts";
import * as C from "../../codec/index.ts";
import * as R from "../../codec/result/index.ts";
import { checkout } from "../toolchains/checkout.ts";
import { spawn } from "../toolchains/process.ts";
import { examplesIn } from "./examples.ts";
import { installed, typeCheck } from "./installed.ts";

const BUILT = "./dist/runtime/codec.mjs";

test("the exports are pinned, as each stays supported", async () => {
  await expect(`${Object.keys(C).sort().join("\n")}\n`).toMatchFileSnapshot("exports.txt");
});

test("the core is at most 40 exports", () => {
  const page = fs.readFileSync(path.join(checkout, "docs/codec.md"), "utf8");
  const section = page.slice(0, page.indexOf("## Variants"));
  const cells = [...section.matchAll(/^\|[^|]*\|( `[^|]*)\|/gm)].map((row) => row[1]);
  const core = [...cells.join().matchAll(/ `(\w+)/g)].map((it) => it[1]!);
  expect(core).toHaveLength(40);
  expect(Object.keys(C)).toEqual(expect.arrayContaining(core));
});

test.each([
  ["codec", C],
  ["codec/result", R],
])("every export of %s has a doc comment, which is its reference", (folder, exports) => {
  const sources = fs
    .readdirSync(path.join(checkout, folder))
    .filter((name) => name.endsWith(".ts"))
    .map((name) => fs.readFileSync(path.join(checkout, folder, name), "utf8"))
    .join("");
  const documented = [...sources.matchAll(/\*\/\nexport (?:async )?\w+ (\w+)/g)].map((it) => it[1]);
  expect(Object.keys(exports).filter((name) => !documented.includes(name))).toEqual([]);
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

test("a library can declare generic codecs, whatever it builds them with", () => {
  const wrappers = Object.entries(C).flatMap(([name, value]) =>
    typeof value === "function" &&
    /^(?!withDefault|withFallback|orUndefined|maybe|keepUnknown|oneOf|literal|tuple)[a-z]/.test(
      name,
    )
      ? [name]
      : [],
  );
  const uses = [
    ...[
      "object({ item: k })",
      "object({ item: C.optional(k), n: C.field('a', k) })",
      "tuple(k, k)",
    ],
    ...["object({ all: C.inline(k), others: C.rest(k) })", "oneOf(k, C.int)", "lazy(() => k)"],
    ...["variant({ A: { type: 'A', item: k } })", "at(['a'], k)", "fields([C.field('a', k)])"],
    ...["array", "dict", "nullable", "optional", "lenient", "option", "list"].map(
      (it) => `${it}(k)`,
    ),
    ...[
      "withError(k, 'no')",
      "map(k, (it) => [it])",
      "withDefault(k, null)",
      "pipe(C.json, k)",
      "withFallback(k, null)",
      "keepUnknown(k, k)",
      "orUndefined(k, 1)",
    ],
  ];
  const lines = [
    'import * as C from "recodec/codec";',
    ...uses.map((it, n) => `export const a${n} = <K extends C.Codec<unknown>>(k: K) => C.${it};`),
    ...uses.map((it, n) => `export const b${n} = <T,>(k: C.Codec<T>) => C.${it};`),
    // The last signature of the others, with its types spelled out.
    "declare function again<A extends readonly any[], R>(f: (...args: A) => R): (...args: A) => R;",
    ...wrappers.map((name) => `export const ${name}Again = again(C.${name});`),
  ];
  const project = installed({ "library.mts": lines.join("\n") });
  expect(typeCheck(project, ["--declaration", "library.mts"])).toEqual({ stdout: "", status: 0 });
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
