import fs from "node:fs";
import { expect, test } from "vitest";
import { SuryFile } from "../../src/emit/sury/file.ts";
import { localNames } from "../../src/emit/sury/local/index.ts";
import { migrateProject } from "../../src/migrate/migrate.ts";
import { libraries as members } from "../../src/targets/rescript/runtime-members.ts";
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

const port = "let check = (n: int) => n->S.parseOrThrow(~to=S.port)\n";
const load = "let load = json => Recodec.decodeOrThrow(Recodec.int, json)\n";
const catching = `${load}let run = (json, check) => try check(load(json)) catch { | Recodec.Exn.DecodeFailure(_) => 0 }\n`;

test.each([
  [
    catching,
    "let run = json => Load.run(json, Port.check)",
    /also catch the Sury errors of src\/Port.res/,
  ],
  [
    load,
    "let run = json => try Load.load(json) catch { | S.Exn(_) => 0 }",
    /handler in src\/Main.res/,
  ],
  [
    load,
    "open S\nlet run = json => try Load.load(json) catch { | Exn(_) => 0 }",
    /handler in src\/Main.res/,
  ],
  ["let decoder = Recodec.map(Recodec.int, Port.check)\n", "", /would become its failure/],
  [
    "let f = json => Recodec.decode(Recodec.map(Recodec.int, Port.check), json)\n",
    "",
    /would become its failure/,
  ],
  [catching, "let run = Port.check", undefined],
])(
  "the project's own Sury errors stay apart from the runtime's: %#",
  async (source, main, reason) => {
    const files = {
      ...project(),
      "src/Port.res": port,
      "src/Load.res": source,
      "src/Main.res": main,
    };
    const outcome = await migrateFiles(files, [], { to });
    expect(outcome.after["src/Load.res"] === source).toBe(reason !== undefined);
    expect(reasons(outcome)).toEqual(reason ? [expect.stringMatching(reason)] : []);
  },
);

test("an explanation shows no value that the runtime's hid, and one notice tells of the rest", async () => {
  const sury = new SuryProject();
  sury.load({
    "src/Main.res": `open Recodec
let codec = object(o => o->field("pin", int))
let show = text =>
  switch decodeString(codec, text) {
  | Ok(_) => ()
  | Error(error) => Console.log(explainWithoutValues(error) ++ " | " ++ explain(error))
  }
show(\`{"pin": {"a": "secret"}}\`)
show(\`{"pin": ["secret"]}\`)
show(\`{"pin": "secret"}\`)
show(\`{"pin": secret}\`)
`,
  });
  const { findings } = await sury.moveToSury();
  expect(findings.filter((it) => it.rule === "error-shows-values")).toHaveLength(1);
  expect(sury.sandbox.read("src/Main.res")).not.toContain("Recodec");
  const { ok, output } = sury.build();
  expect(ok, output).toBe(true);
  expect(sury.sandbox.run("src/Main.res").trim().split("\n")).toEqual([
    expect.stringMatching(/^\$\.pin: Expected \w+ \| .*, received object$/),
    expect.stringMatching(/^\$\.pin: Expected \w+ \| .*, received array$/),
    expect.stringMatching(/^\$\.pin: Expected \w+ \| .*, received "secret"$/),
    expect.stringMatching(/^invalid JSON \| invalid JSON: /),
  ]);
});

test.each(["Recodec", "RecodecResult"])("every value of %s is known behind an `open`", (name) => {
  const text = fs.readFileSync(
    new URL(`../../codec/rescript/${name}.resi`, import.meta.url),
    "utf8",
  );
  const values = Array.from(text.matchAll(/^(?:let|external) (\w+)/gm), ([, it]) => it);
  expect(new Set(members[name]!.value)).toEqual(new Set(values));
});

test("code builds behind the `open` of a standard module", async () => {
  const source = `module C = Recodec
let codec = C.object(o => o->C.field("n", C.dict(C.lenient(C.int))))
let write = value => C.encodeString(codec, value)
`;
  const opens = ["Js", "JSON", "Belt.Map", "JsExn"];
  const sury = new SuryProject();
  sury.load(Object.fromEntries(opens.map((it, at) => [`src/M${at}.res`, `open ${it}\n${source}`])));
  expect((await sury.moveToSury()).rewrites.filter((it) => it.file.endsWith(".res"))).toHaveLength(
    4,
  );
  const { ok, output } = sury.build();
  expect(ok, output).toBe(true);
});

const spice = (files: object) => ({
  "package.json": json({
    name: "shop",
    dependencies: { rescript: "^12.0.0", "@greenlabs/ppx-spice": "0.3.2" },
  }),
  "rescript.json": json({
    name: "shop",
    sources: "src",
    dependencies: ["@greenlabs/ppx-spice"],
    "ppx-flags": ["@greenlabs/ppx-spice/ppx"],
  }),
  ...files,
});

test.each([[[]], [to]])(
  "each read of a spice error's path or value gets a notice: %j",
  async (targets) => {
    const source = `@spice type t = {value: int}
let read = json =>
  switch t_decode(json) {
  | Ok(it) => Console.log(it.value)
  | Error(error) => Console.log2(error.message, error.path)
  }
let where = json => t_decode(json)->Result.mapError(error => error.path)
let what = (error: Spice.decodeError) => error.value
`;
    const { findings } = await migrateFiles(spice({ "src/A.res": source }), transforms, {
      to: targets,
    });
    expect(findings.filter((it) => it.rule === "error-fields").map((it) => it.line)).toEqual([
      5, 7, 8,
    ]);
  },
);

test("a file that no longer names spice does not hold it", async () => {
  const type = "@spice type t = {age: int}\n";
  const held = `${type}let f = json => switch t_decode(json) { | Error({path: "age"}) => 1 | _ => 0 }\n`;
  const outcome = await migrateFiles(
    spice({ "src/Free.res": `${type}let json = t_encode({age: 1})\n`, "src/Held.res": held }),
    transforms,
    { to },
  );
  expect(outcome.after["src/Free.res"]).toContain("S.object");
  expect(outcome.libraries.flatMap((it) => it.heldBy.map(({ file }) => file))).toEqual([
    "src/Held.res",
  ]);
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
      [flag ? '@@warning("-33-66")\nopen! Belt\nopen! Js' : "", ...lines, ...uses].join("\n"),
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

test("verify blames no made-up argument or ill-typed value on the schema", async () => {
  const source = `@spice type reply<'a> = {data: 'a}
@spice.encode type query = {text: string, page: option<int>, scale: float}
`;
  const files = { "src/Api.res": source, ".gitignore": "node_modules\nlib\n" };
  const libraries = ["@mununki/ppx-spice", "sury"];
  const cwd = commitAll(rescriptProject({ toolchain: "sury", libraries, files }).dir);
  await migrateProject({ cwd, to, write: true });
  const { findings } = await verifyProject({ cwd, runs: 200 });
  expect(
    findings.map((it) => it.rule),
    JSON.stringify(findings),
  ).toEqual(["verified", "verified", "not-verified"]);
});
