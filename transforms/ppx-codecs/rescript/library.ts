import type { Site } from "../../../src/languages/rescript/site.ts";
import { presumed, referenceIn } from "../../../src/languages/rescript/names.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import { is, isPunned, walk } from "../../../src/languages/rescript/tree.ts";
import { isBuiltin, libraryFunction } from "../functions.ts";
import { families, isDeclared, moduleNames, versionFault, type Family } from "../releases.ts";
import type { PpxProject } from "./ppx-project.ts";

/** A mention of module `Decco` or `Spice`, or of something in it. */
export interface LibraryUse extends Site {
  readonly family: Family;
  /** Inside the module, as in `Codecs.int`. Empty for the module itself. */
  readonly member: string;
}

function useAt(ppx: PpxProject, { file, node }: Site): LibraryUse | undefined {
  const { names } = ppx;
  if (!referenceIn(node) || node.kind === "jsx") return undefined;
  const meaning = presumed(names.resolve(file, node));
  const path = names.foreignPath(file, node) ?? (meaning?.kind === "foreign" ? meaning.path : "");
  const [head, ...rest] = path.split(".");
  const family = families.find((it) => moduleNames[it] === head);
  const isModule = node.kind === "modulePath";
  return family && (isModule || rest.length > 0)
    ? { file, node, family, member: rest.join(".") }
    : undefined;
}

/** The path of what a node means inside `Decco` or `Spice`, if it is in one of them. */
export function libraryPath(ppx: PpxProject, site: Site): string | undefined {
  return useAt(ppx, site)?.member;
}

export function libraryUses(ppx: PpxProject): LibraryUse[] {
  const uses: LibraryUse[] = [];
  for (const file of ppx.files) {
    walk(sourceOf(file).tree, (node) => {
      const use = useAt(ppx, { file, node });
      if (!use) return;
      // Without the package or its annotations, a module of that name is somebody else's.
      const isInUse = ppx.subjects.some((it) => it.family === use.family);
      if (isInUse || isDeclared(ppx.project, file.path, use.family)) uses.push(use);
    });
  }
  return uses;
}

/** Whether module `Recodec.Flat` has it under the same name. */
export function isFlat({ node, member }: LibraryUse): boolean {
  return node.kind === "identifier" ? member === "error" : node.kind !== "modulePath";
}

/** Why a use has no counterpart in the runtime, if it has none. */
export function gapOf(ppx: PpxProject, use: LibraryUse): string | undefined {
  const { file, node, family, member } = use;
  const release = ppx.release(file, family);
  if (!release) return versionFault(ppx.project, file.path, family);
  if (node.kind === "modulePath") {
    const isAlias = is(node.parent, "moduleBinding") && node.parent.type === undefined;
    return isAlias || is(node.parent, "open") ? undefined : "the module is used as a whole";
  }
  if (node.kind === "identifier" && isPunned(node)) return "it is also the name of a label";
  if (isFlat(use)) return undefined;
  const name = member.replace(/^Codecs\./, "");
  const builtin = isBuiltin(name) ? name : libraryFunction(name)?.builtin;
  if (builtin === undefined) return "no codec does what it does";
  if (release.reversesArrays && (builtin === "array" || builtin === "list")) {
    return "spice 0.3.0 reverses every array that it reads";
  }
  const writesOption = builtin === "option" && name !== "optionFromJson" && release.omitsNone;
  return writesOption ? "its encoder gives an option, and not JSON" : undefined;
}
