// The schema that reads every value as a model does. What an absent key means is in object.ts.
import type { JsonType } from "../../model/acceptance.ts";
import { Code } from "../../model/code.ts";
import type { Model, PrimitiveName } from "../../model/model.ts";
import { absenceOf, reactionToUndefined } from "./absence.ts";
import { computedSchema, readsOnAfterUnknownKeys, thrower } from "./callbacks.ts";
import {
  bare,
  helped,
  inexact,
  lambda,
  method,
  reading,
  takesPlain,
  z,
  type ZodFile,
} from "./file.ts";
import { lower } from "./lower.ts";
import { isPlainObject, objectSchema } from "./object.ts";
import {
  givesNumber,
  hasOwnMessages,
  hasWideType,
  leadsTo,
  traitsOf,
  typeGivenBy,
} from "./traits.ts";
import { tupleSchema } from "./tuple.ts";
import { fitsItsType, piped, typed } from "./types.ts";
import { castSchema, wrapperSchema } from "./wrappers.ts";
import { writerOf, writesItself } from "./writer.ts";

/** `known` is the type that the input is sure to have. */
export function schemaOf(model: Model, file: ZodFile, known?: JsonType): Code {
  if (model.kind === "writer")
    return z(
      "codec",
      z("unknown"),
      z("any"),
      Code.object([
        ["decode", Code.fn([], Code.runtime("NEVER"))],
        ["encode", model.code],
      ]),
    );
  const schema = reads(lower(model), file, known);
  if (!file.written.has(model) || writesItself(model, file)) return schema;
  return helped("codec", schema, writerOf(model, file));
}

/** Whether to run it after a failure, as zod would, could be noticed. */
export function showsIfRun(model: Model, file: ZodFile): boolean {
  const traits = traitsOf(model);
  if (traits.has("own") || traits.has("impure")) return true;
  return (
    traits.has("throws") &&
    !takesPlain(
      file,
      "after one failure zod reads on, so your code may throw on an input that was refused before it ran",
    )
  );
}

/** Whether zod, which reads all of these, would show more than a codec, which stops at a failure. */
export function mustStopEarly(models: readonly Model[], file: ZodFile): boolean {
  const first = models.findIndex(
    (it) => traitsOf(it).has("issue") || absenceOf(it)?.kind === "fails",
  );
  return first !== -1 && models.slice(first + 1).some((it) => showsIfRun(it, file));
}

/** A schema whose every failure is an issue, for a place that recovers from failures. */
export function withIssuesOnly(model: Model, file: ZodFile): Code {
  const schema = schemaOf(model, file);
  if (!hasOwnErrorsAlone(model)) return schema;
  return helped(
    "catching",
    lambda(file, "json", (json) => method(schema, "parse", json)),
  );
}

function hasOwnErrorsAlone(model: Model): boolean {
  const traits = traitsOf(model);
  if (traits.has("own") && traits.has("throws"))
    inexact("zod could not tell your errors, which count as failures here, from other exceptions");
  return traits.has("own");
}

