import type * as t from "@babel/types";
import { isMinified } from "../../../src/languages/javascript/compiled.ts";
import { feedsJson, mentions } from "../../../src/languages/javascript/mentions.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import { isTypeScript } from "../../../src/languages/javascript/parse.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { topLevelsOf, type TopLevel } from "../../../src/languages/javascript/top-level.ts";
import { memoize } from "../../../src/languages/memoize.ts";
import { kindOf } from "../../../src/project/file-kinds.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { Catalogue } from "./catalogue.ts";
import type { Library } from "./libraries/library.ts";
import { staticMethodsOf } from "./methods.ts";
import { Recogniser } from "./recogniser.ts";
import { guardFiles } from "./seeds.ts";
import { Symbols } from "./symbols.ts";
import { importPattern, openFunctions, Vocabulary } from "./traces.ts";

/** Finds the definitions and all who use them, parsing as few files as it can. Undefined if there is nothing to migrate. */
export function discover(project: Project, libraries: readonly Library[]): Catalogue | undefined {
  const importers = project.search("javascript", importPattern(libraries));
  const vocabulary = new Vocabulary(textsOf(project));
  const guards = guardFiles(project, vocabulary);
  if (importers.length + guards.length === 0) return undefined;

  const symbols = new Symbols(project, libraries);
  const catalogue = new Catalogue(symbols);
  const recogniser = new Recogniser(catalogue);
  const state = (): string => {
    const readings = [...catalogue.definitions, ...catalogue.methods].map((it) => [
      it.kind,
      it.role,
      it.library?.name,
      it.parameters.map((p) => p.decodes),
    ]);
    return `${symbols.scripts.size} ${readings.join()}`;
  };
  const summary = (): string =>
    [...catalogue.definitions, ...catalogue.methods]
      .map((it) => recogniser.summaryOf(it))
      .join(" ");
  const addUsers = (everyUser: boolean): boolean => {
    const known = [...symbols.scripts];
    for (const script of known)
      for (const file of usersOf(catalogue, script, everyUser, vocabulary)) symbols.add(file);
    return symbols.scripts.size > known.length;
  };
  /** Returns true if one more reading would change nothing. */
  const grow = (everyUser: boolean): boolean => {
    let isSettled = false;
    for (const seen = new Set<string>(); !seen.has(state());) {
      seen.add(state());
      const before = summary();
      for (const script of symbols.scripts) {
        for (const candidate of [...topLevelsOf(script), ...localsOf(script)])
          recogniser.define(candidate);
        for (const method of staticMethodsOf(symbols, script)) recogniser.defineMethod(method);
      }
      isSettled = !addUsers(everyUser) && summary() === before;
    }
    return isSettled;
  };
  for (const file of [...importers, ...guards]) symbols.add(file);
  const isSettled = grow(false);
  const findHosts = (): void => {
    for (const script of symbols.scripts)
      for (const [site, hosts] of script.file.editable ? recogniser.hostsIn(script) : [])
        catalogue.hosts.set(site, hosts);
  };
  findHosts();
  const found = importers.length + catalogue.methods.length + catalogue.hosts.size;
  if (found === 0 && catalogue.definitions.every((it) => it.role === "helper")) return undefined;
  if (isSettled && !addUsers(true)) return catalogue;
  grow(true);
  findHosts();
  return catalogue;
}

/** The further importers that may name what a file exports. Until a decoder is found, only those that may hold one. */
function usersOf(
  catalogue: Catalogue,
  script: Script,
  everyUser: boolean,
  vocabulary: Vocabulary,
): SourceFile[] {
  const { symbols } = catalogue;
  const { named, stars } = exportsOf(script);
  const modules = stars.length > 0 ? symbols.origins.withStars(script) : [script];
  const names = modules.flatMap((module) =>
    [...exportsOf(module).named.values()]
      .filter(
        ({ value }) =>
          catalogue.anyUse(module, value) ??
          catalogue.methodsOf(module).find((it) => it.binding === module.binding(value)) ??
          symbols.member(module, value) ??
          isModule(symbols, module, value),
      )
      .map((it) => it.name),
  );
  const passesLibrary = stars.some((it) => symbols.libraryFor(script, it));
  if (named.size + stars.length === 0 || (names.length === 0 && !passesLibrary)) return [];
  const passesOn = /\bexport\s*\*|\bmodule\.exports\s*=\s*require|\.\.\.require/;
  return symbols.graph.importersOf(script.file.path).filter(({ path, text }) => {
    if (symbols.origins.enters(path)) return false;
    if (passesLibrary || passesOn.test(text)) return true;
    const mentioned = names.filter((it) => it === "default" || mentions(text, it));
    if (everyUser) return mentioned.length > 0 || /\bimport\s*\*|\brequire\(/.test(text);
    if (mentioned.length === 0) return false;
    const open =
      /\bexport\s*\{/.test(text) && /\}\s*from\b/.test(text.slice(text.search(/\bexport\s*\{/)));
    const functions = openFunctions(text, isTypeScript(path), vocabulary);
    return (
      open ||
      mentioned.some(
        (name) =>
          feedsJson(text, name) ||
          functions.some((it) => name === "default" || mentions(it.text, name)),
      )
    );
  });
}

/** `export * as decode from "./decode"`. */
function isModule(symbols: Symbols, script: Script, node: t.Node): boolean {
  return symbols.origins.of(script, node)?.kind === "module";
}

/** Constants inside functions, which may hold a decoder that is built from a library's parts. */
const localsOf = memoize((script: Script): readonly TopLevel[] => {
  const declarations = script.nodes.filter((it) => it.type === "VariableDeclaration");
  return declarations.flatMap((statement) => {
    const [only, second] = statement.declarations;
    const binding = script.binding(only?.id);
    if (only?.id.type !== "Identifier") return [];
    if (
      second ||
      only.init?.type !== "CallExpression" ||
      !binding?.constant ||
      // A namespace's export is read as a member, far from here.
      script.parent(statement)?.type === "ExportNamedDeclaration" ||
      script.isTopLevel(binding)
    )
      return [];
    return [{ script, statement, id: only.id, binding, value: only.init }];
  });
});

/** Read past `search`, which reports each file that it finds and that is too large to parse. */
function textsOf(project: Project): string[] {
  return project.paths.flatMap((path) => {
    const text = kindOf(path)?.language === "javascript" ? project.read(path) : undefined;
    return text === undefined || isMinified({ path, text }) ? [] : [text];
  });
}
