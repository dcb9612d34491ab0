import type { Doc } from "prettier";
import { emit } from "../../../src/emit/rescript/code.ts";
import { perUse } from "../../../src/emit/rescript/model.ts";
import {
  arrow,
  block,
  call,
  identifier,
  lambda,
  switchOn,
} from "../../../src/languages/rescript/compose.ts";
import {
  isEffectless,
  isLiteral,
  isStable,
  neverReturns,
  tailsOf,
} from "../../../src/languages/rescript/evaluation.ts";
import type { Expression, Node } from "../../../src/languages/rescript/syntax.ts";
import { enclosing, stringValue } from "../../../src/languages/rescript/tree.ts";
import {
  deferredTarget,
  wrap,
  type Deferred,
  type Key,
  type Model,
} from "../../../src/model/model.ts";
import { required } from "../../../src/model/properties.ts";
import { atEnd } from "../../../src/model/record.ts";
import type { Layout, Operands } from "../combinators.ts";
import { readsInheritedKey } from "../quirks.ts";
import { isPlain } from "./definitions.ts";
import { hintsIn, lambdaModel } from "./functions.ts";
import { codecOperands, type Direction, type Invocation } from "./invocation.ts";
import { encoderReference } from "./merging.ts";
import { mayRaiseOwn } from "./messages.ts";
import {
  canBuildAhead,
  effectfulIngredients,
  hasComputedPath,
  isPartialCall,
  isSharedDefault,
  itemsOf,
} from "./operands.ts";
import { isRecursiveCall, referenceTo } from "./references.ts";
import type { Rewriter } from "./rewriter.ts";

/** Module `Recodec` boxes options itself. `some` only keeps two options from being read as one. */
const layout: Layout = {
  list: (item) => wrap("list", item),
  nullable: (item) => wrap("option", item),
  optional: (item) =>
    wrap(
      "lenient",
      atEnd(item, (end) =>
        end.kind === "wrapper" && end.name === "option" ? wrap("some", end) : end,
      ),
    ),
};

export function opaque(code: Deferred, target?: Model): Model {
  return { kind: "reference", code, target: deferredTarget(() => target) };
}

/** The codec that does what a function does, for any expression that gives a decoder or an encoder. */
export function codecOf(w: Rewriter, expression: Expression, direction: Direction): Model {
  const node = w.recogniser.peel(expression);
  const kind = direction === "decode" ? "fromThrowing" : "writer";
  if (w.isReplaced(expression) || w.round.decisions.isLeft(expression))
    return { kind, code: () => w.copy(expression) };
  const invocation = w.recogniser.invocationOf(node);
  if (invocation?.direction === direction && !invocation.subject && invocation.missing === 0) {
    return modelOf(w, invocation);
  }
  if (direction === "encode") {
    const merged = encoderReference(w, node);
    if (merged) return merged;
  } else if (node.kind === "function") {
    const [input, ...others] = node.parameters;
    if (input && !input.label && others.length === 0 && isPlain(node)) {
      return lambdaModel(w, input, node.body, node.returnType);
    }
  } else if (tailsOf(node)[0] !== node) return branching(w, node);

  const isPartial =
    node.kind === "call" && isPartialCall(w, node) && node.args.every((it) => isStable(it.value));
  if (!isPartial) return { kind, code: () => w.copy(node) };
  const input = w.localName(node, [direction === "decode" ? "json" : "value"]);
  return {
    kind,
    code: () =>
      arrow(input, call(w.copy(node.callee), [...node.args.map((it) => w.copy(it)), input])),
  };
}

/** A block or a switch that ends in decoders stays as it is, and ends in their codecs. */
function branching(w: Rewriter, node: Expression): Model {
  const ends = new Map(
    tailsOf(node).flatMap((tail) =>
      neverReturns(w.survey.names, w.file, tail)
        ? []
        : [[tail, codecOf(w, tail, "decode")] as const],
    ),
  );
  const code = (): Doc => {
    const docs = new Map<Node, Doc>([...ends].map(([tail, model]) => [tail, w.print(model)]));
    return w.replacing(docs, () => w.copy(node));
  };
  const items = [...ends.values()];
  // Which of several is taken cannot be seen, and so neither can whether it accepts an absent key.
  return opaque(code, items.length === 1 ? items[0] : undefined);
}

