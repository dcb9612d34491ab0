import type { Site } from "../../../src/languages/rescript/site.ts";
import type { Let, TypeDeclaration } from "../../../src/languages/rescript/syntax.ts";
import type { Direction, Model } from "../../../src/model/model.ts";
import type { Annotation } from "./annotations.ts";

/** A type that has a `t_decode` or a `t_encode`, and what is decided about it. */
export interface Subject extends Site<TypeDeclaration>, Annotation {
  /** The functions that the codec replaces, where they were written by hand. */
  readonly handWritten: readonly Let[];
  /** The name of its codec. */
  name: string;
  /** Undefined for a type that stays with the PPX. */
  model: Model | undefined;
  /** Whether code outside its own `type ... and ...` uses its functions. */
  isUsed: boolean;
  /** The functions that a signature lets out. */
  readonly declared: Set<Direction>;
  /** The user's decoders that may have effects, and no longer run after a bad item. */
  readonly cutShort: Set<string>;
  /** The old functions that stay as wrappers, and why. */
  readonly kept: Map<Direction, string>;
}

/** The encoder or the decoder of a subject. */
export interface Coder {
  readonly subject: Subject;
  readonly direction: Direction;
}

export function keep({ subject, direction }: Coder, reason: string): void {
  if (!subject.kept.has(direction)) subject.kept.set(direction, reason);
}

export function codersOf(subject: Subject): Coder[] {
  return subject.directions.map((direction) => ({ subject, direction }));
}
