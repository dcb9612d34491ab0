import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { applicationOf, isPlaceholder } from "../../../src/languages/rescript/application.ts";
import { array, arrow, call, huggingCall } from "../../../src/languages/rescript/compose.ts";
import type { Expression } from "../../../src/languages/rescript/syntax.ts";
import { stringValue } from "../../../src/languages/rescript/tree.ts";
import { apply, loose } from "./calls.ts";
import { isShiftedByPipe } from "./invocation.ts";
import type { Rewriter } from "./rewriter.ts";

/** The library's values that are no combinators, calls of merged encoders, and `raise(DecodeError)`. */
export function rewriteFunction(w: Rewriter, node: Expression): Doc | undefined {
  const { callee, args } = applicationOf(node, w.recogniser.peel);
  const [only, ...others] = args;
  const isCall = only && !only.label && only.value.kind !== "placeholder" && others.length === 0;
  if (callee.kind !== "identifier" || isShiftedByPipe(node) || (!isCall && callee !== node))
    return undefined;
  const argument = only?.value;

  if (argument) {
    const codec = w.round.merging.codecFor(w, callee);
    if (codec !== undefined) return apply(w, node, argument, w.name("encode"), codec);
    const message =
      callee.path.name.text === "raise" ? raisedMessage(w, callee, argument) : undefined;
    if (message) {
      w.tally.use(node, "This `DecodeError` becomes a failure of the runtime's.");
      return call(w.name("fail"), [w.copy(message)]);
    }
  }

  const path = w.survey.pathOf(callee);
  const text = path === "Json.stringify" && argument ? encodedText(w, node, argument) : undefined;
  if (text !== undefined) return text;
  const renamed = path && newName(w, path);
  const isObject = path === "Json.Encode.object_";
  // A plain call or a `->` only needs the new name.
  if (renamed ? argument && (node.kind !== "pipe" || node.operator === "->") : !isObject)
    return undefined;
  w.tally.use(node, `\`${path}\` moves off bs-json.`);
  if (renamed && argument?.kind === "switch") {
    const gap = w.source.text.slice(argument.end, callee.start);
    return [w.copy(argument), gap.includes("\n") ? builders.hardline : "", "->", renamed];
  }
  if (renamed) return argument ? call(renamed, [w.copy(argument)]) : renamed;
  return argument ? objectOf(w, argument) : loose(node, arrow("value", objectOf(w, "value")));
}

/** `stringify` of what a merged encoder gives. */
function encodedText(w: Rewriter, node: Expression, json: Expression): Doc | undefined {
  const {
    callee,
    args: [value, ...others],
  } = applicationOf(json, w.recogniser.peel);
  const isCall =
    callee.kind === "identifier" && value && !isPlaceholder(value) && others.length === 0;
  const codec =
    isCall && !w.round.decisions.holdsLeft(json) ? w.round.merging.codecFor(w, callee) : undefined;
  if (!value || codec === undefined) return undefined;
  w.tally.use(node, "`Json.stringify` moves off bs-json.");
  return apply(w, node, value.value, w.name("encodeString"), codec);
}

function newName(w: Rewriter, path: string): string | undefined {
  if (path === "Json.stringify") return w.emitter.standard("Js.Json.stringify");
  if (path === "Json.parse") return w.name("parseOrNone");
  if (path === "Json.parseOrRaise") return w.name("parseOrThrow");
  return path === "Json.Encode.null" ? w.name("jsonNull") : undefined;
}

function raisedMessage(
  w: Rewriter,
  callee: Expression,
  argument: Expression,
): Expression | undefined {
  const exception = w.recogniser.peel(argument);
  if (exception.kind !== "construct" || w.survey.pathOf(exception) !== "Json.Decode.DecodeError")
    return undefined;
  return w.survey.names.foreignPath(w.file, callee) === "raise" ? exception.args[0] : undefined;
}

/** The keys and values of a list that is written out, with keys that are too. */
export function entriesOf(w: Rewriter, list: Expression): [string, Expression][] | undefined {
  const node = w.recogniser.peel(list);
  if (node.kind !== "list" || node.attributes.length > 0) return undefined;
  const entries = node.items.flatMap((item): [string, Expression][] => {
    const [key, value] = item.kind === "tuple" ? item.items : [];
    const text = stringValue(key);
    // bs-json assigns, which for this key sets the prototype and writes nothing.
    return text === undefined || text === "__proto__" || !value ? [] : [[text, value]];
  });
  return entries.length === node.items.length ? entries : undefined;
}

function objectOf(w: Rewriter, entries: Expression | string): Doc {
  const list = typeof entries !== "string" && entriesOf(w, entries) && w.recogniser.peel(entries);
  if (!list || list.kind !== "list") {
    const pairs = typeof entries === "string" ? entries : w.copy(entries);
    return call(w.emitter.standard("Js.Json.object_"), [
      call(w.emitter.standard("Js.Dict.fromList"), [pairs]),
    ]);
  }
  if (!/\n|\/\*/.test(w.source.slice(list))) {
    return huggingCall(w.name("jsonObject"), [array(list.items.map((item) => w.copy(item)))]);
  }
  const brackets = [
    { start: list.start, end: list.start + "list{".length, doc: "[" },
    { start: list.end - 1, end: list.end, doc: "]" },
  ];
  return [w.name("jsonObject"), "(", w.copyRange(list, list.items, brackets), ")"];
}
