import { entriesOf, parsePath, valueAt } from "./paths.ts";

/** A place in an input that a decoder read. */
export interface Place {
  readonly read: string;
  readonly value: unknown;
  /** The tags around it, since they may decide how it is read. */
  readonly context: string;
}

/** Finds the places of one input, walking to each only once. */
export function placeFinder(
  input: unknown,
  isTag: (value: unknown) => boolean,
): (read: string) => Place {
  const places = new Map<string, Place>([["", { read: "", value: input, context: "" }]]);
  const tagsIn = new Map<Place, [string | number, unknown][]>();
  const find = (read: string): Place => {
    const known = places.get(read);
    if (known !== undefined) return known;
    const [above, step] = split(read);
    const owner = find(above);
    const tags = tagsIn.get(owner) ?? tagsOf(owner.value, isTag);
    tagsIn.set(owner, tags);
    const context = owner.context + tags.filter(([key]) => key !== step).join(";");
    const place = { read, value: valueAt(owner.value, [step]), context };
    places.set(read, place);
    return place;
  };
  return find;
}

/** The tag of an array is one of its first two items. */
function tagsOf(value: unknown, isTag: (value: unknown) => boolean): [string | number, unknown][] {
  return entriesOf(Array.isArray(value) ? value.slice(0, 2) : value).filter(([, it]) => isTag(it));
}

const splits = new Map<string, [string, string | number]>();

function split(read: string): [above: string, step: string | number] {
  let parts = splits.get(read);
  if (parts === undefined) {
    const path = parsePath(read);
    parts = [JSON.stringify(path.slice(0, -1)).slice(1, -1), path.at(-1) ?? ""];
    splits.set(read, parts);
  }
  return parts;
}
