// A decoder that reads some places of its input in turn, and then makes one value of what it found.
import { Code, isKind } from "../model/code.ts";
import type { Built, Model, TupleModel, UserFunction } from "../model/model.ts";
import { at, atEnd, memberOf, recordOf } from "./record.ts";

/** A key, or an index. */
export type Step = string | number;

export interface Read {
  readonly path: readonly Step[];
  readonly model: Model;
}

/** A place that has to be an array. */
export interface ArrayCheck {
  readonly path: readonly Step[];
  readonly length?: number | undefined;
  /** The message with which a missing item fails. Without one, that is read as undefined. */
  readonly missingItem?: string | undefined;
}

/** In its `build`, part `n` is what the read of that index gave. */
export interface Construction extends Built {
  readonly reads: readonly Read[];
  readonly array?: ArrayCheck | undefined;
  /** Runs last, on what `build` gives. */
  readonly convert?: UserFunction | undefined;
  /** Whether some part is the value of a label. */
  readonly hasLabels: boolean;
  /** Where the value is a record of just the parts, in their order. */
  readonly record?: { readonly type: string; readonly labels: readonly string[] } | undefined;
}

/** The one codec that does the same, if there is one. */
export function modelOfConstruction(construction: Construction): Model | undefined {
  const { convert } = construction;
  const item = withoutConversion(construction);
  if (!item || !convert) return item;
  const mapped = (inner: Model): Model => ({ kind: "map", item: inner, ...convert });
  return convert.mayFail ? mapped(item) : atEnd(item, mapped);
}

function withoutConversion(construction: Construction): Model | undefined {
  const { reads, array, build, shape, annotation, record } = construction;
  if (array) {
    const path = keysIn(array.path);
    const items = itemsIn(reads, array, 0);
    if (!path || !items?.length || array.missingItem !== undefined) return undefined;
    const anyLength = array.length === undefined;
    const tuple: TupleModel = { kind: "tuple", items, anyLength, build, shape, annotation };
    return under(path, tuple);
  }
  const models = reads.flatMap((it) => modelOfRead(it) ?? []);
  const [only, ...others] = models;
  if (!only || models.length < reads.length) return undefined;
  if (isKind(build, "part")) return only;
  if (others.length === 0 && memberOf("", only).key === undefined)
    return { kind: "unboxed", item: only, build, shape, annotation };
  const members = models.map((it, index) => memberOf(record?.labels[index] ?? `${index}`, it));
  const layout = record ? "named" : "positional";
  return { ...recordOf(layout, members), build, annotation, recordType: record?.type };
}

/** A decoder of the whole input, taken apart as far as it can be. */
export function constructionOf(model: Model): Construction {
  if (model.kind !== "object" || !model.build)
    return { reads: [{ path: [], model }], build: Code.part(0), hasLabels: false };
  const reads = model.members.map(({ key, model: item }): Read => ({
    path: [],
    model: key === undefined ? item : { kind: "at", path: [key], item },
  }));
  return { reads, build: model.build, annotation: model.annotation, hasLabels: true };
}

/** The decoders of an array's items from `first` on, if the reads are just those, in their order. */
export function itemsIn(
  reads: readonly Read[],
  { path, length }: ArrayCheck,
  first: number,
): Model[] | undefined {
  const items = reads.flatMap((read, index) => {
    const rest = within([...path, first + index], read);
    return (rest && modelOfRead(rest)) ?? [];
  });
  const isWhole = length === undefined || length === first + reads.length;
  return isWhole && items.length === reads.length ? items : undefined;
}

/** A read as seen from a place, if it lies there. */
export function within<T extends Pick<Read, "path">>(
  place: readonly Step[],
  read: T,
): T | undefined {
  const isInside = place.every((step, index) => read.path[index] === step);
  return isInside ? { ...read, path: read.path.slice(place.length) } : undefined;
}

export function modelOfRead({ path, model }: Read): Model | undefined {
  const keys = keysIn(path);
  return keys && under(keys, model);
}

export function under(keys: readonly string[], model: Model): Model {
  return keys.length === 0 ? model : at(keys, model);
}

export function keysIn(path: readonly Step[]): readonly string[] | undefined {
  return path.every((it) => typeof it === "string") ? path : undefined;
}

export function isSamePath(a: readonly Step[], b: readonly Step[]): boolean {
  return a.length === b.length && a.every((step, index) => step === b[index]);
}
