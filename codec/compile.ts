import { FAILED, failUnder, isFatal } from "./error.ts";
import { ABSENT, type Node } from "./node.ts";
import { HOT, state } from "./state.ts";

/** A place in generated code. */
export interface Site {
  /** Expressions for the steps from the function's input to here. */
  readonly path: readonly string[];
  /** Under a codec that discards errors: the statement that leaves without making one. */
  readonly escape?: string | undefined;
}

/** Past this many codecs, a function calls the rest: engines do not optimise huge functions. */
const INLINE_BUDGET = 120;
const CACHE_LIMIT = 1000;

/** By source text, so that a codec that is built again and again is compiled once. */
const factories = /* @__PURE__ */ new Map<string, Function>();

/**
 * One generated function. Its text holds only our own fragments and keys quoted by `quote`; every
 * other value is passed in. `F` is FAILED and `A` is ABSENT.
 */
export class Source {
  declare private readonly values: unknown[];
  declare private names: number;
  declare private inlined: number;
  /** The statement with which the code that is being written leaves, once it has recorded an error. */
  declare exit: string;

  constructor() {
    this.values = [];
    this.names = this.inlined = 0;
    this.exit = "return F;";
  }

  /** An expression for a value of the running program. */
  value(value: unknown): string {
    const index = this.values.findIndex((known) => Object.is(known, value));
    return `c${index < 0 ? this.values.push(value) - 1 : index}`;
  }

  name(): string {
    return `v${this.names++}`;
  }

  read(node: Node, variable: string, site: Site): string {
    return node.emit && (node.traits.scalar || this.inlined++ < INLINE_BUDGET)
      ? node.emit(this, variable, site)
      : this.call(`${this.value(node)}.read(${variable})`, variable, site);
  }

  /** Assigns an expression that may give FAILED. */
  call(expression: string, variable: string, site: Site): string {
    const escape = site.escape ? `if(!${this.value(isFatal)}())${site.escape}` : "";
    return `if((${variable}=${expression})===F){${escape}${this.leave(site)}}`;
  }

  /** A statement that fails with the error that `expression` records. */
  fail(expression: string, site: Site): string {
    return site.escape || `{${expression};${this.leave(site)}}`;
  }

  private leave({ path }: Site): string {
    return (path.length > 0 ? `${this.value(failUnder)}(${path.join()});` : "") + this.exit;
  }

  /** The function of `v` with this body, or undefined if it cannot be made. */
  link(body: string): ((input: unknown) => unknown) | undefined {
    const constants = this.values.map((_, index) => `c${index}`);
    const text = `"use strict";const[F,A,${constants}]=c;return function(v){${body}}`;
    let factory = factories.get(text);
    try {
      factory ||= new Function("c", text);
    } catch (error) {
      // Each refused attempt is a report under a Content Security Policy. A full stack passes.
      if (!(error instanceof RangeError)) state.compileAfter = Infinity;
      return undefined;
    }
    if (factories.size >= CACHE_LIMIT) factories.clear();
    factories.set(text, factory);
    return factory([FAILED, ABSENT, ...this.values]);
  }
}

export function quote(key: string): string {
  return JSON.stringify(key);
}

export function below(site: Site, step: string): Site {
  return { path: [...site.path, step], escape: site.escape };
}

/** Whether a codec that has been used this many times before should be compiled now. */
export function isHot(uses: number): boolean {
  return uses >= state.compileAfter;
}

/** Replaces the node's `read` with generated code, and says whether that worked. */
export function compileRead(node: Node): boolean {
  const source = new Source();
  const read = source.link(`${source.read(node, "v", { path: [] })}return v`);
  if (read) node.read = read;
  return read !== undefined;
}

export interface Settings {
  /**
   * When a codec becomes generated code: once it is `"hot"` (the default), `"always"` on first use,
   * or `"never"`, in which case `new Function` is not even tried.
   */
  readonly compile: "hot" | "always" | "never";
}

/** Call it before any codec is used. It holds for every copy of the runtime in the program. */
export function configure({ compile }: Settings): void {
  const uses = new Map([
    ["hot", HOT],
    ["always", 0],
    ["never", Infinity],
  ]).get(compile);
  if (uses === undefined) throw new TypeError('compile must be "hot", "always" or "never"');
  state.compileAfter = uses;
}
