// Objects: as `z.object` where that is exact, and otherwise read key by key.
import { Code, filled, isKind, isSequence, type List } from "../../model/code.ts";
import type { Key, Member, Model, ObjectModel } from "../../model/model.ts";
import { resolved, sharedKey } from "../../model/properties.ts";
import {
  absenceOf,
  givesDefined,
  mayLoseItsValue,
  reactionToUndefined,
  type Absence,
} from "./absence.ts";
import {
  bare,
  choice,
  helped,
  helper,
  inexact,
  method,
  property,
  takesPlain,
  z,
  type ZodFile,
} from "./file.ts";
import { keyByKey } from "./key-by-key.ts";
import { lower } from "./lower.ts";
import { mustStopEarly, schemaOf, showsIfRun } from "./schema.ts";
import { keepingLiterals, typed } from "./types.ts";

/** What the wrappers around an object ask of it. */
export interface ObjectOptions {
  readonly maker?: "strictObject" | "looseObject";
  readonly readsOn?: boolean;
  readonly dropsUndefined?: boolean;
}

/** A member of `z.object`, and what is left to do to its value. */
interface Slot {
  readonly member: Member & { readonly key: string };
  readonly schema: Code;
  /** `set` a key that zod left out; `drop` one that is undefined; `keep` one only if zod did. */
  readonly fix: "nothing" | "set" | "drop" | "keep" | { readonly fallback: Code };
}

export function objectSchema(node: ObjectModel, file: ZodFile, options: ObjectOptions = {}): Code {
  const slots = slotsOf(node, file, options);
  if (slots) return declared(node, slots, file, options);
  if (options.maker || options.readsOn)
    inexact("z.object would run its members in another way, and only it can treat other keys so");
  return keyByKey(node, file, options);
}

/** Whether it comes out as `z.object`, with at most a transform behind it. */
export function isPlainObject(model: Model, file: ZodFile): boolean {
  const seen = resolved(model);
  const node = seen && !file.written.has(seen) && lower(seen);
  return (
    !!node && node.kind === "object" && !node.anyInput && !node.loose && !!slotsOf(node, file, {})
  );
}

export function inReadingOrder({ members, first = [] }: ObjectModel): Member[] {
  return [
    ...new Set([...first.flatMap((name) => members.filter((it) => it.name === name)), ...members]),
  ];
}

export function absenceIn(key: Key, model: Model): Absence {
  const absence =
    absenceOf(model) ??
    inexact(
      `zod cannot do for an absent key${typeof key === "string" ? ` \`${key}\`` : ""} what the codec does`,
    );
  const isSafe =
    absence.kind === "fails" && reactionToUndefined(model) === "issue" && key !== "__proto__";
  if (typeof key === "string" && key in Object.prototype && !isSafe)
    inexact(`zod would read the \`${key}\` that every object inherits`);
  return absence;
}

export function slotsOf(
  node: ObjectModel,
  file: ZodFile,
  options: ObjectOptions,
): Slot[] | undefined {
  const members = inReadingOrder(node);
  const keyed = members.filter((it): it is Slot["member"] => typeof it.key === "string");
  if (keyed.length < members.length || sharedKey(members) !== undefined) return undefined;
  const models = members.map(({ model }) => model);
  // An object lists the keys that are numbers first.
  if (
    keyed.some(({ key, name }) => /^\d+$/.test(key) && (name !== key || node.first)) &&
    models.some((it) => showsIfRun(it, file))
  )
    return undefined;
  if (!options.readsOn && mustStopEarly(models, file)) return undefined;
  const slots = keyed.flatMap((it) => slotOf(it, file) ?? []);
  return slots.length === keyed.length ? slots : undefined;
}

