import type { RuleName } from "./rules.ts";

/** Why a piece of legacy code has to stay. Its message is a clause: "a function has no JSON form". */
export class Unsupported extends Error {
  /** Without one, the transform's usual rule. */
  readonly rule: RuleName | undefined;
  /** Where the cause is, in the file that is being read. Without one, where the code starts. */
  readonly offset: number | undefined;

  constructor(reason: string, cause: { rule?: RuleName; offset?: number } = {}) {
    super(reason);
    this.rule = cause.rule;
    this.offset = cause.offset;
  }
}

/** Runs a step, and gives the reason why it cannot be done as a value. */
export function attempt<T>(step: () => T): T | Unsupported {
  try {
    return step();
  } catch (thrown) {
    if (thrown instanceof Unsupported) return thrown;
    throw thrown;
  }
}
