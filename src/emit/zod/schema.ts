// The schema that reads every value as a model does. What an absent key means is in object.ts.
import type { JsonType } from "../../model/acceptance.ts";
import { Code, isKind, isSequence } from "../../model/code.ts";
import type {
  ComputedModel,
  Model,
  PrimitiveName,
  TupleModel,
  WrapperModel,
} from "../../model/model.ts";
import { reaches, resolved } from "../../model/properties.ts";
import {
  applied,
  bare,
  choice,
  helped,
  helper,
  inexact,
  lambda,
  method,
  reading,
  takesPlain,
  z,
  type ZodFile,
} from "./file.ts";
import { lower } from "./lower.ts";
import { isPlainObject, objectSchema, shapedSchema } from "./object.ts";
import {
  absenceOf,
  convertsNothing,
  errorOf,
  givesDefined,
  givesNumber,
  hasOwnMessages,
  hasWideType,
  leadsTo,
  reactionToUndefined,
  traitsOf,
  typeGivenBy,
} from "./traits.ts";
import { filled } from "./variant.ts";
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
      return helped("reading", node.code);
    case "fromDecoder":
      return helped("fromDecoder", node.code);
    case "fromGuard":
      return method(z("unknown"), "transform", node.code);
    default:
      return inexact(`zod has nothing like \`${node.kind}\``);
  }
}

/** Whether a fallback is plainly of the type of its item, as `.catch` demands. */
function fitsItsType({ item, value }: { readonly item: Model; readonly value: Code }): boolean {
  const node = resolved(item);
  if (isKind(value, "function"))
    return node?.kind === "wrapper" && /^(array|dict)$/.test(node.name);
  if (!isKind(value, "literal")) return false;
  if (node?.kind === "literal") return node.values.includes(value.value);
  return typeof value.value === "number"
    ? givesNumber(item)
    : node?.kind === "primitive" && node.name === typeof value.value;
}

/** zod's types demand that the second schema's input is declared as the first one's output, or as `any`. */
function piped(first: Code, second: Code, file: ZodFile, known?: JsonType): Code {
  const head = headOf(second);
  const takesAny =
    isKind(head, "helper") &&
    /^(reading|arrayInOrder|dictionary|entries|keepingKeys|firstOf)$/.test(head.name);
  const takesKnown =
    isKind(head, "runtime") &&
    head.name.replace(/^(strict|loose)O/, "o").replace(/^int$/, "number") === known;
  const fits = !file.typescript || takesAny || takesKnown;
  return method(first, "pipe", fits ? second : z("pipe", z("any"), second));
}

