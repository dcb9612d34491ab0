import type * as t from "@babel/types";
import type { Script } from "../../languages/javascript/script.ts";
import { rangeOf } from "../../languages/javascript/syntax.ts";
import type { Range } from "../../layout/edit.ts";
import { Code } from "../../model/code.ts";
import { decoding, getOrThrow } from "../calls.ts";
import type { Derived } from "../findings.ts";
import type { JavaScriptSites } from "./sites.ts";

/** A read that checks nothing. */
export interface Read {
  readonly script: Script;
  /** What is replaced: the call, with the casts around it. */
  readonly whole: t.Node;
  /** Text, a value that is already parsed, or the promise of one, as `form` says. */
  readonly input: t.Node;
  readonly form: "text" | "value" | "promise";
  /** Whether the type was written in what is replaced. */
  readonly losesItsType: boolean;
}

/** The user's expression, as an argument of a call. */
export function argumentOf(node: t.Node): Code {
  const source = Code.source(rangeOf(node));
  return node.type === "SequenceExpression" ? ["(", source, ")"] : source;
}

/** The new code branches on the Result if the old only fell back, and else throws as before. */
export function rewriteRead(sites: JavaScriptSites, read: Read, codec: Derived): void {
  const { script, whole, input, form } = read;
  const decoded = decoding(
    read.losesItsType ? codec : { ...codec, typeArgument: "" },
    [form === "promise" ? "await " : "", argumentOf(input)],
    form !== "text",
  );
  const guard = form === "text" && script.binding(input) ? guardAround(script, whole) : undefined;
  if (!guard) {
    sites.replace(script, withParentheses(script, whole), getOrThrow(decoded));
    return;
  }
  const buffer = sites.buffers.of(script);
  const { keyword, semicolon } = buffer.style;
  const result = buffer.isFree("result") ? "result" : buffer.freeName("decoded");
  const statements = [
    [`${keyword} ${result} = `, decoded, semicolon],
    `if (${result}.ok) return ${result}.value${semicolon}`,
    ...guard.fallback.map((it) => Code.source(rangeOf(it))),
  ];
  sites.replace(script, rangeOf(guard.statement), Code.join(Code.newline, statements));
}

/** `try { return read; } catch { ... }` at the end of a function, with nothing else to catch. */
function guardAround(
  script: Script,
  read: t.Node,
): { statement: t.Node; fallback: readonly t.Node[] } | undefined {
  const [exit, block, statement, body, fn] = script.ancestors(read);
  if (exit?.type !== "ReturnStatement" || statement?.type !== "TryStatement") return undefined;
  const { handler, finalizer } = statement;
  const isAlone = statement.block === block && statement.block.body.length === 1 && !finalizer;
  const isLast =
    body?.type === "BlockStatement" &&
    body.body.at(-1) === statement &&
    fn === script.enclosingFunction(read);
  if (!isAlone || !isLast || !handler) return undefined;
  const error = script.binding(handler.param);
  const ignoresError =
    !handler.param || (error !== undefined && script.references(error).length === 0);
  const declares = handler.body.body.some((it) => it.type.endsWith("Declaration"));
  const { start, end } = rangeOf(statement);
  const hasComments = script.comments.some(
    (it) => start < rangeOf(it).start && rangeOf(it).end < end,
  );
  return ignoresError && !declares && !hasComments
    ? { statement, fallback: handler.body.body }
    : undefined;
}

/** The parentheses that only a cast or an `await` needed go with it. */
function withParentheses({ text, typescript }: Script, node: t.Node): Range {
  const { start, end } = rangeOf(node);
  const isLoose = ["TSAsExpression", "TSTypeAssertion", "AwaitExpression"].includes(node.type);
  // JSDoc's cast is a comment before parentheses, and needs them.
  const grouped =
    isLoose && typescript && node.extra?.["parenStart"] === start - 1 && text[end] === ")";
  return grouped && !/\w/.test(text.charAt(start - 2))
    ? { start: start - 1, end: end + 1 }
    : { start, end };
}
