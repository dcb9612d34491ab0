import { moduleNameOf, type Definition, type Names } from "./names.ts";
import { modulePathOf } from "./tree.ts";
import type { Site } from "./site.ts";

/**
 * The shortest module path, as in `Api.User.`, under which a definition is found from a site. It is
 * empty where the bare name will do, and undefined where the definition is hidden.
 */
export function qualifierOf(names: Names, from: Site, definition: Definition): string | undefined {
  const { space, name } = definition;
  return qualifiersOf(definition).find(
    (qualifier) => names.lookup(from.file, from.node, space, qualifier + name.text) === definition,
  );
}

/** Every module path that may lead to a definition, from the empty one to the one that starts at its file. */
export function qualifiersOf({ file, node }: Definition): string[] {
  const path = [moduleNameOf(file.path), ...modulePathOf(node)].map((name) => `${name}.`);
  return ["", ...path.map((_, index) => path.slice(-1 - index).join(""))];
}
