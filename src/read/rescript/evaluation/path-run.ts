import { attempt, Unsupported } from "../../../findings/unsupported.ts";
import { core } from "../../../languages/rescript/application.ts";
import { declaredField } from "../../../languages/rescript/disambiguation.ts";
import { catchesExceptions, isEffectless } from "../../../languages/rescript/evaluation.ts";
import { runtimeNameOf } from "../../../languages/rescript/runtime-calls.ts";
import {
  jsonCaseOf,
  StandardCalls,
  standardNames,
  type JsonType,
} from "../../../languages/rescript/standard-calls.ts";
import type { Expression, Node, NodeOf, Pattern } from "../../../languages/rescript/syntax.ts";
import { enclosing, findAll, is, stringValue } from "../../../languages/rescript/tree.ts";
import { answerOf, type Fact, type Test } from "./facts.ts";
import { Interpreter } from "./interpreter.ts";
import { runInOrder } from "./operand-order.ts";
import { Raised } from "./paths.ts";
import { builtins, contentOf, getterOf, mappingOf, type Getter } from "./standard.ts";
import { buildsCodec, oneString } from "./tables.ts";
import {
  asCodec,
  giveUp,
  literal,
  numberOf,
  option,
  textOf,
  type Argument,
  type Attempt,
  type Callable,
  type Computed,
  type Json,
  type Place,
  type Scope,
  type Value,
  type Written,
} from "./values.ts";

/** The place in a dictionary of a key that a helper is given. No key that is written out is this one. */
export const GIVEN_KEY = "\0";

/** Runs a decoder along one path. It goes on past code that it does not understand, and notes that. */
export class PathRun extends Interpreter {
  /** The tests, the calls that were not looked into and the code that is not understood, as they ran. */
  readonly steps: (Fact | Written | Computed)[] = [];
  /** What was known before this run. */
  known: readonly Fact[] = [];
  /** Set where the compiler may have run the steps in another order. */
  isUnordered = false;
  #answers: readonly boolean[] = [];
  /** The functions whose results some path looks into. Any other is the user's own, and is kept. */
  #inspected = new Set<Node>();
  /** A part of the pattern that is being matched, which was not understood and taken to match. */
  #doubt: Pattern | undefined;

  get facts(): Fact[] {
    return this.steps.filter((it) => it.kind === "fact");
  }

  /** The steps that may have an effect. */
  get effects(): (Written | Computed)[] {
    return this.steps.filter((it) => it.kind !== "fact");
  }

  /** Takes the path that starts with these answers, on which every later test passes. */
  follow(answers: readonly boolean[], inspected: Set<Node>, start: () => Value): Value | Raised {
    this.#answers = answers;
    this.#inspected = inspected;
    return catching(start);
  }

  ask(test: Test): boolean {
    const { facts } = this;
    const known = answerOf([...this.known, ...facts], test);
    const holds = known ?? this.#answers[facts.length] ?? true;
    if (known === undefined) this.steps.push({ ...test, kind: "fact", holds });
    return holds;
  }

  override evaluate(given: Place): Value {
    const node = core(given.node);
    const place = { ...given, node };
    const standard = new StandardCalls(this.names, place.file);
    const isFailure = standard.call(node, /^Recodec\.fail$/, 1) !== undefined;
    // A function that only raises is kept as a call, where that can be copied.
    const raises = this.isHome(place) ? standard.fails(node) : standard.raises(node);
    if (isFailure || raises) throw new Raised(place, isFailure);
    const value = attempt(() =>
      node.kind === "switch" && catchesExceptions(node)
        ? this.#handle(place, node)
        : super.evaluate(place),
    );
    if (!(value instanceof Unsupported)) return value;
    const computed: Computed = { kind: "computed", place };
    return isEffectless(node) ? computed : this.keep(computed);
  }

  protected keep(value: Written | Computed): Value {
    this.steps.push(value);
    return value;
  }

  protected isInspected(node: Node): boolean {
    return this.#inspected.has(node);
  }

