import { wrap, type Member, type Model, type ReferenceModel } from "../model/model.ts";
import { resolved, sharedKey, writesAsIs } from "../model/properties.ts";

/** Whether two references name a decoder and an encoder that merge into one codec. */
export type Partners = (decoder: ReferenceModel, encoder: ReferenceModel) => boolean;

/** The codec that reads as the decoder does and writes the encoder's very bytes, if there is one. */
export function mirror(decoder: Model, encoder: Model, partners: Partners): Model | undefined {
  const inner = (a: Model, b: Model): Model | undefined => mirror(a, b, partners);
  if (encoder.kind === "wrapper" && encoder.name === "lazy") return inner(decoder, encoder.item);
  if (writesAsIs(encoder) && writesSameText(decoder)) return decoder;
  switch (decoder.kind) {
    case "primitive":
      return encoder.kind === "primitive" && encoder.name === decoder.name ? decoder : undefined;
    case "reference":
      return encoder.kind === "reference" && partners(decoder, encoder) ? decoder : undefined;
    case "withFallback": {
      const item = inner(decoder.item, encoder);
      return item && { ...decoder, item };
    }
    case "wrapper": {
      const { name } = decoder;
      const transparent = name === "required" || name === "lazy";
      const opposite = name === "lenient" ? "option" : name;
      const matches = encoder.kind === "wrapper" && encoder.name === opposite;
      const item = inner(decoder.item, matches && !transparent ? encoder.item : encoder);
      if (item === undefined || !(transparent || matches)) return undefined;
      if (name !== "lenient") return wrap(name, item);
      // `option` writes None as null. It also reads null as None, which the item must not undo.
      return rejectsNull(item) ? wrap("lenient", wrap("option", item)) : undefined;
    }
    case "tuple": {
      if (encoder.kind !== "tuple") return undefined;
      const items = zip(decoder.items, encoder.items, inner);
      return items && { kind: "tuple", items };
    }
    case "object": {
      if (encoder.kind !== "object" || encoder.layout !== decoder.layout) return undefined;
      if (sharedKey(decoder.members) !== undefined) return undefined;
      const members = zip(decoder.members, encoder.members, (a, b): Member | undefined => {
        const alike = typeof a.key === "string" && a.key === b.key && a.name === b.name;
        const model = alike ? inner(a.model, b.model) : undefined;
        return model && { ...a, model };
      });
      return members && { ...decoder, members };
    }
    default:
      return undefined;
  }
}

function zip<T>(
  as: readonly T[],
  bs: readonly T[],
  merge: (a: T, b: T) => T | undefined,
): T[] | undefined {
  const merged = as.flatMap((a, index) => {
    const b = bs[index];
    return (b && merge(a, b)) ?? [];
  });
  return merged.length === as.length && as.length === bs.length ? merged : undefined;
}

function writesSameText(model: Model): boolean {
  const copies = model.kind === "wrapper" && (model.name === "array" || model.name === "dict");
  return copies ? writesSameText(model.item) : writesAsIs(model);
}

function rejectsNull(model: Model): boolean {
  const node = resolved(model);
  if (node?.kind === "primitive") return node.name !== "json";
  if (node?.kind === "object") return !node.anyInput;
  if (node?.kind !== "wrapper") return node?.kind === "tuple";
  if (node.name === "lazy") return resolved(node.item)?.kind === "object" && rejectsNull(node.item);
  return ["array", "list", "pairList", "dict"].includes(node.name);
}

/** The ways in which an encoder's keys differ from those that a decoder reads, as phrases. */
export function keyGaps(read: readonly string[], written: readonly string[]): string[] {
  const list = (keys: readonly string[]): string =>
    [...new Set(keys)].map((key) => JSON.stringify(key)).join(", ");
  const unread = written.filter((key) => !read.includes(key));
  const unwritten = read.filter((key) => !written.includes(key));
  return [
    ...(unread.length > 0 ? [`${list(unread)} is written but never read`] : []),
    ...(unwritten.length > 0 ? [`${list(unwritten)} is read but never written`] : []),
  ];
}

/** The top-level keys that a model reads or writes, or undefined if they cannot all be seen. */
export function keysOf(model: Model): string[] | undefined {
  const all = (parts: readonly (string[] | undefined)[]): string[] | undefined =>
    parts.includes(undefined) ? undefined : parts.flatMap((part) => part ?? []);
  const known = (key: unknown): string[] | undefined =>
    typeof key === "string" ? [key] : undefined;
  switch (model.kind) {
    case "object":
      return all(
        model.members.map((it) => (it.key === undefined ? keysOf(it.model) : known(it.key))),
      );
    case "at":
      return known(model.path[0]);
    case "constant":
      return [];
    case "reader":
      return model.reads && all(model.reads.map(keysOf));
    case "map":
    case "withFallback":
      return keysOf(model.item);
    case "wrapper":
      return model.name === "lenient" ? keysOf(model.item) : undefined;
    default:
      return undefined;
  }
}