/** The codec of an invocation. `spare` names the operands that it lacks. */
export function modelOf(w: Rewriter, invocation: Invocation, spare: readonly string[] = []): Model {
  const { target, head, operands } = invocation;
  if (target.kind === "parameter") return opaque(() => w.source.slice(head));
  if (target.kind === "definition") {
    const codecs = codecOperands(invocation);
    const args = operands.map(({ label, value }): Deferred => {
      const model = codecs.includes(value) ? codecOf(w, value, "decode") : undefined;
      return () => {
        const doc = model ? w.print(model) : w.copy(value);
        if (label === undefined) return doc;
        return w.source.slice(value) === label && !w.isReplaced(value) && (!model || doc === label)
          ? `~${identifier(label)}`
          : [`~${identifier(label)}=`, doc];
      };
    });
    // Inside its own definition it is built late and once, which only a pure build allows.
    if (isRecursiveCall(w, head, target.decoder) && !canBuildAhead(w, invocation))
      w.round.decisions.functions.add(target.decoder.binding);
    return referenceTo(w, head, target.decoder, args);
  }

  const [list] = operands;
  if (target.name === "oneOf" && !(list && itemsOf(w, list.value)))
    return oneOfAny(w, list?.value, spare);
  if (hasComputedPath(w, invocation)) return atAny(w, invocation, spare);
  if (/^(map|andThen|withDefault)$/.test(target.name)) {
    // These take their operands in the other order now.
    const effectful = effectfulIngredients(w, invocation).filter((it) => !w.isReplaced(it.value));
    if (effectful.length > 1 && effectful[0]?.value === list?.value) {
      w.refuse(
        head,
        `Both operands of \`${target.name}\` may have effects, whose order would change.`,
        "computed-operand",
      );
    }
  }
  const model = target.combinator.read(operandsOf(w, invocation, spare), layout);
  const key = readsInheritedKey(model);
  if (key !== undefined)
    w.refuse(head, `bs-json finds the key "${key}" on every object.`, "inherited-key");
  return model;
}

/** `at` over a list that is computed. bs-json raises for an empty one, before it has any JSON. */
function atAny(w: Rewriter, invocation: Invocation, spare: readonly string[]): Model {
  const operands = operandsOf(w, invocation, spare);
  const item = required(operands.codec(1));
  const keys = w.localName(
    enclosing(invocation.head, "call", "pipe") ?? invocation.head,
    ["keys"],
    spare,
  );
  return opaque(() =>
    switchOn(emit(operands.value(0), w.emitter), [
      { pattern: "list{}", body: 'invalid_arg("The path has no keys")' },
      { pattern: keys, body: call(w.name("at"), [`Belt.List.toArray(${keys})`, w.print(item)]) },
    ]),
  );
}

/** `oneOf` over a list that is computed, and so holds functions. */
function oneOfAny(w: Rewriter, list: Expression | undefined, spare: readonly string[]): Model {
  return opaque(() => {
    const functions = call("Belt.List.toArray", [list ? w.copy(list) : spare.join()]);
    return call(w.name("oneOf"), [call("Belt.Array.map", [functions, w.name("fromThrowing")])]);
  });
}

