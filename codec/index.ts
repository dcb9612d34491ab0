export { lenient, optional, orAbsent, required, withDefault, withFallback } from "./absence.ts";
export { at } from "./at.ts";
export { build, type Builder } from "./build.ts";
export { configure } from "./compile.ts";
export { bsJsonError, bsJsonErrorArray, wrappingErrors } from "./compiled-errors.ts";
export { curried } from "./curried.ts";
export { DecoderError } from "./decoder-error.ts";
export { decoderError, decoderErrorOf, detailed } from "./decoder-error-details.ts";
export { dict } from "./dict.ts";
export { entries, indexed } from "./entries.ts";
export type { DecodeError, DecodeResult, Path } from "./error.ts";
export {
  bridge,
  DecodeFailure,
  exceptionOf,
  Exn,
  fail,
  isFailure,
  isParseFailure,
  messageOf,
  redacted,
  ParseFailure,
} from "./exceptions.ts";
export { explain } from "./explain.ts";
export {
  decodeFlat,
  fromResult,
  withMessage,
  type CompiledResult,
  type FlatError,
} from "./flat.ts";
export { lazy } from "./lazy.ts";
export {
  exhaustive,
  fromDecoder,
  toAcceptance,
  toDecoder,
  withoutUndefined,
} from "./library-decoders.ts";
export {
  decodingError,
  errorRecord,
  isErrorRecord,
  shortDecodingError,
  StructError,
  structError,
  ValidationError,
  validationError,
  type ErrorRecord,
} from "./library-errors.ts";
export {
  decodeAsOutcome,
  decodeAsPair,
  decodeAsValidation,
  decodeOrReject,
  decodeOrUndefined,
  type Validation,
} from "./library-results.ts";
export { andThen, check, codec, map, refine, transform } from "./mapping.ts";
export { field, inline } from "./members.ts";
export { nullable, option, some, type NestedNone } from "./nulls.ts";
export { fields, object } from "./object.ts";
export { oneOf } from "./one-of.ts";
export { catching, fromGuard, missingMethod, withError } from "./own-errors.ts";
export { pipe, unchanged } from "./pipe.ts";
export {
  absentAsNull,
  falseable,
  nullish,
  optionOrAbsent,
  optionalOrNull,
  optionalOrNullish,
  undefinedAsAbsent,
  unit,
  withEagerDefault,
  wrappingInt,
} from "./ppx.ts";
export {
  anyDate,
  boolean,
  char,
  constant,
  date,
  finite,
  int,
  int32,
  isoDate,
  json,
  literal,
  notNaN,
  nullAs,
  number,
  safeInt,
  string,
} from "./primitives.ts";
export { readingFirst } from "./reading-first.ts";
export { fromThrowing, reader, writer, type Reader } from "./reader.ts";
export { repr, type ReprOptions } from "./repr.ts";
export {
  decode,
  decodeOrThrow,
  decodeString,
  encode,
  encodeString,
  parse,
  parseOrThrow,
  parseOrUndefined,
} from "./run.ts";
export { array, list, pairList, tuple, type List, type PairList } from "./sequences.ts";
export {
  getOrThrow,
  serialize,
  storedUnchecked,
  unchecked,
  type Unwritable,
} from "./serialized.ts";
export { storedRecord, storedVariant } from "./stored-record.ts";
export { plainOption, storedList, storedNumber, storedOption } from "./stored.ts";
export type { Codec, Decoder, Encoder, Exact, Infer, Member, Optional } from "./types.ts";
export { evenIfAbsent, ifDefined, ifPresent, maybe, orUndefined } from "./undefined.ts";
export { keyOrder } from "./key-order.ts";
export { keepUnknown, rejectBuiltIns, rejectUnknown, rest } from "./unknown-keys.ts";
export {
  allOf,
  asIs,
  assert,
  constrain,
  is,
  membersOf,
  normalized,
  readonly,
} from "./validators.ts";
export { variant, type VariantOptions } from "./variant.ts";

// What the signatures above are made of. A declaration file of the user's has to name them.
export type { DefaultOptions } from "./absence.ts";
export type { BuildOptions } from "./build.ts";
export type { Settings } from "./compile.ts";
export type { DictOptions } from "./dict.ts";
export type { ExplainOptions } from "./explain.ts";
export type { FlatOptions } from "./flat.ts";
export type { DecoderErrorVariant, JsonType } from "./decoder-error.ts";
export type { DecoderErrorClass, Located } from "./decoder-error-details.ts";
export type { ToException } from "./run.ts";
export type { Intersection, Normalized } from "./validators.ts";
export type { LooseOptions, ObjectOptions, OptionalNames } from "./object.ts";
export type { OwnError } from "./own-errors.ts";
export type { ReaderOptions } from "./reader.ts";
export type { AnyCodec, CodecOf, Like, Literal } from "./types.ts";
export type { CodecsIn, Filled, Template } from "./variant-types.ts";
export { when } from "./when.ts";
