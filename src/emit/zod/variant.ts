// A variant as the union of its cases, each in each form that can hold it.
import { Code, filled, isKind } from "../../model/code.ts";
import {
  pipe,
  primitive,
  wrap,
  type Case,
  type Literal,
  type Member,
  type Model,
  type VariantModel,
} from "../../model/model.ts";
import { readsAsDict, resolved } from "../../model/properties.ts";
import { objectOf } from "../../model/values.ts";
import {
  canHold,
  hasFields,
  keyOfPart,
  tagsOf,
  writtenForm,
  type Form,
} from "../../model/variant.ts";
import { helped, inexact } from "./file.ts";

export function alternativesOf(variant: VariantModel): Model {
  const { forms, cases, otherwise, unknownTag: wording } = variant;
  if (forms.includes("tagged") && forms.includes("adjacent"))
    inexact("a zod union cannot choose between the tagged and the adjacent form by counting keys");
  const items = forms.flatMap((form) => {
    const taken = new Set<Literal>();
    // A case that is written in this form is read before one that only may be.
    const isWritten = (it: Case): boolean => writtenForm(it, variant) === form;
    const held = cases.filter((it) => canHold(form, it, variant));
    const read = [...held.filter(isWritten), ...held.filter((it) => !isWritten(it))].flatMap(
      (it) => {
        const values = tagsOf(it).filter((tag) => !taken.has(tag));
        for (const tag of values) taken.add(tag);
        return values.length > 0 ? [caseIn(form, it, { kind: "literal", values }, variant)] : [];
      },
    );
    return otherwise ? [...read, pipe(unknownTag(form, [...taken], variant), otherwise)] : read;
  });
  const isTagged = forms.join() === "tagged" && !otherwise;
  const union: Model = {
    kind: "oneOf",
    items,
    isDisjoint: true,
    ...(isTagged && { tagKey: variant.tagKey ?? "type" }),
  };
  const read = variant.arrayLike ? asArray(union, variant) : union;
  return wording === undefined || otherwise
    ? read
    : pipe(namingUnknownTags(wording, variant), read);
}

/** Passes on its input, unless that has a string for a tag which is of no case. It then fails with the user's message. */
function namingUnknownTags(
  wording: Code,
  { forms, cases, tagKey = "type", arrayLike, seen }: VariantModel,
): Model {
  const [form] = forms;
  if (forms.length > 1 || arrayLike) inexact("zod cannot word an unknown tag in several forms");
  const place = form === "string" ? "undefined" : form === "array" ? "0" : Code.literal(tagKey);
  const tags = cases.flatMap(tagsOf).filter((it) => typeof it === "string");
  const code = helped("checkingTag", place, Code.array(tags.map(Code.literal)), wording);
  return {
    ...seen,
    kind: "fromThrowing",
    code,
    mayFail: true,
    hasMessages: true,
    passesUndefined: true,
  };
}

function caseIn(form: Form, it: Case, tag: Model, variant: VariantModel): Model {
  const { tagKey = "type", contentKey = "value", anyLength } = variant;
  const { build, parts } = it;
  const models = parts.map(({ model }) => model);
  const members = models.map((model, index) => ({
    name: `${index}`,
    key: keyOfPart(it, index),
    model,
  }));
  const afterTag = filled(build, (index) => Code.part(index + 1));
  const tagMember = { name: "", key: tagKey, model: tag };
  switch (form) {
    case "string":
      return { kind: "constant", value: build, after: tag };
    case "array": {
      const isLoose = anyLength === true || (anyLength || []).includes(String(it.tag));
      return hasFields(it)
        ? {
            kind: "tuple",
            items: [tag, object(members, build)],
            build: Code.part(1),
            anyLength: isLoose,
          }
        : { kind: "tuple", items: [tag, ...models], build: afterTag, anyLength: isLoose };
    }
    case "tagged": {
      const whole = members.find(({ key }) => key === undefined)?.model;
      if (whole && readsAsDict(whole))
        inexact("a dictionary in a tagged case would also read the tag");
      return whole && isKind(build, "part") && readsTag(whole, tagKey, tag)
        ? whole
        : object([tagMember, ...members], afterTag);
    }
    case "adjacent": {
      if (parts.length === 0) return object([tagMember], build);
      const [only] = models;
      const isNamed = hasFields(it) || members.some(({ key }) => key !== undefined);
      if (!isNamed && only && parts.length === 1)
        return object(
          [tagMember, { name: "0", key: contentKey, model: wrap("required", only) }],
          afterTag,
        );
      const content: Model = isNamed
        ? object(members, build)
        : { kind: "tuple", items: models, build };
      return object([tagMember, { name: "0", key: contentKey, model: content }], Code.part(1));
    }
  }
}

/** Whether it is an object that itself takes just these tags. */
function readsTag(model: Model, tagKey: string, tag: Model): boolean {
  const node = resolved(model);
  const own = node?.kind === "object" && node.members.find(({ key }) => key === tagKey)?.model;
  return (
    !!own &&
    own.kind === "literal" &&
    tag.kind === "literal" &&
    JSON.stringify(own.values) === JSON.stringify(tag.values)
  );
}

function object(members: readonly Member[], build: Code): Model {
  return { ...objectOf(members), build };
}

/** Accepts, as it is, an input in this form whose tag is none of these. */
function unknownTag(
  form: Form,
  tags: readonly Literal[],
  { tagKey = "type" }: VariantModel,
): Model {
  const types = [...new Set(["string", ...tags.map((it) => typeof it)])];
  const isOfType = ["[", Code.join(", ", types.map(Code.literal)), "].includes(typeof tag) && "];
  const code = Code.fn(
    ["tag"],
    [
      form === "string" ? isOfType : [],
      tags.length > 0
        ? Code.join(
            " && ",
            tags.map((it) => ["tag !== ", Code.literal(it)]),
          )
        : "true",
    ],
  );
  const other: Model = { kind: "refine", item: primitive("json"), code, effects: "pure" };
  if (form === "string") return other;
  return wrap(
    "unchanged",
    form === "array"
      ? { kind: "tuple", items: [other], build: Code.part(0), anyLength: true }
      : object([{ name: "", key: tagKey, model: other }], Code.part(0)),
  );
}

/** Reads whatever has a tag at index 0 as an array. */
function asArray(union: Model, { forms, cases, otherwise }: VariantModel): Model {
  if (forms.length > 1 || otherwise)
    inexact("zod cannot try another form first, and then read the input as an array");
  const length = 1 + Math.max(0, ...cases.map(({ parts }) => parts.length));
  const items = `Array.from({ length: ${length} }, (_, index) => Object(json)[index])`;
  const code = Code.fn(["json"], `Array.isArray(json) ? json : ${items}`);
  return pipe({ kind: "map", item: primitive("json"), code, effects: "pure" }, union);
}
