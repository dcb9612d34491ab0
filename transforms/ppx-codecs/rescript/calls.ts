import type { Doc } from "prettier";
import type { Site } from "../../../src/derive/rescript/site.ts";
import { printModel, runtimeName } from "../../../src/emit/rescript/model.ts";
import {
  applicationAround,
  applicationOf,
  core,
  isPlaceholder,
} from "../../../src/languages/rescript/application.ts";
import { call } from "../../../src/languages/rescript/compose.ts";
import { isEffectless } from "../../../src/languages/rescript/evaluation.ts";
import type { Expression, Identifier, Node } from "../../../src/languages/rescript/syntax.ts";
import { is, pathText } from "../../../src/languages/rescript/tree.ts";
import type { Direction, Model } from "../../../src/model/model.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import { isErrorUnread } from "../../../src/plan/rescript/unread-errors.ts";
import { adapters } from "./link.ts";
import type { Survey } from "./survey.ts";

/** An old function that a codec can stand in for. */
export interface Callee {
  readonly direction: Direction;
  /** How many functions it takes before the value. */
  readonly arity: number;
  /** Whether its error has to keep the library's own type, which no direct call of the codec gives. */
  readonly isHeld: boolean;
  model(args: readonly Model[]): Model;
}

/** Moves the uses of old functions to codecs, with the functions that they are given. */
export class Calls {
  /** The mentions that have been taken care of. */
  readonly moved = new Set<Node>();
  readonly #survey: Survey;
  readonly #callees: ReadonlyMap<Node, Callee>;

  constructor(survey: Survey, callees: ReadonlyMap<Node, Callee>) {
    this.#survey = survey;
    this.#callees = callees;
  }

  /** Rewrites one mention, unless the old function is needed there. Go from the outside in. */
  move({ file, node }: Site<Identifier>): void {
    const callee = this.#callees.get(node);
    if (!callee || this.moved.has(node) || this.#unwrapAdapter(file, node)) return;
    const whole = applicationAround(node);
    const { args } = applicationOf(whole);
    const input = args[callee.arity];
    const isCalled = input !== undefined && !isPlaceholder(input);
    const isFlat =
      callee.direction === "decode" &&
      !(isCalled && isErrorUnread(this.#survey.names, file, whole));
    if (isFlat && callee.isHeld) return;
    const buffer = this.#survey.buffer(file);
    const runner = (): string =>
      runtimeName(buffer.emitter, isFlat ? "decodeFlat" : callee.direction);
    if (callee.arity === 0) return this.#movePlain({ file, node }, runner, callee.model([]));

    const functions = args.slice(0, callee.arity).map((it) => it.value);
    if (!this.#canFold(file, whole, callee) || args.length > callee.arity + 1) return;
    const model = callee.model(functions.map((it) => this.#codecOf(file, it, callee.direction)));
    this.moved.add(node);
    buffer.replace(whole, () =>
      call(runner(), [
        printModel(model, buffer.emitter),
        isCalled ? buffer.copy(input.value) : "_",
      ]),
    );
  }

  #movePlain({ file, node }: Site<Identifier>, runner: () => string, model: Model): void {
    const buffer = this.#survey.buffer(file);
    const codec = (): Doc => printModel(model, buffer.emitter);
    const { parent } = node;
    const [arg] = is(parent, "call") && parent.callee === node ? parent.args : [];
    this.moved.add(node);
    if (is(parent, "call") && parent.callee === node && !arg) {
      // `unit_encode()` passes unit.
      buffer.replace({ start: node.start, end: parent.end }, () => [
        runner(),
        "(",
        codec(),
        ", ())",
      ]);
    } else if (arg) {
      const opening = { start: node.end, end: arg.start };
      buffer.replace({ start: node.start, end: arg.start }, () => [
        runner(),
        buffer.copy(opening),
        codec(),
        ", ",
      ]);
    } else if (is(parent, "pipe") && parent.right === node && this.#isShort(file, parent)) {
      const range = { start: parent.left.start, end: parent.end };
      buffer.replace(range, () => [runner(), "(", codec(), ", ", buffer.copy(parent.left), ")"]);
    } else buffer.replace(node, () => [runner(), "(", codec(), ", _)"]);
  }

  /** A pipe from a mere name reads better as a call. */
  #isShort(file: SourceFile, pipe: Extract<Node, { kind: "pipe" }>): boolean {
    const { source } = this.#survey.buffer(file).emitter;
    const between = source.text.slice(pipe.left.end, pipe.right.start);
    return /^([\w.#]+|"[^"\n]*")$/.test(source.slice(pipe.left)) && /^ *(->|\|>) *$/.test(between);
  }

  /** Whether a generic function has all its functions, and building the codec later changes nothing. */
  #canFold(file: SourceFile, whole: Expression, { arity }: Callee): boolean {
    const { args } = applicationOf(whole);
    const comments = this.#survey.buffer(file).emitter.source.commentsIn(whole);
    const isKept = (comment: { start: number }): boolean =>
      args
        .slice(arity)
        .some(({ value }) => value.start <= comment.start && comment.start < value.end);
    const isInert = (value: Expression): boolean =>
      isEffectless(core(value)) || this.#folds(file, value) !== undefined;
    return (
      args.length >= arity &&
      comments.every(isKept) &&
      args.slice(0, arity).every((it) => isInert(it.value))
    );
  }

  /** The old function that an expression is, short of only its last argument. */
  #folds(file: SourceFile, expression: Expression): Callee | undefined {
    const { callee: head, args } = applicationOf(expression);
    const callee = this.#callees.get(head);
    if (!callee || !args.slice(callee.arity).every(isPlaceholder)) return undefined;
    return this.#canFold(file, expression, callee) ? callee : undefined;
  }

  #codecOf(file: SourceFile, expression: Expression, direction: Direction): Model {
    const callee = this.#folds(file, expression);
    if (callee) {
      const { callee: head, args } = applicationOf(expression);
      this.moved.add(head);
      const functions = args.slice(0, callee.arity);
      return callee.model(functions.map((it) => this.#codecOf(file, it.value, direction)));
    }
    const buffer = this.#survey.buffer(file);
    const code = (): Doc =>
      call(runtimeName(buffer.emitter, adapters[direction]), [buffer.copy(expression)]);
    return { kind: "reference", code, target: {} };
  }

  /** An earlier run wrote `C.fromPair((t_encode, t_decode))` for a type that had no codec yet. */
  #unwrapAdapter(file: SourceFile, node: Identifier): boolean {
    const pair = is(node.parent, "tuple") ? node.parent : undefined;
    const argument = (pair ?? node).parent;
    const adapter = is(argument, "argument") ? argument.parent : undefined;
    if (!is(adapter, "call") || !is(adapter.callee, "identifier")) return false;
    if (!/^(C|Recodec)\.(fromPair|fromResult|writer)$/.test(pathText(adapter.callee.path)))
      return false;
    const { emitter } = this.#survey.buffer(file);
    const coders = pair?.items ?? [node];
    const [first, ...others] = coders.map((it) => this.#callees.get(it));
    const model = first?.arity === 0 ? first.model([]) : undefined;
    const isSame = (other: Callee | undefined): boolean =>
      other?.arity === 0 &&
      model !== undefined &&
      printModel(other.model([]), emitter) === printModel(model, emitter);
    if (!model || !others.every(isSame)) return false;
    for (const coder of coders) this.moved.add(coder);
    this.#survey.buffer(file).replace(adapter, () => printModel(model, emitter));
    return true;
  }
}
