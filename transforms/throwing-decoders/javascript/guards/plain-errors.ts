// Under `--plain`, which of the user's errors give way to the codec's own.
import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import type { SourceContext } from "../../../../src/languages/javascript/modules/origins.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { descendants, keyOf, stringOf } from "../../../../src/languages/javascript/syntax.ts";
import { isTestedFor } from "../../../../src/plan/plain.ts";

/** Whether what a guard throws is only a message: no handler tests for its class, and that holds nothing else. */
export function givesWay(at: SourceContext, error: t.Node, depth = 0): boolean {
  const { script, origins } = at;
  if (
    !origins.project.plain ||
    depth > 4 ||
    (error.type !== "NewExpression" && error.type !== "CallExpression")
  )
    return false;
  const origin = origins.of(script, error.callee);
  if (origin?.kind === "external" && error.type === "CallExpression" && !origin.file) {
    // `assert` throws an error that it is given in place of a message.
    const given = error.arguments.find((it) => it.type === "NewExpression");
    return given ? givesWay(at, given, depth + 1) : !isTestedFor(origins.project, "AssertionError");
  }
  const found = error.type === "CallExpression" && origins.functionOf(script, error.callee);
  if (!found) return isOnlyMessage(at, error.callee, arityOf(error.arguments));
  // A function that throws or makes the error, as `fail(message)` does, and does nothing else.
  const inner = descendants(found.fn.body);
  const made = inner.flatMap((it) =>
    (it.type === "ThrowStatement" || it.type === "ReturnStatement") && it.argument
      ? [it.argument]
      : [],
  );
  const errors = found.fn.body.type === "BlockStatement" ? made : [found.fn.body];
  return (
    errors.length > 0 &&
    !inner.some((it) => it.type === "ExpressionStatement") &&
    errors.every((it) => givesWay(found, it, depth + 1))
  );
}

function isOnlyMessage(at: SourceContext, name: t.Node, arity: number, depth = 0): boolean {
  const { script, origins } = at;
  const global = globalName(script, name);
  if (global)
    return (
      /^(Type|Range|Syntax|Eval|URI|Reference)?Error$/.test(global) &&
      arity < 2 &&
      (global === "Error" || !isTestedFor(origins.project, global))
    );
  const origin = depth < 8 ? origins.of(script, name) : undefined;
  if (origin?.kind !== "value" || origin.node.type !== "ClassDeclaration") return false;
  const { id, superClass, body } = origin.node;
  if (!id || !superClass || isTestedFor(origins.project, id.name)) return false;
  // A status or a code is there to be read, perhaps by a framework.
  const holdsMore = descendants(body).some(
    (it) =>
      it.type === "TSParameterProperty" ||
      (it.type === "CallExpression" &&
        /^(Object|Reflect)\.(assign|set|definePropert\w+)$/.test(
          globalName(origin.script, it.callee) ?? "",
        ) &&
        stringOf(it.arguments[1]) !== "name") ||
      ((it.type === "ClassProperty" || it.type === "ClassMethod") &&
        !/^(name|constructor)$/.test(origin.script.slice(it.key))) ||
      (it.type === "AssignmentExpression" &&
        (it.left.type !== "MemberExpression" || keyOf(it.left) !== "name")) ||
      (stringOf(it) !== undefined &&
        /^\w+$/.test(stringOf(it) ?? "") &&
        isTestedFor(origins.project, stringOf(it) ?? "")),
  );
  const passed = arityOfSuper(origin.script, body, arity);
  return (
    !holdsMore &&
    isOnlyMessage({ script: origin.script, origins: at.origins }, superClass, passed, depth + 1)
  );
}

function arityOf(args: readonly t.Node[]): number {
  return args.some((it) => it.type === "SpreadElement") ? Infinity : args.length;
}

/** How many arguments a class hands to its base, if it is given `arity`. An Error's second holds its `cause`. */
function arityOfSuper(script: Script, body: t.ClassBody, arity: number): number {
  const fn = body.body.find((it) => it.type === "ClassMethod" && it.kind === "constructor");
  if (fn?.type !== "ClassMethod") return arity;
  const isAbsent = (argument: t.Node): boolean =>
    fn.params.slice(arity).some((it) => it === script.binding(argument)?.identifier);
  const counts = descendants(fn).flatMap((it) =>
    it.type === "CallExpression" && it.callee.type === "Super"
      ? arityOf(it.arguments.filter((argument) => !isAbsent(argument)))
      : [],
  );
  return Math.max(0, ...counts);
}
