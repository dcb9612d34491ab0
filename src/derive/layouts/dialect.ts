import { Unsupported } from "../../findings/unsupported.ts";
import { tag } from "../../languages/rescript/spelling.ts";
import type { Definition, Names } from "../../languages/rescript/names.ts";
import type {
  Node,
  ObjectType,
  Type,
  TypeReference,
  TypeVariable,
} from "../../languages/rescript/syntax.ts";
import { attributeOf, findAll, pathText, stringValue } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import { primitive, wrap, type Case, type Model } from "../../model/model.ts";
import { record } from "../../model/rescript-code.ts";
import { quoted } from "../../plan/findings.ts";
import type { Format } from "../format.ts";
import {
  deriveType,
  type Dialect,
  type RecordShape,
  type VariantShape,
} from "../rescript/derive.ts";
import type { Site } from "../../languages/rescript/site.ts";
import {
  isConstant,
  modernTag,
  objectModel,
  polymorphicCase,
  recordModel,
  taggedCases,
} from "./cases.ts";
import { declarationOf, type KnownType } from "./known.ts";
import { impossibleTypeOf, standardTypeOf, type StandardType } from "./standard-types.ts";

export interface LayoutContext {
  readonly names: Names;
  readonly format: Format;
  /** Where the codec will stand. */
  readonly from: Site;
  /** The compiler's major version, which decides the tags of variants. */
  readonly major: number | undefined;
  /** The codec of a type of the project's, or undefined if it has none that `from` can use. */
  declared(definition: Definition, args: () => Model[]): Model | undefined;
  variable(name: string): Model | undefined;
}

/** Describes values as the compiler lays them out in JavaScript, and notes what it cannot. */
export class CompilerLayout implements Dialect {
  readonly unchecked: string[] = [];
  readonly impossible: string[] = [];
  needsVersion = false;
  readonly #context: LayoutContext;
  /** Stands for every type that gets no codec. */
  readonly skipped: Model;

  constructor(context: LayoutContext) {
    this.#context = context;
    this.skipped = primitive(context.format.unchecked);
  }

  known(type: KnownType): Model {
    if (type.kind === "written") return deriveType(this.#context.names, this, type);
    if (type.kind === "declared")
      return this.#declared(type.definition, () => [], type.definition.name.text);
    const items = type.args.map((it) => this.known(it));
    return type.kind === "tuple" ? { kind: "tuple", items } : this.#standard(type.name, items);
  }

  claim({ file, node }: Site<Type>): Model | undefined {
    if (node.kind === "functionType" || node.kind === "packageType")
      this.impossible.push("a function");
    if (node.kind === "objectType" && isPlainObject(node)) return this.#object({ file, node });
    const derivable = ["typeReference", "typeVariable", "tupleType", "recordType", "variantType"];
    if (
      derivable.includes(node.kind) ||
      (node.kind === "polyVariantType" && node.bound === "exact")
    )
      return undefined;
    return this.#skip(file.text.slice(node.start, node.end));
  }

  named(site: Site<TypeReference>, args: () => Model[]): Model {
    const { names } = this.#context;
    const text = pathText(site.node.path);
    const definition = declarationOf(names, site);
    if (definition) return this.#declared(definition, args, text);
    const path = names.foreignPath(site.file, site.node) ?? "";
    const [standard, impossible] = [standardTypeOf(path), impossibleTypeOf(path)];
    if (impossible) this.impossible.push(impossible);
    return standard ? this.#standard(standard, args()) : this.#skip(text);
  }

  variable({ node }: Site<TypeVariable>): Model {
    return this.#context.variable(node.name.text) ?? this.#skip(`'${node.name.text}`);
  }

  record(shape: RecordShape): Model {
    const { node, fields, build } = shape;
    const attributes =
      node.parent?.attributes.map((it) => shape.file.text.slice(it.start, it.end)) ?? [];
    if (attributes.some((it) => /deriving.*abstract/s.test(it)))
      throw new Unsupported("it is abstract");
    const [only] = fields;
    if (!only) throw new Unsupported("it has no fields");
    const { format } = this.#context;
    return isUnboxed(node)
      ? { kind: "unboxed", item: only.model, build: build() }
      : wrap(format.record, recordModel(format, fields, build));
  }

  variant(shape: VariantShape): Model {
    const { node, cases } = shape;
    const names = cases.map((it) => it.node.name.text);
    if (node.kind === "polyVariantType") {
      if (cases.every(isConstant))
        return { kind: "literal", values: names, spellings: names.map(tag) };
      return storedVariant(cases.map(polymorphicCase), "NAME");
    }
    if (names.length === 2 && names.includes("None") && names.includes("Some")) {
      throw new Unsupported("the compiler lays it out as an option");
    }
    const isModern = this.#isModern();
    if (!isUnboxed(node)) {
      const tagKey = node.parent && stringValue(attributeOf(node.parent, "tag")?.payload[0]);
      return storedVariant(
        taggedCases(this.#context.format, cases, isModern),
        (isModern && tagKey) || "TAG",
      );
    }
    const untagged = cases.map((it): Case | Model => {
      const [item] = it.args;
      if (it.fields) throw new Unsupported("it is unboxed around an inline record");
      return item
        ? { kind: "unboxed", item, build: it.build() }
        : { tag: modernTag(it), parts: [], build: it.build() };
    });
    const [only] = untagged;
    return only && "kind" in only && untagged.length === 1 ? only : storedVariant(untagged, "TAG");
  }

  #isModern(): boolean {
    this.needsVersion = true;
    return (this.#context.major ?? 0) >= 11;
  }

  #declared(definition: Definition, args: () => Model[], text: string): Model {
    return this.#context.declared(definition, args) ?? this.#skip(text);
  }

  #skip(type: string): Model {
    this.unchecked.push(quoted(type));
    return this.skipped;
  }

