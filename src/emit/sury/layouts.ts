import { Unsupported } from "../../findings/unsupported.ts";
import { Code, filled, isKind } from "../../model/code.ts";
import {
  wrap,
  type AtModel,
  type Built,
  type Key,
  type Member,
  type Model,
  type ObjectModel,
  type TupleModel,
} from "../../model/model.ts";
import {
  inWritingOrder,
  isPrimitive,
  reaches,
  resolved,
  runsUserCode,
} from "../../model/properties.ts";
import { huggingCall, lambda, tuple } from "../../model/rescript-code.ts";
import { objectOf } from "../../model/values.ts";
import { isTyped, refusesAbsence, staysAbsent } from "./properties.ts";
import { type Context, schemaOf, step } from "./schema.ts";

/** A value around its parts, and the constant that tells it from the other cases of a variant. */
export interface Layout extends Pick<Built, "annotation" | "build"> {
  readonly parts: readonly Pick<Member, "key" | "model">[];
  readonly tag?: readonly [place: Code, value: Code];
}

export function headOf(parameter: string, { annotation }: Pick<Built, "annotation">): Code {
  return annotation ? ["(", parameter, "): ", annotation] : parameter;
}

function definer(
  callee: string,
  layout: Layout,
  reads: (s: string) => Code[],
  context: Context,
): Code {
  const s = context.file.builder;
  const parts = reads(s);
  const value = filled(layout.build, (index) => parts[index]);
  if (!layout.tag)
    return huggingCall(callee, [lambda(headOf(parts.length ? s : "_", layout), value)]);
  const tag = Code.call(`${s}.tag`, layout.tag);
  const body = Code.block([tag, ...(isKind(value, "block") ? value.statements : [value])]);
  return huggingCall(callee, [lambda(headOf(s, layout), body)]);
}

function fieldAt(s: Code, path: readonly Key[], schema: Code): Code {
  const [key = "", ...rest] = path;
  if (rest.length > 0) return fieldAt([s, ".nested(", Code.ofKey(key), ")"], rest, schema);
  return Code.call([s, ".field"], [Code.ofKey(key), schema]);
}

export function pathSchema({ path, item }: AtModel, context: Context): Code {
  if (path.length === 0) return schemaOf(item, context);
  const s = context.file.builder;
  return huggingCall("S.object", [lambda(s, fieldAt(s, path, schemaOf(item, context)))]);
}

interface Placed {
  readonly path: readonly Key[];
  readonly model: Model;
}

/** A member with no key that only looks under some keys is a field there. */
function placeOf(model: Model): Placed | undefined {
  if (model.kind === "at" && model.path.length > 0) return { path: model.path, model: model.item };
  // Under a key, a message of the user's would gain that key's path.
  if (model.kind !== "map" || model.mayFail) return undefined;
  const inner = placeOf(model.item);
  return inner && { path: inner.path, model: { ...model, item: inner.model } };
}

/** The place of each part. One that Sury cannot read from a place of its own has none. */
function placesOf(
  { parts }: Layout,
  anyInput: boolean,
  taken: readonly string[],
  { writes }: Context,
): (Placed | undefined)[] {
  const places: (Placed | undefined)[] = [];
  // `s.nested` gathers the fields under one key, which moves them past any between.
  const isOrdered = writes || parts.some((it) => runsUserCode(it.model));
  for (const { key, model } of parts) {
    const place = key === undefined ? placeOf(model) : { path: [key], model };
    const shared = (it: Placed | undefined): number => {
      const differs = it?.path.findIndex((each, at) => each !== place?.path[at]) ?? 0;
      return differs === -1 ? (it?.path.length ?? 0) : differs;
    };
    const clashes = (it: Placed | undefined): boolean =>
      (it !== undefined && shared(it) === Math.min(it.path.length, place?.path.length ?? 0)) ||
      (isOrdered && shared(it) > shared(places.at(-1)));
    const fits =
      place !== undefined &&
      !places.some(clashes) &&
      !taken.some((it) => it === place.path[0]) &&
      (key !== undefined || !anyInput || refusesAbsence(place.model));
    places.push(fits ? place : undefined);
  }
  return places;
}

