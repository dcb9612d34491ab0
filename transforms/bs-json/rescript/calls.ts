import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import {
  arrow,
  block,
  call,
  huggingCall,
  lambda,
} from "../../../src/languages/rescript/compose.ts";
import { catchesExceptions, isEffectless } from "../../../src/languages/rescript/evaluation.ts";
import { printKey, printPath } from "../../../src/emit/rescript/model.ts";
import type { Expression, Node } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, is } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Model } from "../../../src/model/model.ts";
import { memberOf } from "../../../src/model/record.ts";
import { canFail } from "../../../src/model/properties.ts";
import { modelOf, opaque } from "./codecs.ts";
import { readAt } from "./declarative.ts";
import { codecOperands, type Invocation } from "./invocation.ts";
import { inputIsObject } from "./object-input.ts";
import { bindingFirst, effectfulIngredients, actsWhenBuilt } from "./operands.ts";
import { isRecursiveCall } from "./references.ts";
import type { Reader, Rewriter } from "./rewriter.ts";

const { group, softline } = builders;

/** These encoders give the very array or dictionary, so what is added to it later is written too. */
const casts: Readonly<Record<string, string>> = {
  jsonDict: "Js.Json.object_",
  stringArray: "Js.Json.stringArray",
  numberArray: "Js.Json.numberArray",
  boolArray: "Js.Json.booleanArray",
};

/** A decoder or an encoder outside any codec: applied to a value, or passed on as a function. */
export function rewriteInvocation(w: Rewriter, node: Expression): Doc | undefined {
  const inner = w.recogniser.peel(node);
  const read = readAt(w, inner);
  const invocation = read?.invocation ?? w.recogniser.invocationOf(inner);
  if (!invocation) return undefined;
  const { target, subject } = invocation;
  if (!subject) {
    // The wrapper serves as a function, except inside the definition that it follows.
    const isInside = target.kind === "definition" && isRecursiveCall(w, node, target.decoder);
    if (node.kind === "parenthesized" || (target.kind === "definition" && !isInside))
      return undefined;
    return asFunction(w, node, invocation);
  }

  const effectful = effectfulIngredients(w, invocation);
  const mustBind = effectful.length > 1 || effectful.some((it) => it.nested);
  return bindingFirst(w, node, mustBind ? effectful : [], () => {
    const model = read?.model() ?? modelOf(w, invocation);
    note(w, node, invocation, model);
    const isLifted = codecOperands(invocation).some((it) => {
      const inner = w.recogniser.decoderIn(it);
      return inner && actsWhenBuilt(w, inner);
    });
    if (!isLifted) return application(w, node, invocation, subject, model);
    const built = w.localName(node, ["built"]);
    return block([
      [`let ${built} = `, w.print(model)],
      application(
        w,
        node,
        invocation,
        subject,
        opaque(() => built, model),
      ),
    ]);
  });
}

function application(
  w: Rewriter,
  node: Expression,
  invocation: Invocation,
  subject: Expression,
  model: Model,
): Doc {
  const { target, direction } = invocation;
  const reader = direction === "decode" && w.readerOf(w.recogniser.peel(subject));
  if (reader) return readerCall(w, reader, node, model);
  if (target.kind === "combinator" && target.name === "jsonArray") {
    return (subject.kind === "array" ? huggingCall : call)(w.name("jsonArray"), [w.copy(subject)]);
  }
  const cast = target.kind === "combinator" && casts[target.name];
  if (cast) return call(w.emitter.standard(cast), [w.copy(subject)]);
  if (direction === "decode" && canFail(model) && !isHandled(w, node)) {
    w.tally.note(
      node,
      "still-throws",
      "Nothing here handles a failure, so this call still throws.",
    );
  }
  const run = w.name(direction === "decode" ? "decodeOrThrow" : "encode");
  return apply(
    w,
    node,
    subject,
    run,
    w.print(model),
    effectfulIngredients(w, invocation).length > 0,
  );
}

