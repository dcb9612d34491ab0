import { Unsupported } from "../../findings/unsupported.ts";
import { isIdentifierName } from "../../languages/javascript/syntax.ts";
import { Code, isKind, isSequence } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import type { HelperName } from "./helpers.ts";

/** The place that zod code is written into. */
export interface ZodFile {
  readonly typescript: boolean;
  readonly semicolon: ";" | "";
  readonly plain: boolean;
  /** The project has handlers that ReScript compiled, which wrap every exception but their own. */
  readonly hasCompiledHandlers: boolean;
  /** A handler tells the errors of the project's own zod schemas from those of its codecs. */
  readonly tellsZodErrors: boolean;
  /** Some codec of the project may fail with a message that the user wrote. */
  readonly hasOwnMessages: boolean;
  /** Whether the project's code mentions a name or a text, as a handler that looks for it would. */
  mentions(text: string): boolean;
  /** Only whether the input is accepted counts here, and not the value. */
  readonly onlyChecks?: boolean;
  /** The codecs that something encodes with. */
  readonly written: ReadonlySet<Model>;
  /** A name for a parameter that hides nothing which the user's code in this place refers to. */
  parameter(base: string): string;
  /** Under `--plain`, notes how the plain form differs, as a clause. */
  differs(clause: string): void;
}

/** Without the parentheses that it has in case a dot follows. */
export function bare(code: Code): Code {
  const isWrapped = isSequence(code) && code.length === 3 && code[0] === "(" && code[2] === ")";
  return isWrapped ? code.slice(1, 2) : code;
}

/** `z.name(...args)`. */
export function z(name: string, ...args: readonly Code[]): Code {
  return Code.runtime(name, args.map(bare));
}

/** One argument of the user's keeps its lines. */
function call(callee: Code, args: readonly Code[]): Code {
  const inline = args.length === 1 && isKind(args[0], "source");
  return { kind: "call", callee, args: args.map(bare), inline };
}

export function method(receiver: Code, name: string, ...args: readonly Code[]): Code {
  return call([receiver, `.${name}`], args);
}

export function helper(name: HelperName): Code {
  return { kind: "helper", name };
}

export function helped(name: HelperName, ...args: readonly Code[]): Code {
  return call(helper(name), args);
}

/** `(base) => body`. */
export function lambda(file: ZodFile, base: string, body: (parameter: string) => Code): Code {
  const parameter = file.parameter(base);
  return Code.fn([parameter], body(parameter));
}

/** A schema from an expression in which a `parse` that fails is the schema's failure. */
export function reading(file: ZodFile, body: (json: string) => Code): Code {
  return helped("reading", lambda(file, "json", body));
}

/** The user's function, called in place. */
export function applied(fn: Code, ...args: readonly Code[]): Code {
  return {
    kind: "call",
    callee: typeof fn === "string" || isKind(fn, "helper") ? fn : ["(", fn, ")"],
    args,
    inline: true,
  };
}

export function property(object: Code, key: string): Code {
  if (isIdentifierName(key)) return [object, `.${key}`];
  return [object, "[", /^(0|[1-9]\d*)$/.test(key) ? key : Code.literal(key), "]"];
}

export function choice(test: Code, yes: Code, no: Code): Code {
  return Code.indented([test, Code.space, "? ", yes, Code.space, ": ", no]);
}

/** True if the plain form is to be taken, which then differs as the clause says. */
export function takesPlain(file: ZodFile, clause: string): boolean {
  if (file.plain) file.differs(clause);
  return file.plain;
}

export function inexact(reason: string): never {
  throw new Unsupported(reason);
}
