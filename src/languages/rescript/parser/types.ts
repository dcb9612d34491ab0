import type {
  FieldDeclaration,
  Name,
  ParameterType,
  TagDeclaration,
  Type,
  TypeSpread,
} from "../syntax.ts";
import { attributed, parseAttributes, parseExtension } from "./attributes.ts";
import { pathOf, type Cursor } from "./cursor.ts";
import { parseTag } from "./literals.ts";
import { parseModuleType } from "./modules.ts";

export function parseType(p: Cursor): Type {
  return p.nested(() => {
    const type = parsePolyType(p) ?? parseArrow(p);
    if (!p.eat("as")) return type;
    return p.node("aliasType", type.start, { type, name: parseVariableName(p) });
  });
}

/** The result type of a function, where `=>` starts the body. */
export function parseTypeBeforeArrow(p: Cursor): Type {
  return attributed(parseAttributes(p), parseAtom(p));
}

/** `<a, b>`, if it comes next. Marks of variance are dropped. */
export function parseTypeArguments(p: Cursor): Type[] {
  if (!p.atSameLine("<")) return [];
  p.next();
  return p.list(">", () => {
    if (!p.eat("+")) p.eat("-");
    return parseType(p);
  });
}

export function parseTypeSpread(p: Cursor): TypeSpread {
  const { start } = p;
  p.eat("...");
  return p.node("typeSpread", start, { type: parseType(p) });
}

/** `(a, b)` after a constructor or a tag, if it comes next. */
export function parseTypePayload(p: Cursor): Type[] {
  if (!p.atSameLine("(")) return [];
  const { start } = p.next();
  const args = p.list(")", () => parseType(p));
  return args.length > 0 ? args : [unit(p, start)];
}

function parsePolyType(p: Cursor): Type | undefined {
  const { start } = p;
  const abstract = p.at("type");
  if (!abstract && !p.at("'")) return undefined;
  const variables = p.attempt("variables", () => {
    const names: Name[] = [];
    if (p.eat("type")) while (p.atType("lower")) names.push(p.next());
    else while (p.at("'")) names.push(parseVariableName(p));
    return p.eat(".") ? names : undefined;
  });
  return variables && p.node("polyType", start, { abstract, variables, type: parseType(p) });
}

function parseArrow(p: Cursor): Type {
  const attributes = parseAttributes(p);
  const { start } = p;
  const arrow = (parameters: ParameterType[], dotted: boolean): Type => {
    p.expect("=>");
    const result = p.nested(() => parseArrow(p));
    return attributed(attributes, p.node("functionType", start, { dotted, parameters, result }));
  };
  if (p.at("~")) return arrow([parseParameter(p, parseTypeBeforeArrow)], false);
  if (p.at("(")) {
    const { parameters, dotted } = parseParameters(p);
    if (p.at("=>")) return arrow(parameters, dotted);
    return attributed(attributes, asTuple(p, start, parameters));
  }
  const type = parseAtom(p);
  if (!p.at("=>")) return attributed(attributes, type);
  return arrow(
    [p.node("parameterType", start, { label: undefined, type, optional: false })],
    false,
  );
}

function parseParameters(p: Cursor): { parameters: ParameterType[]; dotted: boolean } {
  p.next();
  let dotted = false;
  const parameters = p.list(")", () => {
    if (p.eat(".")) dotted = true;
    return p.at(")") ? [] : [parseParameter(p, parseType)];
  });
  return { parameters: parameters.flat(), dotted };
}

function parseParameter(p: Cursor, parseItsType: (p: Cursor) => Type): ParameterType {
  const { start } = p;
  const attributes = parseAttributes(p);
  if (!p.eat("~")) {
    const type = attributed(attributes, parseItsType(p));
    return p.node("parameterType", start, { label: undefined, type, optional: false });
  }
  const label = p.name("lower");
  p.expect(":");
  const type = parseItsType(p);
  const optional = p.eat("=");
  if (optional) p.expect("?");
  return p.node("parameterType", start, { label, type, optional }, attributes);
}

function asTuple(p: Cursor, start: number, parameters: readonly ParameterType[]): Type {
  if (parameters.some((parameter) => parameter.label)) p.fail("`=>`");
  const items = parameters.map((parameter) => parameter.type);
  const [first] = items;
  if (!first) return unit(p, start);
  return items.length === 1
    ? { ...first, start, end: p.end }
    : p.node("tupleType", start, { items });
}

function unit(p: Cursor, start: number): Type {
  const path = pathOf({ text: "unit", start, end: p.end });
  return p.node("typeReference", start, { path, args: [] });
}

function parseVariableName(p: Cursor): Name {
  p.expect("'");
  return p.atType("upper") ? p.next() : p.name("lower");
}

function parseAtom(p: Cursor): Type {
  const { start } = p;
  if (p.atType("lower") || p.atType("upper")) {
    return p.node("typeReference", start, { path: p.path("lower"), args: parseTypeArguments(p) });
  }
  if (p.at("'")) return p.node("typeVariable", start, { name: parseVariableName(p) });
  if (p.at("(")) return asTuple(p, start, parseParameters(p).parameters);
  if (p.at("{")) return parseFields(p);
  if (p.at("[")) return parseTags(p);
  if (p.at("%")) return parseExtension(p);
  if (p.eat("_")) return p.node("anyType", start, {});
  if (!p.eat("module")) p.fail("a type");
  p.expect("(");
  const type = parseModuleType(p);
  p.expect(")");
  return p.node("packageType", start, { type });
}

function parseFields(p: Cursor): Type {
  const { start } = p.next();
  const open = p.eat("..");
  let isObject = open || p.eat(".");
  const parseField = (): FieldDeclaration | TypeSpread => {
    const { start: fieldStart } = p;
    const attributes = parseAttributes(p);
    if (p.at("...")) return attributed(attributes, parseTypeSpread(p));
    const mutable = p.eat("mutable");
    isObject ||= p.atType("string");
    const name = p.atType("string") ? p.next() : p.name("lower");
    const optional = p.eat("?");
    // `{name}` is short for `{name: name}`.
    const type = p.eat(":")
      ? parseType(p)
      : p.node("typeReference", name.start, { path: pathOf(name), args: [] });
    return p.node("fieldDeclaration", fieldStart, { name, mutable, optional, type }, attributes);
  };
  // The compiler lets the comma between two fields with attributes be left out.
  const fields = p.list("}", parseField, "@");
  if (isObject) return p.node("objectType", start, { open, fields });
  return p.node("recordType", start, { fields });
}

function parseTags(p: Cursor): Type {
  const { start } = p.next();
  const bound = p.eat(">") ? ">" : p.eat("<") ? "<" : "exact";
  const tags: (TagDeclaration | TypeSpread)[] = [];
  while (!p.at("]") && !p.at(">")) {
    if (!p.eat("|") && tags.length > 0) p.fail("`|` or `]`");
    tags.push(
      attributed(parseAttributes(p), p.at("#") ? parseTagDeclaration(p) : parseTypeSpread(p)),
    );
  }
  if (p.eat(">")) while (p.at("#")) parseTag(p);
  p.expect("]");
  return p.node("polyVariantType", start, { bound, tags });
}

function parseTagDeclaration(p: Cursor): TagDeclaration {
  const { start } = p;
  const name = parseTag(p);
  const args = parseTypePayload(p);
  while (p.eat("&")) args.push(...parseTypePayload(p));
  return p.node("tagDeclaration", start, { name, args });
}
