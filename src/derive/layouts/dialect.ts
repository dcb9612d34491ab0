import { Unsupported } from "../../findings/unsupported.ts";
import { call, literal, record } from "../../languages/rescript/compose.ts";
import type { Definition, Names } from "../../languages/rescript/names.ts";
import type {
  Node,
  ObjectType,
  Type,
  TypeReference,
  TypeVariable,
} from "../../languages/rescript/syntax.ts";
import { attributeOf, findAll, pathText, stringValue } from "../../languages/rescript/tree.ts";
import { primitive, wrap, type Model } from "../../model/model.ts";
import { quoted } from "../findings.ts";
import {
  deriveType,
  type Dialect,
  type RecordShape,
  type VariantShape,
} from "../rescript/derive.ts";
import { type Site } from "../rescript/site.ts";
import { isConstant, modernTag, partOf, polymorphicCase, taggedCases } from "./cases.ts";
import type { Case, Forms } from "./forms.ts";
import { declarationOf, type Known } from "./known.ts";
import { impossibleTypeOf, standardTypeOf, type StandardType } from "./standard-types.ts";

export interface Setting {
  readonly names: Names;
  readonly forms: Forms;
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
  readonly #setting: Setting;
  readonly #forms: Forms;
  readonly #blind = new WeakSet<Model>();

  constructor(setting: Setting) {
    this.#setting = setting;
    this.#forms = setting.forms;
  }

  isUnchecked(model: Model): boolean {
    return this.#blind.has(model);
  }

  known(type: Known): Model {
    if (type.kind === "written") return deriveType(this.#setting.names, this, type);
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
    const { names } = this.#setting;
    const text = pathText(site.node.path);
    const definition = declarationOf(names, site);
    if (definition) return this.#declared(definition, args, text);
    const path = names.foreignPath(site.file, site.node) ?? "";
    const [standard, impossible] = [standardTypeOf(path), impossibleTypeOf(path)];
    if (impossible) this.impossible.push(impossible);
    return standard ? this.#standard(standard, args()) : this.#skip(text);
  }

  variable({ node }: Site<TypeVariable>): Model {
    return this.#setting.variable(node.name.text) ?? this.#skip(`'${node.name.text}`);
  }

  record(shape: RecordShape): Model {
    const { node, fields, build } = shape;
    const attributes =
      node.parent?.attributes.map((it) => shape.file.text.slice(it.start, it.end)) ?? [];
    if (attributes.some((it) => /deriving.*abstract/s.test(it)))
      throw new Unsupported("it is abstract");
    const [only] = fields;
    if (!only) throw new Unsupported("it has no fields");
    return isUnboxed(node)
      ? this.#forms.unboxed(only.model, build)
      : this.#forms.record(fields.map(partOf), build);
  }

  variant(shape: VariantShape): Model {
    const { node, cases } = shape;
    const names = cases.map((it) => it.node.name.text);
    if (node.kind === "polyVariantType") {
      if (cases.every(isConstant)) return this.#forms.tags(names);
      return this.#forms.variant(cases.map(polymorphicCase), "NAME");
    }
    if (names.length === 2 && names.includes("None") && names.includes("Some")) {
      throw new Unsupported("the compiler lays it out as an option");
    }
    const isModern = this.#isModern();
    if (!isUnboxed(node)) {
      const tagKey = node.parent && stringValue(attributeOf(node.parent, "tag")?.payload[0]);
      return this.#forms.variant(taggedCases(cases, isModern), (isModern && tagKey) || "TAG");
    }
    const untagged = cases.map((it): Case | Model => {
      const [item] = it.args;
      if (it.fields) throw new Unsupported("it is unboxed around an inline record");
      return item
        ? this.#forms.unboxed(item, it.build)
        : { tag: modernTag(it), parts: [], build: it.build };
    });
    const [only] = untagged;
    return only && "kind" in only && untagged.length === 1
      ? only
      : this.#forms.variant(untagged, "TAG");
  }

  #isModern(): boolean {
    this.needsVersion = true;
    return (this.#setting.major ?? 0) >= 11;
  }

  #declared(definition: Definition, args: () => Model[], text: string): Model {
    return this.#setting.declared(definition, args) ?? this.#skip(text);
  }

  #skip(type: string): Model {
    const model = this.#forms.unchecked();
    this.unchecked.push(quoted(type));
    this.#blind.add(model);
    return model;
  }

  #object({ file, node }: Site<ObjectType>): Model {
    const fields = node.fields.filter((it) => it.kind === "fieldDeclaration");
    const parts = fields.map(({ name, type }) => ({
      key: name.text,
      model: deriveType(this.#setting.names, this, { file, node: type }),
    }));
    return this.#forms.record(parts, (reads) =>
      record(parts.map(({ key }, index) => ({ doc: [literal(key), ": ", reads[index] ?? ""] }))),
    );
  }

  #standard(name: StandardType, [item = primitive("json"), other = item]: readonly Model[]): Model {
    const forms = this.#forms;
    switch (name) {
      case "string":
      case "int":
        return primitive(name);
      case "bool":
        return primitive("boolean");
      case "float":
        return forms.call("storedFloat", "float");
      case "unit":
        return forms.call("storedUnit", "storedUnit");
      case "json":
        return forms.call("storedUnchecked", "json");
      case "array":
      case "dict":
        return wrap(name, item);
      case "null":
        return wrap("nullable", item);
      case "list":
        return forms.call("storedList", "storedList", item);
      case "nullable":
        return forms.call("storedNullable", "storedNullable", item);
      case "option":
        return forms.option(item);
      case "ref":
        return forms.record([{ key: "contents", model: item }], ([read = ""]) =>
          record([{ doc: ["contents: ", read] }]),
        );
      case "result":
        return this.#result(item, other);
    }
  }

  #result(...models: readonly Model[]): Model {
    const { names, from } = this.#setting;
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
        build: (reads) => call(name, reads),
      };
    });
    return this.#forms.variant(cases, "TAG");
  }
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
