import type { Transform } from "../../src/transform/transform.ts";
import { javascriptPass } from "./javascript/pass.ts";
import { rescriptPass } from "./rescript/pass.ts";

export const resultChains: Transform = {
  name: "result-chains",
  summary: "nested Result and Option ladders",
  optIn: true,
  passes: [rescriptPass, javascriptPass],
};
