import { posix } from "node:path";
import type * as t from "@babel/types";
import type { TsConfigJson } from "get-tsconfig";
import { foldersAround, packagesAround } from "../../../project/packages.ts";
import type { Project } from "../../../project/project.ts";
import { readTsconfig } from "../../../project/tsconfig.ts";
import { describeVersions, isWithin, versionsOf } from "../../../project/versions.ts";
import { escaped } from "../../patterns.ts";
import { scriptOf, type Script } from "../script.ts";
import { ImportGraph } from "./graph.ts";
import { scriptTags } from "./script-tags.ts";

/** `import * as C from`, `const C = require()`, or TypeScript's `import C = require()`. */
export type ImportSyntax = "import" | "require" | "import-require";

export interface ModuleSystem {
  readonly syntax: ImportSyntax;
  /** Why no import of the runtime would work in the file, as a clause. */
  readonly obstacle?: string | undefined;
}

const BROWSER_GLOBALS = "window document self location localStorage chrome importScripts".split(
  " ",
);

/** How a file gets the runtime, in the way that whatever loads the file understands. */
export function moduleSystemOf(project: Project, script: Script): ModuleSystem {
  const { path } = script.file;
  const { body } = script.program;
  const type = packagesAround(project, path)[0]?.fields.type;
  const isModule = /\.m[jt]s$/.test(path) || (type === "module" && !/\.c[jt]s$/.test(path));
  const usesEsm = body.some((it) => /^(Import|Export)/.test(it.type) && !isTypeOnly(it));
  const tags = scriptTags(project);
  const typing = script.typescript ? typesObstacle(project, path) : undefined;
  if (typing) return { syntax: "import", obstacle: typing };

  if (usesEsm || (isModule && script.system === "esm" && !tags.classic.has(path))) {
    const page = tags.unbundled.get(path);
    const isBare = !project.runtimeSpecifier(path, "codec", "esm").startsWith(".");
    const obstacle = `${page} loads it with no bundler, so it can import the runtime only from a copy that --vendor makes`;
    return { syntax: "import", obstacle: page && isBare ? obstacle : undefined };
  }
  return script.typescript ? inTypeScript(project, script) : inJavaScript(project, script);
}

function inJavaScript(project: Project, script: Script): ModuleSystem {
  const { path } = script.file;
  const page = scriptTags(project).classic.get(path);
  const stays = (obstacle: string): ModuleSystem => ({ syntax: "require", obstacle });
  const tested = (name: string): boolean =>
    script.globals(name).some((it) => script.parent(it)?.type === "UnaryExpression");

  const isUniversal = ["module", "exports", "require", "define"].some(tested);
  if (script.globals("require").length > 0 && !isUniversal) return { syntax: "require" };
  if (page) return stays(`${page} loads it as a classic script, which cannot import the runtime`);
  if (isUniversal) return stays("it also runs where there is no `require` to load the runtime");
  if (script.system === "commonjs") return { syntax: "require" };

  const graph = ImportGraph.of(project);
  const bundled = graph
    .importersOf(path)
    .some((it) => !/\.m[jt]s$/.test(it.path) && scriptOf(it).system === "esm");
  if (bundled || script.nodes.some((it) => it.type === "JSXElement")) return { syntax: "import" };
  const global = BROWSER_GLOBALS.find((name) => script.globals(name).length > 0);
  if (global)
    return stays(`it is no module and uses \`${global}\`, so a browser may load it as it is`);
  return { syntax: "require", obstacle: sharedGlobal(project, script) };
}

