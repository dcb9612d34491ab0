import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import type { Outcome } from "../../src/pipeline/outcome.ts";
import { transforms } from "../../transforms/registry.ts";
import { observe } from "../harness/behaviour.ts";
import { type Fixture, discover } from "../harness/discover.ts";
import { migrate } from "../harness/migrate.ts";
import { mainOf, stage, toolchainOf } from "../harness/stage.ts";
import { compilerOf } from "../toolchains/compiler.ts";
import { install } from "../toolchains/install.ts";
import { copyPackage } from "../toolchains/libraries.ts";
import { SuryProject } from "./sury-project.ts";

const fixtures = discover(path.join(import.meta.dirname, "../../fixtures")).fixtures.filter(
  (it) => {
    const { cannotRun, start, to, vendor } = it.settings();
    const isMigrated = Object.values(it.output).some((bytes) => bytes.includes("Recodec"));
    return mainOf(it)?.endsWith(".res") && isMigrated && !(cannotRun ?? start ?? to ?? vendor);
  },
);

const tally = { fixtures: 0, notOn12: 0, definitions: 0, arrived: 0 };

function definitionsOf({ stem }: Fixture): number {
  return (
    fs.readFileSync(`${stem}.findings.txt`, "utf8").match(/^\S+ \w+ definition\b/gm)?.length ?? 0
  );
}

/** Whatever still names the runtime has a finding that says why. */
function arrives(fixture: Fixture, outcome: Outcome, read: (file: string) => string): boolean {
  const failures = outcome.findings.filter(({ rule }) =>
    /^(transform-failed|broken-link)$/.test(rule),
  );
  expect(failures.map((it) => it.message)).toEqual([]);
  const stays = Object.keys(fixture.input).some(
    (it) => /\.resi?$/.test(it) && read(it).includes("Recodec"),
  );
  const reasons = outcome.findings.filter((it) => it.rule === "not-exact");
  if (stays) expect(reasons).not.toEqual([]);
  if (process.env.RECODEC_SURY_REASONS)
    for (const it of reasons)
      console.log(`${fixture.name} (${definitionsOf(fixture)}): ${it.message}`);
  tally.fixtures++;
  tally.definitions += definitionsOf(fixture);
  return !stays;
}

function warningsIn(output: string): string[] {
  const warnings = output.match(/Warning number \d+[^]*?(?=Warning number|$)/g) ?? [];
  return warnings.filter((it) => !it.startsWith("Warning number 3\n"));
}

describe("on ReScript 12, legacy code goes to Sury in one run", () => {
  for (const fixture of fixtures.filter((it) => compilerOf(toolchainOf(it)!)!.major >= 12)) {
    test(fixture.name, async () => {
      const sandbox = stage(fixture);
      sandbox.write({ ".gitignore": "lib\n" });
      const before = observe(fixture, sandbox);
      const settings = () => ({ ...fixture.settings(), to: ["sury" as const] });
      const outcome = await migrate({ ...fixture, settings }, transforms, sandbox);
      const isFree = arrives(fixture, outcome, (file) => sandbox.read(file));
      const moved = outcome.findings.filter((it) => it.rule === "definition").length;
      if (isFree) tally.arrived += Math.min(moved, definitionsOf(fixture));
      if (isFree) sandbox.uninstall("recodec");
      copyPackage(path.join(install("sury"), "sury"), path.join(sandbox.dir, "node_modules/sury"));
      const after = observe(fixture, sandbox);
      const snapshot =
        fixture.settings().printsDifferently &&
        fs.readFileSync(`${fixture.stem}.printed.txt`, "utf8");
      expect(after.printed).toBe(snapshot ? snapshot.split("after:\n")[1] : before.printed);
    });
  }
});

describe("code that was migrated on an older compiler goes to Sury after the upgrade", () => {
  let project: SuryProject | undefined;
  for (const fixture of fixtures.filter((it) => compilerOf(toolchainOf(it)!)!.major < 12)) {
    test(fixture.name, async ({ skip }) => {
      project ??= new SuryProject();
      const { sandbox } = project;
      const files = Object.entries({ ...fixture.input, ...fixture.output });
      project.load(Object.fromEntries(files.filter(([file]) => file.startsWith("src/"))));
      const main = mainOf(fixture)!;
      const built = project.build();
      if (!built.ok || !fs.existsSync(path.join(sandbox.dir, sandbox.compiled(main)))) {
        tally.notOn12++;
        return skip("its other code does not build on ReScript 12");
      }
      const before = sandbox.run(main);
      const outcome = await project.moveToSury();
      const isFree = arrives(fixture, outcome, (file) => sandbox.read(file));
      const rebuilt = project.build();
      const text = outcome.rewrites.map((it) => Buffer.from(it.after).toString()).join("\n");
      if (process.env.DUMP)
        fs.writeFileSync(`${process.env.DUMP}/${fixture.name.replaceAll("/", "_")}.res`, text);
      expect(rebuilt.ok, rebuilt.output).toBe(true);
      const after = sandbox.run(main);
      const isTold = outcome.findings.some((it) => it.rule === "undefined-as-absent");
      if (!isTold || !/%raw\(.*: undefined/.test(text)) expect(after).toBe(before);
      if (isFree && after === before) tally.arrived += definitionsOf(fixture);
      const warnings = warningsIn(rebuilt.output);
      expect(warnings.length, warnings.join("")).toBeLessThanOrEqual(
        warningsIn(built.output).length,
      );
    });
  }
});

test("95% of the definitions arrive", ({ skip }) => {
  skip(tally.fixtures + tally.notOn12 < fixtures.length, "only some fixtures ran");
  console.log(tally);
  expect(tally.arrived / tally.definitions).toBeGreaterThanOrEqual(0.95);
});
