// A `switch` of two arms, as a test of JSON and what happens when it fails.
import type { StandardCalls } from "../../../src/languages/rescript/standard-calls.ts";
import type { Case, NodeOf, Pattern } from "../../../src/languages/rescript/syntax.ts";
import type { Read } from "./reading.ts";

/** The arm that tests, and the one that takes all else. */
export function armsOf({ cases }: NodeOf<"switch">): [success: Case, failure: Case] | undefined {
  const [first, second, third] = cases;
  if (!first || !second || third || first.guard || second.guard) return undefined;
  if (second.pattern.kind === "anyPattern") return [first, second];
  const [none, some] = isNamed(first.pattern, "None") ? [first, second] : [second, first];
  const [inner] = some.pattern.kind === "constructPattern" ? some.pattern.args : [];
  const isTotal = isNamed(none.pattern, "None") && inner?.kind === "variablePattern";
  return isTotal ? [some, none] : undefined;
}

function isNamed(pattern: Pattern, name: string): boolean {
  return pattern.kind === "constructPattern" && pattern.path.name.text === name;
}

/** A read that is None where a pattern's constructors do not match, and the pattern inside those. */
export interface Match {
  readonly read: Read;
  readonly inner: Pattern;
}

/** For `Some(x)`, `String(x)` and `Some(String(x))`. */
export function matchOf(standard: StandardCalls, read: Read, pattern: Pattern): Match | undefined {
  const [inner, second] = pattern.kind === "constructPattern" ? pattern.args : [];
  if (pattern.kind !== "constructPattern" || !inner || second) return undefined;
  if (read.optional)
    return isNamed(pattern, "Some") ? presentMatch(standard, read, inner) : undefined;
  const type = read.type === "json" && standard.caseOf(pattern.path.name.text);
  return type ? { read: { ...read, type, optional: true }, inner } : undefined;
}

/** For a pattern on what an optional read holds. */
export function presentMatch(
  standard: StandardCalls,
  read: Read,
  pattern: Pattern,
): Match | undefined {
  return pattern.kind === "constructPattern"
    ? matchOf(standard, { ...read, optional: false }, pattern)
    : { read, inner: pattern };
}
