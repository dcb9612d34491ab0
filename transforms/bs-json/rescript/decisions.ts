import type { RuleName } from "../../../src/findings/rules.ts";
import type { Definition } from "../../../src/languages/rescript/names.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf } from "../../../src/languages/rescript/tree.ts";
import type { SourceFile } from "../../../src/project/project.ts";

export interface Refusal {
  readonly file: SourceFile;
  readonly node: Node;
  readonly rule: RuleName;
  readonly message: string;
}

export class Refused extends Error {
  readonly refusal: Refusal;

  constructor(refusal: Refusal) {
    super(refusal.message);
    this.refusal = refusal;
  }
}

/** What earlier rounds learnt. Each set only grows, so the rounds come to an end. */
export class Decisions {
  /** The code that stays as it is. That under an ignore comment has no refusal. */
  readonly #left = new Map<Node, Refusal | undefined>();
  readonly left: ReadonlyMap<Node, Refusal | undefined> = this.#left;
  readonly #holders = new Set<Node>();
  /** The bindings that stay functions, though what is inside them is rewritten. */
  readonly functions = new Set<Node>();
  /** The old names that stay as wrappers, and why. */
  readonly wrappers = new Map<Definition, string>();

  get size(): number {
    return this.left.size + this.functions.size + this.wrappers.size;
  }

  leave(node: Node, refusal?: Refusal): void {
    this.#left.set(node, refusal);
    for (const it of [node, ...ancestorsOf(node)]) this.#holders.add(it);
  }

  /** Whether a node or some part of it is left. */
  holdsLeft(node: Node): boolean {
    return this.#holders.has(node);
  }

  isLeft(node: Node): boolean {
    return this.left.has(node);
  }

  readonly stays = (file: SourceFile, node: Node): boolean =>
    !file.editable ||
    (this.left.size > 0 && [node, ...ancestorsOf(node)].some((it) => this.left.has(it)));
}
