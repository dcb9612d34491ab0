import type * as t from "@babel/types";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { lineStart, nextLineStart } from "../../../src/layout/lines.ts";
import { Code } from "../../../src/model/code.ts";

/**
 * A call in place of `old`, in the user's own lines. It is spread over new lines only where the old
 * one had a line to itself, or had its arguments spread.
 */
export function callInPlace(
  { text, style }: Script,
  old: t.Node,
  callee: Code,
  args: readonly Code[],
): Code {
  const { start, end } = rangeOf(old);
  const before = text.slice(lineStart(text, start), start);
  const after = text.slice(end, nextLineStart(text, end));
  const own = text.slice(start, end);
  const leads = /^\s*((return|(const|let|var) [^=]+=|[\w$.]+ =|[\w$"'-]+:) )?$/.test(before);
  const fitted = (before + own + after).trimEnd().length <= Math.max(style.width, 100);
  const isAlone = leads && fitted && !own.includes("\n") && /^[,;]?\s*(\/\/.*\s*)?$/.test(after);
  const isSpread = /^[^(\n]*\(\r?\n/.test(own);
  return { kind: "call", callee, args, inline: !isAlone && !isSpread };
}

/** `exception` makes what it throws. */
export function decodeOrThrow(decoder: Code, input: Code, exception: Code | undefined): Code {
  return Code.runtime("decodeOrThrow", exception ? [decoder, input, exception] : [decoder, input]);
}

export function constant({ style }: Script, name: Code, value: Code): Code {
  return [style.keyword, " ", name, " = ", value, style.semicolon];
}
