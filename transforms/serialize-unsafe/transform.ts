import type { Transform } from "../../src/transform/transform.ts";
import { javascriptPass } from "./javascript/pass.ts";
import { rescriptPass } from "./rescript.ts";

export const serializeUnsafe: Transform = {
  name: "serialize-unsafe",
  summary: "serializeExn and deserializeUnsafe",
  optIn: false,
  passes: [rescriptPass, javascriptPass],
};
