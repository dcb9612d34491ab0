import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { call, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import type { Draft, Replacement } from "../../../src/languages/javascript/draft.ts";
import { hugs, printModel, printPath } from "../../../src/languages/javascript/print.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  childrenOf,
  isFunction,
  isPlainFunction,
  keyOf,
  rangeOf,
  soleExpression,
  usesReceiver,
} from "../../../src/languages/javascript/syntax.ts";
import { wrap, type Code, type Key, type Model } from "../../../src/model/model.ts";
import { Conduct, conductOf, hasEffects, mayThrow, running } from "./conduct.ts";
import {
  describe,
  Unsupported,
  type Application,
  type Definition,
  type Use,
} from "./definition.ts";
import { readFunction } from "./guards/function.ts";
import { canHoist } from "./hoisting.ts";
import { literalForm, readsWholeRecord } from "./libraries/json-decoder.ts";
import type { Library, Rows } from "./libraries/library.ts";
import { Operands } from "./libraries/operands.ts";
import { callInPlace } from "./placing.ts";
import type { Round } from "./round.ts";
import { siteAt } from "./sites.ts";
import { neverGives, objectOf } from "./shapes.ts";

/** Gives the new code for a node, or undefined to go on as usual. */
export type Hook = (node: t.Node) => Code | undefined;

export interface Place {
  readonly definition?: Definition | undefined;
  /** The code runs while a definition is being built, and not later, when it decodes. */
  readonly eager: boolean;
  /** The code is part of a codec, so a failure in it ends that codec's decode. */
  readonly inCodec: boolean;
}

/** Reads the code at one place of a file: decoders into the model, and all else as it is. */
export class Translator {
  readonly round: Round;
  readonly script: Script;
  readonly draft: Draft;
  readonly place: Place;

  constructor(round: Round, script: Script, place: Place) {
    this.round = round;
    this.script = script;
    this.draft = round.drafts.of(script);
    this.place = place;
  }

  /** For code inside a callback of a codec. */
  deferred(): Translator {
    return new Translator(this.round, this.script, { ...this.place, eager: false, inCodec: true });
  }

