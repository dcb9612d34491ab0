import type * as t from "@babel/types";
import type { Range } from "../../layout/edit.ts";
import { startsLine } from "../../layout/lines.ts";
import type { Source } from "../../layout/verbatim.ts";
import type { SourceFile } from "../../project/project.ts";
import { append } from "../keyed-lists.ts";
import { memoize } from "../memoize.ts";
import { faultOf, isTypeScript, parseJavaScript } from "./parse.ts";
import { Scopes, type Binding, type Mention } from "./scopes.ts";
import { detectStyle, type Style } from "./style.ts";
import { isFunction, rangeOf } from "./syntax.ts";

export type { Binding };

const STATEMENT_LISTS = new Set(["Program", "BlockStatement", "TSModuleBlock", "StaticBlock"]);
const LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/g;

export const scriptOf = memoize((file: SourceFile) => new Script(file));

/** A node, with the file that holds it. */
export interface Located {
  readonly script: Script;
  readonly node: t.Node;
}

/** A parsed file with its scopes. */
export class Script implements Source {
  readonly file: SourceFile;
  readonly text: string;
  readonly program: t.Program;
  readonly comments: readonly t.Comment[];
  readonly typescript: boolean;
  /** What the file's own syntax shows. One with no import or export at all counts as `esm`. */
  readonly system: "esm" | "commonjs";
  /** Every name that is declared or referred to, in any scope. */
  readonly names: ReadonlySet<string>;
  /** Those of every scope, in the order of their identifiers. */
  readonly bindings: readonly Binding[];
  readonly #scopes: Scopes;
  readonly #nodes: t.Node[];
  readonly #parents: Map<t.Node, t.Node>;
  readonly #unbound = new Map<string, t.Node[]>();
  readonly #bindings = new Map<t.Node, Binding>();
  readonly #references = new Map<Binding, t.Node[]>();
  #literals: readonly Range[] | undefined;
  #style: Style | undefined;
  #lineStarts: readonly number[] | undefined;

