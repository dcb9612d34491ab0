import { identifier } from "../../../src/languages/rescript/compose.ts";
import { tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import { canGiveConstant } from "../../../src/languages/rescript/generality.ts";
import { presumed, referenceIn } from "../../../src/languages/rescript/names.ts";
import type { Expression, Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, is, walk } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Model } from "../../../src/model/model.ts";
import { formOf } from "../../../src/model/properties.ts";
import type { Rewriter } from "./rewriter.ts";

/**
 * Gives the record that a function decodes under a handler a decoder of its own, in front of that
 * function, so that it is built once. Undefined where it needs something of the function's.
 */
export function hoisted(
  w: Rewriter,
  code: Expression,
  model: Model,
  json: Expression,
): string | undefined {
  const { names } = w.survey;
  const item = ancestorsOf(code).find((it) => is(it.parent, "file", "structure"));
  const [binding, ...others] = item?.kind === "let" ? item.bindings : [];
  const owner = binding && others.length === 0 && names.definitionAt(w.file, binding, "value");
  if (!item || !owner || w.hoisted.has(item) || w.round.byBinding.has(binding)) return undefined;
  if (!tailsOf(code).every((it) => it.kind === "record") || w.readerNames().length > 0)
    return undefined;
  if (ancestorsOf(item).some((it) => it.kind === "modules" && it.recursive)) return undefined;
  if (names.isInFixedModule(owner)) return undefined;

  const input = names.resolve(w.file, json);
  const isLocal = (node: Node | undefined): boolean =>
    node !== undefined && contains(item, node) && !contains(code, node);
  let isClosed = true;
  walk(code, (node) => {
    if (is(node, "typeVariable", "extension", "template") || w.isReplaced(node)) isClosed = false;
    if (!referenceIn(node) || w.survey.mentions.has(node)) return;
    const meaning = presumed(names.resolve(w.file, node));
    const declarer = meaning?.kind === "definition" && meaning !== input && meaning.file === w.file;
    const head = referenceIn(node)?.path.modules[0]?.text;
    const module = head === undefined ? undefined : names.lookup(w.file, node, "module", head);
    const needsModule =
      module?.kind === "definition" && module.file === w.file && isLocal(module.node);
    if (
      !meaning ||
      (declarer && isLocal(meaning.node)) ||
      needsModule ||
      isLocal(names.openedBy(w.file, node))
    )
      isClosed = false;
  });
  if (!isClosed || !canGiveConstant(names, w.file, code)) return undefined;

  const name = identifier(w.round.naming.successorOf(owner, false));
  w.hoisted.set(item, [`let ${name} = `, w.print(model)]);
  w.tally.definition(
    item,
    `What \`${owner.name.text}\` reads becomes the ${formOf(model)} \`${name}\`.`,
    model,
  );
  return name;
}
