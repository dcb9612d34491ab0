import type * as t from "@babel/types";
import { inPlace } from "../../../src/languages/javascript/holes.ts";
import { runsOnlyIf } from "../../../src/languages/javascript/narrowing.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { keyOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import { noteUse } from "../../../src/plan/javascript/callers.ts";
import type { Hook, Translator } from "./translator.ts";

/** `decoder.decode(json)`, whose Result is the runtime's in all but its error. */
export function resultCallAt(
  from: Translator,
  node: t.CallExpression,
  hook?: Hook,
): Code | undefined {
  const { script, round } = from;
  const { callee, arguments: args } = node;
  const [json, extra] = args;
  if (callee.type !== "MemberExpression" || keyOf(callee) !== "decode") return undefined;
  if (!json || extra || json.type === "SpreadElement" || !from.isDecoder(callee.object))
    return undefined;
  const isLibrarys = round.catalogue.libraryOf(script, callee.object)?.thrower === "verify";
  if (!isLibrarys || !ignoresError(script, node)) return undefined;
  const operands = [Code.codec(from.decoder(callee.object)), from.code(json, hook)];
  return noteUse(
    { script, node, subject: callee.object },
    inPlace(script, node, Code.runtime("decode", operands)),
  );
}

function ignoresError(script: Script, call: t.Node): boolean {
  const holder = script.parent(call);
  const binding = holder?.type === "VariableDeclarator" ? script.binding(holder.id) : undefined;
  if (binding && (!binding.constant || binding.identifier.typeAnnotation)) return false;
  const isSuccess = (test: t.Node): boolean =>
    test.type === "MemberExpression" &&
    keyOf(test) === "ok" &&
    !!binding &&
    script.binding(test.object) === binding;
  const isExported =
    binding && script.topStatement(call).type.startsWith("Export") && script.isTopLevel(binding);
  return (
    !isExported &&
    (binding ? script.references(binding) : [call]).every((use) => {
      const read = script.parent(use);
      const key = read?.type === "MemberExpression" ? keyOf(read) : undefined;
      // The library's type lets `value` be read of a failure too, and the runtime's does not.
      return (
        key === "ok" ||
        (key === "value" && (!script.typescript || runsOnlyIf(script, use, isSuccess)))
      );
    })
  );
}
