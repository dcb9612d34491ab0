import type { Model } from "../../src/model/model.ts";
import { emptyPlan, type Migration, type Transform } from "../../src/transform/transform.ts";
import { verifyProject, type VerifyRequest } from "../../src/verify/verify.ts";
import { commitAll } from "../support/project.ts";
import type { Files, Sandbox } from "../toolchains/sandbox.ts";

export const opaque: Model = { kind: "reader", code: () => "" };

export type Declared = Partial<Migration> & { file: string; before: string };

/**
 * Commits the sandbox, writes new code over it, and verifies that. The migrations are declared here
 * and not found by a transform, so that a test can write any new code, a wrong one too.
 */
export async function verifyRewrite(
  sandbox: Sandbox,
  after: Files,
  declared: Declared[],
  request: Partial<VerifyRequest> = {},
) {
  sandbox.write({ ".gitignore": "node_modules\n" });
  commitAll(sandbox.dir);
  sandbox.write(after);
  const pass = (project: any) => ({
    ...emptyPlan,
    migrations: declared.map((migration) => ({
      offset: project.read(migration.file).indexOf(migration.before.split(".").at(-1)),
      direction: "decode" as const,
      after: `${migration.before}Codec`,
      failure: "throws" as const,
      rejectsByOneException: true,
      parameters: 0,
      model: opaque,
      ...migration,
    })),
  });
  const registry: Transform[] = [{ name: "declared", summary: "", optIn: false, passes: [pass] }];
  const subject = await verifyProject({ cwd: sandbox.dir, registry, runs: 1000, ...request });
  const lines = subject.findings.map(({ rule, message }) => `${rule}: ${message}`);
  /** The finding of the definition with this old name. */
  const of = (name: string) => lines.find((line) => line.includes(`r \`${name}\``));
  return { ...subject, lines, of };
}
