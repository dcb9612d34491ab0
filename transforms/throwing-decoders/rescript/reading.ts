import { applicationOf, core } from "../../../src/languages/rescript/application.ts";
import { capturedName } from "../../../src/languages/rescript/capture.ts";
import { isShareable } from "../../../src/languages/rescript/evaluation.ts";
import type { Definition, Meaning } from "../../../src/languages/rescript/names.ts";
import {
  StandardCalls,
  standardNames,
  type JsonType,
} from "../../../src/languages/rescript/standard-calls.ts";
import type {
  Case,
  Expression,
  Item,
  Node,
  NodeOf,
} from "../../../src/languages/rescript/syntax.ts";
import { findAll, isExpression, stringValue } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import { pipe, primitive, wrap, type Key, type Model } from "../../../src/model/model.ts";
import { arrow } from "../../../src/model/rescript-code.ts";
import { referenceTo } from "../../../src/plan/rescript/codecs.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import { checkOf, narrowed, raising, type Raised } from "./checks.ts";
import type { Decoder } from "./definitions.ts";
import { objectOf, type Matched } from "./objects.ts";
import { armsOf, matchOf, presentMatch, type Match } from "./patterns.ts";

/** What an expression makes of the input, or of one of its keys. */
export interface Read {
  readonly key?: Key | undefined;
  /** What has been checked so far. Undefined for nothing. */
  readonly model?: Model | undefined;
  /** The JSON type of the value, while it is still JSON or a plain part of it. */
  readonly type: JsonType | "json" | undefined;
  /** It is an option, which is None where `key` is absent or the value is not of `type`. */
  readonly optional?: boolean;
}

/** The variables that stand for reads. A dictionary is one whose keys may be read. */
export type Scope = ReadonlyMap<Definition, Read | "dictionary">;

/** Follows one decoder's body. Every method gives undefined for code that combinators cannot say. */
export class Reading {
  readonly w: Rewriter;
  readonly decoder: Decoder;
  readonly standard: StandardCalls;
  /** The decoders before it that get a codec. */
  readonly #replaced: ReadonlyMap<Definition, Decoder>;

  constructor(w: Rewriter, decoder: Decoder, replaced: ReadonlyMap<Definition, Decoder>) {
    this.w = w;
    this.decoder = decoder;
    this.standard = new StandardCalls(w.names, w.file);
    this.#replaced = replaced;
  }

  whole(): Model | undefined {
    const { input, key, parse, lambda: fn } = this.decoder;
    const scope: Scope = new Map(parse ? [] : [[input, key ? "dictionary" : { type: "json" }]]);
    const read = this.read(fn.body, scope);
    return read && !read.key === !key ? this.modelOf(read) : undefined;
  }

  modelOf({ model, type, optional }: Read): Model | undefined {
    if (type === "object") return undefined;
    if (!optional) return model ?? primitive("json");
    return type && pipe(model, wrap(type === "json" ? "optional" : "lenient", checkOf(type)));
  }

  read(expression: Expression, scope: Scope): Read | undefined {
    const { standard } = this;
    const node = core(expression);
    if (node === this.decoder.parse) return { type: "json" };
    if (node.kind === "identifier") {
      const variable = this.lookUp(node, scope);
      return variable === "dictionary" ? undefined : variable;
    }
    if (node.kind === "switch") return this.#switch(node, scope);
    if (node.kind === "block") {
      const [first, ...rest] = node.items;
      const [binding, other] = first?.kind === "let" && !first.recursive ? first.bindings : [];
      const read = binding?.value && !other && !binding.type && this.read(binding.value, scope);
      return read ? this.#bound(read, binding.pattern, rest) : undefined;
    }
    const { callee, args } = applicationOf(node);
    const [first, second, third] = args.map((it) => it.value);
    const name = standard.nameOf(callee);
    if (standardNames.getExn.test(name)) return this.#unwrapped(node, scope);
    if (!first || third || args.some((it) => it.label !== undefined)) return undefined;
    const helper = this.#decoderAt(callee);
    if (second && (helper?.key || standardNames.get.test(name))) {
      const [dictionary, keyNode] = helper?.key?.index === 0 ? [second, first] : [first, second];
      const key =
        this.lookUp(core(dictionary), scope) === "dictionary" ? this.#key(keyNode) : undefined;
      if (key === undefined) return undefined;
      return helper
        ? { key, type: undefined, model: this.#reference(callee, keyNode) }
        : { key, type: "json", optional: true };
    }
    const read = this.read(first, scope);
    if (!read) return undefined;
    if (second) return this.#combined(name, read, second);
    if (read.optional) return undefined;
    const type = standard.testOf(callee);
    const decoder = this.#plainDecoder(callee);
    if ((type ?? decoder ?? helper) && read.type !== "json") return undefined;
    if (type) return { ...read, type, optional: true };
    if (decoder) return { key: read.key, type: undefined, model: pipe(read.model, decoder) };
    if (helper) return undefined;
    const item =
      callee.kind === "identifier" && read.model && this.isOutside(callee) && this.modelOf(read);
    if (!item) return undefined;
    const value = this.w.source.slice(callee) === "value" ? "it" : "value";
    const model: Model = {
      kind: "map",
      item,
      // An external, or a function with optional arguments, may not have the type of a plain one.
      code: arrow(value, Code.call(this.w.code(callee), [value])),
      neverNone: standardNames.harmless.test(name),
    };
    return { key: read.key, type: undefined, model };
  }

  lookUp(node: Node, scope: Scope): Read | "dictionary" | undefined {
    const meaning = this.standard.names.resolve(this.w.file, node);
    return meaning.kind === "definition" ? scope.get(meaning) : undefined;
  }

  /** Whether code names no variable of the function, which a codec no longer has. Its key stays. */
  isOutside(node: Node): boolean {
    const { file, group, key } = this.decoder;
    const isKey = (_: Node, meaning: Meaning | undefined): boolean =>
      !!key && meaning === key.definition;
    return (
      !findAll(node, "template").some((it) => it.tag) &&
      !capturedName(this.w.names, { file, node }, { file, node: group }, isKey)
    );
  }

  /** The decoder that an identifier names, if its successor can be named there too. */
  #decoderAt(node: Node): Decoder | undefined {
    const legacy = this.w.recogniser.functions.get(node);
    return legacy && this.#replaced.get(legacy.old);
  }

