import { marked } from "marked";
import { describe, expect, test } from "vitest";
import { check, migrate } from "../../src/index.ts";
import { render } from "../../src/report/render.ts";
import { type Files, makeProject } from "../support/project.ts";
import { hostile, hostileTexts, shop } from "./subjects.ts";

const BS_JSON = "@glennsl/bs-json";
const manifest = (more = {}, dependencies: object = { "tiny-decoders": "7.0.1" }) =>
  JSON.stringify({ private: true, type: "module", dependencies, ...more }, null, 2);
const head = 'import { fieldsAuto, string } from "tiny-decoders";\n';
const user = "const user = fieldsAuto({ name: string });\nconsole.log(user({ name: `a` }));\n";
const base = { "package.json": manifest(), "a.js": head + user };
const humanFormats = ["text", "markdown", "html", "github"] as const;

const plan = (files: Files, options = {}) =>
  migrate({ cwd: makeProject(files), dryRun: true, ...options });
const holdsOf = ({ libraries }) =>
  libraries.flatMap(({ heldBy }) => heldBy.map((it) => `${it.cause} ${it.file}:${it.line}`));

describe("a library", () => {
  test("that leaves its manifest is gone, in the tense of the command", async () => {
    const cwd = makeProject(base);
    expect((await check({ cwd })).render("text")).toContain(
      "`tiny-decoders` would go with `--fix`.",
    );
    const dry = await migrate({ cwd, dryRun: true });
    expect(dry.libraries).toEqual([{ name: "tiny-decoders", status: "gone", heldBy: [] }]);
    expect(dry.rewritten).toEqual({ definitions: 1, uses: 1, other: 0 });
    expect(dry.render("text")).toContain("would go.\n\nWould migrate 1 definition and 1 use,");
    expect((await migrate({ cwd, allowDirty: true })).render("text")).toContain("` is gone.");
    expect((await migrate({ cwd, dryRun: true })).libraries).toEqual([]);
  });

  const listed = 'import * as D from "tiny-decoders";\n\nconsole.log(Object.keys(D));\n';
  test.each([
    ["a manual finding", { "b.js": listed }, "manual b.js:3"],
    ["a comment", { "b.js": `${head}// recodec-ignore: later\n${user}` }, "ignored b.js:2"],
    ["a file that does not parse", { "b.js": `${head}let let;` }, "unparsed b.js:2"],
    ["a component", { "b.vue": `<script>\n${head}</script>` }, "unparsed b.vue:2"],
    ["a build file", { "ci.yml": "a:\n  b: ls node_modules/tiny-decoders" }, "mention ci.yml:2"],
    [
      "a script",
      { "package.json": manifest({ scripts: { a: "ls tiny-decoders" } }) },
      "manifest package.json:8",
    ],
    [
      "a peer dependency",
      { "package.json": manifest({ peerDependencies: { "tiny-decoders": "7" } }) },
      "manifest package.json:8",
    ],
    [
      "another package",
      { "b/package.json": manifest({ scripts: { a: "ls tiny-decoders" } }) },
      "manifest b/package.json:8",
    ],
  ])("is held by %s", async (_, files, hold) => {
    const report = await plan({ ...base, ...files });
    expect(holdsOf(report)).toEqual([hold]);
    for (const format of humanFormats) {
      const page = report.render(format).replace(/<style>[^]*<\/style>/, "");
      expect(page).toContain("would stay, held by 1 place:");
      expect(page.indexOf(hold.split(" ")[1]!, page.indexOf("would stay"))).toBeLessThan(
        page.indexOf("Would migrate"),
      );
      expect(page).not.toMatch(/\d%(?!0A)|<progress/);
    }
  });

  test("is held by files outside the run, of which a few are shown", async () => {
    const others = Object.fromEntries([..."bcdefgh"].map((it) => [`${it}.js`, head + user]));
    const report = await plan({ ...base, ...others }, { paths: ["a.js"] });
    expect(holdsOf(report)).toEqual(Object.keys(others).map((file) => `left-out ${file}:1`));
    expect(report.render("text")).toMatch(/held by 7 places:\n( {2}at .*\n){5} {2}and 2 more/);
  });

  test("is named although no pass read any use of it", async () => {
    const unused = await plan({ "package.json": manifest() });
    expect(holdsOf(unused)).toEqual(["manifest package.json:5"]);
    expect(unused.render("text")).not.toContain("Nothing to migrate");
    const files = { "package.json": manifest({}, { [BS_JSON]: "5.0.4" }) };
    expect((await plan(files, { skip: ["bs-json"] })).render("text")).toContain("did not run");
  });

  const decode = `import * as D from "${BS_JSON}/src/Json_decode.mjs";\n`;
  const point = `${decode}export const x = (json) => D.field("x", D.string, json);\n`;
  const bridged = {
    "package.json": manifest({}, { [BS_JSON]: "5.0.4", other: "1" }),
    "a.js": point,
  };

  test("is held by the cause of a bridge, and not by the bridge", async () => {
    const report = await plan({ ...bridged, "b.js": `${decode}console.log(D);\nimport "./a.js";` });
    expect(report.findings.map(({ rule }) => rule)).toContain("bridged");
    expect(holdsOf(report)).toEqual(["manual b.js:2"]);
  });

  test("is held by a bridge whose cause is outside the project", async () => {
    const other = manifest({}, { [BS_JSON]: "5" });
    const report = await plan({ ...bridged, "node_modules/other/package.json": other });
    expect(holdsOf(report)).toEqual(["mention a.js:1"]);
  });

  test("that no manifest lists is named as the code names it", async () => {
    const { libraries } = await plan({ "package.json": "{}", "b.js": `${decode}console.log(D);` });
    expect(libraries).toMatchObject([{ name: BS_JSON, status: "held" }]);
  });

  test("of an unsupported version is held, and there is something to migrate", async () => {
    const report = await plan({
      ...base,
      "package.json": manifest({}, { "tiny-decoders": "23.0.0" }),
    });
    expect(report.findings).toMatchObject([{ rule: "unsupported-version" }]);
    expect(holdsOf(report)).toEqual(["manual a.js:1"]);
    for (const format of humanFormats) expect(report.render(format)).not.toContain("Nothing to");
  });

  test("stays held where a baseline excuses what holds it", async () => {
    const cwd = makeProject({ "package.json": manifest(), "b.js": listed });
    const report = await check({ cwd, updateBaseline: true });
    expect(report.ok).toBe(true);
    expect(holdsOf(report)).toEqual(["manual b.js:3"]);
  });
});

