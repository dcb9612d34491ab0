import type { API, FileInfo, Options } from "jscodeshift";
import { transformFile } from "../../src/jscodeshift/transform-file.ts";
import type { Transform } from "../../src/transform/transform.ts";
import { javascriptPass } from "./javascript/pass.ts";
import { packageNames } from "./releases.ts";
import { rescriptPass } from "./rescript/pass.ts";

export const ppxCodecs: Transform = {
  name: "ppx-codecs",
  summary: "decco and spice annotations, and the JavaScript that they generate",
  optIn: false,
  packages: Object.values(packageNames).flat(),
  passes: [rescriptPass, javascriptPass],
};

export default function transformer(
  file: FileInfo,
  api: API,
  options: Options,
): Promise<string | undefined> {
  return transformFile(ppxCodecs, file, api, options);
}
