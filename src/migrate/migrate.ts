import { isHalfWritten } from "../project/journal-files.ts";
import { Refusal } from "../project/refusal.ts";
import { locate } from "../project/root.ts";
import { type Choice, checkLibraries, choose } from "../pipeline/choose.ts";
import type { Outcome } from "../pipeline/outcome.ts";
import { type RunRequest, runPipeline } from "../pipeline/run.ts";
import { librariesOnRequest, type Transform } from "../transform/transform.ts";

export interface MigrateRequest extends Omit<RunRequest, "transforms">, Choice {
  readonly write: boolean;
  /** Write even where git could not undo it. */
  readonly allowDirty?: boolean | undefined;
  /** What `only` and `skip` choose from, in place of the built-in transforms. */
  readonly registry?: readonly Transform[];
  /** Comes between planning and writing, and may plan again without some definitions. */
  readonly review?:
    | ((plan: (withheld: RunRequest["withheld"]) => Promise<Outcome>) => Promise<Outcome>)
    | undefined;
}

/** A whole run: chooses the transforms, guards the tree, runs the pipeline and writes. */
export async function migrateProject(request: MigrateRequest): Promise<Outcome> {
  const registry = request.registry ?? (await import("../../transforms/registry.ts")).transforms;
  const transforms = choose(registry, request);
  checkLibraries(request.from, librariesOnRequest(registry));
  const plan = (withheld: RunRequest["withheld"]): Promise<Outcome> =>
    runPipeline({ ...request, transforms, registry, withheld });
  const run = (): Promise<Outcome> => request.review?.(plan) ?? plan([]);
  const location = locate(request.cwd, request.paths ?? []);

  if (!request.write) {
    if (!isHalfWritten(location.root)) return run();
    throw new Refusal("An earlier run stopped while it was writing. Run it again to finish.");
  }

  const { undoUnfinishedWrite } = await import("../project/journal.ts");
  const { requireCleanTree, requireTracked } = await import("../project/clean-tree.ts");
  const { writeTogether } = await import("../project/write.ts");
  const restored = undoUnfinishedWrite(location.root);
  if (!request.allowDirty) requireCleanTree(location, restored);
  const outcome = await run();
  if (!request.allowDirty) {
    const replaced = outcome.rewrites.filter(({ before }) => before !== undefined);
    requireTracked(
      location.root,
      replaced.map(({ file }) => file),
    );
  }
  await request.interruption?.poll();
  writeTogether(outcome.root, outcome.rewrites);
  await request.interruption?.poll(outcome.rewrites.length > 0);
  return outcome;
}
