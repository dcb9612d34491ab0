// Encoding. zod's own checks each value first, where a codec trusts it, so the JSON is built in place.
import { isWrapper } from "../../model/acceptance.ts";
import { Code, isKind } from "../../model/code.ts";
import type { Case, Key, Member, Model, VariantModel, WrapperModel } from "../../model/model.ts";
import {
  inWritingOrder,
  isPrimitive,
  isScalar,
  partsOf,
  resolved,
} from "../../model/properties.ts";
import { hasFields, keyOfPart, writtenForm } from "../../model/variant.ts";
import { absenceOf } from "./absence.ts";
import {
  applied,
  choice,
  helped,
  inexact,
  lambda,
  method,
  property,
  takesPlain,
  type ZodFile,
} from "./file.ts";
import { behind } from "./traits.ts";

function isCopied(primitive: Model): boolean {
  return isScalar(primitive) || isPrimitive(primitive, "json", "unchecked", "undefined");
}

/** Whether it writes every value as it is. */
function isIdentity(model: Model, open = new Set<Model>()): boolean {
  if (open.has(model)) return false;
  const of = (it: Model): boolean => isIdentity(it, new Set([...open, model]));
  switch (model.kind) {
    case "primitive":
      return isCopied(model);
    case "literal":
      return true;
    case "reference":
      return !model.target.candidates && !!model.target.model && of(model.target.model);
    case "oneOf":
    case "refine":
    case "withError":
    case "withDefault":
    case "withFallback":
      return partsOf(model).every(of);
    case "wrapper":
      if (model.name === "required" && absenceOf(model.item)?.kind !== "fails") return false;
      return (
        model.name === "asIs" ||
        (/^(nullable|optional|orAbsent|required|lenient|maybe|orUndefined|ifDefined|ifPresent|evenIfAbsent)$/.test(
          model.name,
        ) &&
          of(model.item))
      );
    default:
      return false;
  }
}

/** Whether the schema's own `encode` is to be used, which `--plain` allows where nothing is converted. */
export function writesItself(model: Model, file: ZodFile): boolean {
  const isDeclared = (it: Model): boolean => {
    if (it.kind === "primitive") return isCopied(it);
    if (it.kind === "object")
      return (
        it.layout === "named" &&
        !it.loose &&
        !it.anyInput &&
        !it.first &&
        !it.keyOrder &&
        it.members.every(({ name, key, model: part }) => name === key && isDeclared(part))
      );
    if (it.kind === "wrapper")
      return /^(array|nullable|optional)$/.test(it.name) && isDeclared(it.item);
    return it.kind === "literal";
  };
  return (
    model.kind === "reference" ||
    (isDeclared(model) && takesPlain(file, "zod checks a value before it encodes it"))
  );
}

/** The codecs whose `encode` is called when this model is written, itself not among them. */
export function writtenWith(model: Model): readonly Model[] {
  if (isIdentity(model)) return [];
  if (model.kind === "reference") return behind(model) ?? [];
  return (model.kind === "codec" ? [model.items[1]] : partsOf(model)).flatMap(writtenWith);
}

export function writerOf(model: Model, file: ZodFile): Code {
  return lambda(file, "value", (value) => asBody(write(model, value, file)));
}

function asBody(code: Code): Code {
  return isKind(code, "list") && code.brackets === "{}" ? ["(", code, ")"] : code;
}

/** The JSON of a value. The code of `value` may be repeated. */
export function write(model: Model, value: Code, file: ZodFile): Code {
  if (isIdentity(model)) return value;
  switch (model.kind) {
    case "reference":
      return method(model.code, "encode", value);
    case "primitive":
      if (/date/i.test(model.name)) return method(value, "toJSON");
      if (model.name === "char") return ["String.fromCharCode(", value, ")"];
      return model.name === "unit" ? "0" : cannotWrite(model.name);

    case "nullAs":
      return "null";
    case "writer":
      return applied(model.code, value);
    case "codec":
      return write(model.items[1], value, file);
    case "transform":
      return once(model.item, applied(model.encode, value), file);
    case "pipe":
      return once(model.items[0], write(model.items[1], value, file), file);
    case "cast":
    case "refine":
    case "withError":
    case "withDefault":
    case "withFallback":
      return write(model.item, value, file);
    case "at":
      return model.path.reduceRight<Code>(
        (inner, key) => Code.list("{}", [{ code: [keyIn(key), ": ", inner] }]),
        write(model.item, value, file),
      );
    case "tuple":
      return Code.array(
        model.items.map((it, index) => write(it, property(value, `${index}`), file)),
      );
    case "object": {
      const places = inWritingOrder(model).map((it) => ({
        ...it,
        value: property(value, model.layout === "named" ? it.name : `${model.members.indexOf(it)}`),
      }));
      return objectOf(places, file);
    }
    case "variant":
      return writeVariant(model, value, file);
    case "wrapper":
      return writeWrapper(model, value, file);
    default:
      return cannotWrite(model.kind);
  }
}