describe("a hold", () => {
  const heldBy = (holds) => [{ name: "old", status: "held", heldBy: holds }];

  test("points into the new file, in text after writing", () => {
    const libraries = heldBy([{ file: "src/api/user.js", line: 3, message: "Here." }]);
    const text = (mode) => render({ ...shop, libraries }, { mode, format: "text" });
    expect(text("dry-run")).toContain("user.js:3: Here.");
    expect(text("migrate")).toContain("user.js:4: Here.");
  });

  test.each(hostileTexts)("keeps %j as text", (text) => {
    const pages = (file) => {
      const run = { ...hostile, libraries: heldBy([{ file, message: file }]) };
      const as = (format) => render(run, { mode: "dry-run", format }) as string;
      const tags = (html) => html.match(/<\/?(?!code)\b\w+/g);
      const lines = (page) => page.split(/[\r\n]/).length;
      return [
        tags(as("html")),
        tags(marked.parse(as("markdown"))),
        lines(as("text")),
        lines(as("github")),
      ];
    };
    expect(pages(text)).toEqual(pages("plain"));
  });
});

test("a baseline that quotes an old name does not keep it", async () => {
  const cwd = makeProject({
    "package.json": manifest(),
    "user.js": `${head}export const decodeUser = fieldsAuto({ name: string });\n`,
    "main.js": 'import { decodeUser } from "./user.js";\nconsole.log(decodeUser({}));\n',
  });
  await check({ cwd, updateBaseline: true });
  const { findings } = await migrate({ cwd, dryRun: true });
  expect(findings.map(({ rule }) => rule)).not.toContain("kept-wrapper");
});
