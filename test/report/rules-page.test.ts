import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../src/project/installation.ts";
import { makeProject } from "../support/project.ts";
import { succeed } from "../toolchains/process.ts";

test("docs/rules.md is what `npx tsx scripts/rules-page.ts` writes", () => {
  const fresh = join(makeProject({}), "rules.md");
  succeed(packageRoot, process.execPath, ["--import", "tsx", "scripts/rules-page.ts", fresh]);
  expect(readFileSync(join(packageRoot, "docs/rules.md"), "utf8")).toBe(
    readFileSync(fresh, "utf8"),
  );
});
