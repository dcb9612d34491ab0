// What can be told from text alone. Most files are never parsed because of these tests.

import { isGenerated, sourceOf } from "../../../../src/languages/javascript/compiled.ts";
import type { Project, SourceFile } from "../../../../src/project/project.ts";

const word = String.raw`["'][A-Za-z_][\w .:/-]*["']`;
const compared = String.raw`\s*[!=]==?\s*${word}`;
const switched = String.raw`\s*\)\s*\{[^{}]{0,200}?\bcase\s+(?:${word}|[A-Z_]{2,}\s*:)`;
/** A switch on something, or two tests of it. */
const dispatchOn = (first: string, again: string): RegExp =>
  new RegExp(
    String.raw`${first}(?: as \w+)?(?:${switched}|${compared}[^]{0,2000}?${again}${compared})`,
  );

const readerTraces = [
  dispatchOn(String.raw`\[0\]`, String.raw`\[0\]`),
  dispatchOn(
    String.raw`(?:const |let |var |\()\[\s*(\w+)\s*[,\]][^]{0,600}?\b\1`,
    String.raw`\b\1`,
  ),
  dispatchOn(
    String.raw`(?:const|let|var) (\w+)(?:: \w+)? = [\w() ]{1,60}(?:\[\]\))?\[0\][^]{0,600}?\b\1`,
    String.raw`\b\1`,
  ),
];
const array = String.raw`(?:return|[?:]) \[\s*${word}\s*[,\]]`;
const writerTrace = new RegExp(
  String.raw`(?:case |===)[^;]{1,200}?(?:;[^;]{1,100}?)?${array}[^]{0,1000}?${array}`,
);
const anyArray = new RegExp(String.raw`(?:return|\?) \[\s*${word}\s*[,\]]`);

export function mayRead(text: string): boolean {
  return readerTraces.some((it) => it.test(text));
}

function mayWrite(text: string): boolean {
  return anyArray.test(text) && /json|encode|seriali[sz]e/i.test(text) && writerTrace.test(text);
}

/** The files that may hold a hand-written reader or writer. */
export function candidateFiles(project: Project): SourceFile[] {
  return project
    .search("javascript", /\bswitch\b|==/)
    .filter(({ path, editable }) => editable && !/\.d\.[cm]?ts$|\.min\.js$/.test(path))
    .filter(({ text }) => mayRead(text) || mayWrite(text))
    .filter(({ path, text }) => !isGenerated(text) && sourceOf(project, path) === undefined);
}
