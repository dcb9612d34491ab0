import type { SourceFile } from "../../project/project.ts";
import { applicationOf, core } from "./application.ts";
import { presumed, type Foreign, type Names } from "./names.ts";
import type { Expression, Node } from "./syntax.ts";
import { is } from "./tree.ts";

// The standard library's functions for JSON, options and exceptions, under their names in 9 to 12.

export const jsonTypes = ["string", "number", "boolean", "array", "object"] as const;

export type JsonType = (typeof jsonTypes)[number];

const types: Readonly<Record<string, JsonType>> = {
  string: "string",
  number: "number",
  float: "number",
  bool: "boolean",
  boolean: "boolean",
  array: "array",
  object: "object",
};

export const standardNames = {
  classify: /^(Js\.Json|JSON\.Classify)\.classify$/,
  parse: /^(Js\.Json|JSON)\.parse(Exn|OrThrow)$/,
  get: /^(Js\.)?Dict\.get$/,
  getExn: /^(Belt\.|Js\.)?Option\.get(Exn|OrThrow)$/,
  getOr: /^(Belt\.)?Option\.get(WithDefault|Or)$/,
  flatMap: /^(Belt\.)?Option\.flatMap$/,
  mapOption: /^(Belt\.)?Option\.map$/,
  mapArray: /^(Belt\.Array|Js\.Array2|Array)\.map$/,
  length: /^(Js\.Array2?|(Belt\.|Caml\.)?Array)\.(length|size)$/,
  raise: /^(raise|throw)$/,
  fail: /^(failwith|invalid_arg|(Js\.)?Exn\.raise\w*Error|JsError\.throwWithMessage|panic)$/,
  harmless:
    /^((Belt\.)?(Float\.toInt|Int\.fromFloat)|int_of_float|(Js\.)?Date\.from(String|Float))$/,
};

/** The type of a constructor that `classify` gives, or that JSON itself has since ReScript 11. */
export function jsonCaseOf(name: string): JsonType | undefined {
  return /^(JSON)?[A-Z][a-z]+$/.test(name)
    ? types[name.replace("JSON", "").toLowerCase()]
    : undefined;
}

/** A full name without the module that the newer standard library is opened from. */
export function standardPath({ path }: Foreign): string {
  return path.replace(/^(RescriptCore|Stdlib)\./, "");
}

/** Tells, in one file, which functions of the standard library its calls are calls of. */
export class StandardCalls {
  readonly names: Names;
  readonly file: SourceFile;

  constructor(names: Names, file: SourceFile) {
    this.names = names;
    this.file = file;
  }

  /** The full name of something that is not the project's, or the empty string. */
  nameOf(node: Node): string {
    const meaning = presumed(this.names.resolve(this.file, node));
    return meaning?.kind === "foreign" ? standardPath(meaning) : "";
  }

  /** The arguments of a call of a function, if it has this many and no label. */
  call(node: Expression, word: RegExp, count: number): Expression[] | undefined {
    const { callee, args } = applicationOf(node);
    const fits = args.length === count && args.every((it) => it.label === undefined);
    return fits && word.test(this.nameOf(callee)) ? args.map((it) => it.value) : undefined;
  }

  /** The type that `Js.Json.decodeString` or `JSON.Decode.string` tests for. */
  testOf(node: Node): JsonType | undefined {
    const word = /^(?:Js\.Json\.decode|JSON\.Decode\.)(\w+)$/.exec(this.nameOf(node))?.[1];
    return types[word?.toLowerCase() ?? ""];
  }

  /** Whether a name is a member of the standard library's module for JSON. */
  isOfJson(node: Node): boolean {
    return /^(Js\.Json|JSON)\./.test(this.nameOf(node));
  }

  /** Whether a type is the standard library's for JSON, through any aliases. */
  isJsonType(type: Node | undefined, depth = 0): boolean {
    if (type?.kind !== "typeReference" || depth > 20) return false;
    const meaning = presumed(this.names.resolve(this.file, type));
    if (meaning?.kind !== "definition") return /^(Js\.Json|JSON)\.t$/.test(this.nameOf(type));
    const alias = meaning.node.kind === "typeDeclaration" ? meaning.node.type : undefined;
    return new StandardCalls(this.names, meaning.file).isJsonType(alias, depth + 1);
  }

  /** Whether a name is a variable that is declared with that type. */
  isJsonVariable(node: Expression): boolean {
    const meaning = this.names.resolve(this.file, core(node));
    if (meaning.kind !== "definition") return false;
    const owner = meaning.node.parent;
    const isTyped = is(owner, "parameter", "letBinding", "constraintPattern");
    const binding = is(owner, "parameter") ? owner.parent?.parent : undefined;
    const declared =
      is(binding, "letBinding") && is(binding.type, "functionType") ? binding.type.parameters : [];
    const type =
      (isTyped ? owner.type : undefined) ?? (declared.length === 1 ? declared[0]?.type : undefined);
    return new StandardCalls(this.names, meaning.file).isJsonType(type);
  }

  raises(expression: Expression): boolean {
    const node = core(expression);
    if (node.kind === "unary" && node.operator === "assert") {
      const { start, end } = core(node.operand);
      return this.file.text.slice(start, end) === "false";
    }
    return !!(this.call(node, standardNames.raise, 1) ?? this.call(node, standardNames.fail, 1));
  }

  /** As `raises`, or a call of a function of the project's that only raises, and so has any type. */
  fails(expression: Expression): boolean {
    if (this.raises(expression)) return true;
    const { callee, args } = applicationOf(expression);
    const named = callee.kind === "call" ? core(callee.callee) : callee;
    const { file, binding } = this.names.bindingOf(this.file, named) ?? {};
    const fn = binding?.value && core(binding.value);
    if (!file || fn?.kind !== "function" || fn.async || !is(core(expression), "call", "pipe"))
      return false;
    const type = is(binding?.type, "functionType") ? binding.type.result : binding?.type;
    return (
      is(binding?.parent, "let") &&
      !binding.parent.recursive &&
      args.length >= fn.parameters.length &&
      args.every((it) => it.value.kind !== "placeholder") &&
      [type, fn.returnType].every((it) => !it || it.kind === "typeVariable") &&
      new StandardCalls(this.names, file).fails(fn.body)
    );
  }
}
