import type { Key, Member, Model, ObjectModel } from "../model/model.ts";
import { mayAcceptAbsence, required, resolved, runsUserCode } from "../model/properties.ts";

/** Reads a key that must be there, whatever the item would make of its absence. */
export function at(path: readonly Key[], item: Model): Model {
  return item.kind === "at"
    ? { kind: "at", path: [...path, ...item.path], item: item.item }
    : { kind: "at", path, item: required(item) };
}

/** Changes what is done with the value at the end of a path, or with the whole value if none. */
export function atEnd(model: Model, change: (item: Model) => Model): Model {
  return model.kind === "at" ? at(model.path, change(withoutRequired(model.item))) : change(model);
}

export function withoutRequired(model: Model): Model {
  return model.kind === "wrapper" && model.name === "required" ? model.item : model;
}

/** The member that does what a decoder of the whole object does: under one key where it can be. */
export function memberOf(name: string, model: Model): Member {
  return { name, ...(keyed(model) ?? { key: undefined, model }) };
}

function keyed(model: Model): { key: Key; model: Model } | undefined {
  if (model.kind === "at") {
    const [key, ...path] = model.path;
    if (key === undefined) return undefined;
    return { key, model: path.length === 0 ? model.item : { ...model, path } };
  }
  const forgives =
    model.kind === "withFallback" || (model.kind === "wrapper" && model.name === "lenient");
  if (!forgives && (model.kind !== "map" || model.mayFail)) return undefined;
  const inner = keyed(model.item);
  if (inner === undefined) return undefined;
  if (!forgives) return { key: inner.key, model: { ...model, item: inner.model } };
  // What forgives an absent key on the outside would hide the answer of one that does so within.
  if (mayAcceptAbsence(inner.model)) return undefined;
  return { key: inner.key, model: { ...model, item: withoutRequired(inner.model) } };
}

/**
 * A record whose members were read one after another, with no test of the input beforehand. To test
 * it first is the same only if a member would reject a non-object before any has an effect.
 */
export function recordOf(layout: ObjectModel["layout"], members: readonly Member[]): ObjectModel {
  const decisive = members.find((member) => needsObject(member) || actsOnAnyInput(member));
  return { kind: "object", layout, members, anyInput: !decisive || !needsObject(decisive) };
}

function needsObject({ key, model }: Member): boolean {
  if (key !== undefined) return !mayAcceptAbsence(model);
  const whole = resolved(model);
  return whole?.kind === "at" || (whole?.kind === "object" && !whole.anyInput);
}

function actsOnAnyInput({ key, model }: Member): boolean {
  return key === undefined ? runsUserCode(model) : model.kind === "map";
}
