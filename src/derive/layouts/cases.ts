import { Unsupported } from "../../findings/unsupported.ts";
import { attributeOf, stringValue } from "../../languages/rescript/tree.ts";
import type { Literal } from "../../model/model.ts";
import { quoted } from "../findings.ts";
import type { CaseShape, Field } from "../rescript/derive.ts";
import type { Case, Part } from "./forms.ts";

/** Before ReScript 11, constants and blocks are each numbered from 0, and a lone block has no tag. */
export function taggedCases(cases: readonly CaseShape[], isModern: boolean): Case[] {
  const blocks = cases.filter((it) => !isConstant(it));
  const constants = cases.filter(isConstant);
  return cases.map((it) => {
    if (!isModern && it.fields?.some(({ node }) => attributeOf(node, "as", "bs.as"))) {
      throw new Unsupported("it renames a field of an inline record");
    }
    const parts =
      it.fields?.map(partOf) ?? it.args.map((model, index) => ({ key: `_${index}`, model }));
    const numbered = isConstant(it)
      ? constants.indexOf(it)
      : blocks.length > 1
        ? blocks.indexOf(it)
        : undefined;
    return { tag: isModern ? modernTag(it) : numbered, parts, build: it.build };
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
  if (!first) return { tag, parts: [], build };
  // ReScript 9 stores `#1` as a number, and the name of `#1(x)` as a string.
  if (tag !== name) throw new Unsupported("a numbered tag has a payload");
  return {
    tag,
    parts: [{ key: "VAL", model: args.length === 1 ? first : { kind: "tuple", items: args } }],
    build,
  };
}

export function partOf(field: Field): Part {
  const { node, model } = field;
  const key = stringValue(attributeOf(node, "as", "bs.as")?.payload[0]) ?? node.name.text;
  if (/^\d+$/.test(key)) throw new Unsupported("its fields are numbered");
  if (attributeOf(node, "optional", "res.optional", "ns.optional"))
    throw new Unsupported("it uses `@optional`");
  return { key, model, optional: node.optional };
}

export function isConstant({ args, fields }: CaseShape): boolean {
  return args.length === 0 && !fields;
}
