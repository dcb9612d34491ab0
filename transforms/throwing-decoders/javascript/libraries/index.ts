import { decodersOne, decodersTwo } from "./decoders.ts";
import { jsonDecoder } from "./json-decoder.ts";
import { jsonTypeValidation } from "./json-type-validation.ts";
import type { Library } from "./library.ts";
import { runtypesSeven, runtypesSix } from "./runtypes.ts";
import { superstruct } from "./superstruct.ts";
import { tinyDecoders, tinyDecodersSix } from "./tiny-decoders.ts";

export const libraries: readonly Library[] = [
  tinyDecoders,
  tinyDecodersSix,
  jsonDecoder,
  decodersTwo,
  decodersOne,
  jsonTypeValidation,
  runtypesSix,
  runtypesSeven,
  superstruct,
];
