import { join } from "node:path";
import type { Finding } from "../../src/findings/finding.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { groupBy } from "../../src/report/report.ts";
import { verifyProject } from "../../src/verify/verify.ts";
import { type Fixture, discover } from "../../test/harness/discover.ts";
import { isVerifiable, migratedRepository } from "../../test/harness/repository.ts";
import { transforms } from "../../transforms/registry.ts";

interface Migrated extends Awaited<ReturnType<typeof migratedRepository>> {
  readonly fixture: Fixture;
}

interface Verified {
  readonly fixture: Fixture;
  readonly findings: readonly Finding[];
}

/** Each fixture that runs, and that is meant to behave as it did, migrated when its turn comes. */
export async function* migrateFixtures(names: RegExp): AsyncGenerator<Migrated> {
  const { fixtures } = discover(join(packageRoot, "fixtures"));
  for (const fixture of fixtures.filter((it) => names.test(it.name) && isVerifiable(it))) {
    yield { ...(await migratedRepository(fixture, transforms)), fixture };
  }
}

export async function verifyFixtures(fixtures: AsyncIterable<Migrated>): Promise<Verified[]> {
  const verified: Verified[] = [];
  for await (const { fixture, outcome, request } of fixtures) {
    const hasDefinitions = outcome.migrations.length > 0;
    const findings = hasDefinitions ? (await verifyProject(request)).findings : [];
    verified.push({ fixture, findings });
    console.error([fixture.name, ...remarksOn(fixture, findings)].join("\n"));
  }
  return verified;
}

export function fixturesTable(verified: readonly Verified[]): string {
  const byTransform = groupBy(verified, ({ fixture }) => fixture.name.replace(/\/.*/, ""));
  const rows = [...byTransform].map(([transform, group]) => {
    const rules = group.flatMap(({ findings }) => findings.map(({ rule }) => rule));
    const counts = ["verified", "partly-verified", "not-verified", "difference"].map(
      (rule) => rules.filter((it) => it === rule).length,
    );
    return `| ${[transform, group.length, ...counts].join(" | ")} |`;
  });
  const remarks = verified.flatMap(({ fixture, findings }) => remarksOn(fixture, findings));
  return [
    "| Transform | Fixtures | Verified | Partly | Not verified | Differences |",
    "| --- | --- | --- | --- | --- | --- |",
    ...rows,
    "",
    ...remarks,
  ].join("\n");
}

function remarksOn({ name }: Fixture, findings: readonly Finding[]): string[] {
  return findings.filter((it) => it.rule !== "verified").map((it) => `- ${name}: ${it.message}`);
}
