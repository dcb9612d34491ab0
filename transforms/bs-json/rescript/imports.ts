import { core, outermost } from "../../../src/languages/rescript/application.ts";
import { referenceIn } from "../../../src/languages/rescript/names.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import type { Item, Node, Open } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, pathText, walk } from "../../../src/languages/rescript/tree.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import type { Mention, Survey } from "./survey.ts";

/** The `open`, `include` or alias that does nothing but bring in the module that a node names. */
export function importAt(node: Node): Item | undefined {
  if (node.kind !== "modulePath") return undefined;
  const parent = node.parent?.kind === "moduleTypeOf" ? node.parent.parent : node.parent;
  if (is(parent, "open", "include")) return parent;
  const group =
    parent?.kind === "moduleBinding" && !(parent.type && parent.value) ? parent.parent : undefined;
  return group?.kind === "modules" && group.bindings.length === 1 ? group : undefined;
}

/**
 * The imports that go. An `open` goes with the last name that relies on it, since the compiler warns
 * of one that is unused. An alias or an `include` goes when `isNeeded` says that no code needs it.
 */
export function unneededImports(
  survey: Survey,
  stays: (file: SourceFile, node: Node) => boolean,
  isNeeded: (mention: Mention) => boolean,
): { removed: Set<Node>; qualifiers: Map<Node, readonly string[]> } {
  const removed = new Set<Node>();
  const qualifiers = new Map<Node, readonly string[]>();
  for (const mention of survey.mentions.values()) {
    const item = importAt(mention.node);
    if (!item || item.kind === "open" || stays(mention.file, item)) continue;
    if (!isNeeded(mention)) removed.add(item);
  }
  for (const file of survey.files) {
    const goes = (node: Node): boolean => {
      const item = importAt(node);
      return item ? removed.has(item) : survey.mentions.has(node) && !stays(file, node);
    };
    // From the last, because `open Decode` relies on `open Json`.
    for (const [open, users] of [...usersOfOpens(survey, file)].reverse()) {
      const wasUsed = users.length > 0 || survey.mentions.has(open.module);
      if (!wasUsed || stays(file, open)) continue;
      const others = users.filter((it) => !goes(it));
      const isQualifiable = (it: Node): boolean =>
        !stays(file, it) && canQualify(survey, file, open, it);
      if (
        others.length > 0 &&
        !(others.length < users.length && isApplied(open) && others.every(isQualifiable))
      )
        continue;
      removed.add(open);
      for (const it of others) qualifiers.set(it, pathText(open.module.path).split("."));
    }
  }
  return { removed, qualifiers };
}

/**
 * Whether it is the `open` of `json |> {open Decode; field("id", own)}`, which is what Reason's
 * `Decode.(...)` converts to. It would part the decoder from its JSON, so `Decode.own` replaces it.
 */
function isApplied({ parent: block }: Open): boolean {
  if (block?.kind !== "block" || block.items.length !== 2 || core(block) === block) return false;
  const whole = outermost(block);
  const { parent } = whole;
  return parent?.kind === "pipe" ? parent.right === whole : parent?.kind === "call";
}

function canQualify(
  { names, mentions }: Survey,
  file: SourceFile,
  open: Open,
  user: Node,
): boolean {
  if (user.kind !== "identifier" || user.path.modules.length > 0 || mentions.has(user))
    return false;
  const { parent } = user;
  const name = user.path.name.text;
  const isLabel =
    (parent?.kind === "argument" && parent.label?.text === name) ||
    (is(parent, "recordField", "jsxProp") && parent.punned) ||
    parent?.kind === "constraint";
  const qualified = names.lookup(file, user, "value", `${pathText(open.module.path)}.${name}`);
  return !isLabel && !names.openedBy(file, open.module) && qualified === names.resolve(file, user);
}

function usersOfOpens(survey: Survey, file: SourceFile): ReadonlyMap<Open, readonly Node[]> {
  const tree = parseReScript(file);
  const users = new Map(findAll(tree, "open").map((open): [Open, Node[]] => [open, []]));
  walk(tree, (node) => {
    const open = users.size > 0 && referenceIn(node) && survey.names.openedBy(file, node);
    if (open) users.get(open)?.push(node);
  });
  // An unseen module may supply names that resolve to nothing here, so its `open` is never idle.
  for (const open of users.keys()) {
    if (survey.names.memberOf(file, open.module, "value", "?") !== undefined) users.delete(open);
  }
  return users;
}

/** The modules all of whose items go, and that nothing names any more. */
export function emptiedModules(
  survey: Survey,
  file: SourceFile,
  goes: (item: Node) => boolean,
): Item[] {
  if (survey.project.file(`${file.path}i`)) return [];
  return parseReScript(file).items.filter((item) => {
    const [binding, ...others] = item.kind === "modules" ? item.bindings : [];
    const items = binding?.value?.kind === "structure" && !binding.type ? binding.value.items : [];
    if (!binding || others.length > 0 || items.length === 0 || !items.every(goes)) return false;
    const module = survey.names.definitionAt(file, binding, "module");
    return (
      module !== undefined &&
      survey.names.usesOf(module).every(({ node }) => goes(importAt(node) ?? node))
    );
  });
}
