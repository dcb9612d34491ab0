import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import type { Finding } from "../../src/findings/finding.ts";
import { PIPELINE } from "../../src/pipeline/ledger.ts";
import type { Outcome } from "../../src/pipeline/outcome.ts";
import type { Transform } from "../../src/transform/transform.ts";
import { rescriptProject, type Sandbox } from "../toolchains/sandbox.ts";
import { observe, typeErrors } from "./behaviour.ts";
import type { Fixture } from "./discover.ts";
import { migrate } from "./migrate.ts";
import { librariesOf, stage } from "./stage.ts";

/** All that a fixture must show. With `update`, what it expects is written rather than compared. */
export async function check(fixture: Fixture, registry: readonly Transform[], update: boolean) {
  const settings = fixture.settings();
  const expectFile = (file: string, actual: Uint8Array | string | undefined) =>
    update ? store(file, actual) : compare(file, actual);

  const migrated = stage(fixture);
  const outcome = await migrate(fixture, registry, migrated);
  const changed = outcome.rewrites.filter(({ file }) => file in fixture.input);
  for (const file of new Set([
    ...changed.map(({ file }) => file),
    ...Object.keys(fixture.output),
  ])) {
    const after = changed.find((each) => each.file === file)?.after;
    // The name of the runtime's archive changes with every edit of the runtime.
    const manifest = after && file.endsWith("package.json") && Buffer.from(after).toString();
    expectFile(
      fixture.outputFile(file),
      manifest ? manifest.replace(/(recodec-runtime)-[\w.-]+(\.tar\.gz)/, "$1$2") : after,
    );
  }
  const dropped = droppedLibraries(fixture, outcome);
  // How the runtime happens to be installed here is no part of a case.
  const findings = outcome.findings.filter(
    ({ transform, status }) => transform !== PIPELINE || status !== "notice",
  );
  const lines = [...findings.map(describe), ...dropped.map((name) => `drops ${name}\n`)];
  expectFile(`${fixture.stem}.findings.txt`, lines.join("") || undefined);
  if (changed.length === 0) return;

  const again = await migrate(fixture, registry, migrated);
  const changedAgain = again.rewrites.map(({ file }) => `${file}:\n${migrated.read(file)}`);
  expect(changedAgain, "a second run must change nothing").toEqual([]);

  const original = stage(fixture);
  expectStillTypeChecks(fixture, original, migrated);
  if (settings.cannotRun !== undefined) return;

  for (const name of dropped) migrated.uninstall(name);
  if (settings.vendor !== undefined) migrated.uninstall("recodec");
  const before = observe(fixture, original);
  expect(before.printed, "the input must print something").not.toBe("");
  if (settings.samples) expect(before.printed, "no sample is accepted").toContain(") returns ");
  const after = observe(fixture, migrated);
  if (settings.printsDifferently === undefined) {
    expect(after.printed, "the output must print what the input does").toBe(before.printed);
  } else {
    expectFile(`${fixture.stem}.printed.txt`, `before:\n${before.printed}after:\n${after.printed}`);
  }
  if (after.warnings.length > before.warnings.length) {
    expect.fail(`the output has new compiler warnings:\n${after.warnings.join("")}`);
  }

  for (const toolchain of settings.upgrade ?? []) {
    const sources = Object.keys(fixture.input).filter((file) => /\.resi?$/.test(file));
    const files = Object.fromEntries(sources.map((file) => [file, migrated.read(file)]));
    const upgraded = rescriptProject({ toolchain, libraries: ["recodec"], files });
    expect(observe(fixture, upgraded).printed, `on ${toolchain}`).toBe(after.printed);
  }
}

export function expectStillTypeChecks(fixture: Fixture, original: Sandbox, migrated: Sandbox) {
  const errors = typeErrors(fixture, migrated);
  if (errors !== "" && typeErrors(fixture, original) === "") {
    expect.fail(`the input passes tsc --strict, and the output does not:\n${errors}`);
  }
}

/** The libraries that the run took out of a `package.json`, and that no other one names. */
export function droppedLibraries(fixture: Fixture, outcome: Outcome): string[] {
  const manifests = new Map<string, Uint8Array>(Object.entries(fixture.input));
  for (const { file, after } of outcome.rewrites) manifests.set(file, after);
  const names = (name: string, file: string, bytes: Uint8Array | undefined) =>
    path.basename(file) === "package.json" && Buffer.from(bytes ?? []).includes(`"${name}"`);
  return librariesOf(fixture).filter(
    (name) =>
      outcome.rewrites.some(({ file, before }) => names(name, file, before)) &&
      ![...manifests].some(([file, bytes]) => names(name, file, bytes)),
  );
}

function describe({ file, line, column, status, rule, form, message }: Finding): string {
  return `${file}:${line}:${column} ${status} ${rule}${form ? ` (${form})` : ""}: ${message}\n`;
}

function compare(file: string, actual: Uint8Array | string | undefined): void {
  const expected = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
  const bytes = actual === undefined ? undefined : Buffer.from(actual);
  const label = `${path.basename(file)} (UPDATE_FIXTURES=1 writes it)`;
  // Text first, for a diff that can be read. Then bytes, which text can hide.
  expect(bytes?.toString() ?? "", label).toBe(expected?.toString() ?? "");
  expect(bytes?.toString("hex"), label).toBe(expected?.toString("hex"));
}

function store(file: string, actual: Uint8Array | string | undefined): void {
  if (actual === undefined) return fs.rmSync(file, { force: true });
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, actual);
}
