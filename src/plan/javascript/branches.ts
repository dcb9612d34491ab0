// A `try` around one decode becomes a branch on its Result.
import type * as t from "@babel/types";
import { linesOf } from "../../languages/javascript/comments.ts";
import { globalName } from "../../languages/javascript/effects.ts";
import { declare, nameApart } from "../../languages/javascript/holes.ts";
import type { Script } from "../../languages/javascript/script.ts";
import {
  alwaysExits,
  descendants,
  evaluatedWith,
  isUndefined,
  literalOf,
  rangeOf,
} from "../../languages/javascript/syntax.ts";
import { contains, type Range } from "../../layout/edit.ts";
import { startsLine } from "../../layout/lines.ts";
import { Code } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { noteUse } from "./callers.ts";

/** Some of the user's code, with its legacy code migrated, and other code in place of some nodes. */
export type Copier = (
  range: Range,
  nodes: readonly t.Node[],
  holes: ReadonlyMap<t.Node, Code>,
) => Code;

/** The one decode in the block of a `try`. */
export interface Guarded {
  /** The expression that gave the decoded value. Without one, the block returned it. */
  readonly node: t.Node | undefined;
  /** The name of the decoder, for messages. */
  readonly subject: t.Node;
  readonly model: Model;
  readonly input: Code;
}

/** What the handler of a `try` does when the decode fails. */
export interface Recovery {
  readonly statements: readonly t.Statement[];
  /** Given the runtime's error: the code for the expressions that looked at the old one. */
  holes?(error: Code): ReadonlyMap<t.Node, Code>;
  /** Given the same: a statement to run first. */
  prelude?(error: Code): Code;
}

/** Whether some statements can stand where the `try` does. */
export function canBranch(
  script: Script,
  node: t.Node,
): node is t.TryStatement & { handler: t.CatchClause } {
  if (node.type !== "TryStatement") return false;
  return !!node.handler && !node.finalizer && script.enclosingStatement(node) === node;
}

export function branchOnResult(
  script: Script,
  node: t.TryStatement,
  guarded: Guarded,
  recovery: Recovery,
  copy: Copier,
): Code {
  const result = Code.runtime("decode", [Code.codec(guarded.model), guarded.input]);
  const subject = { name: resultName(script, node), result, node: guarded.node };
  const code = branchOn(script, node, subject, recovery, copy);
  return noteUse({ script, node, subject: guarded.subject }, code);
}

/** In place of a `try`: a variable `name` for the Result, and a branch on it. */
export function branchOn(
  script: Script,
  node: t.TryStatement,
  guarded: Pick<Guarded, "node"> & { readonly name: string; readonly result: Code },
  recovery: Recovery,
  copy: Copier,
): Code {
  const { name, result } = guarded;
  const [value, error] = [`${name}.value`, `${name}.error`];
  const lines = (statements: readonly t.Node[], holes: ReadonlyMap<t.Node, Code>): Code[] => {
    const [first, last] = [statements[0], statements.at(-1)];
    return first && last ? [copy(linesOf(script, first, last), statements, holes)] : [];
  };
  const success = guarded.node
    ? lines(node.block.body, new Map([[guarded.node, value]]))
    : [`return ${value}${script.style.semicolon}`];
  const failure = [
    ...(recovery.prelude ? [recovery.prelude(error)] : []),
    ...lines(recovery.statements, recovery.holes?.(error) ?? new Map()),
  ];
  // A handler that leaves comes first, and the rest goes on at the margin. But a linter wants a `let`
  // that is assigned once, at its own margin, to be a constant.
  const [only] = node.block.body;
  const assigns = only?.type === "ExpressionStatement" && script.style.keyword !== "var";
  // Inside a function that is written on one line, there is no margin for more.
  const isInline =
    !startsLine(script.text, rangeOf(node).start) &&
    !script.slice(node).includes("\n") &&
    !!script.style.semicolon;
  const newline = isInline ? " " : Code.newline;
  const block = (statements: Code[]): Code =>
    isInline ? ["{ ", statements.map((it) => [it, " "]), "}"] : Code.block(statements);
  const branch: Code =
    alwaysExits(recovery.statements) && !(guarded.node && assigns)
      ? [`if (!${name}.ok) `, block(failure), newline, success]
      : [`if (${name}.ok) `, block(success), failure.length > 0 ? [" else ", block(failure)] : ""];
  return [declare(script, name, result), newline, branch];
}

/** Each `try` of a function gets a name of its own, as they may end up in one block. */
function resultName(script: Script, node: t.TryStatement): string {
  const owner = script.enclosingFunction(node);
  const tries = evaluatedWith(owner?.body ?? script.program).filter(
    (it) => it === node || (it.type === "TryStatement" && mayBeBranched(script, it)),
  );
  const taken = descendants(owner ?? script.program).flatMap((it) =>
    script.isVariable(it) ? [it.name] : [],
  );
  for (let earlier = tries.indexOf(node); earlier > 0; earlier--)
    taken.push(nameApart("result", ...taken));
  return nameApart("result", ...taken);
}

/**
 * Under a handler that catches everything, the decode is the outermost call, which `JSON.parse(read())`
 * is not. Under one that throws other errors again, it may be any call.
 */
function mayBeBranched(script: Script, { block, handler }: t.TryStatement): boolean {
  const rethrows = !!handler && descendants(handler).some((it) => it.type === "ThrowStatement");
  return descendants(block, (it) => rethrows || it.type !== "CallExpression").some(
    (it) => it.type === "CallExpression" && globalName(script, it.callee) === undefined,
  );
}

const harmless =
  /^(Identifier|Object(Expression|Property)|ArrayExpression|(Return|Expression|Block)Statement|TS\w+)$/;

/**
 * For a handler that catches everything: the one call in the block of a `try`, if its value is used and
 * nothing else there can throw. The caller must still show that the codec and its input cannot.
 */
export function soleCall(script: Script, node: t.TryStatement): t.CallExpression | undefined {
  const parts = descendants(node.block, (it) => it.type !== "CallExpression");
  const [call] = parts.filter((it) => it.type === "CallExpression");
  const [only, second] = node.block.body;
  if (!call || second || !script.canDeclareAt(node)) return undefined;
  if (only?.type === "ExpressionStatement" && only.expression === call) return undefined;
  const isSafe = (it: t.Node): boolean =>
    it === call ||
    literalOf(it) !== undefined ||
    (harmless.test(it.type) && !isUnbound(script, it)) ||
    (it.type === "AssignmentExpression" &&
      it.operator === "=" &&
      /^(let|var)$/.test(script.binding(it.left)?.kind ?? ""));
  return parts.every(isSafe) ? call : undefined;
}

/** A global may not exist, and to read it then throws. */
function isUnbound(script: Script, node: t.Node): boolean {
  const isType = script.parent(node)?.type === "TSTypeReference";
  return script.isVariable(node) && !isType && !isUndefined(node) && !script.binding(node);
}

export function readsError(script: Script, { param }: t.CatchClause): boolean {
  const binding = script.binding(param);
  return binding ? script.references(binding).length > 0 : !!param;
}

/** The whole of a handler that does not look at its error. */
export function catchAll(script: Script, handler: t.CatchClause): Recovery | undefined {
  const { body } = handler.body;
  const isRemarkOnly =
    body.length === 0 && script.comments.some((it) => contains(rangeOf(handler), rangeOf(it)));
  return readsError(script, handler) || isRemarkOnly ? undefined : { statements: body };
}
