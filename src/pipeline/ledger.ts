import type { Finding, Observation } from "../findings/finding.ts";
import { type RuleName, rules } from "../findings/rules.ts";
import type { Edit } from "../layout/edit.ts";
import type { Disk } from "../project/disk.ts";
import type { Draft } from "../project/draft.ts";
import { MAX_PARSED_BYTES } from "../project/limits.ts";
import { History } from "./history.ts";
import type { RecordedMigration } from "./outcome.ts";
import type { LibraryUse, Migration, Plan } from "../transform/transform.ts";

/** Stands as the transform of a finding that belongs to the run as a whole. */
export const PIPELINE = "recodec";

/** These describe a file, so every transform that meets the file would say the same. */
const oncePerFile: ReadonlySet<RuleName> = new Set(["syntax-error", "compiler-output"]);

/** What these say of a definition is out of date once a later transform has rewritten it. */
const provisional: ReadonlySet<RuleName> = new Set(["definition", "array-variant"]);

interface Entry extends Observation {
  readonly transform: string;
}

/** What the passes have said, at offsets of the files as they were before the run. */
export class Ledger {
  readonly migrations: RecordedMigration[] = [];
  readonly libraries: LibraryUse[] = [];
  readonly #history = new History();
  #entries: Entry[] = [];
  readonly #said = new Set<string>();

  originalOffset(file: string, offset: number): number {
    return this.#history.originalOffset(file, offset);
  }

  /** The offset is in the file's latest text. */
  note(transform: string, observation: Observation): void {
    const offset = this.originalOffset(observation.file, observation.offset);
    this.noteInOriginal(transform, { ...observation, offset });
  }

  noteInOriginal(transform: string, observation: Observation): void {
    const { file, rule } = observation;
    if (oncePerFile.has(rule)) {
      if (this.#said.has(`${rule} ${file}`)) return;
      this.#said.add(`${rule} ${file}`);
    }
    this.#entries.push({ ...observation, transform });
  }

  accept(transform: string, plan: Plan, edits: ReadonlyMap<string, readonly Edit[]>): void {
    this.#supersede(transform, plan.observations);
    const left = new Set(
      this.#entries
        .filter((it) => it.rule === "array-variant" && it.transform !== transform)
        .map((it) => `${it.offset} ${it.file}`),
    );
    // An earlier transform has already said why this definition stays.
    const isRepeat = ({ file, offset, rule }: Observation): boolean =>
      rules[rule].status === "manual" && left.has(`${this.originalOffset(file, offset)} ${file}`);
    for (const it of plan.observations) if (!isRepeat(it)) this.note(transform, it);
    for (const { file, name } of plan.absorbed ?? []) {
      for (const it of this.migrations.filter((one) => one.file === file && one.after === name))
        this.migrations.splice(this.migrations.indexOf(it), 1);
    }
    for (const migration of plan.migrations.filter((it) => !this.#continues(it))) {
      const offset = this.originalOffset(migration.file, migration.offset);
      this.migrations.push({ ...migration, offset, transform });
    }
    this.libraries.push(...plan.libraries);
    for (const [file, fileEdits] of edits) this.#history.record(file, fileEdits);
  }

  /** One finding stands for one definition, however many transforms had a hand in it. */
  #supersede(transform: string, observations: readonly Observation[]): void {
    const rewritten = new Set(
      observations
        .filter(({ rule }) => rule === "definition")
        .map(({ file, offset }) => `${this.originalOffset(file, offset)} ${file}`),
    );
    this.#entries = this.#entries.flatMap((it) => {
      const isOutdated =
        it.transform !== transform &&
        provisional.has(it.rule) &&
        rewritten.has(`${it.offset} ${it.file}`);
      if (!isOutdated) return it;
      return it.remainder === undefined ? [] : { ...it, message: it.remainder };
    });
  }

  /** Whether it rewrites what an earlier pass wrote. That migration then leads to the newest code. */
  #continues({ file, before, after, model, direction }: Migration): boolean {
    const earlier = this.migrations.filter((it) => it.file === file && it.direction === direction);
    const first = earlier.findLast((it) => it.after === before && it.before !== before);
    if (!first) return false;
    this.migrations[this.migrations.indexOf(first)] = { ...first, after, model };
    // The name in between is in neither the old code nor the new.
    const quoted = (name: string): string => `\`${name.split(".").at(-1)}\``;
    const rename = (_: string, at: number): string => quoted(at === 0 ? first.before : after);
    this.#entries = this.#entries.map((it) =>
      it.file === file && it.offset === first.offset
        ? { ...it, message: it.message.replace(quoted(before), rename) }
        : it,
    );
    return true;
  }

  noteWithheld(draft: Draft, disk: Disk): void {
    for (const file of draft.withheld) {
      if (!draft.isEditable(file)) continue;
      const content = disk.content(file);
      const message =
        content.kind === "unreadable"
          ? `Cannot read this file: ${content.cause}.`
          : `This file is larger than ${MAX_PARSED_BYTES / 2 ** 20} MB, the most that is parsed.`;
      this.note(PIPELINE, { file, offset: 0, rule: "unreadable-file", message });
    }
  }

  /** The file of each thing that was said. */
  get files(): string[] {
    return this.#entries.map(({ file }) => file);
  }

  has(rule: RuleName): boolean {
    return this.#entries.some((entry) => entry.rule === rule);
  }

  hasErrors(): boolean {
    return this.#entries.some(({ rule }) => rules[rule].status === "error");
  }

  findings(textBefore: (file: string) => string | undefined): Finding[] {
    const entries = this.#entries.toSorted(
      (a, b) => compareText(a.file, b.file) || a.offset - b.offset,
    );
    let cursor: Cursor | undefined;
    return entries.map(({ file, offset, transform, rule, message, form }) => {
      if (cursor?.file !== file) cursor = new Cursor(file, textBefore(file) ?? "");
      const { status } = rules[rule];
      return {
        file,
        ...cursor.advanceTo(offset),
        transform,
        rule,
        status,
        message,
        ...(form && { form }),
      };
    });
  }
}

/** By code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function inFileOrder(findings: readonly Finding[]): Finding[] {
  return findings.toSorted(
    (a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column,
  );
}

/** Turns rising offsets into lines and columns in one pass over the text. */
class Cursor {
  readonly file: string;
  readonly #text: string;
  #line = 1;
  #lineStart = 0;

  constructor(file: string, text: string) {
    this.file = file;
    this.#text = text;
  }

  advanceTo(offset: number): { line: number; column: number } {
    let end = this.#text.indexOf("\n", this.#lineStart);
    while (end !== -1 && end < offset) {
      this.#line += 1;
      this.#lineStart = end + 1;
      end = this.#text.indexOf("\n", this.#lineStart);
    }
    return { line: this.#line, column: offset - this.#lineStart + 1 };
  }
}
