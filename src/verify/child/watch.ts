import { describe } from "./describe.ts";

/** What the user's code did besides giving an answer. */
export interface Watched {
  readonly effects: string[];
  /** A module that it used, and that is not there. */
  missing?: string;
  exitCode?: unknown;
}

let current: Watched = { effects: [] };
let draws = 0;

/** Starts afresh, with the same random numbers as on the other side. */
export function startWatching(): Watched {
  draws = 0;
  return (current = { effects: [] });
}

export function noteEffect(effect: string): void {
  if (current.effects.at(-1) !== effect) current.effects.push(effect);
}

export function noteMissing(module: string): void {
  current.missing ??= module;
}

/** Takes over the console, the clock, random numbers and `process.exit`. */
export function takeOverGlobals(): void {
  for (const method of ["log", "info", "warn", "error", "debug", "trace"] as const) {
    console[method] = (...args: unknown[]) => {
      current.effects.push(`console.${method}(${describe(args).slice(1, -1)})`);
    };
  }

  const now = Date.UTC(2024, 0, 15, 12);
  Date.now = () => now;
  globalThis.Date = new Proxy(Date, {
    construct: (target, args, made) => Reflect.construct(target, args.length ? args : [now], made),
  });
  Math.random = () => (++draws * 0.618_033_988_749_895) % 1;

  process.exit = (code) => {
    current.exitCode ??= code ?? 0;
    throw new Error("it calls process.exit");
  };
  // What a module leaves running, such as a request or a timer, is no part of any decoder.
  process.on("uncaughtException", () => {});
  process.on("unhandledRejection", () => {});
}
