import type * as t from "@babel/types";
import { isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import {
  isPlainFunction,
  literalOf,
  soleExpression,
} from "../../../../src/languages/javascript/syntax.ts";
import { memoize } from "../../../../src/languages/memoize.ts";
import { acceptsOnly, isWrapper, rejects } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import { pipe, primitive, wrap, type Member, type Model } from "../../../../src/model/model.ts";
import { reaches, resolved } from "../../../../src/model/properties.ts";
import { neverGives, objectOf, oneOf, valueTypeOf } from "../../../../src/model/values.ts";
import { constantValue } from "../../../../src/read/javascript/constants.ts";
import { cast, converted, mapped } from "../callbacks.ts";
import { UnreadableDecoder } from "../causes.ts";
import { conversionIn, givingInput } from "../runner-calls.ts";
import type { Symbols } from "../symbols.ts";
import { objectIn } from "./borrowing.ts";
import { builtIn, checked, isObservable, lazyRow, picking } from "./common-rows.ts";
import { each, noCounterpart, throwing, type Library, type Row, type Runner } from "./library.ts";
import { mayConvert } from "./opaque.ts";
import type { Operands } from "./operands.ts";
import {
  constrained,
  instanceOf,
  isAnyString,
  isNamed,
  merged,
  narrowed,
  picked,
  typeOf,
  verdictsOf,
} from "./validator-rows.ts";

/** Whether undefined passes before any of the user's code runs. */
function passesUndefined(model: Model): boolean {
  const node = resolved(model);
  if (node?.kind === "oneOf") return node.items.some(passesUndefined);
  if (isWrapper(node, "nullable", "lazy")) return passesUndefined(node.item);
  return (
    isWrapper(node, "ifPresent", "maybe") || (node?.kind === "primitive" && node.name === "json")
  );
}

function hasDefault(model: Model): boolean {
  const node = resolved(model);
  if (node?.kind === "refine") return hasDefault(node.item);
  return node?.kind === "pipe" ? hasDefault(node.items[0]) : isWrapper(node, "orUndefined");
}

/** Before 0.16.2, `create` adds an absent key, as undefined. */
function optionalOf(o: Operands): "maybe" | "ifPresent" {
  return o.byRelease({ "<=0.16.0": "maybe", ">=0.16.2": "ifPresent" } as const);
}

/** These releases hand back the input, with the converted values written into it. A codec makes a copy. */
function noteWriting(o: Operands, releases: string): void {
  if (!o.isRelease(releases) || !conversionIn(o.from, o.site)) return;
  const message =
    "Here `create` wrote the converted values into its input. The codec gives a copy, and leaves the input as it was.";
  o.from.round.planner.note(o.from.script, o.site, "input-unchanged", message);
}

/** An absent key is read as undefined, and stays absent if that passes. */
function member(o: Operands, model: Model): Model {
  let inner = resolved(model);
  while (inner?.kind === "refine") inner = resolved(inner.item);
  if (rejects(model, "undefined") || isWrapper(inner, "ifPresent", "maybe") || hasDefault(model))
    return model;
  if (passesUndefined(model)) return wrap(optionalOf(o), model);
  if (optionalOf(o) === "maybe" || neverGives(model, "undefined"))
    return wrap("evenIfAbsent", model);
  // `fromDecoder` asks the struct itself.
  return inner?.kind === "fromDecoder"
    ? model
    : o.refuse("has a key that may or may not be needed");
}

function membersOf(o: Operands): Member[] {
  return o.members(0, (it) => member(o, o.decoder(it)));
}

/** Before version 2, an array is an object too. */
function takesArrays(o: Operands): boolean {
  return o.byRelease({ "<2": true, ">=2": false });
}

/** An array need not be let in where it would only fail at a key that it lacks. */
function struct(o: Operands, members: readonly Member[], isOpen: boolean): Model {
  const lacks = members.some(
    ({ name, model }) => rejects(model, "undefined") && !(name in []) && !/^\d+$/.test(name),
  );
  const mayTakeArrays =
    !o.isRelease(">=2") &&
    (!lacks || o.fidelity !== "none" || members.some((it) => isObservable(it.model)));
  // `create` reads a copy of an array, which has none of these keys.
  if (mayTakeArrays && members.some(({ name }) => name in [])) o.refuse();
  const object = objectOf(members, mayTakeArrays && takesArrays(o) ? "arrays" : undefined);
  // These releases give back an array that passes, of which `keepUnknown` would make an object.
  if (isOpen && !lacks && !o.isRelease(">=1.0.3"))
    return optionalOf(o) === "ifPresent" && !conversionIn(o.from, o.site)
      ? wrap("asIs", wrap("keepUnknown", object))
      : o.refuse("may write into an array and give it back");
  if (isOpen) noteWriting(o, "<1.0.3");
  if (isOpen) return wrap("keepUnknown", object);
  const inputOrder = members.length > 1 && mayCreate(o.from.catalogue.symbols);
  return { kind: "wrapper", name: "rejectUnknown", item: object, inputOrder };
}

/** `create` gives a copy with its keys in the input's order. The other ways to run a struct give the input itself. */
const mayCreate = memoize(({ scripts }: Symbols): boolean =>
  [...scripts].some((it) => /(?<!Object\.)\bcreate\b/.test(it.text)),
);

/** An object from the one that is the first operand. */
function derived(
  change: (o: Operands, members: readonly Member[]) => readonly Member[],
  keepsType = ">=1.0.4",
): Row {
  return (o) => {
    const { members, layers } = objectIn(o, 0);
    const isOpen = layers.includes("keepUnknown") && o.byRelease({ [keepsType]: true });
    return struct(o, change(o, members), isOpen);
  };
}

const keysOf = (o: Operands): unknown[] => o.elements(1).map((it) => o.literal(it));

/** The operand of `optional` or `nullable`, which converts before they look at the value. */
function wrapped(o: Operands, name: "ifPresent" | "maybe" | "nullable", item: Model): Model {
  if (hasDefault(item)) return name === "nullable" ? o.refuse() : item;
  if (mayConvert(resolved(item))) throw new UnreadableDecoder(o.from.script, o.node(0));
  return convertsEmpties(item) && conversionIn(o.from, o.site) ? o.refuse() : wrap(name, item);
}

/** Whether its own conversion, if it has one, may take or give null or undefined. */
function convertsEmpties(model: Model): boolean {
  const node = resolved(model);
  if (node?.kind === "refine") return convertsEmpties(node.item);
  if (node?.kind === "pipe") return node.items.some(convertsEmpties);
  if (node?.kind === "oneOf") return node.items.some(convertsEmpties);
  if (node?.kind === "map")
    return !node.neverNone || !rejects(node, "null") || !rejects(node, "undefined");
  if (node?.kind === "fromDecoder") return !node.onlyChecks;
  return !node || node.kind === "andThen" || isWrapper(node, "lazy");
}

/** The alternatives of a union, or the parts of an intersection. The library runs them in an order of its own. */
function plainParts(o: Operands): Model[] {
  const items = o.elements(0).map((it) => o.decoder(it));
  if (conversionIn(o.from, o.site) || items.some(isObservable))
    o.doubt("holds code that the library may run twice");
  return items;
}

/** The first operand, with a test of `value` against the numbers that follow it. */
function bounded(
  test: (measure: string, ...bounds: Code[]) => Code,
  count: number,
  isSize = true,
): Row {
  return (o) => {
    const item = o.upTo(count + 1).decoder(0);
    const type = valueTypeOf(item);
    if (type !== "number" && !(isSize && (type === "string" || type === "array"))) o.refuse();
    const bounds = o.nodes.slice(1).map((it) => o.fixed(it));
    const name = o.parameter("value", ...o.nodes.slice(1));
    return checked(
      item,
      Code.fn([name], test(type === "number" ? name : `${name}.length`, ...bounds)),
    );
  };
}

function limit(operator: string): Row {
  return (o) => {
    const options = o.nodes.length > 2 ? o.entries(2) : [];
    const isExclusive = options.some(
      ({ key, value }) => key === "exclusive" && o.literal(value) === true,
    );
    const item = o.decoder(0);
    if (valueTypeOf(item) !== "number") o.refuse();
    const name = o.parameter("value", o.node(1));
    return checked(
      item,
      Code.fn([name], [`${name} ${operator}${isExclusive ? "" : "="} `, o.fixed(o.node(1))]),
    );
  };
}

/** A test of the user's, which the library would also hand a context, and let give a list of failures. */
function tested(o: Operands, item: Model, test: t.Node): Model {
  const fn = o.from.origins.functionOf(o.from.script, test)?.fn;
  if (!fn || fn.params.length > 1 || !verdictsOf(o, test, item))
    o.refuse("is not known to give only a boolean or a message", test);
  return constrained(o, item, test);
}

function defaulted(o: Operands): Model {
  const [item, given] = [o.upTo(2).decoder(0), o.node(1)];
  const value = (isPlainFunction(given) && soleExpression(given)) || given;
  // An object is merged into the input, key by key.
  const isList = value.type === "ArrayExpression" && isNamed(item, "array") && isLiteralData(value);
  // A function may name a constant that is not set until it is called.
  const named = value === given ? constantValue(o.from, value) : undefined;
  const literal = named === undefined ? literalOf(value) : named;
  if (literal === undefined && !isList) o.refuse();
  const fallback = o.from.code(value);
  const whole = resolved(item);
  const isAccepted =
    whole?.kind === "literal"
      ? whole.values.some((it) => it === literal)
      : whole?.kind === "primitive" &&
        (whole.name === "int" ? Number.isInteger(literal) : whole.name === typeof literal);
  const filled: Model = {
    kind: "wrapper",
    name: "orUndefined",
    item: isAccepted ? item : primitive("json"),
    fallback,
  };
  return isAccepted ? filled : pipe(filled, item);
}

function coerce(o: Operands): Model {
  const [item, condition] = [o.decoder(0), o.decoder(1)];
  const fn = o.from.origins.functionOf(o.from.script, o.node(2))?.fn;
  if (isObservable(condition) || conversionIn(o.from, o.node(1)) || (fn?.params.length ?? 1) > 1)
    o.refuse();
  const conversion = mapped(o.from, givingInput(condition), o.node(2));
  const isAlways = isAnyString(condition) && acceptsOnly(item, false, "string");
  return pipe(
    isAlways ? conversion : { kind: "oneOf", items: [conversion, primitive("json")] },
    item,
  );
}

const checks: Readonly<Record<string, Runner>> = {
  create: throwing,
  assert: { via: "assert", throws: true, checksOnly: true },
  is: { via: "is", checksOnly: true },
  validate: {
    via: "decodeAsPair",
    checksOnly: true,
    result: { parts: {}, isPair: true, lacks: ["failures", "refinement", "type", "explanation"] },
  },
};

/** A struct's model is what `create` does with it. */
export const superstruct: Library = {
  name: "superstruct",
  versions: ">=0.15.0 <3",
  isOnRequest: true,
  inCodec: "fromDecoder",
  readsAbsenceInCodec: true,
  error: {
    usual: Code.runtime("structError"),
    takesInput: true,
    differs: {
      name: undefined,
      className: "StructError",
      classes: [],
      fields: ["path", "key", "value", "branch", "failures", "refinement", "type", "explanation"],
    },
    lacks: ["failures", "refinement", "type", "explanation"],
  },
  runners: { functions: checks, methods: checks },
  converting: ["coerce", "defaulted", "trimmed", "dynamic"],
  checking: {
    ...each<number>("string number integer boolean date literal enums instance define", 0),
    ...each<number>("optional nullable array refine size min max pattern nonempty empty", 1),
  },
  decoderTypes: ["Struct", "Describe"],
  inferTypes: ["Infer"],
  utilities: ["Struct", "mask"],
  typedByArgument: ["define", "dynamic"],
  alwaysDefined:
    "string number integer boolean bigint date regexp func instance array tuple object type record map set partial pick omit assign enums pattern size min max nonempty empty trimmed".split(
      " ",
    ),
  members: membersOf,
  membersKey: "schema",
  decoders: {},
  combinators: {
    string: () => primitive("string"),
    boolean: () => primitive("boolean"),
    number: () =>
      builtIn("notNaN", checked(primitive("number"), "(value) => !Number.isNaN(value)")),
    integer: () => primitive("int"),
    unknown: () => primitive("json"),
    any: (o) => cast(o.from, primitive("json"), "any"),
    never: () => ({ kind: "oneOf", items: [] }),
    bigint: typeOf("bigint"),
    func: typeOf("function", "Function"),
    date: (o) => narrowed(o, "Date", "value instanceof Date && !Number.isNaN(value.getTime())"),
    regexp: (o) => narrowed(o, "RegExp", "value instanceof RegExp"),
    instance: instanceOf,
    literal: (o) => o.values([o.node(0)]),
    enums: (o) => o.listed(0),
    optional: (o) => wrapped(o, optionalOf(o), o.decoder(0)),
    nullable: (o) => wrapped(o, "nullable", o.decoder(0)),
    array: (o) => wrap("array", o.nodes.length > 0 ? o.decoder(0) : primitive("json")),
    tuple(o) {
      const items = o.elements(0).map((it) => o.decoder(it));
      // The library reads a missing item as undefined, and finds a wrong length last.
      const [last] = items.slice(-1);
      const isExact =
        last && rejects(last, "undefined") && !items.some(isObservable) && o.fidelity === "none";
      return isExact ? { kind: "tuple", items } : o.refuse();
    },
    object: (o) =>
      o.nodes.length > 0
        ? struct(o, membersOf(o), false)
        : {
            kind: "keepUnknown",
            items: [objectOf([], takesArrays(o) ? "arrays" : undefined), primitive("json")],
          },
    type: (o) => struct(o, membersOf(o), true),
    record(o) {
      noteWriting(o, "<2.0.1");
      return isAnyString(o.decoder(0))
        ? { kind: "wrapper", name: "dict", item: o.decoder(1), arrays: takesArrays(o) }
        : o.refuse("checks its keys");
    },
    partial: derived((o, members) =>
      members.map((it) => {
        if (mayConvert(resolved(it.model)))
          o.doubt(`has a member \`${it.name}\` that stays and may have a default`, o.node(0));
        return isNamed(it.model, "ifPresent", "maybe")
          ? it
          : { ...it, model: wrapped(o, optionalOf(o), it.model) };
      }),
    ),
    pick: derived((o, members) => picked(members, keysOf(o), o)),
    omit: derived((o, members) => members.filter((it) => !keysOf(o).includes(it.key)), ">=0.15.4"),
    assign: derived((o) => merged(...o.nodes.map((_, index) => objectIn(o, index).members)), "*"),
    union(o) {
      const items = plainParts(o);
      return items.length === 1 ? { kind: "oneOf", items } : oneOf(items);
    },
    intersection: (o) =>
      o.fidelity === "none" && optionalOf(o) === "ifPresent"
        ? givingInput({ kind: "allOf", items: plainParts(o) })
        : o.refuse(),
    lazy(o) {
      const model = lazyRow(o);
      // Before 0.15.4, it skips the refinements of what it gives.
      const target = isWrapper(model, "lazy") ? resolved(model.item) : undefined;
      const isPlain =
        target &&
        (!reaches(target, (it) => "code" in it && it.kind !== "reference", true) ||
          isWrapper(target, "keepUnknown", "rejectUnknown", "array", "dict"));
      return isPlain || o.isRelease(">=0.15.4") ? model : o.refuse();
    },
    refine: (o) => tested(o, o.decoder(0), o.node(2)),
    define: (o) => tested(o, wrap(optionalOf(o), primitive("json")), o.node(1)),
    pattern(o) {
      const item = o.decoder(0);
      return valueTypeOf(item) === "string" ? checked(item, o.patternTest(1)) : o.refuse();
    },
    size: bounded(
      (it, min, max) =>
        max === undefined
          ? [`${it} === `, min ?? ""]
          : [`${it} >= `, min ?? "", ` && ${it} <= `, max],
      2,
    ),
    nonempty: bounded((it) => `${it} > 0`, 0),
    empty: bounded((it) => `${it} === 0`, 0),
    min: limit(">"),
    max: limit("<"),
    defaulted,
    coerce,
    trimmed(o) {
      const item = o.decoder(0);
      const trim = converted(primitive("string"), "text", "text.trim()");
      if (!acceptsOnly(item, false, "string")) o.refuse();
      return item.kind === "primitive" ? trim : pipe(trim, item);
    },
    dynamic(o) {
      const fn = o.upTo(1).node(0);
      // The library calls the function several times, with a context. Early releases skip the refinements of what it gives.
      if ((isPlainFunction(fn) && fn.params.length > 1) || !o.isRelease(">=0.16")) o.refuse();
      const model = picking(o, primitive("json"), fn);
      return isObservable(model) || conversionIn(o.from, o.site)
        ? o.refuse("holds code that the library may run twice")
        : model;
    },
    ...each("map set deprecated struct", noCounterpart),
  },
};
