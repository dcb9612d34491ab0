import type * as t from "@babel/types";
import { replaceAll } from "../../emit/javascript/replacements.ts";
import type { Observation } from "../../findings/finding.ts";
import { startWithComments } from "../../languages/javascript/comments.ts";
import type { EditBuffer } from "../../languages/javascript/edit-buffer.ts";
import { EditBuffers } from "../../languages/javascript/edit-buffers.ts";
import { ImportGraph } from "../../languages/javascript/modules/graph.ts";
import { LoadOrder } from "../../languages/javascript/modules/load-order.ts";
import { moduleSystemOf } from "../../languages/javascript/modules/module-system.ts";
import { Origins } from "../../languages/javascript/modules/origins.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { rangeOf } from "../../languages/javascript/syntax.ts";
import type { Range } from "../../layout/edit.ts";
import { Code, type Hole } from "../../model/code.ts";
import { primitive } from "../../model/model.ts";
import { subjectOf } from "../../model/naming.ts";
import { reaches } from "../../model/properties.ts";
import { quoted } from "../../plan/findings.ts";
import type { Project } from "../../project/project.ts";
import type { Migration } from "../../transform/transform.ts";
import {
  doubted,
  notJson,
  observationsOf,
  outOfReach,
  siteMigrations,
  type Access,
  type Derived,
  type Refusal,
  type SiteFunctions,
} from "../findings.ts";
import type { Format } from "../format.ts";
import type { StatedType } from "./annotations.ts";
import { Codecs, isUnchecked } from "./codecs.ts";
import { doubtAbout } from "./doubts.ts";
import { Evaluator } from "./evaluate.ts";
import { textOf } from "./jsdoc.ts";
import { TypeNames } from "./naming.ts";
import { TypeScope } from "./scope.ts";
import { below, union, type Shape } from "./shape.ts";

export interface Reading {
  /** What is parsed, where the code shows it. */
  readonly text: t.Node | undefined;
  /** Whether a reviver makes Dates before the check. */
  readonly revived: boolean;
}

interface FileState {
  readonly naming: TypeNames;
  readonly codecs: Codecs;
  readonly replacements: Hole[];
  /** The top-level statements that use a codec. */
  readonly users: Set<t.Node>;
}

/** The reads and writes that one pass gives codecs. A file's codecs are defined in that file. */
export class JavaScriptSites {
  readonly buffers: EditBuffers;
  readonly graph: ImportGraph;
  readonly observations: Observation[] = [];
  readonly migrations: Migration[] = [];
  readonly #project: Project;
  readonly #format: Format;
  readonly #evaluator: Evaluator;
  readonly #order: LoadOrder;
  readonly #exactOptional: boolean;
  readonly #files = new Map<Script, FileState>();

