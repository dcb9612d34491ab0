import type { Observation } from "../../src/findings/finding.ts";
import { Unsupported } from "../../src/findings/unsupported.ts";
import type { Project } from "../../src/project/project.ts";

export function inexact(reason: string): never {
  throw new Unsupported(reason);
}

export interface Named {
  readonly file: string;
  readonly offset: number;
  readonly name: string;
}

export function wantsNewForm({ variants, readVariants }: Project): boolean {
  return [variants, readVariants].some((it) => it !== undefined && it !== "array");
}

/**
 * A later transform may still move the function to the runtime, and its finding then replaces this
 * one. That it knows arrays only must be said even so, when the run asks for another form.
 */
export function stays(project: Project, { name, ...place }: Named, reason: string): Observation {
  return wantsNewForm(project)
    ? { ...place, rule: "kept-form", message: `\`${name}\` keeps its arrays, because ${reason}.` }
    : { ...place, rule: "array-variant", message: `\`${name}\` stays, because ${reason}.` };
}
