import type { Literal } from "../../model/model.ts";
import { keywords } from "./parser/scanner.ts";

export function literal(value: Literal): string {
  if (value === null) return "Js.Json.null";
  // Every version reads JSON's escapes, and `\u0000` cannot be taken for a decimal escape.
  return JSON.stringify(value);
}

/** A name of a value, a field or a label, in `\"..."` when it has to be. */
export function identifier(name: string): string {
  const isPlain = /^[a-z_][\w']*$/.test(name) && !keywords.has(name);
  return isPlain && name !== "await" && name !== "lazy" ? name : `\\${JSON.stringify(name)}`;
}

/** A polymorphic variant's tag, in quotes when it has to be. */
export function tag(name: string): string {
  const isPlain = /^([A-Za-z_][\w']*|0|[1-9]\d*)$/.test(name) && !keywords.has(name);
  return isPlain ? `#${name}` : `#${JSON.stringify(name)}`;
}
