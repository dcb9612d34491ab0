import { expect, test } from "vitest";
import { migrateProject } from "../../src/migrate/migrate.ts";
import { verifyProject } from "../../src/verify/verify.ts";
import { commitAll } from "../support/project.ts";
import { javascriptProject } from "../toolchains/sandbox.ts";

const source = `export class Guest {
  static fromJSON(json) {
    if (typeof json.name !== "string") throw new Error("no name");
    if (typeof json.id !== "number") throw new Error("no id");
    return { id: json.id, name: json.name };
  }
}
`;

test("verify lets a codec's own error replace a message only under --plain, and still compares the rest", async () => {
  const sandbox = javascriptProject({
    files: { "guest.mjs": source, ".gitignore": "node_modules\n" },
  });
  commitAll(sandbox.dir);
  const cwd = sandbox.dir;
  const differences = async (plain?: boolean): Promise<string[]> => {
    const { findings } = await verifyProject({ cwd, plain, runs: 200 });
    expect(findings.filter((it) => it.status === "error")).toEqual([]);
    return findings.filter((it) => it.status === "manual").map((it) => it.message);
  };
  await migrateProject({ cwd, plain: true, write: true });
  expect(await differences(true)).toEqual([]);
  expect((await differences()).join()).toContain("no name");

  sandbox.write({
    "recodec.config.json": '{ "plain": true }',
    "guest.mjs": sandbox.read("guest.mjs").replace("C.number", "C.int"),
  });
  expect((await differences()).join()).toContain("the old code returns");
}, 60_000);
