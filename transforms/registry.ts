import type { Transform } from "../src/pipeline/transform.ts";
import { bsJson } from "./bs-json/transform.ts";

/** Every transform, in the order in which they run. */
export const transforms: readonly Transform[] = [bsJson];
