import type * as t from "@babel/types";
import { asBody } from "../../../../src/languages/javascript/holes.ts";
import { descendants } from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import { primitive, type Model } from "../../../../src/model/model.ts";
import { parameterName, returnsSomething } from "../callbacks.ts";
import { effectsOfCode } from "../effects.ts";
import { Assembly } from "./assembly.ts";
import { keepsType } from "./facts.ts";
import type { Flow } from "./flow.ts";
import { giveUp, keyFor, startsWith } from "./input.ts";
import { dependsOnContext, hasDeclaredResult, leavesOf } from "./literals.ts";

/** A function that checks its fields and then computes from them: an object of those fields, mapped. */
export function reshaped(flow: Flow, result: t.Node): Model {
  const { names, root } = flow;
  const { from } = names;
  const mentions = names.mentionsIn(result);
  const isField = ({ path }: { path: readonly string[] }): boolean =>
    path.length === root.length + 1 && startsWith(path, root);
  const decodes = descendants(result).some((it) =>
    from.round.catalogue.applicationOf(from.script, it),
  );
  const checksFields = flow.steps.some((it) => it.kind === "check" && it.path.length > root.length);
  if (decodes || names.loose || !checksFields || !mentions.every(isField)) giveUp();

  const all = mentions.map((it) => it.node);
  const locals = new Map<string, string>();
  const renamed = new Map<t.Node, string>();
  for (const { node, path } of mentions) {
    const key = path.at(-1) ?? "";
    const name =
      locals.get(key) ?? parameterName(node.type === "Identifier" ? node.name : key, [result], all);
    if (keyFor(key) !== key || (!locals.has(key) && [...locals.values()].includes(name))) giveUp();
    locals.set(key, name);
    renamed.set(node, name);
  }
  const { model: item, members } = new Assembly(names, flow.steps).checked(root, locals);
  const isTyped = ({ node, path }: (typeof mentions)[number]): boolean =>
    from.script.parent(node)?.type === "TSAsExpression" ||
    members.some((it) => it.name === path.at(-1) && keepsType(it.model));
  if (from.script.typescript && !mentions.every(isTyped)) giveUp();

  const body = names.carry(result, renamed);

  const items = [...locals].map(([key, name]) =>
    key === name ? name : [Code.key(key), ": ", name],
  );
  const pattern = items.length > 0 ? ["{ ", Code.join(", ", items), " }"] : "";
  const { fn } = names.subject;
  const returns = root.length === 0 && fn.returnType && from.code(fn.returnType);
  flow.typing.imprecise ||=
    !returns && hasDeclaredResult(from, fn) && leavesOf(result).some(dependsOnContext);
  const value = asBody(from.script, result, body);
  const isTall = from.script.slice(result).includes("\n");
  const values = new Map(
    mentions.map(({ node, path }) => [
      node,
      members.find((it) => it.name === path.at(-1))?.model ?? primitive("json"),
    ]),
  );
  return {
    kind: "map",
    item,
    code: [
      "(",
      pattern,
      ")",
      returns || "",
      " =>",
      isTall ? [" ", value] : Code.indented([Code.space, value]),
    ],
    neverNone: returnsSomething(from.round.catalogue.symbols, from.script, result, values),
    effects: effectsOfCode(from, result, values),
  };
}
