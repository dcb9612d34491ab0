import type * as t from "@babel/types";
import type { Project } from "../../../project/project.ts";
import { scriptOf, type Binding, type Script } from "../script.ts";
import { isPlainFunction, keyOf, withoutTypes, type PlainFunction } from "../syntax.ts";
import { exportsOf, nameOf, requiredSpecifier, type Export } from "./exports.ts";
import { Resolver } from "./resolver.ts";

/** Where a value was first made. */
export type Origin = Target & { readonly route: readonly Step[] };

type Target =
  | { readonly kind: "module"; readonly script: Script }
  /** Something of a module that is not looked into. `file` is set for one of the project's own. */
  | {
      readonly kind: "external";
      readonly specifier: string;
      readonly file: string | undefined;
      readonly members: readonly string[];
    }
  /** A function, or any other expression that is more than a name for something else. */
  | {
      readonly kind: "value";
      readonly script: Script;
      readonly node: t.Node;
      readonly binding: Binding | undefined;
    };

/** One crossing from a file into a module that it imports. */
export interface Step {
  readonly script: Script;
  /** The import specifier, re-export, pattern property or member expression that picks the name. */
  readonly site: t.Node;
  readonly module: Script;
  /** It belongs to another file than `module` where that passes it on with a star. */
  readonly export: Export;
}

/** A file, and the means to follow the names in it. */
export interface SourceContext {
  readonly script: Script;
  readonly origins: Origins;
}

export interface FunctionIn extends SourceContext {
  readonly fn: PlainFunction;
}

/** Follows names through aliases, imports, barrels and constant objects, to what they stand for. */
export class Origins {
  /** Which files may be parsed. Any other is external. */
  readonly enters: (path: string) => boolean;
  readonly project: Project;
  readonly #resolver: Resolver;
  readonly #open = new Set<t.Node>();

  constructor(project: Project, enters: (path: string) => boolean) {
    this.project = project;
    this.#resolver = Resolver.of(project);
    this.enters = enters;
  }

  /** The origin of an expression, or of an import or export specifier or a pattern's property. */
  of(script: Script, node: t.Node): Origin | undefined {
    // Most names lead nowhere, as those of parameters do.
    let root = node;
    while (root.type === "MemberExpression") root = root.object;
    if (root.type === "Identifier" && !isFollowed(script.binding(root))) return undefined;
    if (this.#open.has(node)) return undefined;
    this.#open.add(node);
    try {
      return this.#follow(script, withoutTypes(node));
    } finally {
      this.#open.delete(node);
    }
  }

  /** The function that an expression is, or names. */
  functionOf(script: Script, node: t.Node): FunctionIn | undefined {
    const origin = this.of(script, node);
    return origin?.kind === "value" && isPlainFunction(origin.node)
      ? { script: origin.script, origins: this, fn: origin.node }
      : undefined;
  }

  module(script: Script, specifier: string): Origin {
    const path = this.#resolver.resolve(script.file.path, specifier);
    const file = path !== undefined && this.enters(path) ? this.project.file(path) : undefined;
    return file?.language === "javascript"
      ? { kind: "module", script: scriptOf(file), route: [] }
      : { kind: "external", specifier, file: path, members: [], route: [] };
  }

  /** A module, and all that it passes on with a star. */
  withStars(module: Script): Script[] {
    const found = new Set([module]);
    for (const script of found) {
      for (const specifier of exportsOf(script).stars) {
        const target = this.module(script, specifier);
        if (target.kind === "module") found.add(target.script);
      }
    }
    return [...found];
  }

  #follow(script: Script, node: t.Node): Origin | undefined {
    const specifier = requiredSpecifier(script, node);
    if (specifier !== undefined) return this.module(script, specifier);
    const source = (): Origin | undefined => {
      const parent = script.parent(node);
      const from = parent && "source" in parent ? parent.source : undefined;
      return from?.type === "StringLiteral" ? this.module(script, from.value) : undefined;
    };
    switch (node.type) {
      case "Identifier":
        return this.#declared(script, script.binding(node));
      case "MemberExpression":
        return this.#member(script, node, this.of(script, node.object), keyOf(node));
      case "ImportNamespaceSpecifier":
      case "ExportNamespaceSpecifier":
        return source();
      case "ImportDefaultSpecifier":
        return this.#member(script, node, source(), "default");
      case "ImportSpecifier":
        return this.#member(script, node, source(), nameOf(node.imported));
      case "ExportSpecifier":
        return this.#member(script, node, source(), node.local.name);
      case "TSImportEqualsDeclaration":
        return node.moduleReference.type === "TSExternalModuleReference"
          ? this.module(script, node.moduleReference.expression.value)
          : undefined;
      case "ObjectPattern": {
        const owner = script.parent(node);
        if (owner?.type === "ObjectProperty") return this.of(script, owner);
        const init = owner?.type === "VariableDeclarator" ? owner.init : undefined;
        return init ? this.of(script, init) : undefined;
      }
      case "ObjectProperty": {
        const pattern = script.parent(node);
        if (pattern?.type !== "ObjectPattern") return undefined;
        return this.#member(script, node, this.of(script, pattern), keyOf(node));
      }
      default:
        return { kind: "value", script, node, binding: undefined, route: [] };
    }
  }

