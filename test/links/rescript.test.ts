import { describe, expect, test } from "vitest";
import { splice, type Edit } from "../../src/layout/edit.ts";
import { brokenReScriptLinks } from "../../src/links/rescript.ts";
import { runPipeline } from "../../src/pipeline/run.ts";
import { emptyPlan, type Transform } from "../../src/transform/transform.ts";
import { rescriptProject } from "../toolchains/sandbox.ts";
import { wholeAndInBatches } from "./batches.ts";

/** Modules by name. `«old→new»` marks an edit. */
type Modules = Record<string, string>;

function plant(modules: Modules) {
  const files: Record<string, string> = {};
  const changes: { file: string; edits: Edit[] }[] = [];
  for (const [name, marked] of Object.entries(modules)) {
    const file = `src/${name.includes(".") ? name : `${name}.res`}`;
    const edits: Edit[] = [];
    let source = "";
    for (const [index, part] of `${marked}\n`.split(/[«»]/).entries()) {
      const [old = "", text = ""] = part.split("→");
      if (index % 2) edits.push({ start: source.length, end: source.length + old.length, text });
      source += old;
    }
    files[file] = source;
    changes.push({ file, edits });
  }
  const verdicts: [string[], string[]][] = [];
  const transform: Transform = {
    name: "planted",
    summary: "",
    optIn: false,
    passes: [
      (project) => {
        const allowed = changes.filter(({ file }) => project.file(file)?.editable);
        verdicts.push(wholeAndInBatches(brokenReScriptLinks, project, allowed));
        return { ...emptyPlan, changes: allowed };
      },
    ],
  };
  const edited = changes.map(({ file, edits }) => [file, splice(files[file]!, edits)]);
  return { files, transform, verdicts, edited: Object.fromEntries(edited) };
}

/** What the check says of the edits, and whether the compiler or a run can tell that they were made. */
async function judge(modules: Modules, toolchain = "rescript-10") {
  const { files, transform, verdicts, edited } = plant(modules);
  const project = rescriptProject({ toolchain, files });
  const behaviour = () => (project.build(), project.run("src/Main.res"));
  const before = behaviour();
  const { findings } = await runPipeline({ cwd: project.dir, transforms: [transform] });
  for (const [whole, inBatches] of verdicts) expect(inBatches).toEqual(whole);
  project.write(edited);
  let isBroken = true;
  try {
    isBroken = behaviour() !== before;
  } catch {}
  const links = findings.filter(({ rule }) => /^(broken-link|transform-failed)$/.test(rule));
  return { isBroken, said: links.map((it) => `${it.file}: ${it.message}`).join("\n") };
}

const renamed = "«let decode = 1→let decoder = 1»";

