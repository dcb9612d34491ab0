import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, migrate } from "../../src/index.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { commitAll, git, makeProject, readFiles, writeFiles } from "../support/project.ts";
import { fixable, head, legacyProject, manual } from "./legacy.ts";

const BASELINE = "recodec-baseline.json";

/** Where the check fails. */
async function failures(options) {
  const { ok, findings } = await check(options);
  const failing = findings.filter(({ status }) => status !== "notice");
  expect(ok).toBe(failing.length === 0);
  return failing.map(({ file, line }) => `${file}:${line}`);
}

describe("a baseline", () => {
  const files = { "a.js": head + fixable("user") + fixable("cart"), "b.js": head + manual("any") };
  async function recorded() {
    const cwd = legacyProject(files);
    expect((await check({ cwd, updateBaseline: true })).ok).toBe(true);
    return cwd;
  }
  const listed = (cwd) => JSON.parse(readFiles(cwd)[BASELINE]).entries.map(({ file }) => file);

  test("lets old debt pass after it is moved, reformatted or its file renamed", async () => {
    const cwd = await recorded();
    const before = readFiles(cwd)[BASELINE];
    writeFiles(cwd, { "a.js": `// new\n${head}\n${fixable("cart")}\n\n${fixable("user")}` });
    await check({ cwd, updateBaseline: true });
    expect(readFiles(cwd)[BASELINE]).toBe(before);

    writeFiles(cwd, {
      "a.js": files["a.js"].replaceAll("\n", "\r\n  ").replaceAll("(json", " ( json"),
    });
    git(cwd, "mv", "b.js", "c.js");
    expect(await check({ cwd })).toMatchObject({ ok: true, summary: { baselined: 3, changed: 0 } });
  });

  test("lets old debt pass after a formatter wraps its line", async () => {
    const cwd = await recorded();
    const wrapped = (text: string) =>
      text.replaceAll("(json", "(\n  json").replaceAll(", ", ",\n  ");
    writeFiles(cwd, { "a.js": wrapped(files["a.js"]), "b.js": wrapped(files["b.js"]) });
    expect(await check({ cwd })).toMatchObject({ ok: true, summary: { baselined: 3 } });
  });

  test("holds whichever files are named", async () => {
    const cwd = commitAll(makeProject(readFiles(join(packageRoot, "examples/orders"))));
    const { findings: all } = await check({ cwd });
    for (const file of ["main.js", "order.js"]) {
      const { findings } = await check({ cwd, paths: [file] });
      expect(findings).toEqual(all.filter((it) => it.file === file));
    }
    await check({ cwd, updateBaseline: true });
    commitAll(cwd);
    writeFiles(cwd, { "main.js": `${readFiles(cwd)["main.js"]}// touched\n` });
    expect(await failures({ cwd, paths: ["main.js"] })).toEqual([]);
    expect(await failures({ cwd, since: "HEAD" })).toEqual([]);
    writeFiles(cwd, { "new.js": 'require("./order.js").decodeOrder({});\n' });
    expect(await failures({ cwd, paths: ["new.js"] })).toEqual(await failures({ cwd }));
  });

  test("fails new debt, and a copy of old debt", async () => {
    const cwd = await recorded();
    writeFiles(cwd, { "a.js": head + fixable("extra") + files["a.js"].slice(head.length) });
    writeFiles(cwd, { "copy.js": files["b.js"] });
    expect(await failures({ cwd })).toEqual(["a.js:2", "copy.js:2"]);
  });

  test("says when debt is paid", async () => {
    const cwd = await recorded();
    rmSync(join(cwd, "b.js"));
    expect((await check({ cwd })).render("text")).toContain("lists 1 resolved finding");
    expect((await check({ cwd, paths: ["a.js"] })).render("text")).not.toContain("resolved");
  });

  test("keeps on update what the run did not see, and all after an error", async () => {
    const cwd = await recorded();
    writeFiles(cwd, { "a.js": head + fixable("user") });
    await check({ cwd, paths: ["a.js"], updateBaseline: true });
    expect(listed(cwd)).toEqual(["a.js", "b.js"]);
    writeFiles(cwd, { "a.js": `${head}D.field(` });
    expect((await check({ cwd, updateBaseline: true })).ok).toBe(false);
    expect(listed(cwd)).toEqual(["a.js", "b.js"]);
  });

  test.each([
    [{}, "There is no baseline at b.json"],
    [{ "b.json": '{"version": 2}' }, "b.json:1:13: This baseline has version 2."],
    [{ "b.json": "<<<<<<< HEAD" }, "b.json:1:1: This is not valid JSON"],
    [{ "b.json": '{"version": 1, "entries": [{}]}' }, 'This entry needs a string "file".'],
  ])("%j is refused before anything is fixed", async (baseline, message) => {
    const cwd = legacyProject({ ...files, ...baseline });
    await expect(check({ cwd, fix: true, baseline: "b.json" })).rejects.toThrow(message);
    expect(git(cwd, "status", "--porcelain")).toBe("");
  });

  test("never overwrites a file that is something else", async () => {
    const options = { cwd: legacyProject(files), baseline: "package.json", updateBaseline: true };
    await expect(check(options)).rejects.toThrow("This is not a baseline");
  });
});

