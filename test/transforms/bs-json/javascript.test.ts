import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runPipeline } from "../../../src/pipeline/run.ts";
import { packageRoot } from "../../../src/project/installation.ts";
import { bsJson } from "../../../transforms/bs-json/transform.ts";
import { migrateFiles } from "../../support/project.ts";
import { javascriptProject, type Sandbox } from "../../toolchains/sandbox.ts";

const library = "@glennsl/bs-json";
const requireDecode = `const D = require("${library}/src/Json_decode.bs.js");`;
const item = `function item(json) {
  return { id: D.field("id", D.$$int, json) };
}
`;

async function migrate(project: Sandbox) {
  const outcome = await runPipeline({ cwd: project.dir, transforms: [bsJson] });
  project.write(Object.fromEntries(outcome.rewrites.map(({ file, after }) => [file, after])));
  return outcome;
}

test("a vendored copy is recognised by its text, and is not itself rewritten", async () => {
  const project = javascriptProject({ toolchain: "rescript-10" });
  const copy = project.read(`node_modules/${library}/src/Json_decode.bs.js`);
  project.uninstall(library);
  project.write({
    "vendor/Json_decode.js": copy,
    "main.js": `const D = require("./vendor/Json_decode");\n${item}console.log(item({ id: 1 }));\n`,
  });
  const before = project.run("main.js");
  await migrate(project);
  expect(project.read("vendor/Json_decode.js")).toBe(copy);
  expect(project.read("main.js")).not.toContain("Json_decode");
  expect(project.run("main.js")).toBe(before);
});

test("another module of the same name is left alone", async () => {
  const outcome = await migrateFiles(
    {
      "Json_decode.js": "exports.field = (key, read, json) => read(json[key]);\n",
      "main.js": `const D = require("./Json_decode.js");\n${item}`,
    },
    [bsJson],
  );
  expect([outcome.rewrites, outcome.findings]).toEqual([[], []]);
});

test.each([
  ["src/Item.bs.js", "src/Item.re"],
  ["lib/js/src/item.js", "src/Item.ml"],
])("%s is skipped while %s is there", async (output, source) => {
  const outcome = await migrateFiles({ [output]: `${requireDecode}\n${item}`, [source]: "" }, [
    bsJson,
  ]);
  expect(outcome.rewrites).toEqual([]);
  expect(outcome.findings).toMatchObject([{ file: output, rule: "compiler-output" }]);
});

test("a dependency that catches DecodeError still catches a migrated decoder's failure", async () => {
  const project = javascriptProject({ toolchain: "rescript-10" });
  const dependencies = { [library]: "5.0.4" };
  project.write({
    "package.json": JSON.stringify({ dependencies: { ...dependencies, client: "1.0.0" } }),
    "node_modules/client/package.json": JSON.stringify({ name: "client", dependencies }),
    "node_modules/client/index.js": `${requireDecode}\nexports.get = (d, j) => D.optional(d, j);\n`,
    "main.js": `${requireDecode}\n${item}console.log(require("client").get(item, {}));\n`,
  });
  await migrate(project);
  expect(project.read("main.js")).toContain("C.object(");
  expect(project.run("main.js")).toBe("undefined\n");
});

test("a module that a test mocks keeps its callers on the old name", async () => {
  const main = `const { item } = require("./item.js");\nexports.load = (json) => item(json);\n`;
  const { after } = await migrateFiles(
    {
      "item.js": `${requireDecode}\n${item}exports.item = item;\n`,
      "main.js": main,
      "main.test.js": `jest.mock("./item.js", () => ({ item: () => 1 }));\n`,
    },
    [bsJson],
  );
  expect(after["main.js"]).toBe(main);
  expect(after["item.js"]).toContain("exports.item = item;");
});

test("under jscodeshift, a project runs alike after each file, and migrate then finishes", async () => {
  const input = join(packageRoot, "fixtures/bs-json/javascript/projects/commonjs.input");
  const files = readdirSync(input, { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".js"),
  );
  const project = javascriptProject({
    toolchain: "rescript-10",
    files: Object.fromEntries(files.map((file) => [file, readFileSync(join(input, file))])),
  });
  const before = project.run("main.js");
  const jscodeshift = join(packageRoot, "node_modules/jscodeshift/bin/jscodeshift.js");
  const flags = ["-t", join(packageRoot, "transforms/bs-json"), "--fail-on-error", "--run-in-band"];
  for (const file of ["model/shapes.js", "guard.js", "drawing.js"]) {
    project.run(jscodeshift, [...flags, file]);
    expect(project.read(file)).toContain("recodec/codec");
    expect(project.run("main.js")).toBe(before);
  }
  await migrate(project);
  project.uninstall(library);
  expect(project.run("main.js")).toBe(before);
});
