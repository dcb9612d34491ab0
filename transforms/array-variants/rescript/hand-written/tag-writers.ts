import { applicationOf } from "../../../../src/languages/rescript/application.ts";
import { parseReScript } from "../../../../src/languages/rescript/parse.ts";
import { letSiteOf, type LetSite } from "../../../../src/languages/rescript/site.ts";
import type { Expression } from "../../../../src/languages/rescript/syntax.ts";
import { enclosing, findAll, is } from "../../../../src/languages/rescript/tree.ts";
import type { Project } from "../../../../src/project/project.ts";
import type { Sketches } from "../sketches.ts";

/** The project's own functions that put a tag which they are given in front of an array. */
export function tagWriters(project: Project, sketches: Sketches): LetSite[] {
  return project.search("rescript", /\bjsonArray\b/).flatMap((file) => {
    const startsWithTag = (items: Expression): boolean => {
      if (!is(items, "list", "array"))
        return applicationOf(items).args.some((it) => startsWithTag(it.value));
      const call = items.items[0] && sketches.readCall(file, items.items[0]);
      const [codec, tag] = call?.name === "encode" ? call.args : [];
      const meaning = tag && sketches.names.resolve(file, tag);
      const isGiven = meaning?.kind === "definition" && is(meaning.node.parent, "parameter");
      return isGiven && codec !== undefined && sketches.readCall(file, codec)?.name === "string";
    };
    return findAll(parseReScript(file), "call").flatMap((node) => {
      const call = sketches.readCall(file, node);
      const binding = enclosing(node, "letBinding");
      const writesTag =
        file.editable && call?.name === "jsonArray" && call.args.some(startsWithTag);
      return (writesTag && binding && letSiteOf(sketches.names, file, binding)) || [];
    });
  });
}
