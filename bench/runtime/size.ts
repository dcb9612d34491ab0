import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

export const OBJECT_PROGRAM = `
  const user = C.object({
    id: C.int,
    name: C.field("full_name", C.string),
    email: C.optional(C.string),
    tags: C.array(C.string),
  });
  export const read = (json) => C.decode(user, json);`;

export const DEFAULTS_PROGRAM = `${OBJECT_PROGRAM}
  export const more = C.object({ born: C.lenient(C.int), tags: C.withDefault(C.json, []) });`;

/** What a browser gets of a program that has the runtime as `C`. */
export function minified(program: string, entry = "./codec/index.ts"): string {
  const { outputFiles } = buildSync({
    stdin: {
      contents: `import * as C from "${entry}";${program}`,
      resolveDir: join(import.meta.dirname, "../.."),
    },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "neutral",
    target: "es2020",
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
}

export function gzippedSize(program: string, entry?: string): number {
  return gzipSync(minified(program, entry), { level: 9 }).length;
}
