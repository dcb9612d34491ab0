import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Observation } from "../../../../src/findings/finding.ts";
import { startWithComments } from "../../../../src/languages/javascript/comments.ts";
import { EditBuffers } from "../../../../src/languages/javascript/edit-buffers.ts";
import { ImportGraph } from "../../../../src/languages/javascript/modules/graph.ts";
import { withImporters } from "../../../../src/languages/javascript/modules/library-users.ts";
import { LoadOrder } from "../../../../src/languages/javascript/modules/load-order.ts";
import { Origins } from "../../../../src/languages/javascript/modules/origins.ts";
import { ReferenceIndex } from "../../../../src/languages/javascript/modules/reference-index.ts";
import { Relocation } from "../../../../src/languages/javascript/modules/relocation.ts";
import { printModel } from "../../../../src/emit/javascript/model.ts";
import { scriptOf } from "../../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import { subjectOfName } from "../../../../src/languages/javascript/top-level.ts";
import type { Model } from "../../../../src/model/model.ts";
import { formOf } from "../../../../src/model/properties.ts";
import type { Project } from "../../../../src/project/project.ts";
import {
  emptyPlan,
  type Migration,
  type PassContext,
  type Plan,
} from "../../../../src/transform/transform.ts";
import { keptWrapper, stays, type Named } from "../../findings.ts";
import { Callers } from "./callers.ts";
import { Codecs } from "./codecs.ts";
import { definitionsIn, type Definition } from "./definitions.ts";
import { groupsOf, type Group } from "./groups.ts";
import { codecStatement, removeKeepingComments, wrapperOf } from "./statements.ts";
import { candidateFiles } from "./traces.ts";

const { hardline, join } = builders;

interface Printed {
  readonly group: Group;
  readonly name: string;
  readonly model: Model;
  readonly statement: Doc;
  readonly isUnchecked: boolean;
}

export function handWrittenJavaScript(project: Project, context: PassContext): Plan {
  const files = candidateFiles(project);
  if (files.length === 0) return emptyPlan;
  const origins = new Origins(project, () => true);
  const found = files
    .map((file) => definitionsIn(project, origins, scriptOf(file)))
    .map((all) => all.filter((it) => !context.ignored(it.script.file, named(it).offset)))
    .filter((all) => all.length > 0);
  if (found.length === 0) return emptyPlan;

  const graph = ImportGraph.of(project);
  const order = new LoadOrder(project, graph, origins, () => false);
  const buffers = new EditBuffers(project);
  const observations: Observation[] = [];
  const printed = found.flatMap((definitions) => {
    const { groups, left } = groupsOf(project, order, definitions);
    for (const [it, reason] of left) observations.push(stays(project, named(it), reason));
    return printGroups(buffers, groups);
  });
  if (printed.length === 0) return { ...emptyPlan, observations };

  const homes = [...new Set(printed.map((it) => it.group.home.script.file))];
  const scripts = withImporters(project, homes, () => false).map(scriptOf);
  const paths = new Set(scripts.map((it) => it.file.path));
  const nearby = new Origins(project, (it) => paths.has(it));
  const moving = printed.flatMap((it) => membersOf(it.group));
  const index = new ReferenceIndex(project, scripts, nearby);
  const relocation = new Relocation(buffers, index);
  const callers = new Callers(moving, { buffers, index, relocation, context });
  // The functions are replaced first, so that a name in one counts only if a codec has copied it.
  const slots = new Map<Definition, Doc[]>(moving.map((it) => [it, []]));
  for (const [it, slot] of slots) buffers.of(it.script).replace(rangeOf(it.statement), slot);
  const gone = new Set<t.Node>();
  for (const { group, name, statement } of printed) {
    const { home } = group;
    const buffer = buffers.of(home.script);
    const successor = { script: home.script, statement: home.statement, name };
    const keyword = relocation.exportKeyword(successor);
    const lines: Doc[] = [];
    for (const it of membersOf(group)) {
      const canMove = it.role === "writer" || !group.reader?.reading.nothing;
      if (callers.move(it, successor, canMove).isNeeded) {
        slots.get(it)?.push(wrapperOf(buffer, group, it, name));
        observations.push(keptWrapper(named(it), name));
      } else {
        gone.add(it.fn);
        if (it !== home) lines.push(...removeKeepingComments(buffer, it));
      }
    }
    const codec = join(hardline, [...lines, [keyword, statement]]);
    // The codec comes before a wrapper that uses it. A function's comment stays with the function.
    const start = startWithComments(home.script, home.statement);
    if (gone.has(home.fn)) slots.get(home)?.push(codec);
    else buffer.replace({ start, end: start }, [codec, hardline, hardline]);
  }
  callers.prune(gone);
  return {
    changes: buffers.changes(),
    observations: [...observations, ...printed.flatMap(findingsOf), ...callers.observations],
    migrations: printed.flatMap(migrationsOf),
    libraries: [],
  };
}

function printGroups(buffers: EditBuffers, groups: readonly Group[]): Printed[] {
  const script = groups[0]?.home.script;
  if (!script) return [];
  const buffer = buffers.of(script);
  const names = new Map(groups.map((group) => [group, ""]));
  const codecs = new Codecs(buffer, names);
  const roles = groups.map((group) => {
    const { home, reader, writer } = group;
    const isTwoWay = !!writer || formOf(codecs.modelOf(group)) === "codec";
    const role = reader ? (isTwoWay ? "Codec" : "Decoder") : "Encoder";
    const subject = subjectOfName(script, home.id.name, home.binding);
    names.set(
      group,
      buffers.exportName(script, [subject === "" ? role.toLowerCase() : subject + role]),
    );
    return { group, role };
  });
  return roles.map(({ group, role }) => {
    const [name = "", model] = [names.get(group), codecs.modelOf(group)];
    const statement = codecStatement(buffer, group, { name, role }, printModel(model, buffer));
    return { group, name, model, statement, isUnchecked: codecs.unchecked.has(group) };
  });
}

function membersOf({ reader, writer }: Group): Definition[] {
  return [reader, writer].flatMap((it) => it?.definition ?? []);
}

function named({ script, statement, id }: Definition): Named {
  return { file: script.file.path, offset: rangeOf(statement).start, name: id.name };
}

function findingsOf({ group, name: codec, model, isUnchecked }: Printed): Observation[] {
  const form = group.writer ? "codec" : formOf(model);
  return membersOf(group).flatMap((it): Observation[] => {
    const { name, ...place } = named(it);
    const verb = it === group.home ? "becomes" : "merges into";
    const message = `\`${name}\` ${verb} the variant \`${codec}\`.`;
    const definition: Observation = { ...place, rule: "definition", form, message };
    if (it.role === "writer" || !isUnchecked) return [definition];
    const notice = `\`${codec}\` takes some items unchecked, as \`${name}\` did.`;
    return [definition, { ...place, rule: "still-unchecked", message: notice }];
  });
}

function migrationsOf({ group, name: after, model }: Printed): Migration[] {
  const nothing = group.reader?.reading.nothing;
  const failure = nothing === "undefined" ? "option" : (nothing ?? "throws");
  return membersOf(group).map((it) => {
    const { name: before, ...place } = named(it);
    const direction = it.role === "reader" ? "decode" : "encode";
    return { ...place, direction, before, after, failure, parameters: 0, model };
  });
}
