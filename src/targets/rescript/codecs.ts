import { attempt, Unsupported } from "../../findings/unsupported.ts";
import { moduleNameOf } from "../../languages/rescript/names.ts";
import { leadsTo } from "../../languages/rescript/reachability.ts";
import type { RuntimeCall } from "../../languages/rescript/runtime-calls.ts";
import { sourceOf } from "../../languages/rescript/source.ts";
import type { Expression, FunctionExpression, Node } from "../../languages/rescript/syntax.ts";
import {
  enclosing,
  findAll,
  is,
  qualifiedName,
  stringValue,
  unwrap,
} from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import {
  primitive,
  reference,
  wrap,
  type Key,
  type Member,
  type Model,
  type ObjectModel,
  type PrimitiveName,
  type Target,
  type UserFunction,
  type WrapperName,
} from "../../model/model.ts";
import { piecesOf } from "../../model/properties.ts";
import { lambda } from "../../model/rescript-code.ts";
import type { SourceFile } from "../../project/project.ts";
import { mayRaise } from "./exceptions.ts";
import { isWrittenOut, layoutOf, type Layout, type Part } from "./layouts.ts";
import type { Runtime } from "./runtime.ts";
import { enumOf, storedVariantOf, variantOf } from "./variants.ts";

/** The model of a call, or undefined if its arguments are not written out where the row needs that. */
type Row = (call: RuntimeCall, reader: CodecReader) => Model | undefined;

const primitives: Readonly<Record<string, PrimitiveName>> = {
  string: "string",
  float: "number",
  int: "int",
  int32: "int32",
  safeInt: "safeInt",
  bool: "boolean",
  char: "char",
  json: "json",
  date: "date",
  anyDate: "anyDate",
  unit: "unit",
  wrappingInt: "wrappingInt",
  unchecked: "unchecked",
  storedUnchecked: "storedUnchecked",
  storedFloat: "storedNumber",
  storedUnit: "storedUnit",
};

const wrappers: readonly WrapperName[] = [
  "array",
  "list",
  "dict",
  "nullable",
  "option",
  "optional",
  "optionOrAbsent",
  "optionalOrNull",
  "optionalOrNullish",
  "nullish",
  "falseable",
  "some",
  "required",
  "absentAsNull",
  "undefinedAsAbsent",
  "keepUnknown",
  "rejectUnknown",
  "orAbsent",
  "storedOption",
  "storedNullable",
  "storedList",
];

const rowsOf = <Name extends string>(
  names: readonly Name[],
  row: (name: Name) => Row,
): Record<string, Row> => Object.fromEntries(names.map((name) => [name, row(name)]));

const valued =
  (kind: "withDefault" | "withFallback", perUse: boolean): Row =>
  (call, reader) => ({ kind, item: reader.part(call, 0), perUse, ...valueAt(call, 1) });

const object =
  (anyInput: boolean): Row =>
  (call, reader) =>
    reader.object(call, anyInput);

