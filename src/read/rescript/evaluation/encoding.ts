import { applicationOf, core } from "../../../languages/rescript/application.ts";
import { presumed } from "../../../languages/rescript/names.ts";
import type { Expression, Node, NodeOf, Pattern } from "../../../languages/rescript/syntax.ts";
import {
  alternativesOf,
  ancestorsOf,
  findAll,
  is,
  pathText,
} from "../../../languages/rescript/tree.ts";
import { contains } from "../../../layout/edit.ts";
import type { Rewriter } from "../../../plan/rescript/rewriter.ts";
import { rowAt, type Role } from "../library.ts";
import { constructorName, Interpreter } from "./interpreter.ts";
import { mappingOf } from "./standard.ts";
import { buildsCodec, eachItem, oneString } from "./tables.ts";
import {
  asCodec,
  giveUp,
  textOf,
  variablesIn,
  type Callable,
  type Computed,
  type Data,
  type Label,
  type Part,
  type Place,
  type Scope,
  type Value,
  type Written,
} from "./values.ts";

/** Runs an encoder on a value of which only one thing is known: which case of its switch it takes. */
export class EncoderRun extends Interpreter {
  readonly input: Part = { kind: "part" };
  /** The input as a pattern takes it apart. */
  layout: Data | undefined;
  /** The cases of the switch on the input, once that is met. */
  cases: readonly NodeOf<"case">[] | undefined;
  /** The calls and the code that are kept, in the order in which they ran. */
  steps: readonly Value[] = [];
  readonly #fields = new Map<string, { readonly part: Part; readonly label: Label }>();
  readonly #case: number;

  constructor(w: Rewriter, root: Node, index: number) {
    super(w, root);
    this.#case = index;
  }

  /** Applies an encoder to the input. The parameters before its last stay names. */
  enter(encoder: Expression): Value {
    const place = { file: this.w.file, node: encoder, scope: new Map<Node, Value>() };
    const last = encoder.kind === "function" && encoder.parameters.at(-1);
    if (!last) return this.call(this.evaluate(place), this.input);
    const scope = this.match(last.pattern, this.input, place.scope) ?? giveUp();
    return this.evaluate({ ...place, node: encoder.body, scope });
  }

  /** The input, around the parts of it that have been used. */
  get whole(): Value {
    const fields = [...this.#fields.values()];
    if (fields.length === 0) return this.layout ?? this.input;
    if (this.layout) return giveUp();
    const labels = fields.map((it) => it.label);
    return { kind: "data", form: "record", items: fields.map((it) => it.part), labels };
  }

  override fieldOf(record: Value, label: NodeOf<"fieldAccess">): Part | undefined {
    if (record !== this.input) return undefined;
    const name = label.path.name.text;
    const field = this.#fields.get(name) ?? { part: { kind: "part" }, label };
    this.#fields.set(name, field);
    return field.part;
  }

  /** The parts that a value is made from, once for each use. */
  partsIn(value: Value): Value[] {
    const inCode = (place: Place): Value[] =>
      variablesIn(this.names, place).flatMap(({ node: { parent }, value: it }) => {
        const field = parent?.kind === "fieldAccess" && this.fieldOf(it, parent);
        return field ? [field] : this.partsIn(it);
      });
    if (value.kind === "part") return [value];
    if (value.kind === "computed") return inCode(value.place);
    if (value.kind === "data") return value.items.flatMap((it) => this.partsIn(it));
    if (value.kind === "written") return this.partsIn(value.value);
    if (value.kind !== "callable") return [];
    return [...inCode(value.head), ...value.args.flatMap((it) => this.partsIn(it.value))];
  }

  override evaluate(place: Place): Value {
    const node = core(place.node);
    if (is(node, "identifier", "function") || !this.isHome(place)) return this.#evaluate(place);
    const { steps, layout } = this;
    const value = this.tryTo(() => this.#evaluate(place));
    if (value) return value;
    if (this.layout !== layout || !this.#runsInPlace(node)) return giveUp();
    this.steps = steps;
    const computed: Computed = { kind: "computed", place: { ...place, node } };
    return textOf(computed) ? computed : this.#step({ kind: "computed", place });
  }

  /** The compiler lifts what needs statements in front of the other parts, which must not show. */
  #runsInPlace(code: Expression): boolean {
    const isOfLibrary = (call: Expression): boolean =>
      this.w.recogniser.pathOf(applicationOf(call).callee) !== undefined;
    const acts = (it: NodeOf<"assignment" | "binary">): boolean =>
      it.kind === "assignment" || /^(:=|\/)$/.test(it.operator);
    return findAll(code, "switch", "if", "try", "block").every(
      (it) =>
        ancestorsOf(it).some((above) => above.kind === "function" && contains(code, above)) ||
        (findAll(it, "call", "pipe").every(isOfLibrary) &&
          !findAll(it, "assignment", "binary").some(acts)),
    );
  }

  #evaluate(place: Place): Value {
    const node = core(place.node);
    const maker: Callable = {
      kind: "callable",
      head: { ...place, node, scope: new Map() },
      args: [],
      place: undefined,
    };
    if (node.kind === "construct" && this.rowAt(maker, "encode"))
      return this.apply(
        maker,
        this.operands(place, node.args).map((value) => ({ value })),
        place,
      );
    if (node.kind !== "fieldAccess") return super.evaluate(place);
    return this.fieldOf(this.evaluate({ ...place, node: node.record }), node) ?? giveUp();
  }

  #step(value: Value): Value {
    this.steps = [...this.steps, value];
    return value;
  }

