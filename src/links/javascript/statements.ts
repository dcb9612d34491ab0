import { placeOf } from "../../languages/javascript/script.ts";
import { rangeOf, statementsIn } from "../../languages/javascript/syntax.ts";
import type { BrokenLink } from "../link.ts";
import type { EditedScript } from "./edited-script.ts";

/** A statement that no edit touches is still the same statement, and has not merged with another. */
export function brokenStatements(file: EditedScript): BrokenLink[] {
  const { before, after } = file;
  const withoutSemicolon = (text: string): string =>
    text.endsWith(";") ? text.slice(0, -1).trimEnd() : text;
  return before.nodes
    .filter((it) => statementsIn(it).length > 0)
    .flatMap(statementsIn)
    .flatMap((old) => {
      if (old.type === "EmptyStatement" || !file.isUntouched(old)) return [];
      const node = file.counterpart(old);
      const parent = node && after.parent(node);
      const isInList = !!parent && statementsIn(parent).some((it) => it === node);
      if (
        node &&
        isInList &&
        withoutSemicolon(after.slice(node)) === withoutSemicolon(before.slice(old))
      )
        return [];
      const { start, end } = rangeOf(old);
      const message = `the statement at ${placeOf(before, old)} would run together with the code beside it`;
      return [file.brokenNear(node && isInList ? end + 1 : start, message)];
    });
}
