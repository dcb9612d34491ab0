import { core } from "../../../languages/rescript/application.ts";
import { isInvariant } from "../../../languages/rescript/evaluation.ts";
import { standardNames } from "../../../languages/rescript/standard-calls.ts";
import type { Expression, Node, NodeOf, Pattern } from "../../../languages/rescript/syntax.ts";
import { findAll, is } from "../../../languages/rescript/tree.ts";
import { contains } from "../../../layout/edit.ts";
import type { Rewriter } from "../../../plan/rescript/rewriter.ts";
import { isSamePath, type Step } from "../../../simplify/construction.ts";
import type { Role } from "../library.ts";
import { failureAt, type Failure } from "./failures.ts";
import { namesAnIdea } from "./ideas.ts";
import { Interpreter } from "./interpreter.ts";
import { runInOrder } from "./operand-order.ts";
import { getterOf, type Getter } from "./standard.ts";
import {
  giveUp,
  literal,
  numberOf,
  readsInput,
  variablesIn,
  type Callable,
  type Computed,
  type Json,
  type Literal,
  type Part,
  type Place,
  type Probe,
  type Scope,
  type Value,
} from "./values.ts";

/** A decoder that is applied to a place in the input, or some code of the user's that reads it. */
export interface Reading {
  readonly part: Part;
  readonly path: readonly Step[];
  readonly by: Callable | Computed;
  /** The functions of the `map`s around it, from the innermost. */
  readonly conversions: readonly Value[];
}

/** A test of an array, and the user's code for an input that does not pass it. */
export interface Check extends Pick<Probe, "path" | "count"> {
  readonly asks: "isArray" | "hasLength" | "item" | "uncheckedItem";
  readonly failure?: Failure;
}

/** What a decoder has done so far. */
export interface Trace {
  readonly readings: readonly Reading[];
  readonly checks: readonly Check[];
  /** The user's one computation. Nothing may be read after it. */
  readonly pending?: Computed | undefined;
  /** The string that is compared with tags, and those tags in the order in which they were met. */
  readonly tag?: Reading | undefined;
  readonly tags: readonly Literal[];
  /** Handlers that do nothing but add to the message of a failure. */
  readonly rewordings: readonly Failure[];
  /** Set once it has gone through a function that the project defines elsewhere. */
  readonly usesCombinator?: boolean;
  /** Set where the compiler may have run the readings in another order. */
  readonly isUnordered?: boolean;
  /** Set where some `switch` or `if` has ended in an exception. */
  readonly raised?: Failure | undefined;
}

/** `choosing` is inside the function of an `andThen`, and `inField` inside that of a `map` under a key. */
type Phase = "reading" | "choosing" | "inField";

/** Runs a decoder on an input of which only one thing is known: which tag it has, if any. */
export class DecoderRun extends Interpreter {
  trace: Trace = { readings: [], checks: [], tags: [], rewordings: [] };
  /** Undefined for a tag that is none of those it is compared with. */
  readonly tag: string | undefined;
  #phase: Phase = "reading";

  constructor(w: Rewriter, root: Node, tag: string | undefined) {
    super(w, root);
    this.tag = tag;
  }

