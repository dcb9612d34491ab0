import type { Random } from "../support/random.ts";

/** A codec on recodec's runtime, with the type of its value and a way to write JSON that it accepts. */
export interface Generated {
  readonly type: string;
  readonly codec: string;
  json(): unknown;
}

const leaves: readonly (readonly [codec: string, type: string, ...json: unknown[]])[] = [
  ["string", "string", "", "a", "boom", "no"],
  ["string", "string", "b"],
  ["int", "int", 0, 7, 3e9],
  ["int32", "int", -1, 2 ** 31 - 1],
  ["wrappingInt", "int", 5, 2 ** 31, Infinity],
  ["safeInt", "float", 2 ** 53 - 1],
  ["float", "float", 1.5, -0, NaN, Infinity],
  ["bool", "bool", true, false],
  ["json", "JSON.t", null, { a: [1] }, "x"],
  ["unit", "unit", 0, null],
  ["char", "char", "c"],
  ["date", "Date.t", "2020-01-02", "never"],
  ["anyDate", "Date.t", "2020-01-02", "never"],
  ["literal([#a, #b])", "[#a | #b]", "a", "b"],
  ['enum([("x", 1), ("y", 2), ("z", 1)])', "int", "x", "y", "z"],
  ['enum(~unknownTag=tag => "mine " ++ tag, [("x", true)])', "bool", "x"],
  ["nullAs(3)", "int", null],
];

