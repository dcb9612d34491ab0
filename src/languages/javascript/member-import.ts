import type { Link } from "../../model/code.ts";
import type { EditBuffer } from "./edit-buffer.ts";
import { isShadowed, leadingImportsOf } from "./runtime-import.ts";

/** How a file spells a module, or one member of it. The file gains an import where it has none. */
export function importedName(
  buffer: EditBuffer,
  { specifier, name, member }: Link & { kind: "import" },
): string {
  const { script, imports } = buffer;
  if (member === undefined) return imports.namespace(specifier, name);
  const picks = (imports.existing(specifier) ? [] : leadingImportsOf(script, specifier)).filter(
    ({ element }) => element.type === "ImportSpecifier" || element.type === "ObjectProperty",
  );
  const same = picks.find(
    (it) => it.member === member && !it.isType && !isShadowed(script, it.local),
  );
  if (same) return imports.reuse(same.local.name);
  const [first] = picks;
  if (!first) return `${imports.namespace(specifier, name)}.${member}`;
  return imports.once(`${specifier} ${member}`, () => {
    const local = buffer.freeName(member);
    const separator = first.element.type === "ImportSpecifier" ? " as " : ": ";
    buffer.addBefore(first.element, local === member ? member : member + separator + local);
    return local;
  });
}
