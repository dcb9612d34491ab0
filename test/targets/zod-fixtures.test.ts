// Takes every JavaScript and TypeScript fixture that runs to zod, and runs it there.
import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { transforms } from "../../transforms/registry.ts";
import { observe } from "../harness/behaviour.ts";
import { droppedLibraries, expectStillTypeChecks } from "../harness/check.ts";
import { discover } from "../harness/discover.ts";
import { migrate } from "../harness/migrate.ts";
import { installZod, stage } from "../harness/stage.ts";
import { checkout } from "../toolchains/checkout.ts";

const fixtures = discover(path.join(checkout, "fixtures")).fixtures.filter((it) => {
  const { cannotRun, to } = it.settings();
  const changed = Object.keys(it.output);
  const isScript = changed.some((file) => /\.[cm]?[jt]sx?$/.test(file));
  return !cannotRun && !to && isScript && !changed.some((file) => /\.resi?$/.test(file));
});

const definitions = { onRuntime: 0, onZod: 0, fixtures: 0 };
const reasons: string[] = [];

for (const fixture of fixtures) {
  test(`${fixture.name} on zod`, async () => {
    const sandbox = stage(fixture);
    installZod(sandbox);
    const outcome = await migrate(fixture, transforms, sandbox, { to: ["zod"] });

    const snapshot = fs.readFileSync(`${fixture.stem}.findings.txt`, "utf8");
    const expected = snapshot.match(/ migrated definition/g)?.length ?? 0;
    const arrived = outcome.findings.filter(({ rule }) => rule === "definition").length;
    const left = outcome.findings.filter(({ rule }) => rule === "not-exact");
    definitions.fixtures++;
    definitions.onRuntime += expected;
    definitions.onZod += Math.min(arrived, expected);
    reasons.push(
      ...left.map((it) => `${fixture.name}:${it.line} (${arrived}/${expected}) ${it.message}`),
    );
    if (arrived < expected || outcome.rewrites.length === 0)
      expect(left, "it must say why").not.toEqual([]);
    if (outcome.rewrites.length === 0) return;

    const wasOnRuntime = Object.values(fixture.input).some((it) =>
      /recodec\/(codec|result)/.test(it.toString()),
    );
    if (!wasOnRuntime || left.length === 0) sandbox.uninstall("recodec");
    for (const name of droppedLibraries(fixture, outcome)) sandbox.uninstall(name);
    const original = stage(fixture);
    expectStillTypeChecks(fixture, original, sandbox);
    const printed = observe(fixture, sandbox).printed;
    if (fixture.settings().printsDifferently === undefined)
      expect(printed).toBe(observe(fixture, original).printed);
  });
}

afterAll(() => {
  if (definitions.fixtures === fixtures.length)
    expect(definitions.onZod / definitions.onRuntime).toBeGreaterThan(0.75);
  if (process.env.RECODEC_TARGET_REPORT)
    fs.writeFileSync(
      process.env.RECODEC_TARGET_REPORT,
      [JSON.stringify(definitions), ...reasons, ""].join("\n"),
    );
});
