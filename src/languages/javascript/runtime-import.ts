import type * as t from "@babel/types";
import type { Edit } from "../../layout/edit.ts";
import { newlineAt } from "../../layout/lines.ts";
import type { Project } from "../../project/project.ts";
import { isVendored } from "../../project/vendor/banner.ts";
import { linesOf, startWithComments } from "./comments.ts";
import { literal } from "./compose.ts";
import { orderOf } from "./lists.ts";
import { requiredSpecifier } from "./modules/exports.ts";
import { importsIn, importsType, type Imported } from "./modules/imports.ts";
import { moduleSystemOf, type ModuleSystem } from "./modules/module-system.ts";
import type { Origins } from "./modules/origins.ts";
import type { Script } from "./script.ts";
import { evaluatedWith, rangeOf } from "./syntax.ts";

/** The namespace imports that new code needs at the top of a file, the runtime's first of all. */
export class RuntimeImport {
  readonly #script: Script;
  readonly #project: Project;
  readonly #reserve: (base: string) => string;
  readonly #added = new Map<string, string>();
  readonly #statements: string[] = [];
  readonly #reused = new Set<string>();
  readonly #prelude: string[] = [];
  #known: ModuleSystem | undefined;

  constructor(project: Project, script: Script, reserve: (base: string) => string) {
    this.#script = script;
    this.#project = project;
    this.#reserve = reserve;
  }

  get #system(): ModuleSystem {
    return (this.#known ??= moduleSystemOf(this.#project, this.#script));
  }