  #reference(node: Expression, key?: Expression): Model | undefined {
    const legacy = this.w.recogniser.functions.get(node);
    if (!legacy || node.kind !== "identifier") return undefined;
    const args = key && legacy.parameters.length > 0 ? [this.w.code(key)] : [];
    return referenceTo(this.w, node, legacy, args);
  }

  /** A decoder of one value. Where an interface hides its successor, the old name serves. */
  #plainDecoder(node: Expression): Model | undefined {
    const meaning = this.w.names.resolve(this.w.file, node);
    const decoder = meaning.kind === "definition" ? this.#replaced.get(meaning) : undefined;
    if (!decoder || decoder.key || decoder.parse) return undefined;
    return this.#reference(node) ?? { kind: "fromGuard", code: this.w.code(node) };
  }

  #key(node: Expression): Key | undefined {
    const text = stringValue(core(node));
    if (text !== undefined) return plainKey(text);
    const meaning = this.standard.names.resolve(this.w.file, core(node));
    return meaning === this.decoder.key?.definition ? this.w.code(node) : undefined;
  }

  #combined(name: string, read: Read, operand: Expression): Read | undefined {
    const { key, model, type, optional } = read;
    const test = this.standard.testOf(core(operand));
    if (standardNames.flatMap.test(name))
      return optional && type === "json" && test ? { ...read, type: test } : undefined;
    if (standardNames.getOr.test(name)) return this.#withFallback(read, operand);
    const item =
      (standardNames.mapOption.test(name) || standardNames.mapArray.test(name)) &&
      this.#item(operand);
    if (!item) return undefined;
    if (standardNames.mapOption.test(name)) {
      return optional && type === "json" && !model
        ? { key, type: undefined, model: wrap("optional", item) }
        : undefined;
    }
    return type === "array" && !optional
      ? { key, type: undefined, model: narrowed(model, wrap("array", item)) }
      : undefined;
  }

  /** A function that is used as a decoder of its one argument. */
  #item(operand: Expression): Model | undefined {
    const node = core(operand);
    if (node.kind === "identifier") return this.#plainDecoder(node);
    const [parameter, other] =
      node.kind === "function" && !node.async && !node.returnType ? node.parameters : [];
    const read =
      parameter &&
      !other &&
      node.kind === "function" &&
      this.#bound({ type: "json" }, parameter.pattern, [node.body]);
    return read && !read.key ? this.modelOf(read) : undefined;
  }

  /** `Option.getOrThrow` and its like, with a `~message` that is written out, or none. */
  #unwrapped(node: Expression, scope: Scope): Read | undefined {
    const { w } = this;
    const { callee, args } = applicationOf(node);
    const [option, other] = args.filter((it) => it.label === undefined);
    const messages = args.filter((it) => it.label === "message").map((it) => it.value);
    if (!option || other || messages.some((it) => stringValue(it) === undefined)) return undefined;
    const name = this.standard.nameOf(callee);
    const code = name.startsWith("Belt.")
      ? "Not_found"
      : Code.call(w.code(callee), ["None", ...messages.map((it) => ["~message=", w.code(it)])]);
    const text = [name, ...messages.map((it) => w.source.slice(it))].join(" ");
    const read = this.read(option.value, scope);
    return read && this.#sure(read, { text, code, at: node.start });
  }

  #sure(read: Read, error: Raised): Read | undefined {
    const { key, model: before, type, optional } = read;
    return optional && type ? { key, type, model: raising(before, type, error) } : undefined;
  }

  #switch(node: NodeOf<"switch">, scope: Scope): Read | undefined {
    const { standard } = this;
    const [success, failure] = armsOf(node) ?? [];
    if (!success || !failure || !this.isOutside(failure.body)) return undefined;
    const [classified] = standard.call(node.subject, standardNames.classify, 1) ?? [];
    const subject = this.read(classified ?? node.subject, scope);
    const match = subject && matchOf(standard, subject, success.pattern);
    if (!match) return undefined;
    const error = this.#raisedIn(failure.body);
    if (!error) return this.#recovered(match, success.body, failure.body);
    const sure = this.#sure(match.read, error);
    if (!sure) return undefined;
    if (match.inner.kind !== "dictPattern") return this.#bound(sure, match.inner, itemsOf(success));
    const matches = match.inner.fields.map(({ path, pattern, optional }) => {
      const key = plainKey(path.name.text);
      if (key === undefined || optional) return undefined;
      return presentMatch(standard, { key, type: "json", optional: true }, pattern);
    });
    const model = objectOf(
      this,
      sure.model,
      itemsOf(success),
      new Map(),
      this.#matched(matches, error),
    );
    return model && { key: sure.key, type: undefined, model };
  }

  /** For a `switch` on a tuple of reads: the variables that its one arm binds, and that arm's code. */
  tupleSwitch(
    expression: Item,
    scope: Scope,
  ): { matched: Matched; items: readonly Item[] } | undefined {
    const node = isExpression(expression) ? core(expression) : expression;
    if (node.kind !== "switch") return undefined;
    const [success, failure] = armsOf(node) ?? [];
    const subject = core(node.subject);
    const error = failure && this.isOutside(failure.body) && this.#raisedIn(failure.body);
    if (subject.kind !== "tuple" || success?.pattern.kind !== "tuplePattern" || !error)
      return undefined;
    const matches = success.pattern.items.map((pattern, index) => {
      const item = subject.items[index];
      const read = item && this.read(item, scope);
      // What has been checked before the match would raise its own error, in another order.
      return read && !read.model ? matchOf(this.standard, read, pattern) : undefined;
    });
    return { matched: this.#matched(matches, error), items: itemsOf(success) };
  }

  #matched(matches: readonly (Match | undefined)[], error: Raised): Matched {
    const variables = matches.map((match) => {
      const variable = match && this.#variableOf(match.inner);
      const read = match && this.#sure(match.read, error);
      return variable && read ? ([variable, read] as const) : undefined;
    });
    return { variables, error: error.text };
  }

  #raisedIn(body: Expression): Raised | undefined {
    if (!this.standard.fails(body)) return undefined;
    const [exception = body] = this.standard.call(body, standardNames.raise, 1) ?? [];
    return { text: this.w.source.slice(exception), code: this.w.code(exception), at: body.start };
  }

  /** A match that gives its variable or else a default, or `Some` of it or else `None`. */
  #recovered({ read, inner }: Match, success: Expression, failure: Expression): Read | undefined {
    const variable = this.#variableOf(inner);
    const isVariable = (node: Expression | undefined): boolean =>
      !!node && this.standard.names.resolve(this.w.file, core(node)) === variable;
    if (isVariable(success)) return this.#withFallback(read, failure);
    const isOption =
      this.standard.nameOf(core(success)) === "Some" &&
      this.standard.nameOf(core(failure)) === "None";
    return isOption && isVariable(this.standard.successIn(core(success))) ? read : undefined;
  }

  #withFallback({ key, model, type, optional }: Read, operand: Expression): Read | undefined {
    if (!optional || !type || type === "json" || type === "object") return undefined;
    if (!isShareable(operand) || !this.isOutside(operand)) return undefined;
    const fallback: Model = {
      kind: "withFallback",
      item: checkOf(type),
      value: this.w.code(operand),
    };
    return { key, type: undefined, model: pipe(model, fallback) };
  }

  #variableOf(pattern: Node): Definition | undefined {
    return pattern.kind === "variablePattern"
      ? this.standard.names.definitionAt(this.w.file, pattern, "value")
      : undefined;
  }

  /** What some code makes of a read that it has under a name. It sees no other. */
  #bound(read: Read, pattern: Node, items: NodeOf<"block">["items"]): Read | undefined {
    const variable = this.#variableOf(pattern);
    if (!variable) return undefined;
    if (read.type === "object" && !read.optional) {
      const model = objectOf(this, read.model, items, new Map([[variable, "dictionary"]]));
      return model && { key: read.key, type: undefined, model };
    }
    const [only, second] = items;
    return only && !second && isExpression(only)
      ? this.read(only, new Map([[variable, read]]))
      : undefined;
  }
}

function itemsOf({ body }: Case): readonly Item[] {
  const node = core(body);
  return node.kind === "block" ? node.items : [node];
}

/** Undefined for a key that every object inherits, or whose text depends on the compiler. */
function plainKey(text: string): string | undefined {
  return text in Object.prototype || /[^ -~]|\\/.test(text) ? undefined : text;
}
