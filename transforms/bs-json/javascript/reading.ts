import type * as t from "@babel/types";
import type { RuleName } from "../../../src/findings/rules.ts";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Range } from "../../../src/layout/edit.ts";
import { Code, type Hole } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { finding } from "../../../src/plan/findings.ts";
import { handlerAround } from "../../../src/plan/javascript/callers.ts";
import { siteOf, type Planner } from "../../../src/plan/javascript/planner.ts";
import type { Remains } from "../../../src/plan/javascript/remains.ts";
import { libraryCall } from "./calls.ts";
import type { Candidate, Candidates } from "./candidates.ts";
import type { Era } from "./era.ts";
import type { LegacyErrors } from "./errors.ts";
import type { BsJsonUsers } from "./library.ts";
import type { Temporaries } from "./temporaries.ts";

/** All that a recogniser knows about the place that it is looking at. */
export interface Reading {
  readonly users: BsJsonUsers;
  readonly planner: Planner;
  readonly remains: Remains;
  readonly errors: LegacyErrors;
  readonly candidates: Candidates;
  readonly loadOrder: LoadOrder;
  readonly script: Script;
  readonly era: Era;
  readonly temporaries: Temporaries;
  readonly read: Recognisers;
  /** The definition being read. */
  readonly owner?: Candidate;
  /** The top-level statement in which the codec being read is built, if that is at load time. */
  readonly builtAt?: t.Node | undefined;
  /** Whether the operands at hand will be evaluated at another time than they were. */
  readonly moved: boolean;
  /** Whether this is the inside of a decoder, where a failure ends as a Result. */
  readonly inDecoder: boolean;
  /** Whether this is the inside of a call that stays, where only variables are rewritten. */
  readonly inOpaque?: boolean;
  /** The inputs that a reader now holds, with the reader's name and what it was seen to read. */
  readonly readers: ReadonlyMap<Binding, { readonly name: string; readonly reads: Model[] }>;
  /** The inputs that a declarative codec has done away with. */
  readonly gone: ReadonlySet<Binding>;
  /** Expressions that are computed beforehand, with what now stands for them. */
  readonly holes: ReadonlyMap<t.Node, Code>;
}

/** The recognisers call each other, as the syntax nests. They meet here, not through imports. */
export interface Recognisers {
  decoder(node: t.Node, reading: Reading): Model;
  encoder(node: t.Node, reading: Reading): Model;
  /** A function's body or a block, as a decoder of one of the bindings around it. */
  body(body: t.Node, input: Binding, reading: Reading): Model;
  holes(node: t.Node, reading: Reading): Hole[];
}

/** The user's code with all legacy code in it rewritten. */
export function codeOf(node: t.Node, reading: Reading): Code {
  return codeIn(rangeOf(node), [node], reading);
}

export function codeIn(range: Range, nodes: readonly t.Node[], reading: Reading): Code {
  const inPlace = { ...reading, moved: false, builtAt: undefined };
  return Code.source(
    range,
    nodes.flatMap((node) => reading.read.holes(node, inPlace)),
  );
}

export function withHoles(reading: Reading, holes: Iterable<readonly [t.Node, Code]>): Reading {
  return { ...reading, holes: new Map([...reading.holes, ...holes]) };
}

/** For reading a function of `input` as a codec, which is built before there is an input. */
export function declaratively(reading: Reading, input: Binding): Reading {
  return { ...reading, moved: true, gone: new Set([...reading.gone, input]) };
}

/** For code that a codec calls with `input`. */
export function givenInput(reading: Reading, input: Binding): Reading {
  return {
    ...reading,
    inDecoder: true,
    gone: new Set([...reading.gone].filter((it) => it !== input)),
  };
}

/**
 * What makes bs-json's exception of a failure at this node, if a handler needs that. One that ends the
 * decode of a codec is made where that codec is run.
 */
export function makerAt(
  node: t.Node,
  { users, script, errors, owner, inDecoder }: Reading,
): Code | undefined {
  const fn = script.enclosingFunction(node);
  const holder = fn && script.parent(fn);
  const isCalledByCodec = holder && (fn === owner?.fn || libraryCall(users, script, holder));
  const endsDecode = inDecoder && isCalledByCodec && !handlerAround(script, node);
  return endsDecode ? undefined : errors.makerAt(script, node);
}

/** New code that reports a use when it is emitted. */
export function used({ script }: Reading, node: t.Node, message: string, code: Code): Code {
  return Code.noted(code, finding(siteOf(script, node), "use", message));
}

export function refuse(node: t.Node, rule: RuleName, reason: string): never {
  throw new Unsupported(reason, { rule, offset: rangeOf(node).start });
}

/** The form being tried is not exact. The next, less declarative one will be. */
export class NotDeclarative extends Error {}

export function ifDeclarative<T>(read: () => T | undefined): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof NotDeclarative) return undefined;
    throw error;
  }
}
