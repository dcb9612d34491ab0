import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Observation } from "../findings/finding.ts";
import { unreachedBy } from "./coverage.ts";
import { type Definition, inOrderOfUse, newTargets, oldTargets } from "./definitions.ts";
import { withImporters } from "./importers.ts";
import { documentsOf } from "./inputs/samples.ts";
import { Loader } from "./loader.ts";
import { newUndeclaredNames, newUnresolvedImports } from "./lost-names.ts";
import type { Limits } from "./runner.ts";
import type { Scratch } from "./scratch.ts";
import { Side } from "./side.ts";
import { ownDependenciesIn } from "./staging/compiler.ts";
import type { Target } from "./staging/expose.ts";
import { type Stage, stage } from "./staging/stage.ts";
import { compareTests } from "./tests.ts";
import { newTypeErrors } from "./type-check.ts";
import type { Verdict } from "./verdict.ts";
import { Verifier } from "./verifier.ts";

const DEFAULT_LIMITS: Limits = { call: 10_000, load: 60_000 };

export interface ComparisonSettings {
  readonly samples: readonly unknown[];
  /** The most inputs to generate for one definition. */
  readonly runs?: number | undefined;
  readonly seed?: number | undefined;
  /** A command that runs the project's tests. */
  readonly test?: string | undefined;
  /** Leaves out the type check and the importers. */
  readonly definitionsOnly?: boolean | undefined;
  readonly limits?: Limits | undefined;
  readonly onProgress?: ((step: string) => void) | undefined;
}

/** A migration, as two copies of the project. */
export interface Change {
  /** Writes the copies under this folder, with all files or without those that no decoder needs. */
  copy(folder: string, files: "all" | "code"): { readonly old: string; readonly new: string };
  readonly paths: readonly string[];
  readonly definitions: readonly Definition[];
  /** The source files that it rewrote. */
  readonly files: readonly string[];
  /** Whether a file may be loaded. */
  isSelected(path: string): boolean;
  /** The npm packages of the legacy libraries. */
  readonly libraries: readonly string[];
}

export interface Results {
  readonly old: Stage;
  readonly new: Stage;
  readonly verdicts: ReadonlyMap<Definition, Verdict>;
  /** The places in each definition's old code that no input ran. */
  readonly unreached: ReadonlyMap<Definition, readonly string[]>;
  /** The files that load in the old code and not in the new, with the cause. */
  readonly broken: ReadonlyMap<string, string>;
  /** What loading, the type check and the tests showed, at offsets of the new files. */
  readonly observations: readonly Observation[];
  readonly modules: { readonly all: number; readonly loaded: number };
  readonly typeChecked: readonly string[];
}

/** Runs all that can show a difference: the tests, the type check, each definition, and each module. */
export async function compareChange(
  scratch: Scratch,
  folder: string,
  change: Change,
  settings: ComparisonSettings,
): Promise<Results> {
  const { definitions, files, paths, libraries } = change;
  const { samples, runs = 2000, seed = 1, test, limits = DEFAULT_LIMITS, onProgress } = settings;
  const maxRuns = settings.runs ?? 4 * runs;
  const observations: Observation[] = [];
  if (test !== undefined) {
    onProgress?.(`Running ${test}`);
    // In copies of their own, as tests write files and must not meet instrumented code.
    const whole = change.copy(`${folder}/tests`, "all");
    for (const copy of [whole.old, whole.new]) ownDependenciesIn(copy, paths);
    observations.push(...(await compareTests(scratch, whole, test)));
  }
  const copies = change.copy(folder, "code");
  onProgress?.("Checking types");
  const changed = settings.definitionsOnly ? [] : files;
  const types = await newTypeErrors(scratch, copies, changed);
  const undeclared = types.observations.length > 0 ? [] : newUndeclaredNames(copies, changed);

  onProgress?.("Building the old code and the new");
  // Nothing imports a file that is gone, so its importers are found in the old code.
  const isGone = (file: string): boolean => !existsSync(join(copies.new, file));
  const gone = changed.filter(isGone);
  const modules = [
    ...new Set([
      ...withImporters(copies.new, changed),
      ...(gone.length > 0 ? withImporters(copies.old, gone) : []),
    ]),
  ].filter((it) => change.isSelected(it));
  const found = documentsOf(copies.old, paths);
  const withModules = (targets: Map<string, Target[]>): Map<string, Target[]> =>
    new Map([...modules.map((it): [string, Target[]] => [it, []]), ...targets]);
  const stages = await Promise.all([
    stage(scratch, copies.old, withModules(oldTargets(definitions)), libraries),
    stage(scratch, copies.new, withModules(newTargets(definitions)), libraries),
  ]);
  observations.push(...newUnresolvedImports(...stages));
  const [old, current] = [
    new Side(scratch, stages[0], limits),
    new Side(scratch, stages[1], limits),
  ];
  try {
    const loader = new Loader(old, current);
    const verifier = new Verifier(loader, old, current, { samples, found, runs, maxRuns, seed });
    const verdicts = new Map<Definition, Verdict>();
    for (const definition of inOrderOfUse(definitions)) {
      onProgress?.(
        `Running your code, ${verdicts.size + 1} of ${definitions.length}: ${definition.file} ${definition.before}`,
      );
      verdicts.set(definition, await verifier.verify(definition));
    }
    let loaded = 0;
    for (const file of modules) {
      onProgress?.(`Loading ${file}`);
      if ((await loader.load(file)).kind === "loaded") loaded++;
    }
    observations.push(...undeclared.filter(({ file }) => !loader.broken.has(file)));
    const unreached = new Map(
      [...verdicts].map(([it, verdict]) => [
        it,
        verdict.kind === "same" ? unreachedBy(it, verdict.reached, old) : [],
      ]),
    );
    return {
      old: old.stage,
      new: current.stage,
      verdicts,
      unreached,
      broken: loader.broken,
      observations: [...observations, ...types.observations, ...loader.notices.values()],
      modules: { all: modules.length, loaded },
      typeChecked: types.configs,
    };
  } finally {
    for (const side of [old, current]) side.close();
  }
}
