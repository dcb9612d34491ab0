import { applicationOf, core } from "../../../languages/rescript/application.ts";
import { effectsOfStandard } from "../../../languages/rescript/effects.ts";
import { neverReturns, tailsOf } from "../../../languages/rescript/evaluation.ts";
import { presumed } from "../../../languages/rescript/names.ts";
import { StandardCalls } from "../../../languages/rescript/standard-calls.ts";
import type { Expression, Node } from "../../../languages/rescript/syntax.ts";
import { findAll, is, isExpression } from "../../../languages/rescript/tree.ts";
import type { Recogniser } from "../../../plan/rescript/invocation.ts";
import { Rewriter } from "../../../plan/rescript/rewriter.ts";
import type { SourceFile } from "../../../project/project.ts";
import type { Place } from "./values.ts";

/** Code that ends in an exception. */
export interface Failure {
  readonly place: Place;
  /** Set if all that the code does is to word the library's exception and raise it. */
  readonly message: Expression | undefined;
}

export function failureAt(w: Rewriter, place: Place): Failure | undefined {
  const { recogniser } = w;
  const { file } = place;
  const node = core(place.node);
  const items = node.kind === "block" ? node.items : [node];
  const last = items.at(-1);
  const message = last && isExpression(last) ? raisedMessage(w, file, last) : undefined;
  const before = items.slice(0, -1);
  // A variable that holds data was computed earlier, whatever that took.
  const computed = [...place.scope].flatMap(([{ parent }, { kind }]) =>
    parent?.kind === "letBinding" && parent.value && kind !== "callable" && kind !== "data"
      ? [parent.value]
      : [],
  );
  const isOnlyWords =
    message &&
    before.every((it) => is(it, "let", "open")) &&
    [...before, message].every((it) => onlyComputes(recogniser, file, it, new Set(computed)));
  if (isOnlyWords) return { place, message };
  const raises = (it: Expression): boolean =>
    neverReturns(recogniser.names, file, it) || raisedMessage(w, file, it) !== undefined;
  return tailsOf(node).every(raises) ? { place, message: undefined } : undefined;
}

/** The message, if some code raises the library's exception. */
export function raisedMessage(
  { recogniser }: Rewriter,
  file: SourceFile,
  code: Expression,
  peel = core,
): Expression | undefined {
  const { callee, args } = applicationOf(code, peel);
  const standard = new StandardCalls(recogniser.names, file);
  const written = [callee, ...args.map((it) => peel(it.value))];
  const [fn, exception, other] = standard.nameOf(callee) === "@@" ? written.slice(1) : written;
  if (!fn || standard.nameOf(fn) !== "raise" || other || exception?.kind !== "construct")
    return undefined;
  return recogniser.isException(exception) ? exception.args[0] : undefined;
}

/** A function from outside the project whose result goes into a message is taken to have no effect. */
function onlyComputes(
  recogniser: Recogniser,
  file: SourceFile,
  code: Node,
  seen: Set<Node>,
): boolean {
  if (seen.has(code)) return true;
  seen.add(code);
  const { names } = recogniser;
  const acts = (it: Node): boolean =>
    is(it, "assignment", "extension", "while", "for") ||
    (it.kind === "binary" && it.operator === ":=") ||
    (it.kind === "block" && it.items.slice(0, -1).some(isExpression));
  if (findAll(code, "assignment", "extension", "while", "for", "binary", "block").some(acts))
    return false;
  return findAll(code, "identifier").every((it) => {
    const meaning = presumed(names.resolve(file, it));
    if (meaning?.kind !== "definition") {
      const path = meaning?.path ?? "";
      return (
        effectsOfStandard(path) !== "logs" &&
        !/^(raise|failwith)$/.test(path) &&
        recogniser.calleeAt(it)?.direction !== "decode"
      );
    }
    const { node } = meaning;
    if (node.kind === "external") return /^(%identity|.*stringify)$/.test(node.primitive.value);
    const value = node.parent?.kind === "letBinding" && node.parent.value;
    return !value || onlyComputes(recogniser, meaning.file, value, seen);
  });
}
