import type { Transform } from "../../src/transform/transform.ts";
import { javascriptPass } from "./javascript/pass.ts";
import { rescriptPass } from "./rescript/pass.ts";

export const throwingDecoders: Transform = {
  name: "throwing-decoders",
  summary: "Hand-written throwing decoders, tiny-decoders, typescript-json-decoder and decoders",
  optIn: false,
  packages: ["tiny-decoders", "typescript-json-decoder", "decoders"],
  passes: [rescriptPass, javascriptPass],
};
