import type { SourceFile } from "../../project/project.ts";
import { strictParts, tailsOf } from "./evaluation.ts";
import type { Names } from "./names.ts";
import type { Expression, Node, RecordExpression, RecordType } from "./syntax.ts";
import { enclosing, is } from "./tree.ts";

/**
 * The compiler picks a constructor or a record by the type that it expects. This says whether an
 * expression means the same where no type is expected, as inside a callback.
 */
export function standsAlone(names: Names, file: SourceFile, expression: Expression): boolean {
  return tailsOf(expression).every((tail) => {
    if (tail.kind === "function") return standsAlone(names, file, tail.body);
    if (tail.kind === "record") return recordTypeOf(names, file, tail) !== undefined;
    if (tail.kind === "construct") {
      if (!names.isUnambiguous(file, tail)) return false;
      // A constructor of the project says what it takes. `Some` and `Ok` take anything.
      if (names.resolve(file, tail).kind === "definition") return true;
    }
    const holds = is(tail, "construct", "polyVariant", "tuple", "array", "list", "object");
    return !holds || (strictParts(tail) ?? []).every((part) => standsAlone(names, file, part));
  });
}

/** The type of a record, where its labels leave no doubt. */
export function recordTypeOf(
  names: Names,
  file: SourceFile,
  record: RecordExpression,
): RecordType | undefined {
  const types = record.fields.map((field) => recordWithLabel(names, file, field));
  const isQualified = record.fields.some((field) => field.path.modules.length > 0);
  if (!isQualified && types.includes(undefined)) return undefined;
  return types.find((_, index) => {
    const field = record.fields[index];
    return field && names.isUnambiguous(file, field);
  });
}

/** The record type that a label belongs to by scope. */
export function recordWithLabel(
  names: Names,
  file: SourceFile,
  label: Node,
): RecordType | undefined {
  const meaning = names.resolve(file, label);
  const type = meaning.kind === "definition" ? meaning.node.parent : undefined;
  return type?.kind === "recordType" ? type : undefined;
}

/** The record type that an annotation names. */
export function recordNamed(names: Names, file: SourceFile, type: Node): RecordType | undefined {
  const meaning = type.kind === "typeReference" ? names.resolve(file, type) : undefined;
  if (meaning?.kind !== "definition" || meaning.node.kind !== "typeDeclaration") return undefined;
  return meaning.node.type?.kind === "recordType" ? meaning.node.type : undefined;
}

/** A label of an inline record is in no scope, and is found through its constructor. */
export function declaredField(
  names: Names,
  file: SourceFile,
  field: Node & { kind: "recordField" | "fieldPattern" },
): Node | undefined {
  const owner = field.parent?.parent;
  const constructor = is(owner, "construct", "constructPattern")
    ? names.resolve(file, owner)
    : undefined;
  const declaration = constructor?.kind === "definition" ? constructor.node : undefined;
  const [record] = declaration?.kind === "constructorDeclaration" ? declaration.args : [];
  if (record?.kind === "recordType") {
    return record.fields.find(
      (it) => it.kind === "fieldDeclaration" && it.name.text === field.path.name.text,
    );
  }
  const meaning = names.resolve(file, field);
  return meaning.kind === "definition" ? meaning.node : undefined;
}

export function labelsOf({ fields }: RecordType): string[] {
  return fields.map((it) => (it.kind === "fieldDeclaration" ? it.name.text : ""));
}

/** Tells a record type from every other, as plain text. */
export function placeOfType(record: RecordType): string {
  return `${enclosing(record, "file")?.fileName}:${record.start}`;
}

/** Whether it is a record that holds each of its values as it is given. An optional field would box one. */
export function isPlainRecord(names: Names, file: SourceFile, node: Expression): boolean {
  if (node.kind !== "record" || node.spread || node.attributes.length > 0) return false;
  return node.fields.every((field) => {
    const declared = recordWithLabel(names, file, field)?.fields ?? [];
    const isOptional = declared.some(
      (it) =>
        it.kind === "fieldDeclaration" && it.optional && it.name.text === field.path.name.text,
    );
    return !field.optional && field.attributes.length === 0 && !isOptional;
  });
}
