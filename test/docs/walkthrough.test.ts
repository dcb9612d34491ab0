import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../src/project/installation.ts";
import { examplesIn } from "../codec/examples.ts";
import { cli } from "../support/cli.ts";
import { commitAll, readFiles } from "../support/project.ts";
import { rescriptProject } from "../toolchains/sandbox.ts";

test("each command of the walkthrough prints what the page shows", () => {
  const { "package.json": _, ...files } = readFiles(join(packageRoot, "examples/catalogue"));
  const project = rescriptProject({ toolchain: "rescript-10", files });
  commitAll(project.dir);
  project.build();
  const printed = project.run("src/Main.res");

  const report = join(process.env.RECODEC_TEST_FOLDER!, "walkthrough.html");
  const steps = examplesIn("docs/walkthrough.md", "console").split(/^\$ /m).slice(1);
  for (const [command, ...shown] of steps.map((step) => step.trimEnd().split("\n"))) {
    const line = command
      .replace("npx recodec", '"$NODE" "$CLI"')
      .replace("../report.html", '"$REPORT"');
    const { stdout, status } = spawnSync(line, {
      shell: true,
      cwd: project.dir,
      encoding: "utf8",
      env: { ...process.env, NO_COLOR: "1", NODE: process.execPath, CLI: cli, REPORT: report },
    });
    for (const excerpt of shown.join("\n").split("…")) expect(stdout).toContain(excerpt.trim());
    expect(status, command).toBe(shown[0]?.startsWith("differs") ? 1 : 0);
  }
  expect(readFileSync(report, "utf8")).toContain("src/Book.res");

  project.uninstall("@glennsl/bs-json");
  project.build();
  expect(project.run("src/Main.res")).toBe(printed);
});
