import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../src/project/installation.ts";
import { transforms } from "../../transforms/registry.ts";
import { observe, typeErrors } from "../harness/behaviour.ts";
import { type Fixture, discover } from "../harness/discover.ts";
import { transformsOf } from "../harness/migrate.ts";
import { stage, toolchainOf } from "../harness/stage.ts";
import { apply } from "./apply.ts";

/** `jscodeshift -t` runs one transform on one file, and cannot make a vendored copy. */
const fixtures = discover(join(packageRoot, "fixtures")).fixtures.filter(
  (fixture) =>
    !existsSync(`${fixture.stem}.input`) &&
    Object.keys(fixture.input).length === 1 &&
    transformsOf(fixture, transforms).length === 1 &&
    fixture.settings().vendor === undefined,
);

test("every transform has fixtures of one file", () => {
  const covered = new Set(fixtures.flatMap((it) => transformsOf(it, transforms)));
  expect(covered).toEqual(new Set(transforms));
});

for (const fixture of fixtures) test(fixture.name, () => check(fixture));

async function check(fixture: Fixture) {
  const { from, to, plain, variants, readVariants } = fixture.settings();
  const [file, bytes] = Object.entries(fixture.input)[0]!;
  const { name } = transformsOf(fixture, transforms)[0]!;
  const path = join(stage(fixture).dir, file);
  const run = (source: string) =>
    apply(name, { path, source }, { from, to, plain, variants, readVariants });
  const source = bytes.toString();
  const findings = findingsOf(fixture);
  const error = findings.find((line) => /^\S+ error /.test(line));
  if (error) return expect(run(source)).rejects.toThrow(error);

  const { output, reports } = await run(source);
  const actual = output || source.trim();
  const expected = (fixture.output[file] ?? bytes).toString().trim();
  // A ReScript module exports all that it defines.
  if (!/\.(res|re|ml)$/.test(file) && !/\bexports?\b/.test(source)) {
    if (actual.includes(".bridge(")) expect(withoutBridge(actual)).toBe(withoutBridge(expected));
    else expect(actual).toBe(expected);
    expect(reports.filter(isComparable)).toEqual(findings.filter(isComparable));
  }

  if (actual === expected) {
    expect(manual(reports)).toEqual(manual(findings));
  } else if (output !== "") {
    expect((await run(`${output}\n`)).output, "a second run must change nothing").toBe("");
    expectSameBehaviour(fixture, { [file]: Buffer.from(`${output}\n`) });
  } else if (!source.includes(".bridge(")) {
    expect(manual(reports), "code that is left must be reported").not.toEqual([]);
  }
}

/** An output that keeps something for unseen files is in no fixture, so it is run here. */
function expectSameBehaviour(fixture: Fixture, output: Fixture["input"]) {
  const { cannotRun, printsDifferently } = fixture.settings();
  const settings = () => ({ ...fixture.settings(), toolchain: toolchainOf(fixture) });
  const [original, migrated] = [stage(fixture), stage({ ...fixture, input: output, settings })];
  const errors = typeErrors(fixture, migrated);
  if (errors !== "") expect(typeErrors(fixture, original), errors).not.toBe("");
  if (cannotRun !== undefined) return;
  expect(observe(fixture, migrated).printed).toBe(
    printsDifferently === undefined
      ? observe(fixture, original).printed
      : recorded(fixture, "printed").split(/^after:\n/m)[1],
  );
}

/** A handler in an unseen file may catch bs-json's exceptions, so a bridge to them always stays. */
function withoutBridge(text: string): string {
  return text.replace(/^.*(bs-json\/|\.bridge\().*\n+/gm, "").replace(/\n+/g, "\n");
}

/** A fixture records no notice for a `recodec-ignore` comment, and other causes for a bridge. */
function isComparable(line: string): boolean {
  return !/^\S+ notice (ignored|bridged):/.test(line);
}

function manual(lines: readonly string[]): string[] {
  return lines.filter((line) => /^\S+ manual /.test(line));
}

function recorded({ stem }: Fixture, part: "findings" | "printed"): string {
  const file = `${stem}.${part}.txt`;
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}

/** The fixture's findings as `api.report` gets them: without the file's name, and none for migrated code. */
function findingsOf(fixture: Fixture): string[] {
  const lines = recorded(fixture, "findings").matchAll(/^\S+?:(\d+:\d+ (?!migrated).*)$/gm);
  return Array.from(lines, ([, line]) => line!);
}
