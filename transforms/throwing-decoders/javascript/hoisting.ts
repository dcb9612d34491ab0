import type * as t from "@babel/types";
import { acts, freeBindings } from "../../../src/languages/javascript/evaluation.ts";
import {
  isValueName,
  type Binding,
  type Script,
} from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  encloses,
  evaluatedWith,
  keepsPosition,
  rangeOf,
} from "../../../src/languages/javascript/syntax.ts";
import { append } from "../../../src/languages/keyed-lists.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Definition, Use } from "./definition.ts";
import { canBeReused, canBeShared, makesSharedData } from "./sharing.ts";
import type { Translator } from "./translator.ts";

/** Whether a binding is gone once the function `fn` has been turned into a model. */
export function dissolves(from: Translator, binding: Binding, fn: t.Node): boolean {
  if (from.place.call?.environment.has(binding) || from.place.keys?.includes(binding)) return false;
  const host = from.place.definition?.host;
  if (host?.stays)
    return (
      binding === from.place.definition?.binding ||
      host.statements.some((it) => !!from.script.parent(it) && encloses(it, binding.identifier)) ||
      (fn !== from.place.definition?.fn && encloses(fn, binding.identifier))
    );
  const kept = from.place.definition?.parameters.some((it) => it.id === binding.identifier);
  return (
    !kept &&
    binding !== from.place.definition?.binding &&
    contains(rangeOf(fn), rangeOf(binding.identifier))
  );
}

/** Whether code that ran at each call of `fn` gives the same if it runs once, when the codec is built. */
export function canHoist(from: Translator, root: t.Node, fn: t.Node): boolean {
  const { script, round, place } = from;
  const { catalogue } = round;
  if ([...freeBindings(script, root)].some((it) => dissolves(from, it, fn))) return false;
  const isReady = (binding: Binding): boolean => {
    if (!place.eager || !script.isTopLevel(binding) || binding.kind === "hoisted") return true;
    const { path } = script.file;
    if (binding.kind === "module") {
      const { graph } = catalogue.symbols;
      if (!graph.inCycle(path, path)) return true;
      const route = catalogue.symbols.everywhere.of(script, binding.identifier)?.route ?? [];
      return route.length > 0 && route.every((it) => !graph.inCycle(path, it.module.file.path));
    }
    return rangeOf(binding.identifier).end < round.order.earliest(place.definition);
  };
  const isLegacy = (node: t.Node): boolean =>
    !!(catalogue.use(script, node) ?? catalogue.member(script, node));
  const evaluated = new Set(evaluatedWith(root));
  return descendants(root, (it) => evaluated.has(it) && !isLegacy(it)).every((node) => {
    if (!evaluated.has(node)) return true;
    const built = node.type === "CallExpression" && catalogue.use(script, node.callee)?.definition;
    if (built && !canBeReused(built)) return false;
    const bodies = catalogue.evaluated(script, node)?.through ?? [];
    if (bodies.some((it) => makesSharedData(catalogue, it.script, it.node))) return false;
    if (isLegacy(node) || catalogue.buildsDecoder(script, node)) return true;
    if (/MemberExpression$|^ThisExpression$/.test(node.type) || acts(node)) return false;
    if (node.type === "RegExpLiteral") return !keepsPosition(node);
    if (/^(Array|Object)Expression$/.test(node.type)) return canBeShared(catalogue, script, node);
    const binding = script.binding(node);
    return binding === undefined || (binding.constant && isReady(binding));
  });
}

/** A function may be named before it is defined, and a constant may not. This finds where that matters. */
export class BuildOrder {
  readonly #catalogue: Catalogue;
  readonly #needs = new Map<Definition, Set<Definition>>();
  readonly #byScript = new Map<Script, Definition[]>();

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
    for (const definition of [...catalogue.definitions, ...catalogue.methods]) {
      const { script, value } = definition;
      const uses = descendants(value).filter((it) => it !== definition.id);
      const named = uses.flatMap(
        (it) => (isValueName(script, it) && catalogue.use(script, it)?.definition) || [],
      );
      this.#needs.set(definition, new Set(named));
      append(this.#byScript, script, definition);
    }
  }

  /** The first offset in its file at which a definition's successor may be built. */
  earliest(definition: Definition | undefined): number {
    if (
      definition === undefined ||
      !(definition.host || definition.script.isTopLevel(definition.binding))
    )
      return Infinity;
    const builders = isCalled(definition)
      ? (this.#byScript.get(definition.script) ?? []).filter(
          (it) => !isCalled(it) && this.#reaches(it, definition, true),
        )
      : [];
    return Math.min(...[definition, ...builders].map((it) => rangeOf(it.statement).start));
  }

  /** Whether `user` has to name a definition through `lazy`. */
  mustWait(user: Definition | undefined, script: Script, { definition, node }: Use): boolean {
    if (user === undefined) return false;
    if (isCalled(definition) && this.#reaches(definition, user, false)) return true;
    const wasHoisted = definition.value.type === "FunctionDeclaration";
    // The statements of a chooser stay in their order.
    if (user.chooser && !definition.script.isTopLevel(definition.binding)) return false;
    const wasDeferred = script.enclosingFunction(node) !== script.enclosingFunction(user.statement);
    if (!wasHoisted && !wasDeferred) return false;
    if (definition.script !== script) {
      return this.#catalogue.symbols.graph.inCycle(script.file.path, definition.script.file.path);
    }
    if ((wasHoisted || definition.host) && isCalled(definition)) return false;
    const from = script.isTopLevel(definition.binding)
      ? this.earliest(user)
      : rangeOf(user.statement).start;
    return rangeOf(definition.statement).start >= from;
  }

  isRecursive(definition: Definition): boolean {
    return this.#reaches(definition, definition, false);
  }

  #reaches(from: Definition, to: Definition, throughCallsOnly: boolean): boolean {
    const found = new Set(this.#needs.get(from));
    for (const it of found) {
      if (!throughCallsOnly || isCalled(it))
        for (const next of this.#needs.get(it) ?? []) found.add(next);
    }
    return found.has(to);
  }
}

/** Whether the successor is a function that gives a codec. */
export function isCalled({ kind, parameters }: Definition): boolean {
  return kind === "factory" || parameters.length > 0;
}
