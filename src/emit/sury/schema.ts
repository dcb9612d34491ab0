import { Unsupported } from "../../findings/unsupported.ts";
import { Code, isKind } from "../../model/code.ts";
import type { Model, PrimitiveName, WrapperModel } from "../../model/model.ts";
import { isScalar, resolved } from "../../model/properties.ts";
import { huggingCall, lambda, pipe } from "../../model/rescript-code.ts";
import type { SuryFile } from "./file.ts";
import { objectSchema, pathSchema, tupleSchema, wrappedSchema } from "./layouts.ts";
import type { LocalName } from "./local/index.ts";
import {
  isRebuilt,
  isTyped,
  mayThrow,
  readsOnly,
  recursesDirectly,
  refusesAbsence,
} from "./properties.ts";
import { keepingUnknown, storedVariantSchema } from "./stored.ts";
import { variantSchema } from "./variant.ts";

export interface Context {
  readonly file: SuryFile;
  /** The schema may be used to encode. */
  readonly writes: boolean;
}

/** The model as a Sury schema, in ReScript. */
export function schemaOf(model: Model, outer: Context): Code {
  const { file } = outer;
  const context = { file, writes: outer.writes && !readsOnly(model) };
  const of = (part: Model): Code => schemaOf(part, context);
  switch (model.kind) {
    case "primitive":
      return primitiveSchema(model.name, file);
    case "literal":
      return huggingCall("S.enum", [Code.array(model.spellings ?? model.values.map(Code.literal))]);
    case "reference":
      return model.code;
    case "wrapper":
      return wrapperSchema(model, context);
    case "object":
      return objectSchema(model, context);
    case "tuple":
      return tupleSchema(model, context);
    case "at":
      return pathSchema(model, context);
    case "variant":
      return variantSchema(model, context);
    case "storedVariant":
      return storedVariantSchema(model, context);
    case "unboxed":
      return wrappedSchema(model, context);
    case "constant":
      return file.call(
        "constant",
        model.isFixed ? lambda("()", model.value) : file.call("always", model.value),
      );
    case "nullAs":
      return nullAs(model, file);
    case "withDefault":
      if (model.isWrittenOut && isScalar(model.item))
        return step(Code.call("S.option", [of(model.item)]), "S.Option.getOr", [model.value]);
      return step(of(model.item), file.local("withDefault"), [supplier(model, file)]);
    case "withFallback":
      return step(of(model.item), file.local("withFallback"), [supplier(model, file)]);
    case "withEagerDefault":
      return step(of(model.item), file.local("withEagerDefault"), [model.value]);
    case "map":
      return converted(apart(model.item, context, model.mayFail), model.code, undefined);
    case "transform":
      return converted(apart(model.item, context), model.decode, model.encode);
    case "refine":
      // `S.refine` would also test what is encoded.
      return step(of(model.item), file.local("checked"), [model.code, model.message ?? ""]);
    case "andThen":
    case "withError":
    case "withMessage":
      return step(of(model.item), file.local(model.kind), [model.code]);
    case "reader":
    case "fromThrowing":
      return converted(
        file.local(file.surroundings.lacksItems ? "anyJson" : "anyValue"),
        model.code,
        undefined,
      );
    case "fromGuard":
      return huggingCall(file.local("guarded"), [model.code]);
    case "fromResult":
      return huggingCall(file.local("fromResult"), [model.code]);
    case "writer":
      return converted(file.standard("(S.any: S.t<JSON.t>)"), undefined, model.code);
    case "codec":
      return file.call(
        "pair",
        schemaOf(model.items[0], { file, writes: false }),
        of(model.items[1]),
      );
    case "pipe":
      return file.call("chain", ...model.items.map(of));
    case "oneOf":
      return alternatives(model.items, context);
    case "allOf":
    case "keepUnknown":
    case "when":
    case "cast":
    case "fromDecoder":
      throw new Unsupported(`Sury has no form for \`${model.kind}\``);
  }
}