  protected override switch(place: Place, node: NodeOf<"switch">, subject: Value): Value {
    if (subject.kind === "data" || subject.kind === "literal")
      return super.switch(place, node, subject);
    if (node.cases.some((it) => it.guard)) return giveUp();
    const named = (name: string) =>
      node.cases.find(
        (it) => is(it.pattern, "constructPattern") && constructorName(it.pattern) === name,
      );
    const [some, none] = [named("Some"), named("None")];
    if (some && none && node.cases.length === 2) return this.#option(place, subject, some, none);
    const cases = node.cases.flatMap((it) =>
      alternativesOf(it.pattern).map((pattern) => ({ ...it, pattern })),
    );
    const taken = subject === this.input && !this.cases ? cases[this.#case] : undefined;
    if (!taken || !is(taken.pattern, "constructPattern", "polyVariantPattern")) return giveUp();
    this.cases = cases;
    const scope = this.match(taken.pattern, subject, place.scope) ?? giveUp();
    return this.evaluate({ ...place, node: taken.body, scope });
  }

  /** `switch value { | Some(x) => encode(x) | None => null }` */
  #option(place: Place, value: Value, some: NodeOf<"case">, none: NodeOf<"case">): Value {
    const held: Part = { kind: "part" };
    const { steps } = this;
    const [pattern] = is(some.pattern, "constructPattern") ? some.pattern.args : [];
    const scope = (pattern && this.match(pattern, held, place.scope)) ?? giveUp();
    const inner = this.evaluate({ ...place, node: some.body, scope });
    const writesNull = rowAt(this.w, core(none.body))?.role === "null";
    if (!writesNull || inner.kind !== "written" || inner.value !== held || inner.isOption)
      return giveUp();
    this.steps = steps;
    return this.#step({ ...inner, value, isOption: true, place });
  }

  protected override match(pattern: Pattern, given: Value, scope: Scope): Scope | undefined {
    const takesApart = is(
      pattern,
      "constructPattern",
      "polyVariantPattern",
      "tuplePattern",
      "recordPattern",
    );
    if (given !== this.input || !takesApart) return super.match(pattern, given, scope);
    const bound = new Map(scope);
    const layout = ancestorsOf(pattern).includes(this.w.source.tree)
      ? this.#instance(pattern, bound)
      : giveUp();
    if (this.layout || layout.kind !== "data") return giveUp();
    this.layout = layout;
    return bound;
  }

  /** A value that matches the pattern, with a new part for each variable. */
  #instance(pattern: Pattern, scope: Map<Node, Value>): Value {
    const origin = { file: this.w.file, node: pattern };
    const of = (all: readonly Pattern[]): Value[] => all.map((it) => this.#instance(it, scope));
    if (pattern.kind === "constraintPattern") return this.#instance(pattern.pattern, scope);
    if (pattern.kind === "tuplePattern")
      return { kind: "data", form: "tuple", items: of(pattern.items) };
    if (is(pattern, "constructPattern", "polyVariantPattern")) {
      const name = constructorName(pattern);
      return { kind: "data", form: "construct", name, items: of(pattern.args), origin };
    }
    if (pattern.kind === "recordPattern" && !pattern.fields.some((it) => it.optional)) {
      const items = of(pattern.fields.map((it) => it.pattern));
      return { kind: "data", form: "record", items, labels: pattern.fields, origin };
    }
    if (pattern.kind !== "variablePattern") return giveUp();
    const part: Part = { kind: "part" };
    scope.set(pattern, part);
    this.variables.set(part, pattern.name.text);
    return part;
  }

