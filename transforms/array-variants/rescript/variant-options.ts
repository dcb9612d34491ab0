import { core } from "../../../src/languages/rescript/application.ts";
import { declaredField } from "../../../src/languages/rescript/disambiguation.ts";
import type { Names } from "../../../src/languages/rescript/names.ts";
import type { RuntimeCall } from "../../../src/languages/rescript/runtime-calls.ts";
import type { Expression, Node } from "../../../src/languages/rescript/syntax.ts";
import {
  ancestorsOf,
  attributeOf,
  enclosing,
  is,
  pathText,
  stringValue,
} from "../../../src/languages/rescript/tree.ts";
import type { SourceFile, VariantForm } from "../../../src/project/project.ts";
import { formsNamed, respelled } from "../forms/plan.ts";
import type { Part, Wire } from "../sketch.ts";

const spell = (form: VariantForm): string => `#${form}`;

/** The forms and keys of an application of `variant`, and how to give it other forms. */
export function wireOf({ node: call, labelled }: RuntimeCall): Wire | undefined {
  const option = (name: string): Expression | undefined => {
    const found = labelled.get(name);
    return found && core(found);
  };
  const key = (name: string, usual: string): string | undefined =>
    option(name) ? stringValue(option(name)) : usual;
  const [tagKey, contentKey] = [key("tag", "type"), key("content", "value")];
  if (tagKey === undefined || contentKey === undefined) return undefined;
  const list = option("forms");
  if (list === undefined) {
    const start = call.kind === "call" ? call.args[0]?.start : undefined;
    if (start === undefined) return undefined;
    const edits: Wire["edits"] = (forms) => [
      { start, end: start, text: `~forms=[${forms.map(spell).join(", ")}], ` },
    ];
    return { forms: ["tagged"], tagKey, contentKey, edits };
  }
  const items = list.kind === "array" ? list.items : [];
  const forms = formsNamed(
    items.map((it) => (it.kind === "polyVariant" ? it.tag.text : undefined)),
  );
  return forms && { forms, tagKey, contentKey, edits: (next) => respelled(items, next, spell) };
}

/** The runtime names an argument after the property that holds it in the compiled value. */
export function argumentName(names: Names, file: SourceFile, read: Node): Omit<Part, "codec"> {
  const isCompiledAway = (node: Node): boolean =>
    is(node, "parenthesized", "block", "constraint") ||
    (node.kind === "construct" && pathText(node.path) === "Some");
  const holder = ancestorsOf(read).find((it) => !isCompiledAway(it));
  if (!is(holder, "recordField", "objectField", "list"))
    return { role: "argument", key: undefined };
  if (holder.kind === "objectField") return { role: "argument", key: holder.key.text };
  const field = holder.kind === "recordField" ? declaredField(names, file, holder) : undefined;
  const type = field && enclosing(field, "typeDeclaration");
  if (
    field?.kind !== "fieldDeclaration" ||
    !type ||
    attributeOf(type, "unboxed", "ocaml.unboxed")
  ) {
    return { role: "field", key: undefined };
  }
  const renamed = attributeOf(field, "as", "bs.as");
  const key = renamed ? stringValue(renamed.payload[0]) : field.name.text;
  return { role: key === undefined ? "field" : "argument", key };
}

export function ownerOf(ancestors: readonly Node[]): string | undefined {
  const pattern = ancestors.findLast((it) => it.kind === "letBinding")?.pattern;
  return pattern?.kind === "variablePattern" ? pattern.name.text : undefined;
}
