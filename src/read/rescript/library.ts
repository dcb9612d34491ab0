// What the reader is told of a library of combinators whose decoders raise one exception.
import type { Node } from "../../languages/rescript/syntax.ts";
import type { Direction, Model } from "../../model/model.ts";
import type { Convention, FrontEnd, Mention, Slot } from "../../plan/rescript/front-end.ts";
import type { Rewriter } from "../../plan/rescript/rewriter.ts";
import type { Round } from "../../plan/rescript/round.ts";
import type { Operands } from "../operands.ts";

export interface Library {
  /** The full path of that exception. `C.bridge` makes it the runtime's own. */
  readonly exception: string;
  /** How the full paths of its decoders and of its encoders start. */
  readonly modules: Readonly<Record<Direction, string>>;
  rowAt(mention: Mention): Row | undefined;
}

/** One function of a library. */
export interface Row {
  readonly direction: Direction;
  readonly name: string;
  /** What it takes before the value. */
  readonly slots: readonly Slot[];
  readonly role?: Role | undefined;
  /** Its operands give one type, so that the compiler reads the later ones by the type of the first. */
  readonly hasAlternatives?: boolean;
  /** Undefined for one that is no decoder or encoder. It may throw an Unsupported. */
  readonly read: ((operands: Operands) => Model) | undefined;
}

/**
 * What lets the evaluator look through a function. A `key` or a `path` leads to another decoder.
 * `items` makes an array of values that are JSON already, `strings` one of strings, and `entries` an object of pairs.
 */
export type Role =
  | "string"
  | "identity"
  | "array"
  | "tuple"
  | "key"
  | "path"
  | "map"
  | "andThen"
  | "items"
  | "strings"
  | "entries"
  | "null";

export const convention: Convention = {
  failure: "throws",
  adapter: "fromThrowing",
  runner: "decodeOrThrow",
};

export const decoding = { direction: "decode", convention } as const;

/** Any other exception passed the old handlers, and so has to stay an exception. */
export const migration = { rejectsByOneException: true } as const;

export interface LibraryFrontEnd extends FrontEnd {
  readonly library: Library;
}

function hasLibrary(frontEnd: FrontEnd): frontEnd is LibraryFrontEnd {
  return "library" in frontEnd;
}

/** The row of the library's function that a node surely names, outside code that is left. */
export function rowAt({ round }: Rewriter, node: Node): Row | undefined {
  const { frontEnd, recogniser, decisions } = round;
  const mention = recogniser.mentions.get(node);
  const isKnown = mention?.certain && !decisions.isInsideLeft(node);
  return isKnown && hasLibrary(frontEnd) ? frontEnd.library.rowAt(mention) : undefined;
}

/** The places that name a library's decoders, or its encoders. */
export function mentionsOf(round: Round, library: Library, direction: Direction): Mention[] {
  const all = [...round.recogniser.mentions.values()];
  return all.filter((it) => it.path.startsWith(library.modules[direction]));
}
