import { createRequire } from "node:module";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { ppxCodecs } from "../../../transforms/ppx-codecs/transform.ts";
import { migrateFiles } from "../../support/project.ts";
import {
  javascriptProject,
  rescriptProject,
  type ReScriptOptions,
} from "../../toolchains/sandbox.ts";
import { RandomTypes, type Features } from "./random-types.ts";

const require = createRequire(import.meta.url);
const SEED = Number(process.env.RECODEC_TEST_SEED ?? 1);
const TYPES = 40;
const INPUTS = 60;

const uncurried = { "ppx-flags": [["@greenlabs/ppx-spice/ppx", "-uncurried"]] };
const releases: [string, ReScriptOptions, Features][] = [
  [
    "decco 1.6",
    { toolchain: "rescript-9", libraries: ["decco"] },
    { family: "decco", int64: true, unboxed: true },
  ],
  [
    "decco 2.0",
    { toolchain: "rescript-11", libraries: ["@rescript-labs/decco"] },
    { family: "decco", int64: true },
  ],
  [
    "spice 0.1",
    { toolchain: "spice-0.1", libraries: ["@greenlabs/ppx-spice"] },
    { family: "spice", int64: true, unboxed: true, optionalFields: true },
  ],
  [
    "spice 0.2",
    { toolchain: "spice-0.2", libraries: ["@greenlabs/ppx-spice"], config: uncurried },
    { family: "spice", optionalFields: true, numericTags: true },
  ],
  [
    "spice 0.3",
    { toolchain: "rescript-12", libraries: ["@greenlabs/ppx-spice"] },
    {
      family: "spice",
      unboxed: true,
      optionalFields: true,
      numericTags: true,
      nulls: true,
      optionsInFieldsOnly: true,
    },
  ],
  [
    "spice 0.5",
    { toolchain: "spice-0.5", libraries: ["@mununki/ppx-spice"] },
    {
      family: "spice",
      unboxed: true,
      optionalFields: true,
      numericTags: true,
      nulls: true,
      splitsOptions: true,
      inlineRecords: true,
    },
  ],
];

/** What a module's functions make of an input: the value and its text, or a rejection. */
function outcome(module, index: number, json: unknown) {
  const { TAG, _0: value } = module[`t${index}_decode`](json);
  if (TAG !== 0 && TAG !== "Ok") return "rejected";
  return { TAG, value, text: JSON.stringify(module[`t${index}_encode`](value)) };
}

function expectSame(types: RandomTypes, before, after): void {
  const counts = { accepted: 0, rejected: 0 };
  for (let index = 0; index < TYPES; index++) {
    for (let draw = 0; draw < INPUTS; draw++) {
      const json = types.input(index);
      let expected;
      try {
        expected = outcome(before, index, json);
      } catch (error) {
        // The PPXs take undefined for an object, and then fail to look into it.
        if (!/in undefined|of undefined/.test(String(error))) throw error;
        expected = "rejected";
      }
      const label = `${types.declarations[index + 1]} on ${JSON.stringify(json)}`;
      expect(outcome(after, index, json), label).toStrictEqual(expected);
      counts[expected === "rejected" ? "rejected" : "accepted"]++;
    }
  }
  expect(Math.min(counts.accepted, counts.rejected)).toBeGreaterThan((TYPES * INPUTS) / 5);
}

