import type { Tree } from "./tree.ts";

/**
 * jscodeshift `require`s the path that it is given. So each transform's folder gets a manifest that
 * leads to a CommonJS module, which imports the transform: Node 20 cannot `require` an ES module.
 */
export function jscodeshiftFiles(sources: Tree): Tree {
  const tree: Tree = new Map();
  for (const path of sources.keys()) {
    const name = /^transforms\/([^/]+)\/transform\.ts$/.exec(path)?.[1];
    if (name === undefined) continue;
    const entry = `dist/jscodeshift/${name}.cjs`;
    const manifest = { type: "module", main: `../../${entry}` };
    tree.set(`transforms/${name}/package.json`, Buffer.from(`${JSON.stringify(manifest)}\n`));
    tree.set(entry, Buffer.from(entryModule(name)));
  }
  return tree;
}

function entryModule(name: string): string {
  return `module.exports = async (file, api, options) => {
  const { default: transformer } = await import("../transforms/${name}/transform.js");
  return transformer(file, api, options);
};
`;
}
