import type { Observation } from "../../findings/finding.ts";
import type { Definition } from "../../languages/rescript/names.ts";
import type { LetSite } from "../../languages/rescript/site.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { ancestorsOf } from "../../languages/rescript/tree.ts";
import type { Range } from "../../layout/edit.ts";
import type { SourceFile } from "../../project/project.ts";
import type { Site } from "../findings.ts";

/** What earlier rounds learnt. Each set only grows, so the rounds come to an end. */
export class Decisions {
  /** The bindings that stay functions, though what is inside them is rewritten. */
  readonly functions = new Set<Node>();
  /** The combinators of the project's that some use cannot evaluate, and so has to name. */
  readonly named = new Set<Node>();
  /** The uses that evaluate such a combinator, and so name nothing in the new code. */
  readonly evaluated = new Map<Node, { file: SourceFile; combinator: LetSite }>();
  /** The names that only an evaluation looked at, and that the new code does without. A wrapper needs those of its signature. */
  readonly consumed = new Map<Node, { file: SourceFile; unlessKept?: Definition }>();
  /** The definitions whose bodies were evaluated at some use, and that go unless another needs them. */
  readonly unfolded = new Map<Node, LetSite>();
  /** The old names that stay, each with a clause that says why. */
  readonly kept = new Map<Definition, string>();
  /** Those of them that a use in the project keeps. */
  readonly needed = new Set<Definition>();
  readonly #left = new Set<Node>();
  readonly #aroundLeft = new Set<Node>();
  readonly #aroundIgnored = new Set<Node>();
  readonly #causes = new Map<Node, Observation>();

  get size(): number {
    const sets = [this.#left, this.functions, this.named, this.evaluated, this.unfolded, this.kept];
    return [...sets, this.needed, this.consumed].reduce((sum, it) => sum + it.size, 0);
  }

  /** Leaves some code as it is. The code around it treats it as any other code of the user's. */
  leave(node: Node, cause?: Observation): void {
    this.#left.add(node);
    if (cause && !this.#causes.has(node)) this.#causes.set(node, cause);
    for (const it of [node, ...ancestorsOf(node)]) this.#aroundLeft.add(it);
  }

  /** Leaves code that has to keep every byte, and so its variables too. */
  ignore(node: Node): void {
    this.leave(node);
    for (const it of [node, ...ancestorsOf(node)]) this.#aroundIgnored.add(it);
  }

  /** For a name that some code is known to need, or may. */
  keep(old: Definition, why: string): void {
    this.needed.add(old);
    this.keepExported(old, why);
  }

  /** For a name that stays only because it is shown to others. */
  keepExported(old: Definition, why: string): void {
    if (!this.kept.has(old)) this.kept.set(old, why);
  }

  isLeft(node: Node): boolean {
    return this.#left.has(node);
  }

  containsLeft(node: Node): boolean {
    return this.#aroundLeft.has(node);
  }

  containsIgnored(node: Node): boolean {
    return this.#aroundIgnored.has(node);
  }

  /** Whether a node is left, is inside code that is left, or is in a file that may not change. */
  stays(file: SourceFile, node: Node): boolean {
    return !file.editable || this.isInsideLeft(node);
  }

  isInsideLeft(node: Node): boolean {
    return this.#left.size > 0 && [node, ...ancestorsOf(node)].some((it) => this.#left.has(it));
  }

  /** One finding for each piece of code that is left, and none for what is inside it. */
  findings(): Observation[] {
    return [...this.#causes].flatMap(([node, cause]) =>
      ancestorsOf(node).some((it) => this.#left.has(it)) ? [] : [cause],
    );
  }
}

export function siteOf(file: SourceFile, { start, end }: Range): Site {
  return { file: file.path, start, end };
}
