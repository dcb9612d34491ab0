import { expect, test } from "vitest";
import { progressByFolder } from "../../src/report/progress.ts";
import { finding } from "./subjects.ts";

const folders = (files) =>
  progressByFolder(files.map((file) => finding("use", file, 1, "x"))).map(
    ({ name, migrated }) => `${name} ${migrated}`,
  );
const spread = (folder, amount) => Array.from({ length: amount }, (_, i) => `${folder}/${i}/a.js`);

test("a small project shows each folder", () => {
  expect(folders(["a.js", "src/b.js", "src/api/c.js", "src/api/d.js"])).toEqual([
    "src/api/ 2",
    " 1",
    "src/ 1",
  ]);
  expect(folders([])).toEqual([]);
});

test("a large one stops at the depth that fits", () => {
  const files = ["web", "shop", "admin"].flatMap((name) => spread(`apps/${name}`, 30));
  expect(folders(files)).toEqual(["apps/web/ 30", "apps/shop/ 30", "apps/admin/ 30"]);
});

test("a small folder is not opened while a larger one stays shut", () => {
  const files = [...spread("a", 20), ...spread("b", 20), ...spread("c", 2)];
  expect(folders(files)).toEqual(["a/ 20", "b/ 20", "c/ 2"]);
});

test("a folder that holds most of the work is always opened", () => {
  expect(folders([...spread("src", 30), "a.js"])).toHaveLength(31);
});
