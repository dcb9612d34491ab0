import { buildSync } from "esbuild";
import path from "node:path";
import { checkout } from "../toolchains/checkout.ts";
import { spawn } from "../toolchains/process.ts";
import { ReScriptSandbox, type Sandbox } from "../toolchains/sandbox.ts";
import type { Fixture } from "./discover.ts";
import { mainOf } from "./stage.ts";

export interface Behaviour {
  readonly printed: string;
  readonly warnings: string[];
}

const scratch = "node_modules/.fixture";

/** Builds the project, runs its main module, and feeds the samples to each function it exports. */
export function observe(fixture: Fixture, sandbox: Sandbox): Behaviour {
  const { start } = fixture.settings();
  if (start !== undefined) {
    const command = `PATH="${path.join(checkout, "node_modules/.bin")}:$PATH"; ${start}`;
    const { status, stdout, stderr } = spawn(sandbox.dir, "sh", ["-c", command]);
    if (status !== 0) throw new Error(`${start} failed in ${sandbox.dir}:\n${stdout}${stderr}`);
    return { printed: stdout, warnings: [] };
  }
  const main = mainOf(fixture);
  if (main === undefined) {
    throw new Error(
      `${fixture.name} needs a main module, or "main" or "cannotRun" in its settings`,
    );
  }
  let entry = main;
  let warnings: string[] = [];
  if (sandbox instanceof ReScriptSandbox) {
    warnings = sandbox.build().match(/Warning number \d+[^]*?(?=Warning number|$)/g) ?? [];
    entry = sandbox.compiled(main);
  } else if (Object.keys(fixture.input).some((file) => /\.([cm]?ts|[jt]sx)$/.test(file))) {
    entry = bundle(sandbox, main);
  }

  const { samples } = fixture.settings();
  if (samples === undefined) return { printed: sandbox.run(entry), warnings };
  sandbox.write({ [`${scratch}/samples.json`]: JSON.stringify(samples) });
  const feeder = path.join(import.meta.dirname, "feed-samples.mjs");
  return { printed: sandbox.run(feeder, [entry, `${scratch}/samples.json`]), warnings };
}

function bundle(sandbox: Sandbox, main: string): string {
  const format = /\.c[jt]s$/.test(main) ? "cjs" : "esm";
  const outfile = `${scratch}/main.${format === "cjs" ? "cjs" : "mjs"}`;
  const defineRequire = `const require = process.getBuiltinModule("module").createRequire(import.meta.url);`;
  buildSync({
    absWorkingDir: sandbox.dir,
    entryPoints: [`./${main}`],
    outfile,
    format,
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
    keepNames: true,
    logLevel: "silent",
    banner: { js: format === "esm" ? defineRequire : "" },
  });
  return outfile;
}

/** What `tsc --strict` says of the fixture's TypeScript: nothing, if it passes or there is none. */
export function typeErrors(fixture: Fixture, sandbox: Sandbox): string {
  const files = Object.keys(fixture.input).filter((file) => /\.[cm]?tsx?$/.test(file));
  if (files.length === 0) return "";
  const config = {
    ...("tsconfig.json" in fixture.input && { extends: "./tsconfig.json" }),
    files,
    include: [],
    compilerOptions: {
      strict: true,
      noEmit: true,
      target: "es2023",
      module: "preserve",
      moduleResolution: "bundler",
      moduleDetection: "force",
      jsx: "preserve",
      allowImportingTsExtensions: true,
      skipLibCheck: true,
      lib: ["es2023"],
      types: ["node"],
      typeRoots: [path.join(checkout, "node_modules/@types")],
    },
  };
  sandbox.write({ "tsconfig.fixture.json": JSON.stringify(config) });
  const tsc = path.join(checkout, "node_modules/typescript/bin/tsc");
  const exit = spawn(sandbox.dir, process.execPath, [tsc, "-p", "tsconfig.fixture.json"]);
  return exit.status === 0 ? "" : exit.stdout + exit.stderr;
}
