import { spawn } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { migrateProject } from "../../src/migrate/migrate.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { verifiedPlan } from "../../src/verify/verified-plan.ts";
import { transforms } from "../../transforms/registry.ts";
import { cli, recodec } from "../support/cli.ts";
import { commitAll, git, makeProject } from "../support/project.ts";
import { javascriptProject, type Files, type Sandbox } from "../toolchains/sandbox.ts";

const user = `import { object, string } from "decoders";

export const user = object({ name: string.refine((it) => it.length <= 280, "too long") });
export const pet = object({ kind: string });
`;
const page = `import { pet, user } from "./user.js";

export const title = (json) => user.verify(json).name + pet.verify(json).kind;
`;

function repository(files: Files): Sandbox {
  const manifest = { type: "module", private: true, dependencies: { decoders: "2.12.1" } };
  const sandbox = javascriptProject({
    toolchain: "throwing-libraries",
    libraries: ["decoders"],
    files: { "package.json": JSON.stringify(manifest), ".gitignore": "node_modules\n", ...files },
  });
  commitAll(sandbox.dir);
  return sandbox;
}

function migrated(files: Files = {}): Sandbox {
  const sandbox = repository({ "user.js": user, "page.js": page, ...files });
  expect(recodec(sandbox.dir, ["migrate"]).status).toBe(0);
  return sandbox;
}

function edit(sandbox: Sandbox, file: string, from: string, to: string) {
  expect(sandbox.read(file)).toContain(from);
  sandbox.write({ [file]: sandbox.read(file).replace(from, to) });
}

function verify({ dir }: Sandbox, ...flags: string[]) {
  const { status, stdout } = recodec(dir, [
    "verify",
    "--runs",
    "300",
    "--format",
    "json",
    ...flags,
  ]);
  const { findings } = JSON.parse(stdout);
  const open = findings.filter((it: any) => it.rule !== "verified");
  return {
    status,
    lines: open.map((it: any) => `${it.file}:${it.line} ${it.rule}: ${it.message}`),
  };
}

test("a sound migration passes --strict before the runtime is installed, and not once it is committed", () => {
  const sandbox = migrated();
  expect(verify(sandbox, "--strict")).toEqual({ status: 0, lines: [] });
  const before = git(sandbox.dir, "rev-parse", "--short", "HEAD").trim();
  commitAll(sandbox.dir);
  const lines = [expect.stringMatching(`nothing-verified: .*\`--against ${before}\``)];
  expect(verify(sandbox, "--strict")).toEqual({ status: 1, lines });
  expect(verify(sandbox).status).toBe(0);
  expect(verify(sandbox, "--strict", "--against", before).status).toBe(0);
});

test("an importer that no longer loads is a difference, also behind a barrel", () => {
  const sandbox = migrated({
    "page.js": `${page}export const size = 1;\n`,
    "index.js": 'export * from "./page.js";\n',
    "app.js": 'import { size } from "./index.js";\nconsole.log(size);\n',
  });
  edit(sandbox, "page.js", "const size = 1", "const size = 2");
  expect(verify(sandbox).lines).toEqual([
    expect.stringMatching(/^app\.js:1 other-output: .*\(1\).*\(2\)/),
  ]);
  edit(sandbox, "page.js", "export const size", "const size");
  expect(verify(sandbox)).toEqual({
    status: 1,
    lines: [expect.stringMatching(/^app\.js:1 difference: The old file loads/)],
  });
});

test("only the type errors that are new count", () => {
  const compilerOptions = { strict: true, module: "nodenext", skipLibCheck: true, types: [] };
  const sandbox = repository({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "user.ts": user,
    "page.ts": `${page.replace("(json)", "(json: unknown)")}export const old: string = 1;\n`,
  });
  symlinkSync(
    join(packageRoot, "node_modules/typescript"),
    join(sandbox.dir, "node_modules/typescript"),
  );
  recodec(sandbox.dir, ["migrate"]);
  expect(verify(sandbox).lines).toEqual([]);
  edit(sandbox, "page.ts", ".name", ".nick");
  expect(verify(sandbox).lines).toEqual([
    expect.stringMatching(/^page\.ts:4 difference: .*TS2339/),
  ]);
});