/** `schema->name(...args)`. */
export function step(schema: Code, name: string, args: readonly Code[] = []): Code {
  const last = args.at(-1);
  const hugs = args.length === 1 && (isKind(last, "lambda") || isKind(last, "source"));
  return pipe(schema, args.length === 0 ? name : (hugs ? huggingCall : Code.call)(name, args));
}

/** The schema, with the user's function for each direction that there is. */
export function converted(schema: Code, decode: Code | undefined, encode: Code | undefined): Code {
  const coder = (code: Code | undefined): Code => (code ? huggingCall("Sync", [code]) : "Never");
  const coders = Code.object([
    ["decode", coder(decode)],
    ["encode", coder(encode)],
  ]);
  return pipe(schema, Code.call("S.to", ["S.any", ["~custom=", coders]]));
}

/** Sury moves a conversion into each member of a union, where its failure would try the next member. */
function apart(item: Model, context: Context, mayFail = false): Code {
  const schema = schemaOf(item, context);
  const overlaps = (node: Model | undefined, seen: readonly Model[]): boolean => {
    if (node === undefined) return true;
    if (seen.includes(node)) return false;
    if (node.kind === "reference") return overlaps(node.target.model, [...seen, node]);
    if (node.kind === "wrapper" && /^(undefinedAsAbsent|absentAsNull|required)$/.test(node.name))
      return overlaps(node.item, seen);
    if (node.kind === "wrapper") return node.name === "lenient";
    if (node.kind === "variant") return !isTyped(node) || node.forms.length > 1;

    return node.kind === "oneOf" || node.kind === "storedVariant";
  };
  // It also blames a failure on the field that the value came from.
  const isBlamed = mayFail && resolved(item)?.kind !== "primitive" && !isTyped(item);
  return isBlamed || overlaps(item, []) ? step(schema, context.file.local("asOne")) : schema;
}

function primitiveSchema(name: PrimitiveName, file: SuryFile): Code {
  const { plain } = file.surroundings;
  const locals: Partial<Record<PrimitiveName, LocalName>> = {
    number: "anyFloat",
    int: "wholeNumber",
    safeInt: "safeInteger",
    wrappingInt: "wrappingInt",
    json: "anyJson",
    date: "validDate",
    anyDate: "anyDate",
    char: "oneChar",
    unit: "anyUnit",
    storedNumber: "storedFloat",
  };
  const own: Partial<Record<PrimitiveName, string>> = {
    string: "S.string",
    boolean: "S.bool",
    int32: "S.int",
    unchecked: "S.any",
    ...(plain && { number: "S.float" }),
  };
  if (name === "storedUnchecked") return file.call("storedAny");
  if (name === "storedUnit") return ["(", file.call("storedOption", "S.unit"), ": S.t<unit>)"];
  const local = locals[name];
  const code = own[name] ?? (local && file.local(local));
  if (code === undefined) throw new Unsupported(`Sury has no form for \`${name}\``);
  return code;
}