  constructor(file: SourceFile) {
    const tree = parseJavaScript(file);
    try {
      this.#scopes = new Scopes(file.path, tree.program);
    } catch (error) {
      throw error instanceof RangeError ? faultOf(file, error) : error;
    }
    this.file = file;
    this.text = file.text;
    this.program = tree.program;
    this.comments = tree.comments ?? [];
    this.#nodes = this.#scopes.nodes;
    this.#parents = this.#scopes.parents;
    const names = new Set<string>();
    const bindings: Binding[] = [];
    for (const mention of this.#scopes.takeMentions()) {
      names.add(mention.node.name);
      this.#resolve(mention);
      const binding = this.#bindings.get(mention.node);
      if (binding?.identifier === mention.node) bindings.push(binding);
    }
    this.names = names;
    this.bindings = bindings;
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
    if (!/^\s*;/m.test(text)) return;
    // A semicolon counts as a habit of the file, even one that is released.
    this.#style = this.style;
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
    for (const comment of this.comments.filter(
      ({ value }) => value.startsWith("*") && value.includes("typeof "),
    )) {
      for (const { 1: name = "", index } of this.slice(comment).matchAll(
        /(?<=\{[^@]*\btypeof )([\w$]+)/g,
      )) {
        const binding = this.lookup(this.program, name);
        if (binding === undefined) continue;
        const start = rangeOf(comment).start + index;
        const id: t.Identifier = { type: "Identifier", name, start, end: start + name.length };
        const query: t.TSTypeQuery = { type: "TSTypeQuery", exprName: id, start, end: id.end };
        this.#parents.set(id, query).set(query, this.program);
        this.#nodes.push(id);
        this.#refer(id, binding);
      }
    }
  }

  #refer(node: t.Node, binding: Binding): void {
    this.#bindings.set(node, binding);
    append(this.#references, binding, node);
  }

  #resolve(mention: Mention): void {
    const { node, parent, key, scope } = mention;
    const role = this.#scopes.roleOf(mention);
    if (role === undefined) return;
    // A function's own name belongs to the scope around it, where no parameter hides it.
    const named = key === "id" && parent.type === "FunctionDeclaration";
    const binding = (named ? scope.outer : scope)?.lookup(node.name);
    if (binding === undefined) {
      const passedOn = parent.type.endsWith("Specifier") && role !== "reads";
      if (passedOn || key === "label") return;
      // Inside a type, a parameter's name and what follows a dot refer to nothing.
      if (parent.type.startsWith("TS") && !/^(typeName|exprName|expression|left|id)$/.test(key))
        return;
      append(this.#unbound, node.name, node);
    } else if (role === "reads" && binding.identifier !== node) this.#refer(node, binding);
    else this.#bindings.set(node, binding);
  }

  /** The strings and parts of templates that span lines. */
  get literals(): readonly Range[] {
    return (this.#literals ??= this.nodes
      .filter((node) => node.type === "TemplateElement" || node.type === "StringLiteral")
      .map(rangeOf)
      .filter(({ start, end }) => this.text.slice(start, end).includes("\n")));
  }

  get style(): Style {
    return (this.#style ??= detectStyle(this.text, this.nodes));
  }

  /** Counted from 1. */
  lineOf(node: t.Node): number {
    const { start } = rangeOf(node);
    this.#lineStarts ??= Array.from(
      this.text.matchAll(LINE_BREAK),
      (it) => it.index + it[0].length,
    );
    return this.#lineStarts.findLastIndex((it) => it <= start) + 2;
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
    const values = this.#scopes.at(this.program)?.bindings?.keys() ?? [];
    return [...new Set([...values, ...types])];
  }

  /** The uses of a name that nothing in the file declares. */
  globals(name: string): readonly t.Node[] {
    const uses = this.#unbound.get(name) ?? [];
    // Babel keeps no bindings for types, so any declaration of one in the file counts.
    return uses.some((it) => declaresType(it, this.parent(it))) ? [] : uses;
  }

  parent(node: t.Node): t.Node | undefined {
    return this.#parents.get(node);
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
    return this.#scopes.at(at)?.lookup(name);
  }

  /** Whether the node is the name of a variable, as opposed to that of a property. */
  isVariable(node: t.Node): node is t.Identifier {
    if (node.type !== "Identifier") return false;
    const parent = this.parent(node);
    if (parent === undefined) return true;
    const isKey =
      ("key" in parent && parent.key === node) ||
      ("property" in parent && parent.property === node);
    return !isKey || ("computed" in parent && !!parent.computed);
  }

  isGlobal(node: t.Node, name: string): boolean {
    return node.type === "Identifier" && node.name === name && !this.#bindings.has(node);
  }

  /** Whether it is the left side of an assignment. */
  isAssigned(node: t.Node | undefined): boolean {
    const parent = node && this.parent(node);
    return parent?.type === "AssignmentExpression" && parent.left === node;
  }

  enclosingFunction(node: t.Node): t.Function | undefined {
    for (let it = this.parent(node); it !== undefined; it = this.parent(it))
      if (isFunction(it)) return it;
    return undefined;
  }

  /** The innermost statement that holds the node and stands in a list of statements. */
  enclosingStatement(node: t.Node): t.Node {
    for (let it = node, parent; (parent = this.parent(it)); it = parent) {
      const isInList =
        parent.type === "SwitchCase"
          ? parent.test !== it
          : STATEMENT_LISTS.has(parent.type) && it.type !== "TSTypeQuery";
      if (isInList) return it;
    }
    return node;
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
export function placeOf(script: Script, node: t.Node): string {
  return `${script.file.path}:${script.lineOf(node)}`;
}

const valueHolders =
  /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TS(TypeAssertion|TypeQuery|ExportAssignment|EnumMember)$/;

/** Whether a node reads a value by name. Babel takes a type for the constant of the same name. */
export function isValueName(script: Script, node: t.Node): boolean {
  if (node.type === "MemberExpression") return true;
  const binding = script.binding(node);
  if (!binding || binding.identifier === node) return false;
  let parent = script.parent(node);
  while (parent?.type === "TSQualifiedName") parent = script.parent(parent);
  if (parent === undefined || parent.type.startsWith("Import")) return false;
  return !parent.type.startsWith("TS") || valueHolders.test(parent.type);
}
