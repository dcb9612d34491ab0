import type { Expression, ObjectField, RecordField, Spread } from "../syntax.ts";
import { parseSpread, pun } from "./atoms.ts";
import { parseAttributes, pastAttributes } from "./attributes.ts";
import { parseBlock } from "./blocks.ts";
import type { Cursor } from "./cursor.ts";
import { parseConstrained } from "./expressions.ts";

/** A record, an object or a block. As for the compiler, `{name}` is a block. */
export function parseBraces(p: Cursor): Expression {
  const { start } = p;
  const isBlock = p.lookAhead(() => {
    p.next();
    return !p.at("}") && !p.at("...") && !atObjectField(p) && !pastAttributes(p, () => atField(p));
  });
  if (isBlock) return parseBlock(p);
  p.next();
  const spread = p.at("...") ? parseSpread(p) : undefined;
  if (spread && !p.at("}")) p.expect(",");
  if (atObjectField(p)) {
    const fields = [...(spread ? [spread] : []), ...parseObjectFields(p)];
    return p.node("object", start, { fields });
  }
  return p.node("record", start, { spread, fields: p.list("}", () => parseRecordField(p)) });
}

export function parseObjectFields(p: Cursor): (ObjectField | Spread)[] {
  return p.list("}", () => {
    if (p.at("...")) return parseSpread(p);
    const key = p.atType("string") ? p.next() : p.fail("a key in quotes");
    p.expect(":");
    return p.node("objectField", key.start, { key, value: parseConstrained(p) });
  });
}

function atObjectField(p: Cursor): boolean {
  return p.atType("string") && p.at(":", p.peek());
}

function atField(p: Cursor): boolean {
  if (p.at("?")) return true;
  while (p.atType("upper")) {
    p.next();
    if (!p.eat(".")) return false;
  }
  if (!p.atType("lower")) return false;
  p.next();
  return p.at(":") || p.at(",");
}

function parseRecordField(p: Cursor): RecordField {
  const { start } = p;
  const attributes = parseAttributes(p);
  const marked = p.eat("?");
  const path = p.path("lower");
  const punned = !p.eat(":");
  const optional = punned ? marked : p.eat("?");
  const value = punned ? pun(p, path.name) : parseConstrained(p);
  return p.node("recordField", start, { path, value, punned, optional }, attributes);
}
