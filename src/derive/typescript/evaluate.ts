import type * as t from "@babel/types";
import type { Script } from "../../languages/javascript/script.ts";
import { literalOf } from "../../languages/javascript/syntax.ts";
import { constantShape, enumShape } from "./constants.ts";
import {
  extended,
  indexed,
  intersection,
  keysOf,
  standardClasses,
  standardTypes,
} from "./operators.ts";
import type { Declaration, Meaning, Place, TypeScope } from "./scope.ts";
import { alternativesOf, opaque, union, type NamedShape, type Shape } from "./shape.ts";
import { keywords, objectOf, tupleOf } from "./written.ts";

interface Environment extends Place {
  readonly parameters: ReadonlyMap<string, Shape>;
}

/** A generic type that recurs with ever larger arguments has no end. */
const LONGEST_ARGUMENTS = 2000;

/** Turns written types into shapes. Make one for each pass. */
export class Evaluator {
  readonly scope: TypeScope;
  readonly #instances = new Map<Declaration, Map<string, NamedShape>>();
  readonly #written = new Map<string, Shape>();
  readonly #serials = new Map<unknown, number>();
  readonly #spellings = new Map<Declaration, Map<Script, string>>();

  constructor(scope: TypeScope) {
    this.scope = scope;
  }

  /** Types that are written alike give one shape, and so one codec. */
  shapeOf(place: Place, type: t.TSType): Shape {
    const shape = this.#shape({ ...place, parameters: new Map() }, type);
    const key = this.#keyOf([shape]);
    const first = this.#written.get(key) ?? shape;
    this.#written.set(key, first);
    return first;
  }

  /** A name under which the top level of a file was seen to know a type. */
  spelling(script: Script, declaration: Declaration): string | undefined {
    return this.#spellings.get(declaration)?.get(script);
  }

