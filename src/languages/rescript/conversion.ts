// Reason and OCaml files are not parsed, so which of them use a library is told from their text.
import type { Observation } from "../../findings/finding.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import { configOf, compilerFault } from "./config.ts";
import { moduleNameOf } from "./names.ts";

/** How a library shows in text. */
export interface LibraryTraces {
  readonly name: string;
  readonly traces: RegExp;
  /** The functions that a module gets by including the library. */
  readonly members?: readonly string[];
  /** Those of them that take a key or another decoder. */
  readonly combinators?: readonly string[];
}

/** A file that has to be converted before the library can go. */
export interface UnconvertedUser {
  readonly file: SourceFile;
  readonly offset: number;
  /** The project's module through which it uses the library, if it does not name it. */
  readonly through: string | undefined;
}

/** A module of the project's that offers the library's functions, or combinators made of them. */
interface Wrapper {
  readonly module: string;
  readonly members: readonly string[];
  readonly combinators: readonly string[];
}

/** The Reason and OCaml files that use a library, by its name or through any number of wrapper modules. */
export function unconvertedUsers(project: Project, library: LibraryTraces): UnconvertedUser[] {
  const users = new Map<SourceFile, UnconvertedUser>();
  const unread = project.search("reason", /\S/);
  if (unread.length === 0) return [];
  const { traces, members = [], combinators = [] } = library;
  const wrappers: Wrapper[] = [];
  const add = (file: SourceFile, offset: number, source: Wrapper, through?: string): void => {
    if (file.language === "reason") users.set(file, { file, offset, through });
    const wrapper = wrapperIn(file, source, through === undefined ? traces : mentionOf(through));
    if (wrapper) wrappers.push(wrapper);
  };
  const own: Wrapper = { module: library.name, members, combinators };
  for (const file of [...project.search("reason", traces), ...project.search("rescript", traces)])
    add(file, file.text.search(traces), own);
  for (const wrapper of wrappers) {
    for (const file of unread.filter((it) => !users.has(it))) {
      const offset = useOf(project, file, wrapper);
      if (offset !== -1) add(file, offset, wrapper, wrapper.module);
    }
  }
  return [...users.values()];
}

/** What a file passes on of the module that `mention` finds. */
function wrapperIn(file: SourceFile, source: Wrapper, mention: RegExp): Wrapper | undefined {
  const passesOn = [
    ...file.text.matchAll(/^[ \t]*(?:include|module\s+\w+\s*=)\s*[A-Z][\w.]*/gm),
  ].some(([line]) => mention.test(line));
  // A ReScript file's own combinators migrate, and keep their names for callers that cannot be seen.
  const own = file.language === "reason" ? combinatorsIn(file.text, source.combinators) : [];
  const members = [...(passesOn ? source.members : []), ...own];
  const combinators = [...source.combinators, ...own];
  return members.length > 0 ? { module: moduleNameOf(file.path), members, combinators } : undefined;
}

/** The definitions that rename a combinator, or give one a parameter of theirs as its first operand. */
function combinatorsIn(text: string, combinators: readonly string[]): string[] {
  if (combinators.length === 0) return [];
  const anyOf = `(?:${combinators.join("|")})`;
  const items = text.split(/^(?= {0,2}(?:let|and) )/m);
  return items.flatMap((item) => {
    const [, name, head = ""] =
      /^ *(?:let(?: rec)?|and) +([a-z_][\w']*)(\s*=\s*(?:\([^=]*?\)|\w+)[^=;]*=>|[^=]*=)/.exec(
        item,
      ) ?? [];
    if (name === undefined) return [];
    const body = item.slice(item.indexOf(head) + head.length);
    const parameters = head.match(/\b[a-z_]\w*/g) ?? [];
    const isAlias = new RegExp(`^\\s*[\\w.]*\\b${anyOf}\\s*;*\\s*$`).test(body);
    const passes = (it: string): boolean => new RegExp(`\\b${anyOf}[\\s([]+${it}\\b`).test(body);
    return isAlias || parameters.some(passes) ? [name] : [];
  });
}

/** Where a file names a member of a wrapper, or -1. */
function useOf(project: Project, { path, text }: SourceFile, { module, members }: Wrapper): number {
  if (moduleNameOf(path) === module) return -1;
  const anyOf = `(?:${members.join("|")})\\b`;
  const qualified = text.search(new RegExp(`\\b${module}(?:\\.[A-Z]\\w*)*\\.${anyOf}`));
  const whole = `\\b${module}(?:\\.[A-Z]\\w*)*`;
  const opening = text.search(
    new RegExp(`(?:\\bopen!?|\\binclude|\\bmodule\\s+\\w+\\s*=)\\s*${whole}\\b|${whole}\\.[({[]`),
  );
  if (qualified !== -1) return qualified;
  const isOpen = opening !== -1 || configOf(project, path).opens.includes(module);
  const member = isOpen ? text.search(new RegExp(`\\b${anyOf}`)) : -1;
  return member === -1 || opening === -1 ? member : opening;
}

function mentionOf(module: string): RegExp {
  return new RegExp(`\\b${module}\\b`);
}

export function conversionFinding(
  project: Project,
  { file, offset, through }: UnconvertedUser,
  library: string,
): Observation {
  const fault = compilerFault(configOf(project, file.path));
  const use = through === undefined ? library : `${library} through \`${through}\``;
  const step = fault
    ? `It has to be converted to ReScript, but ${fault}. Then run \`recodec convert\`.`
    : "Convert it to ReScript with `recodec convert`.";
  return {
    file: file.path,
    offset,
    rule: "convert-first",
    message: `This file uses ${use}. ${step}`,
  };
}
