import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bsJson } from "../../transforms/bs-json/transform.ts";
import { recodec } from "../support/cli.ts";
import { commitAll, git, migrateFiles, readFiles } from "../support/project.ts";
import { succeed } from "../toolchains/process.ts";
import { rescriptProject, type ReScriptSandbox } from "../toolchains/sandbox.ts";
import { shop } from "./shop.ts";

const library = "@glennsl/bs-json";

function repository(toolchain: string, files: Record<string, string>): ReScriptSandbox {
  const ignored = "node_modules\nlib\n*.bs.js\n.merlin\n.bsb.lock\n";
  const project = rescriptProject({ toolchain, files: { ...files, ".gitignore": ignored } });
  commitAll(project.dir);
  return project;
}

function sourcesOf({ dir }: ReScriptSandbox): Record<string, string> {
  const files = Object.entries(readFiles(dir));
  return Object.fromEntries(files.filter(([file]) => /^src\/\w+\.(res?|ml)i?$/.test(file)));
}

function printed(project: ReScriptSandbox): string {
  project.build();
  return project.run("src/Main.res");
}

const manifests = (compiler: object) => ({
  "package.json": JSON.stringify({
    private: true,
    dependencies: { [library]: "5.0.4", ...compiler },
  }),
  "bsconfig.json": JSON.stringify({ name: "shop", sources: "src", "bs-dependencies": [library] }),
});

test("a Reason project with bs-json reaches ReScript 12, and prints the same", () => {
  const expected = printed(repository("bucklescript-7", shop));
  expect(expected).toBe("tea 2.5\npot (gift)\nrejected\n0.5\n");

  const nine = repository("rescript-9", shop);
  expect(recodec(nine.dir, ["convert"]).stdout.match(/(?<=^converted src\/)\S+/gm)).toEqual([
    "Decode.re",
    "Item.re",
    "Item.rei",
    "Main.re",
    "Money.re",
    "Order.ml",
    "Tip.re",
  ]);
  expect(printed(nine)).toBe(expected);
  commitAll(nine.dir);
  expect(recodec(nine.dir, ["migrate"]).stdout).toContain(`\`${library}\` is gone`);
  nine.uninstall(library);
  expect(printed(nine)).toBe(expected);
  expect(nine.read("src/Item.res")).toContain("/* Prices are stored in cents. */");
  succeed(nine.dir, "node", ["node_modules/rescript/rescript", "convert", "-all"]);

  const libraries = ["recodec"];
  const eleven = rescriptProject({ toolchain: "rescript-11", libraries, files: sourcesOf(nine) });
  succeed(eleven.dir, "node", ["node_modules/rescript/rescript", "format", "-all"]);
  expect(printed(eleven)).toBe(expected);

  const twelve = rescriptProject({ toolchain: "rescript-12", libraries, files: sourcesOf(eleven) });
  expect(printed(twelve)).toBe(expected);
  succeed(twelve.dir, "node", ["node_modules/rescript/cli/rescript-tools.js", "migrate-all", "."]);
  expect(twelve.build()).not.toMatch(/deprecated/i);
  expect(twelve.run("src/Main.res")).toBe(expected);
});

test("a finding names the wrapper, and a compiler that cannot build the result", async () => {
  const { findings } = await migrateFiles({ ...shop, ...manifests({ "bs-platform": "^7.3.2" }) }, [
    bsJson,
  ]);
  expect(findings.find(({ file }) => file === "src/Tip.re")).toMatchObject({
    rule: "convert-first",
    message: expect.stringMatching(/through `Money`.*bs-platform 7.3 ignores `.res` files/),
  });
  expect(findings.map(({ file }) => file)).not.toContain("src/Show.re");
});

test("ReScript files stay under a compiler that cannot build the runtime", async () => {
  const files = { "src/A.res": "let id = json => Json.Decode.int(json)\n" };
  const { after, findings } = await migrateFiles(
    { ...files, ...manifests({ "bs-platform": "8.2.0" }) },
    [bsJson],
  );
  expect(after).toMatchObject(files);
  expect(after["package.json"]).toContain(library);
  expect(findings).toContainEqual(
    expect.objectContaining({ rule: "unsupported-version", status: "manual" }),
  );
});

test.each([
  ["an old compiler", "bucklescript-7", {}, /bs-platform 7.3 ignores `.res` files/],
  ["a compiler that reads no Reason", "rescript-10", {}, /npx rescript@9.1.4 convert/],
  [
    "a syntax error",
    "rescript-9",
    { "src/Tip.re": "let = Money.cents;" },
    /Tip\.re: line 1,.*Syntax/,
  ],
  ["a file in the way", "rescript-9", { "src/Tip.res": "let a = 1\n" }, /src\/Tip\.res exists/],
])("%s changes nothing", (_, toolchain, more, message) => {
  const { dir } = repository(toolchain, { ...shop, ...more });
  const { status, stderr } = recodec(dir, ["convert"]);
  expect([status, git(dir, "status", "--porcelain")]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
});

test("a dry run only lists, and uncommitted changes are refused", () => {
  const project = repository("rescript-9", shop);
  project.write({ "src/Tip.re": `${shop["src/Tip.re"]}\n` });
  expect(recodec(project.dir, ["convert", "--dry-run", "src/Tip.re"]).stdout).toBe(
    "would convert src/Tip.re to src/Tip.res\n",
  );
  expect(recodec(project.dir, ["convert"]).stderr).toContain("uncommitted changes");
  expect(existsSync(join(project.dir, "src/Tip.res"))).toBe(false);
});

test("quoted strings keep their bytes and their backslashes", () => {
  const project = repository("rescript-9", {
    "src/Main.re": String.raw`// A lone "
let quote = '"';
let show = text => Js.log(Json.Decode.string(Json.parseOrRaise(text)));
List.iter(show, [{|"é"|}, {|"a\\n \"b\""|}, {js|"é"|js}, "\"{|é|}\"", Other.text]);
`,
    "src/Other.ml": String.raw`(* {|é|} *) let text = Json.stringify (Json.Encode.string {|é\t|})`,
  });
  project.build();
  const expected = project.run("src/Main.re");
  expect(recodec(project.dir, ["convert"]).status).toBe(0);
  expect(Object.keys(sourcesOf(project)).toSorted()).toEqual(["src/Main.res", "src/Other.res"]);
  expect(printed(project)).toBe(expected);
  expect(expected).toContain('Ã©\na\\n "b"\né\n');
});