describe("the check of ReScript's links withdraws", () => {
  test.each<[string, Modules, RegExp]>([
    [
      "a value that another file names",
      { User: renamed, Main: "Js.log(User.decode)" },
      /User.res: .*`User.decode` at src\/Main.res:1 would not be defined/,
    ],
    [
      "a value that is reached through an include, an alias and an open",
      { User: renamed, Api: "include User", Main: "module A = Api\nopen A\nJs.log(decode)" },
      /User.res: .*`decode` at src\/Main.res:3/,
    ],
    [
      "a value whose use falls to an earlier one",
      { Main: "let decode = 0\n«let decode = 1→let decoder = 1»\nJs.log(decode)" },
      /`decode` at src\/Main.res:3 would mean something else/,
    ],
    ["a type", { User: "«type t = int→»", Main: "let a: User.t = 1\nJs.log(a)" }, /`User.t` at/],
    [
      "a constructor",
      { User: "«exception Bad→»", Main: "Js.log(try 1 catch { | User.Bad => 2 })" },
      /`User.Bad` at/,
    ],
    [
      "a module",
      { User: "«module D = { let a = 1 }→»", Main: "open User\nJs.log(D.a)" },
      /`D.a` at/,
    ],
    [
      "the open of a library that is still used",
      { Main: "«open Json.Decode→»\nJs.log(int(Js.Json.number(1.)))" },
      /`int` at src\/Main.res:2 would not be defined/,
    ],
    [
      "the alias of a library that is still used",
      { Main: "«module Read = Json.Decode→»\nJs.log(Read.int(Js.Json.number(1.)))" },
      /`Read.int` at/,
    ],
    [
      "the include of a library that is still used",
      { Read: "«include Json.Decode→»", Main: "Js.log(Read.int(Js.Json.number(1.)))" },
      /Read.res: .*`Read.int` at/,
    ],
    [
      "a new name that hides another through an open",
      {
        User: "let a = 1«→\nlet decoder = 2»",
        Main: "let decoder = 0\nopen User\nJs.log(decoder + a)",
      },
      /User.res: .*`decoder` at src\/Main.res:3 would mean something else/,
    ],
    [
      "a new name that hides another through an include",
      {
        Post: "let decoder = 0",
        User: "let a = 1«→\nlet decoder = 2»",
        Api: "include Post\ninclude User",
        Main: "Js.log(Api.decoder)",
      },
      /User.res: .*`Api.decoder` at/,
    ],
    [
      "a new name that hides a built-in one",
      { Main: "«→let succ = n => n\n»Js.log(succ(1))" },
      /`succ` at/,
    ],
    [
      "two new names of which one hides the other",
      {
        User: renamed,
        Post: "«let read = 2→let decoder = 2»",
        Main: "open User\nopen Post\nJs.log(«decode→decoder»)",
      },
      /`decoder` at src\/Main.res:3 would mean something else/,
    ],
    [
      "a new variable that captures a name in copied code",
      { Main: "let o = 1\nJs.log(«o + 1→(o => o + 1)(5)»)" },
      /`o` at src\/Main.res:2 would mean something else/,
    ],
    [
      "a module that an include would define twice",
      {
        User: "«→module C = Recodec\n»let a = 1",
        Main: "module C = Belt.List\ninclude User\nJs.log(a)",
      },
      /User.res: .*`C` would be defined twice at src\/Main.res:2/,
    ],
    [
      "a value that is used above its let",
      { Main: "Js.log(«1→decoder»)\n«→let decoder = 1»" },
      /`decoder` at src\/Main.res:1 would not be defined/,
    ],
    [
      "a type that is used above its declaration",
      { Main: "«→let none: option<user> = None\n»type user = int\nJs.log(1)" },
      /`user` at/,
    ],
    ["the runtime without its alias", { Main: "Js.log(«1→C.int»)" }, /`C.int` at/],
    [
      "a new name that an interface hides",
      {
        User: "let decode = 1«→\nlet decoder = 1»",
        "User.resi": "let decode: int",
        Main: "Js.log(«User.decode→User.decoder»)",
      },
      /`User.decoder` at/,
    ],
    [
      "a value that an interface promises",
      { User: renamed, "User.resi": "let decode: int", Main: "Js.log(1)" },
      /User.res: .*`decode` is asked for at src\/User.resi:1/,
    ],
    [
      "a promise that nothing keeps",
      { User: "let a = 1", "User.resi": "let a: int«→\nlet decoder: int»", Main: "Js.log(1)" },
      /User.resi: .*`decoder` is asked for/,
    ],
    [
      "a value that the interface of an includer promises",
      { User: renamed, Api: "include User", "Api.resi": "let decode: int", Main: "Js.log(1)" },
      /User.res: .*src\/Api.resi:1/,
    ],
    [
      "a value that an interface takes from a module type",
      {
        Kinds: "module type S = { let decode: int }",
        User: renamed,
        "User.resi": "include Kinds.S",
        Main: "Js.log(1)",
      },
      /User.res: .*`decode` is asked for/,
    ],
    [
      "a value that a functor asks for",
      {
        User: renamed,
        Main: "module F = (M: { let decode: int }) => { Js.log(M.decode) }\nmodule A = F(User)",
      },
      /User.res: .*is asked for at src\/Main.res/,
    ],
    [
      "a value that a first-class module needs",
      {
        User: renamed,
        Main: "module type S = { let decode: int }\nJs.log(module(User: S))",
      },
      /User.res: .*is asked for at src\/Main.res/,
    ],
    [
      "a statement that joins the one before it",
      { Main: "let f = n => {\n  let a = 5\n  «0 - n→- n\n  a»\n}\nJs.log(f(1))" },
      /the statement at src\/Main.res:2/,
    ],
    [
      "a comment that swallows a statement",
      { Main: "«→// »Js.log(1)\nJs.log(2)" },
      /the statement at src\/Main.res:1/,
    ],
  ])("%s", async (_, modules, message) => {
    const { isBroken, said } = await judge(modules);
    expect(isBroken).toBe(true);
    expect(said).toMatch(message);
  });

  test("a function that a PPX calls for a type that stays", async () => {
    const { isBroken, said } = await judge(
      { User: "«@decco →»type t = {id: int}", Main: "@decco type t = {user: User.t}\nJs.log(1)" },
      "rescript-11",
    );
    expect(isBroken).toBe(true);
    expect(said).toMatch(/User.res: .*`User.t_decode` at src\/Main.res:1/);
  });
});

test.each<[string, Modules]>([
  ["a name that moves with its uses", { User: renamed, Main: "Js.log(User.«decode→decoder»)" }],
  [
    "a wrapper under the old name",
    { User: "«let decode = 1→let decoder = 1\nlet decode = decoder»", Main: "Js.log(User.decode)" },
  ],
  [
    "a variable that has the name of what was renamed",
    { Main: `${renamed}\nJs.log(«decode→(decode => decode)(decoder)»)` },
  ],
  [
    "built-in and derived names under an open that goes",
    {
      Main: "@deriving(accessors) type t = {id: int}\n«open! Json.Encode→»\nJs.log(succ(id({id: 1})))",
    },
  ],
  [
    "a file that does not parse and is not built",
    { User: renamed, "../notes/Old.res": "let decode = (", Main: "Js.log(1)" },
  ],
])("the check of ReScript's links lets through %s", async (_, modules) => {
  expect(await judge(modules)).toEqual({ isBroken: false, said: "" });
});

test("the check of ReScript's links sees a new member that `module type of` asks of another module", async () => {
  const { isBroken, said } = await judge({
    User: "«let decode = 1→let decoder = 1\nlet decode = decoder»",
    Fake: "let decode = 2",
    "Fake.resi": "include module type of User",
    Main: "Js.log(User.decode + Fake.decode)",
  });
  expect(isBroken).toBe(true);
  expect(said).toMatch(/User.res: .*`decoder` is asked for at src\/Fake.resi:1/);
});
