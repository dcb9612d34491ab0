import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import {
  alwaysExits,
  descendants,
  evaluatedWith,
  isUndefined,
  rangeOf,
  statementsOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { contains, type Range } from "../../../../src/layout/edit.ts";
import { acceptsOnly } from "../../../../src/model/acceptance.ts";
import type { Model } from "../../../../src/model/model.ts";
import { givesInput } from "../../../../src/model/values.ts";
import { factsOf, split } from "../../../../src/read/javascript/claims.ts";
import { modelOfFacts } from "../../../../src/read/javascript/facts.ts";
import { changesObject } from "../../../../src/read/javascript/functions.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import type { Application } from "../definition.ts";
import type { Translator } from "../translator.ts";
import { absenceOf } from "./absence.ts";
import { scopeOf } from "./conditions.ts";
import type { InputNames } from "./input.ts";

/**
 * Where in a function each part of its input is known to be an object. Only there is a reader's
 * `field` the same as `json[key]`.
 */
export class KnownObjects {
  readonly #names: InputNames;
  readonly #known: { path: Path; range: Range }[] = [];

  constructor(names: InputNames) {
    this.#names = names;
    const { script } = names.from;
    const { body } = names.subject.fn;
    const writes = descendants(body).some((it) => mayWrite(names.from, it));
    for (const node of writes ? [] : evaluatedWith(body)) {
      const block = script.parent(node);
      if (block?.type !== "BlockStatement") continue;
      const range = { start: rangeOf(node).end, end: rangeOf(block).end };
      if (node.type === "IfStatement" && alwaysExits(statementsOf(node.consequent)))
        this.#guard(node.test, range);
      for (const it of node.type === "VariableDeclaration" && node.kind !== "var"
        ? node.declarations
        : []) {
        if (it.init) this.#declare(it.id, it.init, range);
      }
    }
  }

  /** The part that a decoder runs on, if a reader can reach it. */
  pathOf({ node, input, key }: Application): Path | undefined {
    const owner = this.#names.pathOf(input);
    const step = key && this.#names.stepOf(key);
    const path = owner && (key ? (step === undefined ? undefined : [...owner, step]) : owner);
    const isKnown = (prefix: Path): boolean =>
      this.#known.some((it) => samePath(it.path, prefix) && contains(it.range, rangeOf(node)));
    const isSure = !descendants(input).some((it) => it.type === "TSNonNullExpression");
    return isSure && path?.every((_, index) => isKnown(path.slice(0, index))) ? path : undefined;
  }

  #guard(test: t.Node, range: Range): void {
    const names = this.#names;
    const claims = split({ node: test, holds: false }, true);
    for (const { path } of names.mentionsIn(test)) {
      const facts = claims.flatMap((it) => factsOf(it, scopeOf(names, path)) ?? []);
      this.#note(path, modelOfFacts(facts), range);
    }
  }

  #declare(id: t.Node, init: t.Node, range: Range): void {
    const names = this.#names;
    const { from } = names;
    const path = names.pathOf(init);
    if (path) return void names.bind(id, path);
    // TypeScript lets no key be read of such a variable where it may be undefined.
    const absence =
      init.type === "ConditionalExpression" &&
      from.script.typescript &&
      absenceOf(names, init.test);
    const isOptional = absence && absence.when && !absence.null && isUndefined(init.consequent);
    const application = from.catalogue.applicationOf(
      from.script,
      isOptional ? init.alternate : init,
    );
    const source = application && this.pathOf(application);
    const model = source && from.applied(application);
    if (
      !model ||
      !givesInput(model) ||
      !acceptsOnly(model, true, "object") ||
      !names.bind(id, source)
    )
      return;
    const binding = from.script.binding(id);
    const places =
      isOptional && binding
        ? from.script.references(binding).flatMap((it) => this.#readsOf(it))
        : [range];
    for (const place of places) this.#note(source, model, place);
  }

  /** The call in which a key of a variable is decoded. */
  #readsOf(reference: t.Node): Range[] {
    const [read, call] = this.#names.from.script.ancestors(reference);
    return read?.type === "MemberExpression" && call?.type === "CallExpression"
      ? [rangeOf(call)]
      : [];
  }

  #note(path: Path, model: Model | undefined, range: Range): void {
    if (model && acceptsOnly(model, true, "object")) this.#known.push({ path, range });
  }
}

/** Whether code may change an object that is not new, so that a variable and a path come to differ. */
function mayWrite({ script, round }: Translator, node: t.Node): boolean {
  const { catalogue } = round;
  if (node.type === "ExpressionStatement" && node.expression.type === "CallExpression") {
    const call = node.expression;
    const isForeign =
      call.callee.type === "Identifier" ||
      /^(Object|Reflect)\./.test(globalName(script, call.callee) ?? "");
    const handsOver = call.arguments.some((it) =>
      /^(Identifier|MemberExpression)$/.test(withoutTypes(it).type),
    );
    return isForeign && handsOver && !catalogue.applicationOf(script, call);
  }
  return changesObject(script, node);
}
