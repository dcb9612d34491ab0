import type { API, FileInfo, Options } from "jscodeshift";
import { transformFile } from "../../src/jscodeshift/transform-file.ts";
import type { Transform } from "../../src/transform/transform.ts";
import { libraries } from "./javascript/libraries/index.ts";
import { javascriptPass } from "./javascript/pass.ts";
import { rescriptPass } from "./rescript/pass.ts";

export const throwingDecoders: Transform = {
  name: "throwing-decoders",
  summary: "Hand-written throwing decoders, tiny-decoders, typescript-json-decoder and decoders",
  optIn: false,
  packages: ["tiny-decoders", "typescript-json-decoder", "decoders"],
  passes: [rescriptPass, javascriptPass(libraries)],
};

export default function transformer(
  file: FileInfo,
  api: API,
  options: Options,
): Promise<string | undefined> {
  return transformFile(throwingDecoders, file, api, options);
}
