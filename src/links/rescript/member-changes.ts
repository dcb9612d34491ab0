import { moduleNameOf, type Definition, type Space } from "../../languages/rescript/names.ts";
import { parseReScript } from "../../languages/rescript/parse.ts";
import type { Name } from "../../languages/rescript/syntax.ts";
import { findAll } from "../../languages/rescript/tree.ts";
import type { SourceFile } from "../../project/project.ts";
import { isMember, type Comparison, type Side } from "./comparison.ts";

/** A member of a module, without its tree. */
export interface Member {
  readonly path: string;
  readonly space: Space;
  readonly name: Name;
}

/** The members that went from the project's modules, and those that came. It holds no tree. */
export class MemberChanges {
  readonly went: Member[] = [];
  readonly came: Member[] = [];
  /** The modules that lost an `include`, and so members whose names are not known. */
  readonly emptied: string[] = [];
  /** The names of `went` and `came`. */
  readonly words = new Set<string>();
  readonly #places = new Set<string>();
  readonly #names = new Set<string>();

  /** Takes in the edited files of one batch. Throws a `SyntaxFault` if one does not parse. */
  add(comparison: Comparison, paths: readonly string[]): void {
    comparison.requireParsed(paths);
    const includes = (file: SourceFile): number => findAll(parseReScript(file), "include").length;
    for (const { before, after } of comparison.versionsOf(paths)) {
      if (includes(after) < includes(before)) this.emptied.push(moduleNameOf(before.path));
      const kept = new Set<Definition>();
      for (const it of comparison.after.declarationsIn(after).filter(isMember)) {
        const origin = comparison.originOf(it);
        if (origin) kept.add(origin);
        else this.#note("after", it);
      }
      for (const it of comparison.before.declarationsIn(before).filter(isMember))
        if (!kept.has(it)) this.#note("before", it);
    }
  }

  /** Whether a definition of that side is one of `went`, for `before`, or of `came`. */
  has(side: Side, definition: Definition): boolean {
    return this.#places.has(placeOf(side, definition));
  }

  /** Whether a member of this name went or came. */
  hasName(space: Space, name: string | undefined): boolean {
    return this.#names.has(`${space} ${name}`);
  }

  #note(side: Side, definition: Definition): void {
    const { file, space, name } = definition;
    (side === "before" ? this.went : this.came).push({ path: file.path, space, name });
    this.words.add(name.text);
    this.#places.add(placeOf(side, definition));
    this.#names.add(`${space} ${name.text}`);
  }
}

function placeOf(side: Side, { file, space, name }: Definition): string {
  return `${side} ${space} ${name.text} ${name.start} ${file.path}`;
}
