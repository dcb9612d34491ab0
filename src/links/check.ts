import type { Language } from "../project/project.ts";
import type { BrokenLink, Revision } from "./link.ts";

type Checker = (revision: Revision) => BrokenLink[];

/** A checker is loaded when its language is first edited, which keeps start-up short. */
const checkers: Partial<Record<Language, () => Promise<Checker>>> = {
  javascript: async () => (await import("./javascript/check.ts")).brokenJavaScriptLinks,
  rescript: async () => (await import("./rescript.ts")).brokenReScriptLinks,
};

/** What the edits would break. Throws a `SyntaxFault` if an edited file does not parse. */
export async function brokenLinks(revision: Revision): Promise<BrokenLink[]> {
  const edited = [...revision.edits.keys()].map((path) => revision.before.file(path));
  const broken: BrokenLink[] = [];
  for (const language of new Set(edited.flatMap((file) => file?.language ?? []))) {
    const check = await checkers[language]?.();
    broken.push(...(check?.(revision) ?? []));
  }
  return broken;
}
