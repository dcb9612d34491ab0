import { buildSync } from "esbuild";
import path from "node:path";

import { expect, test } from "vitest";
import { migrate } from "../../src/index.ts";
import { checkout } from "../toolchains/checkout.ts";
import { succeed } from "../toolchains/process.ts";
import { installed } from "./installed.ts";

const guard = `export function decodeUser(json) {
  if (typeof json !== "object" || json === null) throw new Error("not an object");
  if (typeof json.id !== "number") throw new Error("bad id");
  return { id: json.id };
}
`;
const other = "export const add = (a, b) => a + b;\n";
const main = 'import { add } from "./model.js";\nconsole.log(add(1, 2));\n';
const use = 'import { decodeUser } from "./model.js";\nconsole.log(decodeUser({ id: 1 }));\n';

async function migrated(files: Record<string, string>, manifest: object = {}) {
  const project = installed({
    "package.json": JSON.stringify({ type: "module", dependencies: { recodec: "*" }, ...manifest }),
    "main.js": main,
    ...files,
  });
  const entry = path.join(project.dir, "main.js");
  const bundle = () =>
    buildSync({ entryPoints: [entry], bundle: true, minify: true, format: "esm", write: false })
      .outputFiles[0]!.text;
  const before = bundle();
  await migrate({ cwd: project.dir, allowDirty: true });
  expect(project.read("model.js")).toContain("recodec/codec");
  return { project, entry, before, after: bundle() };
}

test("a decoder that nothing uses adds nothing to a bundle", async () => {
  const { before, after } = await migrated({ "model.js": guard + other });
  expect(after).toHaveLength(before.length);
});

test("nor does one that another entry uses, in a package with no side effects", async () => {
  const files = { "model.js": guard + other, "server.js": use };
  const { project, before, after } = await migrated(files, { sideEffects: false });
  expect(after).toHaveLength(before.length);
  expect(project.run("server.js")).toBe("{ id: 1 }\n");
});

test("elsewhere the code has no mark, and a bundler that reads the runtime's drops it", async () => {
  const { project, entry } = await migrated({ "model.js": guard + other, "server.js": use });
  expect(project.read("model.js")).not.toContain("__PURE__");
  const cli = path.join(checkout, "node_modules/rolldown/bin/cli.mjs");
  const code = succeed(project.dir, process.execPath, [cli, entry, "--minify", "-o", "out.js"]);
  expect(project.read("out.js").length, code).toBeLessThan(60);
});
