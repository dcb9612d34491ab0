import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { packageRoot } from "../../src/project/installation.ts";

test("the README's example migrates, and runs with bs-json absent", () => {
  const printed = execFileSync("npm", ["run", "--silent", "example"], {
    cwd: packageRoot,
    env: { ...process.env, TMPDIR: process.env.RECODEC_TEST_FOLDER },
    encoding: "utf8",
  });
  expect(printed).toContain("{ id: 1, note: undefined, lines: [ { sku: 'tea', count: 2 } ] }");
  expect(printed).toContain('rejected: $.lines[0].quantity: expected integer, got "two"');
});
