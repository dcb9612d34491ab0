import type { Model } from "../model/model.ts";
import { type RunRequest, runPipeline } from "../pipeline/run.ts";
import type { Outcome, RecordedMigration } from "../pipeline/outcome.ts";
import { librariesOnRequest, type Transform } from "../transform/transform.ts";
import { Refusal } from "../project/refusal.ts";
import { groupBy } from "../report/report.ts";
import { modelsBehind } from "./inputs/tags.ts";
import type { Target } from "./staging/expose.ts";

/** A migration to verify. */
export interface Definition extends RecordedMigration {
  /** The key under which the child processes find the old definition and the new codec. */
  readonly label: string;
}

/** The label of the old name in the new code, where it may have stayed as a wrapper. */
export function wrapperLabel({ label }: Definition): string {
  return `${label}Wrapper`;
}

/** Plans the migration of the old code once more, to learn what became of each definition. */
export async function planOldCode(
  copy: string,
  transforms: readonly Transform[],
  isSelected: (path: string) => boolean,
  { plain, to }: Pick<RunRequest, "plain" | "to">,
): Promise<{ definitions: Definition[]; outcome: Outcome }> {
  const exclude = (path: string): boolean => !isSelected(path);
  const from = librariesOnRequest(transforms);
  const outcome = await runPipeline({ cwd: copy, transforms, from, to, plain, exclude });
  if (outcome.root !== copy) {
    throw new Refusal(
      `The temporary folder must lie outside any project, and is in ${outcome.root}.`,
    );
  }
  return { definitions: labelled(outcome.migrations), outcome };
}

export function labelled(migrations: readonly RecordedMigration[]): Definition[] {
  return migrations.map((migration, index) => ({ ...migration, label: `d${index}` }));
}

/** Decoders first, each after those that it uses: what one accepts then builds inputs for the next. */
export function inOrderOfUse(definitions: readonly Definition[]): Definition[] {
  const decoders = definitions.filter(({ direction }) => direction === "decode");
  const byModel = groupBy(decoders, ({ model }) => model);
  const ordered: Definition[] = [];
  const seen = new Set<Model>();
  const visit = (model: Model): void => {
    if (seen.has(model)) return;
    seen.add(model);
    modelsBehind(model).forEach(visit);
    ordered.push(...(byModel.get(model) ?? []));
  };
  for (const { model } of decoders) visit(model);
  return [...ordered, ...definitions.filter(({ direction }) => direction === "encode")];
}

export function oldTargets(definitions: readonly Definition[]): Map<string, Target[]> {
  return byFile(definitions, ({ label, before, offset, inputAt, isDerived, atSites }) => [
    { label, name: before, offset, inputAt, isDerived, isExpression: atSites !== undefined },
  ]);
}

export function newTargets(definitions: readonly Definition[]): Map<string, Target[]> {
  return byFile(definitions, (definition, all) => {
    const { label, before, after, offset, direction } = definition;
    const later = all.filter((it) => it.offset > offset && it.direction === direction);
    const codec = { label, name: after, shadowed: later.filter((it) => it.after === after).length };
    // A wrapper that a later definition of the same name hides cannot be told from that one.
    const isHidden = later.some((it) => it.before === before);
    if (before === after || isHidden || definition.atSites !== undefined) return [codec];
    return [codec, { label: wrapperLabel(definition), name: before }];
  });
}

function byFile(
  definitions: readonly Definition[],
  targets: (definition: Definition, inFile: readonly Definition[]) => Target[],
): Map<string, Target[]> {
  const groups = [...groupBy(definitions, ({ file }) => file)];
  return new Map(groups.map(([file, all]) => [file, all.flatMap((it) => targets(it, all))]));
}
