import type { Edit } from "../../src/layout/edit.ts";
import type { SourceFile, VariantForm } from "../../src/project/project.ts";

/**
 * What can be seen of a codec that is already written with the runtime. A `Model` says exactly what
 * to print. A sketch may have gaps, and each question about it has a safe answer for those.
 */
export type Sketch = Seen | { readonly kind: "reference"; readonly target: () => Sketch };

export type Seen =
  | Combinator
  | VariantSketch
  | { readonly kind: "object"; readonly parts: readonly Part[] }
  /** Any other code, with the codecs that it names. */
  | { readonly kind: "unknown"; readonly items: readonly Sketch[] };

export interface Combinator {
  readonly kind: "combinator";
  /** As the runtime of its language spells it. */
  readonly name: string;
  readonly items: readonly Sketch[];
  /** The strings of a `literal` or an `enum`, where all are known. */
  readonly strings?: readonly string[] | undefined;
}

export interface Part {
  /** An `argument` is an item in the array form, and the rest are members of one object. */
  readonly role: "argument" | "field" | "inline" | "rest";
  /** Undefined for a field whose key is computed, and for an argument that has no name. */
  readonly key: string | undefined;
  readonly codec: Sketch;
}

export interface CaseSketch {
  /** The first is written. Undefined stands for a tag that is not a known string. */
  readonly tags: readonly (string | undefined)[];
  readonly parts: readonly Part[];
  /** The case is nothing but a codec. */
  readonly whole?: boolean;
}

export interface VariantSketch {
  readonly kind: "variant";
  readonly file: SourceFile;
  readonly offset: number;
  /** The definition that holds it. */
  readonly owner: string | undefined;
  /** Undefined where the options are computed. */
  readonly wire: Wire | undefined;
  /** Undefined where the cases are computed. */
  readonly cases: readonly CaseSketch[] | undefined;
  readonly otherwise: Sketch | undefined;
  /** In ReScript, whether the user's code words its failures or converts its cases. */
  readonly isWorded?: boolean;
}

export interface Wire {
  readonly forms: readonly VariantForm[];
  readonly tagKey: string;
  readonly contentKey: string;
  edits(forms: readonly VariantForm[]): Edit[];
}

export const unseen: Seen = { kind: "unknown", items: [] };

export function seen(sketch: Sketch): Seen {
  const followed = new Set<Sketch>();
  let node = sketch;
  while (node.kind === "reference") {
    if (followed.has(node)) return unseen;
    followed.add(node);
    node = node.target();
  }
  return node;
}

export function innerOf(node: Seen): readonly Sketch[] {
  if ("items" in node) return node.items;
  const parts = node.kind === "object" ? node.parts : (node.cases ?? []).flatMap((it) => it.parts);
  const others = node.kind === "variant" && node.otherwise ? [node.otherwise] : [];
  return [...parts.map((it) => it.codec), ...others];
}

/** The roots, and all that `next` leads to from them. */
export function reached(roots: readonly Sketch[], next = innerOf): Seen[] {
  const found = new Set(roots.map(seen));
  for (const node of found) for (const inner of next(node)) found.add(seen(inner));
  return [...found];
}

/** One application of a function that makes a codec, or the top of a file. */
export class Frame {
  readonly #callee: object | undefined;
  readonly #args: ReadonlyMap<object, Sketch>;
  readonly #caller: Frame | undefined;
  readonly #sketches = new Map<object, Sketch>();

  constructor(callee?: object, args: ReadonlyMap<object, Sketch> = new Map(), caller?: Frame) {
    this.#callee = callee;
    this.#args = args;
    this.#caller = caller;
  }

  /** Made once and only when asked for, so that codecs may name each other in a circle. */
  sketch(node: object, make: () => Sketch): Sketch {
    let made: Sketch | undefined;
    const sketch = this.#sketches.get(node) ?? {
      kind: "reference",
      target: () => (made ??= make()),
    };
    this.#sketches.set(node, sketch);
    return sketch;
  }

  /** A function that calls itself is taken to pass on the arguments that it got. */
  enter(callee: object, args: ReadonlyMap<object, Sketch>): Frame {
    return this.#running(callee) ?? new Frame(callee, args, this);
  }

  argument(parameter: object): Sketch | undefined {
    return this.#args.get(parameter) ?? this.#caller?.argument(parameter);
  }

  #running(callee: object): Frame | undefined {
    if (this.#callee === callee) return this;
    return this.#caller && this.#caller.#running(callee);
  }
}
