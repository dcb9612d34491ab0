import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../../src/project/installation.ts";
import { resultChains } from "../../../transforms/result-chains/transform.ts";
import { recodec } from "../../support/cli.ts";
import { makeProject, migrateFiles, readFiles } from "../../support/project.ts";
import { succeed } from "../../toolchains/process.ts";

const ladder = `export function sum(a, b) {
  if (a.TAG === "Ok") {
    if (b.TAG === "Ok") return a._0 + b._0;
    return b;
  }
  return a;
}
`;

const flat = `export function sum(a, b) {
  if (a.TAG !== "Ok") return a;
  if (b.TAG !== "Ok") return b;
  return a._0 + b._0;
}
`;

const switches = `let sum = (a, b) =>
  switch a {
  | None => None
  | Some(a) =>
    switch b {
    | None => None
    | Some(b) => Some(a + b)
    }
  }
`;

const withLetUnwrap = (isOn: boolean, version: string) => ({
  "package.json": JSON.stringify({ dependencies: { rescript: version } }),
  "rescript.json": JSON.stringify({ sources: "src", "experimental-features": { LetUnwrap: isOn } }),
  "src/Sum.res": switches,
});

test("it runs only when named, and adds no dependency", () => {
  const files = { "package.json": "{}\n", "sum.mjs": ladder };
  const root = makeProject(files);
  expect(recodec(root, ["migrate", "--allow-dirty"]).status).toBe(0);
  expect(readFiles(root)).toEqual(files);
  expect(recodec(root, ["migrate", "--allow-dirty", "--only", "result-chains"]).status).toBe(0);
  expect(readFiles(root)).toEqual({ ...files, "sum.mjs": flat });
});

test("jscodeshift -t runs it, in both languages", () => {
  const root = makeProject({ ...withLetUnwrap(true, "12.2.0"), "src/add.mjs": ladder });
  succeed(root, process.execPath, [
    join(packageRoot, "node_modules/jscodeshift/bin/jscodeshift.js"),
    "--transform",
    join(packageRoot, "transforms/result-chains"),
    "--extensions=mjs,res",
    "--fail-on-error",
    "--run-in-band",
    "src",
  ]);
  expect(readFiles(root)["src/add.mjs"]).toBe(flat);
  expect(readFiles(root)["src/Sum.res"]).toContain("let? Some(b) = b\n");
});

test.each([
  [false, "12.2.0", "a->Option.flatMap("],
  [true, "11.1.4", "a->Belt.Option.flatMap("],
])("with LetUnwrap %s on ReScript %s, there is no let?", async (isOn, version, form) => {
  const { after } = await migrateFiles(withLetUnwrap(isOn, version), [resultChains]);
  expect(after["src/Sum.res"]).toContain(form);
});

test("bundles and compiler output stay as they are", async () => {
  const files = {
    "vendor.min.js": ladder,
    "bundle.js": `export const text = "${"x".repeat(5000)}"; ${ladder.replaceAll("\n", "")}`,
    "Sum.res": "let one = 1\n",
    "Sum.res.mjs": ladder,
  };
  const { after, findings } = await migrateFiles(files, [resultChains]);
  expect(after).toEqual(files);
  expect(findings).toMatchObject([{ file: "Sum.res.mjs", rule: "compiler-output" }]);
});

test("an ignored ladder stays, even once the one around it is flat", async () => {
  const inner = "if (c.ok) { if (d.ok) return 1; return 2; } else return 3;";
  const source = `export function f(a, b) {
  if (a.ok) {
    if (b.ok) {
      return (c, d) => {
        // recodec-ignore: as in the specification
        ${inner}
      };
    }
    return b;
  }
  return a;
}
`;
  const { after, findings } = await migrateFiles({ "f.mjs": source }, [resultChains]);
  expect(after["f.mjs"]).toContain("if (!b.ok) {");
  expect(after["f.mjs"]).toContain(inner);
  expect(findings.map(({ line, rule }) => [line, rule])).toEqual([
    [2, "ladder"],
    [5, "ignored"],
  ]);
});
