import type { Flat, OptionalNames } from "./object.ts";
import type { AnyCodec, CodecOf, Infer, Literal, Member } from "./types.ts";

/**
 * A value with codecs or members in place of the parts that are read from JSON. A type parameter
 * for `L` keeps its literals narrow, as `const` would from TypeScript 5 on.
 */
export type Template<L> =
  | L
  | Literal
  | AnyCodec
  | Member<AnyCodec>
  | []
  | readonly Template<L>[]
  | { readonly [key: string]: Template<L> };

/** The type of the values that a template stands for. */
export type Filled<T> = T extends Literal
  ? T
  : CodecOf<T> extends AnyCodec
    ? Infer<CodecOf<T>>
    : T extends readonly unknown[]
      ? { -readonly [I in keyof T]: Filled<T[I]> }
      : Flat<
          { -readonly [K in Exclude<keyof T, OptionalNames<T>>]: Filled<T[K]> } & {
            -readonly [K in OptionalNames<T>]?: Filled<T[K]>;
          }
        >;

/** The union of the codecs in a template. `Depth` only keeps the checker from going round for ever. */
export type CodecsIn<T, Depth extends 0[] = []> = Depth["length"] extends 5
  ? never
  : T extends Literal
    ? never
    : CodecOf<T> extends AnyCodec
      ? CodecOf<T>
      : T extends readonly unknown[]
        ? CodecsIn<T[number], [...Depth, 0]>
        : CodecsIn<T[keyof T], [...Depth, 0]>;
