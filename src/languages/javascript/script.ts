import { createRequire } from "node:module";
import type { Binding, NodePath } from "@babel/traverse";
import type * as t from "@babel/types";
import type { Range } from "../../layout/edit.ts";
import { startsLine } from "../../layout/lines.ts";
import type { Source } from "../../layout/verbatim.ts";
import type { SourceFile } from "../../project/project.ts";
import { faultOf, isTypeScript, parseJavaScript } from "./parse.ts";
import { detectStyle, type Style } from "./style.ts";
import { isFunction, rangeOf } from "./syntax.ts";

export type { Binding };

const require = createRequire(import.meta.url);
const scripts = new WeakMap<SourceFile, Script>();

export function scriptOf(file: SourceFile): Script {
  const script = scripts.get(file) ?? new Script(file);
  scripts.set(file, script);
  return script;
}

/** A parsed file with its scopes. They are Babel's, since jscodeshift's ignore blocks. */
export class Script implements Source {
  readonly file: SourceFile;
  readonly text: string;
  readonly program: t.Program;
  readonly comments: readonly t.Comment[];
  readonly literals: readonly Range[];
  readonly style: Style;
  readonly typescript: boolean;
  /** What the file's own syntax shows. One with no import or export at all counts as `esm`. */
  readonly system: "esm" | "commonjs";
  /** Every name that is declared or referred to, in any scope. */
  readonly names: ReadonlySet<string>;
  readonly #nodes: t.Node[];
  readonly #commentParents = new Map<t.Node, t.Node>();
  readonly #unbound = new Map<string, t.Node[]>();
  readonly #paths = new Map<t.Node, NodePath>();
  readonly #bindings = new Map<t.Node, Binding>();
  readonly #references = new Map<Binding, t.Node[]>();

