import type { Name } from "../syntax.ts";

export interface Token extends Name {
  /** A keyword is a `symbol`. The `text` of a string or a `\"name"` has its escapes read. */
  readonly type: "lower" | "upper" | "number" | "string" | "char" | "symbol" | "end";
  /** Whether a line ends between the token before and this one. */
  readonly onNewLine: boolean;
}

/** Not an `Error`: trial parses throw many, and a stack trace for each would be slow. */
export class Mismatch {
  readonly offset: number;
  readonly message: string;

  constructor(offset: number, message: string) {
    this.offset = offset;
    this.message = message;
  }
}

/** `async`, `await`, `lazy`, `catch`, `to` and `with` are names in some place or some version. */
export const keywords: ReadonlySet<string> = new Set(
  `_ and as assert constraint else exception external false for if in include let module mutable of
   open private rec switch true try type when while`.split(/\s+/),
);

const word = /[A-Za-z_][\w']*/y;
const number =
  /(?:0[xX][\da-fA-F_]+(?:\.[\da-fA-F_]*)?(?:[pP][+-]?\d+)?|0[oO][0-7_]+|0[bB][01_]+|\d[\d_]*(?:\.(?!\.)[\d_]*)?(?:[eE][+-]?[\d_]+)?)[g-zG-Z]?/y;
const char = /'(?:\\(?:u\{[\da-fA-F]+\}|[uxo]?[\da-fA-F]{2,4}|[^])|[^\\])'/uy;
// `<` and `>` always stand alone, because `array<array<int>>=` and `a >>= b` look alike from here.
const symbol =
  /\.\.\.|===|!==|&&&|\|\|\||\^\^\^|~~~|\.\.|=>|==|!=|->|\|>|\|\||&&|\+\+|\+=|\*\*|:=|:>|#=|@@|%%|[-+*/]\.|[-+*/%=<>!?:;,.|&^~#@'`(){}[\]]/y;

export function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

/** The first token at or after `from`. The comments on the way go into `comments`, by offset. */
export function scan(text: string, from: number, comments: Map<number, Name>): Token {
  let start = from;
  let onNewLine = false;
  for (;;) {
    const next = text[start];
    if (next === " " || next === "\t" || next === "\r" || next === "\f") start++;
    else if (next === "\n") {
      onNewLine = true;
      start++;
    } else {
      const end = commentEnd(text, start);
      if (end === undefined) break;
      const comment = text.slice(start, end);
      comments.set(start, { start, end, text: comment });
      onNewLine ||= comment.includes("\n");
      start = end;
    }
  }
  const token = (type: Token["type"], value: string, end = start + value.length): Token => ({
    type,
    text: value,
    start,
    end,
    onNewLine,
  });

  if (start >= text.length) return token("end", "");
  const name = matchAt(word, text, start);
  if (name !== undefined) {
    if (keywords.has(name)) return token("symbol", name);
    if ((name === "list" || name === "dict") && text[start + 4] === "{") {
      return token("symbol", `${name}{`);
    }
    return token(/^[A-Z]/.test(name) ? "upper" : "lower", name);
  }
  if (text[start] === '"' || text.startsWith('\\"', start)) {
    const quote = text.indexOf('"', start);
    const end = stringEnd(text, quote);
    return token(
      quote === start ? "string" : "lower",
      unescape(text.slice(quote + 1, end - 1)),
      end,
    );
  }
  for (const [type, pattern] of patterns) {
    const found = matchAt(pattern, text, start);
    if (found !== undefined) return token(type, found);
  }
  const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
  throw new Mismatch(start, `unexpected character ${JSON.stringify(character)}`);
}

const patterns = [
  ["char", char],
  ["symbol", symbol],
  ["number", number],
] as const;

const restOfLine = /[^\r\n]*/y;

function commentEnd(text: string, start: number): number | undefined {
  if (text.startsWith("//", start) || (start === 0 && text.startsWith("#!"))) {
    return start + (matchAt(restOfLine, text, start)?.length ?? 0);
  }
  if (!text.startsWith("/*", start)) return undefined;
  let depth = 0;
  for (let offset = start; offset < text.length; offset++) {
    if (text.startsWith("/*", offset)) depth++;
    else if (text.startsWith("*/", offset)) depth--;
    else continue;
    offset++;
    if (depth === 0) return offset + 1;
  }
  throw new Mismatch(start, "this comment is never closed");
}

function stringEnd(text: string, quote: number): number {
  for (let offset = quote + 1; offset < text.length; offset++) {
    if (text[offset] === "\\") offset++;
    else if (text[offset] === '"') return offset + 1;
  }
  throw new Mismatch(quote, "this string is never closed");
}

const escapes: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  t: "\t",
  b: "\b",
  f: "\f",
  v: "\v",
  0: "\0",
  "\n": "",
};

/** Three digits are decimal, as in OCaml; the rest is as in JavaScript. */
export function unescape(raw: string): string {
  return raw.replace(
    /\\(u\{[\da-fA-F]{1,6}\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|o[0-7]{3}|\d{3}|[^])/g,
    (whole, body: string) => {
      if (body.length === 1) return escapes[body] ?? body;
      const radix = /^\d/.test(body) ? 10 : body.startsWith("o") ? 8 : 16;
      const code = Number.parseInt(body.replace(/[uxo{}]/g, ""), radix);
      return code > 0x10ffff ? whole : String.fromCodePoint(code);
    },
  );
}
