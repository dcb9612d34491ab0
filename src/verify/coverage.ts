import { contains } from "../layout/edit.ts";
import { lineOf } from "../layout/lines.ts";
import { readText } from "../project/encoding.ts";
import { groupBy } from "../report/report.ts";
import type { Definition } from "./definitions.ts";
import { shortened } from "./output.ts";
import type { Side } from "./side.ts";
import type { Branch } from "./staging/instrument.ts";

const SHOWN = 60;

/**
 * The places in a definition's old code that no input ran. That code is each function of the project's
 * that it entered. A shared helper's branch counts once any definition has run it.
 */
export function unreachedBy(
  definition: Definition,
  entered: ReadonlySet<number>,
  old: Side,
): string[] {
  const { bundle, entries, values, copy } = old.stage;
  const value = values.get(definition.label);
  const unreached = bundle.branches.filter((branch, id) => {
    if (!branch.isRequired || old.reached.has(id)) return false;
    // An encoder gets only values of its type.
    if (branch.onlyThrows && definition.direction === "encode") return false;
    if (branch.owner !== undefined) return entered.has(branch.owner);
    // A callback that the definition gives to a library, and that was never called.
    return (
      branch.file === definition.file &&
      !!value &&
      contains(value, branch) &&
      !old.reachedByLoading.has(id)
    );
  });
  const entry = entries.get(definition.file);
  const isCompiled = entry?.kind === "program" && entry.path !== definition.file;
  return [...groupBy(unreached, ({ file }) => file)].flatMap(([file, branches]) => {
    const text = readText(copy, file);
    const outer = branches.filter(
      (it) =>
        !branches.some((other) => other !== it && contains(other, it) && other.start < it.start),
    );
    return [
      ...new Set(
        outer.map((it) => (isCompiled ? quoted(text, it) : `${file}:${lineOf(text, it.start)}`)),
      ),
    ];
  });
}

/** The compiler keeps no line numbers, so its code is shown as it is. */
function quoted(text: string, { file, start, end }: Branch): string {
  const code = text
    .slice(start, end)
    .replace(/^\{|\s+/g, " ")
    .replaceAll("`", "'")
    .trim();
  return `${shortened(code, SHOWN)} in ${file}`;
}
