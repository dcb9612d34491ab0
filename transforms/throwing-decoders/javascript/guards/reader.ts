import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { block, declaration } from "../../../../src/languages/javascript/compose.ts";
import { hugs, printModel, printPath } from "../../../../src/emit/javascript/model.ts";
import {
  descendants,
  evaluatedWith,
  rangeOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { wrap, type Deferred, type Model } from "../../../../src/model/model.ts";
import { parameterName } from "../callbacks.ts";
import { callInPlace } from "../placing.ts";
import { asMember } from "../shapes.ts";
import { givesNothing, resultTypeOf } from "../signature.ts";
import { inputOf, isMovable, exceptionAt } from "../sites.ts";
import { cast } from "../spelled-out.ts";
import type { Hook, Translator } from "../translator.ts";
import { asGuard, bodyOf, described } from "./as-guard.ts";
import { InputNames, keyFor, type Subject } from "./input.ts";
import { KnownObjects } from "./known-objects.ts";
import { keepingLiterals } from "./literals.ts";
import { readingOf } from "./reading.ts";
import { assertedBy, neverReturns } from "./refusal.ts";

const { hardline, indent } = builders;

/** The user's own body as a decoder, statement for statement. */
export function readerOf(outer: Translator, subject: Subject): Model {
  const from = outer.deferred();
  const { script } = from;
  const { survey } = from.round.catalogue;
  const { fn, input, key, definition } = subject;
  const binding = script.binding(input);
  const nodes = descendants(fn.body);
  const throwsElse = nodes.some(
    (it) =>
      (it.type === "ThrowStatement" && it.argument.type !== "NewExpression") ||
      neverReturns(survey, script, it) ||
      assertedBy(survey, script, it),
  );
  const runs = nodes.some((it) => from.round.catalogue.applicationOf(script, it));
  const suits = binding?.constant && !key && !throwsElse && !givesNothing(fn);
  const model =
    suits && (runs || definition?.role === "decoder")
      ? asReader(from, subject)
      : asGuard(from, subject);
  if (!givesNothing(fn) || !definition) return model;
  const type = resultTypeOf(fn);
  return type ? cast(from, wrap("unchanged", model), type) : wrap("unchanged", model);
}

/** Decoders that run on the input become reads of the reader, and each `throw` a failure. */
function asReader(from: Translator, subject: Subject): Model {
  const { script, buffer } = from;
  const { fn, input } = subject;
  const { semicolon } = buffer.style;
  const r = parameterName("r", [fn]);
  const names = new InputNames(from, subject);
  const objects = new KnownObjects(names);
  const reads: Model[] = [];
  const narrow = keepingLiterals(from, fn);
  /** The variables whose reads have become paths. */
  const absorbed = new Set<t.Node>();
  const isOwn = new Set(evaluatedWith(fn.body));
  const isUsed = (id: t.Node | undefined): boolean => {
    const binding = script.binding(id);
    return !binding || script.references(binding).some((it) => !absorbed.has(it));
  };

  const read = (node: t.Node): Deferred | undefined => {
    const reading = readingOf(from, node);
    if (!reading || !isMovable(from, reading.application)) return undefined;
    if (exceptionAt(from, node, reading.application.callee)) return undefined;
    const path = isOwn.has(node) && objects.pathOf(reading.application);
    if (!path) {
      const value = inputOf(from, reading.application, direct);
      return () =>
        callInPlace(buffer, node, `${r}.read`, [printModel(reading.model, buffer), value()]);
    }
    for (const it of descendants(reading.application.input)) absorbed.add(it);
    const keys = path.map(keyFor);
    const model = keys.length > 0 ? asMember(reading.model) : reading.model;
    reads.push(keys.length > 0 ? { kind: "at", path: keys, item: model } : model);
    const method = ["read", "field"][keys.length] ?? "at";
    return () =>
      callInPlace(
        buffer,
        node,
        `${r}.${method}`,
        [...(keys.length > 0 ? [printPath(keys, buffer)] : []), printModel(model, buffer)],
        hugs(model),
      );
  };
  const hook: Hook = (node) => {
    if (node.type === "ThrowStatement") {
      const error = from.code(node.argument, hook);
      return () => ["return ", `${r}.fail(`, error(), ")", semicolon];
    }
    const [only, second] =
      node.type === "VariableDeclaration" && isOwn.has(node) ? node.declarations : [];
    const value =
      only?.init && !second && script.enclosingStatement(node) === node && read(only.init);
    if (!value) return read(node) ?? narrow(node);
    const whole = from.code(node, (it) => (it === only.init ? value : undefined));
    // A variable whose every read has become a path would be unused. Its check still has to run.
    return () => (isUsed(only.id) ? whole() : [value(), semicolon]);
  };

  const isShort = fn.body.type !== "BlockStatement" && !names.loose && isPlainRead(from, subject);
  const opening = rangeOf(fn.body).start + 1;
  const bind = (): Doc => {
    const declared = input?.typeAnnotation
      ? script.slice(input.typeAnnotation).replace(/^:\s*/, "")
      : subject.loose
        ? "any"
        : "unknown";
    // As a copy, the type takes along a comment that lets a linter pass it.
    const written =
      input?.typeAnnotation &&
      "typeAnnotation" in input.typeAnnotation &&
      input.typeAnnotation.typeAnnotation;
    const cast = (): Doc => [" as ", written ? buffer.copy(rangeOf(written)) : declared];
    return declaration(buffer.style, input?.name ?? "", [
      `${r}.json`,
      script.typescript && declared !== "unknown" ? cast() : "",
    ]);
  };
  const prelude = {
    start: opening,
    end: opening,
    code: (): Doc => (isUsed(input) ? indent([hardline, bind()]) : ""),
  };
  const direct: Hook = (node) =>
    hook(node) ??
    (isShort && input && script.binding(node)?.identifier === input
      ? () => `${r}.json`
      : undefined);
  const body = from.code(fn.body, direct, fn.body.type === "BlockStatement" ? [prelude] : []);
  const returns = fn.returnType && from.code(fn.returnType);
  const code = (): Doc => {
    const isBare = fn.body.type === "BlockStatement" || isShort || !isUsed(input);
    const doc = isBare
      ? bodyOf(from, subject, body())
      : block([bind(), ["return ", body(), semicolon]]);
    const isBroken =
      isBare &&
      rangeOf(fn.body).start > script.text.indexOf("\n", rangeOf(fn).start) &&
      fn.body.type !== "BlockStatement" &&
      script.slice(fn).includes("\n");
    const header = returns
      ? [`(${r})`, returns(), " =>"]
      : buffer.style.arrowParentheses
        ? `(${r}) =>`
        : `${r} =>`;
    return [header, isBroken ? indent([hardline, doc]) : [" ", doc]];
  };
  return described(from, subject, "reader", code, reads);
}

/** Whether `r.json` can stand for the input, which TypeScript narrows only outside callbacks. */
function isPlainRead({ script }: Translator, { fn, input }: Subject): boolean {
  const binding = script.binding(input);
  const isUnknown = !input?.typeAnnotation || /unknown$/.test(script.slice(input));
  return (
    isUnknown &&
    !!binding &&
    script.references(binding).every((it) => script.enclosingFunction(it) === fn)
  );
}
