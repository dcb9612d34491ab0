import type * as t from "@babel/types";
import type { RuleName } from "../../../src/findings/rules.ts";
import type { EditBuffer, Replacement } from "../../../src/languages/javascript/edit-buffer.ts";
import type { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import type { Relocation } from "../../../src/languages/javascript/modules/relocation.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Range } from "../../../src/layout/edit.ts";
import type { Deferred, Model } from "../../../src/model/model.ts";
import type { Definition, Definitions } from "./definitions.ts";
import type { Era } from "./era.ts";
import type { BsJsonUsers } from "./survey.ts";
import type { Tally } from "./tally.ts";
import type { Temporaries } from "./temporaries.ts";

/** All that a recogniser knows about the place that it is looking at. */
export interface Reading {
  readonly survey: BsJsonUsers;
  readonly definitions: Definitions;
  readonly relocation: Relocation;
  readonly loadOrder: LoadOrder;
  readonly script: Script;
  readonly buffer: EditBuffer;
  readonly era: Era;
  readonly temporaries: Temporaries;
  readonly tally: Tally;
  readonly read: Recognisers;
  /** The definition being read. */
  readonly owner?: Definition;
  /** The top-level statement in which the codec being read is built, if that is at load time. */
  readonly builtAt?: t.Node | undefined;
  /** Whether the operands at hand will be evaluated at another time than they were. */
  readonly moved: boolean;
  /** Whether this is the inside of a decoder, where a failure ends as a Result. */
  readonly inDecoder: boolean;
  /** The inputs that a reader now holds, with the reader's name and what it was seen to read. */
  readonly readers: ReadonlyMap<Binding, { readonly name: string; readonly reads: Model[] }>;
  /** The inputs that a declarative codec has done away with. */
  readonly gone: ReadonlySet<Binding>;
  /** Expressions that are computed beforehand, with what now stands for them. */
  readonly holes: ReadonlyMap<t.Node, Deferred>;
}

/** The recognisers call each other, as the syntax nests. They meet here, not through imports. */
export interface Recognisers {
  decoder(node: t.Node, reading: Reading): Model;
  encoder(node: t.Node, reading: Reading): Model;
  /** A function's body or a block, as a decoder of one of the bindings around it. */
  body(body: t.Node, input: Binding, reading: Reading): Model;
  replacements(node: t.Node, reading: Reading): Replacement[];
}

/** The user's code with all legacy code in it rewritten. */
export function codeOf(node: t.Node, reading: Reading): Deferred {
  return codeIn(rangeOf(node), [node], reading);
}

export function codeIn(range: Range, nodes: readonly t.Node[], reading: Reading): Deferred {
  const inPlace = { ...reading, moved: false, builtAt: undefined };
  const replacements = nodes.flatMap((node) => reading.read.replacements(node, inPlace));
  return () => reading.buffer.copy(range, replacements);
}

/** Legacy code that cannot be shown safe to rewrite. It stays, with a manual finding. */
export class Refusal extends Error {
  readonly node: t.Node;
  readonly rule: RuleName;

  constructor(node: t.Node, rule: RuleName, message: string) {
    super(message);
    this.node = node;
    this.rule = rule;
  }
}

/** The form being tried is not exact. The next, less declarative one will be. */
export class NotDeclarative extends Error {}

export function attempt<T>(read: () => T | undefined): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof NotDeclarative) return undefined;
    throw error;
  }
}
