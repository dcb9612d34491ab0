import { standsAlone } from "../../../src/languages/rescript/disambiguation.ts";
import { strictParts, tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import { presumed, type Names } from "../../../src/languages/rescript/names.ts";
import type { Expression, Node, Switch } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, findAll, is, walk } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import { hasEffectfulSibling } from "./surroundings.ts";

/** Why the success of a switch would do something else inside a callback, if it would. */
export function callbackObstacle(
  names: Names,
  file: SourceFile,
  top: Switch,
  success: Expression,
): string | undefined {
  if (awaits(success)) {
    return "a callback cannot `await`. On ReScript 12, turn on `LetUnwrap` and run again";
  }
  if (recurs(names, file, top, success)) {
    return "a recursive call in a callback would use the stack, where now it may be a loop";
  }
  if (findAll(success, "extension").some((it) => /^(bs\.)?(raw|debugger)$/.test(it.name.text))) {
    return "raw JavaScript may depend on the function and the names around it";
  }
  if (hasEffectfulSibling(top)) {
    return "it runs before the operands beside it, and a call would not. Give it a `let` of its own";
  }
  return undefined;
}

function awaits(code: Node): boolean {
  let found = false;
  walk(code, (node) => {
    found ||= node.kind === "unary" && node.operator === "await";
    return node.kind === "function" ? "skip" : undefined;
  });
  return found;
}

/** Whether the code ends in a call of a recursive function that it is part of. */
function recurs(names: Names, file: SourceFile, top: Switch, code: Expression): boolean {
  const patterns = ancestorsOf(top).flatMap((it) =>
    it.kind === "let" && it.recursive ? it.bindings.map(({ pattern }) => pattern) : [],
  );
  const calls = patterns.length > 0 ? tailsOf(code).filter((it) => is(it, "call", "pipe")) : [];
  return calls
    .flatMap((it) => findAll(it, "identifier"))
    .some((identifier) => {
      const meaning = presumed(names.resolve(file, identifier));
      const isOwn = meaning?.kind === "definition" && meaning.file === file;
      return isOwn && patterns.some((it) => contains(it, meaning.node));
    });
}

/** Whether the compiler needs to know the type of this value before it reads it. */
export function needsExpectedType(names: Names, file: SourceFile, value: Expression): boolean {
  return !standsAlone(names, file, value) || tailsOf(value).some(needsInference);
}

/** The parameters of a function, and the signature of a packed module, come from what is expected. */
function needsInference(node: Expression): boolean {
  if (node.kind === "function") return node.parameters.length > 0;
  if (node.kind === "pack") return !node.type;
  const isContainer = is(
    node,
    "construct",
    "polyVariant",
    "tuple",
    "array",
    "list",
    "object",
    "record",
  );
  return isContainer && (strictParts(node) ?? []).flatMap(tailsOf).some(needsInference);
}
