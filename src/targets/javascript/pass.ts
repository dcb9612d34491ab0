// Moves JavaScript and TypeScript from recodec's runtime to zod.
import type * as t from "@babel/types";
import { writeZod } from "../../emit/zod/edits.ts";
import { applied, type ZodFile } from "../../emit/zod/file.ts";
import { hasOwnMessages } from "../../emit/zod/traits.ts";
import { zodFor } from "../../emit/zod/use.ts";
import { writtenWith } from "../../emit/zod/writer.ts";
import type { Observation } from "../../findings/finding.ts";
import { attempt, Unsupported } from "../../findings/unsupported.ts";
import { EditBuffers } from "../../languages/javascript/edit-buffers.ts";
import { asObject, holeAt, inPlace, nameApart } from "../../languages/javascript/holes.ts";
import { isShadowed } from "../../languages/javascript/runtime-import.ts";
import { scriptOf, type Script } from "../../languages/javascript/script.ts";
import {
  descendants,
  encloses,
  needsItsFunction,
  rangeOf,
} from "../../languages/javascript/syntax.ts";
import { append } from "../../languages/keyed-lists.ts";
import { escaped } from "../../languages/patterns.ts";
import { Code, isKind } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { formOf } from "../../model/properties.ts";
import type { Project } from "../../project/project.ts";
import type { Migration } from "../../transform/transform.ts";
import type { Inexact, TargetContext, TargetPlan } from "../target.ts";
import { keysReadOnCaught } from "./caught.ts";
import { Obstacles } from "./obstacles.ts";
import { RuntimeReader } from "./reader.ts";
import { importsOf, readerOf, RUNTIME_MENTION, RuntimeNames } from "./runtime-names.ts";
import { definitionAt, isHandler, statementOf, unitsOf } from "./units.ts";
import { inputName, sitesOf, type Site } from "./uses.ts";

interface Rewritten extends Site {
  readonly code: Code | Unsupported;
  /** How the plain form differs, under `--plain`. */
  readonly differences: ReadonlySet<string>;
}

