import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { commentsAround } from "../../../src/languages/javascript/comments.ts";
import { freeBindings } from "../../../src/languages/javascript/evaluation.ts";
import { holesIn } from "../../../src/languages/javascript/holes.ts";
import { Origins, type SourceContext } from "../../../src/languages/javascript/modules/origins.ts";
import type { Binding, Located, Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  isPlainFunction,
  literalOf,
  rangeOf,
  soleExpression,
} from "../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";
import { Code, type Hole } from "../../../src/model/code.ts";
import type { Comments, Model } from "../../../src/model/model.ts";
import { DeclaredTypes } from "../../../src/read/javascript/declared-types.ts";
import { Catalogue } from "./catalogue.ts";
import { describe, type Application, type Definition, type Use } from "./definition.ts";
import type { Environment, Evaluated } from "./evaluation.ts";
import { readDecoder, referenceTo } from "./expressions.ts";
import { canHoist } from "./hoisting.ts";
import type { Library } from "./libraries/library.ts";
import { decoderOrOpaque } from "./libraries/opaque.ts";
import type { Round } from "./round.ts";
import { onlyChecking } from "./runner-calls.ts";
import { siteAt } from "./sites.ts";

/** Gives the new code for a node, or undefined to go on as usual. */
export type Hook = (node: t.Node) => Code | undefined;

interface EvaluatedCall {
  readonly site: Located;
  readonly environment: Environment;
  /** The files that its code comes from. */
  readonly scripts: readonly Script[];
  /** How many such calls lie around it. */
  readonly depth: number;
}

export interface Place {
  readonly definition?: Definition | undefined;
  /** The code runs while a definition is being built, and not later, when it decodes. */
  readonly eager: boolean;
  /** The code is part of a codec, so a failure in it ends that codec's decode. */
  readonly inCodec: boolean;
  /** The variables for the keys of dictionaries, which the new code has too. */
  readonly keys?: readonly Binding[];
  /** Set while a call is being evaluated. All code is written at the `site` of the outermost such call. */
  readonly call?: EvaluatedCall | undefined;
}

/** Reads the code at one place of a file: decoders into the model, and all else as it is. */
export class Translator implements SourceContext {
  readonly round: Round;
  readonly script: Script;
  readonly place: Place;

  constructor(round: Round, script: Script, place: Place) {
    this.round = round;
    this.script = script;
    this.place = place;
  }

  get catalogue(): Catalogue {
    return this.round.catalogue;
  }

  get origins(): Origins {
    return this.catalogue.symbols.everywhere;
  }

  get types(): DeclaredTypes {
    return DeclaredTypes.of(this.origins.project);
  }

  /** For code inside a callback of a codec. */
  deferred(): Translator {
    return new Translator(this.round, this.script, { ...this.place, eager: false, inCodec: true });
  }

  /** For a codec that is built anew for each key of a dictionary. */
  withKey(key: Binding): Translator {
    const keys = [...(this.place.keys ?? []), key];
    return new Translator(this.round, this.script, { ...this.deferred().place, keys });
  }

  /** The user's code, with the legacy code inside it migrated. */
  code(root: t.Node, hook?: Hook, extra: readonly Hole[] = []): Code {
    const { from, node } = this.resolve(root);
    if (node !== root) return from.code(node, hook);
    from.#assertPortable(root);
    const literals: Hook = (it) => {
      const value = from.resolve(it).node;
      if (value === it) return hook?.(it);
      return Code.literal(literalOf(value) ?? from.refuseToMove(it));
    };
    return Code.source(rangeOf(root), [
      ...extra,
      ...from.holes(root, this.place.call ? literals : hook),
    ]);
  }

  /** What a name stands for in the call that is being evaluated, with a translator for the file that holds that. */
  resolve(root: t.Node): { from: Translator; node: t.Node } {
    const { call } = this.place;
    if (!call) return { from: this, node: root };
    let at: Located = {
      script: call.scripts.find((it) => it.parent(root)) ?? this.script,
      node: root,
    };
    const seen = new Set<Binding>();
    for (let binding; (binding = at.script.binding(at.node)) && call.environment.has(binding);) {
      if (seen.has(binding)) this.refuseToMove(root);
      seen.add(binding);
      at = call.environment.get(binding) ?? at;
    }
    return { from: new Translator(this.round, at.script, this.place), node: at.node };
  }

  /** For the body of a function that the call at `site` runs. */
  inside(
    site: t.Node,
    { script, environment, through }: Pick<Evaluated, "script" | "environment" | "through">,
  ): Translator {
    const outer = this.place.call;
    const call = {
      site: outer?.site ?? { script: this.script, node: site },
      environment,
      scripts: [this.script, ...(outer?.scripts ?? []), ...through.map((it) => it.script)],
      depth: (outer?.depth ?? 0) + 1,
    };
    return new Translator(this.round, script, { ...this.place, call });
  }