  #object({ file, node }: Site<ObjectType>): Model {
    const { names, format } = this.#context;
    const fields = node.fields.filter((it) => it.kind === "fieldDeclaration");
    const entries = fields.map(({ name, type }): [string, Model] => [
      name.text,
      deriveType(names, this, { file, node: type }),
    ]);
    const build = record(
      entries.map(([key], index) => [Code.literal(key), ": ", Code.part(index)]),
    );
    return wrap(format.record, objectModel(entries, build));
  }

  #standard(name: StandardType, [item = primitive("json"), other = item]: readonly Model[]): Model {
    const { format } = this.#context;
    switch (name) {
      case "string":
      case "int":
        return primitive(name);
      case "bool":
        return primitive("boolean");
      case "float":
        return primitive(format.number);
      case "unit":
        return primitive("storedUnit");
      case "json":
        return primitive(format.unknown);
      case "array":
      case "dict":
        return wrap(name, item);
      case "null":
        return wrap("nullable", item);
      case "list":
        return wrap("storedList", item);
      case "nullable":
        return wrap("storedNullable", item);
      case "option":
        return wrap(format.option, item);
      case "ref":
        return wrap(
          format.record,
          objectModel([["contents", item]], Code.object([["contents", Code.part(0)]])),
        );
      case "result":
        return this.#result(item, other);
    }
  }

  #result(...models: readonly Model[]): Model {
    const { names, from } = this.#context;
    const constructors = ["Ok", "Error"];
    if (
      constructors.some(
        (it) => names.lookup(from.file, from.node, "variant", it).kind === "definition",
      )
    ) {
      return this.#skip("result");
    }
    const cases = models.map((model, index): Case => {
      const name = constructors[index] ?? "";
      return {
        tag: this.#isModern() ? name : index,
        parts: [{ key: "_0", model }],
        build: Code.call(name, [Code.part(0)]),
      };
    });
    return storedVariant(cases, "TAG");
  }
}

function storedVariant(cases: readonly (Case | Model)[], tagKey: string): Model {
  return { kind: "storedVariant", cases, tagKey };
}

function isUnboxed({ parent }: Node): boolean {
  return (
    parent?.kind === "typeDeclaration" &&
    attributeOf(parent, "unboxed", "ocaml.unboxed") !== undefined
  );
}

/** Older compilers mangle keys with `_`, and the engine moves those that are numbers. */
function isPlainObject(node: ObjectType): boolean {
  const isPlain = node.fields.every(
    (it) => it.kind === "fieldDeclaration" && !/^_|__|^\d+$/.test(it.name.text),
  );
  return !node.open && node.fields.length > 0 && isPlain && findAll(node, "attribute").length === 0;
}
