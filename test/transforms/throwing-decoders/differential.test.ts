import { createRequire } from "node:module";
import path from "node:path";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { throwingDecoders } from "../../../transforms/throwing-decoders/transform.ts";
import { migrateFiles } from "../../support/project.ts";
import { javascriptProject } from "../../toolchains/sandbox.ts";
import { guardProgram } from "./guard-programs.ts";
import { libraryProgram, withOwnCombinator, type Dialect } from "./dialect.ts";
import * as dialects from "./library-programs.ts";
import { exportsOf, releases } from "./releases.ts";
import * as validators from "./validator-programs.ts";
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
  text: `if (error instanceof D.DecoderError && error.format().startsWith("At root"))
    throw new SyntaxError(error.format().replace(/Cannot read properties.*/, ""));`,
  at: "if (D.isDecoderError(error)) throw new SyntaxError(error.at + (error.input === input));",
  validation: "if (error instanceof D.ValidationError) throw new SyntaxError(error.name);",
  place:
    "if (error.name === 'StructError') throw new SyntaxError(JSON.stringify([error.path, error.key]));",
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
function no() {
  throw new SyntaxError("no");
}
module.exports = { runners, log, run };
`;

/** The text of a library's errors and of the engine's may change. All else about an error may not. */
function kindOf(error: any, library: string | undefined): string {
  if (typeof error === "string") return library ? "text" : error;
  const isLibrarys =
    error.variant ||
    error.at ||
    /^(Decoding error|DecodeFailure|(Struct|Validation)Error)$/.test(error.name);
  if (isLibrarys) return "library";
  return error.constructor === TypeError
    ? "TypeError"
    : `${error.constructor.name} ${error.message}`;
}

function outcome(module: any, index: number, input: unknown, library: string | undefined): string {
  const show = (value: unknown) =>
    inspect(value, { depth: null, breakLength: Infinity, sorted: library === "superstruct" });
  module.log.length = 0;
  try {
    const value = module.run(module.runners[index], input);
    // What `create` of superstruct copies, and in which order, differs from release to release.
    const isInput =
      library !== "superstruct" &&
      value === input &&
      typeof value === "object" &&
      !Array.isArray(value);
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
  plain = false,
) {
  const sandbox = javascriptProject({ toolchain });
  const before = prelude(handler) + program.source;
  const files = { "main.cjs": before, "package.json": sandbox.read("package.json") };
  const request = { from: throwingDecoders.onRequest, plain };
  const { after, findings } = await migrateFiles(files, [throwingDecoders], request);
  expect(findings.filter((it) => it.status === "error")).toEqual([]);
  const again = await migrateFiles(after, [throwingDecoders], request);
  expect(again.after["main.cjs"], "a second run").toBe(after["main.cjs"]);

  sandbox.write({ "before.cjs": before, "after.cjs": after["main.cjs"]! });
  const load = createRequire(path.join(sandbox.dir, "main.cjs"));
  const [old, migrated] = [load("./before.cjs"), load("./after.cjs")];
  // `--plain` keeps only the errors whose class the handler tests for.
  const asFarAsKept = (text: string): string =>
    plain && !(handler && text.startsWith("throws Invalid"))
      ? text.replace(/^throws .*? after \[/s, "throws after [")
      : text;
  let accepted = 0;
  program.samples.forEach(({ code, sample }, index) => {
    for (let run = 0; run < INPUTS; run++) {
      let input = sample();
      for (let n = run % 3; n > 0; n--) input = mutated(random, input);
      // No JSON has undefined in a dictionary, which an error's `at` tells from an absent key.
      if (handler === handlers.at && input !== undefined) input = JSON.parse(JSON.stringify(input));
      // A library may write into its input.
      const expected = asFarAsKept(outcome(old, index, structuredClone(input), library));
      // A record of runtypes 6 crashes on a key that objects inherit.
      const crashes = library === "runtypes" && expected.startsWith("throws TypeError");
      if (crashes && inspect(input, { depth: null }).includes("__proto__")) continue;
      const actual = asFarAsKept(outcome(migrated, index, structuredClone(input), library));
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
    definitions.some((it) =>
      new RegExp(`^(The checks in )?\`(\\w+\\.)?d${index}\` `).test(it.message),
    );
  const left = program.samples.filter((_, index) => !isMigrated(index)).map((it) => it.code);
  return { definitions, manual, left, text: after["main.cjs"]! };
}

interface Subject {
  readonly dialect: Dialect;
  /** Its combinator of objects, if a combinator of the program's own is to be made with it. */
  readonly record?: string;
  /** The constructs that may stay the library's, at the cost of one finding each. */
  readonly unknown: RegExp;
  readonly reads: readonly (keyof typeof handlers)[];
}

