// What can be told from text alone. Most files are never parsed because of these tests.

import { isGenerated, sourceOf } from "../../../../src/languages/javascript/compiled.ts";
import { feedsJson } from "../../../../src/languages/javascript/mentions.ts";
import { memoize } from "../../../../src/languages/memoize.ts";
import { escaped } from "../../../../src/languages/patterns.ts";
import type { Project, SourceFile } from "../../../../src/project/project.ts";

const word = String.raw`["'][A-Za-z_][\w .:/-]*["']`;
/** A string, or what looks like a name for one. */
const tag = String.raw`(?:${word}|[A-Z]\w*\.\w+\b(?!\()|[A-Z_]{2,}\b)`;
const compared = String.raw`\s*[!=]==?\s*${tag}`;
const switched = String.raw`\s*\)\s*\{[^{}]{0,200}?\bcase\s+${tag}`;
/** A switch on something, or two tests of it. */
const dispatchOn = (first: string, again: string): RegExp =>
  new RegExp(
    String.raw`${first}(?: as \w+)?(?:${switched}|${compared}[^]{0,2000}?${again}${compared})`,
  );

const byIndex = dispatchOn(String.raw`\[0\]`, String.raw`\[0\]`);
const byPattern = dispatchOn(
  String.raw`(?:const |let |var |\()\[\s*(\w+)\s*[,\]][^]{0,600}?\b\1`,
  String.raw`\b\1`,
);
const byVariable = dispatchOn(
  String.raw`(?:const|let|var) (\w+)(?:: \w+)? = [\w() ]{1,60}(?:\[\]\))?\[0\][^]{0,600}?\b\1`,
  String.raw`\b\1`,
);
const array = String.raw`(?:return|[?:]) \[\s*${tag}\s*[,\]]`;
const writerTrace = new RegExp(
  String.raw`(?:case |===)[^;]{1,200}?(?:;[^;]{1,100}?)?${array}[^]{0,1000}?${array}`,
);
const anyArray = new RegExp(String.raw`(?:return|\?) \[\s*${tag}\s*[,\]]`);

export function mayRead(text: string): boolean {
  if (text.includes("[0]") && (byIndex.test(text) || byVariable.test(text))) return true;
  return byPattern.test(text);
}

export const readerName = /^(decode|deseriali[sz]e)(?![a-z])|([Ff]rom|[Oo]f)_?(Json|JSON|json)/;
export const writerName = /^(encode|seriali[sz]e)(?![a-z])|[Tt]o_?(Json|JSON|json)/;

/** Whether this file, or one that imports the name, hands parsed JSON to the function. */
export function isFed(project: Project, file: SourceFile, name: string): boolean {
  const imports = new RegExp(`[{,]\\s*${escaped(name)}\\s*[,}]`);
  const known = feeders(project);
  const files = known.get(name) ?? parsersOfJson(project).filter((it) => feedsJson(it.text, name));
  known.set(name, files);
  return files.some((it) => it === file || imports.test(it.text));
}

const parsersOfJson = memoize((project: Project) =>
  project.search("javascript", /JSON\.parse\(|\.json\(\)/),
);
const feeders = memoize<Project, Map<string, SourceFile[]>>(() => new Map());

const keyword = String.raw`(?=(?:export|function|const|let|var|class)\s)`;
const declarationStart = new RegExp(String.raw`^[ \t]*${keyword}`, "gm");
const header =
  /^(?:export\s+(?:default\s+)?)?(?:function\s+([\w$]+)|(?:const|let|var)\s+([\w$]+)(?::(?:[^=]|=>)*)?\s*=\s*(?=function\b|[(<]|[\w$]+\s*=>))([^;]{0,200}?(?:\)\s*(?::[^=]*?)?\{|=>))/;

/** Looks at each top-level function alone, so that a large file passes no sooner than a small one. */
function mayHoldDefinition(project: Project, file: SourceFile): boolean {
  const { text } = file;
  const margin = [...text.matchAll(declarationStart)].reduce(
    (least, [indentation]) => Math.min(least, indentation.length),
    text.length,
  );
  const starts = new RegExp(String.raw`^[ \t]{${margin}}${keyword}`, "m");
  return text.split(starts).some((code) => {
    const [, declared, assigned, signature = ""] = header.exec(code.slice(0, 400)) ?? [];
    const name = declared ?? assigned;
    if (name === undefined) return false;
    if (mayRead(code))
      return (
        readerName.test(name) || /json|\bunknown\b/i.test(signature) || isFed(project, file, name)
      );
    const isOfJson = () =>
      writerName.test(name) || /json/i.test(signature) || text.includes(`JSON.stringify(${name}(`);
    return anyArray.test(code) && writerTrace.test(code) && isOfJson();
  });
}

/** The files that may hold a hand-written reader or writer. */
export function candidateFiles(project: Project): SourceFile[] {
  return project
    .search("javascript", /\bswitch\b|==/)
    .filter(({ path, editable }) => editable && !/\.d\.[cm]?ts$|\.min\.js$/.test(path))
    .filter((it) => (mayRead(it.text) || anyArray.test(it.text)) && mayHoldDefinition(project, it))
    .filter(({ path, text }) => !isGenerated(text) && sourceOf(project, path) === undefined);
}
