import type { PrimitiveName, WrapperName } from "../model/model.ts";

/** How the text that is read holds values, as the runtime's codec for each kind of type. */
export interface Format {
  /** What the names of derived codecs end in. */
  readonly javascriptSuffix: string;
  readonly rescriptSuffix: string;
  readonly number: PrimitiveName;
  /** For `unknown` and `Js.Json.t`. */
  readonly unknown: PrimitiveName;
  /** For a type that gets no codec. */
  readonly unchecked: PrimitiveName;
  /** Wraps an object, so that the keys which its type does not name stay. */
  readonly record: WrapperName;
  /** For a value that may be `undefined` or `None`. */
  readonly option: WrapperName;
  /** Whether an item of an array can be undefined. */
  readonly holdsUndefined: boolean;
}

/** What `serializeExn` wrote. */
export const storedFormat: Format = {
  javascriptSuffix: "StoredCodec",
  rescriptSuffix: "StoredCodec",
  number: "storedNumber",
  unknown: "storedUnchecked",
  unchecked: "storedUnchecked",
  record: "storedRecord",
  option: "storedOption",
  holdsUndefined: true,
};

/** Plain JSON that was cast. */
export const jsonFormat: Format = {
  javascriptSuffix: "Codec",
  rescriptSuffix: "JsonCodec",
  number: "number",
  unknown: "json",
  unchecked: "unchecked",
  record: "keepUnknown",
  option: "orAbsent",
  holdsUndefined: false,
};
