import { join } from "node:path";
import type { Finding } from "../../src/findings/finding.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { groupBy } from "../../src/report/report.ts";
import { verifyProject } from "../../src/verify/verify.ts";
import { type Fixture, discover } from "../../test/harness/discover.ts";
import { isVerifiable, migratedRepository } from "../../test/harness/repository.ts";
import { transforms } from "../../transforms/registry.ts";

export interface Verified extends Awaited<ReturnType<typeof migratedRepository>> {
  readonly fixture: Fixture;
  readonly findings: readonly Finding[];
}

/** Migrates and verifies each fixture that runs, and that is meant to behave as it did. */
export async function verifyFixtures(names: RegExp): Promise<Verified[]> {
  const { fixtures } = discover(join(packageRoot, "fixtures"));
  const verified: Verified[] = [];
  for (const fixture of fixtures.filter((it) => names.test(it.name) && isVerifiable(it))) {
    const repository = await migratedRepository(fixture, transforms);
    const hasDefinitions = repository.outcome.migrations.length > 0;
    const findings = hasDefinitions ? (await verifyProject(repository.request)).findings : [];
    verified.push({ ...repository, fixture, findings });
    console.error(fixture.name);
  }
  return verified;
}

export function fixturesTable(verified: readonly Verified[]): string {
  const byTransform = groupBy(verified, ({ fixture }) => fixture.name.replace(/\/.*/, ""));
  const rows = [...byTransform].map(([transform, group]) => {
    const rules = group.flatMap(({ findings }) => findings.map(({ rule }) => rule));
    const counts = ["verified", "not-verified", "difference"].map(
      (rule) => rules.filter((it) => it === rule).length,
    );
    return `| ${[transform, group.length, ...counts].join(" | ")} |`;
  });
  const remarks = verified.flatMap(({ fixture, findings }) =>
    findings.filter((it) => it.rule !== "verified").map((it) => `- ${fixture.name}: ${it.message}`),
  );
  return [
    "| Transform | Fixtures | Verified | Not verified | Differences |",
    "| --- | --- | --- | --- | --- |",
    ...rows,
    "",
    ...remarks,
  ].join("\n");
}
