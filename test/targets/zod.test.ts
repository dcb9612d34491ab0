import path from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/index.ts";
import { migrateProject } from "../../src/migrate/migrate.ts";
import { verifiedPlan } from "../../src/verify/verified-plan.ts";
import { verifyProject } from "../../src/verify/verify.ts";
import { transforms } from "../../transforms/registry.ts";
import transformer from "../../transforms/throwing-decoders/transform.ts";
import { installZod } from "../harness/stage.ts";
import { commitAll, makeProject, migrateFiles } from "../support/project.ts";
import { javascriptProject } from "../toolchains/sandbox.ts";

const to = ["zod"] as const;
const manifest = (fields: object = {}) =>
  `${JSON.stringify({ name: "shop", ...fields }, null, 2)}\n`;

const legacy = `export function decodeTag(json) {
  if (typeof json !== "object" || json === null || Array.isArray(json)) throw new Error("no tag");
  if (typeof json.name !== "string") throw new Error("no name");
  return { name: json.name };
}
export const read = (text) => decodeTag(JSON.parse(text));
`;
const onRuntime = `import * as C from "recodec/codec";
export const tag = C.object({ name: C.string });
export const read = (json) => C.decodeOrThrow(tag, json);
`;
const rulesOf = ({ findings }) => findings.map(({ rule }) => rule);

test("zod is added, and nothing of recodec is", async () => {
  const { after } = await migrateFiles(
    { "package.json": manifest(), "a.mjs": legacy },
    transforms,
    { to },
  );
  expect(JSON.parse(after["package.json"]!).dependencies).toEqual({ zod: "^4.6.0" });
  expect(Object.keys(after).sort()).toEqual(["a.mjs", "package.json"]);
  expect(after["a.mjs"]).not.toContain("recodec");
});

test("a project that has migrated loses the runtime", async () => {
  const first = await migrateFiles(
    { "package.json": manifest({ version: "1.0.0", main: "a.mjs" }), "a.mjs": legacy },
    transforms,
  );
  expect(first.after["package.json"]).toContain("bundleDependencies");
  const { after, findings } = await migrateFiles(first.after, transforms, { to });
  expect(after["package.json"]).not.toMatch(/recodec|bundle/);
  expect(after["a.mjs"]).not.toContain("recodec");
  expect(findings.map((it) => it.message).join()).toMatch(
    /recodec-runtime.* is no longer installed/,
  );
});

test.each([
  [
    { dependencies: { zod: "^3.23.0" } },
    "a.mjs",
    /zod \^4\.6\.0, and package.json asks for zod.*Nothing was written/,
  ],
  [
    { devDependencies: { typescript: "~4.9.4" } },
    "a.ts",
    /needs TypeScript 5.*Nothing was written/,
  ],
])("%j is refused", async (fields, file, message) => {
  const files = { "package.json": manifest(fields), [file]: onRuntime };
  await expect(migrateFiles(files, transforms, { to })).rejects.toThrow(message);
});

test("what cannot be exact stays with all that uses it, and the rest moves", async () => {
  const source = `${onRuntime}export const old = C.storedList(C.string);
export const names = C.array(old);
`;
  const files = { "package.json": manifest({ dependencies: { recodec: "*" } }), "a.mjs": source };
  const outcome = await migrateFiles(files, transforms, { to });
  expect(outcome.after["a.mjs"]).toContain("tag = z.object({ name: z.string() })");
  expect(outcome.after["a.mjs"]).toContain("names = C.array(old)");
  expect(rulesOf(outcome).filter((it) => it === "not-exact")).toHaveLength(1);
  expect(Object.keys(JSON.parse(outcome.after["package.json"]!).dependencies)).toEqual([
    "recodec",
    "zod",
  ]);
});

test("a codec stays if a file outside the run uses it", async () => {
  const user =
    'import * as C from "recodec/codec";\nimport { tag } from "../a/a.mjs";\nC.decodeOrThrow(tag, {});\n';
  const files = { "package.json": manifest(), "a/a.mjs": onRuntime, "b/b.mjs": user };
  const { rewrites, findings } = await migrateFiles(files, transforms, { to, paths: ["a"] });
  expect(rewrites).toEqual([]);
  expect(findings[0]?.message).toContain("b/b.mjs:3 has to move with it");
});

const header = 'import * as C from "recodec/codec";\nimport { z } from "zod";\n';

