// Building blocks for `Code` that is mostly the user's own text.
import type * as t from "@babel/types";
import { lineStart, nextLineStart } from "../../layout/lines.ts";
import { Code, isKind, type Hole } from "../../model/code.ts";
import { numbered } from "../../model/naming.ts";
import type { Script } from "./script.ts";
import { childrenOf, rangeOf } from "./syntax.ts";

/** Gives the new code for a node, `"keep"` to leave all of it, or undefined to look inside it. */
export type Rewrite = (node: t.Node) => { readonly code: Code } | Hole | "keep" | undefined;

/** The outermost places in some code that a rewrite has new code for, in text order. */
export function holesIn(script: Script, root: t.Node, rewrite: Rewrite): Hole[] {
  const holes: Hole[] = [];
  const pending = [root];
  for (let node; (node = pending.pop()) !== undefined;) {
    const result = rewrite(node);
    if (result === undefined) {
      const short = node.type === "ObjectProperty" && node.shorthand ? [node.value] : undefined;
      for (const child of short ?? childrenOf(node).reverse()) pending.push(child);
    } else if (result !== "keep") {
      holes.push("start" in result ? result : holeAt(script, node, result.code));
    }
  }
  return holes;
}

/** New code in place of an expression. In `{ name }`, the key stays. */
export function holeAt(script: Script, node: t.Node, code: Code): Hole {
  const parent = script.parent(node);
  const name = script.slice(node);
  const isShort = parent?.type === "ObjectProperty" && parent.shorthand && code !== name;
  return { ...rangeOf(node), code: isShort ? [`${name}: `, code] : code };
}

/** The code of an expression as the body of an arrow function. */
export function asBody(script: Script, node: t.Node, code: Code): Code {
  const isAmbiguous = script.slice(node).startsWith("{") || node.type === "SequenceExpression";
  return isAmbiguous && node.type !== "BlockStatement" ? ["(", code, ")"] : code;
}

/** An object literal in place of a node. At the start of a statement or a body, it would be a block. */
export function asObject(script: Script, node: t.Node, object: Code): Code {
  const opens = script.ancestors(node).some((it) => {
    const opened =
      it.type === "ArrowFunctionExpression" ? it.body : it.type === "ExpressionStatement" && it;
    return opened && rangeOf(opened).start === rangeOf(node).start;
  });
  return opens ? ["(", object, ")"] : object;
}

/** An arrow function in place of a node, in parentheses unless any expression may stand there. */
export function asArrow(script: Script, node: t.Node, arrow: Code): Code {
  const parent = script.parent(node);
  const isCallee = parent !== undefined && "callee" in parent && parent.callee === node;
  const isFree = /^(Call|Array|Assignment)Expression|Declarator|Property|Statement/;
  return !isCallee && isFree.test(parent?.type ?? "") ? arrow : ["(", arrow, ")"];
}

/**
 * A call in place of a node, in the user's own lines. It is spread over new lines only
 * where the old code had a line to itself, or was spread already.
 */
export function inPlace({ text, style }: Script, node: t.Node, code: Code): Code {
  const call =
    isKind(code, "runtime") && code.args ? Code.call(Code.runtime(code.name), code.args) : code;
  if (!isKind(call, "call")) return code;
  const { start, end } = rangeOf(node);
  const before = text.slice(lineStart(text, start), start);
  const after = text.slice(end, nextLineStart(text, end));
  const own = text.slice(start, end);
  const leads = /^\s*((return|(const|let|var) [^=]+=|[\w$.]+ =|[\w$"'-]+:) )?$/.test(before);
  const fitted = (before + own + after).trimEnd().length <= Math.max(style.width, 100);
  const isAlone = leads && fitted && /^[,;]?\s*(\/\/.*\s*)?$/.test(after);
  // An argument of several lines keeps its margin if it goes on opening on the line of the call.
  const isTall = (it: Code): boolean =>
    isKind(it, "source") && text.slice(it.start, it.end).includes("\n");
  const hangs = call.args.some(isTall) && !/^[^(\n]*\(\r?\n/.test(own);
  if (!hangs && (isAlone || own.includes("\n"))) return code;
  return { ...call, inline: true };
}

export function declare(script: Script, name: Code, value: Code): Code {
  return [script.style.keyword, " ", name, " = ", value, script.style.semicolon];
}

export function returning(script: Script, value: Code): Code {
  return Code.block([["return ", value, script.style.semicolon]]);
}

/** A name for a parameter or a variable that hides no word of the given code. */
export function nameApart(base: string, ...code: readonly string[]): string {
  const words = new Set(code.flatMap((it) => it.match(/(?<![\w$]|[^.]\.)[\w$]+/g) ?? []));
  return numbered(base, (it) => !words.has(it));
}