/** What a chain of methods starts with. */
function headOf(code: Code): Code {
  if (!isKind(code, "call")) return code;
  return isSequence(code.callee) ? headOf(code.callee[0] ?? "") : code.callee;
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

/** The body of an arrow function that gives this value, whose literals keep their types. */
export function typed(value: Code, file: ZodFile): Code {
  const keep = (it: Code): Code => {
    if (isKind(it, "literal")) return file.typescript && it.value !== null ? [it, " as const"] : it;
    if (Array.isArray(it)) return it.map(keep);
    if (!isKind(it, "list")) return it;
    const list = { ...it, items: it.items.map((item) => ({ ...item, code: keep(item.code) })) };
    const isTuple = file.typescript && it.brackets === "[]" && it.items.length > 0;
    return isTuple ? [list, " satisfies [unknown, ...unknown[]]"] : list;
  };
  if (!isKind(value, "list") || value.brackets !== "{}") return keep(value);
  // The type of an enum's member would widen to the enum.
  const hasNames = value.items.some(
    ({ code }) => isSequence(code) && isKind(code.at(-1), "source"),
  );
  return file.typescript && hasNames ? ["(", value, " as const)"] : ["(", keep(value), ")"];
}

function wrapperSchema(node: WrapperModel, file: ZodFile, known?: JsonType): Code {
  const { name, item, fallback } = node;
  const inner = (): Code => schemaOf(item, file, known);
  const element = (): Code => schemaOf(item, file);
  switch (name) {
    case "array": {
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
function castSchema({ item, type }: Model & { kind: "cast" }, file: ZodFile): Code {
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

export function tupleSchema(
  { items, build, anyLength }: TupleModel,
  file: ZodFile,
  readsOn = false,
): Code {
  // zod runs every item whatever the length, and lets the last ones be missing if they take undefined.
  const shown = items.findIndex((it) => showsIfRun(it, file));
  const before = shown === -1 ? items : items.slice(0, shown);
  const declared = before.findLastIndex((it) => reactionToUndefined(it) === "issue") + 1;
  const schemas = items.map((it) => schemaOf(it, file));
  const head = schemas.slice(0, declared);
  const tuple = anyLength
    ? z("tuple", Code.array(head), z("unknown"))
    : z("tuple", Code.array([...head, ...items.slice(declared).map(() => z("unknown"))]));
  const name = file.parameter("items");
  const part = (index: number): Code =>
    index < declared
      ? `${name}[${index}]`
      : helped("parseAt", `${index}`, schemas[index] ?? "", `${name}[${index}]`);
  const value =
    build === undefined ? Code.array(items.map((_, index) => part(index))) : filled(build, part);
  if (declared === items.length) {
    const parameters = items.length > 1 || isKind(build, "part") ? [name] : [];
    return build === undefined
      ? tuple
      : method(tuple, "transform", Code.fn(parameters, typed(value, file)));
  }
  if (readsOn)
    return piped(
      method(z("array", z("unknown")), "length", `${items.length}`),
      z("tuple", Code.array(schemas)),
      file,
    );
  return reading(file, (json) =>
    Code.block([
      [`const ${name} = `, method(tuple, "parse", json), file.semicolon],
      returned(typed(value, file), file),
    ]),
  );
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

/** The argument of `.catch` that throws the user's error. */
function thrower(node: ComputedModel, file: ZodFile): Code {
  const { code, message } = node;
  const [own] = isKind(code, "function") ? code.parameters : [];
  const name = own ?? file.parameter("value");
  const error = own !== undefined && isKind(code, "function") ? code.body : errorOf(node, name);
  const readsInput = own !== undefined || (message === undefined && !isKind(code, "function"));
  const input = name === "value" ? "{ value }" : `{ value: ${name} }`;
  return Code.fn(readsInput ? [input] : [], Code.block([["throw ", error, file.semicolon]]));
}

/** zod goes on through a pipe when its only issues are unknown keys. */
function readsOnAfterUnknownKeys(model: Model): boolean {
  return leadsTo(model, (it) => it.kind === "wrapper" && it.name === "rejectUnknown");
}

function computedSchema(node: ComputedModel, file: ZodFile, known?: JsonType): Code {
  const { code, message, mayFail, givesMessage } = node;
  const item = schemaOf(node.item, file, known);
  const parsed = (json: string): Code => method(item, "parse", json);
  if (node.kind === "when")
    return reading(file, (json) =>
      choice(applied(code, json), parsed(json), typed(node.fallback ?? "undefined", file)),
    );
  if (node.kind === "andThen")
    return reading(file, (json) => method(applied(code, parsed(json)), "parse", json));
  const isPure = node.effects === "pure" && !node.mayFailOwn;
  if (node.kind === "map") {
    const isNative = !mayFail && (isPure || !readsOnAfterUnknownKeys(node.item));
    return isNative
      ? method(item, "transform", code)
      : reading(file, (json) => applied(code, parsed(json)));
  }
  const value = file.parameter("value");
  if (mayFail || givesMessage || (message !== undefined && !isKind(message, "literal"))) {
    const verdict = file.parameter("verdict");
    const said: Code =
      message === undefined
        ? Code.literal("Invalid input")
        : node.isMessageFunction
          ? applied(message, value)
          : message;
    const end = file.semicolon;
    return reading(file, (json) =>
      Code.block([
        [`const ${value} = `, parsed(json), end],
        [`const ${verdict} = `, applied(code, value), end],
        ...(givesMessage
          ? [
              [
                `if (typeof ${verdict} === `,
                Code.literal("string"),
                ") return ",
                helped("fail", verdict),
                end,
              ],
            ]
          : []),
        [`return ${verdict} ? ${value} : `, helped("fail", said), end],
      ]),
    );
  }
  // After some issues, such as that of another refinement, zod still runs this one.
  const runsOn =
    !isPure &&
    leadsTo(
      node.item,
      (it) =>
        /^(refine|tuple|variant)$/.test(it.kind) ||
        (it.kind === "primitive" && /int|NaN|date|char/i.test(it.name)) ||
        (it.kind === "wrapper" && it.name === "rejectUnknown"),
    );
  if (!runsOn) return method(item, "refine", code, ...(message === undefined ? [] : [message]));
  const when = Code.fn(["{ issues }"], "issues.length === 0");
  return method(
    item,
    "refine",
    code,
    Code.object([...(message === undefined ? [] : [["error", message] as const]), ["when", when]]),
  );
}
