import { applicationOf, core } from "../../../languages/rescript/application.ts";
import { effectsOfStandard } from "../../../languages/rescript/effects.ts";
import { changesState, neverReturns, tailsOf } from "../../../languages/rescript/evaluation.ts";
import type { Meaning } from "../../../languages/rescript/names.ts";
import { leadsTo } from "../../../languages/rescript/reachability.ts";
import { StandardCalls } from "../../../languages/rescript/standard-calls.ts";
import type { Expression, Node } from "../../../languages/rescript/syntax.ts";
import { is, isExpression } from "../../../languages/rescript/tree.ts";
import type { Rewriter } from "../../../plan/rescript/rewriter.ts";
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
    parent?.kind === "letBinding" && kind !== "callable" && kind !== "data" ? [parent] : [],
  );
  const isOnlyWords =
    message &&
    before.every((it) => is(it, "let", "open")) &&
    [...before, message].every((it) => onlyComputes(w, file, it, new Set(computed)));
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
  { names, recogniser }: Rewriter,
  file: SourceFile,
  code: Node,
  seen: Set<Node>,
): boolean {
  const acts = (at: SourceFile, it: Node, unseen: Meaning | undefined): boolean => {
    if (changesState(it) || is(it, "extension", "while", "for")) return true;
    if (it.kind === "block") return it.items.slice(0, -1).some(isExpression);
    if (unseen?.kind === "definition")
      return (
        unseen.node.kind === "external" &&
        !/^(%identity|.*stringify)$/.test(unseen.node.primitive.value)
      );
    const path = it.kind === "identifier" ? new StandardCalls(names, at).nameOf(it) : "";
    const decodes =
      it.kind === "identifier" && path !== "" && recogniser.calleeAt(it)?.direction === "decode";
    return decodes || effectsOfStandard(path) === "logs" || /^(raise|failwith)$/.test(path);
  };
  return !leadsTo(names, file, code, acts, seen);
}