function reads(node: Model, file: ZodFile, known?: JsonType): Code {
  const of = (it: Model): Code => schemaOf(it, file, known);
  switch (node.kind) {
    case "reference":
      return node.code;
    case "primitive":
      return primitiveSchema(node.name, file);
    case "literal":
      return literalSchema(node);
    case "constant":
    case "nullAs": {
      const first = node.kind === "nullAs" ? z("null") : node.after ? of(node.after) : z("unknown");
      return method(first, "transform", Code.fn([], typed(node.value, file)));
    }
    case "wrapper":
      return wrapperSchema(node, file, known);
    case "cast":
      return castSchema(node, file);
    case "object":
      return objectSchema(node, file);
    case "keepUnknown":
      return inexact("zod would not check the value of a key `__proto__` among the other keys");
    case "tuple":
      return tupleSchema(node, file);
    case "oneOf":
      return unionSchema(node, file);
    case "allOf":
      return reading(file, (json) =>
        Code.call("Object.assign", [
          "{}",
          ...node.items.map((it) => method(of(it), "parse", json)),
        ]),
      );
    case "pipe": {
      const [first, second] = node.items;
      const next = schemaOf(second, file, typeGivenBy(first));
      if (readsOnAfterUnknownKeys(first) && showsIfRun(second, file))
        return reading(file, (json) => method(next, "parse", method(of(first), "parse", json)));
      return piped(
        of(first),
        next,
        file,
        givesNumber(first) ? "number" : hasWideType(first) ? typeGivenBy(first) : undefined,
      );
    }
    case "withDefault":
      return file.plain && node.literal !== undefined
        ? method(of(node.item), "default", node.value)
        : of(node.item);
    case "withFallback": {
      const item = withIssuesOnly(node.item, file);
      if (node.value === "undefined")
        return /^(issue|own)$/.test(reactionToUndefined(node.item))
          ? method(method(item, "optional"), "catch", "undefined")
          : method(method(item, "or", z("undefined")), "catch", "undefined");
      if (!file.typescript || fitsItsType(node)) return method(item, "catch", node.value);
      const value = node.perUse ? node.value : Code.fn([], node.value);
      return method(item, "or", method(method(z("unknown"), "optional"), "transform", value));
    }
    case "withError":
      if (
        node.sparesMessages &&
        (hasOwnMessages(node.item) ||
          leadsTo(node.item, (it) => it.kind === "wrapper" && it.name === "catching"))
      )
        inexact(
          "zod cannot tell the messages of a payload, which stay, from the failures that get your error",
        );
      return method(of(node.item), "catch", thrower(node, file));
    case "map":
    case "refine":
    case "andThen":
    case "when":
      return computedSchema(node, file, known);
    case "reader":
    case "fromThrowing":
      return node.obstacle === undefined ? helped("reading", node.code) : inexact(node.obstacle);
    case "fromDecoder":
      return helped("fromDecoder", node.code);
    case "fromGuard":
      return method(z("unknown"), "transform", node.code);
    default:
      return inexact(`zod has nothing like \`${node.kind}\``);
  }
}

function primitiveSchema(name: PrimitiveName, file: ZodFile): Code {
  switch (name) {
    case "string":
    case "boolean":
    case "undefined":
    case "int32":
      return z(name);
    case "finite":
      return z("number");
    case "safeInt":
      return z("int");
    case "int":
      return method(z("number"), "refine", "Number.isInteger");
    case "number":
    case "notNaN":
      if (takesPlain(file, "z.number() refuses NaN and the infinities, as from 1e999"))
        return z("number");
      return name === "number"
        ? helped("anyNumber")
        : method(helped("anyNumber"), "refine", Code.fn(["n"], "!Number.isNaN(n)"));
    case "json":
      return z("unknown");
    case "unchecked":
      return z("any");
    default:
      return inexact("zod cannot read the layout that ReScript's `serializeExn` stores");
  }
}

function literalSchema({ values, spellings, comments }: Model & { kind: "literal" }): Code {
  const codes = spellings ?? values.map(Code.literal);
  const [only] = codes;
  if (only !== undefined && values.length === 1 && codes.length === 1 && !comments)
    return values[0] === null ? z("null") : z("literal", only);
  if (only === undefined) return z("never");
  const isEnum = values.length === codes.length && values.every((it) => typeof it === "string");
  const list = Code.list(
    "[]",
    codes.map((code, index) => ({ code, comments: comments?.[index] })),
  );
  return [Code.runtime(isEnum ? "enum" : "literal"), "(", list, ")"];
}

/** A `return` of what `typed` gives. */
export function returned(body: Code, file: ZodFile): Code {
  return ["return ", bare(body), file.semicolon];
}

function unionSchema(
  { items, isDisjoint, tagKey }: Model & { kind: "oneOf" | "allOf" },
  file: ZodFile,
): Code {
  const schemas = items.map((it) => schemaOf(it, file));
  const list = Code.list(
    "[]",
    schemas.map((code) => ({ code: bare(code) })),
    isDisjoint === true && items.length > 2,
  );
  if (tagKey !== undefined && items.every((it) => isPlainObject(it, file)))
    return [Code.runtime("discriminatedUnion"), "(", Code.literal(tagKey), ", ", list, ")"];
  const throwers = isDisjoint ? [] : items.filter((it) => traitsOf(it).has("own"));
  if (throwers.length === 0) return [Code.runtime("union"), "(", list, ")"];
  if (tagKey !== undefined || hasOwnErrorsAlone({ kind: "oneOf", items }))
    return helped("firstOf", ...schemas);
  return z("union", list);
}