/** A part for `s.flatten`, which shares no key, and changes the order in which fields are read and written. */
function flattenable(
  { parts }: Layout,
  places: readonly (Placed | undefined)[],
  taken: readonly string[],
): Model | undefined {
  const part = parts.find((it, at) => !places[at] && it.model.kind !== "constant");
  const inner =
    part && part.key === undefined && isTyped(part.model) ? resolved(part.model) : undefined;
  if (inner?.kind !== "object" || parts.some((it) => runsUserCode(it.model))) return undefined;
  const keys = [
    ...taken,
    ...places.flatMap((it) => it?.path[0] ?? []),
    ...inner.members.map((it) => it.key),
  ];
  const areApart = keys.every((it) => typeof it === "string") && new Set(keys).size === keys.length;
  return areApart ? part?.model : undefined;
}

/** `S.object`. A part that reads the whole object finds it under a key that `inlining` adds. */
export function fieldsSchema(
  layout: Layout,
  context: Context,
  { anyInput = false, taken = [] }: { anyInput?: boolean; taken?: readonly string[] } = {},
): Code {
  const { file } = context;
  const places = placesOf(layout, anyInput, taken, context);
  const flattened = anyInput || context.writes ? undefined : flattenable(layout, places, taken);
  const inlined: Code[] = [];
  const reads = (s: string): Code[] =>
    layout.parts.map(({ key, model }, index) => {
      const place = places[index];
      if (place) return fieldAt(s, place.path, schemaOf(place.model, context));
      // Sury takes a constant for a tag, and would refuse to write another value.
      if (key === undefined && model.kind === "constant" && model.isWrittenOut && !context.writes)
        return model.value;
      if (model === flattened) return Code.call(`${s}.flatten`, [schemaOf(model, context)]);
      const spare = `...${index}`;
      if (key !== undefined || model.kind !== "constant") inlined.push(Code.literal(spare));
      const whole =
        key === undefined
          ? model
          : { ...objectOf([{ name: "", key, model }]), anyInput, build: Code.part(0) };
      return fieldAt(s, [spare], schemaOf(whole, context));
    });
  const schema = definer("S.object", layout, reads, context);
  if (inlined.length === 0) return anyInput ? step(schema, file.local("anyInput")) : schema;
  const check = anyInput ? [`~check=${file.local("objectOrEmpty")}`] : [];
  return step(schema, file.local(context.writes ? "inlining" : "readingWhole"), [
    Code.array(inlined),
    ...check,
  ]);
}

export function objectSchema(model: ObjectModel, context: Context, keepsAbsent = true): Code {
  const { members, build = "", annotation, anyInput, keyOrder } = model;
  const { file } = context;
  let schema = fieldsSchema({ parts: members, build, annotation }, context, { anyInput });
  if (keyOrder) {
    const isWriter = (it: Model): boolean => it.kind === "writer" || it.kind === "transform";
    schema = reaches(model, isWriter, true)
      ? file.call("pair", schema, inOrder(model, context))
      : step(schema, file.local("keyOrder"), [Code.array(keyOrder.map(Code.literal))]);
  }
  const absent = members.filter((it) => keepsAbsent && it.name !== "" && staysAbsent(it.model));
  if (absent.length === 0) return schema;
  const keys = absent.map(({ name, key = "" }) => tuple([Code.literal(name), Code.ofKey(key)]));
  return step(schema, file.local("withoutAbsent"), [Code.array(keys)]);
}

/** The object with its fields declared in the order in which its keys are written, which is that of their writers' effects. */
function inOrder(model: ObjectModel, context: Context): Code {
  const { members, build = "", annotation } = model;
  const { builder, surroundings } = context.file;
  const nameOf = (member: Member): string =>
    surroundings.freeName(`part${members.indexOf(member)}`);
  const reads = inWritingOrder(model).map((it): Code => {
    if (it.key === undefined)
      throw new Unsupported("Sury would write a member with no key at another moment");
    return ["let ", nameOf(it), " = ", fieldAt(builder, [it.key], schemaOf(it.model, context))];
  });
  const body = Code.block([...reads, filled(build, (index) => members.map(nameOf)[index])]);
  return huggingCall("S.object", [lambda(headOf(builder, { annotation }), body)]);
}