  #declared(script: Script, binding: Binding | undefined): Origin | undefined {
    if (!isFollowed(binding)) return undefined;
    const { node } = binding;
    const owner = script.parent(binding.identifier);
    if (owner?.type === "ObjectProperty") return this.of(script, owner);
    const aliased = node.type === "VariableDeclarator" && node === owner ? node.init : node;
    if (!aliased || aliased.type === "VariableDeclarator") return undefined;
    const origin = this.of(script, aliased);
    const madeHere = origin?.kind === "value" && origin.node === withoutTypes(aliased);
    return madeHere ? { ...origin, binding } : origin;
  }

  #member(
    script: Script,
    site: t.Node,
    owner: Origin | undefined,
    name: string | undefined,
  ): Origin | undefined {
    if (owner === undefined || name === undefined) return undefined;
    if (owner.kind === "external") return { ...owner, members: [...owner.members, name] };
    const after = (steps: Step[], origin: Origin | undefined): Origin | undefined =>
      origin && { ...origin, route: [...owner.route, ...steps, ...origin.route] };
    if (owner.kind === "value") {
      const element = elementOf(owner, name);
      return element && after([], this.of(owner.script, element));
    }
    const module = owner.script;
    const sources = name === "default" ? [module] : this.withStars(module);
    const found = sources.map((it) => exportsOf(it).named.get(name)).find(Boolean);
    if (found) {
      const origin = this.of(found.script, found.value);
      const opaque: Origin = {
        kind: "value",
        script: found.script,
        node: found.value,
        binding: undefined,
        route: [],
      };
      return after([{ script, site, module, export: found }], origin ?? opaque);
    }
    if (name === "default" && module.system === "commonjs") return owner;
    const outside = sources
      .flatMap((it) => exportsOf(it).stars.map((specifier) => this.module(it, specifier)))
      .filter((it) => it.kind === "external");
    return outside.length === 1 ? this.#member(script, site, outside[0], name) : undefined;
  }
}

function isFollowed(binding: Binding | undefined): binding is Binding {
  return binding !== undefined && binding.constant && binding.kind !== "param";
}

/** Whether a node stands for a value that is made elsewhere, so that it may have an origin there. */
export function namesSomething(script: Script, node: t.Node): boolean {
  switch (node.type) {
    case "Identifier": {
      const binding = script.binding(node);
      return binding !== undefined && script.references(binding).includes(node);
    }
    case "ObjectProperty":
      return script.parent(node)?.type === "ObjectPattern";
    case "CallExpression":
      return requiredSpecifier(script, node) !== undefined;
    default:
      return /^(MemberExpression|(Im|Ex)port\w*Specifier)$/.test(node.type);
  }
}

/** A member of an object or array literal that nothing assigns to: what a submodule compiles to. */
function elementOf(owner: Origin & { kind: "value" }, name: string): t.Node | undefined {
  const { script, node, binding } = owner;
  const mayChange = (reference: t.Node): boolean => {
    const parent = script.parent(reference);
    return parent?.type === "CallExpression" || script.isAssigned(parent);
  };
  if (binding && script.references(binding).some(mayChange)) return undefined;
  if (node.type === "ArrayExpression") {
    if (node.elements.some((it) => it?.type === "SpreadElement")) return undefined;
    return node.elements[Number(name)] ?? undefined;
  }
  if (node.type !== "ObjectExpression") return undefined;
  const property = node.properties.findLast(
    (it) => it.type === "SpreadElement" || (keyOf(it) ?? name) === name,
  );
  return property?.type === "ObjectProperty" && !property.computed ? property.value : undefined;
}
