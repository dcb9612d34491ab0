import type { Language } from "./project.ts";

export interface FileKind {
  readonly language: Language;
  /** The code sits inside other markup, which no parser here reads. */
  readonly embedded: boolean;
}

const kinds = new Map<string, FileKind>();
function register(language: Language, embedded: boolean, extensions: readonly string[]): void {
  for (const extension of extensions) kinds.set(extension, { language, embedded });
}
register("javascript", false, [".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"]);
register("javascript", true, [".vue", ".svelte", ".astro", ".mdx", ".marko", ".coffee", ".html"]);
register("rescript", false, [".res", ".resi"]);
register("reason", false, [".re", ".rei", ".ml", ".mli"]);

export function kindOf(path: string): FileKind | undefined {
  return kinds.get(path.slice(path.lastIndexOf(".")));
}

export function isSource(path: string): boolean {
  return kindOf(path)?.embedded === false;
}

/** Media, archives, style sheets, tables and generated records. Nothing in them calls any code. */
const INERT =
  /\.(png|jpe?g|gif|webp|avif|ico|svg|bmp|pdf|mp[34]|web[am]|mov|wav|ogg|woff2?|[ot]tf|eot|zip|t?gz|jar|wasm|node|css|s[ac]ss|less|[ct]sv|jsonl|map|snap|lock|log|patch|diff|po)$|[-.]lock\.(json|ya?ml)$|\.yarn\//i;
/** How a baseline of `check` starts, whatever it is called. It quotes code, and runs none. */
const BASELINE = /^\{\s*"version": 1,\s*"entries": \[\s*\{\s*"file":/;
const PROSE = /\.(md|markdown|txt|rst|adoc)$/i;

/** Whether a file of no known language may name the project's code: a template, a task, a config. */
export function isForeign(path: string): boolean {
  return kindOf(path) === undefined && !INERT.test(path);
}

/**
 * What may run of a file that is not parsed, on the lines where it stands. Examples in fences do not,
 * and of plain prose only the script elements do.
 */
export function activeText(path: string, text: string): string {
  const blank = (part: string): string => part.replace(/[^\n]+/g, "");
  if (BASELINE.test(text.slice(0, 100))) return "";
  if (!PROSE.test(path) && !path.endsWith(".mdx")) return text;
  const outsideExamples = text.replace(/^[ \t]*(`{3,}|~{3,})[^]*?^[ \t]*\1/gm, blank);
  if (path.endsWith(".mdx")) return outsideExamples;
  return outsideExamples.replace(/^<script\b[^]*?<\/script>|^.+/gm, (part) =>
    part.startsWith("<script") ? part : "",
  );
}

/** Whether a foreign file holds JavaScript, as an executable with no ending or a template may. */
export function holdsJavaScript(path: string, text: string): boolean {
  const code =
    /^#!.*\b(node|tsx|bun|deno|zx)\b|<script\b|\b(require|import)\s*\(\s*\\?["'`]|\bimport\b[^;"']*\bfrom\s*["']/;
  return !/\.json$/.test(path) && code.test(activeText(path, text));
}
