import type { Project, SourceFile } from "../../project/project.ts";
import { escaped } from "../patterns.ts";
import { hasScope } from "./names/declared.ts";
import { handoversOf, type Handover } from "./names/handovers.ts";
import {
  presumed,
  unknown,
  type Definition,
  type Meaning,
  type NamesOptions,
  type Space,
  type Use,
} from "./names/meaning.ts";
import { Resolver, type Contents, type Member } from "./names/resolver.ts";
import { UnparsedNames } from "./names/unparsed.ts";
import { parseReScript } from "./parse.ts";
import type {
  LetBinding,
  ModuleExpression,
  ModuleType,
  Node,
  Open,
  Path,
  TypeDeclaration,
} from "./syntax.ts";
import { ancestorsOf, is, walk } from "./tree.ts";

export * from "./names/meaning.ts";
export { moduleNameOf } from "./names/packages.ts";

const spaces: { readonly [Kind in Node["kind"]]?: Space } = {
  identifier: "value",
  construct: "variant",
  constructPattern: "variant",
  typeReference: "type",
  typePattern: "type",
  typeExtension: "type",
  recordField: "field",
  fieldAccess: "field",
  fieldPattern: "field",
  modulePath: "module",
  moduleTypePath: "moduleType",
};

/** The name that a node refers to, if it refers to one. */
export function referenceIn(node: Node): { space: Space; path: Path } | undefined {
  if (node.kind === "jsx" && node.tag && /^[A-Z]/.test(node.tag.name.text)) {
    return { space: "module", path: node.tag };
  }
  const space = spaces[node.kind];
  return space && "path" in node ? { space, path: node.path } : undefined;
}

/** Finds a name in a text, where it is not part of a longer one. */
export function wordPattern(name: string): RegExp {
  return new RegExp(`(?<!\\w)${escaped(name)}(?!\\w)`);
}

/**
 * What the names of a project mean. Make one for each pass.
 *
 * Behind the `open` of a module that cannot be seen into, a bare name is `unknown`. A qualified or a
 * built-in name is trusted there. Constructors and fields resolve by scope: the compiler can also
 * choose them by an expected type.
 */
export class Names {
  readonly #project: Project;
  readonly #resolver: Resolver;
  readonly #uses = new Map<string, Map<Definition, Use[]>>();
  readonly #found = new Map<Node, ReturnType<Resolver["find"]>>();
  #handovers: Handover[] | undefined;
  #unparsed: readonly UnparsedNames[] | undefined;

  constructor(project: Project, options: NamesOptions = {}) {
    this.#project = project;
    this.#resolver = new Resolver(project, options);
  }

  /** What an identifier, a constructor, a type reference, a field or a module path means. */
  resolve(file: SourceFile, node: Node): Meaning {
    return this.#find(file, node)?.meaning ?? unknown;
  }

  /** The full path of what a node means, if that is outside the project. It sees through aliases. */
  foreignPath(file: SourceFile, node: Node): string | undefined {
    const found = this.#find(file, node);
    const meaning = referenceIn(node)?.space === "module" ? found?.contents() : found?.meaning;
    return meaning?.kind === "foreign" ? meaning.path : undefined;
  }

  /** What a dotted name, such as `Js.Json.t`, would mean if it were written where `at` starts. */
  lookup(file: SourceFile, at: Node, space: Space, name: string): Meaning {
    return this.#resolver.find(file, at, space, name.split(".")).meaning;
  }