const programs = {
  "a call with an effect that makes a codec": `let made = 0;
const counted = () => (made++, C.string);
const pair = C.object({ a: counted(), b: C.map(C.string, (it) => (console.log(it), it)) });
for (const a of ["x", "y"]) C.decodeOrThrow(pair, { a, b: a });
console.log(made);`,
  "handlers that tell zod's errors from the codecs'": `const inner = C.fromThrowing((json) => C.decodeOrThrow(C.string, json));
for (const run of [() => z.string().parse(1), () => C.decodeOrThrow(C.string, 1), () => C.decodeOrThrow(C.lenient(inner), 1)]) {
  try { console.log(run()); } catch (e) { console.log(e instanceof z.ZodError, C.isFailure(e), e.name); }
}`,
  "an explanation that hides the text": `const result = C.decodeString(C.string, "{hunter2}");
console.log(C.explain(result.error, { hideValues: true }).includes("hunter2"));`,
  "a handler that explains what it caught": `try { C.decodeOrThrow(C.refine(C.string, Boolean, "empty"), ""); }
catch (e) { if (C.isFailure(e)) console.log(C.explain(e.error), e.message); }`,
  "a Result that is taken apart": `const { ok, value: text } = C.decode(C.string, "a");
console.log(ok, text);`,
  "an error of the user's that a Result carries": `const result = C.decode(C.withError(C.string, () => new RangeError("no")), 1);
if (!result.ok) console.log(String(C.exceptionOf(result.error)));`,
  "a class that holds a codec": `class Store { constructor(codec) { this.codec = codec; } has(json) { return C.is(this.codec, json); } }
console.log(new Store(C.withError(C.string, "no")).has(1));`,
};

test.each(Object.entries(programs))("%s does the same", async (_, source) => {
  const project = javascriptProject({ files: { "a.mjs": header + source } });
  installZod(project);
  const before = project.run("a.mjs");
  await migrateProject({ cwd: project.dir, to, write: true, allowDirty: true });
  project.uninstall("recodec");
  expect(project.run("a.mjs")).toBe(before);
});

test.each([
  [
    "const at = (it) => it.error?.path;\ntry { C.decodeOrThrow(C.string, 1); } catch (e) { at(e); }",
    "reads the `error` of what it catches",
  ],
  [
    'const name = C.withError(C.string, "no");\nname["~standard"].validate(1);',
    "as a Standard Schema",
  ],
  [
    "const port = z.number();\nexport const a = C.map(C.json, (it) => port.parse(it));",
    "runs a zod schema",
  ],
])("%s stays", async (source, reason) => {
  const { rewrites, findings } = await migrateFiles({ "a.mjs": header + source }, [], { to });
  expect(rewrites).toEqual([]);
  expect(findings.map((it) => it.message).join()).toContain(reason);
});

test("a codec that nothing hands on does not wait for a class that takes codecs", async () => {
  const source = `${onRuntime}class Store { has(json) { return C.is(this.codec, json); } }
new Store(C.storedList(C.string));
`;
  const { after } = await migrateFiles({ "a.mjs": source }, [], { to });
  expect(after["a.mjs"]).toContain("tag = z.object");
  expect(after["a.mjs"]).toContain("C.is(this.codec");
});

test("check takes the target from the config, and passes once the code is there", async () => {
  const cwd = makeProject({
    "package.json": manifest(),
    "recodec.config.json": '{ "to": ["zod"] }',
    "a.mjs": onRuntime,
  });
  expect(rulesOf(await check({ cwd }))).toContain("definition");
  await migrateProject({ cwd, to, write: true, allowDirty: true });
  expect(rulesOf(await check({ cwd }))).toEqual([]);
});

test("migrate --verify asks for zod before it writes", async () => {
  const request = {
    cwd: makeProject({ "package.json": manifest(), "a.mjs": legacy }),
    to,
    exclude: () => false,
  };
  const review = (plan) => verifiedPlan(plan, request);
  await expect(migrateProject({ ...request, review, write: false })).rejects.toThrow(
    "--verify needs zod",
  );
});

test("jscodeshift takes --to, and leaves codecs that other files may know", async () => {
  const file = path.join(makeProject({ "package.json": manifest() }), "a.mjs");
  expect(await transformer({ path: file, source: legacy }, {}, { to: "zod" })).toContain(
    'import * as z from "zod"',
  );
  expect(await transformer({ path: file, source: onRuntime }, {}, { to: "zod" })).toBeUndefined();
});

test.each([legacy, onRuntime])(
  "verify runs the schema, and sees a change of it",
  async (source) => {
    const project = javascriptProject({
      files: { "a.mjs": source, ".gitignore": "node_modules\n" },
    });
    installZod(project);
    const cwd = commitAll(project.dir);
    await migrateProject({ cwd, to, write: true });
    expect(rulesOf(await verifyProject({ cwd, runs: 200 }))).toEqual(["verified"]);
    project.write({ "a.mjs": project.read("a.mjs").replace("z.string()", "z.string().min(1)") });
    expect(rulesOf(await verifyProject({ cwd, runs: 200 }))).toContain("difference");
  },
);
