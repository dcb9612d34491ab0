import type { Observation } from "../../../src/findings/finding.ts";
import type { RuleName } from "../../../src/findings/rules.ts";
import { contains, type Range } from "../../../src/layout/edit.ts";
import type { Model } from "../../../src/model/model.ts";
import { formOf } from "../../../src/model/properties.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import { swallowedErrors } from "../quirks.ts";

interface Entry {
  readonly range: Range;
  readonly observation: Observation;
}

/** The findings of one file. */
export class Tally {
  readonly #file: SourceFile;
  readonly #migrated: Entry[] = [];
  readonly #notices: Entry[] = [];

  constructor(file: SourceFile) {
    this.#file = file;
  }

  definition(range: Range, message: string, model: Model): void {
    const { observation } = this.#entry(range, "definition", message);
    this.#migrated.push({ range, observation: { ...observation, form: formOf(model) } });
  }

  use(range: Range, message: string): void {
    this.#migrated.push(this.#entry(range, "use", message));
  }

  swallowed(range: Range, model: Model): void {
    const message = swallowedErrors([model]);
    if (message !== undefined) this.note(range, "swallowed-error", message);
  }

  note(range: Range, rule: RuleName, message: string): void {
    this.#notices.push(this.#entry(range, rule, message));
  }

  get migratedAny(): boolean {
    return this.#migrated.length > 0;
  }

  /** One for each definition, and one for each use outside a definition. */
  observations(): Observation[] {
    const definitions = this.#migrated.filter((it) => it.observation.rule === "definition");
    const notices = this.#notices.filter(
      ({ range, observation }) =>
        observation.rule !== "still-throws" || !definitions.some((it) => contains(it.range, range)),
    );
    const rules = new Set(notices.map((it) => it.observation.rule));
    const byRule = [...rules].map((rule) => notices.filter((it) => it.observation.rule === rule));
    return [this.#migrated, ...byRule].flatMap(outermost).map((it) => it.observation);
  }

  #entry(range: Range, rule: RuleName, message: string): Entry {
    return { range, observation: { file: this.#file.path, offset: range.start, rule, message } };
  }
}

function outermost(entries: readonly Entry[]): Entry[] {
  const sorted = entries.toSorted(
    (a, b) => a.range.start - b.range.start || b.range.end - a.range.end,
  );
  let end = -1;
  return sorted.filter(({ range }) => {
    const isOutside = range.end > end;
    end = Math.max(end, range.end);
    return isOutside;
  });
}
