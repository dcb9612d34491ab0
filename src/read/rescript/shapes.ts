import { core } from "../../languages/rescript/application.ts";
import { recordNamed, recordTypeOf, standsAlone } from "../../languages/rescript/disambiguation.ts";
import type {
  Expression,
  Item,
  Node,
  RecordExpression,
  RecordType,
} from "../../languages/rescript/syntax.ts";
import { attributeOf, enclosing, is, isExpression } from "../../languages/rescript/tree.ts";
import { identifier } from "../../languages/rescript/spelling.ts";
import { contains } from "../../layout/edit.ts";
import { Code, type Hole } from "../../model/code.ts";
import type { Member, Model } from "../../model/model.ts";
import { memberOf, recordOf } from "../../simplify/record.ts";
import { isConstant } from "../../plan/rescript/operands.ts";
import { hole, type Rewriter } from "../../plan/rescript/rewriter.ts";
import { countInputs, declarative, type Body } from "./declarative.ts";
import { keepsOrder, liftedAmong } from "./order.ts";
import { isPlainRecord, makesPlainRecord, valuesGivenIn } from "./plain-records.ts";

/** A part of a shape: one that is read from the JSON, or a constant. */
export interface Leaf {
  readonly name: string;
  readonly code: Expression;
  readonly model: Model;
}

/**
 * `C.object` for a record, a tuple, an object, a constructor or a plain `make` of reads, which may
 * have been given names first. Its function is the user's own code, so the members run in the
 * compiler's order.
 */
export function shapeModel(body: Body, node: Expression): Model | undefined {
  const { w, type } = body;
  const items = node.kind === "block" ? node.items.filter((item) => item.kind !== "open") : [node];
  const last = items.at(-1);
  const shape = last && isExpression(last) ? core(last) : undefined;
  const variables = shape && isShape(body, shape) && variablesIn(body, items.slice(0, -1));
  if (!shape || !variables) return undefined;

  const inner: Body = { ...body, type: undefined };
  const named: Leaf[] = [];
  for (const [, { name, code }] of variables) {
    const model = declarative(inner, code);
    if (!model) return undefined;
    named.push({ name, code, model });
  }
  const placed: Leaf[] = [];
  const unplaced = new Set(variables.keys());
  let isOrdered = true;
  const place = (name: string, part: Expression): boolean => {
    const value = w.recogniser.peel(part);
    if (unplaced.delete(value)) return true;
    if (value === shape || (isShape(body, value) && containsLeaves(body, value, variables))) {
      const around = value === shape ? body : inner;
      if (value.kind === "call" || (value.kind === "record" && !typeOf(around, value)))
        isOrdered = false;
      return partsOf(around, value).every(([label, code]) => place(label, code));
    }
    if ([...variables.keys()].some((use) => part.start <= use.start && use.end <= part.end))
      return false;
    const isFixed = countInputs(body, part) === 0;
    const constant: Model = { kind: "constant", value: w.code(value) };
    const fits = isConstant(w, value) && standsAlone(w.names, w.file, value);
    const model = isFixed ? fits && constant : declarative(inner, part);
    if (model) placed.push({ name, code: part, model });
    return Boolean(model);
  };
  if (!place("", shape) || unplaced.size > 0) return undefined;
  const lifted = keepsOrder(body, placed) ? [] : isOrdered && liftedAmong(body, placed);
  if (!lifted) return undefined;

  const leaves = [...named, ...lifted, ...placed.filter((it) => !lifted.includes(it))];
  const members = leaves.map(({ name, model }): Member => memberOf(name, model));
  const record = shape.kind === "record" ? typeOf(body, shape) : undefined;
  const labels = record?.fields.map((it) => (it.kind === "fieldDeclaration" ? it.name.text : ""));
  const isWhole = named.length === 0 && labels?.join() === placed.map((it) => it.name).join();
  const parts = leaves.map(({ code }, index) => hole(code, Code.part(index)));
  const build =
    lifted.length === 0 ? w.code(node, parts) : namingFirst(w, node, shape, parts, lifted);
  const annotation = type && w.code(type);
  const [only, other] = members;
  if (
    only &&
    !other &&
    only.key === undefined &&
    named.length + lifted.length === 0 &&
    shape.kind === "construct"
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

/** Tells a record type from every other, as plain text. */
export function placeOfType(record: RecordType): string {
  return `${enclosing(record, "file")?.fileName}:${record.start}`;
}

/** Where the order of the members is unknown, so is whether one of these acts before a failure. */
function mayHaveEffect({ key, model }: Member): boolean {
  return key === undefined ? model.kind !== "constant" : model.kind === "map";
}

function isShape(body: Body, node: Expression): boolean {
  const { names } = body.w;
  const { file } = body.w;
  if (node.attributes.length > 0) return false;
  if (node.kind === "object")
    return node.fields.every((it) => it.kind === "objectField" && it.key.text !== "__proto__");
  // `Some` and an optional field box a value that is None, which a stand-in for it is not.
  if (node.kind === "construct") {
    const meaning = names.resolve(file, node);
    const type = meaning.kind === "definition" ? meaning.node.parent?.parent : undefined;
    // An exception, an extension and a `@tag` keep their tag where a layout takes it for a mistake.
    return node.args.length > 0 && type?.kind === "typeDeclaration" && !attributeOf(type, "tag");
  }
  if (node.kind === "call") return makesPlainRecord(body.w, node);
  return node.kind === "tuple" || isPlainRecord(names, file, node);
}

function containsLeaves(
  body: Body,
  node: Expression,
  variables: ReadonlyMap<Node, unknown>,
): boolean {
  return (
    countInputs(body, node) > 0 ||
    [...variables.keys()].some((use) => node.start <= use.start && use.end <= node.end)
  );
}

/** In the order of evaluation, which for a record is that of its declaration, and for a call unknown. */
export function partsOf(body: Body, shape: Expression): [string, Expression][] {
  if (shape.kind === "call") return valuesGivenIn(shape);
  if (shape.kind === "object")
    return shape.fields.map((it) => [it.kind === "objectField" ? it.key.text : "", it.value]);
  if (shape.kind !== "record") {
    const parts =
      shape.kind === "tuple" ? shape.items : shape.kind === "construct" ? shape.args : [];
    return parts.map((part, index) => [String(index), part]);
  }
  const declared = typeOf(body, shape)?.fields ?? [];
  const rank = (name: string): number =>
    declared.findIndex((it) => it.kind === "fieldDeclaration" && it.name.text === name);
  return shape.fields
    .map(({ path, value }): [string, Expression] => [path.name.text, value])
    .sort(([a], [b]) => rank(a) - rank(b));
}

export function typeOf({ w, type }: Body, record: RecordExpression): RecordType | undefined {
  const { names } = w;
  const named = type && recordNamed(names, w.file, type);
  const fits = named?.fields.length === record.fields.length;
  return fits ? named : recordTypeOf(names, w.file, record);
}

/** Statements that only name reads, each used once: by that use. */
function variablesIn(
  { w }: Body,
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