/** zod runs the schema of an absent key on undefined, and by default then refuses the key. */
function slotOf(member: Slot["member"], file: ZodFile): Slot | undefined {
  const { key, model } = member;
  const absence = absenceIn(key, model);
  const reaction = reactionToUndefined(model);
  const schema = schemaOf(model, file);
  const slot = (code: Code, fix: Slot["fix"]): Slot => ({ member, schema: code, fix });
  switch (absence.kind) {
    case "fails":
      if (reaction === "issue" || lower(model).kind === "primitive") return slot(schema, "nothing");
      return reaction === "value"
        ? slot(method(z("unknown"), "pipe", schema), "nothing")
        : undefined;
    case "asUndefined": {
      if (reaction === "issue" || reaction === "own") return slot(schema, "nothing");
      if (mayLoseItsValue(model)) return undefined;
      if (isKind(schema, "runtime") && schema.name === "unknown")
        return slot(method(schema, "optional"), "set");
      const last = isKind(schema, "call") ? [schema.callee].flat().at(-1) : undefined;
      const takesAbsence = isKind(last, "helper")
        ? last.name === "catching"
        : /^\.(optional|catch|default|or)$/.test(String(last));
      const isSet = last === ".default";
      return slot(
        takesAbsence ? schema : z("preprocess", Code.fn(["json"], "json"), schema),
        isSet || (givesDefined(model) && reaction === "code") ? "nothing" : "set",
      );
    }
    case "omitsUndefined":
      return givesDefined(model) && reaction !== "value"
        ? slot(method(schema, "optional"), "drop")
        : undefined;
    case "throws":
      return undefined;
    case "omits": {
      const isTypedAsThere =
        (model.kind === "wrapper" && model.name === "orAbsent") || model.kind === "primitive";
      if (file.typescript && isTypedAsThere && /^(issue|value)$/.test(reaction))
        return slot(helped("orAbsent", schema), "keep");
      const node = lower(model);
      const inner = node.kind === "wrapper" ? lower(node.item) : node;
      const isOptional =
        inner.kind === "wrapper" && inner.name === "orUndefined" && !inner.fallback;
      if (isOptional && isKind(schema, "call")) return slot(schema, "keep");
      if (inner.kind === "primitive" && reaction === "value")
        return slot(method(schema, "optional"), "keep");
      if (reaction !== "issue") return undefined;
      return slot(
        method(schema, takesPlain(file, UNDEFINED) ? "optional" : "exactOptional"),
        "keep",
      );
    }
    case "gives": {
      const node = lower(model);
      if (
        file.plain &&
        node.kind === "withDefault" &&
        node.literal !== undefined &&
        takesPlain(file, UNDEFINED)
      )
        return slot(schema, "nothing");
      const isKept = absence.value === "undefined" || givesDefined(model);
      return reaction === "issue" && isKept
        ? slot(method(schema, "exactOptional"), { fallback: absence.value })
        : undefined;
    }
  }
}

const UNDEFINED = "zod does not tell an absent key from one that is undefined";

