import type { Definition, Names } from "../../languages/rescript/names.ts";
import type { Construct, RecordField, TypeDeclaration } from "../../languages/rescript/syntax.ts";
import type { SourceFile } from "../../project/project.ts";
import type { KnownType } from "./known.ts";

type Label = Construct | RecordField;

/**
 * The type of a constructor, or of a record with these fields. With no type expected, the compiler
 * takes the last declaration in scope that has them all.
 */
export function ownerOf(
  names: Names,
  file: SourceFile,
  labels: readonly Label[],
): KnownType | undefined {
  // One qualified field qualifies the others.
  const modules = labels.find(({ path }) => path.modules.length > 0)?.path.modules ?? [];
  const owners = labels.map((label): Definition | undefined => {
    const name = [...modules, label.path.name].map((it) => it.text).join(".");
    const meaning = names.lookup(
      file,
      label,
      label.kind === "construct" ? "variant" : "field",
      name,
    );
    if (meaning.kind !== "definition") return undefined;
    const declaration = meaning.node.parent?.parent;
    if (declaration?.kind !== "typeDeclaration" || declaration.parameters.length > 0)
      return undefined;
    return needsNoOthers(declaration, labels)
      ? names.definitionAt(meaning.file, declaration, "type")
      : undefined;
  });
  const [definition] = owners;
  return definition && owners.every((it) => it === definition)
    ? { kind: "declared", definition }
    : undefined;
}

function needsNoOthers({ type }: TypeDeclaration, labels: readonly Label[]): boolean {
  const given = labels.map(({ path }) => path.name.text);
  const fields = type?.kind === "recordType" ? type.fields : [];
  return fields.every(
    (it) => it.kind === "fieldDeclaration" && (it.optional || given.includes(it.name.text)),
  );
}
