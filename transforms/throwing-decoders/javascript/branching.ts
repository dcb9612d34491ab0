import type * as t from "@babel/types";
import { posix } from "node:path";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  alwaysExits,
  descendants,
  isUndefined,
  literalOf,
  rangeOf,
} from "../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";
import { Code } from "../../../src/model/code.ts";
import { foldersAround } from "../../../src/project/packages.ts";
import { mayThrow } from "./effects.ts";
import { notedUse } from "./findings.ts";
import { constant } from "./placing.ts";
import { exceptionAt, isMovable, readsError } from "./sites.ts";
import type { Hook, Translator } from "./translator.ts";

const harmless =
  /^(Identifier|Object(Expression|Property)|ArrayExpression|(Return|Expression|Block)Statement|TS\w+)$/;

/** A `try` in which only one decode can fail, as a branch on its Result. Any other is not narrowed. */
export function branchAt(from: Translator, node: t.TryStatement, hook?: Hook): Code | undefined {
  const { script, round } = from;
  const { block, handler } = node;
  if (!handler || node.finalizer || !script.canDeclareAt(node)) return undefined;
  const applicationAt = (it: t.Node) => round.catalogue.applicationOf(script, it);
  const parts = descendants(block, (it) => !applicationAt(it));
  const [application, second] = parts.flatMap((it) => applicationAt(it) ?? []);
  if (!application || second || block.body.length !== 1 || application.key || application.formatter)
    return undefined;
  const isSafe = (it: t.Node): boolean =>
    (harmless.test(it.type) && !isUnbound(script, it)) ||
    literalOf(it) !== undefined ||
    (it.type === "AssignmentExpression" && it.operator === "=" && it.left.type === "Identifier");
  if (!parts.every((it) => it === application.node || isSafe(it))) return undefined;
  if (
    block.body[0]?.type === "ExpressionStatement" &&
    block.body[0].expression === application.node
  )
    return undefined;
  if (!script.binding(application.input) || !isMovable(from, application)) return undefined;
  if (!application.operands.every((it) => from.canHoist(it, block))) return undefined;

  const error = readsError(from, handler) ? handler.param : undefined;
  if (error && (error.type !== "Identifier" || !isUnknown(from, error))) return undefined;
  // What cannot be migrated here is met again, and reported, when the statement is read part by part.
  const model = attempt(() => from.applied(application));
  if (model instanceof Unsupported || mayThrow(model, false)) return undefined;
  const exception = exceptionAt(from, application);
  if (exception && mayThrow(model, true)) return undefined;

  const name = round.localName(script, node, "result");
  const input = from.code(application.input, hook);
  // A handler that leaves comes first, and the rest goes on at the margin.
  const [only] = block.body;
  const hasRemarks = script.comments.some((it) => contains(rangeOf(block), rangeOf(it)));
  const isFlat =
    !!only &&
    // A linter wants a `let` that is assigned once, at its own margin, to be a constant.
    only.type === "ReturnStatement" &&
    alwaysExits(handler.body.body) &&
    !hasRemarks;
  const success = from.code(isFlat ? only : block, (it) =>
    it === application.node ? `${name}.value` : hook?.(it),
  );
  const opening = rangeOf(handler.body).start + 1;
  const value = Code.call(exception ?? Code.runtime("exceptionOf"), [`${name}.error`]);
  const id = `${error?.name}${exception && script.typescript ? ": unknown" : ""}`;
  const bind = Code.indented([Code.newline, constant(script, id, value)]);
  const failure = attempt(() =>
    from.code(handler.body, hook, error ? [{ start: opening, end: opening, code: bind }] : []),
  );
  if (failure instanceof Unsupported) return undefined;
  const result = constant(script, name, Code.runtime("decode", [Code.codec(model), input]));
  const branches = isFlat
    ? [`if (!${name}.ok) `, failure, Code.newline, success]
    : [`if (${name}.ok) `, success, " else ", failure];
  return notedUse(
    from,
    [result, Code.newline, branches],
    application.node,
    application.callee,
    false,
  );
}

/** A global may not exist, and to read it then throws. */
function isUnbound(script: Script, node: t.Node): boolean {
  const isType = script.parent(node)?.type === "TSTypeReference";
  return script.isVariable(node) && !isType && !isUndefined(node) && !script.binding(node);
}

/** Whether the handler's variable is never assigned, and has the type that `exceptionOf` gives. */
function isUnknown({ script, round }: Translator, error: t.Identifier): boolean {
  const binding = script.binding(error);
  if (!binding?.constant) return false;
  if (!script.typescript) return true;
  if (/:\s*any$/.test(script.slice(error))) return false;
  const { project } = round.catalogue.symbols;
  const configs = foldersAround(script.file.path).map((it) =>
    project.read(posix.join(it, "tsconfig.json")),
  );
  const config = configs.find((it) => it !== undefined);
  if (config === undefined) {
    const tested = script
      .references(binding)
      .some((it) => script.parent(it)?.type === "BinaryExpression");
    return !!error.typeAnnotation || tested;
  }
  return /"strict":\s*true/.test(config) && !/"useUnknownInCatchVariables":\s*false/.test(config);
}
