import type * as t from "@babel/types";
import { activeText, isForeign, isSource } from "../../../project/file-kinds.ts";
import type { Project, SourceFile } from "../../../project/project.ts";
import { wordPattern, mentions } from "../mentions.ts";
import { escaped } from "../../patterns.ts";
import { placeOf, scriptOf, type Script } from "../script.ts";
import { keyOf } from "../syntax.ts";
import { nameOf } from "./exports.ts";
import { ImportGraph, moduleName } from "./graph.ts";
import type { Origin, Origins } from "./origins.ts";

/** `require` as a value or a method, or a function that makes one. Such a file may load anything. */
const OTHER_LOADER = /\brequire\b(?!\s*\(\s*["'`])|[\w.]require\b|Require\b|\bdefine\s*\(/;

/** How many characters may part a name from the module that a command or a config takes it from. */
const NEARBY = 200;

interface Text {
  readonly path: string;
  readonly text: string;
}

/** What the mentions of one name may mean, besides the uses that a pass sees and rewrites. */
interface Strays {
  /** A file with a mention that cannot be followed, and so may mean any export of this name. */
  anything: string | undefined;
  /** For each module, a file outside the pass that takes the name from it. */
  readonly modules: Map<Script, string>;
  /** Configs, commands and strings that hold the name. They mean a module that they also name. */
  readonly texts: Text[];
}

/** Searches the whole repository for the names that some files export, and accounts for each mention. */
export class StrayMentions {
  readonly #project: Project;
  readonly #graph: ImportGraph;
  readonly #scripts: ReadonlySet<Script>;
  readonly #origins: Origins;
  readonly #strays = new Map<string, Strays>();
  readonly #exporters = new Map<string, readonly string[]>();
  #foreign: readonly Text[] | undefined;

  /** `scripts` are the files whose uses the pass rewrites. */
  constructor(project: Project, scripts: readonly Script[], origins: Origins) {
    this.#project = project;
    this.#graph = ImportGraph.of(project);
    this.#scripts = new Set(scripts);
    this.#origins = origins;
  }

  hasStandIn(module: Script, name: string): boolean {
    const paths = this.#exporters.get(name) ?? this.#unimportedExporters(name);
    this.#exporters.set(name, paths);
    return paths.some((path) => !this.#graph.reachableFrom(path).has(module.file.path));
  }

  /** The files outside the pass that export this name, and that nothing imports. */
  #unimportedExporters(name: string): readonly string[] {
    const word = escaped(name);
    const exported = new RegExp(
      String.raw`\bexport\s+(async\s+)?(const|let|function)\s+${word}\b|\bexports\.${word}\s*=|\bexports\s*=\s*\{[^}]*\b${word}\b`,
    );
    return this.#filesWith(name)
      .filter(({ path }) => !this.#origins.enters(path))
      .filter(({ path, text }) => this.#graph.importsInto(path).length === 0 && exported.test(text))
      .map(({ path }) => path);
  }

  /** A file with a mention that the pass does not see, and that may mean this export of the module. */
  fileThatMayMean(module: Script, name: string): string | undefined {
    const strays = this.#strays.get(name) ?? this.#find(name);
    this.#strays.set(name, strays);
    const stem = moduleName(module.file.path).replace(/[^\w-]/g, ".");
    const named = new RegExp(
      String.raw`\b${stem}[.#:](${escaped(name)}|[cm]?[jt]sx?)\b|/${stem}\b`,
    );
    const names = ({ path, text }: Text): boolean =>
      this.#graph.reachableFrom(path).has(module.file.path) ||
      Array.from(
        text.matchAll(new RegExp(String.raw`(?<![\w$])${escaped(name)}(?![\w$])`, "g")),
        ({ index }) => text.slice(Math.max(0, index - NEARBY), index + NEARBY),
      ).some((it) => named.test(it) || /\b(require|import)\s*\(/.test(it));
    return strays.anything ?? strays.modules.get(module) ?? strays.texts.find(names)?.path;
  }

  #find(name: string): Strays {
    const project = this.#project;
    this.#foreign ??= project.paths
      .filter(isForeign)
      .map((path) => ({ path, text: activeText(path, project.read(path) ?? "") }));
    const unparsed = project
      .unparsed("javascript")
      .map(({ path, text = name }) => ({ path, text }))
      .filter(({ text }) => mentions(text, name));
    // A framework may give a component any function with no import. A page or a workflow gets none.
    const isOpen = ({ path, text }: Text): boolean =>
      isSource(path) ||
      text === name ||
      text.startsWith("#!") ||
      this.#graph.hasUnresolvedImport(path) ||
      (/\.(vue|svelte|astro|mdx|marko)$/.test(path) && isCalledIn(text, name));
    const strays: Strays = {
      anything: unparsed.find(isOpen)?.path,
      modules: new Map(),
      texts: [...unparsed, ...this.#foreign.filter(({ text }) => mentions(text, name))],
    };
    for (const file of this.#filesWith(name)) {
      if (strays.anything || !this.#needsALook(file, name)) continue;
      const script = scriptOf(file);
      const inTypes = new RegExp(String.raw`@import\b[^@]*\b${escaped(name)}\b`);
      if (script.comments.some(({ value }) => inTypes.test(value))) strays.anything = file.path;
      const inString = new RegExp(String.raw`[.#:{\s]${escaped(name)}\b`);
      for (const node of script.nodes) this.#account(script, node, { name, inString }, strays);
    }
    return strays;
  }

  #filesWith(name: string): readonly SourceFile[] {
    return this.#project.search("javascript", wordPattern(name), name);
  }

  /** A file that imports only what is known, and none of `scripts`, has no way to their exports. */
  #needsALook({ path, text }: SourceFile, name: string): boolean {
    // A framework may import a function by itself, and a string may hold a command.
    const member = new RegExp(String.raw`[.#:]${escaped(name)}\b`, "g");
    const isQuoted = ({ index }: RegExpExecArray): boolean => {
      const line = text.slice(text.lastIndexOf("\n", index) + 1, index);
      const quote = line.search(/["'`]/);
      return quote !== -1 && /[/(]/.test(line.slice(quote));
    };
    return (
      this.#graph.hasUnresolvedImport(path) ||
      [...this.#graph.importsOf(path)].some((it) => this.#origins.enters(it)) ||
      OTHER_LOADER.test(text) ||
      isCalledIn(text, name) ||
      [...text.matchAll(member)].some(isQuoted)
    );
  }

  #account(
    script: Script,
    node: t.Node,
    { name, inString }: { name: string; inString: RegExp },
    strays: Strays,
  ): void {
    if (node.type === "StringLiteral" || node.type === "TemplateElement") {
      const text = script.slice(node);
      const isSpecifier = /^(Import|Export)/.test(script.parent(node)?.type ?? "");
      if (!isSpecifier && inString.test(text) && /[/(]/.test(text))
        strays.texts.push({ path: placeOf(script, node), text });
    } else if (node.type === "Identifier" && node.name === name) {
      const isCalled = script.parent(node)?.type === "CallExpression";
      if (isCalled && script.isVariable(node) && !script.binding(node))
        strays.anything = placeOf(script, node);
    } else if (pickedName(script, node) === name) {
      const origin = this.#origins.of(script, node);
      const step = origin?.route.find((it) => it.site === node);
      if (step && !this.#scripts.has(script))
        strays.modules.set(step.export.script, placeOf(script, node));
      if (!step && this.#mayBeAnExport(script, node, origin))
        strays.anything = placeOf(script, node);
    }
  }

  #mayBeAnExport(script: Script, node: t.Node, origin: Origin | undefined): boolean {
    if (origin?.kind === "external") {
      if (origin.file !== undefined) return this.#graph.hasUnknownExports(origin.file);
      const { path } = (origin.route.at(-1)?.export.script ?? script).file;
      const { resolver } = this.#graph;
      return (
        resolver.resolveAll(path, origin.specifier).length === 0 &&
        !resolver.isThirdParty(path, origin.specifier)
      );
    }
    if (origin !== undefined) return false;
    if (/Specifier$/.test(node.type)) return this.#graph.hasUnresolvedImport(script.file.path);
    const owner = "object" in node ? node.object : script.parent(node);
    const made = owner && this.#origins.of(script, owner);
    if (made?.kind === "module") return this.#graph.hasUnknownExports(made.script.file.path);
    if (made?.kind === "external") return this.#mayBeAnExport(script, node, made);
    return made?.kind === "value" && OTHER_LOADER.test(made.script.text) && isLoad(made.node);
  }
}

/** The name that a node takes out of something else, which may be a module. */
function pickedName(script: Script, node: t.Node): string | undefined {
  switch (node.type) {
    case "ImportSpecifier":
      return nameOf(node.imported);
    case "ExportSpecifier":
      return script.binding(node.local) ? undefined : node.local.name;
    case "MemberExpression":
    case "OptionalMemberExpression":
      return keyOf(node);
    case "ObjectProperty":
      return script.parent(node)?.type === "ObjectPattern" ? keyOf(node) : undefined;
    default:
      return undefined;
  }
}

/** Whether it is a call that could be one of `require` under another name. */
function isLoad(node: t.Node): boolean {
  if (node.type === "AwaitExpression") return isLoad(node.argument);
  return node.type === "CallExpression" && node.arguments.length === 1;
}

function isCalledIn(text: string, name: string): boolean {
  return new RegExp(
    String.raw`(?<![\w$.]|function )${escaped(name)}\s*(\(|\.(verify|decode|value)\()`,
  ).test(text);
}
