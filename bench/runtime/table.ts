import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { Sandbox } from "../../test/toolchains/sandbox.ts";
import { handWritten, pinnedPeers, rescript } from "./programs.ts";
import { DEFAULTS_PROGRAM, gzippedSize, OBJECT_PROGRAM } from "./size.ts";
import type { Measurement, Workload } from "./worker.ts";

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

const columns: readonly (readonly [Workload, string])[] = [
  ["decode", "Decode"],
  ["complete", "No field missing"],
  ["long", "10,000 records"],
  ["variants", "Variants"],
  ["encode", "Encode"],
  ["failure", "Failure"],
  ["first", "Define and use once"],
];

/** Bundled, because the TypeScript loader slows every closure down by naming it. */
function bundledWorker(): string {
  const outfile = join(new Sandbox().dir, "worker.mjs");
  const entryPoints = [join(import.meta.dirname, "worker.ts")];
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "es2022",
  });
  return outfile;
}

/** Each contender has its own process, and the rounds are interleaved so that all meet the same load. */
export async function runtimeTable(): Promise<string> {
  const worker = bundledWorker();
  const { arktype, typia } = pinnedPeers();
  const contenders = new Map([
    ["recodec", "recodec"],
    ["recodec, without `eval`", "interpreter"],
    ["recodec, a reader", "reader"],
    ["Migrated from bs-json's output", await rescript("rescript-10", "BsJson.res", "output")],
    ["Migrated from bs-json, in ReScript", await rescript("rescript-10", "BsJson.res", "source")],
    ["Migrated from hand-written", await handWritten(true)],
    ["Sury", "sury"],
    ["Sury, copying", "sury-copying"],
    ["ArkType", arktype],
    ["typia", typia],
    ["zod", "zod"],
    ["valibot", "valibot"],
    ["decco", await rescript("rescript-11", "DeccoPpx.res")],
    ["bs-json", await rescript("rescript-10", "BsJson.res")],
    ["Hand-written", await handWritten(false)],
    ["Floor", "floor"],
  ]);
  const rounds = new Map([...contenders.keys()].map((name): [string, Measurement[]] => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, target] of contenders) {
      const output = execFileSync(process.execPath, [worker, target], { encoding: "utf8" });
      rounds.get(name)?.push(JSON.parse(output));
    }
  }
  const best = (name: string, workload: Workload) =>
    Math.min(...(rounds.get(name) ?? []).map(({ times }) => times[workload] ?? Infinity));
  const cell = (name: string, workload: Workload) => {
    const time = best(name, workload);
    if (time === Infinity) return "";
    const ratio = time / best("recodec", workload);
    const text = Math.round(time).toLocaleString("en");
    return name === "recodec" ? text : `${text} (${ratio.toFixed(ratio < 10 ? 1 : 0)}×)`;
  };
  const sharing = [...rounds].filter(([, [first]]) => first?.sharesArrays).map(([name]) => name);
  const bytes = (program: string) => `${gzippedSize(program).toLocaleString("en")} bytes`;
  const row = (cells: readonly string[]) => `| ${cells.join(" | ")} |`;
  return [
    row(["ns per record", ...columns.map(([, title]) => title)]),
    row(["---", ...columns.map(() => "--:")]),
    ...[...contenders.keys()].map((name) => row([name, ...columns.map(([w]) => cell(name, w))])),
    "",
    `Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}, best of ${ROUNDS} rounds.`,
    `These do less, and give back the input's array of strings in place of a copy: ${sharing.join(", ")}.`,
    `Minified and gzipped, an object codec with \`decode\` takes ${bytes(OBJECT_PROGRAM)},`,
    `${bytes(DEFAULTS_PROGRAM)} with \`lenient\` and \`withDefault\`, and the whole runtime ${bytes("export { C };")}.`,
  ].join("\n");
}
