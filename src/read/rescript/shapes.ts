import { attempt, Unsupported } from "../../findings/unsupported.ts";
import { core } from "../../languages/rescript/application.ts";
import {
  isPlainRecord,
  labelsOf,
  placeOfType,
  recordNamed,
  recordTypeOf,
  standsAlone,
} from "../../languages/rescript/disambiguation.ts";
import { strictParts } from "../../languages/rescript/evaluation.ts";
import { identifier } from "../../languages/rescript/spelling.ts";
import type {
  Call,
  Expression,
  Item,
  Node,
  RecordExpression,
  RecordType,
} from "../../languages/rescript/syntax.ts";
import { attributeOf, is, isExpression } from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import { Code, type Hole } from "../../model/code.ts";
import type { Member, Model } from "../../model/model.ts";
import { functionNamed, isConstant } from "../../plan/rescript/operands.ts";
import { hole, type Rewriter } from "../../plan/rescript/rewriter.ts";
import { memberOf, recordOf } from "../../simplify/record.ts";
import { Interpreter } from "./evaluation/interpreter.ts";
import type { Argument } from "./evaluation/values.ts";

/** A part of a shape: one that is read from the JSON, or a constant. */
export interface Leaf {
  readonly name: string;
  readonly code: Expression;
  readonly model: Model;
}

/** How one style of decoder reads the parts of a shape. */
export interface LeafReader {
  readonly w: Rewriter;
  /** The type that was written for the shape. */
  readonly type: Node | undefined;
  readsInput(code: Expression): boolean;
  modelOf(code: Expression): Model | undefined;
  /** The parts that the compiler evaluates before the others. Undefined if that is not known, and may show. */
  liftedAmong(placed: readonly Leaf[], isOrdered: boolean): Leaf[] | undefined;
}

/**
 * `C.object` for a record, a tuple, an object, a constructor or a plain `make` of reads, which may
 * have been given names first. Its function is the user's own code, so the members run in the
 * compiler's order. With `from`, it is only the rest of a block from that item on.
 */
export function shapeModel(reader: LeafReader, node: Expression, from?: Item): Model | undefined {
  const { w, type } = reader;
  const all = node.kind === "block" ? node.items.filter((item) => item.kind !== "open") : [node];
  const items = all.filter((it) => it.start >= (from?.start ?? 0));
  const shape = shapeEnding(w, node);
  const variables = shape && variablesIn(w, items.slice(0, -1));
  if (!shape || !variables) return undefined;

  const usesVariable = (code: Node): boolean =>
    [...variables.keys()].some((it) => contains(code, it));
  const named: Leaf[] = [];
  for (const [, { name, code }] of variables) {
    const model = reader.modelOf(code);
    if (!model) return undefined;
    named.push({ name, code, model });
  }
  const placed: Leaf[] = [];
  const unplaced = new Set(variables.keys());
  let isOrdered = true;
  const place = (name: string, part: Expression): boolean => {
    const value = w.recogniser.peel(part);
    if (unplaced.delete(value)) return true;
    const holdsLeaves = isShape(w, value) && (reader.readsInput(value) || usesVariable(value));
    if (value === shape || holdsLeaves) {
      const expected = value === shape ? type : undefined;
      if (value.kind === "call" || (value.kind === "record" && !typeOf(w, expected, value)))
        isOrdered = false;
      return partsOf(w, expected, value).every(([label, code]) => place(label, code));
    }
    if (usesVariable(part)) return false;
    const constant: Model = { kind: "constant", value: w.code(value) };
    const fits = isConstant(w, value) && standsAlone(w.names, w.file, value);
    const model = reader.readsInput(part) ? reader.modelOf(part) : fits && constant;
    if (model) placed.push({ name, code: part, model });
    return Boolean(model);
  };
  if (!place("", shape) || unplaced.size > 0) return undefined;
  const lifted = reader.liftedAmong(placed, isOrdered);
  if (!lifted) return undefined;

  const leaves = [...named, ...lifted, ...placed.filter((it) => !lifted.includes(it))];
  const members = leaves.map(({ name, model }): Member => memberOf(name, model));
  const record = shape.kind === "record" ? typeOf(w, type, shape) : undefined;
  const labels = record && labelsOf(record);
  const isWhole = named.length === 0 && labels?.join() === placed.map((it) => it.name).join();
  const parts = leaves.map(({ code }, index) => hole(code, Code.part(index)));
  const whole = from ? Code.block(items.map((it) => w.code(it, parts))) : withParts(w, node, parts);
  const build = lifted.length === 0 ? whole : namingFirst(w, node, shape, parts, lifted);
  const annotation = type && w.code(type);
  const [only, other] = members;
  if (
    only &&
    !other &&
    only.key === undefined &&
    named.length + lifted.length === 0 &&
    is(shape, "construct", "polyVariant")
  )
    return { kind: "unboxed", item: only.model, build, annotation };
  return {
    ...recordOf(is(shape, "record", "object") ? "named" : "positional", members),
    ...(!isOrdered && members.some(mayHaveEffect) ? { anyInput: true } : {}),
    annotation,
    recordType: record && isWhole ? placeOfType(record) : undefined,
    build,
  };
}

/** The fields of a record that opens on the line of a case are indented for that line, and so are laid out anew. */
function withParts(w: Rewriter, node: Expression, parts: readonly Hole[]): Code {
  if (node.kind !== "record" || node.parent?.kind !== "case") return w.code(node, parts);
  const comments = w.source.commentsAround(node, node.fields);
  const entries = node.fields.map((it, index) => ({
    code: [it.punned ? `${w.source.slice(it)}: ` : "", w.code(it, parts)],
    comments: comments[index],
  }));
  return Code.list("{}", entries, entries.length > 1);
}

