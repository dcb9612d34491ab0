import type { API, FileInfo, Options } from "jscodeshift";
import { transformFile } from "../../src/jscodeshift/transform-file.ts";
import type { Transform } from "../../src/transform/transform.ts";
import { javascriptPass } from "./javascript.ts";
import { rescriptPass } from "./rescript/pass.ts";

export const uncheckedCasts: Transform = {
  name: "unchecked-casts",
  summary: "JSON.parse(text) as T and its like",
  optIn: true,
  passes: [rescriptPass, javascriptPass],
};

export default function transformer(
  file: FileInfo,
  api: API,
  options: Options,
): Promise<string | undefined> {
  return transformFile(uncheckedCasts, file, api, options);
}
