import { describe, expect, test } from "vitest";
import { applicationOf } from "../../../src/languages/rescript/application.ts";
import { configOf } from "../../../src/languages/rescript/config.ts";
import { Names, referenceIn, type Meaning } from "../../../src/languages/rescript/names.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import { findAll, walk } from "../../../src/languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";

function projectOf(texts: Record<string, string>): Project {
  const files = Object.entries(texts)
    .filter(([path]) => /\.resi?$/.test(path))
    .map(([path, text]): SourceFile => ({ path, text, language: "rescript", editable: true }));
  return {
    paths: Object.keys(texts).sort(),
    file: (path: string) => files.find((file) => file.path === path),
    search: (_: string, pattern: RegExp) => files.filter((file) => pattern.test(file.text)),
    read: (path: string) => texts[path],
  } as unknown as Project;
}

const options = {
  libraries: { Lib: { module: ["Sub"] }, "Lib.Sub": { value: ["x"], variant: ["Oops"] } },
  aliases: { Lib_sub: "Lib.Sub" },
};

/** A definition is shown as the comment after its name, and `?` marks what is not certain. */
function show(meaning: Meaning | undefined): string {
  if (meaning === undefined) return "";
  if (meaning.kind === "unknown") return `?${show(meaning.otherwise)}`;
  if (meaning.kind === "foreign") return meaning.path;
  return /^\/\*(\w+)\*\//.exec(meaning.file.text.slice(meaning.name.end))?.[1] ?? "unmarked";
}

/** What the name before `/*?*\/` in Main.res means. */
function meaningIn(main: string, others: Record<string, string> = {}, path = "Main.res"): string {
  const project = projectOf({ [path]: main, ...others });
  const file = project.file(path)!;
  let shown = "nothing asked";
  walk(parseReScript(file), (node) => {
    if (referenceIn(node)?.path.end !== main.indexOf("/*?*/")) return;
    shown = show(new Names(project, options).resolve(file, node));
  });
  return shown;
}

describe("a name means", () => {
  const A = { "A.res": "let x/*a*/ = 1\nmodule B = { let x/*b*/ = 2 }\nopen Lib.Sub" };
  test.each([
    ["let x/*one*/ = 1\nlet x/*two*/ = x/*?*/", "one"],
    ["let x/*one*/ = 1\nlet rec x/*two*/ = () => x/*?*/", "two"],
    ["let x = 1\nlet f = (~x/*p*/, ~y=x/*?*/) => y", "p"],
    ["switch a { | A(x/*l*/) | B(x) => x/*?*/ }", "l"],
    ["let x/*one*/ = 1\n{ open A; 1 }\nx/*?*/", "one"],
    ["let x = 1\nlet f = () => { open A; open B; x/*?*/ }", "b"],
    ["open Lib\nopen Sub\n{x/*?*/, y}", "Lib.Sub.x"],
    ["open Lib_sub\nf(~x/*?*/)", "Lib.Sub.x"],
    ["module S = Lib.Sub\ntry a catch { | S.Oops/*?*/(_) => b }", "Lib.Sub.Oops"],
    ["module M = { include Lib.Sub; let y = 1 }\nM.x/*?*/", "Lib.Sub.x"],
    ["module M = { let x/*m*/ = 1; open Lib.Sub }\nM.x/*?*/", "m"],
    ["type x/*t*/ = int\nopen Lib.Sub\nlet a: x/*?*/ = 1", "t"],
    ["let x/*one*/ = 1\nopen Unseen\nx/*?*/", "?one"],
    ["open Unseen\nA.B.x/*?*/", "b"],
    ["open Belt\nOption.map/*?*/", "Belt.Option.map"],
    ["module F = (X: S) => { let x = 1 }\nlet x/*one*/ = 1\ninclude F(A)\nx/*?*/", "?one"],
    ["module F = (X: S) => { let y = 1 }\nlet x/*one*/ = 1\ninclude F(A)\nx/*?*/", "one"],
    ["module F = (A: S) => { A.x/*?*/ }", "?"],
    ["let x/*one*/ = 1\nmodule M: {} = { let x = 2 }\nopen M\nx/*?*/", "one"],
    ["%%private(let x/*p*/ = 1)\nx/*?*/", "p"],
    ["module rec M: S = M\nM.x/*?*/", "?"],
  ])("%s", (main, expected) => {
    expect(meaningIn(main, A)).toBe(expected);
  });

  test("only what an interface file shows", () => {
    const main = "let x/*main*/ = 1\nopen A\nx/*?*/";
    expect(meaningIn(main, { ...A, "A.resi": "" })).toBe("main");
    expect(meaningIn(main, { ...A, "A.resi": "let x: int" })).toBe("a");
  });

  test("what the package, its namespace and its flags make of it", () => {
    const files = {
      "app/rescript.json": `{"sources": "src", "dependencies": ["@my/lib"], // A comment.
        "compiler-flags": ["-open MyLib"]}`,
      "app/unbuilt/A.res": "let x = 1",
      "lib/bsconfig.json": '{"name": "@my/lib", "namespace": true, "sources": ["."]}',
      "lib/a.res": "let x/*lib*/ = 1",
    };
    expect(meaningIn("MyLib.A.x/*?*/", files, "app/src/Main.res")).toBe("lib");
    expect(meaningIn("A.x/*?*/", files, "app/src/Main.res")).toBe("lib");
  });

  test("nothing certain in a module written in Reason, or in a circle of includes", () => {
    expect(meaningIn("A.x/*?*/", { "A.re": "let x = 1;" })).toBe("?");
    expect(meaningIn("A.x/*?*/", { "A.res": "include B", "B.res": "include A" })).toBe("?");
  });
});

