import { Random } from "../../../src/verify/inputs/random.ts";

/** What a release of a PPX can compile. */
export interface Features {
  readonly family: "decco" | "spice";
  readonly int64?: boolean;
  readonly optionalFields?: boolean;
  /** An option can be written only as a record's field. */
  readonly optionsInFieldsOnly?: boolean;
  /** An option can be written anywhere but as a whole type or in a dictionary. */
  readonly splitsOptions?: boolean;
  readonly inlineRecords?: boolean;
  readonly nulls?: boolean;
  readonly numericTags?: boolean;
  readonly unboxed?: boolean;
}

/** A type as it is written, and a source of JSON that it accepts. */
interface Sample {
  readonly text: string;
  json(depth: number): unknown;
}

const oddities = [
  null,
  true,
  false,
  0,
  -0,
  1.5,
  2 ** 31,
  -(2 ** 31) - 1,
  1e300,
  "",
  "A",
  [],
  ["A"],
  [1, 2],
  {},
];

/** Seeded annotated types, each of which may use those before it, and inputs for them. */
export class RandomTypes {
  readonly declarations: string[] = [];
  readonly types: Sample[] = [];
  readonly #random: Random;
  readonly #features: Features;

  constructor(seed: number, features: Features, count: number) {
    this.#random = new Random(seed, features.family);
    this.#features = features;
    this.declarations.push(`@${features.family} type box<'a> = array<'a>`);
    for (let index = 0; index < count; index++) this.#declare(`t${index}`);
  }

  /** JSON for a type: right in half the draws, and otherwise spoiled at one place. */
  input(index: number): unknown {
    const json = this.types[index]!.json(0);
    return this.#random.below(2) === 0 ? json : this.#spoil(json);
  }

