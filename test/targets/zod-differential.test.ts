// Generated codecs are moved to zod, and both are given the same inputs.
import path from "node:path";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { z } from "zod";
import * as C from "../../codec/index.ts";
import { makeProject, migrateFiles } from "../support/project.ts";
import { Random, mutated } from "../support/random.ts";
import { checkout } from "../toolchains/checkout.ts";
import { Codecs, prelude } from "./codecs.ts";

const seeds = (process.env.RECODEC_ZOD_SEEDS ?? "1-3").split("-").map(Number);
const CODECS = 120;
const INPUTS = 40;

async function load(source: string) {
  const located = source
    .replace('"recodec/codec"', JSON.stringify(path.join(checkout, "codec/index.ts")))
    .replace('"zod"', JSON.stringify(path.join(checkout, "node_modules/zod/index.js")));
  return import(path.join(makeProject({ "codecs.mjs": located }), "codecs.mjs"));
}

/** All that can be seen of a call but the text of a library's error. */
function behaviourOf(module, run: () => unknown): string {
  let outcome: string;
  try {
    outcome = inspect(run(), { depth: null, breakLength: Infinity });
  } catch (thrown: any) {
    const isFailure = C.isFailure(thrown) || thrown instanceof z.ZodError;
    outcome = isFailure
      ? "fails"
      : `throws ${thrown.constructor.name} ${thrown instanceof TypeError ? "" : thrown.message}`;
  }
  return `${outcome} after [${module.effects.splice(0)}]`;
}

for (let seed = seeds[0]!; seed <= seeds.at(-1)!; seed++) {
  test(`generated codecs do the same on zod, seed ${seed}`, async () => {
    const random = new Random(seed);
    const codecs = new Codecs(random);
    const pieces = Array.from({ length: CODECS }, (_, index) => codecs.named(`codec${index}`));
    const declarations = pieces.map(({ code }, index) => `export const codec${index} = ${code};\n`);
    const runs = pieces.map(
      (_, index) => `export const read${index} = (json) => C.decodeOrThrow(codec${index}, json);\n`,
    );
    const before = await load(prelude + declarations.join("") + runs.join(""));
    const inputs = pieces.map(({ sample }) =>
      Array.from({ length: INPUTS }, (_, index) =>
        index % 2 === 0 ? sample() : mutated(random, sample()),
      ),
    );

    // One that stays would keep all that is linked to it, so each is tried with just what it needs.
    const needs = (index: number): number[] => [
      ...[...pieces[index]!.code.matchAll(/codec(\d+)/g)].flatMap(([, it]) => needs(Number(it))),
      index,
    ];
    const files = Object.fromEntries(
      pieces.flatMap((_, index) => {
        const own =
          prelude + [...new Set(needs(index))].map((it) => declarations[it]).join("") + runs[index];
        const write = `export const write = (value) => C.encodeString(codec${index}, value);\n`;
        return [
          [`read${index}.mjs`, own],
          [`write${index}.mjs`, own + write],
        ];
      }),
    );
    const { after, findings } = await migrateFiles(files, [], { to: ["zod"] });
    expect(
      findings.filter(({ status, rule }) => /manual|error/.test(status) && rule !== "not-exact"),
    ).toEqual([]);

    const counts = { read: 0, write: 0, accepted: 0 };
    for (const [index, { code }] of pieces.entries()) {
      const [read, write] = [after[`read${index}.mjs`]!, after[`write${index}.mjs`]!];
      if (read.includes("recodec")) continue;
      const writes = !write.includes("recodec");
      const moved = await load(writes ? write : read);
      counts.read++;
      if (writes) counts.write++;
      for (const input of inputs[index]!) {
        const context = `${code}\non ${inspect(input, { depth: null })}\n${(writes ? write : read).replace(/^[^]*(?=export const effects)/, "")}`;
        const expected = behaviourOf(before, () => before[`read${index}`](input));
        expect
          .soft(
            behaviourOf(moved, () => moved[`read${index}`](input)),
            context,
          )
          .toBe(expected);
        const result = /^(fails|throws)/.test(expected)
          ? undefined
          : C.decode(before[`codec${index}`], input);
        before.effects.length = 0;
        if (!result?.ok) continue;
        counts.accepted++;
        const written = behaviourOf(before, () =>
          C.encodeString(before[`codec${index}`], result.value),
        );
        // A codec refuses a value that would not read back, where the old encoders wrote it.
        if (writes && !written.startsWith("throws"))
          expect
            .soft(
              behaviourOf(moved, () => moved.write(result.value)),
              `writing ${context}`,
            )
            .toBe(written);
      }
    }
    if (process.env.RECODEC_ZOD_SEEDS) console.log(seed, counts);
    expect(counts.read).toBeGreaterThan(CODECS * 0.7);
    expect(counts.write).toBeGreaterThan(CODECS * 0.15);
    expect(counts.accepted).toBeGreaterThan(CODECS * INPUTS * 0.2);
  });
}
