import type { Literal, Model } from "../../model/model.ts";
import { partsOf } from "../../model/properties.ts";
import { readText } from "../../project/encoding.ts";
import { EXPOSE } from "../protocol.ts";
import type { Bundle } from "../staging/bundle.ts";

const MAX_TAGS = 300;

const STRING = String.raw`"[^"\\\n]{1,60}"|'[^'\\\n]{1,60}'`;
const COMPARED = new RegExp(String.raw`(?:\bcase|[=!]==?|[<>]=?)\s*(${STRING}|-?\d{1,15}\b)`, "g");
const CONSTRUCTOR = new RegExp(String.raw`\b(?:TAG|NAME): (${STRING}|\d{1,3}\b)`, "g");
const ANY_STRING = new RegExp(`(${STRING})`, "g");
const NO_DATA = new RegExp(String.raw`(${EXPOSE}\(|\brequire\(|\bfrom )(${STRING})`, "g");

/** The constants that a decoder may tell apart, such as the tags of a switch. */
export interface Tags {
  /** Those that the model names. */
  readonly known: readonly Literal[];
  /** Those that its file, or a file that it imports, compares with. */
  readonly compared: readonly Literal[];
  /** Any other short string there, for a set or a table of names. */
  readonly mentioned: readonly Literal[];
  /** The tags of the ReScript variants that its file builds. No `switch` need name the last one. */
  readonly constructors: readonly Literal[];
}

export interface Program {
  readonly copy: string;
  readonly bundle: Bundle;
  readonly entry: string;
}

/** Both sides count: a tag that only the new code knows is a difference too. */
export function tagsOf(model: Model, programs: readonly Program[]): Tags {
  const nearest = [0, 1, 2].map((distance) => programs.flatMap((it) => textsAt(it, distance)));
  const seen = new Set<Literal>();
  const fresh = (tags: readonly Literal[]): Literal[] =>
    tags.filter((tag) => !seen.has(tag) && seen.add(tag)).slice(0, MAX_TAGS);
  const found = (texts: readonly string[], pattern: RegExp): Literal[] =>
    texts.flatMap((text) => [...text.matchAll(pattern)].map(([, it = ""]) => literalOf(it)));
  return {
    known: fresh([...modelsBelow(model)].flatMap(constantsOf)),
    compared: fresh(found(nearest.flat(), COMPARED)),
    mentioned: fresh(found(nearest.slice(0, 2).flat(), ANY_STRING)),
    constructors: [...new Set(found(nearest[0] ?? [], CONSTRUCTOR))].slice(0, MAX_TAGS),
  };
}

function literalOf(source: string): Literal {
  return /^["']/.test(source) ? source.slice(1, -1) : Number(source);
}

function textsAt({ copy, bundle, entry }: Program, distance: number): string[] {
  let files = [entry];
  for (let step = 0; step < distance; step++) {
    files = [...new Set(files.flatMap((file) => bundle.imports.get(file) ?? []))].slice(0, 100);
  }
  return files.map((file) => readText(copy, file).replace(NO_DATA, ""));
}

function constantsOf(model: Model): readonly Literal[] {
  if (model.kind === "literal") return model.values;
  if (model.kind === "variant")
    return model.cases.flatMap(({ tag, aliases = [] }) => [tag, ...aliases]);
  return ("hints" in model && model.hints) || [];
}

/** The parts of a model, what it refers to, and what its function was seen to read. */
export function modelsBehind(model: Model): readonly Model[] {
  if (model.kind === "reference") return [model.target.model ?? []].flat();
  return [...partsOf(model), ...(("reads" in model && model.reads) || [])];
}

/** A model and all that is behind it at any depth, each before its parts. */
export function modelsBelow(model: Model, found = new Set<Model>()): Set<Model> {
  if (found.has(model)) return found;
  found.add(model);
  for (const it of modelsBehind(model)) modelsBelow(it, found);
  return found;
}