export function moveToZod(project: Project, context: TargetContext): TargetPlan {
  const reader = new RuntimeReader(project);
  const scripts = project.search("javascript", RUNTIME_MENTION).map(scriptOf);
  const sitesIn = new Map(scripts.map((script) => [script, sitesOf(reader, script)]));
  const sites = [...sitesIn.values()].flat();
  reader.resolve();
  // The transforms have seen to the handlers of legacy code, and left an `isFailure` where one looks closer.
  const wasOnRuntime = scripts.some(({ file }) => context.wasOnRuntime(file.path));
  const { tested, all } = keysReadOnCaught(project);
  const caught = wasOnRuntime ? all : tested;
  const shared = {
    plain: project.plain === true,
    // A handler of bs-json's exception may read its payload with no test at all.
    hasCompiledHandlers:
      ["_1", "1", "RE_EXN_ID"].some((key) => all.has(key)) ||
      project.search("javascript", /\binternalToOCamlException\b|\binternalToException\b/).length >
        0,
    tellsZodErrors:
      caught.has("name") ||
      project.search("javascript", /ZodError|DecodeFailure/).length > 0 ||
      (project.search("javascript", /["']zod(\/v\d)?["']/).length > 0 && sites.some(isHandler)),
    hasOwnMessages: sites.some(({ use }) => "model" in use && hasOwnMessages(use.model)),
    mentions: (text: string) => project.search("javascript", new RegExp(escaped(text))).length > 0,
    written: writtenCodecs(sites),
  };

  const obstacles = new Obstacles(project, context, reader, caught.get("error"));
  const inexact: Inexact[] = [];
  const moved: Rewritten[] = [];
  for (const unit of unitsOf(reader, sites)) {
    const rewritten = unit.map((site) => rewrite(site, reader, shared));
    const isIgnored = unit.some(
      (it) =>
        it.script.file.editable && context.ignored(it.script.file, rangeOf(statementOf(it)).start),
    );
    const causes = isIgnored ? [] : causesIn(rewritten, obstacles, context);
    inexact.push(...causes);
    if (!isIgnored && causes.length === 0 && unit.every(({ script }) => script.file.editable))
      moved.push(...rewritten);
  }

  const buffers = new EditBuffers(project);
  const neededBy = project
    .unparsed("javascript")
    .filter(({ text }) => RUNTIME_MENTION.test(text ?? ""))
    .map(({ path }) => path);
  const movedIn = new Map<Script, Rewritten[]>();
  for (const it of moved) append(movedIn, it.script, it);
  for (const [script, all] of sitesIn) {
    const own = movedIn.get(script) ?? [];
    const buffer = buffers.of(script);
    const holes = own.flatMap(({ node, code }) => {
      if (code instanceof Unsupported) return [];
      return holeAt(script, node, (isKind(code, "list") ? asObject : inPlace)(script, node, code));
    });
    writeZod(buffer, holes, zodNameIn(script), shared);
    const { imports } = RuntimeNames.of(script);
    const gone = new Set(own.map(({ node }) => node));
    const staying = all.filter(({ node }) => !gone.has(node));
    const kept = imports.filter(
      ({ binding }) =>
        own.length === 0 ||
        script.references(binding).some((id) => staying.some(({ node }) => encloses(node, id))),
    );
    for (const it of imports) if (!kept.includes(it)) buffer.remove(it.element);
    if (kept.length > 0 || imports.length === 0) neededBy.push(script.file.path);
  }
  return {
    ...reportOn(moved),
    inexact,
    changes: buffers.changes(),
    libraries: [{ name: "recodec", neededBy }],
  };
}

/** The codecs that something encodes with, directly or as a part of another. */
function writtenCodecs(sites: readonly Site[]): Set<Model> {
  const roots = sites.flatMap(({ use }) =>
    !(use instanceof Unsupported) && use.kind === "write" ? writtenWith(use.model) : [],
  );
  const written = new Set(roots);
  for (const model of written) for (const part of writtenWith(model)) written.add(part);
  return written;
}

function rewrite(
  site: Site,
  reader: RuntimeReader,
  shared: Omit<ZodFile, "typescript" | "semicolon" | "parameter" | "differs">,
): Rewritten {
  const { script, node, use } = site;
  const differences = new Set<string>();
  const isFree = (it: t.Node): boolean => {
    const declared = script.binding(it)?.identifier;
    return script.isVariable(it) && (!declared || !encloses(node, declared));
  };
  const free = descendants(node)
    .filter(isFree)
    .map((it) => (readerOf(script, it) ? inputName(script, it) : script.slice(it)));
  const file: ZodFile = {
    ...shared,
    typescript: script.typescript,
    semicolon: script.style.semicolon,
    parameter: (base) => nameApart(base, ...free),
    differs: (clause) => differences.add(clause),
  };
  return {
    ...site,
    differences,
    code:
      use instanceof Unsupported ? use : attempt(() => withNames(site, reader, zodFor(use, file))),
  };
}

/** The code, inside a function that is given the expressions which have to be evaluated first. */
function withNames({ script, node }: Site, reader: RuntimeReader, code: Code): Code {
  const isOwn = (it: t.Node): boolean => {
    const above = script.ancestors(it);
    const between = above.slice(0, above.indexOf(node));
    return (
      above.includes(node) &&
      between.every((one) => one.type !== "CallExpression" || reader.absorbed.has(one))
    );
  };
  const named = [...reader.evaluatedFirst]
    .filter(([it]) => isOwn(it))
    .sort(([a], [b]) => rangeOf(a).start - rangeOf(b).start);
  if (named.length === 0) return code;
  if (needsItsFunction(node))
    throw new Unsupported("a call in it would have to move out of an `await`");
  return applied(
    Code.fn(
      named.map(([, name]) => name),
      code,
    ),
    ...named.map(([it]) => Code.source(rangeOf(it))),
  );
}

/** One for each statement and reason, as what is wrong with a codec shows in those around it too. */
function causesIn(
  unit: readonly Rewritten[],
  obstacles: Obstacles,
  context: TargetContext,
): Inexact[] {
  const said = new Set<unknown>();
  const codecs = unit.flatMap((it) => (definitionAt(it)?.value === it.node ? [it] : []));
  return unit.flatMap((site): Inexact[] => {
    const { script, node, code } = site;
    const reason = code instanceof Unsupported ? code.message : obstacles.to(site, code, unit);
    if (
      reason === undefined ||
      !script.file.editable ||
      said.has(reason) ||
      said.has(statementOf(site))
    )
      return [];
    // Code that this run put on the runtime is planned again, and most of it then moves.
    const others =
      said.size === 0 && context.wasOnRuntime(script.file.path)
        ? codecs.filter((it) => statementOf(it) !== statementOf(site))
        : [];
    const names = others
      .slice(0, 3)
      .map((it) => `\`${definitionAt(it)?.id.name}\``)
      .join(", ");
    const held =
      others.length === 0
        ? ""
        : `. That also keeps ${names}${others.length > 3 ? ` and ${others.length - 3} more` : ""}`;
    said.add(reason).add(statementOf(site));
    return [
      {
        file: script.file.path,
        offset: rangeOf(node).start,
        name: definitionAt(site)?.id.name,
        reason: reason + held,
        holdsItsFile:
          isHandler(site) && (node.type !== "CallExpression" || !(site.use instanceof Unsupported)),
      },
    ];
  });
}

/** The name under which a file has zod already. */
function zodNameIn(script: Script): string | undefined {
  const whole = importsOf(script, (it) => it === "zod" || it === "zod/v4").find(
    ({ member = "z", isType, binding }) =>
      /^(z|default)$/.test(member) &&
      !isType &&
      script.isTopLevel(binding) &&
      !isShadowed(script, binding.identifier),
  );
  return whole?.binding.identifier.name;
}

function reportOn(moved: readonly Rewritten[]): Pick<TargetPlan, "observations" | "migrations"> {
  const observations: Observation[] = [];
  const migrations: Migration[] = [];
  const said = new Set<unknown>();
  for (const site of moved) {
    const { script, node, use, differences } = site;
    const file = script.file.path;
    const definition = definitionAt(site);
    const offset = rangeOf(definition?.id ?? node).start;
    for (const clause of differences) {
      if (said.has(`${file} ${clause}`)) continue;
      said.add(`${file} ${clause}`);
      observations.push({ file, offset, rule: "plain-habit", message: `In this file, ${clause}.` });
    }
    if (use instanceof Unsupported || said.has(statementOf(site))) continue;
    if (use.kind === "codec" && definition?.value === node) {
      const { name } = definition.id;
      const { model } = use;
      said.add(statementOf(site));
      observations.push({
        file,
        offset,
        rule: "definition",
        form: formOf(model),
        message: `\`${name}\` becomes a zod schema.`,
      });
      migrations.push({
        file,
        offset,
        direction: "decode",
        before: name,
        after: name,
        failure: "throws",
        parameters: 0,
        model,
      });
    } else if (use.kind === "run" || use.kind === "write")
      observations.push({
        file,
        offset: rangeOf(node).start,
        rule: "use",
        message: "This call moves to zod.",
      });
  }
  return { observations, migrations };
}
