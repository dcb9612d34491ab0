import { isAboutRaising } from "../../languages/rescript/attributes.ts";
import type { Definition } from "../../languages/rescript/names.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { ancestorsOf, findAll, is, unwrap } from "../../languages/rescript/tree.ts";
import type { SourceFile } from "../../project/project.ts";
import type { Round } from "./round.ts";
import { signatureEntries } from "./signatures.ts";

export interface Spent {
  readonly file: SourceFile;
  readonly old: Definition;
  /** The `let` or the `external`. */
  readonly item: Node;
  /** False for what only served one. */
  readonly isCombinator: boolean;
}

/**
 * The definitions that go, unless the new code turns out to name them: the combinators that were
 * evaluated, the functions that only they used, and those built on them that nothing ever used.
 */
export function spentDefinitions(round: Round): Spent[] {
  const { names, decisions } = round;
  const spent = new Map<Definition, Spent>();
  const add = (old: Definition, isCombinator: boolean): void => {
    const item = spent.has(old) ? undefined : removableItem(round, old, isCombinator);
    if (item) spent.set(old, { file: old.file, old, item, isCombinator });
  };
  const callersOf = (old: Definition) =>
    names.usesOf(old).filter((it) => it.node.kind === "identifier");
  const isSpent = (use: Node): boolean =>
    [...spent.values()].some(({ item }) => ancestorsOf(use).includes(item));

  for (const { old } of decisions.unfolded.values()) add(old, true);
  for (const { file, old, isCombinator } of spent.values()) {
    for (const use of isCombinator ? callersOf(old).filter((it) => it.file === file) : []) {
      const binding = ancestorsOf(use.node).findLast((it) => it.kind === "letBinding");
      const user = binding && names.definitionAt(file, binding, "value");
      const value = binding?.value && unwrap(binding.value);
      const isGeneric = value?.kind === "function" && value.parameters.length > 1;
      if (user && isGeneric && callersOf(user).length === 0) add(user, false);
    }
  }
  for (const { file, item } of spent.values()) {
    for (const use of findAll(item, "identifier")) {
      const used = names.resolve(file, use);
      if (used.kind !== "definition" || used.file !== file) continue;
      const value = is(used.node.parent, "letBinding") && used.node.parent.value;
      const isFunction = value ? unwrap(value).kind === "function" : used.node.kind === "external";
      if (isFunction && callersOf(used).every((it) => isSpent(it.node))) add(used, false);
    }
  }
  return [...spent.values()];
}

function removableItem(round: Round, old: Definition, isCombinator: boolean): Node | undefined {
  const { names, decisions, exposure, context } = round;
  const { file, node } = old;
  const binding = is(node.parent, "letBinding") ? node.parent : undefined;
  const item = binding?.parent ?? node;
  const entries = signatureEntries(names, old);
  const isAlone = item.kind === "let" ? item.bindings.length === 1 : item.kind === "external";
  const isMarked = [binding, ...entries.map((it) => it.binding)].some((it) =>
    it?.attributes.some((attribute) => !isAboutRaising(attribute)),
  );
  const isNeeded =
    decisions.needed.has(old) ||
    (binding !== undefined && decisions.named.has(binding)) ||
    names.usesOf(old).some((it) => it.node.kind === "external") ||
    names.isInFixedModule(old) ||
    exposure.unseenUse(old) !== undefined ||
    (isCombinator && entries.length > 0 && exposure.reasonToKeep(old) !== undefined);
  const isFixed =
    decisions.stays(file, item) ||
    decisions.containsLeft(item) ||
    context.ignored(file, item.start) ||
    entries.some((it) => !it.file.editable);
  const isTop = is(item.parent, "file", "structure");
  return isAlone && isTop && !isMarked && !isNeeded && !isFixed ? item : undefined;
}
