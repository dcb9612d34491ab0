import type * as t from "@babel/types";
import {
  isInert,
  isLiteralData,
  returnedBy,
} from "../../../src/languages/javascript/evaluation.ts";
import { asBody } from "../../../src/languages/javascript/holes.ts";
import {
  arityOf,
  branchesOf,
  isFunction,
  isPlainFunction,
  stringOf,
} from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Key, Model, UserFunction } from "../../../src/model/model.ts";
import { isCombinator } from "../../../src/simplify/inline.ts";
import { passingErrors, type Operands } from "../combinators.ts";
import { itemsOf, type LibraryCall } from "./calls.ts";
import { inputOf } from "./candidates.ts";
import { factsOf, localName } from "./functions.ts";
import { layoutOf, optionWriter } from "./layouts.ts";
import { adapter } from "./library.ts";
import { codeOf, NotDeclarative, refuse, withHoles, type Reading } from "./reading.ts";
import { canRefer, isSteady, referenceTo, valueOf, withOwnKeys } from "./references.ts";

/** The model of one of the library's combinators with its operands. */
export function readCombinator(node: t.Node, use: LibraryCall, reading: Reading): Model {
  return withOwnKeys(node, use.combinator.read(operandsOf(node, use, reading), layoutOf(reading)));
}

function operandsOf(node: t.Node, use: LibraryCall, reading: Reading): Operands {
  const { script, users, temporaries } = reading;
  const operand = (index: number): t.Node => use.operands[index] ?? node;
  const codec = (it: t.Node): Model => {
    if (use.member.module !== "Decode") return reading.read.encoder(it, reading);
    const item = reading.read.decoder(it, reading);
    return passingErrors.includes(use.member.name ?? "")
      ? item
      : reading.errors.wrapped(script, it, item);
  };
  const key = (it: t.Node): Key => stringOf(it) ?? valueOf(it, reading);
  const items = (index: number): t.Node[] => {
    const follow = (it: t.Node): t.Node => {
      const origin = users.origins.of(script, it);
      const constant = origin?.kind === "value" && origin.script === script && origin.node;
      return constant && isLiteralData(constant) ? constant : temporaries.follow(it);
    };
    const found = itemsOf(users, script, operand(index), follow);
    return (
      found ??
      refuse(
        operand(index),
        "computed-operand",
        `the list that \`${use.member.name}\` gets is computed`,
      )
    );
  };
  return {
    codec: (index) => codec(operand(index)),
    codecs: (index) => items(index).map(codec),
    key: (index) => key(operand(index)),
    path(index) {
      const path = items(index).map(key);
      return path.length > 0
        ? path
        : refuse(node, "unknown-use", "`at` with an empty path raises Invalid_argument");
    },
    value: (index) => valueOf(operand(index), reading),
    fallback: (index, decoder) => withFallback(decoder, operand(index), reading),
    whenNone(index, encoder) {
      const none = operand(index);
      if (isLiteralData(none) || isSteady(none, reading)) {
        return optionWriter(encoder, codeOf(none, reading), reading);
      }
      return refuse(none, "computed-operand", "the default of this encoder is computed");
    },
    mapper: (index) => mapper(operand(index), reading),
    continuation: (index) => continuation(operand(index), reading),
  };
}

/** The runtime copies a literal for each use, and calls a function. Any other value is kept whole. */
function withFallback(item: Model, fallback: t.Node, reading: Reading): Model {
  const { script } = reading;
  const builtOnce = !reading.moved && reading.builtAt !== undefined;
  const isObject = fallback.type === "ArrayExpression" || fallback.type === "ObjectExpression";
  if (isLiteralData(fallback) && !(builtOnce && isObject)) {
    return { kind: "withFallback", item, value: valueOf(fallback, { ...reading, moved: false }) };
  }
  const unchanging = (it: t.Node): boolean =>
    script.binding(it)?.constant !== false &&
    (it.type !== "MemberExpression" || isSteady(it, { ...reading, builtAt: undefined }));
  const canWait = isInert(fallback) && reading.temporaries.expanded(fallback).every(unchanging);
  if (canWait && !(builtOnce && isObject)) {
    const value = Code.fn(
      [],
      asBody(script, fallback, valueOf(fallback, { ...reading, moved: false })),
    );
    return { kind: "withFallback", item, value };
  }
  if (reading.moved) throw new NotDeclarative();
  return { kind: "oneOf", items: [item, { kind: "constant", value: codeOf(fallback, reading) }] };
}

/** The function that an expression names, where it can be seen. */
export function functionAt(node: t.Node, { users, script }: Reading): t.Function | undefined {
  const origin = users.anywhere.of(script, node);
  return origin?.kind === "value" && isFunction(origin.node) ? origin.node : undefined;
}

/** The same for a decoder or an encoder, which bs-json gives one argument. */
export function unaryFunctionAt(
  node: t.Node,
  what: string,
  reading: Reading,
): t.Function | undefined {
  const fn = functionAt(node, reading);
  if (!fn || arityOf(fn) <= 1) return fn;
  return refuse(
    node,
    "unknown-use",
    `${what} takes more than one argument, so bs-json only applies it in part`,
  );
}

function arityAt(node: t.Node, reading: Reading): number | undefined {
  const fn = functionAt(node, reading);
  if (fn) return arityOf(fn);
  const unary = ["String", "Number", "Boolean", "BigInt", "parseFloat"];
  if (unary.some((name) => reading.script.isGlobal(node, name))) return 1;
  return reading.users.member(reading.script, node) ? 1 : undefined;
}

/** The library calls it through `Curry._1`, which gives a function back if it wants more. */
function mapper(node: t.Node, reading: Reading): UserFunction {
  const code = valueOf(node, { ...reading, inDecoder: true });
  if ((arityAt(node, reading) ?? 2) <= 1) return { code, ...factsOf(functionAt(node, reading)) };
  return { code: Code.runtime("curried", [code]) };
}

function continuation(node: t.Node, reading: Reading): UserFunction {
  const { script } = reading;
  const inside = { ...reading, inDecoder: true, moved: false, builtAt: undefined };

  const { hints = [] } = factsOf(functionAt(node, reading));
  if (isPlainFunction(node) && node.params.length === 1) {
    const next = returnedBy(node).flatMap((it) => (it ? branchesOf(it) : []));
    const holes = next.map((it) => [it, Code.codec(reading.read.decoder(it, inside))] as const);
    return { code: codeOf(node, withHoles(inside, holes)), hints };
  }
  const input = isPlainFunction(node) && node.params.length === 2 && inputOf(script, node);
  if (input) {
    const next = Code.codec(reading.read.body(node.body, input, inside));
    const [parameter = node] = node.params;
    return { code: Code.fn([script.slice(parameter)], next), hints };
  }
  const name = localName("value", node, reading);
  const named = reading.candidates.namedBy(script, node);
  const use = named && { ...named, operands: [], argument: undefined };
  const takesValue =
    named?.definition.parameters.length === 1 && !isCombinator(named.definition.target);
  if (use && takesValue && use.definition.codecParameters.size === 0 && canRefer(use, reading)) {
    const factory = referenceTo({ ...use, operands: [node] }, withHoles(inside, [[node, name]]));
    return { code: Code.fn([name], Code.codec(factory)), hints };
  }
  const fn = valueOf(node, reading);
  const direct = arityAt(node, reading) === 1 && /Identifier|MemberExpression/.test(node.type);
  const next = Code.call(direct ? fn : Code.runtime("curried", [fn]), [name]);
  return { code: Code.fn([name], Code.codec(adapter.embed(next, "decode"))), hints };
}
