import { posix } from "node:path";
import { isRecord } from "../../../project/packages.ts";
import type { Project } from "../../../project/project.ts";
import { memoize } from "../../memoize.ts";
import { ImportGraph } from "./graph.ts";
import { packageNameOf } from "./resolver.ts";
import { specifiersOf } from "./specifiers.ts";

const BUNDLER = /vite|webpack|parcel|rollup|esbuild|rspack|rsbuild|astro|react-scripts|dev-server/;

/** The files that a page hands straight to the browser, each with one such page. */
export interface ScriptTags {
  /** Loaded without `type="module"`, so that they can import nothing. */
  readonly classic: Map<string, string>;
  /** Modules that no bundler sees, so that they can import only by path. */
  readonly unbundled: Map<string, string>;
}

export const scriptTags = memoize((project: Project): ScriptTags => {
  const tags: ScriptTags = { classic: new Map(), unbundled: new Map() };
  for (const { path: page, text = "" } of project.unparsed("javascript")) {
    if (/\.(vue|svelte|astro|marko)$/.test(page) || !text.includes("<script")) continue;
    const graph = ImportGraph.of(project);
    const modules: string[] = [];
    for (const [tag] of text.matchAll(/<script\b[^>]*>/gi)) {
      const files = filesNamedIn(project, page, tag);
      if (/\btype\s*=\s*["']?module/.test(tag)) modules.push(...files);
      else for (const file of files) tags.classic.set(file, page);
    }
    for (const { specifier } of specifiersOf({ text }).imports)
      if (/^[./]/.test(specifier)) modules.push(...filesNamedIn(project, page, specifier));
    const loaded = modules.flatMap((it) => [it, ...graph.reachableFrom(it)]);
    const hasImportMap = /type\s*=\s*["']?importmap/.test(text);
    if (!hasBundler(graph) && (hasImportMap || !loaded.some((it) => needsBundler(project, it))))
      for (const file of loaded) tags.unbundled.set(file, page);
  }
  return tags;
});

/** A URL starts at a folder that only the server knows, so any file that ends like it may be meant. */
function filesNamedIn(project: Project, page: string, text: string): string[] {
  const url = /(?<![\w:./@-])[\w./@-]+\.[cm]?[jt]sx?\b/.exec(text)?.[0];
  if (url === undefined || url.startsWith("//")) return [];
  const beside = project.file(posix.join(posix.dirname(page), url))?.path;
  if (beside !== undefined) return [beside];
  const tail = `/${url.replace(/^(\.*\/)+/, "")}`;
  return project.paths.filter((it) => `/${it}`.endsWith(tail) || tail.endsWith(`/${it}`));
}

function hasBundler({ resolver }: ImportGraph): boolean {
  return resolver.packages
    .flatMap(({ fields }) => [fields.dependencies, fields.devDependencies])
    .some((section) => isRecord(section) && Object.keys(section).some((it) => BUNDLER.test(it)));
}

function needsBundler(project: Project, path: string): boolean {
  const { imports } = specifiersOf(project.file(path) ?? { text: undefined });
  return (
    !/\.m?js$/.test(path) ||
    imports.some(({ specifier }) => !specifier.includes(":") && packageNameOf(specifier))
  );
}
