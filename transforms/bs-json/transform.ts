import type { API, FileInfo, Options } from "jscodeshift";
import { transformFile } from "../../src/jscodeshift/transform-file.ts";
import type { Transform } from "../../src/transform/transform.ts";
import { packageNames } from "./combinators.ts";
import { migrateJavaScript } from "./javascript/pass.ts";
import { migrateReScript } from "./rescript/pass.ts";

export const bsJson: Transform = {
  name: "bs-json",
  summary: "bs-json decoders, encoders, parsing and handlers",
  optIn: false,
  packages: packageNames,
  passes: [migrateReScript, migrateJavaScript],
};

export default function transformer(
  file: FileInfo,
  api: API,
  options: Options,
): Promise<string | undefined> {
  return transformFile(bsJson, file, api, options);
}
