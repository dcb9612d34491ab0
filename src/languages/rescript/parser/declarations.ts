import type { Attribute, Item, LetBinding, ModuleBinding, Syntax } from "../syntax.ts";
import { attributed, parseAttribute, parseAttributes, pastAttributes } from "./attributes.ts";
import type { Cursor } from "./cursor.ts";
import { parseCoercion, parseExpression } from "./expressions.ts";
import { parseModuleExpression, parseModulePath, parseModuleType } from "./modules.ts";
import { parsePattern } from "./patterns.ts";
import { parseConstructor, parseTypes } from "./type-declarations.ts";
import { parseType } from "./types.ts";

export type Region = "structure" | "signature";

/** Declarations and statements, up to a closing bracket, the next case or the end of the file. */
export function parseItems(p: Cursor, region: Region): Item[] {
  const atEnd = (): boolean => p.atType("end") || p.at("}") || p.at(")") || p.at("|");
  const items: Item[] = [];
  while (!atEnd()) {
    const item = parseItem(p, region);
    items.push(item);
    const isSeparated = p.eat(";") || p.token.onNewLine || item.kind === "floatingAttribute";
    if (!isSeparated && !atEnd()) p.fail("`;` or a new line");
  }
  return items;
}

/** Bindings joined by `and`. The first starts at `start`, and takes the attributes found there. */
export function parseGroup<T extends Syntax<string>>(
  p: Cursor,
  start: number,
  attributes: readonly Attribute[],
  parseOne: (p: Cursor, start: number) => T,
): T[] {
  const group = [attributed(attributes, parseOne(p, start))];
  while (pastAttributes(p, () => p.at("and"))) {
    const before = parseAttributes(p);
    const and = p.next();
    const after = parseAttributes(p);
    group.push(attributed(before, { ...parseOne(p, and.start), attributes: after }));
  }
  return group;
}

const declarationWords = ["let", "type", "external", "exception", "open", "include"];

function parseItem(p: Cursor, region: Region): Item {
  const { start } = p;
  if (p.at("@@")) return p.node("floatingAttribute", start, { attribute: parseAttribute(p) });
  const atDeclaration = (): boolean =>
    declarationWords.some((word) => p.at(word)) || (p.at("module") && !p.at("(", p.peek()));
  if (!pastAttributes(p, atDeclaration)) {
    if (region === "signature" && !pastAttributes(p, () => p.at("%%"))) p.fail("a declaration");
    return parseCoercion(p, parseExpression(p));
  }

  const attributes = parseAttributes(p);
  if (p.at("type")) return parseTypes(p, start, attributes);
  switch (p.next().text) {
    case "let": {
      const unwrap = p.eat("?");
      const recursive = p.eat("rec");
      const bindings = parseGroup(p, start, attributes, (_, at) => parseBinding(p, at, region));
      return p.node("let", start, { recursive, unwrap, bindings });
    }
    case "external": {
      const name = p.name("lower");
      p.expect(":");
      const type = parseType(p);
      p.expect("=");
      if (!p.atType("string")) p.fail("a string");
      const primitive = p.node("string", p.start, { value: p.next().text });
      while (p.atType("string") && !p.token.onNewLine) p.next();
      return p.node("external", start, { name, type, primitive }, attributes);
    }
    case "exception":
      return p.node("exception", start, { declaration: parseConstructor(p) }, attributes);
    case "open":
      return p.node(
        "open",
        start,
        { override: p.eat("!"), module: parseModulePath(p) },
        attributes,
      );
    case "include": {
      const module = region === "signature" ? parseModuleType(p) : parseModuleExpression(p);
      return p.node("include", start, { module }, attributes);
    }
    default: {
      if (p.eat("type")) {
        const { name } = p.path();
        const type = p.eat("=") ? parseModuleType(p) : undefined;
        return p.node("moduleTypeDeclaration", start, { name, type }, attributes);
      }
      const recursive = p.eat("rec");
      const bindings = parseGroup(p, start, attributes, parseModuleBinding);
      return p.node("modules", start, { recursive, bindings });
    }
  }
}

function parseBinding(p: Cursor, start: number, region: Region): LetBinding {
  const pattern = parsePattern(p);
  const type = p.eat(":") ? parseType(p) : undefined;
  if (region === "signature") {
    return p.node("letBinding", start, { pattern, type: type ?? p.fail("`:`"), value: undefined });
  }
  p.expect("=");
  return p.node("letBinding", start, {
    pattern,
    type,
    value: parseCoercion(p, parseExpression(p)),
  });
}

function parseModuleBinding(p: Cursor, start: number): ModuleBinding {
  const name = p.at("_") ? p.next() : p.name("upper");
  const type = p.eat(":") ? parseModuleType(p) : undefined;
  const value = p.eat("=") ? parseModuleExpression(p) : undefined;
  if (!type && !value) p.fail("`=` or `:`");
  return p.node("moduleBinding", start, { name, type, value });
}
