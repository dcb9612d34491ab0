import { createRequire } from "node:module";
import type * as t from "@babel/types";
import { SyntaxFault } from "../syntax-fault.ts";
import { isFunction, rangeOf } from "./syntax.ts";

const require = createRequire(import.meta.url);

/** All that the command line bundles of `@babel/types`. The rest takes long to load. */
export type BabelTables =
  | "VISITOR_KEYS"
  | "getAssignmentIdentifiers"
  | "getBindingIdentifiers"
  | "isBinding"
  | "isReferenced";

/** One declared name. */
export interface Binding {
  readonly identifier: t.Identifier;
  /** What declares it: a declarator, function, class, parameter, specifier or catch clause. */
  readonly node: t.Node;
  /** `hoisted` is a declared function, and `local` the own name of a function or class expression. */
  readonly kind: "var" | "let" | "const" | "module" | "param" | "hoisted" | "local" | "unknown";
  readonly scope: Scope;
  /** What assigns to it or declares it again. A `var` that is set in a loop counts itself. */
  readonly writes: readonly t.Node[];
  /** Whether it has no writes. An import is constant, though its export may not be. */
  readonly constant: boolean;
}

interface OpenBinding extends Binding {
  writes: readonly t.Node[];
  constant: boolean;
}

const NO_NODES: readonly t.Node[] = [];

export class Scope {
  readonly block: t.Node;
  readonly outer: Scope | undefined;
  /** The function, static block, namespace or program that a `var` here belongs to. */
  readonly home: Scope;
  bindings: Map<string, OpenBinding> | undefined;

  constructor(block: t.Node, outer: Scope | undefined) {
    this.block = block;
    this.outer = outer;
    this.home = outer === undefined || holdsVars(block) ? this : outer.home;
  }

  /** The block of `home`, unless that is the program. */
  get owner(): t.Node | undefined {
    return this.home.outer && this.home.block;
  }

  /** `from` is the scope inside this one that did not have the name. */
  lookup(name: string, from?: Scope): OpenBinding | undefined {
    const binding = this.bindings?.get(name);
    if (binding === undefined) {
      const { block } = this;
      if (name === "arguments" && isFunction(block) && block.type !== "ArrowFunctionExpression")
        return undefined;
    } else if (!from || !isPattern(from.block) || isSeenByDefaults(binding)) return binding;
    return this.outer?.lookup(name, this);
  }
}

/** A name that stands in the code, other than that of a property. */
export interface Mention {
  readonly node: t.Identifier | t.JSXIdentifier;
  readonly parent: t.Node;
  /** Its place in the parent. Empty in a list. */
  readonly key: string;
  readonly scope: Scope;
}

/**
 * The parents and scopes of a tree, from one walk. The rules are those of `@babel/traverse`, which
 * takes several times the time and memory, as it makes an object for the path to each node.
 */
export class Scopes {
  /** Parents first. */
  readonly nodes: t.Node[] = [];
  readonly parents = new Map<t.Node, t.Node>();
  readonly #types: Pick<typeof t, BabelTables> = require("@babel/types");
  readonly #path: string;
  readonly #scopes = new Map<t.Node, Scope>();
  #mentions: Mention[] = [];
  #assignments: [t.Node, Scope][] = [];
  #updates: [t.Node, Scope][] = [];

