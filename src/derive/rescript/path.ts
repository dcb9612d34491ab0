import { moduleNameOf, type Definition, type Names } from "../../languages/rescript/names.ts";
import { ancestorsOf } from "../../languages/rescript/tree.ts";
import type { Site } from "./site.ts";

/**
 * The shortest module path, as in `Api.User.`, under which a definition is found from a site. It is
 * empty where the bare name will do, and undefined where the definition is hidden.
 */
export function qualifierOf(names: Names, from: Site, definition: Definition): string | undefined {
  const modules = ancestorsOf(definition.node).flatMap((above) =>
    above.kind === "moduleBinding" ? [above.name.text] : [],
  );
  const qualifiers = [""];
  for (const name of [...modules, moduleNameOf(definition.file.path)]) {
    qualifiers.push(`${name}.${qualifiers.at(-1)}`);
  }
  const { space, name } = definition;
  return qualifiers.find(
    (qualifier) => names.lookup(from.file, from.node, space, qualifier + name.text) === definition,
  );
}
