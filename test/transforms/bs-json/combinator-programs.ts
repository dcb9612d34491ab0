// ReScript programs that build variants, enums and records from combinators of their own.
import fc from "fast-check";

/** A type, with its decoder, its encoder, and JSON that the decoder accepts. */
interface Payload {
  readonly type: string;
  readonly decode: string;
  readonly encode: string;
  json(depth: number): unknown;
}

class Dice {
  readonly #numbers: Iterator<number>;

  constructor(seed: number) {
    this.#numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 20_000 }).values();
  }

  below(count: number): number {
    return Number(this.#numbers.next().value) % count;
  }

  pick<T>(...all: T[]): T {
    return all[this.below(all.length)]!;
  }

  shuffled<T>(all: readonly T[]): T[] {
    const rest = [...all];
    return all.flatMap(() => rest.splice(this.below(rest.length), 1));
  }

  times<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }
}

function combinators(dice: Dice): string {
  const item = dice.pick(
    `switch Belt.Array.get(array(id, json), index) {
  | Some(value) => decode(value)
  | None => raise(DecodeError("own: too short"))
  }`,
    `if Js.Array.isArray(json) {
    decode(Js.Array.unsafe_get(Obj.magic(json), index))
  } else {
    raise(DecodeError("No array: " ++ Js.Json.stringify(Js.Json.array([json]))))
  }`,
  );
  const found = dice.pick(
    "Belt.List.getAssoc(table, tag, (a, b) => a == b) {\n  | Some(decode)",
    "List.assoc_opt(tag, table) {\n  | Some(decode)",
    "table->Belt.List.getBy(((key, _)) => key === tag) {\n  | Some((_, decode))",
  );
  const unknown = dice.pick('raise(DecodeError("own: no " ++ tag))', "raise(Not_found)");
  return `include Json.Decode
let item = (index, decode, json) =>
  ${item}
let map2 = (make, a, b, json) => make(a(json), b(json))
let map3 = (make, a, b, c, json) => {
  let first = a(json)
  make(first, b(json), c(json))
}
let case0 = (value, _) => value
let case1 = (make, a) => item(1, a) |> map(make)
let case2 = (make, a, b) => map2(make, item(1, a), item(2, b))
let case3 = (make, a, b, c) => map3(make, item(1, a), item(2, b), item(3, c))
let choose = (table, tag) =>
  switch ${found} => decode
  | None => ${unknown}
  }
let cases = table => item(0, string) |> andThen(choose(table))
let tagged = table => field("tag", string) |> andThen(tag => choose(table, tag))
`;
}

const prelude = `module E = Json.Encode
@module("util") external inspect: ('a, 'b) => string = "inspect"
let ownPart: string => string = %raw(\`text => (text.match(/own: [a-z A-Z0-9]*/) || [""])[0]\`)
let attempt = run =>
  try run() catch {
  | Json.Decode.DecodeError(message) => "rejected " ++ ownPart(message)
  | Not_found => "raised"
  }
let show = value => inspect(value, {"depth": 99, "breakLength": 9999})
let variant = (tag, items) => E.jsonArray(Array.of_list(list{E.string(tag), ...items}))
let decodeLogged = json => {
  let value = Json.Decode.int(json)
  Js.log2("read", value)
  value == 7 ? raise(Not_found) : value == 8 ? raise(Json.Decode.DecodeError("own: eight")) : value
}
let encodeLogged = value => {
  Js.log2("wrote", value)
  E.int(value)
}
let double = value => value * 2
let halve = value => value / 2
`;

