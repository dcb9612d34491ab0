import type { Doc } from "prettier";
import { arrow, call, propertyKey } from "../../languages/javascript/compose.ts";
import { bracketed, type Item } from "../../layout/brackets.ts";
import { Code } from "../../model/code.ts";
import {
  type Key,
  type Member,
  type Model,
  type ObjectModel,
  type ReferenceModel,
  type WrapperModel,
} from "../../model/model.ts";
import { placed } from "../code.ts";
import { emit, type Output } from "./code.ts";
import { printVariant } from "./variant.ts";

/** The model as a JavaScript or TypeScript expression. */
export function printModel(model: Model, emitter: Output): Doc {
  const print = (part: Model): Doc => printModel(part, emitter);
  switch (model.kind) {
    case "primitive":
      return `${emitter.runtime()}.${model.name === "undefined" ? "literal(undefined)" : model.name}`;
    case "literal": {
      const values = model.spellings ?? model.values.map(Code.literal);
      const { comments } = model;
      if (comments === undefined) return emit(Code.runtime("literal", values), emitter);
      const items = values.map((code, index) => ({ code, comments: comments[index] }));
      return emit([Code.runtime("literal"), Code.list("()", items)], emitter);
    }
    case "wrapper":
      return printWrapper(model, emitter);
    case "cast":
      return model.by
        ? runtimeCall(emitter, model.by, [print(model.item)], hugs(model.item))
        : printCast(model, emitter);
    case "tuple":
    case "oneOf":
    case "allOf":
    case "keepUnknown":
    case "codec":
      return runtimeCall(emitter, model.kind, model.items.map(print));
    case "pipe":
      return runtimeCall(emitter, "pipe", model.items.map(print), hugs(model));
    case "at":
      return runtimeCall(
        emitter,
        "at",
        [
          emit(pathCode(model.path), emitter),
          print(model.item),
          ...(model.loose ? [`{ ${model.loose}: true }`] : []),
        ],
        hugs(model),
      );
    case "constant":
    case "nullAs":
      return runtimeCall(emitter, model.kind, [emit(model.value, emitter)]);
    case "withDefault":
    case "withFallback":
    case "withEagerDefault":
      return runtimeCall(emitter, model.kind, [print(model.item), emit(model.value, emitter)]);
    case "map":
    case "andThen":
    case "refine": {
      const message = model.message === undefined ? [] : [emit(model.message, emitter)];
      const args = [print(model.item), emit(model.code, emitter), ...message];
      return runtimeCall(
        emitter,
        model.givesMessage ? "constrain" : model.kind,
        args,
        message.length === 0,
      );
    }
    case "when": {
      const fallback = model.fallback === undefined ? [] : [emit(model.fallback, emitter)];
      const args = [emit(model.code, emitter), print(model.item), ...fallback];
      return runtimeCall(emitter, "when", args);
    }
    case "withError": {
      const { item } = model;
      const error = emit(model.message ?? model.code, emitter);
      return item.kind === "refine" && item.message === undefined && !item.givesMessage
        ? runtimeCall(emitter, "check", [print(item.item), emit(item.code, emitter), error])
        : runtimeCall(emitter, "withError", [print(item), error]);
    }
    case "withMessage":
      return runtimeCall(emitter, model.kind, [print(model.item), emit(model.code, emitter)]);
    case "object":
      return printObject(model, emitter);
    case "reader":
      return model.catches
        ? emit([Code.runtime("reader"), "(", model.code, ", { catches: true })"], emitter)
        : runtimeCall(emitter, model.kind, [emit(model.code, emitter)], true);
    case "fromThrowing":
    case "fromGuard":
    case "fromDecoder":
    case "fromResult":
    case "writer":
      return runtimeCall(emitter, model.kind, [emit(model.code, emitter)], true);
    case "variant":
      return printVariant(model, emitter, print);
    case "transform": {
      const conversions = emit(
        Code.object([
          ["decode", model.decode],
          ["encode", model.encode],
        ]),
        emitter,
      );
      return runtimeCall(emitter, "transform", [print(model.item), conversions], true);
    }
    case "reference":
      return emit(model.code, emitter);
    case "storedVariant":
    case "unboxed":
      throw new Error(`only module Recodec has ${model.kind}`);
  }
}

function printWrapper(model: WrapperModel, emitter: Output): Doc {
  const { name, item, fallback, note, except, first, arrays, keyName } = model;
  if (name === "catching" && item.kind === "fromGuard")
    return runtimeCall(emitter, name, [emit(item.code, emitter)], true);
  const codec = printModel(item, emitter);
  if (model.inputOrder) return [`${emitter.runtime()}.${name}(`, codec, ", { inputOrder: true })"];
  if (name === "lazy" || keyName !== undefined)
    return runtimeCall(
      emitter,
      name === "array" ? "indexed" : name,
      [arrow(emitter.style, keyName ? [keyName] : [], codec)],
      true,
    );
  const skipped = except && ["{ except: ", Code.array(except.map(Code.literal)), " }"];
  const extra =
    fallback ??
    note ??
    skipped ??
    (first ? "{ first: true }" : arrays ? "{ arrays: true }" : undefined);
  if (extra === undefined) return runtimeCall(emitter, name, [codec], hugs(item));
  return runtimeCall(emitter, name, [codec, emit(extra, emitter)]);
}

