import type * as t from "@babel/types";
import type { EditBuffer } from "../../../src/languages/javascript/edit-buffer.ts";
import { acts, freeBindings } from "../../../src/languages/javascript/evaluation.ts";
import { aliasAround } from "../../../src/languages/javascript/modules/pruning.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  evaluatedWith,
  isPlainFunction,
} from "../../../src/languages/javascript/syntax.ts";
import { itemsOf, libraryCall, spineOf } from "./calls.ts";
import type { BsJsonUsers } from "./library.ts";

export interface Temporary {
  readonly statement: t.Node;
  readonly value: t.Node;
  readonly reference: t.Node;
}

/**
 * Names that exist only to hold one operand of one combinator: the compiler's `partial_arg`s, a list
 * for `oneOf`, a local decoder. Their values move to where they are used, and their statements go.
 */
export class Temporaries {
  readonly all = new Map<Binding, Temporary>();
  readonly #script: Script;
  readonly #users: BsJsonUsers;
  readonly #vanishing = new Set<t.Node>();

  constructor(users: BsJsonUsers, script: Script) {
    this.#script = script;
    this.#users = users;
    for (const node of script.nodes) {
      if (node.type === "CallExpression") this.#findInCall(node);
      if (node.type === "VariableDeclaration" && this.#isLocalAlias(node))
        this.#vanishing.add(node);
    }
  }

  /** What a name holds if it is a temporary; any other node as it is. */
  follow = (node: t.Node): t.Node => {
    const binding = this.#script.binding(node);
    return (binding && this.all.get(binding)?.value) ?? node;
  };

  /** Whether a statement only declares a temporary, or a local name for a part of the library. */
  vanishes(statement: t.Node): boolean {
    return this.#vanishing.has(statement);
  }

  /** The nodes of a piece of code, with those of the temporaries that it uses. */
  expanded(root: t.Node): t.Node[] {
    return descendants(root).flatMap((node) =>
      this.follow(node) === node ? [node] : this.expanded(this.follow(node)),
    );
  }

  /** Removes the top-level ones whose use has gone. A list may hold others, which lose theirs with it. */
  removeUnused(buffer: EditBuffer): void {
    const unused = [...this.all].filter(
      ([binding, it]) =>
        this.#script.isTopLevel(binding) &&
        !buffer.survives(it.reference) &&
        buffer.isInPlace(it.statement),
    );
    for (const [, { statement }] of unused) buffer.remove(statement);
    if (unused.length > 0) this.removeUnused(buffer);
  }

  #isLocalAlias(statement: t.VariableDeclaration): boolean {
    const script = this.#script;
    if (script.topStatement(statement) === script.enclosingStatement(statement)) return false;
    const ids = descendants(statement).filter((it) => script.binding(it)?.identifier === it);
    return (
      ids.length > 0 && ids.every((id) => aliasAround(script, id) && this.#users.member(script, id))
    );
  }

  #findInCall(node: t.Node): void {
    const call = libraryCall(this.#users, this.#script, node);
    call?.operands.forEach((operand, index) => {
      const role = call.combinator.operands[index];
      if (role === "c") this.#adopt(operand, false);
      if (role === "l") for (const item of this.#adoptList(operand)) this.#adopt(item, false);
    });
    const { head, args } = spineOf(this.#users, this.#script, node);
    const [list] = args;
    if (list && this.#users.member(this.#script, head)?.name === "object_") this.#adoptList(list);
  }

  #adoptList(list: t.Node): t.Node[] {
    const seen: t.Node[] = [];
    const items = itemsOf(this.#users, this.#script, list, (node) => {
      seen.push(node);
      return this.#candidate(node, true)?.value ?? node;
    });
    if (items) for (const node of seen) this.#adopt(node, true);
    return items ?? [];
  }

  #adopt(reference: t.Node, isList: boolean): void {
    const binding = this.#script.binding(reference);
    const temporary = this.#candidate(reference, isList);
    if (!binding || !temporary) return;
    this.all.set(binding, temporary);
    this.#vanishing.add(temporary.statement);
  }

  #candidate(reference: t.Node, isList: boolean): Temporary | undefined {
    const script = this.#script;
    const binding = script.binding(reference);
    if (!binding?.constant || script.references(binding).length !== 1) return undefined;
    const { node } = binding;
    const statement = script.enclosingStatement(node);
    const alone =
      statement.type === "VariableDeclaration" &&
      statement.declarations.length === 1 &&
      statement.declarations[0]?.id === binding.identifier;
    const value =
      statement === node ? node : alone && node.type === "VariableDeclarator" && node.init;
    const named = script.isTopLevel(binding) && !binding.identifier.name.startsWith("partial_arg");
    if (!value || (named && !isList) || descendants(value).includes(reference)) return undefined;
    const isDecoder =
      isPlainFunction(value) || libraryCall(this.#users, script, value) !== undefined;
    return (isList || isDecoder) && this.#canMove(value, reference)
      ? { statement, value, reference }
      : undefined;
  }

  /** Whether the value means the same, and has no effect, when it is evaluated at its use. */
  #canMove(value: t.Node, use: t.Node): boolean {
    const script = this.#script;
    const pure = evaluatedWith(value).every((node) => {
      if (script.binding(node)?.constant === false) return false;
      if (node.type !== "CallExpression") return !acts(node);
      const call = libraryCall(this.#users, script, node);
      return call !== undefined && call.argument === undefined;
    });
    const readsField = (node: t.Node): boolean =>
      node.type === "MemberExpression" && this.#users.origins.of(script, node) === undefined;
    const usesContext = descendants(value).some(
      (it) => it.type === "ThisExpression" || script.isGlobal(it, "arguments"),
    );
    const visible = [...freeBindings(script, value)].every(
      (it) => script.lookup(use, it.identifier.name) === it,
    );
    return pure && visible && !usesContext && !evaluatedWith(value).some(readsField);
  }
}
