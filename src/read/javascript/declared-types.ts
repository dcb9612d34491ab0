// What the project's own type declarations say, as far as that can be told without a type checker.
import type * as t from "@babel/types";
import { TypeScope } from "../../derive/typescript/scope.ts";
import { globalName } from "../../languages/javascript/effects.ts";
import type { SourceContext } from "../../languages/javascript/modules/origins.ts";
import { Resolver } from "../../languages/javascript/modules/resolver.ts";
import type { Located } from "../../languages/javascript/script.ts";
import { descendants, literalOf } from "../../languages/javascript/syntax.ts";
import {
  isTypeKeyword,
  itemTypeOf,
  referenceName,
} from "../../languages/javascript/type-annotations.ts";
import { memoize } from "../../languages/memoize.ts";
import { isWrapper } from "../../model/acceptance.ts";
import type { Literal, Model } from "../../model/model.ts";
import { capitalize } from "../../model/naming.ts";
import { partsOf } from "../../model/properties.ts";
import type { Project } from "../../project/project.ts";

/** The type of a property. */
export interface Property extends Located {
  readonly optional: boolean;
}

/** How many declarations deep a type is followed. */
const DEEPEST = 12;

export class DeclaredTypes {
  readonly #scope: TypeScope;

  private constructor(project: Project) {
    this.#scope = new TypeScope(project, Resolver.of(project));
  }

  static readonly of = memoize((project: Project) => new DeclaredTypes(project));

  /** The type behind annotations and aliases. For an interface or a class, that is its declaration. */
  resolve(type: Located, depth = 0): Located {
    const { script, node } = type;
    if (node.type === "TSTypeAnnotation" || node.type === "TSParenthesizedType")
      return this.resolve({ script, node: node.typeAnnotation }, depth);
    const name = node.type === "Identifier" ? node.name : referenceName(node);
    const found =
      name === undefined || depth > DEEPEST ? undefined : this.#scope.lookup(type, name);
    const [only, second] = found?.kind === "declaration" ? found.nodes : [];
    if (found?.kind !== "declaration" || !only || second) return type;
    const inner = only.type === "TSTypeAliasDeclaration" ? only.typeAnnotation : only;
    return this.resolve({ script: found.script, node: inner }, depth + 1);
  }

  /** What a type says of a value if it says nothing, or only that it is JSON or has keys. */
  opennessOf(type: Located, depth = 0): "unknown" | "any" | "json" | undefined {
    const at = this.resolve(type);
    const { script, node } = at;
    if (node.type === "TSAnyKeyword") return "any";
    if (node.type === "TSUnknownKeyword" || node.type === "TSObjectKeyword") return "unknown";
    if (depth > DEEPEST) return undefined;
    if (node.type === "TSUnionType") {
      const options = this.#optionsOf(at);
      const has = (kind: string): boolean => options.some((it) => it.node.type === kind);
      if (has("TSStringKeyword") && has("TSNumberKeyword"))
        return options.some((it) => this.#valueOf(it)) ? "json" : undefined;
      const [only, second] = options.filter((it) => !/Null|Undefined/.test(it.node.type));
      return only && !second ? this.opennessOf(only, depth + 1) : undefined;
    }
    const value = this.#valueOf(at);
    if (value) return this.opennessOf(value, depth + 1);
    if (this.#shareOfUnknowns(at) === 1) return "unknown";
    // Only its name tells of a type that another package declares.
    const isNamed =
      script.typescript && new RegExp(`^${jsonTypeName}$`).test(referenceName(node) ?? "");
    return isNamed ? "json" : undefined;
  }

  /** Whether a type says that a value has any keys, and nothing of them. */
  isDictionary(type: Located): boolean {
    return !!this.#valueOf(this.resolve(type)) && !!this.opennessOf(type);
  }

  /** Whether a type names the keys of a value and says of most that they are `unknown`. */
  isUnchecked(type: Located): boolean {
    return this.#shareOfUnknowns(this.resolve(type)) > 0.5;
  }

  /** Whether a type is an intersection, or is another package's and so may be one. */
  mayBeBrand(type: Located): boolean {
    return this.#optionsOf(type).some(
      ({ node }) =>
        node.type === "TSIntersectionType" ||
        (node.type === "TSTypeReference" &&
          !/^(NonNullable|Exclude|Extract)$/.test(referenceName(node) ?? "Extract")),
    );
  }

  /** Zero for a type with fewer than two such properties. */
  #shareOfUnknowns(type: Located): number {
    const bases = basesOf(type.node).map((node) => this.resolve({ script: type.script, node }));
    const members = [type, ...bases].flatMap((it) => membersOf(it.node));
    const unknown = members.filter(
      (it) =>
        it.type === "TSPropertySignature" &&
        it.typeAnnotation?.typeAnnotation.type === "TSUnknownKeyword",
    );
    return unknown.length < 2 ? 0 : unknown.length / members.length;
  }

