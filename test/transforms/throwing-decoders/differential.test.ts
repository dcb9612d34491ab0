import { createRequire } from "node:module";
import path from "node:path";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { throwingDecoders } from "../../../transforms/throwing-decoders/transform.ts";
import { migrateFiles } from "../../support/project.ts";
import { javascriptProject } from "../../toolchains/sandbox.ts";
import { guardProgram } from "./guard-programs.ts";
import * as dialects from "./library-programs.ts";
import { mutated, Random, type Piece } from "../../support/random.ts";

const seed = Number(process.env.RECODEC_TEST_SEED ?? 1);
const DECODERS = 80;
const INPUTS = 150;

const prelude = `
const runners = [];
const log = [];
function see(value) {
  log.push(value);
  if (value === "boom") throw new RangeError("boom");
  return value;
}
module.exports = { runners, log };
`;

/** The text of a library's errors and of the engine's may change. All else about an error may not. */
function kindOf(error: any, library: string | undefined): string {
  if (typeof error === "string") return library ? "text" : error;
  const isLibrarys = error.variant || /^(Decoding error|DecodeFailure)$/.test(error.name);
  if (isLibrarys) return "library";
  return error.constructor === TypeError
    ? "TypeError"
    : `${error.constructor.name} ${error.message}`;
}

function outcome(module: any, index: number, input: unknown, library: string | undefined): string {
  const show = (value: unknown) => inspect(value, { depth: null, breakLength: Infinity });
  module.log.length = 0;
  try {
    const value = module.runners[index](input);
    const isInput = value === input && typeof value === "object" && !Array.isArray(value);
    return `${isInput ? "the input" : "gives"} ${show(value)} after ${show(module.log)}`;
  } catch (error) {
    return `throws ${kindOf(error, library)} after ${show(module.log)}`;
  }
}

async function compare(
  random: Random,
  program: { source: string; samples: Piece[] },
  toolchain?: string,
  library?: string,
) {
  const sandbox = javascriptProject({ toolchain });
  const before = prelude + program.source;
  const files = { "main.cjs": before, "package.json": sandbox.read("package.json") };
  const { after, findings } = await migrateFiles(files, [throwingDecoders]);
  expect(findings.filter((it) => it.status === "error")).toEqual([]);
  const again = await migrateFiles(after, [throwingDecoders]);
  expect(again.after["main.cjs"], "a second run").toBe(after["main.cjs"]);

  sandbox.write({ "before.cjs": before, "after.cjs": after["main.cjs"]! });
  const load = createRequire(path.join(sandbox.dir, "main.cjs"));
  const [old, migrated] = [load("./before.cjs"), load("./after.cjs")];
  let accepted = 0;
  program.samples.forEach(({ code, sample }, index) => {
    for (let run = 0; run < INPUTS; run++) {
      let input = sample();
      for (let n = run % 3; n > 0; n--) input = mutated(random, input);
      const expected = outcome(old, index, input, library);
      const actual = outcome(migrated, index, input, library);
      if (actual !== expected)
        expect(
          actual,
          `d${index} = ${code}\non ${inspect(input, { depth: null })}\nin ${sandbox.dir}`,
        ).toBe(expected);
      accepted += Number(!expected.startsWith("throws"));
    }
  });
  // Both outcomes must be common, or the comparison shows little.
  expect(accepted / (DECODERS * INPUTS)).toBeGreaterThan(0.2);
  expect(accepted / (DECODERS * INPUTS)).toBeLessThan(0.8);
  return findings.filter((it) => it.rule === "definition");
}

test.each([
  ["tiny-decoders", "throwing-libraries", dialects.tinyDecoders, 0.9],
  ["typescript-json-decoder", "throwing-libraries", dialects.jsonDecoder, 0.8],
  ["decoders", "throwing-libraries", dialects.decodersTwo, 0.5],
  ["decoders", "decoders-1", dialects.decodersOne, 0.5],
])(
  "random decoders of %s (%s) do the same after migration",
  async (name, toolchain, dialect, share) => {
    const random = new Random(seed);
    const migrated = await compare(
      random,
      dialects.libraryProgram(random, name, dialect, DECODERS),
      toolchain,
      name,
    );
    expect(migrated.length).toBeGreaterThanOrEqual(DECODERS * share);
  },
  120_000,
);

test("random hand-written guards do the same after migration", async () => {
  const random = new Random(seed);
  const migrated = await compare(random, guardProgram(random, DECODERS));
  expect(migrated.length).toBeGreaterThan(DECODERS * 0.7);
  expect(migrated.filter((it) => it.form !== "reader").length).toBeGreaterThan(DECODERS * 0.3);
}, 120_000);