/** `run(codec, subject)`. At the end of a chain of `->`, it is one more link. */
export function apply(
  w: Rewriter,
  node: Expression,
  subject: Expression,
  run: string,
  codec: Doc,
  codecActs = false,
): Doc {
  const { parent } = subject;
  const isPiped = parent?.kind === "pipe" && parent.operator === "->" && parent.left === subject;
  const followsSwitch =
    parent?.kind === "pipe" && subject.kind === "pipe" && subject.left.kind === "switch";
  const isLink =
    (isPiped && (subject.kind === "pipe" || (codecActs && !isEffectless(subject)))) ||
    (followsSwitch && !codecActs && w.survey.pathOf(subject.right) === "Json.parseOrRaise");
  if (!isLink)
    return call(run, [
      codec,
      w.copy(
        subject.kind === "parenthesized" && subject.value.kind !== "constraint"
          ? subject.value
          : subject,
      ),
    ]);
  const chain = group([w.copy(subject), softline, "->", call(run, [codec, "_"])]);
  return bindsTighterThanPipe(node) ? ["(", chain, ")"] : chain;
}

function note(
  w: Rewriter,
  node: Expression,
  { target, direction }: Invocation,
  model: Model,
): void {
  if (target.kind === "combinator") {
    w.tally.use(
      node,
      `This use of \`${target.name}\` moves to a ${direction === "decode" ? "decoder" : "codec"}.`,
    );
  }
  w.tally.swallowed(node, model);
}

function readerCall(w: Rewriter, reader: Reader, node: Expression, model: Model): Doc {
  const method = (name: string, args: readonly Doc[]): Doc =>
    bindsTighterThanPipe(node)
      ? call(w.name(name), [reader.name, ...args])
      : call([reader.name, "->", w.name(name)], args);
  if (model.kind === "at" && model.path.length > 1)
    return method("readAt", [printPath(model.path, w.emitter), w.print(model.item)]);
  // `readField` rejects an input that is no object, which a forgiving read of a key does not.
  const member = memberOf("", model);
  if (member.key === undefined || (model.kind !== "at" && !inputIsObject(w, reader, node))) {
    return method("read", [w.print(model)]);
  }
  return method("readField", [printKey(member.key, w.emitter), w.print(member.model)]);
}

function asFunction(w: Rewriter, node: Expression, invocation: Invocation): Doc {
  const { target, direction, operands, missing } = invocation;
  const letters =
    target.kind === "combinator"
      ? target.combinator.operands.slice(operands.length, operands.length + missing)
      : "";
  const names: string[] = [];
  for (const letter of letters)
    names.push(w.localName(node, [letter === "c" ? direction : "argument"], names));
  const input = w.localName(node, [direction === "decode" ? "json" : "value"], names);
  const effectful = effectfulIngredients(w, invocation);
  const doc = bindingFirst(w, node, effectful, () => {
    const model = modelOf(w, invocation, names);
    note(w, node, invocation, model);
    const run = (codec: Doc): Doc =>
      call(w.name(direction === "decode" ? "decodeOrThrow" : "encode"), [codec, input]);
    const list = (parameters: readonly string[]): string =>
      parameters.length === 1 ? parameters.join() : `(${parameters.join(", ")})`;
    if (!actsWhenBuilt(w, invocation)) return arrow(list([...names, input]), run(w.print(model)));
    const built = w.localName(node, ["built"], [...names, input]);
    const eager = block([[`let ${built} = `, w.print(model)], arrow(input, run(built))]);
    return missing === 0 ? eager : lambda(list(names), eager);
  });
  return effectful.length > 0 ? doc : loose(node, doc);
}

/** A function or a `switch` in place of a node, in parentheses where it would run on. */
export function loose(node: Node, doc: Doc): Doc {
  const { parent } = node;
  const isEnclosed =
    // The compiler would read `((f): t)` as the parameters of a function.
    is(parent, "constraint", "coercion") ||
    is(parent, "argument", "letBinding", "recordField", "objectField", "block", "parenthesized") ||
    is(
      parent,
      "tuple",
      "array",
      "list",
      "construct",
      "polyVariant",
      "function",
      "file",
      "structure",
    ) ||
    (parent?.kind === "case" && parent.body === node);
  return isEnclosed ? doc : ["(", doc, ")"];
}

function bindsTighterThanPipe(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === "pipe") return parent.right === node;
  if (parent?.kind === "indexAccess") return parent.target === node;
  return is(parent, "unary", "fieldAccess", "call", "jsx", "jsxProp");
}

function isHandled(w: Rewriter, node: Node): boolean {
  if (w.readerNames().length > 0) return true;
  for (const above of ancestorsOf(node)) {
    if (above.kind === "function") return false;
    const guarded = above.kind === "try" ? above.body : above.kind === "switch" && above.subject;
    if (guarded && catchesExceptions(above) && contains(guarded, node)) return true;
  }
  return false;
}
