import type { TextFile } from "../config/text-file.ts";

/** Rust as a macro sees it: words, strings, marks, and groups of them in brackets. */
export interface Token {
  readonly kind: "word" | "string" | "doc" | "mark" | "group";
  /** A string's value, a doc comment's text, or a group's opening bracket. */
  readonly text: string;
  readonly offset: number;
  /** The offset of a group's closing bracket. */
  end: number;
  readonly children: Token[];
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

const TOKEN = new RegExp(
  [
    /\/\/\/(?!\/)(?<doc>.*)/u,
    /(?<blank>\s+|\/\/.*|'(?:\\.|[^\\'])')/u,
    /r(?<hashes>#*)"(?<raw>[^]*?)"\k<hashes>/u,
    /"(?<string>(?:\\[^]|[^\\"])*)"/u,
    /(?:r#)?(?<word>[\p{ID_Continue}]+)/u,
    /(?<mark>->|::|\/\*|[^])/u,
  ]
    .map(({ source }) => source)
    .join("|"),
  "uy",
);

export function tokenize(file: TextFile): Token {
  const { text } = file;
  const root: Token = { kind: "group", text: "", offset: 0, end: text.length, children: [] };
  const open: Token[] = [];

  for (let next = 0; next < text.length;) {
    const offset = (TOKEN.lastIndex = next);
    const { doc, raw, string, word, mark } = TOKEN.exec(text)?.groups ?? {};
    next = TOKEN.lastIndex;
    const add = (kind: Token["kind"], value: string): Token => {
      const token = { kind, text: value, offset, end: next, children: [] };
      (open.at(-1) ?? root).children.push(token);
      return token;
    };

    if (doc !== undefined) add("doc", doc);
    else if (raw !== undefined) add("string", raw);
    else if (string !== undefined) add("string", unescape(string));
    else if (word !== undefined) add("word", word);
    else if (mark === undefined) continue;
    else if (mark === '"') file.refuse(offset, "This string is never closed.");
    else if (mark === "/*") {
      next = blockCommentEnd(file, offset);
      const body = /^\/\*\*(?![*/])([^]*)\*\/$/.exec(text.slice(offset, next))?.[1];
      for (const line of body?.trim().split("\n") ?? []) add("doc", line.replace(/^\s*\*?/, ""));
    } else if (mark in CLOSERS) open.push(add("group", mark));
    else if (")]}".includes(mark)) {
      const group = open.pop();
      if (!group || CLOSERS[group.text] !== mark) file.refuse(offset, `Unexpected "${mark}".`);
      group.end = offset;
    } else add("mark", mark);
  }
  const unclosed = open.at(-1);
  if (unclosed) file.refuse(unclosed.offset, `This "${unclosed.text}" is never closed.`);
  return root;
}

/** Rust's block comments nest. */
function blockCommentEnd(file: TextFile, start: number): number {
  let depth = 0;
  for (const { 0: mark, index } of file.text.slice(start).matchAll(/\/\*|\*\//g)) {
    depth += mark === "/*" ? 1 : -1;
    if (depth === 0) return start + index + 2;
  }
  return file.refuse(start, "This comment is never closed.");
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", 0: "\0" };

function unescape(source: string): string {
  return source.replace(
    /\\(?:u\{(10[\da-f]{4}|[\da-f]{1,5})\}|x([\da-f]{2})|\r?\n\s*|(.))/gi,
    (_, wide?: string, byte?: string, other = "") => {
      const code = wide ?? byte;
      return code ? String.fromCodePoint(parseInt(code, 16)) : (ESCAPES[other] ?? other);
    },
  );
}
