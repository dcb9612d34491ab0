import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listFiles } from "../../src/project/list-files.ts";
import { locate } from "../../src/project/root.ts";
import { commitAll, git, makeProject } from "../support/project.ts";

const kept = [
  "a b/c d.js",
  "apps/shop/debug.log",
  "apps/shop/index.js",
  "apps/top.js",
  "gen/keep.js",
  "Upper.LOG",
  "漢字.js",
];
const dropped = [
  "gen/out.js",
  "x.log",
  "top.js",
  "apps/shop/local.js",
  "apps/shop/node_modules/x/i.js",
  "build/back.js",
];
const ignoreFiles = {
  ".gitignore": "\uFEFFgen/*\r\n!gen/keep.js\r\n*.log\r\n/top.js\r\nbuild/\r\n!build/back.js\r\n",
  "apps/shop/.gitignore": "local.js\n!debug.log\n!node_modules\n",
};

function project(inGit: boolean): string {
  const root = makeProject({
    ...Object.fromEntries([...kept, ...dropped].map((path) => [path, ""])),
    ...ignoreFiles,
  });
  if (inGit) git(root, "init", "-q");
  return root;
}

test.each([true, false])("ignore files are read as git reads them (in git: %s)", (inGit) => {
  expect(listFiles(locate(project(inGit), []))).toEqual(
    [...kept, ...Object.keys(ignoreFiles)].sort(),
  );
});

test.each([true, false])("what is named is listed although it is ignored (in git: %s)", (inGit) => {
  const paths = listFiles(locate(project(inGit), ["build", "top.js", "apps/shop/node_modules"]));
  expect(dropped.filter((path) => paths.includes(path))).toEqual(["top.js", "build/back.js"]);
});

test("node_modules is left out even when it is committed", () => {
  const root = project(true);
  git(root, "add", "-f", "apps");
  expect(listFiles(locate(root, [])).filter((path) => path.includes("node_modules"))).toEqual([]);
});

test("the root is the repository, else the outermost package, else the working folder", () => {
  const root = makeProject({
    "repo/app/package.json": "{}",
    "mono/package.json": "{}",
    "mono/a/rescript.json": "{}",
    "loose/src/a.js": "",
  });
  git(join(root, "repo"), "init", "-q");
  expect(locate(root, ["repo/app"]).root).toBe(join(root, "repo"));
  expect(locate(join(root, "mono/a"), []).root).toBe(join(root, "mono"));
  expect(locate(join(root, "loose"), ["src/a.js"]).root).toBe(join(root, "loose"));
});

test("a file that was deleted but not staged is gone", () => {
  const root = commitAll(makeProject({ "A.re": "", "A.bs.js": "" }));
  rmSync(join(root, "A.re"));
  expect(listFiles(locate(root, []))).toEqual(["A.bs.js"]);
});
