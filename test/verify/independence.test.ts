import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../src/project/installation.ts";
import { listFiles } from "../../src/project/list-files.ts";
import { transforms } from "../../transforms/registry.ts";

test("src/verify names no transform and no legacy library", () => {
  const names = transforms
    .flatMap(({ name, packages = [] }) => [name, ...packages])
    .map((name) => name.replace(/^@.+\/(ppx-)?/, ""));
  expect(names).toEqual(expect.arrayContaining(["bs-json", "decco", "spice", "decoders"]));
  // The package `decoders` is also a plain word, which counts only in quotes.
  const patterns = names.map((name) => (name === "decoders" ? `["'\`]${name}["'\`]` : name));
  const mention = new RegExp(patterns.join("|"), "i");

  const sources = listFiles({ root: packageRoot, inGit: false, named: [] }).filter((path) =>
    path.startsWith("src/verify/"),
  );
  expect(sources).toContain("src/verify/verify.ts");
  const mentions = sources.flatMap((path) =>
    readFileSync(join(packageRoot, path), "utf8")
      .split("\n")
      .filter((line) => mention.test(line))
      .map((line) => `${path}: ${line}`),
  );
  expect(mentions).toEqual([]);
});