  constructor(file: SourceFile) {
    const tree = parseJavaScript(file);
    const names = new Set<string>();
    const {
      default: traverse,
    }: { default: (tree: t.File, visitor: object) => void } = require("@babel/traverse");
    try {
      traverse(tree, { enter: (path: NodePath) => this.#record(path, names) });
    } catch (error) {
      throw faultOf(file, error);
    }
    this.file = file;
    this.text = file.text;
    this.program = tree.program;
    this.comments = tree.comments ?? [];
    this.#nodes = [...this.#paths.keys()];
    this.names = names;
    this.literals = this.nodes
      .filter((node) => node.type === "TemplateElement" || node.type === "StringLiteral")
      .map(rangeOf)
      .filter(({ start, end }) => file.text.slice(start, end).includes("\n"));
    this.style = detectStyle(file.text, this.nodes);
    this.typescript = isTypeScript(file.path);
    this.#bindTypeComments();
    this.#releaseSemicolons();
    const kinds = this.program.body.map((it) => it.type).join();
    const usesCommonJs =
      /TSImportEquals|TSExportAssignment/.test(kinds) ||
      /\.c[jt]s$/.test(file.path) ||
      ["require", "exports", "module"].some((name) => this.globals(name).length > 0);
    const usesEsm = /(^|,)(Import|Export)/.test(kinds) || /\.m[jt]s$/.test(file.path);
    this.system = usesEsm || !usesCommonJs ? "esm" : "commonjs";
  }

  /**
   * Code without semicolons puts one in front of a line that starts with a bracket. The parser gives it
   * to the statement above, but it has to stay where it is when that statement is rewritten.
   */
  #releaseSemicolons(): void {
    const { text } = this;
    for (const node of this.#nodes) {
      let end = rangeOf(node).end - 1;
      if (
        text[end] !== ";" ||
        node.type === "EmptyStatement" ||
        !/(Statement|Declaration)$/.test(node.type) ||
        !startsLine(text, end)
      )
        continue;
      for (let comment; ; end = rangeOf(comment).start) {
        while (/\s/.test(text.charAt(end - 1))) end--;
        comment = this.comments.find((it) => it.end === end);
        if (comment === undefined) break;
      }
      if (end > rangeOf(node).start) node.end = end;
    }
  }

  /** A `typeof name` in a JSDoc type reads the name, as it would in TypeScript. */
  #bindTypeComments(): void {
    for (const comment of this.comments.filter(({ value }) => value.startsWith("*"))) {
      for (const { 1: name = "", index } of this.slice(comment).matchAll(
        /(?<=\{[^@]*\btypeof )([\w$]+)/g,
      )) {
        const binding = this.lookup(this.program, name);
        if (binding === undefined) continue;
        const start = rangeOf(comment).start + index;
        const id: t.Identifier = { type: "Identifier", name, start, end: start + name.length };
        const query: t.TSTypeQuery = { type: "TSTypeQuery", exprName: id, start, end: id.end };
        this.#commentParents.set(id, query).set(query, this.program);
        this.#nodes.push(id);
        this.#refer(id, binding);
      }
    }
  }

  #refer(node: t.Node, binding: Binding): void {
    this.#bindings.set(node, binding);
    if (this.#references.get(binding)?.push(node) === undefined)
      this.#references.set(binding, [node]);
  }

  #record(path: NodePath, names: Set<string>): void {
    const { node, parent } = path;
    this.#paths.set(node, path);
    if (node.type !== "Identifier" && node.type !== "JSXIdentifier") return;
    const isKey = path.key === "key" || path.key === "property";
    if (isKey && !("computed" in parent && parent.computed)) return;
    names.add(node.name);
    const referenced: boolean = path.isReferencedIdentifier();
    const declares: boolean = path.isBindingIdentifier() || path.key === "left";
    if (!referenced && !declares) return;
    // A function's own name belongs to the scope around it, where no parameter hides it.
    const named = path.key === "id" && parent.type === "FunctionDeclaration";
    const binding = (named ? path.scope.parent : path.scope).getBinding(node.name);
    if (binding === undefined) {
      const passedOn = parent.type.endsWith("Specifier") && !referenced;
      if (passedOn || path.key === "label") return;
      // Inside a type, a parameter's name and what follows a dot refer to nothing.
      if (
        parent.type.startsWith("TS") &&
        !/^(typeName|exprName|expression|left|id)$/.test(String(path.key))
      )
        return;
      if (this.#unbound.get(node.name)?.push(node) === undefined)
        this.#unbound.set(node.name, [node]);
      return;
    }
    // Babel leaves the kind of a type-only import open, though `typeof` reads its value.
    if (binding.path.parent.type === "ImportDeclaration") binding.kind = "module";
    // Babel calls a named import variable because its export may be. `Origins` looks at the export.
    if (binding.kind === "module") binding.constant = binding.constantViolations.length === 0;
    if (referenced && binding.identifier !== node) this.#refer(node, binding);
    else this.#bindings.set(node, binding);
  }

  /** Every node, parents first. */
  get nodes(): readonly t.Node[] {
    return this.#nodes;
  }

  /** The values and types that the file declares or imports at its top. */
  get topLevelNames(): string[] {
    const types = this.program.body.flatMap((statement) => {
      const inner = ("declaration" in statement && statement.declaration) || statement;
      return "id" in inner && inner.id?.type === "Identifier" ? [inner.id.name] : [];
    });
    const scope = this.#paths.get(this.program)?.scope;
    return [...new Set([...Object.keys(scope?.bindings ?? {}), ...types])];
  }

  /** The uses of a name that nothing in the file declares. */
  globals(name: string): readonly t.Node[] {
    const uses = this.#unbound.get(name) ?? [];
    // Babel keeps no bindings for types, so any declaration of one in the file counts.
    return uses.some((it) => declaresType(it, this.parent(it))) ? [] : uses;
  }

  parent(node: t.Node): t.Node | undefined {
    return this.#paths.get(node)?.parentPath?.node ?? this.#commentParents.get(node);
  }

  /** From the parent outward. */
  ancestors(node: t.Node): t.Node[] {
    const found: t.Node[] = [];
    for (let it = this.parent(node); it !== undefined; it = this.parent(it)) found.push(it);
    return found;
  }

  /** What an identifier declares or refers to. Undefined for a global, and for any other node. */
  binding(node: t.Node | null | undefined): Binding | undefined {
    return node ? this.#bindings.get(node) : undefined;
  }

  /** The identifiers that read a binding, export specifiers and `typeof` types included. */
  references(binding: Binding): readonly t.Node[] {
    return this.#references.get(binding) ?? [];
  }

  /** What a name would mean if it stood at a node. */
  lookup(at: t.Node, name: string): Binding | undefined {
    return this.#paths.get(at)?.scope.getBinding(name);
  }

  /** Whether the node is the name of a variable, as opposed to that of a property. */
  isVariable(node: t.Node): node is t.Identifier {
    const parent = this.parent(node);
    const isKey = /^(key|property)$/.test(String(this.#paths.get(node)?.key));
    return (
      node.type === "Identifier" &&
      (!isKey || (!!parent && "computed" in parent && !!parent.computed))
    );
  }

  isGlobal(node: t.Node, name: string): boolean {
    return node.type === "Identifier" && node.name === name && !this.#bindings.has(node);
  }

  enclosingFunction(node: t.Node): t.Function | undefined {
    return this.ancestors(node).find(isFunction);
  }

  /** The innermost statement that holds the node and stands in a list of statements. */
  enclosingStatement(node: t.Node): t.Node {
    const lists = ["Program", "BlockStatement", "SwitchCase", "TSModuleBlock", "StaticBlock"];
    const inList = (it: t.Node): boolean =>
      this.#paths.get(it)?.inList === true && lists.includes(this.parent(it)?.type ?? "");
    return [node, ...this.ancestors(node)].find(inList) ?? node;
  }

  /** Whether a declaration may take the place of a statement. In a bare `case`, linters forbid one. */
  canDeclareAt(statement: t.Node): boolean {
    return (
      this.enclosingStatement(statement) === statement &&
      this.parent(statement)?.type !== "SwitchCase"
    );
  }

  topStatement(node: t.Node): t.Node {
    return [node, ...this.ancestors(node)].at(-2) ?? node;
  }

  isTopLevel(binding: Binding): boolean {
    return binding.scope.block === this.program;
  }

  slice(node: t.Node | t.Comment): string {
    const { start, end } = rangeOf(node);
    return this.text.slice(start, end);
  }
}

function declaresType(id: t.Node, parent: t.Node | undefined): boolean {
  return (
    parent !== undefined &&
    (("id" in parent && parent.id === id) || parent.type.startsWith("Import"))
  );
}

/** Where a node is, for a message: `api.js:14`. */
export function placeOf({ file, text }: Script, node: t.Node): string {
  return `${file.path}:${node.loc?.start.line ?? text.slice(0, rangeOf(node).start).split("\n").length}`;
}

const valueHolders =
  /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TS(TypeAssertion|TypeQuery|ExportAssignment|EnumMember)$/;

/** Whether a node reads a value by name. Babel takes a type for the constant of the same name. */
export function isValueName(script: Script, node: t.Node): boolean {
  if (node.type === "MemberExpression") return true;
  const binding = script.binding(node);
  if (!binding || binding.identifier === node) return false;
  const parent = script.ancestors(node).find((it) => it.type !== "TSQualifiedName");
  if (parent === undefined || parent.type.startsWith("Import")) return false;
  return !parent.type.startsWith("TS") || valueHolders.test(parent.type);
}
