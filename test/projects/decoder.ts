import type { Random } from "../support/random.ts";
import type { Module, Reference } from "./module.ts";

export type LibraryName =
  "tiny-decoders" | "decoders" | "typescript-json-decoder" | "@glennsl/bs-json";

export type Primitive = "string" | "number" | "boolean";

export interface Field {
  readonly key: string;
  readonly type: Primitive | Decoder;
  readonly isList: boolean;
  readonly isOptional: boolean;
}

/** A legacy decoder of a generated project, before any code is written for it. */
export interface Decoder {
  readonly noun: string;
  readonly style: "guard" | "variant" | LibraryName;
  readonly module: Module;
  readonly own: Reference;
  /** The ways to import it: from its file, and through barrels and aliases. */
  readonly routes: Reference[];
  /** In a variant, the items of the case that has a payload. */
  readonly fields: Field[];
}

/** The code that runs a decoder, given the expression for it. */
export function call({ style }: Decoder, callee: string, input: string): string {
  return style === "decoders" ? `${callee}.verify(${input})` : `${callee}(${input})`;
}

/** Whether a library has a part in it, and so perhaps in the text of its errors. */
export function usesLibrary(decoder: Decoder, seen = new Set<Decoder>()): boolean {
  if (seen.has(decoder)) return false;
  seen.add(decoder);
  return (
    (decoder.style !== "guard" && decoder.style !== "variant") ||
    decoder.fields.some(({ type }) => typeof type !== "string" && usesLibrary(type, seen))
  );
}

/** A value that the decoder accepts. Only optional fields lead in a circle, so it is finite. */
export function sample(random: Random, decoder: Decoder, depth = 0): unknown {
  const valueOf = ({ type, isList }: Field): unknown => {
    const value =
      typeof type === "string"
        ? { string: "Ada", number: 1 + random.below(9), boolean: true }[type]
        : sample(random, type, depth + 1);
    return isList ? [value] : value;
  };
  if (decoder.style === "variant")
    return random.chance(4) ? ["Empty"] : ["Full", ...decoder.fields.map(valueOf)];
  const present = decoder.fields.filter((it) => !it.isOptional || (depth < 2 && random.chance(2)));
  return Object.fromEntries(present.map((field) => [field.key, valueOf(field)]));
}
