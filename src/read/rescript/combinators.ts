import { Unsupported } from "../../findings/unsupported.ts";
import { isPlainFunction } from "../../languages/rescript/application.ts";
import { recordTypeOf, standsAlone } from "../../languages/rescript/disambiguation.ts";
import {
  isInvariant,
  isLiteral,
  neverReturns,
  tailsOf,
} from "../../languages/rescript/evaluation.ts";
import type { Expression } from "../../languages/rescript/syntax.ts";
import {
  ancestorsOf,
  enclosing,
  findAll,
  is,
  respellableText,
} from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import { reference, type Key, type Model } from "../../model/model.ts";
import { required } from "../../model/properties.ts";
import { arrow, lambda, switchOn } from "../../model/rescript-code.ts";
import {
  adapted,
  callback,
  codecOf,
  operandCode,
  referenceTo,
} from "../../plan/rescript/codecs.ts";
import type { Callee } from "../../plan/rescript/front-end.ts";
import type { Invocation } from "../../plan/rescript/invocation.ts";
import { hasComputedPath, itemsOf } from "../../plan/rescript/operands.ts";
import { hole, type Rewriter } from "../../plan/rescript/rewriter.ts";
import { parameterList } from "../../plan/rescript/successors.ts";
import type { Operands } from "../operands.ts";
import { evaluateDecoder } from "./evaluation/decoders.ts";
import { hintsIn, lambdaModel } from "./functions.ts";
import { convention, decoding, type Row } from "./library.ts";
import { mayRaiseOwn } from "./messages.ts";

/** The planner's view of a combinator in a library's table. */
export function calleeOf(row: Row | undefined): Callee | undefined {
  if (!row?.read) return undefined;
  const { direction, slots, name: combinator, read: modelOf } = row;
  const read: Callee["read"] = (w, invocation, spare) => {
    const [first] = invocation.operands;
    const isList = slots[0]?.role === "codecs";
    const items = isList
      ? first && itemsOf(w, first.value)
      : invocation.operands.map((it) => it.value);
    const leaning = row.hasAlternatives
      ? items?.slice(1).find((it) => needsItsType(w, it))
      : undefined;
    if (isList && (!items || leaning)) return oneOfAny(w, first?.value, spare);
    if (leaning)
      throw new Unsupported(
        "its function gives a record or a constructor that only the argument before it gives a type. Write the module's name in front of that field or constructor",
      );
    if (hasComputedPath(w, invocation)) return atAny(w, invocation, spare);
    return modelOf(operandsOf(w, invocation, spare));
  };
  return { direction, convention, slots, combinator, isCurried: true, read };
}

/** Whether it is a function whose result the compiler would not know, or take for another, inside a codec. */
function needsItsType(w: Rewriter, operand: Expression): boolean {
  const node = w.recogniser.peel(operand);
  return node.kind === "function" && !node.returnType && !standsAlone(w.names, w.file, node);
}

/** The codec for a function from JSON that is written out, or for branches that end in decoders. */
export function readDecoder(w: Rewriter, node: Expression): Model | undefined {
  if (node.kind !== "function")
    return (
      evaluateDecoder(w, { code: node }) ??
      (tailsOf(node)[0] === node ? undefined : branching(w, node))
    );
  const [input, ...others] = node.parameters;
  const isUnary = input && !input.label && others.length === 0 && isPlainFunction(node);
  return isUnary ? lambdaModel(w, input, node.body, node.returnType) : undefined;
}

/** A block or a switch that ends in decoders stays as it is, and ends in their codecs. */
function branching(w: Rewriter, node: Expression): Model {
  const ends = tailsOf(node)
    .filter((tail) => !neverReturns(w.names, w.file, tail))
    .map((tail) => ({ tail, model: codecOf(w, tail, decoding) }));
  const holes = ends.map(({ tail, model }) => hole(tail, Code.codec(model)));
  // Which of several is taken cannot be seen, and so neither can whether it accepts an absent key.
  return reference(w.code(node, holes), { model: ends.length === 1 ? ends[0]?.model : undefined });
}

/** `at` over a list that is computed. The library raises for an empty one, before it has any JSON. */
function atAny(w: Rewriter, invocation: Invocation, spare: readonly string[]): Model {
  const operands = operandsOf(w, invocation, spare);
  const item = required(operands.codec(1));
  const keys = w.localName(
    enclosing(invocation.head, "call", "pipe") ?? invocation.head,
    ["keys"],
    spare,
  );
  return reference(
    switchOn(operands.value(0), [
      { pattern: "list{}", body: 'invalid_arg("The path has no keys")' },
      { pattern: keys, body: Code.runtime("at", [`Belt.List.toArray(${keys})`, Code.codec(item)]) },
    ]),
  );
}

/** `oneOf` over a list that stays as it is, and so holds functions. */
function oneOfAny(w: Rewriter, list: Expression | undefined, spare: readonly string[]): Model {
  const functions = Code.call("Belt.List.toArray", [list ? w.code(list) : spare.join()]);
  const codecs = Code.call("Belt.Array.map", [functions, Code.runtime("fromThrowing")]);
  return reference(Code.runtime("oneOf", [codecs]));
}

