import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync, transformSync } from "esbuild";
import { expect, test } from "vitest";
import { examplesIn } from "../codec/examples.ts";
import { installed, typeCheck } from "../codec/installed.ts";
import { checkout } from "../toolchains/checkout.ts";
import { rescriptProject } from "../toolchains/sandbox.ts";

test("the types are exact, and the manual's examples compile and run", () => {
  const manual = examplesIn("docs/result.md", "ts");
  const project = installed({
    "manual.mts": manual,
    "manual.mjs": transformSync(manual, { loader: "ts" }).code,
    "types.ts": readFileSync(join(import.meta.dirname, "types.check.ts"), "utf8"),
  });
  expect(typeCheck(project, ["manual.mts", "types.ts"])).toEqual({ stdout: "", status: 0 });
  expect(project.run("manual.mjs")).toBe("");
});

test("a bundle holds only what it uses", () => {
  const contents = `import { map } from "./dist/runtime/result.mjs"; console.log(map);`;
  const stdin = { contents, resolveDir: checkout };
  const [{ text }] = buildSync({ stdin, bundle: true, write: false }).outputFiles;
  expect(text).toContain("function map(");
  expect(text).not.toMatch(/flatMap|traverse|yield|Promise/);
});

const program = `
module R = RecodecResult
@val external log: 'a => unit = "console.log"
@val external reject: string => Js.Promise.t<int> = "Promise.reject"
@send external after: (Js.Promise.t<'a>, 'a => unit) => unit = "then"
let positive = n => n > 0 ? Ok(n) : Error(n)
log([describe("[\\"Ada\\"]"), describe("[]"), describe("[1]")])
log([
  R.traverse([1, 2], positive) == Ok([1, 2]),
  R.traverse([1, -2, -3], positive) == Error(-2),
  R.all([Ok(1), Error("a"), Error("b")]) == Error("a"),
  R.all2((Ok(1), Ok("b"))) == Ok((1, "b")),
  R.all3((Ok(1), Error("b"), Error("c"))) == Error("b"),
  Error(1)->R.mapError(n => n + 1)->R.orElse(positive)->R.toOption == Some(2),
  Error(1)->R.getOrElse(n => n + 1) == 2,
  R.attempt(() => Belt.Option.getExn(None), _ => "raised") == Error("raised"),
] == Belt.Array.make(8, true))
reject("no")->R.fromPromise(_ => "rejected")->after(result => log(result == Error("rejected")))
`;

test.each([
  { toolchain: "rescript-9" },
  { toolchain: "rescript-10" },
  { toolchain: "rescript-11", uncurried: false },
  { toolchain: "rescript-11", uncurried: true },
  { toolchain: "rescript-12" },
])("RecodecResult and its example build and run on %o", (flavour) => {
  const source = examplesIn("docs/result.md", "rescript") + program;
  const project = rescriptProject({
    ...flavour,
    libraries: ["recodec"],
    files: { "src/Main.res": source },
  });
  project.build();
  expect(project.run("src/Main.res")).toBe(
    "[ 'Ada', 'nobody', '$[0]: expected string, got 1' ]\ntrue\ntrue\n",
  );
});
