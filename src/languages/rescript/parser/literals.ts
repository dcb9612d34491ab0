import type { Constant, Expression, Literal, Name, Path, Template } from "../syntax.ts";
import type { Cursor } from "./cursor.ts";
import { parseBlockItems } from "./blocks.ts";
import { matchAt, Mismatch } from "./scanner.ts";

/** A string, number, character or boolean, if one comes next. */
export function parseLiteral(p: Cursor): Literal | undefined {
  const { start, type, text } = p.token;
  if (type === "string") return p.node("string", start, { value: p.next().text });
  const isBool = p.at("true") || p.at("false");
  if (type !== "number" && type !== "char" && !isBool) return undefined;
  p.next();
  return constant(p, start, isBool ? "bool" : type === "char" ? "char" : numberType(text));
}

export function constant(p: Cursor, start: number, type: Constant["type"]): Constant {
  return p.node("constant", start, { type, text: p.text.slice(start, p.end) });
}

function numberType(text: string): Constant["type"] {
  if (text.endsWith("n")) return "bigint";
  return (/^0x/i.test(text) ? /[.p]/i : /[.e]/i).test(text) ? "float" : "int";
}

const regex = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\/[a-z]*/y;

export function parseRegex(p: Cursor): Constant {
  const { start } = p;
  const text = matchAt(regex, p.text, start) ?? p.fail("an expression");
  p.moveTo(start + text.length);
  return constant(p, start, "regex");
}

/** The name after a `#`. */
export function parseTag(p: Cursor): Name {
  p.expect("#");
  const isWord = p.atType("symbol") && /^[a-z]+$/.test(p.token.text);
  if (!isWord && (p.atType("symbol") || p.atType("end"))) p.fail("the name of a tag");
  return p.next();
}

export function parseTemplate(p: Cursor, tag?: Path): Template {
  const { text, start: quote } = p;
  const chunks: Name[] = [];
  const expressions: Expression[] = [];
  let start = quote + 1;
  for (let end = start; end < text.length; end++) {
    if (text[end] === "\\") end++;
    else if (text[end] === "`") {
      chunks.push({ text: text.slice(start, end), start, end });
      p.moveTo(end + 1);
      return p.node("template", tag?.start ?? quote, { tag, chunks, expressions });
    } else if (text.startsWith("${", end)) {
      chunks.push({ text: text.slice(start, end), start, end });
      p.moveTo(end + 2);
      expressions.push(parseBlockItems(p));
      // The brace is not taken as a token, because what follows it is text.
      if (!p.at("}")) p.fail("`}`");
      end = p.start;
      start = end + 1;
    }
  }
  throw new Mismatch(quote, "this template is never closed");
}
