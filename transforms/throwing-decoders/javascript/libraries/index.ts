import { decodersOne, decodersTwo } from "./decoders.ts";
import { jsonDecoder } from "./json-decoder.ts";
import type { Library } from "./library.ts";
import { tinyDecoders } from "./tiny-decoders.ts";

export const libraries: readonly Library[] = [tinyDecoders, jsonDecoder, decodersTwo, decodersOne];
