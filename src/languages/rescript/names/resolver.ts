import type { Project, SourceFile } from "../../../project/project.ts";
import { configOf } from "../config.ts";
import { parseReScript } from "../parse.ts";
import type { ModuleExpression, ModuleType, Node, Open } from "../syntax.ts";
import { buildScope, hasScope, type Entry, type Scope } from "./declared.ts";
import {
  presumed,
  unknown,
  type Definition,
  type Found,
  type Meaning,
  type NamesOptions,
  type Space,
} from "./meaning.ts";
import { moduleNameOf, topLevel, type Package, type Unit } from "./packages.ts";
import { standardLibrary } from "./standard-library.ts";

/** What a module holds. */
export type Contents =
  | { readonly kind: "items"; readonly file: SourceFile; readonly owner: Node }
  | { readonly kind: "sealed"; readonly inner: Contents; readonly signature: Contents }
  | { readonly kind: "namespace"; readonly of: Package }
  | { readonly kind: "foreign"; readonly path: string }
  | { readonly kind: "opaque" };

/** A meaning and, for a module, the way into it. */
interface Member {
  readonly meaning: Meaning;
  readonly contents: () => Contents;
}

const opaque: Contents = { kind: "opaque" };
const unseen: Member = { meaning: unknown, contents: () => opaque };

/** Follows names through scopes and modules. It parses a file only when a name leads into it. */
export class Resolver {
  readonly #project: Project;
  readonly #options: NamesOptions;
  readonly #scopes = new Map<Node, Scope>();
  readonly #contents = new Map<Node, Contents>();
  readonly #units = new Map<Unit, Member>();
  /** The modules being searched, so that a circle of includes ends. */
  readonly #searching = new Set<Node>();

  constructor(project: Project, options: NamesOptions) {
    this.#project = project;
    this.#options = options;
  }

  scopeOf(file: SourceFile, owner: Node): Scope {
    const scope = this.#scopes.get(owner) ?? buildScope(file, owner, this.#options);
    this.#scopes.set(owner, scope);
    return scope;
  }