  constructor(project: Project, format: Format) {
    this.#project = project;
    this.#format = format;
    this.buffers = new EditBuffers(project);
    this.graph = ImportGraph.of(project);
    const { resolver } = this.graph;
    this.#evaluator = new Evaluator(new TypeScope(project, resolver));
    this.#order = new LoadOrder(project, this.graph, new Origins(project, () => true), () => false);
    this.#exactOptional = project.paths.some(
      (path) =>
        /(^|\/)[jt]sconfig[^/]*\.json$/.test(path) &&
        /exactOptionalPropertyTypes"\s*:\s*true|strictest/.test(project.read(path) ?? ""),
    );
  }

  /** `reading` is for a site that reads. */
  derive(
    script: Script,
    site: t.Node,
    stated: StatedType | undefined,
    reading?: Reading,
  ): Derived | Refusal {
    const { obstacle } = moduleSystemOf(this.#project, script);
    if (obstacle) return outOfReach(`This file stays, because ${obstacle}.`);
    const none = { model: primitive(this.#format.unchecked), type: undefined };
    if (!stated) return { ...none, unchecked: [] };
    const { naming, codecs, users } = this.#stateOf(script);
    const text = textOf(script, stated.type);
    const written = this.#evaluator.shapeOf(stated.place, stated.type);
    const extra: Shape =
      stated.also === "null" ? { kind: "literal", value: null } : { kind: "undefined" };
    const shape = stated.also ? union([written, extra]) : written;
    const parts = [shape, ...below(shape)];
    const revived = reading?.revived ?? false;
    const refusal = parts.map((it) => obstacleIn(it, text, naming, revived, script)).find(Boolean);
    if (refusal) return refusal;
    const unchecked = parts.flatMap((it) => (it.kind === "opaque" ? [it.what] : []));
    const explicit = script.typescript ? `<${text}${stated.also ? ` | ${stated.also}` : ""}>` : "";
    if (isUnchecked(shape)) return { ...none, unchecked, typeArgument: explicit };
    const doubt = reading && doubtAbout(script, site, reading.text, shape);
    if (doubt) return doubted(text, script.slice(doubt));
    const statement = script.topStatement(site);
    const [first = statement] = script.program.body;
    if (this.#order.isNeededBefore(script, statement, first)) {
      return outOfReach(
        "A cycle of imports may run this code before a codec in its file is defined.",
      );
    }
    users.add(statement);
    const model = codecs.modelAt(shape, subjectAt(script, site));
    return {
      model,
      type: text,
      unchecked,
      typeArgument: codecs.keepsItsType(shape) ? "" : explicit,
    };
  }

  report(script: Script, node: t.Node, access: Access, outcome: Derived | Refusal): void {
    this.observations.push(
      ...observationsOf(script.file.path, rangeOf(node).start, access, outcome),
    );
  }

  replace(script: Script, { start, end }: Range, code: Code): void {
    this.#stateOf(script).replacements.push({ start, end, code });
  }

  /** Puts the new codecs and the replacements into the buffers. `replaced` names a file's old functions. */
  flush(replaced: (script: Script) => SiteFunctions): void {
    for (const [script, { codecs, replacements, users }] of this.#files) {
      const buffer = this.buffers.of(script);
      if (users.size > 0) this.#define(buffer, codecs.statements, users);
      replaceAll(buffer, replacements);
      const [user = script.program] = users;
      const place = { file: script.file.path, offset: rangeOf(user).start };
      // A Date is in no JSON, but comes from a reviver.
      for (const { name, model } of codecs.defined) {
        if (reaches(model, (it) => it.kind === "refine", true)) continue;
        this.migrations.push(...siteMigrations({ ...place, after: name, model }, replaced(script)));
      }
    }
    this.#files.clear();
  }

  /** Above the first user, or above all code if a hoisted function may be called before that. */
  #define(buffer: EditBuffer, statements: readonly Code[], users: ReadonlySet<t.Node>): void {
    const { script } = buffer;
    const { body } = script.program;
    let index = body.findIndex((it) => users.has(it));
    const isLate = (anchor: t.Node | undefined): boolean =>
      anchor !== undefined &&
      [...users].some((it) => this.#order.isNeededBefore(script, it, anchor));
    while (index > 0 && (isLate(body[index]) || isOverload(body[index - 1]))) index--;
    const anchor = body[index];
    if (!anchor) return;
    const start = startWithComments(script, anchor);
    const code = statements.map((it) => [it, Code.newline, Code.newline]);
    replaceAll(buffer, [{ start, end: start, code }]);
  }

  #stateOf(script: Script): FileState {
    const known = this.#files.get(script);
    if (known) return known;
    const buffer = this.buffers.of(script);
    const naming = new TypeNames(buffer, this.#evaluator);
    const codecs = new Codecs(buffer, naming, this.#format, this.#exactOptional);
    const state = { naming, codecs, replacements: [], users: new Set<t.Node>() };
    this.#files.set(script, state);
    return state;
  }
}

function obstacleIn(
  part: Shape,
  type: string,
  naming: TypeNames,
  revived: boolean,
  script: Script,
): Refusal | undefined {
  if (part.kind === "impossible") return notJson(type, part.what);
  if (part.kind === "Date" && !revived) return notJson(type, "a `Date` that nothing revives");
  if (!script.typescript) return undefined;
  if (part.kind === "named" && naming.typeText(part, true) === undefined && below(part).has(part)) {
    const advice =
      naming.typeText({ ...part, args: [] }, true) === undefined
        ? "Export it from the top of its file."
        : "Give each of its arguments a name, and export that.";
    return outOfReach(
      `${quoted(part.declaration.name)} is recursive, so its codec must name it. ${advice}`,
    );
  }
  const owner =
    part.kind === "literal" && typeof part.value === "string" ? part.member?.of : undefined;
  if (!owner || naming.enumMember(owner)) return undefined;
  return outOfReach(
    `The codec needs the enum ${quoted(owner.name)} at run time. Export it from a module that runs no code.`,
  );
}

function isOverload(statement: t.Statement | undefined): boolean {
  return (
    (statement && "declaration" in statement ? statement.declaration : statement)?.type ===
    "TSDeclareFunction"
  );
}

/** What to call the codec of a type that has no name: after the nearest name around it. */
function subjectAt(script: Script, site: t.Node): string {
  const id = script
    .ancestors(site)
    .map((it) => ("id" in it ? it.id : undefined))
    .find((it) => it?.type === "Identifier");
  return (id && subjectOf(id.name.replace(/^(load|get|fetch|save)(?=[A-Z]|$)/, ""))) || "value";
}