  /** Whether the text of a type means the same at another place. */
  meansTheSameAt(type: Located, other: Located): boolean {
    return descendants(type.node).every((node) => {
      if (node.type !== "TSTypeReference")
        return node.type !== "TSTypeQuery" && node.type !== "TSImportType";
      const name = referenceName(node);
      return (
        name !== undefined &&
        this.#scope.lookup({ ...type, node }, name) === this.#scope.lookup(other, name)
      );
    });
  }

  propertyOf(type: Located, key: string, depth = 0): Property | undefined {
    const at = this.resolve(type);
    const { script, node } = at;
    for (const member of membersOf(node)) {
      const declared = member.type === "TSParameterProperty" ? member.parameter : member;
      const isProperty =
        declared.type === "TSPropertySignature" || declared.type === "ClassProperty";
      const name = isProperty && !declared.computed ? declared.key : declared;
      if ((name.type === "Identifier" ? name.name : literalOf(name)) !== key) continue;
      const annotation = "typeAnnotation" in declared && declared.typeAnnotation;
      const optional = "optional" in declared && declared.optional === true;
      return annotation ? { script, node: annotation, optional } : undefined;
    }
    const value = this.#valueOf(at);
    if (value) return { ...value, optional: false };
    return (depth > DEEPEST ? [] : basesOf(node))
      .map((it) => this.propertyOf({ script, node: it }, key, depth + 1))
      .find(Boolean);
  }

  /** Whether the type that TypeScript infers for a model's value is plainly assignable to a declared one. */
  fits(model: Model, type: Located | Property, depth = 0): boolean {
    const options = this.#optionsOf(type);
    const has = (kind: string): boolean =>
      options.some((it) => it.node.type === `TS${kind}Keyword`);
    if (has("Any") || has("Unknown")) return true;
    if (depth > DEEPEST) return false;
    const inner = (item: Model, to: Located = type): boolean => this.fits(item, to, depth + 1);
    const takes = (value: Literal): boolean =>
      has(value === null ? "Null" : capitalize(typeof value)) ||
      options.some(
        ({ node }) => node.type === "TSLiteralType" && literalOf(node.literal) === value,
      );
    const takesUndefined = has("Undefined") || ("optional" in type && type.optional);
    const isSame = (declared: Located): boolean =>
      this.#optionsOf(declared).every((it) => options.some((option) => areSame(it, option)));
    const declared = declaredTypeOf(model);
    if (declared) return isSame(declared);
    switch (model.kind) {
      case "primitive":
        return /^(string|boolean|number|int|safeInt)$/.test(model.name)
          ? has(capitalize(/int$/i.test(model.name) ? "number" : model.name))
          : false;
      case "literal":
        return model.values.every(takes);
      case "constant":
        return model.literal !== undefined && takes(model.literal);
      case "reference":
        return !!model.target.model && inner(model.target.model);
      case "oneOf":
        return model.items.every((it) => inner(it));
      case "pipe":
        return inner(model.items[1]);
      case "refine":
      case "withError":
      case "at":
        return inner(model.item);
      case "withDefault":
        return (
          (model.literal === undefined
            ? model.value === "undefined" && takesUndefined
            : takes(model.literal)) && inner(model.item)
        );
      case "when":
        return takesUndefined && model.fallback === undefined && inner(model.item);
      case "map": {
        let { item } = model;
        while (model.givesEmpty && isWrapper(item, "orUndefined", "nullable")) item = item.item;
        return model.givesEmpty ? inner(item) : !!model.gives && has(capitalize(model.gives));
      }
      case "variant":
        return partsOf(model).every((it) => inner(it));
      case "object":
        return options.some((it) => this.#fitsObject(model, it, depth));
      case "wrapper":
        if (model.name === "array")
          return options.some(({ script, node }) => {
            const item = itemTypeOf(script, node);
            return !!item && inner(model.item, { script, node: item });
          });
        if (model.name === "dict" || model.name === "entries")
          return options.some((it) => {
            const value = this.#valueOf(it);
            return !!value && inner(model.item, value);
          });
        if (model.name === "nullable") return has("Null") && inner(model.item);
        if (model.literal !== undefined) return takes(model.literal) && inner(model.item);
        if (isWrapper(model, "orUndefined", "ifDefined", "optional"))
          return takesUndefined && model.fallback === undefined && inner(model.item);
        return (
          isWrapper(model, "lazy", "catching", "evenIfAbsent", "required") && inner(model.item)
        );
      default:
        return false;
    }
  }

  #fitsObject({ members }: Model & { kind: "object" }, type: Located, depth: number): boolean {
    if (members.length === 0) return !!this.#valueOf(type);
    return members.every(({ name, model }) => {
      const property = this.propertyOf(type, name);
      return !!property && this.fits(model, property, depth + 1);
    });
  }

