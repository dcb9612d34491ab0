import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { arrow, literal, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import { returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import {
  alwaysExits,
  descendants,
  isVariableName,
  keyOf,
  literalOf,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import { deferredTarget, type Deferred, type Model } from "../../../src/model/model.ts";
import { Effects, effectsOf, globalName, withEffects } from "./effects.ts";
import type { Translator } from "./translator.ts";

const optionalResults = new WeakSet<Model>();
const definedMethods =
  /^(trim\w*|to(Lower|Upper)Case|slice|split|replace(All)?|pad(Start|End)|toFixed|join|flat|map|filter|length)$/;

/** `item`, passed through a function of the user's. */
export function mapped(from: Translator, item: Model, callback: t.Node): Model {
  const { script } = from;
  const found = from.round.catalogue.survey.functionOf(script, callback);
  const results = found ? returnedBy(found.fn) : [undefined];
  const exits = found?.fn.body.type !== "BlockStatement" || alwaysExits(found.fn.body.body);
  const neverNone =
    /^(Number|String|Boolean)$/.test(globalName(script, callback) ?? "") ||
    (exits && results.every((it) => it && isSomething(it)));
  const model: Model = { kind: "map", item, code: from.callback(callback), neverNone };
  const mentionsNothing = /\bundefined\b|\?\.|\breturn;|\.(find|get|at|pop)\(/;
  if (found && mentionsNothing.test(found.script.slice(found.fn))) optionalResults.add(model);
  return withEffects(model, () => effectsOf(from, callback));
}

/** A guess, which decides only whether a key is optional in a type. */
export function mayReturnUndefined(model: Model): boolean {
  return optionalResults.has(model);
}

/** Whether an expression plainly gives neither undefined nor null. */
export function isSomething(expression: t.Node): boolean {
  const node = withoutTypes(expression);
  switch (node.type) {
    case "ConditionalExpression":
      return isSomething(node.consequent) && isSomething(node.alternate);
    case "LogicalExpression":
      return node.operator !== "&&" && isSomething(node.right);
    case "CallExpression":
      if (node.callee.type === "Identifier")
        return /^(Number|String|parse(Int|Float))$/.test(node.callee.name);
      return isSomething(node.callee);
    case "MemberExpression":
      return definedMethods.test(keyOf(node) ?? "");
    default:
      return (
        (literalOf(node) ?? undefined) !== undefined ||
        /^(Object|Array|New|Binary)Expression$|^TemplateLiteral$/.test(node.type)
      );
  }
}

/** `item`, passed through a function that the migration writes and that cannot fail. */
export function converted(from: Translator, item: Model, name: string, body: Deferred): Model {
  const code = (): Doc => arrow(from.buffer.style, [name], body());
  return withEffects({ kind: "map", item, code, neverNone: true }, () => Effects.pure);
}

/** A literal that stands for itself. Unless the user wrote `as const`, its type is the wide one. */
export function constantOf(
  from: Translator,
  expression: t.Node,
  widens: boolean,
): Model | undefined {
  const { buffer, script } = from;
  const isConst = expression.type === "TSAsExpression" && /\bconst$/.test(script.slice(expression));
  const value = literalOf(isConst ? expression.expression : expression);
  if (value === undefined) return undefined;
  const model: Model = {
    kind: "constant",
    value: () => literal(buffer.style, value),
    literal: value,
  };
  if (isConst || !widens || !script.typescript || value === null) return model;
  const code = (): Doc =>
    runtimeCall(buffer, `constant<${typeof value}>`, [literal(buffer.style, value)]);
  return { kind: "reference", code, target: deferredTarget(() => model) };
}

/** A name for a new parameter that captures nothing in `code`, apart from the parts that it replaces. */
export function parameterName(
  wanted: string | undefined,
  code: readonly t.Node[],
  replaced: readonly t.Node[] = [],
): string {
  const kept = code.flatMap((it) => descendants(it, (node) => !replaced.includes(node)));
  const keys = new Set(
    kept.flatMap((it) =>
      "computed" in it && !it.computed ? ["key" in it ? it.key : it.property] : [],
    ),
  );
  const taken = kept.flatMap((it) =>
    it.type === "Identifier" && !replaced.includes(it) && !keys.has(it) ? [it.name] : [],
  );
  const usable = wanted && isVariableName(wanted);
  const base = usable && !/^(C|Codec)$|(Decoder|Codec)$/.test(wanted) ? wanted : "value";
  let name = base;
  for (let n = 2; taken.includes(name); n++) name = `${base}${n}`;
  return name;
}

/** The body of an arrow function, which must not be taken for a block. */
export function arrowBody(from: Translator, expression: t.Node, body: Doc): Doc {
  const needsParentheses =
    from.script.slice(expression).startsWith("{") || expression.type === "SequenceExpression";
  return needsParentheses ? ["(", body, ")"] : body;
}