const rows: Readonly<Record<string, Row>> = {
  ...Object.fromEntries(
    Object.entries(primitives).map(([key, name]) => [key, () => primitive(name)]),
  ),
  ...rowsOf(wrappers, (name) => (call, reader) => wrap(name, reader.part(call, 0))),
  ...rowsOf(["map", "andThen", "withError", "withMessage"], (kind) => (call, reader) => {
    const code = reader.fn(call, 1);
    return { kind, item: reader.part(call, 0), ...code, ...(kind === "withError" && raises) };
  }),
  ...rowsOf(["reader", "fromThrowing", "fromResult", "writer"], (kind) => (call, reader) => ({
    kind,
    ...reader.fn(call, 0),
  })),
  ...rowsOf(["constant", "nullAs"], (kind) => (call) => ({ kind, ...valueAt(call, 0) })),
  ...rowsOf(["pipe", "codec"], (kind) => (call, reader) => ({
    kind,
    items: [reader.part(call, 0), reader.part(call, 1)],
  })),
  ...rowsOf(["tuple2", "tuple3", "tuple4"], () => (call, reader) => ({
    kind: "tuple",
    items: call.args.map((_, at) => reader.part(call, at)),
  })),
  ...rowsOf(["tuple", "looseTuple"], (name) => (call, reader) => {
    const { parts, build, annotation } = reader.layout(call, 0);
    const items = parts.map((it) => reader.member(call.file, it, "arg").model);
    return { kind: "tuple", items, build, annotation, anyLength: name === "looseTuple" };
  }),
  ...rowsOf(["bothWays", "asDecoder", "asEncoder"], () => (call, reader) => reader.part(call, 0)),
  fromGuard: (call, reader) => ({ kind: "fromGuard", ...reader.fn(call, 0), ...raises }),
  lenient: (call, reader) => wrap("lenient", wrap("some", reader.part(call, 0))),
  lenientOrNull: (call, reader) => wrap("lenient", wrap("option", reader.part(call, 0))),
  withDefault: valued("withDefault", false),
  withDefaultBy: valued("withDefault", true),
  withFallback: valued("withFallback", false),
  withFallbackBy: valued("withFallback", true),
  withEagerDefault: (call, reader) => ({
    kind: "withEagerDefault",
    item: reader.part(call, 0),
    value: reader.fn(call, 1).code,
  }),
  literal: (call) => {
    const values = itemsAt(call, 0);
    const literals = values.map((it) =>
      is(it, "polyVariant") ? it.tag.text : literalOf(call.file, it),
    );
    const known = literals.filter((it) => it !== undefined);
    if (known.length < values.length)
      throw new Unsupported("the values of its `literal` are computed");
    return { kind: "literal", values: known, spellings: values.map((it) => Code.source(it)) };
  },
  object: object(false),
  objectDecoder: object(false),
  anyObject: object(true),
  anyObjectDecoder: object(true),
  storedRecord: (call, reader) => wrap("storedRecord", reader.object(call, false)),
  keyOrder: (call, reader) => {
    const item = reader.part(call, 0);
    const keyOrder = itemsAt(call, 1).map(textOf);
    if (item.kind === "object") return { ...item, keyOrder };
    throw new Unsupported("its `keyOrder` is given no object that is written there");
  },
  at: (call, reader) =>
    is(unwrap(argAt(call, 0)), "array")
      ? { kind: "at", path: itemsAt(call, 0).map(keyOf), item: reader.part(call, 1) }
      : undefined,
  defer: (call, reader) => wrap("lazy", reader.deferred(call)),
  transform: (call, reader) => ({
    kind: "transform",
    item: reader.part(call, 0),
    decode: reader.fn(call, "decode").code,
    encode: reader.fn(call, "encode").code,
  }),
  wrap: (call, reader) => {
    const { parts, build, annotation } = reader.layout(call, 1);
    if (parts.length !== 1) throw new Unsupported("its `wrap` does not hold the value once");
    return { kind: "unboxed", item: reader.part(call, 0), build, annotation };
  },
  ...rowsOf(["refine", "refineBy"], (name) => (call, reader) => ({
    kind: "refine",
    item: reader.part(call, 0),
    ...reader.fn(call, 1),
    message: name === "refine" ? lambda("_", valueAt(call, 2).value) : reader.fn(call, 2).code,
  })),
  oneOf: (call, reader) => {
    const list = unwrap(argAt(call, 0));
    if (!is(list, "array") || list.items.some((it) => is(it, "spread"))) return undefined;
    return { kind: "oneOf", items: list.items.map((it) => reader.read(call.file, it)) };
  },
  recursive: (call, reader) => reader.recursive(call),
  variant: variantOf,
  enum: enumOf,
  storedVariant: storedVariantOf,
};

const raises = { effects: "throws" } as const;

export function buildsCodec(name: string): boolean {
  return Object.hasOwn(rows, name);
}

/** The transforms end the name of what is only used to decode with `Decoder`. */
export function isDecoderName(name: string): boolean {
  return /decoder\d*$/i.test(name);
}

export function argAt({ name, args, labelled }: RuntimeCall, at: number | string): Expression {
  const arg = typeof at === "number" ? args[at] : labelled.get(at);
  if (arg && arg.kind !== "placeholder") return arg;
  throw new Unsupported(`it passes \`${name}\` on as a function, which Sury has in another form`);
}

export function itemsAt(call: RuntimeCall, at: number | string): readonly Expression[] {
  const list = unwrap(argAt(call, at));
  if (is(list, "array") && !list.items.some((it) => is(it, "spread"))) return list.items;
  throw new Unsupported(`the list that it gives \`${call.name}\` is computed`);
}