  /** The user's code, with the legacy code inside it migrated. */
  code(root: t.Node, hook?: Hook, extra: readonly Replacement[] = []): Code {
    const replacements = [...extra, ...this.#replacements(root, hook)];
    return () => this.draft.copy(rangeOf(root), replacements);
  }

  callback(node: t.Node): Code {
    return this.deferred().code(node);
  }

  #replacements(node: t.Node, hook: Hook | undefined): Replacement[] {
    const code = hook?.(node) ?? siteAt(this, node, hook);
    if (code) {
      const parent = this.script.parent(node);
      const short = parent?.type === "ObjectProperty" && parent.shorthand && keyOf(parent);
      const named = (): Doc => {
        const value = code();
        return value === short ? value : [short || "", ": ", value];
      };
      return [{ ...rangeOf(node), code: short ? named : code }];
    }
    const inner = isFunction(node) && this.place.eager ? this.deferred() : this;
    const parts =
      node.type === "ObjectProperty" && node.shorthand ? [node.value] : childrenOf(node);
    return parts.flatMap((it) => inner.#replacements(it, hook));
  }

  isDecoder(node: t.Node): boolean {
    return this.round.catalogue.isDecoder(this.script, node);
  }

  /** Whether it is a function that only hands its argument to a decoder. */
  forwards(node: t.Node): boolean {
    const body = isPlainFunction(node) && node.params.length === 1 && soleExpression(node);
    const input = body && this.round.catalogue.applicationOf(this.script, body)?.input;
    return !!input && this.script.binding(input)?.identifier === node.params[0];
  }

  canHoist(node: t.Node, out: t.Node): boolean {
    return canHoist(this, node, out);
  }

  /** The model of an expression that is used as a decoder, by `library` if by any. */
  decoder(node: t.Node, library?: Library): Model {
    const { catalogue } = this.round;
    const { script } = this;
    if (!this.isDecoder(node)) return this.#ordinary(node, library);
    if (node.type === "CallExpression") {
      const { callee, arguments: args } = node;
      const use = catalogue.use(script, callee);
      if (use) return this.#reference(use, node);
      const member = catalogue.member(script, callee);
      if (member) return this.#row(member.library, "combinators", member.name, node, args);
      const owner = catalogue.libraryOf(script, node);
      if (!owner || callee.type !== "MemberExpression") this.#refuse(node, "is not understood");
      return this.#row(owner, "methods", keyOf(callee) ?? "", node, [callee.object, ...args]);
    }
    const use = catalogue.use(script, node);
    if (use) return this.#reference(use);
    const member = catalogue.member(script, node);
    if (member) return this.#row(member.library, "decoders", member.name, node, []);
    const quiet = running<Model>(
      { kind: "fromThrowing", code: () => "", neverNone: !!library?.thrower },
      () => Conduct.quiet,
    );
    const noisy = this.round.decisions.noisy.has(script.binding(node)?.identifier ?? node);
    return {
      kind: "reference",
      code: () => script.slice(node),
      target: () => (noisy ? undefined : quiet),
    };
  }

  /** The decoder that a call runs. */
  applied({ node, callee, lenient }: Application): Model {
    const use = this.round.catalogue.use(this.script, callee);
    const model = use?.definition.input ? this.#reference(use, node) : this.decoder(callee);
    return lenient ? wrap("lenient", model) : model;
  }

  /** The model with the type that the user gave its value. */
  cast(model: Model, annotation: t.Node): Model {
    if (!this.script.typescript) return model;
    const type = this.code(
      annotation.type === "TSTypeAnnotation" ? annotation.typeAnnotation : annotation,
    );
    if (model.kind === "wrapper" && model.name === "unchanged")
      return this.typedUnchanged(model.item, type);
    const { draft } = this;
    const code = (): Doc => [
      printModel(model, draft),
      ` as ${draft.runtime()}.Decoder<`,
      type(),
      ">",
    ];
    return this.round.typed({ kind: "reference", code, target: () => model });
  }

  typedUnchanged(check: Model, type: Code | string): Model {
    const model = wrap("unchanged", check);
    if (!this.script.typescript) return model;
    const { draft } = this;
    const callee = (): Doc => [
      `${draft.runtime()}.unchanged<`,
      typeof type === "string" ? type : type(),
      ">",
    ];
    const code = (): Doc => call(draft.style, callee(), [printModel(check, draft)], hugs(check));
    return this.round.typed({ kind: "reference", code, target: () => model });
  }

  /** What one key holds, of an input that need not be an object. */
  looseAt(key: Key, item: Model, loose: "arrays" | "unchecked"): Model {
    const { draft } = this;
    const object = objectOf([{ name: "value", key, model: item }], loose);
    const like = running<Model>(
      { kind: "map", item: object, code: () => "({ value }) => value" },
      () => Conduct.quiet,
    );
    const code = (): Doc =>
      runtimeCall(draft, "at", [
        printPath([key], draft),
        printModel(item, draft),
        `{ ${loose}: true }`,
      ]);
    return { kind: "reference", code, target: () => like };
  }

  /** A name of a library that new code goes on using. */
  borrow(node: t.Node): Code {
    return () => this.draft.copy(rangeOf(node));
  }

  #row(
    library: Library,
    table: "decoders" | "combinators" | "methods",
    name: string,
    site: t.Node,
    args: readonly t.Node[],
  ): Model {
    this.round.decisions.assertEnabled(library);
    const rows: Rows | undefined = library[table];
    const operands = new Operands(this, library, site, args);
    const model = (rows?.get(name) ?? (() => operands.refuse()))(operands);
    const [type, second] =
      site.type === "CallExpression" ? (site.typeParameters?.params ?? []) : [];
    if (!type) return model;
    // These take the type of their value. A type argument of any other means something else.
    const isValueType = !second && /^(fields|fieldsAuto)$/.test(name);
    return isValueType ? this.cast(model, type) : operands.refuse("has type arguments");
  }

