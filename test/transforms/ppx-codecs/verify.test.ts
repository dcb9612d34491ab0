import { expect, test } from "vitest";
import { verifyProject } from "../../../src/verify/verify.ts";
import { ppxCodecs } from "../../../transforms/ppx-codecs/transform.ts";
import { commitAll, migrateFiles } from "../../support/project.ts";
import { rescriptProject } from "../../toolchains/sandbox.ts";

const source = `@decco type box<'a> = {content: 'a}

@decco type rec chain<'a> = End | Link(chain<'a>, 'a, chain<'a>)

module Tree = {
  @decco type rec t = File(string, int) | Directory(array<t>)
}

@decco type user = {name: string, age: option<int>}
`;

test("verify runs the PPX's functions against the codecs, and sees a later edit", async () => {
  const sandbox = rescriptProject({
    toolchain: "rescript-9",
    libraries: ["decco", "recodec"],
    files: { "src/Types.res": source, ".gitignore": "node_modules\n" },
  });
  commitAll(sandbox.dir);
  const paths = ["package.json", "bsconfig.json", "src/Types.res"];
  const files = Object.fromEntries(paths.map((path) => [path, sandbox.read(path)]));
  const { after } = await migrateFiles(files, [ppxCodecs]);
  const edited = after["src/Types.res"].replace("C.nullish(C.int32)", "C.optional(C.int32)");
  sandbox.write({ ...after, "src/Types.res": edited });

  const { findings } = await verifyProject({ cwd: sandbox.dir, registry: [ppxCodecs] });
  const outcomes = findings.map(({ rule, message }) => `${/`(.*?)`/.exec(message)?.[1]} ${rule}`);
  expect(outcomes.toSorted()).toEqual([
    "Tree.t_decode verified",
    "Tree.t_encode verified",
    "box_decode verified",
    "box_encode verified",
    "chain_decode verified",
    "chain_encode verified",
    "user_decode difference",
    "user_encode difference",
  ]);
}, 120_000);

test("verify has valid inputs for a record that holds a hand-written enum", async () => {
  const enums = ["role", "plan", "tier"].map(
    (name) => `module ${name.toUpperCase()} = {
  type t = Low | High
  let encoder = v => switch v { | Low => "${name}-low" | High => "${name}-high" }->Js.Json.string
  let decoder = json => switch Js.Json.classify(json) {
  | Js.Json.JSONString("${name}-low") => Ok(Low)
  | Js.Json.JSONString("${name}-high") => Ok(High)
  | _ => Decco.error("Unknown ${name}", json)
  }
  let pair = (encoder, decoder)
}
`,
  );
  const user = `@decco type user = {
  role: @decco.codec(ROLE.pair) ROLE.t,
  plan: @decco.codec(PLAN.pair) PLAN.t,
  tier: @decco.codec(TIER.pair) TIER.t,
}
`;
  const sandbox = rescriptProject({
    toolchain: "rescript-9",
    libraries: ["decco", "recodec"],
    files: { "src/Types.res": enums.join("") + user, ".gitignore": "node_modules\n" },
  });
  commitAll(sandbox.dir);
  const paths = ["package.json", "bsconfig.json", "src/Types.res"];
  const files = Object.fromEntries(paths.map((path) => [path, sandbox.read(path)]));
  const { after } = await migrateFiles(files, [ppxCodecs]);
  expect(after["src/Types.res"]).toContain("C.enum(");
  sandbox.write(after);
  // So few runs leave no room to find the tags by trial.
  const { findings } = await verifyProject({ cwd: sandbox.dir, registry: [ppxCodecs], runs: 5 });
  expect(findings.map(({ rule }) => rule)).toEqual(["partly-verified", "partly-verified"]);
}, 120_000);