export function textOf(node: Expression): string {
  const text = stringValue(unwrap(node));
  if (text === undefined) throw new Unsupported("one of its tags or keys is computed");
  return text;
}

export function literalOf(
  file: SourceFile,
  expression: Expression,
): string | number | boolean | undefined {
  const node = unwrap(expression);
  const text = sourceOf(file).slice(node).replaceAll("_", "");
  if (is(node, "constant") && node.type === "bool") return text === "true";
  return stringValue(node) ?? (/^-?\d[\d.e]*$/.test(text) ? Number(text) : undefined);
}

function keyOf(node: Expression): Key {
  return stringValue(unwrap(node)) ?? Code.source(node);
}

function valueAt(call: RuntimeCall, at: number): { value: Code; isWrittenOut: boolean } {
  const value = argAt(call, at);
  return { value: Code.source(value), isWrittenOut: isWrittenOut(value) };
}

/** The user's code, in brackets unless `->` or `.` can follow it as it is. */
export function operand(node: Expression): Code {
  const isTight = is(node, "identifier", "call", "parenthesized", "fieldAccess", "pipe");
  return isTight ? Code.source(node) : ["(", Code.source(node), ")"];
}

/** Reads expressions over module `Recodec` into the model. */
export class CodecReader {
  readonly runtime: Runtime;
  /** The objects whose functions compute, and so are only read. */
  readonly computed = new WeakSet<Model>();
  /** The references to codecs that are named as decoders, and so may have lost the other direction. */
  readonly decoders = new WeakSet<Model>();
  /** Whether any function that was read may raise an exception. */
  raises = false;
  readonly #targets = new Map<Node, Target>();

  /** `open` declares the codecs that become functions, whose schemas Sury will not see into. */
  constructor(runtime: Runtime, open: ReadonlySet<Node>) {
    this.runtime = runtime;
    for (const node of open) this.#targets.set(node, {});
  }

  /** The model of a call of the runtime, if the table has one. */
  modelOf(call: RuntimeCall): Model | undefined {
    return buildsCodec(call.name) ? rows[call.name]?.(call, this) : undefined;
  }

  /** The model of any codec. What is no call of the runtime is kept as a reference. */
  read(file: SourceFile, expression: Expression): Model {
    const call = this.runtime.callOf(file, expression);
    return (call && this.modelOf(call)) ?? this.#reference(file, unwrap(expression));
  }

  part(call: RuntimeCall, at: number): Model {
    return this.read(call.file, argAt(call, at));
  }

  fn(call: RuntimeCall, at: number | string): UserFunction {
    const code = argAt(call, at);
    const throws =
      /^(withError|fromGuard)$/.test(call.name) || mayRaise(this.runtime, call.file, code);
    this.raises ||= throws;
    const mayFail = leadsTo(
      this.runtime.names,
      call.file,
      code,
      (file, node) => this.runtime.nameOf(file, node) === "fail",
    );
    return { code: Code.source(code), effects: throws ? "throws" : "pure", mayFail };
  }