/** The code with a `let` in front of its shape for each of some leaves, which are then read first. */
function namingFirst(
  w: Rewriter,
  node: Expression,
  shape: Expression,
  parts: readonly Hole[],
  first: readonly Leaf[],
): Code {
  const names: string[] = [];
  for (const { name } of first)
    names.push(w.localName(node, [identifier(name) === name ? name : "value"], names));
  const indexOf = (part: Hole): number => first.findIndex((it) => contains(it.code, part));
  const lets = parts
    .filter((it) => indexOf(it) !== -1)
    .map((it) => [`let ${names[indexOf(it)]} = `, it.code]);
  const others = parts.map((it) => ({ ...it, code: names[indexOf(it)] ?? it.code }));
  const block = Code.block([...lets, w.code(shape, others)]);
  const outside = parts.filter((it) => !contains(shape, it));
  return node === shape ? block : w.code(node, [...outside, hole(shape, block)]);
}

/** Where the order of the members is unknown, so is whether one of these acts before a failure. */
function mayHaveEffect({ key, model }: Member): boolean {
  return key === undefined ? model.kind !== "constant" : model.kind === "map";
}

/** The shape that some code is, or that is the last item of its block. */
export function shapeEnding(w: Rewriter, node: Expression): Expression | undefined {
  const last = node.kind === "block" ? node.items.findLast((it) => it.kind !== "open") : node;
  return last && isExpression(last) && isShape(w, core(last)) ? core(last) : undefined;
}

function isShape(w: Rewriter, node: Expression): boolean {
  const { names, file } = w;
  if (node.attributes.length > 0) return false;
  if (node.kind === "object")
    return node.fields.every((it) => it.kind === "objectField" && it.key.text !== "__proto__");
  // `Some` and an optional field box a value that is None, which a stand-in for it is not.
  if (node.kind === "construct") {
    const meaning = names.resolve(file, node);
    const type = meaning.kind === "definition" ? meaning.node.parent?.parent : undefined;
    // An exception, an extension and a `@tag` keep their tag where a layout takes it for a mistake.
    const isPlain = type?.kind === "typeDeclaration" && !attributeOf(type, "tag");
    return node.args.length > 0 && (isPlain || names.foreignPath(file, node) === "Ok");
  }
  if (node.kind === "polyVariant") return node.args.length > 0;
  if (node.kind === "call") return makesPlainRecord(w, node);
  return node.kind === "tuple" || isPlainRecord(names, file, node);
}

/** In the order of evaluation, which for a record is that of its declaration, and for a call unknown. */
export function partsOf(
  w: Rewriter,
  type: Node | undefined,
  shape: Expression,
): [string, Expression][] {
  if (shape.kind === "call") return valuesGivenIn(shape);
  if (shape.kind === "object")
    return shape.fields.map((it) => [it.kind === "objectField" ? it.key.text : "", it.value]);
  if (shape.kind !== "record") {
    return (strictParts(shape) ?? []).map((part, index) => [String(index), part]);
  }
  const record = typeOf(w, type, shape);
  const rank = (name: string): number => (record ? labelsOf(record).indexOf(name) : 0);
  return shape.fields
    .map(({ path, value }): [string, Expression] => [path.name.text, value])
    .sort(([a], [b]) => rank(a) - rank(b));
}

export function typeOf(
  w: Rewriter,
  type: Node | undefined,
  record: RecordExpression,
): RecordType | undefined {
  const { names } = w;
  const named = type && recordNamed(names, w.file, type);
  const fits = named?.fields.length === record.fields.length;
  return fits ? named : recordTypeOf(names, w.file, record);
}

/** Statements that only name reads, each used once: by that use. */
function variablesIn(
  w: Rewriter,
  items: readonly Item[],
): Map<Node, { name: string; code: Expression }> | undefined {
  const { names } = w;
  const variables = new Map<Node, { name: string; code: Expression }>();
  for (const item of items) {
    const [binding, ...others] = item.kind === "let" && !item.recursive ? item.bindings : [];
    const variable =
      binding?.pattern.kind === "variablePattern" && names.definitionAt(w.file, binding, "value");
    const [use, ...more] = variable ? names.usesOf(variable) : [];
    if (!binding?.value || !variable || !use?.certain || others.length + more.length > 0)
      return undefined;
    variables.set(use.node, { name: variable.name.text, code: binding.value });
  }
  return variables;
}

/**
 * Whether it calls a function of the project, as `make(~id, ~name)` does, that only puts each of
 * several arguments in a field of a record.
 */
function makesPlainRecord(w: Rewriter, node: Call): boolean {
  const isComplete =
    !node.partial && node.args.every((it) => !it.optional && it.value.kind !== "placeholder");
  const { length } = valuesGivenIn(node);
  if (!isComplete || length < 2 || !functionNamed(w, node.callee)) return false;
  const run = new Interpreter(w, node);
  const args = node.args.map(({ label }): Argument => ({
    label: label?.text,
    value: { kind: "part" },
  }));
  const made = attempt(() =>
    run.apply(run.evaluate({ file: w.file, node: node.callee, scope: new Map() }), args),
  );
  const isRecord = !(made instanceof Unsupported) && made.kind === "data" && made.form === "record";
  return (
    isRecord &&
    made.items.length === length &&
    args.filter((it) => made.items.includes(it.value)).length === length
  );
}

/** The arguments of a call with their labels, without the `()` that ends the labelled ones. */
function valuesGivenIn({ args }: Call): [string, Expression][] {
  return args.flatMap(({ label, value }, index): [string, Expression][] =>
    value.kind === "constant" && value.type === "unit" ? [] : [[label?.text ?? `${index}`, value]],
  );
}