function operandsOf(w: Rewriter, invocation: Invocation, spare: readonly string[]): Operands {
  const { callee, head, operands } = invocation;
  const given = (index: number): Expression | undefined => operands[index]?.value;
  const value = (index: number): Code => {
    const node = given(index);
    // As a key, a bare string would be the key's text.
    return node ? operandCode(w, node) : [spare[index - operands.length] ?? ""];
  };
  const keyIn = (node: Expression): Key =>
    respellableText(w.recogniser.peel(node)) ?? operandCode(w, node);
  const items = (index: number): readonly Expression[] => {
    const node = given(index);
    return (node && itemsOf(w, node)) ?? [];
  };
  const isAtHand = (node: Expression): boolean =>
    w.isReplaced(node) || isInvariant(w.names, w.file, node);

  return {
    value,
    codec: (index) => {
      const node = given(index);
      return node ? codecOf(w, node, callee) : adapted(callee, value(index));
    },
    codecs: (index) => items(index).map((item) => codecOf(w, item, callee)),
    key: (index) => {
      const node = given(index);
      return node ? keyIn(node) : value(index);
    },
    path: (index) => items(index).map(keyIn),
    fallback: (index, item) => {
      const node = given(index);
      const each = (code: Code): Model => ({
        kind: "withFallback",
        item,
        value: code,
        perUse: true,
      });
      if (!node) return each(value(index));
      // The runtime copies a default, which is right only for one that was made anew each time.
      if (!w.isReplaced(node) && isSharedDefault(w, node)) return evaluatingFirst(w, node, each);
      if (isLiteral(node)) return { kind: "withFallback", item, value: value(index) };
      return isAtHand(node) ? each(value(index)) : evaluatingFirst(w, node, each);
    },
    whenNone: (index, item) => {
      const node = given(index);
      const writer = (whenNone: Code): Model => {
        const name = w.localName(head.parent ?? head, ["value"], spare);
        const arms = [
          { pattern: `Some(${name})`, body: Code.runtime("encode", [Code.codec(item), name]) },
          { pattern: "None", body: whenNone },
        ];
        return { kind: "writer", code: arrow(name, switchOn(name, arms)) };
      };
      return !node || isAtHand(node) ? writer(value(index)) : evaluatingFirst(w, node, writer);
    },
    mapper: (index) => {
      const node = given(index);
      const mayFail = !node || mayRaiseOwn(w, node);
      if (node?.kind !== "function") return { code: value(index), mayFail };
      return { code: callback(w, node), hints: hintsIn(node), mayFail };
    },
    continuation: (index) => {
      const node = given(index);
      return { code: continuation(w, node, value(index)), hints: node ? hintsIn(node) : [] };
    },
  };
}

/** A model that uses a value late, where the old code computed it once and at once. */
function evaluatingFirst(w: Rewriter, node: Expression, use: (value: Code) => Model): Model {
  const name = w.localName(node.parent?.parent ?? node, ["fallback"]);
  const model = use(name);
  return reference(Code.block([["let ", name, " = ", w.code(node)], Code.codec(model)]), { model });
}

/**
 * Whether a default can be changed in place and is made once for a decoder that is kept, as in
 * `let tags = withDefault([], array(string))`. Every input then gets the very same value.
 */
function isSharedDefault(w: Rewriter, value: Expression): boolean {
  const isMutable = findAll(value, "array", "dict", "record").some((it) => {
    const fields = it.kind === "record" && recordTypeOf(w.names, w.file, it)?.fields;
    return !fields || fields.some((field) => field.kind !== "fieldDeclaration" || field.mutable);
  });
  if (!isMutable || value.kind === "function") return false;
  for (const above of ancestorsOf(value)) {
    if (above.kind === "letBinding") break;
    if (above.kind === "function") return false;
    if (is(above, "call", "pipe") && w.recogniser.invocationOf(above)?.subject) return false;
  }
  return true;
}

/** The function of an `andThen`, giving a decoder where it gave a function. */
function continuation(w: Rewriter, given: Expression | undefined, code: Code): Code {
  const node = given && w.recogniser.peel(given);
  if (
    node?.kind === "function" &&
    isPlainFunction(node) &&
    !node.parameters.some((it) => it.label)
  ) {
    const [first, input, ...others] = node.parameters;
    if (first && others.length === 0 && (input || !node.returnType)) {
      const next = input
        ? lambdaModel(w, input, node.body, node.returnType)
        : codecOf(w, node.body, decoding);
      return lambda(parameterList(w, [first]), Code.codec(next));
    }
  }
  const name = given ? w.localName(given, ["value"]) : "value";
  const decoder = node && w.recogniser.functions.get(node);
  const [only, ...others] = decoder?.parameters ?? [];
  const takesValue = only && !only.label && others.length === 0 && !decoder?.codecParameters?.size;
  if (node?.kind === "identifier" && decoder && takesValue)
    return arrow(name, Code.codec(referenceTo(w, node, decoder, [name])));
  const input = given ? w.localName(given, ["json"]) : "json";
  const choose = node?.kind === "function" ? ["(", code, ")"] : code;
  return arrow(name, Code.codec(adapted(decoding, arrow(input, Code.call(choose, [name, input])))));
}
