import type {
  Attribute,
  ConstructorDeclaration,
  Declaration,
  Type,
  TypeDeclaration,
  TypeSpread,
  VariantType,
} from "../syntax.ts";
import { attributed, parseAttributes, pastAttributes } from "./attributes.ts";
import type { Cursor } from "./cursor.ts";
import { parseGroup } from "./declarations.ts";
import { parseType, parseTypeArguments, parseTypePayload, parseTypeSpread } from "./types.ts";

export function parseTypes(
  p: Cursor,
  start: number,
  attributes: readonly Attribute[],
): Declaration {
  p.expect("type");
  const recursive = p.eat("rec");
  if (p.atWord("nonrec") && p.peek().type === "lower") p.next();
  const extended = p.attempt("extension", () => {
    const head = { path: p.path("lower"), parameters: parseTypeArguments(p) };
    return p.eat("+=") ? head : undefined;
  });
  if (extended) {
    p.eat("private");
    return p.node("typeExtension", start, { ...extended, type: parseVariant(p) }, attributes);
  }
  const declarations = parseGroup(p, start, attributes, parseDeclaration);
  return p.node("types", start, { recursive, declarations });
}

export function parseConstructor(p: Cursor): ConstructorDeclaration {
  const { start } = p;
  const attributes = parseAttributes(p);
  const name = p.name("upper");
  const args = parseTypePayload(p);
  const result = p.eat(":") ? parseType(p) : undefined;
  const alias = p.eat("=") ? p.path("upper") : undefined;
  return p.node("constructorDeclaration", start, { name, args, result, alias }, attributes);
}

function parseDeclaration(p: Cursor, start: number): TypeDeclaration {
  const name = p.name("lower");
  const parameters = parseTypeArguments(p);
  let equation: Type | undefined;
  let type: Type | undefined;
  let isPrivate = false;
  while (!equation && p.eat("=")) {
    equation = type;
    isPrivate = p.eat("private");
    type = parseDefinition(p);
  }
  const constraints: Type[] = [];
  while (p.eat("constraint")) {
    constraints.push(parseType(p));
    p.expect("=");
    constraints.push(parseType(p));
  }
  const fields = { name, parameters, equation, private: isPrivate, type, constraints };
  return p.node("typeDeclaration", start, fields);
}

function parseDefinition(p: Cursor): Type {
  const { start } = p;
  if (p.eat("..")) return p.node("extensibleType", start, {});
  const atConstructor = (): boolean =>
    p.at("|") || p.at("...") || (p.atType("upper") && !p.at(".", p.peek()));
  return pastAttributes(p, atConstructor) ? parseVariant(p) : parseType(p);
}

function parseVariant(p: Cursor): VariantType {
  const { start } = p;
  const constructors: (ConstructorDeclaration | TypeSpread)[] = [];
  while (constructors.length === 0 || pastAttributes(p, () => p.at("|"))) {
    const beforeBar = parseAttributes(p);
    p.eat("|");
    constructors.push(
      attributed(beforeBar, p.at("...") ? parseTypeSpread(p) : parseConstructor(p)),
    );
  }
  return p.node("variantType", start, { constructors });
}
