import {
  type TargetName,
  type VariantForm,
  targetNames,
  variantForms,
} from "../project/project.ts";
import { JsonTree } from "./json-tree.ts";
import type { TextFile } from "./text-file.ts";

/** What both the config file and the flags can set. */
export interface Settings {
  /** The transforms to run, in place of the default ones. */
  readonly only?: readonly string[] | undefined;
  /** The transforms to leave out. */
  readonly skip?: readonly string[] | undefined;
  /** The libraries to migrate, of those that are left alone by default. */
  readonly from?: readonly string[] | undefined;
  /** The libraries to write, in place of recodec's own runtime. */
  readonly to?: readonly TargetName[] | undefined;
  /** Write plain codecs, with their own errors in place of the user's messages. */
  readonly plain?: boolean | undefined;
  /** The folder that gets a copy of the runtime. */
  readonly vendor?: string | undefined;
  /** The wire format to write variants in. */
  readonly variants?: VariantForm | undefined;
  /** A wire format that variants read, but do not write yet. */
  readonly readVariants?: VariantForm | undefined;
}

export interface Config extends Settings {
  readonly ignore?: readonly string[] | undefined;
  readonly baseline?: string | undefined;
}

export const configKeys = [
  "$schema",
  "only",
  "skip",
  "from",
  "to",
  "plain",
  "ignore",
  "vendor",
  "variants",
  "readVariants",
  "baseline",
];

export function parseConfig(
  file: TextFile,
  transforms: readonly string[],
  libraries: readonly string[],
): Config {
  const members = JsonTree.parse(file).members(configKeys);
  const names = (key: string, known = transforms): string[] | undefined =>
    members
      .get(key)
      ?.items()
      .map((item) => item.oneOf(known));

  members.get("$schema")?.string();
  // A check that runs nothing would pass for ever.
  if (names("only")?.length === 0) members.get("only")?.refuse('"only" must name a transform.');
  return {
    only: names("only"),
    skip: names("skip"),
    from: names("from", libraries),
    to: members
      .get("to")
      ?.items()
      .map((item) => item.oneOf(targetNames)),
    plain: members.get("plain")?.boolean(),
    ignore: members
      .get("ignore")
      ?.items()
      .map((item) => item.string()),
    vendor: members.get("vendor")?.string(),
    variants: members.get("variants")?.oneOf(variantForms),
    readVariants: members.get("readVariants")?.oneOf(variantForms),
    baseline: members.get("baseline")?.string(),
  };
}
