import type { Options } from "jscodeshift";
import {
  type TargetName,
  type VariantForm,
  targetNames,
  variantForms,
} from "../project/project.ts";
import { Refusal } from "../project/refusal.ts";

export interface TransformOptions {
  readonly from: readonly string[] | undefined;
  readonly to: readonly TargetName[];
  readonly plain: boolean;
  readonly variants: VariantForm | undefined;
  readonly readVariants: VariantForm | undefined;
  /** The folder, from the working directory, that holds a copy of the runtime. */
  readonly vendor: string | undefined;
}

/** jscodeshift passes on a flag that it does not know. To ignore these would write what was not asked for. */
const refused = {
  "dry-run": "Use --dry.",
  only: "Choose the transform with -t.",
  skip: "Choose the transform with -t.",
};

/** Reads the flags of `recodec migrate` from the options that jscodeshift gives to a transform. */
export function parseOptions(options: Options): TransformOptions {
  for (const [flag, remedy] of Object.entries(refused)) {
    if (flag in options) throw new Refusal(`jscodeshift has no --${flag}. ${remedy}`);
  }
  const vendor: unknown = options.vendor;
  if (vendor !== undefined && typeof vendor !== "string") {
    throw new Refusal("--vendor takes one folder.");
  }
  return {
    from: options.from === undefined ? undefined : String(options.from).split(",").filter(Boolean),
    to: String(options.to ?? "")
      .split(",")
      .filter(Boolean)
      .map(targetName),
    plain: options.plain === true || options.plain === "true",
    variants: variantForm("variants", options.variants),
    readVariants: variantForm("read-variants", options["read-variants"] ?? options.readVariants),
    vendor,
  };
}

function targetName(value: string): TargetName {
  const name = targetNames.find((known) => known === value);
  if (name !== undefined) return name;
  throw new Refusal(`--to takes: ${targetNames.join(", ")}.`);
}

function variantForm(flag: string, value: unknown): VariantForm | undefined {
  const form = variantForms.find((known) => known === value);
  if (form !== undefined || value === undefined) return form;
  throw new Refusal(`--${flag} takes one of: ${variantForms.join(", ")}.`);
}
