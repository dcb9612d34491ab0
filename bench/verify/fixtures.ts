import { join } from "node:path";
import { packageRoot } from "../../src/project/installation.ts";
import { verifyProject } from "../../src/verify/verify.ts";
import { type Fixture, discover } from "../../test/harness/discover.ts";
import { isVerifiable, migratedRepository } from "../../test/harness/repository.ts";
import { transforms } from "../../transforms/registry.ts";

/** The fixtures that run, and that are meant to behave as they did. */
export function verifiableFixtures(filter = ""): Fixture[] {
  const { fixtures } = discover(join(packageRoot, "fixtures"));
  return fixtures.filter((fixture) => fixture.name.includes(filter) && isVerifiable(fixture));
}

/** Runs `verify` on every fixture. A difference fails the run. */
export async function fixturesTable(filter?: string): Promise<string> {
  const rows = new Map<string, number[]>();
  const remarks: string[] = [];
  for (const fixture of verifiableFixtures(filter)) {
    const { outcome, request } = await migratedRepository(fixture, transforms);
    const findings = outcome.migrations.length > 0 ? (await verifyProject(request)).findings : [];
    const counts = ["verified", "not-verified", "difference"].map(
      (rule) => findings.filter((finding) => finding.rule === rule).length,
    );
    const [transform = ""] = fixture.name.split("/");
    const sums = rows.get(transform) ?? [];
    rows.set(
      transform,
      [1, ...counts].map((count, index) => count + (sums[index] ?? 0)),
    );
    for (const { rule, message } of findings.filter((it) => it.rule !== "verified")) {
      remarks.push(`- ${fixture.name}: ${message}`);
      if (rule === "difference") process.exitCode = 1;
    }
  }
  return [
    "| Transform | Fixtures | Verified | Not verified | Differences |",
    "| --- | --- | --- | --- | --- |",
    ...[...rows].map(([transform, sums]) => `| ${[transform, ...sums].join(" | ")} |`),
    "",
    ...remarks,
  ].join("\n");
}
