import { entriesOf } from "./runtime.ts";
import type { Tree } from "./tree.ts";

/** Where a user's compiler puts the JavaScript of the ReScript modules: beside them, or in `lib`. */
const outputFolders = ["codec/rescript", "lib"];

/**
 * That output may be CommonJS in a `.js` file, which this package's `"type": "module"` would forbid.
 * So each folder is a package scope of its own with no type. A checkout that a project links to lies
 * in no `node_modules`, so each scope also holds a package that leads to the runtime. It is not packed.
 */
export function reScriptScopes(runtime: Tree): Tree {
  const entries = entriesOf(runtime);
  const exports = entries.map((entry) => [
    `./${entry}`,
    { import: `./link-${entry}.mjs`, require: `./link-${entry}.cjs` },
  ]);
  const manifest = { name: "recodec", exports: Object.fromEntries(exports) };

  const tree: Tree = new Map();
  for (const folder of outputFolders) {
    const link = `${folder}/node_modules/recodec`;
    const add = (name: string, text: string): void => {
      tree.set(`${link}/${name}`, Buffer.from(`${text}\n`));
    };
    tree.set(`${folder}/package.json`, Buffer.from('{ "sideEffects": false }\n'));
    add("package.json", JSON.stringify(manifest));
    for (const entry of entries) {
      const target = `${link.replace(/[^/]+/g, "..")}/dist/runtime/${entry}`;
      add(`link-${entry}.mjs`, `export * from "${target}.mjs";`);
      add(`link-${entry}.cjs`, `module.exports = require("${target}.cjs");`);
    }
  }
  return tree;
}
