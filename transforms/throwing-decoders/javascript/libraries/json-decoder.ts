import type * as t from "@babel/types";
import { commentsOf } from "../../../../src/languages/javascript/comments.ts";
import { primitive, wrap, type Member, type Model } from "../../../../src/model/model.ts";
import { converted, mapped } from "../callbacks.ts";
import { hasEffects } from "../effects.ts";
import { isWrapper, objectOf, rejects } from "../shapes.ts";
import { looseAt } from "../spelled-out.ts";
import { library, rows } from "./library.ts";
import type { Operands } from "./operands.ts";
import { nothing, unionOf } from "./union.ts";

/** What `field` and `fields` make. In a record, these read the record itself and not one key. */
const wholeReaders = new WeakMap<Model, Pick<Member, "key" | "model">>();

export function readsWholeRecord(model: Model): boolean {
  for (let node: Model | undefined = model, depth = 0; node && depth < 50; depth++) {
    if (wholeReaders.has(node)) return true;
    node =
      node.kind === "reference"
        ? node.target.model
        : isWrapper(node, "lazy")
          ? node.item
          : undefined;
  }
  return false;
}

/** The model of a function around a decoder, which a record hands one key like any other. */
export function unmarked(model: Model): Model {
  return readsWholeRecord(model) ? wrap("evenIfAbsent", model) : model;
}

/** Its containers and unions catch every exception, and arrays count as objects. */
export const jsonDecoder = library({
  name: "typescript-json-decoder",
  major: 1,
  versions: "^1.0.6",
  exception: "explain",
  adapter: { excludes: /^(fields?|decode|optional|)$/ },
  literalForms: true,
  decoderTypes: ["DecoderFunction"],
  inferTypes: ["decodeType"],
  decoders: rows({
    string: () => primitive("string"),
    number: () => primitive("number"),
    boolean: () => primitive("boolean"),
    date: () => primitive("date"),
    nil: () => ({ kind: "literal", values: [null] }),
    undef: () => nothing,
  }),
  combinators: rows({
    decode: (o) => o.decoder(0),
    literal: (o) => ({ kind: "literal", values: [o.literal(0)] }),
    tuple: (o) => ({ kind: "tuple", items: [o.decoder(0), o.decoder(1)] }),
    record: (o) => recordOf(o, o.node(0)),
    array: (o) => wrap("array", o.caught(0)),
    optional: (o) => wrap("maybe", o.caught(0)),
    nullable: (o) => wrap("nullable", o.caught(0)),
    union(o) {
      const comments = o.nodes.map((it) => commentsOf(o.from.buffer, it));
      return unmarked(
        unionOf(
          o,
          o.nodes.map((it) => o.caught(it)),
          comments,
        ),
      );
    },
    set: (o) => converted(o.from, wrap("array", o.caught(0)), "items", () => "new Set(items)"),
    dict(o) {
      const item = o.upTo(1).caught(0);
      const either: Model = { kind: "oneOf", items: [wrap("dict", item), wrap("array", item)] };
      return converted(o.from, either, "entries", () => "new Map(Object.entries(entries))");
    },
    field(o) {
      const key = o.key(String(o.literal(0)));
      if (readsWholeRecord(o.decoder(1))) o.refuse();
      const item = o.member(o.caught(1));
      const whole = recordFrom([{ name: "value", key, model: item }]);
      const strict = whole.kind === "object" && whole.loose === undefined;
      const model: Model = strict
        ? { kind: "at", path: [key], item }
        : looseAt(o.from, key, item, "arrays");
      wholeReaders.set(model, { key, model: item });
      return model;
    },
    fields(o) {
      const model = mapped(o.from, recordOf(o, o.node(0)), o.node(1));
      wholeReaders.set(model, { key: undefined, model });
      return model;
    },
    map: (o) => o.refuse("warns of repeated keys, which no codec does"),
    intersection: (o) => o.refuse(),
  }),
  spreading: rows({ union: (o) => o.namedStrings(o.node(0)) }),
});

/** A string, a pair or an object that stands for a decoder of itself. */
export function literalForm(o: Operands, node: t.Node): Model | undefined {
  if (node.type === "StringLiteral") return { kind: "literal", values: [node.value] };
  if (node.type === "ObjectExpression") return recordOf(o, node);
  if (node.type !== "ArrayExpression" || node.elements.length !== 2) return undefined;
  return { kind: "tuple", items: o.elements(node).map((it) => o.decoder(it)) };
}

function recordOf(o: Operands, node: t.Node): Model {
  return recordFrom(
    o.entries(node).map(({ key, value, comments }): Member => {
      const model = o.decoder(value);
      const inline = readsWholeRecord(model) ? { key: undefined, model } : undefined;
      const member = wholeReaders.get(model) ?? inline;
      return { name: key, comments, ...(member ?? { key, model: o.member(o.catching(model)) }) };
    }),
  );
}

/** An array need not be let in where it would fail at a key that it lacks, with no effect before. */
function recordFrom(members: readonly Member[]): Model {
  const lacked = ({ key, model }: Member): boolean =>
    typeof key === "string" && !(key in []) && !/^\d+$/.test(key) && rejects(model, "undefined");
  const decisive = members.find((it) => lacked(it) || hasEffects(it.model));
  return objectOf(members, decisive && lacked(decisive) ? undefined : "arrays");
}
