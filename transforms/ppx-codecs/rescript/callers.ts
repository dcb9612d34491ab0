import type { Doc } from "prettier";
import type { Site } from "../../../src/derive/rescript/site.ts";
import { applicationAround } from "../../../src/languages/rescript/application.ts";
import { call, tuple } from "../../../src/languages/rescript/compose.ts";
import { referenceIn } from "../../../src/languages/rescript/names.ts";
import { printModel, runtimeName } from "../../../src/emit/rescript/model.ts";
import type { Identifier, Node } from "../../../src/languages/rescript/syntax.ts";
import { enclosing, is, pathText } from "../../../src/languages/rescript/tree.ts";
import { deferredTarget, primitive, type Model } from "../../../src/model/model.ts";
import {
  arities,
  directions,
  isBuiltin,
  libraryFunction,
  type LibraryFunction,
} from "../functions.ts";
import { builtinModel } from "../meanings.ts";
import { families } from "../releases.ts";
import { Calls, type Callee } from "./calls.ts";
import type { Codecs } from "./codecs.ts";
import { directionOf } from "./function-names.ts";
import { gapOf, isFlat, isPunned, type LibraryUse } from "./library.ts";
import { spellingOf } from "./spelling.ts";
import { keep, type Coder } from "./subject.ts";
import type { Survey } from "./survey.ts";
import { throughCodec } from "./wrappers.ts";

/** Moves the callers of generated functions, and the direct uses of the libraries, to codecs. */
export function moveCallers(survey: Survey, codecs: Codecs, library: readonly LibraryUse[]): void {
  const callees = new Map<Node, Callee>();
  const mentions: (Site<Identifier> & { readonly coder?: Coder })[] = [];
  for (const site of survey.all("identifier")) {
    if (!directionOf(site.node.path.name.text)) continue;
    const coder = survey.coderOf(survey.names.resolve(site.file, site.node));
    if (!coder?.subject.model) continue;
    const callee = generatedCallee(survey, codecs, site, coder);
    if (callee) callees.set(site.node, callee);
    mentions.push({ ...site, coder });
  }
  const free = library.filter(({ file, family }) => !survey.holds.isHeld(file, family));
  for (const use of free) {
    const { file, node } = use;
    const named = libraryFunction(use.member.replace(/^Codecs\./, ""));
    if (!named || node.kind !== "identifier") continue;
    callees.set(node, libraryCallee(survey, use, named));
    mentions.push({ file, node });
  }

  const calls = new Calls(survey, callees);
  const size = ({ node }: Site<Identifier>): number => {
    const whole = applicationAround(node);
    return whole.end - whole.start;
  };
  for (const mention of mentions.toSorted((a, b) => size(b) - size(a))) calls.move(mention);
  for (const { coder, ...site } of mentions) {
    if (!coder) continue;
    coder.subject.isUsed = true;
    if (calls.moved.has(site.node)) reportMoved(survey, site);
    else if (callees.get(site.node)?.isHeld)
      keep(coder, `its callers get ${coder.subject.family}'s own error type`);
    else keep(coder, `a use in ${site.file.path} cannot be moved`);
  }
  for (const use of library) {
    if (!free.includes(use)) reportHeld(survey, use);
    else if (!calls.moved.has(use.node)) moveLibraryUse(survey, use, callees.get(use.node), free);
    if (free.includes(use)) reportMoved(survey, use);
  }
  removeBridges(survey);
}

function generatedCallee(
  survey: Survey,
  codecs: Codecs,
  site: Site<Identifier>,
  { subject, direction }: Coder,
): Callee | undefined {
  const { file, node } = site;
  const isCertain = survey.names.resolve(file, node).kind === "definition";
  if (!isCertain || isPunned(node) || !survey.mayChange(site)) return undefined;
  const path = codecs.pathFrom(
    site,
    node.path.modules.map((it) => `${it.text}.`).join(""),
    subject,
  );
  if (path === undefined) return undefined;
  const print = (arg: Model): Doc => printModel(arg, survey.buffer(file).emitter);
  return {
    direction,
    arity: subject.node.parameters.length,
    isHeld: survey.holds.isHeld(subject.file, subject.family),
    model: (args) => ({
      kind: "reference",
      code: () => (args.length > 0 ? call(path, args.map(print)) : path),
      target: deferredTarget(() => (args.length > 0 ? undefined : subject.model)),
    }),
  };
}

