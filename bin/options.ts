import { type Command, InvalidArgumentError, Option } from "commander";
import {
  type TargetName,
  type VariantForm,
  targetNames,
  variantForms,
} from "../src/project/project.ts";
import type { Format } from "../src/report/render.ts";

export interface TransformFlags {
  readonly only?: string[];
  readonly skip?: string[];
  readonly from?: string[];
  readonly to?: TargetName[];
  readonly plain?: boolean;
  readonly vendor?: string;
  readonly variants?: VariantForm;
  readonly readVariants?: VariantForm;
}

export interface ReportFlags {
  readonly format: Format;
  readonly output?: string;
}

export function withTransformFlags(command: Command): Command {
  return command
    .option("--only <transforms>", "run only these, separated by commas", addNames)
    .option("--skip <transforms>", "leave these out, separated by commas", addNames)
    .option(
      "--from <libraries>",
      "also migrate runtypes or superstruct, separated by commas",
      addNames,
    )
    .option("--to <libraries>", "write zod or sury, in place of recodec's own codecs", addTargets)
    .option("--plain", "write plain codecs, with their own errors in place of your messages")
    .option("--vendor <dir>", "copy the runtime into this folder, in place of depending on it")
    .addOption(
      new Option("--variants <form>", "the wire format to write variants in").choices(variantForms),
    )
    .addOption(
      new Option(
        "--read-variants <form>",
        "a wire format that variants read but do not write yet",
      ).choices(variantForms),
    );
}

export function withReportFlags(command: Command, formats: readonly Format[]): Command {
  return command
    .addOption(
      new Option("--format <format>", "the form of the report").choices(formats).default("text"),
    )
    .option("--output <file>", "write the report to this file, not to standard output");
}

export function addNames(list: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...list.split(",").map((name) => name.trim())];
}

export function addTargets(list: string, earlier: readonly TargetName[] = []): TargetName[] {
  return addNames(list, earlier).map((name) => {
    const target = targetNames.find((known) => known === name);
    if (target) return target;
    throw new InvalidArgumentError(`Choose from: ${targetNames.join(", ")}.`);
  });
}

export interface VerifyFlags {
  readonly samples?: string;
  readonly runs?: number;
  readonly seed?: number;
  readonly test?: string;
}

export function withVerifyFlags(command: Command): Command {
  return command
    .option("--test <command>", "also run the project's tests on the old code and the new")
    .option("--samples <dir>", "also try the JSON and JSON Lines files in this folder")
    .option(
      "--runs <n>",
      "the most inputs to generate for a definition (default: 2000)",
      atLeast(1),
    )
    .option("--seed <n>", "generate other inputs (default: 1)", atLeast(0));
}

function atLeast(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
  };
}