  /** The members of a union, or the type itself. */
  #optionsOf(type: Located, depth = 0): Located[] {
    const { script, node } = this.resolve(type);
    return node.type === "TSUnionType" && depth < DEEPEST
      ? node.types.flatMap((it) => this.#optionsOf({ script, node: it }, depth + 1))
      : [{ script, node }];
  }

  /** The `T` of `Record<string, T>` and of `{ [key: string]: T }`. */
  #valueOf({ script, node }: Located): Located | undefined {
    const [key, value] = node.type === "TSTypeReference" ? (node.typeParameters?.params ?? []) : [];
    if (referenceName(node) === "Record")
      return value && key?.type !== "TSLiteralType" && key?.type !== "TSUnionType"
        ? { script, node: value }
        : undefined;
    const [only, second] = membersOf(node);
    const annotation = only?.type === "TSIndexSignature" && !second && only.typeAnnotation;
    return annotation ? { script, node: annotation } : undefined;
  }
}

/** The types that the user declared for the values of casts, of the targets of references, and of the code of type guards. */
export const declaredTypes = new WeakMap<object, Located>();

export function declaredTypeOf(model: Model): Located | undefined {
  const key =
    model.kind === "reference" ? model.target : model.kind === "refine" ? model.code : model;
  return typeof key === "string" ? undefined : declaredTypes.get(key);
}

function areSame(a: Located, b: Located): boolean {
  const isOwn =
    a.script === b.script ||
    !/[A-Z]/.test(a.script.slice(a.node).replaceAll(/\b(Record|Array|Date)\b/g, ""));
  return a.node === b.node || (isOwn && a.script.slice(a.node) === b.script.slice(b.node));
}

function membersOf(node: t.Node): readonly t.Node[] {
  if (node.type === "TSTypeLiteral") return node.members;
  if (node.type === "TSInterfaceDeclaration") return node.body.body;
  if (node.type !== "ClassDeclaration") return [];
  return node.body.body.flatMap((it): t.Node[] =>
    it.type === "ClassMethod" && it.kind === "constructor"
      ? it.params.filter((parameter) => parameter.type === "TSParameterProperty")
      : [it],
  );
}

function basesOf(node: t.Node): readonly t.Node[] {
  if (node.type === "TSInterfaceDeclaration") return node.extends?.map((it) => it.expression) ?? [];
  if (node.type === "TSIntersectionType") return node.types;
  return node.type === "ClassDeclaration" && node.superClass ? [node.superClass] : [];
}

export const jsonTypeName = String.raw`\w*(?:Json|JSON)(?:Value|Object|Array|Data|Like|Map|Record)?`;

/** Whether TypeScript takes an `unknown` where this expression stands. */
export function takesUnknown({ script, origins }: SourceContext, node: t.Node): boolean {
  const parent = script.parent(node);
  if (parent?.type === "UnaryExpression")
    return parent.operator === "typeof" || parent.operator === "!";
  if (parent?.type !== "CallExpression")
    return parent?.type === "TemplateLiteral" || parent?.type === "TSAsExpression";
  const global = globalName(script, parent.callee);
  if (global)
    return /^(String|Number|Boolean|JSON\.stringify|Array\.isArray|Number\.is\w+|console\.\w+)$/.test(
      global,
    );
  const callee = origins.functionOf(script, parent.callee);
  const parameter = callee?.fn.params[parent.arguments.findIndex((it) => it === node)];
  return (
    !!callee &&
    parameter?.type === "Identifier" &&
    isTypeKeyword(callee.script, parameter.typeAnnotation, "unknown", "any")
  );
}
