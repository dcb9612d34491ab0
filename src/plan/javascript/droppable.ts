import type * as t from "@babel/types";
import { exportsOf } from "../../languages/javascript/modules/exports.ts";
import { isValueName, type Script } from "../../languages/javascript/script.ts";
import { encloses, isPlainFunction } from "../../languages/javascript/syntax.ts";
import { append } from "../../languages/keyed-lists.ts";
import { packagesAround } from "../../project/packages.ts";
import type { Definition, Users } from "./definition.ts";
import { useAt } from "./uses.ts";

/**
 * The codecs to mark as pure. A bundler drops a function that nothing calls, but esbuild and webpack
 * keep a constant that a call makes, and the runtime with it. The mark is noise to a reader, so it goes
 * only where a bundle may well take a module and none of its codecs: the module exports something else,
 * and either the project uses none of them or the package asks for tree-shaking.
 */
export function droppable(users: Users, definitions: readonly Definition[]): Set<Definition> {
  const originals = definitions.flatMap((it) =>
    it.originals.map((old) => [old.binding, it] as const),
  );
  const byBinding = new Map(originals);
  const statements = new Map<Script, t.Node[]>();
  for (const it of definitions)
    for (const { statement } of it.originals) append(statements, it.script, statement);
  const isOld = (script: Script, node: t.Node): boolean =>
    statements.get(script)?.some((it) => encloses(it, node)) === true;
  const named = (script: Script, node: t.Node): Definition | undefined =>
    useAt(users.origins, script, node, (it) => byBinding.get(it))?.definition;

  const exportsMore = (script: Script): boolean =>
    [...exportsOf(script).named.values()].some(
      ({ statement, value }) =>
        /^Export/.test(statement.type) &&
        !("exportKind" in statement && statement.exportKind === "type") &&
        named(script, value) === undefined,
    );
  const usedHomes = (): Set<Script> => {
    const found = new Set<Script>();
    for (const script of users.index.scripts) {
      for (const node of script.nodes) {
        if (!/Identifier$|^MemberExpression$/.test(node.type) || !isValueName(script, node))
          continue;
        const home = script.parent(node)?.type !== "ExportSpecifier" && named(script, node)?.script;
        if (home && !(script === home && isOld(script, node))) found.add(home);
      }
    }
    return found;
  };
  let used: Set<Script> | undefined;
  const asksForIt = ({ file }: Script): boolean =>
    packagesAround(users.project, file.path)[0]?.fields.sideEffects === false;

  const functions = definitions.filter(
    ({ script, originals: olds, parameters }) =>
      !parameters &&
      !users.compiled.includes(script.file) &&
      olds.every(({ binding, value }) => script.isTopLevel(binding) && isPlainFunction(value)),
  );
  const homes = new Set(
    [...new Set(functions.map((it) => it.script))].filter(
      (script) => exportsMore(script) && (asksForIt(script) || !(used ??= usedHomes()).has(script)),
    ),
  );
  return new Set(functions.filter((it) => homes.has(it.script)));
}
