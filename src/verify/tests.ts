import { delimiter, join } from "node:path";
import type { Observation } from "../findings/finding.ts";
import type { RuleName } from "../findings/rules.ts";
import { addedTo, firstDifferingLine, quoted } from "./output.ts";
import type { Finished, Scratch } from "./scratch.ts";

const MINUTES = 60;
const SHOWN = 3;

/** How test runners start the line of a test that failed. */
const FAILURE = /^\s*(not ok\b|FAIL(ED)?\b|[\u2715-\u2718\xd7\u25cf]\s|\d+\) )/;

/** Runs a command in each copy, one after the other, and says how the outcomes differ, if they do. */
export async function compareTests(
  scratch: Scratch,
  copies: { old: string; new: string },
  command: string,
): Promise<Observation[]> {
  const run = (copy: string): Promise<Finished> => {
    const PATH = [join(copy, "node_modules/.bin"), process.env["PATH"]].join(delimiter);
    return scratch.run(copy, command, [], {
      shell: true,
      env: { PATH, CI: "true" },
      minutes: MINUTES,
    });
  };
  const said = (rule: RuleName, clause: string): Observation[] => [
    { file: ".", offset: 0, rule, message: `Under ${quoted(command)}, ${clause}.` },
  ];
  const [old, current] = [await run(copies.old), await run(copies.new)];
  const failures = addedTo(failuresIn(old), failuresIn(current), steady);
  if (current.status !== 0 && (old.status === 0 || failures.length > 0)) {
    // A test may fail now and then, whatever the code.
    const again = await run(copies.new);
    if (again.status === 0)
      return said("not-verified", "the new code fails once, and passes the next time");
    const how =
      current.status === undefined
        ? `does not finish in ${MINUTES} minutes`
        : `fails: ${causeIn(current, failures)}`;
    return said(
      "difference",
      `the old code ${old.status === 0 ? "passes" : "has other failures"}, and the new code ${how}`,
    );
  }
  if (old.status !== 0)
    return said("not-verified", `the old code fails already: ${causeIn(old, failuresIn(old))}`);

  const [before, after] = [old, current].map(linesOf);
  const [lost, added] = [
    addedTo(after ?? [], before ?? [], steady),
    addedTo(before ?? [], after ?? [], steady),
  ];
  if (lost.length + added.length === 0) return [];
  const again = linesOf(await run(copies.old));
  const isSteady =
    addedTo(before ?? [], again, steady).length === 0 && again.length === before?.length;
  return isSteady ? said("other-output", `both pass, but ${firstDifferingLine(lost, added)}`) : [];
}

function linesOf({ output }: Finished): string[] {
  return output.split("\n").filter((line) => line.trim() !== "");
}

function failuresIn(finished: Finished): string[] {
  return linesOf(finished).filter((line) => FAILURE.test(line));
}

/** A line without its times, and without the number that a runner gave its test. */
function steady(line: string): string {
  return line
    .replace(/\(?\d[\d.]*\s?m?s\b\)?|\d\d:\d\d:\d\d|(?<=duration_ms:? )[\d.]+|^\s*\d+\) /g, "")
    .trim();
}

function causeIn(finished: Finished, failures: readonly string[]): string {
  const lines = linesOf(finished);
  const errors = lines.filter((line) => /\w*Error\b:|\berror\b/.test(line));
  const shown = [failures, errors, lines.slice(-SHOWN)].find((it) => it.length > 0) ?? [];
  return shown.slice(0, SHOWN).map(quoted).join(", ") || `it exits with ${finished.status}`;
}
