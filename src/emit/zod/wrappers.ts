// The nodes that are around one other.
import type { JsonType } from "../../model/acceptance.ts";
import { Code, isKind } from "../../model/code.ts";
import type { Model, WrapperModel } from "../../model/model.ts";
import { reaches } from "../../model/properties.ts";
import { givesDefined, reactionToUndefined } from "./absence.ts";
import {
  bare,
  helped,
  helper,
  inexact,
  lambda,
  method,
  takesPlain,
  z,
  type ZodFile,
} from "./file.ts";
import { lower } from "./lower.ts";
import { shapedSchema } from "./other-keys.ts";
import { schemaOf, showsIfRun } from "./schema.ts";
import { convertsNothing, leadsTo, traitsOf } from "./traits.ts";
import { typed } from "./types.ts";

export function wrapperSchema(node: WrapperModel, file: ZodFile, known?: JsonType): Code {
  const { name, item, fallback } = node;
  const inner = (): Code => schemaOf(item, file, known);
  // An `optional` reads as its item does here, and still has undefined in its type.
  const isOptional =
    file.typescript && item.kind === "wrapper" && /^(optional|orAbsent)$/.test(item.name);
  const element = (): Code =>
    isOptional ? helped("orAbsent", schemaOf(item, file)) : schemaOf(item, file);
  switch (name) {
    case "array": {
      if (node.keyName !== undefined) return helped("indexed", Code.fn([node.keyName], element()));
      const stops = traitsOf(item).has("issue") && showsIfRun(item, file);
      return stops ? helped("arrayInOrder", element()) : z("array", element());
    }
    case "dict": {
      if (node.except || node.arrays) return looseDictionary(node, file);
      const isPlain =
        file.plain &&
        !showsIfRun(item, file) &&
        takesPlain(file, "z.record() drops a key `__proto__` unchecked");
      return isPlain ? z("record", z("string"), element()) : helped("dictionary", element());
    }
    case "entries": {
      const each = Code.fn(node.keyName === undefined ? [] : [node.keyName], element());
      return helped("entries", each);
    }
    case "nullable":
      return method(inner(), "nullable");
    case "optional":
    case "required":
    case "ifDefined":
    case "evenIfAbsent":
      return inner();
    case "orUndefined": {
      const isSimple =
        reactionToUndefined(item) !== "value" && reactionToUndefined(item) !== "code";
      if (
        fallback === undefined &&
        (isSimple || !reaches(item, (it) => it.kind === "wrapper" && !!it.fallback, true))
      )
        return method(inner(), "optional");
      const value = fallback ?? "undefined";
      if (!file.typescript && isKind(value, "literal") && givesDefined(item))
        return method(inner(), "default", value);
      return z(
        "union",
        Code.array([method(z("undefined"), "transform", Code.fn([], typed(value, file))), inner()]),
      );
    }
    case "lazy":
      return z("lazy", Code.fn([], inner()));
    case "some":
      if (file.typescript) inexact("the type of ReScript's `Some` is recodec's own");
      return givesDefined(item) &&
        lower(item).kind === "primitive" &&
        reactionToUndefined(item) === "issue"
        ? inner()
        : method(inner(), "transform", helper("some"));
    case "catching": {
      const own = lower(item);
      const isFunction = own.kind === "fromGuard" || own.kind === "reader";
      return helped(
        "catching",
        isFunction ? own.code : lambda(file, "json", (json) => method(inner(), "parse", json)),
      );
    }
    case "unchanged": {
      const unchanged = (check: Code): Code =>
        Code.call(
          [helper("unchanged"), file.typescript && !node.keepsType ? "<unknown>" : ""],
          [bare(check)],
        );
      if (!convertsNothing(item)) return unchanged(inner());
      const check = schemaOf(item, { ...file, onlyChecks: true }, known);
      const isWhole = !leadsTo(
        item,
        (it) =>
          it.kind === "reference" && !!it.target.model && lower(it.target.model).kind === "object",
      );
      return isWhole &&
        takesPlain(file, "zod gives a copy of the input, with the keys in the order of the schema")
        ? check
        : unchanged(check);
    }
    case "exhaustive":
    case "keepUnknown":
    case "rejectUnknown":
    case "withoutUndefined":
      return shapedSchema(node, file);
    default:
      return inexact(
        name === "detailed"
          ? "a handler reads details of the error that a ZodError lacks"
          : `zod has nothing like \`${name}\``,
      );
  }
}

/** A dictionary that skips some keys, or that also takes an array and gives one. */
function looseDictionary({ item, except, arrays }: WrapperModel, file: ZodFile): Code {
  const skipped = except ? [Code.array(except.map(Code.literal))] : [];
  const dictionary = helped("dictionary", schemaOf(item, file), ...skipped);
  return arrays ? helped("orArray", dictionary) : dictionary;
}

/** `unchanged<T>(check)`, whose type is taken on trust. */
export function castSchema(model: Model & { kind: "cast" }, file: ZodFile): Code {
  const { item, type } = model;
  // zod's own `readonly` would also freeze the value.
  if (model.by)
    return helped(model.by === "readonly" ? "typedReadonly" : model.by, schemaOf(item, file));
  const node = lower(item);
  const cast = (schema: Code): Code => [
    "(",
    [schema, " as ", Code.runtime("ZodType"), "<", type, ">"],
    ")",
  ];
  if (node.kind !== "wrapper" || node.name !== "unchanged") return cast(schemaOf(item, file));
  const check = lower(node.item);
  if (check.kind === "object" && check.members.length === 0 && !check.loose && !check.anyInput)
    return type === "Record<string, unknown>" ? helped("anObject") : cast(helped("anObject"));
  const checking = convertsNothing(node.item) ? { ...file, onlyChecks: true } : file;
  return Code.call([helper("unchanged"), "<", type, ">"], [schemaOf(node.item, checking)]);
}
