import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { runtimeCall } from "../../../../src/languages/javascript/compose.ts";
import type { EditBuffer } from "../../../../src/languages/javascript/edit-buffer.ts";
import { printModel } from "../../../../src/emit/javascript/model.ts";
import { rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import {
  deferredTarget,
  primitive,
  wrap,
  type Case,
  type Deferred,
  type Model,
  type VariantModel,
} from "../../../../src/model/model.ts";
import { callback, errorFunction, otherFunction } from "./callbacks.ts";
import { isHarmless, type Conversion } from "./conversion.ts";
import { sharingValue, type Group } from "./groups.ts";
import type { ReadCase } from "./read-case.ts";
import { printTemplate, type Template } from "./template.ts";
import { modelOfTypes } from "./type-tests.ts";

type Side<Name extends "reader" | "writer"> = NonNullable<Group[Name]>;

/** Builds the models of one file's groups, which may name each other. Names are read only to print. */
export class Codecs {
  /** The groups in which an item is read with no check at all. */
  readonly unchecked = new Set<Group>();
  readonly #buffer: EditBuffer;
  readonly #names: ReadonlyMap<Group, string>;
  readonly #models = new Map<Group, VariantModel>();

  constructor(buffer: EditBuffer, names: ReadonlyMap<Group, string>) {
    this.#buffer = buffer;
    this.#names = names;
  }

  modelOf(group: Group): VariantModel {
    const { reader, writer } = group;
    const writeOther = writer && otherFunction(this.#buffer, writer.writing);
    const model = this.#models.get(group) ?? {
      kind: "variant",
      forms: ["array"],
      cases: writer && !reader ? this.#writtenCases(group, writer) : [],
      ...(reader && this.#reading(group, reader)),
      writeOther,
    };
    this.#models.set(group, model);
    return model;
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
      const build = (holes: readonly Doc[]) => printTemplate(this.#buffer, template, tag, holes);
      return [{ tag, aliases: tags.filter((it) => it !== tag), parts, build }];
    });
    const loose = cases.flatMap(({ tag }) =>
      reading.cases.filter((it) => it.tag === tag && it.anyLength).map((it) => it.tag),
    );
    return {
      cases,
      anyLength: loose.length === cases.length || (loose.length > 0 && loose),
      arrayLike: reading.noArray === "indexes",
      error: reading.nothing ? undefined : () => errorFunction(this.#buffer, reading, errors),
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
    const error = demands.find((it) => errors.attached.has(it))?.refusal.error;
    const worded = (item: Model): Model => {
      if (!error) return item;
      const holes = reader.places.mentionsIn(error).map((it) => it.node);
      const code = () => callback(this.#buffer, reader, { code: error, holes });
      return { kind: "withError", item, code };
    };
    const types = demands.map((it) => it.type);
    const read = entry.conversions[position];
    if (!read) return primitive("json");
    if (read.kind === "each") return worded(this.#both(group, read, written));
    if (types.length === 0) return this.#both(group, read, written);
    const checked = worded(modelOfTypes(types) ?? wrap("array", this.#anything(group)));
    if (read.kind === "same") return this.#writing(group, this.#cast(checked, read), written, true);
    const code = () => callback(this.#buffer, reader, read, true);
    const converted: Model =
      types[0] !== "array" && isHarmless(reader, read)
        ? { kind: "map", item: checked, code }
        : { kind: "pipe", items: [checked, this.#both(group, read, undefined)] };
    return this.#writing(group, converted, written, false);
  }

  #both(group: Group, read: Conversion, written: Conversion | undefined): Model {
    const { home } = group;
    const guard = () => callback(this.#buffer, home, read);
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
        const other = this.#groupOf("reader", read.target);
        const isMirrored =
          written?.kind === "call" && this.#groupOf("writer", written.target) === other;
        if (other && !other.reader?.reading.nothing) {
          const reference = this.#reference(group, other);
          return isMirrored ? reference : this.#writing(group, reference, written, false);
        }
        return this.#writing(
          group,
          { kind: "fromGuard", code: this.#callee(group, read) },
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
    const buffer = this.#buffer;
    const parts = [model, this.#encoder(group, written, true)];
    const code = () =>
      runtimeCall(
        buffer,
        "codec",
        parts.map((it) => printModel(it, buffer)),
      );
    return { kind: "reference", code, target: deferredTarget(() => model) };
  }

  /** `isTyped` says that a decoder beside it gives the value a type. */
  #encoder(group: Group, written: Conversion, isTyped: boolean): Model {
    const writer = group.writer?.definition ?? group.home;
    const other = written.kind === "call" && this.#groupOf("writer", written.target);
    if (other) return this.#reference(group, other);
    if (written.kind === "call") return { kind: "writer", code: this.#callee(group, written) };
    if (!isTyped && written.kind === "same") return primitive("json");
    if (written.kind === "each") return wrap("array", this.#encoder(group, written.inner, false));
    return { kind: "writer", code: () => callback(this.#buffer, writer, written, isTyped) };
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
        build: (docs: readonly Doc[]) => printTemplate(this.#buffer, template, tag, docs),
      };
    });
  }

  #anything(group: Group): Model {
    this.unchecked.add(group);
    const code = () => `${this.#buffer.runtime()}.unchecked`;
    return { kind: "reference", code, target: deferredTarget(() => primitive("json")) };
  }

  /** `item as Colour` says more than the test of the item did. */
  #cast(model: Model, { code }: Conversion): Model {
    const buffer = this.#buffer;
    const type = code.type === "TSAsExpression" ? code.typeAnnotation : undefined;
    if (!type || /^TS\w+Keyword$/.test(type.type)) return model;
    const print = () => [
      printModel(model, buffer),
      ` as ${buffer.runtime()}.Codec<`,
      buffer.copy(rangeOf(type)),
      ">",
    ];
    return { kind: "reference", code: print, target: deferredTarget(() => model) };
  }

  /** A function by its name, if that has a value by the time that the codec is built. */
  #callee({ home }: Group, { callee }: Conversion & { kind: "call" }): Deferred {
    const buffer = this.#buffer;
    const name = buffer.script.slice(callee);
    return () => {
      const doc = buffer.copy(rangeOf(callee));
      if (buffer.script.binding(callee)?.kind === "hoisted") return doc;
      const value = name === "value" ? "item" : "value";
      return [home.script.typescript ? `(${value}: any)` : `(${value})`, " => ", doc, `(${value})`];
    };
  }

  #groupOf(role: "reader" | "writer", fn: t.Node): Group | undefined {
    return [...this.#names.keys()].find((it) => it[role]?.definition.fn === fn);
  }

  #reference(user: Group, used: Group): Model {
    const code = () => this.#names.get(used) ?? "";
    const reference: Model = {
      kind: "reference",
      code,
      target: deferredTarget(() => this.modelOf(used)),
    };
    const isReady = rangeOf(used.home.statement).end <= rangeOf(user.home.statement).start;
    return isReady ? reference : wrap("lazy", reference);
  }
}
