import type * as t from "@babel/types";
import { runtimeCall } from "../../../../src/languages/javascript/compose.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { descendants, isFunction, keyOf } from "../../../../src/languages/javascript/syntax.ts";
import { deferredTarget, type Model } from "../../../../src/model/model.ts";
import type { Catalogue } from "../catalogue.ts";
import { Effects, withEffects } from "../effects.ts";
import type { Translator } from "../translator.ts";
import type { Library } from "./library.ts";

/**
 * A decoder of the library that stays as it is, and runs inside the codec around it. Undefined where it
 * cannot, so that the construct around it has to stay instead.
 */
export function opaque(
  from: Translator,
  library: Library,
  node: t.Node,
  reason: string,
): Model | undefined {
  const { script, buffer, round } = from;
  const { catalogue } = round;
  const { adapter } = library;
  const head = headOf(catalogue, script, node);
  // A parameter that took a decoder now takes a codec, which the library cannot run.
  const takesCodec = descendants(node).some((it) => catalogue.ownerOf(script, it));
  if (!adapter || takesCodec || adapter.excludes?.test(head ?? "")) return undefined;

  const code = () => {
    round.opaque.set(node, { script, reason: catalogue.anyUse(script, node) ? undefined : reason });
    return from.borrow(node)();
  };
  const effects = runsUserCode(catalogue, script, node) ? Effects.impure : Effects.pure;
  if (adapter.runner === undefined) return withEffects({ kind: "fromGuard", code }, () => effects);
  const { runner } = adapter;
  const neverNone = adapter.givesValue?.test(head ?? "") === true;
  const target = withEffects<Model>({ kind: "fromThrowing", code, neverNone }, () => effects);
  return {
    kind: "reference",
    code: () => runtimeCall(buffer, runner, [code()], true),
    target: deferredTarget(() => target),
  };
}

/** The library's name or method that makes the decoder, seen through definitions and mere checks. */
function headOf(catalogue: Catalogue, script: Script, node: t.Node, depth = 0): string | undefined {
  const definition = depth < 20 ? catalogue.anyUse(script, node)?.definition : undefined;
  if (definition) return headOf(catalogue, definition.script, definition.value, depth + 1);
  const callee = node.type === "CallExpression" ? node.callee : node;
  const name = catalogue.member(script, callee)?.name;
  if (name !== undefined || callee.type !== "MemberExpression") return name;
  const isCheck = /^(describe|reject|refine|refineType)$/.test(keyOf(callee) ?? "");
  return isCheck ? headOf(catalogue, script, callee.object, depth) : undefined;
}

function runsUserCode(catalogue: Catalogue, from: Script, root: t.Node): boolean {
  const pending = new Map([[root, from]]);
  for (const [code, script] of pending) {
    for (const node of descendants(code, (it) => !catalogue.anyUse(script, it))) {
      const definition = catalogue.anyUse(script, node)?.definition;
      if (definition) pending.set(definition.value, definition.script);
      else if (isFunction(node) || (script.isVariable(node) && !catalogue.member(script, node)))
        return true;
    }
  }
  return false;
}