/** `unchanged` and `constant` take the type as an argument. */
function printCast(
  { item, type, twoWay, viaUnknown }: Model & { kind: "cast" },
  emitter: Output,
): Doc {
  const typed = (name: string): Doc => emit([Code.runtime(name), "<", type, ">"], emitter);
  if (item.kind === "withError" && item.item.kind === "wrapper" && item.item.name === "unchanged")
    return printModel({ ...item, item: { kind: "cast", item: item.item, type } }, emitter);
  if (item.kind === "constant")
    return call(emitter.style, typed("constant"), [emit(item.value, emitter)]);
  if (item.kind === "wrapper" && item.name === "unchanged")
    return call(emitter.style, typed("unchanged"), [printModel(item.item, emitter)], hugs(item));
  return [
    printModel(item, emitter),
    viaUnknown ? " as unknown as " : " as ",
    typed(twoWay ? "Codec" : "Decoder"),
  ];
}

/** Whether it ends in a block, which reads best when it opens on the line of the call around it. */
export function hugs(model: Model): boolean {
  if (model.kind === "wrapper")
    return (
      !model.fallback &&
      !model.note &&
      !model.except &&
      !model.first &&
      !model.arrays &&
      hugs(model.item)
    );
  if (model.kind === "at") return !model.loose && hugs(model.item);
  if (model.kind === "pipe") return hugs(model.items[1]);
  return model.kind === "object" || model.kind === "reader" || model.kind === "writer";
}

/** One key as it is, and several as an array. */
function pathCode(path: readonly Key[]): Code {
  const [only, second] = path;
  return only !== undefined && second === undefined
    ? Code.ofKey(only)
    : Code.array(path.map(Code.ofKey));
}

function printObject(model: ObjectModel, emitter: Output): Doc {
  const named = model.layout === "named";
  const members = model.membersName ? [] : model.members;
  const items: Item[] = [];
  for (let index = 0, member; (member = members[index]); index++) {
    const source = sourceOf(member);
    const run = source && members.slice(index, index + source.count);
    if (source && run?.filter((it) => sourceOf(it) === source).length === source.count) {
      items.push({ doc: ["...", emit(source.code, emitter)] });
      index += source.count - 1;
    } else {
      const value = printMember(member, named, emitter);
      items.push({
        doc: named ? printProperty(member.name, value, emitter) : value,
        comments: placed(member.comments, emitter),
      });
    }
  }
  const style = { ...emitter.style, padded: named, expanded: items.length > 1 };
  const shape = model.membersName ?? bracketed(named ? "{" : "[", items, named ? "}" : "]", style);
  const option = model.anyInput ? "anyInput" : model.loose;
  const options = option === undefined ? "" : `, { ${option}: true }`;
  if (model.first) {
    const first = emit(Code.array(model.first.map(Code.literal)), emitter);
    return [`${emitter.runtime()}.readingFirst(`, first, ", ", shape, options, ")"];
  }
  const whole = [`${emitter.runtime()}.${named ? "object" : "fields"}(`, shape, options, ")"];
  if (!model.keyOrder) return whole;
  const keys = emit(Code.array(model.keyOrder.map(Code.literal)), emitter);
  return runtimeCall(emitter, "keyOrder", [whole, keys]);
}

/** `name: value`, or `name` alone where that is the value too. */
export function printProperty(name: string, value: Doc, emitter: Output): Doc {
  return flatText(value) === name ? value : [`${propertyKey(emitter.style, name)}: `, value];
}

/** The text of a layout that has no line or group in it. */
function flatText(doc: Doc): string | undefined {
  if (!Array.isArray(doc)) return typeof doc === "string" ? doc : undefined;
  const parts = doc.map(flatText);
  return parts.includes(undefined) ? undefined : parts.join("");
}

/** The other object that a member is taken from. All the members of one, side by side, are spread. */
function sourceOf({ model }: Member): ReferenceModel["memberOf"] {
  return model.kind === "reference" ? model.memberOf : undefined;
}

function printMember({ name, key, model }: Member, named: boolean, emitter: Output): Doc {
  const codec = printModel(model, emitter);
  if (key === undefined) return runtimeCall(emitter, "inline", [codec], hugs(model));
  if (named && key === name) return codec;
  return runtimeCall(emitter, "field", [emit(Code.ofKey(key), emitter), codec], hugs(model));
}

/** A call of one of the runtime's functions. */
export function runtimeCall(emitter: Output, name: string, args: readonly Doc[], hug = false): Doc {
  return call(emitter.style, `${emitter.runtime()}.${name}`, args, hug);
}
