import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { literal } from "../../languages/rescript/spelling.ts";
import { bracketed } from "../../layout/brackets.ts";
import type { Case, Model, VariantModel } from "../../model/model.ts";
import { sharesTags } from "../../model/properties.ts";
import { emit } from "./code.ts";
import type { Emitter } from "./emitter.ts";
import { call, callbackCall, huggingCall, tuple } from "./layout.ts";

const { breakParent } = builders;

type Print = (model: Model) => Doc;

/** `C.variant(~forms=[#array], [...])`, or `C.enum([...])` where that says the same. */
export function printVariant(model: VariantModel, emitter: Emitter, print: Print): Doc {
  const runtime = emitter.runtime();
  if (isEnum(model) && !sharesTags(model)) {
    const pairs = model.cases.flatMap((it) =>
      [tagOf(it, emitter), ...(it.aliases ?? []).map(literal)].map((tag) =>
        tuple([{ doc: tag }, { doc: emit(it.build, emitter) }]),
      ),
    );
    return huggingCall(`${runtime}.enum`, [list(pairs, false)]);
  }
  const cases = model.cases.map((it) => printCase(it, emitter, print));
  if (model.otherwise) cases.push(call(`${runtime}.otherwise`, [print(model.otherwise)]));
  const options = [
    `~forms=[${model.forms.map((form) => `#${form}`).join(", ")}]`,
    ...(model.tagKey === undefined ? [] : [`~tag=${literal(model.tagKey)}`]),
    ...(model.contentKey === undefined ? [] : [`~content=${literal(model.contentKey)}`]),
    ...(model.anyLength ? ["~anyLength=true"] : []),
    ...(sharesTags(model) ? ["~sharedTags=true"] : []),
    ...(model.error ? [["~message=", emit(model.error, emitter)]] : []),
    ...(model.unknownCase ? [["~unknownCase=", emit(model.unknownCase, emitter)]] : []),
  ];
  return call(`${runtime}.variant`, [...options, list(cases, cases.length > 1)]);
}

function isEnum({ forms, cases, otherwise }: VariantModel): boolean {
  const isConstant = (it: Case): boolean => typeof it.tag === "string" && it.parts.length === 0;
  return forms.join() === "string" && !otherwise && cases.every(isConstant);
}

function list(items: readonly Doc[], expanded: boolean): Doc {
  const entries = items.map((doc) => ({ doc }));
  return bracketed("[", entries, "]", { trailingComma: true, expanded });
}

function tagOf(entry: Case, emitter: Emitter): Doc {
  return entry.spelling ? emit(entry.spelling, emitter) : literal(entry.tag);
}

function printCase(entry: Case, emitter: Emitter, print: Print): Doc {
  const runtime = emitter.runtime();
  const builder = entry.parts.length === 0 ? "_" : emitter.source.freeName("c", "members");
  const reads = entry.parts.map(({ key, model }) =>
    key === undefined
      ? call(`${builder}->${runtime}.arg`, [print(model)])
      : call(`${builder}->${runtime}.field`, [
          typeof key === "string" ? literal(key) : emit(key, emitter),
          print(model),
        ]),
  );
  const body = emit(entry.build, emitter, reads);
  const plain =
    typeof entry.tag === "string"
      ? callbackCall(`${runtime}.case`, [tagOf(entry, emitter)], builder, body)
      : callbackCall(`${runtime}.caseOf`, [jsonTag(entry, runtime)], builder, body);
  return (entry.aliases ?? []).reduce<Doc>(
    (doc, alias) => [doc, `->${runtime}.alias(${literal(alias)})`, breakParent],
    plain,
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
