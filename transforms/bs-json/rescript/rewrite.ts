import type { Doc } from "prettier";
import { opensModule } from "../../../src/languages/rescript/application.ts";
import { call } from "../../../src/languages/rescript/compose.ts";
import type {
  Call,
  Expression,
  Node,
  TypeReference,
} from "../../../src/languages/rescript/syntax.ts";
import { is } from "../../../src/languages/rescript/tree.ts";
import type { Substitution } from "../../../src/layout/verbatim.ts";
import { rewriteInvocation } from "./calls.ts";
import { rewriteException, rewriteHandler } from "./handlers.ts";
import { importAt } from "./imports.ts";
import { rewriteFunction } from "./plain-functions.ts";
import type { Rewriter } from "./rewriter.ts";
import { rewriteDeclaration } from "./successors.ts";

/** The new text for a node. Undefined leaves the node, and goes on to its children. */
export function rewrite(w: Rewriter, node: Node): Substitution[] | undefined {
  const whole = (doc: Doc | undefined): Substitution[] | undefined =>
    doc === undefined ? undefined : [{ start: node.start, end: node.end, doc }];
  let result: Substitution[] | undefined;
  if (node.kind === "let") result = rewriteDeclaration(w, node);
  else if (is(node, "construct", "constructPattern")) result = rewriteException(w, node);
  else if (is(node, "try", "switch")) result = whole(rewriteHandler(w, node));
  else if (node.kind === "typeReference") result = whole(rewriteType(w, node));
  else if (is(node, "identifier", "call", "pipe", "parenthesized", "block")) {
    result = whole(rewriteExpression(w, node));
  }
  if (result) return result;

  w.round.noteUnmoved(w.file, node);
  if (node.kind === "identifier" && w.round.qualifiers.has(node)) {
    const { start, end } = node.path;
    return [{ start, end, doc: w.qualifierOf(node) + w.source.text.slice(start, end) }];
  }
  const mention = w.survey.mentions.get(node);
  if (!mention || importAt(node)) return undefined;
  const text = `\`${mention.path}\``;
  if (!mention.certain) {
    w.refuse(
      node,
      `This may be ${text}, or a member of an opened module that cannot be seen into.`,
    );
  }
  return w.refuse(node, `${text} is handed on to code that cannot be seen.`);
}

function rewriteExpression(w: Rewriter, node: Expression): Doc | undefined {
  const reader = w.readerOf(node);
  if (reader) return [w.name("raw"), "(", reader.name, ")"];
  if (node.attributes.length > 0 && !w.survey.mentions.has(node)) return undefined;
  if (!is(node, "parenthesized", "block"))
    return rewriteInvocation(w, node) ?? rewriteFunction(w, node);

  // Brackets that were only there for a pipe or for an `open` go with it.
  const inner = w.recogniser.peel(node);
  const { parent } = node;
  if (inner.kind === "call" && wouldShift(node, inner)) {
    const args = inner.args.length > 0 ? inner.args.map((it) => w.copy(it)) : ["()"];
    return call(w.copy(inner.callee), [...args, "_"]);
  }
  if (
    inner === node ||
    w.isReplaced(inner) ||
    w.round.decisions.isLeft(inner) ||
    is(parent, "jsx", "jsxProp")
  )
    return undefined;
  if (node.kind === "block") {
    const isRequired =
      !node.braces || is(parent, "for", "while") || (parent?.kind === "if" && !parent.ternary);
    const lostItsOpen = node.items.some((item) => w.recogniser.removed.has(item));
    const hasComments = w.source.commentsIn(node).length > w.source.commentsIn(inner).length;
    if (isRequired || !lostItsOpen || hasComments) return undefined;
    if (is(inner, "record", "object", "tuple")) return w.copy(inner);
    if (parent?.kind === "function") return undefined;
  } else if (inner.kind !== "pipe") return undefined;
  return rewriteInvocation(w, node);
}

/** Without its `open`, a `->` into this call would give it a first argument in place of a last. */
function wouldShift(node: Expression, inner: Call): boolean {
  const { parent } = node;
  const isPiped = parent?.kind === "pipe" && parent.operator === "->" && parent.right === node;
  return isPiped && opensModule(node) && !inner.args.some((it) => it.value.kind === "placeholder");
}

function rewriteType(w: Rewriter, node: TypeReference): Doc | undefined {
  const path = w.survey.pathOf(node);
  const [value] = node.args;
  if (path === undefined || !value) return undefined;
  w.tally.use(node, `\`${path}\` is written out as a function type.`);
  const item = w.copy(value);
  const json = w.emitter.standard("Js.Json.t");
  const type: Doc =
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
