import type { Observation } from "../../../src/findings/finding.ts";
import { ancestorsOf } from "../../../src/languages/rescript/tree.ts";
import type { Project } from "../../../src/project/project.ts";
import { importAt } from "./imports.ts";
import { traces, type Library } from "./library.ts";
import type { Round } from "./round.ts";
import type { Mention } from "./survey.ts";

/** The mentions of the library that a round leaves in place. */
export function remainders({ survey, decisions, recogniser }: Round): Mention[] {
  return [...survey.mentions.values()].filter(({ file, node }) => {
    const item = importAt(node);
    return item ? !recogniser.removed.has(item) : decisions.stays(file, node);
  });
}

/** A finding for each piece of code that is left, apart from the `open`s that only serve those. */
export function manualFindings(round: Round): Observation[] {
  const { left } = round.decisions;
  const refusals = [...left].flatMap(([node, refusal]) =>
    refusal && !ancestorsOf(node).some((it) => left.has(it)) ? [refusal] : [],
  );
  const imports = [...round.neededImports].map(([{ file, node, path }, why]) => ({
    file,
    node,
    rule: "unknown-use" as const,
    message: `\`${path}\` stays part of this module: ${why}.`,
  }));
  return [...refusals, ...imports].map(({ file, node, rule, message }) => ({
    file: file.path,
    offset: node.start,
    rule,
    message,
  }));
}

export interface UnreadFile {
  readonly path: string;
  readonly text: string;
  readonly editable: boolean;
}

/** The files that use the library, but are in Reason or OCaml or cannot be parsed. */
export function unreadUsers(project: Project, library: Library): UnreadFile[] {
  const unparsed = project
    .unparsed("rescript")
    .map(({ path, text = "Json.Decode Json.parseOrRaise" }) => ({ path, text, editable: false }));
  return [
    ...project.search("reason", traces),
    ...unparsed.filter(({ text }) => traces.test(text)),
  ].filter(({ path }) => library.reaches(path));
}
