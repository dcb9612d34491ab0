import type { Doc } from "prettier";
import { identifier, literal } from "../../languages/rescript/spelling.ts";
import { Code } from "../../model/code.ts";
import { piecesOf } from "../../model/properties.ts";
import type { Built, Case, TupleModel, Member, Model, ObjectModel } from "../../model/model.ts";
import { emit } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { array, call, callbackCall, huggingCall, layoutCall, record, tuple } from "./layout.ts";
import { printStoredRecord, printStoredVariant } from "./stored.ts";
import { printVariant } from "./variant.ts";

/** Where module `Recodec` spells a function differently from the JavaScript runtime. */
const spellings: Readonly<Record<string, string>> = {
  number: "float",
  boolean: "bool",
  pairList: "list",
  lazy: "defer",
  storedNumber: "storedFloat",
};

/** `C.name`, by the name that the JavaScript runtime has for it. */
export function runtimeName(emitter: Emitter, name: string): string {
  return `${emitter.runtime()}.${spellings[name] ?? name}`;
}

/** The model as a ReScript expression. */
export function printModel(model: Model, emitter: Emitter): Doc {
  const print = (part: Model): Doc => printModel(part, emitter);
  const name = (word: string): string => runtimeName(emitter, word);
  switch (model.kind) {
    case "primitive":
      return name(model.name);
    case "literal":
      return huggingCall(name("literal"), [
        array(model.spellings?.map((it) => emit(it, emitter)) ?? model.values.map(literal)),
      ]);
    case "wrapper":
      // The ReScript functions that give an option box it themselves.
      if (model.name === "some") return print(model.item);
      if (model.name === "lazy") return callbackCall(name("lazy"), [], "()", print(model.item));
      if (model.name === "storedRecord" && model.item.kind === "object" && model.item.build)
        return printStoredRecord(model.item.members, model.item.build, emitter);
      if (readsNullAsNone(model.item) && (model.name === "lenient" || model.name === "optional")) {
        return call(name(`${model.name}OrNull`), [print(model.item.item)]);
      }
      return call(name(model.name), [print(model.item)]);
    case "tuple": {
      if (!model.build && model.items.length <= 4)
        return call(name(`tuple${model.items.length}`), model.items.map(print));
      const builder = model.build
        ? builderFor(model, emitter)
        : emitter.source.freeName("c", "members");
      const args = model.items.map((it) => call(`${builder}->${name("arg")}`, [print(it)]));
      if (!model.build)
        return huggingCall(name("tuple"), [[builder, " => ", tuple(args.map((doc) => ({ doc })))]]);
      const callee = name(model.anyLength ? "looseTuple" : "tuple");
      return layoutCall(
        callee,
        [],
        builderHead(builder, model, emitter),
        emit(model.build, emitter, args),
      );
    }
    case "oneOf":
    case "allOf":
      return huggingCall(name(model.kind), [array(model.items.map(print))]);
    case "at":
      return call(name("at"), [
        emit(Code.array(model.path.map(Code.ofKey)), emitter),
        print(model.item),
      ]);
    case "constant":
    case "nullAs":
      return call(name(model.kind), [emit(model.value, emitter)]);
    case "withDefault":
    case "withFallback":
    case "withEagerDefault":
      if ("perUse" in model && model.perUse) {
        return callbackCall(
          name(`${model.kind}By`),
          [print(model.item)],
          "()",
          emit(model.value, emitter),
        );
      }
      return call(name(model.kind), [print(model.item), emit(model.value, emitter)]);
    case "map":
    case "andThen":
    case "withError":
    case "withMessage":
      return huggingCall(name(model.kind), [print(model.item), emit(model.code, emitter)]);
    case "object":
      return printObject(model, emitter);
    case "reader":
    case "fromThrowing":
    case "fromGuard":
    case "fromResult":
    case "writer":
      return huggingCall(name(model.kind), [emit(model.code, emitter)]);
    case "variant":
      return printVariant(model, emitter, print);
    case "transform":
      return call(name("transform"), [
        print(model.item),
        ["~decode=", emit(model.decode, emitter)],
        ["~encode=", emit(model.encode, emitter)],
      ]);
    case "reference":
      return emit(model.code, emitter);
    case "pipe":
    case "codec":
      return call(name(model.kind), model.items.map(print));
    case "storedVariant":
      return printStoredVariant(model, emitter);
    case "unboxed":
      return callbackCall(
        name("wrap"),
        [print(model.item)],
        builderHead("value", model, emitter),
        emit(model.build, emitter, ["value"]),
      );
    case "keepUnknown":
    case "refine":
    case "when":
    case "cast":
    case "fromDecoder":
      throw new Error(`module Recodec has no ${model.kind}`);
  }
}

/** With no `some` between them, an option inside another is one option. */
function readsNullAsNone(model: Model): model is Extract<Model, { kind: "wrapper" }> {
  return model.kind === "wrapper" && model.name === "option";
}

function printObject(model: ObjectModel, emitter: Emitter): Doc {
  const builder = emitter.source.freeName("o", "obj");
  const reads = model.members.map((member) => printRead(builder, member, emitter));
  const callee = runtimeName(emitter, model.anyInput ? "anyObject" : "object");
  const items = model.members.map(({ name, comments }, index) => ({
    doc: [model.layout === "named" ? `${identifier(name)}: ` : "", reads[index] ?? ""],
    comments,
  }));
  const shape = model.build
    ? emit(model.build, emitter, reads)
    : model.layout === "named"
      ? record(items)
      : tuple(items);
  const whole = [callee, "(", builderHead(builder, model, emitter), " => ", shape, ")"];
  if (!model.keyOrder) return whole;
  const keys = array(model.keyOrder.map(literal));
  return [whole, huggingCall(`->${runtimeName(emitter, "keyOrder")}`, [keys])];
}

/** A name for the parameter of a case's or a tuple's function, which hides nothing that is used there. */
export function builderFor(content: Case | TupleModel, { source }: Emitter): string {
  const text = JSON.stringify(content, (key, value: unknown) =>
    key === "target" || key === "shape" ? undefined : value,
  );
  const copies = piecesOf([content]).filter((it) => it.kind === "source");
  const isUsed = [text, ...copies.map((it) => source.slice(it))].some((it) => /\bc\b/.test(it));
  return isUsed ? source.freeName("members") : "c";
}

/** The parameter of a function that lays a value out, with the type of that value where it is needed. */
export function builderHead(
  builder: string,
  { annotation }: Pick<Built, "annotation">,
  emitter: Emitter,
): Doc {
  return annotation ? ["(", builder, "): ", emit(annotation, emitter)] : builder;
}

export function printRead(
  builder: string,
  { key, model }: Pick<Member, "key" | "model">,
  emitter: Emitter,
): Doc {
  if (key === undefined && model.kind === "constant") {
    return call([builder, "->", runtimeName(emitter, "fixed")], [emit(model.value, emitter)]);
  }
  const codec = printModel(model, emitter);
  if (key === undefined) return call([builder, "->", runtimeName(emitter, "inline")], [codec]);
  return call(
    [builder, "->", runtimeName(emitter, "field")],
    [emit(Code.ofKey(key), emitter), codec],
  );
}
