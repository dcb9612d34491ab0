import { Unsupported } from "../../findings/unsupported.ts";
import type { FieldDeclaration } from "../../languages/rescript/syntax.ts";
import { attributeOf, stringValue } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import { wrap, type Case, type Literal, type Model, type ObjectModel } from "../../model/model.ts";
import { objectOf } from "../../model/values.ts";
import { quoted } from "../../plan/findings.ts";
import type { Format } from "../format.ts";
import type { Build, CaseShape, Field } from "../rescript/derive.ts";

/** Before ReScript 11, constants and blocks are each numbered from 0, and a lone block has no tag. */
export function taggedCases(
  format: Format,
  cases: readonly CaseShape[],
  isModern: boolean,
): (Case | Model)[] {
  const blocks = cases.filter((it) => !isConstant(it));
  const constants = cases.filter(isConstant);
  return cases.map((it) => {
    if (!isModern && it.fields?.some(({ node }) => attributeOf(node, "as", "bs.as"))) {
      throw new Unsupported("it renames a field of an inline record");
    }
    const block = it.fields
      ? recordModel(format, it.fields, it.build)
      : objectModel(
          it.args.map((model, index) => [`_${index}`, model]),
          it.build(),
        );
    const peers = isConstant(it) ? constants : blocks;
    if (!isModern && peers === blocks && blocks.length === 1) return wrap("storedRecord", block);
    return {
      tag: isModern ? modernTag(it) : peers.indexOf(it),
      parts: block.members,
      build: block.build,
    };
  });
}

export function modernTag(shape: CaseShape): Literal {
  const [payload] = attributeOf(shape.node, "as")?.payload ?? [];
  if (!payload) return shape.node.name.text;
  const text = stringValue(payload);
  if (text !== undefined) return text;
  const code = shape.file.text.slice(payload.start, payload.end);
  if (code === "true" || code === "false" || code === "null")
    return code === "null" ? null : code === "true";
  if (Number.isFinite(Number(code))) return Number(code);
  throw new Unsupported(`JSON has no ${quoted(code)}`);
}

export function polymorphicCase(shape: CaseShape): Case {
  const { node, args, build } = shape;
  const name = node.name.text;
  const tag = /^(0|[1-9]\d*)$/.test(name) && Number(name) < 2 ** 31 ? Number(name) : name;
  const [first] = args;
  if (!first) return { tag, parts: [], build: build() };
  // ReScript 9 stores `#1` as a number, and the name of `#1(x)` as a string.
  if (tag !== name) throw new Unsupported("a numbered tag has a payload");
  return {
    tag,
    parts: [{ key: "VAL", model: args.length === 1 ? first : { kind: "tuple", items: args } }],
    build: build([Code.part(0)]),
  };
}

export function recordModel(format: Format, fields: readonly Field[], build: Build): BuiltObject {
  const reads = fields.map(({ node }, index) =>
    node.optional ? ["(", Code.part(index), ")"] : Code.part(index),
  );
  return objectModel(
    fields.map(({ node, model }) => [
      keyOf(node),
      node.optional ? wrap(format.option, model) : model,
    ]),
    build(reads),
  );
}

type BuiltObject = ObjectModel & { readonly build: Code };

export function objectModel(
  entries: readonly (readonly [key: string, Model])[],
  build: Code,
): BuiltObject {
  return { ...objectOf(entries.map(([key, model]) => ({ name: key, key, model }))), build };
}

function keyOf(field: FieldDeclaration): string {
  const key = stringValue(attributeOf(field, "as", "bs.as")?.payload[0]) ?? field.name.text;
  if (/^\d+$/.test(key)) throw new Unsupported("its fields are numbered");
  if (attributeOf(field, "optional", "res.optional", "ns.optional"))
    throw new Unsupported("it uses `@optional`");
  return key;
}

export function isConstant({ args, fields }: CaseShape): boolean {
  return args.length === 0 && !fields;
}
