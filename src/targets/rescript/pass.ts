import { configOf } from "../../languages/rescript/config.ts";
import { moduleNameOf } from "../../languages/rescript/names.ts";
import { sourceOf } from "../../languages/rescript/source.ts";
import { findAll } from "../../languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../project/project.ts";

import type { TargetContext, TargetPlan } from "../target.ts";
import { CodecReader } from "./codecs.ts";
import { type FilePlan, type Shared, mentionsIn, planFile } from "./file-plan.ts";
import { flatUsesIn } from "./flat-errors.ts";
import { stayingWith } from "./groups.ts";
import { Handlers } from "./handlers.ts";
import { openCodecs } from "./open-types.ts";
import { Runtime } from "./runtime.ts";

/** The functions of the runtime that may write nothing for a key. */
const omitting = /^(optional|lenient$|orAbsent|constant|fixed|unchecked|stored)/;

/** Moves every use of module `Recodec` to Sury. */
export function toSury(project: Project, context: TargetContext): TargetPlan {
  const named = project.search("rescript", /\bRecodec/);
  const isOpened = (file: SourceFile): boolean =>
    configOf(project, file.path).opens.some((it) => it.startsWith("Recodec"));
  if (named.length === 0)
    return { changes: [], observations: [], migrations: [], libraries: [], inexact: [] };

  const runtime = new Runtime(project);
  // A file's alias for the runtime is a member of its module, and a flat error is known by its labels.
  const hasFlat = named.some((it) => /Flat\b/.test(it.text));
  const candidates = project
    .search("rescript", /\S/)
    .filter(
      (it) =>
        /\bRecodec|\bC\./.test(it.text) ||
        isOpened(it) ||
        (hasFlat && /\bError\(|mapError/.test(it.text)),
    );
  const open = openCodecs(runtime, candidates);
  const files = [
    ...new Set([...candidates, ...open.flatMap(({ uses }) => uses.map((it) => it.file))]),
  ]
    .map((file) => ({
      file,
      mentions: mentionsIn(runtime, file),
      flat: hasFlat ? flatUsesIn(runtime, file) : [],
      open: open.filter((it) => it.definition.file === file).map((it) => it.binding),
      deferred: open.flatMap(({ uses }) =>
        uses.filter((it) => it.file === file).map((it) => it.node),
      ),
    }))
    .filter((it) => it.mentions.length + it.flat.length + it.deferred.length > 0);

  const reader = new CodecReader(runtime, new Set(open.map((it) => it.definition.node)));
  const omits =
    !project.complete ||
    files.some(({ mentions }) => mentions.some(({ name }) => omitting.test(name)));
  const lacksItems =
    !project.complete || candidates.some(({ text }) => /anyLength|looseTuple/.test(text));
  const shared: Shared = {
    project,
    context,
    reader,
    handlers: new Handlers(project, runtime),
    hidden: hiddenBy(project),
  };
  const planAll = (throws: boolean): FilePlan[] =>
    files.map((it) => planFile(it, shared, { throws, omits, lacksItems }));
  // Whether any function may raise is known once all are read.
  let plans = planAll(!project.complete);
  if (reader.raises && project.complete) plans = planAll(true);

  const paths = plans.map(({ file }) => file.path);
  const stuck = plans
    .filter((it) => it.isHeld || it.inexact.length > 0)
    .map(({ file }) => file.path);
  const staying = stayingWith(project, stuck, paths);
  const moving = plans.filter(({ file }) => !staying.has(file.path));
  const outside = plans.find(({ file }) => !file.editable);
  const held = plans.flatMap(({ file, start }) => {
    const reason = `it must move with ${outside?.file.path}, which this run may not change`;
    return outside &&
      file.editable &&
      stayingWith(project, [outside.file.path], paths).has(file.path)
      ? { file: file.path, offset: start, reason }
      : [];
  });
  const caveats = moving.flatMap((it) => it.caveats);
  return {
    changes: moving.map((it) => it.change()),
    observations: [
      ...moving.flatMap((it) => it.observations),
      ...caveats.filter((it) => it === caveats.find(({ rule }) => rule === it.rule)),
    ],
    migrations: moving.flatMap((it) => it.migrations),
    inexact: [...plans.flatMap((it) => it.inexact), ...held],
    libraries: [
      { name: "recodec", neededBy: paths.filter((it) => staying.has(it)), traces: /\bRecodec/ },
    ],
  };
}

/** The modules that have a member of this name, where they are not those that hide most modules. */
const hidingOpens: Readonly<Record<string, RegExp>> = {
  Obj: /^Js$/,
  typeof: /^Js$/,
  ignore:
    /^(Stdlib\.)?(Array|Date|Dict|Float|Int|JSON|List|Map|Null|Nullable|Option|Promise|Result|Set|String|JsError|JsExn)$/,
  throw: /^(Stdlib\.)?(JsError|JsExn)$/,
};

/** Whether a file may mean something else than the standard library's by the name of a module. */
function hiddenBy(project: Project): Shared["hidden"] {
  const declared = new Set([
    ...project.paths.filter((it) => it.endsWith(".res")).map(moduleNameOf),
    ...project
      .search("rescript", /\bmodule\b/)
      .flatMap(({ text }) =>
        Array.from(text.matchAll(/\bmodule\s+(?:rec\s+)?(\w+)/g), ([, name]) => name),
      ),
  ]);
  return (file, module) => {
    const opens = findAll(sourceOf(file).tree, "open").map((it) => sourceOf(file).slice(it.module));
    const hiding = hidingOpens[module] ?? /^(Js|RescriptCore|Belt(\.(\w*(Map|Set)|SortArray))?)$/;
    const hides = (path: string): boolean => hiding.test(path);
    return declared.has(module) || [...opens, ...configOf(project, file.path).opens].some(hides);
  };
}
