import type { RuleName, Status } from "./rules.ts";

export type Form = "codec" | "decoder" | "reader";

/** A finding as a transform states it: at an offset of the text that the transform was given. */
export interface Observation {
  readonly file: string;
  readonly offset: number;
  /** Where the code ends, so that the planner can tell which findings lie inside it. */
  readonly end?: number;
  readonly rule: RuleName;
  readonly message: string;
  readonly form?: Form;
  /** The message that takes this one's place if a later transform rewrites the definition, as other code still stays. */
  readonly remainder?: string | undefined;
}

/** A finding as the report states it: at a line and column, from 1, of the file before the run. */
export interface Finding {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly transform: string;
  readonly rule: RuleName;
  readonly status: Status;
  readonly message: string;
  readonly form?: Form;
}
