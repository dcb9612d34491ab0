import type * as t from "@babel/types";
import { isUndefined } from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper, rejects } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import { primitive, wrap, type Member, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { objectOf } from "../../../../src/model/values.ts";
import { mapped } from "../callbacks.ts";
import { givingInput } from "../runner-calls.ts";
import { objectIn } from "./borrowing.ts";
import { goingOn, isObservable, lazyRow } from "./common-rows.ts";
import {
  each,
  noCounterpart,
  throwing,
  type Library,
  type Row,
  type Rows,
  type Runner,
} from "./library.ts";
import type { Operands } from "./operands.ts";
import { unionOf } from "./union.ts";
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

const isSix = (o: Operands): boolean => o.library === runtypesSix;

/** Version 6 always gives its input. Version 7 builds a new value, which `check` then sets aside. */
function container(o: Operands, model: Model): Model {
  return isSix(o) ? wrap("asIs", model) : model;
}

/** The model of an operand whose value nothing sees. */
function part(o: Operands, operand: number | t.Node): Model {
  const model = o.decoder(operand);
  return isSix(o) && isWrapper(model, "asIs") ? model.item : model;
}

const partsOf = (o: Operands): Model[] => o.nodes.map((it) => part(o, it));

/** Only `Optional` itself lets a key be absent, and nothing that is built around it. */
function withKey(model: Model): Model {
  return isNamed(model, "maybe", "optional") ? wrap("required", model) : model;
}

function optional(o: Operands, item: Model): Model {
  return wrap(isSix(o) ? "maybe" : "optional", item);
}

function membersOf(o: Operands, index: number): Member[] {
  return o.members(index, (it) => part(o, it));
}

function partial(o: Operands, members: readonly Member[]): Member[] {
  return members.map((it) =>
    isNamed(it.model, "maybe", "optional") ? it : { ...it, model: optional(o, it.model) },
  );
}

function record(o: Operands, members: readonly Member[], isExact = false): Model {
  if (members.length === 0) o.refuse("accepts all but null and undefined");
  // An array is let in, unless it would lack a key. Version 7 sees only its own keys.
  const isOfArrays = ({ name }: Member): boolean => name in [] || /^\d+$/.test(name);
  const models = members.map((it) => it.model);
  const lacks = members.some(
    (it) =>
      rejects(it.model, "undefined") &&
      !isNamed(it.model, "optional") &&
      (!isSix(o) ? !/^\d+$/.test(it.name) : !isOfArrays(it)),
  );
  const takesArrays =
    !lacks || (isSix(o) && members.some((it) => isOfArrays(it) && isObservable(it.model)));
  if (!isSix(o) && takesArrays && members.some(({ name }) => name in [])) o.refuse();
  const object = goingOn(objectOf(members, takesArrays ? "arrays" : undefined), models.slice(1));
  const whole = isExact ? wrap("rejectUnknown", object) : object;
  // Version 7 does not see these keys of an Error, as they are not enumerable.
  const needed = members.filter((it) => !isNamed(it.model, "optional"));
  const fitsError = needed.length > 0 && needed.every((it) => it.name in new Error());
  return container(o, fitsError && !isSix(o) ? wrap("rejectBuiltIns", whole) : whole);
}

/** A record from the one that the method is called on. */
function derived(
  change: (o: Operands, members: readonly Member[]) => readonly Member[],
  isExact = false,
): Row {
  return (o) => {
    const { members, layers } = objectIn(o, 0);
    const model = record(o, change(o, members), isExact || layers.includes("rejectUnknown"));
    return layers.includes("readonly") ? readonly(o, model) : model;
  };
}

function readonly(o: Operands, item: Model): Model {
  return o.from.script.typescript ? { kind: "cast", item, type: "", by: "readonly" } : item;
}

const keysOf = (o: Operands): unknown[] => o.nodes.slice(1).map((it) => o.literal(it));

function dictionary(o: Operands, item: Model, key: t.Node | undefined): Model {
  if (key && o.string(key) !== "string" && !isAnyString(o.decoder(key)))
    o.refuse("checks its keys");
  // Version 6 checks the value of this key, and then loses its failure.
  if (isSix(o) && isObservable(item)) o.refuse();
  const dict: Model = {
    kind: "wrapper",
    name: "dict",
    item,
    ...(isSix(o) && { except: ["__proto__"] }),
  };
  return wrap("asIs", wrap("rejectBuiltIns", goingOn(dict, [item])));
}

function union(o: Operands, items: readonly Model[]): Model {
  const containers = items.filter((it) => !rejects(it, "object") || !rejects(it, "array"));
  if (isSix(o) && containers.length > 1) {
    if (containers.some(isObservable)) o.refuse("may run only the alternative that a tag picks");
    if (!areTagged(items)) {
      const message =
        "runtypes 6 skips a value that an earlier alternative of this union has seen, even if that refused it. The codec checks it again.";
      o.from.round.planner.note(o.from.script, o.site, "now-checked", message);
    }
  }
  const model = unionOf(
    o,
    items,
    o.nodes.map((it) => o.from.commentsAround(it)),
  );
  return isSix(o) ? givingInput(items.length === 1 ? withKey(model) : model) : model;
}

/** Whether each is a record, with a literal of its own at one key. */
function areTagged(items: readonly Model[]): boolean {
  const tags = items.flatMap((item) => {
    let model = resolved(item);
    while (isWrapper(model, "asIs", "exhaustive")) model = model.item;
    return (model?.kind === "object" ? model.members : []).flatMap(({ name, model: it }) => {
      const tag = resolved(it);
      return tag?.kind === "literal" && tag.values.length === 1
        ? [{ name, value: tag.values[0] }]
        : [];
    });
  });
  return tags.some(
    ({ name }) =>
      new Set(tags.filter((it) => it.name === name).map((it) => it.value)).size === items.length,
  );
}

function intersect(o: Operands): Model {
  const items = partsOf(o);
  // Version 7 tries every part, and gives the value of the last alone.
  return isSix(o) ? wrap("asIs", { kind: "allOf", items }) : o.refuse();
}

function constraint(o: Operands): Model {
  const model = constrained(o, withKey(o.decoder(0)), o.node(1));
  return isSix(o) ? model : caught(o, model);
}

/** `catching` would hand an absent key on as undefined. */
function caught(o: Operands, model: Model): Model {
  const safe = o.catching(model);
  return safe === model ? model : wrap("required", safe);
}

function guard(o: Operands, item: Model, test: t.Node): Model {
  if (verdictsOf(o, test, item) !== "booleans") o.refuse("is not known to give a boolean", test);
  const model = constrained(o, item, test);
  return isSix(o) ? model : caught(o, model);
}

const nil: Model = { kind: "literal", values: [null] };
const undef = primitive("undefined");

const decoders: Rows = {
  String: () => primitive("string"),
  Number: () => primitive("number"),
  Boolean: () => primitive("boolean"),
  ...each("Unknown Void", () => primitive("json")),
  Null: () => nil,
  Undefined: () => undef,
  Nullish: () => wrap("nullable", undef),
  Never: () => ({ kind: "oneOf", items: [] }),
  BigInt: typeOf("bigint"),
  Function: (o) =>
    narrowed(o, "(...args: never[]) => unknown", ["typeof value === ", Code.literal("function")]),
  Symbol: typeOf("symbol"),
};

const combinators: Rows = {
  Literal: (o) => (isUndefined(o.node(0)) ? undef : o.values([o.node(0)])),
  Array(o) {
    const item = part(o, 0);
    return container(o, goingOn(wrap("array", item), [item]));
  },
  Tuple(o) {
    const items = partsOf(o);
    return container(o, goingOn({ kind: "tuple", items }, items.slice(1)));
  },
  Union: (o) => union(o, partsOf(o)),
  Intersect: intersect,
  Optional: (o) => optional(o, o.upTo(1).decoder(0)),
  Lazy(o) {
    const model = lazyRow(o);
    return isWrapper(model, "lazy") && isNamed(model.item, "maybe", "optional")
      ? o.refuse()
      : model;
  },
  InstanceOf: instanceOf,
  ...each("Brand Template", noCounterpart),
};

const methods: Rows = {
  optional: (o) => optional(o, o.decoder(0)),
  nullable: (o) => wrap("nullable", o.decoder(0)),
  withConstraint: constraint,
  withGuard: (o) => guard(o, withKey(o.decoder(0)), o.node(1)),
  // A brand is in the types alone.
  withBrand: (o) => (o.from.script.typescript ? o.refuse() : withKey(o.decoder(0))),
  asReadonly: (o) => readonly(o, o.decoder(0)),
  asPartial: derived(partial),
  pick: derived((o, members) =>
    isSix(o) ? picked(members, keysOf(o), o) : members.filter((it) => keysOf(o).includes(it.key)),
  ),
  omit: derived((o, members) => members.filter((it) => !keysOf(o).includes(it.key))),
  // In version 6, what extends a partial record is optional too.
  extend: derived((o, members) =>
    isSix(o) && members.every((it) => isNamed(it.model, "maybe"))
      ? o.refuse()
      : merged(members, membersOf(o, 1)),
  ),
};

const validation: Runner = {
  via: "decodeAsValidation",
  result: {
    parts: { success: "ok", value: "value", message: "text" },
    lacks: ["details", "code", "detail", "received", "expected", "thrown"],
    typeName: "Result",
  },
};

const common = {
  name: "runtypes",
  isOnRequest: true,
  inCodec: "fromDecoder",
  error: {
    usual: Code.runtime("validationError"),
    differs: {
      name: undefined,
      className: "ValidationError",
      classes: [],
      fields: ["code", "details", "failure"],
      values: { code: /_(INCORRECT|FAILED|MISSING|PRESENT|EXPECTED)$/ },
    },
    lacks: ["code", "details", "failure"],
  },
  decoderTypes: ["Runtype", "RuntypeBase"],
  counterparts: { Result: "Validation" },
  // Whether its key may be absent is for a record to see.
  unadaptable: ["Optional", ".optional", ".default", "Spread", ""],
  decoders,
  members: (o) => membersOf(o, 0),
  membersKey: "fields",
} satisfies Partial<Library>;

const utilities = ["Contract", "AsyncContract", "match", "when", "Failcode"];

export const runtypesSix: Library = {
  ...common,
  versions: "^6.0.0",
  inferTypes: ["Static"],
  utilities: [...utilities, "check", "checked"],
  runners: {
    methods: {
      check: throwing,
      assert: { via: "assert", throws: true },
      guard: { via: "is" },
      validate: validation,
    },
  },
  combinators: {
    ...combinators,
    Record: (o) => record(o, membersOf(o, 0)),
    Partial: (o) => record(o, partial(o, membersOf(o, 0))),
    Dictionary: (o) => dictionary(o, part(o, 0), o.nodes[1]),
    Constraint: constraint,
    Guard: (o) => guard(o, primitive("json"), o.node(0)),
    InternalRecord: noCounterpart,
  },
  methods: { ...methods, Or: (o) => union(o, partsOf(o)), And: intersect },
};

export const runtypesSeven: Library = {
  ...common,
  versions: "^7.0.0",
  inferTypes: ["Static", "Parsed"],
  inputType: "Static",
  utilities: [...utilities, "Runtype"],
  converting: ["Parser", ".withParser", ".default", "Optional/2"],
  runners: {
    methods: {
      parse: throwing,
      check: { ...throwing, checksOnly: true },
      assert: { via: "assert", throws: true, checksOnly: true },
      guard: { via: "is", checksOnly: true },
      inspect: validation,
    },
  },
  combinators: {
    ...combinators,
    Object: (o) => record(o, membersOf(o, 0)),
    Record: (o) => dictionary(o, o.decoder(1), o.node(0)),
    Parser: parser,
    ...each("Constraint Spread", noCounterpart),
  },
  methods: {
    ...methods,
    or: (o) => union(o, partsOf(o)),
    and: intersect,
    undefinedable: (o) => union(o, [o.decoder(0), undef]),
    nullishable: (o) => wrap("nullable", union(o, [o.decoder(0), undef])),
    exact: derived((_, members) => members, true),
    default: (o) => ({
      kind: "withDefault",
      item: o.decoder(0),
      value: Code.literal(o.literal(1)),
    }),
    withParser: parser,
    ...each("withAssertion with clone conform", noCounterpart),
  },
};

function parser(o: Operands): Model {
  return caught(o, mapped(o.from, o.decoder(0), o.node(1)));
}
