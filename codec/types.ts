import type { Path } from "./error.ts";

/** Turns JSON into a `T`. Run it with `decode`, or hand it to any tool that takes a Standard Schema. */
export interface Decoder<T> {
  readonly "~standard": StandardProperties<T>;
}

/** Turns a `T` into JSON. Run it with `encode`. */
export interface Encoder<T> {
  /** Carries the type. Call `encode` rather than this. */
  write(value: T): unknown;
}

/** Goes both ways. */
export interface Codec<T> extends Decoder<T>, Encoder<T> {}

/** A codec of all of `T`. As an annotation, it makes the compiler find a forgotten case, which `Codec` does not. */
export interface Exact<T> extends Decoder<T> {
  readonly write: (value: T) => unknown;
}

/** Marks a codec whose key may be absent from the decoded object. */
export interface Optional {
  readonly "~optional": true;
}

/** Says where in a JSON object a codec applies. `field`, `inline` and `rest` make these. */
export interface Member<C> {
  readonly "~member": C;
}

export type AnyCodec = Decoder<unknown> | Encoder<never>;

export type Literal = string | number | boolean | null | undefined;

/** The type of value that a codec reads or writes. */
export type Infer<C> = C extends Decoder<infer T> ? T : C extends Encoder<infer T> ? T : never;

/** A codec of `T` that goes in the directions that all of the union `C` go. */
export type Like<C, T> = [C] extends [Decoder<unknown>]
  ? [C] extends [Encoder<never>]
    ? Codec<T>
    : Decoder<T>
  : [C] extends [Encoder<never>]
    ? Encoder<T>
    : never;

export type CodecOf<M> = M extends Member<infer C> ? C : M;

/** Version 1 of https://standardschema.dev. */
export interface StandardProperties<T> {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (json: unknown) => StandardResult<T>;
  readonly types?: { readonly input: unknown; readonly output: T } | undefined;
}

type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: Path }[] };