  /** What a dotted name means inside a module, as seen from outside it. */
  memberOf(
    file: SourceFile,
    module: ModuleExpression | ModuleType,
    space: Space,
    name: string,
  ): Meaning | undefined {
    const head = { meaning: unknown, contents: () => this.#resolver.contentsOf(file, module) };
    const parts = name.split(".");
    if (parts.length > 1) return this.#resolver.follow(head, space, parts)?.meaning;
    return this.#resolver.member(head.contents(), space, name)?.meaning;
  }

  /** The same for all ways to name one module. Undefined if nothing that the project defines can be in it. */
  identityOf(file: SourceFile, module: ModuleExpression): object | undefined {
    const contents = this.#resolver.contentsOf(file, module);
    return contents.kind === "foreign" || contents.kind === "opaque" ? undefined : contents;
  }

  /** Whether no other constructor or label of the same name is in reach, for a type to choose. */
  isUnambiguous(file: SourceFile, node: Node): boolean {
    const reference = referenceIn(node);
    const meaning = this.resolve(file, node);
    if (!reference || meaning.kind === "unknown") return false;
    const { space, path } = reference;
    const name = path.name.text;
    const rivals = path.modules.length > 0 ? 1 : this.#resolver.count(file, node, space, name);
    if (meaning.kind === "foreign") {
      return meaning.path !== name || (rivals === 0 && /^(Some|None|Ok|Error)$/.test(name));
    }
    // A module shows only the last of its declarations to `count`.
    const owner = ancestorsOf(meaning.node).find(hasScope) ?? meaning.node;
    const declared = this.#resolver.scopeOf(meaning.file, owner).candidates(space, name, Infinity);
    const before = declared.filter(
      ({ source }) => source.kind === "definition" && source.node.start < meaning.node.start,
    );
    return rivals === 1 && before.length === 0;
  }

  /** The `let` binding of a value of the project's that a node names, and its file. */
  bindingOf(file: SourceFile, node: Node): { file: SourceFile; binding: LetBinding } | undefined {
    const meaning = this.resolve(file, node);
    const binding = meaning.kind === "definition" ? meaning.node.parent : undefined;
    return meaning.kind === "definition" && binding?.kind === "letBinding"
      ? { file: meaning.file, binding }
      : undefined;
  }

  /** The `open` that a node's name relies on. */
  openedBy(file: SourceFile, node: Node): Open | undefined {
    return this.#find(file, node)?.via;
  }

  /** The definition that a declaring node makes. For a `letBinding`, that of its variable. */
  definitionAt(file: SourceFile, declarer: Node, space: Space): Definition | undefined {
    let node = declarer.kind === "letBinding" ? declarer.pattern : declarer;
    while (node.kind === "constraintPattern") node = node.pattern;
    if (!("name" in node) || !node.name) return undefined;
    return this.#declared(file, node, space, node.name.text);
  }

  /** The value of this name that a PPX makes from a type. */
  generatedBy(
    file: SourceFile,
    declaration: TypeDeclaration,
    name: string,
  ): Definition | undefined {
    return this.#declared(file, declaration, "value", name);
  }

  /**
   * Every reference to a definition in the project, and every `letBinding` in a
   * signature that declares it. Only files that hold its name as a word are parsed.
   */
  usesOf(definition: Definition): readonly Use[] {
    const { space, name, node, file } = definition;
    const owner = ancestorsOf(node).find((it) => hasScope(it) && it.kind !== "letBinding");
    if (owner && !is(owner, "file", "structure")) {
      return this.#index([{ file, root: owner }], space, name.text).get(definition) ?? [];
    }
    const key = `${space} ${name.text}`;
    let index = this.#uses.get(key);
    if (!index) {
      const files = this.#project.search("rescript", wordPattern(name.text), name.text);
      const roots = files.map((it) => ({ file: it, root: parseReScript(it) }));
      index = this.#index(roots, space, name.text);
      this.#uses.set(key, index);
    }
    return index.get(definition) ?? [];
  }

  /** What implements a declaration in a `.resi` file or in the signature written on a module. */
  implementationOf(file: SourceFile, declarer: Node, space: Space): Meaning | undefined {
    return this.#implementation(file, declarer, space)?.meaning;
  }

  #implementation(file: SourceFile, declarer: Node, space: Space): Member | undefined {
    const named = declarer.kind === "letBinding" ? declarer.pattern : declarer;
    if (!("name" in named) || !named.name) return undefined;
    const parts = [named.name.text];
    for (const above of ancestorsOf(declarer)) {
      let contents: Contents | undefined;
      if (above.kind === "file") {
        const source = file.path.endsWith("i") && this.#project.file(file.path.slice(0, -1));
        if (source) contents = { kind: "items", file: source, owner: parseReScript(source) };
      } else if (above.kind === "moduleConstraint") {
        contents = this.#resolver.contentsOf(file, above.module);
      } else if (above.kind === "moduleBinding") {
        if (above.value) contents = this.#resolver.contentsOf(file, above.value);
        else parts.unshift(above.name.text);
      } else if (is(above, "moduleTypeDeclaration", "functorParameter")) return undefined;
      const inside = contents;
      if (inside) {
        return this.#resolver.follow({ meaning: unknown, contents: () => inside }, space, parts);
      }
    }
    return undefined;
  }