function declared(
  node: ObjectModel,
  slots: readonly Slot[],
  file: ZodFile,
  options: ObjectOptions,
): Code {
  const entries = slots.map(({ member, schema }) => ({
    code: [Code.key(member.key), ": ", bare(schema)],
    comments: member.comments,
  }));
  const object = z(
    options.maker ?? (file.onlyChecks && file.plain ? "looseObject" : "object"),
    Code.list("{}", entries, entries.length > 1),
  );
  const ordered = node.members.flatMap((it) => slots.find(({ member }) => member === it) ?? []);
  const isRenamed =
    node.build !== undefined ||
    node.layout === "positional" ||
    !!node.first ||
    slots.some(({ member }) => member.name !== member.key);
  const has = (fix: Slot["fix"]): boolean => slots.some((it) => it.fix === fix);
  const hasFallback = slots.some(({ fix }) => typeof fix === "object");
  // In the type of `z.object`, a key that may be absent is optional.
  const isTypedAsThere = ({ member: { model }, fix }: Slot): boolean =>
    fix === "set" && !(model.kind === "wrapper" && /^(maybe|catching)$/.test(model.name));
  const changesType =
    isRenamed ||
    hasFallback ||
    options.dropsUndefined ||
    (file.typescript && slots.some(isTypedAsThere));
  const schema = ((): Code => {
    if (file.onlyChecks) return object;
    if (!changesType) {
      if ((!has("set") && !has("drop")) || takesPlain(file, UNDEFINED)) return object;
      if (!has("drop") && !has("keep")) return helped("withEveryKey", object);
    }
    const json = file.parameter("json");
    const valueOf = ({ member, fix }: Slot): Code => {
      const value = property(json, member.key);
      return typeof fix === "object" && fix.fallback !== "undefined"
        ? choice([value, " === undefined"], fix.fallback, value)
        : value;
    };
    const presence = (slot: Slot): Code | undefined => {
      const isDefined =
        slot.fix === "drop" ||
        options.dropsUndefined ||
        (slot.fix === "keep" &&
          givesDefined(slot.member.model) &&
          reactionToUndefined(slot.member.model) === "issue");
      if (isDefined)
        return [
          typeof slot.fix === "object" ? ["(", valueOf(slot), ")"] : valueOf(slot),
          " !== undefined",
        ];
      return slot.fix === "keep" ? [Code.literal(slot.member.key), ` in ${json}`] : undefined;
    };
    const value = valueAround(
      node,
      ordered.map((it) => ({ member: it.member, value: valueOf(it), presence: presence(it) })),
      file,
    );
    const uses = JSON.stringify(value).includes(json);
    return method(
      object,
      changesType ? "transform" : "overwrite",
      Code.fn(uses ? [json] : [], value),
    );
  })();
  const standIn = standInFor(node);
  return standIn === undefined ? schema : z("preprocess", standIn, schema);
}

/** The function that gives what the keys are read from, where the input need not be an object. */
export function standInFor({ anyInput, loose }: ObjectModel): Code | undefined {
  if (anyInput)
    return Code.fn(
      ["json"],
      [
        "typeof json === ",
        Code.literal("object"),
        " && json !== null && !Array.isArray(json) ? json : {}",
      ],
    );
  if (loose === undefined) return undefined;
  return loose === "unchecked"
    ? helper("keyed")
    : Code.fn(["json"], "(Array.isArray(json) ? Object.create(json) : json)");
}

export interface Entry {
  readonly member: Member;
  readonly value: Code;
  /** The test of whether the value has this key, if it may lack it. */
  readonly presence: Code | undefined;
}

/** An object that holds its parts directly, and so lacks the key of one that is absent. */
export function isFlat(build: Code | undefined): build is List {
  const isLeaf = (code: Code): boolean => isSequence(code) && !isKind(code.at(-1), "list");
  return (
    isKind(build, "list") &&
    build.brackets === "{}" &&
    build.items.every(({ code }) => isLeaf(code))
  );
}

/** The body of the arrow function that builds the value. */
export function valueAround(
  { build, layout }: ObjectModel,
  entries: readonly Entry[],
  file: ZodFile,
): Code {
  const models = entries.map(({ member }) => member.model);
  const part = (index: number): Code => entries[index]?.value ?? "undefined";
  const optional = (entry: Code, presence: Code | undefined): Code =>
    presence === undefined ? entry : ["...(", presence, " && { ", entry, " })"];
  if (isFlat(build)) {
    const items = build.items.map(({ code }) => {
      const own = isSequence(code) ? code.at(-1) : undefined;
      return {
        code: optional(
          filled(code, part),
          isKind(own, "part") ? entries[own.index]?.presence : undefined,
        ),
      };
    });
    return typed({ ...build, items }, file, models);
  }
  if (build !== undefined) return typed(filled(build, part), file, models);
  if (layout === "positional")
    return typed(Code.array(entries.map((_, index) => part(index))), file, models);
  const items = entries.map(({ member, value, presence }) => ({
    code: optional([Code.key(member.name), ": ", value], presence),
  }));
  return keepingLiterals(Code.list("{}", items, items.length > 2), file, models);
}
