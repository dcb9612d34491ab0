import type { API, FileInfo, Options } from "jscodeshift";
import { transformFile } from "../../src/jscodeshift/transform-file.ts";
import type { Transform } from "../../src/transform/transform.ts";
import { javascriptPass } from "./javascript/pass.ts";
import { rescriptPass } from "./rescript.ts";

export const serializeUnsafe: Transform = {
  name: "serialize-unsafe",
  summary: "serializeExn and deserializeUnsafe",
  optIn: false,
  passes: [rescriptPass, javascriptPass],
};

export default function transformer(
  file: FileInfo,
  api: API,
  options: Options,
): Promise<string | undefined> {
  return transformFile(serializeUnsafe, file, api, options);
}
