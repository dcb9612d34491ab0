import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { bracketed } from "../../layout/brackets.ts";
import {
  array,
  call,
  callbackCall,
  literal,
  tag as tagDoc,
} from "../../languages/rescript/compose.ts";
import type { Emitter } from "../../languages/rescript/emitter.ts";
import { printModel } from "../../emit/rescript/model.ts";
import type { Literal, Model } from "../../model/model.ts";
import type { Build } from "../rescript/derive.ts";

/** The text that is read: what `serializeExn` wrote, or plain JSON that was cast. */
export type Format = "stored" | "cast";

export interface Part {
  readonly key: string;
  readonly model: Model;
  /** It is declared with `?`. */
  readonly optional?: boolean;
}

export interface Case {
  /** Undefined for a block that the compiler gives no tag. */
  readonly tag: Literal | undefined;
  readonly parts: readonly Part[];
  readonly build: Build;
}

/** Writes the runtime's codecs for the compiler's layouts into one file. Nothing is printed early. */
export class Forms {
  readonly #emitter: Emitter;
  readonly #format: Format;

  constructor(emitter: Emitter, format: Format) {
    this.#emitter = emitter;
    this.#format = format;
  }

  /** One of the runtime's codecs, by its name in each format. */
  call(stored: string, cast: string, ...args: readonly Model[]): Model {
    const name = (): string => this.#name(this.#format === "stored" ? stored : cast);
    return custom(() =>
      args.length === 0
        ? name()
        : call(
            name(),
            args.map((it) => this.#print(it)),
          ),
    );
  }

  unchecked(): Model {
    return this.call("storedUnchecked", "unchecked");
  }

  option(item: Model): Model {
    return this.call("storedOption", "orAbsent", item);
  }

  record(parts: readonly Part[], build: Build): Model {
    return custom(() => {
      const layout = [this.#builder(), " => ", build(this.#reads(parts))];
      if (this.#format === "stored") return [this.#name("storedRecord"), "(", layout, ")"];
      return call(this.#name("keepUnknown"), [[this.#name("object"), "(", layout, ")"]]);
    });
  }

  /** A constructor or record that exists only in the type. */
  unboxed(item: Model, build: Build): Model {
    return custom(() => {
      const value = this.#emitter.source.freeName("value", "inner");
      return callbackCall(this.#name("wrap"), [this.#print(item)], value, build([value]));
    });
  }

  tags(names: readonly string[]): Model {
    return custom(() => [this.#name("literal"), "(", array(names.map(tagDoc)), ")"]);
  }

  variant(cases: readonly (Case | Model)[], tagKey: string): Model {
    return custom(() => {
      const items = cases.map((it) => ({
        doc: "kind" in it ? call(this.#name("otherwise"), [this.#print(it)]) : this.#case(it),
      }));
      const list = bracketed("[", items, "]", { trailingComma: true, expanded: true });
      if (tagKey === "TAG") return [this.#name("storedVariant"), "(", list, ")"];
      return call(this.#name("storedVariant"), [["~tag=", literal(tagKey)], list]);
    });
  }

  #case({ tag, parts, build }: Case): Doc {
    const builder = parts.length > 0 ? this.#builder() : "_";
    const body = build(this.#reads(parts));
    if (tag === undefined)
      return call(this.#name("otherwise"), [
        callbackCall(this.#name("storedRecord"), [], builder, body),
      ]);
    const isFloat = typeof tag === "number" && (tag | 0) !== tag && Number.isInteger(tag);
    const value = tag === null ? this.#name("jsonNull") : literal(tag) + (isFloat ? "." : "");
    return callbackCall(this.#name("storedCase"), [value], builder, body);
  }

  #reads(parts: readonly Part[]): Doc[] {
    return parts.map(({ key, model, optional }) => {
      const codec = this.#print(optional ? this.option(model) : model);
      const read = call(`${this.#builder()}->${this.#name("field")}`, [literal(key), codec]);
      return optional ? builders.group(["(", read, ")"]) : read;
    });
  }

  #builder(): string {
    return this.#emitter.source.freeName("o", "obj");
  }

  #name(name: string): string {
    return `${this.#emitter.runtime()}.${name}`;
  }

  #print(model: Model): Doc {
    return printModel(model, this.#emitter);
  }
}

export function custom(code: () => Doc): Model {
  return { kind: "reference", code, target: {} };
}
