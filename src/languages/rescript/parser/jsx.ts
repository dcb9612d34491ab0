import type { Expression, Jsx, JsxProp, Name, Path, Spread } from "../syntax.ts";
import { pathText } from "../tree.ts";
import { parseAtom, parsePostfix, parseSpread, pun } from "./atoms.ts";
import type { Cursor } from "./cursor.ts";
import { matchAt, Mismatch } from "./scanner.ts";

export function parseJsx(p: Cursor): Jsx {
  return p.nested(() => {
    const { start } = p.next();
    const tag = parseTagName(p);
    const props: (JsxProp | Spread)[] = [];
    while (tag && !p.at(">") && !p.at("/")) props.push(parseProp(p));
    const selfClosing = p.eat("/");
    p.expect(">");
    const children = selfClosing ? [] : parseChildren(p, tag);
    return p.node("jsx", start, { tag, props, children });
  });
}

function parseChildren(p: Cursor, tag: Path | undefined): Expression[] {
  const children: Expression[] = [];
  while (!(p.at("<") && p.at("/", p.peek()))) {
    const { start } = p;
    const spread = p.eat("...");
    const value = parsePostfix(p, parseAtom(p), false);
    children.push(spread ? p.node("spread", start, { value }) : value);
  }
  const { start } = p.next();
  p.next();
  const [opened, closed] = [tag, parseTagName(p)].map((path) => (path ? pathText(path) : ""));
  if (opened !== closed) throw new Mismatch(start, `expected \`</${opened}>\``);
  p.expect(">");
  return children;
}

function parseTagName(p: Cursor): Path | undefined {
  if (p.at(">")) return undefined;
  const path = p.path();
  return { ...path, name: withHyphens(p, path.name), end: p.end };
}

const hyphenated = /(?:-\w+)+/y;

function withHyphens(p: Cursor, name: Name): Name {
  const rest = matchAt(hyphenated, p.text, name.end);
  if (rest === undefined) return name;
  p.moveTo(name.end + rest.length);
  return { text: name.text + rest, start: name.start, end: p.end };
}

function parseProp(p: Cursor): JsxProp | Spread {
  const { start } = p;
  if (p.eat("{")) {
    const spread = p.at("...") ? parseSpread(p) : p.fail("`...`");
    p.expect("}");
    return spread;
  }
  const marked = p.eat("?");
  const name = withHyphens(p, p.atType("lower") ? p.next() : p.fail("a prop, `>` or `/>`"));
  const punned = !p.eat("=");
  const optional = punned ? marked : p.eat("?");
  const value = punned ? pun(p, name) : parsePostfix(p, parseAtom(p));
  return p.node("jsxProp", start, { name, value, punned, optional });
}
