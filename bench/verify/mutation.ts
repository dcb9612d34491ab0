import { createHash } from "node:crypto";
import { splice } from "../../src/layout/edit.ts";
import { kindOf } from "../../src/project/file-kinds.ts";
import { groupBy } from "../../src/report/report.ts";
import type { Migration, Transform } from "../../src/transform/transform.ts";
import { verifyProject } from "../../src/verify/verify.ts";
import { type Fault, faultsIn } from "./faults.ts";
import type { Migrated } from "./fixtures.ts";
import { testimonyOn } from "./witness.ts";

interface Mutant extends Fault, Migrated {
  readonly migration: Migration;
}

interface Fate {
  readonly mutant: Mutant;
  /** The fixture's own program shows that behaviour changed. */
  readonly isShown: boolean;
  readonly isCaught: boolean;
}

/**
 * Plants faults in the migrated fixtures, one at a time, and counts those that `verify` catches.
 * Verify the fixtures as they are first: where it objects already, it would seem to catch them all.
 */
export async function mutationTable(
  fixtures: AsyncIterable<Migrated>,
  perKind: number,
  seed: string,
): Promise<string> {
  const kinds = new Map<string, Fate[]>();
  for (const [kind, mutants] of groupBy(await mutantsOf(fixtures, seed), (it) => it.kind)) {
    const fates: Fate[] = [];
    for (const mutant of mutants) {
      if (fates.length === perKind) break;
      const fate = await fateOf(mutant);
      if (fate) fates.push(fate);
      const end = fate ? `shown ${fate.isShown}, caught ${fate.isCaught}` : "left out";
      console.error(`${kind}, ${describe(mutant)}: ${end}`);
    }
    kinds.set(kind, fates);
  }
  const all = [...kinds.values()].flat();
  const inReScript = all.filter(({ mutant }) => mutant.migration.file.endsWith(".res"));
  return [
    "| Fault | Planted | Caught | The program shows a change | Caught of those |",
    "| --- | --- | --- | --- | --- |",
    ...[...kinds].map(([kind, fates]) => row(kind, fates)).sort(),
    row("All", all),
    row("Of these, in ReScript", inReScript),
    "",
    ...all
      .filter(({ isCaught }) => !isCaught)
      .map((it) => `- ${it.isShown ? "Missed" : "To read"}: ${describe(it.mutant)}`),
  ].join("\n");
}

function row(name: string, fates: readonly Fate[]): string {
  const counts = [fates, fates.filter((it) => it.isShown)].flatMap((group) => [
    group.length,
    group.filter((it) => it.isCaught).length,
  ]);
  return `| ${[name, ...counts].join(" | ")} |`;
}

/** In an order that the seed fixes, and that favours no fixture. */
async function mutantsOf(fixtures: AsyncIterable<Migrated>, seed: string): Promise<Mutant[]> {
  const mutants = new Map<string, Mutant>();
  for await (const migrated of fixtures) {
    const { fixture, sandbox, outcome } = migrated;
    for (const migration of outcome.migrations) {
      const { file: path, after } = migration;
      const language = kindOf(path)?.language ?? "javascript";
      const file = { path, language, text: sandbox.read(path), editable: true };
      for (const fault of faultsIn(file, after)) {
        const key = createHash("sha1")
          .update(JSON.stringify([seed, fixture.name, path, fault]))
          .digest("hex");
        if (!mutants.has(key)) mutants.set(key, { ...migrated, ...fault, migration });
      }
    }
  }
  return [...mutants].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, mutant]) => mutant);
}

/** A mutant that does not build or load would be caught without any input, so it does not count. */
async function fateOf(mutant: Mutant): Promise<Fate | undefined> {
  const { fixture, sandbox, migration, edits } = mutant;
  const sound = sandbox.read(migration.file);
  const faulty = splice(sound, edits);
  const testimony = await testimonyOn(fixture, migration.file, faulty);
  if (testimony === "unbuilt") return undefined;
  const fate = { mutant, isShown: testimony === "changes" };
  sandbox.write({ [migration.file]: faulty });
  // No samples: every input is generated. Most faults show in their own definition, which is quicker.
  const request = { ...mutant.request, samples: undefined };
  const alone = { ...request, registry: request.registry?.map((it) => onlyOf(it, migration)) };
  try {
    for (const each of [alone, request]) {
      const { findings } = await verifyProject(each);
      if (findings.some(({ message }) => message.includes("the new one does not")))
        return undefined;
      if (findings.some(({ rule }) => rule === "difference")) return { ...fate, isCaught: true };
    }
    return { ...fate, isCaught: false };
  } finally {
    sandbox.write({ [migration.file]: sound });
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
  return `${fixture.name}, ${migration.file}, ${migration.after}, ${changes.join(" and ")}`;
}
