import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Observation } from "../findings/finding.ts";
import type { RuleName } from "../findings/rules.ts";
import { Ledger, PIPELINE } from "../pipeline/ledger.ts";
import { decodeText, legibleText } from "../project/encoding.ts";
import type { Subject } from "../report/report.ts";
import { count } from "../report/wording.ts";
import { type Definition, wrapperLabel } from "./definitions.ts";
import { howToInstall } from "./staging/packages.ts";
import type { Stage } from "./staging/stage.ts";
import type { Verdict } from "./verdict.ts";

export interface Results {
  readonly old: Stage;
  readonly new: Stage;
  readonly verdicts: ReadonlyMap<Definition, Verdict>;
  readonly broken: ReadonlyMap<string, string>;
}

export interface Run {
  readonly root: string;
  readonly files: number;
  readonly against: string;
  readonly seed: number;
  /** How many definitions are in files that have not changed. */
  readonly untouched: number;
  /** How many rewritten pieces of legacy code stand outside any definition. */
  readonly uses: number;
  /** What could not be read in the old revision. */
  readonly errors: readonly Observation[];
}

/** The report, with each finding at its definition in the work tree. */
export function subjectOf(run: Run, results: Results | undefined): Subject {
  const { root, files } = run;
  const ledger = new Ledger();
  for (const error of run.errors) ledger.note(PIPELINE, error);
  if (results !== undefined) note(results, ledger);
  const textBefore = (file: string): string | undefined => {
    try {
      return legibleText(decodeText(readFileSync(join(root, file))));
    } catch {
      // The file is gone from the work tree, and its finding says so.
      return undefined;
    }
  };
  const findings = ledger.findings(textBefore);
  const total = (rule: RuleName): number => findings.filter((it) => it.rule === rule).length;
  const counts = {
    verified: total("verified"),
    differences: total("difference"),
    notVerified: total("not-verified"),
  };
  return {
    root,
    files,
    findings,
    rewrites: [],
    textBefore,
    counts,
    remarks: remarksOn(run, counts, results),
  };
}

function note(results: Results, ledger: Ledger): void {
  const { offsets, faults } = results.new;
  for (const [definition, verdict] of results.verdicts) {
    const offset = offsets.get(definition.label) ?? offsets.get(wrapperLabel(definition)) ?? 0;
    const [rule, message] = findingOf(definition, verdict, results);
    ledger.note(definition.transform, { file: definition.file, offset, rule, message });
  }
  for (const { file, offset, message } of faults) {
    ledger.note(PIPELINE, { file, offset, rule: "syntax-error", message });
  }
  const reported = new Set<string>();
  for (const [file, cause] of results.broken) {
    // One failed build fails every file.
    if (reported.has(cause) || faults.some((fault) => fault.file === file)) continue;
    reported.add(cause);
    const message = sentence(`The old file loads, and the new one does not: ${cause}`);
    ledger.note(PIPELINE, { file, offset: 0, rule: "difference", message });
  }
}

function findingOf(definition: Definition, verdict: Verdict, results: Results): [RuleName, string] {
  const { before, after, direction, file } = definition;
  const name = `The ${direction}r \`${before}\`${before === after ? "" : `, now \`${after}\`,`}`;
  switch (verdict.kind) {
    case "same": {
      const tried =
        direction === "decode"
          ? `${count(verdict.inputs, "input")}, of which it accepts ${verdict.accepted}`
          : count(verdict.inputs, "value");
      return ["verified", `${name} does the same on ${tried}.`];
    }
    case "differs":
      return ["difference", sentence(`${name} has changed: ${verdict.how}`)];
    case "unverified":
      return ["not-verified", sentence(`${name} is not verified: ${verdict.why}`)];
    case "needs": {
      const remedy = howToInstall(verdict.module, results[verdict.side].copy, file);
      return [
        "not-verified",
        `${name} is not verified: the ${verdict.side} code cannot run, as ${remedy}.`,
      ];
    }
  }
}

function sentence(text: string): string {
  return text.endsWith(".") ? text : `${text}.`;
}

function remarksOn(
  { against, seed, untouched, uses }: Run,
  {
    verified,
    differences,
    notVerified,
  }: Record<"verified" | "differences" | "notVerified", number>,
  results: Results | undefined,
): string[] {
  const left = [
    untouched > 0 &&
      `Left out, as their files have not changed: ${count(untouched, "legacy definition")}.`,
    uses > 0 &&
      `Not run: ${count(uses, "rewritten use")} outside any decoder or encoder. Run your own tests, and \`recodec data\` on what is stored.`,
  ].filter((it) => it !== false);
  if (results === undefined) {
    return [
      `Nothing was verified: no decoder or encoder has been migrated since ${against}.`,
      ...left,
      ...(uses > 0
        ? []
        : ["If the migration is committed, name a revision from before it with `--against`."]),
    ];
  }
  const all = count(results.verdicts.size, "definition");
  return [
    `Verified ${verified} of ${all} against ${against}: ${count(differences, "difference")}, ${notVerified} not verified.`,
    ...left,
    `The project's own code was run, in a temporary copy, on inputs from seed ${seed}.`,
  ];
}
