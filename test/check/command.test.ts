import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formats } from "../../src/report/render.ts";
import { cli, recodec } from "../support/cli.ts";
import { commitAll, git, readFiles, writeFiles } from "../support/project.ts";
import { fixable, head, legacyProject, manual } from "./legacy.ts";

test("check fails on legacy code, writes nothing, and passes after --fix", () => {
  const cwd = legacyProject({ "a.js": head + fixable("user") });
  const { status, stdout } = recodec(cwd, ["check"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^fixable a\.js:2:[^]*> 2 \| export function user/m);
  expect(git(cwd, "status", "--porcelain")).toBe("");

  writeFiles(cwd, { "b.js": head + fixable("cart") });
  expect(recodec(cwd, ["check", "--fix"]).status).toBe(0);
  expect(readFiles(cwd)["b.js"]).toContain("recodec/codec");
  expect(recodec(cwd, ["check"]).status).toBe(0);
});

test("--fix fixes what it can, and fails on the rest", () => {
  const cwd = legacyProject({ "a.js": head + fixable("user"), "b.js": head + manual("any") });
  expect(recodec(cwd, ["check", "--fix"]).status).toBe(1);
  expect(readFiles(cwd)["a.js"]).toContain("recodec/codec");
});

test.each(formats)("a file that does not parse is exit 2 as %s", (format) => {
  const cwd = legacyProject({ "a.js": head + fixable("user"), "b.js": `${head}D.field(` });
  expect(recodec(cwd, ["check", "--format", format]).status).toBe(2);
});

test("the patch, applied, equals what migrate writes", () => {
  const source = head + fixable("user");
  const files = {
    "crlf.js": source.replaceAll("\n", "\r\n"),
    "bare.js": source.trimEnd(),
    "latin.js": Buffer.from(`// é\n${source}`, "latin1"),
    "wide.js": Buffer.from(`\ufeff${source}`, "utf16le"),
    'src/a "b" é|::\n.js': `\ufeff${source}`,
  };
  const [patched, migrated] = [legacyProject(files), legacyProject(files)];
  const flags = ["..", "--vendor", "vendor"];
  const input = execFileSync(
    process.execPath,
    [cli, "migrate", ...flags, "--dry-run", "--format", "patch"],
    {
      cwd: join(patched, "src"),
      maxBuffer: Infinity,
    },
  );
  execFileSync("git", ["apply"], { cwd: patched, input, stdio: "pipe" });
  expect(recodec(join(migrated, "src"), ["migrate", ...flags]).status).toBe(0);

  const tree = (root) => git(root, "add", "-A") + git(root, "write-tree");
  expect(tree(patched)).toBe(tree(migrated));
  const changed = git(patched, "diff", "--cached", "--name-only", "-z").split("\0");
  expect(changed).toEqual(expect.arrayContaining([...Object.keys(files), "package.json"]));
  expect(changed.some((file) => file.startsWith("src/vendor/"))).toBe(true);
});

test("the git hook commits no legacy code", () => {
  const cwd = legacyProject({});
  const page = readFileSync(new URL("../../docs/ci.md", import.meta.url), "utf8");
  const hook = /#!\/bin\/sh[^`]*/.exec(page)![0].replace("npx recodec", `node ${cli}`);
  writeFileSync(join(cwd, ".git/hooks/pre-commit"), hook, { mode: 0o755 });
  writeFiles(cwd, { "a b.js": head + fixable("user") });
  expect(() => commitAll(cwd)).toThrow("Review and stage");
  commitAll(cwd);
  expect(git(cwd, "show", "HEAD:a b.js")).toContain("recodec/codec");
});

test("every command of the recipes runs", () => {
  const cwd = legacyProject({});
  git(cwd, "branch", "origin/main");
  const page = readFileSync(new URL("../../docs/ci.md", import.meta.url), "utf8");
  const recipes = page.slice(page.indexOf("## Recipes"));
  const commands = [...recipes.matchAll(/recodec (check(?: (?:[\w.-]+|"\S+"))*)/g)];
  expect(commands.length).toBeGreaterThan(4);
  for (const [, command] of commands) {
    writeFiles(cwd, { "a.js": head + manual("any") });
    const args = command
      .replace('"$@"', "a.js")
      .split(" ")
      .map((word) => (word.includes("$") ? "origin/main" : word));
    expect(recodec(cwd, args), command).toMatchObject({ status: 1, stderr: "" });
  }
});
