import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { transforms } from "../../transforms/registry.ts";
import type { Finding } from "../findings/finding.ts";
import { Ignores } from "../ignore/ignores.ts";
import { Disk } from "../project/disk.ts";
import { Draft } from "../project/draft.ts";
import { decodeText, encodeText } from "../project/encoding.ts";
import { type VariantForm, variantForms } from "../project/project.ts";
import { Refusal } from "../project/refusal.ts";
import { locate, pathFrom } from "../project/root.ts";
import { choose } from "./choose.ts";
import { Ledger } from "./ledger.ts";
import { runPass } from "./run-pass.ts";
import type { Transform } from "../transform/transform.ts";

interface FileInfo {
  readonly path: string;
  readonly source: string;
}

interface Api {
  readonly report?: (message: string) => void;
}

interface Options {
  readonly variants?: unknown;
  readonly "read-variants"?: unknown;
}

/** One of the built-in transforms, as jscodeshift calls it. */
export async function transformFile(
  name: string,
  file: FileInfo,
  api: Api,
  options: Options = {},
): Promise<string | undefined> {
  return transformAlone(choose(transforms, { only: [name] }), file, api, options);
}

/**
 * Runs on one file, whose importers cannot be seen. Gives the new source, or undefined for no
 * change. Manual findings and notices go to `api.report`, and an error is thrown.
 */
export async function transformAlone(
  chosen: readonly Transform[],
  file: FileInfo,
  api: Api,
  options: Options,
): Promise<string | undefined> {
  const { disk, path } = diskAround(file);
  const ledger = new Ledger();
  const ignores = new Ignores();
  const draft = new Draft(disk, {
    complete: false,
    variants: variantForm(options, "variants"),
    readVariants: variantForm(options, "read-variants"),
    visible: [path],
    isEditable: (other) => other === path,
    runtimeSpecifier: (_path, entry) => `recodec/${entry}`,
  });
  for (const { name, passes } of chosen) {
    for (const pass of passes) await runPass({ transform: name, pass, ignores, draft, ledger });
  }
  ledger.noteWithheld(draft, disk);

  const original = decodeText(Buffer.from(file.source));
  const findings = ledger.findings(() => original.text);
  const error = findings.find(({ status }) => status === "error");
  if (error !== undefined) throw new Refusal(describe(error));
  for (const finding of findings)
    if (finding.status !== "migrated") api.report?.(describe(finding));

  const text = draft.read(path);
  if (text === undefined || text === original.text) return undefined;
  if (existsSync(file.path) && !isUtf8(readFileSync(file.path))) {
    throw new Refusal(
      "jscodeshift would damage this file, as it is not UTF-8. Use `recodec migrate`.",
    );
  }
  return encodeText(text, original.encoding).toString();
}

/** The file's neighbours are listed, so that compiler output is known by its source. */
function diskAround(file: FileInfo): { disk: Disk; path: string } {
  const absolute = resolve(file.path);
  const onDisk = existsSync(dirname(absolute));
  const { root, named } = locate(process.cwd(), [onDisk ? dirname(absolute) : "."]);
  const folder = join(root, named[0]?.path ?? "");
  const names = new Set([basename(absolute), ...(onDisk ? readdirSync(folder) : [])]);
  const disk = new Disk(root, () =>
    [...names].map((name) => pathFrom(root, join(folder, name))).sort(),
  );
  const path = pathFrom(root, join(folder, basename(absolute)));
  disk.assume(path, Buffer.from(file.source));
  return { disk, path };
}

function variantForm(options: Options, flag: keyof Options): VariantForm | undefined {
  const option = options[flag];
  const form = variantForms.find((known) => known === option);
  if (form !== undefined || option === undefined) return form;
  throw new Refusal(`--${flag} takes one of: ${variantForms.join(", ")}.`);
}

function describe({ line, column, status, rule, message }: Finding): string {
  return `${line}:${column} ${status} ${rule}: ${message}`;
}
