import type { Tree } from "./tree.ts";

/**
 * jscodeshift `require`s the path that it is given. So each transform's folder gets a manifest that
 * leads to a CommonJS module, which hands over to the shared adapter.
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
  const { transformFile } = await import("../src/pipeline/jscodeshift.js");
  return transformFile(${JSON.stringify(name)}, file, api, options);
};
`;
}
