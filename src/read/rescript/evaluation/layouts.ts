// Values that only put their parts in place, so that the runtime can also take them apart.
import {
  labelsOf,
  placeOfType,
  recordNamed,
  recordWithLabel,
} from "../../../languages/rescript/disambiguation.ts";
import { presumed } from "../../../languages/rescript/names.ts";
import type { Node, RecordType } from "../../../languages/rescript/syntax.ts";
import { attributeOf, enclosing, is } from "../../../languages/rescript/tree.ts";
import { Code } from "../../../model/code.ts";
import type { Construction } from "../../../simplify/construction.ts";
import type { Interpreter } from "./interpreter.ts";
import { namesFor, quote } from "./quoting.ts";
import { giveUp, type Data, type Label, type Value } from "./values.ts";

export type Layout = Omit<Construction, "reads" | "array" | "convert">;

/** A value as a tree of types, and its parts in the order in which the compiler evaluates them. */
interface Outline {
  /** Undefined where a type is not known. */
  readonly shape: string | undefined;
  readonly order: readonly Value[];
  readonly hasLabels: boolean;
  readonly record?: RecordType | undefined;
  /** The value with the fields of its records in that order too, as a reader of the code expects. */
  readonly sorted: Value;
}

/** Undefined unless the value holds each part once, and nothing else. `type` was written for it. */
export function layoutOf(
  run: Interpreter,
  value: Value,
  parts: readonly Value[],
  type: Node | undefined,
): Layout | undefined {
  const outline = outlineOf(run, value, parts, type && { type });
  if (!outline || outline.order.length !== parts.length) return undefined;
  const { shape, order, hasLabels, record } = outline;
  if (!parts.every((it) => order.includes(it))) return undefined;
  const annotation = annotationFor(run, value, type);
  if (order.some((it, index) => it !== parts[index]) || (hasLabels && shape === undefined)) {
    const names = namesFor(run, parts, value);
    const result = quote(run, value, new Map(parts.map((it, index) => [it, names[index] ?? ""])));
    const lets = names.map((name, index): Code => [`let ${name} = `, Code.part(index)]);
    return { build: Code.block([...lets, result]), shape, hasLabels, annotation };
  }
  const build = quote(
    run,
    outline.sorted,
    new Map(parts.map((it, index) => [it, Code.part(index)])),
  );
  const isWhole = record && value.kind === "data" && value.items.every((it) => parts.includes(it));
  const whole = isWhole ? { type: placeOfType(record), labels: labelsOf(record) } : undefined;
  return { build, shape, hasLabels, annotation, record: whole };
}

/** What `layoutOf` gives as the `shape`, for a value that need not be written as code. */
export function shapeOf(
  run: Interpreter,
  value: Value,
  parts: readonly Value[],
  type: Node | undefined,
): string | undefined {
  const outline = outlineOf(run, value, parts, type && { type });
  return outline?.order.length === parts.length ? outline.shape : undefined;
}

/** What tells the compiler the type of a value: an annotation, or the constructor around it. */
type Expected = { readonly type: Node; readonly file?: Interpreter["w"]["file"] } | undefined;

function outlineOf(
  run: Interpreter,
  value: Value,
  parts: readonly Value[],
  expected: Expected,
): Outline | undefined {
  const position = parts.indexOf(value);
  if (position !== -1)
    return { shape: `${position}`, order: [value], hasLabels: false, sorted: value };
  // The runtime cannot tell a constant beside the parts from the result of a computation.
  const isConstant = parts.length === 0;
  if (value.kind === "literal" && isConstant)
    return { shape: JSON.stringify([value.value]), order: [], hasLabels: false, sorted: value };
  if (value.kind !== "data" || (value.items.length === 0 && !isConstant)) return undefined;

  const constructor = value.form === "construct" ? constructorOf(run, value, expected) : undefined;
  const record = value.form === "record" ? recordOf(run, value, expected) : undefined;
  const isTransparent = value.form === "tuple" || value.form === "record" || constructor?.isPlain;
  if (!isTransparent && !isConstant) return undefined;
  const rank = (it: Label): number => (record ? labelsOf(record).indexOf(it.path.name.text) : 0);
  const labels = value.labels?.toSorted((a, b) => rank(a) - rank(b));
  const items =
    labels?.flatMap((it) => value.items[value.labels?.indexOf(it) ?? -1] ?? []) ?? value.items;
  const inner = items.flatMap(
    (it, index) => outlineOf(run, it, parts, constructor?.args[index]) ?? [],
  );
  if (inner.length < value.items.length) return undefined;
  const head = record ? placeOfType(record) : value.form === "tuple" ? "" : constructor?.shape;
  const isKnown = head !== undefined && inner.every((it) => it.shape !== undefined);
  return {
    shape: isKnown ? `${head}(${inner.map((it) => it.shape).join()})` : undefined,
    order: inner.flatMap((it) => it.order),
    hasLabels: value.form === "record" || inner.some((it) => it.hasLabels),
    record,
    sorted: { ...value, items: inner.map((it) => it.sorted), ...(labels && { labels }) },
  };
}

