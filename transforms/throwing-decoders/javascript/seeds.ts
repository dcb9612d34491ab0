import { isGenerated, isMinified, sourceOf } from "../../../src/languages/javascript/compiled.ts";
import { feedsJson, mentions } from "../../../src/languages/javascript/mentions.ts";
import { isTypeScript } from "../../../src/languages/javascript/parse.ts";
import { escaped } from "../../../src/languages/patterns.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import {
  handsOnWhole,
  mayBeDecoder,
  mayHoldGuard,
  openFunctions,
  refusal,
  testsOf,
  type OpenFunction,
  type Vocabulary,
} from "./traces.ts";

/**
 * The files whose text shows a hand-written decoder, or a helper that one may use. A helper from
 * which no chain of users leads to a decoder only checks arguments, and is no reason to parse.
 */
export function guardFiles(project: Project, vocabulary: Vocabulary): SourceFile[] {
  const opened = new Map<SourceFile, OpenFunction[]>();
  const functionsIn = (file: SourceFile): OpenFunction[] => {
    const functions =
      opened.get(file) ?? openFunctions(file.text, isTypeScript(file.path), vocabulary);
    opened.set(file, functions);
    return functions;
  };
  let everyFile: readonly SourceFile[] | undefined;
  const filesNaming = (home: SourceFile, { name, text }: OpenFunction): readonly SourceFile[] => {
    const isExported = text.startsWith("export") || exportList(name).test(home.text);
    if (!isExported) return [home];
    return (everyFile ??= project.search("javascript", /./)).filter((it) => it.text.includes(name));
  };
  const servesDecoder = (home: SourceFile, helper: OpenFunction): boolean => {
    const chain = new Map([[helper, home]]);
    /** Those that test only the whole of their input. */
    const shallow = new Set(testsOf(helper, vocabulary) === "whole" ? [helper] : []);
    for (const [fn, owner] of chain) {
      if (fn.isDefault || chain.size > LONGEST_CHAIN) return true;
      for (const file of filesNaming(owner, fn)) {
        if (feedsJson(file.text, fn.name) || renames(file.text, fn.name)) return true;
        for (const user of functionsIn(file)) {
          if (user.name === fn.name || !mentions(user.text, fn.name)) continue;
          if (
            shallow.has(fn) &&
            handsOnWhole(user, fn.name) &&
            testsOf(user, vocabulary) !== "part"
          )
            shallow.add(user);
          else if (mayBeDecoder(user)) return true;
          if (user.name !== "") chain.set(user, file);
        }
      }
    }
    return false;
  };
  const isSeed = (file: SourceFile, fn: OpenFunction): boolean => {
    const tests = testsOf(fn, vocabulary);
    return (
      tests !== undefined &&
      ((tests === "part" && mayBeDecoder(fn)) || (fn.name !== "" && servesDecoder(file, fn)))
    );
  };
  return project
    .search("javascript", refusal)
    .filter((file) => !/\.d\.[cm]?ts$/.test(file.path) && !isMinified(file))
    .filter((file) => mayHoldGuard(file.text, isTypeScript(file.path), vocabulary))
    .filter((file) => functionsIn(file).some((it) => isSeed(file, it)))
    .filter((it) => !isGenerated(it.text) && sourceOf(project, it.path) === undefined);
}

/** Past this many users, it is cheaper to parse than to go on searching. */
const LONGEST_CHAIN = 40;

function exportList(name: string): RegExp {
  const word = escaped(name);
  return new RegExp(
    String.raw`\bexports?\s*(=\s*)?\{[^}]*\b${word}\b|\bexports\b[^\n]*=\s*${word}\b`,
  );
}

function renames(text: string, name: string): boolean {
  return [`${name} as `, `default ${name}`, `exports = ${name}`].some((it) => text.includes(it));
}
