import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { Resolver } from "../../src/languages/javascript/modules/resolver.ts";
import { runPipeline } from "../../src/pipeline/run.ts";
import { emptyPlan } from "../../src/transform/transform.ts";
import { transformOf } from "../pipeline/tiny-transform.ts";
import { makeProject } from "../support/project.ts";

const paths = (alias: Record<string, string[]>) => ({ compilerOptions: { paths: alias } });
const library = (fields: object) => ({ "lib/package.json": { name: "lib", ...fields } });

/** Each case: the specifier, as written in `src/main.ts`; the files that it means; and all others. */
const cases: [string, string, string[], Record<string, unknown>][] = [
  ["a source and its output", "./a.js", ["src/a.js", "src/a.ts"], {}],
  ["a declaration file", "./a.mjs", ["src/a.d.mts", "src/a.mjs"], {}],
  ["a file before a folder", "./a", ["src/a.ts"], { "src/a/index.ts": "" }],
  ["a folder with a slash", "./a/", ["src/a/index.ts"], { "src/a.ts": "" }],
  ["the folder itself", ".", ["src/index.ts"], { "src.ts": "" }],
  ["a query", "./a.ts?worker", ["src/a.ts"], {}],
  ["a link to a file", "./b.js", ["lib/a.js"], { "src/b.js": ["../lib/a.js"] }],
  ["a link to a folder", "./shared/a", ["lib/a.js"], { "src/shared": ["../lib"] }],
  [
    "a browser field",
    "./a.js",
    ["src/a.js", "src/b.js"],
    { "package.json": { browser: { "./src/a.js": "./src/b.js" } } },
  ],
  [
    "conditions of the project's own",
    "#a",
    ["src/a.js", "src/b.js"],
    { "package.json": { imports: { "#a": { test: "./src/a.js", default: "./src/b.js" } } } },
  ],
  [
    "the longest pattern",
    "lib/x/a",
    ["lib/long/a.ts"],
    { ...library({ exports: { "./*": "./*.js", "./x/*": "./long/*.js" } }), "lib/x/a.js": "" },
  ],
  [
    "two entry fields",
    "lib",
    ["lib/a.cjs", "lib/a.mjs"],
    library({ main: "a.cjs", module: "a.mjs" }),
  ],
  [
    "a linked package of another name",
    "models/a",
    ["lib/a.js"],
    { ...library({}), "package.json": { dependencies: { models: "file:./lib" } } },
  ],
  [
    "an alias in a referenced config",
    "@a",
    ["src/a.ts"],
    {
      "tsconfig.json": { files: [], references: [{ path: "./config/app.json" }] },
      "config/app.json": paths({ "@a": ["../src/a.ts"] }),
    },
  ],
  [
    "an alias that tests point elsewhere",
    "@/a",
    ["mocks/a.ts", "src/a.ts"],
    {
      "tsconfig.json": paths({ "@/*": ["./src/*", "./mocks/*"] }),
      "tsconfig.test.json": paths({ "@/*": ["./mocks/*"] }),
    },
  ],
  [
    "a config that cannot be read",
    "@/a",
    [],
    { "tsconfig.json": { extends: "absent" }, "src/a.ts": "" },
  ],
];

test.each(cases)("%s", async (_name, specifier, meant, others) => {
  const entries = Object.entries({ "package.json": {}, "src/main.ts": "", ...others });
  const root = makeProject({
    ...Object.fromEntries(meant.map((path) => [path, ""])),
    ...Object.fromEntries(
      entries.flatMap(([path, it]) =>
        Array.isArray(it) ? [] : [[path, it && JSON.stringify(it)]],
      ),
    ),
  });
  for (const [path, target] of entries) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    if (Array.isArray(target)) symlinkSync(target[0], join(root, path));
  }
  let found: readonly string[] | undefined;
  const spy = transformOf("spy", (project) => {
    found = Resolver.of(project).resolveAll("src/main.ts", specifier);
    return emptyPlan;
  });
  await runPipeline({ cwd: root, transforms: [spy] });
  expect(found?.toSorted()).toEqual(meant);
});
