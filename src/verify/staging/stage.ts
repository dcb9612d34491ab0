import { existsSync, lstatSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SyntaxFault } from "../../languages/syntax-fault.ts";
import type { Range } from "../../layout/edit.ts";
import { readText } from "../../project/encoding.ts";
import { kindOf } from "../../project/file-kinds.ts";
import type { Scratch } from "../scratch.ts";
import { type Bundle, bundle } from "./bundle.ts";
import { type BuildFailure, build, configOf, outputOf, suryHandover } from "./compiler.ts";
import { type Target, expose } from "./expose.ts";

export type Entry =
  /** `path` is the JavaScript to load. */
  | { readonly kind: "program"; readonly path: string }
  | { readonly kind: "unbuilt"; readonly cause: string; readonly missing?: string };

/** A copy of the project, built so that it exposes the definitions to verify. */
export interface Stage {
  readonly copy: string;
  readonly bundle: Bundle;
  /** By source file. */
  readonly entries: ReadonlyMap<string, Entry>;
  /** Where each definition is in its source file, by label. */
  readonly offsets: ReadonlyMap<string, number>;
  /** The expression that defines each, where it is a variable in JavaScript. */
  readonly values: ReadonlyMap<string, Range>;
  readonly faults: readonly SyntaxFault[];
}

export async function stage(
  scratch: Scratch,
  copy: string,
  targets: ReadonlyMap<string, readonly Target[]>,
  libraries: readonly string[],
): Promise<Stage> {
  const entries = new Map<string, Entry>();
  const offsets = new Map<string, number>();
  const values = new Map<string, Range>();
  const faults: SyntaxFault[] = [];
  const compiled = new Map<string, string>();

  for (const [path, definitions] of targets) {
    const absolute = join(copy, path);
    const language = kindOf(path)?.language;
    if (!language || !lstatSync(absolute, { throwIfNoEntry: false })?.isFile()) continue;
    try {
      const text = readText(absolute);
      const exposed = expose({ path, language, text, editable: true }, definitions);
      writeFileSync(
        absolute,
        exposed.text + (language === "rescript" ? suryHandover(copy, path) : ""),
      );
      for (const [label, offset] of exposed.offsets) offsets.set(label, offset);
      for (const [label, range] of exposed.values ?? []) values.set(label, range);
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      faults.push(error);
      entries.set(path, { kind: "unbuilt", cause: "it has a syntax error" });
      continue;
    }
    const config = language === "rescript" ? configOf(copy, path) : undefined;
    if (config !== undefined) compiled.set(path, config);
    else if (language === "javascript") entries.set(path, { kind: "program", path });
    else entries.set(path, { kind: "unbuilt", cause: "it has no rescript.json or bsconfig.json" });
  }

  const failures = new Map<string, BuildFailure | undefined>();
  for (const config of new Set(compiled.values())) {
    failures.set(config, await build(scratch, copy, config));
  }
  for (const [path, config] of compiled) {
    entries.set(path, entryOf(copy, outputOf(copy, config, path), failures.get(config)));
  }
  const programs = [...entries.values()].flatMap((it) => (it.kind === "program" ? [it.path] : []));
  return {
    copy,
    bundle: await bundle(copy, programs, libraries),
    entries,
    offsets,
    values,
    faults,
  };
}

function entryOf(copy: string, output: string, failure: BuildFailure | undefined): Entry {
  if (failure !== undefined) {
    return "missing" in failure
      ? { kind: "unbuilt", cause: "a package is missing", missing: failure.missing }
      : { kind: "unbuilt", cause: `the build fails: ${failure.cause}` };
  }
  return existsSync(join(copy, output))
    ? { kind: "program", path: output }
    : { kind: "unbuilt", cause: "it is not among the compiler's sources" };
}
