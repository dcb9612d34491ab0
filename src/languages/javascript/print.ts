import type { Doc } from "prettier";
import { bracketed, type Item } from "../../layout/brackets.ts";
import type { Key, Member, Model, ObjectModel } from "../../model/model.ts";
import { arrow, literal, propertyKey, runtimeCall, type Pen } from "./compose.ts";
import { printVariant } from "./print-variant.ts";

/** The model as a JavaScript or TypeScript expression. */
export function printModel(model: Model, pen: Pen): Doc {
  const print = (part: Model): Doc => printModel(part, pen);
  switch (model.kind) {
    case "primitive":
      return `${pen.runtime()}.${model.name}`;
    case "literal":
      return runtimeCall(
        pen,
        "literal",
        model.values.map((value) => literal(pen.style, value)),
      );
    case "wrapper":
      return model.name === "lazy"
        ? runtimeCall(pen, "lazy", [arrow(pen.style, [], print(model.item))], true)
        : runtimeCall(pen, model.name, [print(model.item)], hugs(model.item));
    case "tuple":
    case "oneOf":
      return runtimeCall(pen, model.kind, model.items.map(print));
    case "pipe":
      return runtimeCall(pen, "pipe", model.items.map(print), hugs(model));
    case "at":
      return runtimeCall(pen, "at", [printPath(model.path, pen), print(model.item)], hugs(model));
    case "constant":
    case "nullAs":
      return runtimeCall(pen, model.kind, [model.value()]);
    case "withDefault":
    case "withFallback":
      return runtimeCall(pen, model.kind, [print(model.item), model.value()]);
    case "map":
    case "andThen":
    case "refine":
      return runtimeCall(pen, model.kind, [print(model.item), model.code()], true);
    case "withError":
      return runtimeCall(pen, model.kind, [print(model.item), model.code()]);
    case "object":
      return printObject(model, pen);
    case "reader":
    case "fromThrowing":
    case "fromGuard":
    case "writer":
      return runtimeCall(pen, model.kind, [model.code()], true);
    case "variant":
      return printVariant(model, pen, print);
    case "transform": {
      const both = [{ doc: ["decode: ", model.decode()] }, { doc: ["encode: ", model.encode()] }];
      const conversions = bracketed("{", both, "}", { ...pen.style, padded: true });
      return runtimeCall(pen, "transform", [print(model.item), conversions], true);
    }
    case "reference":
      return model.code();
  }
}

/** Whether it ends in a block, which reads best when it opens on the line of the call around it. */
export function hugs(model: Model): boolean {
  if (model.kind === "wrapper" || model.kind === "at") return hugs(model.item);
  if (model.kind === "pipe") return hugs(model.items[1]);
  return model.kind === "object" || model.kind === "reader" || model.kind === "writer";
}

function printKey(key: Key, pen: Pen): Doc {
  return typeof key === "string" ? literal(pen.style, key) : key();
}

/** One key as it is, and several as an array. */
export function printPath(path: readonly Key[], pen: Pen): Doc {
  const keys = path.map((key) => ({ doc: printKey(key, pen) }));
  const [only] = keys;
  return only !== undefined && keys.length === 1 ? only.doc : bracketed("[", keys, "]", pen.style);
}

function printObject(model: ObjectModel, pen: Pen): Doc {
  const named = model.layout === "named";
  const items = model.members.map((member): Item => ({
    doc: [named ? `${propertyKey(pen.style, member.name)}: ` : "", printMember(member, named, pen)],
    comments: member.comments,
  }));
  const style = { ...pen.style, padded: named, expanded: items.length > 1 };
  const shape = named ? bracketed("{", items, "}", style) : bracketed("[", items, "]", style);
  const option = model.anyInput ? "anyInput" : model.loose;
  const options = option === undefined ? "" : `, { ${option}: true }`;
  return [`${pen.runtime()}.${named ? "object" : "fields"}(`, shape, options, ")"];
}

function printMember({ name, key, model }: Member, named: boolean, pen: Pen): Doc {
  const codec = printModel(model, pen);
  if (key === undefined) return runtimeCall(pen, "inline", [codec], hugs(model));
  if (named && key === name) return codec;
  return runtimeCall(pen, "field", [printKey(key, pen), codec], hugs(model));
}
