import type { SourceFile } from "../../../project/project.ts";
import type { Include, Item, Name, Node, Open, Pattern, Type } from "../syntax.ts";
import { childrenOf, is, isExpression } from "../tree.ts";
import type { Definition, NamesOptions, Space } from "./meaning.ts";

/** Something that adds names to a scope, from an offset on. */
export interface Entry {
  readonly from: number;
  /** False for what `open` and `%%private` add. */
  readonly exported: boolean;
  readonly source: Definition | Open | Include;
}

/** The names that one node puts in scope for the code inside it. */
export class Scope {
  readonly #definitions = new Map<string, Entry[]>();
  readonly #imports: Entry[] = [];

  add(entry: Entry): void {
    const { source } = entry;
    if (source.kind !== "definition") return void this.#imports.push(entry);
    const key = `${source.space} ${source.name.text}`;
    // Both sides of an or-pattern declare one variable.
    const entries = this.#definitions.get(key);
    if (entries === undefined) this.#definitions.set(key, [entry]);
    else if (entries.at(-1)?.from !== entry.from || source.space !== "value") entries.push(entry);
  }

  /** In text order. */
  get entries(): Entry[] {
    return [...this.#imports, ...[...this.#definitions.values()].flat()].sort(
      (a, b) => a.from - b.from,
    );
  }

  /** What may give a name at an offset, nearest first. */
  candidates(space: Space, name: string, offset: number): Entry[] {
    const own = this.#definitions.get(`${space} ${name}`);
    const entries = (own ? this.#imports.concat(own) : this.#imports).filter(
      (it) => it.from <= offset,
    );
    return entries.length > 1 ? entries.sort((a, b) => a.from - b.from).reverse() : entries;
  }
}

export function buildScope(file: SourceFile, owner: Node, options: NamesOptions): Scope {
  const scope = new Scope();
  let exported = true;
  const declare = (space: Space, name: Name, node: Node, from: number): void =>
    scope.add({ from, exported, source: { kind: "definition", file, space, name, node } });

  const declarePattern = (pattern: Node, from: number): void => {
    if (is(pattern, "variablePattern", "aliasPattern"))
      declare("value", pattern.name, pattern, from);
    if (pattern.kind === "unpackPattern") declare("module", pattern.name, pattern, from);
    if (pattern.kind === "attribute") return;
    for (const child of childrenOf(pattern)) declarePattern(child, from);
  };

  const declareMembers = (type: Type | undefined, from: number): void => {
    for (const part of is(type, "variantType", "recordType") ? childrenOf(type) : []) {
      if (part.kind === "constructorDeclaration") declare("variant", part.name, part, from);
      if (part.kind === "fieldDeclaration") declare("field", part.name, part, from);
    }
  };

  const declareItem = (item: Item | Type | Pattern): void => {
    const from = "recursive" in item && item.recursive ? item.start : item.end;
    switch (item.kind) {
      case "let":
        return item.bindings.forEach((binding) => declarePattern(binding.pattern, from));
      case "external":
        return declare("value", item.name, item, from);
      case "types":
        for (const declaration of item.declarations) {
          declare("type", declaration.name, declaration, from);
          declareMembers(declaration.type, item.end);
          for (const text of options.generated?.(declaration, file) ?? []) {
            declare("value", { ...declaration.name, text }, declaration, item.end);
          }
        }
        return;
      case "typeExtension":
        return declareMembers(item.type, from);
      case "exception":
        return declare("variant", item.declaration.name, item.declaration, from);
      case "modules":
        return item.bindings.forEach((binding) => declare("module", binding.name, binding, from));
      case "moduleTypeDeclaration":
        return declare("moduleType", item.name, item, from);
      case "open":
      case "include":
        return scope.add({ from, exported: exported && item.kind === "include", source: item });
      case "extension":
        if (item.name.text !== "private") return;
        exported = false;
        item.payload.forEach(declareItem);
        exported = true;
        return;
      default:
        return;
    }
  };

  switch (owner.kind) {
    case "file":
    case "structure":
    case "signature":
    case "block":
      for (const item of owner.items) {
        if (item.kind === "extension" || !isExpression(item)) declareItem(item);
      }
      break;
    case "function":
      for (const name of owner.typeParameters) declare("type", name, owner, name.end);
      for (const parameter of owner.parameters) declarePattern(parameter.pattern, parameter.end);
      break;
    case "letBinding":
      if (owner.type?.kind !== "polyType" || !owner.type.abstract) break;
      for (const name of owner.type.variables) declare("type", name, owner.type, name.end);
      break;
    case "case":
      declarePattern(owner.pattern, owner.pattern.end);
      break;
    case "for":
      declarePattern(owner.pattern, owner.body.start);
      break;
    case "functor":
    case "functorType":
      for (const it of owner.parameters) if (it.name) declare("module", it.name, it, it.end);
      break;
    default:
  }
  return scope;
}

export function hasScope(node: Node): boolean {
  return scopeKinds.has(node.kind);
}

const scopeKinds = new Set<Node["kind"]>([
  "file",
  "structure",
  "signature",
  "block",
  "function",
  "letBinding",
  "case",
  "for",
  "functor",
  "functorType",
]);
