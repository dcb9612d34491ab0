import type * as t from "@babel/types";
import type { EditBuffer } from "../../../src/languages/javascript/edit-buffer.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";

/** The name of a numbered constructor, which is left only in a comment in front of its number. */
export function labelOf({ text }: Script, node: t.Node): string | undefined {
  const { start } = rangeOf(node);
  return /\/\* (\w+) \*\/\s*$/.exec(text.slice(Math.max(0, start - 200), start))?.[1];
}

/** Such a comment goes with the code that it is in. Any other is kept. */
export function dropLabels(buffer: EditBuffer, nodes: readonly t.Node[]): void {
  const { comments, text } = buffer.script;
  for (const node of nodes) {
    for (const comment of comments) {
      const { end } = rangeOf(comment);
      if (comment.type !== "CommentBlock" || !contains(rangeOf(node), rangeOf(comment))) continue;
      if (/^ (\S+) $/.test(comment.value) && /^ ?[\d{]/.test(text.slice(end, end + 2)))
        buffer.takeComment(comment);
    }
  }
}