describe.each(releases)("random types under %s", (_, options, features) => {
  const types = new RandomTypes(SEED, features, TYPES);
  const source = `${types.declarations.join("\n")}\n`;
  const load = (project) => require(path.join(project.dir, "src/Types.bs.js"));
  let built;
  const original = () => {
    if (!built)
      (built = rescriptProject({ ...options, files: { "src/Types.res": source } })).build();
    return built;
  };
  /** A published package keeps every function, so both sides can be called alike. */
  const manifest = () => {
    const { dependencies } = JSON.parse(original().read("package.json"));
    return JSON.stringify({ name: "project", version: "1.0.0", files: ["src"], dependencies });
  };

  it("behave the same when migrated from source", async () => {
    const files = { "package.json": manifest(), "src/Types.res": source };
    const { after, findings } = await migrateFiles(files, [ppxCodecs]);
    expect(findings.filter(({ status }) => status === "manual" || status === "error")).toEqual([]);
    const migrated = rescriptProject({
      toolchain: options.toolchain,
      libraries: ["recodec"],
      files: { "src/Types.res": after["src/Types.res"] },
    });
    migrated.build();
    expectSame(types, load(original()), load(migrated));
  }, 120_000);

  const migrateOutput = () =>
    migrateFiles(
      { "package.json": manifest(), "src/Types.bs.js": original().read("src/Types.bs.js") },
      [ppxCodecs],
    );

  if (features.splitsOptions) {
    it("behave the same when most of the compiler's output has to stay", async () => {
      const { after, findings } = await migrateOutput();
      expect(findings.find(({ rule }) => rule === "ppx-output")?.message).toContain(
        "only from its source",
      );
      expect(JSON.parse(after["package.json"]).dependencies).toHaveProperty([
        options.libraries![0],
      ]);
      const migrated = javascriptProject({ toolchain: options.toolchain, files: after });
      expectSame(types, load(original()), load(migrated));
    }, 120_000);
    return;
  }

  it("behave the same when migrated from the compiler's output", async () => {
    const { after, findings } = await migrateOutput();
    const { dependencies } = JSON.parse(after["package.json"]);
    const left = findings.filter(
      ({ status, rule }) => status === "manual" || rule === "round-trip",
    );
    expect(left).toEqual([]);
    expect(findings.filter(({ rule }) => rule === "definition")).toHaveLength(2 * (TYPES + 1));
    expect(Object.keys(dependencies)).not.toContain(options.libraries![0]);
    expect((await migrateFiles(after, [ppxCodecs])).rewrites).toEqual([]);
    const migrated = javascriptProject({
      toolchain: options.toolchain,
      libraries: ["recodec"],
      files: after,
    });
    expectSame(types, load(original()), load(migrated));
  }, 120_000);
});

it("merges an encoder into which the compiler has inlined that of an enum with two cases", async () => {
  const options = { toolchain: "spice-0.1", libraries: ["@greenlabs/ppx-spice"] } as const;
  const source = `@spice type side = | @spice.as("l") Left | @spice.as("r") Right
@spice type t0 = side
@spice type t1 = t0
@spice @unboxed type t2 = Side(side)
`;
  const original = rescriptProject({ ...options, files: { "src/Types.res": source } });
  original.build();
  const output = original.read("src/Types.bs.js");
  expect(output).toContain("function t0_encode(v) {\n  if (v) {");
  const { dependencies } = JSON.parse(original.read("package.json"));
  const manifest = JSON.stringify({
    name: "project",
    version: "1.0.0",
    files: ["src"],
    dependencies,
  });
  const migrate = (text: string) =>
    migrateFiles({ "package.json": manifest, "src/Types.bs.js": text }, [ppxCodecs]);

  // Once it is edited, the encoder no longer mirrors the enum, and has to go on writing what it wrote.
  const edited = output.replace(/(function t0_encode[^]*?)"r"/, '$1"right"');
  for (const [text, right] of [
    [output, "r"],
    [edited, "right"],
  ]) {
    const { after, findings } = await migrate(text);
    if (text === output)
      expect(
        findings.filter(({ status, rule }) => status === "manual" || rule === "round-trip"),
      ).toEqual([]);
    const { dir } = javascriptProject({
      ...options,
      libraries: [...options.libraries, "recodec"],
      files: after,
    });
    const module = require(path.join(dir, "src/Types.bs.js"));
    const written = [0, 1, 2].flatMap((index) =>
      ["l", "r"].map((it) => JSON.parse(outcome(module, index, it).text)),
    );
    expect(written).toEqual(["l", right, "l", "r", "l", "r"]);
  }
}, 120_000);
