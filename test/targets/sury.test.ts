import { expect, test } from "vitest";
import { SuryFile } from "../../src/emit/sury/file.ts";
import { localNames } from "../../src/emit/sury/local/index.ts";
import { migrateProject } from "../../src/migrate/migrate.ts";
import { verifyProject } from "../../src/verify/verify.ts";
import { transforms } from "../../transforms/registry.ts";
import { commitAll, migrateFiles } from "../support/project.ts";
import { rescriptProject } from "../toolchains/sandbox.ts";
import { SuryProject } from "./sury-project.ts";

const to = ["sury"] as const;
const json = (value: object) => `${JSON.stringify(value, null, 2)}\n`;
const project = (dependencies: object = {}, config: string[] = ["recodec"]) => ({
  "package.json": json({
    name: "shop",
    dependencies: { recodec: "*", rescript: "^12.0.0", ...dependencies },
  }),
  "rescript.json": json({ name: "shop", sources: "src", dependencies: config }),
});
const tag = `module C = Recodec
type t = {name: string}
let codec = C.object(o => {name: o->C.field("name", C.string)})
`;
const stuck = `module C = Recodec
let codec = C.object(o => o->C.rest(C.string))
let tags = C.array(Tag.codec)
`;
const reasons = ({ findings }) =>
  findings.filter((it) => it.status === "manual").map((it) => `${it.file}: ${it.message}`);

test("Sury takes the place of the runtime in both manifests", async () => {
  const { after } = await migrateFiles({ ...project(), "src/Tag.res": tag }, transforms, { to });
  expect(JSON.parse(after["package.json"]!).dependencies).toEqual({
    rescript: "^12.0.0",
    sury: "^11.0.0",
  });
  expect(JSON.parse(after["rescript.json"]!).dependencies).toEqual(["sury"]);
});

test.each([
  [
    project({ rescript: "^11.1.0" }),
    /needs ReScript 12, and this project has 11.1.*Nothing was written/,
  ],
  [project({ sury: "^10.0.0" }), /writes Sury 11, and this project has Sury 10/],
  [{ ...project(), "src/S.res": "" }, /so is src\/S.res/],
])("a project that cannot have Sury is refused: %#", async (files, message) => {
  await expect(migrateFiles({ ...files, "src/Tag.res": tag }, transforms, { to })).rejects.toThrow(
    message,
  );
});

test("what cannot be exact stays with the files that it names, and the rest moves", async () => {
  const files = { ...project(), "src/Tag.res": tag, "src/Stuck.res": stuck, "src/Free.res": tag };
  const outcome = await migrateFiles(files, transforms, { to });
  expect(outcome.after["src/Tag.res"]).toBe(tag);
  expect(outcome.after["src/Free.res"]).toContain("S.object");
  expect(reasons(outcome)).toEqual([
    expect.stringMatching(/^src\/Stuck.res: `codec` stays, because .*`rest`/),
  ]);
  expect(JSON.parse(outcome.after["rescript.json"]!).dependencies).toEqual(["recodec", "sury"]);
});

test.each([
  [
    "src/Use.res",
    "let f = json => switch Recodec.decode(Tag.codec, json) { | Error(#TooDeep(_)) => 1 | _ => 0 }\n",
    /polymorphic variants/,
  ],
  ["src/Use.res", "module S = Belt.Set\nlet all = Recodec.array(Tag.codec)\n", /hides Sury's `S`/],
  [
    "use.mjs",
    'import * as C from "recodec/codec";\nimport { codec } from "./src/Tag.res.mjs";\nC.decode(codec, {});\n',
    /use.mjs uses both/,
  ],
])("code that would break keeps the codec where it is: %s %s", async (file, text, reason) => {
  const outcome = await migrateFiles(
    { ...project(), "src/Tag.res": tag, [file]: text },
    transforms,
    { to },
  );
  expect(outcome.after["src/Tag.res"]).toBe(tag);
  expect(reasons(outcome)).toEqual([expect.stringMatching(reason)]);
});

test("a local function takes another name where an `open` would hide it", async () => {
  const source = `${tag}module Own = {\n  let toJson = 1\n}\nopen Own\nlet all = it => C.encode(C.json, it)\n`;
  const { after } = await migrateFiles({ ...project(), "src/Tag.res": source }, transforms, { to });
  expect(after["src/Tag.res"]).toContain("let all = it => toJson_(anyJson, it)");
});

test("code on a vendored runtime moves too", async () => {
  const source =
    'let decode = json =>\n  switch json {\n  | JSON.String(text) => text\n  | _ => failwith("no")\n  }\n';
  const files = { ...project({ recodec: undefined }, []), "src/Name.res": source };
  const first = await migrateFiles(files, transforms, { vendor: "src/vendor" });
  expect(first.after["src/Name.res"]).toContain("Recodec");
  const { after } = await migrateFiles(first.after, transforms, { to });
  expect(after["src/Name.res"]).toContain("S.string");
});

test("a codec stays if a file outside the run uses it", async () => {
  const files = {
    ...project(),
    "src/a/Tag.res": tag,
    "src/b/Use.res": "let all = Recodec.array(Tag.codec)\n",
  };
  const outcome = await migrateFiles(files, transforms, { to, paths: ["src/a"] });
  expect(outcome.rewrites).toEqual([]);
  expect(reasons(outcome).join()).toContain("it must move with src/b/Use.res");
});

test("every local function compiles with no warning, behind any `open`", () => {
  const sources = [false, true].map((flag) => {
    const traits = {
      throws: flag,
      omits: flag,
      lacksItems: flag,
      sharesParseFailure: flag,
      plain: false,
    };
    const file = new SuryFile({
      ...traits,
      freeName: (it) => it,
      isFree: () => true,
      hides: () => flag,
    });
    const uses = localNames.map((it) => `ignore(${file.local(it)})`);
    const lines = file.declarations().map((it) =>
      [it]
        .flat(2)
        .map((part) => (typeof part === "string" ? part : "\n"))
        .join(""),
    );
    return [
      `src/M${flag}.res`,
      [flag ? "open! Belt\nignore(Int.toFloat)" : "", ...lines, ...uses].join("\n"),
    ];
  });
  const sury = new SuryProject();
  sury.load(Object.fromEntries(sources));
  const { ok, output } = sury.build();
  expect(ok, output).toBe(true);
  expect(output).not.toMatch(/src\/M\w+\.res/);
});

test.each([
  ["@spice\ntype t = {name: string, nick: option<string>}\n", ["@mununki/ppx-spice", "sury"]],
  [tag, ["recodec", "sury"]],
])("verify runs the schema, and sees a change of it: %#", async (source, libraries) => {
  const files = { "src/Tag.res": source, ".gitignore": "node_modules\nlib\n" };
  const sandbox = rescriptProject({ toolchain: "sury", libraries, files });
  const cwd = commitAll(sandbox.dir);
  await migrateProject({ cwd, to, write: true });
  const rules = async () => (await verifyProject({ cwd, runs: 200 })).findings.map((it) => it.rule);
  expect(await rules()).toEqual(["verified", "verified"]);
  sandbox.write({
    "src/Tag.res": sandbox.read("src/Tag.res").replace("S.string", "S.string->S.minLength(1)"),
  });
  expect(await rules()).toContain("difference");
});
