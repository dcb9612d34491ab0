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
export interface Member {
  readonly meaning: Meaning;
  /** Whether it was reached through a signature. */
  readonly sealed?: boolean;
  readonly contents: () => Contents;
}

const opaque: Contents = { kind: "opaque" };
const DEEPEST_MODULE = 6;
const unseen: Member = { meaning: unknown, contents: () => opaque };

/** Follows names through scopes and modules. It parses a file only when a name leads into it. */
export class Resolver {
  readonly #project: Project;
  readonly #options: NamesOptions;
  readonly #scopes = new Map<Node, Scope>();
  readonly #contents = new Map<Node, Contents>();
  readonly #units = new Map<Unit, Member>();
  readonly #topLevel = new Map<string, Unit | Package | undefined>();
  readonly #nested = new WeakMap<Contents, [readonly string[], Contents][]>();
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
    for (const { member, via, isLast } of this.#heads(
      file,
      at,
      parts.length > 1 ? "module" : space,
      parts,
    )) {
      const end = this.follow(member, space, parts.slice(1));
      const isForeign = member.meaning.kind === "foreign" && member.contents().kind === "foreign";
      const isGlobal = isLast === true && isForeign && !guess;
      // Spelled out, as a spread of objects of several shapes is slow, and this runs for every name.
      const { meaning: written, contents, sealed = false } = end ?? unseen;
      const found = {
        meaning: written,
        contents,
        sealed,
        via,
        isGlobal,
        isMissing: !end && !guess,
      };
      const meaning = presumed(written);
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
    return { ...unseen, via: undefined, isGlobal: false, isMissing: false };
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
  ): Generator<{ member: Member; via: Open | undefined; isLast?: true }> {
    for (let owner = at.parent; owner; owner = owner.parent) {
      if (!hasScope(owner)) continue;
      for (const entry of this.scopeOf(file, owner).candidates(space, name, at.start)) {
        const member = this.#through(file, entry, space, name);
        if (member) yield { member, via: entry.source.kind === "open" ? entry.source : undefined };
      }
    }
    for (const opened of configOf(this.#project, file.path).opens.toReversed()) {
      const [head = "", ...rest] = opened.split(".");
      const module = this.follow(this.global(file.path, "module", head), "module", rest) ?? unseen;
      const member = this.member(module.contents(), space, name);
      if (member) yield { member, via: undefined };
    }
    yield { member: this.global(file.path, space, name), via: undefined, isLast: true };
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
        return { meaning: inner.meaning, contents: sealed, sealed: true };
      }
      case "items":
        return this.#exported(contents.file, contents.owner, space, name);
    }
  }

  /** The names of a module's members, as far as they can be seen. */
  namesIn(contents: Contents, space: Space, seen = new Set<Node>()): string[] {
    switch (contents.kind) {
      case "opaque":
      case "foreign":
        return [];
      case "namespace":
        return space === "module" ? [...contents.of.units.keys()] : [];
      case "sealed":
        return this.namesIn(
          ["opaque", "foreign"].includes(contents.signature.kind)
            ? contents.inner
            : contents.signature,
          space,
          seen,
        );
      case "items": {
        const { file, owner } = contents;
        if (seen.has(owner)) return [];
        const names = this.scopeOf(file, owner).entries.flatMap(({ exported, source }) => {
          if (!exported) return [];
          if (source.kind === "definition") return source.space === space ? source.name.text : [];
          return this.namesIn(
            this.contentsOf(file, source.module),
            space,
            new Set(seen).add(owner),
          );
        });
        return [...new Set(names)];
      }
    }
  }

  /** A module and all that are nested in it, each with the path that leads there. */
  modulesIn(contents: Contents, above: readonly string[] = []): [readonly string[], Contents][] {
    // Recursive modules can hold each other without end.
    const names = above.length < DEEPEST_MODULE ? this.namesIn(contents, "module") : [];
    const nested = names.flatMap((name) => {
      const inner = this.member(contents, "module", name)?.contents();
      return inner ? this.modulesIn(inner, [...above, name]) : [];
    });
    return [[above, contents], ...nested];
  }

  /** The dotted paths by which a module shows a definition, through aliases and includes too. */
  pathsTo(contents: Contents, definition: Definition): string[][] {
    const { space, name } = definition;
    const modules = this.#nested.get(contents) ?? this.modulesIn(contents);
    this.#nested.set(contents, modules);
    return modules.flatMap(([path, module]) => {
      const member = this.member(module, space, name.text);
      return member && presumed(member.meaning) === definition ? [[...path, name.text]] : [];
    });
  }

  /** A file's module, as other files see it. */
  unitOf(file: SourceFile): Contents {
    const owner = parseReScript(file);
    const known = this.#contents.get(owner);
    if (known) return known;
    const inner: Contents = { kind: "items", file, owner };
    const signature = this.#project.file(`${file.path}i`);
    const contents = signature ? seal(inner, this.unitOf(signature)) : inner;
    this.#contents.set(owner, contents);
    return contents;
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

  /** What a name means in a file where nothing hides it. */
  global(path: string, space: Space, name: string): Member {
    if (space !== "module") return this.#foreign(name);
    const key = `${name} ${path}`;
    if (!this.#topLevel.has(key)) this.#topLevel.set(key, topLevel(this.#project, path, name));
    const found = this.#topLevel.get(key);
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
    const file = unit.implementation && this.#project.file(unit.implementation);
    let member = unseen;
    if (file && file.language === "rescript") {
      const node = parseReScript(file);
      const name = { text: moduleNameOf(file.path), start: 0, end: 0 };
      const contents = this.unitOf(file);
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
  return signature.kind === "opaque" && inner.kind !== "items"
    ? inner
    : { kind: "sealed", inner, signature };
}
