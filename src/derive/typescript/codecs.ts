import type { EditBuffer } from "../../languages/javascript/edit-buffer.ts";
import { declare } from "../../languages/javascript/holes.ts";
import { Code } from "../../model/code.ts";
import {
  primitive,
  reference,
  wrap,
  type Member,
  type Model,
  type ReferenceModel,
  type WrapperName,
} from "../../model/model.ts";
import { camelCase } from "../../model/naming.ts";
import { objectOf } from "../../model/values.ts";
import type { Format } from "../format.ts";
import type { TypeNames } from "./naming.ts";
import {
  alternativesOf,
  below,
  expanded,
  type LiteralShape,
  type NamedShape,
  union,
  type ObjectShape,
  type Shape,
} from "./shape.ts";

/** The codecs that one file gets. Each holds its values as they are in the JSON, and only checks. */
export class Codecs {
  readonly #buffer: EditBuffer;
  readonly #naming: TypeNames;
  readonly #format: Format;
  readonly #optional: WrapperName;
  readonly #constants = new Map<Shape, ReferenceModel>();
  readonly #statements: Code[] = [];

  /** `exactOptional` is the compiler option under which `a?: T` does not take undefined. */
  constructor(buffer: EditBuffer, naming: TypeNames, format: Format, exactOptional: boolean) {
    this.#buffer = buffer;
    this.#naming = naming;
    this.#format = format;
    this.#optional = exactOptional ? "ifDefined" : "optional";
  }

  /** The declarations, each after those that it needs. */
  get statements(): readonly Code[] {
    return this.#statements;
  }

  /** The codecs that have names. */
  get defined(): { readonly name: string; readonly model: Model }[] {
    return [...this.#constants.values()].flatMap(({ code, target: { model } }) =>
      model && typeof code === "string" ? [{ name: code, model }] : [],
    );
  }

  /** The codec for a site. One that holds an object is not built anew for each call. */
  modelAt(shape: Shape, subject: string): Model {
    const holdsObject = (it: Shape): boolean =>
      it.kind === "object"
        ? it.properties.length > 0 || (it.index !== undefined && holdsObject(it.index))
        : "item" in it
          ? holdsObject(it.item)
          : "items" in it && it.items.some(holdsObject);
    return holdsObject(shape) ? this.#constant(shape, subject, shape) : this.#model(shape);
  }

  /** Whether the compiler will infer for its codec the very type that was written. */
  keepsItsType(shape: Shape): boolean {
    if (shape.kind === "array") return this.keepsItsType(shape.item);
    if (shape.kind === "union") return shape.items.every((it) => this.keepsItsType(it));
    if (shape.kind !== "named")
      return /^(string|number|boolean|literal)$/.test(shape.kind) && !("member" in shape);
    return this.#constants.has(shape) && this.#naming.typeText(shape, false) !== undefined;
  }

  #model(shape: Shape): Model {
    const { number, unknown, unchecked } = this.#format;
    if (isUnchecked(shape)) return primitive(unchecked);
    switch (shape.kind) {
      case "string":
      case "boolean":
        return primitive(shape.kind);
      case "number":
        return primitive(number);
      case "unknown":
        return primitive(unknown);
      case "Date":
        return this.#revivedDate();
      case "array":
        return wrap("array", this.#model(shape.item));
      case "tuple": {
        const takesUndefined = this.#format.holdsUndefined && this.#optional === "optional";
        const from = (takesUndefined ? shape.optionalFrom : undefined) ?? Infinity;
        const items = shape.items.map((it, index) =>
          this.#model(index < from ? it : union([it, { kind: "undefined" }])),
        );
        return { kind: "tuple", items };
      }
      case "object":
        return this.#object(shape);
      case "named": {
        const body = shape.body();
        // `@typedef {import("./a.js").User} User` only brings a type into the file.
        const isImport = body.kind === "named" && body.declaration.name === shape.declaration.name;
        return isImport || /^(string|number|boolean|unknown)$/.test(expanded(shape).kind)
          ? this.#model(body)
          : this.#constant(shape, subjectOf(shape), body);
      }
      default:
        return this.#union(shape.kind === "union" ? shape.items : [shape]);
    }
  }

