import { referenceIn } from "../../../src/languages/rescript/names.ts";
import { runtimeNameOf } from "../../../src/languages/rescript/runtime-calls.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { enclosing, pathText } from "../../../src/languages/rescript/tree.ts";
import { Code, type Hole } from "../../../src/model/code.ts";
import { primitive, type Direction, type Model } from "../../../src/model/model.ts";
import { tuple } from "../../../src/model/rescript-code.ts";
import { adapted, codecOf } from "../../../src/plan/rescript/codecs.ts";
import type { Callee, Convention, Slot } from "../../../src/plan/rescript/front-end.ts";
import { hole, type Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import type { Round } from "../../../src/plan/rescript/round.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import { arities, directions, isBuiltin, libraryFunction, type Builtin } from "../functions.ts";
import { builtinModel } from "../meanings.ts";
import { families, type Family } from "../releases.ts";
import type { Codecs } from "./codecs.ts";
import { gapOf, isFlat, type LibraryUse } from "./library.ts";
import { codecReference } from "./link.ts";
import { nativeAt } from "./native.ts";
import type { PpxProject } from "./ppx-project.ts";
import { codersOf } from "./subject.ts";
import { throughCodec } from "./wrappers.ts";

/** While the library stays, a caller that reads an error needs the library's own type for it. */
function conventionOf(ppx: PpxProject, file: SourceFile, family: Family): Convention {
  const runner = ppx.pins.isPinned(file, family) ? undefined : "decodeFlat";
  return { failure: "result", adapter: "fromResult", runner };
}

function calleeOf(
  direction: Direction,
  convention: Convention,
  arity: number,
  model: (args: readonly Model[]) => Model,
): Callee {
  const slots = Array.from({ length: arity }, (): Slot => ({ role: "codec", name: direction }));
  const user = { direction, convention };
  const read: Callee["read"] = (w, { operands }, spare) =>
    model([
      ...operands.map((it) => codecOf(w, it.value, user)),
      ...spare.map((name) => adapted(user, name)),
    ]);
  return { ...user, slots, read };
}

/** Tells the planner of the generated functions, wherever their codecs can be named in their place. */
export function followGenerated(ppx: PpxProject, codecs: Codecs, round: Round): void {
  const { recogniser, names } = round;
  for (const coder of ppx.subjects.filter((it) => it.model).flatMap(codersOf)) {
    const { subject, direction } = coder;
    const convention = conventionOf(ppx, subject.file, subject.family);
    for (const old of ppx.definitionsOf(coder)) {
      round.retire(old);
      for (const { file, node, certain } of names.usesOf(old)) {
        if (!certain || node.kind !== "identifier" || recogniser.isIgnored(file, node)) continue;
        const qualifier = node.path.modules.map((it) => `${it.text}.`).join("");
        const path = codecs.pathFrom({ file, node }, qualifier, subject);
        if (path === undefined) continue;
        const model = (args: readonly Model[]): Model => codecReference(path, subject, args);
        const arity = subject.node.parameters.length;
        recogniser.callees.set(node, calleeOf(direction, convention, arity, model));
      }
    }
  }
}

/** Tells the planner of the libraries' own decoders and encoders. */
export function followLibrary(ppx: PpxProject, uses: readonly LibraryUse[], round: Round): void {
  for (const use of uses) {
    const { file, node, family, member } = use;
    round.rewriterOf(file);
    const named = libraryFunction(member.replace(/^Codecs\./, ""));
    if (!named || node.kind !== "identifier") continue;
    if (gapOf(ppx, use) !== undefined || !ppx.mayChange(use)) continue;
    const { builtin, direction } = named;
    const convention = conventionOf(ppx, file, family);
    const callee = calleeOf(direction, convention, arities[builtin], modelOfUse(ppx, use, builtin));
    round.recogniser.callees.set(node, { ...callee, combinator: member });
  }
}

/** A use for which there is no model has a gap, and is never asked for one. */
function modelOfUse(ppx: PpxProject, use: LibraryUse, builtin: Builtin) {
  const release = ppx.release(use.file, use.family);
  return (args: readonly Model[]): Model =>
    (release && builtinModel(release, nativeAt(ppx, use, release), builtin, args)) ??
    primitive("json");
}

/** The new code for a use of a library that is no call of a decoder or an encoder. */
export function rewriteLibraryUse(
  w: Rewriter,
  ppx: PpxProject,
  use: LibraryUse,
): Hole[] | undefined {
  const { file, node, family, member } = use;
  const path = referenceIn(node)?.path;
  if (!path) return undefined;
  const name = `\`${pathText(path)}\``;
  const pin = ppx.pins.pinOf(file, family);
  if (pin) {
    const gap = gapOf(ppx, use);
    const waits = gap === undefined && pin.isReported && ppx.mayChange(use);
    const own = ppx.release(file, family) ? "ppx-in-use" : "unsupported-version";
    const reason = gap ?? `it goes with ${family}, and ${pin.cause}`;
    w.note(path, waits ? "waits-for-ppx" : own, `${name} stays: ${reason}.`);
    return undefined;
  }
  w.note(path, "use", `${name} moves to the new API.`);
  if (node.kind === "modulePath") return [hole(node, "Recodec.Flat")];
  const builtin = member.replace(/^Codecs\./, "");
  if (!isFlat(use) && isBuiltin(builtin)) {
    const coder = { arity: arities[builtin], model: modelOfUse(ppx, use, builtin) };
    return [hole(node, tuple(directions.map((it) => throughCodec({ ...coder, direction: it }))))];
  }
  const qualifier = { start: path.start, end: path.name.start };
  return path.modules.length > 0 ? [hole(qualifier, [Code.runtime("Flat"), "."])] : undefined;
}

/** Removes the aliases and `open`s of a library, but for an `open` that `Recodec.Flat` can serve. */
export function removeImports(ppx: PpxProject, uses: readonly LibraryUse[]): void {
  for (const use of uses) {
    const { file, node, family, member } = use;
    if (node.kind !== "modulePath" || ppx.pins.isPinned(file, family)) continue;
    const item = enclosing(node, "open", "modules") ?? node;
    const isNeeded = uses.some((it) => isFlat(it) && ppx.names.openedBy(it.file, it.node) === item);
    if (isNeeded && member === "") continue;
    ppx.removed.add(item);
    ppx.observe(use, "use", `\`${pathText(node.path)}\` moves to the new API.`);
  }
}

/** An earlier run's cast to the library's error type goes when the library does. */
export function removeBridge(w: Rewriter, ppx: PpxProject, node: Node): Hole[] | undefined {
  const { file } = w;
  const [only] = node.kind === "call" ? node.args : [];
  if (node.kind !== "call" || !only) return undefined;
  if (runtimeNameOf(ppx.names, file, node.callee) !== "bridgeFlat") return undefined;
  if (families.some((it) => ppx.pins.isPinned(file, it)) || !ppx.mayChange({ file, node }))
    return undefined;
  w.note(node, "use", "`bridgeFlat` goes, as nothing needs the library's error type.");
  return [hole(node, w.code(only.value))];
}