/** Undefined unless it is known, has just the value's labels, and holds each field as it is given. */
export function recordOf(
  { names, w }: Interpreter,
  { labels = [], origin }: Data,
  expected: Expected,
): RecordType | undefined {
  const file = origin?.file ?? w.file;
  const byLabel = (): RecordType | undefined => {
    const label = labels.find((it) => names.isUnambiguous(file, it));
    return label && recordWithLabel(names, file, label);
  };
  const named = expected && recordNamed(names, expected.file ?? w.file, expected.type);
  const type = is(expected?.type, "recordType") ? expected.type : (named ?? byLabel());
  const isPlain = type?.fields.every((it) => it.kind === "fieldDeclaration" && !it.optional);
  const written = labels.map((it) => it.path.name.text).toSorted();
  return type && isPlain && String(labelsOf(type).toSorted()) === String(written)
    ? type
    : undefined;
}

interface ConstructorFacts {
  readonly shape: string | undefined;
  /** It holds its arguments as they are, under a tag that the runtime knows. */
  readonly isPlain: boolean;
  readonly args: readonly Expected[];
}

function constructorOf(run: Interpreter, data: Data, expected: Expected): ConstructorFacts {
  const { names, w } = run;
  const { origin, name = "" } = data;
  if (name.startsWith("#")) return { shape: name, isPlain: true, args: [] };
  const inScope = origin && presumed(names.resolve(origin.file, origin.node));
  const named = expected && names.resolve(expected.file ?? w.file, expected.type);
  const variant =
    named?.kind === "definition" && is(named.node, "typeDeclaration") && named.node.type;
  const byType =
    variant && variant.kind === "variantType"
      ? variant.constructors.find((it) => is(it, "constructorDeclaration") && it.name.text === name)
      : undefined;
  const meaning = byType && named?.kind === "definition" ? { ...named, node: byType } : inScope;
  if (meaning?.kind !== "definition") {
    const isResult = /^(Ok|Error)$/.test(meaning?.path ?? "");
    return { shape: isResult ? name : undefined, isPlain: isResult, args: [] };
  }
  const { file, node } = meaning;
  const type = node.parent?.parent;
  const isUnboxedChoice =
    type &&
    attributeOf(type, "unboxed") &&
    is(node.parent, "variantType") &&
    node.parent.constructors.length > 1;
  const isPlain = is(type, "typeDeclaration") && !attributeOf(type, "tag") && !isUnboxedChoice;
  const isCertain =
    byType || !expected || (origin && names.isUnambiguous(origin.file, origin.node));
  const declared = is(node, "constructorDeclaration") ? node.args : [];
  return {
    shape: isCertain && isPlain ? `${file.path}:${node.start}` : undefined,
    isPlain,
    args: declared.length === data.items.length ? declared.map((it) => ({ type: it, file })) : [],
  };
}

/** The type to write for a value whose constructor or labels the compiler chose by what it expected. */
export function annotationFor(
  run: Interpreter,
  value: Value,
  type: Node | undefined,
): Code | undefined {
  const { w } = run;
  if (!needsType(run, value)) return undefined;
  return type ? w.code(type) : giveUp();
}

function needsType(run: Interpreter, value: Value): boolean {
  if (value.kind !== "data" || !value.origin) return false;
  const { file, node } = value.origin;
  const { names } = run;
  const isDeclared =
    value.form === "record" || presumed(names.resolve(file, node))?.kind === "definition";
  const isBuiltIn =
    value.form !== "construct" || /^(#|(Some|None|Ok|Error)$)/.test(value.name ?? "");
  if (!isDeclared && isBuiltIn) return value.items.some((it) => needsType(run, it));
  const choosers = value.labels ?? [node];
  return !choosers.some((it) => names.isUnambiguous(file, it)) && wasExpected(run, node);
}

/** Whether the compiler may have known the type of some code before it looked at it. */
function wasExpected(run: Interpreter, node: Node): boolean {
  const { parent } = node;
  if (node === run.root || !parent) return true;
  if (parent.kind === "function") return parent.returnType !== undefined || parent === run.root;
  if (parent.kind === "letBinding") return parent.type !== undefined;
  if (parent.kind === "argument") return false;
  const isAround = is(parent, "parenthesized", "block", "tuple", "list", "array", "construct");
  return isAround ? wasExpected(run, parent) : enclosing(node, "function") !== undefined;
}
