import { applicationOf, core, outermost } from "../../languages/rescript/application.ts";
import type { Names } from "../../languages/rescript/names.ts";
import { StandardCalls } from "../../languages/rescript/standard-calls.ts";
import type { Expression, Pattern } from "../../languages/rescript/syntax.ts";
import { is } from "../../languages/rescript/tree.ts";
import type { SourceFile } from "../../project/project.ts";

const ends =
  /^(Belt\.)?Result\.(getWithDefault|getOr|mapWithDefault|mapOr|isOk|isError|forEach)U?$/;
const passesOn = /^(Belt\.)?Result\.mapU?$/;

/** Whether nothing ever looks at the error of this result, so that its type may change. */
export function isErrorUnread(names: Names, file: SourceFile, result: Expression): boolean {
  const node = outermost(result);
  const { parent } = node;
  if (is(parent, "switch") && parent.subject === node) {
    return parent.cases.every(({ pattern }) => ignoresError(pattern));
  }
  const user = is(parent, "argument") ? parent.parent : parent;
  if (!is(user, "call", "pipe")) return false;
  const isPipedInto = is(user.parent, "pipe") && user.parent.right === user;
  const { callee, args } = applicationOf(user);
  if (isPipedInto || !args[0] || core(args[0].value) !== core(node)) return false;
  const path = new StandardCalls(names, file).nameOf(callee);
  const isWhole = args.length >= (/\.map(With|Or)/.test(path) ? 3 : /\.is/.test(path) ? 1 : 2);
  return isWhole && (ends.test(path) || (passesOn.test(path) && isErrorUnread(names, file, user)));
}

function ignoresError(pattern: Pattern): boolean {
  if (pattern.kind === "orPattern") return pattern.items.every(ignoresError);
  if (pattern.kind !== "constructPattern") return is(pattern, "anyPattern", "exceptionPattern");
  return pattern.path.name.text === "Ok" || pattern.args.every((arg) => arg.kind === "anyPattern");
}
