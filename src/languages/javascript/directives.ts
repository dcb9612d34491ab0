import type * as t from "@babel/types";
import { contains, type Edit, type Range } from "../../layout/edit.ts";
import {
  indentationAt,
  lineStart,
  newlineAt,
  nextLineStart,
  startsLine,
  withItsLines,
} from "../../layout/lines.ts";
import { memoize } from "../memoize.ts";
import type { Script } from "./script.ts";
import { rangeOf } from "./syntax.ts";

const NEXT_LINE =
  /^[\s*]*(@ts-(expect-error|ignore)|\$Flow\w+|\w+lint[-:]disable-next-line|(prettier|biome|deno-lint|deno-fmt|dprint)-ignore(?!-)|(istanbul|[cv]8) ignore (next|if|else)|nosemgrep)/;
const SAME_LINE = /^\s*(\w+lint[-:]disable-line|NOSONAR)/;

/** A comment that tells a type checker, a linter or another tool how to treat one line. */
export interface Directive {
  readonly comment: t.Comment;
  /** The code on that line. */
  readonly line: Range;
  readonly trails: boolean;
  /** It is itself an error if the line has none. */
  readonly expectsError: boolean;
}

export function isDirective({ value }: t.Comment): boolean {
  return NEXT_LINE.test(value) || SAME_LINE.test(value);
}

export const directivesOf = memoize((script: Script): readonly Directive[] => {
  const { text, comments } = script;
  return comments.filter(isDirective).map((comment): Directive => {
    const trails = SAME_LINE.test(comment.value);
    let start = trails
      ? lineStart(text, rangeOf(comment).start)
      : nextLineStart(text, rangeOf(comment).end);
    const skipped = /^(\s|\/\/.*)*/.exec(text.slice(start, start + 2000))?.[0] ?? "";
    start += skipped.length;
    const code = text.slice(start, trails ? rangeOf(comment).start : nextLineStart(text, start));
    const line = { start, end: start + code.trimEnd().length };
    return { comment, line, trails, expectsError: /@ts-expect-error|\$Flow/.test(comment.value) };
  });
});

/** Whether a comment says that the line of this node has a type error, which a rewrite might end. */
export function expectsTypeError(script: Script, node: t.Node): boolean {
  const { start } = rangeOf(node);
  return directivesOf(script).some(
    ({ line, expectsError }) => expectsError && line.start <= start && start < line.end,
  );
}

export interface Settled {
  readonly edits: Edit[];
  /** The directives whose line is rewritten so that nobody can tell if they still apply. */
  readonly undecided: Directive[];
}

/**
 * Makes each directive stay with its code or go with it. `copied` are the ranges of old text that
 * the edits carry over, and `removed` those of the statements that go.
 */
