import { serialize } from "node:v8";
import { expect, test } from "vitest";
import { Random } from "../support/random.ts";
import { type Generated, generate, mutated } from "./sury-codecs.ts";
import { SuryProject } from "./sury-project.ts";

const SEED = Number(process.env.RECODEC_SURY_SEED ?? 1);
const CODECS = Number(process.env.RECODEC_SURY_CODECS ?? 100);

const probe = `exception Own(string)
exception Boom
@val external effects: array<string> = "globalThis.effects"
let note = (label, value) => {
  effects->Array.push(label)
  Obj.magic(value) === "boom" ? throw(Boom) : value
}
let test = value => Obj.magic(value) !== "no"
`;

/** Prints a line for each input: the outcomes, the effects, what is shared with the input, and what is written. */
const driver = `const { inspect } = require("node:util");
const show = (value) => inspect(value, { depth: null, breakLength: Infinity, compact: true });
const parts = (value) => typeof value === "object" && value !== null ? [value, ...Object.values(value).flatMap(parts)] : [];
const attempt = (run) => {
  globalThis.effects = [];
  try { return [run(), effects.join()] } catch (error) {
    if (/^Cannot encode/.test(error.message)) return ["unwritable"];
    const isFailure = /DecodeFailure|SuryError/.test(error.name);
    return [isFailure ? "rejected" : error.RE_EXN_ID ? error.RE_EXN_ID + error._1 : String(error), effects.join()];
  }
};
require("node:v8").deserialize(require("node:fs").readFileSync("inputs.bin")).forEach((inputs, index) => {
  const { decode, orThrow, encode, encodeString } = require("./src/M" + index + ".bs.js");
  for (const json of inputs) {
    let result;
    const seen = attempt(() => {
      result = decode(json);
      if (result.TAG === "Error" && /^mine [\\w ]*$/.test(result._0)) return result._0;
      if (result.TAG === "Error") return [...new Set(result._0.match(/mine \\w*/g))].sort();
      return [result, parts(result).filter((it) => parts(json).includes(it)).length];
    });
    const written = encode && result?.TAG === "Ok" ? attempt(() => [encode(result._0), encodeString(result._0)]) : [];
    console.log(["M" + index + " " + show(json), show([seen, attempt(() => void orThrow(json))]), show(written)].join("\\t"));
  }
});
`;

// The local functions are shorter in a project where nothing throws and no item may be missing.
test.each([false, true])(
  "generated codecs do on Sury what they do on the runtime (calm: %s)",
  async (isCalm) => {
    const random = new Random(SEED);
    const files: Record<string, string> = {
      "src/Probe.res": isCalm ? `${probe}let note = (_: string, value) => value\n` : probe,
      "driver.cjs": driver,
    };
    const inputs = Array.from({ length: CODECS }, (_, index) => {
      const twoWay = index % 3 !== 0;
      let declarations: string[];
      let generated: Generated;
      do generated = generate(random, (declarations = []), random.pick([1, 2, 3, 3]), twoWay);
      while (isCalm && /withError|anyLength/.test(declarations.join() + generated.codec));
      const { type, codec, json } = generated;
      const name = twoWay ? "codec" : "decoder";
      files[`src/M${index}.res`] = [
        "module C = Recodec",
        ...declarations.filter(Boolean),
        `let ${name}: C.t<${type}, _, _> = ${codec}`,
        `let decode = json => switch C.decode(${name}, json) { | Ok(it) => Ok(it) | Error(error) => Error(C.explain(error)) }`,
        `let orThrow = json => C.decodeOrThrow(${name}, json)`,
        ...(twoWay
          ? ["encode", "encodeString"].map((it) => `let ${it} = value => C.${it}(codec, value)`)
          : []),
        "",
      ].join("\n");
      return Array.from({ length: 40 }, (_, at) => (at % 2 ? mutated(random, json()) : json()));
    });
    const project = new SuryProject();
    project.load({ ...files, "inputs.bin": serialize(inputs) });
    const run = (): string[][] => {
      const { ok, output } = project.build();
      expect(ok, output.slice(-3000)).toBe(true);
      const lines = project.sandbox.run("driver.cjs").trimEnd().split("\n");
      return lines.map((it) => it.split("\t"));
    };
    const before = run();
    const { findings } = await project.moveToSury();
    const left = findings.filter((it) => it.status === "manual");
    expect(left.filter((it) => it.rule !== "not-exact")).toEqual([]);
    const sources = Object.keys(files).map((it) => project.sandbox.read(it));
    expect(sources.some((it) => it.includes("orRethrow"))).toBe(!isCalm);
    const after = run();

    const differences = new Map<string, string>();
    before.forEach(([input = "", read, written], at) => {
      const [, reread, rewritten] = after[at]!;
      const name = input.split(" ")[0]!;
      // The runtime refuses to write what would not read back. Sury writes it.
      // A missing item that `json` read is undefined, which is no JSON. Both write null for it as text.
      const lacksItems = /anyLength.*C\.json/.test(files[`src/${name}.res`]!);
      const isWritten =
        written === rewritten ||
        (lacksItems && written!.replaceAll("undefined", "null") === rewritten);
      const isSame = read === reread && (isWritten || written!.includes("unwritable"));
      const texts = read === reread ? [written, rewritten] : [read, reread];
      if (!isSame) differences.set(name, [files[`src/${name}.res`], input, ...texts].join("\n"));
    });
    expect(differences.size, [...differences.values()].join("\n\n")).toBe(0);
    expect(new Set(left.map((it) => it.file)).size).toBeLessThan(CODECS / 5);
    expect(before.filter(([, read]) => read!.includes("TAG: 'Ok'")).length).toBeGreaterThan(
      before.length / 3,
    );
  },
);
