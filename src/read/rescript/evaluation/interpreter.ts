import { attempt, Unsupported } from "../../../findings/unsupported.ts";
import { applicationOf, core, isPlainFunction } from "../../../languages/rescript/application.ts";
import { isPlainRecord } from "../../../languages/rescript/disambiguation.ts";
import type { Names } from "../../../languages/rescript/names.ts";
import { letSiteOf } from "../../../languages/rescript/site.ts";
import { StandardCalls } from "../../../languages/rescript/standard-calls.ts";
import type {
  Block,
  Expression,
  FunctionExpression,
  Item,
  LetBinding,
  Node,
  NodeOf,
  Pattern,
} from "../../../languages/rescript/syntax.ts";
import { findAll, is, isExpression, stringValue } from "../../../languages/rescript/tree.ts";
import { contains } from "../../../layout/edit.ts";
import type { Direction } from "../../../model/model.ts";
import type { Rewriter } from "../../../plan/rescript/rewriter.ts";
import type { Round } from "../../../plan/rescript/round.ts";
import type { SourceFile } from "../../../project/project.ts";
import { rowAt, type Row } from "../library.ts";
import { builtins, getterOf, type Getter } from "./standard.ts";
import { standardRow } from "./tables.ts";
import {
  giveUp,
  literal,
  numberOf,
  valueOf,
  type Argument,
  type Callable,
  type Place,
  type Scope,
  type Value,
} from "./values.ts";

/** A use of one of the project's definitions, in whose place its body was evaluated. */
interface Unfolding {
  readonly head: Place;
  readonly file: SourceFile;
  readonly binding: LetBinding;
}

// A `let rec` is never entered, but a function that is handed to itself recurses without one.
const DEEPEST_CALL = 40;
const MOST_CALLS = 10_000;

/**
 * Evaluates what does not depend on the input: aliases, tables, and calls of the project's own
 * functions. It knows no construct that has an effect, so what it evaluates may be dropped.
 */
export class Interpreter {
  readonly w: Rewriter;
  readonly names: Names;
  /** The code that the result is to replace. */
  readonly root: Node;
  unfolded: readonly Unfolding[] = [];
  /** The modules to write before the names that rely on an `open` in the root. */
  readonly qualifiers = new Map<Node, readonly string[]>();
  /** What the user first called each part. */
  readonly variables = new Map<Value, string>();
  /** The constructors whose values were taken apart, and are not written again. */
  readonly consumed = new Set<Node>();
  /** The rows of a library that the planner does not know, by full name. */
  table: ReadonlyMap<string, Row> = new Map();
  #depth = 0;
  #calls = 0;

  constructor(w: Rewriter, root: Node) {
    this.w = w;
    this.names = w.names;
    this.root = root;
  }

  /** A call that has to do with the input. Undefined for any other. */
  protected applyToInput(_call: Callable): Value | undefined {
    return undefined;
  }

  evaluate(place: Place): Value {
    const node = core(place.node);
    const here = { ...place, node };
    const of = (it: Expression): Value => this.evaluate({ ...place, node: it });
    if (node.attributes.length > 0 || this.w.isReplaced(node)) return giveUp();
    const known = literalOf(node);
    if (known !== undefined) return { kind: "literal", value: known, node };
    switch (node.kind) {
      case "identifier":
      case "function":
        return valueOf(this.names, here) ?? { kind: "callable", head: here, args: [], place: here };
      case "constraint":
        return of(node.value);
      case "tuple":
      case "array":
      case "list":
      case "construct":
      case "polyVariant":
      case "record":
        return this.data(here, node);
      case "call":
      case "pipe":
        return this.#application(here);
      case "block":
        return this.block(here, node);
      case "switch":
        return this.switch(here, node, of(node.subject));
      case "if":
        return this.if(here, node, of(node.test));
      case "binary":
        return this.#binary(node, of);
      case "indexAccess": {
        const [array = giveUp(), index = giveUp()] = this.operands(here, [node.target, node.index]);
        return this.item(getterOf(this, here) ?? giveUp(), array, index);
      }
      case "unary":
        return node.operator === "!" ? this.#not(of(node.operand)) : giveUp();
      default:
        return giveUp();
    }
  }

