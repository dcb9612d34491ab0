import { dependences } from "../../../src/languages/javascript/errors/dependence.ts";
import type { Inspection } from "../../../src/languages/javascript/errors/inspections.ts";
import { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Project } from "../../../src/project/project.ts";
import type { PassContext, Plan } from "../../../src/transform/transform.ts";
import { aliasedImports } from "./aliases.ts";
import type { Catalogue } from "./catalogue.ts";
import { Decisions } from "./decisions.ts";
import { discover } from "./discover.ts";
import { isRewritten, usesOfErrorClass } from "./errors.ts";
import { changedTexts, manualFindings, unsupportedVersions } from "./findings.ts";
import { isCalled } from "./hoisting.ts";
import { readsWholeRecord } from "./libraries/json-decoder.ts";
import { tinyDecoders } from "./libraries/tiny-decoders.ts";
import { isGivenIndex } from "./parameters.ts";
import { idleHelpers, Mentions } from "./remains.ts";
import { Round } from "./round.ts";
import { libraries } from "./survey.ts";
import { librariesOf, throwsOldErrors } from "./survivors.ts";
import { tidy } from "./tidy.ts";

export function javascriptPass(project: Project, context: PassContext): Plan {
  const { catalogue, ...found } = discover(project);
  const unmovable = [...found.unmovable, ...aliasedImports(project)];
  if (catalogue === undefined)
    return { changes: [], observations: unmovable, migrations: [], libraries: [] };
  const decisions = new Decisions(catalogue);
  const mentions = new Mentions(catalogue);
  const handlers = usesOfErrorClass(catalogue);
  if (handlers.obstacle) decisions.disable(tinyDecoders, handlers.obstacle);
  for (const library of libraries) {
    const users = catalogue.survey.usersOf(library).map(({ file }) => file.path);
    if (users.length === 0 || !library.error) continue;
    const moves = ({ script, node }: Inspection): boolean => isRewritten(catalogue, script, node);
    for (const it of dependences(project, users, library.error, moves))
      decisions.keepFor(library, it);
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
    if (!decisions.changed && handlers.present && throwsOldErrors(round)) {
      decisions.disable(
        tinyDecoders,
        "handlers test for `DecoderError`, and not all that throws one can move",
      );
    }
    if (decisions.changed) continue;
    tidy(round);
    return {
      changes: round.buffers.changes(),
      observations: [
        ...round.observations,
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
    else if (
      !script.typescript &&
      it.parameters.some((parameter) => isGivenIndex(script, parameter))
    )
      decisions.leave(it, "a caller that stays may give it a function that takes an item's index");
    else if (isPlain && callable) decisions.wrap(it, needed.get(it) ?? "");
    else
      decisions.leave(
        it,
        `${needed.get(it)}, and no wrapper can stand in for the library's decoder`,
      );
  }
}

function loadOrderOf(catalogue: Catalogue): LoadOrder {
  const { project, graph, origins } = catalogue.survey;
  return new LoadOrder(project, graph, origins, (script, node) =>
    catalogue.isDecoder(script, node),
  );
}
