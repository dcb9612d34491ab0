import type * as t from "@babel/types";
import { literal } from "../../../src/languages/javascript/compose.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  entriesOf,
  rangeOf,
  stringOf,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import type { Edit } from "../../../src/layout/edit.ts";
import { indentationAt, newlineAt, startsLine } from "../../../src/layout/lines.ts";
import type { VariantForm } from "../../../src/project/project.ts";
import { formsNamed, respelled } from "../forms/plan.ts";
import type { Wire } from "../sketch.ts";

/** The values of an object literal by key, if it has no spread, method or computed key. */
export function propertiesOf(expression: t.Node): Map<string, t.Node> | undefined {
  const node = withoutTypes(expression);
  const entries = node.type === "ObjectExpression" ? entriesOf(node) : undefined;
  return entries && new Map(entries.map(({ name, value }) => [name, withoutTypes(value)]));
}

export function optionsOf({
  arguments: [, options],
}: t.CallExpression): Map<string, t.Node> | undefined {
  return options ? propertiesOf(options) : new Map();
}

/** The forms and keys of a call of `variant`, and how to give it other forms. */
export function wireOf(script: Script, call: t.CallExpression): Wire | undefined {
  const options = optionsOf(call);
  if (!options) return undefined;
  const key = (name: string, usual: string): string | undefined =>
    options.has(name) ? stringOf(options.get(name)) : usual;
  const [tagKey, contentKey] = [key("tag", "type"), key("content", "value")];
  if (tagKey === undefined || contentKey === undefined) return undefined;
  const spell = (form: VariantForm): string => literal(script.style, form);
  const list = options.get("forms");
  if (list === undefined) {
    const edits = (forms: readonly VariantForm[]): Edit[] => [
      withOption(script, call, `forms: [${forms.map(spell).join(", ")}]`),
    ];
    return { forms: ["tagged"], tagKey, contentKey, edits };
  }
  const items = list.type === "ArrayExpression" ? list.elements : [];
  const forms = formsNamed(items.map(stringOf));
  const ranges = items.filter((it) => it !== null).map(rangeOf);
  return forms && { forms, tagKey, contentKey, edits: (next) => respelled(ranges, next, spell) };
}

function withOption({ text }: Script, call: t.CallExpression, option: string): Edit {
  const [cases = call, second] = call.arguments;
  const insert = (at: number, added: string): Edit => ({ start: at, end: at, text: added });
  if (second === undefined) return insert(rangeOf(cases).end, `, { ${option} }`);
  const options = withoutTypes(second);
  const [first] = options.type === "ObjectExpression" ? options.properties : [];
  if (first === undefined) return insert(rangeOf(options).start + 1, ` ${option} `);
  const { start } = rangeOf(first);
  const gap = startsLine(text, start) ? newlineAt(text, start) + indentationAt(text, start) : " ";
  return insert(start, `${option},${gap}`);
}

export function ownerOf(script: Script, node: t.Node): string | undefined {
  for (const above of script.ancestors(node)) {
    if ("id" in above && above.id?.type === "Identifier") return above.id.name;
  }
  return undefined;
}