  #reference(use: Use, site?: t.CallExpression): Model {
    const { round, script, draft } = this;
    const { definition } = use;
    const waits = this.place.eager && round.order.mustWait(this.place.definition, script, use);
    const from = waits ? this.deferred() : this;
    const args = site?.arguments ?? [];
    if (args.some((it) => it.type === "SpreadElement")) this.#refuse(use.node, "is given a spread");
    const given = definition.parameters.flatMap(({ id, index, decodes }): Code[] => {
      const arg = args[index];
      if (!arg || !decodes) return arg ? [from.code(arg)] : [];
      const model = from.decoder(arg, definition.library);
      const takes = round.catalogue.survey.functionOf(script, arg)?.fn.params.length ?? 0;
      // A helper may hand its decoder to `Array.prototype.map`, which also passes the index.
      if (takes > 1 || readsWholeRecord(model)) {
        round.decisions.leave(
          definition,
          `it is given ${describe(arg, script.text)}, which is more than a decoder of one value`,
        );
      }
      const mayVanish = !!definition.library?.thrower && !neverGives(model, "undefined");
      if (hasEffects(model) || mayThrow(model, true) || mayVanish) round.decisions.addNoisy(id);
      return [() => printModel(model, draft)];
    });
    const types = site?.typeParameters && this.code(site.typeParameters);
    const code = (): Doc => {
      const name = round.refer(this, use);
      const called = definition.kind === "factory" || definition.parameters.length > 0;
      return called
        ? call(
            draft.style,
            [name, types ? types() : ""],
            given.map((it) => it()),
          )
        : name;
    };
    const model: Model = { kind: "reference", code, target: () => round.modelOf(definition) };
    return waits ? wrap("lazy", model) : model;
  }

  /** A function that is no definition: one that is written in place, or one that stays as it is. */
  #ordinary(node: t.Node, library: Library | undefined): Model {
    const { catalogue } = this.round;
    const { script } = this;
    const form = library?.literalForms && literalForm(new Operands(this, library, node, []), node);
    if (form) return form;
    if (library?.thrower) this.#refuse(node, "is a decoder that stays");
    if (isPlainFunction(node) && node.params.length <= 1 && !node.async && !node.generator) {
      const [id] = node.params;
      const selfNamed =
        node.type !== "ArrowFunctionExpression" &&
        !!node.id &&
        script.slice(node.body).includes(node.id.name);
      const plain = !selfNamed && !usesReceiver(node) && !node.typeParameters;
      if (plain && (!id || id.type === "Identifier"))
        return readFunction(this, { fn: node, input: id, loose: false });
    }
    const left = catalogue.anyUse(script, node)?.definition;
    const isFunctionValue = left
      ? !this.round.decisions.unwrappable.has(left)
      : catalogue.survey.functionOf(script, node) !== undefined;
    if (library?.literalForms && !isFunctionValue)
      this.#refuse(node, "is not known to be a function");
    const model: Model = {
      kind: "fromGuard",
      code: isFunction(node) ? this.callback(node) : this.code(node),
    };
    return running(model, () => (left ? Conduct.acts : conductOf(this, node)));
  }

  #refuse(node: t.Node, problem: string): never {
    throw new Unsupported(`${describe(node, this.script.text)} ${problem}`);
  }
}

/** `C.decodeOrThrow(decoder, input)`, in place of `old` if given. With `asText`, a failure is thrown as a string. */
export function decodeOrThrow(
  draft: Draft,
  decoder: Doc,
  input: Doc,
  asText: boolean,
  old?: t.Node,
): Doc {
  const callee = `${draft.runtime()}.decodeOrThrow`;
  const args = [decoder, input, ...(asText ? [`${draft.runtime()}.explain`] : [])];
  return old ? callInPlace(draft, old, callee, args) : call(draft.style, callee, args);
}