function libraryCallee(survey: Survey, use: LibraryUse, named: LibraryFunction): Callee {
  const release = survey.release(use.file, use.family);
  const spelling = spellingOf(survey, use, release);
  return {
    direction: named.direction,
    arity: arities[named.builtin],
    isHeld: false,
    // A use that has no model has a gap, which holds the library.
    model: (args) =>
      (release && builtinModel(release, spelling, named.builtin, args)) ?? primitive("json"),
  };
}

function moveLibraryUse(
  survey: Survey,
  use: LibraryUse,
  callee: Callee | undefined,
  all: readonly LibraryUse[],
): void {
  const { file, node, member } = use;
  const buffer = survey.buffer(file);
  const path = referenceIn(node)?.path;
  const asFunction = (it: Callee): Doc => throughCodec(buffer.emitter, it);
  const builtin = member.replace(/^Codecs\./, "");
  if (node.kind === "modulePath") {
    const item = enclosing(node, "open", "modules") ?? node;
    const isNeeded = all.some(
      (it) => isFlat(it) && survey.names.openedBy(it.file, it.node) === item,
    );
    if (isNeeded && member === "") buffer.replace(node, () => "Recodec.Flat");
    else buffer.remove(item);
  } else if (callee) {
    buffer.replace(node, () => ["(", asFunction(callee), ")"]);
  } else if (!isFlat(use) && isBuiltin(builtin)) {
    const coders = directions.map((direction) =>
      libraryCallee(survey, use, { builtin, direction }),
    );
    buffer.replace(node, () => tuple(coders.map((it) => ({ doc: asFunction(it) }))));
  } else if (path && path.modules.length > 0) {
    const qualifier = { start: path.start, end: path.name.start };
    buffer.replace(qualifier, () => `${runtimeName(buffer.emitter, "Flat")}.`);
  }
}

/** A use inside a definition that is rewritten whole counts with that definition. */
function reportMoved(survey: Survey, site: Site): void {
  const path = referenceIn(site.node)?.path;
  if (
    !path ||
    (site.node.kind !== "modulePath" && survey.buffer(site.file).isSuperseded(site.node))
  )
    return;
  survey.observe(site, "use", `\`${pathText(path)}\` moves to the new API.`);
}

function reportHeld(survey: Survey, use: LibraryUse): void {
  const { file, node, family } = use;
  const path = referenceIn(node)?.path;
  if (!path || survey.buffer(file).isSuperseded(node)) return;
  const reason =
    gapOf(survey, use) ?? `it goes with ${family}, and ${survey.holds.causeOf(file, family)}`;
  const rule = survey.release(file, family) ? "ppx-in-use" : "unsupported-version";
  survey.observe(use, rule, `\`${pathText(path)}\` stays: ${reason}.`);
}

/** An earlier run's casts to the library's error type, which go when the library does. */
function removeBridges(survey: Survey): void {
  for (const site of survey.all("call")) {
    const { file, node } = site;
    const [only] = node.args;
    if (!only || !is(node.callee, "identifier")) continue;
    if (!/^(C|Recodec)\.bridgeFlat$/.test(pathText(node.callee.path))) continue;
    if (families.some((it) => survey.holds.isHeld(file, it)) || !survey.mayChange(site)) continue;
    const buffer = survey.buffer(file);
    buffer.replace(node, () => buffer.copy(only.value));
    survey.observe(site, "use", "`bridgeFlat` goes, as nothing needs the library's error type.");
  }
}
