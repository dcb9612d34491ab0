import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import { FIXED_MODULE } from "../../../../src/languages/rescript/exposure.ts";
import type { Model } from "../../../../src/model/model.ts";
import { arrow } from "../../../../src/model/rescript-code.ts";
import type { Project } from "../../../../src/project/project.ts";
import { inexact } from "../../findings.ts";
import type { Candidate } from "./definitions.ts";
import type { TaggedCase } from "./read-cases.ts";
import { readReader, type Reading } from "./read-reader.ts";
import { readWriter } from "./read-writer.ts";

/** What becomes one codec: a reader, a writer, or both. The codec stands where `home` does. */
export interface Group {
  readonly home: Candidate;
  readonly reading: Reading | undefined;
  writer?: { readonly candidate: Candidate; readonly cases: readonly TaggedCase[] };
}

/** Sorts the candidates of one file into groups, and says why the others stay. */
export function groupsOf(
  project: Project,
  candidates: readonly Candidate[],
): { groups: Group[]; left: Map<Candidate, string> } {
  const groups: Group[] = [];
  const left = new Map<Candidate, string>();
  const tryToPlace = (candidate: Candidate, place: () => void): void => {
    const outcome = attempt(() => {
      if (candidate.context.names.isInFixedModule(candidate.old)) inexact(FIXED_MODULE);
      if (candidate.group.bindings.length > 1) inexact("it is one of a recursive group");
      if (candidate.fn && candidate.binding.type) inexact("its type is written on its name");
      place();
    });
    if (outcome instanceof Unsupported) left.set(candidate, outcome.message);
  };
  for (const home of candidates.filter((it) => it.role === "reader")) {
    tryToPlace(home, () => {
      groups.push({ home, reading: readReader(home.context, home.alternatives, !home.fn) });
    });
  }
  for (const candidate of candidates.filter((it) => it.role === "writer")) {
    // A writer stays with its reader, and for the same cause.
    const [reader, reason] = [...left].find(([it]) => tagsRead(it, candidate) > 1) ?? [];
    const reads = ({ home }: Group): boolean => tagsRead(home, candidate) === candidate.tags.size;
    if (reader && !groups.some(reads)) {
      left.set(reader, `${reason}. So does its writer \`${candidate.old.name.text}\``);
      continue;
    }
    tryToPlace(candidate, () => {
      const { fn, context } = candidate;
      const cases = fn ? readWriter(context, fn) : [];
      const partner = groups.findLast((it) => !it.writer && reads(it));
      if (partner?.reading) {
        assertMirrors(partner.home, partner.reading, candidate, cases);
        partner.writer = { candidate, cases };
      } else {
        assertAlone(project, candidate);
        groups.push({ home: candidate, reading: undefined, writer: { candidate, cases } });
      }
    });
  }
  return { groups, left };
}

/** How many of the tags that one candidate writes another reads, in the same module. */
function tagsRead(reader: Candidate, { group, tags }: Candidate): number {
  const isBeside = reader.role === "reader" && reader.group.parent === group.parent;
  return isBeside ? [...tags].filter((it) => reader.tags.has(it)).length : 0;
}

function outline({ layout, parts }: TaggedCase): string {
  return `${layout.key} ${parts.map((it) => it.key).join()}`;
}

function assertMirrors(
  reader: Candidate,
  reading: Reading,
  writer: Candidate,
  written: readonly TaggedCase[],
): void {
  if (writer.group.start < reader.group.start)
    inexact("it stands above its reader, where their codec is not yet defined");
  if (reader.binding.type) inexact("the type of its reader says that it only reads");
  for (const read of reading.cases) {
    const mirror = written.find((it) => it.layout.key === read.layout.key);
    const partner = reading.cases.find((it) => it.tag === mirror?.tag);
    if (
      !mirror ||
      !partner ||
      outline(mirror) !== outline(partner) ||
      outline(read) !== outline(partner)
    )
      inexact(`it does not write \`${read.tag}\` with the codecs that read it`);
  }
  if (written.length > new Set(reading.cases.map(outline)).size)
    inexact("it writes a case that its reader does not give");
}

/** A writer with a codec of its own could change its wire format while its reader does not. */
function assertAlone(
  project: Project,
  { context: { source }, group: statement, tags }: Candidate,
): void {
  const reader = project.search("rescript", /Json|JSON|Recodec/).find((file) => {
    const text = file === source.file ? file.text.replace(source.slice(statement), "") : file.text;
    return [...tags].filter((it) => text.includes(`"${it}"`)).length > 1;
  });
  if (reader)
    inexact(`code in ${reader.path} may read what it writes, and they cannot become one codec`);
}

/** Tags that give one value are one case, under the tag that is written. */
export function variantOf({ home, reading, writer }: Group): Model {
  const all = reading?.cases ?? writer?.cases ?? [];
  const cases = all.flatMap((entry) => {
    const alike = all.filter((it) => outline(it) === outline(entry));
    const main = alike.find(({ tag }) => writer?.cases.some((it) => it.tag === tag)) ?? alike[0];
    if (entry !== main) return [];
    return {
      tag: entry.tag,
      spelling: home.context.source.slice(entry.spelling),
      aliases: alike.filter((it) => it !== entry).map((it) => it.tag),
      parts: entry.parts.map(({ model }) => ({ key: undefined, model })),
      build: entry.layout.build,
    };
  });
  const throws = reading?.style === "fails" || reading?.style === "raises";
  const error = throws ? arrow(reading.refusal.input ?? "_", reading.refusal.code) : undefined;
  const wording = reading?.coversPayloads ? { error } : { unknownCase: error };
  const model: Model = { kind: "variant", forms: ["array"], cases, ...wording };
  for (const it of [home, writer?.candidate ?? home]) it.context.self.target.model = model;
  return model;
}