  #reference(file: SourceFile, node: Expression): Model {
    const named = is(node, "identifier") ? this.runtime.names.resolve(file, node) : undefined;
    if (is(node, "call")) return reference(Code.source(node), this.#resultOf(file, node.callee));
    if (named?.kind !== "definition") return reference(operand(node));
    const entry = named.node.parent;
    const behind =
      is(entry, "letBinding") &&
      !entry.value &&
      this.runtime.names.implementationOf(named.file, entry, "value");
    const { file: home, node: owner } = behind && behind.kind === "definition" ? behind : named;
    const target = this.#target(
      home,
      owner,
      is(owner.parent, "letBinding") ? owner.parent.value : undefined,
    );
    const model = reference(target.isHelper ? named.name.text : Code.source(node), target);
    if (isDecoderName(named.name.text)) this.decoders.add(model);
    return model;
  }

  #target(file: SourceFile, owner: Node, value: Expression | undefined): Target {
    const known = this.#targets.get(owner);
    if (known) return known;
    const target: Target = {};
    this.#targets.set(owner, target);
    // Where it cannot be read, that definition gets its own finding.
    if (value) attempt(() => (target.model = this.read(file, value)));
    return target;
  }

  /** The function that `defer` is given, as a reference to the codec that it makes. */
  deferred(call: RuntimeCall): Model {
    const code = argAt(call, 0);
    return reference(Code.source(code), this.#resultOf(call.file, code));
  }

  /** The codec that a function of the project's gives, whatever its arguments are. */
  #resultOf(file: SourceFile, callee: Expression): Target {
    const named = is(callee, "identifier") ? this.runtime.names.bindingOf(file, callee) : undefined;
    const fn = named?.binding.value;
    return named && is(fn, "function") ? this.#target(named.file, fn, fn.body) : {};
  }

  functionAt(call: RuntimeCall, at: number): FunctionExpression {
    const fn = unwrap(argAt(call, at));
    if (is(fn, "function")) return fn;
    throw new Unsupported(`the function of its \`${call.name}\` is defined elsewhere`);
  }

  layout(call: RuntimeCall, at: number): Layout {
    const layout = layoutOf(this.runtime, call.file, this.functionAt(call, at));
    if (layout) return layout;
    throw new Unsupported(`the function of its \`${call.name}\` computes, which Sury's cannot`);
  }

  /** A part as a member. `only` is the one kind of read that may stand there. */
  member(file: SourceFile, { call, name, node }: Part, only?: string): Member {
    if (!call || (only !== undefined && call.name !== only))
      throw new Unsupported(`\`${sourceOf(file).slice(node)}\` has no place in a layout of Sury's`);
    if (call.name === "rest")
      throw new Unsupported("Sury has no member that holds the other keys, as `rest` does");
    if (call.name === "fixed") {
      return {
        name,
        key: undefined,
        model: { kind: "constant", ...valueAt(call, 1), isFixed: true },
      };
    }
    if (/^(inline|read|arg)$/.test(call.name))
      return { name, key: undefined, model: this.part(call, 1) };
    const item = this.part(call, 2);
    if (call.name === "readAt")
      return {
        name,
        key: undefined,
        model: { kind: "at", path: itemsAt(call, 1).map(keyOf), item },
      };
    const model = call.name === "optionalField" ? wrap("orAbsent", item) : item;
    return { name, key: keyOf(argAt(call, 1)), model };
  }

  /** A function that computes, as a decoder. Its reads are then uses of the runtime like any others. */
  computing(call: RuntimeCall, at: number): Model {
    const model: Model = { kind: "reader", ...this.fn(call, at) };
    this.computed.add(model);
    return model;
  }

  object(call: RuntimeCall, anyInput: boolean): Model {
    const layout = layoutOf(this.runtime, call.file, this.functionAt(call, 0));
    const empty: ObjectModel = {
      kind: "object",
      layout: "named",
      members: [],
      anyInput,
      build: "()",
    };
    if (layout) {
      const members = layout.parts.map((it) => this.member(call.file, it));
      return { ...empty, members, build: layout.build, annotation: layout.annotation };
    }
    const body = this.computing(call, 0);
    const readsWhole = findAll(argAt(call, 0), "identifier").some((it) =>
      /^(inline|read)$/.test(this.runtime.nameOf(call.file, it) ?? ""),
    );
    return anyInput || !readsWhole
      ? body
      : { kind: "pipe", items: [wrap("dict", primitive("json")), body] };
  }

  recursive(call: RuntimeCall): Model {
    const fn = this.functionAt(call, 0);
    const pattern = fn.parameters[0]?.pattern;
    if (!is(pattern, "variablePattern") || fn.returnType || fn.parameters[0]?.type)
      throw new Unsupported("the function of its `recursive` has an annotation");
    const { file } = call;
    const variable = pattern.name.text;
    const target: Target = { isHelper: true };
    this.#targets.set(pattern, target);
    const item = this.read(file, fn.body);
    const definition = this.runtime.names.definitionAt(file, pattern, "value");
    const uses = definition && this.runtime.names.usesOf(definition).length;
    const direct = piecesOf([item]).filter((it) => it.kind === "reference" && it.target === target);
    const binding = call.node.parent;
    const isOnce = !enclosing(call.node, "function", "functor") && uses === direct.length;
    const own =
      is(binding, "letBinding") && is(binding.pattern, "variablePattern") && binding.pattern.name;
    const label =
      isOnce && own
        ? `${moduleNameOf(file.path)}.${qualifiedName(call.node, own.text)}`
        : undefined;
    target.model = { kind: "wrapper", name: "lazy", item, variable, label };
    return target.model;
  }
}
