import { camelCase, numbered } from "../../model/naming.ts";
import type { FileChange, Obstacle } from "../../project/change.ts";
import type { Project } from "../../project/project.ts";
import { WordIndex } from "../../project/word-index.ts";
import { append } from "../keyed-lists.ts";
import { settleDirectives } from "./directives.ts";
import { staleTags, untypedRewrites } from "./doc-comments.ts";
import { EditBuffer } from "./edit-buffer.ts";
import { mentions } from "./mentions.ts";
import { ImportGraph, moduleName } from "./modules/graph.ts";
import type { Script } from "./script.ts";
import { withSeparators } from "./separators.ts";

/** A file, with all those whose exports it passes on. */
interface Barrel {
  readonly files: ReadonlySet<string>;
  readonly words: WordIndex;
}

/** The buffers of one pass, made as files are first touched. */
export class EditBuffers {
  readonly #project: Project;
  readonly #buffers = new Map<Script, EditBuffer>();
  /** For each name that `exportName` has given, the files that got it. */
  readonly #exporters = new Map<string, string[]>();
  readonly #barrels = new Map<string, Barrel>();

  constructor(project: Project) {
    this.#project = project;
  }

  of(script: Script): EditBuffer {
    const buffer = this.#buffers.get(script) ?? new EditBuffer(this.#project, script);
    this.#buffers.set(script, buffer);
    return buffer;
  }

  /**
   * Reserves a name for a definition that may be exported. Where a barrel passes on the exports of
   * several files, the name is one that none of them has.
   */
  exportName(script: Script, wishes: readonly string[]): string {
    const { path } = script.file;
    const buffer = this.of(script);
    const graph = ImportGraph.of(this.#project);
    const barrels = Array.from(graph.barrelsOf(path), (it) => this.#barrel(graph, it));
    const isTakenIn = ({ files, words }: Barrel, name: string): boolean =>
      this.#exporters.get(name)?.some((it) => it !== path && files.has(it)) ||
      words
        .candidates(name)
        .some((it) => it !== path && mentions(this.#project.read(it) ?? "", name));
    const isFree = (name: string): boolean =>
      buffer.isFree(name) && !barrels.some((it) => isTakenIn(it, name));
    const wish = wishes.find((it) => buffer.isFree(it)) ?? wishes[0] ?? "";
    const qualified = barrels.some((it) => it.files.size > 1)
      ? [camelCase(`${moduleName(path)} ${wish}`)]
      : [];
    const name = [wish, ...qualified].find(isFree) ?? numbered(wish, isFree);
    append(this.#exporters, name, path);
    return buffer.freeName(name);
  }

  #barrel(graph: ImportGraph, path: string): Barrel {
    const known = this.#barrels.get(path);
    if (known) return known;
    const files = graph.passedOnBy(path);
    const barrel = { files, words: new WordIndex([...files], (it) => this.#project.read(it)) };
    this.#barrels.set(path, barrel);
    return barrel;
  }

  changes(): FileChange[] {
    return [...this.#buffers.values()]
      .filter((buffer) => buffer.script.file.editable)
      .map((buffer) => changeOf(this.#project, buffer))
      .filter((change) => change.edits.length > 0);
  }
}

/** The edits of a file, fitted to its comments and semicolons, and what stands in their way. */
function changeOf(project: Project, buffer: EditBuffer): FileChange {
  const { script } = buffer;
  const { edits, undecided } = settleDirectives(script, buffer.edits(), buffer.ranges);
  const obstacles = [
    ...undecided.map(({ comment, line }): Obstacle => ({
      offset: line.end,
      rule: "expected-type-error",
      reason: `the comment on line ${comment.loc?.start.line} expects a type error that the new code may not have`,
    })),
    ...untypedRewrites(project, script, edits),
  ];
  const rewirer = edits.length > 0 ? rewirerOf(project, script.file.path) : undefined;
  if (rewirer)
    obstacles.push({
      offset: undefined,
      rule: "rewired",
      reason: `${rewirer} reaches into its private names`,
    });
  const { obstacle } = buffer.imports;
  if (obstacle) obstacles.push({ offset: undefined, rule: "cannot-import", reason: obstacle });
  return {
    file: script.file.path,
    edits: [...withSeparators(script, edits), ...staleTags(script, edits)],
    obstacles,
  };
}

/** A test that reads or replaces what a file does not export, as `rewire` lets it. */
function rewirerOf(project: Project, path: string): string | undefined {
  if (!ImportGraph.of(project).isReplaceable(path)) return undefined;
  const tests = project.search("javascript", /\b__(get|set|with)__\(/);
  return tests.find(({ text }) => text.includes(`/${moduleName(path)}`))?.path;
}
