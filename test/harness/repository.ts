import type { Outcome } from "../../src/pipeline/outcome.ts";
import type { Transform } from "../../src/transform/transform.ts";
import type { VerifyRequest } from "../../src/verify/verify.ts";
import { commitAll } from "../support/project.ts";
import { Sandbox } from "../toolchains/sandbox.ts";
import type { Fixture } from "./discover.ts";
import { migrate, transformsOf } from "./migrate.ts";
import { stage } from "./stage.ts";

/** Whether the fixture changes, can run, and is meant to behave as it did. */
export function isVerifiable(fixture: Fixture): boolean {
  const { cannotRun, printsDifferently, variants } = fixture.settings();
  return Object.keys(fixture.output).length > 0 && !cannotRun && !printsDifferently && !variants;
}

/** The fixture as a user has it after `migrate`: its input in git, and its output in the work tree. */
export async function migratedRepository(
  fixture: Fixture,
  registry: readonly Transform[],
): Promise<{ sandbox: Sandbox; outcome: Outcome; request: VerifyRequest }> {
  const { paths, samples } = fixture.settings();
  const sandbox = stage(fixture);
  sandbox.write({ ".git/info/exclude": "node_modules\n" });
  commitAll(sandbox.dir);
  const outcome = await migrate(fixture, registry, sandbox);
  const folder = new Sandbox();
  folder.write({ "samples.jsonl": (samples ?? [null]).map((it) => JSON.stringify(it)).join("\n") });
  const chosen = transformsOf(fixture, registry).map((it) => ({ ...it, optIn: false }));
  const request = { cwd: sandbox.dir, paths, registry: chosen, samples: folder.dir };
  return { sandbox, outcome, request };
}
