import { core, outermost } from "../../languages/rescript/application.ts";
import { moduleNameOf, presumed, referenceIn, type Names } from "../../languages/rescript/names.ts";
import { parseReScript } from "../../languages/rescript/parse.ts";
import type { Item, Node, Open } from "../../languages/rescript/syntax.ts";
import {
  ancestorsOf,
  findAll,
  is,
  isPunned,
  pathText,
  walk,
} from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import type { SourceFile } from "../../project/project.ts";
import { finding } from "../findings.ts";
import { siteOf } from "./decisions.ts";
import type { Mention } from "./front-end.ts";
import type { Recogniser } from "./invocation.ts";
import type { Round } from "./round.ts";

/** The `open`, `include` or alias that does nothing but bring in the module that a node names. */
export function importAt(node: Node): Item | undefined {
  // A signature lists a value that its module has only from an `include` of the library.
  if (node.kind === "letBinding" && node.parent?.kind === "let") return node.parent;
  if (node.kind !== "modulePath") return undefined;
  const parent = node.parent?.kind === "moduleTypeOf" ? node.parent.parent : node.parent;
  if (is(parent, "open", "include")) return parent;
  const group =
    parent?.kind === "moduleBinding" && !(parent.type && parent.value) ? parent.parent : undefined;
  return group?.kind === "modules" && group.bindings.length === 1 ? group : undefined;
}

export interface Imports {
  readonly removed: ReadonlySet<Node>;
  /** The modules to write before each name whose `open` goes. */
  readonly qualifiers: Map<Node, readonly string[]>;
}

/**
 * The imports that go. An `open` goes with the last name that relies on it, since the compiler warns
 * of one that is unused. An alias or an `include` goes when no code needs it.
 */
export function planImports(round: Round, files: ReadonlySet<SourceFile>): Imports {
  const { recogniser, decisions } = round;
  const removed = new Set<Node>();
  const qualifiers = new Map<Node, readonly string[]>();
  for (const mention of recogniser.mentions.values()) {
    const item = importAt(mention.node);
    if (!item || item.kind === "open" || decisions.stays(mention.file, item)) continue;
    if (!isNeeded(round, mention, item)) removed.add(item);
  }
  for (const file of files) {
    const goes = (node: Node): boolean => {
      const item = importAt(node);
      if (item) return removed.has(item);
      if (ancestorsOf(node).some((it) => round.spent.has(it))) return true;
      const consumed = decisions.consumed.get(node);
      const isWrapped = consumed?.unlessKept && decisions.kept.has(consumed.unlessKept);
      if (consumed) return !isWrapped && !decisions.stays(file, node);
      const own = decisions.evaluated.get(node)?.combinator;
      const isGone = own ? round.mayReplace(own.file, own.binding) : recogniser.mentions.has(node);
      return isGone && !decisions.stays(file, node);
    };
    // From the last, because `open Decode` relies on `open Json`.
    for (const [open, users] of [...usersOfOpens(round.names, file)].reverse()) {
      const wasUsed = users.length > 0 || recogniser.mentions.has(open.module);
      if (!wasUsed || decisions.stays(file, open)) continue;
      const others = users.filter((it) => !goes(it));
      const isQualifiable = (it: Node): boolean =>
        !decisions.stays(file, it) && canQualify(recogniser, file, open, it);
      if (
        others.length > 0 &&
        !(others.length < users.length && isApplied(open) && others.every(isQualifiable))
      )
        continue;
      removed.add(open);
      // A use that is evaluated in one place may still be written in another.
      const evaluated = users.filter((it) => decisions.evaluated.has(it));
      for (const it of [...others, ...evaluated])
        qualifiers.set(it, pathText(open.module.path).split("."));
    }
  }
  return { removed, qualifiers };
}

/** Whether an alias or an `include` stays. That is reported, unless other code that stays is the cause. */
function isNeeded(round: Round, mention: Mention, item: Item): boolean {
  const { file, node, path } = mention;
  const scope = item.parent;
  const module = moduleNameOf(file.path);
  const reliesOnIt = (it: Mention): boolean =>
    it !== mention &&
    round.decisions.stays(it.file, it.node) &&
    (moduleNameOf(it.file.path) === module ||
      (scope?.kind !== "block" && it.file.text.includes(module)));
  if ([...round.recogniser.mentions.values()].some(reliesOnIt)) return true;
  if (!is(item, "include", "let")) return false;
  const owner = is(scope, "structure", "signature") ? scope.parent : undefined;
  const isHandedOn =
    owner && (owner.kind !== "moduleBinding" || (owner.type && owner.type.kind !== "signature"));
  const reason = isHandedOn ? "its module is handed on whole" : round.exposure.outsideUser(file);
  if (reason === undefined) return false;
  const message = `\`${path}\` stays part of this module, because ${reason}.`;
  round.findings.add(finding(siteOf(file, node), "unknown-use", message));
  return true;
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
  { names, mentions }: Recogniser,
  file: SourceFile,
  open: Open,
  user: Node,
): boolean {
  if (user.kind !== "identifier" || user.path.modules.length > 0 || mentions.has(user))
    return false;
  const name = user.path.name.text;
  const isLabel = isPunned(user) || user.parent?.kind === "constraint";
  const qualified = names.lookup(file, user, "value", `${pathText(open.module.path)}.${name}`);
  return !isLabel && !names.openedBy(file, open.module) && qualified === names.resolve(file, user);
}

function usersOfOpens(names: Names, file: SourceFile): ReadonlyMap<Open, readonly Node[]> {
  const tree = parseReScript(file);
  const users = new Map(findAll(tree, "open").map((open): [Open, Node[]] => [open, []]));
  walk(tree, (node) => {
    const open = users.size > 0 && referenceIn(node) && names.openedBy(file, node);
    if (open) users.get(open)?.push(node);
    if (node.kind !== "indexAccess" || node.index.kind === "string") return;
    for (const [it, nodes] of users) if (suppliesIndexing(names, file, it, node)) nodes.push(node);
  });
  // An unseen module may supply names that resolve to nothing here, so its `open` is never idle.
  for (const open of users.keys()) {
    if (names.memberOf(file, open.module, "value", "?") !== undefined) users.delete(open);
  }
  return users;
}

/** `items[0]` calls whichever `Array.get` is in scope, such as that of `open Belt`. */
function suppliesIndexing(names: Names, file: SourceFile, open: Open, access: Node): boolean {
  if (!open.parent || !contains(open.parent, access) || access.start < open.end) return false;
  const [used, supplied] = ["", `${pathText(open.module.path)}.`].map((prefix) =>
    presumed(names.lookup(file, access, "value", `${prefix}Array.get`)),
  );
  return used?.kind === "foreign" && supplied?.kind === "foreign"
    ? used.path === supplied.path
    : used !== undefined && used === supplied;
}

/** The modules all of whose items go, and that nothing names any more. */
export function emptiedModules(round: Round, file: SourceFile): Item[] {
  const { names } = round;
  const goes = (item: Node): boolean => round.goes(item);
  if (round.project.file(`${file.path}i`)) return [];
  return parseReScript(file).items.filter((item) => {
    const [binding, ...others] = item.kind === "modules" ? item.bindings : [];
    const items = binding?.value?.kind === "structure" && !binding.type ? binding.value.items : [];
    if (!binding || others.length > 0 || items.length === 0 || !items.every(goes)) return false;
    const module = names.definitionAt(file, binding, "module");
    return (
      module !== undefined && names.usesOf(module).every(({ node }) => goes(importAt(node) ?? node))
    );
  });
}