  /** Whether code of this file can be written where new code goes. */
  get isHome(): boolean {
    return (this.place.call?.site.script ?? this.script) === this.script;
  }

  refuseToMove(node: t.Node): never {
    throw new Unsupported(
      `${describe(node, this.script.text)} means something only inside its function`,
    );
  }

  /** Code of a function that is being evaluated has to mean the same at the call. */
  #assertPortable(root: t.Node): void {
    const { script } = this;
    const { call } = this.place;
    if (!call || (this.isHome && contains(rangeOf(call.site.node), rangeOf(root)))) return;
    const isVisible = (it: Binding): boolean =>
      call.environment.has(it) || script.lookup(call.site.node, it.identifier.name) === it;
    const isCaptured = (it: t.Node): boolean =>
      it.type === "TSTypeReference" ||
      (script.isVariable(it) && !script.binding(it) && !!script.lookup(call.site.node, it.name));
    if (
      !this.isHome ||
      ![...freeBindings(script, root)].every(isVisible) ||
      descendants(root).some(isCaptured)
    )
      this.refuseToMove(root);
  }

  /** The name of the codec that a use stands for. */
  link(use: Use): Code {
    this.#assertPortable(use.node);
    return this.round.link(this.script, use);
  }

  commentsAround(node: t.Node): Comments {
    return this.isHome ? commentsAround(this.script, node) : { above: [], before: [], after: [] };
  }

  callback(node: t.Node): Code {
    return this.deferred().code(node);
  }

  /** The new code for the legacy code inside a node. */
  holes(root: t.Node, hook?: Hook): Hole[] {
    const { script } = this;
    const later = this.place.eager ? this.deferred() : this;
    return holesIn(script, root, (node) => {
      const fn = later !== this && script.enclosingFunction(node);
      const from = fn && contains(rangeOf(root), rangeOf(fn)) ? later : this;
      const code = hook?.(node) ?? from.#siteOrKept(node, hook);
      return code === undefined ? undefined : { code };
    });
  }

  /** Legacy code that cannot move stays by itself, so that the definition around it can. */
  #siteOrKept(node: t.Node, hook: Hook | undefined): Code | undefined {
    const { script, round } = this;
    const code = attempt(() => siteAt(this, node, hook));
    if (!(code instanceof Unsupported)) return code;
    // A parameter that now takes a codec is of no use to code that stays.
    if (this.place.call || descendants(node).some((it) => round.catalogue.ownerOf(script, it)))
      throw code;
    round.decisions.leaveCode(script, node, code);
    return this.verbatim(node, hook);
  }

  isDecoder(name: t.Node): boolean {
    const { from, node } = this.resolve(name);
    return this.catalogue.isDecoder(from.script, node);
  }

  /** Whether it is a function that only hands its argument to a decoder. */
  forwards(node: t.Node): boolean {
    const body = isPlainFunction(node) && node.params.length === 1 && soleExpression(node);
    const application = body && this.catalogue.applicationOf(this.script, body);
    const input = application && !application.key && application.input;
    return !!input && this.script.binding(input)?.identifier === node.params[0];
  }

  canHoist(node: t.Node, out: t.Node): boolean {
    return canHoist(this, node, out);
  }

  /** The model of an expression that is used as a decoder, by `library` if by any. */
  decoder(name: t.Node, library?: Library): Model {
    const { from, node } = this.resolve(name);
    return readDecoder(from, node, library);
  }

  /** The decoder that a call runs. */
  applied({ node, callee, runner }: Application): Model {
    const use = this.catalogue.use(this.script, callee);
    const library = this.place.inCodec && this.catalogue.libraryOf(this.script, callee);
    const model = use?.definition.input
      ? referenceTo(this, use, node)
      : library
        ? decoderOrOpaque(this, library, callee)
        : this.decoder(callee);
    return runner?.checksOnly ? onlyChecking(this, callee, model, runner) : model;
  }

  /** The user's code as it is, with any legacy code in it. */
  verbatim(root: t.Node, hook?: Hook): Code {
    this.#assertPortable(root);
    if (descendants(root).some((it) => this.resolve(it).node !== it)) this.refuseToMove(root);
    const holes = holesIn(this.script, root, (node) => {
      const code = node === root ? undefined : hook?.(node);
      return code === undefined ? undefined : { code };
    });
    return Code.source(rangeOf(root), holes);
  }
}
