import type * as t from "@babel/types";
import type { Draft, Drafts } from "../draft.ts";
import type { Script } from "../script.ts";
import { keyOf } from "../syntax.ts";
import { exportsOf, isExportsObject, requiredSpecifier, type Export } from "./exports.ts";
import type { ImportGraph } from "./graph.ts";
import type { Origin, Origins } from "./origins.ts";

interface Use {
  readonly script: Script;
  readonly site: t.Node;
}

/** Removes the imports, aliases and exports that a pass has left with no use, and no others. */
export class Pruning {
  readonly #scripts: readonly Script[];
  readonly #drafts: Drafts;
  readonly #origins: Origins;
  readonly #uses = new Map<Export, Use[]>();
  readonly #pinned = new Set<Script>();

  /** `scripts` must hold every importer of each file whose exports may go. */
  constructor(scripts: readonly Script[], drafts: Drafts, graph: ImportGraph, origins: Origins) {
    this.#scripts = scripts;
    this.#drafts = drafts;
    this.#origins = origins;
    for (const script of scripts) {
      if (graph.hasUnseenUsers(script.file.path)) this.#pin(script);
      for (const node of script.nodes) this.#index(script, node);
    }
  }

  /** Whether it was imported by name, and every one of those imports is gone. */
  lostItsUses(exported: Export): boolean {
    const uses = this.#uses.get(exported) ?? [];
    return (
      uses.length > 0 &&
      !this.#pinned.has(exported.script) &&
      !uses.some(({ script, site }) => this.#drafts.of(script).survives(site))
    );
  }

  /** Whether code that cannot be followed name by name may use any export of the file. */
  isPinned(script: Script): boolean {
    return this.#pinned.has(script);
  }

  /** `expendable` says which origins may lose their names: those that moved, and pure libraries. */
  prune(expendable: (origin: Origin, script: Script) => boolean): void {
    const editable = this.#scripts.filter((script) => script.file.editable);
    const candidates = editable.flatMap((script) => {
      const wanted = (node: t.Node): boolean => {
        const origin = this.#origins.of(script, node);
        return origin !== undefined && expendable(origin, script);
      };
      const draft = this.#drafts.of(script);
      const exports = [...exportsOf(script).named.values()]
        .filter((it) => it.form !== "declaration" && it.form !== "default" && wanted(it.value))
        .map((it) => ({ draft, element: it.element, unused: () => this.lostItsUses(it) }));
      const names = script.nodes.flatMap((node) => {
        const binding = script.binding(node);
        const element = binding?.identifier === node ? aliasAround(script, node) : undefined;
        if (!binding || !element || !wanted(node)) return [];
        return [{ draft, element, unused: () => draft.lostItsUses(binding) }];
      });
      return [...exports, ...names];
    });
    const removable = ({ draft, element, unused }: Candidate): boolean =>
      unused() && draft.isInPlace(element);
    for (let changed = true; changed;) {
      changed = false;
      for (const candidate of candidates) {
        if (!removable(candidate)) continue;
        candidate.draft.remove(candidate.element);
        changed = true;
      }
    }
  }

  #pin(module: Script): void {
    for (const script of this.#origins.withStars(module)) this.#pinned.add(script);
  }

  #index(script: Script, node: t.Node): void {
    const parent = script.parent(node);
    if (isExportsObject(script, node) && !isAssignedTo(script, node)) this.#pin(script);
    if (!namesSomething(script, node)) return;
    const origin = this.#origins.of(script, node);
    const step = origin?.route.find((it) => it.site === node);
    if (step) this.#uses.set(step.export, [...(this.#uses.get(step.export) ?? []), step]);
    if (origin?.kind !== "module" || /^Import|ObjectProperty/.test(node.type)) return;
    const picksByName =
      (parent?.type === "MemberExpression" && keyOf(parent) !== undefined) ||
      parent?.type === "ExpressionStatement" ||
      (parent?.type === "TSQualifiedName" && script.parent(parent)?.type === "TSTypeReference") ||
      (parent?.type === "VariableDeclarator" && isPlainTarget(script, parent));
    if (!picksByName || isAssignedTo(script, node)) this.#pin(origin.script);
  }
}

interface Candidate {
  readonly draft: Draft;
  readonly element: t.Node;
  unused(): boolean;
}

/** Whether a node stands for a value that is made elsewhere, so that it may have an origin there. */
export function namesSomething(script: Script, node: t.Node): boolean {
  switch (node.type) {
    case "Identifier": {
      const binding = script.binding(node);
      return binding !== undefined && script.references(binding).includes(node);
    }
    case "ObjectProperty":
      return script.parent(node)?.type === "ObjectPattern";
    case "CallExpression":
      return requiredSpecifier(script, node) !== undefined;
    default:
      return /^(MemberExpression|(Im|Ex)port\w*Specifier)$/.test(node.type);
  }
}

/** Whether the node, or one of its members, is what an assignment writes to. */
function isAssignedTo(script: Script, node: t.Node): boolean {
  const [parent, grandparent] = script.ancestors(node);
  if (parent?.type === "AssignmentExpression") return parent.left === node;
  if (parent?.type !== "MemberExpression") return false;
  return grandparent?.type === "AssignmentExpression" && grandparent.left === parent;
}

function isPlainTarget(script: Script, { id }: t.VariableDeclarator): boolean {
  const [, , statement] = script.ancestors(id);
  if (statement?.type === "ExportNamedDeclaration") return false;
  if (id.type !== "ObjectPattern") return script.binding(id)?.constant === true;
  return id.properties.every((it) => it.type === "ObjectProperty" && keyOf(it) !== undefined);
}

/** The specifier, property or declarator that gives something a second name and does no more. */
export function aliasAround(script: Script, id: t.Node): t.Node | undefined {
  const owner = script.parent(id);
  if (owner === undefined) return undefined;
  if (/^(Import\w*Specifier|TSImportEqualsDeclaration)$/.test(owner.type)) return owner;
  if (script.enclosingStatement(owner).type !== "VariableDeclaration") return undefined;
  if (owner.type === "ObjectProperty") return owner;
  const init = owner.type === "VariableDeclarator" ? owner.init : undefined;
  return init && namesSomething(script, init) ? owner : undefined;
}
