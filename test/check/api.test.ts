import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as api from "../../src/index.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { recodec } from "../support/cli.ts";
import { writeFiles } from "../support/project.ts";
import { succeed } from "../toolchains/process.ts";
import { fixable, head, legacyProject } from "./legacy.ts";

const files = { "src/a.js": head + fixable("user") };

test("the public surface is this, and stays", async () => {
  expect(Object.keys(api).sort()).toEqual(["Refusal", "check", "migrate"]);
  const report = await api.check({ cwd: legacyProject(files) });
  expect(Object.keys(report)).toEqual([
    "version",
    "summary",
    "findings",
    "libraries",
    "rewritten",
    "ok",
    "root",
    "changes",
    "render",
  ]);
  expect(Object.keys(report.changes[0])).toEqual(["file", "before", "after"]);
});

test("a report is what the command line prints", async () => {
  const cwd = legacyProject(files);
  const report = await api.migrate({ cwd, dryRun: true });
  expect(report.render("text")).toBe(recodec(cwd, ["migrate", "--dry-run"]).stdout);
});

test("a dirty tree is refused", async () => {
  const cwd = legacyProject(files);
  writeFiles(cwd, { "src/a.js": `\n${files["src/a.js"]}` });
  await expect(api.migrate({ cwd })).rejects.toBeInstanceOf(api.Refusal);
  expect((await api.migrate({ cwd, allowDirty: true })).summary.migrated).toBe(1);
});

test("the built package is typed, and runs", () => {
  const cwd = legacyProject({
    ...files,
    "main.ts": `import { check, migrate, type Finding } from "recodec";
      const plan = await migrate({ paths: ["src"], dryRun: true });
      const page: string = plan.render("html");
      const patch: Uint8Array = plan.render("patch");
      const first: Finding | undefined = plan.findings[0];
      console.log(first?.status, page.length > 0, patch.length > 0, (await check()).ok);
      // @ts-expect-error
      () => check({ dryRun: true });
      // @ts-expect-error
      () => migrate({ variants: "other" });`,
  });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(packageRoot, join(cwd, "node_modules/recodec"));
  const tsc = join(packageRoot, "node_modules/.bin/tsc");
  succeed(cwd, tsc, ["--strict", "--module", "nodenext", "main.ts"]);
  expect(succeed(cwd, process.execPath, ["main.js"])).toBe("notice true true false\n");
});
