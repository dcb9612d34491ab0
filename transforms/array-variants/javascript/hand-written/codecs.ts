import type * as t from "@babel/types";
import { rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import {
  primitive,
  wrap,
  type Case,
  type Model,
  type VariantModel,
} from "../../../../src/model/model.ts";
import type { Definition as Planned } from "../../../../src/plan/javascript/definition.ts";
import type { Planner } from "../../../../src/plan/javascript/planner.ts";
import { callback, errorFunction, otherFunction } from "./callbacks.ts";
import { isHarmless, type Conversion } from "./conversion.ts";
import { sharingValue, type Group } from "./groups.ts";
import type { ReadCase } from "./read-case.ts";
import { buildOf, type Template } from "./template.ts";
import { modelOfTypes } from "./type-tests.ts";

type Side<Name extends "reader" | "writer"> = NonNullable<Group[Name]>;

/** Builds the models of groups, which may name others of their file. */
export class Codecs {
  /** The groups in which an item is read with no check at all. */
  readonly unchecked = new Set<Group>();
  readonly #planner: Planner;
  readonly #definitions: ReadonlyMap<Group, Planned>;

  constructor(planner: Planner, definitions: ReadonlyMap<Group, Planned>) {
    this.#planner = planner;
    this.#definitions = definitions;
  }

  modelOf(group: Group): VariantModel {
    const { reader, writer } = group;
    return {
      kind: "variant",
      forms: ["array"],
      cases: writer && !reader ? this.#writtenCases(group, writer) : [],
      ...(reader && this.#reading(group, reader)),
      writeOther: writer && otherFunction(writer.writing),
    };
  }

  #reading(group: Group, side: Side<"reader">): Partial<VariantModel> {
    const { reading, errors } = side;
    const written = group.writer?.writing.cases ?? [];
    const cases = reading.cases.flatMap((entry): Case[] => {
      const tags = sharingValue(reading, entry).map((it) => it.tag);
      const writes = written.find((it) => tags.includes(it.tag));
      const { tag, template } = entry;
      if (tag !== (writes?.tag ?? tags[0])) return [];
      const parts = entry.conversions.map((_, position) => ({
        key: undefined,
        model: this.#item(group, side, entry, position, writes?.items[position]?.conversion),
      }));
      const build = buildOf(group.home.script, template, tag);
      return [{ tag, aliases: tags.filter((it) => it !== tag), parts, build }];
    });
    const loose = cases.flatMap(({ tag }) =>
      reading.cases.filter((it) => it.tag === tag && it.anyLength).map((it) => it.tag),
    );
    return {
      cases,
      anyLength: loose.length === cases.length || (loose.length > 0 && loose),
      arrayLike: reading.noArray === "indexes",
      error: reading.nothing ? undefined : errorFunction(reading, errors),
    };
  }

  #item(
    group: Group,
    { reading: { reader }, errors }: Side<"reader">,
    entry: ReadCase,
    position: number,
    written: Conversion | undefined,
  ): Model {
    const demands = entry.demands.filter((it) => it.index === position + 1);
    const { error, mentions = [] } = demands.find((it) => errors.attached.has(it))?.refusal ?? {};
    const worded = (item: Model): Model => {
      if (!error) return item;
      const holes = mentions.map((it) => it.node);
      return {
        kind: "withError",
        item,
        code: callback(reader, { ...error, code: error.node, holes }),
      };
    };
    const types = demands.map((it) => it.type);
    const read = entry.conversions[position];
    if (!read) return primitive("json");
    if (read.kind === "each") return worded(this.#both(group, read, written));
    if (types.length === 0) return this.#both(group, read, written);
    const checked = worded(modelOfTypes(types) ?? wrap("array", this.#anything(group)));
    if (read.kind === "same") return this.#writing(group, cast(checked, read), written, true);
    const code = callback(reader, read, true);
    const converted: Model = isHarmless(reader, read, types.at(-1))
      ? { kind: "map", item: checked, code }
      : { kind: "pipe", items: [checked, this.#both(group, read, undefined)] };
    return this.#writing(group, converted, written, false);
  }

  #both(group: Group, read: Conversion, written: Conversion | undefined): Model {
    const { home } = group;
    const guard = callback(home, read);
    switch (read.kind) {
      case "same":
        return this.#writing(group, this.#anything(group), written, true);
      case "guard": {
        const model: Model = { kind: "withError", item: read.model, code: guard };
        return this.#writing(group, model, written, true);
      }
      case "each": {
        if (written?.kind === "each")
          return wrap("array", this.#both(group, read.inner, written.inner));
        const model = wrap("array", this.#both(group, read.inner, undefined));
        return this.#writing(group, model, written, /^(same|guard)$/.test(read.inner.kind));
      }
      case "call": {
        const other = this.#groupOf(group, "reader", read.target);
        const isMirrored =
          written?.kind === "call" && this.#groupOf(group, "writer", written.target) === other;
        if (other && !other.reader?.reading.nothing) {
          const reference = this.#reference(group, other, read.callee);
          return isMirrored ? reference : this.#writing(group, reference, written, false);
        }
        return this.#writing(
          group,
          { kind: "fromGuard", code: calleeOf(group, read) },
          written,
          false,
        );
      }
      case "other":
        return this.#writing(group, { kind: "fromGuard", code: guard }, written, false);
    }
  }

  /** `isPlain` says that the model writes its value as it is. */
  #writing(group: Group, model: Model, written: Conversion | undefined, isPlain: boolean): Model {
    if (!written || (isPlain && written.kind === "same")) return model;
    return { kind: "codec", items: [model, this.#encoder(group, written, true)] };
  }

  /** `isTyped` says that a decoder beside it gives the value a type. */
  #encoder(group: Group, written: Conversion, isTyped: boolean): Model {
    const writer = group.writer?.definition ?? group.home;
    const other = written.kind === "call" && this.#groupOf(group, "writer", written.target);
    if (other) return this.#reference(group, other, written.callee);
    if (written.kind === "call") return { kind: "writer", code: calleeOf(group, written) };
    if (!isTyped && written.kind === "same") return primitive("json");
    if (written.kind === "each") return wrap("array", this.#encoder(group, written.inner, false));
    return { kind: "writer", code: callback(writer, written, isTyped) };
  }

  #writtenCases(group: Group, { writing }: Side<"writer">): Case[] {
    const [key] = writing.discriminant;
    return writing.cases.flatMap(({ tag, constant, items }) => {
      if (!constant) return [];
      const value: Template = { kind: "constant", node: constant.node };
      const holes = items.map(({ path }) => ({
        key: String(path),
        value: { kind: "hole" } as const,
      }));
      const template: Template =
        key === undefined ? value : { kind: "object", entries: [{ key, value }, ...holes] };
      return {
        tag,
        parts: items.map((it) => ({
          key: undefined,
          model: this.#encoder(group, it.conversion, false),
        })),
        build: buildOf(group.home.script, template, tag),
      };
    });
  }

  #anything(group: Group): Model {
    this.unchecked.add(group);
    return primitive("unchecked");
  }

  #groupOf({ home }: Group, role: "reader" | "writer", fn: t.Node): Group | undefined {
    return [...this.#definitions.keys()].find(
      (it) => it.home.script === home.script && it[role]?.definition.fn === fn,
    );
  }

  #reference({ home }: Group, used: Group, node: t.Node): Model {
    const definition = this.#definitions.get(used);
    if (definition === undefined) throw new Error("a group has no definition");
    return this.#planner.reference(
      home.script,
      { node, route: [], definition },
      [],
      home.statement,
    );
  }
}

/** `item as Colour` says more than the test of the item did. */
function cast(item: Model, { code }: Conversion): Model {
  const type = code.type === "TSAsExpression" ? code.typeAnnotation : undefined;
  if (!type || /^TS\w+Keyword$/.test(type.type)) return item;
  return { kind: "cast", item, type: Code.source(rangeOf(type)), twoWay: true };
}

/** A function by its name, if that has a value by the time that the codec is built. */
function calleeOf({ home: { script } }: Group, { callee }: Conversion & { kind: "call" }): Code {
  const fn = Code.source(rangeOf(callee));
  if (script.binding(callee)?.kind === "hoisted") return fn;
  const value = script.slice(callee) === "value" ? "item" : "value";
  return Code.fn([script.typescript ? `${value}: any` : value], [fn, `(${value})`]);
}
