import type { Definition } from "../../languages/rescript/names.ts";
import type { Item, LetBinding } from "../../languages/rescript/syntax.ts";
import { findAll, is } from "../../languages/rescript/tree.ts";
import { camelCase } from "../../model/naming.ts";
import type { Format } from "../format.ts";

export function codecName({ name }: Definition, format: Format): string {
  return camelCase(`${name.text === "t" ? "" : name.text} ${format.rescriptSuffix}`);
}

/** The codec that an earlier run put below the type, which may since have been edited. */
export function existingCodec(definition: Definition, format: Format): string | undefined {
  const { file, node } = definition;
  const owner = node.parent?.parent;
  const items: readonly Item[] = is(owner, "file", "structure") ? owner.items : [];
  const later = items.filter((it) => it.start > node.start);
  const end = later.findIndex((it) => it.kind !== "let");
  const name = codecName(definition, format);
  const binding = bindingOf(later.slice(0, end === -1 ? undefined : end), name);
  const code = binding ? file.text.slice(binding.pattern.end, binding.end) : "";
  return /\b(C|Recodec)\.|([sS]tored|[jJ]son)Codec\b/.test(code) ? name : undefined;
}

export function bindingOf(items: readonly Item[], name: string): LetBinding | undefined {
  return items
    .flatMap((it) => (it.kind === "let" ? it.bindings : []))
    .find(({ pattern }) => findAll(pattern, "variablePattern")[0]?.name.text === name);
}
