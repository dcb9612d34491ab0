import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { literal } from "../../../src/languages/javascript/compose.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import { isUndefined, rangeOf, stringOf } from "../../../src/languages/javascript/syntax.ts";
import { bracketed } from "../../../src/layout/brackets.ts";
import type { Deferred, Model } from "../../../src/model/model.ts";
import { arities, type LibraryFunction } from "../functions.ts";
import { errorTag } from "./era.ts";
import { signatureOfArity } from "./coders.ts";
import { modelOf, type Site } from "./models.ts";
import type { Sketch, Stage } from "./sketch.ts";
import { printArrow } from "./wrappers.ts";

/** Where an arrow function can stand in for a name with no parentheses. */
const takesAnyExpression =
  /^(CallExpression|ArrayExpression|ObjectProperty|VariableDeclarator|ReturnStatement|AssignmentExpression)$/;

/** A function of the library that is passed on, and not called. */
export function asValue(site: Site, { builtin, direction }: LibraryFunction): Deferred | undefined {
  const { migrator, script, buffer, node } = site;
  const [parent, around] = script.ancestors(node);
  if (!parent || !takesAnyExpression.test(parent.type) || around?.type === "ObjectPattern")
    return undefined;
  const isName = Object.entries(parent).some(
    ([key, it]) => it === node && /^(callee|key|id|left)$/.test(key),
  );
  if (isName || (parent.type === "ObjectProperty" && parent.shorthand)) return undefined;
  const signature = signatureOfArity(arities[builtin]);
  const numericTags = migrator.eras.hasNumericTags(script);
  const functions = signature.parameters.map((_, index): Sketch => ({
    kind: "parameter",
    index,
  }));
  const parameters: Doc[] = [];
  const codec = modelOf(
    { ...site, parameters },
    { kind: "builtin", name: builtin, args: functions },
  );
  const model = (args: readonly Model[]): Model => {
    parameters.push(...args.map((it) => printModel(it, buffer)));
    return codec;
  };
  return () => printArrow(buffer, { direction, signature, numericTags, model });
}

/** `error(path, message, value)` only builds its result. */
export function errorResult(
  site: Site,
  [only, more]: readonly Stage<t.Node>[],
): Deferred | undefined {
  const { migrator, script, buffer, node } = site;
  const { style } = buffer;
  const [path, message, value, extra] = only?.args ?? [];
  if (more || !path || !message || !value || extra) return undefined;
  const tag = literal(style, errorTag(migrator.eras.hasNumericTags(script)));
  const object = (entries: Readonly<Record<string, Doc>>): Doc => {
    const items = Object.entries(entries).map(([key, doc]) => ({ doc: [key, ": ", doc] }));
    return bracketed("{", items, "}", { ...style, padded: true });
  };
  const printPath = (): Doc => {
    if (isUndefined(path)) return literal(style, "");
    const text = site.copy(path)();
    if (stringOf(path) !== undefined || (path.type === "BinaryExpression" && path.operator === "+"))
      return text;
    return [path.type === "Identifier" ? text : ["(", text, ")"], " ?? ", literal(style, "")];
  };
  const opens = script
    .ancestors(node)
    .some(
      (it) =>
        rangeOf(it.type === "ArrowFunctionExpression" ? it.body : it).start ===
          rangeOf(node).start && /^(ArrowFunctionExpression|ExpressionStatement)$/.test(it.type),
    );
  return () => {
    const error = object({
      path: printPath(),
      message: site.copy(message)(),
      value: site.copy(value)(),
    });
    const result = object({ TAG: tag, _0: error });
    return opens ? ["(", result, ")"] : result;
  };
}
