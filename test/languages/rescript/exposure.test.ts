import { describe, expect, test } from "vitest";
import { bsJson } from "../../../transforms/bs-json/transform.ts";
import { migrateFiles } from "../../support/project.ts";
import { migrateProgram, type Program } from "./migration.ts";

const read = `let decode = json => Json.Decode.field("id", Json.Decode.int, json)\n`;
const json = 'Js.Json.parseExn(`{"id":1}`)';
const reasonJson = 'Js.Json.parseExn({|{"id":1}|})';

/** `Main` calls `decode` of both `User` and `Post`, so neither needs a wrapper for its sake. */
async function keptBy(files: Program["files"], more: Partial<Program> = {}): Promise<string[]> {
  const { kept } = await migrateProgram({
    toolchain: "rescript-10",
    files: {
      "src/User.res": read,
      "src/Post.res": read,
      "src/Main.res": `Js.log(User.decode(${json}) + Post.decode(${json}))\n`,
      ...files,
    },
    ...more,
  });
  return kept;
}

describe("only the old name that it can mean stays for", () => {
  test.each<[string, Program["files"]]>([
    ["a qualified name in Reason", { "src/Old.re": `let id = User.decode(${reasonJson});` }],
    ["a local open in Reason", { "src/Old.re": `let id = User.(decode(${reasonJson}));` }],
    ["an open in OCaml", { "src/Old.ml": "let id json = let open User in decode json" }],
    ["an alias in Reason", { "src/Old.re": "module A = User;\nmodule B = A;\nlet id = B.decode;" }],
    [
      "an alias in Reason that another file uses",
      { "src/Old.re": "module A = User;", "src/New.res": "let id = Old.A.decode" },
    ],
    [
      "an include in Reason",
      { "src/Old.re": "include User;", "src/New.res": "let id = Old.decode" },
    ],
    [
      "a module of ReScript's that Reason goes through",
      {
        "src/Api.res": "module Model = { include User }",
        "src/Old.re": "let id = Api.Model.decode;",
      },
    ],
    [
      "a functor's argument in Reason",
      {
        "src/Make.res": "module F = (M: { let decode: Js.Json.t => int }) => { let id = M.decode }",
        "src/Old.re": "module A = Make.F(User);",
      },
    ],
    [
      "a first-class module in OCaml",
      {
        "src/Kinds.res": "module type S = { let decode: Js.Json.t => int }",
        "src/Old.ml": "let packed = (module User : Kinds.S)",
      },
    ],
    ["an import", { "web/app.mjs": 'import { decode } from "../lib/es6/src/User.bs.js";' }],
    [
      "an import in a component",
      { "web/App.vue": '<script>import * as User from "@/User.res.js"; User.decode(1)</script>' },
    ],
    [
      "an import in a page",
      {
        "index.html":
          '<script type=module>import("./src/User.mjs").then(m => m.decode(1))</script>',
      },
    ],
    ["a re-export", { "index.cjs": 'module.exports = require("./lib/js/src/User.bs.js");' }],
    [
      "a bundler's alias",
      {
        "vite.config.mjs": 'export default { resolve: { alias: { model: "/src/User.bs.js" } } };',
        "web/app.mjs": 'import { decode } from "model";',
      },
    ],
    [
      "an external",
      { "src/Other.res": '@module("./User.bs.js") external id: Js.Json.t => int = "decode"' },
    ],
    ["raw code in another file", { "src/Other.res": 'let id = () => %raw("User.decode")' }],
    ["genType on a file", { "src/User.res": `@@genType\n${read}` }],
    [
      "genType on a module of an interface",
      {
        "src/Api.res": "module Model = { include User }",
        "src/Api.resi": "@genType\nmodule Model: { let decode: Js.Json.t => int }",
      },
    ],
    ["genType on an includer", { "src/Api.res": "@@genType\ninclude User" }],
  ])("%s", async (_, files) => {
    expect(await keptBy(files)).toEqual(["User"]);
  });

  test("a script in the manifest", async () => {
    const scripts = { check: `node -e "require('./src/User.bs.js').decode(1)"` };
    expect(await keptBy({}, { manifest: { scripts } })).toEqual(["User"]);
  });

  test("a bare name in Reason under -open", async () => {
    const { kept } = await migrateProgram({
      toolchain: "rescript-10",
      library: { "bsc-flags": [] },
      config: { "bsc-flags": ["-open User"] },
      files: {
        "packages/models/src/User.res": read,
        "packages/models/src/Post.res": read,
        "src/Old.re": "let id = decode;",
        "src/Main.res": `Js.log(decode(${json}) + Post.decode(${json}))\n`,
      },
    });
    expect(kept).toEqual(["User"]);
  });

  test("a type that decco still derives from in Reason", async () => {
    const type = "@decco\ntype t = {id: int}\n";
    const { kept } = await migrateProgram({
      toolchain: "rescript-9",
      files: {
        "src/User.res": type,
        "src/Post.res": type,
        "src/Old.re": "[@decco]\ntype t = {user: User.t};",
        "src/Main.res": "Js.log2(User.t_encode({id: 1}), Post.t_encode({id: 2}))\n",
      },
    });
    expect(kept).toEqual(["User"]);
  });
});

