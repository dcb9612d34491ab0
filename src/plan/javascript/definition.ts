import type * as t from "@babel/types";
import type { LibraryUsers } from "../../languages/javascript/modules/library-users.ts";
import type { Step } from "../../languages/javascript/modules/origins.ts";
import type { Successor } from "../../languages/javascript/modules/relocation.ts";
import type { Binding } from "../../languages/javascript/script.ts";
import { Code, type Hole } from "../../model/code.ts";
import type { Direction, Model, Target } from "../../model/model.ts";
import type { Migration } from "../../transform/transform.ts";

/** How the functions of one legacy library meet codecs. It is all that the planner knows of a library. */
export interface Adapter {
  /** One of the library's decoders or encoders, as a part of a codec. */
  embed(fn: Code, direction: Direction): Model;
  /**
   * Runs a codec where the library's function ran, with the same result and the same failure.
   * For a wrapper alone, it may be a block that returns.
   */
  run(codec: Code, input: Code, direction: Direction): Code;
  /** A codec as one of the library's decoders, where that is more than a function that runs it. */
  asDecoder?(codec: Code): Code;
  /** What `verify` must know to compare the old with the new. */
  readonly contract: Pick<
    Migration,
    "failure" | "rejectsByOneException" | "keepsMessagesIn" | "errorFields"
  >;
}

/** The adapter of decoders that throw. `fromGuard` takes any exception for a failure. */
export function throwingAdapter(
  kind: "fromThrowing" | "fromGuard" | "fromDecoder",
  toException?: Code,
): Adapter {
  return {
    embed: (code, direction) => ({ kind: direction === "decode" ? kind : "writer", code }),
    run: (codec, input, direction) =>
      direction === "encode"
        ? Code.runtime("encode", [codec, input])
        : Code.runtime("decodeOrThrow", [codec, input, ...(toException ? [toException] : [])]),
    contract: { failure: "throws", rejectsByOneException: kind === "fromThrowing" },
  };
}

/** An old decoder or encoder that has a name. */
export interface Original {
  /** With its `export`, if it has one. */
  readonly statement: t.Node;
  readonly binding: Binding;
  /** The name of a static method, with that of its class, whose `binding` it has. It always stays. */
  readonly method?: string | undefined;
  /** The function declaration, or the value that is assigned. */
  readonly value: t.Node;
  readonly direction: Direction;
  readonly adapter: Adapter;
  /** What it takes beside its input. A generic codec takes the same. */
  readonly operands: readonly Operand[];
  /** It takes the operands first, and gives a function of the input. */
  readonly isStaged?: boolean;
  /** Where its input is not simply its last parameter: the place of that, and what is decoded of it. */
  readonly input?: { readonly index: number; readonly code: Code } | undefined;
  /** It only checks its input, and gives undefined. */
  readonly givesNothing?: boolean;
  /** New code in its signature, for a wrapper. */
  readonly signature?: readonly Hole[];
  /** Why `verify` cannot run it alone, as a clause. */
  readonly obstacle?: string | undefined;
}

export interface Operand {
  readonly name: string;
  /** It was a decoder or an encoder, and is now a codec. */
  readonly isCodec: boolean;
}

/** One codec, and the old functions that it takes over from. It stands where the first of them did. */
export interface Definition extends Successor {
  /** It may be the old name, if `holders` has shown that nothing needs the old function. */
  name: string;
  readonly originals: readonly [Original, ...Original[]];
  readonly target: Target;
  role: Role;
  /** The parameters of a codec that is declared as a function. */
  readonly parameters?: readonly Code[] | undefined;
  readonly typeParameters?: Code | undefined;
  /** That function is an arrow, as the old one was. */
  readonly isArrow?: boolean;
  /** Its model is a reference whose code is the whole block of that function. */
  readonly hasBody?: boolean;
  /** In TypeScript, the type of its value. */
  type?: Code | undefined;
  /** Its name in the objects that submodules are compiled to. Without one, it is put in none. */
  readonly key?: string;
}

export function keepsName({ name, originals }: Definition): boolean {
  return name === originals[0].binding.identifier.name;
}

/** The files that a pass works on, and the means to follow names among them. */
export type Users = Pick<
  LibraryUsers,
  "project" | "graph" | "compiled" | "origins" | "index" | "isEditable" | "seesImportersOf"
>;

export type Role = "Codec" | "Decoder" | "Encoder";

export function roleOf(directions: readonly Direction[]): Role {
  if (!directions.includes("decode")) return "Encoder";
  return directions.includes("encode") ? "Codec" : "Decoder";
}

/** An expression that names something, and the imports and exports that lead there. */
export interface Use<T = Definition> {
  readonly node: t.Node;
  readonly route: readonly Step[];
  readonly definition: T;
}
