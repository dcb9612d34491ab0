import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import * as example from "../../examples/extending/must-parse.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { listFiles } from "../../src/project/list-files.ts";
import { migrateFiles } from "../support/project.ts";

const page = "docs/architecture.md";
const read = (path) => readFileSync(join(packageRoot, path), "utf8");

test("a folder imports only from those that the page lists after it", () => {
  const cells = [...read(page).matchAll(/^\| (`[^|]+) \|/gm)].map(([, cell]) => cell);
  const folders = [...cells.join().matchAll(/`(.+?)\/?`/g)].map(([, folder]) => `${folder}/`);
  const floorOf = (path) => folders.findIndex((folder) => path.startsWith(folder));
  const transformOf = (path) => /^transforms\/([^/]+)\//.exec(path)?.[1];
  const isRunner = (path) => path.startsWith("src/") && floorOf(path) < floorOf("src/read/");

  const sources = listFiles({ root: packageRoot, inGit: false, named: [] }).filter(
    (path) => /^(bin|src|transforms|codec)\/.*\.ts$/.test(path) && path !== "src/index.ts",
  );
  expect(sources.filter((path) => floorOf(path) === -1)).toEqual([]);
  const imports = sources.flatMap((from) =>
    [...read(from).matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g)].map(([, specifier]) => [
      from,
      posix.join(posix.dirname(from), specifier),
    ]),
  );
  expect(imports.length).toBeGreaterThan(sources.length);
  const upward = imports.filter(
    ([from, to]) =>
      floorOf(to) < floorOf(from) ||
      (transformOf(from) && !from.endsWith("/transform.ts") && isRunner(to)) ||
      (transformOf(from) && transformOf(to) && transformOf(from) !== transformOf(to)),
  );
  expect(upward).toEqual([]);
});

test("the example of a transform works", async () => {
  const program = 'import "x";\n\nmustParse(a);\nconst f = (mustParse) => mustParse(b);\n';
  const { after, findings } = await migrateFiles({ "a.mjs": program }, [example.mustParse]);
  expect(after["a.mjs"]).toContain('import * as C from "recodec/codec";');
  expect(after["a.mjs"]).toContain("C.parseOrThrow(a);\nconst f = (mustParse) => mustParse(b);");
  expect(findings).toContainEqual(expect.objectContaining({ line: 3, status: "migrated" }));
  expect(await example.default({ path: "a.mjs", source: program }, {}, {})).toBe(after["a.mjs"]);
});
