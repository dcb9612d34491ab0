import type { Transform } from "../src/transform/transform.ts";
import { arrayVariants } from "./array-variants/transform.ts";
import { bsJson } from "./bs-json/transform.ts";
import { ppxCodecs } from "./ppx-codecs/transform.ts";
import { resultChains } from "./result-chains/transform.ts";
import { serializeUnsafe } from "./serialize-unsafe/transform.ts";
import { throwingDecoders } from "./throwing-decoders/transform.ts";
import { uncheckedCasts } from "./unchecked-casts/transform.ts";

/** Every transform, in the order in which they run. */
export const transforms: readonly Transform[] = [
  bsJson,
  ppxCodecs,
  arrayVariants,
  serializeUnsafe,
  throwingDecoders,
  uncheckedCasts,
  resultChains,
];
