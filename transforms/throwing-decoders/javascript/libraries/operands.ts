import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { Unsupported } from "../../../../src/findings/unsupported.ts";
import { commentsOf } from "../../../../src/languages/javascript/comments.ts";
import { literal, propertyKey, runtimeCall } from "../../../../src/languages/javascript/compose.ts";
import { hugs, printModel } from "../../../../src/emit/javascript/model.ts";
import { emit } from "../../../../src/emit/javascript/code.ts";
import { keyOf, literalOf, rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import { bracketed } from "../../../../src/layout/brackets.ts";
import { contains } from "../../../../src/layout/edit.ts";
import {
  deferredTarget,
  wrap,
  type Case,
  type Deferred,
  type Comments,
  type Literal,
  type Model,
} from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { mayThrow } from "../effects.ts";
import { mayReturnUndefined } from "../callbacks.ts";
import { describe } from "../definition.ts";
import { asMember, isWrapper, neverGives } from "../shapes.ts";
import type { Translator } from "../translator.ts";
import type { Library } from "./library.ts";
import { opaque } from "./opaque.ts";

export interface Entry {
  readonly key: string;
  readonly value: t.Node;
  readonly comments: Comments;
}

/** One use of a library's name, with what a row of its table needs to read the arguments. */
export class Operands {
  readonly from: Translator;
  readonly library: Library;
  readonly site: t.Node;
  readonly nodes: readonly t.Node[];

  constructor(from: Translator, library: Library, site: t.Node, nodes: readonly t.Node[]) {
    this.from = from;
    this.library = library;
    this.site = site;
    this.nodes = nodes;
    if (nodes.some((it) => it.type === "SpreadElement")) this.refuse("spreads its arguments");
  }

  refuse(problem = "has no exact counterpart", node = this.site): never {
    throw new Unsupported(`${describe(node, this.from.script.text)} ${problem}`);
  }

  /** Refuses a call with more arguments than the row knows of. */
  upTo(count: number): this {
    return this.nodes.length > count ? this.refuse("has an option that cannot be kept") : this;
  }

  node(index: number): t.Node {
    return this.nodes[index] ?? this.refuse("lacks an argument");
  }

  /** An operand that cannot migrate stays as it is, so that the construct around it can. */
  decoder(operand: number | t.Node): Model {
    const node = typeof operand === "number" ? this.node(operand) : operand;
    try {
      return this.from.decoder(node, this.library);
    } catch (error) {
      const kept =
        error instanceof Unsupported && opaque(this.from, this.library, node, error.message);
      if (!kept) throw error;
      return kept;
    }
  }

  /** A decoder inside a combinator that turns every exception into the library's error. */
  caught(operand: number | t.Node): Model {
    return this.catching(this.decoder(operand));
  }

  catching(model: Model, always = false): Model {
    if (!always && !mayThrow(model, true)) return model;
    if (model.kind !== "fromGuard") return wrap("catching", model);
    const caught = wrap("catching", model);
    const print = (): Doc =>
      runtimeCall(this.from.buffer, "catching", [emit(model.code, this.from.buffer)], true);
    return { kind: "reference", code: print, target: deferredTarget(() => caught) };
  }

  /** The libraries read an absent key as undefined, and type a key that may be so as optional. */
  member(model: Model): Model {
    if (isWrapper(model, "maybe") || isWrapper(resolved(model), "catching")) return model;
    const optional = resolved(model)?.kind !== "constant" && this.#mayGiveUndefined(model);
    return optional || asMember(model) !== model ? this.catching(model, true) : model;
  }

  #mayGiveUndefined(model: Model): boolean {
    const node = resolved(model);
    if (node === undefined || neverGives(node, "undefined")) return false;
    if (node.kind === "map") return mayReturnUndefined(node);
    if (node.kind === "oneOf") return node.items.some((it) => this.#mayGiveUndefined(it));
    if (isWrapper(node, "nullable", "lazy")) return this.#mayGiveUndefined(node.item);
    return node.kind === "primitive" || isWrapper(node, "option", "maybe", "orUndefined");
  }

  /** The properties of an object literal whose keys are all plain. */
  entries(operand: number | t.Node): Entry[] {
    const node = typeof operand === "number" ? this.node(operand) : operand;
    if (node.type !== "ObjectExpression") this.refuse("is not an object literal", node);
    const entries = node.properties.map((it): Entry => {
      const key = it.type === "ObjectProperty" ? keyOf(it) : undefined;
      if (it.type !== "ObjectProperty" || key === undefined) {
        this.refuse("is not a plain property", it);
      }
      return { key: this.key(key), value: it.value, comments: commentsOf(this.from.buffer, it) };
    });
    const distinct = new Set(entries.map((it) => it.key)).size === entries.length;
    return distinct ? entries : this.refuse("repeats a key", node);
  }

  key(key: string): string {
    return key in Object.prototype ? this.refuse(`reads \`${key}\`, which objects inherit`) : key;
  }

  elements(operand: number | t.Node): t.Node[] {
    let node = typeof operand === "number" ? this.node(operand) : operand;
    if (node.type === "TSAsExpression") node = node.expression;
    if (node.type !== "ArrayExpression") this.refuse("is not an array literal", node);
    return node.elements.map((it) =>
      it && it.type !== "SpreadElement" ? it : this.refuse("is not a plain list"),
    );
  }

  literal(operand: number | t.Node): Literal {
    const node = typeof operand === "number" ? this.node(operand) : operand;
    const value = literalOf(node.type === "TSAsExpression" ? node.expression : node);
    return value === undefined ? this.refuse("is not a literal", node) : value;
  }

  /** One of these values, each with the comments of the node that it came from. */
  literals(values: readonly Literal[], comments: readonly Comments[]): Model {
    const model: Model = { kind: "literal", values };
    const { buffer, script } = this.from;
    if (!script.comments.some((it) => contains(rangeOf(this.site), rangeOf(it)))) return model;
    const items = values.map((it, i) => ({
      doc: literal(buffer.style, it),
      comments: comments[i],
    }));
    const code = (): Doc => [
      `${buffer.runtime()}.literal`,
      bracketed("(", items, ")", buffer.style),
    ];
    return { kind: "reference", code, target: deferredTarget(() => model) };
  }

  /** One of the strings of a named `as const` list, which the codec goes on naming. */
  namedStrings(node: t.Node): Model {
    const { round, script, buffer } = this.from;
    const origin = round.catalogue.survey.originOf(script, node);
    const list = origin?.kind === "value" && origin.binding?.constant && origin.binding.path.node;
    const init = list && list.type === "VariableDeclarator" ? list.init : undefined;
    const isFixed =
      init?.type === "TSAsExpression" &&
      origin?.kind === "value" &&
      origin.script.slice(init.typeAnnotation) === "const";
    const items =
      isFixed && init.expression.type === "ArrayExpression" ? init.expression.elements : [];
    const values = items.flatMap((it) => (it?.type === "StringLiteral" ? [it.value] : []));
    if (values.length === 0 || values.length < items.length)
      this.refuse("is not an `as const` list of strings", node);
    const name = this.from.code(node);
    const code = (): Doc => runtimeCall(buffer, "literal", [["...", name()]]);
    return { kind: "reference", code, target: deferredTarget(() => ({ kind: "literal", values })) };
  }

  /** A union that one key tells apart, each case of which reads the whole object. */
  variant(tagKey: string, entries: readonly (Entry & { model: Model })[]): Model {
    const { buffer } = this.from;
    const { style } = buffer;
    const cases = entries.map(({ key, model }): Case => ({
      tag: key,
      parts: [{ key: undefined, model }],
      build: ([whole = ""]) => whole,
    }));
    const variant: Model = { kind: "variant", forms: ["tagged"], tagKey, cases };
    const code = (): Doc => {
      const items = entries.map(({ key, model, comments }) => {
        const value = printModel(model, buffer);
        return {
          doc: [value].flat(9).join("") === key ? key : [propertyKey(style, key), ": ", value],
          comments,
        };
      });
      const table = bracketed("{", items, "}", { ...style, padded: true, expanded: true });
      return [`${buffer.runtime()}.variant(`, table, `, { tag: ${literal(style, tagKey)} })`];
    };
    return { kind: "reference", code, target: deferredTarget(() => variant) };
  }

  /** A call of the runtime that the model has no node for. It reads as `like` does. */
  call(name: string, item: Model, extra: readonly Deferred[], like: Model): Model {
    const { buffer } = this.from;
    const code = (): Doc =>
      runtimeCall(
        buffer,
        name,
        [printModel(item, buffer), ...extra.map((it) => it())],
        extra.length === 0 && hugs(item),
      );
    return { kind: "reference", code, target: deferredTarget(() => like) };
  }
}
