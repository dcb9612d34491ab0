import { join } from "node:path";
import { expect, test } from "vitest";
import { migrateProject } from "../../src/migrate/migrate.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { recodec } from "../support/cli.ts";
import { legacyProgram, legacyReScript, legacyReScriptConfig } from "../support/legacy.ts";
import { makeProject, readFiles } from "../support/project.ts";
import { spawn } from "../toolchains/process.ts";
import { apply } from "./apply.ts";

function jscodeshift(cwd: string, name: string, ...args: string[]) {
  const bin = join(packageRoot, "node_modules/jscodeshift/bin/jscodeshift.js");
  const flags = ["-t", join(packageRoot, "transforms", name), "--run-in-band", "--fail-on-error"];
  return spawn(cwd, process.execPath, [bin, ...flags, "--extensions=mjs,res", ...args]);
}

const variant = `import * as C from "recodec/codec";

const shape = C.variant({ Circle: { kind: "circle", radius: C.number } }, { forms: ["array"] });
`;

test("a source with no path is taken for JavaScript", async () => {
  expect((await apply("bs-json", { source: legacyProgram })).output).toContain("C.object(");
});

test.each([
  [{ variants: "sideways" }, "--variants takes one of: array, tagged, adjacent, string."],
  [{ "read-variants": true }, "--read-variants takes one of"],
  [{ vendor: true }, "--vendor takes one folder."],
  [{ "dry-run": true }, "Use --dry."],
  [{ only: "bs-json" }, "Choose the transform with -t."],
])("%j is refused", async (options, message) => {
  await expect(apply("bs-json", { source: legacyProgram }, options)).rejects.toThrow(message);
});

test.each(["variants", "read-variants"])("--%s does what it does for migrate", (flag) => {
  const [shifted, migrated] = [0, 1].map(() => makeProject({ "a.mjs": variant }));
  expect(jscodeshift(shifted!, "array-variants", `--${flag}=tagged`, "a.mjs").status).toBe(0);
  recodec(migrated!, ["migrate", "--allow-dirty", `--${flag}=tagged`]);
  expect(readFiles(shifted!)["a.mjs"]).toContain('"tagged"');
  expect(readFiles(shifted!)).toEqual(readFiles(migrated!));
});

test("--dry writes nothing, prints the findings and counts them", () => {
  const root = makeProject({ "a.mjs": legacyProgram });
  const { stdout } = jscodeshift(root, "bs-json", "--dry", "a.mjs");
  expect(stdout).toMatch(/REP.* a\.mjs 1:1 notice bridged: /);
  expect(stdout).toContain("migrated definition: 1");
  expect(readFiles(root)).toEqual({ "a.mjs": legacyProgram });
});

test.each([
  ["mjs", legacyProgram, {}, 'from "../vendor/codec.mjs"'],
  ["res", legacyReScript, { "bsconfig.json": legacyReScriptConfig }, "module C = Recodec"],
])("--vendor imports a copy that migrate has made (.%s)", async (ending, source, config, use) => {
  const [first, second] = [`src/A.${ending}`, `src/B.${ending}`];
  const manifest = JSON.stringify({ dependencies: { "@glennsl/bs-json": "5.0.4" } });
  const files = { "package.json": manifest, ...config, [first]: source, [second]: source };
  const root = makeProject(files);
  const refused = jscodeshift(root, "bs-json", "--vendor=vendor", second);
  expect(refused.status).toBe(1);
  expect(refused.stdout).toContain("Run `recodec migrate --vendor`");
  expect(readFiles(root)).toEqual(files);

  await migrateProject({
    cwd: root,
    paths: [first],
    vendor: "vendor",
    write: true,
    allowDirty: true,
  });
  const vendored = readFiles(root);
  expect(jscodeshift(root, "bs-json", "--vendor=vendor", second).status).toBe(0);
  expect(readFiles(root)).toEqual({ ...vendored, [second]: expect.stringContaining(use) });
});

test.each(["check", "migrate"])("recodec %s does not load jscodeshift", (command) => {
  const listLoaded =
    'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));';
  const root = makeProject({
    "a.ts": "export const a = JSON.parse('1');\n",
    "list.cjs": listLoaded,
  });
  const env = { NODE_OPTIONS: "--require ./list.cjs" };
  const { status, stderr } = recodec(
    root,
    command === "check" ? [command] : [command, "--allow-dirty"],
    { env },
  );
  expect(status).toBe(0);
  expect(stderr).toContain("recodec.js");
  expect(stderr).not.toMatch(/node_modules.(jscodeshift|recast)/);
});