  /**
   * Whether a module that holds the definition goes to a functor that may ask for it, is packed, or
   * must match a named module type. It may then be used in ways that `usesOf` cannot list.
   * `isAccountedFor` names the functor calls, bindings and so on whose demands the caller has worked
   * out itself.
   */
  escapes(definition: Definition, isAccountedFor?: (user: Node) => boolean): boolean {
    this.#handovers ??= handoversOf(this.#project, this.#resolver);
    return this.#handovers.some(
      ({ user, contents, mayTake }) =>
        !(user && isAccountedFor?.(user)) &&
        this.#resolver.pathsTo(contents, definition).some((it) => mayTake(definition.space, it)),
    );
  }

  hasInterface(file: SourceFile): boolean {
    return this.#project.file(`${file.path}i`) !== undefined;
  }

  /** Whether a named module type may stand before the definition, and would hide a new name beside it. */
  isBehindModuleType(definition: Definition): boolean {
    return this.escapes(definition, (user) => is(user, "functorCall", "moduleTypeOf", "pack"));
  }

  /**
   * Whether `module type of` takes the signature of a module that holds the definition. Every module
   * of that type would have to have a new member beside it, so none may be added.
   */
  isInFixedModule(definition: Definition): boolean {
    const { file, space, name, node } = definition;
    const owner = ancestorsOf(node).find((it) => hasScope(it) && it.kind !== "letBinding");
    if (!is(owner, "file", "structure")) return false;
    // A module does not show a definition that a later one hides, but would show its successor.
    const last = this.#resolver.member({ kind: "items", file, owner }, space, name.text)?.meaning;
    const shown = last?.kind === "definition" ? last : definition;
    this.#handovers ??= handoversOf(this.#project, this.#resolver);
    return this.#handovers.some(({ file: at, user, contents }) => {
      if (!is(user, "moduleTypeOf") || this.#resolver.pathsTo(contents, shown).length === 0)
        return false;
      // `include module type of M` in an interface file asks nothing of a file that includes `M`.
      const isIncluded = is(user.parent, "include") && is(user.parent.parent, "file");
      const source = isIncluded && this.#project.file(at.path.slice(0, -1));
      return !source || !this.isShownBy(source, shown);
    });
  }

  /** Whether other files can name the definition as a member of a file's module. */
  isShownBy(file: SourceFile, definition: Definition): boolean {
    return this.#resolver.pathsTo(this.#resolver.unitOf(file), definition).length > 0;
  }

  /** Whether the module that a dotted name means at a node holds the definition, at any depth. */
  isHeldBy(file: SourceFile, at: Node, module: string, definition: Definition): boolean {
    const contents = this.#resolver.find(file, at, "module", module.split(".")).contents();
    return this.#resolver.pathsTo(contents, definition).length > 0;
  }

  /** The Reason and OCaml files, and the ReScript files that do not parse. */
  get unparsed(): readonly UnparsedNames[] {
    const project = this.#project;
    this.#unparsed ??= [
      ...project.search("reason", /\S/),
      ...project.unparsed("reason"),
      ...project.unparsed("rescript"),
    ].map((file) => new UnparsedNames(project, this.#resolver, file));
    return this.#unparsed;
  }

  #declared(file: SourceFile, node: Node, space: Space, name: string): Definition | undefined {
    for (const owner of ancestorsOf(node).filter(hasScope)) {
      const scope = this.#resolver.scopeOf(file, owner);
      for (const { source } of scope.candidates(space, name, Infinity)) {
        if (source.kind === "definition" && source.node === node) return source;
      }
    }
    return undefined;
  }

  #find(file: SourceFile, node: Node): ReturnType<Resolver["find"]> | undefined {
    const known = this.#found.get(node);
    const reference = known ? undefined : referenceIn(node);
    if (!reference) return known;
    const parts = [...reference.path.modules, reference.path.name].map((name) => name.text);
    const found = this.#resolver.find(file, node, reference.space, parts);
    this.#found.set(node, found);
    return found;
  }

  #index(
    roots: readonly { file: SourceFile; root: Node }[],
    space: Space,
    name: string,
  ): Map<Definition, Use[]> {
    const index = new Map<Definition, Use[]>();
    const memberAt = (file: SourceFile, node: Node): Member | undefined => {
      const reference = referenceIn(node);
      if (reference) {
        const matches = reference.space === space && reference.path.name.text === name;
        return matches ? this.#find(file, node) : undefined;
      }
      const named = node.kind === "letBinding" && !node.value ? node.pattern : node;
      const isEntry =
        named.kind === "external"
          ? file.path.endsWith(".resi") || named.parent?.kind === "signature"
          : named !== node;
      const declares =
        space === "value" &&
        isEntry &&
        is(named, "variablePattern", "external") &&
        named.name.text === name;
      return declares ? this.#implementation(file, node, space) : undefined;
    };
    for (const { file, root } of roots) {
      walk(root, (node) => {
        const { meaning, sealed = false } = memberAt(file, node) ?? {};
        const target = meaning && presumed(meaning);
        if (target?.kind !== "definition") return;
        const uses = index.get(target) ?? [];
        uses.push({ file, node, certain: target === meaning, sealed });
        index.set(target, uses);
      });
    }
    return index;
  }
}
