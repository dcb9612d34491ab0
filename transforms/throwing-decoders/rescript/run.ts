import { core } from "../../../src/languages/rescript/application.ts";
import type { Definition } from "../../../src/languages/rescript/names.ts";
import type { Item } from "../../../src/languages/rescript/syntax.ts";
import { is } from "../../../src/languages/rescript/tree.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import type { Fact } from "../../../src/read/rescript/evaluation/facts.ts";
import { PathRun } from "../../../src/read/rescript/evaluation/path-run.ts";
import {
  ingredientsOf,
  input,
  readsInput,
  variablesIn,
  type Callable,
  type Place,
  type Value,
} from "../../../src/read/rescript/evaluation/values.ts";
import { shapeEnding } from "../../../src/read/rescript/shapes.ts";
import { isSamePath, type Step } from "../../../src/simplify/construction.ts";
import type { Decoder } from "./definitions.ts";

/** Runs a decoder up to the record that it makes of a dictionary, whose fields are then run one by one. */
export class ThrowingRun extends PathRun {
  /** The item of a block at which that record's reads start. */
  from: Item | undefined;
  readonly #decoder: Decoder;
  /** The decoders before it that get a codec. */
  readonly #replaced: ReadonlyMap<Definition, Decoder>;

  constructor(
    w: Rewriter,
    decoder: Decoder,
    replaced: ReadonlyMap<Definition, Decoder>,
    known: readonly Fact[],
  ) {
    super(w, decoder.group);
    this.#decoder = decoder;
    this.#replaced = replaced;
    this.known = known;
  }

  /** The place of the dictionary that a record is made of: the last that was tested for, or else the JSON that it names. */
  dictionaryOf(shape: Value): readonly Step[] | undefined {
    const tested = this.facts.findLast(
      (it) => it.operand === "object" && it.asks === "type" && it.holds,
    );
    return (tested ?? ingredientsOf(this.names, shape).find((it) => it.kind === "json"))?.path;
  }

  decoderAt(head: Place): Decoder | undefined {
    const meaning = this.names.resolve(head.file, head.node);
    const decoder = meaning.kind === "definition" ? this.#replaced.get(meaning) : undefined;
    return this.isHome(head) && !decoder?.parse ? decoder : undefined;
  }

  override evaluate(given: Place): Value {
    const place = { ...given, node: core(given.node) };
    if (place.node === this.#decoder.parse) return input;
    return (place.node.kind !== "block" && this.#shape(place)) || super.evaluate(place);
  }

  protected override rest(block: Place, first: Item): Value | undefined {
    const [binding] = first.kind === "let" ? first.bindings : [];
    const variable = binding && this.names.definitionAt(block.file, binding, "value");
    const [use] = variable ? this.names.usesOf(variable) : [];
    const holder = is(use?.node.parent, "argument") ? use.node.parent.parent : use?.node.parent;
    const isPart =
      is(holder, "recordField", "tuple", "construct") || holder === shapeEnding(this.w, block.node);
    const isRead =
      binding?.value && isPart && readsInput(this.names, { ...block, node: binding.value });
    const shape = isRead ? this.#shape(block) : undefined;
    if (shape) this.from = first;
    return shape;
  }

  #shape(place: Place): Value | undefined {
    const isShape =
      this.isHome(place) &&
      !this.isInspected(place.node) &&
      shapeEnding(this.w, place.node) &&
      readsInput(this.names, place);
    if (!isShape) return undefined;
    // The fields may look into what a function gave before, such as the dictionary.
    for (const { value } of variablesIn(this.names, place))
      if (value.kind === "written") this.force(value);
    return this.keep({ kind: "computed", place });
  }

  /** A function that is given JSON which nothing has tested can only be a part of the decoder. */
  protected override keeps(call: Callable, argument: Value): boolean {
    const isUntested =
      argument.kind === "json" &&
      ![...this.known, ...this.facts].some((it) => isSamePath(it.path, argument.path));
    return super.keeps(call, argument) && (!isUntested || this.decoderAt(call.head) !== undefined);
  }

  protected override applyToInput(call: Callable): Value | undefined {
    const { head, args, place } = call;
    const index = this.w.recogniser.functions.has(head.node) && this.decoderAt(head)?.key?.index;
    const [dictionary, key] = index === 0 ? args.toReversed() : args;
    if (typeof index !== "number" || !dictionary || !key || this.isInspected(head.node))
      return super.applyToInput(call);
    const path = [...this.input(dictionary.value, "object").path, this.keyOf(key.value)];
    return this.keep({
      kind: "written",
      by: { ...call, args: [key] },
      value: { kind: "json", path },
      place,
    });
  }
}