test("--test compares the outcomes of a command", () => {
  const check = `import { title } from "./page.js";
if (process.env.CI && title({ name: "a", kind: "b" }) !== "ab") throw new Error("wrong title");
`;
  const sandbox = migrated({ "check.mjs": check.replace("process.env.CI", "process.argv[2]") });
  expect(verify(sandbox, "--test", "node check.mjs all")).toEqual({ status: 0, lines: [] });
  edit(sandbox, "page.js", ".name +", ".name + 1 +");
  expect(verify(sandbox).status).toBe(0);
  expect(verify(sandbox, "--test", "node check.mjs all")).toEqual({
    status: 1,
    lines: [
      expect.stringMatching(
        /difference: .*the old code passes, and the new code fails: .*wrong title/,
      ),
    ],
  });
  expect(verify(sandbox, "--test", "exit 3").lines).toEqual([
    expect.stringMatching(/not-verified.*fails already/),
  ]);
});

test("the repository's own JSON reaches what no generated input does", () => {
  const odd = user.replace("it.length <= 280", "it.length * 3 === 51");
  const files = { "user.js": odd };
  expect(verify(migrated(files)).lines).toEqual([expect.stringContaining("accepts none")]);
  const data = JSON.stringify({ users: [{ name: "Augusta Ada Byron" }] });
  expect(verify(migrated({ ...files, "test/users.json": data })).lines).toEqual([]);
});

test("two copies that take one folder as they load do not differ", () => {
  const taken = join(makeProject({}), "lock");
  const take = (folder: string) =>
    `import fs from "node:fs";\nimport os from "node:os";\nfs.mkdirSync(${folder});\n${user}`;
  for (const folder of [JSON.stringify(taken), 'os.tmpdir() + "/lock"']) {
    const { status, lines } = verify(migrated({ "user.js": take(folder) }));
    expect([status, lines.filter((it: string) => it.includes("difference"))]).toEqual([0, []]);
  }
});

test("no child outlives a run that is killed", async () => {
  const note = join(makeProject({}), "pid");
  const spin = `import fs from "node:fs";\nfs.writeFileSync(${JSON.stringify(note)}, process.pid + " " + process.cwd());\nfor (;;);\n`;
  const sandbox = migrated({ "user.js": spin + user });
  const run = spawn(process.execPath, [cli, "verify"], { cwd: sandbox.dir, stdio: "ignore" });
  const written = () => (existsSync(note) ? readFileSync(note, "utf8") : "");
  await expect.poll(written, { timeout: 120_000 }).toContain(" ");
  const [pid, folder] = written().split(" ");
  run.kill("SIGKILL");
  const state = () =>
    (existsSync(`/proc/${pid}`) && readFileSync(`/proc/${pid}/stat`, "utf8").split(" ")[2]) || "Z";
  await expect
    .poll(() => [state(), existsSync(folder!)], { timeout: 120_000 })
    .toEqual(["Z", false]);
});

test("migrate --verify writes what agrees, and says what it ran", () => {
  const { dir } = repository({ "user.js": user, "page.js": page });
  const { status, stdout } = recodec(dir, ["migrate", "--verify", "--runs", "200"]);
  expect([status, stdout]).toEqual([0, expect.stringContaining("Verified 2 definitions in full")]);
  expect(git(dir, "diff", "--name-only")).toBe("package.json\npage.js\nuser.js\n");
});

test("migrate --verify writes nothing if the tests fail afterwards", () => {
  const { dir } = repository({ "user.js": user, "page.js": page });
  const { status, stderr } = recodec(dir, [
    "migrate",
    "--verify",
    "--test",
    "grep -q decoders user.js",
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("Nothing was written")]);
  expect(git(dir, "status", "--short")).toBe("");
});

