// A loop that only checks: each of some keys, each item of an array, or each entry of a dictionary.
import type * as t from "@babel/types";
import {
  EffectsAnalysis,
  globalName,
  worstOf,
  type Knowledge,
} from "../../../../src/languages/javascript/effects.ts";
import { isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import type { SourceContext } from "../../../../src/languages/javascript/modules/origins.ts";
import type { Binding } from "../../../../src/languages/javascript/scopes.ts";
import { Script } from "../../../../src/languages/javascript/script.ts";
import { encloses, keyOf } from "../../../../src/languages/javascript/syntax.ts";
import { wrap, type Effects } from "../../../../src/model/model.ts";
import { partsOf } from "../../../../src/model/properties.ts";
import { valueTypeOf } from "../../../../src/model/values.ts";
import { stringsOf } from "../../../../src/read/javascript/constants.ts";
import { keepsType } from "../../../../src/read/javascript/facts.ts";
import { loopOf, soleVariable, type Loop } from "../../../../src/read/javascript/statements.ts";
import { assertionIn, refusalOf } from "../../../../src/read/javascript/throws.ts";
import { afterTypeTest, collectionOf, entryOf, requireArray } from "./collections.ts";
import { Flow } from "./flow.ts";
import { giveUp } from "./input.ts";
import type { Entry } from "./steps.ts";

/** More keys than this are a table, which is better left a loop. */
const MOST_KEYS = 24;

export function checkEach(flow: Flow, statement: t.Node, loop: Loop): void {
  const { names } = flow;
  const keys = stringsOf(names.script, loop.source);
  if (keys) {
    if (loop.index || keys.length > MOST_KEYS) giveUp();
    for (const key of keys)
      flow.include(names.withLiterals(statement, [[loop.item, key]]), loop.body);
    return;
  }
  const entry = entryOf(names.script, loop.source, loop.item);
  if (entry && loop.index) giveUp();
  const parts = entry ?? { source: loop.source, item: loop.item, index: loop.index };
  const path = names.pathOf(parts.source) ?? giveUp();
  if (!entry && statement.type !== "ForOfStatement") requireArray(flow, loop.source);
  const whole = collectionOf(flow, path, { ...parts, body: loop.body }, true);
  const model = entry ? wrap("unchanged", whole) : whole;
  flow.push({ kind: "check", path, apply: (before) => afterTypeTest(names, before, model) });
}

/**
 * The checks with which a loop among the remaining statements starts, as the codec of its array. They can all run before
 * it if the rest of the loop cannot throw, and changes only the variables that are declared right above it.
 */
export function checksOfLoop(
  flow: Flow,
  tail: readonly t.Node[],
): { entry: Entry; checks: readonly t.Statement[] } | undefined {
  const { names } = flow;
  const { from, script } = names;
  const at = tail.findIndex((it) => !isEmptyOrLiteral(script, soleVariable(script, it)?.init));
  const loop = loopOf(from, tail[at]);
  const path = loop && names.pathOf(loop.source);
  if (!loop || !path || !flow.isChecked(path, "array")) return undefined;
  const isCheck = (it: t.Statement): boolean =>
    it.type === "IfStatement"
      ? !it.alternate && !!refusalOf(from, [it.consequent])
      : !!assertionIn(from, it);
  const count = loop.body.findIndex((it) => !isCheck(it));
  if (count < 1) return undefined;
  const checks = loop.body.slice(0, count);
  const list = collectionOf(flow, path, { ...loop, body: checks }, true);
  const [item = giveUp()] = partsOf(list);
  const isTyped = !script.typescript || keepsType(item);
  const scratch = tail.slice(0, at).map((it) => soleVariable(script, it)?.binding);
  const isStillUsed = script
    .references(script.binding(loop.index) ?? script.binding(loop.item) ?? giveUp())
    .some((it) => !checks.some((check) => encloses(check, it)));
  if (
    !isTyped ||
    !isStillUsed ||
    !onlyFills(from, loop.body.slice(count), scratch, new Map([[loop.item, valueTypeOf(item)]]))
  )
    giveUp();
  const step = flow.push({
    kind: "result",
    path,
    apply: (before) => afterTypeTest(names, before, list),
  });
  const name = names.nameFor(path, tail, [loop.source]);
  return { entry: { name, value: { kind: "result", step }, node: loop.source }, checks };
}

function isEmptyOrLiteral(script: Script, node: t.Node | undefined): boolean {
  if (node?.type !== "NewExpression") return !!node && isLiteralData(node);
  return node.arguments.length === 0 && /^(Map|Set)$/.test(globalName(script, node.callee) ?? "");
}

/** Whether code cannot throw, and changes nothing but these variables and the collections that they hold. */
function onlyFills(
  { script, origins }: SourceContext,
  code: readonly t.Node[],
  variables: readonly (Binding | undefined)[],
  types: Knowledge["types"],
): boolean {
  const isOwn = (node: t.Node): boolean =>
    !!script.binding(node) && variables.includes(script.binding(node));
  const ofAll = (nodes: readonly t.Node[]): Effects =>
    worstOf(nodes.map((it) => analysis.ofCode(script, it)));
  const analysis: EffectsAnalysis = new EffectsAnalysis(origins, {
    types,
    seesAnyJson: true,
    effectsAt(_, node) {
      if (node.type === "AssignmentExpression" && node.operator === "=" && isOwn(node.left))
        return ofAll([node.right]);
      const callee = node.type === "CallExpression" && node.callee;
      if (!callee || callee.type !== "MemberExpression" || !isOwn(callee.object)) return undefined;
      const isPlain =
        script.binding(callee.object)?.constant &&
        /^(push|includes|add|has|set|get)$/.test(keyOf(callee) ?? "");
      return isPlain ? ofAll(node.arguments) : undefined;
    },
  });
  return ofAll(code) === "pure";
}
