import type * as t from "@babel/types";
import { exportsOf, nameOf } from "../../languages/javascript/modules/exports.ts";
import type { Resolver } from "../../languages/javascript/modules/resolver.ts";
import { isDeclaration, isTypeScript } from "../../languages/javascript/parse.ts";
import { scriptOf, type Script } from "../../languages/javascript/script.ts";
import { isFunction, rangeOf, statementsIn } from "../../languages/javascript/syntax.ts";
import { typeParametersOf } from "../../languages/javascript/type-annotations.ts";
import type { Project } from "../../project/project.ts";
import { documentedTypes, tagsBefore, templatesIn } from "./jsdoc.ts";

/** Where a type is written. For one in a comment, `node` is the code that the comment is on. */
export interface Place {
  readonly script: Script;
  readonly node: t.Node;
}

/** There is one for each declared type, so `===` compares them. */
export interface Declaration {
  readonly kind: "declaration";
  readonly script: Script;
  readonly name: string;
  /** An alias, a class, or all the parts of an interface, an enum or a namespace. */
  readonly nodes: readonly t.Node[];
  /** The file, namespace or block that declares it. */
  readonly owner: t.Node;
}

/** `unseen` is a type parameter, or comes from outside the project. */
export type Meaning =
  Declaration | { readonly kind: "module"; readonly script: Script } | { readonly kind: "unseen" };

const unseen: Meaning = { kind: "unseen" };
const declaring = /^(TS(Interface|TypeAlias|Enum|Module)|Class)Declaration$/;

/** What the names of types mean. Babel's scopes hold only values. */
export class TypeScope {
  readonly #project: Project;
  readonly #resolver: Resolver;
  readonly #declarations = new Map<t.Node, Declaration>();
  readonly #open = new Set<string>();

  constructor(project: Project, resolver: Resolver) {
    this.#project = project;
    this.#resolver = resolver;
  }

  /** Undefined for a name that the project does not declare, such as `Array`. */
  lookup({ script, node }: Place, name: string): Meaning | undefined {
    for (const owner of [node, ...script.ancestors(node)]) {
      if (parametersOf(script, owner).includes(name)) return unseen;
      const found = this.#declaredIn(script, owner, name);
      if (found) return found;
    }
    return this.#imported(script, name) ?? this.#ambient(name);
  }

  member(owner: Meaning, name: string): Meaning {
    if (owner.kind === "module") return this.exported(owner.script, name) ?? unseen;
    if (owner.kind === "unseen") return unseen;
    const bodies = owner.nodes.flatMap((it) =>
      it.type === "TSModuleDeclaration" && it.body ? [it.body] : [],
    );
    return bodies.map((body) => this.#declaredIn(owner.script, body, name)).find(Boolean) ?? unseen;
  }

  module(from: Script, specifier: string): Meaning {
    const paths = this.#resolver.resolveAll(from.file.path, specifier);
    const path = paths.find(isTypeScript) ?? paths[0];
    const file = path === undefined ? undefined : this.#project.file(path);
    return file?.language === "javascript" ? { kind: "module", script: scriptOf(file) } : unseen;
  }

  exported(script: Script, name: string): Meaning | undefined {
    const key = `${script.file.path}\0${name}`;
    if (this.#open.has(key)) return undefined;
    this.#open.add(key);
    try {
      return this.#exported(script, name);
    } finally {
      this.#open.delete(key);
    }
  }

  #exported(script: Script, name: string): Meaning | undefined {
    const top = { script, node: script.program };
    const { named, stars } = exportsOf(script);
    const { statement, value } = named.get(name) ?? {};
    if (statement?.type === "ExportNamedDeclaration" && statement.source) {
      const module = this.module(script, statement.source.value);
      return value?.type === "ExportSpecifier" ? this.member(module, value.local.name) : module;
    }
    const id = value && "id" in value ? value.id : value;
    const own = id?.type === "Identifier" ? this.lookup(top, id.name) : undefined;
    // A file of declarations, or of JSDoc, exports its types without saying so.
    const implicit = !script.typescript || isDeclaration(script.file.path);
    const found = own ?? (implicit ? this.#declaredIn(script, script.program, name) : undefined);
    if (found) return found;
    for (const specifier of stars) {
      const module = this.module(script, specifier);
      const passedOn = module.kind === "module" ? this.exported(module.script, name) : undefined;
      if (passedOn) return passedOn;
    }
    return undefined;
  }

  #declaredIn(script: Script, owner: t.Node, name: string): Declaration | undefined {
    const nodes = declarationsIn(script, owner)
      .map((it) => (it.type.startsWith("Export") && "declaration" in it ? it.declaration : it))
      .flatMap((it) => (it && declaring.test(it.type) && idOf(it) === name ? [it] : []));
    const [first] = nodes;
    if (!first) return undefined;
    const declaration = this.#declarations.get(first) ?? {
      kind: "declaration",
      script,
      name,
      nodes,
      owner,
    };
    this.#declarations.set(first, declaration);
    return declaration;
  }

  #imported(script: Script, name: string): Meaning | undefined {
    for (const statement of declarationsIn(script, script.program)) {
      if (statement.type === "TSImportEqualsDeclaration" && statement.id.name === name)
        return unseen;
      if (statement.type !== "ImportDeclaration") continue;
      const specifier = statement.specifiers.find((it) => it.local.name === name);
      if (!specifier) continue;
      const module = this.module(script, statement.source.value);
      if (specifier.type === "ImportNamespaceSpecifier") return module;
      return this.member(
        module,
        specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : "default",
      );
    }
    return undefined;
  }

  /** From the one declaration file that is no module and declares it. */
  #ambient(name: string): Meaning | undefined {
    const found = this.#project.paths
      .filter((path) => path.endsWith(".d.ts"))
      .flatMap((path) => this.#project.file(path) ?? [])
      .filter(({ text }) => text.includes(name) && !/^(import|export)\b/m.test(text))
      .map(scriptOf)
      .flatMap((script) => this.#declaredIn(script, script.program, name) ?? []);
    // An interface there may only add to one of the standard library's.
    const adds = name in globalThis || name === "Window" || name === "ReadonlyArray";
    return adds || found.length === 0 ? undefined : found.length === 1 ? found[0] : unseen;
  }
}

function idOf(node: t.Node): string | undefined {
  return "id" in node && node.id?.type === "Identifier" ? node.id.name : undefined;
}

function declarationsIn(script: Script, owner: t.Node): readonly t.Node[] {
  if (owner.type === "Program") return [...owner.body, ...documentedTypes(script)];
  return statementsIn(owner);
}

function parametersOf(script: Script, owner: t.Node): string[] {
  const isDocumented = !script.typescript && (isFunction(owner) || owner.type.startsWith("Class"));
  if (!isDocumented) return typeParametersOf(owner);
  return [owner, script.enclosingStatement(owner)].flatMap((it) =>
    templatesIn(tagsBefore(script, rangeOf(it).start)),
  );
}
