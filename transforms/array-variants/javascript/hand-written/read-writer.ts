import type * as t from "@babel/types";
import type { Binding } from "../../../../src/languages/javascript/script.ts";
import { descendants, keyOf, withoutTypes } from "../../../../src/languages/javascript/syntax.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { inexact } from "../../findings.ts";
import { assertMovable, conversionOf, type Conversion } from "./conversion.ts";
import { follow, type Exit, type Oracle, type Subject } from "./flow.ts";
import { tagOf } from "./paths.ts";
import { constantOf } from "./template.ts";

export interface Property {
  readonly node: t.Node;
  /** The keys that lead to it from the value. */
  readonly path: readonly string[];
}

export interface WrittenCase {
  readonly tag: string;
  /** What the discriminant is. Undefined for the last branch of a chain, which tests nothing. */
  readonly constant: { readonly key: string; readonly node: t.Node } | undefined;
  readonly items: readonly { path: readonly string[]; conversion: Conversion }[];
}

export interface Writing {
  readonly writer: Subject;
  readonly discriminant: readonly string[];
  readonly cases: readonly WrittenCase[];
  /** What it does with a value of no case, unless its last branch takes that too. */
  readonly other: (Exit & { readonly properties: readonly Property[] }) | undefined;
}

/** The paths, as JSON, that a reader fills for a tag. What a writer reads below one is its own affair. */
export type PartsOf = (tag: string) => readonly string[];

/** Tries the function on each constant that it compares with, and on any other value. */
export function readWriter(writer: Subject, partsOf: PartsOf): Writing {
  const probe = new Walk(writer, undefined);
  const rest = follow(writer, probe);
  const cases = [...probe.constants].map(([key, node]): WrittenCase => {
    const walk = new Walk(writer, key);
    const written = walk.arrayOf(follow(writer, walk), partsOf);
    if (!written || String(walk.discriminant) !== String(probe.discriminant))
      inexact(`it writes no tagged array for ${quoted(writer.script.slice(node))}`);
    return { ...written, constant: { key, node } };
  });
  const discriminant = probe.discriminant ?? inexact("it tests no constant of its value");
  const last = probe.arrayOf(rest, partsOf);
  if (last && !writer.script.typescript)
    inexact(`it writes every other value as \`${last.tag}\`, and no type says which there are`);
  if (last) cases.push({ ...last, constant: undefined });
  if (new Set(cases.map((it) => it.tag)).size < cases.length)
    inexact("it writes one tag for several cases");
  const code = rest.kind === "throws" ? rest.error : rest.value;
  const properties = code && !last ? probe.propertiesIn(code) : [];
  if (code && !last)
    assertMovable(
      writer,
      code,
      properties.map((it) => it.node),
    );
  return { writer, discriminant, cases, other: last ? undefined : { ...rest, properties } };
}

class Walk implements Oracle {
  readonly constants = new Map<string, t.Node>();
  discriminant: readonly string[] | undefined;
  readonly #writer: Subject;
  readonly #constant: string | undefined;
  readonly #names = new Map<Binding, readonly string[]>();

  constructor(writer: Subject, constant: string | undefined) {
    this.#writer = writer;
    this.#constant = constant;
    for (const parameter of writer.fn.params) this.#bind(parameter, []);
  }

  holds(test: t.Node): never {
    return inexact(`no codec tests ${quoted(this.#writer.script.slice(test))}`);
  }

  equals(left: t.Node, right: t.Node, strict: boolean): boolean {
    const [value, node] = this.#pathOf(left) ? [left, right] : [right, left];
    const [path, key] = [this.#pathOf(value), constantOf(this.#writer, node)];
    this.discriminant ??= path;
    if (!strict || !path || key === undefined || String(path) !== String(this.discriminant))
      return this.holds(this.#writer.script.parent(left) ?? left);
    this.constants.set(key, withoutTypes(node));
    return key === this.#constant;
  }

  declare(declarator: t.VariableDeclarator): void {
    const path = declarator.init && this.#pathOf(declarator.init);
    if (!path) inexact(`it declares ${quoted(this.#writer.script.slice(declarator))}`);
    this.#bind(declarator.id, path);
  }

  arrayOf(exit: Exit, partsOf: PartsOf): Omit<WrittenCase, "constant"> | undefined {
    const array = exit.kind === "gives" && exit.value ? withoutTypes(exit.value) : undefined;
    const [first, ...others] = array?.type === "ArrayExpression" ? array.elements : [];
    const tag = first ? tagOf(this.#writer, first) : undefined;
    if (tag === undefined) return undefined;
    const items = others.map((code) => {
      const properties =
        code && code.type !== "SpreadElement" ? this.propertiesIn(code, partsOf(tag)) : [];
      const path = properties[0]?.path;
      if (!code || !path || properties.some((it) => String(it.path) !== String(path)))
        inexact(`an item of \`${tag}\` is not made of just one property`);
      const holes = properties.map((it) => it.node);
      return { path, conversion: conversionOf(this.#writer, code, holes) };
    });
    return { tag, items };
  }

  /** The largest expressions in some code that are the value or a property of it, but no method. */
  propertiesIn(code: t.Node, parts: readonly string[] = []): Property[] {
    const pathAt = (node: t.Node) => {
      const parent = this.#writer.script.parent(node);
      const isCalled = parent?.type === "CallExpression" && parent.callee === node;
      const isMethod = isCalled && node.type === "MemberExpression";
      const path = withoutTypes(node) === node && !isMethod ? this.#pathOf(node) : undefined;
      const isInsidePart = path?.some((_, n) => parts.includes(JSON.stringify(path.slice(0, n))));
      return isInsidePart ? undefined : path;
    };
    return descendants(code, (it) => !pathAt(it)).flatMap((node) => {
      const path = pathAt(node);
      return path ? [{ node, path }] : [];
    });
  }

  #pathOf(expression: t.Node): readonly string[] | undefined {
    const node = withoutTypes(expression);
    const binding = this.#writer.script.binding(node);
    if (binding || node.type !== "MemberExpression") return binding && this.#names.get(binding);
    const [owner, key] = [this.#pathOf(node.object), keyOf(node)];
    // The runtime looks for parts in objects only, and a string has a length too.
    return owner && key !== undefined && key !== "length" ? [...owner, key] : undefined;
  }

  #bind(target: t.Node, path: readonly string[]): void {
    const { script } = this.#writer;
    const binding = script.binding(target);
    if (binding?.constant) return void this.#names.set(binding, path);
    for (const property of target.type === "ObjectPattern" ? target.properties : [target]) {
      const key = property.type === "ObjectProperty" ? keyOf(property) : undefined;
      if (key === undefined || property.type !== "ObjectProperty")
        inexact(`it declares ${quoted(script.slice(target))}`);
      this.#bind(property.value, [...path, key]);
    }
  }
}
