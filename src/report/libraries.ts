import type { Hold } from "../pipeline/outcome.ts";
import type { Mode, Subject } from "./report.ts";
import { visible } from "./visible.ts";
import { count } from "./wording.ts";

const HOLDS_SHOWN = 5;

/** What a report says of one legacy library. */
export interface LibraryLead {
  readonly isGone: boolean;
  readonly sentence: string;
  readonly holds: readonly { readonly place: string; readonly message: string }[];
  /** Counts the holds that are not shown, if there are any. */
  readonly rest: string | undefined;
}

export function libraryLeads({ libraries = [] }: Subject, mode: Mode): LibraryLead[] {
  const wrote = mode === "migrate" || mode === "fix";
  const gone = wrote ? "is gone" : mode === "check" ? "would go with `--fix`" : "would go";
  return libraries.map(({ name, status, heldBy }) => {
    const held = `${wrote ? "stays" : "would stay"}, held by ${count(heldBy.length, "place")}:`;
    const hidden = heldBy.length - HOLDS_SHOWN;
    return {
      isGone: status === "gone",
      sentence: `\`${name}\` ${status === "gone" ? `${gone}.` : held}`,
      holds: heldBy
        .slice(0, HOLDS_SHOWN)
        .map((it) => ({ place: placeOf(it), message: it.message })),
      rest: hidden > 0 ? `and ${hidden} more, which \`--format json\` lists` : undefined,
    };
  });
}

/** The indented lines that follow a library's sentence in plain text. */
export function holdLines({ holds, rest }: LibraryLead): string[] {
  const lines = holds.map(({ place, message }) => `at ${place}: ${message}`);
  return [...lines, ...(rest ? [rest] : [])].map((line) => `  ${visible(line)}`);
}

function placeOf({ file, line }: Hold): string {
  return line === undefined ? file : `${file}:${line}`;
}
