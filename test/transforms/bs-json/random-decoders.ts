import fc from "fast-check";

export type Primitive = "string" | "int" | "float" | "bool" | "char" | "date" | "id";
export type Wrapper = "array" | "list" | "dict" | "optional" | "nullable" | "withDefault";
/** What a function of the user's does with a decoded value. */
export type Computation = "logs" | "pairs" | "fails" | "raises";

/** A bs-json decoder, apart from any language. `style` picks among the ways to write it. */
export type Decoder = { readonly style: number } & (
  | { readonly kind: Primitive }
  | { readonly kind: Wrapper | Computation | "catches"; readonly item: Decoder }
  | { readonly kind: "field"; readonly key: string; readonly item: Decoder }
  | { readonly kind: "at"; readonly keys: readonly string[]; readonly item: Decoder }
  | { readonly kind: "pair" | "either" | "tagged"; readonly items: readonly [Decoder, Decoder] }
  | { readonly kind: "record"; readonly items: readonly Decoder[] }
  /** One of the definitions above it. */
  | { readonly kind: "earlier" }
);

const style = fc.noBias(fc.nat(59));
// Few keys, so that two reads meet at one.
const key = fc.constantFrom("a", "b", "c", "name", "full-name", "length", "0");
const kind = <T extends string>(...kinds: T[]) => fc.constantFrom(...kinds);

const leaf: fc.Arbitrary<Decoder> = fc.record({
  style,
  kind: kind("string", "string", "int", "int", "float", "bool", "char", "date", "id", "earlier"),
});

function decoder(depth: number): fc.Arbitrary<Decoder> {
  if (depth === 0) return leaf;
  const item = decoder(depth - 1);
  const field = fc.record({ style, kind: kind("field"), key, item });
  const member = fc.oneof(
    { weight: 5, arbitrary: field },
    {
      weight: 2,
      arbitrary: fc.record({ style, kind: kind("optional", "withDefault"), item: field }),
    },
    { weight: 1, arbitrary: fc.record({ style, kind: kind("logs", "catches"), item: field }) },
    { weight: 1, arbitrary: item },
  );
  const wrappers = kind("array", "list", "dict", "optional", "nullable", "withDefault");
  const computations = kind("logs", "pairs", "fails", "raises", "catches");
  const keys = fc.array(key, { minLength: 1, maxLength: 3 });
  const items = fc.array(member, { minLength: 1, maxLength: 4 });
  return fc.oneof(
    { weight: 5 - depth, arbitrary: leaf },
    { weight: 2 * depth, arbitrary: fc.record({ style, kind: kind("record"), items }) },
    { weight: 4, arbitrary: fc.record({ style, kind: wrappers, item }) },
    { weight: 1, arbitrary: fc.record({ style, kind: computations, item }) },
    { weight: 1, arbitrary: field },
    { weight: 1, arbitrary: fc.record({ style, kind: kind("at"), keys, item }) },
    {
      weight: 2,
      arbitrary: fc.record({
        style,
        kind: kind("pair", "either", "tagged"),
        items: fc.tuple(item, item),
      }),
    },
  );
}

/** A module's definitions, each with the JSON that its program feeds it. */
export interface Definition {
  readonly decoder: Decoder;
  readonly inputs: readonly string[];
}

export function modules(seed: number, count: number): Definition[][] {
  const module = fc.tuple(decoder(1), decoder(2), decoder(2), decoder(3));
  return fc.sample(fc.noBias(module), { seed, numRuns: count }).map((decoders) =>
    decoders.map((each, index) => {
      const json = nearly(each, decoders.slice(0, index)).map((it) => JSON.stringify(it ?? null));
      return {
        decoder: each,
        inputs: [...new Set(fc.sample(fc.noBias(json), { seed, numRuns: 12 }))],
      };
    }),
  );
}

/** The index of the definition that an `earlier` stands for. The first definition has none. */
export function earlierOf({ style: pick }: Decoder, count: number): number | undefined {
  return count === 0 ? undefined : pick % count;
}

const wrong = fc.constantFrom<unknown>(undefined, null, "x", 1.5, 4_000_000_000, true, [], {}, [1]);

/** JSON that the decoder accepts, but for a wrong or absent value here and there. */
function nearly(node: Decoder, above: readonly Decoder[]): fc.Arbitrary<unknown> {
  return fc.oneof({ weight: 9, arbitrary: valid(node, above) }, { weight: 1, arbitrary: wrong });
}

function valid(node: Decoder, above: readonly Decoder[]): fc.Arbitrary<unknown> {
  const inner = (item: Decoder) => nearly(item, above);
  switch (node.kind) {
    case "string":
    case "id":
      return fc.constantFrom("", "text", "bad");
    case "int":
    case "float":
      return fc.integer({ min: -2, max: 9 });
    case "bool":
      return fc.boolean();
    case "char":
      return fc.constantFrom("c", "d");
    case "date":
      return fc.constantFrom("2021-03-04T05:06:07.000Z", "never");
    case "array":
    case "list":
      return fc.array(inner(node.item), { maxLength: 2 });
    case "dict":
      return fc.record({ k: inner(node.item), j: inner(node.item) });
    case "nullable":
    case "optional":
      return fc.option(inner(node.item), { freq: 4 });
    case "field":
      return fc.record({ [node.key]: inner(node.item) });
    case "at":
      return node.keys.reduceRight((json, step) => fc.record({ [step]: json }), inner(node.item));
    case "pair":
      return fc.tuple(...node.items.map(inner));
    case "either":
      return fc.oneof(...node.items.map(inner));
    case "tagged":
      return fc.oneof(
        ...["left", "right", "other"].map((tag, index) =>
          fc.record({ tag: fc.constant(tag), value: inner(node.items[index % 2]!) }),
        ),
      );
    case "record":
      return fc.tuple(...node.items.map((item) => valid(item, above))).map((parts) => {
        const objects = parts.filter((part) => typeof part === "object" && !Array.isArray(part));
        return objects.length > 0 ? Object.assign({}, ...objects) : parts[0];
      });
    case "earlier": {
      const index = earlierOf(node, above.length);
      return index === undefined
        ? fc.constant("text")
        : valid(above[index]!, above.slice(0, index));
    }
    default:
      return valid(node.item, above);
  }
}
