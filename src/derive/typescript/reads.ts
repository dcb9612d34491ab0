import type * as t from "@babel/types";
import type { Script } from "../../languages/javascript/script.ts";
import { encloses, evaluatedWith, rangeOf } from "../../languages/javascript/syntax.ts";
import type { Range } from "../../layout/edit.ts";
import { Code } from "../../model/code.ts";
import {
  branchOn,
  canBranch,
  catchAll,
  soleCall,
  type Copier,
  type Recovery,
} from "../../plan/javascript/branches.ts";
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
  const result = decoding(
    read.losesItsType ? codec : { ...codec, typeArgument: "" },
    [form === "promise" ? "await " : "", argumentOf(input)],
    form !== "text",
  );
  const guard = form === "text" && script.binding(input) ? guardAround(script, whole) : undefined;
  if (!guard) {
    sites.replace(script, withParentheses(script, whole), getOrThrow(result));
    return;
  }
  const { statement, recovery } = guard;
  const buffer = sites.buffers.of(script);
  const body = script.enclosingFunction(statement)?.body ?? script.program;
  const isOnly = evaluatedWith(body).every((it) => it.type !== "TryStatement" || it === statement);
  const name = isOnly && buffer.isFree("result") ? "result" : buffer.freeName("decoded");
  const copy: Copier = (range, _, holes) =>
    Code.source(
      range,
      [...holes].map(([node, code]) => ({ ...withParentheses(script, node), code })),
    );
  const code = branchOn(script, statement, { name, result, node: whole }, recovery, copy);
  sites.replace(script, rangeOf(statement), code);
}

/** A `try` in a function that has nothing to catch but the read, and does not look at the error. */
function guardAround(
  script: Script,
  read: t.Node,
): { statement: t.TryStatement; recovery: Recovery } | undefined {
  const [, statement] = script.ancestors(script.enclosingStatement(read));
  if (!statement || !canBranch(script, statement) || !script.enclosingFunction(statement))
    return undefined;
  const call = soleCall(script, statement);
  const recovery = call && encloses(read, call) ? catchAll(script, statement.handler) : undefined;
  return recovery && { statement, recovery };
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
