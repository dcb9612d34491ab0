import type { RecordedMigration } from "../pipeline/outcome.ts";
import { readText } from "../project/encoding.ts";
import type { Stage } from "./staging/stage.ts";

/** How a rejection by the old code is compared with one by the new. */
export interface RejectionRules {
  /** Whether any exception of the old decoder may become an error Result. */
  readonly anyThrowRejects: boolean;
  /** Whether the new code may refuse an input that the old code read with no check. */
  gainsCheck(input: unknown): boolean;
  /** Under `--plain`, a failure of the codec's own may stand for any error. */
  readonly isPlain: boolean;
  /** Whether the new code must keep a message that was a plain string, with no stack to show its author. */
  mustKeep(message: string): boolean;
  /** Whether a notice has said that the runtime's message takes the place of this one. */
  isReworded(message: string): boolean;
}

/** `isWrapper` is true when the new code is called under the old name, and not as a codec. */
export function rejectionRulesOf(
  {
    file,
    rejectsByOneException,
    keepsMessagesIn,
    reworded = [],
    isPlain = false,
    atSites,
    direction,
  }: RecordedMigration,
  old: Stage,
  isWrapper: boolean,
  wellTyped: ReadonlySet<unknown>,
): RejectionRules {
  const keepsMessages = keepsMessagesIn === "wrapper" ? isWrapper : keepsMessagesIn !== "nowhere";
  let source: string | undefined;
  return {
    isPlain,
    gainsCheck: (input) => atSites !== undefined && direction === "decode" && !wellTyped.has(input),
    anyThrowRejects: !rejectsByOneException,
    isReworded: (message) => reworded.some((it) => message.startsWith(it)),
    mustKeep(message) {
      if (!keepsMessages) return false;
      const text = (source ??= readText(old.copy, file));
      return ['"', "'", "`"].some((quote) => text.includes(quote + message + quote));
    },
  };
}
