import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { applicationOf } from "../../../src/languages/rescript/application.ts";
import { arrow, call } from "../../../src/languages/rescript/compose.ts";
import { standsAlone } from "../../../src/languages/rescript/disambiguation.ts";
import { isEffectless } from "../../../src/languages/rescript/evaluation.ts";
import type {
  Case,
  Construct,
  ConstructPattern,
  Expression,
  Node,
  Pattern,
  Switch,
  Try,
} from "../../../src/languages/rescript/syntax.ts";
import { findAll, is } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Substitution } from "../../../src/layout/verbatim.ts";
import type { Model } from "../../../src/model/model.ts";
import { readAt } from "./declarative.ts";
import { bodyModel } from "./functions.ts";
import { hoisted } from "./hoisting.ts";
import { decodeError, parseError } from "./library.ts";
import { noteMessageTest } from "./messages.ts";
import { effectfulIngredients } from "./operands.ts";
import type { Rewriter } from "./rewriter.ts";

const { hardline } = builders;

/** The library's exceptions become the runtime's, wherever they are made or matched. */
export function rewriteException(
  w: Rewriter,
  node: Construct | ConstructPattern,
): Substitution[] | undefined {
  const isAnnotation = w.survey.annotations.has(node);
  const path = w.survey.pathOf(node) ?? w.survey.annotations.get(node);
  if (path !== decodeError && path !== parseError) return undefined;
  const name = path === decodeError ? "DecodeFailure" : "ParseFailure";
  w.tally.use(node, `\`${node.path.name.text}\` becomes \`${name}\`.`);
  if (node.kind === "constructPattern" && path === decodeError) noteMessageTest(w, node);
  const { start, end } = node.path;
  return [
    { start, end, doc: isAnnotation ? name : w.name(`Exn.${name}`) },
    ...node.args.flatMap((it) => w.substitutionsIn(it)),
  ];
}

/** A handler right around a decode becomes a switch on its Result. */
export function rewriteHandler(w: Rewriter, node: Try | Switch): Doc | undefined {
  if (node.cases.some((it) => w.round.decisions.isLeft(it))) return undefined;
  const caught = (it: Case): Pattern | undefined =>
    node.kind === "try"
      ? it.pattern
      : it.pattern.kind === "exceptionPattern"
        ? it.pattern.pattern
        : undefined;
  const namesIt = (it: Case): boolean =>
    findAll(it.pattern, "constructPattern").some((part) => w.survey.pathOf(part) === decodeError);
  const [handler, ...others] = node.cases.filter(namesIt);
  if (!handler) return node.kind === "switch" ? switchOnParse(w, node) : undefined;
  const pattern = caught(handler);
  const [message] =
    pattern?.kind === "constructPattern" && w.survey.pathOf(pattern) ? pattern.args : [];
  if (others.length > 0 || handler.guard || !is(message, "anyPattern", "variablePattern"))
    return undefined;
  const isPlain = (it: Case): boolean => {
    const exception = caught(it);
    if (!exception) return findAll(it.pattern, "exceptionPattern").length === 0;
    return it.start >= handler.start || exception.kind === "constructPattern";
  };
  if (!node.cases.every(isPlain)) return undefined;

  // `try Some(decode(json))` puts its constructor in the case for success.
  const guarded = w.recogniser.peel(node.kind === "try" ? node.body : node.subject);
  const [wrapped, ...more] =
    node.kind === "try" && guarded.kind === "construct" ? guarded.args : [];
  const code = wrapped && more.length === 0 ? w.recogniser.peel(wrapped) : guarded;
  const decode = decodeIn(w, code, node.kind === "switch");
  if (!decode) return undefined;

  w.tally.use(node, "This handler becomes a switch on the Result.");
  w.tally.swallowed(node, decode.model);
  if (pattern?.kind === "constructPattern") noteMessageTest(w, pattern);
  const subject = call(w.name("decode"), [
    hoisted(w, code, decode.model, decode.json) ?? w.print(decode.model),
    w.copy(decode.json),
  ]);
  const print = (it: Case): Doc => {
    if (it === handler) return failureCase(w, it, message);
    if (node.kind === "switch")
      return caught(it) ? w.copy(it) : withPattern(w, it, ["Ok(", w.copy(it.pattern), ")"]);
    const exception = w.copy(it.pattern);
    return withPattern(w, it, [
      "exception ",
      is(it.pattern, "orPattern", "aliasPattern") ? ["(", exception, ")"] : exception,
    ]);
  };
  if (node.kind === "switch") {
    const docs = new Map<Node, Doc>([
      [node.subject, subject],
      ...node.cases.map((it) => [it, print(it)] as const),
    ]);
    return w.replacing(docs, () => w.copyRange(node, [...docs.keys()]));
  }
  const success =
    code === guarded ? "value" : w.replacing(new Map([[code, "value"]]), () => w.copy(guarded));
  const cases = node.cases.map((it) => {
    const comments = w.source.commentsIn({ start: w.source.startWithComments(it), end: it.start });
    return [
      comments.map(({ text }) => [hardline, text]),
      hardline,
      w.source.text[it.start] === "|" ? "" : "| ",
      print(it),
    ];
  });
  return [
    "switch ",
    subject,
    " {",
    hardline,
    "| ",
    arrow("Ok(value)", success),
    cases,
    hardline,
    "}",
  ];
}