test("migrate --verify leaves the one definition that a faulty transform would change", async () => {
  const team = `${user}export const team = object({ lead: user });\n`;
  const sandbox = repository({ "user.js": team, "page.js": page });
  const registry = transforms.map((transform) => ({
    ...transform,
    passes: transform.passes.map((pass): typeof pass => (project, context) => {
      const plan = pass(project, context);
      const slip = (it: any) => ({ ...it, text: it.text.replace("280", "255") });
      return { ...plan, changes: plan.changes.map((it) => ({ ...it, edits: it.edits.map(slip) })) };
    }),
  }));
  const request = { cwd: sandbox.dir, registry, write: true, runs: 300, exclude: () => false };
  const { findings } = await migrateProject({
    ...request,
    review: (plan) => verifiedPlan(plan, request),
  });
  expect(findings.filter((it) => it.rule === "failed-verification")).toMatchObject([
    {
      file: "user.js",
      line: 3,
      status: "manual",
      message: expect.stringMatching(/`user` would change: on `\{"name":"\w+/),
    },
  ]);
  expect(sandbox.read("user.js")).toContain("<= 280");
  expect(sandbox.read("user.js")).toContain("pet = C.object(");
});

test("a caller that loses a name, or imports what is not there, is a difference", () => {
  const sandbox = migrated();
  const sound = sandbox.read("page.js");
  edit(sandbox, "page.js", 'import * as C from "recodec/codec";', "");
  expect(verify(sandbox).lines).toEqual([expect.stringMatching(/^page.js.*difference.*uses `C`/)]);
  sandbox.write({ "page.js": sound.replace("./user.js", "./usr.js") });
  expect(verify(sandbox).lines).toEqual([expect.stringMatching(/^page.js.*difference.*usr.js/)]);
});

test("a changed conversion is a difference, and the folder of a copy is none", () => {
  const changes = [
    ["string", "it.slice(0, 80)", "it.slice(0, 60)"],
    ["array(number)", "it.slice(0, 50)", "it.slice(0, 40)"],
    ["number", "Math.round(it * 100)", "Math.floor(it * 100)"],
    ["string", 'it.normalize("NFC")', "it.normalize('NFD')"],
    ["string", "parseInt(it, 10)", "parseInt(it)"],
    ["string", "Buffer.byteLength(it) <= 30", "it.length <= 30"],
    ["object({ a: number, b: number })", "it.b - it.a <= 86400", "it.b - it.a < 86400"],
    ["string", "process.cwd() + it", "process.cwd() + it"],
  ];
  const lines = changes.map(
    ([type, code], at) => `export const d${at} = ${type}.transform((it) => ${code});`,
  );
  const head = 'import { array, number, object, string } from "decoders";';
  const uses = `export const all = (json) => [${changes.map((_, at) => `d${at}.verify(json)`)}];`;
  const sandbox = repository({ "a.js": [head, ...lines, uses, ""].join("\n") });
  expect(recodec(sandbox.dir, ["migrate"]).status).toBe(0);
  for (const [, from, to] of changes) edit(sandbox, "a.js", from, to);
  const found = verify(sandbox).lines.map((it) => /difference: The decoder `(\w+)`/.exec(it)?.[1]);
  expect(found).toEqual(changes.slice(0, -1).map((_, at) => `d${at}`));
});

test("a named path is compared though its callers, which had to move with it, lie elsewhere", () => {
  const sandbox = javascriptProject({
    toolchain: "validators",
    libraries: ["superstruct"],
    files: {
      "package.json": JSON.stringify({ type: "module", dependencies: { superstruct: "2.0.2" } }),
      ".gitignore": "node_modules\n",
      "pet.js":
        'import { object, string } from "superstruct";\nexport const pet = object({ kind: string() });\n',
      "page.js":
        'import { create } from "superstruct";\nimport { pet } from "./pet.js";\nexport const read = (json) => create(json, pet);\n',
    },
  });
  commitAll(sandbox.dir);
  expect(recodec(sandbox.dir, ["migrate", "--from", "superstruct"]).status).toBe(0);
  edit(sandbox, "pet.js", "C.string", "C.number");
  expect(verify(sandbox, "pet.js").lines).toEqual([
    expect.stringMatching(/^pet.js:\d+ difference/),
  ]);
});