describe("no wrapper stays for", () => {
  test.each<[string, Program["files"]]>([
    [
      "another module's name in Reason",
      { "src/Foo.re": "let decode = x => x;", "src/Old.re": "let a = (Foo.decode(1), Main.(1));" },
    ],
    [
      "a Reason file that only names the module",
      { "src/User.res": `let a = 1\n${read}`, "src/Old.re": "let decode = x => x + User.a;" },
    ],
    ["a script that loads another module", { "run.cjs": 'require("./src/Main.bs.js").decode;' }],
    ["a package of the same name", { "run.cjs": 'const user = require("user");\nuse(user);' }],
    ["a word in an extension", { "src/User.res": `let a = %re("/decode/")\n${read}` }],
  ])("%s", async (_, files) => {
    expect(await keptBy(files)).toEqual([]);
  });
});

test.each<[string, Record<string, unknown>, string[]]>([
  ["an application from the template", { keywords: ["rescript"] }, []],
  ["a package with files", { files: ["src"] }, ["Post", "User"]],
  [
    "a package that ReScript users search for",
    { keywords: ["ReScript"], repository: "a/b" },
    ["Post", "User"],
  ],
])('without "private", %s keeps what its users may call', async (_, fields, kept) => {
  const manifest = { private: undefined, version: "1.0.0", ...fields };
  expect(await keptBy({}, { manifest })).toEqual(kept);
});

test("no new name hides one of a Reason file that opens the module", async () => {
  const old = "let decoder = 5;\nmodule C = List;\nopen User;\nJs.log(decoder + C.length([a]));";
  const files = {
    "src/User.res": `let a = 1\n${read}`,
    "src/Old.re": old,
    "main.cjs": 'require("./src/Main.bs.js");\nrequire("./src/Old.bs.js");',
  };
  expect(await keptBy(files)).toEqual([]);
});

test("a caller through namespace-entry moves with the rest", async () => {
  const { kept, project } = await migrateProgram({
    toolchain: "rescript-12",
    library: { namespace: "Hidden", "namespace-entry": "Models" },
    files: {
      "packages/models/src/User.res": "@spice\ntype t = {id: int}\n",
      "packages/models/src/Models.res": "module User = User\nlet one = User.t_encode({id: 1})\n",
      "src/Main.res": "Console.log(Models.User.t_encode({id: 2}))\n",
    },
  });
  expect(kept).toEqual([]);
  expect(project.read("src/Main.res")).toContain("Models.User.codec");
});

test("a caller whose sources lie outside its package moves with the rest", async () => {
  const files = {
    "shared/rescript.json": '{ "name": "shared", "sources": [] }',
    "shared/Caller.res": "let one = User.t_encode({id: 1})\n",
    "src/User.res": "@decco\ntype t = {id: int}\n",
    "src/Main.res": "Js.log2(Caller.one, User.t_encode({id: 2}))\n",
  };
  await migrateProgram({ toolchain: "rescript-11", files, config: { sources: ["src", "shared"] } });
});

test("JavaScript that knows bs-json's exception by its name goes on catching it", async () => {
  const main = `try { require("./src/User.bs.js").decode(1); } catch (error) {
    console.log(error.RE_EXN_ID.startsWith("Json_decode.DecodeError"), typeof error._1);
  }`;
  expect(await keptBy({ "main.cjs": main })).toEqual(["User"]);
});

test.each<[string, string[]]>([
  ["{ decode user { id } }", []],
  ['{ id @bsDecoder(fn: "User.decode") }', ["src/User.res"]],
  ['{ id @ppxCustom(module: "User") }', ["src/User.res"]],
])("a PPX may call only what its input quotes: %s", async (query, kept) => {
  const files = {
    "src/User.res": `module Query = %graphql(\`{ decode }\`)\n${read}`,
    "src/Main.res": `module Query = %graphql(\`${query}\`)\nJs.log(User.decode(${json}))\n`,
  };
  const { findings } = await migrateFiles(files, [bsJson]);
  expect(findings.flatMap((it) => (it.rule === "kept-wrapper" ? it.file : []))).toEqual(kept);
});

test("a path that the configs do not explain keeps the name that it looks like", async () => {
  const config = (name: string) =>
    JSON.stringify({ name, sources: ".", "bs-dependencies": ["@glennsl/bs-json"] });
  const files = {
    "package.json": JSON.stringify({ dependencies: { "@glennsl/bs-json": "5.0.4" } }),
    "models/bsconfig.json": config("models"),
    "models/User.res": read,
    "models/Post.res": read,
    "models/Main.res": `Js.log(User.decode(${json}) + Post.decode(${json}))\n`,
    "app/bsconfig.json": config("app"),
    "app/App.res": "let id = User.decode\n",
  };
  const { findings } = await migrateFiles(files, [bsJson]);
  const kept = findings.filter(({ rule }) => rule === "kept-wrapper");
  expect(kept.map(({ file }) => file)).toEqual(["models/User.res"]);
});