function operandsOf(w: Rewriter, invocation: Invocation, spare: readonly string[]): Operands {
  const { direction, head, operands } = invocation;
  const given = (index: number): Expression | undefined => operands[index]?.value;
  const value = (index: number): Deferred => {
    const node = given(index);
    return () => (node ? w.copy(node) : (spare[index - operands.length] ?? ""));
  };
  const keyIn = (node: Expression): Key =>
    stringValue(w.recogniser.peel(node)) ?? (() => w.copy(node));
  const items = (index: number): readonly Expression[] => {
    const node = given(index);
    return (node && itemsOf(w, node)) ?? [];
  };
  const codec = (index: number): Model => {
    const node = given(index);
    if (node) return codecOf(w, node, direction);
    return { kind: direction === "decode" ? "fromThrowing" : "writer", code: value(index) };
  };
  const isAtHand = (node: Expression | undefined): boolean =>
    !node || w.isReplaced(node) || isStable(node);

  return {
    codec,
    value,
    codecs: (index) => items(index).map((item) => codecOf(w, item, direction)),
    key: (index) => {
      const node = given(index);
      return node ? keyIn(node) : value(index);
    },
    path: (index) => items(index).map(keyIn),
    fallback: (index, item) => {
      const node = given(index);
      // The runtime copies a default, which is right only for one that was made anew each time.
      const isShared = node !== undefined && !w.isReplaced(node) && isSharedDefault(w, node);
      const isFresh = node !== undefined && isLiteral(node);
      if (!isShared && (isFresh || isAtHand(node)))
        return { kind: "withFallback", item, value: isFresh ? value(index) : perUse(value(index)) };
      return evaluatingFirst(w, node, (code) => ({
        kind: "withFallback",
        item,
        value: perUse(code),
      }));
    },
    whenNone: (index, item) => {
      const node = given(index);
      const writer = (whenNone: Deferred): Model => {
        const name = w.localName(head.parent ?? head, ["value"], spare);
        const some = {
          pattern: `Some(${name})`,
          body: call(w.name("encode"), [w.print(item), name]),
        };
        return {
          kind: "writer",
          code: () => arrow(name, switchOn(name, [some, { pattern: "None", body: whenNone() }])),
        };
      };
      return isAtHand(node) ? writer(value(index)) : evaluatingFirst(w, node, writer);
    },
    mapper: (index) => {
      const node = given(index);
      const mayFail = !node || mayRaiseOwn(w, node);
      if (!node || node.kind !== "function") return { code: value(index), mayFail };
      return { code: () => w.callback(node), hints: hintsIn(node), mayFail };
    },
    continuation: (index) => {
      const node = given(index);
      return { code: continuation(w, node, value(index)), hints: node ? hintsIn(node) : [] };
    },
  };
}

/** A model that uses a value late, where the old code computed it once and at once. */
function evaluatingFirst(
  w: Rewriter,
  node: Expression | undefined,
  use: (value: Deferred) => Model,
): Model {
  if (!node) return use(() => "");
  const name = w.localName(node.parent?.parent ?? node, ["fallback"]);
  const model = use(() => name);
  return opaque(() => block([["let ", name, " = ", w.copy(node)], w.print(model)]), model);
}

/** The function of an `andThen`, giving a decoder where it gave a function. */
function continuation(w: Rewriter, given: Expression | undefined, code: Deferred): Deferred {
  const node = given && w.recogniser.peel(given);
  if (node?.kind === "function" && isPlain(node) && !node.parameters.some((it) => it.label)) {
    const [first, input, ...others] = node.parameters;
    if (first && others.length === 0 && (input || !node.returnType)) {
      const next = input
        ? lambdaModel(w, input, node.body, node.returnType)
        : codecOf(w, node.body, "decode");
      return () => lambda(w.parameterList([first]), w.print(next));
    }
  }
  const name = given ? w.localName(given, ["value"]) : "value";
  const decoder = node && w.recogniser.decoders.get(node);
  const [only, ...others] = decoder?.parameters ?? [];
  if (
    node?.kind === "identifier" &&
    decoder &&
    only &&
    !only.label &&
    others.length === 0 &&
    decoder.codecParameters.size === 0
  ) {
    return () => arrow(name, w.print(referenceTo(w, node, decoder, [() => name])));
  }
  const input = given ? w.localName(given, ["json"]) : "json";
  const next = (choose: Deferred): Model => ({
    kind: "fromThrowing",
    code: () => arrow(input, call(choose(), [name, input])),
  });
  if (node && !isEffectless(node) && !w.isReplaced(node)) {
    w.refuse(
      node,
      "The function of `andThen` is computed, and would be computed again for each input.",
      "computed-operand",
    );
  }
  return () =>
    arrow(name, w.print(next(node?.kind === "function" ? () => ["(", code(), ")"] : code)));
}
