import { createHash } from "node:crypto";
import { splice } from "../../src/layout/edit.ts";
import type { Migration, Transform } from "../../src/transform/transform.ts";
import { kindOf } from "../../src/project/file-kinds.ts";
import { groupBy } from "../../src/report/report.ts";
import { type VerifyRequest, verifyProject } from "../../src/verify/verify.ts";
import { migratedRepository } from "../../test/harness/repository.ts";
import type { Sandbox } from "../../test/toolchains/sandbox.ts";
import { transforms } from "../../transforms/registry.ts";
import { type Fault, faultsIn } from "./faults.ts";
import { verifiableFixtures } from "./fixtures.ts";

const PER_KIND = 25;

interface Mutant extends Fault {
  readonly fixture: string;
  readonly sandbox: Sandbox;
  readonly request: VerifyRequest;
  readonly migration: Migration;
}

/** Plants faults in the migrated fixtures, one at a time, and counts those that `verify` catches. */
export async function mutationTable(filter?: string): Promise<string> {
  const rows: string[] = [];
  const survivors: string[] = [];
  for (const [kind, mutants] of groupBy(await allMutants(filter), (it) => it.kind)) {
    let [planted, caught] = [0, 0];
    for (const mutant of mutants) {
      if (planted === PER_KIND) break;
      const fate = await fateOf(mutant);
      if (fate !== "broken") planted += 1;
      if (fate === "caught") caught += 1;
      if (fate === "survived") survivors.push(`- ${describe(mutant)}`);
    }
    rows.push(`| ${kind} | ${planted} | ${caught} |`);
  }
  const head = ["| Fault | Planted | Caught |", "| --- | --- | --- |"];
  return [...head, ...rows.sort(), "", "Not caught:", ...survivors].join("\n");
}

/** In an order that is fixed, and that favours no fixture. */
async function allMutants(filter: string | undefined): Promise<Mutant[]> {
  const mutants = new Map<string, Mutant>();
  for (const fixture of verifiableFixtures(filter)) {
    const { sandbox, outcome, request } = await migratedRepository(fixture, transforms);
    for (const migration of outcome.migrations) {
      const { file: path, after } = migration;
      const language = kindOf(path)?.language ?? "javascript";
      for (const fault of faultsIn(
        { path, language, text: sandbox.read(path), editable: true },
        after,
      )) {
        const key = createHash("sha1")
          .update(JSON.stringify([fixture.name, path, fault]))
          .digest("hex");
        mutants.set(key, { ...fault, fixture: fixture.name, sandbox, request, migration });
      }
    }
  }
  return [...mutants].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, mutant]) => mutant);
}

/** A mutant that does not build or load would be caught without any input, so it does not count. */
async function fateOf(mutant: Mutant): Promise<"caught" | "survived" | "broken"> {
  const { sandbox, migration, edits } = mutant;
  const text = sandbox.read(migration.file);
  sandbox.write({ [migration.file]: splice(text, edits) });
  // No samples: every input is generated. Most faults show in their own definition, which is quicker.
  const request = { ...mutant.request, samples: undefined };
  const alone = { ...request, registry: request.registry?.map((it) => onlyOf(it, migration)) };
  try {
    for (const each of [alone, request]) {
      const { findings } = await verifyProject(each);
      if (findings.some(({ message }) => message.includes("new file cannot be loaded")))
        return "broken";
      if (findings.some(({ rule }) => rule === "difference")) return "caught";
    }
    return "survived";
  } finally {
    sandbox.write({ [migration.file]: text });
  }
}

function onlyOf(transform: Transform, { file, after }: Migration): Transform {
  return {
    ...transform,
    passes: transform.passes.map((pass) => (project, context) => {
      const plan = pass(project, context);
      const migrations = plan.migrations.filter((it) => it.file === file && it.after === after);
      return { ...plan, migrations };
    }),
  };
}

function describe({ fixture, sandbox, migration, edits }: Mutant): string {
  const text = sandbox.read(migration.file);
  const changes = edits.map(({ start, end, text: next }) => {
    const line = text.slice(0, start).split("\n").length;
    return `line ${line}: \`${text.slice(start, end)}\` to \`${next}\``;
  });
  return `${fixture}, ${migration.file}, ${migration.after}, ${changes.join(" and ")}`;
}
