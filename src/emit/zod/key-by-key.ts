// An object that `z.object` would not read as the codec does, as a read of each key in turn.
import { Code } from "../../model/code.ts";
import type { Key, Model, ObjectModel } from "../../model/model.ts";
import {
  applied,
  choice,
  helped,
  lambda,
  method,
  property,
  reading,
  type ZodFile,
} from "./file.ts";
import {
  absenceIn,
  inReadingOrder,
  isFlat,
  standInFor,
  valueAround,
  type Entry,
  type ObjectOptions,
} from "./object.ts";
import { returned, schemaOf } from "./schema.ts";

/** A read of one key of `json`, whose value is undefined where the key stays absent. */
export function readKey(
  json: Code,
  key: Key,
  model: Model,
  file: ZodFile,
): Omit<Entry, "member"> & { readonly orUndefined: Code } {
  const absence = absenceIn(key, model);
  const read = (name: "field" | "valueAt"): Code =>
    helped(name, json, Code.ofKey(key), schemaOf(model, file));
  const object = (): Code => method(helped("anObject"), "parse", json);
  const always = (value: Code): ReturnType<typeof readKey> => ({
    value,
    presence: undefined,
    orUndefined: value,
  });
  if (absence.kind === "fails") return always(read("field"));
  if (absence.kind === "asUndefined") return always(read("valueAt"));
  const value = read("valueAt");
  const presence =
    absence.kind === "omitsUndefined"
      ? [
          typeof key === "string" ? property(object(), key) : [object(), "[", key, "]"],
          " !== undefined",
        ]
      : [Code.ofKey(key), " in ", object()];
  if ("value" in absence) return always(["(", choice(presence, value, absence.value), ")"]);
  return { value, presence, orUndefined: ["(", choice(presence, value, "undefined"), ")"] };
}

export function keyByKey(node: ObjectModel, file: ZodFile, options: ObjectOptions): Code {
  const members = inReadingOrder(node);
  const standIn = standInFor(node);
  const isDirect = !node.first && !options.dropsUndefined;
  const isNamed = node.build === undefined && node.layout === "named";
  // The tag of a case is checked, and is no part of its value.
  const isUsed = (index: number): boolean =>
    node.build === undefined || JSON.stringify(node.build).includes(`"index":${index}}`);
  const unused = members.findIndex((_, index) => isUsed(index));
  const checks = unused === -1 ? members.length : unused;

  const read = reading(file, (json) => {
    const object = standIn === undefined ? json : file.parameter("object");
    const entries = members.map((member): Entry => {
      if (member.key === undefined)
        return {
          member,
          value: method(schemaOf(member.model, file), "parse", json),
          presence: undefined,
        };
      const { value, presence, orUndefined } = readKey(object, member.key, member.model, file);
      return isNamed || (isDirect && isFlat(node.build))
        ? { member, value, presence }
        : { member, value: orUndefined, presence: undefined };
    });
    const value = valueAround(node, entries, file);
    const checked = entries.slice(0, checks).map((it) => [it.value, file.semicolon]);
    const checksType = members[0]?.key !== undefined;
    if (standIn === undefined && checksType)
      return checks === 0 ? value : Code.block([...checked, returned(value, file)]);
    const input: Code = standIn === undefined ? json : applied(standIn, json);
    const whole = method(helped("anObject"), "parse", input);
    const isRead = standIn !== undefined && members.some(({ key }) => key !== undefined);
    return Code.block([
      [isRead ? `const ${object} = ` : "", whole, file.semicolon],
      ...checked,
      returned(value, file),
    ]);
  });
  if (isDirect) return read;
  return method(
    read,
    "transform",
    lambda(file, "value", (value) => {
      const entries = node.members.map((member): Entry => {
        const held = property(value, member.name);
        const mayLack =
          member.key !== undefined && absenceIn(member.key, member.model).kind.startsWith("omits");
        const presence = options.dropsUndefined
          ? [held, " !== undefined"]
          : mayLack
            ? [Code.literal(member.name), ` in ${value}`]
            : undefined;
        return { member, value: held, presence };
      });
      return valueAround(node, entries, file);
    }),
  );
}
