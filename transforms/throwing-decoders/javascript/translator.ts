import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { holesIn } from "../../../src/languages/javascript/holes.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  isPlainFunction,
  rangeOf,
  soleExpression,
} from "../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";
import { Code, type Hole } from "../../../src/model/code.ts";
import { wrap, type Model } from "../../../src/model/model.ts";
import type { Application, Definition } from "./definition.ts";
import { readDecoder, referenceTo } from "./expressions.ts";
import { canHoist } from "./hoisting.ts";
import type { Library } from "./libraries/library.ts";
import { decoderOrOpaque } from "./libraries/opaque.ts";
import type { Round } from "./round.ts";
import { siteAt } from "./sites.ts";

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

  readonly place: Place;

  constructor(round: Round, script: Script, place: Place) {
    this.round = round;
    this.script = script;

    this.place = place;
  }

  /** For code inside a callback of a codec. */
  deferred(): Translator {
    return new Translator(this.round, this.script, { ...this.place, eager: false, inCodec: true });
  }

  /** The user's code, with the legacy code inside it migrated. */
  code(root: t.Node, hook?: Hook, extra: readonly Hole[] = []): Code {
    return Code.source(rangeOf(root), [...extra, ...this.holes(root, hook)]);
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
    if (descendants(node).some((it) => round.catalogue.ownerOf(script, it))) throw code;
    round.decisions.leaveCode(script, node, code.message);
    return this.verbatim(node, hook);
  }

  isDecoder(node: t.Node): boolean {
    return this.round.catalogue.isDecoder(this.script, node);
  }

  /** Whether it is a function that only hands its argument to a decoder. */
  forwards(node: t.Node): boolean {
    const body = isPlainFunction(node) && node.params.length === 1 && soleExpression(node);
    const application = body && this.round.catalogue.applicationOf(this.script, body);
    const input = application && !application.key && application.input;
    return !!input && this.script.binding(input)?.identifier === node.params[0];
  }

  canHoist(node: t.Node, out: t.Node): boolean {
    return canHoist(this, node, out);
  }

  /** The model of an expression that is used as a decoder, by `library` if by any. */
  decoder(node: t.Node, library?: Library): Model {
    return readDecoder(this, node, library);
  }

  /** The decoder that a call runs. */
  applied({ node, callee, lenient }: Application): Model {
    const use = this.round.catalogue.use(this.script, callee);
    const library = this.place.inCodec && this.round.catalogue.libraryOf(this.script, callee);
    const model = use?.definition.input
      ? referenceTo(this, use, node)
      : library
        ? decoderOrOpaque(this, library, callee)
        : this.decoder(callee);
    return lenient ? wrap("lenient", model) : model;
  }

  /** The user's code as it is, with any legacy code in it. */
  verbatim(root: t.Node, hook?: Hook): Code {
    const holes = holesIn(this.script, root, (node) => {
      const code = node === root ? undefined : hook?.(node);
      return code === undefined ? undefined : { code };
    });
    return Code.source(rangeOf(root), holes);
  }
}
