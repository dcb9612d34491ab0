import type { Block, Case, Expression } from "../syntax.ts";
import { isExpression } from "../tree.ts";
import type { Cursor } from "./cursor.ts";
import { parseItems } from "./declarations.ts";
import { parseExpression } from "./expressions.ts";
import { parsePattern } from "./patterns.ts";

export function parseBlock(p: Cursor): Block {
  const { start } = p;
  p.expect("{");
  const items = parseItems(p, "structure");
  p.expect("}");
  return p.node("block", start, { braces: true, items });
}

/** Statements with no braces of their own, as in a case or an interpolation. */
export function parseBlockItems(p: Cursor): Expression {
  const items = parseItems(p, "structure");
  const [first] = items;
  if (!first) return p.fail("an expression");
  if (items.length === 1 && isExpression(first)) return first;
  return p.node("block", first.start, { braces: false, items });
}

/** `if`, `switch`, `try`, `for` or `while`, if one comes next. */
export function parseControl(p: Cursor): Expression | undefined {
  const { start } = p;
  if (p.at("if")) return parseIf(p);
  if (p.eat("switch")) {
    return p.node("switch", start, { subject: parseExpression(p, "guard"), cases: parseCases(p) });
  }
  if (p.eat("try")) {
    const body = parseExpression(p, "guard");
    if (!p.eatWord("catch")) p.fail("`catch`");
    return p.node("try", start, { body, cases: parseCases(p) });
  }
  if (p.eat("while")) {
    return p.node("while", start, { test: parseExpression(p, "guard"), body: parseBlock(p) });
  }
  return p.at("for") ? parseFor(p) : undefined;
}

function parseIf(p: Cursor): Expression {
  const { start } = p.next();
  const test = parseExpression(p, "guard");
  const consequent = parseBlock(p);
  const alternate = p.eat("else")
    ? p.nested(() => (p.at("if") ? parseIf(p) : parseBlock(p)))
    : undefined;
  return p.node("if", start, { ternary: false, test, consequent, alternate });
}

function parseFor(p: Cursor): Expression {
  const { start } = p.next();
  const parseCounter = () => {
    const pattern = parsePattern(p);
    p.expect("in");
    return pattern;
  };
  const enclosed = p.attempt("for", () => (p.eat("(") ? parseCounter() : undefined));
  const pattern = enclosed ?? parseCounter();
  const from = parseExpression(p);
  if (!p.eatWord("to") && !p.eatWord("downto")) p.fail("`to` or `downto`");
  const to = parseExpression(p, "guard");
  if (enclosed) p.expect(")");
  return p.node("for", start, { pattern, from, to, body: parseBlock(p) });
}

function parseCases(p: Cursor): Case[] {
  p.expect("{");
  const cases: Case[] = [];
  do {
    const { start } = p;
    if (!p.eat("|") && cases.length > 0) p.fail("`|` or `}`");
    const pattern = parsePattern(p);
    const guard = p.eat("if") || p.eat("when") ? parseExpression(p, "guard") : undefined;
    p.expect("=>");
    cases.push(p.node("case", start, { pattern, guard, body: parseBlockItems(p) }));
  } while (!p.eat("}"));
  return cases;
}
