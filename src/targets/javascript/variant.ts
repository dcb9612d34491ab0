import type * as t from "@babel/types";
import { literalOf, stringOf, withoutTypes } from "../../languages/javascript/syntax.ts";
import { Code } from "../../model/code.ts";
import {
  primitive,
  wrap,
  type Case,
  type Literal,
  type Model,
  type VariantModel,
} from "../../model/model.ts";
import { variantForms } from "../../project/project.ts";
import { sourceOf, type Operands } from "./operands.ts";
import { RuntimeNames } from "./runtime-names.ts";

/** `variant(cases, options)`. */
export function readVariant(o: Operands): Model {
  const options = o.options(
    1,
    "forms",
    "tag",
    "content",
    "tags",
    "otherwise",
    "anyLength",
    "arrayLike",
    "sharedTags",
    "error",
    "unknownTag",
    "writeOther",
  );
  const text = (name: string): string | undefined =>
    options.has(name)
      ? (stringOf(options.get(name)) ?? o.refuse(`a computed \`${name}\``))
      : undefined;
  const tagsNode = options.get("tags");
  const tags = new Map(tagsNode ? o.properties(tagsNode) : []);
  const cases = o.properties(o.node(0)).map(([name, property]): Case => {
    const given = tags.get(name)?.value;
    const nodes = given?.type === "ArrayExpression" ? given.elements : given ? [given] : [];
    const [tag = name, ...others] = nodes.map(
      (it): Literal => literalOf(it) ?? o.refuse("a computed tag"),
    );
    const aliases = others.map((it) =>
      typeof it === "string" ? it : o.refuse("a second tag that is no string"),
    );
    return { tag, aliases, ...template(o, property.value) };
  });
  const [loose, otherwise, writeOther, error] = [
    "anyLength",
    "otherwise",
    "writeOther",
    "error",
  ].map((it) => options.get(it));
  const names = o.properties(o.node(0)).map(([name]) => name);
  const looseTags = (node: t.Node): string[] =>
    (o.strings(node) ?? []).map((it) => String(cases[names.indexOf(it)]?.tag));
  const unknownTag = options.get("unknownTag");
  const { code: wording, ...seen } = unknownTag
    ? o.callback(unknownTag, primitive("string"))
    : { code: undefined };
  const [tagKey, contentKey] = [text("tag"), text("content")];
  const variant: VariantModel = {
    kind: "variant",
    forms: (o.strings(options.get("forms")) ?? ["tagged"]).map(
      (it) => variantForms.find((form) => form === it) ?? o.refuse("an unknown form"),
    ),
    cases,
    arrayLike: options.has("arrayLike"),
    unknownTag: wording,
    seen,
    ...(tagKey !== undefined && { tagKey }),
    ...(contentKey !== undefined && { contentKey }),
    ...(loose && { anyLength: literalOf(loose) === true || looseTags(loose) }),
    ...(otherwise && { otherwise: o.reader.operand(o.script, otherwise) }),
    ...(writeOther && { writeOther: sourceOf(writeOther) }),
  };
  if (!error) return variant;
  return wrap("required", { ...o.ownError(error, variant), sparesMessages: true });
}

/** The value of a case, with codecs in place of its parts. */
function template(o: Operands, root: t.Node): Pick<Case, "build" | "parts" | "layout"> {
  const parts: Case["parts"][number][] = [];
  const paths: (readonly string[])[] = [];
  const constants: { path: readonly string[]; code: Code }[] = [];
  const visit = (typed: t.Node, path: readonly string[]): Code => {
    const node = withoutTypes(typed);
    if (node.type === "ObjectExpression")
      return Code.object(
        o.properties(node).map(([key, { value }]) => [key, visit(value, [...path, key])]),
      );
    if (node.type === "ArrayExpression")
      return Code.array(node.elements.map((it, index) => visit(it ?? root, [...path, `${index}`])));
    const isPlacement = /^(field|inline)$/.test(RuntimeNames.of(o.script).called(node) ?? "");
    const isParameter = o.script.binding(node)?.kind === "param";
    if (!isPlacement && !isParameter && !o.reader.isCodec(o.script, node)) {
      const code = o.constant(node);
      constants.push({ path, code });
      return code;
    }
    const { key, model, isPlaced } = o.member("", isPlacement ? node : typed);
    paths.push(path);
    return Code.part(
      parts.push({
        key: isPlaced ? key : undefined,
        model,
        isWhole: isPlaced && key === undefined,
      }) - 1,
    );
  };
  return { build: visit(root, []), parts, layout: { parts: paths, constants } };
}
