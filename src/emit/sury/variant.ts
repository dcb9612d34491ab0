import { Unsupported } from "../../findings/unsupported.ts";
import { Code, isKind } from "../../model/code.ts";
import { wrap, type Case, type Literal, type VariantModel } from "../../model/model.ts";

import { reaches } from "../../model/properties.ts";
import { huggingCall, lambda } from "../../model/rescript-code.ts";
import { objectOf } from "../../model/values.ts";
import { canHold, keyOfPart, tagsOf, type Form } from "../../model/variant.ts";
import type { SuryFile } from "./file.ts";
import { type Layout, fieldsSchema, headOf, itemsSchema } from "./layouts.ts";
import { isTyped, staysAbsent, unfolded } from "./properties.ts";
import { type Context, converted, schemaOf, step } from "./schema.ts";

/** `S.union` of each case in each form that can hold it. Of two for one value, Sury writes the first. */
export function variantSchema(model: VariantModel, context: Context): Code {
  const { file } = context;
  if (model.forms.includes("tagged") && model.forms.includes("adjacent"))
    throw new Unsupported("it picks the tagged or the adjacent form by the keys of its input");
  const taken = new Set<string>();
  const members = model.cases.flatMap((entry) => {
    checkWritable(entry, model, context);
    const forms = model.forms.filter((form) => canHold(form, entry, model));
    const schemas = forms.flatMap((form) =>
      tagsOf(entry).flatMap((tag) => {
        const schema = caseSchema(form, entry, tag, model, context);
        const value = entry.convert ? converted(schema, entry.convert, undefined) : schema;
        const place = JSON.stringify([form, tag]);
        // The runtime reads a tag as its first case only, even where that fails.
        if (taken.has(place)) {
          if (form === "string") return [file.call("writtenAs", entry.build, tagCode(tag, file))];
          return [step(value, file.local("onlyIf"), ["_ => false"])];
        }
        taken.add(place);
        return [value];
      }),
    );
    if (schemas.length === 0) throw new Unsupported(`no form can hold its case ${entry.tag}`);
    return schemas.map((code, at) => ({ code, comments: at === 0 ? entry.comments : undefined }));
  });
  if (model.otherwise) {
    const test = lambda("json", [file.call("unknownTag", "json", ...knownTags(model)), " != None"]);
    const other = schemaOf(model.otherwise, context);
    // Sury 11 loses the code of a function that goes on to encode what `S.shape` gave.
    const code = step(
      context.writes ? step(other, file.local("asOne")) : other,
      file.local("onlyIf"),
      [test],
    );
    members.push({ code, comments: undefined });
  }
  const [only, second] = members;
  const hasComments = Object.values(only?.comments ?? {}).flat().length > 0;
  const union =
    only && !second && !hasComments
      ? only.code
      : huggingCall("S.union", [Code.list("[]", members, members.length > 1)]);
  // A union that has tried several members lists their failures, where the user's message stood alone.
  const mayFail = reaches(
    model,
    (it) => it.kind === "refine" || ("mayFail" in it && it.mayFail === true),
    true,
  );
  const isListed =
    second !== undefined &&
    !isTyped({ ...model, error: undefined, unknownCase: undefined, unknownTag: undefined });
  const isBuried = isListed && (mayFail || model.cases.some((it) => it.convert));
  return worded(isBuried ? step(union, file.local("ownFailureFirst")) : union, model, file);
}

/** Sury finds the case of a value by its type, which it knows only of its own schemas. */
function checkWritable(entry: Case, model: VariantModel, { writes }: Context): void {
  if (entry.parts.some((it) => it.key !== undefined && staysAbsent(it.model)))
    throw new Unsupported("Sury would give an absent field of a case the value undefined");
  const isBare = isKind(entry.build, "part") && !entry.parts.every((it) => isTyped(it.model));
  if (writes && isBare && model.cases.length > 1)
    throw new Unsupported(`Sury cannot tell which values belong to its case ${entry.tag}`);
}

export function tagCode(tag: Literal, file: SuryFile): Code {
  if (tag === null) return file.standard("Null.null");
  const needsDot = typeof tag === "number" && Number.isInteger(tag) && (tag | 0) !== tag;
  return needsDot ? `${tag}.` : Code.literal(tag);
}