/** Declares a type and a codec for each record and variant that it makes. With `twoWay`, all can encode. */
export function generate(
  random: Random,
  declarations: string[],
  depth: number,
  twoWay: boolean,
): Generated {
  if (depth === 0 || random.chance(6)) {
    const [codec, type, ...values] = random.pick(leaves);
    return { type, codec: `C.${codec}`, json: () => random.pick(values) };
  }
  const next = () => generate(random, declarations, depth - 1, twoWay);
  const item = next();
  const others = () => [item, ...Array.from({ length: random.below(3) }, next)];
  const several = <T>(make: () => T) => Array.from({ length: random.below(3) }, make);
  const label = `"${random.below(1000)}"`;
  const around = (type: string, codec: string, json = item.json): Generated => ({
    type,
    codec,
    json,
  });
  const declared = (make: (name: string) => Generated): Generated => {
    const name = `t${declarations.push("")}`;
    const { type, codec, json } = make(name);
    const annotation = random.chance(2) ? `: C.t<${name}, _, _>` : "";
    declarations.push(
      `type ${new RegExp(`\\b${name}\\b`).test(type) ? "rec " : ""}${name} = ${type}`,
    );
    declarations.push(`let ${name}${twoWay ? "Codec" : "Decoder"}${annotation} = ${codec}`);
    return { type: name, codec: name + (twoWay ? "Codec" : "Decoder"), json };
  };

  const record = (): Generated => {
    const items = others();
    const inner = random.chance(4) ? record() : undefined;
    return declared((name) => {
      const isNested = items.map(() => random.chance(6));
      const fields = items.map((it, n) => {
        const key = `"${name}k${n}"`;
        const read = isNested[n]
          ? `inline(C.at(["in", ${key}], ${it.codec}))`
          : `field(${key}, ${it.codec})`;
        return [`${name}_${n}`, it.type, `o->C.${read}`];
      });
      if (inner)
        fields.splice(random.below(2), 0, [
          `${name}_in`,
          inner.type,
          `o->C.inline(${inner.codec})`,
        ]);
      if (random.chance(6)) fields.push([`${name}_fixed`, "int", "o->C.fixed(1)"]);
      const object = `C.${random.chance(6) ? "anyObject" : "object"}(o => {${fields.map(([key, , read]) => `${key}: ${read}`).join(", ")}})`;
      const isOrdered = twoWay && !inner && !isNested.includes(true) && random.chance(5);
      return {
        type: `{${fields.map(([key, type]) => `${key}: ${type}`).join(", ")}}`,
        codec: isOrdered ? `${object}->C.keyOrder(["${name}k1"])` : object,
        json() {
          const json = { ...(inner?.json() as any) };
          items.forEach(
            (it, n) => ((isNested[n] ? (json.in ??= {}) : json)[`${name}k${n}`] = it.json()),
          );
          return json;
        },
      };
    });
  };

  const variant = (): Generated => {
    const payloads = others().map((it) => [[], [it], [it], [it, item]][random.below(4)]!);
    const forms = random.pick([
      ["array"],
      ["array"],
      ["adjacent"],
      ["tagged"],
      ["tagged", "array"],
      ["string", "array"],
    ]);
    const isNamed = forms[0] === "tagged" || random.chance(5);
    const read = isNamed && random.chance(2) ? (n: number) => `field("f${n}", ` : () => "arg(";
    const options = [
      `~forms=[${forms.map((it) => `#${it}`).join(", ")}]`,
      ...[
        ["~anyLength=true"],
        ['~anyLength=true, ~missingItem="mine short"'],
        ['~message=_ => "mine case"'],
        ['~unknownCase=_ => "mine unknown"'],
        ['~unknownTag=tag => "mine " ++ tag'],
      ].flatMap((it, n) => (n === random.below(14) || (n === 0 && random.chance(3)) ? it : [])),
    ].filter((it, n, all) => all.findIndex((other) => other.slice(0, 5) === it.slice(0, 5)) === n);
    const hasOther = random.chance(6);
    return declared((name) => {
      const apply = (n: number, part: (it: Generated, at: number) => string) => {
        const parts = payloads[n]!.map((it, at) => (isNamed ? `f${at}: ` : "") + part(it, at)).join(
          ", ",
        );
        return `${name.toUpperCase()}_${n}${parts && (isNamed ? `({${parts}})` : `(${parts})`)}`;
      };
      const cases = payloads.map((_, n) => {
        const layout = apply(n, (it, at) => `c->C.${read(at)}${it.codec})`);
        return `C.case("c${n}", ${payloads[n]!.length ? "c" : "_"} => ${layout})${n === 1 ? '->C.alias("old")' : ""}`;
      });
      if (hasOther && !twoWay) cases.push('C.otherwise(C.fromThrowing(_ => C.fail("mine other")))');
      else if (hasOther)
        cases.push(`C.otherwise(C.wrap(C.json, json => ${name.toUpperCase()}_other(json)))`);
      return {
        type: `${payloads.map((_, n) => apply(n, (it) => it.type)).join(" | ")}${hasOther ? ` | ${name.toUpperCase()}_other(JSON.t)` : ""}`,
        codec: `C.variant(${options.join(", ")}, [${cases.join(", ")}])`,
        json() {
          const n = random.below(payloads.length);
          const type = n === 1 && random.chance(2) ? "old" : `c${n}`;
          const parts = payloads[n]!.map((it) => it.json());
          const fields = Object.fromEntries(parts.map((it, at) => [`f${at}`, it]));
          const form = random.pick(forms);
          if (form === "string") return type;
          if (form === "tagged") return { type, ...fields };
          if (form === "adjacent" && parts.length === 0) return { type };
          if (form === "adjacent")
            return { type, value: isNamed ? fields : parts[1] === undefined ? parts[0] : parts };
          return [type, ...(read(0) === "arg(" || parts.length === 0 ? parts : [fields])];
        },
      };
    });
  };

  const option = (): Generated => {
    const names =
      "option optional optionOrAbsent optionalOrNull nullish lenient lenientOrNull falseable";
    const codec = `C.${random.pick(names.split(" "))}(${item.codec})`;
    return around(`option<${item.type}>`, codec, () => (random.chance(4) ? null : item.json()));
  };
  const same = (...codecs: string[]) => around(item.type, random.pick(codecs));
  const both = [
    record,
    record,
    record,
    variant,
    variant,
    variant,
    option,
    option,
    option,
    () => around(`array<${item.type}>`, `C.array(${item.codec})`, () => several(item.json)),
    () => around(`list<${item.type}>`, `C.list(${item.codec})`, () => several(item.json)),
    () => around(`Null.t<${item.type}>`, `C.nullable(${item.codec})`),
    () =>
      around(`dict<${item.type}>`, `C.dict(${item.codec})`, () =>
        Object.fromEntries(several(() => [random.pick(["a", "1", "__proto__"]), item.json()])),
      ),
    () => around(`(${item.type}, int)`, `C.tuple2(${item.codec}, C.int)`, () => [item.json(), 1]),
    () => around(item.type, `C.at(["a", "b"], ${item.codec})`, () => ({ a: { b: item.json() } })),
    () =>
      around(
        "string",
        `C.${random.pick(["withDefault", "withFallback"])}(C.string, "none")`,
        () => "s",
      ),
    () => around("array<int>", "C.withDefault(C.array(C.int), [1])", () => [2]),
    () =>
      declared((name) => ({
        type: `W${name}(${item.type})`,
        codec: `C.wrap(${item.codec}, value => W${name}(value))`,
        json: item.json,
      })),
    () =>
      declared((name) => ({
        type: `A${name}(${item.type}) | B${name}(string)`,
        codec: `C.oneOf([C.wrap(${item.codec}, it => A${name}(it)), C.wrap(C.string, it => B${name}(it))])`,
        json: () => (random.chance(3) ? "s" : item.json()),
      })),
    () =>
      declared((name) => {
        const [object, member] = random.pick([
          ["C.object(", "orAbsent"],
          ["C.keepUnknown(C.object(", "orAbsent"],
          ["C.storedRecord(", "storedOption"],
        ]);
        const fields = `${name}_a: o->C.field("${name}_a", C.int), ${name}_b: ?o->C.field("${name}_b", C.${member}(${item.codec}))`;
        return {
          type: `{${name}_a: int, ${name}_b?: ${item.type}}`,
          codec: `${object}o => {${fields}})${object!.includes("keep") ? ")" : ""}`,
          json: () => ({
            [`${name}_b`]: random.chance(4) ? { RE_PRIVATE_NONE: true } : item.json(),
            [`${name}_a`]: 1,
          }),
        };
      }),
    () => same(`C.required(${item.codec})`, `C.absentAsNull(${item.codec})`),
    () =>
      same(
        `C.transform(${item.codec}, ~decode=Probe.note(${label}, _), ~encode=Probe.note(${label}, _))`,
      ),
    () =>
      same(
        `C.withError(${item.codec}, _ => Probe.Own(${label}))`,
        `C.refine(${item.codec}, Probe.test, "mine no")`,
      ),
    () =>
      declared((name) => {
        const tree = (level: number): unknown => ({
          v: item.json(),
          kids: level ? several(() => tree(level - 1)) : [],
        });
        const kids = random.pick(["C.array(self)", "C.withDefault(C.array(self), [])"]);
        return {
          type: `{${name}_v: ${item.type}, ${name}_kids: array<${name}>}`,
          codec: `C.recursive(self => C.object(o => {${name}_v: o->C.field("v", ${item.codec}), ${name}_kids: o->C.field("kids", ${kids})}))`,
          json: () => tree(2),
        };
      }),
  ];
  const oneWay = [
    () => same(`C.map(${item.codec}, Probe.note(${label}, _))`),
    () => same(`C.map(${item.codec}, it => Probe.test(it) ? it : C.fail("mine failed"))`),
    () =>
      same(
        `C.andThen(C.json, _ => ${item.codec})`,
        `C.fromThrowing(json => C.decodeOrThrow(${item.codec}, json))`,
      ),
    () =>
      around(item.type, `C.reader(r => r->C.readField("r", ${item.codec}))`, () => ({
        r: item.json(),
      })),
    () => {
      const items = [...others(), next()];
      const map = random.chance(2) ? "it => it->Probe.note(" + label + ", _)->ignore" : "_ => ()";
      const codecs = items.map((it, n) => `C.map(${it.codec}, ${n ? map : "_ => ()"})`);
      return around("unit", `C.oneOf([${codecs.join(", ")}])`, () => random.pick(items).json());
    },
  ];
  return random.pick(twoWay ? both : [...both, ...oneWay, ...oneWay])();
}

/** JSON with one place changed. */
export function mutated(random: Random, json: unknown): unknown {
  const entries = typeof json === "object" && json !== null ? Object.entries(json) : [];
  if (entries.length === 0 || random.chance(5))
    return random.pick<unknown>([
      null,
      0,
      1.5,
      2 ** 31,
      "",
      "c0",
      "zz",
      "boom",
      "no",
      false,
      [],
      {},
      ["zz"],
      { type: "zz" },
    ]);
  const at = random.below(entries.length);
  const change = random.below(5);
  if (change === 0) entries.splice(Array.isArray(json) ? -1 : at, 1);
  else if (change === 1) entries.push(["extra", 1]);
  else entries[at]![1] = mutated(random, entries[at]![1]);
  return Array.isArray(json) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}
