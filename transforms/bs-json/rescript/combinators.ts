import { Unsupported } from "../../../src/findings/unsupported.ts";
import { wrap, type Direction, type Model } from "../../../src/model/model.ts";
import type { Mention, Slot } from "../../../src/plan/rescript/front-end.ts";
import type { Library, Role, Row } from "../../../src/read/rescript/library.ts";
import { atEnd } from "../../../src/simplify/record.ts";
import { decoders, encoders, type Layout } from "../combinators.ts";
import { readsInheritedKey } from "../quirks.ts";
import { decodeError, type Installation } from "./library.ts";

/** Module `Recodec` boxes options itself. `some` only keeps two options from being read as one. */
const layout: Layout = {
  list: (item) => wrap("list", item),
  nullable: (item) => wrap("option", item),
  optional: (item) =>
    wrap(
      "lenient",
      atEnd(item, (end) =>
        end.kind === "wrapper" && end.name === "option" ? wrap("some", end) : end,
      ),
    ),
};

/** The first operand of the combinators in which that is no codec. */
const firstSlots: Readonly<Record<string, Slot>> = {
  field: { role: "value", name: "key" },
  at: { role: "keys", name: "at" },
  oneOf: { role: "codecs", name: "oneOf" },
  map: { role: "value", name: "convert" },
  andThen: { role: "callback", name: "next" },
  withDefault: { role: "default", name: "fallback" },
  nullAs: { role: "value", name: "value" },
};

const shared: Readonly<Record<string, Role>> = {
  string: "string",
  array: "array",
  pair: "tuple",
  tuple2: "tuple",
  tuple3: "tuple",
  tuple4: "tuple",
};

const roles: Readonly<Record<Direction, Readonly<Record<string, Role>>>> = {
  decode: { ...shared, id: "identity", field: "key", at: "path", map: "map", andThen: "andThen" },
  encode: {
    ...shared,
    list: "array",
    jsonArray: "items",
    stringArray: "strings",
    object_: "entries",
    null: "null",
  },
};

/** bs-json's table, for the releases that a project has. */
export function tableOf(installation: Installation): Library {
  const modules = { decode: "Json.Decode.", encode: "Json.Encode." };
  const rowAt = ({ file, path }: Mention): Row | undefined => {
    const direction = path.startsWith(modules.decode) ? "decode" : "encode";
    if (!path.startsWith(modules[direction])) return undefined;
    const written = path.slice(modules[direction].length);
    const name = direction === "encode" ? installation.encoderNamed(file.path, written) : written;
    const combinator = (direction === "decode" ? decoders : encoders).get(name);
    const codec: Slot = { role: "codec", name: direction };
    const slots = [...(combinator?.operands ?? "")].map(
      (it) => (it !== "c" && firstSlots[name]) || codec,
    );
    const read: Row["read"] =
      combinator && ((operands) => withOwnKeys(combinator.read(operands, layout)));
    const hasAlternatives = direction === "decode" && /^(oneOf|either|withDefault)$/.test(name);
    return { direction, name, slots, role: roles[direction][name], hasAlternatives, read };
  };
  return { exception: decodeError, modules, rowAt };
}

function withOwnKeys(model: Model): Model {
  const key = readsInheritedKey(model);
  if (key === undefined) return model;
  const reason = `bs-json finds the key "${key}" on every object`;
  throw new Unsupported(reason, { rule: "inherited-key" });
}
