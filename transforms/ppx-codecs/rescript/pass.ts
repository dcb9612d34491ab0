import type { Observation } from "../../../src/findings/finding.ts";
import { conversionFinding, unconvertedUsers } from "../../../src/languages/rescript/conversion.ts";
import type { Decisions } from "../../../src/plan/rescript/decisions.ts";
import { planReScript } from "../../../src/plan/rescript/plan.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { emptyPlan, type Pass, type Plan } from "../../../src/transform/transform.ts";
import { families, isDeclared, moduleNames, packageNames, type Family } from "../releases.ts";
import {
  followGenerated,
  followLibrary,
  removeBridge,
  removeImports,
  rewriteLibraryUse,
} from "./callers.ts";
import { nameCodecs } from "./codecs.ts";
import { findStrays, markIfUnused, migrationsOf, report, writeDerived } from "./definitions.ts";
import { deriveAll } from "./derivation.ts";
import { noteErrorFields } from "./error-fields.ts";
import { findPins, keepExposed, keepUnused } from "./exposure.ts";
import { adoptEnums, convertPairs, writeEnum } from "./hand-written.ts";
import { libraryUses } from "./library.ts";
import { PpxProject, traces } from "./ppx-project.ts";
import { alignWrappers, planSignatures, writeSignature } from "./signatures.ts";
import { codersOf, keep, type Subject } from "./subject.ts";

export const rescriptPass: Pass = (project, context): Plan => {
  const candidates = project.search("rescript", new RegExp(`${traces.source}|\\bbridgeFlat\\b`));
  if (!candidates.some((file) => file.editable)) {
    const libraries = librariesOf(project, () => true);
    return { ...emptyPlan, observations: unconverted(project), libraries };
  }
  const ppx = new PpxProject(project, context);
  const uses = libraryUses(ppx);
  const enums = adoptEnums(ppx, uses);
  nameCodecs(ppx);
  const derived = deriveAll(ppx);
  const { entries, codecs } = planSignatures(ppx);
  findPins(ppx, uses);

  const pairs = derived.flatMap((it) => it.pairs);
  convertPairs(ppx, pairs);
  removeImports(ppx, uses);
  const strays = findStrays(ppx);
  const migrated = ppx.subjects.filter((subject) => subject.model);
  for (const link of derived.flatMap((it) => it.links)) link.settle(codecs);
  for (const subject of migrated) keepExposed(ppx, subject);
  for (const subject of migrated) keepUnused(ppx, subject);
  for (const subject of migrated) markIfUnused(ppx, subject);
  if (migrated.some((it) => it.family === "spice")) noteErrorFields(ppx);

  const byNode = new Map(uses.map((it) => [it.node, it]));
  const plan = planReScript(project, context, {
    names: ppx.names,
    findFunctions(round) {
      for (const run of ppx.runs) run.commit(round);
      followGenerated(ppx, codecs, round);
      followLibrary(ppx, uses, round);
      return [];
    },
    complete(round) {
      for (const file of ppx.files) round.rewriterOf(file);
      for (const it of [...ppx.observations, ...unconverted(project)]) round.findings.add(it);
      for (const item of ppx.removed) round.obsolete.add(item);
      for (const { file, node } of strays) round.rewriterOf(file).removeAttribute(node);
      keepNeeded(ppx, migrated, round.decisions);
      alignWrappers(entries);
      for (const it of derived) writeDerived(round.rewriterOf(it.item.file), ppx, it);
      for (const it of enums) writeEnum(ppx, it);
      for (const it of entries) writeSignature(round.rewriterOf(it.file), ppx, it);
      for (const it of migrated) report(round.rewriterOf(it.file), it);
      return { migrations: migrated.flatMap(migrationsOf) };
    },
    rewrite(w, node) {
      const [own, use] = [ppx.rewritten.get(node), byNode.get(node)];
      return own ? [own] : use ? rewriteLibraryUse(w, ppx, use) : removeBridge(w, ppx, node);
    },
  });
  const isPinned = (file: SourceFile, family: Family): boolean => ppx.pins.isPinned(file, family);
  return { ...plan, libraries: librariesOf(project, isPinned) };
};

/** Keeps the functions that the planner found a use of which it could not move. */
function keepNeeded(ppx: PpxProject, migrated: readonly Subject[], { kept }: Decisions): void {
  for (const coder of migrated.flatMap(codersOf)) {
    const { file, family } = coder.subject;
    const [reason] = ppx.definitionsOf(coder).flatMap((it) => kept.get(it) ?? []);
    const isForError = coder.direction === "decode" && ppx.pins.isPinned(file, family);
    if (reason) keep(coder, isForError ? `its callers get ${family}'s own error type` : reason);
  }
}

/** A finding for each Reason or OCaml file that uses a library. */
function unconverted(project: Project): Observation[] {
  return families.flatMap((family) =>
    unconvertedUsers(project, { name: family, traces: mentionOf(family) })
      .filter(({ file }) => file.editable && isDeclared(project, file.path, family))
      .map((user) => conversionFinding(project, user, family)),
  );
}

function mentionOf(family: Family): RegExp {
  return new RegExp(`@${family}\\b|\\b${moduleNames[family]}(_Codecs|_types)?\\b`);
}

function librariesOf(
  project: Project,
  needs: (file: SourceFile, family: Family) => boolean,
): Plan["libraries"] {
  return families.flatMap((family) => {
    const mention = mentionOf(family);
    const files = project.search("rescript", mention).filter((file) => needs(file, family));
    const neededBy = files.map((file) => file.path);
    return packageNames[family].map((name) => ({ name, neededBy, traces: mention }));
  });
}
