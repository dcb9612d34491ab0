import { Unsupported } from "../../findings/unsupported.ts";
import {
  applicationAround,
  applicationOf,
  opensModule,
} from "../../languages/rescript/application.ts";
import type { Call, Expression, Node } from "../../languages/rescript/syntax.ts";
import { findAll, is } from "../../languages/rescript/tree.ts";
import { Code, type Hole } from "../../model/code.ts";
import { rewriteInvocation } from "./calls.ts";
import type { Mention } from "./front-end.ts";
import { rewriteHandler } from "./handlers.ts";
import { rewriteRecord } from "./hoisting.ts";
import { importAt } from "./imports.ts";
import { withoutOldPipe } from "./pipes.ts";
import { hole, type Rewriter } from "./rewriter.ts";
import { rewriteDeclaration } from "./successors.ts";

/** The new code for a node or for parts of it. Undefined leaves the node, and goes on to its children. */
export function rewrite(w: Rewriter, node: Node): readonly Hole[] | undefined {
  const { round } = w;
  if (node.kind === "let" && node.bindings.some((it) => round.byBinding.has(it)))
    return rewriteDeclaration(w, node);
  const code = is(node, "try", "switch")
    ? rewriteHandler(w, node)
    : is(node, "identifier", "call", "pipe", "parenthesized", "block")
      ? rewriteExpression(w, node)
      : node.kind === "record"
        ? rewriteRecord(w, node)
        : undefined;
  const holes = code === undefined ? round.frontEnd.rewrite?.(w, node) : [hole(node, code)];
  if (holes) return holes;
  const call = node.kind === "pipe" ? withoutOldPipe(w, node) : undefined;
  if (call !== undefined) return [hole(node, call)];

  round.noteUnmoved(w.file, node);
  const qualifier = round.imports.qualifiers.get(node);
  if (qualifier && node.kind === "identifier")
    return [hole(node.path, [...qualifier, w.source.slice(node.path)].join("."))];
  const mention = w.recogniser.mentions.get(node);
  if (mention && !importAt(node)) leaveMention(w, mention);
  return undefined;
}

function leaveMention(w: Rewriter, { node, path, certain }: Mention): void {
  const reason = certain
    ? `it hands \`${path}\` on to code that cannot be seen`
    : `it may be \`${path}\`, or a member of an opened module that cannot be seen into`;
  w.leave(node, new Unsupported(reason));
  // The library's names among its operands stay for the same reason, and need no finding.
  const { args } =
    node.kind === "identifier" ? applicationOf(applicationAround(node)) : { args: [] };
  for (const it of args.flatMap(({ value }) => findAll(value, "identifier")))
    if (w.recogniser.mentions.get(it)?.certain === false) w.round.decisions.leave(it.parent ?? it);
}

function rewriteExpression(w: Rewriter, node: Expression): Code | undefined {
  const { recogniser } = w;
  const isOfLibrary = node.kind === "identifier" && recogniser.calleeAt(node)?.combinator;
  if (node.attributes.length > 0 && !isOfLibrary) return undefined;
  if (!is(node, "parenthesized", "block")) return rewriteInvocation(w, node);

  // Brackets that were only there for a pipe or for an `open` go with it.
  const inner = recogniser.peel(node);
  const { parent } = node;
  if (inner.kind === "call" && wouldShift(node, inner)) {
    const args = inner.args.length > 0 ? inner.args.map((it) => w.code(it)) : ["()"];
    return Code.call(w.code(inner.callee), [...args, "_"]);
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
    const lostItsOpen = node.items.some((item) => w.round.imports.removed.has(item));
    const hasComments = w.source.commentsIn(node).length > w.source.commentsIn(inner).length;
    if (isRequired || !lostItsOpen || hasComments) return undefined;
    if (is(inner, "record", "object", "tuple")) return w.code(inner);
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
