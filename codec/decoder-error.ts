import { repr, type ReprOptions } from "./repr.ts";

export type JsonType = "array" | "boolean" | "null" | "number" | "object" | "string" | "undefined";

/** What went wrong, in the terms of tiny-decoders. */
export type DecoderErrorVariant =
  | { tag: "array" | "boolean" | "number" | "object" | "string"; got: unknown }
  | { tag: "custom"; message: string; got: unknown }
  | { tag: "exact fields"; knownFields: string[]; got: string[] }
  | { tag: "tuple size"; expected: number; got: number }
  | { tag: "unknown fieldsUnion tag"; knownTags: string[]; got: string }
  | { tag: "unknown multi type"; knownTypes: JsonType[]; got: unknown }
  | { tag: "unknown stringUnion variant"; knownVariants: string[]; got: string };

const MISSING_VALUE = /* @__PURE__ */ Symbol.for("recodec.missingValue");

/** Takes the place of the class of tiny-decoders 6 and 7, for code that makes, reads or formats one. */
export class DecoderError extends TypeError {
  declare path: (string | number)[];
  declare variant: DecoderErrorVariant;
  declare nullable: boolean;
  declare optional: boolean;

  /** A `value` that is not to be shown. */
  static get MISSING_VALUE(): symbol {
    return MISSING_VALUE;
  }

  constructor(
    problem: (DecoderErrorVariant | { message: string; value: unknown }) & {
      key?: string | number;
    },
  ) {
    const { key, ...rest } = problem;
    const variant: DecoderErrorVariant =
      "tag" in rest ? rest : { tag: "custom", message: rest.message, got: rest.value };
    super(textOf(variant, { sensitive: true }));
    const path = key === undefined ? [] : [key];
    Object.assign(this, { path, variant, nullable: false, optional: false });
  }

  /** Any exception as a DecoderError, one key further from the root. */
  static at(thrown: unknown, key?: string | number): DecoderError {
    const error = asDecoderError(thrown);
    if (key !== undefined) error.path.unshift(key);
    return error;
  }

  format(options?: ReprOptions): string {
    const steps = this.path.map((step) => `[${JSON.stringify(step)}]`);
    const notes = (["nullable", "optional"] as const).map((it) => (this[it] ? ` (${it})` : ""));
    return `At root${[...steps, ...notes].join("")}:\n${textOf(this.variant, options)}`;
  }
}

// Outside the class, because a bundler renames a class that names itself.
function asDecoderError(thrown: unknown): DecoderError {
  if (thrown instanceof DecoderError) return thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  return new DecoderError({ message, value: MISSING_VALUE });
}

function textOf(variant: DecoderErrorVariant, options: ReprOptions | undefined): string {
  const got = repr(variant.got, options);
  const saying = (problem: string) =>
    variant.got === MISSING_VALUE ? problem : `${problem}\nGot: ${got}`;
  switch (variant.tag) {
    case "custom":
      return saying(variant.message);
    case "exact fields":
      return `Expected only these fields: ${quoted(variant.knownFields)}\nFound extra fields: ${got.slice(1, -1)}`;
    case "tuple size":
      return `Expected ${variant.expected} items\nGot: ${variant.got}`;
    case "unknown fieldsUnion tag":
      return saying(`Expected one of these tags: ${quoted(variant.knownTags)}`);
    case "unknown multi type":
      return saying(`Expected one of these types: ${variant.knownTypes.join(", ") || "never"}`);
    case "unknown stringUnion variant":
      return saying(`Expected one of these variants: ${quoted(variant.knownVariants)}`);
    default:
      return saying(`Expected ${/^[ao]/.test(variant.tag) ? "an" : "a"} ${variant.tag}`);
  }
}

function quoted(names: readonly string[]): string {
  return names.map((name) => JSON.stringify(name)).join(", ") || "(none)";
}
