import { moduleNameOf, type Definition } from "../../languages/rescript/names.ts";
import { parseReScript } from "../../languages/rescript/parse.ts";
import type { Item, Node, TypeDeclaration } from "../../languages/rescript/syntax.ts";
import { ancestorsOf, is } from "../../languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import type { Site } from "../../languages/rescript/site.ts";

/** Where a signature declares a type again, with the items around it. */
export interface Entry extends Site<TypeDeclaration> {
  readonly items: readonly Item[];
}

/**
 * The signatures that stand between a type and a place, each of which must declare its codec too.
 * Undefined where one cannot: a named module type, a functor, or a signature without the type.
 */
export function signaturesBetween(
  project: Project,
  type: Definition,
  from: Site,
): Entry[] | undefined {
  const sameModule = moduleNameOf(from.file.path) === moduleNameOf(type.file.path);
  const around = new Set(sameModule ? ancestorsOf(from.node) : []);
  const path = [type.name.text];
  const entries: (Entry | undefined)[] = [];
  for (const above of ancestorsOf(type.node)) {
    if (around.has(above)) break;
    if (above.kind === "functor" || above.kind === "functorCall") return undefined;
    if ((above.kind === "moduleBinding" || above.kind === "moduleConstraint") && above.type) {
      entries.push(entryIn(type.file, above.type, path));
    }
    if (above.kind === "moduleBinding") path.unshift(above.name.text);
    const signature = above.kind === "file" ? project.file(`${type.file.path}i`) : undefined;
    if (signature) entries.push(entryIn(signature, parseReScript(signature), path));
  }
  return entries.includes(undefined) ? undefined : entries.flatMap((it) => it ?? []);
}

function entryIn(
  file: SourceFile,
  signature: Node | undefined,
  path: readonly string[],
): Entry | undefined {
  if (!is(signature, "file", "signature")) return undefined;
  const [name, ...rest] = path;
  const { items } = signature;
  if (rest.length > 0) {
    const modules = items.flatMap((it) => (it.kind === "modules" ? it.bindings : []));
    return entryIn(file, modules.find((it) => it.name.text === name)?.type, rest);
  }
  const types = items.flatMap((it) => (it.kind === "types" ? it.declarations : []));
  const node = types.find((it) => it.name.text === name);
  return node && { file, node, items };
}
