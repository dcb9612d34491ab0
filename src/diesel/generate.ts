import { extname } from "node:path";
import { TextFile } from "../config/text-file.ts";
import { Refusal } from "../project/refusal.ts";
import { parseDieselConfig, type Language } from "./config.ts";
import { plan, unmatched } from "./plan.ts";
import { reason } from "./print/reason.ts";
import { rescript } from "./print/rescript.ts";
import { typescript } from "./print/typescript.ts";
import { parseSchema } from "./schema.ts";

const printers = { reason, rescript, typescript };

const extensions: ReadonlyMap<string, Language> = new Map([
  [".res", "rescript"],
  [".re", "reason"],
  [".ts", "typescript"],
  [".mts", "typescript"],
  [".cts", "typescript"],
  [".tsx", "typescript"],
]);

export interface Generated {
  readonly code: string;
  readonly warnings: readonly string[];
}

/** The name of the output decides the language, so that one config can serve several outputs. */
export function generate(
  schema: TextFile,
  configFile = new TextFile("", ""),
  output?: string,
): Generated {
  const config = parseDieselConfig(configFile);
  const language =
    output === undefined ? (config.language ?? "rescript") : extensions.get(extname(output));
  if (language === undefined) {
    throw new Refusal(`Cannot tell the language of ${output}. End its name in .res, .ts or .re.`);
  }
  const tables = parseSchema(schema);
  return {
    code: printers[language](plan(schema, tables, config, language), config),
    warnings: unmatched(tables, config).map((warning) => `${configFile.name}: ${warning}`),
  };
}
