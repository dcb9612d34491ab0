import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../../src/project/installation.ts";
import { recodec } from "../../support/cli.ts";
import { commitAll } from "../../support/project.ts";
import { javascriptProject, rescriptProject, type Sandbox } from "../../toolchains/sandbox.ts";

/** A fixture's definitions, without the program at its end. */
function definitionsOf(fixture: string): string {
  const text = readFileSync(join(packageRoot, "fixtures/array-variants", fixture), "utf8");
  return text.split(/^(?:let|const) (?:samples|stored) /m)[0];
}

function verdicts(project: Sandbox): string[] {
  project.write({ ".gitignore": "node_modules\nlib\n*.bs.js\n.merlin\n" });
  commitAll(project.dir);
  expect(recodec(project.dir, ["migrate"]).status).toBe(0);
  const { stdout, status } = recodec(project.dir, ["verify", "--format", "json"]);
  const { findings } = JSON.parse(stdout);
  const lines = findings.map(({ rule, message }) => `${rule} ${/`[\w.]+`/.exec(message)}`);
  expect(status, stdout).toBe(0);
  return lines.sort();
}

test("verify compares hand-written TypeScript with its variants", () => {
  const files = {
    "entry.ts": definitionsOf("javascript/switch.input.ts"),
    "action.ts": definitionsOf("javascript/payloads.input.ts"),
  };
  const names = ["decodeAction", "encodeAction", "readEntry", "replyFromJson", "writeEntry"];
  expect(verdicts(javascriptProject({ files }))).toEqual(names.map((it) => `verified \`${it}\``));
}, 120_000);

test("verify compares bs-json with the variants that two transforms made of it", () => {
  const uses = "let run = (a, b) => (decodeSignal(a), encodeWord(decodeWord(b)))\n";
  const files = {
    "src/Signal.res": definitionsOf("bs-json/alternatives.input.res") + uses,
    "src/Command.res": definitionsOf("rescript/js-json.input.res"),
  };
  const names = ["decodeCommand", "decodeSignal", "decodeWord", "encodeCommand", "encodeWord"];
  expect(verdicts(rescriptProject({ toolchain: "rescript-10", files }))).toEqual(
    expect.arrayContaining(names.map((it) => `verified \`${it}\``)),
  );
}, 180_000);

test("the rollout: readers first, then writers, then stored data", () => {
  const stored = '["Directory","src",[["File","a",7]]]';
  const tagged =
    '{"type":"Directory","name":"src","children":[{"type":"File","name":"a","size":7}]}';
  const tree = definitionsOf("rollout/tree.input.ts").split("// Its field")[0];
  const files = { "tree.ts": tree.replace(/^function/gm, "export function") };
  const project = javascriptProject({ files });
  const migrate = (...flags: string[]) =>
    recodec(project.dir, ["migrate", "--allow-dirty", ...flags]);
  const rewritten = (line: string): string => {
    project.write({ "trees.jsonl": `${line}\n` });
    const args = ["data", "trees.jsonl", "--codec", "tree.ts#entryCodec", "--write"];
    return recodec(project.dir, args).status === 0
      ? project.read("trees.jsonl").trim()
      : "rejected";
  };
  migrate();
  expect([stored, tagged].map(rewritten)).toEqual([stored, "rejected"]);
  migrate("--read-variants", "tagged");
  expect([stored, tagged].map(rewritten)).toEqual([stored, stored]);
  migrate("--variants", "tagged");
  expect([stored, tagged].map(rewritten)).toEqual([tagged, tagged]);
}, 120_000);
