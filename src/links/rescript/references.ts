import { configOf } from "../../languages/rescript/config.ts";
import {
  presumed,
  wordPattern,
  type Definition,
  type Found,
} from "../../languages/rescript/names.ts";
import { pervasives } from "../../languages/rescript/names/standard-library.ts";
import { contains } from "../../layout/edit.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import type { BrokenLink } from "../link.ts";
import { isSame, type Change, type Comparison, type Side, type Versions } from "./comparison.ts";
import type { MemberChanges } from "./member-changes.ts";
import { referencesIn, type Reference } from "./program.ts";

interface Link extends Reference {
  readonly found: Found;
  readonly target: Definition | undefined;
  /** The edit that replaced or wrote it. */
  readonly change: Change | undefined;
}

/** The files that hold a name which went or came, or whose PPX may write one. */
export function mayRefer(project: Project, { went, words, emptied }: MemberChanges): SourceFile[] {
  const losesFunctions = went.some((it) => /_(de|en)code$/.test(it.name.text));
  return [
    ...[...words, ...emptied].flatMap((it) => project.search("rescript", wordPattern(it), it)),
    ...(losesFunctions ? project.search("rescript", /@(decco|spice)\b/) : []),
  ];
}

/** The names in these files that no longer resolve, or that now mean something else. */
export function brokenReferences(comparison: Comparison, paths: readonly string[]): BrokenLink[] {
  const { emptied, words } = comparison.members;
  return comparison.versionsOf(paths).flatMap((file) => {
    const { path, text } = file.after;
    const edited = new Set(
      comparison.changesIn(path).flatMap((it) => {
        const sides = (["before", "after"] as const).map((side) =>
          file[side].text.slice(it[side].start, it[side].end),
        );
        return sides.join(" ").match(/[\w']+/g) ?? [];
      }),
    );
    // While the same modules are in scope, edits can affect only the names that they hold.
    const isWhole =
      edited.has("open") ||
      edited.has("include") ||
      emptied.some((it) => wordPattern(it).test(text));
    const linksOn = (side: Side): Link[] =>
      referencesIn(file[side])
        .filter(({ parts }) => isWhole || parts.some((it) => words.has(it) || edited.has(it)))
        .map((reference) => {
          const found = comparison[side].resolve(reference);
          const target = found.meaning.kind === "definition" ? found.meaning : undefined;
          const change = comparison.changeAt(side, path, reference);
          return Object.assign(reference, { found, target, change });
        });
    return new FileLinks(comparison, file, linksOn("before"), linksOn("after")).broken();
  });
}

/** The references of one file, before and after. */
class FileLinks {
  readonly #comparison: Comparison;
  readonly #file: Versions;
  readonly #before: readonly Link[];
  readonly #after: readonly Link[];
  readonly #byChange: Record<Side, ReadonlyMap<Change | undefined, readonly Link[]>>;

  constructor(comparison: Comparison, file: Versions, before: Link[], after: Link[]) {
    this.#comparison = comparison;
    this.#file = file;
    this.#before = before;
    this.#after = after;
    this.#byChange = { before: byChange(before), after: byChange(after) };
  }

  broken(): BrokenLink[] {
    const comparison = this.#comparison;
    const key = ({ space, text }: Link, offset: number): string => `${space} ${text} ${offset}`;
    const olds = new Map(this.#before.map((it) => [key(it, it.start), it]));
    return this.#after.flatMap((link) => {
      const old = olds.get(key(link, comparison.offsetBefore(link.file.path, link.start)));
      const meant = link.change
        ? (this.#copiedTarget(link) ?? this.#hiddenSuccessor(link))
        : old?.target;
      const target = presumed(link.found.meaning);
      const isLost = meant !== undefined && !this.#means(link, meant);
      const isUnbound = this.#isNewlyUnbound(link);
      if (!isLost && !isUnbound && (link.change || !old || !this.#isCaptured(old, link))) return [];

      const went = comparison.isOnlyOn("before", meant) ? meant : undefined;
      const came = comparison.isOnlyOn("after", target) ? target : undefined;
      const cause =
        (went && comparison.changeNear("before", went.file.path, went.name)) ??
        (came && comparison.changeNear("after", came.file.path, came.name));
      const fate =
        isUnbound || !target || target.kind === "foreign"
          ? "would not be defined"
          : "would mean something else";
      return comparison.blame(cause, link.file, link, `\`${link.text}\` at {place} ${fate}`);
    });
  }

  /** The references with the same text in the same edit. */
  #twinsOf(side: Side, { change, space, text }: Link): Link[] {
    return (this.#byChange[side].get(change) ?? []).filter(
      (it) => it.space === space && it.text === text,
    );
  }

  /** `meant` may be of either side. */
  #means({ found }: Link, meant: Definition): boolean {
    const target = presumed(found.meaning);
    if (target?.kind !== "definition") return false;
    return target === meant || isSame(this.#comparison.originOf(target), meant);
  }

  /** What the same name meant in the text that was replaced, if no copy of it still means that. */
  #copiedTarget(link: Link): Definition | undefined {
    const { change, file } = link;
    const isInside = (side: Side, it: Definition | undefined): boolean =>
      !!change && it?.file.path === file.path && contains(change[side], it.name);
    const twins = this.#twinsOf("before", link);
    const olds = twins
      .map((it) => presumed(it.found.meaning))
      .filter((it) => it?.kind === "definition");
    if (olds.some((it) => isInside("before", it))) return undefined;
    // A variable of the new text's own may take the name of a definition whose uses were renamed.
    const isRewritten = (it: Definition): boolean =>
      this.#comparison.changeAt("before", it.file.path, it.name) !== undefined;
    const outer = twins
      .flatMap((it) => it.target ?? [])
      .filter((it) => !isInside("after", link.target) || !isRewritten(it));
    const copies = this.#twinsOf("after", link);
    return copies.some((copy) => outer.some((it) => this.#means(copy, it))) ? undefined : outer[0];
  }

  /**
   * The replaced text named a definition, and the new text has the name of what took its place. If
   * nothing in the file reaches that successor, another of the same name hides it.
   */
  #hiddenSuccessor(link: Link): Definition | undefined {
    const comparison = this.#comparison;
    const qualifierOf = ({ parts }: Link): string => parts.slice(0, -1).join(".");
    if (!comparison.members.hasName(link.space, link.parts.at(-1))) return undefined;
    const homes = (this.#byChange.before.get(link.change) ?? []).flatMap((old) => {
      const { target } = old;
      if (!target || qualifierOf(old) !== qualifierOf(link)) return [];
      const home = comparison.changeAt("before", target.file.path, target.name);
      return home &&
        home !== link.change &&
        !this.#after.some((it) => it.text === old.text && this.#means(it, target))
        ? home
        : [];
    });
    const namesakes = comparison
      .cameIn(homes.map((it) => it.path))
      .filter((it) => it.space === link.space && it.name.text === link.parts.at(-1));
    return namesakes.find(
      (successor) =>
        homes.some((it) => it.path === successor.file.path && contains(it.after, successor.name)) &&
        !this.#after.some((it) => presumed(it.found.meaning) === successor),
    );
  }

  /** Whether a name from outside the project is now a new one of the project's, or another library's. */
  #isCaptured(old: Link, link: Link): boolean {
    const [was, now] = [old.found.meaning, link.found.meaning];
    if (was.kind === "foreign" && now.kind === "foreign") return was.path !== now.path;
    return !old.target && this.#comparison.isOnlyOn("after", link.target);
  }

  /** A name that was unbound before too is one that some PPX defines. */
  #isNewlyUnbound(link: Link): boolean {
    const { found, parts, space, text, file } = link;
    const [head = ""] = parts;
    const comparison = this.#comparison;
    if (found.isGlobal && (parts.length > 1 || space === "module")) {
      // One letter is an alias, unless it is the module of Sury.
      const isOwn = /^[A-RT-Z]$/.test(head) || comparison.members.hasName("module", head);
      const isKnown = (it: Link): boolean =>
        it.parts[0] === head &&
        it.found.meaning.kind === "foreign" &&
        it.found.meaning.path.split(".")[0] === head;
      return isOwn && !this.#before.some(isKnown);
    }
    const isUnbound = ({ isGlobal, isMissing }: Found): boolean => isGlobal || isMissing;
    if (!isUnbound(found) || (found.isGlobal && space === "value" && pervasives.has(head)))
      return false;
    if (this.#before.some((it) => it.space === space && it.text === text && isUnbound(it.found)))
      return false;
    const isDeclaredHere = (["before", "after"] as const).some((side) =>
      comparison[side]
        .declarationsIn(this.#file[side])
        .some((it) => it.space === space && it.name.text === text),
    );
    // The compiler has types of its own, and finds a constructor or a field by its type.
    if (found.isGlobal && space !== "value") return space === "type" && isDeclaredHere;
    const { ppx } = configOf(comparison.after.project, file.path);
    const isTransparent = ppx.every((it) => /decco|spice/.test(it));
    return isDeclaredHere || comparison.members.hasName(space, parts.at(-1)) || isTransparent;
  }
}

function byChange(links: readonly Link[]): Map<Change | undefined, Link[]> {
  const groups = new Map<Change | undefined, Link[]>();
  for (const link of links) {
    const group = groups.get(link.change) ?? [];
    group.push(link);
    groups.set(link.change, group);
  }
  return groups;
}
