import type { Observation } from "../../../src/findings/finding.ts";
import { Drafts } from "../../../src/languages/javascript/draft.ts";
import { requiredSpecifier } from "../../../src/languages/javascript/modules/exports.ts";
import { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { LibraryUse, PassContext, Plan } from "../../../src/transform/transform.ts";
import type { Project } from "../../../src/project/project.ts";
import type { Catalogue } from "./catalogue.ts";
import { Decisions } from "./decisions.ts";
import { describe } from "./definition.ts";
import { discover } from "./discover.ts";
import { handlersOf, isSample } from "./errors.ts";
import { isCalled } from "./hoisting.ts";
import { decodersOne, decodersTwo } from "./libraries/decoders.ts";
import { readsWholeRecord } from "./libraries/json-decoder.ts";
import { tinyDecoders } from "./libraries/tiny-decoders.ts";
import { idleHelpers, Mentions } from "./remains.ts";
import { Round } from "./round.ts";
import type { LibraryMember } from "./survey.ts";
import { tidy } from "./tidy.ts";
import { libraryImport } from "./traces.ts";

export function javascriptPass(project: Project, context: PassContext): Plan {
  const catalogue = discover(project);
  if (catalogue === undefined)
    return { changes: [], observations: [], migrations: [], libraries: [] };
  const decisions = new Decisions(catalogue);
  const mentions = new Mentions(catalogue, new Drafts(project));
  const handlers = catalogue.survey.imports(tinyDecoders.name) ? handlersOf(catalogue) : undefined;
  if (handlers?.obstacle) decisions.disable(tinyDecoders, handlers.obstacle);
  const [comparer] = catalogue.survey.imports(decodersTwo.name)
    ? project.search("javascript", /["'`]Decoding error["'`]/)
    : [];
  for (const library of comparer ? [decodersOne, decodersTwo] : []) {
    decisions.disable(library, `${comparer?.path} knows the library's error by its name`);
  }
  for (const it of catalogue.definitions) {
    if (!it.script.file.editable) decisions.leave(it, undefined);
    else if (
      it.role === "decoder" &&
      context.ignored(it.script.file, rangeOf(it.statement).start)
    ) {
      decisions.leave(it, undefined);
    }
  }
  for (;;) {
    decisions.changed = false;
    const round = new Round(catalogue, decisions, context);
    round.write();
    if (!decisions.changed) reconsider(round, mentions, context);
    if (!decisions.changed && handlers?.present && throwsOldErrors(round)) {
      decisions.disable(
        tinyDecoders,
        "handlers test for `DecoderError`, and not all that throws one can move",
      );
    }
    if (decisions.changed) continue;
    tidy(round);
    return {
      changes: round.drafts.changes(),
      observations: [...round.observations, ...manualFindings(round)],
      migrations: round.migrations,
      libraries: librariesOf(round),
    };
  }
}

/** Decides what a round has shown: which helpers have no user, and which old names are still needed. */
function reconsider(round: Round, mentions: Mentions, context: PassContext): void {
  const { catalogue, decisions } = round;
  for (const it of idleHelpers(round)) decisions.dismiss(it);
  for (const it of catalogue.definitions) {
    const isForm = it.value.type === "ObjectExpression";
    if (it.kind === "value" && !isForm && !catalogue.isDecoder(it.script, it.value))
      decisions.dismiss(it);
  }
  if (decisions.changed) return;
  const order = loadOrderOf(catalogue);
  const needed = mentions.needed(round);
  for (const it of catalogue.definitions) {
    const { script, statement, value, id } = it;
    const model = round.modelOf(it);
    const isPlain = value.type !== "ObjectExpression" && !(model && readsWholeRecord(model));
    if (!isPlain) decisions.unwrappable.add(it);
    const callable =
      it.kind === "factory" ? !it.library?.thrower : catalogue.isCallable(script, id);
    if (context.ignored(script.file, rangeOf(statement).start)) decisions.leave(it, undefined);
    else if (
      value.type === "FunctionDeclaration" &&
      !isCalled(it) &&
      order.isNeededEarly(script, statement)
    ) {
      decisions.leave(it, "it may run before the line that would define its codec");
    } else if (!needed.has(it)) continue;
    else if (!script.isTopLevel(it.binding)) decisions.dismiss(it);
    else if (isPlain && callable) decisions.wrap(it);
    else
      decisions.leave(
        it,
        "code that stays, or that cannot be seen, needs the library's own decoder",
      );
  }
}

function loadOrderOf(catalogue: Catalogue): LoadOrder {
  const { project, graph, origins } = catalogue.survey;
  return new LoadOrder(project, graph, origins, (script, node) =>
    catalogue.isDecoder(script, node),
  );
}

/** The names of a library that are still in a file. */
function survivors({ catalogue, drafts }: Round, script: Script) {
  const draft = drafts.of(script);
  return script.nodes.flatMap((node) => {
    const binding = script.binding(node);
    const parent = script.parent(node);
    if (!binding || binding.identifier === node || parent?.type.startsWith("Import")) return [];
    const qualified = parent?.type === "MemberExpression" || parent?.type === "TSQualifiedName";
    const own = catalogue.member(script, node);
    const member: LibraryMember | undefined =
      own?.name === "" && qualified ? catalogue.member(script, parent) : own;
    return member && draft.survives(node)
      ? [{ node: member === own ? node : (parent ?? node), member }]
      : [];
  });
}

function throwsOldErrors(round: Round): boolean {
  const { catalogue, decisions } = round;
  const { scripts, project } = catalogue.survey;
  if (project.unparsed("javascript").some((it) => it.text?.includes(tinyDecoders.name)))
    return true;
  return [...scripts].some((script) =>
    survivors(round, script).some(
      ({ node, member: { library, name } }) =>
        library === tinyDecoders &&
        library.kindOf(name) !== "utility" &&
        decisions.stays(script, node) &&
        !script.ancestors(node).some((it) => isSample(catalogue, script, it)),
    ),
  );
}

function manualFindings(round: Round): Observation[] {
  const { decisions, catalogue } = round;
  const left = [...decisions.leftovers].flatMap(
    ([node, { script, name, reason }]): Observation[] => {
      if (reason === undefined) return [];
      const message = `${name ? `\`${name}\`` : "This code"} stays, because ${reason}.`;
      return [
        { file: script.file.path, offset: rangeOf(node).start, rule: "throwing-decoder", message },
      ];
    },
  );
  const others = [...catalogue.survey.scripts].flatMap((script) =>
    survivors(round, script)
      .filter(({ node }) => !decisions.stays(script, node))
      .map(({ node, member }): Observation => ({
        file: script.file.path,
        offset: rangeOf(node).start,
        rule: "library-remains",
        message: `${describe(node, script.text)} has no counterpart, so ${member.library.name} stays.`,
      })),
  );
  return [...left, ...others];
}

function librariesOf({ catalogue, drafts }: Round): LibraryUse[] {
  const { survey } = catalogue;
  const uses = new Map<string, Set<string>>();
  for (const script of survey.scripts) {
    for (const node of libraryImport.test(script.text) ? script.nodes : []) {
      const source =
        "source" in node && node.source?.type === "StringLiteral" ? node.source.value : undefined;
      const library = survey.libraryFor(script, source ?? requiredSpecifier(script, node) ?? "");
      if (library) uses.set(library.name, uses.get(library.name) ?? new Set());
    }
  }
  for (const [name, neededBy] of uses) {
    const isName = (text: string): boolean => text === name || text.startsWith(`${name}/`);
    for (const script of survey.scripts) {
      const draft = drafts.of(script);
      if (
        script.nodes.some(
          (it) => it.type === "StringLiteral" && isName(it.value) && draft.survives(it),
        )
      ) {
        neededBy.add(script.file.path);
      }
    }
    for (const { path, text } of survey.project.unparsed("javascript")) {
      if (text === undefined || text.includes(name)) neededBy.add(path);
    }
  }
  return [...uses].map(([name, neededBy]) => ({ name, neededBy: [...neededBy] }));
}
