import { Unsupported } from "../../findings/unsupported.ts";
import type { RuntimeCall } from "../../languages/rescript/runtime-calls.ts";
import { sourceOf } from "../../languages/rescript/source.ts";
import type { Expression } from "../../languages/rescript/syntax.ts";
import { findAll, is, unwrap } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import type { Case, Comments, Literal, Model, VariantModel } from "../../model/model.ts";
import { variantForms } from "../../project/project.ts";
import { argAt, itemsAt, literalOf, textOf, type CodecReader } from "./codecs.ts";
import { isWrittenOut, layoutOf } from "./layouts.ts";

type Forms = VariantModel["forms"];

export function variantOf(call: RuntimeCall, reader: CodecReader): Model {
  const given = <T>(label: string, read: (value: Expression) => T): T | undefined =>
    call.labelled.has(label) ? read(argAt(call, label)) : undefined;
  const word = (label: string): Code | undefined => given(label, () => reader.fn(call, label).code);
  const forms: Forms = given("forms", () => itemsAt(call, "forms").map(formOf)) ?? ["tagged"];
  const entries = entriesOf(call, reader, forms);
  const anyLength = given("anyLength", (it) => literalOf(call.file, it) ?? textOf(it)) === true;
  return {
    kind: "variant",
    forms,
    cases: entries.flatMap((it) => ("kind" in it ? [] : it)),
    otherwise: entries.flatMap((it) => ("kind" in it ? it : [])).at(-1),
    tagKey: given("tag", textOf),
    contentKey: given("content", textOf),
    anyLength: anyLength || undefined,
    missingItem: given("missingItem", textOf),
    error: word("message"),
    unknownCase: word("unknownCase"),
    unknownTag: word("unknownTag"),
  };
}

export function enumOf(call: RuntimeCall, reader: CodecReader): Model {
  const comments = commentsOf(call);
  const cases = itemsAt(call, 0).map((pair, at): Case => {
    const [tag, value] = is(pair, "tuple") ? pair.items : [];
    if (!tag || !value || !isWrittenOut(value))
      throw new Unsupported("a value of its `enum` is computed");
    const build = Code.source(value);
    return {
      tag: textOf(tag),
      spelling: Code.source(tag),
      parts: [],
      build,
      comments: comments[at],
    };
  });
  const unknownTag = call.labelled.has("unknownTag")
    ? reader.fn(call, "unknownTag").code
    : undefined;
  return { kind: "variant", forms: ["string"], cases, unknownTag };
}

export function storedVariantOf(call: RuntimeCall, reader: CodecReader): Model {
  const tagKey = call.labelled.has("tag") ? textOf(argAt(call, "tag")) : "TAG";
  return { kind: "storedVariant", tagKey, cases: entriesOf(call, reader, ["tagged"]) };
}

function formOf(node: Expression): Forms[number] {
  const form = variantForms.find((it) => is(node, "polyVariant") && it === node.tag.text);
  if (!form) throw new Unsupported("its forms are computed");
  return form;
}

function commentsOf(call: RuntimeCall): Comments[] {
  return sourceOf(call.file).commentsAround(argAt(call, 0), itemsAt(call, 0));
}

/** The cases, and as a model each `otherwise`. */
function entriesOf(variant: RuntimeCall, reader: CodecReader, forms: Forms): (Case | Model)[] {
  const entryOf = (node: Expression): Case | Model => {
    const call = reader.runtime.callOf(variant.file, node);
    switch (call?.name) {
      case "otherwise":
        return reader.part(call, 0);
      case "case":
      case "caseOf":
      case "storedCase":
        return caseOf(call, reader, forms);
      case "alias":
      case "mapCase": {
        const inner = entryOf(argAt(call, 0));
        if ("kind" in inner || (inner.convert && call.name === "mapCase")) break;
        if (call.name === "mapCase") return { ...inner, convert: reader.fn(call, 1).code };
        return { ...inner, aliases: [...(inner.aliases ?? []), textOf(argAt(call, 1))] };
      }
    }
    throw new Unsupported("one of its cases is computed");
  };
  const comments = commentsOf(variant);
  return itemsAt(variant, 0)
    .map(entryOf)
    .map((it, at) => ("kind" in it ? it : { ...it, comments: comments[at] }));
}

function caseOf(call: RuntimeCall, reader: CodecReader, forms: Forms): Case {
  const { file } = call;
  const tag = tagOf(call, reader);
  const layout = layoutOf(reader.runtime, file, reader.functionAt(call, 1));
  if (!layout) {
    const names = findAll(argAt(call, 1), "identifier").map((it) =>
      reader.runtime.nameOf(file, it),
    );
    const hasFields = names.some((it) => /^(field|inline|optionalField)$/.test(it ?? ""));
    if (names.includes("arg") || (!hasFields && forms.join() !== "tagged"))
      throw new Unsupported(`the function of its case ${tag} computes, which Sury's cannot`);
    const parts = [{ key: undefined, isWhole: true, model: reader.computing(call, 1) }];
    return { tag, parts, build: Code.part(0) };
  }
  const parts = layout.parts.map((part) => {
    const { name, key, model } = reader.member(file, part);
    if (part.call?.name !== "arg") return { key, model, isWhole: key === undefined };
    return { key, model, name: /^(_\d+|VAL|)$/.test(name) ? undefined : name };
  });
  return { tag, parts, build: layout.build, annotation: layout.annotation };
}

/** A tag is a literal, or for `caseOf` the JSON of one. */
function tagOf(call: RuntimeCall, { runtime }: CodecReader): Literal {
  const node = unwrap(argAt(call, 0));
  const inner = runtime.callOf(call.file, node);
  if (inner?.name === "jsonNull") return null;
  const value =
    inner?.name === "encode" ? inner.args[1] : is(node, "construct") ? node.args[0] : node;
  return (value && literalOf(call.file, value)) ?? textOf(node);
}
