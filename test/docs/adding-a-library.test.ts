import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shapely } from "../../examples/extending/shapely/table.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { javascriptPass } from "../../transforms/throwing-decoders/javascript/pass.ts";
import { throwingDecoders } from "../../transforms/throwing-decoders/transform.ts";
import { migrateFiles } from "../support/project.ts";
import { spawn } from "../toolchains/process.ts";
import { javascriptProject } from "../toolchains/sandbox.ts";

const read = (name: string) =>
  readFileSync(join(packageRoot, "examples/extending/shapely", name), "utf8");

test("the example's table migrates its program, which then prints the same", async () => {
  const [before, shown] = [read("before.cjs"), read("after.cjs")];
  const transform = {
    ...throwingDecoders,
    packages: ["shapely"],
    passes: [javascriptPass([shapely])],
  };
  const manifest = JSON.stringify({ private: true, dependencies: { shapely: "1.0.0" } });
  const { after, findings } = await migrateFiles({ "main.cjs": before, "package.json": manifest }, [
    transform,
  ]);
  expect(after["main.cjs"]).toBe(shown);
  expect(findings.filter((it) => it.status === "manual").map((it) => it.message)).toEqual([
    "`inBase64(claims)` stays, because it has no exact counterpart.",
  ]);

  const sandbox = javascriptProject({});
  sandbox.write({
    "app/node_modules/shapely/index.js": read("package.cjs"),
    "app/before.cjs": before,
    "app/after.cjs": shown,
  });
  const printed = (file: string) => spawn(sandbox.dir, process.execPath, [`app/${file}`]).stdout;
  expect(printed("before.cjs")).toMatch(/admin.*ShapeError/s);
  expect(printed("after.cjs")).toBe(printed("before.cjs"));
});