  #pick<T>(items: readonly T[]): T {
    return this.#random.pick(items)!;
  }

  #several<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: least + this.#random.below(most - least + 1) }, (_, index) =>
      make(index),
    );
  }

  #declare(name: string): void {
    const { family, unboxed } = this.#features;
    const kinds = ["record", "record", "record", "variant", "recursive", "tags", "alias"];
    const kind = this.#pick([
      ...kinds,
      ...(family === "spice" ? ["enum"] : []),
      ...(unboxed ? ["unboxed"] : []),
    ]);
    const body = this.#body(kind, name);
    const head = `@${family} ${kind === "unboxed" ? "@unboxed " : ""}type ${kind === "recursive" ? "rec " : ""}`;
    this.declarations.push(`${head}${name} = ${body.text}`);
    this.types.push({ text: name, json: body.json });
  }

  #body(kind: string, name: string): Sample {
    const upper = name.toUpperCase();
    if (kind === "record") return this.#record(name);
    if (kind === "alias") return this.#notSplit(0);
    if (kind === "unboxed") return { text: `${upper}(string)`, json: () => "unboxed" };
    if (kind === "enum") {
      const tags = this.#several(1, 4, (index) =>
        this.#features.numericTags && index === 1 ? 2.5 : `tag ${index}`,
      );
      const cases = tags.map(
        (tag, index) => `| @spice.as(${JSON.stringify(tag)}) ${upper}_${index}`,
      );
      return { text: cases.join(" "), json: () => this.#pick(tags) };
    }
    const cases = this.#several(1, 4, (index) => ({
      tag: `${upper}_${index}`,
      args:
        this.#features.inlineRecords && kind !== "tags" && this.#random.below(2) === 0
          ? [this.#record(`${name}c${index}`)]
          : this.#several(0, kind === "tags" ? 1 : 3, () => this.#type(kind === "tags" ? 3 : 1)),
    }));
    const json = (depth: number): unknown => {
      const { tag, args } = depth > 3 ? cases[0]! : this.#pick(cases);
      return [tag, ...args.map((arg) => arg.json(depth + 1))];
    };
    if (kind === "recursive")
      cases.push({ tag: `${upper}_more`, args: [this.#many("array", { text: name, json })] });
    const texts = cases.map(
      ({ tag, args }) => tag + (args.length ? `(${args.map((it) => it.text).join(", ")})` : ""),
    );
    return { text: kind === "tags" ? `[#${texts.join(" | #")}]` : texts.join(" | "), json };
  }

  #record(name: string): Sample {
    const { family, optionalFields } = this.#features;
    const fields = this.#several(1, 5, (index) => {
      const label = `${name}f${index}`;
      const key = this.#random.below(3) === 0 ? `key ${index}` : label;
      const form = this.#pick([
        "plain",
        "plain",
        "option",
        "default",
        optionalFields ? "optional" : "option",
      ]);
      const [fallback, scalar] = this.#pick([
        ["7", this.#scalar("int")],
        ["[]", this.#many("array", this.#scalar("bool"))],
      ] as const);
      const type =
        {
          option: () => this.#orNull("option", this.#type(1)),
          default: () => scalar,
          optional: () => scalar,
        }[form]?.() ?? this.#type(0);
      const attributes =
        (key === label ? "" : `@${family}.key("${key}") `) +
        (form === "default" ? `@${family}.default(${fallback}) ` : "");
      return {
        key,
        type,
        mayGo: form !== "plain",
        text: `${attributes}${label}${form === "optional" ? "?" : ""}: ${type.text}`,
      };
    });
    const json = (depth: number): unknown =>
      Object.fromEntries(
        fields
          .filter((it) => !it.mayGo || this.#random.below(3) > 0)
          .map((it) => [it.key, it.type.json(depth + 1)]),
      );
    return { text: `{${fields.map((it) => it.text).join(", ")}}`, json };
  }

  #type(level: number): Sample {
    const { int64, optionsInFieldsOnly, nulls } = this.#features;
    const scalars = [
      "int",
      "float",
      "string",
      "bool",
      "unit",
      "Js.Json.t",
      ...(int64 ? ["int64"] : []),
    ];
    const containers = ["array", "list", "Js.Dict.t", "tuple", "result", "box", "named", "named"];
    if (!optionsInFieldsOnly) containers.push("option");
    if (nulls) containers.push("Js.Null.t");
    const kind = this.#pick(level > 1 ? scalars : [...scalars, ...containers]);
    const inner = (): Sample => this.#type(level + 1);
    if (kind === "named") return this.#random.pick(this.types) ?? this.#scalar("int");
    if (kind === "option" || kind === "Js.Null.t") return this.#orNull(kind, inner());
    if (kind === "Js.Dict.t") return this.#many(kind, this.#notSplit(level + 1));
    if (kind === "array" || kind === "list") return this.#many(kind, inner());
    if (kind === "tuple") {
      const items = this.#several(2, 5, inner);
      return {
        text: `(${items.map((it) => it.text).join(", ")})`,
        json: (depth) => items.map((it) => it.json(depth + 1)),
      };
    }
    if (kind !== "box" && kind !== "result") return this.#scalar(kind);
    const [a, b] = [inner(), inner()];
    if (kind === "box") return { text: `box<${a.text}>`, json: (depth) => [a.json(depth + 1)] };
    const json = (depth: number): unknown =>
      this.#random.below(2) ? ["Ok", a.json(depth)] : ["Error", b.json(depth)];
    return { text: `Belt.Result.t<${a.text}, ${b.text}>`, json };
  }

  #notSplit(level: number): Sample {
    const type = this.#type(level);
    const isSplit = this.#features.splitsOptions && type.text.startsWith("option<");
    return isSplit ? this.#notSplit(level) : type;
  }

  #scalar(text: string): Sample {
    const values = {
      int: [0, -3, 2 ** 31 - 1],
      float: [0.5, 3],
      int64: [1.5],
      string: ["", "é"],
      bool: [true, false],
    }[text];
    return { text, json: () => this.#pick<unknown>(values ?? [null, 0, "any", { deep: [1] }]) };
  }

  #orNull(name: string, item: Sample): Sample {
    return {
      text: `${name}<${item.text}>`,
      json: (depth) => (this.#random.below(3) ? item.json(depth) : null),
    };
  }

  #many(name: string, item: Sample): Sample {
    const json = (depth: number): unknown => {
      const items = this.#several(0, depth > 3 ? 0 : 3, () => item.json(depth + 1));
      return name === "Js.Dict.t"
        ? Object.fromEntries(items.map((it, index) => [`k${index}`, it]))
        : items;
    };
    return { text: `${name}<${item.text}>`, json };
  }

  #spoil(json: unknown): unknown {
    const keys = typeof json === "object" && json !== null ? Object.keys(json) : [];
    if (keys.length === 0 || this.#random.below(5) === 0) return this.#pick(oddities);
    const copy: any = Array.isArray(json) ? [...json] : { ...(json as object) };
    const key = this.#pick(keys);
    const how = this.#random.below(6);
    if (how > 1) copy[key] = this.#spoil(copy[key]);
    else if (Array.isArray(copy)) copy.splice(Number(key), how, ...(how ? [] : [0]));
    else if (how) delete copy[key];
    else copy[key] = undefined;
    return copy;
  }
}
