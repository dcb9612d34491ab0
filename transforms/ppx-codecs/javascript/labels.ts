import type * as t from "@babel/types";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";

/** The name of a numbered constructor, which is left only in a comment in front of its number. */
export function labelOf({ text }: Script, node: t.Node): string | undefined {
  const { start } = rangeOf(node);
  return /\/\* (\w+) \*\/\s*$/.exec(text.slice(Math.max(0, start - 200), start))?.[1];
}