  /** Throws a `SyntaxFault` for a name that is declared twice. */
  constructor(path: string, program: t.Program) {
    this.#path = path;
    const scope = new Scope(program, undefined);
    this.#scopes.set(program, scope);
    this.nodes.push(program);
    this.#enterChildren(program, scope, scope);
    for (const [node, at] of [...this.#assignments, ...this.#updates]) {
      for (const name of Object.keys(this.#types.getAssignmentIdentifiers(node)))
        write(at.lookup(name), node);
    }
    this.#assignments = this.#updates = [];
  }

  /** Gives them once, and keeps none. */
  takeMentions(): readonly Mention[] {
    const mentions = this.#mentions;
    this.#mentions = [];
    return mentions;
  }

  /** Whether it reads a name, declares or assigns to one, or does neither. */
  roleOf({ node, parent, key }: Mention): "reads" | "names" | undefined {
    const grandparent = this.parents.get(parent);
    const isTag =
      node.type === "JSXIdentifier" &&
      parent.type !== "JSXMemberExpression" &&
      /^[a-z]/.test(node.name);
    if (!isTag && this.#types.isReferenced(node, parent, grandparent)) return "reads";
    const declares = node.type === "Identifier" && this.#types.isBinding(node, parent, grandparent);
    return declares || key === "left" ? "names" : undefined;
  }

  /** The innermost scope of a node of the tree: its own, if it has one. */
  at(node: t.Node): Scope | undefined {
    let inner: t.Node | undefined;
    for (let it: t.Node | undefined = node; it; inner = it, it = this.parents.get(it)) {
      const scope = this.#scopes.get(it);
      if (scope) return inner && isOutside(inner, it) ? scope.outer : scope;
    }
    return undefined;
  }

  #enterChildren(node: t.Node, own: Scope, outer: Scope): void {
    // Lines and columns are half of a tree's memory, and offsets say as much.
    node.loc = null;
    const hasOutside = own !== outer;
    for (const key of this.#types.VISITOR_KEYS[node.type] ?? []) {
      const value: t.Node | (t.Node | null)[] | null | undefined = Reflect.get(node, key);
      if (!value) continue;
      if (!Array.isArray(value)) {
        this.#enter(value, node, key, hasOutside && isOutside(value, node) ? outer : own);
        continue;
      }
      // A list that grew by `push` has room for 17.
      if (value.length > 0) Reflect.set(node, key, value.slice());
      for (const item of value)
        if (item) this.#enter(item, node, "", hasOutside && isOutside(item, node) ? outer : own);
    }
  }

  #enter(node: t.Node, parent: t.Node, key: string, outer: Scope): void {
    this.nodes.push(node);
    this.parents.set(node, parent);
    const own = opensScope(node, parent) ? new Scope(node, outer) : outer;
    if (own !== outer) this.#scopes.set(node, own);
    if (node.type === "Identifier" || node.type === "JSXIdentifier") {
      const isKey = key === "key" || key === "property";
      if (!isKey || ("computed" in parent && parent.computed))
        this.#mentions.push({ node, parent, key, scope: outer });
    } else this.#note(node, parent, own, outer);
    this.#enterChildren(node, own, outer);
  }

  /** Takes down what a node declares, and whether it assigns. */
  #note(node: t.Node, parent: t.Node, own: Scope, outer: Scope): void {
    if (isFunction(node))
      for (const it of node.params)
        this.#declare(own, "param", it.type === "TSParameterProperty" ? it.parameter : it);
    switch (node.type) {
      case "VariableDeclarator": {
        const kind = parent.type === "VariableDeclaration" && parent.kind;
        if (kind === "var") return this.#declare(outer.home, kind, node, node.id);
        return this.#declare(outer, kind === "let" ? kind : "const", node, node.id);
      }
      case "FunctionDeclaration":
        return this.#declare(outer, "hoisted", node, node.id ?? null);
      case "ClassDeclaration":
        return this.#declare(outer, "let", node, (!node.declare && node.id) || null);
      case "FunctionExpression":
      case "ClassExpression":
        return this.#declare(own, "local", node, node.id ?? null);
      case "CatchClause":
        return this.#declare(own, "let", node, node.param ?? null);
      case "ImportDeclaration":
        for (const it of node.specifiers) this.#declare(outer, "module", it);
        return;
      case "TSImportEqualsDeclaration":
      case "DeclareClass":
      case "DeclareFunction":
      case "DeclareModule":
      case "DeclareVariable":
      case "DeclareInterface":
      case "DeclareTypeAlias":
      case "DeclareOpaqueType":
      case "InterfaceDeclaration":
      case "TypeAlias":
      case "OpaqueType":
        return this.#declare(outer.home, "unknown", node);
      case "AssignmentExpression":
        this.#assignments.push([node, own]);
        return;
      case "ForInStatement":
      case "ForOfStatement":
        if (node.left.type !== "VariableDeclaration") this.#updates.push([node, own]);
        return;
      case "UpdateExpression":
      case "UnaryExpression":
        if (node.type === "UpdateExpression" || node.operator === "delete")
          this.#updates.push([node, own]);
    }
  }

  #declare(scope: Scope, kind: Binding["kind"], node: t.Node, names: t.Node | null = node): void {
    if (names === null) return;
    const identifiers =
      names.type === "Identifier"
        ? [names]
        : Object.values(this.#types.getBindingIdentifiers(names, true, true)).flat();
    for (const identifier of identifiers) {
      const { name } = identifier;
      const earlier = scope.bindings?.get(name);
      if (earlier && this.#clashes(earlier, kind)) {
        const message = `Identifier '${name}' has already been declared.`;
        throw new SyntaxFault(this.#path, rangeOf(identifier).start, message);
      }
      const binding = earlier ?? {
        identifier,
        node,
        kind,
        scope,
        writes: NO_NODES,
        constant: true,
      };
      (scope.bindings ??= new Map()).set(name, binding);
      if (earlier || ((kind === "var" || kind === "hoisted") && this.#isSetInLoop(node)))
        write(binding, node);
    }
  }

  /** The parser lets some through, as an import and a constant of one name in TypeScript. */
  #clashes(earlier: Binding, kind: Binding["kind"]): boolean {
    if (kind === "param" || earlier.kind === "local") return false;
    if (kind === "let" || (kind === "const" && earlier.kind === "param")) return true;
    if (earlier.kind !== "module") return earlier.kind === "let" || earlier.kind === "const";
    return ![earlier.node, this.parents.get(earlier.node)].some(
      (it) => it && "importKind" in it && (it.importKind === "type" || it.importKind === "typeof"),
    );
  }

  #isSetInLoop(declaration: t.Node): boolean {
    const hasValue = declaration.type !== "VariableDeclarator" || !!declaration.init;
    for (let node = declaration, parent; (parent = this.parents.get(node)); node = parent) {
      if (holdsVars(parent)) return false;
      if (!/^(For\w*|(Do)?While)Statement$/.test(parent.type)) continue;
      if ("left" in parent && parent.left === node) return true;
      if (hasValue && "body" in parent && parent.body === node) return true;
    }
    return false;
  }
}

function write(binding: OpenBinding | undefined, node: t.Node): void {
  if (binding === undefined || binding.writes.at(-1) === node) return;
  binding.writes = [...binding.writes, node];
  binding.constant = false;
}

function opensScope(node: t.Node, parent: t.Node): boolean {
  switch (node.type) {
    case "BlockStatement":
      return !isFunction(parent) && parent.type !== "CatchClause";
    case "AssignmentPattern":
    case "ArrayPattern":
    case "ObjectPattern":
      return isFunction(parent) || parent.type === "CatchClause";
    case "CatchClause":
    case "ClassDeclaration":
    case "ClassExpression":
    case "DoWhileStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "ForStatement":
    case "SwitchStatement":
    case "WhileStatement":
      return true;
    default:
      return holdsVars(node);
  }
}

function holdsVars(node: t.Node): boolean {
  return isFunction(node) || node.type === "StaticBlock" || node.type === "TSModuleBlock";
}

function isPattern({ type }: t.Node): boolean {
  return type === "AssignmentPattern" || type === "ArrayPattern" || type === "ObjectPattern";
}

/** The default of a parameter does not see what the body declares. */
function isSeenByDefaults({ kind, node }: Binding): boolean {
  return kind === "param" || kind === "local" || node.type === "CatchClause";
}

/** Whether a child is evaluated outside its parent's own scope. */
function isOutside(child: t.Node, parent: t.Node): boolean {
  if (parent.type === "SwitchStatement") return parent.discriminant === child;
  return (
    isFunction(parent) && "key" in parent && (parent.key === child || child.type === "Decorator")
  );
}
