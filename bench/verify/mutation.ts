import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Finding } from "../../src/findings/finding.ts";
import { splice } from "../../src/layout/edit.ts";
import { git } from "../../src/project/git.ts";
import { groupBy } from "../../src/report/report.ts";
import type { Transform } from "../../src/transform/transform.ts";
import { type VerifyRequest, verifyProject } from "../../src/verify/verify.ts";
import { transforms } from "../../transforms/registry.ts";
import { type Mutant, codecOf, mutantsOf } from "./mutants.ts";

/** Plants faults in a migrated project, and counts those that `verify` catches. It puts the files back. */
export async function mutationTable(
  { test, ...request }: VerifyRequest,
  perKind: number,
  seed: string,
): Promise<string> {
  const { root, findings } = await verifyProject(request);
  const [objection] = findings.filter(({ rule }) => rule === "difference");
  if (objection) throw new Error(`With no fault planted: ${objection.message}`);
  const changed = git(root, ["diff", "--name-only", "--relative", "--diff-filter=M"])
    .split("\n")
    .filter((it) => /\.[cm]?[jt]sx?$/.test(it));
  const kinds = [...groupBy(mutantsOf(root, changed, findings, seed), ({ kind }) => kind)]
    .map(([kind, mutants]) => ({ kind, mutants: mutants.slice(0, perKind) }))
    .sort((a, b) => a.kind.localeCompare(b.kind));
  const all = kinds.flatMap(({ mutants }) => mutants);

  const caught = new Set<Mutant>();
  for (const batch of batchesOf(all)) {
    const codecs = new Set(batch.flatMap(({ uses }) => [...uses]));
    const registry = transforms.map((it) => onlyOf(it, codecs));
    const differences = await differencesWith(root, batch, {
      ...request,
      registry,
      definitionsOnly: codecs.size > 0,
    });
    for (const mutant of batch)
      if (differences.some((it) => blames(it, mutant))) caught.add(mutant);
    console.error(`${caught.size} of ${all.length} caught`);
  }
  // A fault may show only in a decoder around its own, in another file's types, or in the tests.
  for (const mutant of all.filter((it) => !caught.has(it))) {
    console.error(`Alone: ${mutant.description}`);
    if ((await differencesWith(root, [mutant], { ...request, test })).length > 0)
      caught.add(mutant);
  }
  const row = (name: string, mutants: readonly Mutant[]): string =>
    `| ${name} | ${mutants.length} | ${mutants.filter((it) => caught.has(it)).length} |`;
  return [
    "| Fault | Planted | Caught |",
    "| --- | --- | --- |",
    ...kinds.map(({ kind, mutants }) => row(kind, mutants)),
    row("All", all),
    "",
    ...all.filter((it) => !caught.has(it)).map((it) => `- To read: ${it.description}`),
  ].join("\n");
}

/** Faults share a run if none can be blamed for what another does. */
function batchesOf(mutants: readonly Mutant[]): Mutant[][] {
  const areApart = (a: Mutant, b: Mutant): boolean =>
    a.codec === undefined || b.codec === undefined
      ? a.codec === b.codec && (a.file !== b.file || a.line !== b.line)
      : !a.uses.has(b.codec) && !b.uses.has(a.codec);
  const batches: Mutant[][] = [];
  for (const mutant of mutants) {
    const batch = batches.find((it) => it.every((other) => areApart(mutant, other)));
    if (batch) batch.push(mutant);
    else batches.push([mutant]);
  }
  return batches;
}

function blames(finding: Finding, { file, line, codec }: Mutant): boolean {
  return finding.file === file && (codec ? codecOf(finding) === codec : finding.line === line);
}

async function differencesWith(
  root: string,
  mutants: readonly Mutant[],
  request: VerifyRequest,
): Promise<Finding[]> {
  const files = [...groupBy(mutants, ({ file }) => join(root, file))].map(([path, inFile]) => ({
    path,
    sound: readFileSync(path, "utf8"),
    edits: inFile.flatMap(({ edits }) => edits),
  }));
  try {
    for (const { path, sound, edits } of files) writeFileSync(path, splice(sound, edits));
    return (await verifyProject(request)).findings.filter(({ rule }) => rule === "difference");
  } finally {
    for (const { path, sound } of files) writeFileSync(path, sound);
  }
}

function onlyOf(transform: Transform, codecs: ReadonlySet<string>): Transform {
  return {
    ...transform,
    passes: transform.passes.map((pass) => (project, context) => {
      const plan = pass(project, context);
      return { ...plan, migrations: plan.migrations.filter(({ after }) => codecs.has(after)) };
    }),
  };
}
