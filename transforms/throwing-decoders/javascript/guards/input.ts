import type * as t from "@babel/types";
import type { Binding } from "../../../../src/languages/javascript/script.ts";
import {
  descendants,
  isConstAssertion,
  keyOf,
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

export function keyFor(step: string): Key {
  return step.startsWith(variableKey) ? [step.slice(1)] : step;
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

  constructor(from: Translator, subject: Subject) {
    super(from.script);
    this.from = from;
    this.subject = subject;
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
    const names = new InputNames(key ? this.from.withKey(key) : this.from, this.subject);
    names.aliases = new Map(this.aliases);
    names.loose = this.from.script.typescript;
    return names;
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

  /** A key that is a string, an index, or a parameter of the definition. */
  stepOf(key: t.Node): string | undefined {
    const { node } = this.from.resolve(key);
    if (node.type === "NumericLiteral") return String(node.value);
    if (node.type === "StringLiteral")
      return node.value.startsWith(variableKey) || node.value in Object.prototype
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
    this.assertPortable(root, names);
    return this.from.deferred().code(root, (node) => names.get(node));
  }

  /** Gives up unless code names nothing that goes with the function. `beside` is code that it moves with. */
  assertPortable(
    root: t.Node,
    names: ReadonlyMap<t.Node, string>,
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
