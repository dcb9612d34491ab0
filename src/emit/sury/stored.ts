import { Unsupported } from "../../findings/unsupported.ts";
import { Code } from "../../model/code.ts";
import type { Member, Model, StoredVariantModel } from "../../model/model.ts";
import { isScalar, mayAcceptAbsence, resolved } from "../../model/properties.ts";
import { huggingCall } from "../../model/rescript-code.ts";
import { fieldsSchema, objectSchema, wrappedSchema } from "./layouts.ts";
import { staysAbsent } from "./properties.ts";
import { type Context, step } from "./schema.ts";
import { constantCase, tagCode } from "./variant.ts";

/** An object whose value has the keys of its JSON, in their order, whether or not a member names them. */
export function keepingUnknown(
  name: "keepUnknown" | "storedRecord",
  item: Model,
  context: Context,
): Code {
  return step(fieldsOf(item, context), context.file.local(name));
}

function fieldsOf(item: Model, context: Context): Code {
  const isKept = ({ name, key, model }: Member): boolean =>
    name === key && (staysAbsent(model) || !resolved(model) || !mayAcceptAbsence(model));
  if (item.kind !== "object" || !item.members.every(isKept))
    throw new Unsupported("it keeps unknown keys beside fields that it renames or fills in");
  return objectSchema(item, context, false);
}

export function storedVariantSchema({ cases, tagKey }: StoredVariantModel, context: Context): Code {
  const { file } = context;
  const members = cases.map((it): Code => {
    if ("kind" in it) {
      if (it.kind === "wrapper" && it.name === "storedRecord") return fieldsOf(it.item, context);
      const payload = it.kind === "unboxed" ? resolved(it.item) : undefined;
      const isFloat = payload?.kind === "primitive" && payload.name === "storedNumber";
      if (it.kind === "unboxed" && (isFloat || isScalar(it.item)))
        return wrappedSchema(it, context, true);
      throw new Unsupported("Sury cannot tell which values belong to its case with no tag");
    }
    const tag = tagCode(it.tag, file);
    if (it.parts.length === 0) return constantCase(tag, it);
    return fieldsSchema({ ...it, tag: [Code.literal(tagKey), tag] }, context);
  });
  const isTagged = (it: (typeof cases)[number]): boolean => !("kind" in it);
  // The runtime looks for a tag before it tries a case that has none.
  const items = [true, false].flatMap((tagged) =>
    members
      .filter((_, at) => cases[at] && isTagged(cases[at]) === tagged)
      .map((code) => ({ code })),
  );
  const union = huggingCall("S.union", [Code.list("[]", items, true)]);
  const hasObjects = cases.some((it) =>
    "kind" in it ? it.kind === "wrapper" : it.parts.length > 0,
  );
  return hasObjects ? step(union, file.local("storedRecord")) : union;
}
