import type { Observation } from "../../../../src/findings/finding.ts";
import { ImportGraph } from "../../../../src/languages/javascript/modules/graph.ts";
import { LibraryUsers } from "../../../../src/languages/javascript/modules/library-users.ts";
import { LoadOrder } from "../../../../src/languages/javascript/modules/load-order.ts";
import { Origins } from "../../../../src/languages/javascript/modules/origins.ts";
import { scriptOf } from "../../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import { subjectOfName } from "../../../../src/languages/javascript/top-level.ts";
import { Code } from "../../../../src/model/code.ts";
import { formOf } from "../../../../src/model/properties.ts";
import {
  roleOf,
  type Definition as Planned,
  type Original,
} from "../../../../src/plan/javascript/definition.ts";
import { Planner } from "../../../../src/plan/javascript/planner.ts";
import type { Project } from "../../../../src/project/project.ts";
import { emptyPlan, type PassContext, type Plan } from "../../../../src/transform/transform.ts";
import { stays } from "../../findings.ts";
import { moveCalls, wrapperAdapter } from "./callers.ts";
import { Codecs } from "./codecs.ts";
import { definitionsIn, type Definition } from "./definitions.ts";
import { groupsOf, type Group } from "./groups.ts";
import { candidateFiles } from "./traces.ts";

export function handWrittenJavaScript(project: Project, context: PassContext): Plan {
  const files = candidateFiles(project);
  if (files.length === 0) return emptyPlan;
  const origins = new Origins(project, () => true);
  const order = new LoadOrder(project, ImportGraph.of(project), origins, () => false);
  const observations: Observation[] = [];
  const groups = files.flatMap((file) => {
    const found = definitionsIn(project, origins, scriptOf(file));
    const wanted = found.filter((it) => !context.ignored(file, rangeOf(it.statement).start));
    const { groups: own, left } = groupsOf(project, order, wanted);
    for (const [{ statement, id }, reason] of left) {
      const named = { file: file.path, offset: rangeOf(statement).start, name: id.name };
      observations.push(stays(project, named, reason));
    }
    return own;
  });
  if (groups.length === 0) return { ...emptyPlan, observations };

  const homes = [...new Set(groups.map((it) => it.home.script.file))];
  const planner = new Planner(new LibraryUsers(project, homes, () => false), context);
  const definitions = new Map(groups.map((it) => [it, definitionOf(it)]));
  const codecs = new Codecs(planner, definitions);
  for (const [group, { target }] of definitions) target.model = codecs.modelOf(group);
  for (const [{ home, reader }, definition] of definitions) {
    const { model } = definition.target;
    // A variant that can write is a codec, so that `--variants` finds one name for both ways.
    if (reader && model && formOf(model) === "codec") definition.role = "Codec";
    planner.name(definition, subjectOfName(home.script, home.id.name, home.binding));
  }
  planner.declare([...definitions.values()]);
  for (const [group, { script, statement, name }] of definitions) {
    const message = `\`${name}\` takes some items unchecked, as \`${group.home.id.name}\` did.`;
    if (codecs.unchecked.has(group)) planner.note(script, statement, "still-unchecked", message);
  }
  moveCalls(planner, [...definitions.values()]);
  planner.keepWrappers();
  for (const it of observations) planner.findings.add(it);
  return planner.plan();
}

function definitionOf({ home, reader, writer }: Group): Planned {
  const { script, statement, fn } = home;
  const nothing = reader?.reading.nothing;
  const originalOf = (it: Definition): Original => ({
    ...it,
    direction: it.role === "reader" ? "decode" : "encode",
    adapter: wrapperAdapter(it, it.role === "reader" ? nothing : undefined),
    operands: [],
  });
  const merged = reader && writer ? [originalOf(writer.definition)] : [];
  const originals: Planned["originals"] = [originalOf(home), ...merged];
  const [parameter] = fn.params;
  const taken = parameter && "typeAnnotation" in parameter ? parameter.typeAnnotation : undefined;
  const annotation = script.typescript ? (reader ? fn.returnType : taken) : undefined;
  const node = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
  const text = node && script.slice(node).replace(/\s*\|\s*(null|undefined)$/, nothing ? "" : "$&");
  const start = node ? rangeOf(node).start : 0;
  const type = text ? Code.source({ start, end: start + text.length }) : undefined;
  const role = roleOf(originals.map((it) => it.direction));
  return { script, statement, name: "", originals, target: {}, role, type };
}
