import { Code } from "./code.ts";

/** The kinds of code that only ReScript has. */
export type ReScriptCode =
  /** A function whose parameters are code, or with `hangs` a case of a switch. */
  | { readonly kind: "lambda"; readonly head: Code; readonly body: Code; readonly hangs: boolean }
  /** `value->step`, on two lines if it does not fit on one. */
  | { readonly kind: "pipe"; readonly value: Code; readonly step: Code }
  /** A call whose last argument opens on the line of the call, whatever kind of code that is. */
  | { readonly kind: "huggingCall"; readonly callee: Code; readonly args: readonly Code[] };

export interface Arm {
  readonly pattern: Code;
  readonly body: Code;
}

/** A body that starts with a bracket opens on the line of the arrow. */
export function lambda(head: Code, body: Code): Code {
  return { kind: "lambda", head, body, hangs: false };
}

/** The body goes on the next line unless all of it fits on this one. */
export function arrow(head: Code, body: Code): Code {
  return { kind: "lambda", head, body, hangs: true };
}

export function pipe(value: Code, step: Code): Code {
  return { kind: "pipe", value, step };
}

export function huggingCall(callee: Code, args: readonly Code[]): Code {
  return { kind: "huggingCall", callee, args };
}

export function switchOn(subject: Code, arms: readonly Arm[]): Code {
  const cases = arms.map(({ pattern, body }) => [Code.newline, "| ", arrow(pattern, body)]);
  return ["switch ", subject, " {", cases, Code.newline, "}"];
}

export function tuple(items: readonly Code[]): Code {
  return Code.list(
    "()",
    items.map((code) => ({ code })),
  );
}

/** Each field is a whole `name: value`. Several get a line each. */
export function record(fields: readonly Code[]): Code {
  const items = fields.map((code) => ({ code }));
  return Code.list("{}", items, items.length > 1);
}

/** A comment, delimiters included, that is indented as the place where it goes. */
export function comment(text: string): Code {
  const [first = "", ...rest] = text.split(/\r?\n/);
  return [first, rest.map((it) => [Code.newline, /^\s*\*/.test(it) ? " " : "", it.trimStart()])];
}

export const blankLine: Code = [Code.newline, Code.newline];