function wrapperSchema(model: WrapperModel, context: Context): Code {
  const { file } = context;
  const { plain } = file.surroundings;
  if (model.name === "keepUnknown" || model.name === "storedRecord")
    return keepingUnknown(model.name, model.item, context);
  // With no `some` between them, an option inside `lenient` is one option with it.
  if (model.name === "lenient" && model.item.kind === "wrapper") {
    const { name, item } = model.item;
    if (name === "option" || name === "some")
      return file.call(lenientName(item, name === "option", context), schemaOf(item, context));
  }
  const item = schemaOf(model.item, context);
  const option = (own: string, local: LocalName): Code =>
    Code.call(isTyped(model.item) ? own : file.local(local), [item]);
  switch (model.name) {
    case "array": {
      const array = Code.call("S.array", [item]);
      return plain || isRebuilt(model.item) ? array : step(array, file.local("copied"));
    }
    case "list":
      return Code.call("S.list", [item]);
    case "dict":
      // `S.dict` gives back its input, or else a copy that has lost the key `__proto__`.
      return plain && isScalar(model.item)
        ? Code.call("S.dict", [item])
        : file.call("dictOf", item);
    case "nullable":
      return option("S.null", "nullable");
    case "option":
      return option("S.nullAsOption", "orNull");
    case "optional":
    case "orAbsent":
      return option("S.option", "optional");
    case "optionalOrNull":
    case "optionalOrNullish":
      return option("S.nullableAsOption", "optionalOrNull");
    case "nullish":
    case "optionOrAbsent":
      return file.call(isTyped(model.item) ? "nullOrAbsent" : "nullish", item);
    case "lenient":
      return file.call("lenient", item);
    case "falseable":
      return file.call("orFalse", item);
    case "some":
      return file.call("some", item);
    case "required":
      return refusesAbsence(model.item) ? item : file.call("required", item);
    case "absentAsNull":
      return isTyped(model.item) ? item : file.call("absentAsNull", item);
    case "undefinedAsAbsent":
      return item;
    case "rejectUnknown":
      if (!isTyped(model.item) || mayThrow(model.item))
        throw new Unsupported("`S.strict` would look for unknown keys at another moment");
      return step(item, "S.strict");
    case "lazy":
      if (model.variable === undefined) return huggingCall(file.local("defer"), [item]);
      return model.label !== undefined && recursesDirectly(model.item, model.variable)
        ? huggingCall("S.recursive", [Code.literal(model.label), lambda(model.variable, item)])
        : huggingCall(file.local("recursive"), [lambda(model.variable, item)]);
    case "storedOption":
      return file.call("storedOptionOf", item);
    case "storedNullable":
    case "storedList":
      return file.call(model.name, item);
    default:
      throw new Unsupported(`Sury has no form for \`${model.name}\``);
  }
}

/** The shortest local function that gives None for any failure of this item. */
function lenientName(item: Model, writesNull: boolean, { file, writes }: Context): LocalName {
  if (writesNull && (writes || !isTyped(item))) return "lenientOrNull";
  if (isTyped(item) && !(file.surroundings.throws && mayThrow(item))) return "orNone";
  return !writes && refusesAbsence(item) ? "lenientDecoder" : "lenient";
}

type Valued = Extract<Model, { kind: "constant" | "nullAs" | "withDefault" | "withFallback" }>;

/** A function that gives the value. One that is not written out is evaluated once, as it was. */
function supplier(model: Valued, file: SuryFile): Code {
  if ("perUse" in model && model.perUse) return model.value;
  return model.isWrittenOut ? lambda("()", model.value) : file.call("copies", model.value);
}

function nullAs(model: Valued, file: SuryFile): Code {
  const literal = file.standard("S.literal(Null.null)");
  if (model.isWrittenOut) return step(literal, "S.shape", [lambda("_", model.value)]);
  return file.call("nullAs", model.value);
}

/** `S.union` takes an exception for a failure, and picks what to write by the type of the value. */
function alternatives(items: readonly Model[], { file, writes }: Context): Code {
  const isPlain = (it: Model): boolean =>
    isTyped(it) || it.kind === "nullAs" || (it.kind === "unboxed" && isTyped(it.item));
  if (writes && !items.every(isPlain))
    throw new Unsupported("Sury cannot tell which alternative of its `oneOf` writes a value");
  const list = Code.array(
    items.map((it) =>
      it.kind === "unboxed"
        ? wrappedSchema(it, { file, writes }, true)
        : schemaOf(it, { file, writes }),
    ),
  );
  const isDirect = (it: Model): boolean =>
    (isPlain(it) || it.kind === "at" || (it.kind === "map" && isDirect(it.item))) &&
    !(file.surroundings.throws && mayThrow(it));
  const isUnion = items.length > 0 && items.every(isDirect);
  return huggingCall(isUnion ? "S.union" : file.local("firstOf"), [list]);
}
