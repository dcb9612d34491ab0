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
