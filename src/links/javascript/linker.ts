import type * as t from "@babel/types";
import {
  exportsOf,
  nameOf,
  requiredSpecifier,
} from "../../languages/javascript/modules/exports.ts";
import type { Resolver } from "../../languages/javascript/modules/resolver.ts";
import { scriptOf, type Script } from "../../languages/javascript/script.ts";
import { keyOf, stringOf, withoutTypes } from "../../languages/javascript/syntax.ts";
import { SyntaxFault } from "../../languages/syntax-fault.ts";
import type { Project } from "../../project/project.ts";

/** A place where a file takes one name from a module of the project. */
export interface Take {
  readonly node: t.Node;
  readonly module: string;
  readonly name: string;
}

/** A name, or a value with none, in the file that makes it. */
export interface Declaration {
  readonly script: Script;
  readonly node: t.Node;
}

const DEEPEST = 50;
const TAKERS = new Set<t.Node["type"]>([
  "ImportSpecifier",
  "ExportSpecifier",
  "MemberExpression",
  "OptionalMemberExpression",
  "TSQualifiedName",
  "ObjectProperty",
]);

/** Links the modules of one version of a project, as a loader would. */
export class Linker {
  /** Another view of the same version may take its place. The tables hold no tree, and so stay. */
  project: Project;
  readonly #resolver: Resolver;
  readonly #tables = new Map<string, ReadonlyMap<string, readonly string[]>>();
  readonly #takes = new WeakMap<Script, readonly Take[]>();

  constructor(project: Project, resolver: Resolver) {
    this.project = project;
    this.#resolver = resolver;
  }

  /** Undefined for a file that does not parse, of which nothing can be checked. */
  script(path: string): Script | undefined {
    const file = this.project.file(path);
    try {
      return file?.language === "javascript" ? scriptOf(file) : undefined;
    } catch (error) {
      if (error instanceof SyntaxFault) return undefined;
      throw error;
    }
  }

