import type { Form } from "../../findings/finding.ts";
import type { Definition, Names } from "../../languages/rescript/names.ts";
import type { LetSite } from "../../languages/rescript/site.ts";
import type {
  Expression,
  FunctionExpression,
  Node,
  Parameter,
} from "../../languages/rescript/syntax.ts";
import type { Code, Hole } from "../../model/code.ts";
import type { Direction, Model } from "../../model/model.ts";
import type { SourceFile } from "../../project/project.ts";
import type { Migration, Plan } from "../../transform/transform.ts";
import type { Decisions } from "./decisions.ts";
import type { Invocation } from "./invocation.ts";
import type { Rewriter } from "./rewriter.ts";
import type { Round } from "./round.ts";

/** What the planner is told about one legacy style. Only `findFunctions` is needed. */
export interface FrontEnd {
  readonly names: Names;
  /** Every place that names something of the legacy library's. */
  readonly mentions?: ReadonlyMap<Node, Mention>;
  /** The full path of the exception with which the library rejects an input. */
  readonly exception?: string;
  /** Leaves the code that is known to stay before anything is read. */
  exclude?(decisions: Decisions): void;
  /** The functions that codecs replace. It tells `round.recogniser` of them and of other callees. */
  findFunctions(round: Round): readonly LegacyFunction[];
  /** The combinator that a mention of the library names. */
  combinatorAt?(mention: Mention): Callee | undefined;
  /** Calls `round.merge` for each encoder that mirrors a decoder. */
  pair?(round: Round): void;
  /** Adds the edits and findings that the planner cannot know of, before any file is emitted. */
  complete?(round: Round): Partial<Pick<Plan, "libraries" | "migrations">>;

  /** The codec of an invocation whose callee and operands can be evaluated, and then all go. */
  evaluate?(w: Rewriter, invocation: Invocation): Model | undefined;
  /** The codec for an expression that gives a decoder, but is no call of a known one. */
  readDecoder?(w: Rewriter, code: Expression): Model | undefined;
  /** The codec for some code that decodes a variable. */
  readBody?(w: Rewriter, variable: Definition, code: Expression): Model | undefined;
  /** A call of a decoder, with a conversion around it that belongs to its codec. */
  readAt?(w: Rewriter, node: Expression): Read | undefined;
  /** One sentence on where a model reads a wrong value as absent, if that deserves a notice. */
  swallowedErrors?(model: Model): string | undefined;

  /** The new code for a call that does not run its codec in the usual way. */
  rewriteCall?(w: Rewriter, node: Expression, read: Read): Code | undefined;
  /** The new code for a part of the library that is no combinator. */
  rewrite?(w: Rewriter, node: Node): readonly Hole[] | undefined;
}

export interface Mention {
  readonly file: SourceFile;
  readonly node: Node;
  /** The full module path and the name, joined by dots. */
  readonly path: string;
  /** False when a module that cannot be seen into is opened in between. */
  readonly certain: boolean;
}

/** How the decoders of one style say no, and the runtime's functions that lead there and back. */
export interface Convention {
  /** `codec` is for a definition that is written with the runtime already. */
  readonly failure: "throws" | "result" | "option" | "codec";
  /** Makes a codec of such a decoder. */
  readonly adapter?: "fromThrowing" | "fromGuard" | "fromResult";
  /** Runs a codec, and fails as such a decoder does. Without one, callers keep the old function. */
  readonly runner?: "decodeOrThrow" | "decodeFlat" | undefined;
}

/** A decoder or an encoder whose meaning is known. */
export interface Callee {
  readonly direction: Direction;
  readonly convention: Convention;
  /** What it takes before the value. */
  readonly slots: readonly Slot[];
  /** Its name, if it is a library's. It may then be given fewer operands than it takes. */
  readonly combinator?: string;
  /** Set for a curried function of a compiled library, which the compiler does not inline. */
  readonly isCurried?: boolean;
  /** Set for a function that the user wrote. */
  readonly definition?: LegacyFunction;
  /** `spare` names the operands that the invocation lacks. It may throw an Unsupported. */
  read(w: Rewriter, invocation: Invocation, spare: readonly string[]): Model;
}

export interface Slot {
  /**
   * `codecs` and `keys` are lists. A `default` is made anew for each use. A `callback` goes inside a
   * new function, where it would be computed again for each input.
   */
  readonly role: "codec" | "codecs" | "keys" | "default" | "callback" | "value";
  /** What to call a variable that holds the operand. */
  readonly name: string;
  readonly label?: string | undefined;
}

/** A decoder or an encoder that is applied to a value. */
export interface Read {
  readonly invocation: Invocation;
  readonly subject: Expression;
  readonly model: Model;
}

/** A `let` that gives way to a codec, or to a function that makes one. */
export interface LegacyFunction extends LetSite {
  readonly direction: Direction;
  readonly convention: Convention;
  /** The function that the binding's value is, if it is one. */
  readonly lambda: FunctionExpression | undefined;
  /** The parameters that its successor takes. */
  readonly parameters: readonly Parameter[];
  /** Those of them that will hold codecs in place of functions. */
  readonly codecParameters?: ReadonlySet<Node>;
  /** Undefined where the body is itself a decoder, as in `let ids = array(int)`. */
  readonly input: Parameter | undefined;
  /** What it is of. Without one, that follows from its name. */
  readonly subject?: string;
  /** The form of its successor, where the model cannot show that. */
  readonly form?: Form;
  /** Set where a type that was written for it says too little, or too much, about its successor. */
  readonly hidesSuccessor?: boolean;
  /** Set where its model names it, though its `let` has no `rec`. */
  readonly recurs?: boolean;
  /** Other definitions that go, because they are now parts of its successor. */
  readonly absorbs?: readonly LetSite[];
  /** What `verify` has to know beyond the names and the model. */
  readonly migration?: Partial<Migration>;
  /** Undefined where it turns out to have no codec, and is then not to be replaced. */
  read(w: Rewriter): Model | undefined;
  /** The body of its wrapper, where to run the codec is not enough. */
  wrapperBody?(codec: Code): Code;
}
