import type * as t from "@babel/types";
import type { LegacyError } from "../../../../src/languages/javascript/errors/dependence.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import type { Code } from "../../../../src/model/code.ts";
import type { Member, Model } from "../../../../src/model/model.ts";
import { camelCase } from "../../../../src/model/naming.ts";
import type { Operands } from "./operands.ts";

/** What one npm package's names mean. The installed package is the judge of every row. */
export interface Library {
  readonly name: string;
  /** The releases that do what the rows say, as a semver range. */
  readonly versions: string;
  /** It is maintained, so it is migrated only when `--from` names it. */
  readonly isOnRequest?: boolean;
  readonly decoders: Rows;
  readonly combinators: Rows;
  /** Methods that make a decoder from one. The receiver is the first operand. */
  readonly methods?: Rows;
  /** What its records make of the object in their first operand. With this, one such object can serve several. */
  readonly members?: (operands: Operands) => Member[];
  /** The property under which a record shows that object. */
  readonly membersKey?: string;
  /** Combinators as they are called with one spread. Its list is the operand. */
  readonly spreading?: Rows;

  /** The first adapter: the node that runs one of the library's decoders inside a codec. */
  readonly inCodec: "fromGuard" | "fromDecoder";
  /** That node lets the decoder say what an absent key gives, which its model alone may not. */
  readonly readsAbsenceInCodec?: boolean;
  /**
   * The second adapter: a codec as one of the library's decoders. `function` is for a library whose
   * decoders are functions that throw. Without this, a definition stays if code that stays needs it.
   */
  readonly fromCodec?: "function" | ((codec: Code, member: MemberCode, type: Code) => Code);
  /** The third adapter. */
  readonly error: ErrorAdapter;

  /** How its decoders are run, unless they are functions that throw. */
  readonly runners?: Runners;
  /** The combinators and methods that change a value, which a runner that `checksOnly` passes over. */
  readonly converting?: readonly string[];
  /** The combinators that convert nothing themselves, each with the number of its first operands that are decoders. */
  readonly checking?: Readonly<Record<string, number>>;
  /** Why the definitions that hold a node have to stay whole, if they do. */
  readonly spoils?: (script: Script, node: t.Node) => string | undefined;
  /** Strings, pairs and objects stand for decoders of themselves. */
  readonly literalForms?: (operands: Operands) => Model | undefined;
  /** The types that describe a decoder, and those that give the type of its value. */
  readonly decoderTypes?: readonly string[];
  readonly inferTypes?: readonly string[];
  /** The one of `inferTypes` that gives the type of a value before it is converted. */
  readonly inputType?: string;
  /** Functions and types that the runtime has too, each with its name there. */
  readonly counterparts?: Readonly<Record<string, string>>;
  /** Exports that have nothing to do with decoding, so that they can stay while all else moves. */
  readonly utilities?: readonly string[];
  /** The combinators whose result the first adapter cannot run. */
  readonly unadaptable?: readonly string[];
  /** The decoders and combinators whose value is never undefined. */
  readonly alwaysDefined?: readonly string[];
  /** The combinators whose one type argument is the type of their value. */
  readonly typedByArgument?: readonly string[];
}

export interface Runners {
  /** `decoder.name(json)` */
  readonly methods?: Readonly<Record<string, Runner>>;
  /** `name(json, decoder)` */
  readonly functions?: Readonly<Record<string, Runner>>;
  /** `decoder(json)` */
  readonly call?: Runner;
  /** The combinator that makes a decoder into a function that throws. */
  readonly maker?: string;
}

/** One way to run a decoder on a value. */
export interface Runner {
  /** The runtime's function that gives the same. Without one, only a `result` that is read in place moves. */
  readonly via?: string;
  /** That function takes the maker of an exception. */
  readonly throws?: boolean;
  /** The value is the input itself. */
  readonly checksOnly?: boolean;
  readonly result?: ResultShape;
}

/** What a library's Result holds. */
export interface ResultShape {
  /** What each key means, or with `()` each method. `text` is the message of the error. */
  readonly parts: Readonly<Record<string, "ok" | "failed" | "value" | "error" | "text">>;
  /** The keys that the Result of `via` lacks. In a pair, the error has them. */
  readonly lacks?: readonly string[];
  readonly isPair?: boolean;
  /** The library's name for its type, which `counterparts` may replace. */
  readonly typeName?: string;
}

export const throwing: Runner = { via: "decodeOrThrow", throws: true };

/** How a file names an export of the library. It gains an import if it has none. */
export type MemberCode = (name: string) => Code;

/** Each piece of code here is a function from our error to an exception, as `decodeOrThrow` takes one. */
export interface ErrorAdapter {
  /** Where no handler can tell the difference. Without this, a failure is a plain DecodeFailure. */
  readonly usual?: Code;
  /** What a handler could tell the library's error by. Undefined if `usual` makes the same error. */
  readonly differs?: LegacyError;
  /**
   * Where a handler can. It gets the library's error class, if the project still needs that. Otherwise
   * the runtime's class of that name takes its place.
   */
  readonly exact?: (errorClass: Code | undefined) => Code;
  /** They take the input after the error. */
  readonly takesInput?: boolean;
  /** The fields that rows reproduce only when asked, and the text by which a test shows that it needs them. */
  readonly details?: { readonly fields: readonly string[]; readonly wording: RegExp };
  /** The fields that nothing reproduces. A call stays if its handler reads one. */
  readonly lacks?: readonly string[];
  /** A failure is a tree that marks every bad place in the input. */
  readonly isAnnotation?: boolean;
  /** The library's own formatters, which `verify` may be given. */
  readonly formatters?: Readonly<Record<string, Code>>;
}

export type Row = (operands: Operands) => Model;
export type Rows = Readonly<Record<string, Row>>;

export function rowOf<T>(
  rows: Readonly<Record<string, T>> | undefined,
  name: string | undefined,
): T | undefined {
  return rows && name !== undefined && Object.hasOwn(rows, name) ? rows[name] : undefined;
}

/** One row for each of these names, which spaces separate. */
export function each<T = Row>(names: string, row: NoInfer<T>): Readonly<Record<string, T>> {
  return Object.fromEntries(names.split(" ").map((name) => [name, row]));
}

/** The row of a decoder that stays the library's, and runs inside the codec around it. */
export const noCounterpart: Row = (o) => o.refuse();

/** An export of a library. */
export interface LibraryMember {
  readonly library: Library;
  /** With dots between the names, and empty for the module itself. */
  readonly name: string;
}

export function kindOf({
  library,
  name,
}: LibraryMember): "decoder" | "combinator" | "utility" | "errorClass" | undefined {
  if (rowOf(library.decoders, name)) return "decoder";
  if (rowOf(library.combinators, name)) return "combinator";
  if (name === library.error.differs?.className) return "errorClass";
  return library.utilities?.includes(name) || rowOf(library.counterparts, name)
    ? "utility"
    : undefined;
}

export function memberCode({ name: specifier }: Library): MemberCode {
  return (member) => ({ kind: "import", specifier, name: camelCase(specifier), member });
}
