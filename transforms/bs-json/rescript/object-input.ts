import { isEffectless, strictParts } from "../../../src/languages/rescript/evaluation.ts";
import type { Expression, Node } from "../../../src/languages/rescript/syntax.ts";
import { is, isExpression } from "../../../src/languages/rescript/tree.ts";
import { memberOf } from "../../../src/model/record.ts";
import { holeIn, readAt, type Body } from "./declarative.ts";
import { canBuildAhead } from "./operands.ts";
import type { Reader, Rewriter } from "./rewriter.ts";
import { partsOf, typeOf } from "./shapes.ts";

/**
 * Whether a read in a reader may reject an input that is not an object, because the reader has done
 * so already, or is about to with nothing in between that anyone could see.
 */
export function inputIsObject(w: Rewriter, reader: Reader, read: Expression): boolean {
  const body: Body = { w, inputs: reader.inputs, type: undefined };
  const directRead = (code: Expression) => {
    const found = readAt(w, w.recogniser.peel(code));
    return found && reader.inputs.has(w.recogniser.peel(found.subject)) ? found.model() : undefined;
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
    const typed = {
      ...body,
      type: w.recogniser.peel(reader.code) === holder ? reader.type : undefined,
    };
    const parts = typeOf(typed, holder) ? partsOf(typed, holder).map(([, code]) => code) : [];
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