/** By the package's name, and its major version where that matters. */
const subjects: Record<string, Subject> = {
  "tiny-decoders": {
    dialect: dialects.tinyDecoders,
    record: "fieldsAuto",
    unknown: /allow: "array"/g,
    reads: ["nothing", "path", "class", "details", "text"],
  },
  "typescript-json-decoder": {
    dialect: dialects.jsonDecoder,
    record: "record",
    unknown: /D\.intersection\((?!\{ (a: D\.optional|0:)|D\.intersection\(\{ 0:)/g,
    reads: ["nothing"],
  },
  "decoders 1": {
    dialect: dialects.decodersOne,
    record: "object",
    unknown: /D\.(jsonArray|inexact)/g,
    reads: ["name"],
  },
  "decoders 2": {
    dialect: dialects.decodersTwo,
    record: "object",
    unknown: /D\.(jsonArray|inexact|taggedUnion|record|mapping)/g,
    reads: ["nothing", "name"],
  },
  "@mojotech/json-type-validation": {
    dialect: validators.jsonTypeValidation,
    record: "object",
    unknown: /D\.(constant\(\[|valueAt)/g,
    reads: ["nothing", "at"],
  },
  "runtypes 6": {
    dialect: validators.runtypesSix,
    unknown: /D\.Union\(D\.Record|D\.Lazy|D\.Dictionary/g,
    reads: ["validation"],
  },
  "runtypes 7": {
    dialect: validators.runtypesSeven,
    unknown: /withParser|default|"(length|values)"/g,
    reads: ["validation"],
  },
  superstruct: {
    dialect: validators.superstruct,
    unknown:
      /D\.(set|lazy|union|tuple|intersection|defaulted|trimmed|coerce|define|omit)|"(length|values)"/g,
    reads: ["nothing", "place"],
  },
  "superstruct 0": {
    dialect: validators.superstruct,
    unknown:
      /D\.(set|dynamic|lazy|union|tuple|intersection|defaulted|trimmed|coerce|define|omit|type)/g,
    reads: ["place"],
  },
};

const cases = releases().flatMap((release) => {
  const { name, version, toolchain } = release;
  const subject = subjects[`${name} ${parseInt(version)}`] ?? subjects[name]!;
  // The newest release meets every handler, and an older one the most exacting.
  const isNewest = toolchain === "throwing-libraries" || toolchain === "validators";
  return subject.reads.slice(isNewest ? 0 : -1).map((reads) => ({ ...release, subject, reads }));
});

/** Whether a release has all the exports and methods that some code names. */
function availableIn(exported: Record<string, any>): (code: string) => boolean {
  const sample = exported.Object?.({}) ?? exported.Record?.({}) ?? exported.string;
  const methods = /\.(pipe|omit|asPartial|nullable|exact)\(/g;
  return (code) =>
    [...code.matchAll(/\bD\.(\w+)/g)].every(([, name]) => name! in exported) &&
    [...code.replaceAll(/\bD\.\w+/g, "").matchAll(methods)].every(([, name]) => name! in sample);
}

test.each(cases)(
  "random decoders of $name $version, whose handler reads $reads, migrate and do the same",
  async ({ name, version, toolchain, subject: { dialect, record, unknown }, reads }) => {
    const random = new Random(seed);
    // With no part of the library left, the runtime's class takes the place of its own.
    const isWhole = reads === "path" || reads === "text";
    const isExported = availableIn(exportsOf(toolchain, name));
    // Before version 2, it reads these keys of an array in `is`, and of a copy that lacks them in `create`.
    const isOdd = (code: string) =>
      name === "superstruct" && parseInt(version) < 2 && /"(length|values)"/.test(code);
    const isAvailable = (code: string) => isExported(code) && !isOdd(code);
    const program = libraryProgram(
      random,
      name,
      record ? withOwnCombinator(dialect, record) : dialect,
      DECODERS,
      (code) => isAvailable(code) && !(isWhole && code.search(unknown) !== -1),
    );
    const { manual, left } = await compare(random, program, toolchain, name, handlers[reads]);
    // A function of the user's is no legacy code. A decoder may stay for a part, or with one that it is part of.
    const codes = program.samples.map((it) => it.code);
    const isExcused = (code: string): boolean =>
      code.search(unknown) !== -1 ||
      [...code.matchAll(/\bd(\d+)/g)].some(
        ([, index]) => codes[Number(index)]!.search(unknown) !== -1,
      ) ||
      codes.some(
        (it) => it.search(unknown) !== -1 && new RegExp(`\\bd${codes.indexOf(code)}\\b`).test(it),
      );
    expect(
      left.filter((it) => it.startsWith("D.") && !isExcused(it)),
      manual.join("\n"),
    ).toEqual([]);
    expect(left.filter((it) => it.startsWith("D.")).length, manual.join("\n")).toBeLessThan(
      DECODERS / 2,
    );
    expect(manual.length, manual.join("\n")).toBeLessThanOrEqual(
      program.source.match(unknown)?.length ?? 0,
    );
  },
  120_000,
);

test("random hand-written guards migrate wherever they stand, and do the same", async () => {
  const random = new Random(seed);
  const {
    definitions: migrated,
    manual,
    left,
  } = await compare(random, guardProgram(random, DECODERS));
  // A function whose very first check no codec says is left.
  expect(manual.filter((it) => !/wrap its body|a caller that stays/.test(it))).toEqual([]);
  expect(left.length, left.join("\n\n")).toBeLessThan(DECODERS * 0.1);
  expect(migrated.filter((it) => it.form !== "reader").length).toBeGreaterThan(DECODERS * 0.3);
}, 120_000);

test.each([
  ["no class", ""],
  ["a class", "if (error instanceof Invalid) throw error;"],
])(
  "under --plain, random hand-written guards whose handler tests for %s accept the same JSON",
  async (_, handler) => {
    const random = new Random(seed);
    const { text } = await compare(
      random,
      guardProgram(random, DECODERS),
      undefined,
      undefined,
      handler,
      true,
    );
    expect(/=>\s*new Invalid/.test(text)).toBe(handler !== "");
  },
  120_000,
);

test.each(cases.filter((it) => it.reads === "nothing"))(
  "under --plain, random decoders of $name $version accept the same JSON",
  async ({ name, toolchain, subject: { dialect } }) => {
    const random = new Random(seed);
    const isExported = availableIn(exportsOf(toolchain, name));
    const program = libraryProgram(
      random,
      name,
      dialect,
      DECODERS,
      (code) => isExported(code) && !/"(length|values)"/.test(code),
    );
    await compare(random, program, toolchain, name, "", true);
  },
  120_000,
);
