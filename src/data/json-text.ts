import { findNodeAtLocation, type Node, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import type { Path } from "../../codec/error.ts";
import { type Edit, type Range, splice } from "../layout/edit.ts";
import type { Loss } from "./loss.ts";

/** Where and why text that `JSON.parse` refused is not JSON. The engine does not always say where. */
export function syntaxFaultIn(text: string): { offset: number; message: string } {
  const end = text.trimEnd().length;
  let fault: { offset: number; message: string } | undefined;
  const onError: Parameters<typeof visit>[1]["onError"] = (code, offset, length) => {
    const name = printParseErrorCode(code);
    const cut = /^(UnexpectedEnd|InvalidSymbol)/.test(name) && offset + length >= end;
    const unfinished = offset >= end || (cut && /^["\d-]|^(t|f|n)[a-z]*$/.test(text.slice(offset)));
    const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
    fault ??= unfinished
      ? { offset: end, message: "it ends too soon" }
      : { offset, message: words.replace("token", "").trim() };
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return fault ?? { offset: 0, message: "unexpected character" };
}

/** Finds the values of a JSON text by their paths. It parses on first use. */
export function locator(text: string): (path: Path) => number {
  let tree: ReturnType<typeof parseTree>;
  return (path) => {
    try {
      tree ??= parseTree(text);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
    let node = tree;
    for (const step of path) {
      const next = node && findNodeAtLocation(node, [step]);
      if (!next) break;
      node = next;
    }
    return node?.offset ?? 0;
  };
}

/** Where the items of a JSON array lie in its text. */
export function itemRanges(text: string): Range[] {
  const ranges: Range[] = [];
  let depth = 0;
  let start = 0;
  const begin = (offset: number): void => {
    if (depth++ === 1) start = offset;
  };
  const finish = (offset: number, length: number): void => {
    if (--depth === 1) ranges.push({ start, end: offset + length });
  };
  visit(text, {
    onArrayBegin: begin,
    onObjectBegin: begin,
    onArrayEnd: finish,
    onObjectEnd: finish,
    onLiteralValue(_, offset, length) {
      begin(offset);
      finish(offset, length);
    },
  });
  return ranges;
}

/** Lays compact JSON out as `JSON.stringify` would, with each value spelled as it is. */
export function spread(json: string, indent: string, margin: string): string {
  let depth = 0;
  const line = (): string => margin + indent.repeat(depth);
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\[\]|\{\}|[[\]{},:]/g, (token) => {
    if (token.length > 1) return token;
    if (token === ":") return ": ";
    if (token === "[" || token === "{") depth++;
    else if (token !== ",") depth--;
    return token === "]" || token === "}" ? line() + token : token + line();
  });
}

/**
 * Gives each array and object that is in its old place, unchanged, its stored text back. That keeps
 * its layout, and the order of keys such as `"10"` and `"2"`, which the engine sorts.
 */
export function withUnchangedParts(stored: string, written: string): string {
  if (!/[\r\n]|"\d+"\s*:/.test(stored)) return written;
  const editsIn = (old: Node | undefined, now: Node | undefined): Edit[] => {
    if (!old || !now?.children || old.type !== now.type) return [];
    const text = stored.slice(old.offset, old.offset + old.length);
    const [start, end] = [now.offset, now.offset + now.length];
    if (compact(text) === compact(written.slice(start, end))) return [{ start, end, text }];
    const olds = partsOf(old);
    return [...partsOf(now)].flatMap(([step, part]) => editsIn(olds.get(step), part));
  };
  return splice(written, editsIn(parseTree(stored), parseTree(written)));
}

function compact(json: string): string {
  return JSON.stringify(JSON.parse(json));
}

/** The values of an array or an object, by index or key. */
function partsOf({ type, children = [] }: Node): Map<unknown, Node | undefined> {
  if (type === "array") return new Map(children.entries());
  return new Map(children.map(({ children: [key, value] = [] }) => [key?.value, value]));
}

/** What `JSON.parse` itself loses: all but the last of a repeated key, and digits past a double's. */
export function lostInParsing(text: string): Loss[] {
  const losses: Loss[] = [];
  const open: Set<string>[] = [];
  visit(text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(key, _offset, _length, _line, _column, path) {
      const keys = open.at(-1);
      if (keys?.has(key)) {
        losses.push({
          path: [...path(), key],
          reason: "the key is repeated, and one would be lost",
        });
      }
      keys?.add(key);
    },
    onLiteralValue(value, offset, length, _line, _column, path) {
      if (typeof value !== "number") return;
      const [stored, written] = [text.slice(offset, offset + length), JSON.stringify(value)];
      if (stored === written || exactly(stored) === exactly(written)) return;
      losses.push({
        path: path(),
        reason: `the digits of ${stored} would be lost: it reads as ${value}`,
      });
    },
  });
  return losses;
}

/** One spelling for each magnitude: `1.50` and `15e-1` give the same. */
function exactly(number: string): string {
  const parts = /(\d+)(?:\.(\d+))?(?:e(.+))?/i.exec(number);
  if (!parts) return number;
  const [, whole = "", fraction = "", exponent = "0"] = parts;
  const digits = (whole + fraction).replace(/^0+/, "");
  const magnitude = Number(exponent) + digits.length - fraction.length;
  return digits === "" ? "0" : `${digits.replace(/0+$/, "")}e${magnitude}`;
}