  /** A call that was taken for an encoder's may turn out to give something else, such as an entry. */
  override force(value: Value): Value {
    if (value.kind !== "written" || value.isOption || this.rowAt(value.by, "encode"))
      return super.force(value);
    const index = this.steps.indexOf(value);
    const [before, after] = [this.steps.slice(0, index), this.steps.slice(index + 1)];
    if (index === -1) return giveUp();
    this.steps = before;
    const unfolded = this.unfold({ ...value.by, args: [...value.by.args, { value: value.value }] });
    this.steps = [...this.steps, ...after];
    return this.opened(unfolded);
  }

  /** A function that is written out and applied on the spot is no encoder with a name of its own. */
  opened(value: Value): Value {
    return value.kind === "written" && value.by.head.node.kind === "function"
      ? this.force(value)
      : value;
  }

  protected override applyToInput(given: Callable): Value | undefined {
    const call = mappingOf(this, given) ?? given;
    const { args, place, before } = call;
    const last = args.at(-1);
    if (!last || last.label !== undefined) return undefined;
    const { value } = last;
    const name = this.standardName(call.head);
    const [codec] = args;
    if (name === "Recodec.encode" && codec)
      return this.apply(asCodec(codec.value), args.slice(1), place);
    const row = this.rowAt(call, "encode");
    if (buildsCodec(name) && !call.isCodec) return call;
    if (row?.role === "entries")
      return { kind: "data", form: "jsonObject", items: this.itemsOf(value) };
    const combinator = row?.read && row;
    if (combinator && args.length <= combinator.slots.length) return call;
    const by: Callable = { ...call, args: args.slice(0, -1), place: before, before: undefined };
    // What `Array.map` makes with an encoder only needs another type.
    if (combinator?.role === "items" && value.kind === "written" && value.by.row === eachItem)
      return value;
    const items =
      combinator && value.kind === "data" && this.#itemsWritten(combinator.role, by, value);
    if (items) return { kind: "data", form: "jsonArray", items };
    const isOfInput =
      value.kind !== "data" && value.kind !== "callable" && this.partsIn(value).length > 0;
    if (!combinator && !isOfInput) return undefined;
    const written: Written = { kind: "written", by, value, place };
    return this.partsIn(by).length === 0 ? this.#step(written) : giveUp();
  }

  /** The items of the array that a combinator writes for a list or a tuple that is written out. */
  #itemsWritten(
    role: Role | undefined,
    by: Callable,
    { form, items }: Data,
  ): readonly Value[] | undefined {
    if (form !== "list" && form !== "array" && form !== "tuple") return undefined;
    if (role === "items") return items;
    if (role === "strings") return items.map((it) => this.call({ ...by, row: oneString }, it));
    if (role !== "array" && role !== "tuple") return undefined;
    return items.map((item, index) => {
      const encoder = by.args[form === "tuple" ? index : 0]?.value ?? giveUp();
      return this.#isIdentity(encoder) ? item : this.call(encoder, item);
    });
  }

  #isIdentity(fn: Value): boolean {
    if (fn.kind !== "callable" || fn.args.length > 0) return false;
    const part: Part = { kind: "part" };
    const { steps } = this;
    if (this.rowAt(fn, "encode")?.role === "identity") return true;
    const isIdentity = this.tryTo(() =>
      this.unfold({ ...fn, args: [{ value: part }] }) === part ? true : giveUp(),
    );
    this.steps = steps;
    const { file, node } = fn.head;
    const isStandard =
      node.kind === "identifier" &&
      /(^|\.)Fun\.id(entity)?$/.test(pathText(node.path)) &&
      presumed(this.names.resolve(file, node))?.kind !== "definition";
    return isIdentity === true || isStandard;
  }
}
