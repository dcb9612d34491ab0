import type { API, FileInfo, Options } from "jscodeshift";
import { transformFile } from "../../src/jscodeshift/transform-file.ts";
import type { Transform } from "../../src/transform/transform.ts";
import { javascriptPass } from "./javascript/pass.ts";
import { rescriptPass } from "./rescript/pass.ts";

export const resultChains: Transform = {
  name: "result-chains",
  summary: "nested Result and Option ladders",
  optIn: true,
  passes: [rescriptPass, javascriptPass],
};

export default function transformer(
  file: FileInfo,
  api: API,
  options: Options,
): Promise<string | undefined> {
  return transformFile(resultChains, file, api, options);
}
