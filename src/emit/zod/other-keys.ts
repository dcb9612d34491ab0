import { Code } from "../../model/code.ts";
import type { Model, ObjectModel, WrapperModel } from "../../model/model.ts";
import { resolved } from "../../model/properties.ts";
import { absenceOf } from "./absence.ts";
import { helped, inexact, method, reading, takesPlain, z, type ZodFile } from "./file.ts";
import { lower } from "./lower.ts";
import { objectSchema, slotsOf, type ObjectOptions } from "./object.ts";
import { schemaOf, showsIfRun } from "./schema.ts";
import { tupleSchema } from "./tuple.ts";

/** An object under the wrappers that change how it treats its keys. */
export function shapedSchema(node: WrapperModel, file: ZodFile, options: ObjectOptions = {}): Code {
  const { name, item, first, inputOrder } = node;
  const inner = lower(item);
  const next = (more: ObjectOptions): Code => {
    if (inner.kind === "object") return objectSchema(inner, file, { ...options, ...more });
    if (
      inner.kind === "wrapper" &&
      /^(exhaustive|rejectUnknown|withoutUndefined)$/.test(inner.name)
    )
      return shapedSchema(inner, file, { ...options, ...more });
    if (name === "exhaustive" && inner.kind === "wrapper" && inner.name === "array")
      return z("array", schemaOf(inner.item, file));
    if (name === "exhaustive" && inner.kind === "tuple") return tupleSchema(inner, file, true);
    return inexact(`\`${name}\` is not around an object that is written in place`);
  };
  const members = resolved(item)?.kind === "object" ? resolved(item) : inner;
  const keepsNames =
    members?.kind === "object" &&
    members.members.every(
      (it) => it.name === it.key && absenceOf(it.model)?.kind !== "omitsUndefined",
    );
  const inInputOrder = (schema: Code): Code =>
    keepsNames
      ? helped("keepingKeys", schema)
      : inexact("zod cannot keep the order of keys while it renames or drops some");
  /** Where `z.strictObject` would run the user's code at the wrong time, the keys are checked apart. */
  const checkedApart = (isFirst = false): Code | undefined => {
    const isNative = inner.kind !== "object" || !!slotsOf(inner, file, options);
    if (isNative && !(isFirst && showsIfRun(item, file))) return undefined;
    const object = objectUnder(item);
    const known = Code.object(
      object.members.map(({ key }) => [
        typeof key === "string"
          ? key
          : inexact("zod cannot tell which keys an inline member knows"),
        method(z("unknown"), "optional"),
      ]),
    );
    const rest = next({});
    return reading(file, (json) => {
      const check = [method(z("strictObject", known), "parse", json), file.semicolon];
      const value = file.parameter("value");
      const read = [`const ${value} = `, method(rest, "parse", json), file.semicolon];
      return Code.block([
        ...(isFirst ? [check, read] : [read, check]),
        [`return ${value}`, file.semicolon],
      ]);
    });
  };
  const isLoose = members?.kind === "object" && (members.anyInput || members.loose !== undefined);
  if (isLoose && name === "rejectUnknown" && (first || members.loose !== "arrays"))
    inexact("zod cannot list the other keys of an input that is no object");
  switch (name) {
    case "exhaustive":
      return next({ readsOn: true });
    case "withoutUndefined":
      return next({ dropsUndefined: true });
    case "rejectUnknown": {
      const strict = checkedApart(first) ?? next({ maker: "strictObject" });
      return inputOrder && !takesPlain(file, ORDER) ? inInputOrder(strict) : strict;
    }
    default: {
      const isDeclared =
        file.plain &&
        !isLoose &&
        keepsNames &&
        inner.kind === "object" &&
        slotsOf(inner, file, options)?.every(({ fix }) => typeof fix === "string");
      return isDeclared && takesPlain(file, ORDER)
        ? next({ maker: "looseObject" })
        : inInputOrder(schemaOf(item, file));
    }
  }
}

function objectUnder(model: Model): ObjectModel {
  const node = lower(model);
  if (node.kind === "object" && !node.loose && !node.anyInput) return node;
  return node.kind === "wrapper" && node.name === "exhaustive"
    ? objectUnder(node.item)
    : inexact("`rejectUnknown` is not around an object that is written in place");
}

const ORDER = "zod gives the keys in the order of the schema";
