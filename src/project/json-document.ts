import {
  type Node,
  type ParseError,
  createScanner,
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { type Edit, contains, splice } from "../layout/edit.ts";

export type JsonPath = readonly (string | number)[];

/**
 * JSON, with or without comments, whose edits change only the entry that they are about. The
 * editor in jsonc-parser lays out the neighbouring entries again, which this must not.
 */
export class JsonDocument {
  #text: string;
  #root: Node | undefined;
  #errors: ParseError[] = [];

  constructor(text: string) {
    this.#text = text;
    this.#parse();
  }

  get text(): string {
    return this.#text;
  }

  get fault(): { readonly offset: number; readonly message: string } | undefined {
    const [first] = this.#errors;
    if (first === undefined) {
      return this.#root?.type === "object" ? undefined : { offset: 0, message: "object expected" };
    }
    const words = printParseErrorCode(first.error).replace(/(?<=.)[A-Z]/g, " $&");
    return { offset: first.offset, message: words.toLowerCase() };
  }

  get(...path: JsonPath): unknown {
    const node = this.#node(path);
    return node && getNodeValue(node);
  }

  string(...path: JsonPath): string | undefined {
    const value = this.get(...path);
    return typeof value === "string" ? value : undefined;
  }

  /** The elements of an array, or a lone value as the only element. */
  items(...path: JsonPath): readonly unknown[] {
    const value = this.get(...path);
    return Array.isArray(value) ? value : value === undefined ? [] : [value];
  }

  keys(...path: JsonPath): string[] {
    const value = this.get(...path);
    return typeof value === "object" && value !== null ? Object.keys(value) : [];
  }

  offsetOf(...path: JsonPath): number {
    return this.#entry(path)?.offset ?? 0;
  }

  /** Sets it in an object at the top level, which is made if need be. Sorted keys stay sorted. */
  setProperty(section: string, key: string, value: string): void {
    const old = this.#node([section, key]);
    if (old)
      return this.#apply([{ start: old.offset, end: endOf(old), text: JSON.stringify(value) }]);
    const entry = `${JSON.stringify(key)}${this.#colon()}${JSON.stringify(value)}`;
    const object = this.#node([section]);
    if (object?.type !== "object") return this.#setSection(section, this.#braces(entry));
    if (object.children?.length === 0 && !this.#holdsComment(object)) {
      return this.#setSection(section, this.#braces(entry));
    }
    const keys = this.keys(section);
    const sorted = keys.every(
      (name, index) => name.localeCompare(keys[index + 1] ?? name, "en") <= 0,
    );
    const next = sorted ? keys.findIndex((name) => name.localeCompare(key, "en") > 0) : -1;
    this.#insert(object, next === -1 ? keys.length : next, entry);
  }

  /** Adds to an array at the top level, which is made if need be, or made around a lone value. */
  append(section: string, value: string): void {
    const item = JSON.stringify(value);
    const node = this.#node([section]);
    if (node?.type === "array") return this.#insert(node, node.children?.length ?? 0, item);
    const lone = node === undefined || node.type === "null" ? [] : [this.#source(node)];
    this.#setSection(section, `[${[...lone, item].join(", ")}]`);
  }

  remove(...path: JsonPath): void {
    const entry = this.#entry(path);
    const container = entry?.parent;
    if (entry === undefined || container?.children === undefined) return;
    const { children } = container;
    if (children.length === 1 && !this.#holdsComment(container)) {
      return this.#apply([{ start: container.offset + 1, end: endOf(container) - 1, text: "" }]);
    }
    const previous = children[children.indexOf(entry) - 1];
    const comma = this.#commaAfter(entry) ?? (previous && this.#commaAfter(previous));
    const cuts = comma === undefined ? [] : [{ start: comma, end: comma + 1, text: "" }];
    const after = /^([ \t]*,)?[ \t]*/.exec(this.#text.slice(endOf(entry)))?.[0] ?? "";
    const end = endOf(entry) + after.length;
    const margin = this.#marginBefore(entry);
    const following = this.#text[end] ?? "";
    // What follows on the line takes the entry's place. Moved up, it could land in a comment.
    const yieldsPlace = /[\]}]/.test(following) ? margin.includes("\n") : !/[\r\n]/.test(following);
    const cut = yieldsPlace
      ? { start: entry.offset, end, text: "" }
      : { start: entry.offset - margin.length, end: endOf(entry), text: "" };
    this.#apply([cut, ...cuts.filter((other) => !contains(cut, other))]);
  }

  #insert(container: Node, index: number, entry: string): void {
    const children = container.children ?? [];
    const next = children[index];
    const last = children.at(-1);
    if (last === undefined) return this.#apply([insertion(container.offset + 1, entry)]);
    const margin = this.#marginBefore(last) || (children.length > 1 ? "" : this.#colon().slice(1));
    if (next !== undefined && index === 0) {
      return this.#apply([insertion(next.offset, `${entry},${margin}`)]);
    }
    const previous = children[index - 1] ?? last;
    const comma = this.#commaAfter(previous);
    const after = comma === undefined ? endOf(previous) : comma + 1;
    // A comment at the end of a line stays with the entry on that line.
    const remark = margin.includes("\n")
      ? /^[ \t]*\/\/[^\r\n]*/.exec(this.#text.slice(after))
      : null;
    const at = after + (remark?.[0].length ?? 0);
    this.#apply(
      comma === undefined
        ? [insertion(after, ","), insertion(at, margin + entry)]
        : [insertion(at, `${margin}${entry},`)],
    );
  }

  #setSection(section: string, value: string): void {
    const node = this.#node([section]);
    if (node !== undefined) this.#apply([{ start: node.offset, end: endOf(node), text: value }]);
    else if (this.#root !== undefined) {
      const entry = `${JSON.stringify(section)}${this.#colon()}${value}`;
      this.#insert(this.#root, this.#root.children?.length ?? 0, entry);
    }
  }

  /** An object of one entry, laid out as a member of the top level. */
  #braces(entry: string): string {
    const first = this.#root?.children?.[0];
    const margin = first === undefined ? " " : this.#marginBefore(first);
    const indent = margin.includes("\n") ? margin.replace(/^\r?\n/, "") : "";
    return `{${margin}${indent}${entry}${margin}}`;
  }

  #colon(): string {
    const [key, value] = this.#root?.children?.[0]?.children ?? [];
    return key && value && value.offset === endOf(key) + 1 ? ":" : ": ";
  }

  /** The spaces before a node, with the line break before them if there is one. */
  #marginBefore({ offset }: Node): string {
    let start = offset;
    while (this.#text[start - 1] === " " || this.#text[start - 1] === "\t") start -= 1;
    if (this.#text[start - 1] === "\n") start -= this.#text[start - 2] === "\r" ? 2 : 1;
    return this.#text.slice(start, offset);
  }

  #commaAfter(node: Node): number | undefined {
    const scanner = createScanner(this.#text, true);
    scanner.setPosition(endOf(node));
    scanner.scan();
    return this.#text[scanner.getTokenOffset()] === "," ? scanner.getTokenOffset() : undefined;
  }

  #holdsComment(container: Node): boolean {
    const cuts = (container.children ?? []).map((child) => ({
      start: child.offset - container.offset,
      end: endOf(child) - container.offset,
      text: "",
    }));
    return splice(this.#source(container), cuts).includes("/");
  }

  #source(node: Node): string {
    return this.#text.slice(node.offset, endOf(node));
  }

  #node(path: JsonPath): Node | undefined {
    return this.#root && findNodeAtLocation(this.#root, [...path]);
  }

  /** An array's element, or an object's key and value together. */
  #entry(path: JsonPath): Node | undefined {
    const node = this.#node(path);
    return node?.parent?.type === "property" ? node.parent : node;
  }

  #apply(edits: readonly Edit[]): void {
    this.#text = splice(this.#text, edits);
    this.#parse();
  }

  #parse(): void {
    this.#errors = [];
    this.#root = parseTree(this.#text, this.#errors, { allowTrailingComma: true });
  }
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}

function insertion(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}