  #shape(at: Environment, type: t.Node | null | undefined): Shape {
    if (!type) return { kind: "any" };
    return keywords[type.type] ?? this.#compound(at, type) ?? opaque("a type that is computed");
  }

  #compound(at: Environment, type: t.Node): Shape | undefined {
    const shape = (part: t.Node): Shape => this.#shape(at, part);
    switch (type.type) {
      case "TSTypeAnnotation":
      case "TSParenthesizedType":
      case "TSOptionalType":
        return shape(type.typeAnnotation);
      case "TSNamedTupleMember":
        return shape(type.elementType);
      case "TSLiteralType": {
        const value = literalOf(type.literal);
        return value === undefined ? opaque("a template literal type") : { kind: "literal", value };
      }
      case "TSArrayType":
        return { kind: "array", item: shape(type.elementType) };
      case "TSTupleType":
        return tupleOf(type, type.elementTypes.map(shape));
      case "TSUnionType":
        return union(type.types.map(shape));
      case "TSIntersectionType":
        return type.types.map(shape).reduce(intersection);
      case "TSTypeLiteral":
        return type.members.length === 0
          ? opaque("`{}`")
          : objectOf(type.members, (it) => this.#shape(at, it));
      case "TSTypeOperator":
        if (type.operator === "readonly") return shape(type.typeAnnotation);
        return type.operator === "keyof" ? keysOf(shape(type.typeAnnotation)) : undefined;
      case "TSIndexedAccessType":
        return indexed(shape(type.objectType), shape(type.indexType));
      case "TSTypeQuery":
        return constantShape(at, type.exprName);
      case "TSTypeReference":
        return this.#reference(at, pathOf(type.typeName), type.typeParameters);
      case "TSExpressionWithTypeArguments":
        return this.#reference(at, pathOf(type.expression), type.typeParameters);
      case "TSImportType": {
        const module = this.scope.module(at.script, type.argument.value);
        const path = type.qualifier ? pathOf(type.qualifier) : [];
        return (
          this.#follow(module, path, this.#arguments(at, type.typeParameters)) ??
          opaque(`\`${path.join(".")}\``)
        );
      }
      default:
        return undefined;
    }
  }

  #arguments(at: Environment, list: t.TSTypeParameterInstantiation | null | undefined): Shape[] {
    return list?.params.map((it) => this.#shape(at, it)) ?? [];
  }

  #reference(
    at: Environment,
    path: readonly string[],
    list: t.TSTypeParameterInstantiation | null | undefined,
  ): Shape {
    const [head = "", ...rest] = path;
    const name = path.join(".");
    const parameter = at.parameters.get(name);
    if (parameter) return parameter;
    const args = this.#arguments(at, list);
    const meaning = this.scope.lookup(at, head);
    if (meaning) {
      const isAtTop =
        meaning === this.scope.lookup({ ...at, node: at.script.program }, head) ||
        meaning.kind === "module";
      const note = (declaration: Declaration, depth: number): void => {
        const spellings = this.#spellings.get(declaration) ?? new Map<Script, string>();
        if (isAtTop)
          this.#spellings.set(
            declaration,
            spellings.set(at.script, path.slice(0, depth + 1).join(".")),
          );
      };
      return this.#follow(meaning, rest, args, note) ?? opaque(`\`${name}\``);
    }
    if (standardClasses.test(name)) return { kind: "impossible", what: `a \`${name}\`` };
    const [first = { kind: "any" }, second = first] = args;
    return standardTypes.get(name)?.(first, second) ?? opaque(`\`${name}\``);
  }

  #follow(
    head: Meaning,
    path: readonly string[],
    args: readonly Shape[],
    note?: (declaration: Declaration, depth: number) => void,
  ): Shape | undefined {
    let meaning = head;
    for (let depth = 0; ; depth++) {
      const step = path[depth];
      if (meaning.kind === "declaration") note?.(meaning, depth);
      if (step === undefined)
        return meaning.kind === "declaration" ? this.#instance(meaning, args) : undefined;
      if (
        meaning.kind === "declaration" &&
        meaning.nodes.some((it) => it.type === "TSEnumDeclaration")
      ) {
        return alternativesOf(enumShape(meaning)).find(
          (it) => it.kind === "literal" && it.member?.name === step,
        );
      }
      meaning = this.scope.member(meaning, step);
    }
  }

  #keyOf(shapes: readonly Shape[]): string {
    return JSON.stringify(shapes, (name, part: unknown) => {
      if (name !== "declaration" && name !== "of") return part;
      if (!this.#serials.has(part)) this.#serials.set(part, this.#serials.size);
      return this.#serials.get(part);
    });
  }

  #instance(declaration: Declaration, args: readonly Shape[]): Shape {
    const key = this.#keyOf(args);
    const instances = this.#instances.get(declaration) ?? new Map<string, NamedShape>();
    this.#instances.set(declaration, instances);
    const known = instances.get(key);
    if (known) return known;
    if (key.length > LONGEST_ARGUMENTS || instances.size > LONGEST_ARGUMENTS) {
      return opaque(`\`${declaration.name}\` with very large arguments`);
    }
    let body: Shape | undefined;
    const named: NamedShape = {
      kind: "named",
      declaration,
      args,
      body: () => {
        if (body) return body;
        body = opaque(`\`${declaration.name}\`, which is computed from itself`);
        return (body = this.#body(declaration, args));
      },
    };
    instances.set(key, named);
    return named;
  }

  #body(declaration: Declaration, args: readonly Shape[]): Shape {
    const { script, owner, nodes, name } = declaration;
    if (nodes.some((it) => it.type === "ClassDeclaration"))
      return { kind: "impossible", what: `the class \`${name}\`` };
    if (nodes.some((it) => it.type === "TSEnumDeclaration")) return enumShape(declaration);
    const parts = nodes.flatMap((node) => {
      if (node.type !== "TSTypeAliasDeclaration" && node.type !== "TSInterfaceDeclaration")
        return [];
      const parameters = new Map<string, Shape>();
      const at = { script, node: owner, parameters };
      for (const [index, it] of (node.typeParameters?.params ?? []).entries()) {
        parameters.set(it.name, args[index] ?? this.#shape(at, it.default));
      }
      if (node.type === "TSTypeAliasDeclaration") return [this.#shape(at, node.typeAnnotation)];
      return [
        ...(node.extends ?? []).map((it) => this.#shape(at, it)),
        objectOf(node.body.body, (it) => this.#shape(at, it)),
      ];
    });
    const whole = parts.length > 0 ? parts.reduce(extended) : undefined;
    // An interface with no members is the type of every value but null.
    const isEmpty = whole?.kind === "object" && whole.properties.length === 0 && !whole.index;
    return whole && !isEmpty ? whole : opaque(`\`${name}\``);
  }
}

function pathOf(name: t.TSEntityName): string[] {
  return name.type === "Identifier" ? [name.name] : [...pathOf(name.left), name.right.name];
}
