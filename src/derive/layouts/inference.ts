import {
  applicationOf,
  core,
  isPlaceholder,
  outermost,
} from "../../languages/rescript/application.ts";
import type { Definition, Names } from "../../languages/rescript/names.ts";
import type {
  Expression,
  FunctionExpression,
  LetBinding,
  Node,
  Parameter,
  Type,
} from "../../languages/rescript/syntax.ts";
import { ancestorsOf, enclosing, is } from "../../languages/rescript/tree.ts";
import type { SourceFile } from "../../project/project.ts";
import { applicationTaking, castAt } from "./casts.ts";
import { argumentOf, bodyOf, written, type KnownType } from "./known.ts";
import { ownerOf } from "./labels.ts";
import type { StandardType } from "./standard-types.ts";

/** What a function is stated to take and give. */
export interface FunctionType {
  readonly parameters: readonly (KnownType | undefined)[];
  readonly result: KnownType | undefined;
}

const containers = ["array", "list", "option"] as const;

/** Reads types off annotations, signatures and literals. It infers only what cannot be otherwise. */
export class Inference {
  readonly #names: Names;
  readonly #file: SourceFile;

  constructor(names: Names, file: SourceFile) {
    this.#names = names;
    this.#file = file;
  }

  /** The type that the code around a value takes it to have. */
  expectedOf(value: Expression): KnownType | undefined {
    const node = outermost(value);
    const { parent } = node;
    switch (parent?.kind) {
      case "constraint":
        return this.#written(parent.type);
      case "letBinding":
        return this.#statedFor(parent, (file, type) => written(this.#names, file, type));
      case "function":
        return parent.async ? undefined : this.#ofFunction(parent).result;
      case "block":
        return parent.items.at(-1) === node ? this.expectedOf(parent) : undefined;
      case "if":
        return parent.test === node ? undefined : this.expectedOf(parent);
      case "try":
        return this.expectedOf(parent);
      case "case":
        return parent.body === node && is(parent.parent, "switch", "try")
          ? this.expectedOf(parent.parent)
          : undefined;
      case "array":
        return argumentOf(this.#names, this.expectedOf(parent), "array");
      case "construct":
        return this.#inside(parent, parent);
      case "switch":
        return parent.cases
          .map(({ pattern }) =>
            pattern.kind === "constraintPattern" ? this.#written(pattern.type) : undefined,
          )
          .find(Boolean);
      default:
        return this.#asArgument(node);
    }
  }

  /** The type of a value. */
  typeOf(value: Expression): KnownType | undefined {
    const node = core(value);
    const all = (items: readonly Expression[]): KnownType[] =>
      items.flatMap((it) => this.typeOf(it) ?? []);
    const of = (name: StandardType, [item]: readonly KnownType[]): KnownType | undefined =>
      item && { kind: "standard", name, args: [item] };
    switch (node.kind) {
      case "constraint":
        return this.#written(node.type);
      case "string":
        return { kind: "standard", name: "string", args: [] };
      case "constant":
        return node.type === "int" || node.type === "float" || node.type === "bool"
          ? { kind: "standard", name: node.type, args: [] }
          : undefined;
      case "array":
      case "list":
        return of(node.kind, all(node.items));
      case "tuple": {
        const args = all(node.items);
        return args.length === node.items.length ? { kind: "tuple", args } : undefined;
      }
      case "construct":
        return this.#names.foreignPath(this.#file, node) === "Some"
          ? of("option", all(node.args))
          : ownerOf(this.#names, this.#file, [node]);
      case "record":
        return node.spread
          ? this.typeOf(node.spread.value)
          : ownerOf(this.#names, this.#file, node.fields);
      case "identifier":
        return this.#ofVariable(this.#definitionOf(node));
      case "fieldAccess":
        return this.#ofField(this.typeOf(node.record), node.path.name.text);
      default:
        return castAt(this.#names, this.#file, node)?.to ?? this.#applied(node)?.stated.result;
    }
  }

  /** What the code around a function, or a name of one, states of it. */
  statedOf(fn: Expression): FunctionType | undefined {
    const { parent } = outermost(fn);
    const read = (file: SourceFile, type: Type): FunctionType | undefined => {
      const body = bodyOf(this.#names, { kind: "written", file, node: type });
      if (body?.node.kind !== "functionType") return undefined;
      const known = (part: Type): KnownType | undefined => written(this.#names, body.file, part);
      // `~a: t=?` in a signature is an `option<t>` or a `t` inside, by whether it has a default.
      const parameters = body.node.parameters.map((it) =>
        it.optional ? undefined : known(it.type),
      );
      const labels = body.node.parameters.map((it) => it.label?.text).join();
      const own = fn.kind === "function" ? fn.parameters.map((it) => it.label?.text) : [undefined];
      const agrees = labels === own.join() && parameters.length === Math.max(own.length, 1);
      return agrees ? { parameters, result: known(body.node.result) } : undefined;
    };
    if (parent?.kind === "constraint") return read(this.#file, parent.type);
    return parent?.kind === "letBinding" ? this.#statedFor(parent, read) : undefined;
  }

  /** What a function takes and gives as the callback of the standard library's `map`. */
  mappedBy(fn: Expression): FunctionType | undefined {
    const call = applicationTaking(outermost(fn));
    if (!call) return undefined;
    const { callee, args } = applicationOf(call);
    const path = this.#names.foreignPath(this.#file, callee) ?? "";
    const module = /^(?:Belt\.|Js\.)?(Array|List|Option)2?\.map$/.exec(path)?.[1];
    const name = containers.find((it) => it === module?.toLowerCase());
    const container = args.find((it) => core(it.value) !== core(fn));
    if (!name || !container || args.length !== 2 || args.some(isPlaceholder)) return undefined;
    return {
      parameters: [argumentOf(this.#names, this.typeOf(container.value), name)],
      result: argumentOf(this.#names, this.expectedOf(call), name),
    };
  }

  #written(type: Type | undefined): KnownType | undefined {
    return written(this.#names, this.#file, type);
  }

  /** A signature may be narrower than its implementation, so it counts only if no use is inside it. */
  #statedFor<T>(
    binding: LetBinding,
    read: (file: SourceFile, type: Type) => T | undefined,
  ): T | undefined {
    const own =
      binding.type ??
      (binding.pattern.kind === "constraintPattern" ? binding.pattern.type : undefined);
    if (own) return read(this.#file, own);
    const definition = this.#names.definitionAt(this.#file, binding, "value");
    const uses = definition ? this.#names.usesOf(definition) : [];
    const entry = uses.find(({ node }) => node.kind === "letBinding");
    if (entry?.node.kind !== "letBinding" || !entry.node.type) return undefined;
    const sealed = entry.file === this.#file ? enclosing(entry.node, "moduleBinding") : undefined;
    const isInside = uses.some(
      ({ file, node }) =>
        file === this.#file &&
        node !== entry.node &&
        (!sealed || (sealed.start <= node.start && node.end <= sealed.end)),
    );
    return isInside ? undefined : read(entry.file, entry.node.type);
  }

  #ofFunction(fn: FunctionExpression): FunctionType {
    const stated = this.statedOf(fn);
    const own = ({ type, pattern }: Parameter): KnownType | undefined =>
      this.#written(type ?? (pattern.kind === "constraintPattern" ? pattern.type : undefined));
    return {
      parameters: fn.parameters.map((it, index) => own(it) ?? stated?.parameters[index]),
      result: this.#written(fn.returnType) ?? stated?.result,
    };
  }

  /** None for a value that is seen through a signature, which may make its type abstract. */
  #definitionOf(node: Node): Definition | undefined {
    const meaning = this.#names.resolve(this.#file, node);
    if (meaning.kind !== "definition") return undefined;
    const owner = enclosing(meaning.node, "structure", "file");
    if (owner && ancestorsOf(node).includes(owner)) return meaning;
    const isDeclared = this.#names.usesOf(meaning).some((it) => it.node.kind === "letBinding");
    return isDeclared || this.#names.escapes(meaning) ? undefined : meaning;
  }

  /** A full call of a function of the project's that takes no labels. */
  #applied(call: Expression): { stated: FunctionType; args: readonly Expression[] } | undefined {
    const { callee, args } = applicationOf(call);
    const definition =
      args.length > 0 && callee.kind === "identifier" ? this.#definitionOf(callee) : undefined;
    const binding = definition?.node.parent;
    const fn = binding?.kind === "letBinding" && binding.value ? core(binding.value) : undefined;
    if (!definition || fn?.kind !== "function" || fn.async || fn.parameters.length !== args.length)
      return undefined;
    if (
      args.some(isPlaceholder) ||
      [...args, ...fn.parameters].some((it) => it.label !== undefined)
    )
      return undefined;
    return {
      stated: new Inference(this.#names, definition.file).#ofFunction(fn),
      args: args.map((it) => it.value),
    };
  }

  #asArgument(node: Expression): KnownType | undefined {
    const call = applicationTaking(node);
    if (!call) return undefined;
    if (call.kind === "pipe" && call.right.kind === "construct" && call.right.args.length === 0) {
      return this.#inside(call.right, call);
    }
    const applied = this.#applied(call);
    return applied?.stated.parameters[applied.args.indexOf(node)];
  }

  #inside(constructor: Node, whole: Expression): KnownType | undefined {
    const name = this.#names.foreignPath(this.#file, constructor);
    if (name !== "Some" && name !== "Ok") return undefined;
    return argumentOf(this.#names, this.expectedOf(whole), name === "Some" ? "option" : "result");
  }

  #ofVariable(definition: Definition | undefined): KnownType | undefined {
    if (definition?.node.kind !== "variablePattern") return undefined;
    const there = new Inference(this.#names, definition.file);
    const { parent } = definition.node;
    if (parent?.kind === "constraintPattern") return there.#written(parent.type);
    if (parent?.kind === "parameter" && parent.parent?.kind === "function") {
      return there.#ofFunction(parent.parent).parameters[parent.parent.parameters.indexOf(parent)];
    }
    if (parent?.kind !== "letBinding" || (parent.parent?.kind === "let" && parent.parent.unwrap))
      return undefined;
    const isRecursive = parent.parent?.kind === "let" && parent.parent.recursive;
    if (parent.type || isRecursive) return there.#written(parent.type);
    return parent.value && there.typeOf(parent.value);
  }

  #ofField(record: KnownType | undefined, name: string): KnownType | undefined {
    const body = bodyOf(this.#names, record);
    const fields = body?.node.kind === "recordType" ? body.node.fields : [];
    const field = fields.find((it) => it.kind === "fieldDeclaration" && it.name.text === name);
    const type = body && field && written(this.#names, body.file, field.type);
    const isOptional = field?.kind === "fieldDeclaration" && field.optional;
    return type && isOptional ? { kind: "standard", name: "option", args: [type] } : type;
  }
}
