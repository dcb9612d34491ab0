import type { VariantForm } from "../../../src/project/project.ts";
import {
  innerOf,
  reached,
  seen,
  type CaseSketch,
  type Combinator,
  type Seen,
  type Sketch,
  type VariantSketch,
} from "../sketch.ts";
import { deciders, sharingInput, typesOf, type JsonType } from "../traits.ts";
import { misfit } from "./fit.ts";

/** A variant that cannot change its form because of a codec around it, and why, as a clause. */
export type Hazard = readonly [VariantSketch, string];

const jsonTypes: Readonly<Record<VariantForm, JsonType>> = {
  array: "array",
  tagged: "object",
  adjacent: "object",
  string: "string",
};

/** The hazards that one codec makes for the variants inside it. */
export function hazardsIn(node: Seen, form: VariantForm): Hazard[] {
  if (node.kind === "unknown") return [];
  if (node.kind === "combinator") return underCombinator(node, form);
  const isTagged = node.kind === "variant" && node.wire?.forms.includes("tagged");
  const parts = node.kind === "object" ? node.parts : (node.cases ?? []).flatMap((it) => it.parts);
  const merged = parts.filter(
    ({ role, key }) => role === "inline" || (isTagged && role === "argument" && key === undefined),
  );
  return blame(
    merged.flatMap((it) => sharingInput(it.codec)),
    "it is merged into an object around it",
  );
}

function blame(nodes: readonly Seen[], reason: string): Hazard[] {
  return nodes.flatMap((it): Hazard[] => (it.kind === "variant" ? [[it, reason]] : []));
}

function underCombinator({ name, items }: Combinator, form: VariantForm): Hazard[] {
  const [first, others] = [items.slice(0, 1), items.slice(1)];
  switch (name) {
    case "oneOf":
      return items.flatMap((item, index) => {
        // A constant at the end is a fallback: it writes nothing, and takes only what is left.
        const rivals = items.filter((it, at) => at < index || (at > index && !isConstant(it)));
        return blame(
          rivals.flatMap(deciders).flatMap((rival) => contested(item, rival, form)),
          "another alternative of a `oneOf` around it may read the same JSON",
        );
      });
    case "codec": {
      const read = new Set(blame(reached(first), "").map(([it]) => placeOf(it)));
      const written = blame(reached(others), "what it writes is read by other code, in a `codec`");
      const [reader, ...rest] = first.flatMap(deciders);
      const isRead = (it: VariantSketch): boolean =>
        read.has(placeOf(it)) ||
        (rest.length === 0 &&
          others.flatMap(deciders).includes(it) &&
          changesWith(it, reader, form));
      return written.filter(([it]) => !isRead(it));
    }
    case "pipe":
    case "andThen": {
      const peeks = first.flatMap(deciders).some((it) => typesOf(it).includes("array"));
      return peeks ? blame(reached(others), `the first step of \`${name}\` looks at its JSON`) : [];
    }
    case "unchanged":
      return blame(reached(first), "`unchanged` hands its JSON on as the value");
    default:
      return [];
  }
}

/** Whether the other half of a `codec` is a variant that will read what this one writes in the new form. */
function changesWith(writer: VariantSketch, reader: Seen | undefined, form: VariantForm): boolean {
  if (reader?.kind !== "variant" || !reader.wire || !reader.cases || !writer.wire) return false;
  const { wire, cases } = reader;
  const placesOf = ({ parts }: CaseSketch): string =>
    JSON.stringify(parts.map((it) => [it.role, it.key]));
  const isAlike = (written: CaseSketch): boolean =>
    cases.every((it) => !it.tags.includes(written.tags[0]) || placesOf(it) === placesOf(written));
  const hasKeys = wire.tagKey === writer.wire.tagKey && wire.contentKey === writer.wire.contentKey;
  const isTogether = reader.file === writer.file && reader.owner === writer.owner;
  return isTogether && hasKeys && !!writer.cases?.every(isAlike) && !misfit(cases, wire, form);
}

/** A generic codec has a sketch for each use, and all are the same code. */
export function placeOf({ file, offset }: VariantSketch): string {
  return `${offset} ${file.path}`;
}

function isConstant(sketch: Sketch): boolean {
  const node = seen(sketch);
  return node.kind === "combinator" && node.name === "constant";
}

/** The codecs in an alternative whose new form the rival might read too, or have written. */
function contested(alternative: Sketch, rival: Seen, form: VariantForm): Seen[] {
  const taken = typesOf(rival);
  return deciders(alternative).flatMap((own) => {
    if (own.kind !== "variant") {
      return typesOf(own).some((it) => taken.includes(it)) ? reached([own]) : [];
    }
    if (areApart(own, rival)) return [];
    const overlaps = (it: VariantForm): boolean => taken.includes(jsonTypes[it]);
    return [
      ...(overlaps(form) ? [own] : []),
      ...((own.wire?.forms.some(overlaps) ?? true) ? reached(innerOf(own)) : []),
    ];
  });
}

/** Whether no input can have a tag of both. */
function areApart(variant: VariantSketch, rival: Seen): boolean {
  if (rival.kind === "variant" && rival.wire?.tagKey !== variant.wire?.tagKey) return false;
  const [ours, theirs] = [tagsOf(variant), tagsOf(rival)];
  return !!ours && !!theirs && !ours.some((it) => theirs.includes(it));
}

function tagsOf(node: Seen): readonly string[] | undefined {
  if (node.kind === "combinator") return node.strings;
  const tags = node.kind === "variant" && !node.otherwise && node.cases?.flatMap((it) => it.tags);
  return tags && tags.every((it) => it !== undefined) ? tags : undefined;
}