  #note(change: Partial<Trace>): void {
    this.trace = { ...this.trace, ...change };
  }

  /** The outermost code of the user's that computes, and reads nothing, is kept as it is written. */
  override evaluate(place: Place): Value {
    const { trace: before, unfolded } = this;
    const isKeepable = (): boolean => this.isHome(place) && !readsInput(this.names, place);
    if (before.raised) return giveUp();
    if (this.#isOwnThunkCall(place)) {
      const head = { ...place, node: core(place.node) };
      return { kind: "callable", head, args: [], place: head };
    }
    if (is(core(place.node), "identifier", "function") || !isKeepable())
      return this.#evaluateOrHandle(place);
    const value = this.tryTo(() => super.evaluate(place));
    const { pending, tag } = this.trace;
    if (value && (pending === before.pending || tag !== before.tag)) return value;
    this.trace = before;
    this.unfolded = unfolded;
    const computed: Computed = { kind: "computed", place };
    const { names, w } = this;
    if (isInvariant(names, w.file, core(place.node))) return computed;
    this.#note({ pending: before.pending ? giveUp() : computed });
    return computed;
  }

  /** `tree()` inside `let rec tree = () => ...`, which is how a decoder that is built recurses. */
  #isOwnThunkCall({ file, node }: Place): boolean {
    const call = core(node);
    if (call.kind !== "call" || call.args.length > 0) return false;
    const thunk = this.names.bindingOf(file, call.callee)?.binding.value;
    if (thunk?.kind !== "function" || thunk.parameters.length > 0) return false;
    return thunk.body === this.root || core(thunk.body) === this.root;
  }

  #evaluateOrHandle(place: Place): Value {
    const node = core(place.node);
    if (node.kind !== "try") return super.evaluate(place);
    const [only, other] = node.cases;
    const catchesOwn =
      only?.pattern.kind === "constructPattern" &&
      only.pattern.args.every((it) => is(it, "variablePattern", "anyPattern")) &&
      this.w.recogniser.isException(only.pattern);
    const failure = catchesOwn && !only.guard && !other && this.#failure(place, only.body);
    // A message that is replaced, and not added to, may hide what the old one showed.
    const [variable] = catchesOwn ? only.pattern.args : [];
    const quotes = (it: Node): boolean => {
      const meaning = this.names.resolve(place.file, it);
      return meaning.kind === "definition" && meaning.node === variable;
    };
    if (!failure || !failure.message || !findAll(failure.message, "identifier").some(quotes))
      return giveUp();
    this.#note({ rewordings: [...this.trace.rewordings, failure] });
    return this.evaluate({ ...place, node: node.body });
  }

  protected override tryTo<T>(step: () => T): T | undefined {
    const before = this.trace;
    const outcome = super.tryTo(step);
    if (outcome !== undefined) return outcome;
    // The runs for other tags would not give up here, and all have to agree.
    if (this.trace.raised || this.trace.tag !== before.tag) return giveUp();
    this.trace = before;
    return undefined;
  }

  protected override constant(place: Place): Value {
    const { pending } = this.trace;
    const value = super.constant(place);
    return this.trace.pending === pending ? value : giveUp();
  }

  protected override operands(place: Place, nodes: readonly Expression[]): Value[] {
    const reading: Expression[] = [];
    const values = nodes.map((node) => {
      const before = this.trace;
      const value = this.evaluate({ ...place, node });
      if (this.trace.readings.length > before.readings.length) reading.push(node);
      // What follows a switch whose value is only a part would be repeated in every case.
      const isChoice =
        value.kind === "callable" ||
        value.kind === "literal" ||
        (value.kind === "data" && /^(Some|None)$/.test(value.name ?? ""));
      const choosesDecoder = isChoice && this.trace.readings.length === 1;
      return this.trace.tag === before.tag || choosesDecoder ? value : giveUp();
    });
    if (reading.length > 1 && !runInOrder(this, place, reading)) this.#note({ isUnordered: true });
    return values;
  }

  /** A branch of the user's that cannot be evaluated is left to the reader of function bodies. */
  protected override branch(place: Place): Value {
    const raised = failureAt(this.w, place);
    if (raised) {
      this.#note({ raised });
      return giveUp();
    }
    const variables = variablesIn(this.names, place).map((it) => it.value);
    const [input] = variables;
    const isOwn =
      this.isHome(place) && input?.kind === "json" && variables.every((it) => it === input);
    if (!isOwn || !this.trace.tag) return this.evaluate(place);
    const evaluated = this.tryTo(() => {
      const value = this.evaluate(place);
      return this.trace.isUnordered ? giveUp() : value;
    });
    return evaluated ?? this.#read({ kind: "computed", place }, input);
  }

  #failure(place: Place, node: Expression | undefined): Failure | undefined {
    const failure = node && failureAt(this.w, { ...place, node });
    return failure?.message ? failure : undefined;
  }

  protected override statement(place: Place): void {
    const node = core(place.node);
    const test =
      node.kind === "if" && !node.alternate && this.evaluate({ ...place, node: node.test });
    if (!test || test.kind !== "probe" || !test.negated) return giveUp();
    this.#check(test, this.#failure(place, node.consequent) ?? giveUp());
  }

  protected override if(place: Place, node: NodeOf<"if">, test: Value): Value {
    if (test.kind !== "probe") return super.if(place, node, test);
    const branches = [node.consequent, node.alternate];
    const [passed, failed] = test.negated ? branches.toReversed() : branches;
    this.#check(test, this.#failure(place, failed) ?? giveUp());
    return this.evaluate({ ...place, node: passed ?? giveUp() });
  }

  protected override switch(place: Place, node: NodeOf<"switch">, subject: Value): Value {
    if (subject.kind !== "probe") return super.switch(place, node, subject);
    const some = node.cases.find(
      ({ pattern }) => pattern.kind === "constructPattern" && pattern.path.name.text === "Some",
    );
    const [none, other] = node.cases.filter((it) => it !== some);
    const [pattern] = some?.pattern.kind === "constructPattern" ? some.pattern.args : [];
    const isPlain = !other && !some?.guard && !none?.guard && subject.asks === "item";
    if (!some || !pattern || !isPlain || none?.pattern.kind === "exceptionPattern") return giveUp();
    if (none?.pattern.kind !== "constructPattern" && some !== node.cases[0]) return giveUp();
    this.#check(subject, this.#failure(place, none?.body) ?? giveUp());
    const item: Json = { kind: "json", path: [...subject.path, subject.count ?? giveUp()] };
    const scope = this.match(pattern, item, place.scope) ?? giveUp();
    return this.evaluate({ ...place, node: some.body, scope });
  }

  #check({ asks, path, count }: Probe | Check, failure?: Failure): void {
    const { checks, pending, readings } = this.trace;
    const isChecked = (question: Check["asks"]): boolean =>
      checks.some((it) => it.asks === question && isSamePath(it.path, path));
    if (asks === "length" || pending || (asks !== "isArray" && !isChecked("isArray")))
      return giveUp();
    // A codec looks at the length before it reads any item but the tag.
    const isLate = readings.some((it) => it !== this.trace.tag);
    if (asks === "hasLength" && (isLate || isChecked("hasLength"))) return giveUp();
    this.#note({ checks: [...checks, { asks, path, count, ...(failure && { failure }) }] });
  }

  override equal(a: Value, b: Value): Value {
    if (a.kind === "literal") return b.kind === "literal" ? super.equal(a, b) : this.equal(b, a);
    if (b.kind !== "literal") return giveUp();
    if (a.kind === "probe" && a.asks === "length" && typeof b.value === "number")
      return { ...a, asks: "hasLength", count: b.value };
    const { readings, tags, pending } = this.trace;
    const [first, second] = readings;
    const isString = first && this.#roleOf(first) === "string";
    if (!isString || first.part !== a || pending) return giveUp();
    if (typeof b.value !== "string" || second || this.#phase === "inField") return giveUp();
    const isNew = !tags.some((it) => it.value === b.value);
    this.#note({ tag: first, tags: isNew ? [...tags, b] : tags });
    return literal(b.value === this.tag);
  }

  /** An index is less than the length of an array just when there is an item at it. */
  protected override less(a: Value, b: Value): Value {
    if (b.kind === "probe" && b.asks === "length")
      return { ...b, asks: "item", count: numberOf(a) };
    if (a.kind === "probe" && a.asks === "length")
      return { ...a, asks: "item", count: numberOf(b) - 1, negated: true };
    return super.less(a, b);
  }

  #roleOf({ by, conversions }: Reading): Role | undefined {
    const isPlain = by.kind === "callable" && conversions.length === 0;
    return isPlain ? this.rowAt(by, "decode")?.role : undefined;
  }

  /** Takes back the last reading, to look into the array that it reads. */
  #open(value: Value, role: Role): (Reading & { by: Callable }) | undefined {
    const { readings, pending } = this.trace;
    const last = readings.at(-1);
    if (last?.part !== value || last.by.kind !== "callable" || pending) return undefined;
    if (this.#roleOf(last) !== role) return undefined;
    this.#note({ readings: readings.slice(0, -1) });
    this.#check({ asks: "isArray", path: last.path });
    return { ...last, by: last.by };
  }

  protected override match(pattern: Pattern, given: Value, scope: Scope): Scope | undefined {
    const tuple = pattern.kind === "tuplePattern" && this.#open(given, "tuple");
    if (!tuple) return super.match(pattern, given, scope);
    const { path, by } = tuple;
    this.#check({ asks: "hasLength", path, count: by.args.length });
    const items = by.args.map((it, index) =>
      this.call(it.value, { kind: "json", path: [...path, index] }),
    );
    return super.match(pattern, { kind: "data", form: "tuple", items }, scope);
  }

  protected override applyToInput(call: Callable): Value | undefined {
    const { head, args } = call;
    const row = this.rowAt(call, "decode");
    const arity = row?.read ? row.slots.length : this.#arityOfNamed(head);
    const input = args.at(-1)?.value;
    if (arity !== undefined && args.length <= arity) return call;
    const asked = arity === undefined ? this.#ask(call) : undefined;
    if (asked || input?.kind !== "json")
      return asked ?? (arity === undefined ? undefined : giveUp());
    const decoder: Callable = {
      kind: "callable",
      head,
      args: args.slice(0, -1),
      place: call.before,
    };
    if (args.at(-1)?.label !== undefined) return undefined;
    if (arity !== undefined) return this.#step(decoder, input) ?? this.#read(decoder, input);
    const isBareName = head.node.kind === "identifier" && args.length === 1;
    if (isBareName || input.path.length > 0)
      return this.#payloadOf(call, input) ?? this.#read(decoder, input);
    const value = this.tryTo(() => this.unfold(call));
    const isOwn =
      this.isHome(head) && head.node.kind === "function" && contains(this.root, head.node);
    if (value && !isOwn) this.#note({ usesCombinator: true });
    return value ?? this.#read(decoder, input);
  }

  /** `json => Case(decode(json))` for the payload of a case, which is that constructor around one read. */
  #payloadOf(call: Callable, { path }: Json): Value | undefined {
    const before = this.trace;
    if (!before.tag || call.head.node.kind !== "function") return undefined;
    return this.tryTo(() => {
      const value = this.unfold(call);
      const { readings, checks, pending } = this.trace;
      const [read, other] = readings.slice(before.readings.length);
      const isAround =
        value.kind === "data" && value.form === "construct" && value.items.length === 1;
      const isPlain = !other && checks === before.checks && pending === before.pending;
      return isAround &&
        isPlain &&
        read?.part === value.items[0] &&
        read &&
        isSamePath(read.path, path)
        ? value
        : giveUp();
    });
  }

  #arityOfNamed({ node }: Place): number | undefined {
    const named = this.w.recogniser.functions.get(node);
    return named?.direction === "decode" && namesAnIdea(this.names, named)
      ? named.parameters.length
      : undefined;
  }

  /** The standard library's functions on arrays. */
  #ask({ head, args }: Callable): Value | undefined {
    const name = this.standardName(head);
    const [first, second] = args.map((it) => it.value);
    if (name === "Obj.magic" && first?.kind === "json") return first;
    if (/^Js\.Array2?\.isArray$/.test(name) && first?.kind === "json")
      return { kind: "probe", asks: "isArray", path: first.path };
    if (standardNames.length.test(name) && first)
      return { kind: "probe", asks: "length", path: this.#elementsOf(first) };
    const getter = getterOf(this, head);
    return getter && first && second && this.item(getter, first, second);
  }

  protected override item(getter: Getter, array: Value, index: Value): Value {
    const [path, count] = [this.#elementsOf(array), numberOf(index)];
    if (getter === "checked") return { kind: "probe", asks: "item", path, count };
    const last = this.trace.checks.at(-1);
    const isThere = last?.asks === "item" && last.count === count && isSamePath(last.path, path);
    if (!isThere)
      this.#check({ asks: getter === "unchecked" ? "uncheckedItem" : giveUp(), path, count });
    return { kind: "json", path: [...path, count] };
  }

  /** The arrays that `array(id)` has read, which are the input's own items. */
  readonly #arrays = new Map<Value, readonly Step[]>();

  #elementsOf(value: Value): readonly Step[] {
    if (value.kind === "json") return value.path;
    const opened = this.#open(value, "array");
    const item = opened?.by.args[0]?.value;
    const role = item?.kind === "callable" && this.rowAt(item, "decode")?.role;
    if (opened) this.#arrays.set(value, role === "identity" ? opened.path : giveUp());
    return this.#arrays.get(value) ?? giveUp();
  }

  /** The library's combinators that only lead to another decoder. */
  #step(decoder: Callable, input: Json): Value | undefined {
    const [first, inner] = decoder.args.map((it) => it.value);
    if (!first || !inner) return undefined;
    const role = this.rowAt(decoder, "decode")?.role;
    if (role === "map") return this.#map(first, inner, input);
    if (role === "andThen" && input.path.length === 0) {
      const value = this.call(inner, input);
      return this.call(
        this.#during("choosing", () => this.call(first, value)),
        input,
      );
    }
    const keys =
      role === "key" ? [first] : role === "path" && first.kind === "data" ? first.items : [];
    const path = keys.flatMap((it) =>
      it.kind === "literal" && typeof it.value === "string" && !(it.value in Object.prototype)
        ? [it.value]
        : [],
    );
    if (path.length === 0 || path.length < keys.length) return undefined;
    return this.call(inner, { kind: "json", path: [...input.path, ...path] });
  }

  /** Undefined where it is better left whole: below the top of the input, with a function that computes. */
  #map(convert: Value, decoder: Value, input: Json): Value | undefined {
    const before = this.trace;
    const isTop = input.path.length === 0;
    const laidOut = this.tryTo(() => {
      const value = this.call(decoder, input);
      const last = this.trace.readings.at(-1);
      if (this.trace.tag !== before.tag) return giveUp();
      const converted = this.#during(isTop ? this.#phase : "inField", () =>
        this.call(convert, value),
      );
      const isOpened = this.trace.readings.at(-1) !== last || this.trace.tag !== before.tag;
      const isLaidOut = converted.kind === "data" && this.trace.pending === before.pending;
      return isOpened || isLaidOut || last?.part !== value ? converted : giveUp();
    });
    if (laidOut || !isTop) return laidOut;
    const value = this.call(decoder, input);
    const last = this.trace.readings.at(-1);
    if (last?.part !== value) return giveUp();
    const converted = { ...last, conversions: [...last.conversions, convert] };
    this.#note({ readings: [...this.trace.readings.slice(0, -1), converted] });
    return value;
  }

  #during(phase: Phase, step: () => Value): Value {
    const outer = this.#phase;
    this.#phase = phase;
    try {
      return step();
    } finally {
      this.#phase = outer;
    }
  }

  /** A named function of what has been read is the user's computation, unless it chooses a decoder. */
  protected override unfold(call: Callable): Value {
    const { head, args } = call;
    if (this.w.recogniser.functions.has(head.node)) this.#note({ usesCombinator: true });
    const values = args.map((it) => it.value);
    const isOfParts =
      values.some((it) => it.kind === "part") &&
      values.every((it) => it.kind === "part" || it.kind === "literal" || this.#isGiven(it));
    const isBuiltIn = /^=+$/.test(this.standardName(head));
    if (!isOfParts || head.node.kind !== "identifier" || isBuiltIn || this.#phase === "choosing")
      return super.unfold(call);
    if (!this.isHome(head) || this.trace.pending) return giveUp();
    const pending: Computed = { kind: "computed", place: head, args };
    this.#note({ pending });
    return pending;
  }

  /** A parameter of the decoder itself, such as a table to look an id up in. */
  #isGiven(value: Value): boolean {
    if (value.kind !== "callable" || value.args.length > 0) return false;
    const meaning = this.names.resolve(value.head.file, value.head.node);
    return meaning.kind === "definition" && meaning.node.parent?.kind === "parameter";
  }

  #read(by: Reading["by"], { path }: Json): Part {
    if (this.trace.pending) return giveUp();
    const part: Part = { kind: "part" };
    this.#note({ readings: [...this.trace.readings, { part, path, by, conversions: [] }] });
    return part;
  }
}
