import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { javascriptProject, rescriptProject } from "./sandbox.ts";

const sets = fs
  .readdirSync(import.meta.dirname, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

test.each(sets)("the lock file of %s names no registry", (set) => {
  const lock = fs.readFileSync(path.join(import.meta.dirname, set, "package-lock.json"), "utf8");
  expect(lock).not.toContain('"resolved"');
});

const bsJson = `Js.log(Json.Decode.field("a", Json.Decode.int, Json.parseOrRaise("{\\"a\\":7}")))`;
const ppx = (name: string) => `@${name} type t = Some7(int)
Js.log(Js.Json.stringify(t_encode(Some7(7))))`;

test.each([
  ["bucklescript-5", "commonjs", "src/Main.re", bsJson, "7\n"],
  ["bucklescript-7", "commonjs", "src/Main.re", bsJson, "7\n"],
  ["rescript-9", "commonjs", "src/Main.res", `${bsJson}\n${ppx("decco")}`, '7\n["Some7",7]\n'],
  ["rescript-10", "commonjs", "src/Main.res", bsJson, "7\n"],
  ["rescript-10", "esm", "src/Main.res", bsJson, "7\n"],
  ["rescript-11", "commonjs", "src/Main.res", ppx("decco"), '["Some7",7]\n'],
  ["rescript-12", "esm", "src/Main.res", ppx("spice"), '["Some7",7]\n'],
] as const)("%s builds and runs its libraries as %s", (toolchain, module, file, code, printed) => {
  const project = rescriptProject({ toolchain, module, files: { [file]: code } });
  project.build();
  expect(project.run(file)).toBe(printed);
});

test.each([
  ["rescript-10", "main.cjs", 'const D = require("@glennsl/bs-json/src/Json_decode.bs.js");'],
  ["rescript-10", "main.mjs", 'import * as D from "@glennsl/bs-json/src/Json_decode.mjs";'],
  ["rescript-10", "main.mjs", 'import * as D from "@glennsl/bs-json/lib/es6/src/Json_decode.js";'],
  [
    "bucklescript-5",
    "main.cjs",
    'const D = require("@glennsl/bs-json/lib/js/src/Json_decode.bs.js");',
  ],
])("JavaScript loads the bs-json of %s from %s: %s", (toolchain, file, head) => {
  const files = { [file]: `${head}\nconsole.log(D.field("a", D.$$int, { a: 7 }));` };
  const project = javascriptProject({ toolchain, files });
  expect(project.run(file)).toBe("7\n");
  project.uninstall("@glennsl/bs-json");
  expect(() => project.run(file)).toThrow(/Cannot find/);
});
