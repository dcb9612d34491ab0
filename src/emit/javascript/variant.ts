import type { Doc } from "prettier";
import { literal, propertyKey } from "../../languages/javascript/compose.ts";
import { bracketed, type Item } from "../../layout/brackets.ts";
import type { Code } from "../../model/code.ts";
import type { Case, Literal, Model, VariantModel } from "../../model/model.ts";
import { sharesTags } from "../../model/properties.ts";
import { placed } from "../code.ts";
import { emit, type Output } from "./code.ts";
import { runtimeCall } from "./model.ts";

type Print = (model: Model) => Doc;

/** `C.variant({...}, { forms: ["array"] })`. Each case shows its value, with codecs for the payload. */
export function printVariant(model: VariantModel, emitter: Output, print: Print): Doc {
  const { style } = emitter;
  const entry = (key: string, value: Doc): Item => ({
    doc: [propertyKey(style, key), ": ", value],
  });
  const object = (items: readonly Item[], expanded = false): Doc =>
    bracketed("{", items, "}", { ...style, padded: true, expanded });
  const literals = (values: readonly Literal[]): Doc => {
    const items = values.map((value) => ({ doc: literal(style, value) }));
    return bracketed("[", items, "]", style);
  };
  const printPart = ({ key, model: part }: Case["parts"][number]): Doc =>
    key === undefined
      ? print(part)
      : runtimeCall(emitter, "field", [
          typeof key === "string" ? literal(style, key) : emit(key, emitter),
          print(part),
        ]);

  const named = namedCases(model.cases);
  const cases = named.map(([name, it]): Item => {
    const value = emit(it.build, emitter, it.parts.map(printPart));
    const isShorthand = [value].flat(9).join("") === name;
    return {
      ...(isShorthand ? { doc: name } : entry(name, value)),
      comments: placed(it.comments, emitter),
    };
  });
  const tags = named.flatMap(([name, { tag, aliases = [] }]) => {
    if (aliases.length > 0) return [entry(name, literals([tag, ...aliases]))];
    return name === tag ? [] : [entry(name, literal(style, tag))];
  });
  const { anyLength } = model;
  // Each case is a codec of the whole object, which is the runtime's default form.
  const isPlain =
    model.forms.join() === "tagged" && model.cases.every(({ build }) => isPart(build));
  const options = [
    ...(isPlain ? [] : [entry("forms", literals(model.forms))]),
    ...(model.tagKey === undefined ? [] : [entry("tag", literal(style, model.tagKey))]),
    ...(model.contentKey === undefined ? [] : [entry("content", literal(style, model.contentKey))]),
    ...(tags.length > 0 ? [entry("tags", object(tags))] : []),
    ...(anyLength ? [entry("anyLength", anyLength === true ? "true" : literals(anyLength))] : []),
    ...(sharesTags(model) ? [entry("sharedTags", "true")] : []),
    ...(model.arrayLike ? [entry("arrayLike", "true")] : []),
    ...(model.otherwise ? [entry("otherwise", print(model.otherwise))] : []),
    ...(model.error ? [entry("error", emit(model.error, emitter))] : []),
    ...(model.unknownTag ? [entry("unknownTag", emit(model.unknownTag, emitter))] : []),
    ...(model.writeOther ? [entry("writeOther", emit(model.writeOther, emitter))] : []),
  ];
  if (isPlain)
    return [`${emitter.runtime()}.variant(`, object(cases, true), ", ", object(options), ")"];
  return runtimeCall(emitter, "variant", [object(cases, cases.length > 1), object(options)]);
}

function isPart(code: Code): boolean {
  return typeof code === "object" && "kind" in code && code.kind === "part";
}

/** A case is listed under its tag. Where two share one, the later needs a key of its own. */
function namedCases(cases: readonly Case[]): [string, Case][] {
  const named = new Map<string, Case>();
  for (const it of cases) {
    let name = String(it.tag);
    while (named.has(name)) name += "_";
    named.set(name, it);
  }
  return [...named];
}
