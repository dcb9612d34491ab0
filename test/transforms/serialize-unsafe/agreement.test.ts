import { join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import type { Transform } from "../../../src/transform/transform.ts";
import { serializeUnsafe } from "../../../transforms/serialize-unsafe/transform.ts";
import { uncheckedCasts } from "../../../transforms/unchecked-casts/transform.ts";
import { migrateFiles } from "../../support/project.ts";
import { checkout } from "../../toolchains/checkout.ts";
import { spawn } from "../../toolchains/process.ts";
import { javascriptProject, rescriptProject, type Sandbox } from "../../toolchains/sandbox.ts";
import { rescriptTypes, typescriptTypes } from "./generate.ts";

const SEED = Number(process.env.RECODEC_SEED ?? 1);
const TYPES = 40;

/** Prints the text of each value. Given texts, it also checks that they read as those values. */
const driver = `
const assert = require("node:assert");
const [file, stored] = process.argv.slice(2);
const main = require(file);
const old = stored && require(stored);
// A list nests too deep for the comparison of Node.
const flat = (list) => { const items = []; for (; list; list = list.tl) items.push(list.hd); return items; };
const plain = (value) => (value?.tl ? flat(value) : value);
const texts = [];
for (let n = 0; main["values" + n]; n++) {
  texts.push(main["values" + n].map((value, index) => {
    if (old) assert.deepStrictEqual(plain(main["read" + n](old[n][index])), plain(value), old[n][index]);
    return main["write" + n](value);
  }));
}
console.log(JSON.stringify(texts));
`;

function textsOf(project: Sandbox, main: string, stored?: string[][]): string[][] {
  project.write({ "driver.cjs": driver, "stored.json": JSON.stringify(stored ?? null) });
  return JSON.parse(project.run("driver.cjs", [`./${main}`, "./stored.json"]));
}

async function migrated(files: Record<string, string>, main: string, transform: Transform) {
  const { after, findings } = await migrateFiles(files, [transform]);
  const rules = findings.filter((it) => it.transform === transform.name).map((it) => it.rule);
  expect(new Set(rules)).toEqual(new Set(["use", "now-checked"]));
  expect(after[main]).not.toMatch(/serializeExn|deserializeUnsafe|JSON\.parse| as T/);
  return after[main]!;
}

describe("generated ReScript types, against the real serializeExn", () => {
  it.each([
    [9, [9]],
    [10, [10, 11, 12]],
    [11, [11, 12]],
    [12, [12]],
  ])(
    "text stored by %i reads and writes the same on %j",
    async (major, later) => {
      const main = "src/Main.res";
      const build = (version: number, source: string) => {
        const files = { [main]: source };
        const project = rescriptProject({
          toolchain: `rescript-${version}`,
          libraries: ["recodec"],
          files,
        });
        project.build();
        return project;
      };
      const source = rescriptTypes(SEED + major, TYPES, major);
      const before = build(major, source);
      const stored = textsOf(before, before.compiled(main));
      expect(stored).toHaveLength(TYPES + 3);
      const manifest = JSON.stringify({ devDependencies: { rescript: `${major}.1.4` } });
      const output = await migrated(
        { [main]: source, "package.json": manifest },
        main,
        serializeUnsafe,
      );
      for (const version of later) {
        const after = build(version, output);
        expect(textsOf(after, after.compiled(main), stored)).toEqual(stored);
      }
    },
    120_000,
  );
});

describe("generated TypeScript types", () => {
  const library = 'import * as Json from "rescript/lib/js/js_json.js";\n';
  it.each([
    [
      serializeUnsafe,
      library +
        typescriptTypes(
          SEED,
          TYPES,
          "Json.deserializeUnsafe(text)",
          "Json.serializeExn(value)",
          true,
        ),
    ],
    [
      uncheckedCasts,
      typescriptTypes(SEED + 1, TYPES, "JSON.parse(text)", "JSON.stringify(value)", false),
    ],
  ])(
    "read and write the same, and pass tsc --strict (%#)",
    async (transform, source) => {
      const output = await migrated({ "main.ts": source }, "main.ts", transform);
      const compile = (text: string) => transformSync(text, { loader: "ts", format: "cjs" }).code;
      const compilerOptions = {
        strict: true,
        noEmit: true,
        allowImportingTsExtensions: true,
        module: "preserve",
        types: [],
      };
      const project = javascriptProject({
        toolchain: "rescript-10",
        libraries: ["recodec"],
        files: {
          "before.cjs": compile(source),
          "after.cjs": compile(output),
          "main.ts": output,
          "tsconfig.json": JSON.stringify({ files: ["main.ts"], compilerOptions }),
        },
      });
      const stored = textsOf(project, "before.cjs");
      expect(stored).toHaveLength(TYPES);
      expect(textsOf(project, "after.cjs", stored)).toEqual(stored);
      const tsc = spawn(project.dir, process.execPath, [
        join(checkout, "node_modules/typescript/bin/tsc"),
      ]);
      expect([tsc.status, tsc.stdout]).toEqual([0, ""]);
    },
    120_000,
  );
});
