import type * as t from "@babel/types";
import { EffectsAnalysis } from "../../../../src/languages/javascript/effects.ts";
import { asBody, declare, inPlace } from "../../../../src/languages/javascript/holes.ts";
import {
  descendants,
  evaluatedWith,
  rangeOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { isTypeKeyword } from "../../../../src/languages/javascript/type-annotations.ts";
import { Code, readThrough } from "../../../../src/model/code.ts";
import { wrap, type Model } from "../../../../src/model/model.ts";
import { asMember } from "../../../../src/model/values.ts";
import { givesNothing, resultTypeOf } from "../../../../src/read/javascript/functions.ts";
import { errorAt, makesError } from "../../../../src/read/javascript/throws.ts";
import { cast, parameterName } from "../callbacks.ts";
import { exceptionAt, inputOf, isMovable } from "../sites.ts";
import type { Hook, Translator } from "../translator.ts";
import { asGuard, described } from "./as-guard.ts";
import { InputNames, keyFor, patternOf, type Subject } from "./input.ts";
import { KnownObjects } from "./known-objects.ts";
import { keepingLiterals } from "./literals.ts";
import { readingOf, type Reading } from "./reading.ts";

/** The user's own body as a decoder, statement for statement. */
export function readerOf(outer: Translator, subject: Subject): Model {
  const from = outer.deferred();
  const { script } = from;
  const { fn, input, key, definition } = subject;
  const binding = script.binding(input);
  const nodes = descendants(fn.body);
  const throwsElse = nodes.some(
    (it) => errorAt(from, it) && !(it.type === "ThrowStatement" && makesError(script, it.argument)),
  );
  const runs = nodes.some((it) => from.catalogue.applicationOf(script, it));
  const suits = binding?.constant && !key && (runs || !throwsElse) && !givesNothing(fn);
  const isReader = patternOf(subject) || (suits && (runs || definition?.role === "decoder"));
  return isReader ? asReader(from, subject) : keptWhole(outer, subject);
}

/** The user's function as it is. One that only asserts gives its input. */
export function keptWhole(outer: Translator, subject: Subject): Model {
  const from = outer.deferred();
  const model = asGuard(from, subject);
  if (!givesNothing(subject.fn) || !subject.definition) return model;
  const type = resultTypeOf(subject.fn);
  return type ? cast(from, wrap("unchanged", model), type) : wrap("unchanged", model);
}

/** Decoders that run on the input become reads of the reader, and each `throw` a failure. */
function asReader(from: Translator, subject: Subject): Model {
  const { script } = from;
  const { fn, input } = subject;
  const { semicolon } = script.style;
  const r = parameterName("r", [fn]);
  const names = new InputNames(from, subject);
  const objects = new KnownObjects(names);
  const reads = new Map<t.Node, Model>();
  const narrow = keepingLiterals(from, fn);
  /** The variables whose reads have become paths. */
  const absorbed = new Set<t.Node>();
  const isOwn = new Set(evaluatedWith(fn.body));
  const isUsed = (id: t.Node | undefined): boolean => {
    const binding = script.binding(id);
    return !binding || script.references(binding).some((it) => !absorbed.has(it));
  };

  const read = (node: t.Node): Code | undefined => {
    const reading = movableReading(from, node);
    if (!reading) return undefined;
    const path = isOwn.has(node) && objects.pathOf(reading.application);
    if (!path) return readOfValue(from, r, node, direct);
    for (const it of descendants(reading.application.input)) absorbed.add(it);
    const keys = path.map(keyFor);
    const model = keys.length > 0 ? asMember(reading.model) : reading.model;
    reads.set(node, keys.length > 0 ? { kind: "at", path: keys, item: model } : model);
    return inPlace(script, node, readThrough(r, keys, model));
  };
  const hook: Hook = (node) => {
    if (node.type === "ThrowStatement" && makesError(script, node.argument)) {
      const error = from.code(node.argument, hook);
      return ["return ", `${r}.fail(`, error, ")", semicolon];
    }
    const [only, second] =
      node.type === "VariableDeclaration" && isOwn.has(node) ? node.declarations : [];
    const value =
      only?.init && !second && script.enclosingStatement(node) === node && read(only.init);
    if (!value) return read(node) ?? narrow(node);
    const whole = from.code(node, (it) => (it === only.init ? value : undefined));
    // A variable whose every read has become a path would be unused. Its check still has to run.
    return isUsed(only.id) ? whole : [value, semicolon];
  };

  const isShort = fn.body.type !== "BlockStatement" && !names.loose && isPlainRead(from, subject);
  const opening = rangeOf(fn.body).start + 1;
  const annotation = input?.typeAnnotation;
  const written =
    annotation && "typeAnnotation" in annotation ? annotation.typeAnnotation : undefined;
  const binding = script.binding(input);
  const takesUnknown = (use: t.Node): boolean =>
    script.parent(use)?.type === "TSAsExpression" ||
    from.catalogue.applicationOf(script, script.parent(use) ?? use)?.input === use;
  const isUnknown = written
    ? isTypeKeyword(script, written, "unknown")
    : !subject.loose || (!!binding && script.references(binding).every(takesUnknown));
  // As a copy, the type takes along a comment that lets a linter pass it.
  const type =
    script.typescript && !isUnknown ? (written ? from.verbatim(written) : "any") : undefined;
  const isAny = !written || isTypeKeyword(script, written, "any");
  const pattern = patternOf(subject);
  const name =
    pattern && annotation
      ? Code.source({ start: rangeOf(pattern).start, end: rangeOf(annotation).start }, [])
      : (input?.name ?? "");
  const bind =
    type && isAny
      ? declare(script, [name, ": ", type], `${r}.json`)
      : declare(script, name, [`${r}.json`, type ? [" as ", type] : ""]);
  const direct: Hook = (node) =>
    hook(node) ??
    (isShort && input && script.binding(node)?.identifier === input ? `${r}.json` : undefined);

  // Which variables are still used is known only once every read has been seen.
  from.code(fn.body, direct);
  const isBlock = fn.body.type === "BlockStatement";
  const prelude = { start: opening, end: opening, code: Code.indented([Code.newline, bind]) };
  const body = from.code(fn.body, direct, isBlock && isUsed(input) ? [prelude] : []);
  const isBare = isBlock || isShort || !isUsed(input);
  const result = isBare
    ? asBody(from.script, fn.body, body)
    : Code.block([bind, ["return ", body, semicolon]]);
  const isBroken =
    isBare &&
    !isBlock &&
    script.text.slice(rangeOf(fn).start, rangeOf(fn.body).start).includes("\n");
  const header = fn.returnType
    ? [`(${r})`, from.code(fn.returnType)]
    : script.style.arrowParentheses
      ? `(${r})`
      : r;
  const code = [header, " =>", isBroken ? Code.indented([Code.newline, result]) : [" ", result]];
  const reader = described(from, subject, "reader", code, [...reads.values()]);
  return { ...reader, catches: mayThrowByAccident(from, fn.body) };
}

function movableReading(from: Translator, node: t.Node): Reading | undefined {
  const reading = readingOf(from, node);
  const moves =
    reading && isMovable(from, reading.application) && !exceptionAt(from, reading.application);
  return moves ? reading : undefined;
}

/** A decoder that is run on any value, as a read of the reader `r`. */
export function readOfValue(
  from: Translator,
  r: string,
  node: t.Node,
  hook: Hook,
): Code | undefined {
  const reading = movableReading(from, node);
  const args = reading && [Code.codec(reading.model), inputOf(from, reading.application, hook)];
  return args && inPlace(from.script, node, Code.call(`${r}.read`, args));
}

/** A reader's own `throw` statements and its decoders fail through it. Anything else must not get out of `decode`. */
export function mayThrowByAccident({ script, round }: Translator, code: t.Node): boolean {
  const isOwn = new Set(evaluatedWith(code));
  const isRead = (it: t.Node): boolean =>
    (it.type === "ThrowStatement" && makesError(script, it.argument)) ||
    !!round.catalogue.applicationOf(script, it);
  const analysis = new EffectsAnalysis(round.catalogue.symbols.everywhere, {
    effectsAt: (home, it) => (home === script && isOwn.has(it) && isRead(it) ? "pure" : undefined),
  });
  return analysis.ofCode(script, code) !== "pure";
}

/** Whether `r.json` can stand for the input, which TypeScript narrows only outside callbacks. */
function isPlainRead({ script }: Translator, { fn, input }: Subject): boolean {
  const binding = script.binding(input);
  const isUnknown =
    !input?.typeAnnotation || isTypeKeyword(script, input.typeAnnotation, "unknown");
  return (
    isUnknown &&
    !!binding &&
    script.references(binding).every((it) => script.enclosingFunction(it) === fn)
  );
}
