import { applicationOf } from "../../../src/languages/rescript/application.ts";
import { enclosed } from "../../../src/languages/rescript/brackets.ts";
import type {
  Construct,
  ConstructorDeclaration,
  ConstructPattern,
  Expression,
  Node,
  Switch,
  TypeReference,
} from "../../../src/languages/rescript/syntax.ts";
import { is } from "../../../src/languages/rescript/tree.ts";
import { Code, type Hole } from "../../../src/model/code.ts";
import { arrow, huggingCall } from "../../../src/model/rescript-code.ts";
import { runCodec } from "../../../src/plan/rescript/calls.ts";
import { modelOf } from "../../../src/plan/rescript/codecs.ts";
import type { Read } from "../../../src/plan/rescript/front-end.ts";
import { isShiftedByPipe } from "../../../src/plan/rescript/invocation.ts";
import { noteMessageTest } from "../../../src/plan/rescript/message-tests.ts";
import { hole, type Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import { entriesOf } from "../../../src/read/rescript/encoders.ts";
import { raisedMessage } from "../../../src/read/rescript/evaluation/failures.ts";
import { decodeError, parseError } from "./library.ts";
import type { LibraryUses } from "./mentions.ts";

/** These encoders give the very array or dictionary, so what is added to it later is written too. */
const casts: Readonly<Record<string, string>> = {
  jsonDict: "Js.Json.object_",
  stringArray: "Js.Json.stringArray",
  numberArray: "Js.Json.numberArray",
  boolArray: "Js.Json.booleanArray",
};

/** The calls of encoders that run no codec. */
export function rewriteCast(w: Rewriter, { invocation, subject }: Read): Code | undefined {
  const { combinator = "" } = invocation.callee;
  const value = [w.code(subject)];
  if (combinator === "jsonArray")
    return (subject.kind === "array" ? huggingCall : Code.call)(Code.runtime(combinator), value);
  const cast = casts[combinator];
  return cast === undefined ? undefined : Code.call(w.standard(cast), value);
}

/** The library's exceptions, types and values that are no combinators. */
export function rewriteLibraryUse(w: Rewriter, uses: LibraryUses, node: Node): Hole[] | undefined {
  if (is(node, "construct", "constructPattern", "constructorDeclaration"))
    return rewriteException(w, uses, node);
  if (node.kind === "switch") return switchOnParse(w, node);
  const isPlain = node.attributes.length === 0 || uses.mentions.has(node);
  const code =
    node.kind === "typeReference"
      ? rewriteType(w, node)
      : isPlain && is(node, "identifier", "call", "pipe")
        ? rewriteFunction(w, node)
        : undefined;
  return code === undefined ? undefined : [hole(node, code)];
}

/** The library's exceptions become the runtime's, wherever they are made, matched or renamed. */
function rewriteException(
  w: Rewriter,
  uses: LibraryUses,
  node: Construct | ConstructPattern | ConstructorDeclaration,
): Hole[] | undefined {
  const path = w.recogniser.pathOf(node) ?? uses.annotations.get(node);
  const written = node.kind === "constructorDeclaration" ? node.alias : node.path;
  if (!written || (path !== decodeError && path !== parseError)) return undefined;
  const name = path === decodeError ? "DecodeFailure" : "ParseFailure";
  w.note(node, "use", `\`${written.name.text}\` becomes \`${name}\`.`);
  if (node.kind === "constructPattern" && path === decodeError) noteMessageTest(w, node);
  return [hole(written, uses.annotations.has(node) ? name : Code.runtime(`Exn.${name}`))];
}

/** A switch on `Json.parse` becomes one on the Result of `C.parse`. */
function switchOnParse(w: Rewriter, node: Switch): Hole[] | undefined {
  const { callee, args } = applicationOf(node.subject, w.recogniser.peel);
  const [text, ...others] = args;
  if (w.recogniser.pathOf(callee) !== "Json.parse" || !text || others.length > 0) return undefined;
  const { decisions } = w.round;
  if (decisions.stays(w.file, callee) || node.cases.some((it) => decisions.isLeft(it)))
    return undefined;
  const patterns = node.cases.map((it) => it.pattern);
  if (!patterns.every((it) => is(it, "constructPattern", "anyPattern"))) return undefined;
  w.note(node.subject, "use", "`Json.parse` becomes a switch on a Result.");
  const renamed = patterns.flatMap((it) =>
    it.kind === "constructPattern" ? [hole(it.path, it.args.length > 0 ? "Ok" : "Error(_)")] : [],
  );
  return [...renamed, hole(node.subject, Code.runtime("parse", [w.code(text.value)]))];
}

function rewriteType(w: Rewriter, node: TypeReference): Code | undefined {
  const path = w.recogniser.pathOf(node);
  const [value] = node.args;
  if (path === undefined || !value) return undefined;
  w.note(node, "use", `\`${path}\` is written out as a function type.`);
  const item = w.code(value);
  const json = w.standard("Js.Json.t");
  const type =
    path === "Json.Decode.decoder"
      ? [json, " => ", item]
      : [is(value, "typeReference", "typeVariable") ? item : ["(", item, ")"], " => ", json];
  const { parent } = node;
  const isBeforeArrow =
    parent?.kind === "function" ||
    w.source.slice(node).startsWith("(") ||
    (parent?.kind === "parameterType" && parent.start === parent.parent?.start);
  return isBeforeArrow ? ["(", type, ")"] : type;
}

/** The library's plain functions, and `raise(DecodeError(...))`. */
function rewriteFunction(w: Rewriter, node: Expression): Code | undefined {
  const { callee, args } = applicationOf(node, w.recogniser.peel);
  const [only, ...others] = args;
  const isCall = only && !only.label && only.value.kind !== "placeholder" && others.length === 0;
  if (callee.kind !== "identifier" || isShiftedByPipe(node) || (!isCall && callee !== node))
    return undefined;
  const argument = only?.value;
  const message = argument && raisedMessage(w, w.file, node, w.recogniser.peel);
  if (message) {
    w.note(node, "use", "This `DecodeError` becomes a failure of the runtime's.");
    return Code.runtime("fail", [w.code(message)]);
  }

  const path = w.recogniser.pathOf(callee);
  const text = path === "Json.stringify" && argument ? encodedText(w, node, argument) : undefined;
  if (text !== undefined) return text;
  const renamed = path && newName(w, path);
  const isObject = path === "Json.Encode.object_";
  // A plain call or a `->` only needs the new name.
  if (renamed ? argument && (node.kind !== "pipe" || node.operator === "->") : !isObject)
    return undefined;
  w.note(node, "use", `\`${path}\` moves off bs-json.`);
  if (renamed && argument?.kind === "switch") {
    const gap = w.source.text.slice(argument.end, callee.start);
    return [w.code(argument), gap.includes("\n") ? Code.newline : "", "->", renamed];
  }
  if (renamed) return argument ? Code.call(renamed, [w.code(argument)]) : renamed;
  return argument ? objectOf(w, argument) : enclosed(node, arrow("value", objectOf(w, "value")));
}

/** `stringify` of what a merged encoder gives. */
function encodedText(w: Rewriter, node: Expression, json: Expression): Code | undefined {
  const invocation = w.recogniser.invocationOf(json);
  const isMerged = invocation?.callee.definition?.direction === "encode";
  if (!isMerged || !invocation.subject || w.round.decisions.containsLeft(json)) return undefined;
  w.note(node, "use", "`Json.stringify` moves off bs-json.");
  return runCodec(w, node, invocation.subject, "encodeString", modelOf(w, invocation));
}

function newName(w: Rewriter, path: string): Code | undefined {
  if (path === "Json.stringify") return w.standard("Js.Json.stringify");
  if (path === "Json.parse") return Code.runtime("parseOrNone");
  if (path === "Json.parseOrRaise") return Code.runtime("parseOrThrow");
  return path === "Json.Encode.null" ? Code.runtime("jsonNull") : undefined;
}

function objectOf(w: Rewriter, entries: Expression | string): Code {
  const list = typeof entries !== "string" && entriesOf(w, entries) && w.recogniser.peel(entries);
  if (!list || list.kind !== "list") {
    const pairs = typeof entries === "string" ? entries : w.code(entries);
    return Code.call(w.standard("Js.Json.object_"), [
      Code.call(w.standard("Js.Dict.fromList"), [pairs]),
    ]);
  }
  if (!/\n|\/\*/.test(w.source.slice(list))) {
    return huggingCall(Code.runtime("jsonObject"), [
      Code.array(list.items.map((item) => w.code(item))),
    ]);
  }
  const brackets = [
    { start: list.start, end: list.start + "list{".length, code: "[" },
    { start: list.end - 1, end: list.end, code: "]" },
  ];
  return [Code.runtime("jsonObject"), "(", w.code(list, brackets), ")"];
}
