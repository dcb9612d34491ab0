// `migrate --verify`: a plan is verified before it is written, and made again without what failed.
import { dirname, join } from "node:path";
import { transforms } from "../../transforms/registry.ts";
import { inFileOrder } from "../pipeline/ledger.ts";
import type { Outcome } from "../pipeline/outcome.ts";
import type { Withheld } from "../pipeline/run-pass.ts";
import { isSource, kindOf } from "../project/file-kinds.ts";
import { listFiles } from "../project/list-files.ts";
import { Refusal } from "../project/refusal.ts";
import { locate } from "../project/root.ts";
import { Selection } from "../project/selection.ts";
import { count } from "../report/wording.ts";
import { targetsNamed } from "../targets/index.ts";
import { type Change, type Results, compareChange } from "./comparison.ts";
import { labelled } from "./definitions.ts";
import { faultOf, scopeOf, verdictsInOldFiles } from "./findings.ts";
import { readSamples } from "./inputs/samples.ts";
import { modelsBelow } from "./inputs/tags.ts";
import { Scratch } from "./scratch.ts";
import { copiesOf } from "./staging/copies.ts";
import { findPackage } from "./staging/packages.ts";
import type { VerifyRequest } from "./verify.ts";

const MAX_ROUNDS = 12;

/** The plan of all that can be verified. `plan` leaves what it is told to withhold, with a finding. */
export async function verifiedPlan(
  plan: (withheld: readonly Withheld[]) => Promise<Outcome>,
  request: VerifyRequest & { readonly exclude: (path: string) => boolean },
): Promise<Outcome> {
  const location = locate(request.cwd, request.paths ?? []);
  const { root, inGit } = location;
  const selection = new Selection(location.named, request.exclude);
  const samples = request.samples === undefined ? [] : readSamples(request.cwd, request.samples);
  const paths = listFiles(location);
  const withheld: Withheld[] = [];

  return Scratch.around(async (scratch) => {
    for (let round = 1; round <= MAX_ROUNDS; round++) {
      const outcome = await plan(withheld);
      const { rewrites } = outcome;
      const files = rewrites
        .filter(({ file, before }) => before && isSource(file))
        .map(({ file }) => file);
      if (files.length === 0) return outcome;
      requireTargets(request, root, files);
      const change: Change = {
        copy: (folder, wanted) => copiesOf({ root, paths, inGit, rewrites }, folder, wanted),
        paths,
        definitions: labelled(outcome.migrations).filter(({ file }) => files.includes(file)),
        files,
        isSelected: (path) => selection.includes(path),
        libraries: (request.registry ?? transforms).flatMap(({ packages = [] }) => packages),
      };
      const results = await compareChange(scratch, join(scratch.folder, `${round}`), change, {
        ...request,
        samples,
      });
      const failed = failuresIn(results, files);
      if (failed.length === 0) return withVerdicts(outcome, results, request.test);
      withheld.push(...failed);
    }
    throw new Refusal(
      `The migration still fails verification after ${MAX_ROUNDS} tries. Nothing was written.`,
    );
  });
}

/** The new code cannot run without its library, and nothing is installed for the user. */
function requireTargets({ to = [] }: VerifyRequest, root: string, files: readonly string[]): void {
  for (const {
    language,
    package: { name, range },
  } of targetsNamed(to)) {
    const file = files.find(
      (it) => kindOf(it)?.language === language && !findPackage(dirname(join(root, it)), name),
    );
    if (file)
      throw new Refusal(
        `${file}: --verify needs ${name}. Run \`npm install --no-save "${name}@${range}"\` first. Nothing was written.`,
      );
  }
}

/** What has to stay, as far as one comparison shows. */
function failuresIn(results: Results, files: readonly string[]): Withheld[] {
  // One that has an obstacle is run through the decoders that use it.
  const failed = [...results.verdicts]
    .filter(
      ([{ obstacle, file }, { kind }]) =>
        kind !== "same" && obstacle === undefined && !results.broken.has(file),
    )
    .map(([definition, verdict]) => ({
      definition,
      reason: faultOf(definition, verdict, results),
    }));
  const models = new Set(failed.map(({ definition }) => definition.model));
  // A fault shows in every decoder around its own, and those may be right.
  const innermost = failed.filter(
    ({ definition: { model } }) =>
      ![...modelsBelow(model)].some((it) => it !== model && models.has(it)),
  );
  const definitions = (innermost.length > 0 ? innermost : failed).map(
    ({ definition: { file, offset, atSites }, reason }) => ({
      file,
      offset: atSites === undefined ? offset : undefined,
      reason,
    }),
  );
  if (definitions.length > 0) return definitions;

  const faults = [
    ...[...results.broken].map(([file, cause]) => ({
      file,
      message: `The new code does not load: ${cause}.`,
    })),
    ...results.observations.filter(({ rule }) => rule === "difference"),
  ];
  const own = faults.filter(({ file }) => files.includes(file));
  const [other] = faults;
  if (own.length === 0 && other)
    throw new Refusal(
      `${other.file === "." ? "" : `${other.file}: `}${other.message} Nothing was written.`,
    );
  return own.map(({ file, message }) => ({
    file,
    offset: undefined,
    reason: message.replace(/^T|\.+$/g, (it) => (it === "T" ? "t" : "")),
  }));
}

function withVerdicts(outcome: Outcome, results: Results, test: string | undefined): Outcome {
  const verdicts = verdictsInOldFiles(results, outcome.textBefore);
  const notices = verdicts.filter(({ status }) => status === "notice");
  const full = count(verdicts.length - notices.length, "definition");
  const findings = inFileOrder([...outcome.findings, ...notices]);
  return {
    ...outcome,
    findings,
    verification: [
      `Verified ${full} in full, and found no difference in what is migrated.`,
      scopeOf(results, test),
    ],
  };
}