export function settleDirectives(
  script: Script,
  planned: readonly Edit[],
  { copied, removed }: Record<"copied" | "removed", readonly Range[]>,
): Settled {
  const { text } = script;
  let edits = [...planned];
  const undecided: Directive[] = [];
  for (const directive of directivesOf(script)) {
    const { line, expectsError } = directive;
    const comment = rangeOf(directive.comment);
    const isInPlace = !edits.some((it) => it.start < comment.end && comment.start < it.end);
    if (isInPlace && !directive.trails) edits = edits.map((it) => liftedOver(text, directive, it));
    const touching = edits.filter((it) => it.start < line.end && line.start < it.end);
    const [first] = touching;
    if (first === undefined) continue;

    const pieces = copied
      .filter((it) => it.start < line.end && line.start < it.end)
      .map((it) => text.slice(Math.max(it.start, line.start), Math.min(it.end, line.end)).trim())
      .filter((it) => /\w/.test(it));
    const isCopied = copied.some((it) => contains(it, comment));
    const isWhole = copied.some((it) => contains(it, line));
    const isReplaced = first.start <= line.start && line.end <= first.end + 1;
    const isDeleted =
      isReplaced && (first.text === "" || removed.some((it) => it.start === line.start));
    if (expectsError && !isWhole && !isDeleted && (isInPlace || isCopied || pieces.length > 0))
      undecided.push(directive);
    const head = /^[^=(]*[=(]/.exec(text.slice(line.start, line.end))?.[0];
    const keepsHead = !isReplaced || (!!head && first.text.startsWith(head));
    const spreads =
      touching.every((it) => contains(line, it)) && touching.some((it) => it.text.includes("\n"));
    // New code that runs on past the line may push a part of that line down, or its formatter may.
    const runsOn = touching.some((it) => line.start < it.start && line.end < it.end);
    const covered = spreads ? line : runsOn ? simpleStatementAt(script, line.start) : undefined;
    const region =
      isInPlace && keepsHead && covered && asRegion(script, { ...directive, line: covered });
    if (region) edits.push(...region);
    if (region || isCopied || !isReplaced) continue;

    // A lone name or string is nothing that a tool complains of.
    const suspects = pieces.filter((it) => it === "any" || !/^([\w$]+|(["']).*\2)$/.test(it));
    const lines = first.text.split(/(?<=\n)/);
    const targets = new Set(suspects.map((it) => lines.findIndex((own) => own.includes(it))));
    const governed = directive.trails ? lines.length - 1 : 0;
    if (isInPlace && !isDeleted && (/@ts-ignore/.test(directive.comment.value) || keepsHead))
      targets.add(governed);
    if (isInPlace && !targets.delete(governed))
      edits.push({ ...withoutComment(text, comment), text: "" });
    const margin = indentationAt(text, first.start);
    const marked = lines.map((own, index) =>
      targets.has(index)
        ? withDirective(script, directive, own, index === 0 ? margin : undefined)
        : own,
    );
    edits = edits.map((it) => (it === first ? { ...it, text: marked.join("") } : it));
  }
  return { edits, undecided };
}

function simpleStatementAt(script: Script, start: number): Range | undefined {
  const statement = script.nodes.find(
    (it) =>
      it.start === start && /^(VariableDeclaration|(Expression|Return)Statement)$/.test(it.type),
  );
  return statement && rangeOf(statement);
}

/** A linter's comment for one line, as a pair of comments around the lines that it has become. */
function asRegion(script: Script, { comment, line }: Directive): Edit[] | undefined {
  const { text } = script;
  const [, tool, rules = "", why = ""] =
    /^\s*((?:es|ox)lint)-disable(?:-next)?-line(.*?)(\s--.*?)?\s*$/.exec(comment.value) ?? [];
  const inJsx = script.nodes.some((it) => it.type === "JSXElement" && contains(rangeOf(it), line));
  const inString = script.literals.some((it) => it.start <= line.end && line.end < it.end);
  if (tool === undefined || inJsx || inString) return undefined;
  const gap = newlineAt(text, line.start) + indentationAt(text, line.start);
  return [
    { ...withoutComment(text, rangeOf(comment)), text: "" },
    { start: line.start, end: line.start, text: `/* ${tool}-disable${rules}${why} */${gap}` },
    { start: line.end, end: line.end, text: `${gap}/* ${tool}-enable${rules} */` },
  ];
}

/** New statements go above a directive, and not between it and its line. */
function liftedOver(text: string, { comment, line }: Directive, edit: Edit): Edit {
  const { start, end } = rangeOf(comment);
  const isBetween = edit.start === edit.end && end < edit.start && edit.start <= line.start;
  if (!isBetween || !/\n[ \t]*$/.test(edit.text) || !startsLine(text, start)) return edit;
  const at = edit.start === line.start ? start : lineStart(text, start);
  return { ...edit, start: at, end: at };
}

function withoutComment(text: string, comment: Range): Range {
  if (startsLine(text, comment.start)) return withItsLines(text, comment);
  return { start: text.slice(0, comment.start).trimEnd().length, end: comment.end };
}

/** `margin` is given for the first line of an edit, whose indentation lies before the edit. */
function withDirective(
  script: Script,
  directive: Directive,
  line: string,
  margin?: string,
): string {
  const comment = script.slice(directive.comment).replace(/disable-line/, "disable-next-line");
  const newline = newlineAt(script.text, directive.line.start);
  if (margin !== undefined) return comment + newline + margin + line;
  return indentationAt(line, 0) + comment + newline + line;
}
