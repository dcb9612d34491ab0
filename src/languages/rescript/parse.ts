import type { SourceFile } from "../../project/project.ts";
import { memoize } from "../memoize.ts";
import { SyntaxFault } from "../syntax-fault.ts";
import { Cursor, nestingLimit, tooDeep } from "./parser/cursor.ts";
import { parseItems } from "./parser/declarations.ts";
import { Mismatch } from "./parser/scanner.ts";
import type { SyntaxTree } from "./syntax.ts";
import { link } from "./tree.ts";

/** The tree of a `.res` or `.resi` file of ReScript 9 to 12. Throws `SyntaxFault`. */
export const parseReScript = memoize((file: SourceFile): SyntaxTree => {
  try {
    const tree = parseFile(file);
    // A chain of operators is parsed by a loop but makes a deep tree, so depth is checked here too.
    const deepest = link(tree, nestingLimit);
    if (deepest) throw new Mismatch(deepest.start, tooDeep);
    return tree;
  } catch (error) {
    if (error instanceof Mismatch) throw new SyntaxFault(file.path, error.offset, error.message);
    throw error;
  }
});

function parseFile({ path, text }: SourceFile): SyntaxTree {
  const p = new Cursor(text);
  const items = parseItems(p, path.endsWith(".resi") ? "signature" : "structure");
  if (!p.atType("end")) p.fail("a declaration");
  const comments = [...p.comments.values()].sort((a, b) => a.start - b.start);
  return { ...p.node("file", 0, { fileName: path, items, comments }), end: text.length };
}
