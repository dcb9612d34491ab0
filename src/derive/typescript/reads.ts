import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { declaration, runtimeCall } from "../../languages/javascript/compose.ts";
import type { Replacement } from "../../languages/javascript/edit-buffer.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { rangeOf } from "../../languages/javascript/syntax.ts";
import type { Range } from "../../layout/edit.ts";
import type { Derived, Sites } from "./sites.ts";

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

/** A call that gives a Result. The code branches on it if it only fell back, and else throws as before. */
export function rewriteRead(sites: Sites, read: Read, derived: Derived, unchecked: string): void {
  const { script, whole, input, form } = read;
  const isText = form === "text";
  const buffer = sites.buffers.of(script);
  const typeArgument = read.losesItsType ? derived.typeArgument : "";
  const decoding = (): Doc =>
    runtimeCall(buffer, (isText ? "decodeString" : "decode") + typeArgument, [
      derived.codec ?? `${buffer.runtime()}.${unchecked}`,
      [form === "promise" ? "await " : "", sites.copy(script, input, throwing)],
    ]);
  // Under an annotation there is no cast, and the input is all that is replaced.
  const throwing: Replacement = {
    ...withParentheses(script, whole),
    code: () => runtimeCall(buffer, "getOrThrow", [decoding()]),
  };
  const guard = isText && script.binding(input) ? guardAround(script, whole) : undefined;
  if (!guard) {
    sites.replace(script, throwing);
    return;
  }
  const { style } = buffer;
  const result = buffer.isFree("result") ? "result" : buffer.freeName("decoded");
  const code = (): Doc =>
    builders.join(builders.hardline, [
      declaration(style, result, decoding()),
      `if (${result}.ok) return ${result}.value${style.semicolon}`,
      ...guard.fallback.map((it) => sites.copy(script, it)),
    ]);
  sites.replace(script, { ...rangeOf(guard.statement), code });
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
