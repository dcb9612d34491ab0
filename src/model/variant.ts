// Where the runtime puts the cases of a variant in JSON.
import type { Case, Literal, Member, VariantModel } from "./model.ts";
import { isScalar } from "./properties.ts";

export type Form = VariantModel["forms"][number];

/** The tag that is written, and then the others that are read. */
export function tagsOf({ tag, aliases = [] }: Case): Literal[] {
  return [tag, ...aliases];
}

/** The key that a part has in an object, which for one that is only a position is none. */
export function keyOfPart({ parts, layout }: Case, index: number): Member["key"] {
  const part = parts[index];
  if (part?.isWhole || part?.key !== undefined) return part.key;
  const name = layout?.parts[index]?.at(-1);
  return name === undefined || /^(_?\d+|VAL)$/.test(name) ? part?.name : name;
}

/** The parts that have no key, and do not read the tagged object itself. */
function namelessParts(entry: Case): Case["parts"] {
  return entry.parts.filter((it, index) => keyOfPart(entry, index) === undefined && !it.isWhole);
}

export function canHold(form: Form, entry: Case, { tagKey = "type" }: VariantModel): boolean {
  if (form === "string") return entry.parts.length === 0;
  if (form !== "tagged") return true;
  // A part with no key is merged into the object, so it has to be an object itself.
  const nameless = namelessParts(entry);
  const collides = entry.parts.some((_, index) => keyOfPart(entry, index) === tagKey);
  return nameless.length <= 1 && !nameless.some((it) => isScalar(it.model)) && !collides;
}

/** The form in which a case is written. */
export function writtenForm(entry: Case, variant: VariantModel): Form | undefined {
  return variant.forms.find((form) => canHold(form, entry, variant));
}

export function hasFields({ parts }: Case): boolean {
  return parts.some(({ key, isWhole }) => key !== undefined || isWhole);
}
