import type * as t from "@babel/types";
import { asObject } from "../../../src/languages/javascript/holes.ts";
import type { Stage } from "../../../src/languages/javascript/standard-library.ts";
import { isUndefined, stringOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import { inputNames } from "../../../src/plan/javascript/declarations.ts";
import { arities, type LibraryFunction } from "../functions.ts";
import { signatureOfArity } from "./coders.ts";
import { errorTag } from "./era.ts";
import { modelOf, type Site } from "./models.ts";
import type { Sketch } from "./sketch.ts";

/** Where an arrow function can stand in for a name with no parentheses. */
const takesAnyExpression =
  /^(CallExpression|ArrayExpression|ObjectProperty|VariableDeclarator|ReturnStatement|AssignmentExpression)$/;

/** A function of the library that is passed on, and not called. */
export function asValue(site: Site, { builtin, direction }: LibraryFunction): Code | undefined {
  const { migrator, script, node } = site;
  const [parent, around] = script.ancestors(node);
  if (!parent || !takesAnyExpression.test(parent.type) || around?.type === "ObjectPattern")
    return undefined;
  const isName = Object.entries(parent).some(
    ([key, it]) => it === node && /^(callee|key|id|left)$/.test(key),
  );
  if (isName || (parent.type === "ObjectProperty" && parent.shorthand)) return undefined;
  const adapter = migrator.adapter(script);
  const functions = signatureOfArity(arities[builtin]).parameters.map(
    (it) => `${direction}r_${it}`,
  );
  const parameters = functions.map((it) => adapter.embed(it, direction));
  const args = functions.map((_, index): Sketch => ({ kind: "parameter", index }));
  const model = modelOf({ ...site, parameters }, { kind: "builtin", name: builtin, args });
  const input = inputNames[direction];
  return Code.fn([...functions, input], adapter.run(Code.codec(model), input, direction));
}

/** `error(path, message, value)` only builds its result. */
export function errorResult(site: Site, [only, more]: readonly Stage<t.Node>[]): Code | undefined {
  const { migrator, script, node } = site;
  const [path, message, value, extra] = only?.args ?? [];
  if (more || !path || !message || !value || extra) return undefined;
  const tag = Code.literal(errorTag(migrator.eras.hasNumericTags(script)));
  const error = Code.object([
    ["path", pathOf(site, path)],
    ["message", site.copy(message)],
    ["value", site.copy(value)],
  ]);
  return asObject(
    script,
    node,
    Code.object([
      ["TAG", tag],
      ["_0", error],
    ]),
  );
}

/** The path is an optional argument, and the empty string without one. */
function pathOf(site: Site, path: t.Node): Code {
  if (isUndefined(path)) return Code.literal("");
  const text = site.copy(path);
  if (stringOf(path) !== undefined || (path.type === "BinaryExpression" && path.operator === "+"))
    return text;
  return [path.type === "Identifier" ? text : ["(", text, ")"], " ?? ", Code.literal("")];
}