  /** For each export, the files that it comes from. There are several where stars bring one name. */
  exports(path: string): ReadonlyMap<string, readonly string[]> {
    const known = this.#tables.get(path);
    if (known) return known;
    const table = new Map<string, readonly string[]>();
    this.#tables.set(path, table);
    const script = this.script(path);
    if (script === undefined) return table;
    const { named, stars } = exportsOf(script);
    for (const module of stars.flatMap((it) => this.#resolver.resolve(path, it) ?? [])) {
      for (const [name, homes] of this.exports(module))
        if (name !== "default")
          table.set(name, [...new Set([...(table.get(name) ?? []), ...homes])]);
    }
    for (const name of named.keys()) table.set(name, [script.file.path]);
    return table;
  }

  takes(script: Script): readonly Take[] {
    const known = this.#takes.get(script);
    if (known) return known;
    const takes: Take[] = [];
    for (const node of script.nodes)
      if (TAKERS.has(node.type)) takes.push(...this.#takesAt(script, node, 0));
    this.#takes.set(script, takes);
    return takes;
  }

  /** Follows a name through imports and exports. */
  declarationOf(script: Script, node: t.Node, depth = 0): Declaration | undefined {
    const binding = script.binding(node);
    const holder = binding && script.parent(binding.identifier);
    const init = holder?.type === "VariableDeclarator" ? holder.init : undefined;
    const sites = [node, holder, init].flatMap((it) => it ?? []);
    const [take] =
      depth < DEEPEST ? sites.flatMap((it) => this.#takesAt(script, it, depth + 1)) : [];
    if (take) return this.exported(take.module, take.name, depth + 1);
    return binding?.kind === "module" && holder?.type !== "ImportNamespaceSpecifier"
      ? undefined
      : { script, node: binding?.identifier ?? node };
  }

  exported(module: string, name: string, depth = 0): Declaration | undefined {
    const [home] = this.#homesOf(module, name);
    const value = home && exportsOf(home).named.get(name)?.value;
    return value && this.declarationOf(home, value, depth);
  }

  #homesOf(module: string, name: string): Script[] {
    return (this.exports(module).get(name) ?? []).flatMap((it) => this.script(it) ?? []);
  }

  #takesAt(script: Script, node: t.Node, depth: number): Take[] {
    const from = (owner: t.Node | undefined, name: string | undefined): Take[] =>
      owner && name !== undefined
        ? this.#modulesAt(script, owner, depth + 1).map((module) => ({ node, module, name }))
        : [];
    switch (node.type) {
      case "ImportSpecifier":
        return from(script.parent(node), nameOf(node.imported));
      case "ExportSpecifier":
        return from(script.parent(node), node.local.name);
      case "MemberExpression":
      case "OptionalMemberExpression":
        return from(node.object, keyOf(node));
      case "TSQualifiedName":
        return from(node.left, node.right.name);
      case "ObjectProperty": {
        const [pattern, owner] = script.ancestors(node);
        const isTaken = pattern?.type === "ObjectPattern" && owner?.type === "VariableDeclarator";
        return isTaken ? from(owner.init ?? undefined, keyOf(node)) : [];
      }
      default:
        return [];
    }
  }

  /** The files whose exports a declaration imports, or an expression holds. */
  #modulesAt(script: Script, expression: t.Node, depth: number): readonly string[] {
    const node = withoutTypes(expression);
    const next = (it: t.Node | null | undefined, home = script): readonly string[] =>
      it && depth < DEEPEST ? this.#modulesAt(home, it, depth + 1) : [];
    const specifier =
      "source" in node
        ? stringOf(node.source)
        : node.type === "CallExpression" && node.callee.type === "Import"
          ? stringOf(node.arguments[0])
          : node.type === "TSExternalModuleReference"
            ? node.expression.value
            : requiredSpecifier(script, node);
    if (specifier !== undefined) return this.#resolver.resolveAll(script.file.path, specifier);
    if (node.type === "AwaitExpression") return next(node.argument);
    if (node.type === "ExportNamespaceSpecifier") return next(script.parent(node));

    const id = script.binding(node)?.identifier;
    const holder = id ? script.parent(id) : node.type === "MemberExpression" ? node : undefined;
    if (holder?.type === "VariableDeclarator") return next(holder.init);
    if (holder?.type === "TSImportEqualsDeclaration") return next(holder.moduleReference);
    if (holder?.type === "ImportNamespaceSpecifier") return next(script.parent(holder));
    if (holder?.type === "ImportDefaultSpecifier")
      return next(script.parent(holder)).filter(
        (it) => this.script(it)?.system === "commonjs" && !this.exports(it).has("default"),
      );
    // A barrel may export a whole module under a name.
    return (holder && depth < DEEPEST ? this.#takesAt(script, holder, depth) : []).flatMap(
      ({ module, name }) =>
        this.#homesOf(module, name).flatMap((home) =>
          next(exportsOf(home).named.get(name)?.value, home),
        ),
    );
  }
}

/** The name of the runtime's member that an expression is, or calls. */
export function runtimeMember(script: Script, node: t.Node): string | undefined {
  const inner = withoutTypes(node);
  const member = inner.type === "CallExpression" ? inner.callee : inner;
  const id =
    member.type === "MemberExpression" ? script.binding(member.object)?.identifier : undefined;
  const isRuntime =
    id && /(recodec\/(codec|index)|\/codec\.[cm]js)/.test(script.slice(script.topStatement(id)));
  return isRuntime && member.type === "MemberExpression" ? keyOf(member) : undefined;
}

/** What a declaration holds: its function, or the value that it starts with. */
export function valueOf({ script, node }: Declaration): t.Node | undefined {
  const holder = script.binding(node) ? script.parent(node) : node;
  const value = holder?.type === "VariableDeclarator" ? holder.init : holder;
  return value ? withoutTypes(value) : undefined;
}
