import type * as t from "@babel/types";
import type { Binding } from "../../languages/javascript/scopes.ts";
import { Script } from "../../languages/javascript/script.ts";
import {
  descendants,
  isMember,
  keyOf,
  rangeOf,
  withoutTypes,
} from "../../languages/javascript/syntax.ts";
import { contains } from "../../layout/edit.ts";

/** The keys that lead to a part of the input. */
export type Path = readonly string[];

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((key, index) => path[index] === key);
}

export function samePath(a: Path, b: Path): boolean {
  return a.length === b.length && startsWith(a, b);
}

/** An expression that is a part of the input. */
export interface Mention {
  readonly node: t.Node;
  readonly path: Path;
}

/** Which expressions of a function are which parts of its input. */
export class InputPaths {
  readonly script: Script;
  aliases = new Map<Binding, Path>();

  constructor(script: Script) {
    this.script = script;
  }

  /** False unless the variable holds that part wherever it is read. */
  bind(id: t.Node, path: Path): boolean {
    const binding = this.script.binding(id);
    if (!binding || !isSettled(this.script, binding)) return false;
    this.aliases.set(binding, path);
    return true;
  }

  /** The same for each variable of a pattern that has neither defaults nor `...others` of an object. */
  destructure(target: t.Node, path: Path): boolean {
    const parts =
      target.type === "ArrayPattern"
        ? target.elements
        : target.type === "ObjectPattern" && target.properties;
    if (!parts) return this.bind(target, path);
    return parts.every((it, index) => {
      if (!it) return true;
      const [part, inner] =
        it.type === "RestElement"
          ? [target.type === "ArrayPattern" && this.itemsFrom(path, index), it.argument]
          : it.type === "ObjectProperty"
            ? [this.child(path, keyOf(it)), it.value]
            : [this.child(path, String(index)), it];
      return !!part && this.destructure(inner, part);
    });
  }

  pathOf(expression: t.Node): Path | undefined {
    const node = withoutTypes(expression);
    const binding = this.script.binding(node);
    return binding ? this.aliases.get(binding) : this.partAt(node);
  }

  /** The largest expressions that are parts, without their casts. A method or `length` is no part. */
  mentionsIn(root: t.Node, isWanted: (path: Path) => boolean = () => true): Mention[] {
    const pathAt = (node: t.Node): Path | undefined => {
      if (isMember(node)) {
        const parent = this.script.parent(node);
        const isMethod = !!parent && "callee" in parent && parent.callee === node;
        if (isMethod || keyOf(node) === "length") return undefined;
      }
      const path = withoutTypes(node) === node ? this.pathOf(node) : undefined;
      return path && isWanted(path) ? path : undefined;
    };
    return descendants(root, (it) => !pathAt(it)).flatMap((node) => {
      const path = pathAt(node);
      return path ? [{ node, path }] : [];
    });
  }

  /** The part that an expression other than a variable picks. */
  protected partAt(node: t.Node): Path | undefined {
    const owner = node.type === "MemberExpression" && this.pathOf(node.object);
    return owner ? this.child(owner, keyOf(node)) : undefined;
  }

  /** What every object inherits is absent to a codec, and a function to `json[key]`. */
  protected child(owner: Path, key: string | undefined): Path | undefined {
    return key === undefined || key in Object.prototype ? undefined : [...owner, key];
  }

  /** The part that holds the items of a list from an index on, where that can be one. */
  protected itemsFrom(_list: Path, _index: number): Path | undefined {
    return undefined;
  }
}

/** Whether a name has its one value wherever it is read. A `var` may be read before, or outside its block. */
export function isSettled(script: Script, binding: Binding): boolean {
  if (!binding.constant || binding.kind === "param") return binding.constant;
  const block = script.parent(script.parent(binding.node) ?? binding.node) ?? script.program;
  const scope = { start: rangeOf(binding.identifier).end, end: rangeOf(block).end };
  return script.references(binding).every((it) => contains(scope, rangeOf(it)));
}
