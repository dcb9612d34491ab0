import type { Language, Project, SourceFile, TargetName } from "../project/project.ts";
import type { PassContext, Plan } from "../transform/transform.ts";

/**
 * A library that `--to` names. Legacy code reaches it in two steps: the transforms move it onto
 * recodec's runtime, and the target's pass moves whatever is on that runtime.
 */
export interface Target {
  readonly name: TargetName;
  readonly language: Language;
  /** What is added to `package.json`. */
  readonly package: { readonly name: string; readonly range: string };
  isUsedIn(file: SourceFile): boolean;
  /** A sentence, if the project around this file cannot have the library. Nothing is then written. */
  refusal(project: Project, path: string): string | undefined;
  pass(project: Project, context: TargetContext): TargetPlan;
}

export interface TargetContext extends PassContext {
  /** Whether a file used the runtime before this run, so that unseen code may know its codecs. */
  wasOnRuntime(path: string): boolean;
}

export interface TargetPlan extends Plan {
  /** Each becomes a `not-exact` finding. Code that this run put on the runtime goes back to what it was. */
  readonly inexact: readonly Inexact[];
}

/** Code on recodec's runtime that would behave differently on the target. */
export interface Inexact {
  readonly file: string;
  readonly offset: number;
  /** The definition that holds it, spelled as the `after` of a migration. A caller has none. */
  readonly name?: string | undefined;
  /** It is a handler, which is right only if the code that it catches from does not change either. */
  readonly holdsItsFile?: boolean;
  /** A clause that follows "stays, because". */
  readonly reason: string;
}
