import { runPipeline } from "../../src/pipeline/run.ts";
import type { Transform } from "../../src/transform/transform.ts";
import type { Sandbox } from "../toolchains/sandbox.ts";
import type { Fixture } from "./discover.ts";
import type { Settings } from "./settings.ts";

export function transformsOf(fixture: Fixture, registry: readonly Transform[]): Transform[] {
  const names = fixture.settings().only ?? [fixture.name.split("/")[0]!];
  const unknown = names.find((name) => !registry.some((transform) => transform.name === name));
  if (unknown) throw new Error(`${fixture.name}: there is no transform named ${unknown}`);
  return registry.filter((transform) => names.includes(transform.name));
}

/** Runs the fixture's transforms over the sandbox, and writes what they change. */
export async function migrate(
  fixture: Fixture,
  registry: readonly Transform[],
  sandbox: Sandbox,
  overrides: Settings = {},
) {
  const { paths, from, to, plain, variants, readVariants, vendor } = {
    ...fixture.settings(),
    ...overrides,
  };
  const transforms = transformsOf(fixture, registry);
  const outcome = await runPipeline({
    cwd: sandbox.dir,
    transforms,
    paths,
    from,
    to,
    plain,
    variants,
    readVariants,
    vendor,
  });
  const failure = outcome.findings.find(({ rule }) =>
    /^(transform-failed|broken-link)$/.test(rule),
  );
  if (failure)
    throw new Error(`${fixture.name}: ${failure.file}:${failure.line}: ${failure.message}`);
  sandbox.write(Object.fromEntries(outcome.rewrites.map(({ file, after }) => [file, after])));
  return outcome;
}
