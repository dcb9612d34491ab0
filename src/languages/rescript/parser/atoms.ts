import type { Argument, Expression, Identifier, Name, Spread } from "../syntax.ts";
import { parseExtension } from "./attributes.ts";
import { pathOf, type Cursor } from "./cursor.ts";
import { parseConstrained, parseExpression } from "./expressions.ts";
import { parseJsx } from "./jsx.ts";
import { constant, parseLiteral, parseRegex, parseTag, parseTemplate } from "./literals.ts";
import { parseModuleExpression, parseModuleType } from "./modules.ts";
import { parseBraces, parseObjectFields } from "./records.ts";
import { parseType } from "./types.ts";

export function parseAtom(p: Cursor): Expression {
  const { start } = p;
  const literal = parseLiteral(p);
  if (literal) return literal;
  if (p.atType("lower") || p.atType("upper")) {
    const path = p.path();
    return /^[A-Z]/.test(p.text.charAt(path.name.start))
      ? p.node("construct", start, { path, args: parsePayload(p) })
      : p.node("identifier", start, { path });
  }
  switch (p.token.text) {
    case "(":
      return parseParentheses(p);
    case "{":
      return parseBraces(p);
    case "[":
      p.next();
      return p.node("array", start, { items: p.list("]", () => parseElement(p)) });
    case "list{":
      p.next();
      return p.node("list", start, { items: p.list("}", () => parseElement(p)) });
    case "dict{":
      p.next();
      return p.node("dict", start, { fields: parseObjectFields(p) });
    case "#":
      return p.node("polyVariant", start, { tag: parseTag(p), args: parsePayload(p) });
    case "`":
      return parseTemplate(p);
    case "<":
      return parseJsx(p);
    case "%":
    case "%%":
      return parseExtension(p);
    case "/":
    case "/.":
      return parseRegex(p);
    case "_":
      p.next();
      return p.node("placeholder", start, {});
    case "module": {
      p.next();
      p.expect("(");
      const module = parseModuleExpression(p);
      const type = p.eat(":") ? parseModuleType(p) : undefined;
      p.expect(")");
      return p.node("pack", start, { module, type });
    }
    default:
      return p.fail("an expression");
  }
}

/** Field access, indexing and calls. Between JSX tags, a bracket starts the next child instead. */
export function parsePostfix(p: Cursor, atom: Expression, calls = true): Expression {
  const { start } = atom;
  let value = atom;
  for (;;) {
    if (p.eat(".")) value = p.node("fieldAccess", start, { record: value, path: p.path("lower") });
    else if (calls && p.atSameLine("[")) {
      p.next();
      const index = parseConstrained(p);
      p.expect("]");
      value = p.node("indexAccess", start, { target: value, index });
    } else if (calls && p.atSameLine("(")) value = parseCall(p, value);
    else if (calls && p.atSameLine("`") && value.kind === "identifier") {
      value = parseTemplate(p, value.path);
    } else if ((value.kind === "fieldAccess" || value.kind === "indexAccess") && p.eat("=")) {
      return p.node("assignment", start, { target: value, value: parseExpression(p) });
    } else return value;
  }
}

/** The value that a name stands for in `{name}`, `~name` and `<A name />`. */
export function pun(p: Cursor, name: Name): Identifier {
  return { ...p.node("identifier", name.start, { path: pathOf(name) }), end: name.end };
}

export function parseSpread(p: Cursor): Spread {
  const { start } = p.next();
  return p.node("spread", start, { value: parseConstrained(p) });
}

function parseElement(p: Cursor): Expression {
  return p.at("...") ? parseSpread(p) : parseConstrained(p);
}

function parseParentheses(p: Cursor): Expression {
  const { start } = p.next();
  const items = p.list(")", () => parseConstrained(p));
  const [value] = items;
  if (!value) return constant(p, start, "unit");
  if (items.length === 1) return p.node("parenthesized", start, { value });
  return p.node("tuple", start, { items });
}

function parsePayload(p: Cursor): Expression[] {
  if (!p.atSameLine("(")) return [];
  const { start } = p.next();
  const args = p.list(")", () => parseConstrained(p));
  return args.length > 0 ? args : [constant(p, start, "unit")];
}

function parseCall(p: Cursor, callee: Expression): Expression {
  p.next();
  let dotted = false;
  let partial = false;
  const args = p.list(")", () => {
    if (p.eat(".")) dotted = true;
    if (p.eat("...")) partial = true;
    return p.at(")") ? [] : [parseArgument(p)];
  });
  return p.node("call", callee.start, { callee, args: args.flat(), dotted, partial });
}

function parseArgument(p: Cursor): Argument {
  const { start } = p;
  const label = p.eat("~") ? p.name("lower") : undefined;
  if (!label || p.eat("=")) {
    const optional = label !== undefined && p.eat("?");
    return p.node("argument", start, {
      label,
      optional,
      punned: false,
      value: parseConstrained(p),
    });
  }
  let value: Expression = pun(p, label);
  if (p.eat(":")) value = p.node("constraint", label.start, { value, type: parseType(p) });
  return p.node("argument", start, { label, optional: p.eat("?"), punned: true, value });
}
