import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { literal } from "../../languages/rescript/spelling.ts";
import { bracketed, type Item } from "../../layout/brackets.ts";
import type { Case, Model, VariantModel } from "../../model/model.ts";
import { sharesTags } from "../../model/properties.ts";
import { emit } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { call, huggingCall, layoutCall, tuple } from "./layout.ts";
import { builderFor, builderHead, printRead } from "./model.ts";

const { breakParent } = builders;

type Print = (model: Model) => Doc;

/** `C.variant(~forms=[#array], [...])`, or `C.enum([...])` where that says the same. */
export function printVariant(model: VariantModel, emitter: Emitter, print: Print): Doc {
  const runtime = emitter.runtime();
  const unknownTag = model.unknownTag ? [["~unknownTag=", emit(model.unknownTag, emitter)]] : [];
  if (isEnum(model) && !sharesTags(model)) {
    const pairs = model.cases.flatMap((it) => {
      const built = emit(it.build, emitter);
      const value = it.annotation ? ["(", built, ": ", emit(it.annotation, emitter), ")"] : built;
      return [tagOf(it, emitter), ...(it.aliases ?? []).map(literal)].map((tag, index) => ({
        doc: tuple([{ doc: tag }, { doc: value }]),
        comments: index === 0 ? it.comments : undefined,
      }));
    });
    return huggingCall(`${runtime}.enum`, [...unknownTag, list(pairs, false)]);
  }
  const cases = model.cases.map((it): Item => ({
    doc: printCase(it, emitter, print),
    comments: it.comments,
  }));
  if (model.otherwise) cases.push({ doc: call(`${runtime}.otherwise`, [print(model.otherwise)]) });
  const options = [
    `~forms=[${model.forms.map((form) => `#${form}`).join(", ")}]`,
    ...(model.tagKey === undefined ? [] : [`~tag=${literal(model.tagKey)}`]),
    ...(model.contentKey === undefined ? [] : [`~content=${literal(model.contentKey)}`]),
    ...(model.anyLength ? ["~anyLength=true"] : []),
    ...(sharesTags(model) ? ["~sharedTags=true"] : []),
    ...(model.error ? [["~message=", emit(model.error, emitter)]] : []),
    ...(model.unknownCase ? [["~unknownCase=", emit(model.unknownCase, emitter)]] : []),
    ...unknownTag,
    ...(model.missingItem === undefined ? [] : [`~missingItem=${literal(model.missingItem)}`]),
  ];
  return call(`${runtime}.variant`, [...options, list(cases, cases.length > 1)]);
}

function isEnum({ forms, cases, otherwise }: VariantModel): boolean {
  const isConstant = (it: Case): boolean =>
    typeof it.tag === "string" && it.parts.length === 0 && !it.convert;
  return forms.join() === "string" && !otherwise && cases.every(isConstant);
}

function list(items: readonly Item[], expanded: boolean): Doc {
  return bracketed("[", items, "]", { trailingComma: true, expanded });
}

function tagOf(entry: Case, emitter: Emitter): Doc {
  return entry.spelling ? emit(entry.spelling, emitter) : literal(entry.tag);
}

function printCase(entry: Case, emitter: Emitter, print: Print): Doc {
  const runtime = emitter.runtime();
  const builder = entry.parts.length === 0 ? "_" : builderFor(entry, emitter);
  const reads = entry.parts.map((part) =>
    part.key === undefined && !part.isWhole
      ? call(`${builder}->${runtime}.arg`, [print(part.model)])
      : printRead(builder, part, emitter),
  );
  const head = builderHead(builder, entry, emitter);
  const body = emit(entry.build, emitter, reads);
  const plain =
    typeof entry.tag === "string"
      ? layoutCall(`${runtime}.case`, [tagOf(entry, emitter)], head, body)
      : layoutCall(`${runtime}.caseOf`, [jsonTag(entry, runtime)], head, body);
  const converted = entry.convert
    ? [plain, huggingCall(`->${runtime}.mapCase`, [emit(entry.convert, emitter)])]
    : plain;
  return (entry.aliases ?? []).reduce<Doc>(
    (doc, alias) => [doc, `->${runtime}.alias(${literal(alias)})`, breakParent],
    converted,
  );
}

/** ReScript 9 to 12 share no undeprecated way to make a JSON number, other than the runtime's. */
function jsonTag(entry: Case, runtime: string): Doc {
  const { tag } = entry;
  if (tag === null) return `${runtime}.jsonNull`;
  if (typeof tag === "boolean") return `${runtime}.encode(${runtime}.bool, ${tag})`;
  const float = Number.isInteger(tag) && !String(tag).includes("e") ? `${tag}.` : String(tag);
  return [`${runtime}.encode(${runtime}.float, `, float, ")"];
}
