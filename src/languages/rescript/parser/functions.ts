import type { FunctionExpression, Name, Parameter, Pattern } from "../syntax.ts";
import { parseAttributes } from "./attributes.ts";
import type { Cursor } from "./cursor.ts";
import { parseConstrained, parseExpression, type Context } from "./expressions.ts";
import { parsePattern, variable } from "./patterns.ts";
import { parseType, parseTypeBeforeArrow } from "./types.ts";

type Head = Pick<FunctionExpression, "dotted" | "typeParameters" | "parameters" | "returnType">;

/** A function, if one comes next. */
export function parseFunction(p: Cursor, context: Context): FunctionExpression | undefined {
  const { start } = p;
  const finish = (async: boolean, head: Head | undefined): FunctionExpression | undefined =>
    head && p.node("function", start, { async, ...head, body: parseExpression(p, context) });
  const withHead = (async: boolean): FunctionExpression | undefined => {
    const headAt = (returnType: boolean) => (): Head | undefined => {
      if (async) p.next();
      return parseHead(p, returnType);
    };
    if (context !== "consequent") return finish(async, p.attempt("head", headAt(true)));
    // In `a ? (b) : c => d` the colon is the ternary's, unless another follows the function.
    return (
      finish(async, p.attempt("bare head", headAt(false))) ??
      p.attempt("typed function", () => {
        const typed = finish(async, headAt(true)());
        return p.at(":") ? typed : undefined;
      })
    );
  };

  if (p.atWord("async") && !p.at("=>", p.peek())) return withHead(true);
  if (!p.at("(")) return finish(false, parseHead(p, false));
  // No expression starts like this, so a fault in the parameters is reported where it is.
  const second = p.peek();
  if (!p.at("~", second) && !p.at(".", second)) return withHead(false);
  return finish(false, parseHead(p, true) ?? p.fail("`=>`"));
}

function parseHead(p: Cursor, allowReturnType: boolean): Head | undefined {
  if (!p.at("(")) {
    if (!(p.atType("lower") || p.at("_")) || !p.at("=>", p.peek())) return undefined;
    const parameters = [parseParameter(p)];
    p.next();
    return { dotted: false, typeParameters: [], parameters, returnType: undefined };
  }
  p.next();
  let dotted = false;
  const typeParameters: Name[] = [];
  const parameters = p.list(")", () => {
    if (p.eat(".")) dotted = true;
    if (p.eat("type")) while (p.atType("lower")) typeParameters.push(p.next());
    else if (!p.at(")")) return [parseParameter(p)];
    return [];
  });
  const returnType = allowReturnType && p.eat(":") ? parseTypeBeforeArrow(p) : undefined;
  if (!p.eat("=>")) return undefined;
  return { dotted, typeParameters, parameters: parameters.flat(), returnType };
}

function parseParameter(p: Cursor): Parameter {
  const { start } = p;
  const attributes = parseAttributes(p);
  const label = p.eat("~") ? p.name("lower") : undefined;
  const pattern: Pattern = label && !p.eat("as") ? variable(p, label) : parsePattern(p);
  const type = p.eat(":") ? parseType(p) : undefined;
  const optional = label !== undefined && p.eat("=");
  const value = optional && !p.eat("?") ? parseConstrained(p) : undefined;
  return p.node("parameter", start, { label, pattern, type, optional, default: value }, attributes);
}
