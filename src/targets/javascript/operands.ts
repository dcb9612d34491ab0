// The arguments of one call of the runtime, as the table asks for them.
import type * as t from "@babel/types";
import { Unsupported } from "../../findings/unsupported.ts";
import { commentsAround } from "../../languages/javascript/comments.ts";
import { globalName } from "../../languages/javascript/effects.ts";
import { isDefined, isLiteralData, returnedBy } from "../../languages/javascript/evaluation.ts";
import type { Script } from "../../languages/javascript/script.ts";
import {
  branchesOf,
  elementsOf,
  entriesOf,
  isFunction,
  isPlainFunction,
  isUndefined,
  literalOf,
  rangeOf,
  soleExpression,
  stringOf,
  usesReceiver,
  withoutTypes,
  type Entry,
} from "../../languages/javascript/syntax.ts";
import { Code } from "../../model/code.ts";
import type {
  Comments,
  ComputedModel,
  Key,
  Member,
  Model,
  UserFunction,
} from "../../model/model.ts";
import { isText, seenOf, typeOfValue } from "./callbacks.ts";
import type { RuntimeReader } from "./reader.ts";
import { readerMember, RuntimeNames } from "./runtime-names.ts";

export function sourceOf(node: t.Node): Code {
  return Code.source(rangeOf(node));
}

export function keyIn(node: t.Node): Key {
  const literal = literalOf(node);
  return typeof literal === "string" || typeof literal === "number"
    ? String(literal)
    : sourceOf(node);
}

/** `isDefined`, which also knows a read of an object or an array. */
function givesValue(script: Script, node: t.Node): boolean {
  const isRead = node.type === "CallExpression" && readerMember(script, node.callee) === "read";
  return isRead
    ? /^(object|array)$/.test(RuntimeNames.of(script).called(node.arguments[0]) ?? "")
    : isDefined(node);
}

export class Operands {
  readonly reader: RuntimeReader;
  readonly script: Script;
  readonly call: t.CallExpression;
  readonly #name: string;

  constructor(reader: RuntimeReader, script: Script, call: t.CallExpression, name: string) {
    this.reader = reader;
    this.script = script;
    this.call = call;
    this.#name = name;
  }

  refuse(what: string): never {
    throw new Unsupported(`\`${this.#name}\` is given ${what}`);
  }

  has(index: number): boolean {
    return index < this.call.arguments.length;
  }

  node(index: number): t.Node {
    const node = this.call.arguments[index] ?? this.refuse("too few arguments");
    return node.type === "SpreadElement" ? this.refuse("a spread of arguments") : node;
  }

