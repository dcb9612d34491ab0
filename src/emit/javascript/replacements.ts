import type { EditBuffer } from "../../languages/javascript/edit-buffer.ts";
import { importedName } from "../../languages/javascript/member-import.ts";
import { contains, outermost } from "../../layout/edit.ts";
import type { Substitution } from "../../layout/verbatim.ts";
import type { Hole } from "../../model/code.ts";
import { emit } from "./code.ts";

/** How a file names another library than recodec's runtime, and the functions that come with it. */
export interface Library {
  namespace(): string;
  helper(name: string): string;
}

/** Replaces ranges of a file. They may nest: source that one copies takes the others inside it along. */
export function replaceAll(
  buffer: EditBuffer,
  replacements: readonly Hole[],
  library?: Library,
): void {
  const print = (replacement: Hole): Substitution => ({
    ...replacement,
    doc: emit(replacement.code, {
      style: buffer.style,
      runtime: () => library?.namespace() ?? buffer.runtime(),
      placeComments: (offsets) => buffer.placeComments(offsets),
      helper: (name) => library?.helper(name) ?? name,
      link(link) {
        if (link.kind !== "import") throw new Error(`only a planner resolves a ${link.kind}`);
        return importedName(buffer, link);
      },
      copy(range, holes) {
        const inside = replacements.filter((it) => it !== replacement && contains(range, it));
        return buffer.copy(range, [...holes, ...outermost(inside).map(print)]);
      },
    }),
  });
  for (const it of outermost(replacements).map(print)) buffer.replace(it, it.doc);
}