  #binary({ operator, left, right }: NodeOf<"binary">, of: (it: Expression) => Value): Value {
    if (/^[<>]=?$/.test(operator)) {
      const [a, b] = [of(left), of(right)];
      const isLess = /^(<|>=)$/.test(operator) ? this.less(a, b) : this.less(b, a);
      return operator.endsWith("=") ? this.#not(isLess) : isLess;
    }
    if (/^(&&|\|\|)$/.test(operator)) {
      const isTrue = this.isTrue(of(left));
      return isTrue === (operator === "&&") ? of(right) : literal(isTrue);
    }
    const equal = /^[=!]==?$/.test(operator)
      ? this.equal(of(left), of(right), operator.length === 2)
      : giveUp();
    return operator.startsWith("!") ? this.#not(equal) : equal;
  }

  protected less(a: Value, b: Value): Value {
    return literal(numberOf(a) < numberOf(b));
  }

  protected item(_getter: Getter, _array: Value, _index: Value): Value {
    return giveUp();
  }

  /** The value of a literal or a variable. */
  valueAt(place: Place): Value | undefined {
    const known = literalOf(place.node);
    if (known === undefined && place.node.kind !== "identifier") return undefined;
    return known === undefined ? valueOf(this.names, place) : literal(known);
  }

  /** The part that a field of a value is, where it is one of the input's. */
  fieldOf(_record: Value, _access: NodeOf<"fieldAccess">): Value | undefined {
    return undefined;
  }

  /** Expressions whose values go into one call or one constructor. */
  protected operands(place: Place, nodes: readonly Expression[]): Value[] {
    return nodes.map((node) => this.evaluate({ ...place, node }));
  }

  protected data(
    place: Place,
    node: NodeOf<"tuple" | "array" | "list" | "construct" | "polyVariant" | "record">,
  ): Value {
    const origin = { ...place, node };
    if (node.kind === "record") {
      const labels = isPlainRecord(this.names, place.file, node) ? node.fields : giveUp();
      const values = labels.map((it) => it.value);
      return { kind: "data", form: "record", items: this.operands(place, values), labels, origin };
    }
    if (is(node, "construct", "polyVariant")) {
      const items = this.operands(place, node.args);
      return { kind: "data", form: "construct", name: constructorName(node), items, origin };
    }
    const written = node.items.map((it) => (it.kind === "spread" ? it.value : it));
    const items = this.operands(place, written).flatMap((it, index) =>
      node.items[index]?.kind === "spread" ? this.itemsOf(it) : [it],
    );
    return { kind: "data", form: node.kind, items, origin };
  }

  protected block(place: Place, { items }: Block): Value {
    let { scope } = place;
    for (const item of items.slice(0, -1)) {
      const rest = this.rest({ ...place, scope }, item);
      if (rest) return rest;

      if (isExpression(item)) this.statement({ ...place, node: item, scope });
      else if (item.kind !== "open") {
        const [binding, other] = item.kind === "let" && !item.recursive ? item.bindings : [];
        if (!binding?.value || other) return giveUp();
        const [value = giveUp()] = this.operands({ ...place, scope }, [binding.value]);
        scope = this.match(binding.pattern, value, scope) ?? giveUp();
      }
    }
    const last = items.at(-1);
    return last && isExpression(last) ? this.evaluate({ ...place, node: last, scope }) : giveUp();
  }

  /** The value of a block from one of its items on, where those are not to be evaluated. */
  protected rest(_block: Place, _first: Item): Value | undefined {
    return undefined;
  }

  /** An expression whose value is not used. */
  protected statement(_place: Place): void {
    giveUp();
  }

  protected switch(place: Place, { cases }: NodeOf<"switch">, subject: Value): Value {
    if (cases.some((it) => it.pattern.kind === "exceptionPattern")) return giveUp();
    for (const { pattern, guard, body } of cases) {
      const scope = this.match(pattern, subject, place.scope);
      if (scope && (!guard || this.isTrue(this.evaluate({ ...place, node: guard, scope }))))
        return this.branch({ ...place, node: body, scope });
    }
    return giveUp();
  }

  protected if(place: Place, node: NodeOf<"if">, test: Value): Value {
    const taken = this.isTrue(test) ? node.consequent : node.alternate;
    return taken ? this.branch({ ...place, node: taken }) : giveUp();
  }

  /** The branch of a `switch` or an `if` that is taken. */
  protected branch(place: Place): Value {
    return this.evaluate(place);
  }

  /** The scope with the pattern's variables, or undefined if the value does not match. */
  protected match(pattern: Pattern, given: Value, scope: Scope): Scope | undefined {
    switch (pattern.kind) {
      case "anyPattern":
        return scope;
      case "variablePattern":
        if (!this.variables.has(given)) this.variables.set(given, pattern.name.text);
        return new Map(scope).set(pattern, given);
      case "constraintPattern":
        return this.match(pattern.pattern, given, scope);
      case "aliasPattern":
        return this.match(pattern.pattern, given, new Map(scope).set(pattern, given));
      case "literalPattern": {
        if (pattern.value.kind === "constant" && pattern.value.type === "unit") return scope;
        const value = pattern.upTo ? undefined : literalOf(pattern.value);
        const equal = this.equal(given, { ...literal(value ?? giveUp()), node: pattern });
        return this.isTrue(equal) ? scope : undefined;
      }
      case "orPattern": {
        const bound = pattern.items.reduce<Scope | undefined>(
          (first, it) => first ?? this.match(it, given, scope),
          undefined,
        );
        // Each side declares the variables, and a use may name those of any.
        const variables = findAll(pattern, "variablePattern", "aliasPattern");
        const twins = variables.flatMap((it) => {
          const value = variables
            .map((other) => other.name.text === it.name.text && bound?.get(other))
            .find(Boolean);
          return value ? [[it, value] as const] : [];
        });
        return bound && new Map([...bound, ...twins]);
      }
      case "tuplePattern":
        return this.matchAll(pattern.items, this.itemsOf(given), scope);
      case "constructPattern":
      case "polyVariantPattern": {
        const value = this.force(given);
        if (value.kind !== "data" || value.form !== "construct") return giveUp();
        if (value.origin?.file === this.w.file && contains(this.root, value.origin.node))
          this.consumed.add(value.origin.node);
        if (value.name !== constructorName(pattern)) return undefined;
        const [only, other] = pattern.args;
        if (only?.kind === "anyPattern" && !other) return scope;
        // `Some(a, b)` holds one tuple.
        const [held] = value.items;
        const isTuple = held && other && value.items.length === 1;
        return this.matchAll(pattern.args, isTuple ? this.itemsOf(held) : value.items, scope);
      }
      default:
        return giveUp();
    }
  }

  protected matchAll(
    patterns: readonly Pattern[],
    values: readonly Value[],
    scope: Scope,
  ): Scope | undefined {
    if (patterns.length !== values.length) return giveUp();
    return patterns.reduce<Scope | undefined>(
      (bound, it, index) => bound && this.match(it, values[index] ?? giveUp(), bound),
      scope,
    );
  }

  /** `isDeep` is false for `===`. */
  equal(a: Value, b: Value, _isDeep = false): Value {
    return a.kind === "literal" && b.kind === "literal" ? literal(a.value === b.value) : giveUp();
  }

  isTrue(test: Value): boolean {
    return test.kind === "literal" ? test.value === true : giveUp();
  }

  #not(test: Value): Value {
    if (test.kind === "probe") return { ...test, negated: !test.negated };
    return literal(!this.isTrue(test));
  }

  /** The items of a tuple, a list or an array. */
  itemsOf(given: Value): readonly Value[] {
    const value = this.force(given);
    const isSequence = value.kind === "data" && ["tuple", "list", "array"].includes(value.form);
    return isSequence ? value.items : giveUp();
  }

  /** Looks into a name whose value is needed. */
  force(value: Value): Value {
    if (value.kind !== "callable" || value.args.length > 0) return value;
    const defined = this.#definitionOf(value.head);
    if (!defined) return value;
    // Other code could add to an array.
    const variable = this.names.resolve(value.head.file, value.head.node);
    const isShared = variable.kind !== "definition" || this.names.usesOf(variable).length > 1;
    return defined.kind === "data" && defined.form === "array" && isShared
      ? giveUp()
      : this.force(defined);
  }

  #definitionOf(head: Place): Value | undefined {
    const { file, binding } = this.names.bindingOf(head.file, head.node) ?? {};
    const group = binding?.parent;
    if (!file || !binding?.value || group?.kind !== "let" || group.recursive) return undefined;
    const { decisions } = this.w.round;
    const isLeft = decisions.containsLeft(binding) || decisions.isInsideLeft(binding);
    const isAround = file === this.w.file && contains(binding, this.root);
    if (isLeft || isAround || binding.pattern.kind !== "variablePattern") return undefined;
    if (binding.attributes.some((it) => !/^(raises?|live|dead|ocaml\.doc)$/.test(it.name.text)))
      return undefined;
    this.unfolded = [...this.unfolded, { head, file, binding }];
    return this.constant({ file, node: binding.value, scope: new Map() });
  }

  /** The value of a definition, which was evaluated once, long before there was any input. */
  protected constant(place: Place): Value {
    return this.evaluate(place);
  }

  #application(place: Place): Value {
    const { callee, args: written } = applicationOf(place.node);
    const args = written.at(-1)?.value.kind === "placeholder" ? written.slice(0, -1) : written;
    const isOptional = is(place.node, "call") && place.node.args.some((it) => it.optional);
    if (callee === place.node || callee.kind === "call" || isOptional) return giveUp();
    const fn = this.evaluate({ ...place, node: callee });
    const values = this.operands(
      place,
      args.map((it) => it.value),
    );
    const given = values.map((value, index) => ({ label: args[index]?.label, value }));
    // `value->Ok`
    if (fn.kind === "data" && fn.form === "construct" && fn.items.length === 0)
      return { ...fn, items: values };
    const value = this.apply(fn, given, place);
    const isNamedHere = this.isHome(place) && value.kind === "callable";
    return isNamedHere ? { ...value, place } : value;
  }

  call(fn: Value, ...values: Value[]): Value {
    return this.apply(
      fn,
      values.map((value) => ({ value })),
    );
  }

  apply(fn: Value, args: readonly Argument[], place?: Place): Value {
    if (args.length === 0) return fn;
    if (fn.kind !== "callable") return giveUp();
    const before = args.length === 1 ? fn.place : undefined;
    const call: Callable = { ...fn, args: [...fn.args, ...args], place, before };
    return this.applyToInput(call) ?? this.unfold(call);
  }

  /** Evaluates the body of the function, once it has all its arguments. */
  protected unfold(call: Callable): Value {
    const { head, args } = call;
    if (call.isCodec) return giveUp();
    if (head.node.kind === "function") return this.#enter(call, head.node);
    const name = this.standardName(head);
    const builtin = builtins.find((it) => it.name.test(name));
    if (builtin && args.length < builtin.arity) return call;
    if (builtin?.arity === args.length && args.every((it) => it.label === undefined))
      return builtin.run(this, ...args.map((it) => it.value));
    const { unfolded } = this;
    const defined = this.#definitionOf(head) ?? giveUp();
    const value = this.apply(defined, args);
    const isWaiting =
      value.kind === "callable" && defined.kind === "callable" && value.head === defined.head;
    if (!isWaiting || defined.args.length > 0) return value;
    // It keeps its name for as long as none of its body has run.
    this.unfolded = unfolded;
    return call;
  }

  #enter(call: Callable, fn: FunctionExpression): Value {
    if (!isPlainFunction(fn) || fn.parameters.length === 0) return giveUp();
    const rest = [...call.args];
    const given = fn.parameters.flatMap(({ label, pattern }) => {
      const index = rest.findIndex((it) => it.label === label?.text);
      return index === -1 ? [] : rest.splice(index, 1).map(({ value }) => ({ pattern, value }));
    });
    if (given.length < fn.parameters.length) return rest.length === 0 ? call : giveUp();
    const scope = given.reduce(
      (bound, { pattern, value }) => this.match(pattern, value, bound) ?? giveUp(),
      call.head.scope,
    );
    if (this.#depth >= DEEPEST_CALL || ++this.#calls > MOST_CALLS) return giveUp();
    this.#depth++;
    try {
      return this.apply(this.evaluate({ ...call.head, node: fn.body, scope }), rest);
    } finally {
      this.#depth--;
    }
  }

  /** The full name of a value that is not the project's, or the empty string. */
  standardName({ file, node }: Place): string {
    return new StandardCalls(this.names, file).nameOf(node);
  }

  /** The row of a table that says what a function does. */
  rowAt(fn: Callable, direction: Direction): Row | undefined {
    const row =
      fn.row ??
      rowAt(this.w, fn.head.node) ??
      this.table.get(this.standardName(fn.head)) ??
      standardRow(this, fn, direction);
    return row?.direction === direction ? row : undefined;
  }

  /** Tells the planner what the new code does without, once that is known to take the root's place. */
  commit({ decisions, imports }: Round = this.w.round): void {
    for (const [node, modules] of this.qualifiers) imports.qualifiers.set(node, modules);
    for (const node of this.consumed) decisions.consumed.set(node, { file: this.w.file });
    for (const { head, file, binding } of this.unfolded) {
      const combinator = letSiteOf(this.names, file, binding);
      if (!combinator) continue;
      decisions.evaluated.set(head.node, { file: head.file, combinator });
      decisions.unfolded.set(binding, combinator);
    }
  }

  /** Whether some code is in the file that is being rewritten, where it can be copied. */
  isHome({ file }: Place): boolean {
    return file === this.w.file;
  }

  /** Undefined if the step gives up. What it had unfolded is then forgotten. */
  protected tryTo<T>(step: () => T): T | undefined {
    const { unfolded } = this;
    const outcome = attempt(step);
    if (!(outcome instanceof Unsupported)) return outcome;
    this.unfolded = unfolded;
    return undefined;
  }
}

/** Whether all of some code may go. Nothing tells which names come from a module that is not seen. */
export function canEvaluate({ round, names, file }: Rewriter, code: Node): boolean {
  const isUnseen = (open: NodeOf<"open">): boolean =>
    names.memberOf(file, open.module, "value", "?") !== undefined;
  return !round.decisions.containsLeft(code) && !findAll(code, "open").some(isUnseen);
}

export function constructorName(
  node: NodeOf<"construct" | "constructPattern" | "polyVariant" | "polyVariantPattern">,
): string {
  return "tag" in node ? `#${node.tag.text}` : node.path.name.text;
}

/** Before ReScript 10, text outside ASCII means different things in different quotes. */
function literalOf(node: Expression): string | number | boolean | undefined {
  const text = stringValue(node);
  if (text !== undefined) return /^[ -~]*$/.test(text) ? text : undefined;
  if (node.kind !== "constant") return undefined;
  if (node.type === "bool") return node.text === "true";
  return node.type === "int" && /^\d+$/.test(node.text) ? Number(node.text) : undefined;
}
