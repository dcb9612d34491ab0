import type { Attribute, Extension, Name, Syntax } from "../syntax.ts";
import type { Cursor } from "./cursor.ts";
import { parseItems } from "./declarations.ts";
import { parseExpression } from "./expressions.ts";
import { parsePattern } from "./patterns.ts";
import { matchAt } from "./scanner.ts";
import { parseType } from "./types.ts";

export function parseAttributes(p: Cursor): readonly Attribute[] {
  if (!p.at("@")) return [];
  const { start } = p;
  const known = p.attributesAt.get(start);
  if (known) {
    p.moveTo(known.at(-1)?.end ?? start);
    return known;
  }
  const attributes: Attribute[] = [];
  while (p.at("@")) attributes.push(parseAttribute(p));
  p.attributesAt.set(start, attributes);
  return attributes;
}

export function parseAttribute(p: Cursor): Attribute {
  const { start } = p.next();
  return p.node("attribute", start, { name: parseDottedName(p), payload: parsePayload(p) });
}

export function parseExtension(p: Cursor): Extension {
  const { start } = p.next();
  return p.node("extension", start, { name: parseDottedName(p), payload: parsePayload(p) });
}

/** Puts the attributes in front of a node on it. */
export function attributed<T extends Syntax<string>>(attributes: readonly Attribute[], node: T): T {
  const [first] = attributes;
  if (!first) return node;
  return { ...node, start: first.start, attributes: [...attributes, ...node.attributes] };
}

/** Answers a question about what comes after the attributes here, and takes nothing. */
export function pastAttributes(p: Cursor, question: () => boolean): boolean {
  return p.lookAhead(() => {
    parseAttributes(p);
    return question();
  });
}

const dottedName = /[A-Za-z_][\w']*(?:\.[A-Za-z_][\w']*)*/y;

function parseDottedName(p: Cursor): Name {
  const { start } = p;
  const text = matchAt(dottedName, p.text, start) ?? p.fail("a name");
  p.moveTo(start + text.length);
  return { text, start, end: p.end };
}

function parsePayload(p: Cursor): Attribute["payload"] {
  if (!p.at("(") || p.start !== p.end) return [];
  p.next();
  const payload = p.nested((): Attribute["payload"] => {
    if (p.eat("?")) {
      const pattern = parsePattern(p);
      return p.eat("if") || p.eat("when") ? [pattern, parseExpression(p)] : [pattern];
    }
    if (!p.eat(":")) return parseItems(p, "structure");
    const isSignature = ["let", "type", "external", "open"].some((word) => p.at(word));
    return isSignature ? parseItems(p, "signature") : [parseType(p)];
  });
  p.expect(")");
  return payload;
}
