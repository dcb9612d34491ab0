import { FIXED_MODULE } from "../../../../src/languages/rescript/exposure.ts";
import { Names } from "../../../../src/languages/rescript/names.ts";
import { findAll } from "../../../../src/languages/rescript/tree.ts";
import type { Project } from "../../../../src/project/project.ts";
import { emptyPlan, type PassContext, type Plan } from "../../../../src/transform/transform.ts";
import { stays, wantsNewForm } from "../../findings.ts";
import { Sketches } from "../sketches.ts";
import { candidatesIn, mayHoldCandidate, type Candidate } from "./definitions.ts";
import { groupsOf } from "./groups.ts";
import { named, Rewriting } from "./rewriting.ts";

export function handWrittenReScript(project: Project, context: PassContext): Plan {
  const files = project.search("rescript", /Json|JSON|Recodec/).filter(mayHoldCandidate);
  if (files.length === 0) return emptyPlan;
  const names = new Names(project);
  const sketches = new Sketches(names);
  const sorted = files.map((file) => {
    const all = candidatesIn(sketches, file).filter(
      (it) => !context.ignored(file, it.statement.start),
    );
    const fixed = all.filter((it) => names.isInFixedModule(it.definition));
    const { groups, left } = groupsOf(
      project,
      all.filter((it) => !fixed.includes(it)),
    );
    return { groups, left: [...left, ...fixed.map((it) => [it, FIXED_MODULE] as const)] };
  });
  const left = sorted
    .flatMap((it) => it.left)
    .filter(([it]) => wantsNewForm(project) || !usesRuntime(it))
    .map(([it, reason]) => stays(project, named(it), reason));
  const groups = sorted.flatMap((it) => it.groups);
  const plan =
    groups.length > 0 ? new Rewriting(project, context, names, groups).plan() : emptyPlan;
  return { ...plan, observations: [...plan.observations, ...left] };
}

/** Such code is legacy no longer. That it knows arrays only matters once another form is wanted. */
function usesRuntime({ setting: { sketches, source }, binding }: Candidate): boolean {
  return findAll(binding, "identifier").some((it) => sketches.runtimeCall(source.file, it));
}
