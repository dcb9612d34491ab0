import { bindsTighterThanPipe } from "../../languages/rescript/brackets.ts";
import { isEffectless, strictParts } from "../../languages/rescript/evaluation.ts";
import type { Expression, Node } from "../../languages/rescript/syntax.ts";
import { is, isExpression } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { readAt } from "../../plan/rescript/codecs.ts";
import { canBuildAhead } from "../../plan/rescript/operands.ts";
import type { Reader, Rewriter } from "../../plan/rescript/rewriter.ts";
import { memberOf } from "../../simplify/record.ts";
import { holeIn, type Body } from "./declarative.ts";
import { partsOf, typeOf } from "./shapes.ts";

/** A read of a reader's own JSON, as a call on its builder. */
export function readerCall(w: Rewriter, reader: Reader, node: Expression, model: Model): Code {
  const method = (name: string, args: readonly Code[]): Code =>
    bindsTighterThanPipe(node)
      ? Code.runtime(name, [reader.name, ...args])
      : Code.call([reader.name, "->", Code.runtime(name)], args);
  if (model.kind === "at" && model.path.length > 1)
    return method("readAt", [Code.array(model.path.map(Code.ofKey)), Code.codec(model.item)]);
  // `readField` rejects an input that is no object, which a forgiving read of a key does not.
  const member = memberOf("", model);
  if (member.key === undefined || (model.kind !== "at" && !inputIsObject(w, reader, node)))
    return method("read", [Code.codec(model)]);
  return method("readField", [Code.ofKey(member.key), Code.codec(member.model)]);
}

/**
 * Whether a read in a reader may reject an input that is not an object, because the reader has done
 * so already, or is about to with nothing in between that anyone could see.
 */
function inputIsObject(w: Rewriter, reader: Reader, read: Expression): boolean {
  const body: Body = { w, inputs: reader.inputs, type: undefined };
  const directRead = (code: Expression) => {
    const found = readAt(w, w.recogniser.peel(code));
    return found && reader.inputs.has(w.recogniser.peel(found.subject)) ? found.model : undefined;
  };
  const needsObject = (code: Expression): boolean =>
    directRead(directRead(code) ? code : (holeIn(body, w.recogniser.peel(code)) ?? code))?.kind ===
    "at";
  const hasNeeded = (code: Expression): boolean =>
    needsObject(code) || (strictParts(w.recogniser.peel(code)) ?? []).some(hasNeeded);

  // Every read of a key passes over a non-object without running any code of the user's.
  const isPure = (code: Expression): boolean => {
    const model = directRead(code);
    const forgives = model && (model.kind === "withFallback" || model.kind === "wrapper");
    return (
      isEffectless(code) ||
      needsObject(code) ||
      (forgives === true && memberOf("", model).key !== undefined)
    );
  };
  const holder = is(read.parent, "recordField", "objectField", "argument")
    ? read.parent.parent
    : read.parent;
  const siblings = is(holder, "record", "object", "tuple", "construct", "call")
    ? strictParts(holder)
    : undefined;
  if (siblings?.every(isPure) && siblings.some(needsObject)) return true;

  const invocation = readAt(w, w.recogniser.peel(read))?.invocation;
  // A bare read is never lifted, so it comes after every field that is declared above its own.
  if (holder?.kind === "record" && invocation && canBuildAhead(w, invocation)) {
    const type = isWholeOf(w, reader.code, holder) ? reader.type : undefined;
    const parts = typeOf(w, type, holder) ? partsOf(w, type, holder).map(([, code]) => code) : [];
    if (parts.slice(0, Math.max(0, parts.indexOf(read))).some(hasNeeded)) return true;
  }

  for (let node: Node = read; node !== reader.code && node.parent; node = node.parent) {
    if (before(node.parent, node).some(hasNeeded)) return true;
  }
  return false;
}

/** What has been evaluated, without a failure, by the time that a child is. */
function before(parent: Node, child: Node): readonly Expression[] {
  if (parent.kind === "block") {
    return parent.items
      .filter((item) => item.end <= child.start)
      .flatMap((item) =>
        item.kind === "let"
          ? item.bindings.flatMap((it) => it.value ?? [])
          : isExpression(item)
            ? [item]
            : [],
      );
  }
  const first = is(parent, "switch", "if") ? (strictParts(parent) ?? []) : [];
  return first.filter((it) => it !== child);
}

function isWholeOf(w: Rewriter, code: Node, record: Expression): boolean {
  return (
    code === record || (is(code, "block", "parenthesized") && w.recogniser.peel(code) === record)
  );
}