  get #specifier(): string {
    const system = this.#system.syntax === "import" ? "esm" : "commonjs";
    return this.#project.runtimeSpecifier(this.#script.file.path, "codec", system);
  }

  /** Why the imports that new code has asked for would not work in this file, as a clause. */
  get obstacle(): string | undefined {
    return this.#statements.length > 0 ? this.#system.obstacle : undefined;
  }

  /** The name under which the file has the runtime, or now gets it. */
  name(): string {
    return this.namespace(this.#specifier, this.#script.names.has("C") ? "Codec" : "C");
  }

  /** The name under which the file already has the runtime. */
  existing(specifier = this.#specifier): t.Identifier | undefined {
    return leadingImportsOf(this.#script, specifier).find(
      ({ member, local }) => member === undefined && !isShadowed(this.#script, local),
    )?.local;
  }

  namespace(specifier: string, preferred: string): string {
    const known = this.#added.get(specifier);
    if (known !== undefined) return known;
    const existing = this.existing(specifier)?.name;
    const name = existing ?? this.#reserve(preferred);
    this.#added.set(specifier, name);
    const { style } = this.#script;
    const from = literal(style, specifier);
    const statement = {
      import: `import * as ${name} from ${from}`,
      require: `${style.keyword} ${name} = require(${from})`,
      "import-require": `import ${name} = require(${from})`,
    }[this.#system.syntax];
    if (existing === undefined) this.#statements.push(statement + style.semicolon);
    else this.#reused.add(name);
    return name;
  }

  /** Keeps an import of the file's for new code. */
  reuse(name: string): string {
    this.#reused.add(name);
    return name;
  }

  /** The name that `add` gave the first time that this key was asked for. */
  once(key: string, add: () => string): string {
    const name = this.#added.get(key) ?? add();
    this.#added.set(key, name);
    return name;
  }

  /** Whether new code uses an import that the file had. */
  reuses(name: string): boolean {
    return this.#reused.has(name);
  }

  get hasPrelude(): boolean {
    return this.#prelude.length > 0;
  }

  /** Adds a statement that runs straight after the imports. */
  addPrelude(statement: string): void {
    this.#prelude.push(statement + this.#script.style.semicolon);
  }

  /** Where new code names only the runtime's types, a file that marks such imports gets one more. */
  narrowTo(code: string): void {
    const name = this.#added.get(this.#added.size > 0 ? this.#specifier : "");
    const marksTypes = this.#script.typescript && /^import type\b/m.test(this.#script.text);
    const value = new RegExp(String.raw`\b${name}\.(?!(Infer|Decoder|Encoder|Codec)\b)`);
    const index = this.#statements.findIndex((it) => it.startsWith(`import * as ${name} `));
    if (marksTypes && index !== -1 && !value.test(code))
      this.#statements.splice(
        index,
        1,
        `import type${this.#statements[index]?.slice("import".length)}`,
      );
  }

  edits(removed: readonly t.Node[]): { edits: Edit[]; replaces?: t.Node } {
    const { text, program } = this.#script;
    const header = this.#header(removed);
    if (this.#prelude.length === 0) return header;
    const first = program.body[leadingImports(this.#script).length];
    const at = first ? startWithComments(this.#script, first) : text.length;
    const newline = newlineAt(text, at);
    const prelude = { start: at, end: at, text: [...this.#prelude, "", ""].join(newline) };
    return { ...header, edits: [...header.edits, prelude] };
  }

  /**
   * The new imports take the place of a leading one that goes, so that the comments above it stay
   * where they are. Otherwise they come first, below the file's opening remarks.
   */
  #header(removed: readonly t.Node[]): { edits: Edit[]; replaces?: t.Node } {
    const { text, program } = this.#script;
    const lines = this.#statements;
    if (lines.length === 0) return { edits: [] };
    const leading = leadingImports(this.#script);
    const sorted = this.#sortedPlace(leading, removed);
    if (sorted) {
      const newline = newlineAt(text, sorted.at);
      const block = lines.join(newline);
      const added = sorted.isAbove ? block + newline : newline + block;
      return { edits: [{ start: sorted.at, end: sorted.at, text: added }] };
    }
    const replaces = leading.find((it) => removed.includes(it));
    const anchor = replaces ?? program.body[0] ?? program;
    const { start, end } = rangeOf(anchor);
    const newline = newlineAt(text, start);
    const block = lines.join(newline);
    if (replaces) return { edits: [{ start, end, text: block }], replaces };
    if (leading.length > 0) return { edits: [{ start, end: start, text: block + newline }] };
    const at = startWithComments(this.#script, anchor);
    return { edits: [{ start: at, end: at, text: block + newline + newline }] };
  }

  /** Where the runtime belongs among imports of packages that are sorted, as a linter may demand. */
  #sortedPlace(
    leading: readonly t.Statement[],
    removed: readonly t.Node[],
  ): { at: number; isAbove: boolean } | undefined {
    const script = this.#script;
    const packages = leading.flatMap((it) =>
      it.type === "ImportDeclaration" &&
      it.specifiers.length > 0 &&
      /^(@\w|[a-z][^:]*$)/.test(it.source.value)
        ? [it]
        : [],
    );
    const compare = orderOf(packages.map((it) => it.source.value));
    const kept = packages.filter((it) => !removed.includes(it));
    const [first = script.program] = leading;
    const holdsRemarks =
      removed.includes(first) &&
      script.comments.some((it) => rangeOf(it).end <= rangeOf(first).start);
    const specifier = this.#added.has(this.#specifier)
      ? this.#specifier
      : ([...this.#added.keys()][0] ?? "");
    if (!compare || specifier.startsWith(".") || holdsRemarks) return undefined;
    const above = kept.findLast((it) => compare(it.source.value, specifier) < 0);
    if (above) return { at: linesOf(script, above, above).end, isAbove: false };
    const [below] = kept;
    if (!below || removed.includes(first)) return undefined;
    // The comments above the first import may be the file's own.
    const at = below === first ? rangeOf(below).start : startWithComments(script, below);
    return { at, isAbove: true };
  }
}

/** Whether some scope of the file gives a top-level name another meaning. */
export function isShadowed(script: Script, id: t.Identifier): boolean {
  return script.nodes.some((node) => {
    const other = node.type === "Identifier" && node.name === id.name && script.binding(node);
    return other && other !== script.binding(id);
  });
}

/** The imports that a file opens with. Nothing of the file's own can run before they are done. */
export function leadingImports(script: Script): t.Statement[] {
  const isImport = (statement: t.Statement): boolean => {
    if (/^(ImportDeclaration|TSImportEqualsDeclaration)$/.test(statement.type)) return true;
    if (statement.type !== "VariableDeclaration") return false;
    const calls = evaluatedWith(statement).filter((it) => it.type === "CallExpression");
    return calls.length > 0 && calls.every((it) => requiredSpecifier(script, it) !== undefined);
  };
  const { body } = script.program;
  const first = body.findIndex((it) => !isImport(it));
  return first === -1 ? body : body.slice(0, first);
}

/** The names that those take from a module, but for the statements that take only types. */
export function leadingImportsOf(script: Script, specifier: string): Imported[] {
  return leadingImports(script)
    .filter((it) => !importsType(it))
    .flatMap((statement) => importsIn(script, statement, (it) => it === specifier));
}

/** Which export of the runtime an expression is. The runtime itself has the name "". */
export function runtimeMemberAt(
  project: Project,
  origins: Origins,
  script: Script,
  node: t.Node,
): string | undefined {
  const origin = origins.of(script, node);
  if (origin?.kind !== "external") return undefined;
  const { specifier, file, route, members } = origin;
  // A copy that this run will vendor is not there yet.
  const importer = route.at(-1)?.export.script ?? script;
  const own = project.runtimeSpecifier(importer.file.path, "codec", importer.system);
  const isCopy = specifier === own || isVendored((file && project.read(file)) ?? "");
  return specifier === "recodec/codec" || isCopy
    ? members.filter((it) => it !== "default").join(".")
    : undefined;
}
