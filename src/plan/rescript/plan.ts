import { Exposure } from "../../languages/rescript/exposure.ts";
import type { Names } from "../../languages/rescript/names.ts";
import { enclosing, qualifiedName, walk } from "../../languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import type { Migration, PassContext, Plan } from "../../transform/transform.ts";
import { finding } from "../findings.ts";
import { Decisions, siteOf } from "./decisions.ts";
import { exclude } from "./exclusions.ts";
import type { FrontEnd, LegacyFunction } from "./front-end.ts";
import type { Rewriter } from "./rewriter.ts";
import { Round } from "./round.ts";

/**
 * Plans the ReScript files of one legacy style. To emit them shows what has to stay and which old
 * names are still used, so it goes in rounds, and the first round that learns nothing is the plan.
 */
export function planReScript(project: Project, context: PassContext, frontEnd: FrontEnd): Plan {
  const exposure = new Exposure(project, frontEnd.names);
  const decisions = new Decisions();
  exclude(project, context, frontEnd, decisions);
  for (;;) {
    const before = decisions.size;
    const round = new Round({ project, context, frontEnd, exposure, decisions });
    // What is emitted keeps the names that it uses for good, so it waits for all that reading shows.
    const plan = decisions.size === before && planOf(round);
    if (plan && decisions.size === before) return plan;
  }
}

function planOf(round: Round): Plan {
  const { libraries = [], migrations = [] } = round.frontEnd.complete?.(round) ?? {};
  const changes = [...round.rewriters.values()]
    .filter((w) => w.file.editable)
    .map((w) => ({ file: w.file.path, edits: w.edits() }))
    .filter(({ edits }) => edits.length > 0);
  // A file whose only change is a deletion has no other finding to explain it.
  for (const { file, source } of round.rewriters.values()) {
    const { items } = source.tree;
    if (items.some((it) => round.spent.has(it)) && items.every((it) => round.goes(it)))
      round.findings.add(
        finding(siteOf(file, source.tree), "empty-file", "Nothing is left in this file."),
      );
    if (round.findings.hasMigrated(file.path)) continue;
    walk(source.tree, (item) => {
      if (!round.goes(item) || round.isEmptied(item)) return undefined;
      round.findings.add(finding(siteOf(file, item), "use", "Nothing needs this line any more."));
      return "skip";
    });
  }
  const absorbed = [
    ...round.decisions.unfolded.values(),
    ...round.functions.flatMap((it) => it.absorbs ?? []),
  ]
    .filter((it) => round.goes(it.group))
    .map(({ file, binding, old }) => ({
      file: file.path,
      name: qualifiedName(binding, old.name.text),
    }));
  return {
    absorbed,
    changes,
    observations: [...round.findings.list(), ...round.decisions.findings()],
    migrations: [...round.functions.flatMap((it) => migrationOf(round, it) ?? []), ...migrations],
    libraries,
  };
}

/** Undefined for a function that `verify` cannot reach, or cannot call its successor like. */
function migrationOf(round: Round, legacy: LegacyFunction): Migration | undefined {
  const { file, binding, old, group, parameters, direction, convention } = legacy;
  const home = round.homeOf(legacy);
  const { model } = round.targetOf(home);
  const takesOthers =
    Boolean(legacy.codecParameters?.size) ||
    (group.bindings.length > 1 && parameters.length === 0 && group.recursive);
  if (!model || takesOthers || enclosing(group, "block", "functor")) return undefined;
  return {
    file: file.path,
    offset: binding.start,
    direction,
    before: qualifiedName(binding, old.name.text),
    after: qualifiedName(home.binding, round.nameOf(home)),
    failure: convention.failure === "codec" ? "throws" : convention.failure,
    parameters: parameters.length,
    model,
    ...legacy.migration,
  };
}

/** Rewriters for a transform that reads its code before there is a plan. They know of no legacy function. */
export function readersOf(
  project: Project,
  context: PassContext,
  names: Names,
): (file: SourceFile) => Rewriter {
  const frontEnd = { names, findFunctions: () => [] };
  const exposure = new Exposure(project, names);
  const round = new Round({ project, context, frontEnd, exposure, decisions: new Decisions() });
  return (file) => round.rewriterOf(file);
}
