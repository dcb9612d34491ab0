import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { rescriptProject, Sandbox } from "../../test/toolchains/sandbox.ts";
import { gzippedSize, OBJECT_PROGRAM } from "./size.ts";
import type { Timings, Workload } from "./worker.ts";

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

function compiled(toolchain: string, file: string): string {
  const source = `src/${file}`;
  const files = { [source]: readFileSync(join(import.meta.dirname, file), "utf8") };
  const project = rescriptProject({ toolchain, files });
  project.build();
  return join(project.dir, project.compiled(source));
}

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
    target: "es2020",
  });
  return outfile;
}

/** Each contender has its own process, and the rounds are interleaved so that all meet the same load. */
export function runtimeTable(): string {
  const worker = bundledWorker();
  const contenders = new Map([
    ["recodec", "recodec"],
    ["recodec, interpreted", "interpreter"],
    ["recodec, reader form", "reader"],
    ["Sury", "sury"],
    ["zod", "zod"],
    ["valibot", "valibot"],
    ["decco", compiled("rescript-11", "DeccoPpx.res")],
    ["bs-json", compiled("rescript-10", "BsJson.res")],
  ]);
  const rounds = new Map([...contenders.keys()].map((name): [string, Timings[]] => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, target] of contenders) {
      const output = execFileSync(process.execPath, [worker, target], { encoding: "utf8" });
      rounds.get(name)?.push(JSON.parse(output));
    }
  }
  const best = (name: string, workload: Workload) =>
    Math.min(...(rounds.get(name) ?? []).map((timings) => timings[workload] ?? Infinity));
  const cell = (name: string, workload: Workload) => {
    const time = best(name, workload);
    if (time === Infinity) return "";
    const ratio = time / best("recodec", workload);
    const text = Math.round(time).toLocaleString("en");
    return name === "recodec" ? text : `${text} (${ratio.toFixed(ratio < 10 ? 1 : 0)}×)`;
  };
  const row = (cells: readonly string[]) => `| ${cells.join(" | ")} |`;
  return [
    row(["ns per record", ...columns.map(([, title]) => title)]),
    row(["---", ...columns.map(() => "--:")]),
    ...[...contenders.keys()].map((name) => row([name, ...columns.map(([w]) => cell(name, w))])),
    "",
    `Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}, best of ${ROUNDS} rounds.`,
    `An object codec with \`decode\` bundles to ${gzippedSize(OBJECT_PROGRAM).toLocaleString("en")} bytes, minified and gzipped.`,
  ].join("\n");
}
