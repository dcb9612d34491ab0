import type { BrokenLink, Revision } from "./link.ts";
import { Comparison } from "./rescript/comparison.ts";
import { brokenReferences } from "./rescript/references.ts";
import { brokenSignatures, clashes } from "./rescript/signatures.ts";
import { brokenStatements } from "./rescript/statements.ts";

/** What a pass's edits would break in the project's ReScript. */
export function brokenReScriptLinks(revision: Revision): BrokenLink[] {
  const comparison = new Comparison(revision);
  const checks = [brokenStatements, brokenReferences, brokenSignatures, clashes];
  return checks.flatMap((check) => check(comparison));
}