/** A case that is one constant in the JSON. */
export function constantCase(tag: Code, { build, annotation }: Case): Code {
  return step(Code.call("S.literal", [tag]), "S.shape", [
    lambda(headOf("_", { annotation }), build),
  ]);
}

function caseSchema(
  form: Form,
  entry: Case,
  literal: Literal,
  model: VariantModel,
  context: Context,
): Code {
  const { tagKey = "type", contentKey = "value", missingItem } = model;
  const { build, annotation } = entry;
  const parts = entry.parts.map((it, index) =>
    form === "array" ? it : { ...it, key: keyOfPart(entry, index) },
  );
  const value =
    literal === entry.tag && entry.spelling ? entry.spelling : tagCode(literal, context.file);
  const layout: Layout = { parts, build, annotation };
  const args = parts.filter((it) => it.key === undefined && !it.isWhole);
  const hasFields = args.length < parts.length;
  if (hasFields && args.length > 0 && form !== "tagged" && form !== "string")
    throw new Unsupported(`its case ${entry.tag} has both fields and arguments`);
  /** A case whose whole value one schema reads, from the place after the tag. */
  const around = (key: string | undefined, code: Code, place: Code): Layout => ({
    parts: [{ key, model: { kind: "reference", code, target: { model: objectOf([]) } } }],
    build: Code.part(0),
    tag: [place, value],
  });
  const key = Code.literal(tagKey);
  switch (form) {
    case "string":
      return constantCase(value, entry);
    case "array": {
      const whole = hasFields
        ? around(undefined, fieldsSchema(layout, context), "0")
        : { ...layout, tag: ["0", value] as const };
      const anyLength = model.anyLength === true;
      return itemsSchema(whole, context, {
        anyLength,
        missingItem: hasFields ? undefined : missingItem,
      });
    }
    case "tagged": {
      if (args.some((it) => !/^(object|at)$/.test(unfolded(it.model)?.kind ?? "")))
        throw new Unsupported(
          `the payload of its case ${entry.tag} might see the tag as one of its keys`,
        );
      return fieldsSchema({ ...layout, tag: [key, value] }, context, { taken: [tagKey] });
    }
    case "adjacent": {
      if (!hasFields && parts.length <= 1) {
        const content = parts.map((it) => ({ key: contentKey, model: wrap("required", it.model) }));
        return fieldsSchema({ ...layout, parts: content, tag: [key, value] }, context);
      }
      const content = hasFields ? fieldsSchema(layout, context) : itemsSchema(layout, context, {});
      return fieldsSchema(around(contentKey, content, key), context);
    }
  }
}

/** For each form, where its tag is and which tags it has. */
function knownTags(model: VariantModel): Code[] {
  const { forms, cases, tagKey = "type" } = model;
  if (cases.flatMap(tagsOf).some((it) => typeof it !== "string"))
    throw new Unsupported("what it does for an unknown tag depends on the type of that tag");
  return forms.map((form): Code => {
    const held = cases.filter((it) => canHold(form, it, model)).flatMap(tagsOf);
    const list = Code.array(held.map(Code.literal));
    if (form === "array" || form === "string")
      return [form === "array" ? "~inArray=" : "~bare=", list];
    return ["~atKey=(", Code.literal(tagKey), ", ", list, ")"];
  });
}

/** The union, with the user's messages for the inputs that it refuses. */
function worded(union: Code, model: VariantModel, file: SuryFile): Code {
  let schema = union;
  if (model.unknownTag && !model.otherwise)
    schema = step(schema, file.local("withUnknownTag"), [model.unknownTag, ...knownTags(model)]);
  if (model.missingItem !== undefined && !model.otherwise && model.forms.includes("array"))
    schema = step(schema, file.local("withMissingTag"), [Code.literal(model.missingItem)]);
  if (model.unknownCase) {
    const key = Code.literal(model.tagKey ?? "type");
    schema = step(schema, file.local("withUnknownCase"), [key, model.unknownCase]);
  }
  return model.error ? step(schema, file.local("withCaseMessage"), [model.error]) : schema;
}
