import { createRequire } from "node:module";
import { parse } from "@babel/parser";
import type * as Traverse from "@babel/traverse";
import { transformSync } from "esbuild";
import { type Edit, splice } from "../../src/layout/edit.ts";
import { EMBEDDED_FOLDER } from "../../src/project/vendor/copies.ts";
import type { Tree } from "./tree.ts";

// Loaders differ on the default export of a CommonJS module.
const traverse: typeof Traverse.default = createRequire(import.meta.url)("@babel/traverse");

/** The compiler names its own values without regard to raw code, so ours keep out of its way. */
const PREFIX = "recodec$";

/**
 * `Recodec.res` with the runtime inside it, for `--vendor`. A relative import would lead from where
 * the compiler writes, which a project may change. The declarations stay apart, for tree-shaking.
 */
export function embeddedRuntime(runtime: Tree, sources: Tree): Tree {
  const bundle = runtime.get("codec.mjs")?.toString() ?? "";
  // Raw code stands between backticks.
  const { code } = transformSync(bundle, { supported: { "template-literal": false } });
  const { script, names } = asScript(code.replaceAll("`", "\\x60"));
  if (/`|\$\{|\\[\\$]/.test(script))
    throw new Error("The runtime cannot stand in a ReScript template.");
  const module = (sources.get("codec/rescript/Recodec.res") ?? "")
    .toString()
    .replace(
      /@module\("recodec\/codec"\)([^]*?= )"(\w+)"/g,
      (_, signature: string, name: string) => {
        if (!names.has(name)) throw new Error(`Recodec.res needs ${name}, which is not exported.`);
        return `@val${signature}"${names.get(name)}"`;
      },
    );
  const text = `%%raw(\`\n${script.trim()}\n\`)\n\n${module}`;
  return new Map([[`${EMBEDDED_FOLDER}/Recodec.res`, Buffer.from(text)]]);
}

/** The module without its list of exports, and the name that each export has in it. */
function asScript(code: string): { script: string; names: Map<string, string> } {
  const edits = new Map<number, Edit>();
  const names = new Map<string, string>();
  const replace = (node: { start?: number | null; end?: number | null }, text: string): void => {
    const start = node.start ?? 0;
    edits.set(start, { start, end: node.end ?? start, text });
  };
  traverse.default(parse(code, { sourceType: "module" }), {
    ExportNamedDeclaration(path) {
      for (const it of path.node.specifiers) {
        if (it.type === "ExportSpecifier" && it.exported.type === "Identifier")
          names.set(it.exported.name, PREFIX + it.local.name);
      }
      replace(path.node, "");
      path.skip();
    },
    Identifier(path) {
      const { node, parent, key } = path;
      const isLabel = (key === "key" || key === "property") && !Reflect.get(parent, "computed");
      const scope =
        parent.type === "FunctionDeclaration" && key === "id" ? path.scope.parent : path.scope;
      if (isLabel || !scope.getBinding(node.name)?.scope.path.isProgram()) return;
      const isShorthand = parent.type === "ObjectProperty" && parent.shorthand;
      replace(node, `${isShorthand ? `${node.name}: ` : ""}${PREFIX}${node.name}`);
    },
  });
  return { script: splice(code, [...edits.values()]), names };
}
