import type { FieldPattern, LiteralPattern, Name, Pattern, VariablePattern } from "../syntax.ts";
import { attributed, parseAttributes, parseExtension } from "./attributes.ts";
import { pathOf, type Cursor } from "./cursor.ts";
import { atPrefixWord } from "./expressions.ts";
import { constant, parseLiteral, parseTag, parseTemplate } from "./literals.ts";
import { parseModuleType } from "./modules.ts";
import { parseType } from "./types.ts";

export function parsePattern(p: Cursor): Pattern {
  const first = parseAliased(p);
  if (!p.at("|")) return first;
  const items = [first];
  while (p.eat("|")) items.push(parseAliased(p));
  return p.node("orPattern", first.start, { items });
}

export function variable(p: Cursor, name: Name): VariablePattern {
  return p.node("variablePattern", name.start, { name });
}

function parseAliased(p: Cursor): Pattern {
  const pattern = parseSimple(p);
  if (!p.eat("as")) return pattern;
  return p.node("aliasPattern", pattern.start, { pattern, name: p.name("lower") });
}

function parseSimple(p: Cursor): Pattern {
  return p.nested(() => attributed(parseAttributes(p), parseAtom(p)));
}

function parseConstrained(p: Cursor): Pattern {
  const pattern = parsePattern(p);
  if (!p.eat(":")) return pattern;
  return p.node("constraintPattern", pattern.start, { pattern, type: parseType(p) });
}

function parseAtom(p: Cursor): Pattern {
  const { start } = p;
  const value = parseValue(p);
  if (value) {
    const upTo = p.eat("..") ? (parseValue(p) ?? p.fail("the end of the range")) : undefined;
    return p.node("literalPattern", start, { value, upTo });
  }
  if (atPrefixWord(p, "lazy")) {
    p.next();
    return p.node("lazyPattern", start, { pattern: parseSimple(p) });
  }
  if (p.atType("lower")) return variable(p, p.next());
  if (p.atType("upper")) {
    return p.node("constructPattern", start, { path: p.path("upper"), args: parsePayload(p) });
  }
  if (p.at("#") && p.at("...", p.peek())) p.next();
  if (p.eat("...")) return p.node("typePattern", start, { path: p.path("lower") });
  if (p.at("#")) {
    return p.node("polyVariantPattern", start, { tag: parseTag(p), args: parsePayload(p) });
  }
  if (p.at("%")) return parseExtension(p);
  if (p.eat("_")) return p.node("anyPattern", start, {});
  if (p.eat("exception")) return p.node("exceptionPattern", start, { pattern: parseSimple(p) });
  if (p.eat("[")) return p.node("arrayPattern", start, { items: parseElements(p, "]") });
  if (p.eat("list{")) return p.node("listPattern", start, { items: parseElements(p, "}") });
  if (p.eat("{")) return p.node("recordPattern", start, { fields: parseFields(p) });
  if (p.eat("dict{")) return p.node("dictPattern", start, { fields: parseFields(p) });
  if (p.eat("module")) {
    p.expect("(");
    const name = p.at("_") ? p.next() : p.name("upper");
    const type = p.eat(":") ? parseModuleType(p) : undefined;
    p.expect(")");
    return p.node("unpackPattern", start, { name, type });
  }
  if (!p.at("(")) p.fail("a pattern");
  const items = parseParentheses(p);
  const [only] = items;
  if (only && items.length === 1) return { ...only, start, end: p.end };
  return p.node("tuplePattern", start, { items });
}

function parseValue(p: Cursor): LiteralPattern["value"] | undefined {
  if (p.at("`")) return parseTemplate(p);
  if (!["-", "+", "-."].some((sign) => p.at(sign))) return parseLiteral(p);
  const { start } = p.next();
  const number = parseLiteral(p);
  return number?.kind === "constant" ? constant(p, start, number.type) : p.fail("a number");
}

function parsePayload(p: Cursor): Pattern[] {
  return p.at("(") ? parseParentheses(p) : [];
}

function parseParentheses(p: Cursor): Pattern[] {
  const { start } = p.next();
  const items = p.list(")", () => parseConstrained(p));
  if (items.length > 0) return items;
  return [p.node("literalPattern", start, { value: constant(p, start, "unit"), upTo: undefined })];
}

function parseElements(p: Cursor, close: string): Pattern[] {
  return p.list(close, () => {
    const { start } = p;
    if (!p.eat("...")) return parseConstrained(p);
    return p.node("spreadPattern", start, { pattern: parseConstrained(p) });
  });
}

function parseFields(p: Cursor): FieldPattern[] {
  return p.list("}", () => (p.eat("_") ? [] : [parseField(p)])).flat();
}

function parseField(p: Cursor): FieldPattern {
  const { start } = p;
  const attributes = parseAttributes(p);
  const marked = p.eat("?");
  const path = p.atType("string") ? pathOf(p.next()) : p.path("lower");
  const punned = !p.eat(":");
  const optional = punned ? marked : p.eat("?");
  const pattern = punned ? variable(p, path.name) : parseConstrained(p);
  return p.node("fieldPattern", start, { path, pattern, punned, optional }, attributes);
}
