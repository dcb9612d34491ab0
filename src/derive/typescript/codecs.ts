import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { arrow, declaration, literal, runtimeCall } from "../../languages/javascript/compose.ts";
import type { EditBuffer } from "../../languages/javascript/edit-buffer.ts";
import { printModel } from "../../emit/javascript/model.ts";
import { deferredTarget, primitive, wrap, type Member, type Model } from "../../model/model.ts";
import { camelCase } from "../../model/naming.ts";
import type { Naming } from "./naming.ts";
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

/** How values are held as JSON, in the names of the runtime's exports. */
export interface Dialect {
  /** What the names of its codecs end in. */
  readonly suffix: string;
  readonly number: string;
  readonly unknown: string;
  readonly unchecked: string;
  /** Wraps an object, so that the keys which its type does not name stay. */
  readonly record: string;
  readonly orUndefined: string;
  /** Whether an item of an array can be undefined. */
  readonly holdsUndefined: boolean;
}

interface Constant {
  readonly name: string;
  model: Model | undefined;
}

/** The codecs that one file gets. Each holds its values as they are in the JSON, and only checks. */
export class Codecs {
  readonly #buffer: EditBuffer;
  readonly #naming: Naming;
  readonly #dialect: Dialect;
  readonly #optional: string;
  readonly #constants = new Map<Shape, Constant>();
  readonly #statements: Doc[] = [];

  /** `exactOptional` is the compiler option under which `a?: T` does not take undefined. */
  constructor(buffer: EditBuffer, naming: Naming, dialect: Dialect, exactOptional: boolean) {
    this.#buffer = buffer;
    this.#naming = naming;
    this.#dialect = dialect;
    this.#optional = exactOptional ? "ifDefined" : "optional";
  }

  /** The declarations, each after those that it needs. */
  get statements(): readonly Doc[] {
    return this.#statements;
  }

  /** The codec for a site. One that holds an object is not built anew for each call. */
  expression(shape: Shape, subject: string): Doc {
    const holdsObject = (it: Shape): boolean =>
      it.kind === "object"
        ? it.properties.length > 0 || (it.index !== undefined && holdsObject(it.index))
        : "item" in it
          ? holdsObject(it.item)
          : "items" in it && it.items.some(holdsObject);
    return this.#print(
      holdsObject(shape) ? this.#constant(shape, subject, shape) : this.#model(shape),
    );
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
    const { number, unknown, unchecked } = this.#dialect;
    if (isUnchecked(shape)) return this.#call(unchecked);
    switch (shape.kind) {
      case "string":
      case "boolean":
        return primitive(shape.kind);
      case "number":
        return this.#call(number);
      case "unknown":
        return this.#call(unknown);
      case "Date":
        return this.#revivedDate();
      case "array":
        return wrap("array", this.#model(shape.item));
      case "tuple": {
        const takesUndefined = this.#dialect.holdsUndefined && this.#optional === "optional";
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
    if (defined.length < items.length)
      return this.#call(this.#dialect.orUndefined, this.#union(defined));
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
    return mayBeAbsent({ kind: "union", items })
      ? this.#call(this.#dialect.orUndefined, either)
      : either;
  }

  #literals(shapes: readonly LiteralShape[]): Model {
    const values: Model = { kind: "literal", values: shapes.map((it) => it.value) };
    const spell = ({ member, value }: LiteralShape): Doc =>
      (member && this.#naming.enumMember(member.of)?.(member.name)) ??
      literal(this.#buffer.style, value);
    const model: Model = {
      kind: "reference",
      code: () => runtimeCall(this.#buffer, "literal", shapes.map(spell)),
      target: deferredTarget(() => values),
    };
    // An enum is an object, which may not exist yet where the codec is defined.
    return shapes.some(({ member }) => member && this.#naming.enumMember(member.of))
      ? wrap("lazy", model)
      : model;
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
        return { name, key: name, model: optional ? this.#call(this.#optional, present) : present };
      },
    );
    const object: Model = { kind: "object", layout: "named", members, anyInput: false };
    if (!index) return this.#call(this.#dialect.record, object);
    return this.#call("keepUnknown", object, this.#model(index));
  }

  #revivedDate(): Model {
    const { style, script } = this.#buffer;
    const test = script.typescript
      ? "(it): it is Date => it instanceof Date"
      : arrow(style, ["it"], "it instanceof Date");
    const code = (): Doc =>
      runtimeCall(this.#buffer, "refine", [
        this.#print(primitive("json")),
        test,
        literal(style, "expected a Date"),
      ]);
    return { kind: "reference", code, target: {} };
  }

  #constant(shape: Shape, subject: string, body: Shape): Model {
    const known = this.#constants.get(shape);
    const constant = known ?? {
      name: this.#buffer.freeName(subject + this.#dialect.suffix),
      model: undefined,
    };
    const reference: Model = {
      kind: "reference",
      code: () => constant.name,
      target: deferredTarget(() => constant.model),
    };
    if (known) return known.model ? reference : wrap("lazy", reference);
    this.#constants.set(shape, constant);
    constant.model = this.#model(body);
    this.#statements.push(this.#declaration(shape, constant.name, constant.model));
    return reference;
  }

  /** With its type, the compiler notices when the two drift apart. Recursion cannot do without. */
  #declaration(shape: Shape, name: string, model: Model): Doc {
    const { style, script } = this.#buffer;
    const type =
      shape.kind === "named" ? this.#naming.typeText(shape, below(shape).has(shape)) : undefined;
    const codec = `${this.#buffer.runtime()}.Codec<${type}>`;
    const value = this.#print(model);
    if (type === undefined || script.typescript)
      return declaration(style, type ? `${name}: ${codec}` : name, value);
    return [`/** @type {${codec}} */`, builders.hardline, declaration(style, name, value)];
  }

  #call(name: string, ...args: Model[]): Model {
    const hug = args.length === 1 && args[0]?.kind === "object";
    const code = (): Doc =>
      args.length === 0
        ? `${this.#buffer.runtime()}.${name}`
        : runtimeCall(
            this.#buffer,
            name,
            args.map((it) => this.#print(it)),
            hug,
          );
    return { kind: "reference", code, target: deferredTarget(() => args[0]) };
  }

  #print(model: Model): Doc {
    return printModel(model, this.#buffer);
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
