import type { Transform } from "../src/pipeline/transform.ts";

/** Every transform, in the order in which they run. */
export const transforms: readonly Transform[] = [];
