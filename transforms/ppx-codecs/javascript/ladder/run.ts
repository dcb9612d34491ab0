import type * as t from "@babel/types";
import { Unsupported } from "../../../../src/findings/unsupported.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import type { Direction } from "../../../../src/model/model.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import type { PpxUsers } from "../library.ts";
import type { Sketch } from "../sketch.ts";
import type { FunctionTerm, Term } from "./terms.ts";
import type { Trace } from "./trace.ts";

/** A function that is being read, and its surroundings. */
export interface Ladder {
  readonly users: PpxUsers;
  readonly script: Script;
  /** Whatever is declared outside this is known only by name. */
  readonly node: t.Node;
  readonly direction: Direction;
  readonly numericTags: boolean;
  /** Whether an expression names a function that a PPX may have generated. */
  namesCoder(node: t.Node): boolean;
}

/** One trace through a ladder, as its operators and calls see it. */
export interface Run {
  readonly ladder: Ladder;
  readonly trace: Trace;
  /** Runs a function that is written inside the ladder. */
  enter(closure: FunctionTerm & { kind: "closure" }, args: readonly Term[]): Term;
  /** Reads a function of one argument that the ladder hands to another. */
  sketchOf(fn: FunctionTerm): Sketch;
}

export function unfamiliar({ script }: Ladder, node: t.Node): Unsupported {
  return new Unsupported(`${quoted(script.slice(node))} is not what a PPX writes there`);
}

/** The ladder would throw here. The libraries take undefined for an object, and then look into it. */
export class ReadOfUndefined extends Error {}
