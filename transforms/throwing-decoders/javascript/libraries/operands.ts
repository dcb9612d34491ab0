import type * as t from "@babel/types";
import { Unsupported } from "../../../../src/findings/unsupported.ts";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import { isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import {
  isFunction,
  isIdentifierName,
  isUndefined,
  keepsPosition,
  keyOf,
  literalOf,
  rangeOf,
  stringOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../../src/layout/edit.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import {
  wrap,
  type Case,
  type Comments,
  type Literal,
  type Member,
  type Model,
} from "../../../../src/model/model.ts";
import { reaches, readsAsDict, resolved } from "../../../../src/model/properties.ts";
import { asMember, neverGives } from "../../../../src/model/values.ts";
import { isWithin, versionsOf } from "../../../../src/project/versions.ts";
import { constantValue, membersOfEnum } from "../../../../src/read/javascript/constants.ts";
import { parameterName } from "../callbacks.ts";
import { UnknownTrait } from "../causes.ts";
import { describe } from "../definition.ts";
import { mayThrow } from "../effects.ts";
import { isParameterOf } from "../instances.ts";
import { keptShapeOf } from "../kept-shapes.ts";
import type { Fidelity } from "../library-errors.ts";
import { shapeAt, whyNoShape } from "../shared-shapes.ts";
import { constantList } from "../sharing.ts";
import type { Translator } from "../translator.ts";
import { spreadMembers } from "./borrowing.ts";
import type { Library } from "./library.ts";
import { decoderOrOpaque } from "./opaque.ts";

/** How many constants deep a spread is followed. */
const DEEPEST_SHAPE = 8;

export interface Entry {
  readonly key: string;
  readonly value: t.Node;
  readonly comments: Comments;
  /** Set if it is a member of another object's codec. `value` is then what names that object. */
  readonly member?: Member;
}

/** One use of a library's name, with what a row of its table needs to read the arguments. */
export class Operands {
  readonly from: Translator;
  readonly library: Library;
  readonly site: t.Node;
  readonly nodes: readonly t.Node[];
  /** Set once the row has read the entries of an object that stays where it is declared. */
  shapeName: string | undefined;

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

  /** Refuses for what an operand may be or do, which may be only because a part of it stays. */
  doubt(problem: string, node = this.site): never {
    throw new UnknownTrait(`${describe(node, this.from.script.text)} ${problem}`);
  }

  /** How much of the library's error the handlers around this code read. */
  get fidelity(): Fidelity {
    return this.from.round.errors.fidelityAt(this.library, this.from.script, this.site);
  }

  /** The model, with failures that keep the details of the library's error if a handler reads those. */
  detailed(item: Model, note?: Code): Model {
    return this.fidelity === "details" ? { kind: "wrapper", name: "detailed", item, note } : item;
  }

  /** Whether every release of the library that this file may get is in a semver range. */
  isRelease(range: string): boolean {
    const { round, script } = this.from;
    const versions = versionsOf(
      round.catalogue.symbols.project,
      script.file.path,
      this.library.name,
    );
    return !!versions && isWithin(versions, range);
  }

  /** What holds for the releases that this file may get, each under its semver range. */
  byRelease<T>(choices: Readonly<Record<string, T>>): T {
    const chosen = Object.entries(choices).find(([range]) => this.isRelease(range));
    return chosen
      ? chosen[1]
      : this.refuse("has no exact counterpart in the releases that the project may get");
  }

  /** Refuses a call with more arguments than the row knows of. */
  upTo(count: number): this {
    return this.nodes.length > count ? this.refuse("has an option that cannot be kept") : this;
  }

  node(index: number): t.Node {
    return this.nodes[index] ?? this.refuse("lacks an argument");
  }

  #operand(operand: number | t.Node): { from: Translator; node: t.Node } {
    return this.from.resolve(typeof operand === "number" ? this.node(operand) : operand);
  }

  /** An operand that cannot migrate stays as it is, so that the construct around it can. */
  decoder(operand: number | t.Node): Model {
    const node = typeof operand === "number" ? this.node(operand) : operand;
    return decoderOrOpaque(this.from, this.library, node);
  }

  /** A decoder inside a combinator that turns every exception into the library's error. */
  caught(operand: number | t.Node): Model {
    return this.catching(this.decoder(operand));
  }

  catching(model: Model, always = false): Model {
    return always || mayThrow(model, true) ? wrap("catching", model) : model;
  }

  /** The libraries read an absent key as undefined, and type a key that may be so as optional. */
  member(model: Model): Model {
    if (isWrapper(model, "maybe")) return model;
    const node = resolved(model);
    const optional =
      node?.kind !== "constant" &&
      this.#mayGiveUndefined(isWrapper(node, "catching") ? node.item : model);
    // The type of `catching` makes the key of a type parameter optional, as that may stand for undefined.
    if (!optional && this.#isGeneric(model))
      return isWrapper(node, "catching") ? wrap("evenIfAbsent", model) : asMember(model);
    if (isWrapper(node, "catching")) return model;
    return optional || asMember(model) !== model ? this.catching(model, true) : model;
  }

  /** Whether the type of a model's value may be a type parameter of a function around this code. */
  #isGeneric(model: Model): boolean {
    const { script } = this.from;
    const generic = script.ancestors(this.site).filter((it) => isFunction(it) && it.typeParameters);
    return (
      !neverGives(model, "undefined") &&
      reaches(model, (it) => generic.some((fn) => isParameterOf(fn, it)), false)
    );
  }

  /** The library's error for an absent key is that of its decoder for undefined. */
  reportingAbsence(model: Model): Model {
    return this.fidelity === "details" ? wrap("evenIfAbsent", model) : model;
  }

  #mayGiveUndefined(model: Model): boolean {
    const node = resolved(model);
    if (node === undefined || neverGives(node, "undefined")) return false;
    if (node.kind === "map") return node.mayGiveUndefined === true;
    if (node.kind === "oneOf") return node.items.some((it) => this.#mayGiveUndefined(it));
    if (isWrapper(node, "nullable", "lazy", "detailed")) return this.#mayGiveUndefined(node.item);
    if (isWrapper(node, "orUndefined")) return node.fallback === undefined;
    return node.kind === "primitive" || isWrapper(node, "option", "maybe");
  }

  /** The properties of an object literal whose keys are all plain, with those of the constants that it spreads. */
  entries(operand: number | t.Node, asMembers = false, depth = 0): Entry[] {
    const { from, node: given } = this.#operand(operand);
    const { script, round } = from;
    const borrowed = asMembers && from.isHome && spreadMembers(this, given);
    const comments = { above: [], before: [], after: [] };
    if (borrowed)
      return borrowed.map((member) => ({ key: member.name, value: given, comments, member }));
    const kept = given === this.nodes[0] && !from.place.call && keptShapeOf(round, script, given);
    if (kept) this.shapeName = script.slice(given);
    const node =
      (kept && kept.literal) ||
      (depth < DEEPEST_SHAPE && from.isHome && shapeAt(round.catalogue, script, given)) ||
      given;
    if (node.type !== "ObjectExpression") this.refuse(whyNoShape(from, node), node);
    const entries = node.properties.flatMap((it): Entry[] => {
      if (it.type === "SpreadElement") return this.entries(it.argument, asMembers, depth + 1);
      const key =
        it.type !== "ObjectProperty" ? undefined : it.computed ? this.string(it.key) : keyOf(it);
      if (it.type !== "ObjectProperty" || key === undefined)
        this.refuse("is not a plain property", it);
      return [{ key: this.key(key), value: it.value, comments: from.commentsAround(it) }];
    });
    // A repeated key keeps its first place and its last value.
    return [...new Map(entries.map((it) => [it.key, it])).values()];
  }

  /** The entries of an operand as members under their own keys. */
  members(operand: number, modelOf: (value: t.Node) => Model): Member[] {
    return this.entries(operand, true).map(
      ({ key, value, comments, member }) =>
        member ?? { name: key, key, comments, model: modelOf(value) },
    );
  }

  key(key: string): string {
    return key in Object.prototype ? this.refuse(`reads \`${key}\`, which objects inherit`) : key;
  }

  elements(operand: number | t.Node): t.Node[] {
    let { node } = this.#operand(operand);
    if (node.type === "TSAsExpression") node = node.expression;
    if (node.type !== "ArrayExpression") this.refuse("is not an array literal", node);
    return node.elements.map((it) =>
      it && it.type !== "SpreadElement" ? it : this.refuse("is not a plain list"),
    );
  }

  /** The text of an operand that is a string. */
  string(operand: t.Node): string | undefined {
    return stringOf(this.#operand(operand).node);
  }

  literal(operand: number | t.Node): Literal {
    const { node } = this.#operand(operand);
    const value = literalOf(node.type === "TSAsExpression" ? node.expression : node);
    return value === undefined ? this.refuse("is not a literal", node) : value;
  }

  /** A decoder of just these values. One that a constant or an enum names goes on being named. */
  values(nodes: readonly t.Node[]): Model {
    const values = nodes.map((it) => {
      const { from, node } = this.#operand(it);
      return constantValue(from, node);
    });
    const known = values.map((it, index) =>
      it === undefined ? this.literal(nodes[index] ?? this.site) : it,
    );
    const model = this.literals(
      known,
      nodes.map((it) => this.from.commentsAround(it)),
    );
    if (values.every((it) => it === undefined)) return model;
    return { ...model, spellings: nodes.map((it) => this.from.code(it)) };
  }

  /** One of these values, each with the comments of the node that it came from. */
  literals(values: readonly Literal[], comments: readonly Comments[]): Model & { kind: "literal" } {
    const hasComments = this.from.script.comments.some((it) =>
      contains(rangeOf(this.site), rangeOf(it)),
    );
    return { kind: "literal", values, ...(hasComments && { comments }) };
  }

  /** One of the values of a list, which is written in place or named. */
  listed(index: number): Model {
    const { from, node } = this.#operand(index);
    const isValues =
      node.type === "CallExpression" && globalName(from.script, node.callee) === "Object.values";
    const [owner] = isValues ? node.arguments : [];
    // The values of an enum of numbers include its names.
    if (owner && membersOfEnum(from, owner)?.every(([, it]) => typeof it === "string"))
      return this.enumerated(owner);
    return node.type === "Identifier"
      ? this.namedList(this.node(index))
      : this.values(this.elements(index));
  }

  /** One of the members of an enum, or of a constant object that stands for one. */
  enumerated(node: t.Node): Model {
    const { from } = this;
    const members = membersOfEnum(from, node) ?? [];
    const values = members.flatMap(([, value]) => (value === undefined ? [] : [value]));
    if (
      values.length === 0 ||
      values.length < members.length ||
      !members.every(([name]) => isIdentifierName(name))
    )
      this.refuse("is not an enum of literals", node);
    return {
      kind: "literal",
      values,
      spellings: members.map(([name]) => [from.code(node), `.${name}`]),
    };
  }

  /** A name for the parameter of a new function that holds these operands, and so must hide nothing in them. */
  parameter(wanted: string, ...operands: readonly t.Node[]): string {
    return parameterName(
      wanted,
      operands.map((it) => this.#operand(it).node),
    );
  }

  /** The code of a value that is no function and is the same whenever it is evaluated, but for its identity. */
  fixed(operand: t.Node): Code {
    const { from, node } = this.#operand(operand);
    const origin = node.type === "Identifier" ? from.origins.of(from.script, node) : undefined;
    const value =
      origin?.kind === "value" && origin.binding?.constant
        ? withoutTypes(origin.node)
        : withoutTypes(node);
    const isFixed = isLiteralData(value) || constantValue(from, node) !== undefined;
    return isFixed && !isUndefined(value) && literalOf(value) !== null
      ? this.from.code(operand)
      : this.refuse("is not a constant", node);
  }

  /** A function that tests a text by a regular expression, which must not remember where it last matched. */
  patternTest(index: number): Code {
    const { from, node } = this.#operand(index);
    const origin = from.origins.of(from.script, node);
    const value = origin?.kind === "value" && origin.binding?.constant ? origin.node : node;
    if (value.type !== "RegExpLiteral" || keepsPosition(value)) this.refuse();
    const text = this.parameter("text", node);
    return Code.fn([text], [this.from.code(this.node(index)), `.test(${text})`]);
  }

  /** One of the literals of a named list that never changes, which the codec goes on naming. */
  namedList(node: t.Node): Model & { kind: "literal" } {
    const values =
      constantList(this.from.catalogue, this.from.script, node) ??
      this.refuse("is not a list of literals that never changes", node);
    return { kind: "literal", values, spellings: [["...", this.from.code(node)]] };
  }

  /** A union that one key tells apart, each case of which reads the whole object. */
  variant(tagKey: string, entries: readonly (Entry & { model: Model })[]): Model {
    const json: Model = { kind: "primitive", name: "json" };
    const cases = entries.map(({ key, model, comments }): Case => ({
      tag: key,
      // The library's dictionary saw the tag, which a variant hides from one that it can see.
      parts: [
        {
          key: undefined,
          model: readsAsDict(model) ? { kind: "pipe", items: [json, model] } : model,
        },
      ],
      build: Code.part(0),
      comments,
    }));
    return { kind: "variant", forms: ["tagged"], tagKey, cases };
  }
}
