import type * as t from "@babel/types";
import type { Edit } from "../../layout/edit.ts";
import { withItsLines } from "../../layout/lines.ts";
import type { Obstacle } from "../../project/change.ts";
import type { Project } from "../../project/project.ts";
import { compilerOptions } from "./modules/module-system.ts";
import type { Script } from "./script.ts";
import { rangeOf } from "./syntax.ts";

/** The start of a constant that holds a codec. */
const CODEC = /^(export )?(const|let|var) [\w$]+(:[^=]*)? = \w+\.\w/;
/** A tag on a line of its own, with the lines that continue it. */
const FUNCTION_TAG = /^[ \t]*\* @(param|throws)\b.*\r?\n([ \t]*\* +[^\s@].*\r?\n)*/gm;

/** The doc comment that ends just before an offset. */
export function docAbove({ comments, text }: Script, offset: number): t.Comment | undefined {
  const comment = comments.findLast((it) => rangeOf(it).end <= offset);
  const isDoc = comment?.type === "CommentBlock" && comment.value.startsWith("*");
  return isDoc && text.slice(rangeOf(comment).end, offset).trim() === "" ? comment : undefined;
}

/** Takes `@param` and `@throws` out of the comment on a function that has become a constant. */
export function staleTags(script: Script, edits: readonly Edit[]): Edit[] {
  return edits.flatMap(({ start, end, text }) => {
    const comment = start < end && CODEC.test(text) ? docAbove(script, start) : undefined;
    if (
      !comment ||
      edits.some((it) => it.start < rangeOf(comment).end && rangeOf(comment).start < it.end)
    )
      return [];
    const old = script.slice(comment);
    const kept = /^\/\*\* @(param|throws)\b[^@\n]*$/.test(old) ? "" : old.replace(FUNCTION_TAG, "");
    if (kept === old) return [];
    return /\w/.test(kept)
      ? [{ ...rangeOf(comment), text: kept }]
      : [{ ...withItsLines(script.text, rangeOf(comment)), text: "" }];
  });
}

export function isCheckedJavaScript(project: Project, script: Script): boolean {
  if (script.typescript) return false;
  const pragma = /@ts-(no)?check\b/.exec(script.text);
  return pragma ? !pragma[1] : compilerOptions(project, script.file.path).checkJs === true;
}

/**
 * New JavaScript has no JSDoc types. Where the compiler checks a file, code therefore stays if it
 * would lose a declared type, or would read a value that is no longer `any`.
 */
export function untypedRewrites(
  project: Project,
  script: Script,
  edits: readonly Edit[],
): Obstacle[] {
  if (!isCheckedJavaScript(project, script)) return [];
  return edits.flatMap(({ start, end, text }): Obstacle[] => {
    const isDefinition =
      script.program.body.some((it) => it.start === start && it.end === end) && text !== "";
    const isTyped =
      isDefinition &&
      /@(returns?|type|template|satisfies)\b/.test(docAbove(script, start)?.value ?? "");
    const needsTypes =
      /\w\.(reader|fromGuard|(array|refine|check)\(\s*(\w+\.evenIfAbsent\()?\w+\.json)\b|[=:] \(*json\)? =>/.test(
        text,
      );
    const reason = "the compiler checks this JavaScript, and its rewrite would need JSDoc types";
    const offset = script.program.body.find((it) => rangeOf(it).end > start)?.start ?? start;
    return isTyped || needsTypes
      ? [{ offset: Math.max(start, offset), rule: "jsdoc-types", reason }]
      : [];
  });
}
