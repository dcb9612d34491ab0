import { join, posix } from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../../src/project/installation.ts";
import { sourceEntries } from "../../src/project/vendor/runtime-home.ts";
import type { Tree } from "./tree.ts";
import { plainExports } from "./plain-exports.ts";

/**
 * `recodec/codec` and `recodec/result`, each as one ES module and one CommonJS module. Both share
 * one set of declarations, so that a codec has one type however it was imported.
 */
export async function runtimeFiles(compiled: Tree): Promise<Tree> {
  const tree: Tree = new Map();
  for (const [path, content] of compiled) {
    const name = /^codec\/(.*)\.d\.ts$/.exec(path)?.[1];
    if (name === undefined) continue;
    const text = content.toString().replace(/(["']\.\.?\/[^"']*)\.[jt]s(["'])/g, "$1.cjs$2");
    tree.set(`types/${name}.d.cts`, Buffer.from(text));
    // Before 4.7, TypeScript knows no `.d.cts`, and older ones lack `type` in an import and `const` on a type parameter.
    const old = text
      .replaceAll('.cjs"', '"')
      .replace(/(?<=<|, )const /g, "")
      .replace(/^(im|ex)port \{.*/gm, (it) => it.replace(/\btype /g, ""));
    tree.set(`old-types/${name}.d.ts`, Buffer.from(old));
  }
  for (const [name, entry] of Object.entries(sourceEntries)) {
    if (!compiled.has(`codec/${entry}.js`)) continue;
    const types = Buffer.from(`export * from "./${posix.join("types", entry)}.cjs";\n`);
    tree.set(`${name}.d.mts`, types).set(`${name}.d.cts`, types);
    tree
      .set(`${name}.mjs`, markConstructors(await bundle(entry, "esm"), compiled))
      .set(`${name}.cjs`, await bundle(entry, "cjs"));
  }
  return tree;
}

export function entriesOf(runtime: Tree): string[] {
  return [...runtime.keys()].flatMap((path) => /^(\w+)\.mjs$/.exec(path)?.[1] ?? []);
}

/** Jest 27, webpack 4 and TypeScript's `node10` resolution ignore `exports`, and look for a folder of the entry's name. */
export function entryFolders(runtime: Tree): Tree {
  return new Map(
    entriesOf(runtime).map((entry) => {
      const built = `../dist/runtime/${entry}`;
      const manifest = {
        type: "module",
        sideEffects: false,
        main: `${built}.cjs`,
        types: `../dist/runtime/old-types/${entry === "codec" ? "" : `${entry}/`}index.d.ts`,
      };
      return [`${entry}/package.json`, Buffer.from(`${JSON.stringify(manifest)}\n`)];
    }),
  );
}

/** A signature that gives a codec, in a declaration file. */
const CONSTRUCTOR =
  /^export declare function (\w+)(?:(?!^export)[^])*?\): (?:Like<|Codec<|Decoder<|Encoder<|Member<|C\b)/gm;

/** Tells bundlers that a codec which nothing uses need not be made. */
function markConstructors(bundled: Buffer, compiled: Tree): Buffer {
  const declarations = [...compiled].filter(([path]) => /^codec\/[^/]+\.d\.ts$/.test(path));
  const names = new Set(
    declarations.flatMap(([, text]) =>
      [...text.toString().matchAll(CONSTRUCTOR)].map((it) => it[1]),
    ),
  );
  const marked = bundled
    .toString()
    .replace(/^function (\w+)\(/gm, (head, name: string) =>
      names.has(name) ? `// @__NO_SIDE_EFFECTS__\n${head}` : head,
    );
  return Buffer.from(marked);
}

async function bundle(entry: string, format: "esm" | "cjs"): Promise<Buffer> {
  const { outputFiles } = await build({
    absWorkingDir: packageRoot,
    entryPoints: [join("codec", `${entry}.ts`)],
    bundle: true,
    format,
    // For CommonJS this lists the exports, so that an ES module can import them by name.
    platform: "node",
    // webpack 4 cannot parse anything newer.
    target: "es2019",
    footer: plainExports(format),
    write: false,
  });
  return Buffer.concat(outputFiles.map(({ contents }) => contents));
}