  /** A `switch` with a case for the runtime's exception. One for any other could catch what a codec lets through. */
  #handle(place: Place, node: NodeOf<"switch">): Value {
    const [handler, other] = node.cases.filter(
      (it) => findAll(it.pattern, "exceptionPattern").length > 0,
    );
    const { length } = this.effects;
    const subject = catching(() => this.evaluate({ ...place, node: node.subject }));
    const caught =
      handler?.pattern.kind === "exceptionPattern" ? handler.pattern.pattern : undefined;
    const isPlain =
      caught?.kind === "constructPattern" &&
      runtimeNameOf(this.names, place.file, caught) === "Exn.DecodeFailure" &&
      caught.args.every((it) => is(it, "anyPattern", "variablePattern"));
    const isOfCodecs = this.effects
      .slice(length)
      .every((it) => it.kind === "written" && it.by.isCodec);
    if (!isPlain || other || handler?.guard || !isOfCodecs) this.keep({ kind: "computed", place });
    if (!(subject instanceof Raised))
      return this.switch(
        place,
        { ...node, cases: node.cases.filter((it) => it !== handler && it !== other) },
        subject,
      );
    if (!subject.isFailure || !handler) throw subject;
    return this.evaluate({ ...place, node: handler.body });
  }

  /** The fields of a record run as they are declared. */
  protected override operands(place: Place, nodes: readonly Expression[]): Value[] {
    const record = core(place.node);
    const declared = (it: Expression): number =>
      (is(it.parent, "recordField") && declaredField(this.names, place.file, it.parent)?.start) ||
      0;
    const ordered =
      record.kind === "record" ? nodes.toSorted((a, b) => declared(a) - declared(b)) : nodes;
    const active: Expression[] = [];
    const values = ordered.map((node) => {
      const { length } = this.steps;
      const value = this.evaluate({ ...place, node });
      if (this.steps.length > length) active.push(node);
      return value;
    });
    this.isUnordered ||=
      active.length > 1 && !runInOrder(this, place, active, record.kind === "record");
    return nodes.flatMap((it) => values[ordered.indexOf(it)] ?? []);
  }

  protected override statement(place: Place): void {
    const node = core(place.node);
    if (node.kind !== "if" || node.alternate) this.evaluate(place);
    else if (this.isTrue(this.evaluate({ ...place, node: node.test })))
      this.evaluate({ ...place, node: node.consequent });
  }

  override force(value: Value): Value {
    if (value.kind === "attempt")
      return option(value.tests.every((it) => this.ask(it)) ? value.json : undefined);
    if (value.kind === "written") this.#inspected.add(value.by.head.node);
    if (value.kind === "computed") this.#inspected.add(value.place.node);
    return super.force(value);
  }

  override isTrue(given: Value): boolean {
    const test = this.force(given);
    if (test.kind === "literal") return test.value === true;
    return this.ask({
      asks: "unknown",
      path: [],
      node: test.kind === "computed" ? test.place.node : this.root,
    });
  }

  override equal(left: Value, right: Value, isDeep = false): Value {
    const [a, b] = [this.force(left), this.force(right)];
    const isOfInput = b.kind === "json" || b.kind === "probe";
    return literal(isOfInput ? this.#equals(b, a, isDeep) : this.#equals(a, b, isDeep));
  }

  #equals(a: Value, b: Value, isDeep: boolean): boolean {
    const areEqual = (left: Value, right: Value | undefined): boolean =>
      this.isTrue(this.equal(left, right ?? giveUp(), isDeep));
    if (
      a.kind === "data" &&
      b.kind === "data" &&
      a.form === "construct" &&
      (isDeep || /^(Some|None)$/.test(a.name ?? ""))
    )
      return a.name === b.name && a.items.every((it, index) => areEqual(it, b.items[index]));
    const node = b.kind === "written" ? b.by.head.node : this.root;
    if (a.kind === "probe")
      return this.ask({ asks: "length", path: a.path, operand: numberOf(b), node });
    if (a.kind !== "json") return this.isTrue(super.equal(a, b));
    const { path } = a;
    const { text, node: written = node } = textOf(b) ?? {};
    if (a.as === "string" && text !== undefined)
      return this.ask({ asks: "equals", path, operand: text, node: written });
    if (!a.as && this.#isNull(b)) return this.ask({ asks: "type", path, operand: "null", node });
    // JSON that is made on the spot, as by `Js.Json.string("Stop")`.
    if (a.as || b.kind !== "written") return giveUp();
    const role = this.rowAt(b.by, "encode")?.role;
    const has = (type: JsonType): boolean => this.ask({ asks: "type", path, operand: type, node });
    if (role === "string") return has("string") && areEqual({ ...a, as: "string" }, b.value);
    const items = role === "strings" && isDeep ? this.itemsOf(b.value) : giveUp();
    return (
      has("array") &&
      this.ask({ asks: "length", path, operand: items.length, node }) &&
      items.every((value, index) =>
        areEqual(
          { kind: "json", path: [...path, index] },
          { ...b, by: { ...b.by, row: oneString }, value },
        ),
      )
    );
  }

  #isNull(value: Value): boolean {
    if (value.kind === "data") return value.form === "construct" && value.name === "Null";
    const place = value.kind === "callable" ? value.head : value.kind === "computed" && value.place;
    return !!place && /^(Js\.Json|JSON\.Encode)\.null$/.test(this.standardName(place));
  }

  protected override match(pattern: Pattern, given: Value, scope: Scope): Scope | undefined {
    const bound = attempt(() => this.#match(pattern, given, scope));
    if (bound instanceof Unsupported) this.#doubt ??= pattern;
    const result = bound instanceof Unsupported ? scope : bound;
    if (pattern.parent?.kind.endsWith("Pattern")) return result;
    const node = this.#doubt;
    this.#doubt = undefined;
    return result && (!node || this.ask({ asks: "unknown", path: [], node })) ? result : undefined;
  }

  #match(pattern: Pattern, given: Value, scope: Scope): Scope | undefined {
    if (
      is(pattern, "anyPattern", "variablePattern", "constraintPattern", "aliasPattern", "orPattern")
    )
      return super.match(pattern, given, scope);
    const json = this.force(given);
    if (json.kind !== "json") return super.match(pattern, json, scope);
    const { path, as } = json;
    const holds = (asks: Test["asks"], operand: Test["operand"]): boolean =>
      this.ask({ asks, path, operand, node: pattern });
    if (pattern.kind === "literalPattern" && as === "string")
      return holds("equals", stringValue(pattern.value) ?? giveUp()) ? scope : undefined;
    if (
      pattern.kind === "arrayPattern" &&
      as === "array" &&
      !pattern.items.some((it) => it.kind === "spreadPattern")
    ) {
      if (!holds("length", pattern.items.length)) return undefined;
      return this.matchAll(
        pattern.items,
        pattern.items.map((_, index) => this.#itemAt(json, index)),
        scope,
      );
    }
    if (pattern.kind === "dictPattern" && as === "object") {
      return pattern.fields.reduce<Scope | undefined>((bound, field) => {
        const entry = bound && this.#entry(json, literal(field.path.name.text), field);
        const value = entry && (field.optional ? entry : contentOf(this, entry));
        return bound && value && this.match(field.pattern, value, bound);
      }, scope);
    }
    if (pattern.kind !== "constructPattern" || (as && as !== "classified")) return giveUp();
    if (/^(JSON)?Null$/.test(pattern.path.name.text) && pattern.args.length === 0)
      return holds("type", "null") ? scope : undefined;
    const type = jsonCaseOf(pattern.path.name.text) ?? giveUp();
    return holds("type", type)
      ? this.matchAll(pattern.args, [{ kind: "json", path, as: type }], scope)
      : undefined;
  }

  /** A key that every object inherits is never absent, and the text of one outside ASCII depends on the compiler. */
  protected keyOf(key: Value): string {
    if (key.kind === "part") return GIVEN_KEY;
    const { text = giveUp() } = textOf(this.force(key)) ?? {};
    return text in Object.prototype || /[^ -~]|\\/.test(text) ? giveUp() : text;
  }

  #entry({ path }: Json, key: Value, node: Node): Attempt {
    const json: Json = { kind: "json", path: [...path, this.keyOf(key)] };
    return { kind: "attempt", json, tests: [{ asks: "present", path: json.path, node }] };
  }

  #itemAt({ path, item }: Json, index: number): Value {
    const json: Json = { kind: "json", path: [...path, index] };
    return item ? this.decode(item, json) : json;
  }

  protected override item(getter: Getter, array: Value, index: Value): Value {
    const json = this.input(array, "array");
    const position = numberOf(index);
    const node =
      (index.kind === "literal" && index.node && enclosing(index.node, "indexAccess", "call")) ||
      this.root;
    const isThere = this.ask({ asks: "present", path: [...json.path, position], node });
    const item = isThere ? this.#itemAt(json, position) : undefined;
    return getter === "checked" ? option(item) : (item ?? giveUp());
  }

  protected input(given: Value | undefined, as?: JsonType): Json {
    const value = given && this.force(given);
    return value?.kind === "json" && value.as === as ? value : giveUp();
  }

  override apply(fn: Value, args: readonly Argument[], place?: Place): Value {
    return super.apply(fn.kind === "written" && args.length > 0 ? this.force(fn) : fn, args, place);
  }

  protected override applyToInput(call: Callable): Value | undefined {
    const value = this.#standardCall(call);
    if (value) return value;
    const whole = mappingOf(this, call) ?? call;
    const [last, other] = whole.args.toReversed();
    const isMapping = whole !== call;
    if (!last || last.label || (!isMapping && (other || !this.keeps(call, last.value))))
      return undefined;
    const by: Callable = { ...whole, args: whole.args.slice(0, -1), place: whole.before };
    const argument = isMapping ? this.input(last.value, "array") : last.value;
    const written: Written = { kind: "written", by, value: argument, place: call.place };
    return isMapping || !this.rowAt(by, "encode") ? this.keep(written) : written;
  }

  /** Whether the call of a function with one argument is kept as it is. */
  protected keeps({ head }: Callable, argument: Value): boolean {
    if (head.node.kind !== "identifier" || argument.kind === "attempt") return false;
    const name = this.standardName(head);
    const isBuiltIn =
      /^(data|literal)$/.test(argument.kind) && builtins.some((it) => it.name.test(name));
    return name === "" ? this.isHome(head) && !this.isInspected(head.node) : !isBuiltIn;
  }

  /** The standard library's tests of JSON, and the runtime's functions that run a codec. */
  #standardCall(call: Callable): Value | undefined {
    const { head, args } = call;
    const name = this.standardName(head);
    const [first, second] = args.filter((it) => it.label === undefined).map((it) => it.value);
    if (!first || name === "") return undefined;
    const typed = ({ json, tests }: Omit<Attempt, "kind">, test: Value): Attempt | undefined => {
      const { file, node } = test.kind === "callable" && !json.as ? test.head : {};
      const type = file && node && new StandardCalls(this.names, file).testOf(node);
      return (
        type && {
          kind: "attempt",
          json: { ...json, as: type },
          tests: [...tests, { asks: "type", path: json.path, operand: type, node }],
        }
      );
    };
    if (new StandardCalls(this.names, head.file).testOf(head.node))
      return typed({ json: this.input(first), tests: [] }, call);
    if (standardNames.classify.test(name)) return { ...this.input(first), as: "classified" };
    if (standardNames.length.test(name) && first.kind === "json")
      return { kind: "probe", asks: "length", path: this.input(first, "array").path };
    if (standardNames.getExn.test(name))
      return contentOf(this, first) ?? raise(new Raised(call.place ?? head, false, call));
    if (buildsCodec(name) || (!second && /^Recodec\.decode(OrThrow)?$/.test(name))) return call;
    if (!second) return undefined;
    const getter = getterOf(this, head);
    if (getter) return this.item(getter, first, second);
    if (standardNames.get.test(name))
      return this.#entry(this.input(first, "object"), second, head.node);
    if (standardNames.flatMap.test(name))
      return first.kind === "attempt" ? typed(first, second) : undefined;
    if (name === "Recodec.read") return this.decode(second, first);
    if (name === "Recodec.decodeOrThrow") return this.decode(first, second);
    return name === "Recodec.decode" ? this.result(() => this.decode(first, second)) : undefined;
  }

  /** `Ok` of what a step gives, or `Error` where a codec rejects the input. */
  protected result(step: () => Value): Value {
    const value = catching(step);
    const isError = value instanceof Raised;
    return {
      kind: "data",
      form: "construct",
      name: isError ? "Error" : "Ok",
      items: [isError ? { kind: "part" } : value],
    };
  }

  /** Fails with the runtime's exception unless a test passes. */
  protected require(test: Test): void {
    if (!this.ask(test)) raise(new Raised(undefined, true));
  }

  /** What a codec of the runtime's gives. It is taken apart only if some path looks into that. */
  decode(given: Value, subject: Value): Value {
    const json = this.input(subject);
    const { path } = json;
    const isOpen = given.kind === "callable" && this.isInspected(given.head.node);
    const defined = isOpen && !this.standardName(given.head) ? this.force(given) : given;
    const codec = asCodec(defined);
    if (codec.kind !== "callable") return giveUp();
    const { node } = codec.head;
    const [role, operands] = [this.rowAt(codec, "decode")?.role, codec.args.map((it) => it.value)];
    const [item] = operands;
    const itemRole = item?.kind === "callable" && this.rowAt(item, "decode")?.role;
    if (role === "identity") return json;
    if (
      role === "string" ||
      (isOpen &&
        (role === "tuple" || (role === "array" && /^(identity|string)$/.test(`${itemRole}`))))
    ) {
      const as = role === "string" ? role : "array";
      this.require({ asks: "type", path, operand: as, node });
      if (role === "tuple") {
        this.require({ asks: "length", path, operand: operands.length, node });
        const items = operands.map((it, index) =>
          this.decode(it, { kind: "json", path: [...path, index] }),
        );
        return { kind: "data", form: "tuple", items };
      }
      if (itemRole === "string") this.require({ asks: "every", path, operand: itemRole, node });
      return {
        kind: "json",
        path,
        as,
        ...(itemRole === "string" && item?.kind === "callable" && { item }),
      };
    }
    const written = this.keep({ kind: "written", by: codec, value: json, place: undefined });
    this.require({ asks: "accepts", path, node });
    return written;
  }
}

function raise(raised: Raised): never {
  throw raised;
}

function catching(step: () => Value): Value | Raised {
  try {
    return step();
  } catch (thrown) {
    if (thrown instanceof Raised) return thrown;
    throw thrown;
  }
}