  /** What a dotted name means just before `at`. */
  find(file: SourceFile, at: Node, space: Space, parts: readonly string[]): Found & Member {
    let guess: (Found & Member) | undefined;
    for (const { member, via } of this.#heads(
      file,
      at,
      parts.length > 1 ? "module" : space,
      parts,
    )) {
      const found = { ...(this.follow(member, space, parts.slice(1)) ?? unseen), via };
      const meaning = presumed(found.meaning);
      if (member.meaning.kind === "unknown" && member.meaning.otherwise === undefined)
        guess ??= found;
      else if (!guess) return found;
      else {
        // An unseen module would have to repeat a whole path, or to redefine a built-in name.
        const isBuiltIn = meaning?.kind === "foreign" && meaning.path === parts[0];
        if (parts.length > 1 || space === "module" || isBuiltIn) return found;
        return { ...found, meaning: { kind: "unknown", otherwise: meaning } };
      }
    }
    return { ...unseen, via: undefined };
  }

  /** How many things of one name are in scope, hidden ones too, apart from built-in ones. */
  count(file: SourceFile, at: Node, space: Space, name: string): number {
    const heads = [...this.#heads(file, at, space, [name])].slice(0, -1);
    return new Set(heads.flatMap(({ member }) => presumed(member.meaning) ?? [])).size;
  }

  /** What the first part of a name may mean, nearest first. The last is what it means globally. */
  *#heads(
    file: SourceFile,
    at: Node,
    space: Space,
    [name = ""]: readonly string[],
  ): Generator<{ member: Member; via: Open | undefined }> {
    for (let owner = at.parent; owner; owner = owner.parent) {
      if (!hasScope(owner)) continue;
      for (const entry of this.scopeOf(file, owner).candidates(space, name, at.start)) {
        const member = this.#through(file, entry, space, name);
        if (member) yield { member, via: entry.source.kind === "open" ? entry.source : undefined };
      }
    }
    for (const opened of configOf(this.#project, file.path).opens.toReversed()) {
      const [head = "", ...rest] = opened.split(".");
      const module = this.follow(this.#global(file, "module", head), "module", rest) ?? unseen;
      const member = this.member(module.contents(), space, name);
      if (member) yield { member, via: undefined };
    }
    yield { member: this.#global(file, space, name), via: undefined };
  }

  follow(head: Member, space: Space, rest: readonly string[]): Member | undefined {
    let member: Member | undefined = head;
    for (const [index, name] of rest.entries()) {
      const contents: Contents | undefined = member?.contents();
      const last = index === rest.length - 1 ? space : "module";
      member =
        contents?.kind === "foreign"
          ? this.#foreign(`${contents.path}.${name}`)
          : contents && this.member(contents, last, name);
    }
    return member;
  }

  /** A member as seen from outside. Undefined when the module surely has none of that name. */
  member(contents: Contents, space: Space, name: string): Member | undefined {
    switch (contents.kind) {
      case "opaque":
        return unseen;
      case "foreign": {
        const library = this.#options.libraries?.[contents.path] ?? standardLibrary[contents.path];
        if (!library) return unseen;
        const isMember = library[space]?.includes(name);
        return isMember ? this.#foreign(`${contents.path}.${name}`) : undefined;
      }
      case "namespace": {
        const unit = space === "module" ? contents.of.units.get(name) : undefined;
        return unit && this.#unit(unit);
      }
      case "sealed": {
        const declared = this.member(contents.signature, space, name);
        const inner = declared && this.member(contents.inner, space, name);
        if (!declared || !inner) return undefined;
        const sealed = (): Contents => seal(inner.contents(), declared.contents());
        return { meaning: inner.meaning, contents: sealed };
      }
      case "items":
        return this.#exported(contents.file, contents.owner, space, name);
    }
  }

  #exported(file: SourceFile, owner: Node, space: Space, name: string): Member | undefined {
    if (this.#searching.has(owner)) return undefined;
    this.#searching.add(owner);
    let hidden = false;
    let member: Member | undefined;
    for (const entry of this.scopeOf(file, owner).candidates(space, name, Infinity)) {
      member = entry.exported ? this.#through(file, entry, space, name) : undefined;
      if (member && presumed(member.meaning)) break;
      hidden ||= member !== undefined;
    }
    this.#searching.delete(owner);
    if (!hidden) return member;
    if (!member) return unseen;
    return { ...member, meaning: { kind: "unknown", otherwise: presumed(member.meaning) } };
  }

  #through(file: SourceFile, { source }: Entry, space: Space, name: string): Member | undefined {
    if (source.kind !== "definition") {
      return this.member(this.contentsOf(file, source.module), space, name);
    }
    return { meaning: source, contents: () => this.#inside(source) };
  }

  #inside({ file, node }: Definition): Contents {
    const of = (part: ModuleExpression | ModuleType | undefined): Contents =>
      part ? this.contentsOf(file, part) : opaque;
    switch (node.kind) {
      case "moduleBinding":
        if (node.type && node.value) return seal(of(node.value), of(node.type));
        return of(node.value ?? node.type);
      case "moduleTypeDeclaration":
        return of(node.type);
      case "functorParameter":
      case "unpackPattern":
        return seal(opaque, of(node.type));
      default:
        return opaque;
    }
  }

  contentsOf(file: SourceFile, node: ModuleExpression | ModuleType): Contents {
    const known = this.#contents.get(node);
    if (known) return known;
    this.#contents.set(node, opaque);
    const contents = this.#evaluate(file, node);
    this.#contents.set(node, contents);
    return contents;
  }

  #evaluate(file: SourceFile, node: ModuleExpression | ModuleType): Contents {
    switch (node.kind) {
      case "structure":
      case "signature":
        return { kind: "items", file, owner: node };
      case "modulePath":
      case "moduleTypePath": {
        const parts = [...node.path.modules, node.path.name].map((name) => name.text);
        const space = node.kind === "modulePath" ? "module" : "moduleType";
        return this.find(file, node, space, parts).contents();
      }
      case "moduleConstraint":
        return seal(this.contentsOf(file, node.module), this.contentsOf(file, node.type));
      case "moduleTypeOf":
        return this.contentsOf(file, node.module);
      case "moduleTypeWith":
        return this.contentsOf(file, node.type);
      // What a functor gives has the names of its body, but each call gives them a new meaning.
      case "functor":
        return seal(opaque, this.contentsOf(file, node.resultType ?? node.body));
      case "functorCall":
        return seal(opaque, this.contentsOf(file, node.functor));
      case "unpack":
        return node.type ? seal(opaque, this.contentsOf(file, node.type)) : opaque;
      case "functorType":
      case "extension":
        return opaque;
    }
  }

  #global(file: SourceFile, space: Space, name: string): Member {
    const found = space === "module" ? topLevel(this.#project, file.path, name) : undefined;
    if (!found) return this.#foreign(name);
    if ("units" in found) {
      return { ...this.#foreign(name), contents: () => ({ kind: "namespace", of: found }) };
    }
    const isCopy = this.#options.copies?.has(found.implementation ?? "");
    return isCopy ? this.#foreign(name) : this.#unit(found);
  }

  #foreign(written: string): Member {
    const { aliases = {} } = this.#options;
    const path = (Object.hasOwn(aliases, written) ? aliases[written] : undefined) ?? written;
    return { meaning: { kind: "foreign", path }, contents: () => ({ kind: "foreign", path }) };
  }

  #unit(unit: Unit): Member {
    const known = this.#units.get(unit);
    if (known) return known;
    const [file, signature] = [unit.implementation, unit.signature].map((path) => {
      const source = path === undefined ? undefined : this.#project.file(path);
      return source?.language === "rescript" ? source : undefined;
    });
    let member = unseen;
    if (file) {
      const node = parseReScript(file);
      const name = { text: moduleNameOf(file.path), start: 0, end: 0 };
      const inner: Contents = { kind: "items", file, owner: node };
      const contents = signature
        ? seal(inner, { kind: "items", file: signature, owner: parseReScript(signature) })
        : inner;
      member = {
        meaning: { kind: "definition", file, space: "module", name, node },
        contents: () => contents,
      };
    } else {
      // Its files cannot be read, but the name is surely this module's and no other's.
      const otherwise = { kind: "foreign", path: moduleNameOf(unit.implementation ?? "") } as const;
      member = { ...unseen, meaning: { kind: "unknown", otherwise } };
    }
    this.#units.set(unit, member);
    return member;
  }
}

function seal(inner: Contents, signature: Contents): Contents {
  return signature.kind === "opaque" ? inner : { kind: "sealed", inner, signature };
}
