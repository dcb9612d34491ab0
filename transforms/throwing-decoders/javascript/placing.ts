import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { printer, utils } from "prettier/doc";
import { call } from "../../../src/languages/javascript/compose.ts";
import type { EditBuffer } from "../../../src/languages/javascript/edit-buffer.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { lineStart, nextLineStart } from "../../../src/layout/lines.ts";
import type { Library } from "./libraries/library.ts";

/**
 * A call in place of `old`, in the user's own lines. It is spread over new lines only where the old
 * one had a line to itself, or had its arguments spread.
 */
export function callInPlace(
  buffer: EditBuffer,
  old: t.Node,
  callee: string,
  args: readonly Doc[],
  hug = false,
): Doc {
  const { text } = buffer.script;
  const { start, end } = rangeOf(old);
  const before = text.slice(lineStart(text, start), start);
  const after = text.slice(end, nextLineStart(text, end));
  const own = text.slice(start, end);
  const leads = /^\s*((return|(const|let|var) [^=]+=|[\w$.]+ =|[\w$"'-]+:) )?$/.test(before);
  const fitted = (before + own + after).trimEnd().length <= Math.max(buffer.style.width, 100);
  const isAlone = leads && fitted && !own.includes("\n") && /^[,;]?\s*(\/\/.*\s*)?$/.test(after);
  const isSpread = /^[^(\n]*\(\r?\n/.test(own);
  if (isAlone || isSpread) return call(buffer.style, callee, args, hug);
  return [callee, "(", args.map((it, index) => [index > 0 ? ", " : "", onOneLine(it)]), ")"];
}

function onOneLine(doc: Doc): Doc {
  if (utils.willBreak(doc)) return doc;
  return printer.printDocToString(doc, { printWidth: Infinity, tabWidth: 2 }).formatted;
}

/** `C.decodeOrThrow(decoder, input)`, in place of `old` if given. `exception` makes what it throws. */
export function decodeOrThrow(
  buffer: EditBuffer,
  decoder: Doc,
  input: Doc,
  exception: Library["exception"],
  old?: t.Node,
): Doc {
  const callee = `${buffer.runtime()}.decodeOrThrow`;
  const args = [decoder, input, ...(exception ? [`${buffer.runtime()}.${exception}`] : [])];
  return old ? callInPlace(buffer, old, callee, args) : call(buffer.style, callee, args);
}
