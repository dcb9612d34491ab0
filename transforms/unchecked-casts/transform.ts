import type { Transform } from "../../src/transform/transform.ts";
import { javascriptPass } from "./javascript.ts";
import { rescriptPass } from "./rescript.ts";

export const uncheckedCasts: Transform = {
  name: "unchecked-casts",
  summary: "JSON.parse(text) as T and its like",
  optIn: true,
  passes: [rescriptPass, javascriptPass],
};
