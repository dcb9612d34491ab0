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

/** What a handler around every decode reads of the library's error, and then throws as text. */
const handlers = {
  nothing: "",
  name: 'if (error.name === "Decoding error") throw new SyntaxError("by name");',
  path: "if (error instanceof TypeError && error.path) throw new SyntaxError(JSON.stringify(error.path));",
  class: `if (error instanceof D.DecoderError)
    throw new SyntaxError(JSON.stringify([error.path, /no a$/m.test(error.format())]));`,
  // The text of the engine's errors may change.
  details: `if (error instanceof D.DecoderError)
    throw new SyntaxError(JSON.stringify(error).replace(/Cannot read properties[^"]*/, ""));`,
};

const prelude = (handler: string) => `
function run(runner, input) {
  try {
    return runner(input);
  } catch (error) {
    ${handler}
    throw error;
  }
}
const runners = [];
const log = [];
function see(value) {
  log.push(value);
  if (value === "boom") throw new RangeError("boom");
  return value;
}
module.exports = { runners, log, run };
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
    const value = module.run(module.runners[index], input);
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
  handler = "",
) {
  const sandbox = javascriptProject({ toolchain });
  const before = prelude(handler) + program.source;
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
  const definitions = findings.filter((it) => it.rule === "definition");
  const manual = findings.filter((it) => it.status === "manual").map((it) => it.message);
  const isMigrated = (index: number) =>
    definitions.some((it) => it.message.startsWith(`\`d${index}\` `));
  const left = program.samples.filter((_, index) => !isMigrated(index)).map((it) => it.code);
  return { definitions, manual, left };
}

test.each([
  ["tiny-decoders", "nothing", "throwing-libraries", dialects.tinyDecoders],
  ["tiny-decoders", "path", "throwing-libraries", dialects.tinyDecodersUnnamed],
  ["tiny-decoders", "class", "throwing-libraries", dialects.tinyDecoders],
  ["tiny-decoders", "details", "throwing-libraries", dialects.tinyDecoders],
  ["typescript-json-decoder", "nothing", "throwing-libraries", dialects.jsonDecoder],
  ["decoders", "nothing", "throwing-libraries", dialects.decodersTwo],
  ["decoders", "name", "throwing-libraries", dialects.decodersTwo],
  ["decoders", "name", "decoders-1", dialects.decodersOne],
] as const)(
  "random decoders of %s, whose handler reads %s (%s), all migrate and do the same",
  async (name, reads, toolchain, dialect) => {
    const random = new Random(seed);
    const record = {
      "tiny-decoders": "fieldsAuto",
      "typescript-json-decoder": "record",
      decoders: "object",
    }[name];
    const program = dialects.libraryProgram(
      random,
      name,
      dialects.withOwnCombinator(dialect, record),
      DECODERS,
    );
    const { manual, left } = await compare(random, program, toolchain, name, handlers[reads]);
    // What has no counterpart costs one finding, and so does a class that a handler needs.
    const pattern = reads === "details" ? dialects.detailed : dialects.unknown;
    const unknown = program.source.match(pattern) ?? [];
    // A function of the user's is no legacy code, and a root with no counterpart may stay as it is.
    const named = [...manual.join().matchAll(/`d(\d+)` stays/g)].map(
      ([, index]) => program.samples[Number(index)]!.code,
    );
    expect(
      named.filter((it) => it.search(pattern) === -1),
      manual.join("\n"),
    ).toEqual([]);
    expect(left.filter((it) => it.startsWith("D.") && !named.includes(it))).toEqual([]);
    const keepsClass = reads === "class" || reads === "details";
    expect(manual.length, manual.join("\n")).toBeLessThanOrEqual(
      unknown.length + Number(keepsClass),
    );
  },
  120_000,
);

test("random hand-written guards all migrate and do the same", async () => {
  const random = new Random(seed);
  const {
    definitions: migrated,
    manual,
    left,
  } = await compare(random, guardProgram(random, DECODERS));
  expect(left).toEqual([]);
  expect(manual).toEqual([]);
  expect(migrated.filter((it) => it.form !== "reader").length).toBeGreaterThan(DECODERS * 0.3);
}, 120_000);
