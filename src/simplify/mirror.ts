import { Code, isKind } from "../model/code.ts";
import {
  wrap,
  type Case,
  type Member,
  type Model,
  type ObjectModel,
  type ReferenceModel,
  type VariantModel,
} from "../model/model.ts";
import { definitionOf, reaches, resolved, sharedKey, writesAsIs } from "../model/properties.ts";
import { tagsOf } from "../model/variant.ts";

/** What has to be known of the project, to tell whether an encoder mirrors a decoder. */
export interface Mirroring {
  /** Whether two references name what merges into one codec. `isOneType` if their place shows that. */
  partners(decoder: ReferenceModel, encoder: ReferenceModel, isOneType: boolean): boolean;
  /** The codec for two parts of one type that do not mirror each other, if there may be one. */
  join?(decoder: Model, encoder: Model): Model | undefined;
  /** Whether a codec may hold the code that it takes from the encoder. */
  canUse?(codec: Model): boolean;
  /** Set between a conversion and its inverse, where nothing but the models shows the types to agree. */
  readonly isTypeUnknown?: boolean;
}

/** The codec that reads as the decoder does and writes the encoder's very bytes, if there is one. */
export function mirror(decoder: Model, encoder: Model, context: Mirroring): Model | undefined {
  const { partners, isTypeUnknown = false } = context;
  const inner = (a: Model, b: Model): Model | undefined =>
    mirror(a, b, context) ?? context.join?.(a, b);
  if (encoder.kind === "wrapper" && encoder.name === "lazy") return inner(decoder, encoder.item);
  // In a typed language, a definition may be declared as one that only reads.
  const isNamed = context.join && reaches(decoder, (it) => it.kind === "reference", false);
  if (!isTypeUnknown && !isNamed && writesAsIs(encoder) && writesSameText(decoder)) return decoder;
  switch (decoder.kind) {
    case "primitive":
      return encoder.kind === "primitive" && encoder.name === decoder.name ? decoder : undefined;
    case "reference": {
      const named = definitionOf(decoder);
      if (encoder.kind !== "reference" || !partners(named, encoder, !isTypeUnknown))
        return undefined;
      if (!encoder.args?.length) return decoder;
      const args = named.args && zip(named.args, encoder.args, inner);
      if (!args || args.every((it, index) => it === named.args?.[index])) return args && decoder;
      const { code } = decoder;
      return isKind(code, "call")
        ? { ...decoder, args, code: { ...code, args: args.map(Code.codec) } }
        : undefined;
    }
    case "withFallback": {
      const item = inner(decoder.item, encoder);
      return item && { ...decoder, item };
    }
    case "map": {
      const converts = encoder.kind === "writer" && !isTypeUnknown ? encoder.converts : undefined;
      const item =
        converts && mirror(decoder.item, converts.item, { partners, isTypeUnknown: true });
      if (!item) return undefined;
      const codec: Model = {
        kind: "transform",
        item,
        decode: decoder.code,
        encode: converts.encode,
      };
      return context.canUse?.(codec) === false ? undefined : codec;
    }
    case "wrapper": {
      const { name } = decoder;
      const transparent = name === "required" || name === "lazy";
      const opposite = name === "lenient" ? "option" : name;
      const matches = encoder.kind === "wrapper" && encoder.name === opposite;
      if (!transparent && !matches) return undefined;
      const item = inner(decoder.item, matches && !transparent ? encoder.item : encoder);
      if (item === undefined) return undefined;
      if (name !== "lenient") return wrap(name, item);
      // `option` writes None as null. It also reads null as None, which the item must not undo.
      return rejectsNull(decoder.item) ? wrap("lenient", wrap("option", item)) : undefined;
    }
    case "tuple": {
      if (
        encoder.kind !== "tuple" ||
        decoder.shape !== encoder.shape ||
        !decoder.build !== !decoder.shape
      )
        return undefined;
      const items = zip(decoder.items, encoder.items, inner);
      return items && { ...decoder, items };
    }
    case "unboxed": {
      const isAlike =
        encoder.kind === "unboxed" && decoder.shape && decoder.shape === encoder.shape;
      const item = isAlike ? inner(decoder.item, encoder.item) : undefined;
      return item && { ...decoder, item };
    }
    case "object":
      return encoder.kind === "object" ? mirrorObject(decoder, encoder, inner) : undefined;
    case "variant":
      return encoder.kind === "variant" ? mirrorVariant(decoder, encoder, inner) : undefined;
    default:
      return undefined;
  }
}

type Merge = (decoder: Model, encoder: Model) => Model | undefined;

function mirrorObject(decoder: ObjectModel, encoder: ObjectModel, inner: Merge): Model | undefined {
  if (encoder.layout !== decoder.layout || encoder.recordType !== decoder.recordType)
    return undefined;
  const written = decoder.members.flatMap(
    ({ key, name }) =>
      encoder.members.find((it) => typeof key === "string" && it.key === key && it.name === name) ??
      [],
  );
  if (sharedKey(decoder.members) !== undefined || written.length < encoder.members.length)
    return undefined;
  const members = zip(decoder.members, written, (a, b): Member | undefined => {
    const model = inner(a.model, b.model);
    return model && { ...a, model };
  });
  if (written.every((it, index) => it === encoder.members[index]))
    return members && { ...decoder, members };
  return members && { ...decoder, members, keyOrder: encoder.members.map((it) => String(it.key)) };
}

function mirrorVariant(
  decoder: VariantModel,
  encoder: VariantModel,
  inner: Merge,
): Model | undefined {
  const wireOf = ({ forms, tagKey, contentKey }: VariantModel): string =>
    JSON.stringify([forms, tagKey, contentKey]);
  if (wireOf(decoder) !== wireOf(encoder) || decoder.otherwise) return undefined;
  const written = decoder.cases.flatMap(
    (read) =>
      encoder.cases.find((it) => it.shape === read.shape && tagsOf(read).includes(it.tag)) ?? [],
  );
  if (written.length < encoder.cases.length) return undefined;
  const cases = zip(decoder.cases, written, (a, b): Case | undefined => {
    const parts = zip(a.parts, b.parts, (read, write) => {
      const model =
        read.key === write.key && !read.isWhole ? inner(read.model, write.model) : undefined;
      return model && { ...read, model };
    });
    const aliases = tagsOf(a).flatMap((it) => (it === b.tag ? [] : String(it)));
    return parts && { ...a, parts, tag: b.tag, spelling: b.spelling, aliases };
  });
  return cases && { ...decoder, cases };
}

/** Texts that stand for the type of a model's value. Two models that share one are of one type. */
export function typesOf(model: Model): string[] {
  if (model.kind === "object") return model.recordType === undefined ? [] : [model.recordType];
  const shapes =
    model.kind === "variant"
      ? model.cases.map((it) => it.shape)
      : "shape" in model
        ? [model.shape]
        : [];
  // Tuples, literals and polymorphic variants have no declaration.
  return shapes.flatMap((it) => (it !== undefined && /^[^(#[]*:\d/.test(it) ? it : []));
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
  if (node?.kind === "codec") return rejectsNull(node.items[0]);
  if (node?.kind === "map" || node?.kind === "transform" || node?.kind === "unboxed")
    return rejectsNull(node.item);
  if (node?.kind !== "wrapper")
    return node?.kind === "tuple" || node?.kind === "variant" || node?.kind === "at";
  if (node.name === "lazy")
    return (
      ["object", "variant"].includes(resolved(node.item)?.kind ?? "") && rejectsNull(node.item)
    );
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