describe("--since", () => {
  const legacy = head + fixable("user");

  test("takes this branch's files, committed or not, and not the other's", async () => {
    const cwd = legacyProject({ "old.js": legacy, "theirs.js": legacy, "edited.js": legacy });
    git(cwd, "checkout", "-qb", "trunk");
    writeFiles(cwd, { "theirs.js": `\n${legacy}` });
    commitAll(cwd);
    git(cwd, "checkout", "-qb", "mine", "HEAD^");
    writeFiles(cwd, { "src/é d.js": legacy });
    commitAll(cwd);
    writeFiles(cwd, { "edited.js": `\n${legacy}`, "new.js": legacy });

    expect(await failures({ cwd, since: "trunk" })).toEqual([
      "edited.js:3",
      "new.js:2",
      "src/é d.js:2",
    ]);
    expect(await failures({ cwd: join(cwd, "src"), since: "trunk" })).toEqual(["src/é d.js:2"]);
    await check({ cwd, since: "trunk", fix: true });
    expect(readFiles(cwd)).toMatchObject({
      "old.js": legacy,
      "package.json": expect.stringContaining("bs-json"),
    });
  });

  test.each(["nowhere", "--all"])("refuses the ref %s", async (since) => {
    await expect(check({ cwd: legacyProject({}), since })).rejects.toThrow(`"${since}"`);
  });

  test("refuses a folder outside git", async () => {
    await expect(check({ cwd: makeProject({}), since: "main" })).rejects.toThrow(
      "needs a git repository",
    );
  });
});

describe("an ignore comment", () => {
  test("keeps its code from migrate and lets check pass", async () => {
    const kept = `// recodec-ignore: goes soon\n${fixable("user")}`;
    const cwd = legacyProject({
      "a.js": head + kept + fixable("cart"),
      "b.js": `${head}/* recodec-ignore: chosen at run time */\n${manual("any")}`,
    });
    expect((await migrate({ cwd })).summary).toMatchObject({ migrated: 1, manual: 0 });
    expect(readFiles(cwd)["a.js"]).toContain(kept);
    expect(readFiles(cwd)["package.json"]).toContain("bs-json");
    const { ok, findings } = await check({ cwd });
    expect(ok).toBe(true);
    expect(findings.filter(({ rule }) => rule === "ignored")).toHaveLength(2);
  });

  test("does the same in ReScript", async () => {
    const decoder = (name) =>
      `let ${name} = json => {\n  open Json.Decode\n  (json |> field("id", int), 1)\n}\n`;
    const kept = `// recodec-ignore: goes soon\n${decoder("user")}`;
    const cwd = legacyProject({
      "bsconfig.json": '{"name": "a", "sources": "src", "bs-dependencies": ["@glennsl/bs-json"]}',
      "src/A.res": `${kept}\n${decoder("cart")}`,
    });
    expect((await migrate({ cwd })).summary).toMatchObject({ migrated: 1, manual: 0 });
    expect(readFiles(cwd)["src/A.res"]).toContain(kept);
    expect(readFiles(cwd)["bsconfig.json"]).toContain("bs-json");
    expect(await failures({ cwd })).toEqual([]);
  });

  test("fails without a reason, and is reported when unused", async () => {
    const cwd = legacyProject({
      "a.js": `${head}// recodec-ignore\n${fixable("user")}`,
      "b.res": "// recodec-ignore: stale\nlet a = 1\n",
    });
    expect(await check({ cwd })).toMatchObject({
      ok: false,
      findings: [
        { file: "a.js", line: 2, rule: "ignore-without-reason" },
        { file: "b.res", line: 1, rule: "unused-ignore" },
      ],
    });
  });
});

test("a file that the config ignores is left alone, even when named", async () => {
  const legacy = head + fixable("user");
  const config = '{"ignore": ["old/"], "only": ["bs-json"]}';
  const cwd = legacyProject({ "recodec.config.json": config, "old/a.js": legacy, "b.js": legacy });
  expect(await failures({ cwd, paths: ["old/a.js", "b.js"] })).toEqual(["b.js:2"]);
  const { changes } = await migrate({ cwd });
  expect(changes.map(({ file }) => file).filter((it) => it.endsWith(".js"))).toEqual(["b.js"]);
});
