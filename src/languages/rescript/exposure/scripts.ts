import { posix } from "node:path";
import type { Project, UnparsedFile } from "../../../project/project.ts";
import { moduleNameOf, wordPattern } from "../names.ts";
import { parseReScript } from "../parse.ts";
import { findAll, is } from "../tree.ts";
import { isRaw } from "./extensions.ts";

/** Code that is not ReScript, and so uses ReScript modules only as they are compiled. */
interface Script {
  readonly path: string;
  readonly text: string;
  /** The places that may be the path of a compiled module, by that module. `*` is any module. */
  readonly loads: ReadonlyMap<string, readonly Load[]>;
}

/**
 * `named`: whatever the script takes from the module, it names. `whole`: it may take anything.
 * `elsewhere`: it tells other code where the module is, as a bundler's alias or a manifest does.
 */
type Load = "named" | "whole" | "elsewhere";

const specifier = /(?<=\b(?:from|import|require)\s*\(?\s*["'`])[^"'`\n]+/g;
const compiledPath = /(?<![\w$-])[\w$-]+\.(?:bs|res|gen|[cm]?js)\b/g;
/** A specifier that is computed, or a bundler's glob. */
const computedPath = /\b(import|require|glob\w*|context)\s*\([^\n;]{0,200}[*}"'`\\]\.(bs|res)\\?\./;
const otherAsset = /\.(s?css|less|json|svg|png|html|vue|svelte)$/;

/** The project's JavaScript, markup and manifests, and the JavaScript inside its ReScript. */
export class Scripts {
  readonly #scripts: readonly Script[];
  readonly #mentioners = new Map<RegExp, string | undefined>();
  /** A file that cannot be read may use anything. */
  readonly #unread: UnparsedFile | undefined;

  constructor(project: Project) {
    const modules = new Set(
      project.paths.filter((path) => /\.(res|re|ml)$/.test(path)).map(moduleNameOf),
    );
    const isOutput = ({ path, text = "" }: UnparsedFile): boolean =>
      modules.has(moduleNameOf(path)) && /generated (by|from)/i.test(text.slice(0, 200));
    const manifests = project.paths.filter((path) => posix.basename(path) === "package.json");
    const files = [
      ...project.search("javascript", /\S/),
      ...project.unparsed("javascript"),
      ...manifests.map((path) => ({ path, text: project.read(path) ?? "" })),
      ...inlineScripts(project),
    ].filter((it) => !isOutput(it));
    this.#unread = files.find(({ text }) => text === undefined);
    this.#scripts = files.map(({ path, text = "" }) => ({
      path,
      text,
      loads: loadsIn(text, modules),
    }));
  }

  /** A file that may take a member of one of these compiled modules; without a name, any member. */
  userOf(modules: readonly string[], name?: string): string | undefined {
    const word = name === undefined ? undefined : wordPattern(name);
    const mentions = ({ text }: Script): boolean => word?.test(text) ?? true;
    const user = this.#scripts.find((script) => {
      const loads = modules.flatMap((it) => script.loads.get(it) ?? []);
      if (loads.includes("whole") || (loads.length > 0 && mentions(script))) return true;
      const leadsOn = loads.includes("elsewhere") || script.loads.has("*");
      return leadsOn && word !== undefined && this.#scripts.some(mentions);
    });
    return (user ?? this.#unread)?.path;
  }

  /** A file that has this text. */
  mentioning(pattern: RegExp): string | undefined {
    if (!this.#mentioners.has(pattern))
      this.#mentioners.set(pattern, this.#scripts.find(({ text }) => pattern.test(text))?.path);
    return this.#mentioners.get(pattern);
  }
}

/** Raw code, and externals that bind to a file of the project's. */
function inlineScripts(project: Project): UnparsedFile[] {
  const pattern = /%(bs\.)?raw\b|@(bs\.)?module\(\s*["`]\./;
  return project.search("rescript", pattern).map((file) => {
    const parts = findAll(parseReScript(file), "extension", "external").flatMap((node) =>
      isRaw(node) || is(node, "external") ? file.text.slice(node.start, node.end) : [],
    );
    return { path: file.path, text: parts.join("\n").replace(/\bmodule\(/g, "require(") };
  });
}

function loadsIn(text: string, modules: ReadonlySet<string>): Map<string, Load[]> {
  const loads = new Map<string, Load[]>();
  const add = (module: string, load: Load): void =>
    void loads.set(module, [...(loads.get(module) ?? []), load]);
  if (computedPath.test(text)) add("*", "elsewhere");
  const specifiers = [...text.matchAll(specifier)];
  for (const { 0: path, index } of specifiers) {
    const module = moduleNameOf(path);
    if (!modules.has(module) || otherAsset.test(path)) continue;
    // A bare word is a package, unless a bundler is told to look for it among the sources.
    add(module, /[./]/.test(path) ? loadAt(text, index, index + path.length) : "named");
  }
  for (const { 0: path, index } of text.matchAll(compiledPath)) {
    const isSpecifier = specifiers.some(
      (it) => it.index <= index && index < it.index + it[0].length,
    );
    if (!isSpecifier && modules.has(moduleNameOf(path))) add(moduleNameOf(path), "elsewhere");
  }
  return loads;
}

/** How the module of the specifier in this range is used. */
function loadAt(text: string, start: number, end: number): Load {
  const before = text.slice(Math.max(0, start - 200), start - 1);
  const after = text.slice(end + 1, end + 20);
  if (/\bexport\s*\*[^;]*from\s*$|(\bexports\s*=|\.\.\.)\s*require\s*\(\s*$/.test(before))
    return /^\s*\)\s*\.\w/.test(after) ? "named" : "whole";
  const binding =
    /(?:\*\s*as|\bimport|\b(?:const|let|var))\s+([\w$]+)\s*(?:from|=\s*(?:require|await\s+import)\s*\()\s*$/;
  const namespace = /^\s*\)\s*\.\w/.test(after) ? undefined : binding.exec(before)?.[1];
  if (namespace !== undefined) {
    const name = namespace.replaceAll("$", "\\$");
    const bare = new RegExp(`(?<![\\w$./'"\`<-])${name}(?![\\w$/'"\`-]|\\s*\\??\\.\\s*\\w)`, "g");
    // One is the binding itself.
    return (text.match(bare)?.length ?? 0) > 1 ? "whole" : "named";
  }
  const isStatement = /\b(from|import)\s*$/.test(before);
  return isStatement ||
    /\}\s*=\s*require\s*\(\s*$/.test(before) ||
    /^\s*\)\s*\.(?!then\b)\w/.test(after)
    ? "named"
    : "elsewhere";
}