/** `write`, for a value that has to be evaluated once. */
export function once(model: Model, value: Code, file: ZodFile): Code {
  const usesItOnce = isIdentity(model) || model.kind === "reference";
  return usesItOnce ? write(model, value, file) : applied(writerOf(model, file), value);
}

function cannotWrite(name: string): never {
  return inexact(`zod cannot write with \`${name}\` as the codec does`);
}

function keyIn(key: Key): Code {
  return typeof key === "string" ? Code.key(key) : ["[", key, "]"];
}

function writeWrapper(
  { name, item, arrays, except }: WrapperModel,
  value: Code,
  file: ZodFile,
): Code {
  const inner = (): Code => write(item, value, file);
  const unless = (test: string, written: Code): Code => [
    "(",
    choice([value, ` ${test}`], written, inner()),
    ")",
  ];
  const each = (items: Code): Code =>
    isIdentity(item)
      ? ["[...", items, "]"]
      : Code.call("Array.from", [items, writerOf(item, file)]);
  switch (name) {
    case "array":
      return each(value);
    case "list":
    case "pairList":
      return file.typescript ? cannotWrite(name) : each(helped("listItems", value));
    case "dict": {
      if (arrays || except) return cannotWrite(name);
      if (isIdentity(item)) return Code.list("{}", [{ code: ["...", value] }]);
      const [key, entry] = [file.parameter("key"), file.parameter("entry")];
      const pair = Code.fn([`[${key}, ${entry}]`], Code.array([key, write(item, entry, file)]));
      return Code.call("Object.fromEntries", [
        method(["Object.entries(", value, ")"], "map", pair),
      ]);
    }
    case "nullable":
      return unless("=== null", "null");
    case "option":
    case "nullish":
    case "optionOrAbsent":
      return unless("=== undefined", "null");
    case "falseable":
      return unless("=== undefined", "false");
    case "lenient":
      return isOption(item) ? inner() : unless("=== undefined", "undefined");
    case "optional":
    case "orAbsent":
    case "maybe":
    case "orUndefined":
    case "ifDefined":
    case "ifPresent":
    case "optionalOrNull":
    case "optionalOrNullish":
      return unless("=== undefined", "undefined");
    case "some":
      return once(item, helped("insideSome", value), file);
    case "required":
    case "lazy":
      return absenceOf(item)?.kind === "fails" ? inner() : ["(", inner(), " ?? null)"];
    case "evenIfAbsent":
    case "rejectUnknown":
    case "rejectBuiltIns":
      return inner();
    default:
      return cannotWrite(name);
  }
}

function isOption(model: Model): boolean {
  return isWrapper(resolved(model), "option", "nullish");
}

type Place = Pick<Member, "key" | "model"> & { readonly value: Code };

/** Undefined stands for keys that cannot be told. */
function keysWrittenBy({ key, model }: Pick<Member, "key" | "model">): (Key | undefined)[] {
  const node = resolved(model);
  if (key !== undefined || node?.kind === "constant") return key === undefined ? [] : [key];
  if (node?.kind === "at") return node.path.slice(0, 1);
  return node?.kind === "object" ? node.members.flatMap(keysWrittenBy) : [undefined];
}

function objectOf(places: readonly Place[], file: ZodFile): Code {
  const keys = places.flatMap(keysWrittenBy);
  if (places.length > 1 && (keys.includes(undefined) || new Set(keys).size < keys.length))
    inexact("two members may write one key, which a codec joins or refuses");
  const items = places.flatMap(({ key, model, value }): { code: Code }[] => {
    if (model.kind === "constant") return [];
    const written = write(model, value, file);
    if (key === undefined)
      return [{ code: file.typescript ? ["...Object(", written, ")"] : ["...", written] }];
    const entry = [keyIn(key), ": ", written];
    const mayBeLeftOut =
      absenceOf(model)?.kind.startsWith("omits") ||
      (model.kind === "wrapper" &&
        /^(lenient|maybe|orUndefined|optionalOrNull(ish)?)$/.test(model.name) &&
        !isOption(model.item));
    return [{ code: mayBeLeftOut ? ["...(", value, " !== undefined && { ", entry, " })"] : entry }];
  });
  return Code.list("{}", items, items.length > 2);
}