describe("the uses of a definition", () => {
  function ask(others: Record<string, string>) {
    const project = projectOf({ "A.res": "module B = { let x = 1 }", ...others });
    const names = new Names(project);
    const file = project.file("A.res")!;
    const x = names.definitionAt(file, findAll(parseReScript(file), "letBinding")[0]!, "value")!;
    const uses = names.usesOf(x).map((use) => `${use.file.path}${use.certain ? "" : "?"}`);
    return { uses, escapes: names.escapes(x) };
  }

  test("are found across files, in signatures too, without parsing the rest", () => {
    expect(
      ask({
        "A.resi": "module B: { let x: int }",
        "Barrel.res": "include A.B",
        "Barrel.resi": "let x: int",
        "C.res": "Barrel.x",
        "D.res": "open A.B\nopen Unseen\nx",
        "E.res": "let x = 2\nx",
        "Broken.res": "let (",
      }),
    ).toEqual({ uses: ["A.resi", "Barrel.resi", "C.res", "D.res?"], escapes: false });
  });

  test.each([
    "module M = F(A.B)",
    "f(module(A))",
    "module M: S = A.B",
    "let {x} = module(A.B)",
    "module F = (P: {let x: int}) => {}\nmodule M = F(A.B)",
    "module F = (P: {}, Q: {module B: {let x: int}}) => {}\nmodule M = F(Other, A)",
    "module F = (P: {include Unseen.S}) => {}\nmodule M = F(A.B)",
    "module F = (P: {module B: {}} with module B = Other) => {}\nmodule M = F(A)",
    "module F: Unseen.S = (P: {}) => {}\nmodule M = F(A.B)",
  ])("escape in %s", (text) => {
    expect(ask({ "C.res": text }).escapes).toBe(true);
  });

  test.each([
    "let {y} = module(A.B)",
    "module type S = {let y: int}\nmodule F = (P: S) => {include P}\nmodule M = F(A.B)",
    "module F = (P: {let x: int}) => {}\nmodule M = F(A)",
  ])("do not escape in %s", (text) => {
    expect(ask({ "C.res": text }).escapes).toBe(false);
  });
});

test("the compiler's version is the installed one, or else the manifest's", () => {
  const files = {
    "a/rescript.json": "{}",
    "package.json": '{"dependencies":{"rescript":">=10.1"}}',
  };
  const installed = { ...files, "node_modules/rescript/package.json": '{"version":"11.1.4"}' };
  expect(configOf(projectOf(files), "a/A.res")).toMatchObject({
    version: [10, 1],
    uncurried: false,
  });
  expect(configOf(projectOf(installed), "a/A.res")).toMatchObject({
    version: [11, 1],
    uncurried: true,
  });
});

test.each([
  "f(a, x)",
  "f(a)(x)",
  "x |> f(a)",
  "a->f(x)",
  "x->f(a, _)",
  "a |> f(_, x)",
  "x |> {open M; f(a)}",
])("%s applies f to a and x", (text) => {
  const [call] = findAll(
    parseReScript(projectOf({ "A.res": text }).file("A.res")!),
    "call",
    "pipe",
  );
  const { callee, args } = applicationOf(call!);
  const parts = [callee, ...args.map((arg) => arg.value)];
  expect(parts.map(({ start, end }) => text.slice(start, end))).toEqual(["f", "a", "x"]);
});
