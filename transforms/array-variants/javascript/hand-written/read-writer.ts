import type * as t from "@babel/types";
import type { FunctionIn } from "../../../../src/languages/javascript/modules/origins.ts";
import { descendants, withoutTypes } from "../../../../src/languages/javascript/syntax.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { tagOf } from "../../../../src/read/javascript/constants.ts";
import { InputPaths, type Mention, type Path } from "../../../../src/read/javascript/paths.ts";
import { inexact } from "../../findings.ts";
import { assertMovable, conversionOf, type Conversion } from "./conversion.ts";
import { follow, untestable, type Exit, type Oracle } from "./flow.ts";
import { constantOf } from "./template.ts";

export interface WrittenCase {
  readonly tag: string;
  /** What the discriminant is. Undefined for the last branch of a chain, which tests nothing. */
  readonly constant: { readonly key: string; readonly node: t.Node } | undefined;
  readonly items: readonly { path: readonly string[]; conversion: Conversion }[];
}

export interface Writing {
  readonly writer: FunctionIn;
  readonly discriminant: readonly string[];
  readonly cases: readonly WrittenCase[];
  /** What it does with a value of no case, unless its last branch takes that too. */
  readonly other: (Exit & { readonly properties: readonly Mention[] }) | undefined;
}

/** The paths, as JSON, that a reader fills for a tag. What a writer reads below one is its own affair. */
export type PartsOf = (tag: string) => readonly string[];

/** Tries the function on each constant that it compares with, and on any other value. */
export function readWriter(writer: FunctionIn, partsOf: PartsOf): Writing {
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
  const code = rest.kind === "throws" ? rest.node : rest.value;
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
  readonly #writer: FunctionIn;
  readonly #constant: string | undefined;
  readonly #paths: InputPaths;

  constructor(writer: FunctionIn, constant: string | undefined) {
    this.#writer = writer;
    this.#constant = constant;
    this.#paths = new InputPaths(writer.script);
    for (const parameter of writer.fn.params) this.#bind(parameter, []);
  }

  holds(test: t.Node): never {
    return untestable(this.#writer, test);
  }

  equals(left: t.Node, right: t.Node, strict: boolean): boolean | undefined {
    const [value, node] = this.#pathOf(left) ? [left, right] : [right, left];
    const [path, key] = [this.#pathOf(value), constantOf(this.#writer, node)];
    this.discriminant ??= path;
    if (!strict || !path || key === undefined || String(path) !== String(this.discriminant))
      return undefined;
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

  /** The properties that some code reads. The runtime looks for parts in objects only, and a string has a length too. */
  propertiesIn(code: t.Node, parts: readonly string[] = []): Mention[] {
    const isInsidePart = (path: Path): boolean =>
      path.some((_, n) => parts.includes(JSON.stringify(path.slice(0, n))));
    return this.#paths.mentionsIn(code, (it) => !isInsidePart(it) && !it.includes("length"));
  }

  #pathOf(expression: t.Node): Path | undefined {
    const path = this.#paths.pathOf(expression);
    return path?.includes("length") ? undefined : path;
  }

  #bind(target: t.Node, path: Path): void {
    const isPlain = descendants(target).every((it) => it.type !== "ArrayPattern");
    if (!isPlain || !this.#paths.destructure(target, path))
      inexact(`it declares ${quoted(this.#writer.script.slice(target))}`);
  }
}
