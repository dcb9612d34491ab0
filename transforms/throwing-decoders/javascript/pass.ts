import { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Project } from "../../../src/project/project.ts";
import type { Pass, PassContext, Plan } from "../../../src/transform/transform.ts";
import { aliasedImports } from "./aliases.ts";
import { annotationReaders } from "./annotations.ts";
import type { Catalogue } from "./catalogue.ts";
import { Decisions } from "./decisions.ts";
import { discover } from "./discover.ts";
import { changedTexts, manualFindings, unsupportedVersions } from "./findings.ts";
import { isCalled } from "./hoisting.ts";
import { readsWholeRecord } from "./libraries/json-decoder.ts";
import type { Library } from "./libraries/library.ts";
import { LibraryErrors } from "./library-errors.ts";
import { isGivenIndex } from "./parameters.ts";
import { idleHelpers, Mentions } from "./remains.ts";
import { Round } from "./round.ts";
import { librariesOf, throwsOldErrors } from "./survivors.ts";
import { tidy } from "./tidy.ts";

/** The pass over JavaScript and TypeScript, for hand-written decoders and those of these libraries. */
export function javascriptPass(libraries: readonly Library[]): Pass {
  return (project, context) => plan(project, context, libraries);
}

function plan(project: Project, context: PassContext, libraries: readonly Library[]): Plan {
  const { catalogue, ...found } = discover(project, libraries);
  const unmovable = [...found.unmovable, ...aliasedImports(project, libraries)];
  if (catalogue === undefined)
    return { changes: [], observations: unmovable, migrations: [], libraries: [] };
  const decisions = new Decisions(catalogue);
  const mentions = new Mentions(catalogue);
  const errors = new LibraryErrors(catalogue);
  for (const { script, call, definitions } of annotationReaders(catalogue)) {
    const reason =
      "it looks into the library's annotation, which marks every failure where a codec finds the first";
    decisions.leaveCode(script, call, reason);
    for (const it of definitions) decisions.leave(it, undefined);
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
    const round = new Round(catalogue, decisions, errors, context);
    round.write();
    if (!decisions.changed) reconsider(round, mentions, context);
    if (decisions.changed) continue;
    // Handlers must meet one kind of error, so while any of the old is thrown, all are.
    const mixed = errors.undecided.filter((it) => throwsOldErrors(round, it));
    for (const it of mixed) errors.keepClass(it);
    if (mixed.length > 0) continue;
    tidy(round);
    return {
      changes: round.buffers.changes(),
      observations: [
        ...round.findings.list(),
        ...manualFindings(round),
        ...changedTexts(round),
        ...unsupportedVersions(catalogue),
        ...unmovable,
      ],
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
    const { script, statement, value } = it;
    const holder = needed.get(it);
    const opaque = round.opaque.get(value);
    const model = round.modelOf(it);
    const isPlain = value.type !== "ObjectExpression" && !(model && readsWholeRecord(model));
    if (!isPlain) decisions.unwrappable.add(it);

    if (context.ignored(script.file, rangeOf(statement).start)) decisions.leave(it, undefined);
    else if (
      value.type === "FunctionDeclaration" &&
      !isCalled(it) &&
      order.isNeededEarly(script, statement)
    ) {
      decisions.leave(it, "it may run before the line that would define its codec");
    } else if (!holder) continue;
    else if (opaque !== undefined) decisions.leave(it, opaque);
    else if (!script.isTopLevel(it.binding)) decisions.dismiss(it);
    else if (
      !script.typescript &&
      it.parameters.some((parameter) => isGivenIndex(script, parameter))
    )
      decisions.leave(it, "a caller that stays may give it a function that takes an item's index");
    else if (isPlain) decisions.wrap(it, holder);
    else decisions.leave(it, `${holder.reason}, and no function can stand in for it`);
  }
}

function loadOrderOf(catalogue: Catalogue): LoadOrder {
  const { project, graph, origins } = catalogue.symbols;
  return new LoadOrder(project, graph, origins, (script, node) =>
    catalogue.isDecoder(script, node),
  );
}
