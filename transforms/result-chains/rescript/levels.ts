import type { ReScriptSource } from "../../../src/languages/rescript/source.ts";
import type {
  Case,
  Construct,
  ConstructPattern,
  Expression,
  Item,
  Pattern,
  Switch,
} from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, isExpression, pathText } from "../../../src/languages/rescript/tree.ts";

export type Family = "result" | "option";

export const constructors = {
  result: { success: "Ok", failure: "Error" },
  option: { success: "Some", failure: "None" },
} as const;

/** A switch that goes on with a success, and gives a failure back as it is. */
export interface Level {
  readonly node: Switch;
  readonly family: Family;
  /** `Ok(user)`. */
  readonly pattern: ConstructPattern;
  readonly success: Case;
  readonly failure: Case;
  /** The statements of the success. In all but the last level, they end with the next. */
  readonly items: readonly Item[];
}

/** A level and those below it, each at the end of the success of the one before. */
export function ladderFrom(node: Item | undefined, family?: Family): Level[] {
  const level = node?.kind === "switch" ? levelOf(node) : undefined;
  if (!level || (family && level.family !== family)) return [];
  return [level, ...ladderFrom(level.items.at(-1), level.family)];
}

function levelOf(node: Switch): Level | undefined {
  const [first, second, third] = node.cases;
  if (!first || !second || third || first.guard || second.guard) return undefined;
  const [success, failure] = familyOf(first.pattern) ? [first, second] : [second, first];
  const { pattern, body } = success;
  const family = familyOf(pattern);
  if (!family || pattern.kind !== "constructPattern") return undefined;
  const items = body.kind === "block" ? body.items : [body];
  const isBare = [node, pattern, ...(body.kind === "block" ? [body] : [])].every(
    (it) => it.attributes.length === 0,
  );
  if (!isBare || !pattern.args.every(alwaysMatches)) return undefined;
  if (is(failure.pattern, "anyPattern", "variablePattern")) {
    // It takes the successes that the pattern does not, as when an optional field is absent.
    if (failure === first || findAll(pattern, "recordPattern").length > 0) return undefined;
  }
  if (!propagatesFailure(failure, family)) return undefined;
  return { node, family, pattern, success, failure, items };
}

function familyOf(pattern: Pattern): Family | undefined {
  if (isConstructor(pattern, "Ok")) return "result";
  return isConstructor(pattern, "Some") ? "option" : undefined;
}

export function isConstructor(
  node: Pattern | Item | undefined,
  name: string,
): node is Construct | ConstructPattern {
  if (!is(node, "construct", "constructPattern") || node.attributes.length > 0) return false;
  return pathText(node.path).replace(/^(Belt\.)?Result\./, "") === name;
}

function alwaysMatches(pattern: Pattern): boolean {
  switch (pattern.kind) {
    case "anyPattern":
    case "variablePattern":
      return true;
    case "literalPattern":
      return pattern.value.kind === "constant" && pattern.value.type === "unit";
    case "tuplePattern":
      return pattern.items.every(alwaysMatches);
    case "recordPattern":
      return pattern.fields.every((it) => alwaysMatches(it.pattern));
    case "aliasPattern":
    case "constraintPattern":
      return alwaysMatches(pattern.pattern);
    default:
      return false;
  }
}

/** `Error(e) => Error(e)`, `Error(_) as e => e`, `None => None`, `_ => None` and their like. */
function propagatesFailure({ pattern, body }: Case, family: Family): boolean {
  const { failure } = constructors[family];
  const [only, second] = body.kind === "block" ? body.items : [body];
  if (!only || second || !isExpression(only)) return false;
  const bare = pattern.kind === "aliasPattern" ? pattern.pattern : pattern;
  const parts = bare.kind === "constructPattern" ? bare.args : [bare];
  if (bare.kind === "constructPattern" && !isConstructor(bare, failure)) return false;
  if (!parts.every((it) => is(it, "anyPattern", "variablePattern"))) return false;
  if (isVariableOf(only, pattern)) return true;
  if (only.kind !== "construct" || !isConstructor(only, failure)) return false;
  if (family === "option") return only.args.length === 0;
  const isOne = bare.kind === "constructPattern" && parts.length === 1 && only.args.length === 1;
  return isOne && isVariableOf(only.args[0], parts[0]);
}

/** Whether an expression is just the variable that a pattern binds. */
export function isVariableOf(
  expression: Expression | undefined,
  pattern: Pattern | undefined,
): boolean {
  if (expression?.kind !== "identifier" || !is(pattern, "variablePattern", "aliasPattern")) {
    return false;
  }
  return pathText(expression.path) === pattern.name.text;
}

/** What the pattern of a level binds, as it is written between the constructor's parentheses. */
export function boundText(source: ReScriptSource, { pattern }: Level): string {
  const written = source.slice({ start: pattern.path.end, end: pattern.end });
  const [first] = pattern.args;
  const last = pattern.args.at(-1);
  if (!first || !last || /^\(\s*\)+$/.test(written)) return "";
  return source.slice({ start: first.start, end: last.end });
}