export function tupleSchema(model: TupleModel, context: Context): Code {
  const { items, annotation, anyLength } = model;
  const build = model.build ?? "";
  const parts = items.map((it) => ({ key: undefined, model: it }));
  if (model.build) return itemsSchema({ parts, build, annotation }, context, { anyLength });
  // `S.tuple2` and `S.tuple3` give a value of any type.
  const s = context.file.builder;
  const reads = items.map((it, at) => Code.call(`${s}.item`, [`${at}`, schemaOf(it, context)]));
  return huggingCall("S.tuple", [lambda(s, tuple(reads))]);
}

/** A constructor or a record around one value. A member of a union has to show the type of that value. */
export function wrappedSchema(
  model: Extract<Model, { kind: "unboxed" }>,
  context: Context,
  isMember = false,
): Code {
  const { build, annotation } = model;
  const item = wrap("required", model.item);
  const isAsItIs = isPrimitive(
    model.item,
    "string",
    "boolean",
    "int",
    "int32",
    "number",
    "storedNumber",
  );
  // When it encodes, the `S.shape` of Sury 11 loses the code of an item that converts.
  if (context.writes && !isAsItIs) {
    const layout = { parts: [{ key: undefined, model: item }], build, annotation };
    return step(
      itemsSchema(layout, context, {}),
      context.file.local(isMember ? "aloneInUnion" : "alone"),
    );
  }
  const value = context.file.surroundings.freeName("value", "inner");
  return step(schemaOf(item, context), "S.shape", [
    lambda(
      headOf(value, { annotation }),
      filled(build, () => value),
    ),
  ]);
}

interface Length {
  readonly anyLength?: boolean | undefined;
  readonly missingItem?: string | undefined;
}

/** `S.tuple`. */
export function itemsSchema(
  layout: Layout,
  context: Context,
  { anyLength, missingItem }: Length,
): Code {
  const first = layout.tag ? 1 : 0;
  const itemOf = (model: Model): Code => {
    if (!anyLength) return schemaOf(model, context);
    if (missingItem === undefined) return maybeMissing(model, context);
    return step(schemaOf(model, context), context.file.local("orMissing"), [
      Code.literal(missingItem),
    ]);
  };
  const reads = (s: string): Code[] =>
    layout.parts.map(({ model }, at) => Code.call(`${s}.item`, [`${first + at}`, itemOf(model)]));
  const schema = definer("S.tuple", layout, reads, context);
  const count = `${first + layout.parts.length}`;
  return anyLength ? step(schema, context.file.local("firstItems"), [count]) : schema;
}

/** The runtime hands a missing item to its codec as undefined, which to Sury is an absent key. */
function maybeMissing(model: Model, context: Context): Code {
  const schema = schemaOf(model, context);
  const seen = new Set<Model>();
  const isAlike = (it: Model): boolean => {
    const node = resolved(it);
    if (node === undefined) return false;
    if (seen.has(node)) return true;
    seen.add(node);
    if (isTyped(node) || /^(variant|at|tuple|nullAs)$/.test(node.kind)) return true;
    if (node.kind === "object") return !node.anyInput;
    if (node.kind === "primitive") return node.name !== "json" && node.name !== "unit";
    if (node.kind === "codec") return isAlike(node.items[0]);
    const kind = node.kind === "wrapper" ? node.name : node.kind;
    if (/^(list|nullish|optionalOrNullish|storedOption|storedNullable)$/.test(kind)) return true;

    if (!("item" in node)) return false;
    // These give their fallback for an absent key without asking their item.
    if (kind === "withFallback" || kind === "lenient")
      return isTyped(
        node.item.kind === "wrapper" && /^(some|option)$/.test(node.item.name)
          ? node.item.item
          : node.item,
      );
    return /^(map|transform|refine|withError|lazy|some)$/.test(kind) && isAlike(node.item);
  };
  if (isAlike(model)) return schema;
  const takesUndefined = (it: Model): boolean =>
    staysAbsent(it) ||
    (it.kind === "wrapper" && /^(nullish|optionalOrNullish|undefinedAsAbsent)$/.test(it.name));
  if (reaches(model, takesUndefined, false, isTyped))
    throw new Unsupported(
      "it reads a missing item as undefined, which Sury takes for an absent key",
    );
  return step(schema, context.file.local("maybeMissing"));
}
