import { createRequire } from "node:module";
import type { Doc } from "prettier";
import { builders, utils } from "prettier/doc";
import { callDoc, onOneLine } from "../../layout/brackets.ts";
import type { Literal } from "../../model/model.ts";
import type { Style } from "./style.ts";
import { isIdentifierName } from "./syntax.ts";

const require = createRequire(import.meta.url);
const { hardline, indent, join } = builders;

/** What it takes to write new code into a file. */
export interface Emitter {
  readonly style: Style;
  /** The name of the runtime's namespace. To ask for it is to import it. */
  runtime(): string;
}

export function literal(style: Style, value: Literal): string {
  if (typeof value !== "string") return Object.is(value, -0) ? "-0" : String(value);
  if (/^[\w .:/@$-]*$/.test(value)) return style.quote === "single" ? `'${value}'` : `"${value}"`;
  const recast: typeof import("recast") = require("recast");
  return recast.print(recast.types.builders.stringLiteral(value), { quote: style.quote }).code;
}

/** The key of a property in an object literal. A plain `__proto__` would set the prototype. */
export function propertyKey(style: Style, name: string): string {
  if (name === "__proto__") return `[${literal(style, name)}]`;
  return isIdentifierName(name) ? name : literal(style, name);
}

/** `.name`, or `["name"]` where it must be. */
export function memberAccess(style: Style, name: string): string {
  return isIdentifierName(name) ? `.${name}` : `[${literal(style, name)}]`;
}

export function call(style: Style, callee: Doc, args: readonly Doc[], hug = false): Doc {
  const flat = args.some(utils.willBreak) ? undefined : onOneLine(join(", ", [...args]));
  // To break a short call because the user's line around it is long helps nobody.
  if (flat !== undefined && flat.length <= 40) return [callee, "(", flat, ")"];
  return callDoc(callee, args, { trailingComma: style.trailingComma, hug });
}

/** The caller puts a body that starts with `{` in parentheses, unless it is a block. */
export function arrow(style: Style, parameters: readonly string[], body: Doc): Doc {
  const [only = ""] = parameters;
  const bare = !style.arrowParentheses && parameters.length === 1 && isIdentifierName(only);
  return [bare ? only : `(${parameters.join(", ")})`, " => ", body];
}

export function block(statements: readonly Doc[]): Doc {
  if (statements.length === 0) return "{}";
  return ["{", indent([hardline, join(hardline, [...statements])]), hardline, "}"];
}

export function declaration(style: Style, name: Doc, value: Doc): Doc {
  return [style.keyword, " ", name, " = ", value, style.semicolon];
}
