import type { Observation } from "../../../src/findings/finding.ts";
import { conversionFinding } from "../../../src/languages/rescript/conversion.ts";
import { emptyPlan, type Pass, type Plan } from "../../../src/transform/transform.ts";
import type { Project } from "../../../src/project/project.ts";
import { families, isDeclared, moduleNames, packageNames, type Family } from "../releases.ts";
import { attributesIn } from "./annotations.ts";
import { moveCallers } from "./callers.ts";
import { nameCodecs } from "./codecs.ts";
import { markIfUnused, migrationsOf, removeStrays, report, writeDerived } from "./definitions.ts";
import { deriveAll } from "./derivation.ts";
import { findHolds, keepExposed } from "./exposure.ts";
import { adoptEnums, convertPairs, writeEnum } from "./hand-written.ts";
import { libraryUses } from "./library.ts";
import { alignWrappers, planSignatures, writeSignature } from "./signatures.ts";
import { Survey, traces } from "./survey.ts";

export const rescriptPass: Pass = (project, context): Plan => {
  const candidates = project.search("rescript", new RegExp(`${traces.source}|\\bbridgeFlat\\b`));
  if (!candidates.some((file) => file.editable)) {
    const libraries = librariesOf(project, () => true);
    return { ...emptyPlan, observations: unconverted(project), libraries };
  }
  const survey = new Survey(project, context);
  const uses = libraryUses(survey);
  const enums = adoptEnums(survey);
  nameCodecs(survey);
  const derived = deriveAll(survey);
  const { entries, codecs } = planSignatures(survey);
  findHolds(survey, uses);

  const migrated = survey.subjects.filter((subject) => subject.model);
  for (const link of derived.flatMap((it) => it.links)) link.settle(codecs);
  for (const { file, node } of migrated)
    for (const it of attributesIn(node)) survey.buffer(file).removeAttribute(it);
  for (const subject of enums) writeEnum(survey, subject);
  convertPairs(
    survey,
    derived.flatMap((it) => it.pairs),
  );
  removeStrays(survey);
  moveCallers(survey, codecs, uses);

  for (const subject of migrated) keepExposed(survey, subject);
  alignWrappers(entries);
  for (const subject of migrated) markIfUnused(survey, subject);
  for (const subject of migrated) report(survey, subject);
  for (const group of derived) writeDerived(survey, group);
  for (const entry of entries) writeSignature(survey, entry);

  const held = (family: Family): string[] =>
    survey.files.filter((file) => survey.holds.isHeld(file, family)).map((file) => file.path);
  return {
    changes: survey.changes(),
    observations: [...survey.observations, ...unconverted(project)],
    migrations: migrated.flatMap(migrationsOf),
    libraries: librariesOf(project, (path, family) => held(family).includes(path)),
  };
};

/** A finding for each Reason or OCaml file that uses a library. */
function unconverted(project: Project): Observation[] {
  return families.flatMap((family) =>
    project
      .search("reason", mentionOf(family))
      .filter(({ path, editable }) => editable && isDeclared(project, path, family))
      .map((file) => conversionFinding(project, file, family, mentionOf(family))),
  );
}

function mentionOf(family: Family): RegExp {
  return new RegExp(`@${family}\\b|\\b${moduleNames[family]}(_Codecs|_types)?\\b`);
}

function librariesOf(
  project: Project,
  needs: (path: string, family: Family) => boolean,
): Plan["libraries"] {
  return families.flatMap((family) => {
    const mention = mentionOf(family);
    const paths = project.search("rescript", mention).map((file) => file.path);
    const neededBy = paths.filter((path) => needs(path, family));
    return packageNames[family].map((name) => ({ name, neededBy, traces: mention }));
  });
}