/** The codec and the JSON for guarded code, if no other decode in it could fail outside the codec. */
function decodeIn(
  w: Rewriter,
  code: Expression,
  isSubject: boolean,
): { model: Model; json: Expression } | undefined {
  const { names } = w.survey;
  if (w.round.decisions.holdsLeft(code)) return undefined;
  const read = readAt(w, code);
  if (read) {
    const { callee, args } = applicationOf(read.subject, w.recogniser.peel);
    const parses =
      w.survey.pathOf(callee) === "Json.parseOrRaise" && args.every((it) => isEffectless(it.value));
    const isSafe =
      (parses || isEffectless(read.subject)) &&
      effectfulIngredients(w, read.invocation).length === 0;
    return isSafe ? { model: read.model(), json: read.subject } : undefined;
  }

  const subjects = findAll(code, "call", "pipe").flatMap((it) => {
    const invocation = w.recogniser.invocationOf(it);
    return invocation?.direction === "decode" && invocation.subject
      ? [w.recogniser.peel(invocation.subject)]
      : [];
  });
  const [json] = subjects;
  const variable = json?.kind === "identifier" && names.resolve(w.file, json);
  if (
    !json ||
    !variable ||
    variable.kind !== "definition" ||
    variable.file !== w.file ||
    contains(code, variable.node)
  )
    return undefined;
  const awaits = findAll(code, "unary").some((it) => it.operator === "await");
  if (awaits || (!isSubject && !standsAlone(names, w.file, code))) return undefined;
  const model = bodyModel(w, variable, code, undefined);
  return model && (model.kind !== "reader" || subjects.length > 1) ? { model, json } : undefined;
}

function withPattern(w: Rewriter, it: Case, pattern: Doc): Doc {
  const { start, end } = it.pattern;
  return w.copyRange(
    it,
    [...(it.guard ? [it.guard] : []), it.body],
    [{ start, end, doc: pattern }],
  );
}

function failureCase(w: Rewriter, handler: Case, message: Pattern): Doc {
  const { names } = w.survey;
  const variable = names.definitionAt(w.file, message, "value");
  const uses = variable ? names.usesOf(variable) : [];
  const isInterpolated =
    variable !== undefined && w.source.interpolates(handler, variable.name.text);
  if (!variable || (uses.length === 0 && !isInterpolated))
    return withPattern(w, handler, "Error(_)");
  const error = w.localName(handler, ["error"]);
  const explanation = `${w.name("explain")}(${error})`;
  const [only] = uses;
  if (only?.certain && uses.length === 1 && !isInterpolated && only.node.parent?.kind !== "jsx") {
    return w.replacing(new Map([[only.node, explanation]]), () =>
      withPattern(w, handler, `Error(${error})`),
    );
  }
  const bar = w.source.text[handler.start] === "|" ? "| " : "";
  return [
    bar,
    arrow(`Error(${error})`, [
      `let ${variable.name.text} = ${explanation}`,
      hardline,
      w.copy(handler.body),
    ]),
  ];
}

/** A switch on `Json.parse` becomes one on the Result of `C.parse`. */
function switchOnParse(w: Rewriter, node: Switch): Doc | undefined {
  const {
    callee,
    args: [text, ...others],
  } = applicationOf(node.subject, w.recogniser.peel);
  if (w.survey.pathOf(callee) !== "Json.parse" || !text || others.length > 0) return undefined;
  if (w.round.decisions.stays(w.file, callee)) return undefined;
  const patterns = node.cases.map((it) => it.pattern);
  if (!patterns.every((it) => is(it, "constructPattern", "anyPattern"))) return undefined;
  w.tally.use(node.subject, "`Json.parse` becomes a switch on a Result.");
  const renamed = patterns.flatMap((it) => {
    if (it.kind !== "constructPattern") return [];
    return [
      { start: it.path.start, end: it.path.end, doc: it.args.length > 0 ? "Ok" : "Error(_)" },
    ];
  });
  const { start, end } = node.subject;
  return w.copyRange(node, node.cases, [
    ...renamed,
    { start, end, doc: call(w.name("parse"), [w.copy(text.value)]) },
  ]);
}
