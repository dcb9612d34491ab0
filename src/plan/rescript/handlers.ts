import { applicationOf } from "../../languages/rescript/application.ts";
import { standsAlone } from "../../languages/rescript/disambiguation.ts";
import { isEffectless } from "../../languages/rescript/evaluation.ts";
import { presumed } from "../../languages/rescript/names.ts";
import type { Case, Expression, Pattern, Switch, Try } from "../../languages/rescript/syntax.ts";
import { findAll, is } from "../../languages/rescript/tree.ts";
import { Code, type Hole } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { arrow } from "../../model/rescript-code.ts";
import { readAt } from "./codecs.ts";
import { hoisted, readsOfVariable } from "./hoisting.ts";
import { noteMessageTest } from "./message-tests.ts";
import { effectfulOperands } from "./operands.ts";
import { hole, type Rewriter } from "./rewriter.ts";

/** A handler right around a decode becomes a switch on its Result. */
export function rewriteHandler(w: Rewriter, node: Try | Switch): Code | undefined {
  if (node.cases.some((it) => w.round.decisions.isLeft(it))) return undefined;
  const caught = (it: Case): Pattern | undefined =>
    node.kind === "try"
      ? it.pattern
      : it.pattern.kind === "exceptionPattern"
        ? it.pattern.pattern
        : undefined;
  const namesIt = (it: Case): boolean =>
    findAll(it.pattern, "constructPattern").some((part) => w.recogniser.isException(part));
  const [handler, ...others] = node.cases.filter(namesIt);
  if (!handler) return undefined;
  const pattern = caught(handler);
  const [message] =
    pattern?.kind === "constructPattern" && w.recogniser.pathOf(pattern) ? pattern.args : [];
  if (others.length > 0 || handler.guard || !is(message, "anyPattern", "variablePattern"))
    return undefined;
  const isPlain = (it: Case): boolean => {
    const exception = caught(it);
    if (!exception) return findAll(it.pattern, "exceptionPattern").length === 0;
    if (it.start >= handler.start) return true;
    // An earlier case must not catch the failure too, as `exception Mine = DecodeError` would.
    const meaning = presumed(w.names.resolve(w.file, exception));
    const declared = meaning?.kind === "definition" ? meaning.node : undefined;
    const isAlias = is(declared, "constructorDeclaration") && declared.alias;
    return exception.kind === "constructPattern" && !isAlias;
  };
  if (!node.cases.every(isPlain)) return undefined;

  // `try Some(decode(json))` puts its constructor in the case for success.
  const guarded = w.recogniser.peel(node.kind === "try" ? node.body : node.subject);
  const [wrapped, ...more] =
    node.kind === "try" && guarded.kind === "construct" ? guarded.args : [];
  const code = wrapped && more.length === 0 ? w.recogniser.peel(wrapped) : guarded;
  const decode = decodeIn(w, code, node.kind === "switch");
  if (!decode) return undefined;

  w.note(node, "use", "This handler becomes a switch on the Result.");
  w.noteSwallowed(node, decode.model);
  if (pattern?.kind === "constructPattern") noteMessageTest(w, pattern);
  const subject = Code.runtime("decode", [
    hoisted(w, code, decode.model, decode.json) ?? Code.codec(decode.model),
    w.code(decode.json),
  ]);
  const print = (it: Case): Code => {
    if (it === handler) return failureCase(w, it, message);
    if (node.kind === "switch")
      return caught(it) ? w.code(it) : withPattern(w, it, ["Ok(", w.code(it.pattern), ")"]);
    const exception = w.code(it.pattern);
    return withPattern(w, it, [
      "exception ",
      is(it.pattern, "orPattern", "aliasPattern") ? ["(", exception, ")"] : exception,
    ]);
  };
  if (node.kind === "switch")
    return w.code(node, [
      hole(node.subject, subject),
      ...node.cases.map((it) => hole(it, print(it))),
    ]);

  const success = w.code(guarded, [hole(code, "value")]);
  const cases = node.cases.map((it) => {
    const comments = w.source.commentsIn({ start: w.source.startWithComments(it), end: it.start });
    return [
      comments.map(({ text }) => [Code.newline, text]),
      Code.newline,
      w.source.text[it.start] === "|" ? "" : "| ",
      print(it),
    ];
  });
  return [
    "switch ",
    subject,
    " {",
    Code.newline,
    "| ",
    arrow("Ok(value)", success),
    cases,
    Code.newline,
    "}",
  ];
}

/** The codec and the JSON for guarded code, if no other decode in it could fail outside the codec. */
function decodeIn(
  w: Rewriter,
  code: Expression,
  isSubject: boolean,
): { model: Model; json: Expression } | undefined {
  if (w.round.decisions.containsLeft(code)) return undefined;
  const read = readAt(w, code);
  if (read) {
    const { callee, args } = applicationOf(read.subject, w.recogniser.peel);
    // The library's parser raises another exception, which passes this handler.
    const parses =
      w.recogniser.mentions.has(callee) &&
      !w.recogniser.invocationOf(read.subject) &&
      args.every((it) => isEffectless(it.value));
    const isSafe =
      (parses || isEffectless(read.subject)) && effectfulOperands(w, read.invocation).length === 0;
    return isSafe ? { model: read.model, json: read.subject } : undefined;
  }

  return isSubject || standsAlone(w.names, w.file, code) ? readsOfVariable(w, code) : undefined;
}

function withPattern(w: Rewriter, it: Case, pattern: Code, ...holes: readonly Hole[]): Code {
  return w.code(it, [hole(it.pattern, pattern), ...holes]);
}

function failureCase(w: Rewriter, handler: Case, message: Pattern): Code {
  const { names } = w;
  const variable = names.definitionAt(w.file, message, "value");
  const uses = variable ? names.usesOf(variable) : [];
  const isInterpolated =
    variable !== undefined && w.source.interpolates(handler, variable.name.text);
  if (!variable || (uses.length === 0 && !isInterpolated))
    return withPattern(w, handler, "Error(_)");
  const error = w.localName(handler, ["error"]);
  const explanation = [Code.runtime("explain"), `(${error})`];
  const [only] = uses;
  if (only?.certain && uses.length === 1 && !isInterpolated && only.node.parent?.kind !== "jsx") {
    return withPattern(w, handler, `Error(${error})`, hole(only.node, explanation));
  }
  const bar = w.source.text[handler.start] === "|" ? "| " : "";
  return [
    bar,
    arrow(`Error(${error})`, [
      [`let ${variable.name.text} = `, explanation],
      Code.newline,
      w.code(handler.body),
    ]),
  ];
}
