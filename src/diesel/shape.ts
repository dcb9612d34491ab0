import type { Container, Scalar } from "./type-names.ts";

/** What is to be generated, apart from any language. Names are not yet escaped. */
export interface Shape {
  /** Each comes after those that it uses. */
  readonly aliases: readonly Alias[];
  readonly modules: readonly Module[];
  /** Declared in every module, over its row. */
  readonly containerized: readonly Alias[];
  /** The modules of the user's that some type names. */
  readonly externals: readonly string[];
}

export interface Alias {
  readonly name: string;
  readonly type: Type;
}

export interface Module {
  /** In Pascal case. */
  readonly name: string;
  readonly docs: readonly string[];
  readonly hidden: boolean;
  readonly fields: readonly Field[];
}

export interface Field {
  /** In camel case. */
  readonly name: string;
  readonly key: string;
  readonly docs: readonly string[];
  readonly hidden: boolean;
  readonly type: Type;
}

export type Type =
  | { readonly kind: "scalar"; readonly scalar: Scalar }
  | { readonly kind: "container"; readonly name: Container; readonly item: Type }
  | { readonly kind: "alias"; readonly name: string }
  | { readonly kind: "row" }
  | External;

/** A type of the user's, as in `Status.t`. Its module must hold a codec for it. */
export interface External {
  readonly kind: "external";
  readonly path: string;
  readonly item: Type | undefined;
}
