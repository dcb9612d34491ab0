import { descendants, evaluatedWith, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { formOf, reaches } from "../../../src/model/properties.ts";
import type { Original } from "../../../src/plan/javascript/definition.ts";
import type { Holder } from "../../../src/plan/javascript/holders.ts";
import { Remains } from "../../../src/plan/javascript/remains.ts";
import type { Project } from "../../../src/project/project.ts";
import {
  emptyPlan,
  type Pass,
  type PassContext,
  type Plan,
} from "../../../src/transform/transform.ts";
import { aliasedImports, librariesNotChosen } from "./aliases.ts";
import { annotationReaders } from "./annotations.ts";
import { dropUnfitCarriers, findCarriers } from "./carriers.ts";
import { removeDeadCode } from "./dead-code.ts";
import { Decisions } from "./decisions.ts";
import { isShape, type Definition } from "./definition.ts";
import { discover } from "./discover.ts";
import { onlyWrapped } from "./guards/function.ts";
import { leaveCallsForOwnErrors, leaveSpoiled } from "./held.ts";
import { isCalled } from "./hoisting.ts";
import { leaveUnusedShapes } from "./kept-shapes.ts";
import { readsWholeRecord } from "./libraries/json-decoder.ts";
import type { Library } from "./libraries/library.ts";
import { LibraryErrors } from "./library-errors.ts";
import { isGivenIndex } from "./parameters.ts";
import { librariesOf, reportChangedTexts, reportRemains, throwsOldErrors } from "./remains.ts";
import { Round } from "./round.ts";
import { dropLabels, settleHelpers } from "./spent-helpers.ts";

/** The pass over JavaScript and TypeScript, for hand-written decoders and those of these libraries. */
export function javascriptPass(libraries: readonly Library[]): Pass {
  return (project, context) => plan(project, context, libraries);
}

function plan(project: Project, context: PassContext, known: readonly Library[]): Plan {
  const libraries = known.filter((it) => !it.isOnRequest || project.from?.includes(it.name));
  const catalogue = discover(project, libraries);
  const unmovable = [
    ...aliasedImports(project, libraries),
    ...librariesNotChosen(
      project,
      known.filter((it) => !libraries.includes(it)),
    ),
  ];
  if (catalogue === undefined) return { ...emptyPlan, observations: unmovable };
  const decisions = new Decisions(catalogue);

  findCarriers(catalogue);
  const errors = new LibraryErrors(catalogue);
  for (const { script, call, definitions } of annotationReaders(catalogue)) {
    const reason =
      "it looks into the library's annotation, which marks every failure where a codec finds the first";
    decisions.leaveCode(script, call, reason);
    for (const it of definitions) decisions.leave(it, undefined);
  }
  leaveSpoiled(catalogue, decisions);
  leaveCallsForOwnErrors(catalogue, errors, decisions);
  for (const it of [...catalogue.definitions, ...catalogue.methods]) {
    if (!it.script.file.editable) decisions.leave(it, undefined);
    else if (
      it.role === "decoder" &&
      !it.host &&
      context.ignored(it.script.file, rangeOf(it.statement).start)
    ) {
      decisions.leave(it, undefined);
    }
  }
  for (;;) {
    decisions.changed = false;
    const round = new Round(catalogue, decisions, errors, context);
    round.run();
    const { planner } = round;
    const locals = catalogue.definitions.filter((it) => !it.script.isTopLevel(it.binding));
    const holders = decisions.changed
      ? new Map()
      : planner.holders(locals.flatMap((it) => round.successorOf(it)?.originals ?? []));
    if (!decisions.changed) reconsider(round, holders);
    if (decisions.changed) continue;
    planner.keepWrappers(holders);
    const remains = new Remains(planner, catalogue.symbols, "throwing-decoder");
    // Handlers must meet one kind of error, so while any of the old is thrown, all are.
    const mixed = errors.undecided.filter((it) => throwsOldErrors(round, remains, it));
    for (const it of mixed) errors.keepClass(it);
    if (mixed.length > 0) continue;
    if (errors.keepErrorsForTests((script, node) => round.stays(script, node))) {
      leaveCallsForOwnErrors(catalogue, errors, decisions);
      continue;
    }
    removeDeadCode(round, remains);
    reportRemains(round, remains, holders);
    reportChangedTexts(round);
    for (const it of unmovable) planner.findings.add(it);
    return planner.plan(librariesOf(round));
  }
}

/** Decides what a round has shown: which helpers have no user, and which old names are still needed. */
function reconsider(round: Round, holders: ReadonlyMap<Original, Holder>): void {
  const { catalogue, decisions, planner } = round;
  dropUnfitCarriers(round);
  leaveUnusedShapes(round);
  if (decisions.changed) return;
  dropLabels(round);
  if (decisions.changed) return;
  settleHelpers(round);
  for (const it of catalogue.definitions) {
    const isForm = it.value.type === "ObjectExpression";
    if (it.kind === "value" && !isForm && !catalogue.isDecoder(it.script, it.value))
      decisions.dismiss(it);
  }
  if (decisions.changed) return;
  for (const it of [...catalogue.definitions, ...catalogue.methods]) {
    if (onlyWraps(round, it) && hasInnerHost(round, it)) decisions.dismiss(it);
    else if (onlyWraps(round, it)) decisions.leave(it, onlyWrapped(it.script, it.value));
    else if (it.host && planner.isIgnored(it.script, it.value)) decisions.leave(it, undefined);
  }
  if (decisions.changed) return;

  const [wrapped, unwrappable] = [decisions.wrapped.size, decisions.unwrappable.size];
  for (const it of catalogue.definitions) {
    if (decisions.spent.has(it)) continue;
    const { script, statement, value } = it;
    const original = round.successorOf(it)?.originals[0];
    const holder = original && holders.get(original);
    const opaque = round.opaque.get(value)?.reason;
    const model = round.modelOf(it);
    const isPlain = value.type !== "ObjectExpression" && !(model && readsWholeRecord(model));
    if (!isPlain) decisions.unwrappable.add(it);

    if (planner.isIgnored(script, statement)) decisions.leave(it, undefined);
    else if (
      value.type === "FunctionDeclaration" &&
      !isCalled(it) &&
      round.loadOrder.isNeededEarly(script, statement)
    ) {
      decisions.leave(it, "it may run before the line that would define its codec");
    } else if (isShape(it) && (holder || opaque)) decisions.dismiss(it);
    else if (opaque !== undefined) decisions.leave(it, opaque);
    else if (!holder) continue;
    else if (!script.isTopLevel(it.binding)) decisions.dismiss(it);
    else if (original.adapter.asDecoder && it.library && !it.library.fromCodec) {
      // One statement that needs several, as a table of decoders does, is one cause.
      const cause = holder.use?.script.topStatement(holder.use.node) ?? holder.reason;
      const isReported =
        (holder.use && round.stays(holder.use.script, holder.use.node)) ||
        decisions.blamed.has(cause);
      decisions.blamed.add(cause);
      const why = `${holder.reason}, so it has to be a decoder of the package \`${it.library.name}\``;
      decisions.leave(it, isReported ? undefined : why);
    } else if (
      !script.typescript &&
      it.parameters.some((parameter) => isGivenIndex(script, parameter))
    )
      decisions.leave(it, "a caller that stays may give it a function that takes an item's index");
    else if (isPlain) round.wrap(it);
    else decisions.leave(it, `${holder.reason}, and no function can stand in for it`);
  }
  decisions.changed ||=
    decisions.wrapped.size > wrapped && decisions.unwrappable.size > unwrappable;
}

/** Whether the successor of a hand-written decoder would be its old body, with no codec in it. */
function onlyWraps(round: Round, definition: Definition): boolean {
  const { script, role, library, fn } = definition;
  const model = role === "decoder" && !library && fn && round.modelOf(definition);
  if (!model || formOf(model) !== "reader") return false;
  const readsInput = reaches(model, (it) => it.kind === "reader" && !!it.reads?.length, false);
  return (
    !readsInput &&
    !descendants(fn).some(
      (it) =>
        round.catalogue.applicationOf(script, it) ||
        (it !== definition.id && round.catalogue.isDecoder(script, it)),
    )
  );
}

/** Whether its checks stand in a block of their own, as that of a `try`. They can move while the function stays. */
function hasInnerHost({ catalogue }: Round, { fn }: Definition): boolean {
  const blocks = fn ? evaluatedWith(fn.body).slice(1) : [];
  return blocks.some((it) =>
    catalogue.hosts.get(it)?.some((host) => host.fn === fn && host.onlyDecodes),
  );
}
