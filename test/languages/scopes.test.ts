import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Traverse from "@babel/traverse";
import type * as t from "@babel/types";
import { expect, test } from "vitest";
import { parseJavaScript } from "../../src/languages/javascript/parse.ts";
import { Scopes } from "../../src/languages/javascript/scopes.ts";
import { scriptOf } from "../../src/languages/javascript/script.ts";
import { SyntaxFault } from "../../src/languages/syntax-fault.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { listFiles } from "../../src/project/list-files.ts";
import type { SourceFile } from "../../src/project/project.ts";

const traverse: typeof Traverse.default = createRequire(import.meta.url)("@babel/traverse").default;

function fileOf(path: string, text: string): SourceFile {
  return { path, text, language: "javascript", editable: true };
}

function place(node: t.Node | undefined): string {
  return node ? `${node.type}@${node.start}` : "none";
}

/** A line for each node: its parent, and what a name there means. */
function byBabel(file: SourceFile): string[] {
  const lines: string[] = [];
  traverse(parseJavaScript({ ...file }), {
    enter({ node, parentPath, scope }) {
      const binding = node.type === "Identifier" ? scope.getBinding(node.name) : undefined;
      const isImport = binding?.path.parent.type === "ImportDeclaration";
      const meaning = binding && [
        isImport ? "module" : binding.kind,
        ...[binding.identifier, binding.path.node, binding.scope.block].map(place),
        ...binding.constantViolations.map((it) => place(it.node)),
      ];
      lines.push(`${place(node)} in ${place(parentPath?.node)}: ${meaning}`);
    },
  });
  return lines;
}

function byScopes(file: SourceFile): string[] {
  const scopes = new Scopes(file.path, parseJavaScript({ ...file }).program);
  return scopes.nodes.map((node) => {
    const binding = node.type === "Identifier" ? scopes.at(node)?.lookup(node.name) : undefined;
    const meaning = binding && [
      binding.kind,
      ...[binding.identifier, binding.node, binding.scope.block, ...binding.writes].map(place),
    ];
    return `${place(node)} in ${place(scopes.parents.get(node))}: ${meaning}`;
  });
}

test.each([
  ["a.js", "function f(a = b, { c = d } = {}, ...e) { var b, d, a; arguments; () => arguments }"],
  ["a.js", "var arguments; function f() { arguments } () => arguments"],
  [
    "a.js",
    "for (var i = 0, j; ; i++) { var k = 1, l; function g() {} } for (var m in i) m; for (i of j);",
  ],
  ["a.js", "let a; ({ a, b: [a = 1, ...a] } = a); delete a; a += 1; --a; for ([a] of a);"],
  ["a.js", "(function f(f) { f }); (function g() { const g = 1; g }); (class A { m() { A } }); A"],
  [
    "a.js",
    "try {} catch ({ e = f }) { var f; e } try {} catch (e) { var e = 1 } try {} catch { e }",
  ],
  [
    "a.js",
    "let k; switch (k) { case k: let k } ({ [k](k) { k } }); class B { @k [k](k) {} static { var k } }",
  ],
  [
    "a.js",
    "var a; var a = 1; function a() {} { function a() {} a } x: for (;;) { let x; break x }",
  ],
  [
    "a.js",
    "import type { A } from 'a'; type B = A; declare var c: B; declare function d(): B; d(c)",
  ],
  [
    "a.ts",
    "import x = require('x'); namespace N { var x; x } enum E { x } declare class D {} D; E; x",
  ],
  [
    "a.ts",
    "import { type A, b } from 'a'; let c: A; (c as A) = b; c! = b; let f: (c: A) => typeof c",
  ],
  ["a.tsx", "export default function <T>({ A }: T) { using r = A; return <A b={r} /> }"],
])("scopes are Babel's in %s: %s", (path, text) => {
  expect(byScopes(fileOf(path, text))).toEqual(byBabel(fileOf(path, text)));
});

test.each(["node_modules/ajv/lib", "node_modules/semver", "fixtures/whole-programs"])(
  "scopes are Babel's in all of %s",
  (folder) => {
    const root = join(packageRoot, folder);
    const paths = listFiles({ root, inGit: false, named: [] }).filter((it) =>
      /\.[cm]?[jt]sx?$/.test(it),
    );
    expect(paths.length).toBeGreaterThan(20);
    for (const path of paths) {
      const file = fileOf(path, readFileSync(join(root, path), "utf8"));
      const own = byScopes(file).join("\n");
      if (!own.includes("TSParameterProperty")) expect(own, path).toBe(byBabel(file).join("\n"));
    }
  },
);

test("a parameter property hides an outer name, though Babel does not see it", () => {
  const script = scriptOf(
    fileOf("a.ts", "const x = 1; class A { constructor(private x = 2) { x } }"),
  );
  expect(script.binding(script.nodes.findLast((it) => it.type === "Identifier"))?.kind).toBe(
    "param",
  );
});

test("a name that is imported and declared is a syntax fault", () => {
  const file = fileOf("a.ts", "import type { A } from 'a'; class A {}");
  expect(() => scriptOf(file)).toThrow(SyntaxFault);
});

test("a tree that is too deep to follow is a syntax fault", () => {
  expect(() => scriptOf(fileOf("a.js", `a${".b".repeat(50_000)}`))).toThrow("nested too deeply");
});