/** A module of combinators if it has one, and the program, which prints what it reads and writes. */
export function combinatorProgram(seed: number, name: string): Record<string, string> {
  const dice = new Dice(seed);
  const known: Payload[] = [];
  const wrong = () => dice.pick<unknown>(null, "x", 1.5, [], {}, 7);
  const nearly = (it: Payload, depth: number) => (dice.below(14) === 0 ? wrong() : it.json(depth));
  const digit = () => dice.below(10);

  function payload(self?: () => Payload): Payload {
    const plain = (type: string, json: () => unknown): Payload => ({
      type,
      decode: type,
      encode: `E.${type}`,
      json,
    });
    const around = (type: string, decode: string, encode: string, item: Payload): Payload => ({
      type: `${type}<${item.type}>`,
      decode: `${decode}(${item.decode})`,
      encode: `E.${encode}(${item.encode})`,
      json: (depth) =>
        type !== "option"
          ? dice.times(0, depth > 2 ? 0 : 2, () => nearly(item, depth + 1))
          : depth > 2 || dice.below(3) === 0
            ? null
            : nearly(item, depth + 1),
    });
    const logged = { type: "int", decode: "decodeLogged", encode: "encodeLogged", json: digit };
    return dice.pick<() => Payload>(
      () => plain("string", () => dice.pick("", "text")),
      () => plain("int", digit),
      () => logged,
      () => logged,
      () => ({ ...logged, decode: "map(double, int)", encode: "(n => E.int(halve(n)))" }),
      () =>
        around("option", "optional", "nullable", dice.pick(logged, plain("int", digit), ...known)),
      () => around("array", "array", "array", payload(self)),
      () => (self ? around("list", "list", "list", self()) : logged),
      () => dice.pick(logged, ...known),
    )();
  }

  function variantOf(n: number, self: () => Payload) {
    const form = dice.pick("array", "array", "tagged", "switch", "adjacent", "string");
    const cases = dice.times(1, 4, (index) => ({
      name: `C${n}_${index}`,
      tag: `t${index}`,
      parts: dice.times(0, form === "string" ? 0 : 3, () => payload(self)),
      style: dice.below(12),
    }));
    type Case = (typeof cases)[number];
    const names = ({ parts }: Case) => parts.map((_, index) => `p${index}`);
    const hasLabels = (it: Case) => it.style === 0 && it.parts.length > 0;
    const built = (it: Case, values: readonly string[]) =>
      values.length === 0
        ? it.name
        : `${it.name}(${hasLabels(it) ? `{${values.map((value, index) => `l${index}: ${value}`).toReversed()}}` : values})`;
    const maker = (it: Case) => {
      const value = built(it, names(it));
      return it.style === 1 ? `{\nJs.log("made")\n${value}\n}` : value;
    };
    const keyed = ({ parts }: Case) => parts.map((it, index) => `field("k${index}", ${it.decode})`);
    const decoderOf = (it: Case): string => {
      const count = it.parts.length;
      const make = `(${names(it)}) => ${maker(it)}`;
      const decoders = it.parts.map((part) => part.decode);
      if (count === 0) return `case0(${it.name})`;
      if (form === "array") return `${count === 1 ? "one" : `case${count}`}(${make}, ${decoders})`;
      if (form === "tagged") return `map${count === 1 ? "" : count}(${make}, ${keyed(it)})`;
      const content =
        count === 1
          ? `map(${make}, ${decoders})`
          : `map(((${names(it)})) => ${maker(it)}, tuple${count}(${decoders}))`;
      return `field("content", ${content})`;
    };
    const read = [
      ...cases,
      ...cases.filter((it) => it.style === 2).map((it) => ({ ...it, tag: `old${it.tag}` })),
    ];
    const subject = form === "string" ? "string(json)" : 'field("tag", string, json)';
    const fallback = dice.pick(
      'raise(DecodeError("own: unknown " ++ other))',
      '{\nJs.log2("unknown", other)\nraise(Not_found)\n}',
      cases[0]!.parts.length === 0 ? `{\nignore(other)\n${cases[0]!.name}\n}` : "failing(other)",
    );
    const direct = (it: Case) =>
      built(
        it,
        keyed(it).map((field) => `json |> ${field}`),
      );
    const decode = ["switch", "string"].includes(form)
      ? dice.pick(
          `switch ${subject} {\n${read.map((it) => `| "${it.tag}" => ${direct(it)}\n`).join("")}| other => ${fallback}\n}`,
          `let other = ${subject}\n${read.map((it) => `if other == "${it.tag}" {\n${direct(it)}\n} else `).join("")}{\n${fallback}\n}`,
        )
      : (form === "array" ? "let one = case1\n" : "") +
        `${form === "array" ? "cases" : "tagged"}(list{${read.map((it) => `\n("${it.tag}", ${decoderOf(it)})`)}\n}, json)`;
    const wire = <T>(
      tag: T,
      items: readonly T[],
      array: (all: readonly T[]) => T,
      object: (all: [string, T][]) => T,
    ) => {
      if (form === "string") return tag;
      if (form === "array") return array([tag, ...items]);
      const entries: [string, T][] =
        form !== "adjacent"
          ? items.map((it, index) => [`k${index}`, it])
          : items.slice(0, 1).map((it) => ["content", items.length === 1 ? it : array(items)]);
      return object([["tag", tag], ...entries]);
    };
    const arms = dice.shuffled(cases).map((it) => {
      const items = it.parts.map((part, index) => `${part.encode}(p${index})`);
      const tag = it.style === 3 ? `new${it.tag}` : it.tag;
      const json =
        form === "array" && it.style % 2 === 0
          ? `variant("${tag}", list{${items}})`
          : wire(
              `E.string("${tag}")`,
              items,
              (all) => `E.jsonArray([${all}])`,
              (all) => `E.object_(list{${all.map(([key, value]) => `("${key}", ${value})`)}})`,
            );
      return `| ${built(it, names(it))} => ${json}\n`;
    });
    const json = (depth: number) => {
      const it = dice.pick(...read);
      const items = it.parts.map((part) => nearly(part, depth + 1));
      const given = dice.pick(items, items, items, items, items, items.slice(0, -1), [...items, 0]);
      return wire<unknown>(
        dice.below(10) === 0 ? "nope" : it.tag,
        given,
        (all) => all,
        Object.fromEntries,
      );
    };
    const type = cases.map((it) =>
      built(
        it,
        it.parts.map((part) => part.type),
      ),
    );
    return { type: type.join(" | "), decode, encode: `switch value {\n${arms.join("")}}`, json };
  }

  function recordOf(n: number, self: () => Payload) {
    const fields = dice.times(2, 3, (index) => ({
      name: `f${n}_${index}`,
      key: `k${index}`,
      ...payload(self),
    }));
    const form = dice.pick("literal", "switch", "map", "items");
    const switched = form === "switch" ? dice.pick(...fields) : undefined;
    const literal = (values: readonly string[]) =>
      `{${dice.shuffled(fields.map((it, index) => `${it.name}: ${values[index]}`))}}`;
    const names = fields.map((it) => it.key);
    const reads = fields.map((it, index) =>
      form === "items" ? `item(${index}, ${it.decode})` : `field("${it.key}", ${it.decode})`,
    );
    const choice = (key: string) =>
      `switch field("${key}", string, json) {\n| "a" => 1\n| "b" => 2\n| _ => raise(Not_found)\n}`;
    const decode =
      form === "map"
        ? `json |> map${fields.length}((${names}) => ${literal(names)}, ${reads})`
        : literal(
            fields.map((it, index) =>
              it === switched ? choice(it.key) : `json |> ${reads[index]}`,
            ),
          );
    const written = (it: (typeof fields)[number]) =>
      it === switched
        ? `E.string(value.${it.name} == 1 ? "a" : "b")`
        : `value.${it.name} |> ${it.encode}`;
    const encode =
      form === "items"
        ? `E.jsonArray([${fields.map(written)}])`
        : `E.object_(list{${dice.shuffled(fields).map((it) => `("${it.key}", ${written(it)})`)}})`;
    const json = (depth: number) => {
      const values = fields.map((it) =>
        it === switched ? dice.pick("a", "b", "a", "z") : nearly(it, depth + 1),
      );
      const given = dice.below(8) === 0 ? values.slice(0, -1) : values;
      return form === "items"
        ? given
        : Object.fromEntries(given.map((it, index) => [names[index], it]));
    };
    return {
      type: `{${fields.map((it) => `${it.name}: ${it === switched ? "int" : it.type}`)}}`,
      decode,
      encode,
      json,
    };
  }

  const body: string[] = [];
  for (let n = 0; n < 6;) {
    const group = dice.below(5) === 0 ? [n++, n++] : [n++];
    const payloads = group.map((it, index): Payload => ({
      type: `t${it}`,
      decode: `decodeT${it}`,
      encode: `encodeT${it}`,
      json: (depth) => made[index]!.json(depth),
    }));
    const made = group.map((it) =>
      dice.pick(variantOf, variantOf, recordOf)(it, () => dice.pick(...payloads)),
    );
    const declared = (role: "decode" | "encode") =>
      `let rec ${group
        .map((it, index) => {
          const head =
            role === "decode"
              ? dice.pick("json", `(json): t${it}`)
              : dice.pick("value", `(value: t${it})`);
          return `${role}T${it} = ${head} => {\n${made[index]![role]}\n}`;
        })
        .join("\nand ")}`;
    body.push(
      `type rec ${group.map((it, index) => `t${it} = ${made[index]!.type}`).join("\nand ")}`,
      ...dice.shuffled([declared("decode"), declared("encode")]),
      ...payloads.map((it) => {
        const texts = new Set(
          dice.times(12, 12, () => JSON.stringify(JSON.stringify(nearly(it, 0)))),
        );
        const write = dice.pick(`${it.encode}(value)`, `Belt.Array.map([value], ${it.encode})[0]`);
        return `[${[...texts]}]->Js.Array2.forEach(text => Js.log3("${it.type}", text, attempt(() => {
  let value = ${it.decode}(Json.parseOrRaise(text))
  show(value) ++ Json.stringify(${write})
})))`;
      }),
    );
    known.push(...payloads);
  }
  const own = combinators(dice);
  const isApart = dice.below(3) > 0;
  const failing = "let failing = _ => raise(Not_found)";
  const head = isApart ? `open ${name}Decode` : `module Decode = {\n${own}}\nopen Decode`;
  return {
    ...(isApart && { [`src/${name}Decode.res`]: own }),
    [`src/${name}.res`]: `${prelude}${head}\n${failing}\n${body.join("\n")}\n`,
  };
}