  codec(index: number): Model {
    return this.reader.operand(
      this.script,
      this.node(index),
      this.reader.makesCodec(this.script, this.call) ||
        (/^(field|inline)$/.test(this.#name) && !readerMember(this.script, this.call.callee)),
    );
  }

  codecs(): Model[] {
    return this.call.arguments.map((_, index) => this.codec(index));
  }

  comments(node: t.Node): Comments | undefined {
    const comments = commentsAround(this.script, node);
    return comments.offsets?.length ? comments : undefined;
  }

  /** The model with the type argument of the call, if it has one. */
  typed(item: Model): Model {
    const [type] = this.call.typeParameters?.params ?? [];
    if (!type) return item;
    const text = this.script.slice(type);
    return {
      kind: "cast",
      item,
      type: /^(Record<string, unknown>|unknown\[\])$/.test(text) ? text : sourceOf(type),
    };
  }

  path(index: number): Key[] {
    const node = this.node(index);
    if (node.type !== "ArrayExpression") return [keyIn(node)];
    return elementsOf(node)?.map(keyIn) ?? this.refuse("a computed path");
  }

  strings(node: t.Node | undefined): string[] | undefined {
    if (node === undefined) return undefined;
    const list = withoutTypes(node);
    if (list.type !== "ArrayExpression") return this.refuse("a list that is not written in place");
    return list.elements.map((it) => stringOf(it) ?? this.refuse("a list that is not of strings"));
  }

  /** The properties of an object that is written in place. */
  properties(node: t.Node): [string, Entry][] {
    const object = withoutTypes(node);
    if (object.type !== "ObjectExpression")
      return this.refuse("an object that is not written in place");
    const all =
      entriesOf(object) ?? this.refuse("an object with a spread, a method or a computed key");
    // In the order in which the object lists them, which has the keys that are numbers first.
    return Object.entries(Object.fromEntries(all.map((it) => [it.name, it])));
  }

  options(index: number, ...known: readonly string[]): Map<string, t.Node> {
    const all = this.has(index) ? this.properties(this.node(index)) : [];
    const other = all.find(([key]) => !known.includes(key));
    if (other) this.refuse(`the option \`${other[0]}\`, which has no counterpart`);
    return new Map(
      all.flatMap(([key, { value }]) =>
        literalOf(value) === false ? [] : [[key, value] as const],
      ),
    );
  }

  /** `field(key, codec)`, `inline(codec)` or a bare codec. */
  member(name: string, node: t.Node): Member & { readonly isPlaced: boolean } {
    const placement = RuntimeNames.of(this.script).called(node);
    if (node.type !== "CallExpression" || (placement !== "field" && placement !== "inline"))
      return { name, key: name, model: this.reader.operand(this.script, node), isPlaced: false };
    this.reader.absorbed.add(node).add(node.callee);
    const inner = new Operands(this.reader, this.script, node, placement);
    const key = placement === "field" ? keyIn(inner.node(0)) : undefined;
    return { name, key, model: inner.codec(placement === "field" ? 1 : 0), isPlaced: true };
  }

  members(index: number): Member[] {
    return this.properties(this.node(index)).map(([name, property]) => {
      const { key, model } = this.member(name, property.value);
      const comments = this.comments(property.item);
      return { name, key, model, ...(comments && { comments }) };
    });
  }

  /** A function that is called with the value of `item`, and with nothing else. */
  callback(at: number | t.Node, item?: Model): UserFunction {
    const { script, reader } = this;
    const node = typeof at === "number" ? this.node(at) : at;
    const origin = reader.origins.of(script, node);
    const fn = origin?.kind === "value" && isPlainFunction(origin.node) ? origin.node : undefined;
    if (fn?.async) this.refuse("an async function, whose promise zod would wait for");
    const source = globalName(script, node) ?? reader.once(script, node);
    const seen = seenOf(
      reader.origins,
      (...place) => reader.refer(...place),
      script,
      node,
      item && typeOfValue(item),
    );
    const takesOne = fn
      ? fn.params.length <= 1 && fn.params[0]?.type !== "RestElement" && !usesReceiver(fn)
      : /^(Number(\.is\w+)?|String|Boolean|Array\.isArray)$/.test(globalName(script, node) ?? "");
    const name = script.slice(node).includes("value") ? "it" : "value";
    const callee =
      /^(Identifier|MemberExpression)$/.test(node.type) || typeof source === "string"
        ? source
        : ["(", source, ")"];
    const code = takesOne ? source : Code.fn([name], [callee, `(${name})`]);
    const home = origin?.kind === "value" ? origin.script : script;
    const neverNone =
      !!fn &&
      returnedBy(fn).every((it) => it && branchesOf(it).every((end) => givesValue(home, end)));
    const isWhole = (it: t.Node | undefined): boolean =>
      /^(Object|Array|New)Expression$|^TemplateLiteral$/.test(it?.type ?? "");
    const mayGiveLiteral = !!fn && !fn.returnType && !returnedBy(fn).every(isWhole);
    return { ...seen, code, neverNone, mayGiveLiteral };
  }

  /** The error of `withError`: a message, or a function of the input. */
  ownError(at: number | t.Node, item: Model): ComputedModel {
    const node = typeof at === "number" ? this.node(at) : at;
    if (isText(node))
      return { kind: "withError", item, code: "", message: this.constant(node), effects: "pure" };
    const isMissingMethod = RuntimeNames.of(this.script).called(node) === "missingMethod";
    const callee = isMissingMethod && node.type === "CallExpression" && stringOf(node.arguments[0]);
    if (callee) {
      this.reader.absorbed.add(node).add(node.callee);
      const error = Code.call({ kind: "helper", name: "missingMethod" }, [
        Code.literal(callee),
        "json",
      ]);
      return { kind: "withError", item, code: Code.fn(["json"], error), effects: "pure" };
    }
    const origin = this.reader.origins.of(this.script, node);
    if (origin?.kind !== "value" || !isFunction(origin.node))
      this.refuse("an error that may be a text or a function");
    const made = this.callback(node);
    const body = node.type === "ArrowFunctionExpression" ? soleExpression(node) : undefined;
    const parameters =
      node.type === "ArrowFunctionExpression"
        ? node.params.map((it) => (it.type === "Identifier" ? it.name : ""))
        : [];
    const code =
      body && !parameters.includes("")
        ? Code.fn(parameters, sourceOf(body))
        : node.type === "Identifier"
          ? node.name
          : made.code;
    const takesNothing = origin.node.params.length === 0 && !body;
    const called = [node.type === "Identifier" ? node.name : ["(", sourceOf(node), ")"], "()"];
    return {
      ...made,
      kind: "withError",
      item,
      code: takesNothing ? Code.fn([], called) : code,
      mayGiveLiteral: false,
    };
  }

  /** A value that is evaluated once, where the codec is made, and may as well be evaluated at each use. */
  constant(node: t.Node, isCopied = false): Code {
    const literal = literalOf(node);
    if (literal !== undefined) return Code.literal(literal);
    if (isUndefined(node)) return "undefined";
    const isShared = !isCopied && /^(Array|Object)Expression$/.test(withoutTypes(node).type);
    const code = this.reader.once(this.script, node, isShared);
    return this.script.slice(node).startsWith("{") ? ["(", code, ")"] : code;
  }

  /** A default: a function is called for each use, and a plain array or object is copied. */
  fallback(kind: "withDefault" | "withFallback"): Model {
    const [item, node] = [this.codec(0), this.node(1)];
    const literal = literalOf(node);
    if (literal !== undefined || isUndefined(node))
      return { kind, item, value: this.constant(node), literal };
    if (isLiteralData(withoutTypes(node)))
      return { kind, item, value: Code.fn([], this.constant(node, true)), perUse: true };
    const origin = this.reader.origins.of(this.script, node);
    if (origin?.kind === "value" && literalOf(origin.node) !== undefined)
      return { kind, item, value: sourceOf(node) };
    if (origin?.kind !== "value" || !isFunction(origin.node) || origin.node.params.length > 0)
      return this.refuse("a default that it would call or copy at each use");
    const { code, ...seen } = this.callback(node);
    return { kind, item, value: code, perUse: true, seen };
  }
}
