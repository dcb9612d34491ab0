import type { Attribute, Name, Path, Syntax } from "../syntax.ts";
import { Mismatch, scan, type Token } from "./scanner.ts";

const noModules: readonly Name[] = [];

/** How deep code may nest. It keeps the parser, and every recursion over a tree, within the stack. */
export const nestingLimit = 400;

export const tooDeep = `this code nests more than ${nestingLimit} levels deep`;

const noAttributes: readonly Attribute[] = [];

/** A place in the tokens of one file, and the steps that every rule of the grammar is made of. */
export class Cursor {
  readonly text: string;
  readonly comments = new Map<number, Name>();
  /** By offset: several rules look past attributes, and none should parse their payloads again. */
  readonly attributesAt = new Map<number, readonly Attribute[]>();
  token: Token;
  /** The end of the token before. */
  end = 0;
  private depth = 0;
  private readonly failedTrials = new Set<string>();

  constructor(text: string) {
    this.text = text;
    this.token = scan(text, 0, this.comments);
  }

  get start(): number {
    return this.token.start;
  }

  /** Goes on from an offset, as after text that is not made of tokens. */
  moveTo(offset: number): void {
    this.end = offset;
    this.token = scan(this.text, offset, this.comments);
  }

  next(): Name {
    const { text, start, end } = this.token;
    this.moveTo(end);
    return { text, start, end };
  }

  peek(after: Token = this.token): Token {
    return scan(this.text, after.end, this.comments);
  }

  at(symbol: string, token: Token = this.token): boolean {
    return token.text === symbol && token.type === "symbol";
  }

  atType(type: Token["type"]): boolean {
    return this.token.type === type;
  }

  /** Whether a word that is a keyword only in some places comes next. */
  atWord(word: string): boolean {
    return this.token.text === word && this.token.type === "lower";
  }

  /** A bracket on a new line starts a new statement, and does not go on with the last. */
  atSameLine(symbol: string): boolean {
    return this.at(symbol) && !this.token.onNewLine;
  }

  eat(symbol: string): boolean {
    if (!this.at(symbol)) return false;
    this.next();
    return true;
  }

  eatWord(word: string): boolean {
    if (!this.atWord(word)) return false;
    this.next();
    return true;
  }

  expect(symbol: string): void {
    if (!this.eat(symbol)) this.fail(`\`${symbol}\``);
  }

  fail(expected: string): never {
    const { type, start, end } = this.token;
    const written = `\`${this.text.slice(start, Math.min(end, start + 40))}\``;
    const met = type === "end" ? "the end of the file" : type === "string" ? "a string" : written;
    throw new Mismatch(start, `expected ${expected}, but found ${met}`);
  }

  name(type: "lower" | "upper"): Name {
    if (this.atType(type)) return this.next();
    return this.fail(type === "lower" ? "a name" : "a capitalised name");
  }

  /** `A.B.c` or `A.B.C`, as far as it goes. */
  path(last?: "lower" | "upper"): Path {
    const { start } = this;
    const modules: Name[] = [];
    while (this.atType("upper") && this.at(".", this.peek())) {
      modules.push(this.next());
      this.next();
    }
    const name = this.name(last ?? (this.atType("upper") ? "upper" : "lower"));
    return {
      modules: modules.length > 0 ? modules.slice() : noModules,
      name,
      start,
      end: name.end,
    };
  }

  /** Items between commas, up to and including `close`. A last comma is allowed. */
  list<T>(close: string, item: () => T, insteadOfComma = close): T[] {
    const items: T[] = [];
    while (!this.eat(close)) {
      items.push(item());
      if (this.eat(",") || this.at(close) || this.at(insteadOfComma)) continue;
      this.fail(`\`,\` or \`${close}\``);
    }
    // A list that grew by `push` has room for 17.
    return items.slice();
  }

  /** A node that runs from `start` to the last token taken. */
  node<const Kind extends string, const Fields extends object>(
    kind: Kind,
    start: number,
    fields: Fields,
    attributes = noAttributes,
  ): Syntax<Kind> & Fields {
    return { kind, start, end: this.end, attributes, parent: undefined, ...fields };
  }

  nested<T>(rule: () => T): T {
    if (++this.depth > nestingLimit) throw new Mismatch(this.start, tooDeep);
    const result = rule();
    this.depth--;
    return result;
  }

  /** Runs a rule and goes back to where it began. */
  lookAhead<T>(rule: () => T): T {
    const { token, end } = this;
    const result = rule();
    this.token = token;
    this.end = end;
    return result;
  }

  /**
   * Runs a rule, and goes back if it fails. A failure is remembered, so that trials inside trials
   * do not take exponential time.
   */
  attempt<T>(label: string, rule: () => T | undefined): T | undefined {
    const { token, end, depth } = this;
    const key = label + token.start;
    if (this.failedTrials.has(key)) return undefined;
    try {
      const result = rule();
      if (result !== undefined) return result;
    } catch (error) {
      if (!(error instanceof Mismatch) || error.message === tooDeep) throw error;
    }
    this.failedTrials.add(key);
    this.token = token;
    this.end = end;
    this.depth = depth;
    return undefined;
  }
}

export function pathOf(name: Name): Path {
  return { modules: [], name, start: name.start, end: name.end };
}
