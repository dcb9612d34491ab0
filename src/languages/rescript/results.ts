// What code does with the error of a `result`.
import type { SourceFile } from "../../project/project.ts";
import { applicationOf, core, outermost } from "./application.ts";
import type { Names, Use } from "./names.ts";
import { sourceOf } from "./source.ts";
import { StandardCalls } from "./standard-calls.ts";
import type { Expression, Node, NodeOf, Pattern, Type } from "./syntax.ts";
import { enclosing, is } from "./tree.ts";

const ends =
  /^(Belt\.)?Result\.(getWithDefault|getOr|mapWithDefault|mapOr|isOk|isError|forEach)U?$/;
const passesOn = /^(Belt\.)?Result\.mapU?$/;

/**
 * Whether nothing ever looks at the error of this result, so that its type may change. `readers` are
 * the functions that may be given the result or its error all the same.
 */
export function isErrorUnread(
  names: Names,
  file: SourceFile,
  result: Expression,
  readers?: RegExp,
): boolean {
  const standard = new StandardCalls(names, file);
  const isRead = ({ node }: Use): boolean =>
    !is(node, "identifier") || !readers?.test(userOf(standard, node)?.path ?? "");
  const isUnread = (pattern: Pattern): boolean => {
    // The sides of an or-pattern share their variables, and a `j` template names one in its text.
    const isPlain = is(pattern, "variablePattern") && !enclosing(pattern, "orPattern");
    const variable = isPlain && names.definitionAt(file, pattern, "value");
    if (!variable) return is(pattern, "anyPattern");
    const arm = enclosing(pattern, "case") ?? pattern;
    return (
      !names.usesOf(variable).some(isRead) && !sourceOf(file).interpolates(arm, variable.name.text)
    );
  };
  const ignoresError = (pattern: Pattern): boolean => {
    if (pattern.kind === "orPattern") return pattern.items.every(ignoresError);
    if (pattern.kind !== "constructPattern") return is(pattern, "anyPattern", "exceptionPattern");
    return pattern.path.name.text === "Ok" || pattern.args.every(isUnread);
  };
  const node = outermost(result);
  if (is(node.parent, "switch") && node.parent.subject === node)
    return node.parent.cases.every(({ pattern }) => ignoresError(pattern));
  const { call, path = "", count = 0 } = userOf(standard, node) ?? {};
  if (!call || readers?.test(path)) return !!call;
  const isWhole = count >= (/\.map(With|Or)/.test(path) ? 3 : /\.is/.test(path) ? 1 : 2);
  return (
    isWhole &&
    (ends.test(path) || (passesOn.test(path) && isErrorUnread(names, file, call, readers)))
  );
}

/** The call whose first argument a value is, the function's full name, and how many arguments it gets. */
function userOf(standard: StandardCalls, value: Expression) {
  const { parent } = outermost(value);
  const call = is(parent, "argument") ? parent.parent : parent;
  if (!is(call, "call", "pipe")) return undefined;
  const isPipedInto = is(call.parent, "pipe") && call.parent.right === call;
  const { callee, args } = applicationOf(call);
  const isFirst = !isPipedInto && args[0] && core(args[0].value) === core(value);
  return isFirst ? { call, path: standard.nameOf(callee), count: args.length } : undefined;
}

/** What shows that a pattern stands for an error: its type, an `Error(...)` around it, or a call of `mapError`. */
export function errorEvidence({
  parent,
}: Node): Type | NodeOf<"constructPattern" | "call"> | undefined {
  if (is(parent, "aliasPattern")) return errorEvidence(parent);
  if (is(parent, "constructPattern")) return parent.path.name.text === "Error" ? parent : undefined;
  if (!is(parent, "constraintPattern", "parameter", "letBinding")) return undefined;
  const call = is(parent, "parameter") ? enclosing(parent, "call") : undefined;
  const isMapping = is(call?.callee, "identifier") && call.callee.path.name.text === "mapError";
  return parent.type ?? (isMapping ? call : undefined);
}
