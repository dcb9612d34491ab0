import type { Expression } from "../syntax.ts";
import { parseAtom, parsePostfix } from "./atoms.ts";
import { attributed, parseAttributes } from "./attributes.ts";
import { parseControl } from "./blocks.ts";
import type { Cursor } from "./cursor.ts";
import { parseFunction } from "./functions.ts";
import { matchAt } from "./scanner.ts";
import { parseType } from "./types.ts";

/** In a `guard` a `=>` ends the expression. In a `consequent` a `:` most likely does. */
export type Context = "ordinary" | "guard" | "consequent";

const levels = [
  ":= #=",
  "||",
  "&&",
  "|||",
  "^^^",
  "&&&",
  "== === != !== < > <= >= |>",
  "<< >> >>>",
  "+ +. - -. ++",
  "* *. / /. %",
  "**",
  "->",
];

/** From 1, the loosest. */
export const precedence: ReadonlyMap<string, number> = new Map(
  levels.flatMap((level, index) => level.split(" ").map((operator) => [operator, index + 1])),
);

export function parseExpression(p: Cursor, context: Context = "ordinary"): Expression {
  const test = parseBinary(p, context, 1);
  if (!p.eat("?")) return test;
  return p.nested(() => {
    const consequent = parseExpression(p, "consequent");
    p.expect(":");
    const alternate = parseExpression(p, context);
    return p.node("if", test.start, { ternary: true, test, consequent, alternate });
  });
}

/** An expression where `: type` and `:> type` may follow, as inside brackets. */
export function parseConstrained(p: Cursor): Expression {
  let value = parseExpression(p);
  if (p.eat(":")) value = p.node("constraint", value.start, { value, type: parseType(p) });
  return parseCoercion(p, value);
}

export function parseCoercion(p: Cursor, value: Expression): Expression {
  return p.eat(":>") ? p.node("coercion", value.start, { value, type: parseType(p) }) : value;
}

function parseBinary(p: Cursor, context: Context, loosest: number): Expression {
  return p.nested(() => {
    let left = parseOperand(p, context);
    for (;;) {
      const operator = operatorAt(p);
      const level = precedence.get(operator) ?? 0;
      if (level < loosest) return left;
      p.moveTo(p.start + operator.length);
      const right = parseBinary(p, context, operator === "**" ? level : level + 1);
      left =
        operator === "->" || operator === "|>"
          ? p.node("pipe", left.start, { operator, left, right })
          : p.node("binary", left.start, { operator, left, right });
    }
  });
}

const angleOperator = />>>|>>|<<|[<>]=?/y;

function operatorAt(p: Cursor): string {
  const { type, text, start, end, onNewLine } = p.token;
  if (type !== "symbol") return "";
  const operator = matchAt(angleOperator, p.text, start) ?? text;
  // At the start of a line, these begin a number, JSX or an extension unless a space follows.
  const canBegin = ["-", "-.", "<", "%"].includes(operator);
  return onNewLine && canBegin && !/\s/.test(p.text.charAt(end)) ? "" : operator;
}

function parseOperand(p: Cursor, context: Context): Expression {
  const attributes = parseAttributes(p);
  const { start } = p;
  const prefixed = (operand: () => Expression): Expression =>
    p.node("unary", start, { operator: p.next().text, operand: operand() });

  let operand: Expression | undefined = context === "guard" ? undefined : parseFunction(p, context);
  if (operand) return attributed(attributes, operand);
  if (p.at("assert")) operand = prefixed(() => parseBinary(p, context, levels.length));
  else if (atPrefixWord(p, "await"))
    operand = prefixed(() => parseBinary(p, context, levels.length));
  else if (atPrefixWord(p, "lazy")) operand = prefixed(() => parseUnary(p));
  else operand = parseControl(p) ?? parseUnary(p);
  return attributed(attributes, operand);
}

/** `await` is a name before ReScript 10.1, and `lazy` is one from 12. */
export function atPrefixWord(p: Cursor, word: string): boolean {
  if (!p.atWord(word)) return false;
  const { type, text, onNewLine } = p.peek();
  if (type === "end" || (onNewLine && word === "lazy")) return false;
  return type !== "symbol" || /^(?:[({[`#%@!_]|list\{|dict\{|switch|if|try|true|false)$/.test(text);
}

const signs = ["-", "-.", "+", "+.", "!", "~~~"];

function parseUnary(p: Cursor): Expression {
  if (!p.atType("symbol") || !signs.includes(p.token.text)) return parsePostfix(p, parseAtom(p));
  const { start, text: operator } = p.next();
  const operand = p.nested(() =>
    atPrefixWord(p, "await") ? parseOperand(p, "guard") : parseUnary(p),
  );
  return p.node("unary", start, { operator, operand });
}