function inTypeScript(project: Project, script: Script): ModuleSystem {
  const { path } = script.file;
  const options = compilerOptions(project, path);
  const module = options.module?.toLowerCase() ?? "commonjs";
  const isModule = script.program.body.some((it) => /^(TS)?(Import|Export)/.test(it.type));
  const emitsCommonJs = path.endsWith(".cts") || /^(commonjs|node)/.test(module);
  const usesCommonJs =
    script.system === "commonjs" || (emitsCommonJs && options.verbatimModuleSyntax === true);
  const syntax = usesCommonJs ? "import-require" : "import";
  if (isModule) return { syntax };
  if (options.outFile !== undefined || module === "none")
    return {
      syntax,
      obstacle: "tsconfig.json compiles it to a script, which cannot import the runtime",
    };
  if (usesCommonJs && ((!emitsCommonJs && module !== "preserve") || options.erasableSyntaxOnly))
    return {
      syntax,
      obstacle: "it is CommonJS, and tsconfig.json does not allow `import C = require()`",
    };
  const page = scriptTags(project).classic.get(path.replace(/\.ts$/, ".js"));
  const browser = BROWSER_GLOBALS.some((name) => script.globals(name).length > 0);
  if (page || (browser && !usesCommonJs && ImportGraph.of(project).importersOf(path).length === 0))
    return { syntax, obstacle: "it is no module, and a browser may load its output as it is" };
  return { syntax, obstacle: sharedGlobal(project, script) };
}

/** What a script declares is global. With an import it becomes a module, and that would end. */
function sharedGlobal(project: Project, script: Script): string | undefined {
  const names = script.topLevelNames;
  if (names.length === 0) return undefined;
  const any = new RegExp(String.raw`(?<![\w$.])(${names.map(escaped).join("|")})(?![\w$])`);
  for (const file of project.search("javascript", any)) {
    const other = file.path === script.file.path ? undefined : scriptOf(file);
    const name = names.find((it) => other?.globals(it).length);
    if (name) return `${file.path} uses its \`${name}\` as a global, so it cannot become a module`;
  }
  const named = ImportGraph.of(project).isReplaceable(script.file.path);
  const called = new RegExp(String.raw`${any.source}\s*\(`);
  const page = project.unparsed("javascript").find(({ text }) => text?.search(called) !== -1);
  if (page) return `${page.path} may use its functions as globals, so it cannot become a module`;
  return named && script.system !== "commonjs"
    ? "it is no module, and other code loads it by its path, perhaps as a plain script"
    : undefined;
}

/** Why the project's TypeScript could not find or read the runtime's declarations. */
function typesObstacle(project: Project, path: string): string | undefined {
  const compiler = versionsOf(project, path, "typescript");
  // A vendored copy is made of the runtime's sources.
  const isVendored = project.runtimeSpecifier(path, "codec", "esm").startsWith(".");
  const {
    moduleResolution,
    target = "",
    lib,
    skipLibCheck,
  } = compiler ? compilerOptions(project, path) : {};
  const oldest = skipLibCheck && !isVendored ? "3.9" : "4.7";
  if (compiler && isWithin(compiler, `<${oldest}.0`))
    return `the runtime's types need TypeScript ${oldest}${oldest === "4.7" && !isVendored ? " (or 3.9 with `skipLibCheck`)" : ""}, and ${describeVersions("TypeScript", compiler)}`;
  if (!compiler || !isWithin(compiler, "<6.0.0")) return undefined;
  if (/^classic$/i.test(moduleResolution ?? "") && !isVendored)
    return "tsconfig.json resolves modules the classic way, which finds no package";
  return /^es[35]$/i.test(target) && !lib && !skipLibCheck
    ? "the runtime's types need a newer `lib` than tsconfig.json has, or `skipLibCheck`"
    : undefined;
}

export function compilerOptions(project: Project, path: string): TsConfigJson.CompilerOptions {
  const config = foldersAround(path)
    .flatMap((folder) => ["tsconfig.json", "jsconfig.json"].map((it) => posix.join(folder, it)))
    .find((it) => project.read(it) !== undefined);
  return (config && readTsconfig(project.root, config)?.config.compilerOptions) || {};
}

function isTypeOnly(statement: t.Statement): boolean {
  return (
    ("importKind" in statement && statement.importKind === "type") ||
    ("exportKind" in statement && statement.exportKind === "type")
  );
}
