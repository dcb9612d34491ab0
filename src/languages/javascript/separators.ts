import { inTextOrder, type Edit } from "../../layout/edit.ts";
import type { Script } from "./script.ts";
import { rangeOf, statementsIn } from "./syntax.ts";

/** A statement that starts so goes on with the line above, unless a semicolon stands between them. */
const CONTINUES = /^([([`+<-]|\/(?![/*]))/;

/** Adds the semicolons that keep each statement apart from a neighbour that the edits change. */
export function withSeparators(script: Script, edits: readonly Edit[]): Edit[] {
  const { text } = script;
  const inOrder = inTextOrder(edits);
  const added: Edit[] = [];
  for (const list of script.nodes.map(statementsIn)) {
    for (const [index, statement] of list.entries()) {
      if (statement.type !== "ExpressionStatement") continue;
      const { start } = rangeOf(statement);
      const own = inOrder.find((it) => it.start <= start && start < it.end);
      if (own && own.start < start) continue;
      if (!CONTINUES.test(own?.text ?? text.slice(start, start + 2))) continue;

      // What ends the statements above decides, so this looks back to the last one that stays.
      const kept = list
        .slice(0, index)
        .findLast(
          (it) =>
            it.type !== "EmptyStatement" &&
            !inOrder.some(
              (edit) =>
                edit.text === "" && edit.start <= rangeOf(it).start && rangeOf(it).end <= edit.end,
            ),
        );
      const from = rangeOf(kept ?? list[0] ?? statement).start;
      const above = inOrder.filter((it) => it !== own && it.end >= from && it.start <= start);
      if (above.length === 0 && !own) continue;
      let before = "";
      let cursor = Math.min(from, above[0]?.start ?? from);
      for (const edit of above) {
        before += text.slice(cursor, edit.start) + edit.text;
        cursor = edit.end;
      }
      const code = (before + text.slice(cursor, start)).replace(/^\s*\/\/.*$/gm, "").trim();
      const isClosed = code === "" || /;(\s*\/\/.*|\s*\/\*.*\*\/)?$/.test(code);
      const endsInBlock =
        above.length === 0 &&
        /^(Function|Class|Block|If|For|While|Try|Switch)/.test(kept?.type ?? "") &&
        code.endsWith("}");
      if (!isClosed && !endsInBlock) added.push({ start, end: start, text: ";" });
    }
  }
  return [...edits, ...added];
}
