import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Finding, Observation } from "../findings/finding.ts";
import type { RuleName } from "../findings/rules.ts";
import { Ledger, PIPELINE } from "../pipeline/ledger.ts";
import { decodeText, legibleText } from "../project/encoding.ts";
import type { Subject } from "../report/report.ts";
import { count } from "../report/wording.ts";
import type { Results } from "./comparison.ts";
import { type Definition, wrapperLabel } from "./definitions.ts";
import { quoted } from "./output.ts";
import { howToInstall } from "./staging/packages.ts";
import type { Verdict } from "./verdict.ts";

const MAX_PLACES = 8;

export interface Run {
  readonly root: string;
  readonly files: number;
  readonly against: string;
  /** A revision from before the last migration, where none has been made since `against`. */
  readonly earlier?: string | undefined;
  readonly seed: number;
  readonly test: string | undefined;
  /** How many definitions are in files that have not changed. */
  readonly untouched: number;
  /** How many rewritten pieces of legacy code stand outside any definition. */
  readonly uses: number;
  /** What could not be read in the old revision. */
  readonly errors: readonly Observation[];
}

type Counts = Record<"verified" | "differences" | "notVerified" | "partlyVerified", number>;

/** The report, with each finding at its definition in the work tree. */
export function subjectOf(run: Run, results: Results | undefined): Subject {
  const { root, files } = run;
  const ledger = new Ledger();
  for (const error of [...run.errors, ...nothingCompared(run, results)])
    ledger.note(PIPELINE, error);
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
  const counts: Counts = {
    verified: total("verified"),
    differences: total("difference"),
    notVerified: total("not-verified"),
    partlyVerified: total("partly-verified"),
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
  for (const observation of results.observations) ledger.note(PIPELINE, observation);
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
  const { before, after, direction } = definition;
  const kind = definition.atSites === undefined ? `${direction}r` : "use of";
  const name = `The ${kind} \`${before}\`${before === after ? "" : `, now \`${after}\`,`}`;
  switch (verdict.kind) {
    case "same": {
      const tried =
        direction === "decode"
          ? `${count(verdict.inputs, "input")}, of which it accepts ${verdict.accepted}`
          : count(verdict.inputs, "value");
      const unreached = results.unreached.get(definition) ?? [];
      if (unreached.length === 0) return ["verified", `${name} does the same on ${tried}.`];
      const more =
        unreached.length > MAX_PLACES ? ` and ${unreached.length - MAX_PLACES} more` : "";
      const places = unreached.slice(0, MAX_PLACES).join(", ") + more;
      return [
        "partly-verified",
        `${name} does the same on ${tried}, but none ran the old code at ${places}.`,
      ];
    }
    case "differs":
      return ["difference", sentence(`${name} has changed: ${verdict.how}`)];
    default:
      return [
        "not-verified",
        sentence(`${name} is not verified: ${causeOf(definition, verdict, results)}`),
      ];
  }
}

function causeOf({ file }: Definition, verdict: Verdict, results: Results): string {
  if (verdict.kind !== "needs") return verdict.kind === "unverified" ? verdict.why : "";
  const remedy = howToInstall(verdict.module, results[verdict.side].copy, file);
  return `the ${verdict.side} code cannot run, as ${remedy}`;
}

/** Why a definition is not to be migrated, as a clause. */
export function faultOf(definition: Definition, verdict: Verdict, results: Results): string {
  const name = `\`${definition.before}\``;
  return verdict.kind === "differs"
    ? `${name} would change: ${verdict.how}`
    : `${name} cannot be verified: ${causeOf(definition, verdict, results).replace(/\.$/, "")}`;
}

/** For a report on a plan, whose findings stand in the files as they were. */
export function verdictsInOldFiles(results: Results, textBefore: Subject["textBefore"]): Finding[] {
  const ledger = new Ledger();
  for (const [definition, verdict] of results.verdicts) {
    const [rule, message] = findingOf(definition, verdict, results);
    ledger.note(definition.transform, {
      file: definition.file,
      offset: definition.offset,
      rule,
      message,
    });
  }
  for (const observation of results.observations)
    ledger.note(PIPELINE, { ...observation, offset: 0 });
  return ledger.findings(textBefore);
}

/** What was run besides the definitions. */
export function scopeOf({ modules, typeChecked }: Results, test: string | undefined): string {
  return [
    `Loaded ${modules.loaded} of the ${count(modules.all, "module")} that changed or import one.`,
    ...(typeChecked.length > 0 ? [`Checked the types of ${typeChecked.join(", ")}.`] : []),
    ...(test === undefined ? [] : [`Ran ${quoted(test)}.`]),
  ].join(" ");
}

function sentence(text: string): string {
  return text.endsWith(".") ? text : `${text}.`;
}

function remarksOn(run: Run, counts: Counts, results: Results | undefined): string[] {
  const { against, seed, untouched, uses, test } = run;
  const left = [
    untouched > 0 &&
      `Left out, as their files have not changed: ${count(untouched, "legacy definition")}.`,
    uses > 0 &&
      test === undefined &&
      `Not called: ${count(uses, "rewritten use")} outside any decoder or encoder. Give \`--test\` your tests, and run \`recodec data\` on what is stored.`,
  ].filter((it) => it !== false);
  if (results === undefined) return ["Nothing was verified.", ...left];
  const { verified, differences, notVerified, partlyVerified } = counts;
  const all = count(results.verdicts.size, "definition");
  return [
    `Verified ${verified} of ${all} against ${against}: ${count(differences, "difference")}, ${partlyVerified} partly verified, ${notVerified} not verified.`,
    ...(results.observations.some(({ rule }) => rule === "other-output")
      ? ["The new code prints something else: read the `other-output` notices."]
      : []),
    scopeOf(results, test),
    ...left,
    `The project's own code was run, in a temporary copy, on inputs from seed ${seed}.`,
  ];
}

/** An empty report must not read as a pass. */
function nothingCompared(
  { against, earlier, test }: Run,
  results: Results | undefined,
): Observation[] {
  if (results && (results.verdicts.size > 0 || test !== undefined)) return [];
  const hint = earlier ? ` If the migration is committed, run with \`--against ${earlier}\`.` : "";
  const message = `No decoder or encoder has been migrated since ${against}.${hint}`;
  return [{ file: ".", offset: 0, rule: "nothing-verified", message }];
}
