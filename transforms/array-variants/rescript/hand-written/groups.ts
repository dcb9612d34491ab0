import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import { FIXED_MODULE } from "../../../../src/languages/rescript/exposure.ts";
import type { Model } from "../../../../src/model/model.ts";
import { arrow } from "../../../../src/model/rescript-code.ts";
import type { Project } from "../../../../src/project/project.ts";
import type { EncoderRun } from "../../../../src/read/rescript/evaluation/encoding.ts";
import type { Interpreter } from "../../../../src/read/rescript/evaluation/interpreter.ts";
import { giveUp } from "../../../../src/read/rescript/evaluation/values.ts";
import { mirror, type Mirroring } from "../../../../src/simplify/mirror.ts";
import { inexact } from "../../findings.ts";
import type { Candidate, Tagged } from "./definitions.ts";
import { readReader, type Reading } from "./read-reader.ts";
import { readWriter } from "./read-writer.ts";

/** What becomes one codec: a reader, a writer, or both. The codec stands where `home` does. */
export interface Group {
  readonly home: Candidate;
  readonly reading: Reading | undefined;
  writer?: Candidate;
  model: Model;
  /** The runs that the model is made from. */
  readonly runs: Interpreter[];
}

/** Sorts the candidates into groups, and adds the others to those that are `left`, with why they stay. `writers` gets the name of the one that stays with a reader. */
export function groupsOf(
  project: Project,
  candidates: readonly Candidate[],
  left: Map<Tagged, string>,
  writers: Map<Tagged, string>,
): Group[] {
  const groups: Group[] = [];
  const tryToPlace = (candidate: Candidate, place: () => void): void => {
    const outcome = attempt(() => {
      if (candidate.context.w.names.isInFixedModule(candidate.old)) inexact(FIXED_MODULE);
      if (candidate.group.bindings.length > 1) inexact("it is one of a recursive group");
      if (candidate.fn && candidate.binding.type) inexact("its type is written on its name");
      place();
    });
    if (outcome instanceof Unsupported) left.set(candidate, outcome.message);
  };
  for (const home of candidates.filter((it) => it.role === "reader")) {
    tryToPlace(home, () => {
      const reading = readReader(home.context, home.alternatives, !home.fn);
      const runs = home.alternatives.flatMap(({ paths }) => paths.map((it) => it.run));
      groups.push({ home, reading, model: reading.model, runs });
    });
  }
  for (const candidate of candidates.filter((it) => it.role === "writer")) {
    // A writer stays with its reader, and for the same cause.
    const reader = [...left.keys()].find((it) => tagsRead(it, candidate) > 1);
    const reads = ({ home }: Group): boolean => tagsRead(home, candidate) === candidate.tags.size;
    if (reader && !groups.some(reads)) {
      writers.set(reader, candidate.old.name.text);
      continue;
    }
    tryToPlace(candidate, () => {
      const { fn, context } = candidate;
      const runs: EncoderRun[] = [];
      const model = readWriter(context, fn ?? giveUp(), runs);
      const partner = groups.findLast((it) => !it.writer && reads(it));
      if (partner) {
        partner.model = merged(partner, candidate, model);
        partner.writer = candidate;
        partner.runs.push(...runs);
      } else {
        assertAlone(project, candidate);
        groups.push({ home: candidate, reading: undefined, writer: candidate, model, runs });
      }
    });
  }
  return groups;
}

/** How many of the tags that one candidate writes another reads, in the same module. */
function tagsRead(reader: Tagged, { group, tags }: Candidate): number {
  const isBeside = reader.role === "reader" && reader.group.parent === group.parent;
  return isBeside ? [...tags].filter((it) => reader.tags.has(it)).length : 0;
}

function merged({ home: reader, model: reads }: Group, writer: Candidate, writes: Model): Model {
  if (writer.group.start < reader.group.start)
    inexact("it stands above its reader, where their codec is not yet defined");
  if (reader.binding.type) inexact("the type of its reader says that it only reads");
  const textOf = ({ context }: Candidate, model: Model): string | undefined =>
    model === context.self ? "self" : [...context.named].find(([, it]) => it === model)?.[0];
  const partners: Mirroring["partners"] = (a, b) => textOf(reader, a) === textOf(writer, b);
  const codec = mirror(reads, writes, { partners });
  return (
    codec ??
    inexact(
      `it does not write just the cases of \`${reader.old.name.text}\`, with the codecs that read them`,
    )
  );
}

/** A writer with a codec of its own could change its wire format while its reader does not. */
function assertAlone(
  project: Project,
  {
    context: {
      w: { source },
    },
    group: statement,
    tags,
  }: Candidate,
): void {
  const reader = project.search("rescript", /Json|JSON|Recodec/).find((file) => {
    const text = file === source.file ? file.text.replace(source.slice(statement), "") : file.text;
    return [...tags].filter((it) => text.includes(`"${it}"`)).length > 1;
  });
  if (reader)
    inexact(`code in ${reader.path} may read what it writes, and they cannot become one codec`);
}

/** The codec, with the reader's own words for what it refuses. */
export function codecOf({ home, reading, writer = home, model: bare }: Group): Model {
  const throws = reading?.style === "fails" || reading?.style === "raises";
  const error = throws ? arrow(reading.refusal.input ?? "_", reading.refusal.code) : undefined;
  const model = { ...bare, ...(reading?.coversPayloads ? { error } : { unknownCase: error }) };
  for (const it of [home, writer]) it.context.self.target.model = model;
  return model;
}