function writeVariant(variant: VariantModel, value: Code, file: ZodFile): Code {
  const { cases, otherwise, writeOther } = variant;
  const at = (path: readonly string[]): Code => path.reduce(property, value);
  const known = cases.map((it) => ({ it, constants: constantsOf(it, variant) }));
  const keysOf = ({ constants }: (typeof known)[number]): Map<string, string> =>
    new Map(constants.map(({ path, code }) => [path.join("."), JSON.stringify(code)]));
  const areApart = (a: (typeof known)[number], b: (typeof known)[number]): boolean =>
    keysOf(a).has("") !== keysOf(b).has("") ||
    [...keysOf(a)].some(([path, code]) => (keysOf(b).get(path) ?? code) !== code);
  if (known.some((a, index) => known.slice(0, index).some((b) => !areApart(a, b))))
    inexact("only trying each case could tell which one a value belongs to");
  const last = otherwise
    ? write(otherwise, value, file)
    : writeOther
      ? applied(writeOther, value)
      : helped("fail", ["new TypeError(", Code.literal("The value is of no case"), ")"]);
  const isBare = (one: (typeof known)[number]): boolean => keysOf(one).has("");
  const arms = [...known.filter(isBare), ...known.filter((it) => !isBare(it))].map(
    ({ it, constants }) => {
      const tests = constants.map(({ path, code }) => [
        path.length === 0 || file.typescript
          ? at(path)
          : path.reduce<Code>(
              (object, key) => [object, "?.", /^\d/.test(key) ? `[${key}]` : key],
              value,
            ),
        " === ",
        code,
      ]);
      const test =
        tests.length > 0
          ? Code.join(" && ", tests)
          : ["typeof ", value, " === ", Code.literal("object")];
      return [test, " ? ", writeCase(it, variant, at, file), Code.space, ": "];
    },
  );
  return ["(", Code.indented([arms, last]), ")"];
}

/** The constants by which a value of a case is known. A case that is one object has its tag there. */
function constantsOf(
  it: Case,
  { tagKey = "type" }: VariantModel,
): NonNullable<Case["layout"]>["constants"] {
  if (!isKind(it.build, "part")) return it.layout?.constants ?? [];
  const whole = it.parts[0] && resolved(it.parts[0].model);
  const tag =
    whole?.kind === "object" &&
    whole.members.find(({ key, model }) => key === tagKey && model.kind === "literal");
  return tag
    ? [{ path: [tag.name], code: Code.literal(it.tag) }]
    : inexact("only trying each case could tell which one a value belongs to");
}

function writeCase(
  it: Case,
  variant: VariantModel,
  at: (path: readonly string[]) => Code,
  file: ZodFile,
): Code {
  const { tagKey = "type", contentKey = "value" } = variant;
  const tag = Code.literal(it.tag);
  const places = it.parts.map(({ model }, index) => ({
    model,
    key: keyOfPart(it, index),
    value: at(it.layout?.parts[index] ?? []),
  }));
  const written = (): Code[] => places.map(({ model, value }) => write(model, value, file));
  const tagPlace: Place = { key: tagKey, model: { kind: "literal", values: [it.tag] }, value: tag };
  switch (writtenForm(it, variant)) {
    case "array":
      return Code.array([tag, ...(hasFields(it) ? [objectOf(places, file)] : written())]);
    case "tagged": {
      const [only] = places;
      const whole = only && isKind(it.build, "part") ? resolved(only.model) : undefined;
      const writesTag = whole?.kind === "object" && whole.members.some(({ key }) => key === tagKey);
      return writesTag && only
        ? write(only.model, only.value, file)
        : objectOf([tagPlace, ...places], file);
    }
    case "adjacent": {
      const isNamed = hasFields(it) || places.some(({ key }) => key !== undefined);
      const [first] = places.length === 1 && !isNamed ? written() : [];
      const content = isNamed
        ? objectOf(places, file)
        : first === undefined
          ? Code.array(written())
          : [first, " ?? null"];
      return Code.object([
        [tagKey, tag],
        ...(places.length > 0 ? [[contentKey, content] as const] : []),
      ]);
    }
    default:
      return tag;
  }
}
