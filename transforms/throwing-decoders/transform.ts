import type { API, FileInfo, Options } from "jscodeshift";
import { transformFile } from "../../src/jscodeshift/transform-file.ts";
import type { Transform } from "../../src/transform/transform.ts";
import { libraries } from "./javascript/libraries/index.ts";
import { javascriptPass } from "./javascript/pass.ts";
import { rescriptPass } from "./rescript/pass.ts";

function namesOf(onRequest: boolean): string[] {
  const chosen = libraries.filter(({ isOnRequest = false }) => isOnRequest === onRequest);
  return [...new Set(chosen.map(({ name }) => name))];
}

export const throwingDecoders: Transform = {
  name: "throwing-decoders",
  summary: "Hand-written throwing decoders, and those of six libraries",
  optIn: false,
  packages: namesOf(false),
  onRequest: namesOf(true),
  passes: [rescriptPass, javascriptPass(libraries)],
};

export default function transformer(
  file: FileInfo,
  api: API,
  options: Options,
): Promise<string | undefined> {
  return transformFile(throwingDecoders, file, api, options);
}
