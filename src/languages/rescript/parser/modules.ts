import type {
  FunctorParameter,
  ModuleExpression,
  ModulePath,
  ModuleType,
  Type,
} from "../syntax.ts";
import { attributed, parseAttributes, parseExtension } from "./attributes.ts";
import type { Cursor } from "./cursor.ts";
import { parseItems } from "./declarations.ts";
import { parseExpression } from "./expressions.ts";
import { parseType, parseTypeArguments } from "./types.ts";

export function parseModulePath(p: Cursor): ModulePath {
  return p.node("modulePath", p.start, { path: p.path("upper") });
}

export function parseModuleExpression(p: Cursor): ModuleExpression {
  return p.nested(() => {
    p.eatWord("await");
    const attributes = parseAttributes(p);
    const { start } = p;
    const head = p.attempt("functor", () => {
      if (!p.at("(")) return undefined;
      const parameters = parseFunctorParameters(p);
      const resultType = p.eat(":") ? parseWith(p, parseAtomicType(p)) : undefined;
      return p.eat("=>") ? { parameters, resultType } : undefined;
    });
    if (head)
      return p.node("functor", start, { ...head, body: parseModuleExpression(p) }, attributes);
    let module = parseAtomicModule(p);
    while (p.atSameLine("(")) {
      p.next();
      const args = p.list(")", () => parseConstrainedModule(p));
      module = p.node("functorCall", start, { functor: module, args });
    }
    return attributed(attributes, module);
  });
}

function parseConstrainedModule(p: Cursor): ModuleExpression {
  const module = parseModuleExpression(p);
  if (!p.eat(":")) return module;
  return p.node("moduleConstraint", module.start, { module, type: parseModuleType(p) });
}

function parseAtomicModule(p: Cursor): ModuleExpression {
  const { start } = p;
  if (p.atType("upper")) return parseModulePath(p);
  if (p.at("%")) return parseExtension(p);
  if (p.eat("{")) {
    const items = parseItems(p, "structure");
    p.expect("}");
    return p.node("structure", start, { items });
  }
  if (p.eatWord("unpack")) {
    p.expect("(");
    const value = parseExpression(p);
    const type = p.eat(":") ? parseModuleType(p) : undefined;
    p.expect(")");
    return p.node("unpack", start, { value, type });
  }
  if (!p.eat("(")) p.fail("a module");
  if (p.eat(")")) return p.node("structure", start, { items: [] });
  const module = parseConstrainedModule(p);
  p.expect(")");
  return { ...module, start, end: p.end };
}

function parseFunctorParameters(p: Cursor): FunctorParameter[] {
  p.expect("(");
  return p.list(")", () => {
    const { start } = p;
    const attributes = parseAttributes(p);
    const isNamed = (p.atType("upper") || p.at("_")) && p.at(":", p.peek());
    const name = isNamed ? p.next() : undefined;
    if (name) p.next();
    const isUnit = p.at("(") && p.at(")", p.peek());
    if (isUnit) p.moveTo(p.peek().end);
    const type = isUnit ? undefined : parseModuleType(p);
    return p.node("functorParameter", start, { name, type }, attributes);
  });
}

export function parseModuleType(p: Cursor): ModuleType {
  return p.nested(() => {
    const attributes = parseAttributes(p);
    const { start } = p;
    const arrow = (parameters: FunctorParameter[]): ModuleType => {
      p.expect("=>");
      return p.node("functorType", start, { parameters, result: parseModuleType(p) }, attributes);
    };
    let type: ModuleType;
    if (p.at("(")) {
      const parameters = parseFunctorParameters(p);
      const [only] = parameters;
      if (p.at("=>") || parameters.length > 1 || !only?.type || only.name) return arrow(parameters);
      type = { ...only.type, start, end: p.end };
    } else type = parseAtomicType(p);
    if (!p.at("=>")) return attributed(attributes, parseWith(p, type));
    return arrow([p.node("functorParameter", start, { name: undefined, type })]);
  });
}

function parseAtomicType(p: Cursor): ModuleType {
  const { start } = p;
  if (p.at("%")) return parseExtension(p);
  if (p.eat("{")) {
    const items = parseItems(p, "signature");
    p.expect("}");
    return p.node("signature", start, { items });
  }
  if (p.eat("(")) {
    const type = parseModuleType(p);
    p.expect(")");
    return { ...type, start, end: p.end };
  }
  if (!p.eat("module")) return p.node("moduleTypePath", start, { path: p.path() });
  p.expect("type");
  p.expect("of");
  return p.node("moduleTypeOf", start, { module: parseModuleExpression(p) });
}

function parseWith(p: Cursor, type: ModuleType): ModuleType {
  if (!p.eatWord("with")) return type;
  const equations: (Type | ModulePath)[] = [];
  const atAnother = (): boolean =>
    p.at("and") && (p.at("type", p.peek()) || p.at("module", p.peek()));
  do {
    const isModule = p.eat("module");
    if (!isModule) p.expect("type");
    p.path();
    parseTypeArguments(p);
    if (!p.eat(":=")) p.expect("=");
    p.eat("private");
    equations.push(isModule ? parseModulePath(p) : parseType(p));
  } while (atAnother() && p.eat("and"));
  return p.node("moduleTypeWith", type.start, { type, equations });
}