  #union(items: readonly Shape[]): Model {
    const isNull = (it: Shape): boolean => it.kind === "literal" && it.value === null;
    const defined = items.filter((it) => it.kind !== "undefined");
    if (defined.length < items.length) return wrap(this.#format.option, this.#union(defined));
    const present = items.filter((it) => !isNull(it));
    const literals = items.filter((it) => it.kind === "literal");
    if (
      present.length > 0 &&
      present.length < items.length &&
      !mayBeAbsent({ kind: "union", items })
    ) {
      return wrap("nullable", this.#union(present));
    }
    const others = items.filter((it) => it.kind !== "literal").map((it) => this.#model(it));
    const models = literals.length > 0 ? [this.#literals(literals), ...others] : others;
    const [only] = models;
    if (only && models.length === 1) return only;
    // A union does not pass on what a member makes of an absent key.
    const either: Model = { kind: "oneOf", items: models };
    return mayBeAbsent({ kind: "union", items }) ? wrap(this.#format.option, either) : either;
  }

  #literals(shapes: readonly LiteralShape[]): Model {
    const members = shapes.map(
      ({ member }) => member && this.#naming.enumMember(member.of)?.(member.name),
    );
    const values = shapes.map((it) => it.value);
    const spellings = values.map((value, index) => members[index] ?? Code.literal(value));
    const model: Model = { kind: "literal", values, spellings };
    // An enum is an object, which may not exist yet where the codec is defined.
    return members.some(Boolean) ? wrap("lazy", model) : model;
  }

  #object({ properties, index }: ObjectShape): Model {
    if (index && properties.length === 0) return wrap("dict", this.#model(index));
    // Tags go first, so that a union turns down the wrong member before it reads the rest.
    const tags = properties.filter((it) => expanded(it.shape).kind === "literal");
    const members = [...new Set([...tags, ...properties])].map(
      ({ name, optional, shape }): Member => {
        const present =
          shape.kind === "unknown" && !optional
            ? this.#union([shape, { kind: "undefined" }])
            : this.#model(shape);
        return { name, key: name, model: optional ? wrap(this.#optional, present) : present };
      },
    );
    const object = objectOf(members);
    if (!index) return wrap(this.#format.record, object);
    return { kind: "keepUnknown", items: [object, this.#model(index)] };
  }

  #revivedDate(): Model {
    const code = this.#buffer.script.typescript
      ? "(it): it is Date => it instanceof Date"
      : Code.fn(["it"], "it instanceof Date");
    const message = Code.literal("expected a Date");
    return { kind: "refine", item: primitive("json"), code, message };
  }

  #constant(shape: Shape, subject: string, body: Shape): Model {
    const known = this.#constants.get(shape);
    if (known) return known.target.model ? known : wrap("lazy", known);
    const name = this.#buffer.freeName(subject + this.#format.javascriptSuffix);
    const constant = reference(name);
    this.#constants.set(shape, constant);
    constant.target.model = this.#model(body);
    this.#statements.push(this.#declaration(shape, name, constant.target.model));
    return constant;
  }

  /** With its type, the compiler notices when the two drift apart. Recursion cannot do without. */
  #declaration(shape: Shape, name: string, model: Model): Code {
    const { script } = this.#buffer;
    const value = Code.codec(model);
    const type =
      shape.kind === "named" ? this.#naming.typeText(shape, below(shape).has(shape)) : undefined;
    if (type === undefined) return declare(script, name, value);
    const codec = [Code.runtime("Codec"), `<${type}>`];
    if (script.typescript) return declare(script, [name, ": ", codec], value);
    return ["/** @type {", codec, "} */", Code.newline, declare(script, name, value)];
  }
}

/** A union with a member that takes anything checks nothing. */
export function isUnchecked(shape: Shape): boolean {
  return alternativesOf(shape).some((it) => it.kind === "opaque" || it.kind === "any");
}

function mayBeAbsent(shape: Shape): boolean {
  return alternativesOf(shape).some((it) => it.kind === "undefined");
}

function subjectOf({ declaration, args }: NamedShape): string {
  const words = (shape: Shape): string[] =>
    shape.kind === "named" ? [shape.declaration.name, ...shape.args.flatMap(words)] : [shape.kind];
  return camelCase([...args.flatMap(words), declaration.name].join(" "));
}
