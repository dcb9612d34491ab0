import type * as t from "@babel/types";
import { isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import type { Binding } from "../../../../src/languages/javascript/script.ts";
import {
  descendants,
  isConstAssertion,
  keyOf,
  literalOf,
  needsItsFunction,
  rangeOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { hasTypeKeyword } from "../../../../src/languages/javascript/type-annotations.ts";
import { contains, type Range } from "../../../../src/layout/edit.ts";
import { Code } from "../../../../src/model/code.ts";
import type { Key } from "../../../../src/model/model.ts";
import { InputPaths, samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import { parameterName } from "../callbacks.ts";
import type { Definition } from "../definition.ts";
import { dissolves } from "../hoisting.ts";
import type { Translator } from "../translator.ts";

/** A function that decodes. */
export interface Subject {
  readonly fn: t.Function;
  readonly input: t.Identifier | undefined;
  /** Set where what is decoded is `input[key]`. */
  readonly key?: t.Identifier | undefined;
  /** TypeScript took the input for `any`. */
  readonly loose: boolean;
  readonly definition?: Definition | undefined;
}

/** The pattern that a definition takes its input apart with, in place of a name. */
export function patternOf({ fn, definition }: Subject): t.ObjectPattern | undefined {
  return definition?.fn === fn ? definition.input?.pattern : undefined;
}

/** Ends the attempt to say in combinators what a function does. */
export class NotDeclarative {}

export function giveUp(): never {
  throw new NotDeclarative();
}

const variableKey = "\0";

/** The step from an array or a dictionary to any one of its items. */
export const anyItem = variableKey;

/** A variable with a default is a part of its own: its step is the key, this mark and a number. */
const defaultMark = "\u0001";

export function keyFor(step: string): Key {
  return step.startsWith(variableKey) ? [step.slice(1)] : step.split(defaultMark, 1).join();
}

/** The name of the member that reads a step. An object's members run in the order of its keys, in which numbers come first. */
export function memberName(step: string): string {
  const key = keyFor(step);
  return typeof key !== "string" ? giveUp() : /^\d+$/.test(key) ? `item${key}` : key;
}

/** What a variable holds in place of a part that is undefined, or with an operator nullish or falsy. */
export interface Default {
  readonly operator: "=" | "??" | "||";
  readonly value: t.Node;
}

/** The parts of a decoder's input, whose keys may be its parameters, and what TypeScript knew of them. */
export class InputNames extends InputPaths {
  readonly from: Translator;
  readonly subject: Subject;
  /** Some part had a type that its tests do not give it, so new code has to say `any` or cast. */
  loose: boolean;
  /** The type through which the keys of the input are read, if one is written. */
  readonly view: t.Node | undefined;
  /** Where a part has been shown to be an object, so that `?.` on it is a plain read. */
  readonly objects: { readonly path: Path; readonly range: Range }[] = [];

  /** By their steps. */
  readonly defaults: Map<string, Default>;
  /** The local constants that the codec has taken in, with their values. No remaining code may name one. */
  readonly absorbed: Map<Binding | undefined, t.Node>;
  /** In a loop over keys: the variable for the key, and the path of its item. */
  entry: { readonly key: Binding; readonly path: Path } | undefined;

  constructor(from: Translator, subject: Subject, outer?: InputNames) {
    super(from.script);
    this.from = from;
    this.subject = subject;
    this.defaults = outer?.defaults ?? new Map();
    this.absorbed = outer?.absorbed ?? new Map();
    const { script } = from;
    const casts = descendants(subject.fn.body).filter(
      (it) => it.type === "TSAsExpression" || it.type === "TSTypeAssertion",
    );
    const isRead = (it: t.Node): boolean =>
      /^(MemberExpression|VariableDeclarator)$/.test(script.parent(it)?.type ?? "");
    const widens = (it: t.Node): boolean =>
      "typeAnnotation" in it &&
      !isConstAssertion(it) &&
      !hasTypeKeyword(script, it.typeAnnotation, "unknown");
    this.loose =
      script.typescript && (subject.loose || casts.some((it) => isRead(it) && widens(it)));
    const input = script.binding(subject.input);
    if (input && !subject.key && (input.constant || subject.definition?.host))
      this.aliases.set(input, []);
    const views = casts.filter(
      (it) => !!input && isRead(it) && script.binding(withoutTypes(it)) === input,
    );
    const [view, ...others] = views.map((it) => it.typeAnnotation);
    const declared = subject.definition?.host?.type ?? subject.input?.typeAnnotation;
    const own = declared?.type === "TSTypeAnnotation" ? declared.typeAnnotation : declared;
    const isOne = view && others.every((it) => script.slice(it) === script.slice(view));
    this.view = view ? (isOne ? view : undefined) : (own ?? undefined);
  }

  /** For the code that reads one item of a part. Its type came from that part's, and is not known. */
  forItem(key: Binding | undefined): InputNames {
    const names = this.#through(key ? this.from.withKey(key) : this.from);
    names.loose = this.script.typescript;
    return names;
  }

  /** For code at `site`, or in a function that is called there, in which these variables are literals. */
  withLiterals(
    site: t.Node,
    values: readonly (readonly [t.Node | undefined, t.Node | undefined])[],
  ): InputNames {
    const { script, from } = this;
    const environment = new Map(from.place.call?.environment);
    for (const [id, node] of values) {
      const binding = script.binding(id);
      if (!binding?.constant || !node || literalOf(from.resolve(node).node) === undefined) giveUp();
      environment.set(binding, { script, node });
    }
    return this.#through(from.inside(site, { script, environment, through: [] }));
  }

  #through(from: Translator): InputNames {
    const names = new InputNames(from, this.subject, this);
    return Object.assign(names, { aliases: new Map(this.aliases), loose: this.loose });
  }

  /** The part that a variable holds if it has a default. */
  withDefault(path: Path, fallback: Default): Path {
    const key = path.at(-1);
    const isPlain =
      isLiteralData(fallback.value) ||
      (fallback.value.type === "Identifier" && this.from.canHoist(fallback.value, this.subject.fn));
    if (key === undefined || keyFor(key) !== key || !isPlain || this.from.place.call) giveUp();
    const step = key + defaultMark + rangeOf(fallback.value).start;
    this.defaults.set(step, fallback);
    return [...path.slice(0, -1), step];
  }

  /** The name of a variable that holds a part. */
  aliasOf(path: Path): string | undefined {
    return [...this.aliases].findLast(([, it]) => samePath(it, path))?.[0].identifier.name;
  }

  protected override partAt(node: t.Node): Path | undefined {
    if (node.type !== "MemberExpression" && !this.#isSafeChain(node)) return undefined;
    const { input, key } = this.subject;
    if (key && this.script.binding(withoutTypes(node.object))?.identifier === input) return [];
    const owner = this.pathOf(node.object);
    const { entry } = this;
    if (owner && entry && node.computed && this.script.binding(node.property) === entry.key)
      return samePath(owner, entry.path.slice(0, -1)) ? entry.path : undefined;
    return owner && this.child(owner, node.computed ? this.stepOf(node.property) : keyOf(node));
  }

  #isSafeChain(node: t.Node): node is t.OptionalMemberExpression {
    const owner =
      node.type === "OptionalMemberExpression" && node.optional && this.pathOf(node.object);
    return (
      !!owner &&
      this.objects.some((it) => samePath(it.path, owner) && contains(it.range, rangeOf(node)))
    );
  }

  protected override child(owner: Path, key: string | undefined): Path | undefined {
    return key?.includes(defaultMark) ? undefined : super.child(owner, key);
  }

  /** A key that is a string, an index, or a parameter of the definition. */
  stepOf(key: t.Node): string | undefined {
    const { node } = this.from.resolve(key);
    if (node.type === "NumericLiteral") return String(node.value);
    if (node.type === "StringLiteral")
      return keyFor(node.value) !== node.value || node.value in Object.prototype
        ? undefined
        : node.value;
    const binding = this.from.script.binding(node);
    const isParameter = this.subject.definition?.parameters.some(
      (it) => it.id === binding?.identifier,
    );
    return isParameter && binding?.constant ? variableKey + binding.identifier.name : undefined;
  }

  /** Code for a callback, with new names for some of its nodes. Nothing else of the function may be in it. */
  carry(root: t.Node, names: ReadonlyMap<t.Node, string>): Code {
    const from = this.from.deferred();
    const holes = new Map<t.Node, Code>(names);
    for (const node of descendants(root)) {
      const list = this.listAt(node);
      if (list) holes.set(node, Code.source(rangeOf(list)));
    }
    this.assertPortable(root, holes);
    return from.code(root, (node) => holes.get(node));
  }

  /** The local list of keys that a name stands for. */
  listAt(name: t.Node): t.ArrayExpression | undefined {
    const value = this.absorbed.get(this.script.binding(name));
    return value?.type === "ArrayExpression" ? value : undefined;
  }

  /** Gives up unless code names nothing that goes with the function. `beside` is code that it moves with. */
  assertPortable(
    root: t.Node,
    names: ReadonlyMap<t.Node, Code>,
    beside: readonly t.Node[] = [],
  ): void {
    const { from } = this;
    const kept = descendants(root, (it) => !names.has(it)).filter((it) => !names.has(it));
    const declared = new Set([...kept, ...beside.flatMap((it) => descendants(it))]);
    for (const node of kept) {
      const binding = from.script.binding(node);
      if (binding && !declared.has(binding.identifier) && dissolves(from, binding, this.subject.fn))
        giveUp();
    }
    if (needsItsFunction(root)) giveUp();
  }

  /** A name for the parameter that stands for the mentions of one part. */
  nameFor(
    path: Path,
    code: readonly t.Node[],
    mentions: readonly t.Node[],
    replaced = mentions,
  ): string {
    const alias = mentions.find((it) => it.type === "Identifier");
    return parameterName(alias?.name ?? path.at(-1), code, replaced);
  }

  callback(name: string | undefined, isAny: boolean, body: Code): Code {
    return Code.fn(name === undefined ? [] : [isAny ? `${name}: any` : name], body);
  }
}
