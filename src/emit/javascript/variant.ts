import type { Doc } from "prettier";
import { bracketed, type Item } from "../../layout/brackets.ts";
import { Code, isKind } from "../../model/code.ts";
import type { Case, Literal, Model, VariantModel } from "../../model/model.ts";
import { sharesTags } from "../../model/properties.ts";
import { tagsOf } from "../../model/variant.ts";
import { placed } from "../code.ts";
import { emit, type Output } from "./code.ts";
import { printProperty, runtimeCall } from "./model.ts";

type Print = (model: Model) => Doc;

/** `C.variant({...}, { forms: ["array"] })`. Each case shows its value, with codecs for the payload. */
export function printVariant(model: VariantModel, emitter: Output, print: Print): Doc {
  const printPart = ({ key, model: part }: Case["parts"][number]): Doc =>
    key === undefined
      ? print(part)
      : runtimeCall(emitter, "field", [emit(Code.ofKey(key), emitter), print(part)]);
  const named = namedCases(model.cases);
  const items = named.map(([name, it]): Item => {
    const value = emit(it.build, emitter, it.parts.map(printPart));
    return { doc: printProperty(name, value, emitter), comments: placed(it.comments, emitter) };
  });
  // Each case is a codec of the whole object, which is the runtime's default form.
  const isPlain =
    model.forms.join() === "tagged" && model.cases.every(({ build }) => isKind(build, "part"));
  const expanded = isPlain || items.length > 1;
  const cases = bracketed("{", items, "}", { ...emitter.style, padded: true, expanded });

  const literals = (values: readonly Literal[]): Code => Code.array(values.map(Code.literal));
  const tags = named.flatMap(([name, it]): [string, Code][] => {
    if (it.aliases?.length) return [[name, literals(tagsOf(it))]];
    return name === it.tag ? [] : [[name, Code.literal(it.tag)]];
  });
  const { tagKey, contentKey, anyLength, otherwise, error, unknownTag, writeOther } = model;
  const all: Record<string, Code | false | undefined> = {
    forms: !isPlain && literals(model.forms),
    tag: tagKey !== undefined && Code.literal(tagKey),
    content: contentKey !== undefined && Code.literal(contentKey),
    tags: tags.length > 0 && Code.object(tags),
    anyLength: anyLength === true ? "true" : anyLength && literals(anyLength),
    sharedTags: sharesTags(model) && "true",
    arrayLike: model.arrayLike && "true",
    otherwise: otherwise && Code.part(0),
    error,
    unknownTag,
    writeOther,
  };
  const given = Object.entries(all).flatMap(([name, code]) =>
    code ? [[name, code] as const] : [],
  );
  const options = emit(Code.object(given), emitter, otherwise ? [print(otherwise)] : []);
  if (isPlain) return [`${emitter.runtime()}.variant(`, cases, ", ", options, ")"];
  return runtimeCall(emitter, "variant", [cases, options]);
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
