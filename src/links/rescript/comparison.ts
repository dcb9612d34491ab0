import {
  moduleNameOf,
  wordPattern,
  type Definition,
  type Meaning,
} from "../../languages/rescript/names.ts";
import { hasScope } from "../../languages/rescript/names/declared.ts";
import { parseReScript } from "../../languages/rescript/parse.ts";
import { ancestorsOf, is, modulePathOf } from "../../languages/rescript/tree.ts";
import { offsetBefore, type Range } from "../../layout/edit.ts";
import { lineOf } from "../../layout/lines.ts";
import type { SourceFile } from "../../project/project.ts";
import type { BrokenLink, Revision } from "../link.ts";
import type { MemberChanges } from "./member-changes.ts";
import { Program } from "./program.ts";

export type Side = "before" | "after";

/** One edit, with where it lies in each version of its file. */
export interface Change extends Readonly<Record<Side, Range>> {
  readonly path: string;
}

export type Versions = Readonly<Record<Side, SourceFile>>;

/** The two versions of a program, and which of their parts are the same. */
export class Comparison {
  readonly before: Program;
  readonly after: Program;
  readonly members: MemberChanges;
  readonly #revision: Revision;
  readonly #changes = new Map<string, readonly Change[]>();

  constructor(revision: Revision, members: MemberChanges) {
    this.#revision = revision;
    this.before = new Program(revision.before);
    this.after = new Program(revision.after);
    this.members = members;
  }

  /** Whether it is a member that went, for `before`, or one that came. */
  isOnlyOn(side: Side, meaning: Meaning | undefined): meaning is Definition {
    return (
      meaning?.kind === "definition" &&
      this.members.has(side, meaning) &&
      meaning.file === this[side].project.file(meaning.file.path)
    );
  }

  /** The members that came in these files. */
  cameIn(paths: readonly string[]): Definition[] {
    return this.versionsOf(paths)
      .flatMap(({ after }) => this.after.declarationsIn(after))
      .filter((it) => this.isOnlyOn("after", it));
  }

  /** Throws a `SyntaxFault` if the new text of one of these files does not parse. */
  requireParsed(paths: readonly string[]): void {
    for (const file of paths.flatMap((it) => this.#revision.after.file(it) ?? []))
      parseReScript(file);
  }

  versionsOf(paths: readonly string[]): Versions[] {
    return [...new Set(paths)].flatMap((path) => {
      const [before, after] = [this.before.project.file(path), this.after.project.file(path)];
      return before && after ? { before, after } : [];
    });
  }

  changesIn(path: string): readonly Change[] {
    const known = this.#changes.get(path);
    if (known) return known;
    let growth = 0;
    const changes = (this.#revision.edits.get(path) ?? []).map((edit): Change => {
      const start = edit.start + growth;
      growth += edit.text.length - (edit.end - edit.start);
      return { path, before: edit, after: { start, end: start + edit.text.length } };
    });
    this.#changes.set(path, changes);
    return changes;
  }

  /** The change that replaced or wrote some of this text. */
  changeAt(side: Side, path: string, { start, end }: Range): Change | undefined {
    return this.changesIn(path).find((it) => it[side].start < end && start < it[side].end);
  }

  /** For a place in text that no edit wrote. */
  offsetBefore(path: string, offset: number): number {
    return offsetBefore(offset, this.#revision.edits.get(path) ?? []);
  }

  /**
   * What a definition was before the edits. One in new text is the nearest of the same name and
   * module that was rewritten. Undefined if it is new.
   */
  originOf(definition: Definition): Definition | undefined {
    const { space, name, node } = definition;
    const { path } = definition.file;
    const file = this.before.project.file(path);
    if (!file) return undefined;
    if (node.kind === "file") return { ...definition, file };
    const namesakes = this.before
      .declarationsIn(file)
      .filter((it) => it.space === space && it.name.text === name.text);
    const change = this.changeAt("after", path, name);
    if (!change)
      return namesakes.find((it) => it.name.start === this.offsetBefore(path, name.start));
    const rewritten = namesakes.filter(
      (it) =>
        (this.changeAt("before", path, it.name) ?? it.node.kind === "typeDeclaration") &&
        isMember(it) === isMember(definition) &&
        modulePathOf(it.node).join() === modulePathOf(node).join(),
    );
    return nearest(rewritten, (it) => distance(it.name, change.before));
  }

  /** The change in or nearest to some text. */
  changeNear(side: Side, path: string, range: Range): Change | undefined {
    return nearest(this.changesIn(path), (it) => distance(it[side], range));
  }

  /** `cause` is a guess. Without one, it is a change to a module that the broken file names. */
  blame(cause: Change | undefined, broken: SourceFile, at: Range, fault: string): BrokenLink {
    const edited = editedIn(this.#revision);
    const names = (path: string): boolean =>
      wordPattern(moduleNameOf(path)).test(`${broken.text} ${moduleNameOf(broken.path)}`);
    const suspect = edited.find(names) ?? edited[0] ?? broken.path;
    const change = cause ?? this.changeNear("after", broken.path, at) ?? this.changesIn(suspect)[0];
    const start = this.offsetBefore(broken.path, at.start);
    const line = lineOf(this.#revision.before.read(broken.path) ?? "", start);
    return {
      file: change?.path ?? suspect,
      offset: change?.before.start ?? 0,
      message: fault.replace("{place}", () => `${broken.path}:${line}`),
    };
  }
}

export function editedIn({ edits }: Revision): string[] {
  return [...edits.keys()].filter((it) => /\.resi?$/.test(it));
}

export function isSame(a: Definition | undefined, b: Definition | undefined): boolean {
  return (
    a !== undefined &&
    (a === b || (a.node.kind === "file" && a.file.path === b?.file.path && is(b.node, "file")))
  );
}

/** Whether it belongs to a module, and not to a function or a block. */
export function isMember({ node }: Definition): boolean {
  const owner = ancestorsOf(node).find((it) => hasScope(it) && it.kind !== "letBinding");
  return is(owner, "file", "structure", "signature");
}

function distance(a: Range, b: Range): number {
  return Math.max(0, a.start - b.end, b.start - a.end);
}

function nearest<T>(items: readonly T[], measure: (item: T) => number): T | undefined {
  return items.toSorted((a, b) => measure(a) - measure(b))[0];
}
