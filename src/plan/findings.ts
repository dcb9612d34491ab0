import type { Form, Observation } from "../findings/finding.ts";
import type { RuleName } from "../findings/rules.ts";
import type { Unsupported } from "../findings/unsupported.ts";
import { contains, type Range } from "../layout/edit.ts";

/** A piece of legacy code. */
export interface Site extends Range {
  readonly file: string;
}

export function finding({ file, start, end }: Site, rule: RuleName, message: string): Observation {
  return { file, offset: start, end, rule, message };
}

/** The start of some code, for a message. */
export function quoted(code: string): string {
  const flat = code.replace(/\s+/g, " ").replaceAll("`", "'");
  return `\`${flat.length > 50 ? `${flat.slice(0, 47).trimEnd()}...` : flat}\``;
}

/** `merges` is for an encoder that joins the codec of its decoder. */
export function becomes(
  site: Site,
  { before, after, form }: { before: string; after: string; form: Form },
  merges = false,
): Observation {
  const result = after === before ? `a ${form}` : `the ${form} \`${after}\``;
  const message = `\`${before}\` ${merges ? "merges into" : "becomes"} ${result}.`;
  return { ...finding(site, "definition", message), form };
}

export function evaluatedAway(site: Site, name: string, form: Form): Observation {
  return { ...finding(site, "definition", `\`${name}\` is evaluated where it is used.`), form };
}

/** `after` is undefined where the wrapper holds its codec itself. */
export function keptWrapper(
  site: Site,
  before: string,
  after: string | undefined,
  why: string,
): Observation {
  const around = after === undefined ? "" : ` around \`${after}\``;
  const message = `\`${before}\` stays as a wrapper${around}, because ${why}.`;
  return finding(site, "kept-wrapper", message);
}

/** `subject` is the text of the decoder or encoder that is used. */
export function movedUse(site: Site, subject: string): Observation {
  return finding(site, "use", `This use of ${quoted(subject)} moves to its codec.`);
}

export function stillThrows(site: Site, subject: string): Observation {
  return finding(site, "still-throws", `${quoted(subject)} still throws on bad data here.`);
}

/** `subject` is the name or the text of the code that stays. */
export function stays(site: Site, subject: string, why: Unsupported, rule: RuleName): Observation {
  const start = why.offset !== undefined && why.offset < site.end ? why.offset : site.start;
  const message = `${quoted(subject)} stays, because ${why.message}.`;
  return finding({ ...site, start: Math.max(start, site.start) }, why.rule ?? rule, message);
}

/** The findings of one pass. Code that is emitted twice reports once. */
export class Findings {
  readonly #files = new Map<string, Map<string, Observation>>();

  add(observation: Observation): void {
    const { file, rule, offset, end } = observation;
    const known = this.#files.get(file) ?? new Map<string, Observation>();
    const key = `${rule} ${offset} ${end}`;
    this.#files.set(file, known.set(key, known.get(key) ?? observation));
  }

  hasMigrated(file: string): boolean {
    return [...(this.#files.get(file)?.values() ?? [])].some(isMigrated);
  }

  /** A use inside other migrated code is a part of that, and has no finding of its own. */
  list(): Observation[] {
    return [...this.#files.values()].flatMap((known) => {
      const all = [...known.values()];
      const migrated = all.filter(isMigrated);
      const isPart = (inner: Observation): boolean =>
        migrated.some(
          (outer) =>
            outer !== inner &&
            (inner.rule === "use" ||
              (outer.rule === "definition" && outer.offset < inner.offset)) &&
            contains(rangeOf(outer), rangeOf(inner)),
        );
      return all
        .filter((it) => !/^(use|still-throws)$/.test(it.rule) || !isPart(it))
        .map(({ end: _end, ...observation }) => observation);
    });
  }
}

function isMigrated({ rule }: Observation): boolean {
  return rule === "definition" || rule === "use";
}

function rangeOf({ offset, end = offset }: Observation): Range {
  return { start: offset, end };
}
