import type { API, FileInfo, Options } from "jscodeshift";
import { transformFile } from "../../src/jscodeshift/transform-file.ts";
import type { Transform } from "../../src/transform/transform.ts";
import { changingForms } from "./forms/plan.ts";
import { handWrittenJavaScript } from "./javascript/hand-written/pass.ts";
import { javaScriptCodecs } from "./javascript/sketches.ts";
import { handWrittenReScript } from "./rescript/hand-written/pass.ts";
import { reScriptCodecs } from "./rescript/sketches.ts";

export const arrayVariants: Transform = {
  name: "array-variants",
  summary: 'hand-written readers and writers of ["Tag", ...args], and the wire format of variants',
  optIn: false,
  passes: [
    handWrittenReScript,
    handWrittenJavaScript,
    changingForms(reScriptCodecs),
    changingForms(javaScriptCodecs),
  ],
};

export default function transformer(
  file: FileInfo,
  api: API,
  options: Options,
): Promise<string | undefined> {
  return transformFile(arrayVariants, file, api, options);
}
